// Internal: the points on which 6800 assemblers disagree. A feature that only one has is accepted in every dialect.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "phi2/base/text.h"

namespace phi2::assembler {

// One bit for each row of kDialects. In a field dialect a blank ends the operand, and the rest is a comment.
using DialectSet = uint8_t;
inline constexpr DialectSet kMotorola = 1, kAs0 = 2, kTsc = 4, kCrasm = 8, kAs = 16, kTasm = 32;
inline constexpr DialectSet kFieldDialects = kMotorola | kAs0 | kTsc, kFreeDialects = kCrasm | kAs | kTasm;
inline constexpr DialectSet kAllDialects = kFieldDialects | kFreeDialects;  // that can be detected
inline constexpr DialectSet kSb = 64;    // never guessed, since its sources have a .CR line
inline constexpr DialectSet kA09 = 128;  // never guessed, but known by its text constants

// How tightly each family of operators binds: higher is tighter, and equals go from left to right.
struct Precedence {
    uint8_t shift_right = 1, shift_left = 1, and_ = 1, or_ = 1, xor_ = 1, power = 1, quotient = 1, product = 1;
    uint8_t sum = 1, comparison = 1, logical_and = 1, logical_or = 1;
    uint8_t negation = UINT8_MAX - 1;
};

// What ends the scope of a local label.
enum class LocalScope : uint8_t { label, symbol, section };

struct Dialect {
    std::string_view name;
    DialectSet bit = 0;
    Precedence precedence;
    bool free_form = false;  // blanks may stand in an operand, so comments need a semicolon
    bool sixteen_bit = false;
    bool forward_direct = false;  // a forward reference to page zero is direct
    bool stays_forward = false;   // a symbol that is used before its definition is extended after it too
    bool case_sensitive = false;
    bool six_characters = false;       // only the first six of a name count
    bool string_escapes = false;       // in double quotes
    bool char_escapes = false;         // in single quotes
    bool decimal_escapes = false;      // \13 is a return, and octal needs a leading zero
    bool lone_zero_escape = false;     // the digits after \0 are text
    bool string_values = false;        // a symbol can hold a string, and FDB makes a word of each character
    bool truncates_bytes = false;      // a value too wide for a byte is no error
    bool ignores_junk = false;         // text joined to the end of an operand is passed over
    bool blanks_after_commas = false;  // are allowed even in a field dialect
    bool reads_past_end = false;
    bool angles_choose_mode = false;   // < and > mean direct and extended, never low and high byte
    bool joined_accumulator = false;   // ASL A means the symbol A, if there is one
    bool implied_accumulator = false;  // LDA, STA and ORA use A
    bool indented_labels = false;
    bool label_before_origin = false;  // the label of an ORG gets the old address
    bool equ_redefines = false;
    bool ds_fills = false;
    bool low_byte_first = false;  // in .WORD, until .MSFIRST
    bool backslash_separates = false;
    bool ampersand_arguments = false;
    bool parameters_in_words = false;  // also in strings, and between a name's underscores
    bool macro_labels_local = false;
    bool numeric_labels = false;
    char local_prefix = '.';
    LocalScope local_scope = LocalScope::label;

    // A09 reads past blanks, but takes whatever is no operator for a comment.
    constexpr bool has_unmarked_comments() const { return !free_form || bit == kA09; }
};

// In the order of preference when the clues tie.
// clang-format off
inline constexpr std::array kDialects{
    Dialect{.name = "motorola", .bit = kMotorola,
            .precedence = {.shift_right = 5, .shift_left = 5, .and_ = 5, .or_ = 5, .xor_ = 5, .power = 5, .quotient = 5,
                           .product = 5, .sum = 4, .comparison = 3, .logical_and = 2},
            .sixteen_bit = true},
    Dialect{.name = "as0", .bit = kAs0,
            .sixteen_bit = true, .case_sensitive = true, .truncates_bytes = true, .ignores_junk = true,
            .blanks_after_commas = true, .reads_past_end = true, .angles_choose_mode = true, .joined_accumulator = true,
            .label_before_origin = true},
    Dialect{.name = "tsc", .bit = kTsc,
            .sixteen_bit = true, .case_sensitive = true, .six_characters = true, .truncates_bytes = true,
            .angles_choose_mode = true, .ampersand_arguments = true, .numeric_labels = true},
    Dialect{.name = "as", .bit = kAs,
            .precedence = {.shift_right = 10, .shift_left = 10, .and_ = 9, .or_ = 8, .xor_ = 7, .power = 6,
                           .quotient = 5, .product = 5, .sum = 4, .logical_and = 3, .logical_or = 2, .negation = 4},
            .free_form = true, .forward_direct = true, .string_escapes = true, .char_escapes = true,
            .decimal_escapes = true, .string_values = true, .implied_accumulator = true, .label_before_origin = true,
            .parameters_in_words = true, .macro_labels_local = true, .local_scope = LocalScope::symbol},
    // crasm has a level for each operator, although its manual groups them: 6*7/3 is 12.
    Dialect{.name = "crasm", .bit = kCrasm,
            .precedence = {.shift_right = 11, .shift_left = 10, .and_ = 8, .or_ = 7, .xor_ = 9, .quotient = 6,
                           .product = 5, .sum = 4, .comparison = 3, .logical_and = 2},
            .free_form = true, .stays_forward = true, .string_escapes = true, .char_escapes = true,
            .lone_zero_escape = true, .truncates_bytes = true, .joined_accumulator = true, .indented_labels = true,
            .equ_redefines = true, .ds_fills = true, .local_scope = LocalScope::section},
    Dialect{.name = "tasm", .bit = kTasm,
            .free_form = true, .case_sensitive = true, .string_escapes = true, .truncates_bytes = true,
            .joined_accumulator = true, .low_byte_first = true, .backslash_separates = true, .local_prefix = '_',
            .local_scope = LocalScope::section},
    Dialect{.name = "sb", .bit = kSb,
            .truncates_bytes = true, .blanks_after_commas = true, .angles_choose_mode = true,
            .joined_accumulator = true, .local_scope = LocalScope::symbol},
    Dialect{.name = "a09", .bit = kA09,
            .precedence = {.shift_right = 7, .shift_left = 7, .and_ = 5, .or_ = 3, .xor_ = 4, .power = 9, .quotient = 9,
                           .product = 9, .sum = 8, .comparison = 6, .logical_and = 2},
            .free_form = true, .truncates_bytes = true, .angles_choose_mode = true, .implied_accumulator = true,
            .ampersand_arguments = true, .numeric_labels = true},
};
// clang-format on

constexpr const Dialect& dialect_of(DialectSet bit) {
    return *std::find_if(kDialects.begin(), kDialects.end(), [&](const Dialect& each) { return each.bit == bit; });
}

// Null if there is none of that name.
inline const Dialect* find_dialect(std::string_view name) {
    for (const Dialect& dialect : kDialects)
        if (equal_ignoring_case(dialect.name, name)) return &dialect;
    return nullptr;
}

// The first dialect of `set` whose `trait` is `wanted`, or null.
constexpr const Dialect* dialect_with(DialectSet set, bool Dialect::*trait, bool wanted = true) {
    for (const Dialect& dialect : kDialects)
        if ((set & dialect.bit) != 0 && dialect.*trait == wanted) return &dialect;
    return nullptr;
}

}  // namespace phi2::assembler
