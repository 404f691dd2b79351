// Internal: one pass over the source, as the parts that hold its state.
// Passes repeat until no symbol changes, and the last one's output stands.
#pragma once

#include "phi2/assembler/input/macros.h"
#include "phi2/assembler/input/text_constants.h"
#include "phi2/assembler/output/emitter.h"
#include "phi2/assembler/statements/operands.h"
#include "phi2/assembler/statements/structures.h"

namespace phi2::assembler {

struct Pass : Context {
    using Context::Context;

    MacroTable macros;
    Defines defines;
    TextConstants text_constants;
    Structures structures;
    Symbols symbols{*this};
    LocationCounter counter;
    Listing listing{job.options.listing && pass_number > 1};
    Emitter output{*this, counter, listing};
    Operands operands{*this, symbols, defines, counter};
};

}  // namespace phi2::assembler
