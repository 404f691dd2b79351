#include "phi2/cli/interruption.h"

#include <csignal>
#include <cstdio>

#include "phi2/platform/terminal.h"

namespace phi2::cli {
namespace {

constexpr std::chrono::seconds kHintAfter{2}, kHintInLogAfter{10};

volatile std::sig_atomic_t interrupt_requested = 0;

extern "C" void note_interrupt(int signal) {
    interrupt_requested = 1;
    std::signal(signal, note_interrupt);  // Windows forgets a handler once it is used
}

}  // namespace

Interruption::Interruption(bool wanted, bool hint) : installed_(wanted) {
    if (!wanted) return;
    previous_ = std::signal(SIGINT, note_interrupt);
    if (previous_ == SIG_IGN) std::signal(SIGINT, SIG_IGN);
    if (hint)
        hint_time_ = Clock::now() + (platform::is_terminal(platform::kStandardError) ? kHintAfter : kHintInLogAfter);
}

Interruption::~Interruption() {
    if (installed_) std::signal(SIGINT, previous_);
}

void Interruption::hint_if_due() {
    if (!hint_time_ || Clock::now() < *hint_time_) return;
    hint_time_.reset();
    std::fputs("phi2: still running; Ctrl-C stops it, and --call or --cycles gives a run an end\n", stderr);
}

bool Interruption::requested() {
    return interrupt_requested != 0;
}

}  // namespace phi2::cli
