// Internal: the words that can stand in a statement's operation field.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/assembler/syntax/dialect.h"
#include "phi2/isa/opcode.h"

namespace phi2::assembler {

// clang-format off
enum class Action : uint8_t {
    instruction,
    // Conditions, which count even in skipped text.
    if_true, if_zero, if_positive, if_not_negative, if_negative, if_not_positive,
    if_defined, if_undefined, if_same, if_different, if_blank, if_not_blank, switch_,
    case_, else_if, else_, end_if,
    // Blocks.
    macro, macro_from_zero, repeat, for_each, for_each_character, while_, end_block, exit_macro, repeat_next, include,
    // Symbols.
    equate, assign, enumerate, enumerate_on, define, continue_define, undefine, function, module, local_prefix,
    section, end_section, public_,
    // Structures.
    structure, end_structure, dotted_structures,
    // Addresses.
    origin, sb_origin, move_origin, phase, dephase, end_relocation, code, dummy, ram_segment, sb_dummy, sb_end_dummy,
    sb_end_phase, sb_segment,
    // Data.
    bytes, words, swapped_words, longs, portable_words, text, text_zero, text_high_bit, binary_file, checksum,
    reserve, reserve_words, reserve_longs, storage, zeros, fill, align, even, sb_reserve_up_to, sb_numbers, sb_text, sb_hex,
    // The rest.
    end, cpu, option, dialect, radix, relaxed, high_first, low_first, padding, error, warning, assertion, title, ignore,
    unsupported, linkage,
};

constexpr bool is_between(Action action, Action first, Action last) { return action >= first && action <= last; }
constexpr bool is_conditional(Action action)       { return is_between(action, Action::if_true, Action::end_if); }
constexpr bool opens_condition(Action action)      { return is_between(action, Action::if_true, Action::switch_); }
constexpr bool is_block_directive(Action action)   { return is_between(action, Action::macro, Action::include); }
constexpr bool opens_block(Action action)          { return is_between(action, Action::macro, Action::while_); }
constexpr bool is_symbol_directive(Action action)  { return is_between(action, Action::equate, Action::public_); }
constexpr bool is_struct_directive(Action action)  { return is_between(action, Action::structure, Action::dotted_structures); }
constexpr bool is_address_directive(Action action) { return is_between(action, Action::origin, Action::sb_segment); }
constexpr bool sets_origin(Action action)          { return is_between(action, Action::origin, Action::sb_origin); }
constexpr bool is_data_directive(Action action)    { return is_between(action, Action::bytes, Action::sb_hex); }
// clang-format on

// Whether the label names something other than the statement's address.
constexpr bool consumes_label(Action action) {
    return action == Action::equate || action == Action::assign || action == Action::macro ||
           action == Action::macro_from_zero || action == Action::function || action == Action::structure ||
           action == Action::end_structure;
}

struct Keyword {
    std::string_view name;
    Action action = Action::instruction;
    DialectSet native = kAllDialects;                  // those whose own assembler knows it
    std::array<std::optional<uint8_t>, 8> opcodes{};   // by Mode
    std::array<const Keyword*, 2> with_accumulator{};  // LDA leads to LDAA and LDAB

    bool is(auto... any) const { return ((action == any) || ...); }
    std::optional<uint8_t> opcode(Mode mode) const { return opcodes[static_cast<size_t>(mode)]; }
};

// Ignores case, and a directive's leading dot or hash. Null if there is none.
const Keyword* find_keyword(std::string_view word);
// The SB-Assembler knows a directive by its dot and two letters.
const Keyword* find_sb_keyword(std::string_view word);
std::vector<std::string> keyword_names();

// "6801" for LDD. Empty if no relative of the 6800 has this instruction.
std::string_view later_chip_with(std::string_view mnemonic);

}  // namespace phi2::assembler
