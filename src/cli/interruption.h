#pragma once

#include <chrono>
#include <optional>

#include "phi2/base/immovable.h"

namespace phi2::cli {

// While it lives, Ctrl-C asks a run to stop and report, rather than ending the process.
class Interruption : Immovable {
public:
    // With `hint`, a run that goes on for seconds tells its user how to end it.
    Interruption(bool wanted, bool hint);
    ~Interruption();

    void hint_if_due();
    static bool requested();

private:
    using Clock = std::chrono::steady_clock;

    std::optional<Clock::time_point> hint_time_;
    void (*previous_)(int) = nullptr;
    bool installed_ = false;
};

}  // namespace phi2::cli
