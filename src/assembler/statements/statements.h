// Internal: the functions that carry out statements.
#pragma once

#include "phi2/assembler/pass.h"

namespace phi2::assembler {

void read_program(Pass& pass);
// Reads the frame to its end, and hands each statement to one of the functions below.
void read_frame(Pass& pass, Frame& frame);

// These throw Fault.
void encode_instruction(Pass& pass, Statement& statement);
void data_directive(Pass& pass, Statement& statement);
void address_directive(Pass& pass, Statement& statement);
void set_origin(Pass& pass, Cursor& cursor);
void symbol_directive(Pass& pass, Statement& statement);
void define_label(Pass& pass, const Statement& statement);
void structure_directive(Pass& pass, Statement& statement);
void define_field(Pass& pass, const Statement& statement);
void use_structure(Pass& pass, const Statement& statement);
void block_directive(Pass& pass, Statement& statement);
void use_macro(Pass& pass, Statement& statement);
void end_directive(Pass& pass, Cursor& cursor, bool in_condition);
void setting_directive(Pass& pass, Statement& statement);

}  // namespace phi2::assembler
