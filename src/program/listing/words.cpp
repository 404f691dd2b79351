#include "phi2/program/listing/words.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/encoding.h"
#include "phi2/base/text.h"

namespace phi2::listing {
namespace {

using assembler::digit_value;
using assembler::is_blank;
using assembler::is_one_of;

// Letters that scanners and typists put for digits, and those digits.
constexpr std::string_view kLookalikes = "OoQIilLSsZzGgT", kDigitsMeant = "00011115522697";

bool is_hex_digit(char c) {
    return digit_value(c) < 16;
}

size_t column_after(char c, size_t column) {
    return c == '\t' ? column + 8 - column % 8 : column + (c == '\f' || assembler::is_continuation(c) ? 0 : 1);
}

// dasmx prints up to four bytes as text, in quotes that it does not escape.
size_t quoted_length(std::string_view rest) {
    for (size_t last = std::min<size_t>(5, rest.size() - 1); rest.front() == '"' && last >= 2; --last)
        if (rest[last] == '"' && (last + 1 == rest.size() || is_blank(rest[last + 1]))) return last + 1;
    return 0;
}

}  // namespace

size_t printed_column(std::string_view line, size_t at) {
    size_t column = 0;
    for (const char c : line.substr(0, at)) column = column_after(c, column);
    return column;
}

std::vector<Word> words_from(std::string_view line, size_t at) {
    std::vector<Word> words;
    size_t column = printed_column(line, at);
    for (Cursor cursor{line, at};;) {
        const size_t before = column;
        const std::string_view blanks = cursor.take_while(is_blank);
        for (const char c : blanks) column = column_after(c, column);
        if (cursor.at_end()) return words;
        const size_t start = cursor.at;
        cursor.at += quoted_length(cursor.rest());
        while (!cursor.at_field_end()) ++cursor.at;
        const size_t least_gap = blanks.find('\t') == std::string_view::npos ? 0 : 2;
        words.push_back({cursor.since(start), start, column, std::max(column - before, least_gap)});
        for (const char c : words.back().text) column = column_after(c, column);
    }
}

bool is_hex(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_hex_digit);
}

bool is_decimal(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), assembler::is_digit);
}

bool has_digit(std::string_view text) {
    return std::any_of(text.begin(), text.end(), assembler::is_digit);
}

uint32_t number_of(std::string_view digits, uint32_t radix) {
    uint32_t number = 0;
    for (const char c : digits) number = number * radix + static_cast<uint32_t>(digit_value(c));
    return number;
}

bool is_group(std::string_view text) {
    if (text.ends_with("..")) text.remove_suffix(2);  // there are more than are shown
    if (is_hex(text)) return text.size() % 2 == 0;
    for (size_t at = 0; at < text.size(); ++at)
        if (at % 3 == 2 ? !is_one_of(text[at], "-,") : !is_hex_digit(text[at])) return false;
    return text.size() > 2 && text.size() % 3 != 1;
}

bool is_dollar_group(std::string_view text) {
    for (size_t at = 0; at < text.size(); ++at)
        if (at % 4 == 0 ? text[at] != '$' : at % 4 == 3 ? text[at] != ',' : !is_hex_digit(text[at])) return false;
    return !text.empty() && (text.size() % 4 == 3 || text.size() % 4 == 0);
}

bool is_placeholder(std::string_view text) {
    return text.size() == 2 && text[0] == text[1] && is_one_of(text[0], "nNxX-.");
}

bool is_nearly_hex(std::string_view text) {
    size_t digits = 0, lookalikes = 0, others = 0;
    for (const char c : text)
        if (!assembler::is_continuation(c))
            ++(is_hex_digit(c) ? digits : is_one_of(c, kLookalikes) ? lookalikes : others);
    if (digits == 0) return text.size() > 1 && text.find_first_not_of("OoIl?") == std::string_view::npos;
    return others == 0 || (others == 1 && lookalikes == 0 && (has_digit(text) || text.size() == 2));
}

bool look_alike(char first, char second) {
    const auto meant = [](char c) {
        const size_t index = kLookalikes.find(c);
        return index != std::string_view::npos ? kDigitsMeant[index] : c == 'B' ? '8' : c;
    };
    return meant(first) == meant(second);
}

Fault misread(const Word& word) {
    const auto wrong = std::find_if_not(word.text.begin(), word.text.end(), is_hex_digit);
    if (wrong == word.text.end())
        return {word.at, is_group(word.text) ? fmt::format("{} stands apart from the bytes", in_quotes(word.text))
                                             : fmt::format("{} has a digit too few or too many", in_quotes(word.text))};
    const auto offset = static_cast<size_t>(wrong - word.text.begin());
    const std::string_view character = word.text.substr(offset, first_code_point(word.text.substr(offset)).length);
    std::string message = fmt::format("{} in {} is not a hex digit", in_quotes(character), in_quotes(word.text));
    if (const size_t index = kLookalikes.find(*wrong); index != std::string_view::npos)
        message += fmt::format("; is it a misread {}?", kDigitsMeant[index]);
    return {word.at + offset, message};
}

}  // namespace phi2::listing
