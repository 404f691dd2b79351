// The start of a line: its number and its address.
#include "phi2/program/listing/row.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"

namespace phi2::listing {
namespace {

using assembler::is_alphanumeric;
using assembler::is_one_of;
using Numbers = Layout::Numbers;

std::string_view word_at(Cursor cursor) {
    cursor.skip_blanks();
    const size_t start = cursor.at;
    while (!cursor.at_field_end()) ++cursor.at;
    return cursor.since(start);
}

bool at_comment(const Cursor& cursor) {
    return cursor.at_end() || (cursor.peek() == '*' && cursor.after(1).after_blanks().peek() != '=') ||
           cursor.rest().starts_with("# ") || cursor.rest().starts_with("//");
}

// Assemblers mark a line with a letter or a sign: an error, a section, a macro's line, a jump that could be a branch.
void skip_mark(Cursor& cursor) {
    cursor.skip_blanks();
    if (cursor.at_line_end()) return;
    const std::string_view next = word_at(cursor.after(1));
    if (is_one_of(cursor.peek(), ">+") ||
        (assembler::is_letter(cursor.peek()) && cursor.after(1).at_field_end() && next.size() == 4 && is_hex(next)))
        cursor = cursor.after(1).after_blanks();
}

void read_line_number(Row& row, Cursor& cursor, const Above& above) {
    Cursor ahead = cursor;
    if (ahead.take('(') && is_decimal(ahead.take_while(is_alphanumeric)) && ahead.take(')'))
        cursor = ahead.after_blanks();  // AS's depth of includes
    ahead = cursor;
    std::string_view digits = ahead.take_while(is_alphanumeric);
    if (!has_digit(digits) || !is_nearly_hex(digits)) return;
    // Further bytes of the line above have no number.
    const size_t column = printed_column(row.text, cursor.at);
    if (ahead.peek() != '/' && above.number_end > 0 &&
        (column >= above.number_end ||
         (above.number_end > 4 && column == 0 && digits.size() == 4 && number_of(digits) == above.next_address)))
        return;
    if (assembler::is_letter(digits.back())) {
        row.section = digits.back();
        digits.remove_suffix(1);
    }
    row.number = is_decimal(digits) ? number_of(digits, 10) : 0;
    row.number_end = column + digits.size();
    while (is_one_of(ahead.peek(), "+~/.:")) ++ahead.at;
    cursor = ahead;
    skip_mark(cursor);
}

bool read_address(Row& row, Cursor& cursor, const Layout& layout) {
    Cursor ahead = cursor;
    if (!ahead.take('$') && ahead.rest().starts_with("0x")) ahead.at += 2;
    const std::string_view digits = ahead.take_while(is_alphanumeric);
    if (ahead.after_blanks().peek() == ':') ahead.skip_blanks();
    // Neither 66/60 nor 1979-12-25 is an address.
    const bool marked =
        is_one_of(ahead.peek(), ":~") || (ahead.peek() == '/' && ahead.after(1).at_field_end()) ||
        (ahead.peek() == '-' && digits.size() == 4 && word_at(ahead.after(1)).find('-') == std::string_view::npos);
    if (!is_hex(digits) || digits.size() > 8 || (!marked && !ahead.at_field_end())) return false;
    ahead.at += marked ? 1 : 0;
    const bool before_bytes = is_group(word_at(ahead));
    const bool is_offset = digits.size() >= 6 && digits[0] == '0';
    const bool plain = digits.size() == 4 ? before_bytes || marked || assembler::find_keyword(digits) == nullptr
                                          : is_offset || (marked && row.number && row.text[ahead.at - 2] == ' ');
    if (!plain && !(before_bytes && (marked || digits.size() > 2))) return false;
    row.address = number_of(digits, digits.size() == 7 ? layout.radix : 16);
    row.address_at = cursor.at;
    row.is_offset = is_offset;
    row.swapped = is_offset && digits.size() < 8 && !marked;
    cursor = ahead;
    return true;
}

// The heading of a dump's columns.
bool counts_up(const Row& row) {
    size_t index = 0;
    return row.bytes.size() >= 8 &&
           std::all_of(row.bytes.begin(), row.bytes.end(), [&](const Byte& byte) { return byte.value == index++; });
}

// Whether a row without an address has bytes, rather than prose or the end of a long line.
bool plainly_has_bytes(const Row& row, std::span<const Word> words, size_t fewest) {
    if (row.keyword != nullptr) return row.agrees() || (row.is_data() && row.has_groups && fewest == 1);
    const auto groups = std::find_if(words.begin(), words.end(),
                                     [&](const Word& word) {
                                         return !is_group(word.text) || word.text.size() != words.front().text.size();
                                     }) -
                        words.begin();
    const auto count = static_cast<size_t>(groups);
    return !counts_up(row) && row.has_groups && (count >= 4 || (count >= fewest && count == words.size()));
}

void read_without_address(Row& row, std::span<const Word> words, const Layout& layout, const Above& above) {
    const Row blank = row;
    read_fields(row, words, layout);
    if (words.empty()) return;
    const bool lines_up = !row.number && words[0].column == above.byte_column && above.byte_column > 0;
    const bool may_be_wrapped = above.may_wrap && (words[0].column == 0 || words[0].column > above.byte_column);
    if (lines_up ? row.has_groups || !row.bytes.empty()
                 : is_group(words[0].text) && plainly_has_bytes(row, words, may_be_wrapped ? 2 : 1))
        return;
    row.bytes.clear();
    row.has_groups = false;
    row.error = row.warning = std::nullopt;

    Row rest = blank;
    read_fields(rest, words.subspan(1), layout);
    const Word& first = words[0];
    const bool like_address = first.text.size() >= 3 && is_nearly_hex(first.text.substr(0, first.text.find(':')));
    if (first.text[0] == '*' || !plainly_has_bytes(rest, words.subspan(1), like_address ? 1 : 4)) return;
    if (assembler::is_word_of(first.text, "SUM SUM: TOTAL TOTAL:")) {  // of each column, as magazines print them
        row = {};
        return;
    }
    row = rest;
    row.bytes.clear();
    row.error = like_address && !is_hex(first.text)
                    ? misread(first)
                    : Fault{first.at, in_quotes(first.text) + " stands before bytes, but is not an address"};
}

// LOOP  LDAA #7   ;0100: 86 07   '..'
bool read_commented_bytes(Row& row, const Layout& layout) {
    for (size_t at = row.text.find(": ", 5); at != std::string_view::npos; at = row.text.find(": ", at + 1)) {
        const Word address{row.text.substr(at - 4, 4), at - 4};
        if (!is_one_of(row.text[at - 5], ";*") || !is_nearly_hex(address.text)) continue;
        std::vector<Word> words = words_from(row.text.substr(0, row.text.find('\'', at)), at + 1);
        for (Word word : words_from(row.text.substr(0, at - 5), 0)) {
            word.gap += kMaxLineLength;
            words.push_back(word);
        }
        read_fields(row, words, layout);
        row.address = number_of(address.text);
        row.address_at = address.at;
        if (!is_hex(address.text)) row.error = misread(address);
        return true;
    }
    return false;
}

}  // namespace

Row read_row(std::string_view text, const Layout& layout, const Above& above) {
    Row row{text.substr(0, kMaxLineLength)};
    Cursor cursor = Cursor{row.text}.after_blanks();
    row.repeats = trim(text) == "*";
    if (at_comment(cursor)) return row;
    if (layout.bytes_in_comments && read_commented_bytes(row, layout)) return row;

    const size_t start = cursor.at;
    skip_mark(cursor);
    if (layout.numbers == Numbers::first) read_line_number(row, cursor, above);
    if (at_comment(cursor)) return row;
    const size_t column = printed_column(row.text, cursor.at);
    const bool among_bytes = above.byte_column > 0 && column == above.byte_column && !row.number;
    const bool is_number = layout.numbers == Numbers::after_bytes && column >= 12;
    if (!among_bytes && !is_number && read_address(row, cursor, layout)) {
        read_fields(row, words_from(row.text, cursor.at), layout);
    } else {
        std::vector<Word> words = words_from(row.text, row.number ? cursor.at : start);
        if (!words.empty()) words[0].gap = is_number ? column : 1;
        read_without_address(row, words, layout, above);
    }
    if (text.size() > kMaxLineLength && row.keyword == nullptr && (row.error || !row.bytes.empty()))
        row.error = {0, fmt::format("the line is longer than the limit of {} characters", with_commas(kMaxLineLength))};
    return row;
}

}  // namespace phi2::listing
