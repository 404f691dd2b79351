#include "phi2/image/disassembly.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/isa/disassemble.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

constexpr uint32_t kBytesInRow = 8, kShortestText = 5, kLongestTextRow = 32, kLeastFill = 32;
constexpr uint32_t kLongestLead = 3;  // a loop that steps X first begins an entry before its table

// A name that every assembler takes for a plain symbol.
bool is_plain_name(const std::string& upper) {
    if (upper.empty() || upper == "A" || upper == "B" || upper == "X" || upper[0] < 'A') return false;
    return upper.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.") == std::string::npos;
}

bool can_be_quoted(uint8_t byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

// Whether an assembler might choose direct addressing for this extended opcode.
bool has_direct_twin(uint8_t code) {
    return code >= 0x80 && kOpcodes[code - 0x20U].documented;
}

}  // namespace

Disassembly::Disassembly(const Image& image, CodeMap map, const Notes& notes, std::span<const uint16_t> entries,
                         std::optional<Memory> memory)
    : bytes_(kAddressSpace), start_(image.start), map_(std::move(map)), notes_(notes) {
    for (const Segment& segment : image.segments()) {
        std::ranges::copy(segment.bytes, bytes_.begin() + segment.address);
        for (size_t offset = 0; offset < segment.bytes.size(); ++offset) loaded_[segment.address + offset] = true;
    }
    if (memory) bytes_ = std::move(memory->bytes);
    adopt_symbols(image, memory.has_value());
    find_plain_text();
    for (const uint16_t entry : entries) refer_to(entry);
    if (start_) refer_to(*start_);
    for (const uint16_t from : kAllAddresses)
        if (const std::optional<uint16_t> target = target_at(from); target && !(memory && memory->guessed[from]))
            references_.push_back({refer_to(*target, is_pointer(from)), from});
    std::sort(references_.begin(), references_.end());

    std::bitset<kAddressSpace> breaks = loaded_ ^ (loaded_ << 1U);
    for (const auto& [address, name] : labels_) breaks[address] = true;
    for (const Reference& reference : references_) breaks[reference.anchor] = true;
    for (const auto& [address, text] : notes.comments) breaks[address] = true;
    const auto break_around = [&](AddressRange range) {
        breaks[range.first] = breaks[(range.last + 1U) & 0xFFFF] = true;
    };
    for (const auto& [address, mark] : notes.marks) break_around(mark.range);
    for (const auto& [address, patch] : notes.patches) break_around(patch.range());
    for (uint32_t address = 0; address < kAddressSpace;)
        address +=
            map_.roles[address] == ByteRole::absent ? 1 : rows_.emplace_back(row_from(address, breaks)).range.size();
}

// A small constant is more likely a count or a character than an address.
void Disassembly::adopt_symbols(const Image& image, bool any_label) {
    for (const bool constants : {false, true})
        for (const Symbol& symbol : image.symbols) {
            if ((symbol.kind == Symbol::Kind::constant) != constants || (constants && symbol.value < 0x100)) continue;
            if (labels_.contains(symbol.value)) continue;
            const std::string upper = to_upper(symbol.name);
            if ((is_plain_name(upper) && addresses_.emplace(upper, symbol.value).second) || (any_label && !constants))
                labels_[symbol.value] = symbol.name;
        }
}

// Data that can be read as text is shown so, even if the search for code was not sure of it.
void Disassembly::find_plain_text() {
    std::bitset<kAddressSpace> open = loaded_;
    for (const auto& [first, mark] : notes_.marks)
        for (const uint16_t address : mark.range) open[address] = false;
    for (uint32_t first = 0, end = 0; first < kAddressSpace; first = ++end) {
        while (end < kAddressSpace && map_.roles[end] == ByteRole::data && open[end] && can_be_quoted(bytes_[end]))
            ++end;
        if (end - first >= kShortestText)
            std::fill(map_.roles.begin() + first, map_.roles.begin() + end, ByteRole::text);
    }
}

std::array<uint8_t, 4> Disassembly::bytes_from(uint16_t address) const {
    std::array<uint8_t, 4> bytes{};
    for (uint8_t& byte : bytes) byte = bytes_[address++];
    return bytes;
}

bool Disassembly::is_pointer(uint16_t address) const {
    return std::ranges::binary_search(map_.pointers, address);
}

std::optional<uint16_t> Disassembly::target_at(uint16_t address) const {
    const ByteRole role = map_.roles[address];
    if (role != ByteRole::address && role != ByteRole::opcode) return std::nullopt;
    const std::array<uint8_t, 4> bytes = bytes_from(address);
    if (role == ByteRole::address) return static_cast<uint16_t>(bytes[0] << 8 | bytes[1]);
    if (kOpcodes[bytes[0]].mode == Mode::immediate16 && (bytes[1] != 0 || is_pointer(address)))
        return static_cast<uint16_t>(bytes[1] << 8 | bytes[2]);
    return operand_address(address, bytes);
}

// An address inside an instruction goes by the instruction's label, unless it has a symbol or points at what follows.
uint16_t Disassembly::anchor_of(uint16_t address, bool may_precede) const {
    if (labels_.contains(address)) return address;
    for (uint32_t at = address; may_precede && at <= address + kLongestLead && at < kAddressSpace; ++at) {
        if (map_.roles[at] == ByteRole::opcode) break;
        if (loaded_[at] && map_.roles[at] != ByteRole::inside) return static_cast<uint16_t>(at);
    }
    uint16_t first = address;
    while (map_.roles[first] == ByteRole::inside) --first;
    return loaded_[first] ? first : address;
}

uint16_t Disassembly::refer_to(uint16_t target, bool may_precede) {
    const uint16_t anchor = anchor_of(target, may_precede);
    if (labels_.contains(anchor) || !loaded_[anchor]) return anchor;
    std::string name = fmt::format("{}{:04X}", map_.roles[anchor] == ByteRole::opcode ? 'L' : 'D', anchor);
    while (!addresses_.emplace(name, anchor).second) name += '_';
    labels_[anchor] = name;
    return anchor;
}

Disassembly::Row Disassembly::row_from(uint32_t address, const std::bitset<kAddressSpace>& breaks) const {
    const ByteRole role = map_.roles[address];
    const auto row = [&](Row::Kind kind, uint32_t size) {
        return Row{kind, {static_cast<uint16_t>(address), static_cast<uint16_t>(address + size - 1)}};
    };
    // How many bytes can share a row of data, and pass `test`.
    const auto run = [&](uint32_t most, auto test) {
        uint32_t end = address;
        while (end < std::min(kAddressSpace, address + most) && map_.roles[end] == role &&
               (end == address || !breaks[end]) && test(end))
            ++end;
        return end - address;
    };
    const auto begins_fill = [&](uint32_t at) {
        uint32_t end = at + 1;
        while (end < std::min(kAddressSpace, at + kLeastFill) && bytes_[end] == bytes_[at] && !breaks[end] &&
               map_.roles[end] == role)
            ++end;
        return end - at == kLeastFill;
    };
    const auto is_text = [&](uint32_t at) { return role == ByteRole::text && can_be_quoted(bytes_[at]); };

    if (role == ByteRole::opcode) return row(Row::Kind::instruction, kOpcodes[bytes_[address]].length());
    if (role == ByteRole::address) return row(Row::Kind::address, 2);
    if (begins_fill(address))
        return row(Row::Kind::fill, run(kAddressSpace, [&](uint32_t at) { return bytes_[at] == bytes_[address]; }));
    if (is_text(address)) return row(Row::Kind::text, run(kLongestTextRow, is_text));
    return row(Row::Kind::bytes, run(kBytesInRow, [&](uint32_t at) { return !is_text(at) && !begins_fill(at); }));
}

size_t Disassembly::row_at(uint16_t address) const {
    const auto found = std::ranges::partition_point(rows_, [&](const Row& row) { return row.range.last < address; });
    return static_cast<size_t>(found - rows_.begin());
}

std::string_view Disassembly::label(uint16_t address) const {
    const auto found = labels_.find(address);
    return found == labels_.end() ? std::string_view() : found->second;
}

std::optional<uint16_t> Disassembly::find_label(std::string_view name) const {
    const auto found = addresses_.find(to_upper(name));
    return found == addresses_.end() ? std::nullopt : std::optional(found->second);
}

std::string Disassembly::name_of(uint16_t address, bool may_precede) const {
    const uint16_t anchor = anchor_of(address, may_precede);
    const std::string name(label(anchor));
    return anchor == address || name.empty() ? name : fmt::format("{}{:+}", name, address - anchor);
}

std::string Disassembly::address_text(uint16_t address) const {
    const std::string name = name_of(address);
    return name.empty() ? fmt::format("${:04X}", address) : name;
}

std::string_view Disassembly::operation(const Row& row) const {
    constexpr std::array<std::string_view, 5> kDirectives{"", "FDB", "FCC", "FILL", "FCB"};
    return row.kind == Row::Kind::instruction ? kOpcodes[bytes_[row.range.first]].mnemonic
                                              : kDirectives[static_cast<size_t>(row.kind)];
}

std::string Disassembly::operand(const Row& row) const {
    const uint16_t address = row.range.first;
    const std::array<uint8_t, 4> bytes = bytes_from(address);
    std::string text;
    switch (row.kind) {
    case Row::Kind::address: return address_text(static_cast<uint16_t>(bytes[0] << 8 | bytes[1]));
    case Row::Kind::fill: return fmt::format("${:02X},{}", bytes[0], row.range.size());
    case Row::Kind::text:
        for (const uint16_t at : row.range) text += static_cast<char>(bytes_[at]);
        return '"' + text + '"';
    case Row::Kind::bytes:
        for (const uint16_t at : row.range) text += fmt::format("{}${:02X}", at == address ? "" : ",", bytes_[at]);
        return text;
    case Row::Kind::instruction: break;
    }
    const Opcode& opcode = kOpcodes[bytes[0]];
    if (const std::optional<uint16_t> pointed = target(row); pointed && opcode.mode == Mode::immediate16)
        if (const std::string name = name_of(*pointed, is_pointer(address)); !name.empty()) return '#' + name;
    if (opcode.mode == Mode::extended && bytes[1] == 0 && has_direct_twin(bytes[0])) text = ">";
    if (opcode.mode == Mode::direct && bytes[1] >= address && loaded_[bytes[1]]) text = "<";
    const std::string whole = disassemble_instruction(address, bytes, [this](uint16_t at) { return name_of(at); });
    return text += trim(std::string_view(whole).substr(opcode.mnemonic.size()));
}

std::string Disassembly::comment(const Row& row) const {
    constexpr std::array<const char*, 4> kVectorNames{"IRQ", "SWI", "NMI", "reset"};
    const uint16_t first = row.range.first;
    std::vector<std::string> parts;
    if (const auto offset = static_cast<size_t>(first - map_.vectors);
        row.kind == Row::Kind::address && offset < 8 && offset % 2 == 0)
        parts.emplace_back(kVectorNames[offset / 2]);
    if (row.kind == Row::Kind::instruction && !kOpcodes[bytes_[first]].documented) parts.emplace_back("undocumented");
    for (auto each = notes_.comments.lower_bound(first); each != notes_.comments.upper_bound(row.range.last); ++each)
        parts.push_back(each->second);
    for (auto each = notes_.patches.lower_bound(first); each != notes_.patches.upper_bound(row.range.last); ++each) {
        const std::vector<uint8_t>& was = each->second.was;
        parts.emplace_back("patched, was");
        for (size_t index = 0; index < std::min<size_t>(was.size(), kBytesInRow); ++index)
            parts.back() += fmt::format(" {:02X}", was[index]);
        if (was.size() > kBytesInRow) parts.back() += " ..";
    }
    return join(parts, "; ");
}

std::optional<uint16_t> Disassembly::target(const Row& row) const {
    return target_at(row.range.first);
}

std::vector<uint16_t> Disassembly::references_to(AddressRange range) const {
    std::vector<uint16_t> found;
    for (auto each = std::lower_bound(references_.begin(), references_.end(), Reference{range.first, 0});
         each != references_.end() && each->anchor <= range.last; ++each)
        found.push_back(each->from);
    std::ranges::sort(found);
    return found;
}

}  // namespace phi2
