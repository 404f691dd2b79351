#include "phi2/image/code_map.h"

#include <algorithm>
#include <utility>

#include "phi2/image/finder/calls.h"
#include "phi2/image/finder/clues.h"
#include "phi2/image/finder/facts.h"
#include "phi2/image/finder/odds.h"
#include "phi2/image/finder/reading.h"

namespace phi2 {
namespace {

// A lone routine has no vector to lead to it, and is too short to be judged by the odds. But its flow covers it.
bool is_one_routine(const Image& image, uint16_t first, finder::Calls& calls) {
    if (finder::is_fill(image, first)) return false;
    const finder::Facts facts(image, {.entries = {first}}, calls);
    const auto is_code = [](ByteRole role) { return role == ByteRole::opcode || role == ByteRole::inside; };
    return static_cast<size_t>(std::ranges::count_if(facts.roles(), is_code)) * 4 >= image.size() * 3;
}

// The odds can leave the last letter of a message with the data that follows its terminator.
void finish_texts(const Image& image, const finder::Facts& facts, std::vector<ByteRole>& roles) {
    for (uint32_t address = 1; address + 1 < kAddressSpace; ++address)
        if (roles[address - 1] == ByteRole::text && roles[address] == ByteRole::data && facts.open(address) &&
            finder::is_printable(finder::byte_of(image, address)) && finder::byte_of(image, address + 1) < ' ')
            roles[address] = ByteRole::text;
}

}  // namespace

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
    if (hints.entries.empty() && !facts.ranges().empty() && std::ranges::count(roles, ByteRole::opcode) == 0) {
        const uint16_t first = facts.ranges().front().first;
        if (facts.open(first) && is_one_routine(image, first, calls))
            return map_code(image, {.entries = {first}, .marks = hints.marks});
    }
    for (int count = 0; count < kMostReadings; ++count) {
        std::vector<ByteRole> reading = likeliest_reading(image, facts, {image, facts, roles, count > 0}, calls);
        if (count > 0 && reading == roles) break;
        roles = std::move(reading);
    }
    finish_texts(image, facts, roles);
    return {roles, finder::Clues(image, facts, roles, true).pointers(), facts.vectors()};
}

}  // namespace phi2
