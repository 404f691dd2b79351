// A stretch of a DAC's output, as an oscilloscope shows it.
#pragma once

#include <cstdint>
#include <vector>

#include "phi2/debug/debugger.h"

namespace phi2 {

struct DacTrace {
    uint64_t from = 0, until = 0;
    std::vector<CellValue> levels;  // the first is at `from`
    uint64_t least = 0, most = 0;
    double period = 0;  // the mean, in cycles; 0 if there is less than one
};

// `triggered` moves the stretch back, to begin where the wave rises through its middle, so that it stands still.
DacTrace trace_dac(Debugger& debugger, size_t port, uint64_t from, uint64_t until, bool triggered);

}  // namespace phi2
