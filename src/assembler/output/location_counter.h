// Internal: the address of the next statement.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "phi2/assembler/symbols/symbol_table.h"

namespace phi2::assembler {

class LocationCounter {
public:
    // One that counts offsets from zero.
    static LocationCounter for_structure() {
        LocationCounter counter;
        counter.in_structure_ = true;
        return counter;
    }
    bool is_in_structure() const { return in_structure_; }

    // What * stands for, and where the bytes go. They differ under a PHASE.
    int64_t address() const { return address_; }
    int64_t storage_address() const { return phase_ == 0 ? address_ : (address_ - phase_) & 0xFFFF; }
    bool is_dummy() const { return dummy_; }  // it counts, but nothing is stored

    void set_origin(uint16_t storage_address) { jump((storage_address + phase_) & 0xFFFF); }
    void move(int64_t distance) { address_ += distance; }
    // Returns false, and starts again from zero, if the bytes do not fit in memory.
    bool advance(int64_t size) {
        const bool fits = std::max(address_, storage_address()) + size <= kAddressSpace;
        jump(fits ? address_ + size : 0);
        if (!fits) phase_ = 0;
        return fits;
    }

    void begin_phase(uint16_t address) {
        outer_phases_.push_back(std::exchange(phase_, address - storage_address()));
        jump(address);
    }
    void end_phase() {
        label_ = nullptr;
        if (outer_phases_.empty()) return;
        address_ = (storage_address() + outer_phases_.back()) & 0xFFFF;
        phase_ = outer_phases_.back();
        outer_phases_.pop_back();
    }
    void cancel_phase() {
        address_ = storage_address();
        phase_ = 0;
    }

    // The RAM segment has a counter of its own, and is always a dummy.
    void choose_segment(bool ram) {
        jump(ram == in_ram_ ? address_ : std::exchange(other_segment_, address_));
        dummy_ = in_ram_ = ram;
    }
    void set_dummy(bool dummy) { dummy_ = in_ram_ || dummy; }

    // A label takes its size from the next data at its address, which may be on a later line.
    void place_label(SymbolEntry& label) { label_ = &label; }
    void size_label(uint32_t size, Symbol::Kind kind) {
        if (label_ == nullptr || size == 0) return;
        label_->size = size;
        label_->kind = kind;
    }

private:
    void jump(int64_t address) {
        address_ = address;
        label_ = nullptr;
    }

    int64_t address_ = 0, other_segment_ = 0;
    int64_t phase_ = 0;  // address() less storage_address()
    std::vector<int64_t> outer_phases_;
    bool dummy_ = false, in_ram_ = false, in_structure_ = false;
    SymbolEntry* label_ = nullptr;
};

}  // namespace phi2::assembler
