// END, the assembler's own settings, and messages from the source.
#include <fmt/core.h>

#include <algorithm>

#include "phi2/assembler/statements/statements.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

constexpr size_t kLongestReport = 200;

bool mentions_any(std::string_view text, std::string_view words) {
    for (const std::string_view word : split(words, ' '))
        if (text.find(word) != std::string_view::npos) return true;
    return false;
}

void check_cpu(Pass& pass, Cursor& cursor) {
    const size_t at = cursor.at;
    const std::string_view name = cursor.take_while([](char c) { return !is_blank(c) && c != ';'; });
    if (mentions_any(name, "6800 6802 6808") && !mentions_any(name, "68000 68008 68020")) return;
    if (!mentions_any(to_upper(name), "6801 6803 6301 6303 6811 HC11"))
        pass.give_up(at, fmt::format("this source is for the processor {}, not the 6800", in_quotes(name)));
    pass.warn(at, fmt::format("this source is for the {}; it is assembled for the 6800", name.substr(0, 20)));
}

// The detector has obeyed the first DIALECT line already.
void check_dialect(const Pass& pass, const Cursor& cursor) {
    const std::string_view name = Cursor(cursor).take_name();
    const Dialect* named = find_dialect(name);
    if (named == nullptr) throw Fault{cursor.at, unknown_dialect_message(name)};
    if (named != &pass.dialect())
        throw Fault{cursor.at, fmt::format("this file is already in the {} dialect", pass.dialect().name)};
}

// OUTPUT, SKIP and ECHO are common labels. One that is indented by mistake is ignored, with the statement after it.
void warn_of_indented_label(Pass& pass, Statement& statement) {
    const Keyword* next = find_keyword(statement.operands.take_name());
    if (next == nullptr || !statement.label.empty() || statement.operation.front() == '.') return;
    if (next->action == Action::instruction || is_between(next->action, Action::bytes, Action::fill))
        pass.warn(statement.operation_at(), in_quotes(statement.operation) +
                                                " is a directive here, so the rest of the line is left out; a label "
                                                "starts in the first column, or ends in a colon");
}

void report_message(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    std::string message = "the source asks for this message";
    if (statement.is(Action::assertion)) {
        const Value value = pass.operands.value(cursor);
        const bool has_text = pass.operands.take_comma(cursor);
        if (!has_text) pass.operands.end(cursor);
        if (!value.known || value.number != 0) return;
        if (!has_text) cursor.at = cursor.line.size();
        message = "the assertion does not hold";
    }
    std::string_view text = trim(cursor.rest());
    if (text.starts_with('"')) text = text.substr(1, text.find('"', 1) - 1);
    size_t length = std::min(text.size(), kLongestReport);
    while (length > 0 && length < text.size() && is_continuation(text[length])) --length;
    if (!text.empty()) message = text.substr(0, length);
    std::replace_if(
        message.begin(), message.end(), [](unsigned char c) { return c < ' '; }, ' ');
    (statement.is(Action::warning) ? pass.warnings : pass.errors).add(pass.frame(), statement.operation_at(), message);
}

}  // namespace

void end_directive(Pass& pass, Cursor& cursor, bool in_condition) {
    const bool stops = !pass.dialect().reads_past_end, free_form = !pass.dialect().has_unmarked_comments();
    Frame* file = &pass.frame();
    for (; !file->is_file(); file = file->parent) file->finished = stops;
    file->finished = stops;
    if ((stops || pass.syntax().guessed) && file == &pass.frame() && !in_condition) {
        std::string_view rest = file->unread;
        const Statement next = first_statement(rest, pass.syntax().layout);
        pass.spend(0, file->unread.size() - rest.size());
        if (next.is(Action::instruction, Action::origin, Action::bytes, Action::words, Action::text))
            pass.warn(file->indent(), stops ? "the statements after this END are left out"
                                            : "the statements after this END are assembled, as in as0");
    }
    if (cursor.at_end() || (cursor.peek() == '*' && !free_form)) return;
    // In "END OF PROGRAM" the words are a comment.
    Cursor ahead = cursor;
    const std::string_view word = ahead.take_name();
    if (!free_form && !word.empty() && pass.symbols.find(word) == nullptr && is_letter(ahead.after_blanks().peek()))
        return;
    const uint16_t start = pass.operands.address(cursor);
    if (file->parent == nullptr) pass.output.image.start = start;
    pass.operands.end(cursor);
}

void setting_directive(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    const std::string name(statement.keyword->name);
    NumberBase& base = pass.operands.base;
    switch (statement.keyword->action) {
    case Action::cpu: return check_cpu(pass, cursor);
    case Action::dialect: return check_dialect(pass, cursor);
    case Action::option:  // all others only shape Motorola's listing
        for (const std::string& option : read_arguments(cursor, pass.dialect())) {
            if (equal_ignoring_case(option, "EXTENDED")) pass.frame().always_extended = true;
            if (equal_ignoring_case(option, "DIRECT")) pass.frame().always_extended = false;
        }
        return;
    case Action::radix:
        base.radix = 10;  // for its own operand
        base.radix = std::max(2, static_cast<int>(pass.operands.within(cursor, 2, 16, "the radix")));
        return;
    case Action::relaxed: base.zero_marks_octal = pass.operands.is_switched_on(cursor); return;
    case Action::high_first:
    case Action::low_first: pass.output.low_byte_first = statement.is(Action::low_first); return;
    case Action::padding:
        if (!pass.operands.is_switched_on(cursor)) return;
        [[fallthrough]];
    case Action::unsupported: throw statement.fault("the directive " + name + " is not supported");
    case Action::linkage:
        throw statement.fault(name + " needs a linker, and phi2 assembles only whole programs at fixed addresses");
    case Action::ignore: return warn_of_indented_label(pass, statement);
    case Action::title: return;
    default: return report_message(pass, statement);
    }
}

}  // namespace phi2::assembler
