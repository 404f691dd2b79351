#include "phi2/debug/dac_trace.h"

#include <algorithm>

namespace phi2 {
namespace {

// The cycles at which the wave rises through its middle. It must first have been well below, so ripple does not count.
std::vector<uint64_t> rising_edges(const DacTrace& trace) {
    const uint64_t middle = (trace.least + trace.most + 1) / 2, low = trace.least + (trace.most - trace.least) / 4;
    std::vector<uint64_t> edges;
    bool armed = false;
    for (const CellValue& level : trace.levels) {
        if (armed && level.bits >= middle) edges.push_back(level.cycle);
        armed = level.bits < middle && (armed || level.bits <= low);
    }
    return edges;
}

}  // namespace

DacTrace trace_dac(Debugger& debugger, size_t port, uint64_t from, uint64_t until, bool triggered) {
    DacTrace trace{from, until, debugger.replayer().levels(port, from, until), UINT8_MAX, 0};
    for (const CellValue& level : trace.levels) {
        trace.least = std::min(trace.least, level.bits);
        trace.most = std::max(trace.most, level.bits);
    }
    const std::vector<uint64_t> edges = rising_edges(trace);
    if (edges.size() < 2) return trace;
    trace.period = static_cast<double>(edges.back() - edges[0]) / static_cast<double>(edges.size() - 1);

    const uint64_t length = until - from;
    if (!triggered || from - debugger.timeline().begin() < length) return trace;
    const std::vector<uint64_t> earlier = rising_edges(trace_dac(debugger, port, from - length, from, false));
    return earlier.empty() ? trace : trace_dac(debugger, port, earlier.back(), earlier.back() + length, false);
}

}  // namespace phi2
