// Internal: the operators of expressions: how they are spelt, how tightly they bind, and what they give.
#pragma once

#include <cstdint>
#include <string_view>

#include "phi2/assembler/syntax/cursor.h"
#include "phi2/assembler/syntax/dialect.h"

namespace phi2::assembler {

// clang-format off
enum class Operator : uint8_t {
    add, subtract, multiply, divide, remainder, power, and_, or_, xor_, shift_left, shift_right, rotate_left,
    rotate_right, equal, unequal, less, greater, at_most, at_least, both, either, just_one, mirror,
};
// clang-format on

struct Spelling {
    std::string_view text;
    uint8_t Precedence::*family;  // null for a word that binds more loosely than any sign
    Operator meaning;
    DialectSet dialects = kAllDialects | kSb | kA09;

    int level(const Dialect& dialect) const;
};

// The words bind as in Intel's assemblers: EQ and its like, then NOT, then AND, and last OR and XOR.
inline constexpr int kWordComparisonLevel = 0, kWordAndLevel = -1, kLoosestLevel = -2;

constexpr bool is_comparison(Operator meaning) {
    return meaning >= Operator::equal && meaning <= Operator::at_least;
}

// These give null if there is none.
const Spelling* sign_operator_at(const Cursor& cursor, const Dialect& dialect);
const Spelling* word_operator(std::string_view word);

// HIGH, LOW or NOT.
bool is_prefix_word(std::string_view word);
// Whether one stands here, with a value after it.
bool at_prefix_word(Cursor cursor);

// Operands hold 32 bits, signed or not. Division by zero gives zero.
int64_t calculate(Operator meaning, int64_t left, int64_t right, const Dialect& dialect);

}  // namespace phi2::assembler
