// Internal: runs whole instructions from the same microcode as Cpu::tick(), with the registers in host registers.
//
// It touches only memory that the Memory type calls plain. At any other cycle it stops, leaving the Cpu exactly as
// tick() would have, even inside an instruction. It calls nothing, so nothing can change a pin while it runs.
//
// Memory provides:
//     bool plain_fetch(pc)            the four bytes from pc are plain to read and below $10000, and nobody stops there
//     bool plain_read(address), plain_write(address)
//     uint8_t load(address); void store(address, byte)
//     bool stops_on_undocumented()    without kWatches, Cpu::opcode() is out of date after such a stop
//     static constexpr bool kWatches  and if so, also:
//     void begin(cycles_left, pc, sp, opcode)    an instruction begins
//     void end()                      optional: the run is over
#pragma once

#include <cstdint>
#include <utility>

#include "phi2/cpu/cpu.h"

namespace phi2 {

class FastPath {
public:
    // It starts no instruction with fewer cycles than this in hand.
    static constexpr int64_t kLongestInstruction = detail::Sequence::kLongest + 1;

    static bool ready(const Cpu& cpu) {
        return cpu.phase_ == Cpu::Phase::fetch && cpu.pins_.quiet(cpu.core_.flags.masked);
    }

    // Needs ready(). Returns the cycles left of `budget`. It stops before WAI and the opcodes that lock up,
    // and the caller must then tick().
    template <class Memory>
    [[gnu::noinline, gnu::aligned(64)]] static int64_t run(Cpu& cpu, Memory memory, int64_t budget);

private:
    template <class Memory>
    struct Run;
};

template <class Memory>
struct FastPath::Run {
    Cpu& cpu;
    Memory memory;
    detail::Core core;
    int64_t spare;  // the cycles left, less kLongestInstruction

    PHI2_INLINE bool can_go_on() const { return __builtin_expect(spare >= 0, 1) && memory.plain_fetch(core.pc); }

    // Whether step kIndex needs more than plain memory, or would let a waiting IRQ in.
    template <uint8_t kOpcode, size_t kIndex>
    PHI2_INLINE bool needs_tick([[maybe_unused]] uint16_t address) const {
        using namespace detail;
        constexpr MicroOp kOp = kMicroOp<kOpcode, kIndex>;
        constexpr At kAt = kOp.step.at;
        if constexpr (unmasking_by(kOp) != Unmasking::over) {
            if (cpu.pins_.is_low(Pin::irq)) return true;
        }
        if constexpr (kOp.step.vma() && kOp.step.write) return !memory.plain_write(address);
        if constexpr (kOp.step.vma() && kAt != At::pc && kAt != At::next_operand && kAt != At::last_operand)
            return !memory.plain_read(address);
        return false;
    }

    template <uint8_t kOpcode, size_t kIndex>
    PHI2_INLINE bool step(uint16_t instruction) {
        using namespace detail;
        constexpr MicroOp kOp = kMicroOp<kOpcode, kIndex>;
        constexpr Step kStep = kOp.step;
        const uint16_t address = address_of<kStep.at, kOp.target>(core);
        if (needs_tick<kOpcode, kIndex>(address)) [[unlikely]] {
            cpu.phase_ = Cpu::Phase::instruction;
            cpu.opcode_ = kOpcode;
            cpu.step_ = kIndex;
            cpu.instruction_ = instruction;
            cpu.core_.latch = core.latch;
            cpu.core_.data = core.data;
            spare -= kIndex + 1;
            return false;
        }
        uint8_t byte = 0;
        if constexpr (kStep.vma() && kStep.write) memory.store(address, byte_to_write<kStep.byte, kOp.target>(core));
        if constexpr (kStep.vma() && !kStep.write) {
            // Operands come first and do not wrap. Saying so lets the compiler read two as one word.
            byte = memory.load(kStep.at == At::next_operand ? instruction + kIndex + 1 : address);
        }
        [[maybe_unused]] const bool was_masked = core.flags.masked;
        finish<kOp>(core, byte);
        if constexpr (unmasking_by(kOp) != Unmasking::over) {
            if (detail::unmasked<kOp>(was_masked, core)) unmasked = {unmasking_by(kOp), spare - int64_t{kIndex + 2}};
        }
        return true;
    }

    // Where the instruction just run began. Worked back from PC, it need not be kept in a host register meanwhile.
    template <uint8_t kOpcode>
    PHI2_INLINE uint16_t start_of(uint16_t instruction) const {
        if constexpr (kOpcodes[kOpcode].flow() != Flow::next) return instruction;
        uint16_t next = core.pc;
        asm("" : "+r"(next));  // or the compiler would see through it
        return static_cast<uint16_t>(next - kOpcodes[kOpcode].length());
    }

    template <uint8_t kOpcode, size_t... kIndex>
    PHI2_INLINE bool steps(std::index_sequence<kIndex...> /*steps*/) {
        if constexpr (Memory::kWatches) memory.begin(spare + kLongestInstruction, core.pc, core.sp, kOpcode);
        const uint16_t instruction = core.pc++;
        core.latch = core.data = 0;
        if (!(step<kOpcode, kIndex>(instruction) && ...)) return false;
        spare -= kOpcodes[kOpcode].cycles;
        const bool going_on = can_go_on();
        // Nobody sees the opcode until the run ends.
        if (Memory::kWatches || !going_on) {
            cpu.opcode_ = kOpcode;
            cpu.instruction_ = Memory::kWatches ? instruction : start_of<kOpcode>(instruction);
        }
        return going_on;
    }

    // Returns whether to go on to the next one.
    template <uint8_t kOpcode>
    PHI2_INLINE bool instruction() {
        constexpr Opcode kEntry = kOpcodes[kOpcode];
        if constexpr (kEntry.operation == Operation::hcf || kEntry.operation == Operation::wai) {
            return false;
        } else {
            if constexpr (!kEntry.documented) {
                if (memory.stops_on_undocumented()) return false;
            }
            return steps<kOpcode>(std::make_index_sequence<detail::kSequence<kOpcode>.size>());
        }
    }

    // The last time that I was cleared, which matters only if the run ends with that very cycle.
    struct {
        detail::Unmasking how = detail::Unmasking::over;
        int64_t spare = 0;
    } unmasked;

    PHI2_INLINE int64_t leave() {
        core.latch = cpu.core_.latch;
        core.data = cpu.core_.data;
        cpu.core_ = core;
        if constexpr (requires { memory.end(); }) memory.end();
        if (unmasked.spare == spare) cpu.pins_.unmasking = unmasked.how;
        return spare + kLongestInstruction;
    }
};

// clang-format off
#define PHI2_ROW(EACH, high) \
    EACH(high##0) EACH(high##1) EACH(high##2) EACH(high##3) EACH(high##4) EACH(high##5) EACH(high##6) EACH(high##7) \
    EACH(high##8) EACH(high##9) EACH(high##A) EACH(high##B) EACH(high##C) EACH(high##D) EACH(high##E) EACH(high##F)
#define PHI2_ALL(EACH) \
    PHI2_ROW(EACH, 0x0) PHI2_ROW(EACH, 0x1) PHI2_ROW(EACH, 0x2) PHI2_ROW(EACH, 0x3) \
    PHI2_ROW(EACH, 0x4) PHI2_ROW(EACH, 0x5) PHI2_ROW(EACH, 0x6) PHI2_ROW(EACH, 0x7) \
    PHI2_ROW(EACH, 0x8) PHI2_ROW(EACH, 0x9) PHI2_ROW(EACH, 0xA) PHI2_ROW(EACH, 0xB) \
    PHI2_ROW(EACH, 0xC) PHI2_ROW(EACH, 0xD) PHI2_ROW(EACH, 0xE) PHI2_ROW(EACH, 0xF)
#define PHI2_CASE(code) \
    case code: \
        if (!run.template instruction<code>()) [[unlikely]] goto done; \
        break;
#define PHI2_LABEL(code) &&opcode_##code,
#define PHI2_HANDLER(code) \
    opcode_##code: \
    if (!run.template instruction<code>()) [[unlikely]] goto done; \
    goto* kHandlers[run.memory.load(run.core.pc)];

template <class Memory>
int64_t FastPath::run(Cpu& cpu, Memory memory, int64_t budget) {
    Run<Memory> run{cpu, memory, cpu.core_, budget - kLongestInstruction};
    if (!run.can_go_on()) return budget;
#ifdef __clang__
    // Clang merges the jumps below into one and spills the registers around it, so a switch is twice as fast.
    while (true) switch (run.memory.load(run.core.pc)) { PHI2_ALL(PHI2_CASE) }
#else
    // Each instruction ends in a jump of its own to the next, which the host predicts better than one shared switch.
    static const void* const kHandlers[256] = {PHI2_ALL(PHI2_LABEL)};
    goto* kHandlers[run.memory.load(run.core.pc)];
    PHI2_ALL(PHI2_HANDLER)
#endif
done:
    return run.leave();
}
// clang-format on

#undef PHI2_ROW
#undef PHI2_ALL
#undef PHI2_CASE
#undef PHI2_LABEL
#undef PHI2_HANDLER

}  // namespace phi2
