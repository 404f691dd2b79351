// Cycles by instruction, loop and subroutine, found by watching instructions begin.
//
//     machine.run(until, log);
//     profiler.add(log, machine);
//     const Profile profile = profiler.profile(machine);
//     profile.loops[0].iterations;
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "phi2/machine/machine.h"
#include "phi2/profile/call_stack.h"
#include "phi2/profile/flow_graph.h"
#include "phi2/profile/profile.h"

namespace phi2 {

// A plain value, so that a copy can stand beside each snapshot.
class Profiler {
public:
    // So many instructions from the start are kept, to be counted again if a jump turns out to have been a tail call.
    static constexpr size_t kHindsight = 250'000;

    Profiler() = default;
    // With `from`, counting starts when that instruction first runs.
    explicit Profiler(std::optional<uint16_t> from) : from_(from) {}

    void add(std::span<const Fetch> log, const Machine& machine);
    // The figures up to the machine's present cycle.
    Profile profile(const Machine& machine) const { return latest_ ? Profiler(*this).finish(machine) : Profile(); }

    // The last instruction to begin.
    const std::optional<Fetch>& latest() const { return latest_; }
    size_t bytes() const;

private:
    struct Routine {
        Subroutine counts;
        FlowGraph::Id entry = FlowGraph::kOutside;
        uint32_t frames = 0;  // on the stack now
    };

    // What is kept for each frame of the call stack.
    struct Activation : OpenFrame {
        FlowGraph::Id recursion = 0;
        uint32_t routine = 0;
        uint64_t start = 0;
        std::optional<uint16_t> outer;  // the frame that `recursion` last took in
    };

    void count(std::span<const Fetch> log);
    void count_steps(std::span<const Fetch> log);
    void recount();
    void start_counting();
    void charge(const Fetch& last, uint64_t until);
    void charge_call(uint64_t cycles);
    void follow(const Fetch& last, const Fetch& next);
    template <bool kRecursive>
    const Fetch* take_short_cuts(const Fetch* last, const Fetch* next, const Fetch* end);
    void time_pass(FlowGraph::Node& from, FlowGraph::Edge* edge, const Fetch& last, const Fetch& next, bool falls,
                   uint64_t previous);
    void enter(const CallStack::Frame& frame);
    void leave(uint64_t cycle);
    Profile finish(const Machine& machine);

    std::optional<uint16_t> from_;
    std::optional<uint64_t> since_;  // when counting started
    std::optional<Fetch> latest_;
    uint64_t interrupt_cycles_ = 0, last_instruction_cycles_ = 0;

    CallStack stack_;
    std::vector<Activation> activations_;
    FlowGraph graph_;
    std::vector<Routine> routines_;
    AddressTable<uint32_t> routine_numbers_;  // 1 + the index of the one that begins there
    AddressTable<uint64_t> early_jumps_;      // those that would have been tail calls, had their target been called yet

    // The first `remembered_` entries are this run's. Copies share them.
    std::shared_ptr<std::vector<Fetch>> opening_;
    size_t remembered_ = 0;
};

}  // namespace phi2
