// Internal: which bytes of an image are code. docs/finding-code.md describes the method.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "phi2/base/address_range.h"
#include "phi2/image/image.h"

namespace phi2 {

enum class ByteRole : uint8_t {
    absent,
    data,
    text,  // each byte of it. Marked text may hold any bytes, not only printable ones.
    opcode,
    address,  // the high byte of a vector or of a table's entry
    inside,   // a later byte of an instruction or an address
};

// What the user says that some bytes are. Code is decoded from the first of them, and followed beyond the last.
struct Mark {
    enum class Kind : uint8_t { code, text, bytes, addresses };

    Kind kind = Kind::code;
    AddressRange range;

    bool operator==(const Mark&) const = default;
};

// Marks outrank what was executed, and that outranks entries and everything that is worked out.
struct CodeHints {
    std::vector<uint16_t> entries{};
    std::vector<uint16_t> executed{};  // the addresses of opcodes, in any order
    std::vector<Mark> marks{};         // later ones win
};

struct CodeMap {
    // One for each address. Only documented opcodes count as code, and no two instructions overlap.
    std::vector<ByteRole> roles = std::vector<ByteRole>(kAddressSpace);
    // In order, each LDX #, LDS # and CPX # whose operand is known to be an address in or beside the image.
    std::vector<uint16_t> pointers;
    // Where the IRQ, SWI, NMI and reset vectors start: at $FFF8, or at the end of a ROM that is mirrored there.
    uint16_t vectors = 0xFFF8;
};

// The image's start address and the lines of its source, if it has any, count as hints too.
CodeMap map_code(const Image& image, const CodeHints& hints = {});

std::array<uint8_t, 4> bytes_at(const Image& image, uint32_t address);
uint16_t word_at(const Image& image, uint32_t address);

}  // namespace phi2
