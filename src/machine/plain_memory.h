// Internal: the fast path, compiled for an AddressSpace.
#pragma once

#include <cstdint>

#include "phi2/cpu/fast_path.h"
#include "phi2/machine/address_space.h"

namespace phi2 {

struct PlainMemory {
    static constexpr bool kWatches = false;
    AddressSpace::Hot* hot;

    PHI2_INLINE bool plain(uint16_t address, uint8_t access) const {
        return __builtin_expect((hot->slow[address] & access) == 0, 1);
    }
    PHI2_INLINE bool plain_fetch(uint16_t pc) const { return plain(pc, AddressSpace::kSlowFetch); }
    PHI2_INLINE bool plain_read(uint16_t address) const { return plain(address, AddressSpace::kSlowRead); }
    PHI2_INLINE bool plain_write(uint16_t address) const { return plain(address, AddressSpace::kSlowWrite); }
    PHI2_INLINE bool stops_on_undocumented() const { return hot->stop_on_undocumented; }
    PHI2_INLINE uint8_t load(size_t address) const { return hot->bytes[address]; }
    PHI2_INLINE void store(uint16_t address, uint8_t value) const { hot->bytes[address] = value; }
};

// The same, but it notes each instruction.
struct LoggingMemory : PlainMemory {
    static constexpr bool kWatches = true;
    Fetch* next;         // with room for one entry every two cycles
    uint64_t end_cycle;  // the one at which the budget runs out
    Fetch** last;        // takes `next` at the end, so that meanwhile it can stay in a host register

    PHI2_INLINE void begin(int64_t cycles_left, uint16_t pc, uint16_t sp, uint8_t opcode) {
        *next++ = {end_cycle - static_cast<uint64_t>(cycles_left), pc, sp, opcode, false};
    }
    PHI2_INLINE void end() const { *last = next; }
};

// Each takes seconds to compile, so each has a file of its own.
extern template int64_t FastPath::run(Cpu&, PlainMemory, int64_t);
extern template int64_t FastPath::run(Cpu&, LoggingMemory, int64_t);

}  // namespace phi2
