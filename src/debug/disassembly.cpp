#include "phi2/debug/disassembly.h"

#include <algorithm>

#include "phi2/isa/disassemble.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

// Whether the instruction in memory is a documented one of the image's own.
bool is_as_loaded(const Machine& machine, const Image& image, uint16_t address) {
    const Opcode& opcode = kOpcodes[machine.peek(address)];
    for (uint32_t index = 0; index < opcode.length(); ++index)
        if (const auto at = static_cast<uint16_t>(address + index); !image.has(at) || image.at(at) != machine.peek(at))
            return false;
    return opcode.documented;
}

// Extends the map of an image to all of memory as it is now.
class MemoryMapper {
public:
    MemoryMapper(const Machine& machine, const Image& image, CodeMap of_image,
                 const std::bitset<kAddressSpace>& settled)
        : map(std::move(of_image)), machine_(machine), image_(image), settled_(settled) {
        for (const uint16_t address : kAllAddresses) {
            memory.bytes[address] = machine.peek(address);
            if (image.has(address)) continue;
            map.roles[address] = ByteRole::data;
            const Region region = machine.region(address);
            open_[address] = (region == Region::ram || region == Region::rom) && machine.initialised(address);
        }
    }

    CodeMap map;
    Disassembly::Memory memory{std::vector<uint8_t>(kAddressSpace), {}};

    // What the program reads and writes is no code, unless it runs. An opcode that has changed is read afresh.
    void follow_image() {
        for (const uint16_t address : kAllAddresses) {
            if (map.roles[address] != ByteRole::opcode) continue;
            const Opcode& was = kOpcodes[image_.at(address)];
            if (const auto cell = operand_address(address, bytes_at(image_, address));
                cell && was.flow() == Flow::next) {
                open_[*cell] = false;
                if (was.target == Register::x || was.target == Register::sp) open_[(*cell + 1U) & 0xFFFF] = false;
            }
            if (memory.bytes[address] == image_.at(address)) continue;
            release(address);
            if (opcode_at(address).documented) claim_instruction(address);
        }
    }

    // The search has dealt with the marks on the image's own bytes.
    void follow_mark(const Mark& mark) {
        for (uint32_t address = mark.range.first; address <= mark.range.last; ++address) {
            const auto at = static_cast<uint16_t>(address);
            if (mark.kind != Mark::Kind::code) settled_[at] = true;
            if (image_.has(at) || map.roles[at] == ByteRole::inside) continue;
            open_[at] = false;
            if (mark.kind == Mark::Kind::text) map.roles[at] = ByteRole::text;
            if (mark.kind == Mark::Kind::addresses) claim(at, 2, ByteRole::address);
            if (mark.kind == Mark::Kind::code && opcode_at(at).documented) claim_instruction(at);
        }
    }

    void follow_sweep(const std::vector<uint16_t>& starts, const Profile& profile) {
        for (size_t index = 0; index < starts.size(); ++index) {
            const uint16_t address = starts[index];
            const uint32_t end = index + 1 < starts.size() ? starts[index + 1] : kAddressSpace;
            if (end - address != opcode_at(address).length() || settled_[address]) continue;
            if (profile.site(address).count > 0 && !is_as_loaded(machine_, image_, address)) {
                claim_instruction(address);
                continue;
            }
            bool is_free = opcode_at(address).documented;
            for (uint32_t at = address; at < end; ++at) is_free = is_free && open_[at];
            if (!is_free) continue;
            claim_instruction(address);
            memory.guessed[address] = true;
        }
    }

    void claim_instruction(uint16_t address) { claim(address, opcode_at(address).length(), ByteRole::opcode); }

private:
    const Opcode& opcode_at(uint16_t address) const { return kOpcodes[memory.bytes[address]]; }

    // Turns the instruction or address that holds this byte into data.
    void release(uint32_t address) {
        while (map.roles[address] == ByteRole::inside) --address;
        if (map.roles[address] != ByteRole::opcode && map.roles[address] != ByteRole::address) return;
        do {
            map.roles[address] = ByteRole::data;
            open_[address] = true;
        } while (++address < kAddressSpace && map.roles[address] == ByteRole::inside);
    }

    void claim(uint32_t address, uint32_t length, ByteRole role) {
        if (address + length > kAddressSpace) return;
        for (uint32_t at = address; at < address + length; ++at) release(at);
        for (uint32_t at = address; at < address + length; ++at) {
            map.roles[at] = at == address ? role : ByteRole::inside;
            open_[at] = false;
        }
    }

    const Machine& machine_;
    const Image& image_;
    std::bitset<kAddressSpace> open_;     // nothing is known about these, so they may be code
    std::bitset<kAddressSpace> settled_;  // what has run there does not count
};

}  // namespace

std::vector<uint16_t> instruction_starts(const Machine& machine, const SourceMap& map, const Profile& profile) {
    std::bitset<kAddressSpace> known;
    known[machine.registers().pc] = true;
    for (const Symbol& symbol : map.image().symbols)
        if (symbol.kind != Symbol::Kind::constant) known[symbol.value] = true;
    std::vector<uint16_t> starts;
    for (uint32_t address = 0; address < kAddressSpace;) {
        starts.push_back(static_cast<uint16_t>(address));
        const uint32_t end = std::min(address + kOpcodes[machine.peek(starts.back())].length(), kAddressSpace);
        do ++address;
        while (address < end && !known[address] && profile.site(static_cast<uint16_t>(address)).count == 0);
    }
    return starts;
}

CodeHints LiveDisassembly::hints(const Notes& notes) const {
    CodeHints hints = notes.hints();
    for (const uint16_t address : discoveries_)
        if (notes.patch_at(address) == nullptr) hints.executed.push_back(address);
    return hints;
}

// The first round tells only where each missed stretch begins, since the search usually finds the rest from there.
void LiveDisassembly::learn(const Machine& machine, const Image& image, const Profile& profile, const Notes& notes) {
    for (const auto& [first, patch] : notes.patches)
        for (const uint16_t address : patch.range()) ever_patched_[address] = true;
    if (!map_) map_ = map_code(image, hints(notes));
    for (int round = 0; round < 3; ++round) {
        const size_t known = discoveries_.size();
        uint32_t follower = kAddressSpace;
        for (const uint16_t address : kAllAddresses) {
            if (!image.has(address) || map_->roles[address] == ByteRole::opcode || profile.site(address).count == 0 ||
                ever_patched_[address] || !is_as_loaded(machine, image, address))
                continue;
            if (round > 0 || address != follower) discoveries_.insert(address);
            const Opcode& opcode = kOpcodes[image.at(address)];
            if (opcode.flow() != Flow::jump && opcode.flow() != Flow::return_) follower = address + opcode.length();
        }
        if (discoveries_.size() == known && (round > 0 || follower == kAddressSpace)) return;
        if (discoveries_.size() != known) map_ = map_code(image, hints(notes));
    }
}

Disassembly LiveDisassembly::of(const Machine& machine, const SourceMap& names, const Profile& profile,
                                const Notes& notes) {
    const Image& image = names.image();
    const uint16_t pc = machine.registers().pc;
    learn(machine, image, profile, notes);
    CodeMap map = *map_;
    if (map.roles[pc] != ByteRole::opcode && profile.site(pc).count == 0 && is_as_loaded(machine, image, pc)) {
        CodeHints with_pc = hints(notes);
        with_pc.executed.push_back(pc);  // as it will have, after one more step
        map = map_code(image, with_pc);
    }

    MemoryMapper mapper(machine, image, std::move(map), ever_patched_);
    mapper.follow_image();
    for (const auto& [first, mark] : notes.marks) mapper.follow_mark(mark);
    mapper.follow_sweep(instruction_starts(machine, names, profile), profile);
    mapper.claim_instruction(pc);
    mapper.memory.guessed[pc] = false;
    return {image, std::move(mapper.map), notes, {}, std::move(mapper.memory)};
}

}  // namespace phi2
