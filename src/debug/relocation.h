// Keeps breakpoints on their lines while the source changes round them.
#pragma once

#include <vector>

#include "phi2/debug/debugger.h"

namespace phi2 {

// Gives `to` the breakpoints and the stopwatch of `from`, and any of `dormant` that make sense again.
// Returns those that make none now.
std::vector<Breakpoint> carry_breakpoints(const Debugger& from, const std::vector<Breakpoint>& dormant, Debugger& to);
// Adds those of `dormant` that make sense, and returns the others.
std::vector<Breakpoint> wake_breakpoints(const std::vector<Breakpoint>& dormant, Debugger& debugger);

}  // namespace phi2
