// The microcode, compiled for a group of lanes. Only the wiring is written again, after cpu/datapath.h, because here a
// byte is a row, an access can be a gather, and a new PC or SP can split the group.
//
// Whatever returns false has left the group with no lanes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "phi2/cpu/datapath.h"
#include "phi2/lanes/alu.h"
#include "phi2/lanes/groups.h"
#include "phi2/lanes/lanes.h"
#include "phi2/lanes/memory.h"

namespace phi2::lanes {

using detail::At;
using detail::Byte;
using detail::MicroOp;
using detail::Then;

inline Word<Row> rows_of(unsigned word) {
    return {detail::high_byte(word), detail::low_byte(word)};
}

// The cycles that begin an instruction by reading its own bytes, and perhaps make an address of them.
constexpr detail::Sequence decoding_of(const detail::Sequence& whole) {
    detail::Sequence start{};
    for (const detail::Step& step : whole.steps) {
        const bool at_pc = step.at == At::pc || step.at == At::next_operand;
        if (start.size == whole.size || (step.vma() && (step.write || !at_pc))) break;
        const bool makes_address = step.then == Then::latch_data || step.then == Then::latch_relative;
        start.steps[start.size++] = makes_address ? step : step.and_then(Then::nothing);
        if (step.then != Then::nothing) break;
    }
    return start;
}

// What is left of a cycle after them.
template <uint8_t kOpcode, size_t kIndex>
inline constexpr MicroOp kAfterDecoding = [] {
    MicroOp op = detail::kMicroOp<kOpcode, kIndex>;
    const detail::Sequence start = decoding_of(detail::kSequence<kOpcode>);
    if (kIndex < start.size)
        op.step = {.then = start.steps[kIndex].then == op.step.then ? Then::nothing : op.step.then};
    return op;
}();

class Datapath : protected Alu {
protected:
    Datapath(const Machine& start, const LaneRules& lane_rules)
        : Alu(lane_rules.baseline_vectors), rules(lane_rules), memory(start, rules, rows), groups(rows, flag_use) {}

    // A function for each opcode, which runs it for the group.
    template <size_t... kOpcode>
    static constexpr std::array<bool (*)(Datapath&), 256> compile(std::index_sequence<kOpcode...> /*opcodes*/) {
        return {&instruction<kOpcode>...};
    }

    bool give_up() {
        groups.give_up(group);
        return false;
    }

    LaneRules rules;
    Memory memory;
    Groups groups;
    LaneCoverage coverage;
    bool covering = false;
    uint64_t cost = 0;  // an estimate, in the cycles that a Machine would run meanwhile

private:
    PHI2_INLINE bool read(uint16_t address, Row& byte) {
        if (memory.plain(address))
            byte = memory.start_byte(address);
        else if (memory.is_device(address))
            return give_up();
        else
            byte = memory.row(address);
        return true;
    }

    bool write(uint16_t address, Row byte, bool push) {
        if (!memory.may_write(address, group.sp, push)) return give_up();
        if (group.lanes.count == groups.alive().count) {
            memory.row_to_replace(address) = std::move(byte);
        } else {
            Row& row = memory.row(address);
            row = rows.blend(group.lanes, byte, row);
        }
        return true;
    }

    PHI2_INLINE void latch_word(Word<Row>& word, uint16_t offset) {
        scattered = !rows.narrow(group.lanes, word.low) || !rows.narrow(group.lanes, word.high);
        latch = offset;
        if (scattered) [[unlikely]]
            base = word;
        else
            latch += static_cast<uint16_t>(word.high.byte() << 8 | word.low.byte());
    }

    // The last thing that an instruction does.
    PHI2_INLINE bool load_from_latch(uint16_t Group::*target) {
        if (scattered) [[unlikely]]
            return fan_out(group, target);
        group.*target = latch;
        return true;
    }

    // Makes a group wait for each value of the latch.
    [[gnu::noinline]] bool fan_out(Group& from, uint16_t Group::*target) {
        while (from.lanes.count > 0) {
            const size_t lane = rows.first(from.lanes);
            Group part = groups.split(from, rows.like_first(rows.like_first(from.lanes, base.low), base.high));
            part.*target = static_cast<uint16_t>((base.high[lane] << 8 | base.low[lane]) + latch);
            groups.wait(std::move(part));
            cost += kWidth / 8 + groups.waiting() * 8;
        }
        return false;
    }

    // `taken` reads some flags, and finds the lanes to choose from in the low slot.
    template <Formula kFormula, size_t... kInput>
    [[gnu::noinline]] bool branch(Function<kFormula, kLowSlot, kInput...> taken) {
        use_flags((... | (1U << kInput)));
        Row all = 0xFF;
        const Slots alike = slots_of(all, all, all, all), each = slots_of(all, group.lanes.row, all, all);
        if (!(alike.at[kInput]->uniform() && ...)) return branch_some(rows.where(taken, *each.at[kInput]...));
        if (Rows::map_uniform(taken, *alike.at[kInput]...) == 0) return true;
        constexpr bool kConditional = kOpcodes[kFormula.condition].flow() == Flow::branch;
        if (covering && kConditional) coverage.taken[address_of_instruction] += group.lanes.count;
        return load_from_latch(&Group::pc);
    }

    [[gnu::noinline]] bool branch_some(Mask taken) {
        if (taken.count == 0) return true;
        if (covering) coverage.taken[address_of_instruction] += taken.count;
        if (taken.count == group.lanes.count) return load_from_latch(&Group::pc);
        Group other = groups.split(group, std::move(taken));
        if (scattered) {
            fan_out(other, &Group::pc);
            return true;
        }
        other.pc = latch;
        if (other.pc < group.pc) {
            std::swap(other.pc, group.pc);
            std::swap(other.lanes, group.lanes);
        }
        groups.wait(std::move(other));
        return true;
    }

    template <MicroOp kOp>
    PHI2_INLINE bool execute() {
        using enum Operation;
        constexpr Operation kOperation = kOp.operation;
        constexpr Formula kFormula{kOperation};
        if constexpr (kOperation == branch) {
            return this->branch(kFunction<Formula{branch, kOp.condition}, kLowSlot>);
        } else if constexpr (kOperation == tsx) {
            group.x = rows_of(group.sp + 1U);
        } else if constexpr (kOperation == txs) {
            latch_word(group.x, 0xFFFF);
            return load_from_latch(&Group::sp);
        } else if constexpr (detail::counts_sp(kOp)) {
            group.sp = static_cast<uint16_t>(kOperation == inc16 ? group.sp + 1 : group.sp - 1);
        } else if constexpr (kOp.target == Register::sp) {
            Word<Row> sp = rows_of(group.sp);
            apply<kFormula>(sp.high, sp.low, data.high, data.low);
            latch_word(sp, 0);
            return load_from_latch(&Group::sp);
        } else if constexpr (kOp.target == Register::x) {
            apply<kFormula>(group.x.high, group.x.low, data.high, data.low);
        } else {
            Row& accumulator = kOp.target == Register::b ? group.b : group.a;
            Row& other = kOp.target == Register::b ? group.a : group.b;
            Row& target = detail::takes_one_byte(kOperation) && !kOp.inherent ? data.low : accumulator;
            apply<kFormula>(target, target, other, kOp.inherent ? other : data.low);
        }
        return true;
    }

    template <Byte kByte, Register kTarget>
    PHI2_INLINE Row byte_to_write() {
        constexpr bool kSp = kTarget == Register::sp;
        if constexpr (kByte == Byte::data) return data.low;
        if constexpr (kByte == Byte::target) return kTarget == Register::a ? group.a : group.b;
        if constexpr (kByte == Byte::a) return group.a;
        if constexpr (kByte == Byte::b) return group.b;
        if constexpr (kByte == Byte::cc) return pack_flags();
        if constexpr (kByte == Byte::x_high || kByte == Byte::target_high)
            return kSp ? detail::high_byte(group.sp) : group.x.high;
        if constexpr (kByte == Byte::x_low || kByte == Byte::target_low)
            return kSp ? detail::low_byte(group.sp) : group.x.low;
        if constexpr (kByte == Byte::pc_high) return detail::high_byte(group.pc);
        if constexpr (kByte == Byte::pc_low) return detail::low_byte(group.pc);
    }

    template <Byte kByte, Register kTarget>
    // NOLINTNEXTLINE(performance-unnecessary-value-param): most instantiations move it
    PHI2_INLINE void accept([[maybe_unused]] Row byte) {
        if constexpr (kByte == Byte::data)
            data = {0, std::move(byte)};
        else if constexpr (kByte == Byte::data_low)
            data = {std::move(data.low), std::move(byte)};
        else if constexpr (kByte == Byte::a || (kByte == Byte::target && kTarget == Register::a))
            group.a = std::move(byte);
        else if constexpr (kByte == Byte::b || kByte == Byte::target)
            group.b = std::move(byte);
        else if constexpr (kByte == Byte::cc)
            unpack_flags(std::move(byte));
    }

    template <detail::Step kStep, Register kTarget>
    [[gnu::noinline]] bool access() {
        // PC, SP and the latch are one number for the group, so the CPU's own datapath steps them.
        detail::Core core{.pc = group.pc, .sp = group.sp, .latch = latch};
        const uint16_t address = detail::address_of<kStep.at, kTarget>(core);
        const bool differs = (kStep.at == At::latch || kStep.at == At::next_latch) && scattered;
        if (differs) cost += kWidth;
        if constexpr (kStep.write) {
            Row byte = byte_to_write<kStep.byte, kTarget>();
            if (differs && !memory.scatter(group.lanes, {base, address}, byte, group.sp)) return give_up();
            if (!differs && !write(address, std::move(byte), kStep.at == At::push)) return false;
        } else {
            Row byte;
            if (differs && !memory.gather(group.lanes, {base, address}, byte)) return give_up();
            if (!differs && !read(address, byte)) return false;
            accept<kStep.byte, kTarget>(std::move(byte));
        }
        detail::finish<MicroOp{{.at = kStep.at}}>(core, 0);
        if constexpr (kStep.at == At::next_operand) group.pc = core.pc;
        if constexpr (kStep.at == At::push || kStep.at == At::pull) group.sp = core.sp;
        if constexpr (kStep.at == At::next_latch) latch = core.latch;
        return true;
    }

    template <Then kThen>
    [[gnu::noinline]] bool then() {
        if constexpr (kThen == Then::latch_data || kThen == Then::jump_data) latch_word(data, 0);
        if constexpr (kThen == Then::latch_indexed) {
            if (rows.narrow(group.lanes, data.low)) {
                latch_word(group.x, data.low.byte());
            } else {
                const auto sum = [](const auto& low, const auto& more) PHI2_INLINE_LAMBDA { return low + more; };
                const auto carried = [](const auto& high, const auto& low, const auto& more)
                                         PHI2_INLINE_LAMBDA { return high + carry_out(low, more, low + more); };
                data = {rows.map(carried, group.x.high, group.x.low, data.low), rows.map(sum, group.x.low, data.low)};
                latch_word(data, 0);
            }
        }
        if constexpr (kThen == Then::latch_relative) {
            data.high = rows.map([](const auto& offset) PHI2_INLINE_LAMBDA { return offset > 0x7F; }, data.low);
            latch_word(data, group.pc);
        }
        if constexpr (kThen == Then::latch_sp || kThen == Then::latch_vector) {
            scattered = false;
            latch = kThen == Then::latch_sp ? group.sp++ : kSwiVector;
        }
        if constexpr (kThen == Then::latch_vector)
            apply<Formula{Operation::sei}>(data.low, data.low, data.low, data.low);
        if constexpr (kThen == Then::jump_low) {
            data.high = scattered ? base.high : detail::high_byte(latch);
            latch_word(data, 0);
        }
        if constexpr (kThen == Then::load_x) group.x = data;
        if constexpr (kThen == Then::jump || kThen == Then::jump_data || kThen == Then::jump_low)
            return load_from_latch(&Group::pc);
        return true;
    }

    template <MicroOp kOp>
    PHI2_INLINE bool step() {
        constexpr detail::Step kStep = kOp.step;
        if constexpr (kStep.vma()) {
            constexpr bool kOfTarget = kStep.byte >= Byte::target && kStep.byte <= Byte::target_low;
            constexpr Register kTarget = kOfTarget ? kOp.target : Register::none;
            if (!access<kStep.and_then(Then::nothing), kTarget>()) return false;
        }
        if constexpr (kStep.then == Then::execute)
            return execute<kOp>();
        else if constexpr (kStep.then != Then::nothing)
            return then<kStep.then>();
        return true;
    }

    // Where an instruction's bytes are plain, as most are, the CPU's own datapath decodes them once for all lanes.
    template <detail::Sequence kSteps, size_t... kIndex>
    bool decode(std::index_sequence<kIndex...> /*steps*/) {
        const auto first = static_cast<uint16_t>(group.pc + 1);
        if (!((!kSteps.steps[kIndex].vma() || memory.plain(static_cast<uint16_t>(first + kIndex))) && ...))
            [[unlikely]] {
            group.pc = first;
            return (step<MicroOp{kSteps.steps[kIndex]}>() && ...);
        }
        detail::Core core{.pc = first};
        (detail::finish<MicroOp{kSteps.steps[kIndex]}>(core, memory.start_byte(core.pc)), ...);
        group.pc = core.pc;
        if constexpr (kSteps.steps[kSteps.size - 1].then != Then::nothing) {
            latch = core.latch;
            scattered = false;
        } else if constexpr (kSteps.steps[0].byte != Byte::none) {
            data = rows_of(core.data);
        }
        return true;
    }

    template <uint8_t kOpcode, size_t... kIndex>
    PHI2_INLINE bool steps(std::index_sequence<kIndex...> /*steps*/) {
        constexpr detail::Sequence kDecoding = decoding_of(detail::kSequence<kOpcode>);
        group.cycles += kOpcodes[kOpcode].cycles;
        return decode<kDecoding>(std::make_index_sequence<kDecoding.size>()) &&
               (step<kAfterDecoding<kOpcode, kIndex>>() && ...);
    }

    template <uint8_t kOpcode>
    static bool instruction(Datapath& self) {
        constexpr Opcode kEntry = kOpcodes[kOpcode];
        if constexpr (kEntry.operation == Operation::wai || kEntry.operation == Operation::hcf) {
            return self.give_up();
        } else {
            if (!kEntry.documented && self.rules.stop_on_undocumented) return self.give_up();
            return self.steps<kOpcode>(std::make_index_sequence<detail::kSequence<kOpcode>.size>());
        }
    }

    // These live for one instruction.
    Word<Row> data;
    uint16_t latch = 0;
    bool scattered = false;  // each lane adds its own `base` to the latch
    Word<Row> base;
};

}  // namespace phi2::lanes
