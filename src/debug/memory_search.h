// Finding bytes in memory, by what they hold or by their having changed. Devices' registers are left out.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "phi2/machine/machine.h"

namespace phi2 {

// An empty place matches any byte.
using BytePattern = std::vector<std::optional<uint8_t>>;

// Hex bytes, ?? for any, and text in double quotes, as in `BD ?? D1`, `E1D1` or `"READY" 04`. Throws Error.
BytePattern parse_byte_pattern(std::string_view text);
std::vector<uint16_t> find_bytes(const Machine& machine, const BytePattern& pattern);

// Memory as it was at one cycle.
class MemoryMark {
public:
    explicit MemoryMark(const Machine& machine);

    uint64_t cycle() const { return cycle_; }
    uint8_t at(uint16_t address) const { return bytes_[address]; }
    bool has_changed(const Machine& machine, uint16_t address) const;
    // With a pattern, only the places that hold it now.
    std::vector<uint16_t> changes(const Machine& machine, const BytePattern& pattern = {}) const;

private:
    uint64_t cycle_;
    std::vector<uint8_t> bytes_;
};

}  // namespace phi2
