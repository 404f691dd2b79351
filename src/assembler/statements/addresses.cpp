// The directives that set the location counter.
#include "phi2/assembler/statements/statements.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Dialects disagree on whether the label of an ORG gets the old address or the new.
void labelled_origin(Pass& pass, Statement& statement) {
    const bool before = pass.dialect().label_before_origin;
    const int64_t old_address = pass.counter.address();
    if (before) define_label(pass, statement);
    set_origin(pass, statement.operands);
    if (!before) define_label(pass, statement);
    const Dialect* rival = dialect_with(pass.syntax().doubts, &Dialect::label_before_origin, !before);
    const SymbolEntry* label = pass.symbols.find(statement.label);
    if (rival != nullptr && pass.counter.address() != old_address && label != nullptr && label->used)
        pass.warn_of_rival(statement.offset_of(statement.label), *rival,
                           before ? "this label is the address before the ORG" : "this label is the ORG's address",
                           before ? "the ORG's own" : "the one before it");
}

}  // namespace

void set_origin(Pass& pass, Cursor& cursor) {
    pass.counter.set_origin(pass.operands.address(cursor));
    pass.listing.row.address = static_cast<uint16_t>(pass.counter.address());
    pass.operands.end(cursor);
}

void address_directive(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    LocationCounter& counter = pass.counter;
    switch (statement.keyword->action) {
    case Action::move_origin:
        if (!pass.syntax().rorg_is_phase) {
            counter.move(pass.operands.within(cursor, -counter.address(), 0xFFFF - counter.address(), "the distance"));
            return pass.operands.end(cursor);
        }
        [[fallthrough]];
    case Action::phase: counter.begin_phase(pass.operands.address(cursor)); return pass.operands.end(cursor);
    case Action::dephase:
    case Action::end_relocation: return counter.end_phase();
    case Action::code:
    case Action::dummy:
        counter.choose_segment(false);
        counter.set_dummy(statement.is(Action::dummy));
        return pass.symbols.begin_module();
    case Action::ram_segment:
        if (!cursor.at_end()) throw Fault{cursor.at, "BSS starts a segment of RAM, and takes no operand"};
        return counter.choose_segment(true);
    case Action::sb_segment: {
        const std::string memory = to_upper(Cursor(cursor).take_name());
        if (memory != "RAM" && memory != "CODE") throw Fault{cursor.at, "expected RAM or CODE"};
        return counter.choose_segment(memory == "RAM");
    }
    case Action::sb_end_phase: return counter.cancel_phase();
    case Action::sb_end_dummy: return counter.set_dummy(false);
    case Action::sb_dummy:
        counter.set_dummy(true);
        if (cursor.at_end()) return;
        counter.cancel_phase();
        return set_origin(pass, cursor);
    case Action::sb_origin:
        counter.set_dummy(false);
        counter.cancel_phase();
        set_origin(pass, cursor);
        return define_label(pass, statement);
    default: return labelled_origin(pass, statement);
    }
}

}  // namespace phi2::assembler
