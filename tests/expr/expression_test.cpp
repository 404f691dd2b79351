#include "phi2/expr/expression.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#ifdef PHI2_HAS_GMP
#include <gmpxx.h>
#endif

#include <random>

#include "phi2/base/error.h"
#include "phi2/expr/columns.h"

namespace phi2 {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// The variables A, B and C, of eight bytes each. Memory holds the low byte of its address.
struct Values final : Environment {
    std::array<uint64_t, 3> cells{};

    Number variable(size_t id) const override { return Number::of_unsigned(cells[id]); }
    uint8_t memory(uint16_t address) const override { return static_cast<uint8_t>(address); }
};

Expression parsed(const std::string& text, Syntax syntax = Syntax::formula) {
    return {text, syntax, [](std::string_view name, NameUse /*use*/) -> Meaning {
                if (name.size() != 1 || name[0] < 'A' || name[0] > 'C') throw Error("unknown name");
                return Variable{static_cast<size_t>(name[0] - 'A'), 8};
            }};
}

Number value_of(const std::string& text, uint64_t a = 51, uint64_t b = 0) {
    Values values;
    values.cells = {a, b, 0};
    return parsed(text).evaluate(values);
}

TEST(Formula, HasTheUsualArithmetic) {
    // clang-format off
    const std::vector<std::pair<const char*, double>> formulas{
        {"1 + 2 * 3 - 8 / 4", 5}, {"-2^2", -4}, {"-1 % 256", 255}, {"7 % 4 * 2", 6}, {"$F0 & 0x3C | 1", 0x31},
        {"A & 1 == 1", 1}, {"1 << 4 >> 2", 4}, {"A + 250 & 255", 45}, {"1 << 2 + 1", 8}, {"~A & 255", 204},
        {"A + 1 >> 1 & 7 | 8", 10}, {"2^3^2 / 2^-1", 1024}, {"10 - 3 - -2*-1", 5}, {"2^-1*4", 2},
        {"A<-1 || A>=51 ? +1 : 0 ? 2 : 3", 1}, {"xor(5, 3)", 6}, {"floor(A * 100 / 255)", 20}, {"trunc(-2.5)", -2},
        {"round(2.5)", 3}, {"rint(-2.5)", -2}, {"A > 3 && !(A != 51) || 0", 1}, {"max(1, 9, 3)", 9}, {"min(4)", 4},
        {"sum(1, 2, A)", 54}, {"avg(1, 2)", 1.5}, {"sqrt(abs(-16))", 4}, {"cos(_pi)", -1}, {"log(_e)", 1},
        {"1e3 + .5 + 5. + 25e-2", 1005.75}, {"0x1E+1", 31}, {"ln(1) + log2(8)", 3}, {"16384 * cordic_cos(0)", 16384},
        {"5.5 % 2", 1.5}, {"3.7 & 6", 2}, {"8 << -1", 4}, {"-3 >> 1", -2}, {"'A' + %11", 68}, {"1 / 0 == 3", 0},
        {"word[A] + [$1FF]", 51 * 256 + 52 + 255}, {"signed([$FE])", -2}};
    // clang-format on
    for (const auto& [text, value] : formulas) EXPECT_DOUBLE_EQ(value_of(text).value(), value) << text;
}

TEST(Formula, RootsAndLogarithmsAreWholeOnlyIfTheyTrulyAre) {
    for (int power = 2; power < 64; ++power) {
        const uint64_t exact = uint64_t{1} << power;
        EXPECT_EQ(value_of("ceil(log2(A))", exact).value(), power);
        EXPECT_EQ(value_of("ceil(log2(A))", exact + 1).value(), power + 1);
        EXPECT_EQ(value_of("floor(log2(A))", exact - 1).value(), power - 1);
    }
    uint64_t ten = 10;
    for (int digits = 1; digits < 20; ++digits, ten *= 10) {
        EXPECT_EQ(value_of("floor(log10(A))", ten).value(), digits);
        EXPECT_EQ(value_of("floor(log10(A))", ten - 1).value(), digits - 1);
    }
    EXPECT_EQ(value_of("floor(sqrt(A))", UINT64_MAX).value(), 0xFFFFFFFF);
    EXPECT_EQ(value_of("floor(A / 65536 / 65536)", UINT64_MAX).value(), 0xFFFFFFFF);
}

TEST(Formula, LostDigitsCannotBeUsed) {
    for (const char* text : {"A * A * A % 256", "(A * 0.5) & 1", "A * A * A == 0", "(A + 0.5 - A) % 2",
                             "A * A * A % 2 ? 1 : 1", "max(1, A * A * A % 2)", "(A * A * A - A * A * A) == 0"})
        EXPECT_TRUE(value_of(text, UINT64_MAX).faulty()) << text;
    for (const char* text : {"A * A * A > 0", "1 || A * A * A % 2", "B ? A * A * A % 2 : 1", "A * A % 2^128 % 2",
                             "round(A * A * A / A^3)", "1e20 % 10^20 == 0"})
        EXPECT_EQ(value_of(text, UINT64_MAX).value(), 1) << text;
}

TEST(Formula, SinglesAreTheHosts) {
    std::mt19937 random(6800);
    for (int round = 0; round < 20'000; ++round) {
        // Every other pair is close in size, so that digits cancel.
        const auto a = static_cast<uint32_t>(random() % 8 == 0 ? random() & 0x80000000 : random());
        const auto b = static_cast<uint32_t>(round % 2 == 0 ? random() : a ^ (random() & 0x81FFFFFF));
        const auto x = std::bit_cast<float>(a), y = std::bit_cast<float>(b);
        const std::array results{x + y, x - y, x * y, x / y};
        const size_t which = random() % 4;
        const std::string text = fmt::format("bits32(float32(A) {} float32(B))", "+-*/"[which]);
        ASSERT_EQ(value_of(text, a, b).value(),
                  std::isnan(results[which]) ? 0x7FC00000 : std::bit_cast<uint32_t>(results[which]))
            << text << " of " << a << " and " << b;
    }
}

TEST(Formula, MistakesAreNamed) {
    const std::vector<std::pair<std::string, std::string>> mistakes{
        {"1 + cordic_sine(2)", "unknown function 'cordic_sine'; did you mean 'cordic_sin'"},
        {"A = 1", "write =="},
        {"1 +", "needs a value at its end"},
        {"1, 2", "needs an operator before ', 2'"},
        {"pow(2)", "takes two values"},
        {"1 ? 2", "needs ':'"},
        {"signed(1)", "takes a register"},
        {std::string(2001, '('), "at most 2000"}};
    for (const auto& mistake : mistakes)
        EXPECT_THAT([&] { parsed(mistake.first); }, ThrowsMessage<Error>(HasSubstr(mistake.second)));
}

#ifdef PHI2_HAS_GMP
// Makes a random formula along with its value by GMP.
class Generator {
public:
    struct Term {
        std::string text;
        mpz_class value;
    };

    explicit Generator(unsigned seed) : random_(seed) {
        for (uint64_t& cell : values.cells) cell = edgy();
    }

    uint64_t edgy() {
        const uint64_t bits = random_() % 3 == 0 ? UINT64_MAX : random_();
        return (bits >> random_() % 64) + random_() % 3;
    }

    Term term(int depth) {
        if (depth == 0) return leaf();
        const Term x = term(depth - 1), y = term(static_cast<int>(random_() % static_cast<unsigned>(depth)));
        const Term result = combined(x, y);
        return mpz_sizeinbase(result.value.get_mpz_t(), 2) <= 128 ? result : x;
    }

    Values values;

private:
    Term leaf() {
        const size_t which = random_() % 4;
        const uint64_t value = which < 3 ? values.cells[which] : edgy();
        return {which < 3 ? std::string(1, "ABC"[which]) : std::to_string(value), mpz_class(std::to_string(value))};
    }

    Term combined(const Term& x, const Term& y) {
        const auto make = [&](const char* pattern, const mpz_class& value) {
            return Term{fmt::format(fmt::runtime(pattern), x.text, y.text), value};
        };
        const auto divided = [&](auto divide) {
            mpz_class result;
            divide(result.get_mpz_t(), x.value.get_mpz_t(), y.value.get_mpz_t());
            return result;
        };
        const auto shift = static_cast<unsigned>(random_() % 100);
        switch (random_() % (y.value == 0 ? 12 : 16)) {
        case 0: return make("({} + {})", x.value + y.value);
        case 1: return make("({} - {})", x.value - y.value);
        case 2: return make("({} * {})", x.value * y.value);
        case 3: return make("({} & {})", x.value & y.value);
        case 4: return make("({} | {})", x.value | y.value);
        case 5: return make("xor({}, {})", x.value ^ y.value);
        case 6: return make("(~{})", ~x.value);
        case 7: return make("({} < {})", x.value < y.value ? 1 : 0);
        case 8: return make("({0} == {0} + 1 ? 0 : max({0}, {1}))", std::max(x.value, y.value));
        case 9: return make("(-{})", -x.value);
        case 10: return {fmt::format("({} << {})", x.text, shift), x.value << shift};
        case 11: return {fmt::format("({} >> {})", x.text, shift), x.value >> shift};
        case 12: return make("({} % {})", divided(mpz_fdiv_r));
        case 13: return make("floor({} / {})", divided(mpz_fdiv_q));
        case 14: return make("ceil({} / {})", divided(mpz_cdiv_q));
        default: return make("trunc({} / {})", divided(mpz_tdiv_q));
        }
    }

    std::mt19937_64 random_;
};

TEST(Formula, WholeNumbersAreGmps) {
    for (unsigned seed = 0; seed < 20'000; ++seed) {
        Generator generator(seed);
        const Generator::Term term = generator.term(3);
        if (term.text.size() > 2000) continue;
        ASSERT_EQ(parsed(term.text).evaluate(generator.values).text(), term.value.get_str())
            << term.text << " with seed " << seed;
    }
}

TEST(Formula, AColumnGivesWhatEachCaseDoesOrSaysThatItMayNot) {
    ColumnEvaluator evaluator;
    std::vector<Column<double>> columns(4);
    std::vector<Values> cases(kColumnHeight);
    size_t compared = 0;
    for (unsigned seed = 0; seed < 300; ++seed) {
        Generator generator(seed);
        for (size_t i = 0; i < kColumnHeight; ++i)
            for (size_t id = 0; id < 3; ++id)
                columns[id][i] = static_cast<double>(cases[i].cells[id] = generator.edgy() >> seed % 64);
        const Expression expression = parsed(generator.term(2).text + (seed % 2 == 0 ? "" : " / 3 + sqrt(A)"));
        Column<double>& largest = columns[3];
        largest.fill(0);
        const Column<double>& results = evaluator.evaluate(
            expression, [&](size_t id) -> const Column<double>& { return columns[id]; }, largest);
        for (size_t i = 0; i < kColumnHeight; ++i) {
            if (largest[i] >= Number::kSmall) continue;
            const double expected = expression.evaluate(cases[i]).value();
            ASSERT_TRUE(results[i] == expected || (std::isnan(results[i]) && std::isnan(expected))) << seed;
            ++compared;
        }
    }
    EXPECT_GT(compared, 100'000U);
}
#endif

}  // namespace
}  // namespace phi2
