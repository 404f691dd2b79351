#include "phi2/assembler/syntax/expression.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "phi2/assembler/limits.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/operators.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

class ExpressionReader {
public:
    ExpressionReader(Cursor& cursor, const Dialect& dialect, Environment& environment)
        : cursor_(cursor), dialect_(dialect), environment_(environment) {}

    Value expression(int least_level = kLoosestLevel) { return rest_of(term(least_level), least_level); }

    Value whole() {
        Value value = expression();
        // The assemblers whose operators are words agree with those that multiply before they add.
        if (has_word_ && dialect_.precedence.product > dialect_.precedence.sum) value.dialect_dependent = false;
        return value;
    }

    // The text here, unless it is only the start of a numeric expression.
    std::optional<std::string> whole_text() {
        if (!at_text(cursor_)) return std::nullopt;
        std::string result = text();
        return next_operator() == nullptr ? std::optional(std::move(result)) : std::nullopt;
    }

private:
    bool allows_blanks() const { return dialect_.free_form || parentheses_ > 0 || has_word_; }
    bool allows_words() const {
        return dialect_.free_form || parentheses_ > 0 || environment_.operators_may_be_words();
    }

    const Spelling* next_operator() const {
        Cursor ahead = cursor_.after_blanks();
        if (!is_letter(ahead.peek())) return sign_operator_at(allows_blanks() ? ahead : cursor_, dialect_);
        return allows_words() ? word_operator(ahead.take_name()) : nullptr;
    }

    // Returns where it stood.
    size_t take_operator(const Spelling& spelling) {
        cursor_.skip_blanks();
        has_word_ = has_word_ || is_letter(spelling.text[0]);
        return std::exchange(cursor_.at, cursor_.at + spelling.text.size());
    }

    Value rest_of(Value left, int least_level) {
        for (;;) {
            const Spelling* spelling = next_operator();
            if (spelling == nullptr || spelling->level(dialect_) < least_level) return left;
            const size_t at = take_operator(*spelling);
            left = combine(spelling->meaning, left, expression(spelling->level(dialect_) + 1), at);
            if (spelling->family == nullptr && is_comparison(spelling->meaning)) left.number = -left.number;
        }
    }

    Value combine(Operator meaning, const Value& left, const Value& right, size_t at) {
        if ((meaning == Operator::divide || meaning == Operator::remainder) && right.known && right.number == 0)
            environment_.error(at, "division by zero");
        Value result = left;
        result.known &= right.known;
        for (const auto flag : {&Value::forward, &Value::variable, &Value::symbolic, &Value::local, &Value::inverted,
                                &Value::dialect_dependent})
            result.*flag |= right.*flag;
        result.number = result.known ? calculate(meaning, left.number, right.number, dialect_) : 0;
        result.dialect_dependent |= meaning != Operator::add && meaning != Operator::subtract;
        result.text = (left.is_long_text() || right.is_long_text()) && result.number > 0xFF;
        return result;
    }

    void descend() {
        if (allows_blanks()) cursor_.skip_blanks();
        if (++depth_ > kMaxExpressionDepth)
            throw Fault{cursor_.at,
                        fmt::format("the expression nests deeper than the limit of {}", kMaxExpressionDepth)};
    }

    Value term(int least_level) {
        descend();
        const Value value = bare_term(least_level);
        --depth_;
        return value;
    }

    Value bare_term(int least_level) {
        const size_t start = cursor_.at;
        const char c = cursor_.peek();
        if (c == '"' && dialect_.bit == kSb) return {read_character(cursor_, dialect_) | 0x80};
        if (at_text(cursor_)) return text_as_number();
        if (at_prefix_word(cursor_) && allows_words() && !environment_.has_symbol(Cursor(cursor_).take_name()))
            return prefix_word();
        if (cursor_.at_name()) return named();
        if (const std::string_view label = take_anonymous_reference(); !label.empty())
            return environment_.symbol(label, start);
        if (at_number(cursor_)) return number();
        if (is_quote(c)) return {.number = read_character(cursor_, dialect_), .text = true};
        if (c == '(') return parenthesised();
        if (is_one_of(c, "*$.") && !is_alphanumeric(cursor_.peek(1))) {
            ++cursor_.at;
            return {.number = environment_.location(), .symbolic = true};
        }
        if (is_one_of(c, "+-~!<>")) return unary(least_level);
        if (is_one_of(c, "$%@")) throw Fault{start, fmt::format("'{}' is not followed by a digit of its base", c)};
        if (Cursor name = cursor_.after(1); c == '&' && name.at_name())
            throw Fault{start, fmt::format("there is no text constant {}; define it with TEXT or -D",
                                           in_quotes(name.take_name()))};
        if (!cursor_.at_item_end()) throw Fault{start, unexpected(cursor_)};
        if (!is_blank(c) || cursor_.after_blanks().at_end()) throw Fault{start, "a value is missing"};
        throw Fault{start,
                    fmt::format("a value is missing: in the {} dialect a blank ends the operand", dialect_.name)};
    }

    Value number() {
        Cursor digits = cursor_;
        digits.take_while(is_digit);
        const bool octal = (environment_.base.zero_marks_octal || dialect_.bit == kA09) && cursor_.peek() == '0' &&
                           !is_letter(digits.peek());
        return {read_number(cursor_, octal ? 8 : environment_.base.radix)};
    }

    bool at_text(Cursor ahead) const {
        if (!is_one_of(upper_case(ahead.peek()), "MSUL")) return ahead.peek() == '"';
        const std::string_view name = ahead.take_name();
        if (ahead.peek() == '(') return is_word_of(name, "SUBSTR UPSTRING LOWSTRING");
        return name.size() == 10 && equal_ignoring_case(name, "MOMCPUNAME") && !environment_.has_symbol(name);
    }

    // Where a string is a value, + joins two.
    std::string text() {
        std::string result = text_term();
        for (Cursor ahead = cursor_.after_blanks();
             dialect_.string_values && ahead.take('+') && at_text(ahead.after_blanks());
             ahead = cursor_.after_blanks()) {
            cursor_ = ahead.after_blanks();
            result += text_term();
        }
        return result;
    }

    std::string text_term() {
        if (cursor_.peek() == '"') return read_string(cursor_, dialect_);
        const std::string function = to_upper(cursor_.take_name());
        if (function == "MOMCPUNAME") return "6800";
        const size_t open = enter();
        std::string result = text_argument();
        if (function == "SUBSTR") {
            const auto first = static_cast<size_t>(std::max<int64_t>(0, next_argument()));
            const auto count = static_cast<size_t>(next_argument());
            result = result.substr(std::min(first, result.size()), count == 0 ? result.npos : count);
        } else {
            result = function == "UPSTRING" ? to_upper(result) : to_lower(result);
        }
        leave(open);
        return result;
    }

    // A symbol holds a string of one character as a number.
    std::string text_argument() {
        descend();
        const size_t start = cursor_.at;
        std::string result;
        if (at_text(cursor_)) {
            result = text();
        } else {
            const int64_t number = expression().number;
            if (number < 0 || number > 0xFF) throw Fault{start, "expected a string"};
            result += static_cast<char>(number);
        }
        --depth_;
        return result;
    }

    int64_t next_argument() {
        cursor_.skip_blanks();
        if (!cursor_.take(',')) throw Fault{cursor_.at, "SUBSTR takes a string, a position and a length"};
        return expression().number;
    }

    // Strings of any length can be compared, as macros do with "ARG" = "".
    Value text_as_number() {
        const size_t start = cursor_.at;
        const std::string left = text();
        const Spelling* spelling = next_operator();
        if (spelling != nullptr && (spelling->meaning == Operator::equal || spelling->meaning == Operator::unequal)) {
            const Cursor before = cursor_;
            take_operator(*spelling);
            if (allows_blanks()) cursor_.skip_blanks();
            if (at_text(cursor_) || (cursor_.peek() == '\'' && (left.empty() || left.size() > kLongestCharacter))) {
                const bool same = left == (at_text(cursor_) ? text() : read_string(cursor_, dialect_));
                return {same != (spelling->meaning == Operator::equal) ? 0 : spelling->family != nullptr ? 1 : -1};
            }
            cursor_ = before;
        }
        return {.number = number_of_text(left, start), .text = true};
    }

    // VAL("1+2")
    Value value_of_text(const std::string& source, size_t at) {
        Cursor cursor{source};
        ExpressionReader reader(cursor, dialect_, environment_);
        reader.depth_ = depth_;
        try {
            const Value value = reader.expression();
            if (!cursor.after_blanks().at_line_end()) throw Fault{0, unexpected(cursor.after_blanks())};
            return value;
        } catch (Fault& fault) {
            fault.at = at;
            throw;
        }
    }

    // 1B and 1F, or a run of + or - that stands alone.
    std::string_view take_anonymous_reference() {
        Cursor ahead = cursor_;
        const char c = ahead.peek();
        if (dialect_.numeric_labels && is_digit(c)) {
            if (ahead.take_while(is_digit).size() > 2 || !is_one_of(upper_case(ahead.peek()), "BF")) return {};
            ++ahead.at;
            if (is_alphanumeric(ahead.peek())) return {};
        } else if ((c == '+' || c == '-') && depth_ == 1) {
            while (ahead.take(c)) continue;
            if (!ahead.after_blanks().at_end()) return {};
        }
        const size_t start = cursor_.at;
        cursor_ = ahead;
        return cursor_.since(start);
    }

    Value unary(int least_level) {
        const char sign = cursor_.line[cursor_.at++];
        const bool logical = (sign == '~' && cursor_.take('~')) || (sign == '!' && dialect_.bit != kTsc);
        const bool selects_byte = (sign == '<' || sign == '>') && !dialect_.angles_choose_mode;
        // #>TABLE+1 is the high byte of the sum.
        const int reach = sign == '-' ? std::max(least_level, dialect_.precedence.negation + 1) : UINT8_MAX;
        Value value = expression(selects_byte || (sign == '~' && dialect_.bit == kSb) ? 1 : reach);
        value.text = false;
        if (logical) {
            value.number = value.number == 0 ? 1 : 0;
        } else if (sign == '-') {
            value.number = -value.number;
        } else if (sign == '~' || sign == '!') {
            value.number = ~value.number;
            value.inverted = true;
        } else if (selects_byte) {
            value.number = (sign == '>' ? value.number >> 8 : value.number) & 0xFF;
            value.dialect_dependent = true;
        }
        return value;
    }

    Value prefix_word() {
        const size_t start = cursor_.at;
        const std::string word = to_upper(cursor_.take_name());
        has_word_ = true;
        Value value = term(UINT8_MAX);
        if (word == "NOT") {
            value = rest_of(value, kWordComparisonLevel);
            value.number = ~value.number;
            value.inverted = true;
        } else {
            if (next_operator() != nullptr)
                environment_.warn(start, word +
                                             " applies here to all that follows it, but in some assemblers only to "
                                             "the next value; add parentheses");
            value = rest_of(value, kLoosestLevel);
            value.number = (word == "HIGH" ? value.number >> 8 : value.number) & 0xFF;
        }
        value.text = false;
        return value;
    }

    // Returns where the '(' stood.
    size_t enter() {
        ++parentheses_;
        return cursor_.at++;
    }

    void leave(size_t open) {
        cursor_.skip_blanks();
        if (!cursor_.take(')')) throw Fault{open, "this '(' is never closed"};
        --parentheses_;
    }

    Value parenthesised() {
        const bool had_word = has_word_;
        const size_t open = enter();
        const Value value = expression();
        leave(open);
        has_word_ = had_word;
        return value;
    }

    Value named() {
        const size_t start = cursor_.at;
        const std::string_view name = cursor_.take_name();
        if (cursor_.peek() != '(') return environment_.symbol(name, start);
        const std::string function = to_upper(name);
        if (function == "DEFINED") {
            const size_t open = enter();
            cursor_.skip_blanks();
            const bool defined = environment_.is_defined(cursor_.take_name());
            leave(open);
            return {.number = defined ? 1 : 0, .variable = true};
        }
        if (function == "STRLEN" || function == "VAL") {
            const size_t open = enter();
            const std::string argument = text_argument();
            leave(open);
            return function == "VAL" ? value_of_text(argument, start) : Value{static_cast<int64_t>(argument.size())};
        }
        Value value = parenthesised();
        value.text = false;
        if (function == "NOT") {
            value.number = ~value.number;
            value.inverted = true;
        } else if (function == "HI" || function == "HIGH") {
            value.number = value.number >> 8 & 0xFF;
        } else if (function == "LO" || function == "LOW") {
            value.number &= 0xFF;
        } else if (function == "ABS") {
            value.number = std::max(value.number, -value.number);
        } else {
            throw Fault{start, fmt::format("unknown function {}; there are HI, LO, NOT, ABS, DEFINED, STRLEN, SUBSTR, "
                                           "UPSTRING, LOWSTRING and VAL",
                                           in_quotes(name))};
        }
        return value;
    }

    Cursor& cursor_;
    const Dialect& dialect_;
    Environment& environment_;
    int depth_ = 0, parentheses_ = 0;
    bool has_word_ = false;  // after an operator that is a word, a blank no longer ends the operand
};

}  // namespace

Value evaluate(Cursor& cursor, const Dialect& dialect, Environment& environment) {
    return ExpressionReader(cursor, dialect, environment).whole();
}

std::optional<std::string> take_text(Cursor& cursor, const Dialect& dialect, Environment& environment) {
    Cursor ahead = cursor;
    std::optional<std::string> text = ExpressionReader(ahead, dialect, environment).whole_text();
    if (text) cursor = ahead;
    return text;
}

}  // namespace phi2::assembler
