#include "phi2/assembler/statements/operands.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/lookalikes.h"
#include "phi2/assembler/syntax/operators.h"

namespace phi2::assembler {
namespace {

constexpr std::string_view kBytePrefixes = "#/=\\";

std::string in_decimal_and_hex(int64_t number) {
    return number < 10 ? std::to_string(number) : fmt::format("{} (${:X})", number, number);
}

const Keyword* keyword_of(const Cursor& cursor, const Layout& layout) {
    return split_statement(cursor.line, layout, [](auto) { return false; }).keyword;
}

// Whether reading on, up to `end`, gives another value or further items.
bool changes_bytes(const Value& value, const Value& other, const Cursor& end, int64_t significant) {
    return other.known && (((other.number ^ value.number) & significant) != 0 || end.peek() == ',');
}

}  // namespace

Value Operands::value(Cursor& cursor, int64_t significant) {
    const Cursor start = cursor;
    const Value result = evaluate(cursor, context_.dialect(), *this);
    if (!result.known || context_.pass_number == 1) return result;
    if (cursor.since(start.at).ends_with("'\t") && result.number == '\t')
        context_.warn(cursor.at - 2, "this character is a tab, $09; if it was once a space, write $20");
    const bool warned = context_.syntax().guessed && compare_with_rivals(start, cursor, result, significant);
    if (context_.dialect().free_form) return result;
    compare_with_words(start, cursor, result, significant);
    if (!warned) compare_with_blanks(start, cursor, result, significant);
    return result;
}

Value Operands::symbol(std::string_view name, size_t at) {
    // A word of a comment is not cut to six characters to make it match.
    if (trying_words_ && !has_symbol(name)) return Value::unknown();
    return symbols_.value_of(name, at, !trying_rival_);
}

Value Operands::try_reading(Cursor& cursor, const Dialect& dialect) {
    Value result;
    trying_rival_ = true;
    try {
        result = evaluate(cursor, dialect, *this);
    } catch (const Fault&) {
        result = Value::unknown();  // here, since GCC 12 drops a value that is given before the call
        context_.spend(50, 0);      // an exception takes about as long as 50 lines
    }
    trying_rival_ = trying_words_ = false;
    return result;
}

// JSR PRINT AND EXIT: nobody masks the target of a jump with a label.
bool Operands::is_jump_and_remark(Cursor comment) {
    const Keyword* keyword = keyword_of(comment, context_.syntax().layout);
    if (keyword == nullptr || !(keyword->opcode(Mode::relative) || is_word_of(keyword->name, "JMP JSR"))) return false;
    if (!is_word_of(comment.take_name(), "AND OR")) return false;
    const SymbolEntry* entry = symbols_.find(comment.after_blanks().take_name());
    return entry != nullptr && entry->kind != Symbol::Kind::constant;
}

// AND MASK may be a comment or an operator. It is surely a comment if MASK is no symbol, or more words follow.
void Operands::compare_with_words(const Cursor& start, const Cursor& end, const Value& value, int64_t significant) {
    const Words words = context_.syntax().words;
    Cursor next = end.after_blanks();
    const bool follows = words != Words::operators && word_operator(Cursor(next).take_name()) != nullptr;
    const bool was_read = words == Words::operators && next.at_line_end();
    const std::optional<WordedOperand> worded = follows || was_read ? read_worded_operand(start) : std::nullopt;
    if (!worded || (words == Words::comments && !worded->is_sure && is_jump_and_remark(next))) return;
    if (was_read) {
        Cursor field = start;
        for (int open = 0; !field.at_end() && (open > 0 || !is_blank(field.peek()));
             skip_token(field, context_.dialect()))
            open += field.peek() == '(' ? 1 : field.peek() == ')' ? -1 : 0;
        if (worded->is_prose && worded->prefix.empty() && !field.after_blanks().at_end())
            context_.warn(field.after_blanks().at,
                          "this is an operator, as elsewhere in this file, but Motorola's "
                          "assemblers see a comment; add parentheses or a semicolon");
        return;
    }
    Cursor cursor = start;
    trying_words_ = true;
    const Value other = try_reading(cursor, context_.dialect());
    if (changes_bytes(value, other, cursor, significant)) warn_of_comment(next.at);
}

// T + 1  GET LOW: a single blank, an operator and a value, whatever comment follows them.
void Operands::compare_with_blanks(const Cursor& start, const Cursor& end, const Value& value, int64_t significant) {
    if (end.peek() != ' ') return;
    Dialect dialect = context_.dialect();
    const Cursor sign = end.after(1);
    const Spelling* spelling =
        sign.at_name() ? word_operator(Cursor(sign).take_name()) : sign_operator_at(sign, dialect);
    if (spelling == nullptr || is_jump_and_remark(sign)) return;
    if (is_one_of(sign.peek(), "=!") || (is_comparison(spelling->meaning) && !sign.at_name())) {
        const Keyword* keyword = keyword_of(sign, context_.syntax().layout);
        if (keyword == nullptr || !is_conditional(keyword->action)) return;  // CMPA #13 = CR
    }
    const Cursor term = sign.after(spelling->text.size()).after_blanks();
    if (!term.at_name() && !at_number(term) && !is_one_of(term.peek(), "('")) return;
    const auto try_part = [&](Cursor& part) {
        trying_words_ = true;
        return try_reading(part, dialect);
    };
    // A wider gap is where the writer's own comment starts.
    const std::string_view line =
        end.line.substr(0, std::min(end.line.find("  ", term.at), end.line.find('\t', term.at)));
    Cursor first{line.substr(0, line.find(' ', term.at + (term.peek() == '\'' ? 2 : 1))), term.at},
        whole{line, start.at};
    if (!try_part(first).known || !first.at_item_end()) return;
    dialect.free_form = true;
    const Value other = try_part(whole);
    const bool is_complete =
        other.known && (whole.after_blanks().at_end() || (whole.peek() == ',' && !whole.after(1).at_field_end()));
    const bool opens_prose = is_word_of(spelling->text, term.at_name() ? "* AND OR MOD - / &" : "* AND OR MOD");
    if (opens_prose && !is_complete) return;
    if (!other.known || changes_bytes(value, other, whole, significant)) warn_of_comment(sign.at);
}

// Returns whether it warned.
bool Operands::compare_with_rivals(Cursor start, const Cursor& end, const Value& value, int64_t significant) {
    const Syntax& syntax = context_.syntax();
    const bool free_form = syntax.dialect->free_form;
    const Tail tail = !free_form && is_blank(end.peek()) ? classify_tail(end) : Tail::none;
    // The dialects that could disagree on where the operand ends.
    DialectSet by_blanks = 0;
    if (tail == Tail::operand) by_blanks = kCrasm | kAs;
    if (tail == Tail::ambiguous) by_blanks = syntax.doubts & kFreeDialects;
    if (free_form && end.since(start.at).find_first_of(" \t") != std::string_view::npos)
        by_blanks = syntax.doubts & kFieldDialects;
    const DialectSet by_arithmetic = value.dialect_dependent ? syntax.arithmetic_rivals | syntax.doubts : 0;
    if ((by_blanks | by_arithmetic) == 0) return false;

    for (Dialect rival : kDialects) {
        if (((by_blanks | by_arithmetic) & rival.bit) == 0) continue;
        if ((by_blanks & rival.bit) == 0) rival.free_form = free_form;
        Cursor cursor = start;
        const Value other = try_reading(cursor, rival);
        // "1 + 2" is itself the clue against a dialect that is only in doubt.
        Cursor sign = cursor.after_blanks();
        if (free_form && (syntax.rivals & rival.bit) == 0 && is_blank(cursor.peek()) &&
            !sign.take_while(is_operator_character).empty() && is_blank(sign.peek()))
            continue;
        if (!other.known || !cursor.at_item_end() || ((other.number ^ value.number) & significant) == 0) continue;
        context_.warn_of_rival(start.at, rival, "this is " + in_decimal_and_hex(value.number),
                               in_decimal_and_hex(other.number));
        return true;
    }
    return false;
}

int64_t Operands::within(Cursor& cursor, int64_t least, int64_t most, std::string_view what) {
    const size_t at = cursor.at;
    const Value read = value(cursor, 0xFFFF);
    if (!read.known || refuses_text(read, at, what)) return 0;
    if (read.number >= least && read.number <= most) return read.number;
    error(at, fmt::format("{} must be from {} to {}, not {}", what, least, most, in_decimal_and_hex(read.number)));
    return 0;
}

uint8_t Operands::byte(Cursor& cursor) {
    const size_t at = cursor.at;
    const Value read = value(cursor, 0xFF);
    const int64_t number = read.as_signed(context_.dialect());
    if (number < (read.inverted ? -256 : -128) || number > 255) {
        const std::string message = in_decimal_and_hex(read.number) + " does not fit in a byte";
        // Old sources take an address's low byte this way.
        const DialectSet plausible = context_.dialect().bit | (read.symbolic ? context_.syntax().rivals : 0);
        if (dialect_with(plausible, &Dialect::truncates_bytes) != nullptr) {
            context_.warn(at, message + "; only its low byte is used");
        } else {
            error(at, message + "; LO(...) and HI(...) give its halves");
        }
    }
    return static_cast<uint8_t>(read.number);
}

uint16_t Operands::as_word(const Value& value, size_t at) {
    if (value.number < (value.inverted ? -0x10000 : -0x8000) || value.number > 0xFFFF)
        error(at, in_decimal_and_hex(value.number) + " does not fit in 16 bits");
    return static_cast<uint16_t>(value.number);
}

uint16_t Operands::word(Cursor& cursor) {
    if (!cursor.take('>') && context_.dialect().angles_choose_mode) cursor.take('<');
    const size_t at = cursor.at;
    return as_word(value(cursor, 0xFFFF), at);
}

uint16_t Operands::address(Cursor& cursor) {
    if (!cursor.take('>') && context_.dialect().angles_choose_mode) cursor.take('<');
    const size_t at = cursor.at;
    const Value read = value(cursor, 0xFFFF);
    return refuses_text(read, at, "the address") ? 0 : as_word(read, at);
}

bool Operands::refuses_text(const Value& value, size_t at, std::string_view what) {
    if (value.text)
        error(at, fmt::format("{} must be a number, and this is text, which would count as {}", what,
                              in_decimal_and_hex(value.number)));
    return value.text;
}

bool Operands::is_switched_on(Cursor& cursor) {
    const size_t at = cursor.at;
    const std::string word = to_upper(cursor.take_name());
    if (word != "ON" && word != "OFF") throw Fault{at, "expected ON or OFF"};
    end(cursor);
    return word == "ON";
}

bool Operands::is_true(Cursor& cursor) {
    const Value read = value(cursor);
    return read.known && read.number != 0;
}

bool Operands::at_byte_prefix(const Cursor& cursor) const {
    return context_.dialect().bit == kSb && is_one_of(cursor.peek(), kBytePrefixes);
}

int64_t Operands::prefixed(Cursor& cursor) {
    const size_t byte = kBytePrefixes.find(cursor.line[cursor.at++]);
    return value(cursor, 0xFFFF).number >> (8 * byte);
}

bool Operands::take_comma(Cursor& cursor) const {
    const Dialect& dialect = context_.dialect();
    Cursor ahead = dialect.free_form ? cursor.after_blanks() : cursor;
    if (!ahead.take(',')) return false;
    const bool skips_blanks = dialect.free_form || dialect.blanks_after_commas || context_.syntax().guessed;
    cursor = skips_blanks ? ahead.after_blanks() : ahead;
    return true;
}

void Operands::end(const Cursor& cursor, bool had_operand) {
    const Cursor next = cursor.after_blanks();
    if (next.at_end()) return;
    const Syntax& syntax = context_.syntax();
    const Dialect& dialect = *syntax.dialect;
    if (next.at == cursor.at && !is_blank(cursor.line[cursor.at - 1])) {
        // Published sources have slips that as0 passed over, and their ROMs were built that way.
        const DialectSet plausible = dialect.bit | (syntax.unmarked_comments ? syntax.rivals : 0);
        if (dialect_with(plausible, &Dialect::ignores_junk) == nullptr) throw Fault{next.at, unexpected(next)};
        return context_.warn(next.at,
                             unexpected(next) + "; the operand ends before it, as in as0, but it is probably a slip");
    }
    if (!dialect.has_unmarked_comments() && !(next.peek() == '*' && syntax.guessed))
        throw Fault{next.at,
                    fmt::format("{}; in the {} dialect a comment starts with ';'", unexpected(next), dialect.name)};
    if (context_.pass_number == 1) return;
    // In a guessed dialect, compare_with_rivals() has dealt with "A + B" already.
    const bool continues = had_operand && (next.peek() == ',' || (next.peek() == '+' && !syntax.guessed)) &&
                           classify_tail(cursor) == Tail::operand;
    const Lookalike lookalike = classify_comment(next);
    const bool suspect = lookalike == Lookalike::code || (lookalike == Lookalike::value && !syntax.unmarked_comments);
    if (!continues && !suspect) return;
    if (!had_operand) return context_.warn(next.at, "this is a comment, since the operation takes no operand");
    warn_of_comment(next.at);
}

void Operands::warn_of_comment(size_t at) {
    context_.warn(
        at, fmt::format("this is a comment: in the {} dialect a blank ends the operand", context_.dialect().name));
}

}  // namespace phi2::assembler
