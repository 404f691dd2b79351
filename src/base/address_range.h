#pragma once

#include <cstdint>

namespace phi2 {

struct AddressRange {
    uint16_t first = 0, last = 0;  // both included

    constexpr uint32_t size() const { return uint32_t{last} - first + 1; }
    constexpr bool contains(uint16_t address) const { return address >= first && address <= last; }
    bool operator==(const AddressRange&) const = default;

    // So that a for loop can go through its addresses, $FFFF too.
    struct Cursor {
        uint32_t address;

        uint16_t operator*() const { return static_cast<uint16_t>(address); }
        void operator++() { ++address; }
        bool operator==(const Cursor&) const = default;
    };
    Cursor begin() const { return {first}; }
    Cursor end() const { return {first > last ? first : last + 1U}; }
};

inline constexpr AddressRange kAllAddresses{0, 0xFFFF};

}  // namespace phi2
