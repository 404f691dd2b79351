// Reading lines, and handing each statement to the function for its kind.
#include <fmt/core.h>

#include <utility>

#include "phi2/assembler/statements/conditions.h"
#include "phi2/assembler/statements/statements.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Whether the operand is a name that #define must leave alone.
bool names_a_define(const Statement& statement) {
    using enum Action;
    return statement.is(define, continue_define, undefine, function, if_defined, if_undefined);
}

// The backslash between two of TASM's statements.
size_t find_separator(std::string_view line, const Dialect& dialect) {
    for (Cursor cursor{line}; dialect.backslash_separates && !cursor.at_end(); skip_token(cursor, dialect))
        if (cursor.peek() == '\\') return cursor.at;
    return std::string_view::npos;
}

Fault unknown_operation(const Pass& pass, const Statement& statement) {
    const std::string_view word = statement.operation;
    Cursor next = statement.operands;
    if (word.empty()) return {next.at, unexpected(next)};
    if (const std::string_view chip = later_chip_with(word); !chip.empty())
        return statement.fault(
            fmt::format("{}: this is a {} instruction, which the 6800 does not have", to_upper(word), chip));
    std::string hint;
    if (find_keyword(next.take_name()) != nullptr && statement.label.empty()) {
        hint = "; a label starts in the first column, or ends in a colon";
    } else if (pass.unreadable_lines < kMaxMessagesShown) {
        std::vector<std::string> names = keyword_names();
        pass.macros.append_names(names);
        hint = did_you_mean(word, names);
    }
    return statement.fault(fmt::format("unknown instruction {}{}", in_quotes(word), hint));
}

class FrameReader {
public:
    FrameReader(Pass& pass, Frame& frame) : pass_(pass), frame_(frame) {}

    void read() {
        std::string_view all = frame_.unread;
        const int first_line = frame_.line;
        while (!frame_.unread.empty() && !frame_.finished) {
            frame_.line += 1 + std::exchange(frame_.lines_ahead, 0);
            frame_.text = take_line(frame_.unread);
            pass_.spend(1, frame_.text.size());
            if (pass_.job.sources.has_text_constants() && is_one_of('&', frame_.text)) {
                read_line(pass_.text_constants.apply(pass_, frame_.text));
                frame_.text = {};
            } else {
                read_line(frame_.text);
            }
        }
        if (frame_.finished || conditions_.line() == 0) return;
        for (frame_.line = first_line; frame_.line < conditions_.line(); ++frame_.line) frame_.text = take_line(all);
        pass_.error(frame_.indent(), "this condition has no ENDIF or ENDC");
    }

private:
    Statement split(std::string_view line) const { return pass_.macros.split(line, pass_.syntax().layout); }

    // Replaces what #define has defined, and parts TASM's statements.
    void read_line(std::string_view line) {
        if (pass_.defines.empty() && !pass_.dialect().backslash_separates) return read_statement(line);
        const Statement statement = split(line);
        if (names_a_define(statement)) return read_statement(line);
        std::string replaced;
        if (!pass_.defines.empty() && !conditions_.skips(statement)) {
            if (pass_.mentions != nullptr) note_defines(line);
            size_t budget = pass_.bytes_left();
            try {
                // A symbol that holds a string can be set again.
                const bool is_set = statement.is(Action::assign) && pass_.defines.is_text(statement.label);
                const size_t kept = is_set ? statement.operation_at() : 0;
                replaced =
                    std::string(line.substr(0, kept)) + pass_.defines.apply(line.substr(kept), pass_.dialect(), budget);
                line = replaced;
            } catch (const Fault& fault) {
                pass_.give_up(0, fault.message);
            }
            pass_.spend(0, pass_.bytes_left() - budget);
        }
        for (size_t end = 0; (end = find_separator(line, pass_.dialect())) != line.npos; line.remove_prefix(end + 1)) {
            read_statement(line.substr(0, end));
            pass_.spend(1, 0);
        }
        read_statement(line);
        frame_.text = {};  // it may point into `replaced`
    }

    void note_defines(std::string_view line) {
        for (Cursor cursor{line}; !cursor.at_end();) {
            const size_t start = cursor.at;
            skip_token(cursor, pass_.dialect());
            if (pass_.defines.contains(cursor.since(start))) pass_.note_macro(Role::use, cursor.since(start));
        }
    }

    void read_statement(std::string_view text) {
        frame_.text = text;
        pass_.listing.begin_row();
        Statement statement = split(text);
        const size_t operands_at = statement.operands.at;
        if (pass_.mentions != nullptr) pass_.note_line(conditions_.skips(statement));
        try {
            const bool conditional = statement.keyword != nullptr && is_conditional(statement.keyword->action);
            if (conditional || !conditions_.active()) pass_.symbols.note_defines_in(statement.operands);
            if (conditional) {
                conditions_.execute(pass_, statement);
            } else if (conditions_.active()) {
                execute(statement);
            }
        } catch (Fault& fault) {
            pass_.error(fault.at, std::move(fault.message));
            if (++pass_.unreadable_lines == kMaxFaultyLines) pass_.give_up(0, "too many errors; giving up here");
        } catch (const AssemblyError&) {
            throw;
        } catch (const Error& error) {  // about the file that the statement names
            pass_.give_up(operands_at, fmt::format("{}: {}", error.place().file, error.message()));
        }
        pass_.listing.end_row(frame_, text);
    }

    void execute(Statement& statement) {
        if (statement.keyword == nullptr) return execute_without_keyword(statement);
        const Action action = statement.keyword->action;
        if (frame_.source->doubtful_lines.contains(frame_.line))
            pass_.warn(statement.operands.at,
                       "the byte $A0 in this text is stored as a space, but in CP437 it is a "
                       "letter; for that, write it as a number");
        if (pass_.job.sources.has_text_constants() && may_define_text_constant(statement)) {
            pass_.text_constants.define(pass_, statement);
            return pass_.operands.end(statement.operands);
        }
        if (!consumes_label(action) && !sets_origin(action)) define_label(pass_, statement);
        if (action == Action::instruction) return encode_instruction(pass_, statement);
        if (action == Action::end) return end_directive(pass_, statement.operands, conditions_.line() != 0);
        if (is_block_directive(action)) return block_directive(pass_, statement);
        if (is_symbol_directive(action)) return symbol_directive(pass_, statement);
        if (is_struct_directive(action)) return structure_directive(pass_, statement);
        if (is_address_directive(action)) return address_directive(pass_, statement);
        if (is_data_directive(action)) return data_directive(pass_, statement);
        setting_directive(pass_, statement);
    }

    void execute_without_keyword(Statement& statement) {
        define_label(pass_, statement);
        if (statement.star_comment && pass_.syntax().guessed && is_plain_star_origin(statement.operands.line))
            pass_.warn_of_rival(0, dialect_of(kCrasm), "this is a comment", "sets the origin");
        if (pass_.macros.find(statement.operation) != nullptr) return use_macro(pass_, statement);
        if (pass_.structures.find(statement.operation) != nullptr) return use_structure(pass_, statement);
        if (!statement.operation.empty() || !statement.operands.at_end()) throw unknown_operation(pass_, statement);
    }

    Pass& pass_;
    Frame& frame_;
    Conditions conditions_;
};

}  // namespace

void read_program(Pass& pass) {
    const Source& main = pass.job.sources.main();
    Frame frame{.source = &main, .unread = main.file.text};
    read_frame(pass, frame);
    if (!pass.structures.open.empty()) pass.errors.add_all(pass.structures.open.back().if_unclosed);
}

void read_frame(Pass& pass, Frame& frame) {
    pass.stack.push(frame);
    FrameReader(pass, frame).read();
    pass.stack.pop();
}

}  // namespace phi2::assembler
