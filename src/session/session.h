// One run, from its launch to its outcome. It never waits: a front end gives it time, a budget at a go.
//
//     Session session(launch);
//     Outcome outcome;
//     while (!(outcome = session.run(100'000))) attend_to_the_user();
//     session.describe(outcome);
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "phi2/base/immovable.h"
#include "phi2/machine/lines.h"
#include "phi2/session/breakpoints.h"
#include "phi2/session/idle_watch.h"
#include "phi2/session/launch.h"
#include "phi2/session/outcome.h"
#include "phi2/session/source_map.h"

namespace phi2 {

class Session : Immovable {
public:
    // Each is optional, and a run pays only for those that it is given.
    struct Observers {
        // The instructions that have begun, in batches.
        std::function<void(std::span<const Fetch>, const Machine&)> instructions;
        // What devices put out, as from Machine::on_port_output().
        std::function<void(size_t port, uint8_t value, uint64_t cycle)> output;
        // These two make the machine go a cycle at a time.
        std::function<void(const Machine&)> before_cycle;
        std::function<void(const Machine&, const BusCycle&)> after_cycle;
    };

    // Throws Error.
    explicit Session(const Launch& launch) : Session(starting_state(launch), launch) {}
    // The same, with the program and the machine made already.
    explicit Session(SavedState start, const Launch& launch = {});

    const Program& program() const { return state_.program; }
    const SourceMap& names() const { return names_; }
    const Machine& machine() const { return state_.machine; }
    Machine& machine() { return state_.machine; }
    const Breakpoints& breakpoints() const { return breakpoints_; }
    Breakpoints& breakpoints() { return breakpoints_; }
    bool calling() const { return state_.calling; }
    uint64_t first_cycle() const { return state_.first_cycle; }
    bool has_limit() const { return limit_ != kNever; }

    // Takes other names and source for the code that is running.
    void rename(Program program) {
        state_.program = std::move(program);
        names_ = SourceMap(state_.program.image);
    }
    void observe(Observers observers);
    // The front end may yet send something that wakes a CPU which is stuck.
    void expect_input() { input_expected_ = true; }
    // The run stops, as `idle`, whenever only new input can lead to more output. It can then go on.
    void stop_when_idle(uint64_t interval = IdleWatch::kUsualInterval);

    // Runs for at most `budget` cycles. The outcome does not depend on how the cycles are split among calls.
    Outcome run(uint64_t budget = kNever);
    // One step of run(), for a debugger, which sets its own goals: it heeds no limit, and returns at the machine's
    // first stop, which may be no reason to end the run. It appends the instructions that begin to `log`.
    Outcome advance(uint64_t until, std::vector<Fetch>* log = nullptr);

    std::string describe(const Outcome& outcome, std::optional<double> clock_hz = {}) const {
        return phi2::describe(outcome, machine(), names_, clock_hz, first_cycle());
    }

private:
    struct Drive {
        uint64_t cycle = 0;
        std::vector<LineLevels> levels;
    };

    Outcome outcome_at_start();
    void apply_drives();
    Stop advance_by_cycles(uint64_t until, std::vector<Fetch>* log);

    SavedState state_;
    SourceMap names_;
    Breakpoints breakpoints_;
    Observers observers_;
    std::vector<Fetch> fetches_;
    std::vector<Drive> drives_;  // the next one is last
    std::unique_ptr<IdleWatch> idle_watch_;
    uint64_t limit_ = kNever;
    bool runs_to_limit_, stops_on_undocumented_, resumed_;
    bool started_ = false, input_expected_ = false, ends_when_stuck_ = false;
};

}  // namespace phi2
