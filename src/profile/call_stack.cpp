#include "phi2/profile/call_stack.h"

#include <array>

#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

constexpr size_t kMaxShadowed = size_t{1} << 18;

// What an opcode can do to the call stack.
struct Transfer {
    Flow flow = Flow::next;
    bool can_return = false, is_rti = false;
    uint8_t length = 0, cycles = 0;
};

constexpr std::array<Transfer, 256> kTransfers = [] {
    std::array<Transfer, 256> transfers{};
    for (size_t code = 0; code < transfers.size(); ++code) {
        const Opcode& opcode = kOpcodes[code];
        // After WAI, as after SWI, the next fetch is a handler's.
        const Flow flow = opcode.operation == Operation::wai ? Flow::software_interrupt : opcode.flow();
        // A subroutine that takes its arguments from after the JSR returns with JMP n,X.
        transfers[code] = {flow, flow == Flow::return_ || (flow == Flow::jump && opcode.mode == Mode::indexed),
                           opcode.operation == Operation::rti || opcode.operation == Operation::rti1, opcode.length(),
                           opcode.cycles};
    }
    return transfers;
}();

// Whether `sp` is no higher than where the frame's own RTS or RTI leaves it.
bool ends_only(const CallStack::Frame& frame, uint16_t sp) {
    const int stacked = frame.entry == CallStack::Entry::interrupt ? 7 : 2;
    return frame.entry != CallStack::Entry::tail_call && !is_above(sp, static_cast<uint16_t>(frame.sp + stacked));
}

}  // namespace

void CallStack::start(const Fetch& first) {
    push({Entry::start, first.pc, first.pc, 0, first.sp, first.cycle});
    places_[first.pc].visit = {first.cycle, top_.depth, top_.routine};
}

CallStack::Step CallStack::follow(const Fetch& last, const Fetch& next) {
    Step step = move(last, next);
    if (step.kind == Step::Kind::resume) return step;
    Visit& visit = places_[next.pc].visit;
    if (is_in_top_frame(visit)) {
        step.previous = visit.cycle;
    } else if (visit.depth < top_.depth && visit.cycle >= frames_[visit.depth].start) {
        step.outer = visit.depth;
        overflowed_ |= shadowed_.size() == kMaxShadowed;
        if (!overflowed_) shadowed_.push_back({next.pc, visit});
    }
    visit = {next.cycle, top_.depth, top_.routine};
    return step;
}

inline CallStack::Step CallStack::move(const Fetch& last, const Fetch& next) {
    if (last.interrupted) return call({Entry::interrupt, next.pc, last.pc, last.pc, next.sp, last.cycle});
    const Transfer& transfer = kTransfers[last.opcode];
    if (next.pc == reset_vector_ && next.cycle - last.cycle != transfer.cycles) {
        unwind(1);
        return {Step::Kind::reset, 1};
    }
    const auto after = static_cast<uint16_t>(last.pc + transfer.length);
    if (transfer.flow == Flow::call || transfer.flow == Flow::software_interrupt)
        return call({transfer.flow == Flow::call ? Entry::call : Entry::interrupt, next.pc, last.pc, after, next.sp,
                     next.cycle});

    const bool jumped = next.pc != after || transfer.flow == Flow::jump || transfer.flow == Flow::return_;
    Place& place = places_[next.pc];
    size_t depth = jumped ? depth_after_jump(last, next) : frames_.size();
    if (depth == frames_.size()) depth = depth_after_rejoining(next, place.visit);
    if (depth < frames_.size()) {
        const Frame& left = frames_[depth];
        const bool resumed = left.entry == Entry::interrupt && left.return_address == left.called_at;
        const Step step{resumed && next.pc == left.called_at ? Step::Kind::resume : Step::Kind::fall,
                        static_cast<uint16_t>(depth)};
        unwind(depth);
        return step;
    }
    if (jumped && !is_in_top_frame(place.visit)) {
        if (place.called) return tail_call(last, next);
        place.jumped_to = true;
    }
    return {jumped ? Step::Kind::jump : Step::Kind::fall, static_cast<uint16_t>(depth)};
}

// SP alone cannot tell a return: a routine may leave results on the stack, or borrow SP as a pointer.
inline size_t CallStack::depth_after_jump(const Fetch& last, const Fetch& next) const {
    const Transfer& transfer = kTransfers[last.opcode];
    size_t depth = frames_.size(), callee = depth - 1;
    while (frames_[callee].entry == Entry::tail_call) --callee;
    if (const Frame& frame = frames_[callee]; callee > 0) {
        const bool back = next.pc == frame.return_address && (transfer.can_return || is_above(next.sp, frame.sp));
        if (back || (transfer.is_rti && frame.entry == Entry::interrupt)) depth = callee;
    }
    if (!transfer.can_return) return depth;
    while (depth > 1 && is_above(next.sp, frames_[depth - 1].sp) &&
           (depth == frames_.size() || !ends_only(frames_[depth], next.sp)))
        --depth;
    return depth;
}

// A routine that has dropped its return address, by INS or LDS, ends when it reaches code that a caller has run.
inline size_t CallStack::depth_after_rejoining(const Fetch& next, const Visit& visit) const {
    const bool callers =
        visit.depth < top_.depth && visit.routine == frames_[visit.depth].address && visit.routine != top_.routine;
    const bool dropped = callers && is_above(next.sp, static_cast<uint16_t>(frames_[visit.depth + 1].sp + 1));
    return dropped ? visit.depth + 1 : frames_.size();
}

CallStack::Step CallStack::call(const Frame& frame) {
    if (Place& place = places_[frame.address]; !place.called) {
        place.called = true;
        called_.push_back(frame.address);
        missed_tail_calls_ |= place.jumped_to;
    }
    // If the same routine was entered at the same SP, that frame's return address has just been overwritten.
    for (size_t depth = frames_.size() - 1; depth > 0 && !is_above(frames_[depth].sp, frame.sp); --depth)
        if (frames_[depth].address == frame.address && frames_[depth].sp == frame.sp) unwind(depth);
    return push(frame);
}

CallStack::Step CallStack::tail_call(const Fetch& last, const Fetch& next) {
    // Routines may jump to one another for ever. One frame for each keeps their totals running, so a second can go.
    const Frame top = frames_.back();
    for (size_t depth = frames_.size() - 1; frames_[depth].entry == Entry::tail_call && top.sp == next.sp; --depth) {
        if (frames_[depth - 1].address != top.address) continue;
        unwind(frames_.size() - 1);
        break;
    }
    return push({Entry::tail_call, next.pc, last.pc, 0, next.sp, next.cycle});
}

CallStack::Step CallStack::push(const Frame& frame) {
    const auto depth = static_cast<uint16_t>(frames_.size());
    overflowed_ |= depth == kMaxFrames;
    if (depth == kMaxFrames) return {Step::Kind::jump, depth};
    frames_.push_back(frame);
    frames_.back().shadowed = shadowed_.size();
    top_ = {frame.start, depth, frame.address};
    return {Step::Kind::enter, depth};
}

void CallStack::unwind(size_t depth) {
    if (depth == frames_.size()) return;
    for (; shadowed_.size() > frames_[depth].shadowed; shadowed_.pop_back())
        places_[shadowed_.back().address].visit = shadowed_.back().visit;
    frames_.resize(depth);
    top_ = {frames_.back().start, static_cast<uint16_t>(depth - 1), frames_.back().address};
}

CallStack CallStack::with_hindsight() const {
    CallStack stack;
    stack.reset_vector_ = reset_vector_;
    stack.called_ = called_;
    for (const uint16_t address : called_) stack.places_[address].called = true;
    return stack;
}

size_t CallStack::bytes() const {
    return frames_.size() * sizeof(Frame) + places_.bytes() + shadowed_.size() * sizeof(Shadowed);
}

}  // namespace phi2
