// From text to an Expression's nodes.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <locale>
#include <numbers>
#include <sstream>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/expr/expression.h"

namespace phi2 {
namespace {

// Unlike in C, operators on bits bind more tightly than comparisons, so `CC & 1 == 1` means what it seems to.
enum Binding : uint8_t { kEither, kBoth, kComparison, kBitOr, kBitXor, kBitAnd, kShift, kSum, kProduct, kPower };

struct BinaryOperator {
    enum In : uint8_t { all, formulas, integers };

    std::string_view text;
    Binding binding;
    Op op;
    In in = all;
};

// Longer spellings come first. A shift multiplies or divides by a power of two.
constexpr std::array<BinaryOperator, 22> kBinaryOperators{{
    {"||", kEither, Op::either},
    {"&&", kBoth, Op::both},
    {"<<", kShift, Op::multiply},
    {">>", kShift, Op::floor_divide},
    {"==", kComparison, Op::equal},
    {"!=", kComparison, Op::unequal},
    {"<=", kComparison, Op::at_most},
    {">=", kComparison, Op::at_least},
    {"=", kComparison, Op::equal, BinaryOperator::integers},
    {"<", kComparison, Op::less},
    {">", kComparison, Op::greater},
    {"|", kBitOr, Op::bit_or},
    {"&", kBitAnd, Op::bit_and},
    {"+", kSum, Op::add},
    {"-", kSum, Op::subtract},
    {"*", kProduct, Op::multiply},
    {"/", kProduct, Op::divide, BinaryOperator::formulas},
    {"/", kProduct, Op::quotient, BinaryOperator::integers},
    {"%", kProduct, Op::modulo, BinaryOperator::formulas},
    {"%", kProduct, Op::remainder, BinaryOperator::integers},
    {"^", kPower, Op::power, BinaryOperator::formulas},
    {"^", kBitXor, Op::bit_xor, BinaryOperator::integers},
}};

struct Function {
    std::string_view name;
    Op op;
    size_t operands = 1;  // 0 for any number
};

// clang-format off
constexpr std::array<Function, 39> kFunctions{{
    {"abs", Op::abs}, {"sign", Op::sign}, {"floor", Op::floor}, {"ceil", Op::ceil}, {"trunc", Op::trunc},
    {"int", Op::trunc}, {"round", Op::round}, {"rint", Op::rint}, {"sqrt", Op::sqrt}, {"exp", Op::exp},
    {"ln", Op::ln}, {"log", Op::ln}, {"log2", Op::log2}, {"log10", Op::log10},
    {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan}, {"asin", Op::asin}, {"acos", Op::acos}, {"atan", Op::atan},
    {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
    {"asinh", Op::asinh}, {"acosh", Op::acosh}, {"atanh", Op::atanh},
    {"cordic_sin", Op::cordic_sin}, {"cordic_cos", Op::cordic_cos}, {"float32", Op::float32}, {"bits32", Op::bits32},
    {"atan2", Op::atan2, 2}, {"hypot", Op::hypot, 2}, {"pow", Op::power, 2}, {"mod", Op::modulo, 2},
    {"xor", Op::bit_xor, 2}, {"min", Op::min, 0}, {"max", Op::max, 0}, {"sum", Op::add, 0}, {"avg", Op::add, 0},
}};
// clang-format on

bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

// 31, $1F, 0x1F or %11111, with every digit.
std::optional<Number> parse_whole(std::string_view text) {
    const size_t prefix = to_lower(text).starts_with("0x") ? 2 : text.starts_with('$') || text.starts_with('%') ? 1 : 0;
    const size_t base = prefix == 0 ? 10 : text.front() == '%' ? 2 : 16;
    if (text.size() == prefix) return std::nullopt;
    Number value;
    for (const char character : to_lower(text.substr(prefix))) {
        const size_t digit = std::string_view("0123456789abcdef").find(character);
        if (digit >= base) return std::nullopt;
        value = apply(Op::add, apply(Op::multiply, value, Number::of_unsigned(base)), Number::of_unsigned(digit));
    }
    return value;
}

// 0.5 or 1e3.
std::optional<Number> parse_real(std::string_view text) {
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    double value = 0;
    if (!(stream >> value) || !stream.eof()) return std::nullopt;
    const size_t e = std::min(text.find_first_of("eE"), text.size() - 1);
    const std::optional<Number> digits = parse_whole(text.substr(0, e)), zeros = parse_whole(text.substr(e + 1));
    if (value < Number::kSmall || !digits || !zeros) return Number(value);
    return apply(Op::multiply, *digits, apply(Op::power, Number(10), *zeros));
}

}  // namespace

class Expression::Parser {
public:
    Parser(std::string_view text, Syntax syntax, const Names& names, std::vector<Node>& nodes)
        : whole_(text), rest_(text), syntax_(syntax), names_(names), nodes_(nodes) {}

    size_t parse() {
        const size_t longest = is_formula() ? 2000 : 1000;  // which also bounds the recursion
        if (whole_.size() > longest) throw Error(fmt::format("a {} holds at most {} characters", noun(), longest));
        constant(Number());  // the second operand of an operation that takes one
        const size_t root = choice();
        if (next_is("=")) refuse("write == to compare");
        if (!trim(rest_).empty()) fail("an operator");
        return root;
    }

private:
    using Kind = Node::Kind;

    bool is_formula() const { return syntax_ == Syntax::formula; }
    const char* noun() const { return is_formula() ? "formula" : syntax_ == Syntax::condition ? "condition" : "value"; }

    [[noreturn]] void refuse(std::string_view why) const {
        throw Error(fmt::format("in the {} {}: {}", noun(), in_quotes(whole_), why));
    }

    [[noreturn]] void fail(std::string_view wanted) const {
        const std::string where = trim(rest_).empty() ? "at its end" : "before " + in_quotes(trim(rest_));
        refuse(fmt::format("it needs {} {}", wanted, where));
    }

    bool next_is(std::string_view token) {
        rest_ = trim(rest_);
        return rest_.starts_with(token);
    }

    bool accept(std::string_view token) {
        if (!next_is(token)) return false;
        rest_.remove_prefix(token.size());
        return true;
    }

    size_t add(const Node& node) {
        nodes_.push_back(node);
        return nodes_.size() - 1;
    }

    size_t constant(const Number& value) { return add({.constant = value}); }

    size_t operation(Op op, size_t x, size_t y = 0) {
        const Node left = nodes_[x], right = nodes_[y];
        Node node{.kind = Kind::operation, .op = op, .x = x, .y = y};
        if (left.kind == Kind::constant && right.kind == Kind::constant) {
            node.kind = Kind::constant;
            node.constant = apply(op, left.constant, right.constant);
        }
        return add(node);
    }

    size_t choose(size_t test, size_t then, size_t otherwise) {
        const Node& decided = nodes_[test];
        if (decided.kind == Kind::constant && !decided.constant.faulty())
            return decided.constant.value() != 0 ? then : otherwise;
        return add({.kind = Kind::choice, .x = test, .y = then, .otherwise = otherwise});
    }

    size_t enclosed(std::string_view closer) {
        const size_t inner = choice();
        if (!accept(closer)) fail(in_quotes(closer));
        return inner;
    }

    size_t choice() {
        const size_t test = binary(kEither);
        if (!is_formula() || !accept("?")) return test;
        const size_t then = enclosed(":");
        return choose(test, then, choice());
    }

    size_t binary(int least_binding) {
        const auto comes_next = [&](const BinaryOperator& each) {
            return each.in != (is_formula() ? BinaryOperator::integers : BinaryOperator::formulas) &&
                   next_is(each.text);
        };
        for (size_t left = operand();;) {
            const auto found = std::find_if(kBinaryOperators.begin(), kBinaryOperators.end(), comes_next);
            if (found == kBinaryOperators.end() || found->binding < least_binding) return left;
            accept(found->text);
            left = combine(*found, left, binary(found->binding == kPower ? kPower : found->binding + 1));
        }
    }

    size_t combine(const BinaryOperator& how, size_t x, size_t y) {
        if (how.binding == kShift) y = operation(Op::power, constant(Number(2)), y);
        if (!is_formula() && how.binding == kComparison) {
            x = signed_beside(x, y, how.op == Op::less || how.op == Op::at_least);
            y = signed_beside(y, x, how.op == Op::greater || how.op == Op::at_most);
        }
        if (syntax_ == Syntax::option && (how.op == Op::quotient || how.op == Op::remainder) &&
            nodes_[y].constant.value() == 0)
            refuse("it divides by zero");
        return operation(how.op, x, y);
    }

    // `SINE == -5` and `SINE < 0` make sense only if SINE is signed.
    size_t signed_beside(size_t subject, size_t bound, bool tests_below) {
        const double value = nodes_[bound].kind == Kind::constant ? nodes_[bound].constant.value() : 1;
        return nodes_[subject].size > 0 && (value < 0 || (value == 0 && tests_below)) ? as_signed(subject) : subject;
    }

    size_t as_signed(size_t cell) {
        if (nodes_[cell].size == 0) refuse("signed() takes a register, a cell or [ADDRESS]");
        const Number count = apply(Op::power, Number(256), Number(nodes_[cell].size));
        const size_t half = constant(apply(Op::divide, count, Number(2)));
        const size_t raised = operation(Op::add, cell, half);
        return operation(Op::subtract, operation(Op::modulo, raised, constant(count)), half);
    }

    size_t memory(uint32_t size) {
        if (syntax_ == Syntax::option) refuse("it cannot read memory");
        ++brackets_;
        const size_t address = enclosed("]");
        --brackets_;
        return add({.kind = Kind::memory, .size = size, .x = address});
    }

    size_t operand() {
        if (accept("(")) return enclosed(")");
        if (accept("[")) return memory(1);
        if (accept("#")) return named(word(), NameUse::address);
        if (accept("+")) return binary(kPower);
        if (accept("-")) return operation(Op::negate, binary(kPower));
        if (accept("!")) return operation(Op::equal, binary(kPower));
        if (accept("~")) {
            const size_t inner = binary(kPower);
            return operation(Op::bit_xor, inner, constant(Number(-1)));
        }
        if (rest_.size() >= 3 && rest_[0] == '\'' && rest_[2] == '\'') {
            const auto character = static_cast<uint8_t>(rest_[1]);
            rest_.remove_prefix(3);
            return constant(Number(character));
        }
        const std::string_view name = word();
        if (equal_ignoring_case(name, "word") && accept("[")) return memory(2);
        if (equal_ignoring_case(name, "signed") && accept("(")) return as_signed(enclosed(")"));
        if (is_formula() && accept("(")) return call(name);
        return named(name, brackets_ > 0 ? NameUse::in_brackets : NameUse::value);
    }

    // A name or a number.
    std::string_view word() {
        const std::string_view marks = is_formula() ? "_.$@" : "_.$@?";
        const bool decimal = is_formula() && !to_lower(rest_.substr(0, 2)).starts_with("0x") && !rest_.empty() &&
                             (is_digit(rest_[0]) || rest_[0] == '.');
        size_t length = rest_.starts_with('%') ? 1 : 0;
        for (; length < rest_.size(); ++length) {
            const char next = rest_[length];
            const bool exponent = decimal && (next == '-' || next == '+') && std::tolower(rest_[length - 1]) == 'e';
            if (std::isalnum(static_cast<unsigned char>(next)) == 0 && marks.find(next) == marks.npos && !exponent)
                break;
        }
        if (length == 0) fail("a value");
        const std::string_view name = rest_.substr(0, length);
        rest_.remove_prefix(length);
        return name;
    }

    size_t named(std::string_view name, NameUse use) {
        std::optional<Number> number = parse_whole(name);
        if (is_formula() && !number && (is_digit(name[0]) || name[0] == '.')) number = parse_real(name);
        if (is_formula() && name == "_pi") number = Number(std::numbers::pi);
        if (is_formula() && name == "_e") number = Number(std::numbers::e);
        const Meaning meaning = number ? *number : names_(name, use);
        if (const auto* variable = std::get_if<Variable>(&meaning))
            return add({.kind = Kind::variable, .size = variable->size, .x = variable->id});
        return constant(std::get<Number>(meaning));
    }

    const Function& function_named(std::string_view name) const {
        std::vector<std::string> known;
        for (const Function& function : kFunctions) {
            if (function.name == name) return function;
            known.emplace_back(function.name);
        }
        refuse(fmt::format("unknown function {}{}", in_quotes(name), did_you_mean(name, known)));
    }

    size_t call(std::string_view name) {
        const Function& function = function_named(name);
        size_t result = choice(), count = 1;
        for (; accept(","); ++count) {
            const size_t next = choice();
            result = operation(function.op, result, next);
        }
        if (!accept(")")) fail("')'");
        if (function.operands != 0 && count != function.operands)
            refuse(fmt::format("{}() takes {}", name, function.operands == 1 ? "one value" : "two values"));
        if (name == "avg") return operation(Op::divide, result, constant(Number::of_unsigned(count)));
        if (function.operands != 1) return result;

        const Node inner = nodes_[result];
        const std::optional<Op> rounded = function.op == Op::floor   ? std::optional(Op::floor_divide)
                                          : function.op == Op::ceil  ? std::optional(Op::ceil_divide)
                                          : function.op == Op::trunc ? std::optional(Op::trunc_divide)
                                                                     : std::nullopt;
        if (rounded && inner.op == Op::divide) return operation(*rounded, inner.x, inner.y);
        return operation(function.op, result);
    }

    std::string_view whole_, rest_;
    Syntax syntax_;
    const Names& names_;
    std::vector<Node>& nodes_;
    int brackets_ = 0;
};

Expression::Expression(std::string_view text, Syntax syntax, const Names& names)
    : root_(Parser(text, syntax, names, nodes_).parse()) {}

}  // namespace phi2
