#include "phi2/assembler/syntax/statement.h"

#include "phi2/assembler/syntax/literals.h"

namespace phi2::assembler {
namespace {

std::string_view take_operation(Cursor& cursor) {
    const size_t start = cursor.at;
    if (cursor.peek() == ':' && cursor.peek(1) == '=') ++cursor.at;
    if (cursor.take('=')) return cursor.since(start);
    if (cursor.peek() == '#' && is_letter(cursor.peek(1))) ++cursor.at;
    if (cursor.at_name()) cursor.take_while([](char c) { return is_name_part(c) && c != '$'; });
    return cursor.since(start);
}

// "* = $100" and "$ = $100", but not a comment or a row of equals signs.
bool is_origin_assignment(Cursor cursor, const Layout& layout, bool first_column) {
    const bool comment_is_likely = cursor.peek() == '*' && first_column && layout.star_origin != StarOrigin::always &&
                                   (layout.star_origin == StarOrigin::never || !is_plain_star_origin(cursor.rest()));
    if (!cursor.take('*') && !cursor.take('$')) return false;
    cursor.skip_blanks();
    const Keyword* keyword = find_keyword(take_operation(cursor));
    cursor.skip_blanks();
    return keyword != nullptr && keyword->action == Action::equate && !comment_is_likely && !cursor.at_end() &&
           cursor.peek() != '=';
}

// Whether a word in the first column is an operation although the column is meant for labels.
bool is_unindented_operation(std::string_view word, Cursor after, const Layout& layout, const Keyword* next,
                             bool operation_follows) {
    using enum Action;
    const Keyword* keyword = find_keyword(word);
    if (keyword == nullptr) return false;
    if (next != nullptr && (keyword->opcode(Mode::relative) || keyword->opcode(Mode::extended))) {
        // In "BRA END" and "JSR FILL" the second word is a label, but "INC EQU 1" and "CLR FCB 0" define one.
        const bool defines = consumes_label(next->action) || next->is(bytes, words, reserve);
        if ((layout.flush_left && !defines) || next->is(end, ignore, title)) return true;
    }
    if (operation_follows) return word.front() == '.' && keyword->is(define);
    if (layout.flush_left || word.front() == '.') return true;
    if (layout.indented_labels && keyword->is(instruction)) return true;
    if (!after.at_end()) return !keyword->opcode(Mode::inherent) && !keyword->is(ignore);
    return keyword->is(else_, end_if, end_block);
}

bool is_label_without_colon(std::string_view word, Cursor after, bool first_column, const Layout& layout,
                            const std::function<bool(std::string_view)>& is_macro) {
    if (layout.sb_directives) return first_column;
    const bool is_operation = !first_column && (find_keyword(word) != nullptr || is_macro(word));
    if (is_operation && !layout.indented_labels) return false;
    after.skip_blanks();
    Cursor operands = after;
    const std::string_view next = take_operation(operands);
    const Keyword* keyword = find_keyword(next);
    const bool operation_follows = keyword != nullptr || is_macro(next);
    if (first_column) return !is_unindented_operation(word, after, layout, keyword, operation_follows);
    if (keyword == nullptr || !consumes_label(keyword->action))
        return layout.indented_labels && operation_follows && !is_operation;
    // "TAB EQU 9" defines TAB, but "JMP SET" and "LDAA SET + 1" use SET.
    operands.skip_blanks();
    return !is_operation || (keyword->action == Action::equate && !operands.at_end());
}

// Numbered labels, and the nameless ones + - and /.
std::string_view take_anonymous_label(Cursor& cursor) {
    Cursor ahead = cursor;
    if (ahead.take_while(is_digit).empty() && is_one_of(ahead.peek(), "+-/")) ++ahead.at;
    const std::string_view label = ahead.since(cursor.at);
    ahead.take(':');
    if (label.empty() || !ahead.at_field_end()) return {};
    cursor = ahead;
    return label;
}

}  // namespace

Statement split_statement(std::string_view line, const Layout& layout,
                          const std::function<bool(std::string_view)>& is_macro) {
    Statement statement{.operands = {line}};
    Cursor& cursor = statement.operands;
    while (cursor.take('\f')) continue;
    while (cursor.at < layout.margin && is_blank(cursor.peek())) ++cursor.at;
    if (layout.numbered && is_digit(cursor.after_blanks().peek())) {
        cursor.skip_blanks();
        cursor.take_while([](char c) { return is_digit(c) || c == '.'; });
        if (!cursor.take(' ')) cursor.take('=');
    }
    const bool first_column = statement.is_flush_left = !is_blank(cursor.peek());
    cursor.skip_blanks();

    const size_t start = cursor.at;
    if (is_one_of(cursor.peek(), "*$") && is_origin_assignment(cursor, layout, first_column)) {
        statement.label = line.substr(cursor.at++, 1);
    } else if (cursor.at_name()) {
        const std::string_view word = cursor.take_name();
        statement.colon = cursor.peek() == ':' && cursor.peek(1) != '=';
        const bool is_label = statement.colon || is_label_without_colon(word, cursor, first_column, layout, is_macro);
        if (is_label) statement.label = word;
        cursor.at = is_label ? cursor.at + (statement.colon ? 1 : 0) : start;
    } else if (first_column) {
        statement.label = take_anonymous_label(cursor);
        if (Cursor dot = cursor; dot.take('.') && dot.after_blanks().at_end()) cursor = dot;  // an editor's end mark
    }

    cursor.skip_blanks();
    const bool hash_comment = statement.label.empty() && cursor.peek() == '#' && !is_letter(cursor.peek(1));
    statement.star_comment = cursor.peek() == '*';
    if (statement.star_comment || hash_comment) cursor.at = line.size();
    statement.operation = take_operation(cursor);
    if (!statement.operation.empty() && !is_macro(statement.operation))
        statement.keyword =
            layout.sb_directives ? find_sb_keyword(statement.operation) : find_keyword(statement.operation);
    cursor.skip_blanks();
    return statement;
}

bool is_plain_star_origin(std::string_view line) {
    Cursor cursor{line};
    for (const char sign : {'*', '='}) {
        if (!cursor.take(sign)) return false;
        cursor.skip_blanks();
    }
    if (cursor.take('*') && !cursor.take('+')) return false;
    if (!at_number(cursor)) return false;
    cursor.take('$');
    cursor.take_while(is_alphanumeric);
    return cursor.after_blanks().at_end();
}

Statement first_statement(std::string_view& text, const Layout& layout) {
    while (!text.empty()) {
        const Statement statement = split_statement(take_line(text), layout, [](auto) { return false; });
        if (statement.keyword != nullptr) return statement;
    }
    return {};
}

}  // namespace phi2::assembler
