// Internal: bytes as rows of source, for `phi2 dis` and for the window.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "phi2/image/notes.h"

namespace phi2 {

class Disassembly {
public:
    struct Row {
        enum class Kind : uint8_t { instruction, address, text, fill, bytes };

        Kind kind = Kind::bytes;
        AddressRange range;
    };

    // All 64 KB of a machine that runs the image, in place of the image's own bytes.
    struct Memory {
        std::vector<uint8_t> bytes;
        std::bitset<kAddressSpace> guessed;  // instructions that may be data, and so refer to nothing
    };

    // Names come from the image's symbols, and `entries` get labels.
    Disassembly(const Image& image, CodeMap map, const Notes& notes, std::span<const uint16_t> entries = {},
                std::optional<Memory> memory = {});

    const std::vector<Row>& rows() const { return rows_; }
    // The index of the row that holds the address, which must not be absent.
    size_t row_at(uint16_t address) const;

    std::string_view label(uint16_t address) const;
    std::optional<uint16_t> find_label(std::string_view name) const;  // in either case
    // "LE000", "LE000+1" or "$E000".
    std::string address_text(uint16_t address) const;

    std::string_view operation(const Row& row) const;
    std::string operand(const Row& row) const;
    // The user's comments, and what a vector is for or a patch has replaced.
    std::string comment(const Row& row) const;
    // The address that its operand names.
    std::optional<uint16_t> target(const Row& row) const;
    // The rows, by their addresses and in order, whose operands name something in the range.
    std::vector<uint16_t> references_to(AddressRange range) const;

    // It assembles to the image's bytes.
    std::string source() const;

private:
    // The anchor is the address of the label that the operand uses, as in LE000+1.
    struct Reference {
        uint16_t anchor = 0, from = 0;

        auto operator<=>(const Reference&) const = default;
    };

    void adopt_symbols(const Image& image, bool any_label);
    void find_plain_text();
    uint16_t refer_to(uint16_t target, bool may_precede = false);
    uint16_t anchor_of(uint16_t address, bool may_precede) const;
    std::string name_of(uint16_t address, bool may_precede = false) const;
    std::optional<uint16_t> target_at(uint16_t address) const;
    bool is_pointer(uint16_t address) const;
    Row row_from(uint32_t address, const std::bitset<kAddressSpace>& breaks) const;
    std::array<uint8_t, 4> bytes_from(uint16_t address) const;

    std::vector<uint8_t> bytes_;
    std::bitset<kAddressSpace> loaded_;
    std::optional<uint16_t> start_;
    CodeMap map_;
    Notes notes_;
    std::map<uint16_t, std::string> labels_;
    std::unordered_map<std::string, uint16_t> addresses_;  // of the labels, in upper case
    std::vector<Reference> references_;                    // in order
    std::vector<Row> rows_;
};

// "LABEL   OPER    OPERAND         ; comment", with no blanks at the end.
std::string source_line(std::string_view label, std::string_view operation, std::string_view operand,
                        std::string_view comment = {});
// "from E0D0 E123", or "from E0D0 E123 and 5 more" if there are over `most`. Empty if there are none.
std::string references_text(std::span<const uint16_t> references, size_t most);

// The source of an image, which must have the notes' names and patches already. `hints` add to those of the notes.
std::string disassemble(const Image& image, const Notes& notes = {}, const CodeHints& hints = {});

}  // namespace phi2
