// Keeps a running debugger at a chosen speed.
#pragma once

#include <array>
#include <string_view>

#include "phi2/debug/debugger.h"
#include "phi2/session/pace.h"

namespace phi2 {

struct Speed {
    std::string_view name;
    double instructions_per_second = 0;
    double times_clock = 0;  // with both at 0, there is no limit
    bool profiled = true;
};

inline constexpr std::array<Speed, 10> kSpeeds{{{"1 instruction/s", 1},
                                                {"5 instructions/s", 5},
                                                {"30 instructions/s", 30},
                                                {"1/1000 clock", 0, 0.001},
                                                {"1/100 clock", 0, 0.01},
                                                {"1/10 clock", 0, 0.1},
                                                {"Real clock", 0, 1},
                                                {"10 x clock", 0, 10},
                                                {"Unlimited"},
                                                {"Turbo: no profile", 0, 0, false}}};
inline constexpr size_t kRealSpeed = 6, kUnlimitedSpeed = 8, kTurboSpeed = 9;
std::vector<std::string> speed_names();

class Pacer {
public:
    // The longest that one call of advance() works.
    static constexpr double kSliceSeconds = 0.015;

    // Does the work that `seconds` of real time have made due. Steps and other goals are never slowed.
    // Returns how long the caller may sleep before more is due.
    double advance(Debugger& debugger, const Speed& speed, double seconds);

    // The speed lately reached, or 0 if it is too soon to tell.
    double cycles_per_second() const { return rate_; }

private:
    Pace pace_;
    const Speed* speed_ = nullptr;
    double rate_ = 0, rate_cycles_ = 0, rate_seconds_ = 0;
};

}  // namespace phi2
