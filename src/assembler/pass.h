// Internal: one pass over the source, as the parts that hold its state and the functions that carry out statements.
// Passes repeat until no symbol changes, and the last one's output stands.
#pragma once

#include "phi2/assembler/input/macros.h"
#include "phi2/assembler/output/emitter.h"
#include "phi2/assembler/statements/operands.h"

namespace phi2::assembler {

struct Pass : Context {
    using Context::Context;

    MacroTable macros;
    Defines defines;
    Symbols symbols{*this};
    LocationCounter counter;
    Listing listing{job.options.listing && pass_number > 1};
    Emitter output{*this, counter, listing};
    Operands operands{*this, symbols, defines, counter};
};

void read_program(Pass& pass);
// Reads the frame to its end, and hands each statement to one of the functions below.
void read_frame(Pass& pass, Frame& frame);

// These are in statements/, and throw Fault.
void encode_instruction(Pass& pass, Statement& statement);
void data_directive(Pass& pass, Statement& statement);
void address_directive(Pass& pass, Statement& statement);
void set_origin(Pass& pass, Cursor& cursor);
void symbol_directive(Pass& pass, Statement& statement);
void define_label(Pass& pass, const Statement& statement);
void block_directive(Pass& pass, Statement& statement);
void use_macro(Pass& pass, Statement& statement);
void end_directive(Pass& pass, Cursor& cursor, bool in_condition);
void setting_directive(Pass& pass, Statement& statement);

}  // namespace phi2::assembler
