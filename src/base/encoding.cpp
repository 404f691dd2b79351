#include "phi2/base/encoding.h"

#include <algorithm>
#include <cstdint>

#include "phi2/base/charset.h"

namespace phi2 {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// What Windows-1252 has at $80 to $9F, where Latin-1 has only controls.
constexpr std::u16string_view kWindowsCharacters =
    u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
    u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";

bool is_surrogate(char32_t c) {
    return c >= 0xD800 && c <= 0xDFFF;
}

void append_utf8(std::string& text, char32_t c) {
    if (c > 0x10FFFF || is_surrogate(c)) c = kReplacement;
    const int following = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    const char32_t lead = following == 0 ? 0 : 0xFF80U >> following;
    text += static_cast<char>(lead | c >> (6 * following));
    for (int byte = following - 1; byte >= 0; --byte) text += static_cast<char>(0x80 | (c >> (6 * byte) & 0x3F));
}

std::string narrowed(std::string_view bytes, CodeUnit unit) {
    std::string text;
    for (size_t at = 0; at + unit.width <= bytes.size(); at += unit.width) {
        char32_t c = unit.at(bytes, at);
        const char32_t next = at + 2 * unit.width <= bytes.size() ? unit.at(bytes, at + unit.width) : 0;
        if (is_surrogate(c) && c < 0xDC00 && is_surrogate(next) && next >= 0xDC00) {
            c = 0x10000 + ((c - 0xD800) << 10) + (next - 0xDC00);
            at += unit.width;
        }
        append_utf8(text, c);
    }
    return text;
}

void append_character(std::string& text, CodePoint character) {
    const char32_t c = character.value;
    if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000) {
        text += ' ';
    } else if (c != 0xFEFF && c != 0x200B && c != 0x2060) {
        append_utf8(text, character.length == 1 && c >= 0x80 && c < 0xA0 ? char32_t{kWindowsCharacters[c - 0x80]} : c);
    }
}

// Returns how many bytes it took. Those from $E0 up begin only rare kanji, and stay Latin-1: a string may hold them.
size_t append_shift_jis(std::string& text, std::string_view bytes) {
    const Character character = first_character(bytes, Charset::shift_jis);
    const auto lead = static_cast<uint8_t>(bytes.front());
    if (lead < 0xE0 && lead != 0xA0) {
        append_character(text, {character.value, character.length});
    } else {
        for (const char byte : bytes.substr(0, character.length))
            append_character(text, {static_cast<uint8_t>(byte), 1});
    }
    return character.length;
}

}  // namespace

CodePoint first_code_point(std::string_view text) {
    const auto lead = static_cast<uint8_t>(text.front());
    const size_t length = lead < 0xC2 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 1;
    if (length == 1 || length > text.size()) return {lead, 1};
    char32_t value = lead & (0x7FU >> length);
    for (size_t byte = 1; byte < length; ++byte) {
        if ((text[byte] & 0xC0) != 0x80) return {lead, 1};
        value = value << 6 | (static_cast<uint8_t>(text[byte]) & 0x3FU);
    }
    const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    return value < least || value > 0x10FFFF || is_surrogate(value) ? CodePoint{lead, 1} : CodePoint{value, length};
}

std::string decode_text(std::string_view bytes) {
    const bool is_shift_jis = detect_charset(bytes) == Charset::shift_jis;
    std::string narrow;
    if (const CodeUnit unit = detect_code_unit(bytes); unit.width > 1) bytes = narrow = narrowed(bytes, unit);
    bytes = without_padding(bytes);

    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const auto is_special = [](char c) { return c == '\r' || static_cast<uint8_t>(c) >= 0x80; };
        size_t length = static_cast<size_t>(std::find_if(bytes.begin(), bytes.end(), is_special) - bytes.begin());
        if (length > 0) {
            text += bytes.substr(0, length);
        } else if (bytes.front() == '\r') {
            length = leading_line_end(bytes);
            text += '\n';
        } else if (is_shift_jis) {
            length = append_shift_jis(text, bytes);
        } else {
            const CodePoint character = first_code_point(bytes);
            length = character.length;
            append_character(text, character);
        }
        bytes.remove_prefix(length);
    }
    return text;
}

std::string as_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto [value, length] = first_code_point(text);
        append_utf8(result, value);
        text.remove_prefix(length);
    }
    return result;
}

}  // namespace phi2
