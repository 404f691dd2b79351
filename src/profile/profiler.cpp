#include "phi2/profile/profiler.h"

#include <algorithm>
#include <array>
#include <utility>

#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

using Kind = CallStack::Step::Kind;

// Most instructions take one of the call stack's short cuts.
enum class ShortCut : uint8_t { none, fall, branch };

constexpr std::array<ShortCut, 256> kShortCuts = [] {
    std::array<ShortCut, 256> cuts{};
    for (size_t code = 0; code < cuts.size(); ++code) {
        const Opcode& opcode = kOpcodes[code];
        if (opcode.flow() == Flow::next && opcode.operation != Operation::wai) cuts[code] = ShortCut::fall;
        if (opcode.operation == Operation::branch) cuts[code] = ShortCut::branch;
    }
    return cuts;
}();

}  // namespace

void Profiler::add(std::span<const Fetch> log, const Machine& machine) {
    stack_.set_reset_vector(static_cast<uint16_t>(machine.peek(kResetVector, 2)));
    if (const auto early = log.first(std::min(log.size(), kHindsight - remembered_)); !early.empty()) {
        if (!opening_ || opening_->size() != remembered_) {  // another copy has gone further
            auto own = std::make_shared<std::vector<Fetch>>();
            own->reserve(kHindsight);
            if (opening_) own->assign(opening_->data(), opening_->data() + remembered_);
            opening_ = std::move(own);
        }
        opening_->insert(opening_->end(), early.begin(), early.end());
        remembered_ += early.size();
        count(early);
        if (stack_.missed_tail_calls()) recount();
        if (remembered_ == kHindsight) opening_.reset();
        log = log.subspan(early.size());
    }
    count(log);
}

void Profiler::recount() {
    Profiler again(from_);
    again.stack_ = stack_.with_hindsight();
    again.count({opening_->data(), remembered_});
    again.opening_ = opening_;
    again.remembered_ = remembered_;
    *this = std::move(again);
}

// Before `from_` all is counted too, so that the stack and the loops are known by then.
void Profiler::count(std::span<const Fetch> log) {
    if (!since_) {
        const auto first = std::find_if(log.begin(), log.end(), [&](const Fetch& fetch) {
            return !from_ || (fetch.pc == from_ && !fetch.interrupted);
        });
        if (first != log.end()) {
            count_steps({log.begin(), first + 1});
            start_counting();
            log = {first + 1, log.end()};
        }
    }
    count_steps(log);
}

void Profiler::start_counting() {
    since_ = latest_->cycle;
    if (!from_) return;
    graph_.clear_counts();
    interrupt_cycles_ = 0;
    for (Routine& routine : routines_) routine.counts = {routine.counts.address, routine.frames};
    early_jumps_ = {};
    for (Activation& activation : activations_) {
        activation.start = *since_;
        FlowGraph::Node& node = graph_[activation.node];
        (&activation == &activations_.back() ? node.ran_first : node.was_calling) = true;
    }
    graph_[activations_.back().node].runs = 1;
}

inline void Profiler::charge(const Fetch& last, uint64_t until) {
    last_instruction_cycles_ = until - last.cycle;
    if (last.interrupted) {
        interrupt_cycles_ += last_instruction_cycles_;  // they reach the node with the handler's
        return;
    }
    const Activation& top = activations_.back();
    graph_[top.node].own += last_instruction_cycles_;
    if (top.recursion != 0) [[unlikely]]
        graph_.add_recursive_cycles(top.recursion, top.node, last_instruction_cycles_);
}

void Profiler::charge_call(uint64_t cycles) {
    const Activation& top = activations_.back();
    graph_[top.node].called += cycles;
    if (top.recursion != 0) graph_.add_recursive_cycles(top.recursion, top.node, cycles);
}

// Times the pass that an edge within the innermost frame ends, in case it proves to be in a loop.
[[gnu::always_inline]] inline void Profiler::time_pass(FlowGraph::Node& from, FlowGraph::Edge* edge, const Fetch& last,
                                                       const Fetch& next, bool falls, uint64_t previous) {
    const auto time = [&](Timings& timings, uint64_t start) {
        if (start != kNever && start >= since_.value_or(0)) timings.add(start, next.cycle);
    };
    if (edge != nullptr) time(edge->taken, previous);
    if (falls && last.pc == from.address)  // and so not back from a call
        for (FlowGraph::Edge& back : from.edges)
            if (back.address <= last.pc) time(back.untaken, stack_.reached_at(back.address));
}

// Does as charge() and follow() would, for as long as the run goes ways that it has gone before within one frame, and
// returns the first instruction that it has not reached. Most of a run is spent here, so without recursion it calls
// nothing.
template <bool kRecursive>
[[gnu::noinline]] const Fetch* Profiler::take_short_cuts(const Fetch* last, const Fetch* next, const Fetch* end) {
    Activation& top = activations_.back();
    FlowGraph::Node* const nodes = &graph_[0];
    FlowGraph::Id id = top.node;
    uint64_t cycles = last_instruction_cycles_;
    for (; next != end && !next->interrupted; last = next++) {
        FlowGraph::Node& node = nodes[id];
        const ShortCut cut = kShortCuts[last->opcode];
        FlowGraph::Link link{node.next};
        if (cut == ShortCut::fall && link.to != FlowGraph::kOutside && nodes[link.to].address == next->pc) [[likely]] {
            if (!stack_.fall_through(*next)) break;
        } else {
            link = graph_.usual_link(node, next->pc);
            const uint64_t previous =
                cut == ShortCut::none || link.to == FlowGraph::kOutside ? kNever : stack_.revisit(*next);
            if (previous == kNever) break;
            time_pass(node, link.edge, *last, *next, next->pc == last->pc + kOpcodes[last->opcode].length(), previous);
        }
        cycles = next->cycle - last->cycle;
        node.own += cycles;
        if constexpr (kRecursive) graph_.add_recursive_cycles(top.recursion, id, cycles);
        ++nodes[id = link.to].runs;
    }
    top.node = id;
    last_instruction_cycles_ = cycles;
    return next;
}

void Profiler::count_steps(std::span<const Fetch> log) {
    if (log.empty()) return;
    if (!latest_) {
        latest_ = log[0];
        stack_.start(log[0]);
        enter(stack_.frames().back());
        graph_[activations_.back().node].runs += log[0].interrupted ? 0 : 1;
        log = log.subspan(1);
    }
    const Fetch* last = &*latest_;
    for (const Fetch *next = log.data(), *end = next + log.size(); next != end; last = next++) {
        if (!last->interrupted) {
            const Fetch* const first = next;
            next = activations_.back().recursion == 0 ? take_short_cuts<false>(last, next, end)
                                                      : take_short_cuts<true>(last, next, end);
            if (next != first) last = next - 1;
            if (next == end) break;
        }
        charge(*last, next->cycle);
        follow(*last, *next);
    }
    latest_ = *last;
}

// An interrupted instruction is reached, and the handler's time goes to it, but it runs only afterwards.
void Profiler::follow(const Fetch& last, const Fetch& next) {
    const CallStack::Step step = stack_.follow(last, next);
    const uint64_t cycle = step.kind == Kind::enter ? stack_.frames().back().start : next.cycle;
    while (activations_.size() > step.kept) leave(cycle);
    if (step.kind == Kind::enter) enter(stack_.frames().back());

    Activation& top = activations_.back();
    if (step.kind == Kind::reset) top.node = graph_.entry(stack_.frames().back().address, next.pc);
    if (step.kind == Kind::fall || step.kind == Kind::jump) {
        const auto [to, edge] = graph_.link(top.node, next.pc, step.kind == Kind::fall);
        time_pass(graph_[std::exchange(top.node, to)], edge, last, next, step.kind == Kind::fall, step.previous);
    }
    if (step.kind == Kind::jump && step.previous == kNever) ++early_jumps_[next.pc];
    if (step.outer && std::exchange(top.outer, step.outer) != step.outer) {
        const Activation& outer = activations_[*step.outer];
        top.recursion = graph_.recursion(top.recursion, outer.recursion, outer.node);
    }
    top.begun = !next.interrupted;
    graph_[top.node].runs += top.begun ? 1 : 0;
}

void Profiler::enter(const CallStack::Frame& frame) {
    uint32_t& number = routine_numbers_[frame.address];
    if (number == 0) {
        routines_.push_back({{frame.address}, graph_.entry(frame.address, frame.address)});
        number = static_cast<uint32_t>(routines_.size());
    }
    Routine& routine = routines_[number - 1];
    ++routine.counts.calls;
    ++routine.frames;
    activations_.push_back({{routine.entry}, 0, number - 1, frame.start});
}

void Profiler::leave(uint64_t cycle) {
    const uint64_t cycles = cycle - activations_.back().start;
    Routine& routine = routines_[activations_.back().routine];
    routine.counts.own += cycles;
    if (--routine.frames == 0) routine.counts.total += cycles;
    activations_.pop_back();
    if (activations_.empty()) return;
    routines_[activations_.back().routine].counts.own -= cycles;
    charge_call(cycles);
}

Profile Profiler::finish(const Machine& machine) {
    const uint64_t now = machine.cycle(), last_whole = last_instruction_cycles_;
    charge(*latest_, now);
    // The return address of a call is no part of the program, even if the program has code there.
    if (machine.at_instruction() && !machine.returned()) {
        follow(*latest_, {now, machine.registers().pc, machine.registers().sp, 0, true});
        if (opening_ && stack_.missed_tail_calls()) {
            recount();
            return finish(machine);
        }
    } else if (latest_->interrupted) {
        charge_call(now - latest_->cycle);
    }

    Profile profile{.overflowed = graph_.overflowed() || stack_.overflowed(),
                    .stack = stack_.frames(),
                    .latest = latest_,
                    .last_instruction_cycles = machine.at_instruction() ? last_instruction_cycles_ : last_whole};
    if (!since_) return profile;
    profile.cycles = now - *since_;
    profile.interrupt_cycles = interrupt_cycles_;
    for (const FlowGraph::Node& node : graph_.nodes()) {
        if (node.runs == 0) continue;
        Profile::Site& site = profile.sites[node.address];
        site = {site.count + node.runs, site.cycles + node.own};
        profile.peak = {std::max(profile.peak.count, site.count), std::max(profile.peak.cycles, site.cycles)};
    }
    if (profile.overflowed) return profile;

    std::vector<OpenFrame> open(activations_.begin(), activations_.end());
    if (machine.returned()) open.clear();
    while (!activations_.empty()) leave(now);
    profile.loops = find_loops(graph_, stack_, open, now);
    Timings passes;
    for (const Loop& loop : profile.loops) passes.add(loop.passes);
    profile.last_pass_cycles = passes.last;
    for (const Routine& routine : routines_) {
        Subroutine counts = routine.counts;
        if (stack_.is_called(counts.address)) counts.untimed_calls = early_jumps_.get(counts.address);
        counts.calls += counts.untimed_calls;
        if (counts.calls > 0) profile.subroutines.push_back(counts);
    }
    std::sort(profile.loops.begin(), profile.loops.end(), [](const Loop& first, const Loop& second) {
        return std::pair(second.cycles, first.head) < std::pair(first.cycles, second.head);
    });
    std::sort(profile.subroutines.begin(), profile.subroutines.end(), [](const auto& first, const auto& second) {
        return std::pair(second.total, first.address) < std::pair(first.total, second.address);
    });
    return profile;
}

size_t Profiler::bytes() const {
    return sizeof *this + stack_.bytes() + graph_.bytes() + routine_numbers_.bytes() + early_jumps_.bytes() +
           activations_.size() * sizeof(Activation) + routines_.size() * sizeof(Routine);
}

}  // namespace phi2
