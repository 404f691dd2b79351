#include "phi2/assembler/statements/structures.h"

#include <fmt/core.h>

#include <utility>

#include "phi2/assembler/statements/statements.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

std::string field_name(Pass& pass, std::string_view label) {
    if (pass.structures.open.empty()) return std::string(label);
    const Structures::Open& inner = pass.structures.open.back();
    pass.spend(0, inner.name.size());
    return inner.name + inner.separator + std::string(label);
}

// Inside a structure it is a further field, and otherwise a label.
void place(Pass& pass, const std::string& name, size_t at, int64_t address) {
    Structures& structures = pass.structures;
    const bool is_field = !structures.open.empty();
    pass.spend(1, name.size());
    pass.symbols.define(name, at, {address}, is_field ? Symbol::Kind::constant : Symbol::Kind::label);
    if (is_field) structures.outermost.fields.push_back({name.substr(structures.open.front().name.size()), address});
}

void begin_structure(Pass& pass, Statement& statement) {
    Structures& structures = pass.structures;
    Cursor& cursor = statement.operands;
    if (structures.open.size() == kMaxSectionDepth)
        pass.give_up(statement.operation_at(),
                     fmt::format("structures nest deeper than the limit of {}", kMaxSectionDepth));
    if (is_anonymous(statement.label)) throw statement.fault("the structure needs a name before it");
    if (structures.open.empty()) {
        structures.outside = std::exchange(pass.counter, LocationCounter::for_structure());
    } else {
        define_field(pass, statement);
    }
    Structures::Open& opened = structures.open.emplace_back(
        Structures::Open{field_name(pass, statement.label), structures.dotted ? '.' : '_', pass.counter.address()});
    opened.if_unclosed.add(pass.frame(), statement.operation_at(), "this structure has no ENDSTRUCT");
    if (cursor.at_end()) return;
    const size_t at = cursor.at;
    const std::string option = to_upper(cursor.take_name());
    if (option != "DOTS" && option != "NODOTS") throw Fault{at, "expected DOTS or NODOTS"};
    opened.separator = option == "DOTS" ? '.' : '_';
    pass.operands.end(cursor);
}

void end_structure(Pass& pass, Statement& statement) {
    Structures& structures = pass.structures;
    if (structures.open.empty()) throw statement.fault("there is no structure to end");
    const int64_t size = pass.counter.address() - structures.open.back().start;
    const size_t at = statement.operands.at;
    const std::string_view chosen = statement.operands.take_name();
    pass.symbols.define(chosen.empty() ? field_name(pass, "LEN") : std::string(chosen), at, {size},
                        Symbol::Kind::constant);
    if (structures.open.size() == 1) {
        structures.outermost.size = size;
        structures.closed[to_upper(structures.open.back().name)] = std::exchange(structures.outermost, {});
        pass.counter = structures.outside;
    }
    structures.open.pop_back();
    pass.operands.end(statement.operands);
}

}  // namespace

void define_field(Pass& pass, const Statement& statement) {
    place(pass, field_name(pass, statement.label), statement.offset_of(statement.label), pass.counter.address());
}

void use_structure(Pass& pass, const Statement& statement) {
    const Structure& structure = *pass.structures.find(statement.operation);
    if (is_anonymous(statement.label)) throw statement.fault("a use of a structure needs a label");
    if (!statement.operands.at_end()) throw Fault{statement.operands.at, "arrays of structures are not supported"};
    const std::string name = field_name(pass, statement.label);
    for (const Structure::Field& field : structure.fields)
        place(pass, name + field.suffix, statement.offset_of(statement.label), pass.counter.address() + field.offset);
    pass.counter.size_label(static_cast<uint32_t>(structure.size), Symbol::Kind::cell);
    pass.output.advance(static_cast<size_t>(structure.size));
}

void structure_directive(Pass& pass, Statement& statement) {
    if (statement.is(Action::structure)) return begin_structure(pass, statement);
    if (statement.is(Action::end_structure)) return end_structure(pass, statement);
    pass.structures.dotted = pass.operands.is_switched_on(statement.operands);
}

}  // namespace phi2::assembler
