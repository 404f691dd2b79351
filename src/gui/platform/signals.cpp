#include "phi2/gui/platform/signals.h"

#include <csignal>

#include "phi2/platform/process.h"

namespace phi2::gui {
namespace {

volatile std::sig_atomic_t interrupted = 0, parting_signal = 0;

}  // namespace

void guard_against_interrupt(bool guarded) {
    const auto note = [](int) {
        interrupted = 1;
        std::signal(SIGINT, SIG_DFL);
    };
    std::signal(SIGINT, guarded ? +note : SIG_DFL);
}

bool take_interrupt() {
    if (interrupted == 0) return false;
    interrupted = 0;
    return true;
}

PartingSignals::PartingSignals() : handlers_{{{platform::kHangUpSignal, nullptr}, {SIGTERM, nullptr}}} {
    for (auto& [signal, earlier] : handlers_) {
        earlier = std::signal(signal, [](int number) {
            parting_signal = number;
            if (number == SIGTERM) std::signal(SIGTERM, SIG_DFL);  // a second ends a window that has hung
        });
        if (earlier == SIG_IGN) std::signal(signal, SIG_IGN);
    }
}

PartingSignals::~PartingSignals() {
    for (const auto& [signal, earlier] : handlers_) std::signal(signal, earlier);
    if (caught()) std::raise(parting_signal);
}

bool PartingSignals::caught() {
    return parting_signal != 0;
}

}  // namespace phi2::gui
