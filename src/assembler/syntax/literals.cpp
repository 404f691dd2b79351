#include "phi2/assembler/syntax/literals.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "phi2/base/encoding.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

int base_of_prefix(char c) {
    return c == '$' ? 16 : c == '%' ? 2 : c == '@' ? 8 : 0;
}

int base_of_suffix(char c) {
    c = upper_case(c);
    return c == 'H' ? 16 : c == 'D' ? 10 : c == 'O' || c == 'Q' ? 8 : c == 'B' ? 2 : 0;
}

char read_escape(Cursor& cursor, const Dialect& dialect) {
    const size_t start = cursor.at++;
    const bool hex = upper_case(cursor.peek()) == 'X';
    if (hex) ++cursor.at;
    if (!hex && cursor.take('0') && (dialect.lone_zero_escape || !is_digit(cursor.peek()))) return 0;
    const bool after_zero = cursor.at > start + 1 && !hex;
    const int base = hex ? 16 : dialect.decimal_escapes && !after_zero ? 10 : 8;
    const int most = hex || (after_zero && !dialect.decimal_escapes) ? 2 : 3;
    int value = 0, digits = 0;
    for (; digits < most && digit_value(cursor.peek()) < base; ++digits, ++cursor.at)
        value = value * base + digit_value(cursor.peek());
    if ((digits > 0 || after_zero) && value <= 0xFF) return static_cast<char>(value);

    constexpr std::string_view kLetters = "NRTBFAEHI\\'\"", kMeanings = "\n\r\t\b\f\a\x1B'\"\\'\"";
    const size_t index = kLetters.find(upper_case(cursor.peek()));
    if (hex || digits > 0 || index == std::string_view::npos)
        throw Fault{start, "unknown escape; write \\\\ for a backslash"};
    ++cursor.at;
    return kMeanings[index];
}

// The cursor after the closing quote, if there is one.
std::optional<Cursor> after_string(Cursor cursor, bool escapes) {
    const char quote = cursor.line[cursor.at++];
    // Any apostrophe may start such a search, so a line of escaped ones would take quadratic time.
    constexpr int kMostApostrophes = 20;
    for (int apostrophes = 0; !cursor.at_line_end() && apostrophes <= kMostApostrophes; ++cursor.at) {
        if (escapes && cursor.peek() == '\\') {
            ++cursor.at;
            apostrophes += quote == '\'' && cursor.peek() == quote ? 1 : 0;
        } else if (cursor.take(quote)) {
            return cursor;
        }
    }
    return std::nullopt;
}

// Whether the quote before `after` belongs to a comment, as in: FCB '~ ; swap '~'
bool closes_in_comment(const Cursor& opening, const Cursor& after) {
    const std::string_view text = after.since(opening.at + 1);
    if (text.find(';', 1) == text.npos || text.size() <= kLongestCharacter + 1) return false;
    if (!after.at_item_end() && !is_one_of(after.peek(), ")'")) return true;
    constexpr size_t kLongestComment = 200;
    const std::string_view rest = after.rest();
    return rest.size() <= kLongestComment && opening.after(2).after_blanks().peek() == ';' && after.peek(1) == '\'' &&
           std::count(rest.begin(), rest.end(), '\'') % 2 == 1 && text.ends_with(" '");
}

// The cursor after a string, unless the quote here only marks one character, as in 'A,'B.
std::optional<Cursor> after_closed_quote(const Cursor& cursor, const Dialect& dialect) {
    const bool escapes = has_escapes(cursor.peek(), dialect);
    if (cursor.peek() == '"') return after_string(cursor, escapes);
    if (cursor.peek(1) == '\'') return std::nullopt;
    if (dialect.has_unmarked_comments() && is_one_of(cursor.peek(2), " \t,;+-*/&|!)")) return std::nullopt;
    const std::optional<Cursor> after = after_string(cursor, escapes);
    return after && !is_alphanumeric(after->peek()) && !closes_in_comment(cursor, *after) ? after : std::nullopt;
}

}  // namespace

bool at_number(const Cursor& cursor) {
    return is_digit(cursor.peek()) || digit_value(cursor.peek(1)) < base_of_prefix(cursor.peek());
}

int64_t read_number(Cursor& cursor, int radix) {
    const size_t start = cursor.at;
    int base = base_of_prefix(cursor.peek());
    if (base != 0) ++cursor.at;
    std::string_view digits = cursor.take_while(is_alphanumeric);
    if (base == 0) {
        const char marker = digits.size() > 2 && digits[0] == '0' ? upper_case(digits[1]) : ' ';
        const int suffix = digit_value(digits.back()) >= radix ? base_of_suffix(digits.back()) : 0;
        if (marker == 'X' || (marker == 'B' && suffix != 16 && radix <= 10)) {
            base = marker == 'X' ? 16 : 2;
            digits.remove_prefix(2);
        } else {
            base = suffix != 0 ? suffix : radix;
            if (suffix != 0) digits.remove_suffix(1);
        }
    }
    int64_t value = 0;
    for (const char digit : digits) {
        if (digit_value(digit) >= base)
            throw Fault{start, fmt::format("{} is not a number: '{}' is no digit in base {}",
                                           in_quotes(cursor.since(start)), digit, base)};
        value = value * base + digit_value(digit);
        if (value > UINT32_MAX) throw Fault{start, fmt::format("{} is over 32 bits", in_quotes(cursor.since(start)))};
    }
    return value;
}

char read_text_character(Cursor& cursor) {
    const CodePoint next = first_code_point(cursor.rest());
    const bool is_kana = next.value >= 0xFF61 && next.value <= 0xFF9F;  // half-width: $A1 to $DF in JIS X 0201
    if (next.value > 0xFF && !is_kana)
        throw Fault{cursor.at, fmt::format("{}: it does not fit in a byte", unexpected(cursor))};
    cursor.at += next.length;
    return static_cast<char>(is_kana ? next.value - 0xFF61 + 0xA1 : next.value);
}

int64_t number_of_text(std::string_view text, size_t at) {
    if (text.empty() || text.size() > kLongestCharacter)
        throw Fault{at, "a string in an expression has 1 to 4 characters"};
    int64_t value = 0;
    for (const char c : text) value = value << 8 | static_cast<uint8_t>(c);
    return value;
}

int64_t read_character(Cursor& cursor, const Dialect& dialect) {
    const size_t start = cursor.at;
    if (Cursor after = cursor; cursor.peek() == '"' || after_closed_quote(cursor, dialect)) {
        const std::string text = read_string(after, dialect);
        // What is too long for a value may be one character, and a comment with an apostrophe.
        if (cursor.peek() == '"' || text.size() <= kLongestCharacter || text.find(';', 1) == text.npos) {
            cursor = after;
            return number_of_text(text, start);
        }
    }
    ++cursor.at;
    if (cursor.at_line_end()) return ' ';  // it was a blank, until an editor trimmed the line
    const auto value = static_cast<uint8_t>(read_text_character(cursor));
    if (cursor.take('\'') && value == '\'') cursor.take('\'');
    return value;
}

std::string read_string(Cursor& cursor, const Dialect& dialect) {
    const size_t start = cursor.at;
    if (static_cast<uint8_t>(cursor.peek()) >= 0x80) throw Fault{start, unexpected(cursor)};
    const char delimiter = cursor.line[cursor.at++];
    const bool escapes = has_escapes(delimiter, dialect);
    std::string text;
    // A doubled quote stands for itself.
    while (!cursor.take(delimiter) || (is_quote(delimiter) && cursor.peek() == delimiter)) {
        if (cursor.at_line_end())
            throw Fault{start, fmt::format("this string has no closing {}", in_quotes({&delimiter, 1}))};
        text += escapes && cursor.peek() == '\\' ? read_escape(cursor, dialect) : read_text_character(cursor);
    }
    return text;
}

std::string as_literal(std::string_view text) {
    std::string literal = "\"";
    for (const char c : text) {
        const auto byte = static_cast<uint8_t>(c);
        literal += byte < ' ' || byte > '~' || c == '"' || c == '\\' ? fmt::format("\\x{:02X}", byte) : std::string{c};
    }
    return literal + '"';
}

bool has_escapes(char delimiter, const Dialect& dialect) {
    return (delimiter == '"' && dialect.string_escapes) || (delimiter == '\'' && dialect.char_escapes);
}

bool has_common_escape(std::string_view quoted) {
    for (size_t at = quoted.find('\\'); at != quoted.npos && at + 2 < quoted.size(); at = quoted.find('\\', at + 2))
        if (is_one_of(quoted[at + 1], "rn'")) return true;
    return false;
}

bool at_string_item(const Cursor& cursor, const Dialect& dialect) {
    if (!is_quote(cursor.peek())) return false;
    std::optional<Cursor> after = after_closed_quote(cursor, dialect);
    if (after && dialect.free_form) after->skip_blanks();
    return after && (after->at_item_end() || after->peek() == cursor.peek());
}

bool at_duplication(Cursor cursor) {
    cursor.take_while(is_name_part);
    cursor.skip_blanks();
    return equal_ignoring_case(cursor.take_name(), "DUP") && cursor.after_blanks().peek() == '(';
}

void skip_quoted(Cursor& cursor, const Dialect& dialect) {
    if (const std::optional<Cursor> after = after_closed_quote(cursor, dialect)) {
        cursor = *after;
    } else if (cursor.take('\'')) {
        if (!cursor.at_line_end()) ++cursor.at;
        cursor.take('\'');
    } else {
        cursor.at = cursor.line.size();
    }
}

void skip_token(Cursor& cursor, const Dialect& dialect) {
    if (is_quote(cursor.peek())) {
        skip_quoted(cursor, dialect);
    } else if (cursor.take_while(is_name_part).empty()) {
        ++cursor.at;
    }
}

std::string read_file_name(Cursor& cursor) {
    const size_t start = cursor.at;
    std::string_view name;
    if (is_one_of(cursor.peek(), "\"'<")) {
        const size_t end = cursor.line.find(cursor.peek() == '<' ? '>' : cursor.peek(), start + 1);
        if (end == std::string_view::npos) throw Fault{start, "the file's name has no closing quote"};
        name = cursor.line.substr(start + 1, end - start - 1);
        cursor.at = end + 1;
    } else {
        while (!cursor.at_item_end()) ++cursor.at;
        name = cursor.since(start);
    }
    if (name.empty() || name.size() > 1000 || is_one_of('\0', name)) throw Fault{start, "expected a file's name"};
    return std::string(name);
}

std::string unexpected(const Cursor& cursor) {
    if (cursor.at_line_end()) return "unexpected end of line";
    const CodePoint next = first_code_point(cursor.rest());
    Cursor word = cursor;
    if (word.take_while(is_alphanumeric).empty()) word.at += next.length;
    const std::string text = "unexpected " + in_quotes(word.since(cursor.at));
    return next.value < 0x80 ? text : fmt::format("{} (U+{:04X})", text, static_cast<uint32_t>(next.value));
}

}  // namespace phi2::assembler
