// Memory as bytes and as instructions. Everything here throws Error.
#pragma once

#include "phi2/dap/sources.h"
#include "phi2/debug/debugger.h"

namespace phi2::dap {

// Checks that a poke would take effect.
void require_memory(const Machine& machine, int64_t address, int64_t size);

// Each answers the request of its name.
Json read_memory(const Machine& machine, const Members& request);
Json write_memory(Debugger& debugger, const Members& request);
Json disassemble(Debugger& debugger, const Sources& sources, const Members& request);

}  // namespace phi2::dap
