// Labels, and the directives that define names or their scopes.
#include <fmt/core.h>

#include <optional>

#include "phi2/assembler/statements/statements.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Returns whether that is all. A string of one character is a number too.
bool define_text(Pass& pass, const Statement& statement, std::string_view name) {
    Cursor cursor = statement.operands;
    const std::optional<std::string> text = take_text(cursor, pass.dialect(), pass.operands);
    pass.defines.remove_text(name);
    if (!text || (text->size() == 1 && !statement.is(Action::assign))) return false;
    if (text->size() > kLongestText)
        pass.give_up(statement.operands.at,
                     fmt::format("this string is longer than the limit of {}", counted(kLongestText, "byte")));
    pass.note_macro(Role::definition, name);
    pass.defines.define_text(name, as_literal(*text));
    pass.operands.end(cursor);
    return text->size() != 1;
}

void equate(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    const Dialect& dialect = pass.dialect();
    std::string_view name = statement.label;
    if (name == "*" || name == "$") return set_origin(pass, cursor);
    if (name.empty()) {  // .equ NAME,VALUE
        name = cursor.take_name();
        if (!pass.operands.take_comma(cursor)) name = {};
    }
    if (is_anonymous(name)) throw statement.fault(to_upper(statement.operation) + " needs a name before it");

    const size_t at = statement.offset_of(name), start = cursor.at;
    if (dialect.string_values && define_text(pass, statement, name)) return;
    Value value;
    try {
        value = pass.operands.value(cursor);
    } catch (const Fault&) {
        pass.symbols.define(name, at, Value::unknown(), Symbol::Kind::constant);  // so that its uses are not errors too
        throw;
    }
    const bool solvable_later = value.forward && !value.variable && !value.local;
    value.variable = statement.is(Action::assign);
    pass.listing.row.value = static_cast<uint16_t>(value.number);
    if (SymbolEntry* entry = pass.symbols.define(name, at, value, Symbol::Kind::constant)) {
        const std::string expression(cursor.since(start));
        if (dialect.local_scope == LocalScope::symbol && pass.syntax().is_certain())
            pass.symbols.begin_locals_of(*entry);
        if (expression == "*" && !value.variable) {
            entry->kind = Symbol::Kind::label;
            pass.counter.place_label(*entry);
        }
        if (solvable_later && !entry->value.variable)
            pass.symbols.solve_later({entry, expression, &dialect, pass.counter.address(), pass.operands.base});
    }
    pass.operands.end(cursor);
}

void enumerate(Pass& pass, Cursor& cursor) {
    Value& value = pass.symbols.next_enumerator;
    do {
        const size_t at = cursor.at;
        const std::string_view name = cursor.expect_name();
        if (Cursor ahead = cursor.after_blanks(); ahead.take('=')) {
            cursor = ahead;
            value = pass.operands.value(cursor, 0xFFFF);
        }
        pass.spend(1, 0);
        pass.symbols.define(name, at, value, Symbol::Kind::constant);
        ++value.number;
    } while (pass.operands.take_comma(cursor));
    pass.operands.end(cursor);
}

}  // namespace

void define_label(Pass& pass, const Statement& statement) {
    const std::string_view name = statement.label;
    if (name.empty()) return;
    const size_t at = statement.offset_of(name);
    const Value address{pass.counter.address()};
    pass.listing.row.address = static_cast<uint16_t>(address.number);
    if (is_anonymous(name)) {
        if (is_digit(name.front()) && !pass.dialect().numeric_labels)
            throw Fault{at, "a label cannot start with a digit"};
        for (const std::string_view each : split(name == "/" ? "+ -" : name, ' '))
            pass.symbols.define(each, at, address, Symbol::Kind::label);
        return;
    }
    if (!pass.structures.open.empty()) return define_field(pass, statement);
    if (statement.operation.empty() && !statement.colon) {
        const Keyword* keyword = find_keyword(name);
        if ((keyword != nullptr && keyword->opcode(Mode::inherent)) || pass.macros.find(name) != nullptr)
            pass.warn(at, in_quotes(name) + " is in the first column, so it is a label; indent it, or add a colon");
    }
    if (SymbolEntry* entry = pass.symbols.define(name, at, address, Symbol::Kind::label)) {
        pass.counter.place_label(*entry);
        pass.symbols.begin_locals_of(*entry);
    }
}

void symbol_directive(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    Symbols& symbols = pass.symbols;
    switch (statement.keyword->action) {
    case Action::enumerate: symbols.next_enumerator = {}; [[fallthrough]];
    case Action::enumerate_on: return enumerate(pass, cursor);
    case Action::define:
        pass.note_macro(Role::definition, Cursor(cursor).take_name());
        return pass.defines.define(cursor, pass.dialect());
    case Action::continue_define: return pass.defines.continue_last(cursor, pass.dialect());
    case Action::undefine: return pass.defines.remove(cursor.take_name());
    case Action::function:
        pass.note_macro(Role::definition, statement.label);
        pass.spend(0, cursor.line.size() * kMaxMacroParameters);
        return pass.defines.define_function(statement.label, cursor, pass.dialect());
    case Action::module: return symbols.begin_module();
    case Action::local_prefix: symbols.local_prefix = static_cast<char>(pass.operands.byte(cursor)); return;
    case Action::section:
        if (symbols.section_depth() < kMaxSectionDepth) return symbols.begin_section();
        pass.give_up(statement.operation_at(),
                     fmt::format("sections nest deeper than the limit of {}", kMaxSectionDepth));
    case Action::end_section:
        if (symbols.section_depth() == 0) throw statement.fault("there is no section to end");
        return symbols.end_section();
    case Action::public_:
        if (symbols.section_depth() == 0) return;
        do symbols.make_public(cursor.take_name());
        while (pass.operands.take_comma(cursor));
        return pass.operands.end(cursor);
    default: return equate(pass, statement);
    }
}

}  // namespace phi2::assembler
