#include "phi2/image/disassembly.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/image/code_map.h"
#include "phi2/isa/disassemble.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

constexpr uint32_t kBytesInData = 8, kShortestText = 5, kLongestText = 32, kShortestFill = 32;

// A name that every assembler takes for a plain symbol.
bool is_plain_name(const std::string& upper) {
    if (upper.empty() || upper == "A" || upper == "B" || upper == "X" || upper[0] < 'A') return false;
    return upper.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.") == std::string::npos;
}

bool is_text(uint8_t byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

// Whether an assembler might choose direct addressing for this extended opcode.
bool has_direct_twin(uint8_t code) {
    return code >= 0x80 && kOpcodes[code - 0x20U].documented;
}

class Disassembler {
public:
    Disassembler(const Image& image, std::span<const uint16_t> entries)
        : image_(image), roles_(map_code(image, {.entries = {entries.begin(), entries.end()}}).roles) {
        std::replace(roles_.begin(), roles_.end(), ByteRole::text, ByteRole::data);
        adopt_symbols();
        for (const uint16_t entry : entries) refer_to(entry);
        if (image.start) refer_to(*image.start);
        for (const uint16_t address : kAllAddresses)
            if (const std::optional<uint16_t> target = reference_at(address)) refer_to(*target);
    }

    std::string write() {
        text_ = "* Disassembled by phi2: " + counted(image_.size(), "byte") + "\n";
        std::string_view gap = "\n";
        for (const uint16_t address : kAllAddresses) {
            if (!used_[address] || names_[address].empty() || starts_statement(address)) continue;
            text_ += std::exchange(gap, "");
            add_line(names_[address], "EQU", fmt::format("${:04X}", address));
        }
        for (uint32_t address = 0; address < kAddressSpace;) {
            if (roles_[address] == ByteRole::absent) {
                ++address;
                continue;
            }
            if (address == 0 || roles_[address - 1] == ByteRole::absent) {
                add_gap();
                add_line("", "ORG", fmt::format("${:04X}", address));
            }
            address += roles_[address] == ByteRole::opcode ? add_instruction(address) : add_data(address);
        }
        add_gap();
        add_line("", "END", image_.start ? address_text(*image_.start) : "");
        return text_;
    }

private:
    bool starts_statement(uint32_t address) const {
        return roles_[address] != ByteRole::absent && roles_[address] != ByteRole::inside;
    }

    // A small constant is more likely a count or a character than an address.
    void adopt_symbols() {
        for (const bool constants : {false, true})
            for (const Symbol& symbol : image_.symbols) {
                if ((symbol.kind == Symbol::Kind::constant) != constants || (constants && symbol.value < 0x100))
                    continue;
                const std::string upper = to_upper(symbol.name);
                if (names_[symbol.value].empty() && is_plain_name(upper) && taken_.insert(upper).second)
                    names_[symbol.value] = symbol.name;
            }
    }

    std::optional<uint16_t> reference_at(uint32_t address) const {
        if (roles_[address] == ByteRole::address) return word_at(image_, address);
        if (roles_[address] != ByteRole::opcode) return std::nullopt;
        const std::array<uint8_t, 4> bytes = bytes_at(image_, address);
        if (kOpcodes[bytes[0]].mode == Mode::immediate16 && bytes[1] != 0) return word_at(image_, address + 1);
        return operand_address(static_cast<uint16_t>(address), bytes);
    }

    // An address inside an instruction goes by the instruction's label, unless it has a symbol.
    uint16_t anchor_of(uint16_t address) const {
        if (!names_[address].empty()) return address;
        while (roles_[address] == ByteRole::inside) --address;
        return address;
    }

    void refer_to(uint16_t target) {
        const uint16_t anchor = anchor_of(target);
        used_[anchor] = true;
        if (!names_[anchor].empty() || roles_[anchor] == ByteRole::absent) return;
        std::string name = fmt::format("{}{:04X}", roles_[anchor] == ByteRole::opcode ? 'L' : 'D', anchor);
        while (!taken_.insert(name).second) name += '_';
        names_[anchor] = name;
    }

    std::string name_of(uint16_t address) const {
        const uint16_t anchor = anchor_of(address);
        return anchor == address ? names_[anchor] : fmt::format("{}+{}", names_[anchor], address - anchor);
    }

    std::string address_text(uint16_t address) const {
        const std::string name = name_of(address);
        return name.empty() ? fmt::format("${:04X}", address) : name;
    }

    void add_gap() {
        if (!text_.ends_with("\n\n")) text_ += '\n';
    }

    void add_line(std::string_view label, std::string_view operation, std::string_view operand,
                  std::string_view comment = {}) {
        const std::string line =
            fmt::format("{:7} {:7} {:15} {}{}", label, operation, operand, comment.empty() ? "" : "; ", comment);
        text_.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
    }

    uint32_t add_instruction(uint32_t address) {
        const std::array<uint8_t, 4> bytes = bytes_at(image_, address);
        const Opcode& opcode = kOpcodes[bytes[0]];
        const std::string text = disassemble_instruction(static_cast<uint16_t>(address), bytes,
                                                         [this](uint16_t target) { return name_of(target); });
        std::string operand(trim(std::string_view(text).substr(opcode.mnemonic.size())));
        const std::optional<uint16_t> target = reference_at(address);
        if (opcode.mode == Mode::immediate16 && target) operand = '#' + address_text(*target);
        if (opcode.mode == Mode::extended && bytes[1] == 0 && has_direct_twin(bytes[0])) operand.insert(0, 1, '>');
        if (opcode.mode == Mode::direct && bytes[1] >= address && roles_[bytes[1]] != ByteRole::absent)
            operand.insert(0, 1, '<');

        std::string comment = fmt::format("{:04X} ", address);
        for (size_t index = 0; index < opcode.length(); ++index) comment += fmt::format(" {:02X}", bytes[index]);
        add_line(names_[address], opcode.mnemonic, operand, comment);
        if (opcode.flow() == Flow::jump || opcode.flow() == Flow::return_) add_gap();
        return opcode.length();
    }

    // How many bytes from `address` can share a line of data, and pass `test`.
    template <class Test>
    uint32_t run_length(uint32_t address, uint32_t most, Test test) const {
        uint32_t end = address;
        while (end < std::min(kAddressSpace, address + most) && roles_[end] == ByteRole::data &&
               (end == address || names_[end].empty()) && test(end))
            ++end;
        return end - address;
    }

    uint8_t byte_at(uint32_t address) const { return image_.at(static_cast<uint16_t>(address)); }

    uint32_t text_length(uint32_t address) const {
        return run_length(address, kLongestText, [this](uint32_t at) { return is_text(byte_at(at)); });
    }

    uint32_t add_data(uint32_t address) {
        const std::string comment = fmt::format("{:04X}", address);
        if (roles_[address] == ByteRole::address) {
            constexpr std::array<std::string_view, 4> kVectorNames{"IRQ", "SWI", "NMI", "reset"};
            add_line(names_[address], "FDB", address_text(word_at(image_, address)),
                     fmt::format("{}  {}", comment, kVectorNames[address % 8 / 2]));
            return 2;
        }
        const uint8_t first = byte_at(address);
        if (const uint32_t length =
                run_length(address, kAddressSpace, [&](uint32_t at) { return byte_at(at) == first; });
            length >= kShortestFill) {
            add_line(names_[address], "FILL", fmt::format("${:02X},{}", first, length), comment);
            return length;
        }
        std::string operand;
        if (const uint32_t length = text_length(address); length >= kShortestText) {
            for (uint32_t at = address; at < address + length; ++at) operand += static_cast<char>(byte_at(at));
            add_line(names_[address], "FCC", '"' + operand + '"', comment);
            return length;
        }
        const uint32_t length =
            run_length(address, kBytesInData, [&](uint32_t at) { return text_length(at) < kShortestText; });
        for (uint32_t at = address; at < address + length; ++at)
            operand += fmt::format("{}${:02X}", at == address ? "" : ",", byte_at(at));
        add_line(names_[address], "FCB", operand, comment);
        return length;
    }

    const Image& image_;
    std::vector<ByteRole> roles_;
    std::vector<std::string> names_ = std::vector<std::string>(kAddressSpace);
    std::vector<bool> used_ = std::vector<bool>(kAddressSpace);
    std::unordered_set<std::string> taken_;  // in upper case
    std::string text_;
};

}  // namespace

std::string disassemble(const Image& image, std::span<const uint16_t> entries) {
    return Disassembler(image, entries).write();
}

}  // namespace phi2
