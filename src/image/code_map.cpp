#include "phi2/image/code_map.h"

#include <utility>

#include "phi2/image/finder/calls.h"
#include "phi2/image/finder/clues.h"
#include "phi2/image/finder/facts.h"
#include "phi2/image/finder/reading.h"

namespace phi2 {

std::array<uint8_t, 4> bytes_at(const Image& image, uint32_t address) {
    std::array<uint8_t, 4> bytes{};
    for (uint8_t& byte : bytes) byte = image.at(static_cast<uint16_t>(address++));
    return bytes;
}

uint16_t word_at(const Image& image, uint32_t address) {
    return static_cast<uint16_t>(finder::byte_of(image, address) << 8 | finder::byte_of(image, address + 1));
}

// Each reading gives the clues for the next, so a guess stays only while the rest of the code agrees with it.
CodeMap map_code(const Image& image, const CodeHints& hints) {
    constexpr int kMostReadings = 4;
    finder::Calls calls(image);
    const finder::Facts facts(image, hints, calls);
    std::vector<ByteRole> roles = facts.roles();
    for (int count = 0; count < kMostReadings; ++count) {
        std::vector<ByteRole> reading = likeliest_reading(image, facts, {image, facts, roles, count > 0}, calls);
        if (count > 0 && reading == roles) break;
        roles = std::move(reading);
    }
    return {roles, finder::Clues(image, facts, roles, true).pointers(), facts.vectors()};
}

}  // namespace phi2
