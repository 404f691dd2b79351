#include "phi2/cli/progress.h"

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/platform/terminal.h"

namespace phi2::cli {

constexpr std::chrono::milliseconds kLongJob{250}, kRedrawEvery{100}, kLogEvery{10'000};

ProgressLine::ProgressLine(std::string label)
    : label_(std::move(label)),
      on_terminal_(platform::is_terminal(platform::kStandardError)),
      next_(began_ + (on_terminal_ ? kLongJob : kLogEvery)) {}

bool ProgressLine::is_long() const {
    return Clock::now() - began_ >= kLongJob;
}

void ProgressLine::show(double fraction, uint64_t cases) {
    const Clock::time_point now = Clock::now();
    if (now < next_ || fraction <= 0 || (cases == 0 && !on_terminal_)) return;
    // A log gets fewer lines as time goes on.
    next_ = now + (on_terminal_ ? kRedrawEvery : std::max<Clock::duration>(kLogEvery, (now - began_) / 4));
    const double seconds = std::chrono::duration<double>(now - began_).count();
    const auto left = static_cast<uint64_t>(std::ceil(seconds * (1 - fraction) / fraction));
    const std::string rate =
        with_commas(static_cast<uint64_t>(static_cast<double>(cases) / seconds)) + " cases a second, ";
    fmt::print(stderr, "{}{:.24} {:3.0f}%, {}{}:{:02}:{:02} left{}", on_terminal_ ? "\r" : "", label_, 100 * fraction,
               cases > 0 ? rate : "", left / 3600, left / 60 % 60, left % 60, on_terminal_ ? "\033[K" : "\n");
    shown_ = on_terminal_;
}

void ProgressLine::erase() {
    if (std::exchange(shown_, false)) std::fputs("\r\033[K", stderr);
}

}  // namespace phi2::cli
