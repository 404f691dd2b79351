#include "phi2/debug/debugger.h"

#include <algorithm>
#include <array>
#include <utility>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

// Longer than any instruction. A step ticks this many cycles one by one, so most never overshoot and replay.
constexpr uint64_t kSingleCycles = 16;
// A goal that takes longer is left to advance(), so that the window stays responsive.
constexpr uint64_t kImmediateCycles = 100'000;

bool can_return(const Fetch& fetch) {
    const Opcode& opcode = kOpcodes[fetch.opcode];
    return !fetch.interrupted &&
           (opcode.flow() == Flow::return_ || (opcode.flow() == Flow::jump && opcode.mode == Mode::indexed));
}

bool enters_interrupt(const Fetch& fetch) {
    const Opcode& opcode = kOpcodes[fetch.opcode];
    return fetch.interrupted || opcode.flow() == Flow::software_interrupt || opcode.operation == Operation::wai;
}

// It has gone to $0000, which may well hold code or cells. Was that only an empty vector, or an empty stack?
bool takes_blank_address(const Fetch& fetch, const Machine& machine) {
    if (!enters_interrupt(fetch)) return kOpcodes[fetch.opcode].operation == Operation::rts;
    return std::ranges::none_of(std::array{kIrqVector, kSwiVector, kNmiVector}, [&](uint16_t vector) {
        return machine.initialised(vector) && machine.peek(vector, 2) == 0;
    });
}

// Text that names the same addresses in an option and in the window.
std::string plain_place(const SourceMap& map, AddressRange range) {
    return map.name(range.first) + (range.size() > 1 ? ':' + std::to_string(range.size()) : "");
}

}  // namespace

void Debugger::pause() {
    goal_ = {};
    timeline_.resume_profile();
}

void Debugger::settle(std::string notice) {
    pause();
    notice_ = std::move(notice);
}

void Debugger::settle(const Outcome& outcome) {
    const std::string words = outcome ? session_.describe(outcome) : "";
    settle(words.empty() ? words : to_upper(words.substr(0, 1)) + words.substr(1));
}

std::vector<Breakpoint> Debugger::rename(Program program) {
    session_.rename(std::move(program));
    std::vector<Breakpoint> senseless;
    std::erase_if(session_.breakpoints().all(), [&](Breakpoint& each) {
        const auto reread = [&](const std::string& place) {
            Breakpoint moved = each;
            moved.place = place;
            try {
                moved = moved.reread(moved.text(), image());
            } catch (const Error&) {
                return false;
            }
            if (moved.range != each.range) return false;
            each.place = moved.place;
            each.condition = moved.condition;
            return true;
        };
        if (reread(each.place) || (!each.place.empty() && reread(plain_place(map(), each.range)))) return false;
        senseless.push_back(each);
        return true;
    });
    session_.breakpoints().arm(session_.machine());
    return senseless;
}

void Debugger::pursue(Goal goal) {
    settle();
    if (outcome_of(machine())) return;  // only an edit or a step back leads on from a call that has returned or is lost
    goal_ = goal;
    goal_.start = now();
    if (running_freely()) return;
    while (running() && now() < goal_.start + kSingleCycles) advance(1);
    advance(kImmediateCycles);
}

void Debugger::step_over() {
    pause();
    const bool begun = !machine().at_instruction();
    const std::optional<Fetch>& latest = timeline_.counters().profiler.latest();
    const Registers registers = machine().registers();
    const Flow flow = kOpcodes[begun ? machine().opcode() : machine().peek(registers.pc)].flow();
    const bool interrupt = machine().interrupt_due() || machine().activity() == Activity::interrupting;
    if (flow != Flow::call && flow != Flow::software_interrupt && !interrupt) return step_into();
    const uint16_t sp = begun && latest ? latest->sp : registers.sp;
    pursue({.kind = Goal::Kind::returned, .place = static_cast<uint16_t>(sp - 1)});
}

void Debugger::step_out() {
    pause();
    const std::vector<CallStack::Frame>& stack = profile().stack;
    const bool entry_known = stack.size() > 1 || (calling() && timeline_.origin() == session_.first_cycle() &&
                                                  !timeline_.counters().profiled_from && !stack.empty());
    pursue({.kind = Goal::Kind::returned, .place = entry_known ? stack.back().sp : machine().registers().sp});
}

// The cycle at which the goal was reached, if the last advance passed it or ended on it.
std::optional<uint64_t> Debugger::goal_within(std::span<const Fetch> fetches, std::optional<Fetch> previous) const {
    if (running_freely()) return goal_.within_code_since ? exit_from_code(fetches, previous) : std::nullopt;
    if (goal_.kind == Goal::Kind::cycle) return now();
    const auto reaches = [&](const Fetch& fetch) {
        if (fetch.cycle == goal_.start) return false;
        if (goal_.kind == Goal::Kind::address) return fetch.pc == goal_.place && !fetch.interrupted;
        if (goal_.kind == Goal::Kind::interrupt) return previous && enters_interrupt(*previous);
        return goal_.kind == Goal::Kind::instruction ||
               (previous && can_return(*previous) && is_above(fetch.sp, goal_.place));
    };
    for (const Fetch& fetch : fetches) {
        if (reaches(fetch)) return fetch.cycle;
        previous = fetch;
    }
    const Registers registers = machine().registers();
    if (machine().at_instruction() && reaches({now(), registers.pc, registers.sp, 0, machine().interrupt_due()}))
        return now();
    return std::nullopt;
}

// A run that begins on that instruction ends just after it.
std::optional<uint64_t> Debugger::exit_from_code(std::span<const Fetch> fetches, std::optional<Fetch> previous) const {
    for (const Fetch& fetch : fetches) {
        if (!machine().initialised(fetch.pc) ||
            (fetch.pc == 0 && previous && takes_blank_address(*previous, machine())))
            return previous && previous->cycle > *goal_.within_code_since ? previous->cycle : fetch.cycle;
        previous = fetch;
    }
    return std::nullopt;
}

Outcome Debugger::reason_to_stop(const Outcome& outcome) const {
    // A replayed edit may have just rescued the call, so its end is asked of the machine as it is now.
    if (outcome && outcome.reason != Outcome::Reason::returned && outcome.reason != Outcome::Reason::lost)
        return outcome;
    // The user may yet type what brings an interrupt, or pull a pin.
    const bool waits = running_freely() || goal_.kind == Goal::Kind::interrupt;
    if (!waits && goal_.kind != Goal::Kind::cycle && machine().stuck()) return outcome_when_stuck(machine());
    return outcome_of(machine());
}

void Debugger::advance(uint64_t cycles, bool profiled) {
    profiled = profiled || !running_freely() || timeline_.counters().stopwatch.is_set();
    const bool seeks_interrupt = goal_.kind == Goal::Kind::interrupt, within_code = goal_.within_code_since.has_value();
    for (const uint64_t until = now() + std::min(cycles, kNever - now()); running() && now() < until;) {
        const uint64_t old_end = timeline_.end();
        const std::optional<Fetch> previous = timeline_.counters().profiler.latest();
        const Timeline::Progress progress = timeline_.advance(until, profiled);
        const std::optional<uint64_t> reached = goal_within(progress.fetches, previous);
        if (reached && *reached < now()) {
            timeline_.retract(*reached, old_end);
            settle();
        } else if (const Outcome outcome = reason_to_stop(progress.outcome); reached || outcome) {
            settle(outcome);
        }
        if (reached && seeks_interrupt && notice_.empty()) notice_ = "Stopped in an interrupt's handler";
        if (reached && within_code) notice_ = kOutOfCode;
    }
}

void Debugger::advance_instruction() {
    const uint64_t start = now();
    do advance(1);
    while (running() && !machine().at_instruction() && now() < start + kSingleCycles);
}

void Debugger::seek(uint64_t cycle) {
    timeline_.seek(std::clamp(cycle, timeline_.begin(), timeline_.end()));
    settle();
}

void Debugger::back_cycle() {
    if (now() == timeline_.begin()) return settle("The history begins here");
    seek(now() - 1);
}

void Debugger::back_instruction() {
    pause();
    if (now() == timeline_.begin()) return back_cycle();
    const std::optional<Fetch>& latest = timeline_.counters().profiler.latest();
    seek(latest ? latest->cycle : 0);
}

void Debugger::go_back(const Breakpoints& breakpoints, std::string_view otherwise) {
    const std::optional<PastStop> stop = replayer_.last_stop(breakpoints, now());
    if (!stop) return settle(std::string(otherwise));
    timeline_.seek(stop->cycle);
    settle("Back at " + stop->hit);
}

void Debugger::back_to_breakpoint() {
    go_back(timeline_.breakpoints(), "The history holds no earlier stop at a breakpoint");
}

void Debugger::back_to_write(AddressRange range) {
    const std::string name = map().name(range.first);
    Breakpoints watch;
    watch.add({.kind = Breakpoint::Kind::write, .place = name, .range = range});
    go_back(watch, "The history holds no earlier write to " + name);
}

void Debugger::restart() {
    timeline_.restart();
    settle();
}

void Debugger::add_breakpoint(Breakpoint breakpoint) {
    if (with_hex_addresses(breakpoint.place, image()) != breakpoint.place)
        breakpoint.place = plain_place(map(), breakpoint.range);
    timeline_.add_breakpoint(std::move(breakpoint));
}

std::optional<size_t> Debugger::breakpoint_at(uint16_t address) const {
    for (size_t index = 0; index < breakpoints().size(); ++index)
        if (breakpoints()[index].kind == Breakpoint::Kind::execute &&
            breakpoints()[index].range == AddressRange{address, address})
            return index;
    return std::nullopt;
}

void Debugger::toggle_breakpoint(uint16_t address) {
    if (const auto index = breakpoint_at(address)) return remove_breakpoint(*index);
    add_breakpoint(Breakpoint{.place = map().name(address), .range = {address, address}});
}

Stopwatch Debugger::stopwatch() const {
    Stopwatch stopwatch = timeline_.counters().stopwatch;
    if (stopwatch.is_set() && machine().at_instruction() && !machine().interrupt_due())
        stopwatch.see(machine().registers().pc, now());
    return stopwatch;
}

const Profile& Debugger::profile() {
    if (std::exchange(profile_revision_, timeline_.revision()) != timeline_.revision())
        profile_ = timeline_.counters().profiler.profile(machine());
    return profile_;
}

const std::vector<CycleRecord>& Debugger::nearby() {
    if (std::exchange(nearby_revision_, timeline_.revision()) != timeline_.revision())
        nearby_ = replayer_.bus(now() - std::min(now(), kNearbyCycles), now() + kNearbyCycles);
    return nearby_;
}

const CycleRecord* Debugger::next_cycle() {
    for (const CycleRecord& record : nearby())
        if (record.cycle == now()) return &record;
    return nullptr;
}

Registers Debugger::registers_before() {
    Registers before = machine().registers();
    for (const CycleRecord& record : nearby())
        if (record.begins && record.cycle < now()) before = record.before;
    return before;
}

}  // namespace phi2
