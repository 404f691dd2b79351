#include "phi2/base/charset.h"

#include <algorithm>
#include <array>
#include <utility>

#include "phi2/base/encoding.h"
#include "phi2/platform/text.h"

namespace phi2 {
namespace {

struct CharsetFacts {
    const char *name, *iconv_name;
    CodeUnit unit;
};

// CP932 is Shift-JIS as Windows writes it, where $5C is still a backslash.
constexpr std::array<CharsetFacts, 8> kCharsets{{{"UTF-8", "UTF-8"},
                                                 {"Windows-1252", "CP1252"},
                                                 {"Shift-JIS", "CP932"},
                                                 {"CP437", "CP437"},
                                                 {"UTF-16LE", "UTF-16LE", {2, false}},
                                                 {"UTF-16BE", "UTF-16BE", {2, true}},
                                                 {"UTF-32LE", "UTF-32LE", {4, false}},
                                                 {"UTF-32BE", "UTF-32BE", {4, true}}}};

const CharsetFacts& facts_of(Charset charset) {
    return kCharsets[static_cast<size_t>(charset)];
}

std::optional<std::string> transcode(std::string character, Charset from, Charset to) {
    return platform::transcode(std::move(character), facts_of(from).iconv_name, facts_of(to).iconv_name);
}

bool is_within(char32_t c, char32_t first, char32_t last) {
    return c >= first && c <= last;
}

bool is_ascii_letter(char32_t c) {
    return is_within(c | 0x20, 'a', 'z');
}

// How much a character between these neighbours looks like something that a person wrote.
int plausibility(char32_t before, const Character& character, char32_t after) {
    const char32_t c = character.value;
    const bool in_word = is_ascii_letter(before) || is_ascii_letter(after);
    const auto is_narrow_kana = [](char32_t other) { return is_within(other, 0xFF61, 0xFF9F); };
    const auto is_japanese = [](char32_t other) { return is_within(other, 0x3000, 0x9FFF); };
    if (c == 0xFFFD || is_within(c, 0xE000, 0xF8FF)) return -4;
    // Two of these may well be "±½" in Latin-1.
    if (is_narrow_kana(c)) return is_narrow_kana(before) && is_narrow_kana(after) && before != c && after != c;
    if (is_japanese(c)) return !in_word || is_japanese(before) || is_japanese(after) ? 3 : 0;
    if (is_within(c, 0x2500, 0x259F)) return before == c || after == c ? 2 : 0;       // lines and blocks
    if (character.length > 1 && is_within(c, 0x100, 0x7FF)) return in_word ? 0 : -1;  // two kana, read as UTF-8
    if (character.length > 1 && (c <= 0xFF || !in_word)) return 2;
    return in_word && (is_within(c, 0xC0, 0xFF) || is_within(c, 0x2018, 0x2019) || is_within(c, 0x201C, 0x201D));
}

int plausibility(std::string_view bytes, Charset charset) {
    constexpr int kEnoughCharacters = 4000;
    int score = 0;
    char32_t before = 0;
    for (int judged = 0; !bytes.empty() && judged < kEnoughCharacters;) {
        const Character character = first_character(bytes, charset);
        const bool is_rare_kanji = character.length == 2 && static_cast<uint8_t>(bytes[0]) >= 0xE0;  // or "ét"
        bytes.remove_prefix(character.length);
        if (character.value >= 0x80 && !is_rare_kanji) {
            score += plausibility(before, character, bytes.empty() ? 0 : first_character(bytes, charset).value);
            ++judged;
        }
        before = character.value;
    }
    return score;
}

}  // namespace

const char* charset_name(Charset charset) {
    return facts_of(charset).name;
}

CodeUnit code_unit(Charset charset) {
    return facts_of(charset).unit;
}

Charset detect_charset(std::string_view bytes) {
    const CodeUnit unit = detect_code_unit(bytes);
    if (unit.width == 2) return unit.big_endian ? Charset::utf16be : Charset::utf16le;
    if (unit.width == 4) return unit.big_endian ? Charset::utf32be : Charset::utf32le;
    size_t sequences = 0, strays = 0;
    for (std::string_view rest = bytes; !rest.empty();) {
        const bool is_ascii = static_cast<uint8_t>(rest.front()) < 0x80;
        const size_t length = is_ascii ? 1 : first_code_point(rest).length;
        if (!is_ascii) ++(length > 1 ? sequences : strays);
        rest.remove_prefix(length);
    }
    if (sequences >= strays || bytes.starts_with("\uFEFF")) return Charset::utf8;
    std::pair best{Charset::windows1252,
                   std::max(0, plausibility(bytes, Charset::windows1252)) + 1};  // the likeliest by far
    for (const Charset charset : {Charset::cp437, Charset::shift_jis})
        if (const int score = plausibility(bytes, charset); score > best.second) best = {charset, score};
    return best.first;
}

Character first_character(std::string_view bytes, Charset charset) {
    const size_t width = code_unit(charset).width;
    // The assembler reads any mixture of these two, so they differ only in what typing writes.
    const bool mixed = charset == Charset::utf8 || charset == Charset::windows1252;
    if (const auto [value, length] = first_code_point(bytes); width == 1 && (value < 0x80 || (mixed && length > 1)))
        return {value, length, std::string(bytes.substr(0, length))};
    for (size_t length = width; length <= std::min(bytes.size(), 2 * width); length += width)
        if (const auto utf8 =
                transcode(std::string(bytes.substr(0, length)), mixed ? Charset::windows1252 : charset, Charset::utf8))
            return {first_code_point(*utf8).value, length, *utf8};
    return {0xFFFD, std::min(width, bytes.size()), "\uFFFD"};
}

std::optional<std::string> encode_character(std::string_view utf8, Charset charset) {
    if (code_unit(charset).width == 1 && first_code_point(utf8).value < 0x80) return std::string(utf8);
    // iconv gives some characters a stand-in, such as a backslash for the yen sign.
    const std::optional<std::string> bytes = transcode(std::string(utf8), Charset::utf8, charset);
    return bytes && !bytes->empty() && first_character(*bytes, charset).utf8 == utf8 ? bytes : std::nullopt;
}

size_t column_after(char32_t c, size_t column) {
    if (c == '\t') return column + 8 - column % 8;
    const bool wide = is_within(c, 0x2E80, 0xA4CF) || is_within(c, 0xAC00, 0xD7A3) || is_within(c, 0xF900, 0xFAFF) ||
                      is_within(c, 0xFF01, 0xFF60) || is_within(c, 0xFFE0, 0xFFE6) || is_within(c, 0x1F300, 0x3FFFF);
    return column + (wide ? 2 : 1);
}

}  // namespace phi2
