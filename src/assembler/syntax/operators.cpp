#include "phi2/assembler/syntax/operators.h"

#include <algorithm>
#include <bit>

#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// The first match wins, so longer spellings come first.
constexpr Spelling kSpellings[] = {
    {"+", &Precedence::sum, Operator::add},
    {"-", &Precedence::sum, Operator::subtract},
    {"*", &Precedence::product, Operator::multiply},
    {"/", &Precedence::quotient, Operator::divide},
    {"%", &Precedence::product, Operator::remainder},
    {"#", &Precedence::product, Operator::remainder, kAs},
    {"&&", &Precedence::logical_and, Operator::both},
    {"||", &Precedence::logical_or, Operator::either},
    {"&", &Precedence::and_, Operator::and_},
    {"|", &Precedence::or_, Operator::or_},
    {"^", &Precedence::power, Operator::power, kAs},
    {"^", &Precedence::or_, Operator::or_, kSb},
    {"\\", &Precedence::product, Operator::remainder, kSb},
    {"^", &Precedence::xor_, Operator::xor_},
    {"<<", &Precedence::shift_left, Operator::shift_left},
    {">>", &Precedence::shift_right, Operator::shift_right},
    {"><", &Precedence::shift_right, Operator::mirror, kAs},
    {"<=", &Precedence::comparison, Operator::at_most},
    {">=", &Precedence::comparison, Operator::at_least},
    {"<>", &Precedence::comparison, Operator::unequal},
    {"!=", &Precedence::comparison, Operator::unequal},
    {"==", &Precedence::comparison, Operator::equal},
    {"=", &Precedence::comparison, Operator::equal},
    {"<", &Precedence::comparison, Operator::less},
    {">", &Precedence::comparison, Operator::greater},
    {"!!", &Precedence::logical_or, Operator::just_one, kAs},
    {"!", &Precedence::xor_, Operator::xor_, kAs | kSb},
    {"!.", &Precedence::and_, Operator::and_},
    {"!+", &Precedence::or_, Operator::or_},
    {"!X", &Precedence::xor_, Operator::xor_},
    {"!^", &Precedence::power, Operator::power},
    {"!<", &Precedence::shift_left, Operator::shift_left},
    {"!>", &Precedence::shift_right, Operator::shift_right},
    {"!L", &Precedence::shift_left, Operator::rotate_left},
    {"!R", &Precedence::shift_right, Operator::rotate_right},
};

constexpr Spelling kWordSpellings[] = {
    {"MOD", &Precedence::product, Operator::remainder},
    {"SHL", &Precedence::product, Operator::shift_left},
    {"SHR", &Precedence::product, Operator::shift_right},
    {"EQ", nullptr, Operator::equal},
    {"NE", nullptr, Operator::unequal},
    {"LT", nullptr, Operator::less},
    {"GT", nullptr, Operator::greater},
    {"LE", nullptr, Operator::at_most},
    {"GE", nullptr, Operator::at_least},
    {"AND", nullptr, Operator::and_},
    {"OR", nullptr, Operator::or_},
    {"XOR", nullptr, Operator::xor_},
};

bool fits_in_word(int64_t number) {
    return number >= -0x8000 && number <= 0xFFFF;
}

uint64_t raised(uint64_t base, uint64_t exponent) {
    uint64_t result = 1;
    for (; exponent != 0; exponent /= 2, base *= base)
        if (exponent % 2 != 0) result *= base;
    return result;
}

// Reverses the order of the lowest `count` bits.
uint64_t mirrored(uint64_t bits, uint64_t count) {
    uint64_t result = bits >> count << count;
    for (uint64_t bit = 0; bit < count; ++bit) result |= (bits >> bit & 1) << (count - 1 - bit);
    return result;
}

// `mask` has the bits that a comparison sees.
int64_t apply(Operator meaning, int64_t left, int64_t right, uint64_t mask) {
    const auto a = static_cast<uint64_t>(left), b = static_cast<uint64_t>(right);
    switch (meaning) {
    case Operator::add: return left + right;
    case Operator::subtract: return left - right;
    case Operator::multiply: return static_cast<int64_t>(a * b);
    case Operator::divide: return right == 0 ? 0 : left / right;
    case Operator::remainder: return right == 0 ? 0 : left % right;
    case Operator::power: return right < 0 ? 0 : static_cast<int64_t>(raised(a, b));
    case Operator::and_: return left & right;
    case Operator::or_: return left | right;
    case Operator::xor_: return left ^ right;
    case Operator::shift_left: return b > 31 ? 0 : static_cast<int64_t>(a << b);
    case Operator::shift_right: return (mask == 0xFFFF ? left & 0xFFFF : left) >> std::min<uint64_t>(b, 32);
    case Operator::rotate_left: return std::rotl(static_cast<uint16_t>(a), static_cast<uint8_t>(b % 16));
    case Operator::rotate_right: return std::rotr(static_cast<uint16_t>(a), static_cast<uint8_t>(b % 16));
    case Operator::equal: return (a & mask) == (b & mask);
    case Operator::unequal: return (a & mask) != (b & mask);
    case Operator::less: return left < right;
    case Operator::greater: return left > right;
    case Operator::at_most: return left <= right;
    case Operator::at_least: return left >= right;
    case Operator::both: return left != 0 && right != 0;
    case Operator::either: return left != 0 || right != 0;
    case Operator::just_one: return (left != 0) != (right != 0);
    case Operator::mirror: return static_cast<int64_t>(mirrored(a, std::min<uint64_t>(b, 32)));
    }
    return 0;
}

}  // namespace

int Spelling::level(const Dialect& dialect) const {
    if (family != nullptr) return dialect.precedence.*family;
    return is_comparison(meaning) ? kWordComparisonLevel : meaning == Operator::and_ ? kWordAndLevel : kLoosestLevel;
}

const Spelling* sign_operator_at(const Cursor& cursor, const Dialect& dialect) {
    if (cursor.at_item_end()) return nullptr;
    for (const Spelling& spelling : kSpellings)
        if ((spelling.dialects & dialect.bit) != 0 && cursor.peek() == spelling.text[0] &&
            (spelling.text.size() == 1 || upper_case(cursor.peek(1)) == spelling.text[1]))
            return &spelling;
    return nullptr;
}

const Spelling* word_operator(std::string_view word) {
    for (const Spelling& spelling : kWordSpellings)
        if (word.size() == spelling.text.size() && equal_ignoring_case(word, spelling.text)) return &spelling;
    return nullptr;
}

bool is_prefix_word(std::string_view word) {
    return (word.size() == 3 || word.size() == 4) && is_one_of(upper_case(word[0]), "HLN") &&
           is_word_of(word, "HIGH LOW NOT");
}

bool at_prefix_word(Cursor cursor) {
    if (!is_one_of(upper_case(cursor.peek()), "HLN")) return false;
    if (!is_prefix_word(cursor.take_name()) || !is_blank(cursor.peek())) return false;
    cursor.skip_blanks();
    return cursor.at_name() || at_number(cursor) || is_one_of(cursor.peek(), "('\"") ||
           (cursor.take('*') && cursor.after_blanks().at_item_end());
}

int64_t calculate(Operator meaning, int64_t left, int64_t right, const Dialect& dialect) {
    // No 16-bit assembler accepts a wider number, so whoever wrote one expects it to be kept.
    const bool narrow = dialect.sixteen_bit && fits_in_word(left) && fits_in_word(right);
    int64_t number = apply(meaning, left, right, narrow ? 0xFFFF : UINT32_MAX);
    if (narrow && !fits_in_word(number)) number &= 0xFFFF;
    return static_cast<int32_t>(dialect.bit == kSb && is_comparison(meaning) ? -number : number);
}

}  // namespace phi2::assembler
