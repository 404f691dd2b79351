// How much some bytes look like code, text or other data, by themselves.
//
// Odds are in bits: 3 means eight times as likely as in random bytes, and -1 half as likely. So they add up.
#pragma once

#include <cstdint>

#include "phi2/image/finder/instruction.h"

namespace phi2::finder {

int opcode_odds(const Instruction& instruction);
// That `second` comes straight after `first`.
int pair_odds(const Instruction& first, const Instruction& second);

int text_odds(const Image& image, uint32_t address);
int data_odds(const Image& image, uint32_t address);

// One byte repeats from here, more often than an instruction would.
bool is_fill(const Image& image, uint32_t address);

inline bool is_printable(uint8_t byte) {
    return byte >= ' ' && byte <= '~';
}

}  // namespace phi2::finder
