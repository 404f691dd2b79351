// The subroutines and handlers that are under way, worked out from the instructions that begin.
//
//     stack.start(log[0]);
//     stack.follow(log[0], log[1]);
//     stack.frames().back().address;
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "phi2/machine/machine.h"
#include "phi2/profile/address_table.h"

namespace phi2 {

// Whether the stack holds less at `sp` than at `other`. The stack may wrap round $0000.
constexpr bool is_above(uint16_t sp, uint16_t other) {
    return static_cast<int16_t>(sp - other) > 0;
}

class CallStack {
public:
    // As many return addresses as fit in memory. Deeper calls get no frame.
    static constexpr size_t kMaxFrames = 32768;

    enum class Entry : uint8_t { start, call, tail_call, interrupt };

    struct Frame {
        Entry entry = Entry::start;
        uint16_t address = 0;         // of the subroutine or handler
        uint16_t called_at = 0;       // the JSR or jump, or the instruction that was interrupted
        uint16_t return_address = 0;  // a tail call has none
        uint16_t sp = 0;              // on entry
        uint64_t start = 0;
        size_t shadowed = 0;  // the size of shadowed_ on entry
    };

    // How one instruction led to the next.
    struct Step {
        enum class Kind : uint8_t {
            fall,    // to the next instruction in memory, or back from a call
            jump,    // elsewhere in the same frame
            enter,   // into a new frame
            resume,  // back to the instruction that an interrupt put off
            reset,
        };

        Kind kind = Kind::fall;
        uint16_t kept = 0;  // how many of the earlier frames are left
        // The nearest outer frame that has run this instruction too, as in recursion.
        std::optional<uint16_t> outer;
        uint64_t previous = kNever;  // when the present frame last came here
    };

    // When an instruction was last reached, and in which frame.
    struct Visit {
        uint64_t cycle = 0;
        uint16_t depth = UINT16_MAX, routine = 0;
    };

    void start(const Fetch& first);
    // It tells a RESET from other ways to the same address.
    void set_reset_vector(uint16_t address) { reset_vector_ = address; }
    Step follow(const Fetch& last, const Fetch& next);
    // A short cut for follow(), after an instruction that cannot jump. If it returns false, call that.
    bool fall_through(const Fetch& next) {
        Place* const place = places_.find(next.pc);
        if (place == nullptr || place->visit.depth != top_.depth || place->visit.routine != top_.routine) return false;
        place->visit.cycle = next.cycle;
        return true;
    }

    // Another, for a branch too. It returns Step::previous, and if that is kNever, call follow().
    uint64_t revisit(const Fetch& next) {
        Place* const place = places_.find(next.pc);
        if (place == nullptr || !is_in_top_frame(place->visit) || next.pc == reset_vector_) return kNever;
        return std::exchange(place->visit.cycle, next.cycle);
    }

    const std::vector<Frame>& frames() const { return frames_; }  // outermost first
    Visit last_visit(uint16_t address) const { return places_.get(address).visit; }
    // In the innermost frame, or kNever.
    uint64_t reached_at(uint16_t address) const {
        const Visit visit = last_visit(address);
        return is_in_top_frame(visit) ? visit.cycle : kNever;
    }
    bool overflowed() const { return overflowed_; }
    size_t bytes() const;

    // A jump is a tail call only if something calls its target, which may happen later in the run.
    bool is_called(uint16_t address) const { return places_.get(address).called; }
    bool missed_tail_calls() const { return missed_tail_calls_; }
    // An empty stack that knows all that this one has seen called, and so will not miss them.
    CallStack with_hindsight() const;

private:
    struct Place {
        Visit visit;
        bool called = false, jumped_to = false;
    };

    // An outer frame's visit, to be put back when the frame that overwrote it ends.
    struct Shadowed {
        uint16_t address = 0;
        Visit visit;
    };

    Step move(const Fetch& last, const Fetch& next);
    Step call(const Frame& frame);
    Step tail_call(const Fetch& last, const Fetch& next);
    Step push(const Frame& frame);
    void unwind(size_t depth);
    size_t depth_after_jump(const Fetch& last, const Fetch& next) const;
    size_t depth_after_rejoining(const Fetch& next, const Visit& visit) const;
    bool is_in_top_frame(const Visit& visit) const { return visit.depth == top_.depth && visit.cycle >= top_.cycle; }

    std::vector<Frame> frames_;
    Visit top_;  // the start, depth and routine of frames_.back()
    AddressTable<Place> places_;
    std::vector<uint16_t> called_;
    std::vector<Shadowed> shadowed_;
    std::optional<uint16_t> reset_vector_;
    bool missed_tail_calls_ = false, overflowed_ = false;
};

}  // namespace phi2
