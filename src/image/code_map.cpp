#include "phi2/image/code_map.h"

#include <algorithm>

#include "phi2/isa/disassemble.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

class CodeMapper {
public:
    explicit CodeMapper(const Image& image) : image_(image) {
        for (const uint16_t address : kAllAddresses)
            if (image.has(address)) roles[address] = ByteRole::data;
    }

    std::vector<ByteRole> roles = std::vector<ByteRole>(kAddressSpace);

    // Returns where the vectors below `end` point.
    std::vector<uint16_t> claim_vectors(uint32_t end) {
        std::vector<uint16_t> targets;
        for (uint32_t address = end - 2; address + 8 >= end; address -= 2)
            if (claim(address, 2, ByteRole::address)) targets.push_back(word_at(image_, address));
        return targets;
    }

    // Returns where marked code starts, and where marked addresses point.
    std::vector<uint16_t> claim_marks(const std::vector<Mark>& marks) {
        std::vector<uint16_t> entries;
        for (auto mark = marks.rbegin(); mark != marks.rend(); ++mark)
            for (const uint16_t address : mark->range) {
                if (mark->kind == Mark::Kind::code && claim_instruction(address)) entries.push_back(address);
                if (mark->kind == Mark::Kind::addresses && address < mark->range.last &&
                    claim(address, 2, ByteRole::address))
                    entries.push_back(word_at(image_, address));
                claim(address, 1, mark->kind == Mark::Kind::text ? ByteRole::text : ByteRole::data);
            }
        return entries;
    }

    bool claim_instruction(uint16_t address) {
        const Opcode& opcode = kOpcodes[image_.at(address)];
        return opcode.documented && claim(address, opcode.length(), ByteRole::opcode);
    }

    void follow(uint16_t entry) {
        for (std::vector<uint32_t> pending{entry}; !pending.empty();) {
            const uint32_t address = pending.back();
            pending.pop_back();
            const std::array<uint8_t, 4> bytes = bytes_at(image_, address);
            const Opcode& opcode = kOpcodes[bytes[0]];
            if (address >= kAddressSpace || followed_[address]) continue;
            followed_[address] = true;
            if (roles[address] != ByteRole::opcode && !claim_instruction(static_cast<uint16_t>(address))) continue;
            const Flow flow = opcode.flow();
            const std::optional<uint16_t> target = operand_address(static_cast<uint16_t>(address), bytes);
            if (target && (flow == Flow::branch || flow == Flow::jump || flow == Flow::call))
                pending.push_back(*target);
            if (flow != Flow::jump && flow != Flow::return_) pending.push_back(address + opcode.length());
        }
    }

private:
    bool claim(uint32_t address, uint32_t length, ByteRole role) {
        if (address + length > kAddressSpace) return false;
        const auto first = roles.begin() + address, last = first + length;
        if (std::count(first, last, ByteRole::data) != length) return false;
        for (uint32_t at = address; at < address + length; ++at)
            if (claimed_[at]) return false;
        std::fill_n(claimed_.begin() + address, length, true);
        std::fill(first, last, ByteRole::inside);
        *first = role;
        return true;
    }

    const Image& image_;
    std::vector<bool> claimed_ = std::vector<bool>(kAddressSpace), followed_ = claimed_;
};

// A monitor ROM is often mirrored up to $FFFF, so its last word is the reset vector, and points into it.
uint32_t end_of_vectors(const Image& image, const Segment& last) {
    const auto end = static_cast<uint32_t>(last.address + last.bytes.size());
    if (end % 0x100 != 0 || last.bytes.size() < 0x100) return kAddressSpace;
    const uint16_t reset = word_at(image, end - 2);
    return reset >= last.address && reset < end - 8 && reset != 0 ? end : kAddressSpace;
}

}  // namespace

std::array<uint8_t, 4> bytes_at(const Image& image, uint32_t address) {
    std::array<uint8_t, 4> bytes{};
    for (uint8_t& byte : bytes) byte = image.at(static_cast<uint16_t>(address++));
    return bytes;
}

uint16_t word_at(const Image& image, uint32_t address) {
    const std::array<uint8_t, 4> bytes = bytes_at(image, address);
    return static_cast<uint16_t>(bytes[0] << 8 | bytes[1]);
}

CodeMap map_code(const Image& image, const CodeHints& hints) {
    CodeMapper mapper(image);
    const std::vector<Segment> segments = image.segments();
    if (segments.empty()) return {};
    std::vector<uint16_t> entries = mapper.claim_marks(hints.marks);
    for (const uint16_t address : hints.executed) mapper.claim_instruction(address);
    entries.insert(entries.end(), hints.executed.begin(), hints.executed.end());
    entries.insert(entries.end(), hints.entries.begin(), hints.entries.end());
    for (const uint16_t entry : entries) mapper.follow(entry);
    const uint32_t end = end_of_vectors(image, segments.back());
    for (const uint16_t target : mapper.claim_vectors(end)) mapper.follow(target);
    if (image.start) mapper.follow(*image.start);
    for (const SourceLine& line : image.lines)
        if (line.kind == SourceLine::Kind::instruction) mapper.follow(line.address);
    // With nothing else to go on, each run of bytes may begin with code.
    if (std::find(mapper.roles.begin(), mapper.roles.end(), ByteRole::opcode) == mapper.roles.end())
        for (const Segment& segment : segments) mapper.follow(segment.address);
    return {mapper.roles, {}, static_cast<uint16_t>(end - 8)};
}

}  // namespace phi2
