// Internal: reading one line of source.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "phi2/base/text.h"

namespace phi2::assembler {

// Thrown to give up on a line.
struct Fault {
    size_t at;  // an offset in the line
    std::string message;
};

// clang-format off
constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char upper_case(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
constexpr bool is_letter(char c) { return upper_case(c) >= 'A' && upper_case(c) <= 'Z'; }
constexpr bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }
constexpr bool is_name_part(char c) { return is_alphanumeric(c) || c == '_' || c == '.' || c == '$' || c == '?' || c == '@'; }
constexpr bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }
constexpr bool is_operator_character(char c) { return is_one_of(c, "+-*/%&|^<>=!,"); }
constexpr bool is_quote(char c) { return c == '\'' || c == '"'; }
constexpr bool is_continuation(char c) { return (c & 0xC0) == 0x80; }  // in UTF-8, not the first byte of a character
// clang-format on

// 36 if it is not a digit in any base.
constexpr int digit_value(char c) {
    return is_digit(c) ? c - '0' : is_letter(c) ? upper_case(c) - 'A' + 10 : 36;
}

// Whether one of the words between the blanks of `list` is `word`, in either case.
inline bool is_word_of(std::string_view word, std::string_view list) {
    for (const std::string_view each : split(list, ' '))
        if (equal_ignoring_case(each, word)) return true;
    return false;
}

// The hash and the equality for a table of names that ignores case.
struct Caseless {
    size_t operator()(std::string_view name) const {
        size_t hash = 0;
        for (const char c : name) hash = hash * 1099511627 + static_cast<unsigned char>(upper_case(c));
        return hash;
    }
    bool operator()(std::string_view first, std::string_view second) const {
        return equal_ignoring_case(first, second);
    }
};

// Counts characters, from 1.
inline int column_of(std::string_view line, size_t at) {
    const std::string_view before = line.substr(0, at);
    return 1 + static_cast<int>(std::count_if(before.begin(), before.end(), std::not_fn(is_continuation)));
}

// Removes the first line from `text`, and returns it without its newline.
constexpr std::string_view take_line(std::string_view& text) {
    const size_t end = text.find('\n');
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
    return line;
}

struct Cursor {
    std::string_view line;
    size_t at = 0;

    // Gives a newline past the end of the line.
    char peek(size_t ahead = 0) const { return at + ahead < line.size() ? line[at + ahead] : '\n'; }
    std::string_view rest() const { return line.substr(at); }
    std::string_view since(size_t start) const { return line.substr(start, at - start); }
    bool at_line_end() const { return at >= line.size(); }
    bool at_end() const { return at_line_end() || peek() == ';'; }  // of the statement
    bool at_field_end() const { return at_end() || is_blank(peek()); }
    bool at_item_end() const { return at_field_end() || peek() == ','; }

    // Names include local ones: .LOOP, @LOOP, $$LOOP and 1$.
    bool at_name() const {
        const char c = peek();
        if (is_letter(c) || c == '_' || c == '?') return true;
        if (is_digit(c))
            return peek(is_digit(peek(1)) ? 2 : 1) == '$' && !is_name_part(peek(is_digit(peek(1)) ? 3 : 2));
        if (c == '.') return is_name_part(peek(1));
        return (c == '@' && is_letter(peek(1))) || (c == '$' && peek(1) == '$');
    }

    bool take(char c) {
        const bool found = !at_line_end() && peek() == c;
        at += found ? 1 : 0;
        return found;
    }
    void skip_blanks() {
        while (is_blank(peek())) ++at;
    }
    Cursor after(size_t count) const { return {line, at + count}; }
    Cursor after_blanks() const {
        Cursor ahead = *this;
        ahead.skip_blanks();
        return ahead;
    }
    std::string_view take_while(bool (*wanted)(char)) {
        const size_t start = at;
        while (!at_line_end() && wanted(line[at])) ++at;
        return since(start);
    }
    // Empty if no name starts here.
    std::string_view take_name() { return at_name() ? take_while(is_name_part) : std::string_view(); }
    std::string_view expect_name() { return at_name() ? take_name() : throw Fault{at, "a name is missing"}; }
};

}  // namespace phi2::assembler
