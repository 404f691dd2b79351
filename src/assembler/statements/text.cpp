// FCC and its like, and the strings in lists.
#include <fmt/core.h>

#include "phi2/assembler/statements/data_reader.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/lookalikes.h"
#include "phi2/base/text.h"

namespace phi2::assembler {

void DataReader::text() {
    if (cursor_.at_line_end()) throw Fault{cursor_.at, "the text is missing"};
    if (may_define_text_constant(statement_) && (at_number(cursor_) || cursor_.at_name()))
        pass_.warn(statement_.operation_at(),
                   fmt::format("this stores bytes, since nothing uses &{}; for a text constant, "
                               "choose --dialect a09",
                               statement_.label.substr(0, 40)));
    if (at_counted_text(cursor_)) {
        const size_t at = cursor_.at;
        const int64_t length = read_number(cursor_, 10);
        if (length > 255) throw Fault{at, "the count must be from 0 to 255"};
        cursor_.take(',');
        for (int64_t index = 0; index < length; ++index)
            store(cursor_.at_line_end() ? ' ' : read_text_character(cursor_));
        cursor_.at = cursor_.line.size();
    } else {
        for (bool first = true; first || take_comma(); first = false) {
            if (const std::optional<std::string> computed = take_computed_text()) {
                for (const char c : *computed) store(c);
            } else if ((!first && cursor_.at_field_end()) || (at_text_expression(first) && !takes_spaced_string())) {
                store(operands_.byte(cursor_));
            } else {
                delimited_text();
            }
        }
    }
    if (statement_.is(Action::text_zero)) store(0);
    if (statement_.is(Action::text_high_bit) && !bytes_.empty()) bytes_.back() |= 0x80;
}

// The older assemblers let the end of the line close a string, and some read /A//B/ as A/B.
void DataReader::delimited_text() {
    const size_t start = cursor_.at;
    const char delimiter = cursor_.peek();
    const bool is_mark = delimiter > ' ' && delimiter <= '~' && !is_alphanumeric(delimiter) && delimiter != ';';
    if (is_mark && dialect_.has_unmarked_comments() &&
        cursor_.line.find(delimiter, start + 1) == std::string_view::npos) {
        pass_.warn(start, fmt::format("this string has no closing {}, so it runs to the end of the line",
                                      in_quotes({&delimiter, 1})));
        for (++cursor_.at; !cursor_.at_line_end();) store(read_text_character(cursor_));
        return;
    }
    for (const char c : string()) store(c);
    if (!is_mark || delimiter == ',' || (dialect_.ignores_junk && !pass_.syntax().guessed)) return;
    Cursor end = cursor_;
    while (end.peek() == delimiter && end.line.find(delimiter, end.at + 1) != std::string_view::npos)
        end.at = end.line.find(delimiter, end.at + 1) + 1;
    if (end.at == cursor_.at || !end.at_item_end()) return;
    if (pass_.syntax().unmarked_comments && pass_.syntax().guessed)
        pass_.warn(cursor_.at, "a doubled delimiter stands for itself here, but as0 ends the string at the first");
    while (cursor_.at < end.at) {
        store(delimiter);
        for (const char c : string()) store(c);
    }
}

// FCC 5,HELLO
bool DataReader::at_counted_text(Cursor cursor) const {
    if (dialect_.free_form || cursor.take_while(is_digit).empty() || !cursor.take(',')) return false;
    return dialect_.bit != kTsc || !(at_number(cursor) || is_one_of(cursor.peek(), "\"'/"));
}

// Whether FCC's item is a number or a symbol. Otherwise its first character is the delimiter of a string.
bool DataReader::at_text_expression(bool first) const {
    const char c = cursor_.peek();
    if (c == '\'') return !first && !at_string_item(cursor_, dialect_);
    if (!at_number(cursor_) && !is_letter(c)) return false;
    if (!first || dialect_.free_form) return true;
    Cursor after = cursor_.after(1);
    after.take_while(is_alphanumeric);
    return at_number(cursor_) && after.at_item_end() &&
           (after.peek() == ',' || cursor_.rest().find(c, 1) == std::string_view::npos);
}

// 'I AM' in a field dialect: a string if the dialect is only a guess, and otherwise 'I and a comment.
bool DataReader::takes_spaced_string() {
    if (dialect_.free_form || !at_spaced_string(cursor_)) return false;
    if (!pass_.syntax().guessed) {
        pass_.warn(cursor_.at, fmt::format("this is one character in the {} dialect, since a blank ends the operand; "
                                           "put a string in double quotes",
                                           dialect_.name));
    } else if (pass_.syntax().unmarked_comments) {
        pass_.warn(cursor_.at, "this is taken as a string, but Motorola's assemblers see one character and a comment");
    }
    return pass_.syntax().guessed;
}

std::string DataReader::string() {
    const size_t start = cursor_.at;
    const char delimiter = cursor_.peek();
    const bool escapes = has_escapes(delimiter, dialect_);
    std::string characters = read_string(cursor_, dialect_);
    const std::string_view quoted = cursor_.since(start);
    if (!pass_.syntax().guessed || !is_quote(delimiter) || !is_one_of('\\', quoted)) return characters;
    const DialectSet rivals = pass_.syntax().doubts | (!escapes && has_common_escape(quoted) ? kAs : 0);
    if (const Dialect* rival =
            dialect_with(rivals, delimiter == '"' ? &Dialect::string_escapes : &Dialect::char_escapes, !escapes))
        pass_.warn_of_rival(start, *rival, escapes ? "a backslash starts an escape" : "a backslash is itself",
                            escapes ? "is itself" : "starts an escape");
    return characters;
}

// SUBSTR(...) or "A"+"B", but not a plain string.
std::optional<std::string> DataReader::take_computed_text() {
    if (!dialect_.string_values || at_string_item(cursor_, dialect_)) return std::nullopt;
    const Cursor start = cursor_;
    std::optional<std::string> text = take_text(cursor_, dialect_, operands_);
    if (text && text->size() == 2 && start.peek() == '"') warn_if_number_elsewhere(start.at);
    return text;
}

void DataReader::warn_if_number_elsewhere(size_t at) {
    if (const Dialect* rival = dialect_with(pass_.syntax().doubts, &Dialect::string_values, false))
        pass_.warn_of_rival(at, *rival, "this is an item for each character", "one number");
}

}  // namespace phi2::assembler
