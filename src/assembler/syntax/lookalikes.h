// Internal: text that a field dialect takes for a comment, although its writer may have meant it as code.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "phi2/assembler/syntax/cursor.h"

namespace phi2::assembler {

enum class Lookalike : uint8_t {
    none,
    value,  // one number, string or X, which is often a real comment in a table
    code,   // several values, 0,X, AND $7F, or a further statement
};

// What follows the blank after an operand's first field.
enum class Tail : uint8_t {
    none,
    comment,    // ONES AND TENS
    ambiguous,  // ONES +TENS
    operand,    // ONES + TENS
};
Tail classify_tail(Cursor after_field);

// Whether the rest of the statement is X and nothing else.
bool is_lone_index(Cursor cursor);

// `comment` is at the first character of a comment that has no mark.
Lookalike classify_comment(Cursor comment);

// Whether 'I AM' starts here, where a field dialect would see the character 'I and a comment.
bool at_spaced_string(const Cursor& cursor);

// An operand that runs to the end of its statement, if operators may be words.
struct WordedOperand {
    std::string_view prefix{};  // the first HIGH, LOW or NOT in it
    bool is_sure = false;       // it has a shift, or a marked comment follows it
    bool is_prose = false;      // it could well end in words such as AND RETURN
};
std::optional<WordedOperand> read_worded_operand(Cursor operand);

}  // namespace phi2::assembler
