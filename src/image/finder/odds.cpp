#include "phi2/image/finder/odds.h"

#include <array>
#include <cstdlib>
#include <string_view>

namespace phi2::finder {
namespace {

// Estimates of how often programmers use each opcode. The undocumented ones are never asked about.
// clang-format off
constexpr std::array<int, 256> kOpcodeOdds{
//  x0  x1  x2  x3  x4  x5  x6  x7  x8  x9  xA  xB  xC  xD  xE  xF
     0, -1,  0,  0,  0,  0, -3, -3,  3,  2, -5, -5, -1, -1, -3, -2,  // 0x  NOP, flags, INX, DEX
    -2, -1,  0,  0,  0,  0,  1,  0,  0, -3,  0, -1,  0,  0,  0,  0,  // 1x  A with B
     3,  0, -1, -1,  1,  1,  3,  3, -4, -4,  0,  0, -2, -2, -2, -2,  // 2x  branches
     0,  0,  1,  1, -3, -3,  1,  1,  0,  3,  0, -2,  0,  0, -5, -3,  // 3x  the stack
    -3,  0,  0, -1,  0,  0, -2, -2,  0, -1,  1,  0,  0,  0,  0,  1,  // 4x  NEG to CLR: A
    -3,  0,  0, -2, -2,  0, -2, -3, -1, -2,  1,  0,  0, -1,  0,  1,  // 5x              B
    -5,  0,  0, -4, -4,  0, -4, -5, -4, -4, -3,  0, -3, -2, -1, -1,  // 6x              indexed
    -5,  0,  0, -3, -4,  0, -3, -5, -4, -3,  0,  0,  0,  0,  2,  1,  // 7x              extended
    -1,  2, -3,  0,  0, -2,  3,  0, -3, -2, -2,  0, -1,  3, -2,  0,  // 8x  A and SP: immediate
    -2, -1, -3,  0, -4, -5,  2,  2, -4, -3, -3, -1, -1,  0, -2, -2,  // 9x            direct
    -3, -1, -4,  0, -4, -5,  2,  1, -4, -4, -4, -2, -4, -2, -4, -5,  // Ax            indexed
    -3, -2, -4,  0, -4, -5,  1,  1, -5, -4, -4, -3, -2,  4, -3, -3,  // Bx            extended
    -2,  0, -3,  0, -1, -3,  2,  0, -4, -3, -3, -1,  0,  0,  3,  0,  // Cx  B and X: immediate
    -3, -2, -3,  0, -5, -5,  1,  1, -5, -3, -4, -2,  0,  0,  2,  2,  // Dx           direct
    -4, -2, -4,  0, -5, -5,  0,  0, -5, -4, -5, -3,  0,  0,  0, -4,  // Ex           indexed
    -4, -3, -4,  0, -5, -5, -1, -1, -5, -5, -5, -4,  0,  0,  1,  1,  // Fx           extended
};
// clang-format on

bool loads(const Instruction& instruction) {
    return instruction.opcode->target != Register::none &&
           (instruction.is(Operation::load) || instruction.is(Operation::load16) || instruction.is(Operation::clr));
}

bool shifts(const Instruction& instruction) {
    using enum Operation;
    return instruction.is(asl) || instruction.is(rol) || instruction.is(lsr) || instruction.is(asr) ||
           instruction.is(ror);
}

bool is_letter(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z';
}

}  // namespace

int opcode_odds(const Instruction& instruction) {
    return kOpcodeOdds[instruction.code];
}

int pair_odds(const Instruction& first, const Instruction& second) {
    const Register target = first.opcode->target;
    const bool same_register = target != Register::none && target == second.opcode->target;
    const bool branches = second.flow == Flow::branch;
    if (first.only_tests()) return branches ? 3 : second.flow == Flow::next ? -4 : -1;
    if (first.flow == Flow::return_) return first.code == second.code ? -3 : 0;
    if (first.code == second.code && first.ends()) return 3;
    if (first.code == second.code && first.in(Mode::inherent)) return opcode_odds(first) < 2 ? 4 : 2;
    if (shifts(first) && shifts(second)) return 4;
    if (first.in(Mode::extended) && second.in(Mode::extended) && std::abs(first.operand - second.operand) <= 4)
        return 4;
    if (loads(first) && same_register) {
        if (second.is(Operation::store) || second.is(Operation::store16)) return 2;
        if (loads(second) && !(target == Register::x && second.in(Mode::indexed))) return -5;
    }
    if (branches && loads(first) && (first.in(Mode::immediate) || first.in(Mode::immediate16))) return -3;
    if (branches && (first.is(Operation::dec) || first.is(Operation::dec16))) return 2;
    return 0;
}

bool is_fill(const Image& image, uint32_t address) {
    constexpr uint32_t kShortestFill = 12;
    uint32_t first = address, end = address + 1;
    const auto same = [&](uint32_t at) {
        return end - first < kShortestFill && byte_of(image, at) == byte_of(image, address);
    };
    while (same(end)) ++end;
    while (same(first - 1)) --first;
    return end - first == kShortestFill;
}

int text_odds(const Image& image, uint32_t address) {
    const uint8_t byte = byte_of(image, address), before = byte_of(image, address - 1);
    const auto lower = [](uint8_t letter) { return letter >= 'a' && letter <= 'z'; };
    if (byte == ' ') return 5;
    if (is_letter(byte)) return 3;
    if (lower(byte)) return lower(before) || before == ' ' ? 3 : 0;
    if (byte == '\r' || byte == '\n') return before == '\r' ? 6 : 2;
    if (byte >= '0' && byte <= '9') return 1;
    if (is_printable(byte))
        return std::string_view(".,:?!-*=()'").find(static_cast<char>(byte)) != std::string_view::npos ? 1 : -2;
    // What ends a text: a null, an EOT, or the high bit of its last letter.
    if ((byte == 0 || byte == 4) && (is_printable(before) || before == '\r' || before == '\n')) return 2;
    if (is_letter(byte & 0x7F) && is_letter(before)) return 1;
    return byte == 0 || byte == 4 || byte == 7 ? -1 : -8;
}

// Tables are made of fill, small numbers, smooth curves and rows that resemble each other.
int data_odds(const Image& image, uint32_t address) {
    const auto back = [&](uint32_t distance) -> int { return byte_of(image, address - distance); };
    const int byte = back(0);
    if (byte == back(1)) return byte != back(2) ? 3 : byte == back(4) || byte == 0 || byte == 0xFF ? 7 : 4;
    if (std::abs(static_cast<int8_t>(byte - 2 * back(1) + back(2))) <= 3) return 4;
    if (byte == 0) return 3;
    if (byte < 0x10 || byte == 0xFF || byte == back(2) || std::abs(byte - back(1)) <= 8) return 2;
    return -1;
}

}  // namespace phi2::finder
