#include "phi2/debug/memory_search.h"

#include <algorithm>

#include "phi2/base/error.h"
#include "phi2/base/text.h"

namespace phi2 {
namespace {

constexpr size_t kLongestPattern = 256;

bool is_memory(const Machine& machine, uint16_t address) {
    return machine.region(address) == Region::ram || machine.region(address) == Region::rom;
}

void add_hex_word(BytePattern& pattern, std::string_view word) {
    std::string digits = to_lower(word);
    digits.erase(0, digits.starts_with("0x") ? 2 : digits.starts_with('$') ? 1 : 0);
    if (digits.size() % 2 != 0 || digits.empty()) digits.insert(0, "0");
    for (size_t index = 0; index < digits.size(); index += 2) {
        const std::string pair = digits.substr(index, 2);
        const int64_t byte = pair.size() == 2 ? parse_number('$' + pair).value_or(-1) : -1;
        if (pair != "??" && byte < 0)
            throw Error(in_quotes(word) + " is not hex bytes or ??; text goes in double quotes");
        pattern.emplace_back();
        if (byte >= 0) pattern.back() = static_cast<uint8_t>(byte);
    }
}

}  // namespace

BytePattern parse_byte_pattern(std::string_view text) {
    BytePattern pattern;
    bool quoted = false;
    for (const std::string_view part : split(text, '"')) {
        if (quoted)
            for (const char character : part) pattern.emplace_back(static_cast<uint8_t>(character));
        else
            for (const std::string_view item : split(part, ','))
                for (const std::string& word : words_of(item)) add_hex_word(pattern, word);
        quoted = !quoted;
    }
    if (pattern.size() > kLongestPattern) throw Error("a search is for at most " + counted(kLongestPattern, "byte"));
    return pattern;
}

std::vector<uint16_t> find_bytes(const Machine& machine, const BytePattern& pattern) {
    constexpr int kNoByte = -1;
    std::vector<int> memory;
    for (const uint16_t address : kAllAddresses)
        memory.push_back(is_memory(machine, address) ? machine.peek(address) : kNoByte);
    const auto matches = [](std::optional<uint8_t> wanted, int byte) {
        return wanted ? *wanted == byte : byte != kNoByte;
    };
    std::vector<uint16_t> found;
    for (size_t address = 0; !pattern.empty() && address + pattern.size() <= memory.size(); ++address)
        if (std::equal(pattern.begin(), pattern.end(), &memory[address], matches))
            found.push_back(static_cast<uint16_t>(address));
    return found;
}

MemoryMark::MemoryMark(const Machine& machine) : cycle_(machine.cycle()) {
    for (const uint16_t address : kAllAddresses) bytes_.push_back(machine.peek(address));
}

bool MemoryMark::has_changed(const Machine& machine, uint16_t address) const {
    return is_memory(machine, address) && machine.peek(address) != bytes_[address];
}

std::vector<uint16_t> MemoryMark::changes(const Machine& machine, const BytePattern& pattern) const {
    std::vector<uint16_t> found = find_bytes(machine, pattern.empty() ? BytePattern(1) : pattern);
    std::erase_if(found, [&](uint16_t first) {
        for (size_t offset = 0; offset < std::max<size_t>(pattern.size(), 1); ++offset)
            if (has_changed(machine, static_cast<uint16_t>(first + offset))) return false;
        return true;
    });
    return found;
}

}  // namespace phi2
