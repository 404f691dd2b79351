#include "phi2/assembler/syntax/lookalikes.h"

#include "phi2/assembler/syntax/keywords.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/operators.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

bool take_literal(Cursor& cursor) {
    if (cursor.peek() == '"') {
        skip_quoted(cursor, dialect_of(kMotorola));
        return true;
    }
    if (!at_number(cursor)) return false;
    ++cursor.at;
    cursor.take_while([](char c) { return digit_value(c) < 16 || is_one_of(upper_case(c), "HX"); });
    return cursor.at_item_end();
}

}  // namespace

Tail classify_tail(Cursor after_field) {
    Cursor cursor = after_field.after_blanks();
    if (cursor.at_end()) return Tail::none;
    bool spaced = false;
    do {
        const std::string_view sign = cursor.take_while(is_operator_character);
        if (sign.empty() || sign.size() > 3) return Tail::comment;
        spaced = spaced || is_blank(cursor.peek()) || sign == ",";
        cursor.take_while([](char c) { return is_blank(c) || is_one_of(c, "(~-"); });
        if (is_quote(cursor.peek())) {
            skip_quoted(cursor, dialect_of(kMotorola));
        } else if (!cursor.take('*') &&
                   cursor.take_while([](char c) { return is_name_part(c) || is_one_of(c, "%(\\"); }).empty()) {
            return Tail::comment;
        }
        cursor.take_while([](char c) { return is_blank(c) || c == ')'; });
    } while (!cursor.at_end());
    return spaced || !cursor.at_line_end() ? Tail::operand : Tail::ambiguous;
}

bool is_lone_index(Cursor cursor) {
    return equal_ignoring_case(cursor.take_name(), "X") && cursor.after_blanks().at_end();
}

Lookalike classify_comment(Cursor comment) {
    if (is_one_of(comment.peek(), ":!\\")) {
        const Keyword* next = find_keyword(comment.after(1).after_blanks().take_name());
        return next != nullptr && next->action == Action::instruction ? Lookalike::code : Lookalike::none;
    }
    if (is_lone_index(comment)) return Lookalike::value;
    if (comment.at_name()) {
        const std::string_view word = comment.take_name();
        comment.skip_blanks();
        const Keyword* keyword = word.size() == 3 && upper_case(word[0]) == 'F' ? find_keyword(word) : nullptr;
        if (keyword != nullptr && at_number(comment)) return Lookalike::code;  // FCB, FCC or FDB
        const bool is_operator = word_operator(word) != nullptr;
        return is_operator && take_literal(comment) && comment.after_blanks().at_end() ? Lookalike::code
                                                                                       : Lookalike::none;
    }
    int values = 0;
    for (; !comment.at_end(); comment.skip_blanks(), ++values) {
        if (!take_literal(comment)) return Lookalike::none;
        if (comment.take(',') && is_lone_index(comment)) return Lookalike::code;
    }
    return values > 1 ? Lookalike::code : Lookalike::value;
}

std::optional<WordedOperand> read_worded_operand(Cursor operand) {
    WordedOperand found;
    const Spelling* last_word = nullptr;
    for (bool after_word = false;;) {
        operand.take_while([](char c) { return is_blank(c) || is_one_of(c, "#(~-+"); });
        if (at_prefix_word(operand)) {
            const std::string_view word = operand.take_name();
            if (found.prefix.empty()) found.prefix = word;
            continue;
        }
        found.is_prose = found.is_prose || (after_word && operand.at_name());
        if (is_quote(operand.peek())) {
            skip_quoted(operand, dialect_of(kMotorola));
        } else if (!operand.take('*') &&
                   operand.take_while([](char c) { return is_name_part(c) || is_one_of(c, "%\\"); }).empty()) {
            return std::nullopt;
        }
        if (operand.peek() == '(') continue;  // a function
        operand.take_while([](char c) { return is_blank(c) || c == ')'; });
        if (operand.at_end()) break;
        after_word = operand.at_name();
        if (after_word) {
            last_word = word_operator(operand.take_name());
            if (last_word == nullptr) return std::nullopt;
            found.is_sure = found.is_sure || last_word->text.starts_with("SH");
        } else if (is_operator_character(operand.peek())) {
            operand.at += is_one_of(operand.peek(1), "<>=&|") ? 2U : 1U;
        } else {
            return std::nullopt;
        }
    }
    if (last_word == nullptr && found.prefix.empty()) return std::nullopt;
    found.is_sure = found.is_sure || (last_word != nullptr && !operand.at_line_end());
    found.is_prose = found.is_prose && !found.is_sure;
    return found;
}

bool at_spaced_string(const Cursor& cursor) {
    if (cursor.peek() != '\'') return false;
    const size_t closing = cursor.line.find('\'', cursor.at + 2);
    if (closing == std::string_view::npos) return false;
    const std::string_view text = cursor.line.substr(cursor.at + 1, closing - cursor.at - 1);
    const Cursor after{cursor.line, closing + 1};
    // In "FCB 'A SENDS 'A'" the second quote opens the comment's own character, and closes no string.
    return text.find(' ', 1) != text.npos && text.find(" ;") == text.npos && after.at_item_end() &&
           !(after.peek(1) == '\'' && after.after(2).at_field_end());
}

}  // namespace phi2::assembler
