// Moves a debugger as an editor expects: by lines, through log points, and never to the middle of an instruction.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "phi2/dap/breakpoint_table.h"
#include "phi2/dap/console.h"
#include "phi2/debug/debugger.h"

namespace phi2::dap {

class Runner {
public:
    enum class Move : uint8_t { run, into, over, out };

    struct Halt {
        std::string reason;  // as in a `stopped` event
        std::string description{};
        std::vector<int> breakpoints{};
    };

    struct Progress {
        std::optional<Halt> halt;
        std::string log;           // from log points
        double seconds_ahead = 0;  // of the machine's clock, if it is only waiting for the user
    };

    Runner(Debugger& debugger, const BreakpointTable& breakpoints, const Console& console)
        : debugger_(debugger), breakpoints_(breakpoints), console_(console) {}

    // The first move, which heeds a breakpoint on the first instruction. With `cycles`, it halts after so many.
    Progress begin(std::optional<uint64_t> cycles);
    void start(Move move, bool by_instruction, uint64_t limit = kNever);  // the cycle at which to pause
    bool moving() const { return move_.has_value(); }
    // A few milliseconds' work on the move.
    Progress advance();
    Progress pause() { return halt({"pause"}); }

    Progress step_back(bool by_instruction);
    Progress run_back();

    // The call has returned, or the program has written to an exit port.
    bool ended() const { return debugger_.machine().returned() || debugger_.machine().exit_value(); }

private:
    void resume();
    std::optional<Halt> examine();
    bool has_arrived();
    size_t depth();
    BreakpointTable::Hits take_hits(const Stop& stop);
    Progress halt(Halt why);
    Progress halt_at_beginning();

    Debugger& debugger_;
    const BreakpointTable& breakpoints_;
    const Console& console_;

    std::optional<Move> move_;
    std::optional<uint16_t> line_;    // the start of the line that a step must leave
    size_t depth_ = 0;                // of calls, at the start of a step
    bool detoured_ = false;           // a log point has made the debugger forget the step's goal
    bool in_callee_ = false;          // and the step is on its way out of the subroutine where that happened
    bool began_in_dead_end_ = false;  // so the user means to go on all the same
    uint64_t started_at_ = 0, resumed_at_ = 0, limit_ = kNever;
    std::string log_;
};

}  // namespace phi2::dap
