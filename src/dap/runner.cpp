#include "phi2/dap/runner.h"

#include <algorithm>
#include <utility>

namespace phi2::dap {
namespace {

constexpr uint64_t kSliceCycles = 500'000;
constexpr uint64_t kCyclesBetweenLooks = 1000;  // at whether the machine only waits
constexpr double kWaitingSliceSeconds = 0.02;
constexpr int kLongestInstructionCycles = 12;

// Why running on would only push what matters out of the history, or nothing.
std::string dead_end(const Machine& machine) {
    constexpr uint64_t kBranchToItself = 0x20FE;
    const uint16_t pc = machine.registers().pc;
    if (!machine.initialised(pc)) return Debugger::kOutOfCode;
    const auto interrupts = [](const DeviceSpec& device) { return !device.interrupts.empty(); };
    if (machine.peek(pc, 2) == kBranchToItself && std::ranges::none_of(machine.spec().devices, interrupts))
        return "the program has reached a branch to itself";
    return "";
}

}  // namespace

Runner::Progress Runner::begin(std::optional<uint64_t> cycles) {
    const BreakpointTable::Hits hits = take_hits(arrival(debugger_.machine()));
    if (!hits.reason.empty() && cycles != 0) return halt({hits.reason, hits.description, hits.ids});
    if (cycles == 0) return halt({"entry"});
    start(Move::run, false, cycles ? debugger_.now() + *cycles : kNever);
    return {std::nullopt, std::exchange(log_, {})};
}

size_t Runner::depth() {
    return static_cast<size_t>(std::ranges::count_if(debugger_.profile().stack, [](const CallStack::Frame& frame) {
        return frame.entry == CallStack::Entry::call || frame.entry == CallStack::Entry::interrupt;
    }));
}

void Runner::start(Move move, bool by_instruction, uint64_t limit) {
    move_ = move;
    line_.reset();
    if (!by_instruction && (move == Move::into || move == Move::over))
        line_ = start_of_line(debugger_.map(), debugger_.machine().registers().pc);
    depth_ = depth();
    detoured_ = false;
    began_in_dead_end_ = !dead_end(debugger_.machine()).empty();
    limit_ = limit;
    started_at_ = debugger_.now();
    resume();
}

void Runner::resume() {
    resumed_at_ = debugger_.now();
    if (move_ == Move::run)
        return began_in_dead_end_ || limit_ != kNever ? debugger_.run() : debugger_.run_within_code(started_at_);
    if (move_ == Move::into) return debugger_.step_into();
    in_callee_ = detoured_ && depth() > depth_;
    if (move_ == Move::over && !in_callee_) return debugger_.step_over();
    debugger_.step_out();
}

Runner::Progress Runner::advance() {
    const Machine& machine = debugger_.machine();
    const uint64_t from = debugger_.now();
    const double clock_hz = machine.spec().clock_hz;
    while (debugger_.running() && debugger_.now() < from + kSliceCycles) {
        if (debugger_.now() >= limit_) return pause();
        debugger_.advance(std::min(kCyclesBetweenLooks, limit_ - debugger_.now()));
        if (!debugger_.running() || limit_ != kNever) continue;
        if (machine.stuck() && !console_.takes_input())
            return halt({"pause", describe(outcome_when_stuck(machine), machine, debugger_.map())});
        if (const std::string why = dead_end(machine); !why.empty() && !began_in_dead_end_) return halt({"pause", why});
        // At full speed, waiting would keep the host busy and push all else out of the history.
        const double seconds = static_cast<double>(debugger_.now() - from) / clock_hz;
        if (seconds >= kWaitingSliceSeconds && (machine.stuck() || console_.is_awaited()))
            return {.seconds_ahead = std::min(seconds, kWaitingSliceSeconds)};
    }
    if (debugger_.running()) return {};
    if (const std::optional<Halt> why = examine()) return halt(*why);
    resume();
    return {std::nullopt, std::exchange(log_, {})};
}

// The debugger has stopped. Is that the end of the move?
std::optional<Runner::Halt> Runner::examine() {
    const Machine& machine = debugger_.machine();
    const std::string& notice = debugger_.notice();
    if (ended()) return Halt{"step", notice};
    if (notice == Debugger::kOutOfCode) return Halt{"pause", notice};
    if (!notice.empty()) {
        const Stop stop = debugger_.now() == resumed_at_ ? Stop{} : machine.last_stop();
        const BreakpointTable::Hits hits = take_hits(stop);
        if (!hits.reason.empty()) return Halt{hits.reason, hits.description, hits.ids};
        if (const Outcome fault = outcome_of(machine, stop))
            return Halt{"exception", hits.log.empty() ? notice : describe(fault, machine, debugger_.map())};
        if (hits.log.empty()) return Halt{"pause", notice};
        detoured_ = true;
    }
    return has_arrived() ? std::optional(Halt{"step"}) : std::nullopt;
}

bool Runner::has_arrived() {
    if (move_ == Move::run) return false;
    if (move_ == Move::out && detoured_) return depth() < depth_ || (!in_callee_ && debugger_.notice().empty());
    if (move_ == Move::over && detoured_ && depth() > depth_) return false;
    const uint16_t pc = debugger_.machine().registers().pc;
    return pc == line_ || start_of_line(debugger_.map(), pc) != line_;
}

BreakpointTable::Hits Runner::take_hits(const Stop& stop) {
    BreakpointTable::Hits hits = breakpoints_.hits(debugger_, stop);
    log_ += hits.log;
    return hits;
}

// A data breakpoint or a pause may fall inside an instruction, with a cell half written.
Runner::Progress Runner::halt(Halt why) {
    const Machine& machine = debugger_.machine();
    for (int count = 0; count < kLongestInstructionCycles && !machine.at_instruction() && !machine.stuck() && !ended();
         ++count) {
        debugger_.step_cycle();
        if (move_) take_hits(machine.last_stop());
    }
    debugger_.pause();
    move_.reset();
    return {std::move(why), std::exchange(log_, {})};
}

Runner::Progress Runner::halt_at_beginning() {
    debugger_.seek(debugger_.timeline().begin());
    return halt({"entry", "the history begins here"});
}

Runner::Progress Runner::step_back(bool by_instruction) {
    move_.reset();
    const uint64_t from = debugger_.now();
    debugger_.back_instruction();
    if (debugger_.now() == from) return halt_at_beginning();
    const uint16_t pc = debugger_.machine().registers().pc, start = start_of_line(debugger_.map(), pc);
    if (!by_instruction && start != pc) {
        Breakpoints at_start;
        at_start.add({.range = {start, start}});
        if (const auto stop = debugger_.replayer().last_stop(at_start, debugger_.now())) debugger_.seek(stop->cycle);
    }
    return halt({"step"});
}

Runner::Progress Runner::run_back() {
    move_.reset();
    // A hit inside the last instruction would only lead here again.
    const std::optional<Fetch> latest = debugger_.profile().latest;
    const std::optional<PastStop> stop =
        latest ? debugger_.replayer().last_stop(breakpoints_.stopping(debugger_), latest->cycle + 1) : std::nullopt;
    if (!stop) return halt_at_beginning();
    debugger_.seek(stop->cycle);
    const Machine& machine = debugger_.machine();
    Stop there = arrival(machine);
    if (stop->cycle > debugger_.timeline().begin()) there.access_trap = machine.last_stop().access_trap;
    const BreakpointTable::Hits hits = breakpoints_.hits(debugger_, there);
    return halt({hits.reason.empty() ? "breakpoint" : hits.reason, stop->hit, hits.ids});
}

}  // namespace phi2::dap
