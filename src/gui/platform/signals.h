// The signals that would end the window, and lose edits with it.
#pragma once

#include <array>
#include <utility>

#include "phi2/base/immovable.h"

namespace phi2::gui {

// Ctrl-C in the terminal ends the process, unless it is guarded against: then only a second one does.
void guard_against_interrupt(bool guarded);
// Whether the first has come since the last call.
bool take_interrupt();

// A hang-up or a request to terminate ends the process as it would have, but only when this is destroyed.
class PartingSignals : Immovable {
public:
    PartingSignals();
    ~PartingSignals();

    static bool caught();

private:
    std::array<std::pair<int, void (*)(int)>, 2> handlers_;
};

}  // namespace phi2::gui
