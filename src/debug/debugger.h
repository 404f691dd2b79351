// Everything that the window can do to a run, without the window.
//
//     Debugger debugger(starting_state(launch));
//     debugger.add_breakpoint("CYCLE if A == 3");
//     debugger.run();
//     while (debugger.running()) debugger.advance(100'000);
//     debugger.back_instruction();
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/replayer.h"
#include "phi2/debug/timeline.h"
#include "phi2/session/session.h"

namespace phi2 {

class Debugger {
public:
    static constexpr uint64_t kNearbyCycles = 200;
    static constexpr const char* kOutOfCode =
        "the program goes on to where there is no code; an interrupt needs its vector, and a subroutine --call";

    explicit Debugger(SavedState start) : session_(std::move(start)) {}

    const Program& program() const { return session_.program(); }
    const Image& image() const { return program().image; }
    const SourceMap& map() const { return session_.names(); }
    const Machine& machine() const { return timeline_.machine(); }
    const Timeline& timeline() const { return timeline_; }
    Replayer& replayer() { return replayer_; }
    bool calling() const { return session_.calling(); }
    uint64_t now() const { return timeline_.now(); }
    uint64_t elapsed() const { return now() - session_.first_cycle(); }

    // Takes other names and source for the code that is running, and goes on as it was. Breakpoints stay at their
    // addresses, and are read again. Returns those that make no sense now.
    std::vector<Breakpoint> rename(Program program);

    // Why the last move ended where it did. Empty if it simply arrived.
    const std::string& notice() const { return notice_; }

    // Going forward. A goal that is not reached at once leaves running() true, and advance() pursues it.
    void run() { pursue({Goal::Kind::for_ever}); }
    // The same, but it stops before an instruction that leads out of the code, unless that began at cycle `since`.
    void run_within_code(uint64_t since) { pursue({.kind = Goal::Kind::for_ever, .within_code_since = since}); }
    void step_cycle() { pursue({Goal::Kind::cycle}); }
    void step_into() { pursue({Goal::Kind::instruction}); }
    void step_over();
    void step_out();
    void run_to(uint16_t address) { pursue({.kind = Goal::Kind::address, .place = address}); }
    void run_to_interrupt() { pursue({Goal::Kind::interrupt}); }  // to its handler: IRQ, NMI or SWI
    void pause();
    bool running() const { return goal_.kind != Goal::Kind::none; }
    bool running_freely() const { return goal_.kind == Goal::Kind::for_ever; }
    // See Timeline::advance(). Steps and the stopwatch need the profile, and get it whatever is asked.
    void advance(uint64_t cycles, bool profiled = true);
    void advance_instruction();

    // Going back, or anywhere in the history.
    void back_cycle();
    void back_instruction();
    void back_to_breakpoint();
    void back_to_write(AddressRange range);  // to just after the last one before now
    void seek(uint64_t cycle);
    void restart();

    // Edits. Each is replayed, and discards the history after it. restart() keeps those made at the first cycle.
    void edit(std::function<void(Machine&)> apply, bool lasting = false) { timeline_.edit(std::move(apply), lasting); }
    void poke(uint16_t address, uint32_t size, uint64_t value) {
        edit([=](Machine& it) { it.poke(address, size, value); });
    }
    void set_registers(const Registers& registers) {
        edit([=](Machine& it) { it.set_registers(registers); });
    }
    void set_pin(Pin pin, bool level) {
        edit([=](Machine& it) { it.set_pin(pin, level); });
    }
    // As Machine::input().
    template <class Action, class Argument>
    void input(size_t port, Action action, const Argument& argument) {
        edit([=](Machine& it) { it.input(port, action, argument); });
    }

    const std::vector<Breakpoint>& breakpoints() const { return timeline_.breakpoints().all(); }
    void add_breakpoint(Breakpoint breakpoint);
    void add_breakpoint(std::string_view text) { add_breakpoint(parse_breakpoint(text, image())); }
    void add_watchpoint(std::string_view text) { add_breakpoint(parse_watchpoint(text, image())); }
    void replace_breakpoint(size_t index, Breakpoint with) { timeline_.replace_breakpoint(index, std::move(with)); }
    void remove_breakpoint(size_t index) { timeline_.remove_breakpoint(index); }
    std::optional<size_t> breakpoint_at(uint16_t address) const;
    void toggle_breakpoint(uint16_t address);

    void set_stopwatch(std::optional<uint16_t> from, std::optional<uint16_t> to) { timeline_.set_stopwatch(from, to); }
    Stopwatch stopwatch() const;

    // These are worked out when first asked for after a change.
    const Profile& profile();
    const std::vector<CycleRecord>& nearby();  // kNearbyCycles either side of now
    const CycleRecord* next_cycle();           // null once the call has returned
    Registers registers_before();              // as the last instruction to begin found them

private:
    struct Goal {
        enum class Kind : uint8_t { none, for_ever, cycle, instruction, address, returned, interrupt };

        Kind kind = Kind::none;
        uint64_t start = 0;
        uint16_t place = 0;  // an address, or the stack pointer that a return must rise above
        std::optional<uint64_t> within_code_since{};
    };

    void pursue(Goal goal);
    std::optional<uint64_t> goal_within(std::span<const Fetch> fetches, std::optional<Fetch> previous) const;
    std::optional<uint64_t> exit_from_code(std::span<const Fetch> fetches, std::optional<Fetch> previous) const;
    Outcome reason_to_stop(const Outcome& outcome) const;
    void go_back(const Breakpoints& breakpoints, std::string_view otherwise);
    void settle(std::string notice);
    void settle(const Outcome& outcome);
    void settle() { settle(outcome_of(machine())); }

    Session session_;
    Timeline timeline_{session_};
    Replayer replayer_{timeline_};
    Goal goal_;
    std::string notice_;

    Profile profile_;
    std::vector<CycleRecord> nearby_;
    uint64_t profile_revision_ = 0, nearby_revision_ = 0;
};

}  // namespace phi2
