// Keeps breakpoints on their lines while the source changes round them.
#pragma once

#include <optional>
#include <vector>

#include "phi2/debug/debugger.h"

namespace phi2 {

// Nothing, unless the breakpoint is on a line of source.
std::optional<LineAnchor> anchor_of(const Breakpoint& breakpoint, const Debugger& debugger);

// Gives `to` the breakpoints and the stopwatch of `from`, and any of `dormant` that make sense again.
// Returns those that make none now.
std::vector<Breakpoint> carry_breakpoints(const Debugger& from, const std::vector<Breakpoint>& dormant, Debugger& to);
// Adds those of `dormant` whose names and lines are there, unless it has them already. Returns the others.
std::vector<Breakpoint> wake_breakpoints(const std::vector<Breakpoint>& dormant, Debugger& debugger);

}  // namespace phi2
