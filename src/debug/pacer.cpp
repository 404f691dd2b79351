#include "phi2/debug/pacer.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace phi2 {
namespace {

constexpr double kFrameSeconds = 1.0 / 60, kRateSeconds = 0.5;

// Returns whether all of the cycles were run.
bool advance_for_a_slice(Debugger& debugger, uint64_t cycles, bool profiled = true) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::duration<double>(Pacer::kSliceSeconds);
    do {  // at least once, however busy the host is
        const uint64_t part = std::min<uint64_t>(cycles, 50'000);
        debugger.advance(part, profiled);
        cycles -= part;
    } while (cycles > 0 && debugger.running() && Clock::now() < deadline);
    return cycles == 0;
}

}  // namespace

std::vector<std::string> speed_names() {
    std::vector<std::string> names(kSpeeds.size());
    std::ranges::transform(kSpeeds, names.begin(), &Speed::name);
    return names;
}

double Pacer::advance(Debugger& debugger, const Speed& speed, double seconds) {
    if (speed_ != &speed || !debugger.running()) *this = {};
    if (!debugger.running()) return 0;
    const double cycles_a_second = speed.times_clock * debugger.machine().spec().clock_hz;
    const double rate = speed.instructions_per_second + cycles_a_second;
    if (std::exchange(speed_, &speed) == nullptr) {
        seconds = 0;  // they passed before the run began
        pace_ = Pace(rate, std::max(1.0, kFrameSeconds * cycles_a_second));
    }
    pace_.let_pass(seconds);
    const uint64_t start = debugger.now(), due = pace_.due();
    pace_.count(due);
    double sleep = 0;
    if (!debugger.running_freely() || rate == 0) {
        advance_for_a_slice(debugger, kNever, speed.profiled);
    } else if (speed.instructions_per_second > 0) {
        for (uint64_t done = 0; done < due; ++done) debugger.advance_instruction();
        sleep = pace_.seconds_until_due();
    } else if (advance_for_a_slice(debugger, due)) {
        sleep = kFrameSeconds;
    }

    rate_cycles_ += static_cast<double>(debugger.now() - start);
    rate_seconds_ += seconds;
    if (rate_seconds_ >= kRateSeconds) rate_ = std::exchange(rate_cycles_, 0) / std::exchange(rate_seconds_, 0);
    if (!debugger.running()) *this = {};
    return sleep;
}

}  // namespace phi2
