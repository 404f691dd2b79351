// Internal: a hash that is the same on every system, for what is stored.
#pragma once

#include <cstdint>
#include <string_view>

namespace phi2 {

constexpr uint64_t fnv1a_hash(std::string_view bytes) {
    uint64_t hash = 0xCBF29CE484222325;
    for (const char byte : bytes) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001B3;
    return hash;
}

}  // namespace phi2
