// Some bytes of an image, read as an instruction.
#pragma once

#include <cstdint>

#include "phi2/image/image.h"
#include "phi2/isa/opcodes.h"

namespace phi2::finder {

inline bool holds(const Image& image, uint32_t address) {
    return address < kAddressSpace && image.has(static_cast<uint16_t>(address));
}

inline uint8_t byte_of(const Image& image, uint32_t address) {
    return image.at(static_cast<uint16_t>(address));
}

struct Instruction {
    Instruction(const Image& image, uint32_t at)
        : address(at),
          code(byte_of(image, at)),
          opcode(&kOpcodes[code]),
          flow(opcode->flow()),
          next(at + opcode->length()),
          operand(byte_of(image, at + 1)),
          valid(opcode->documented) {
        if (opcode->mode == Mode::relative) operand = static_cast<uint16_t>(next + (operand ^ 0x80U) - 0x80);
        if (next - at == 3) operand = static_cast<uint16_t>(operand << 8 | byte_of(image, at + 2));
        for (uint32_t byte = at; byte < next; ++byte) valid = valid && holds(image, byte);
    }

    bool is(Operation operation) const { return opcode->operation == operation; }
    bool in(Mode mode) const { return opcode->mode == mode; }
    // Control never goes on to `next`.
    bool ends() const { return flow == Flow::jump || flow == Flow::return_; }
    bool calls() const { return flow == Flow::call || flow == Flow::software_interrupt; }
    bool transfers() const { return flow == Flow::branch || flow == Flow::jump || flow == Flow::call; }
    // Control may go to `operand`.
    bool has_target() const { return transfers() && !in(Mode::indexed); }
    // It changes only flags, so it can also serve to step over an instruction that is hidden in its operand.
    bool only_tests() const {
        return is(Operation::cmp) || is(Operation::bit) || is(Operation::cpx) || is(Operation::tst);
    }

    uint32_t address;
    uint8_t code;
    const Opcode* opcode;
    Flow flow;
    uint32_t next;
    uint16_t operand;  // a value, an offset from X or an address; a branch's is its target
    bool valid;        // documented, and all in the image
};

}  // namespace phi2::finder
