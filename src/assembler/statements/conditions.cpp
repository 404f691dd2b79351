#include "phi2/assembler/statements/conditions.h"

#include <fmt/core.h>

#include "phi2/assembler/statements/statements.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

bool condition_holds(Pass& pass, Action action, Cursor& cursor) {
    const size_t at = cursor.at;
    if (action == Action::if_defined || action == Action::if_undefined)
        return pass.operands.is_defined(cursor.expect_name()) == (action == Action::if_defined);
    if (action == Action::if_blank || action == Action::if_not_blank)
        return trim(join(read_arguments(cursor, pass.dialect(), true), "")).empty() == (action == Action::if_blank);
    if (action == Action::if_same || action == Action::if_different) {
        const std::vector<std::string> texts = read_arguments(cursor, pass.dialect());
        if (texts.size() != 2) throw Fault{at, "this compares two strings, with a comma between them"};
        return (unwrapped(texts[0], "'\"") == unwrapped(texts[1], "'\"")) == (action == Action::if_same);
    }
    const Value value = pass.operands.value(cursor);
    if (!value.known) return false;
    const int64_t number = value.as_signed(pass.dialect());
    switch (action) {
    case Action::if_zero: return number == 0;
    case Action::if_positive: return number > 0;
    case Action::if_not_negative: return number >= 0;
    case Action::if_negative: return number < 0;
    case Action::if_not_positive: return number <= 0;
    default: return number != 0;
    }
}

}  // namespace

bool Conditions::skips(const Statement& statement) const {
    using enum Action;
    if (!statement.is(case_, else_if, else_, end_if)) return !active();
    return open_.size() > 1 && !open_[open_.size() - 2].active;
}

void Conditions::open(Pass& pass, Action action, Cursor& cursor) {
    Frame& frame = pass.frame();
    const bool reachable = active();
    open_.push_back({.line = frame.line, .decided = true});  // so that a faulty one skips all of its branches
    if (!reachable) return;
    if (action == Action::switch_) {
        open_.back() = {.line = frame.line, .selector = pass.operands.value(cursor).number};
    } else if (const bool holds = condition_holds(pass, action, cursor); !cursor.take(',')) {
        open_.back().active = open_.back().decided = holds;
    } else {  // TSC's form, which skips some lines and has no ENDIF
        open_.pop_back();
        int64_t lines = pass.operands.within(cursor, 1, 255, "the number of lines to skip");
        for (; holds && lines > 0 && !frame.unread.empty(); --lines) {
            ++frame.line;
            pass.note_line(true);
            pass.spend(1, take_line(frame.unread).size());
        }
    }
    pass.operands.end(cursor);
}

void Conditions::execute(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    const Action action = statement.keyword->action;
    if (active()) define_label(pass, statement);
    if (opens_condition(action)) return open(pass, action, cursor);
    if (open_.empty()) throw statement.fault(to_upper(statement.operation) + " has no IF");
    if (action == Action::end_if) return open_.pop_back();
    Condition& condition = open_.back();
    if (condition.in_else) throw statement.fault(fmt::format("the condition on line {} already has an ELSE", line()));
    condition.in_else = action == Action::else_ || cursor.at_end();
    condition.active = false;
    if (condition.decided) return;
    if (action == Action::case_) {
        do condition.active |= pass.operands.value(cursor).number == condition.selector;
        while (pass.operands.take_comma(cursor));
    } else {
        condition.active = condition.in_else || pass.operands.is_true(cursor);
    }
    condition.decided = condition.active;
    pass.operands.end(cursor, !condition.in_else);
}

}  // namespace phi2::assembler
