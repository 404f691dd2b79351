// Internal: one line of a listing or a dump, taken apart.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "phi2/assembler/syntax/keywords.h"
#include "phi2/program/listing/words.h"

namespace phi2::listing {

using assembler::Action;
using assembler::Keyword;

inline constexpr size_t kMaxLines = 200'000, kMaxLineLength = 1000;
inline constexpr size_t kMaxBytes = size_t{1} << 20;  // counting those that are given twice, repeated or filled in

// How a file places its fields.
struct Layout {
    enum class Numbers : uint8_t { none, first, after_bytes };

    Numbers numbers = Numbers::none;  // of the lines
    uint32_t radix = 16;              // of the addresses: od's are octal
    bool bytes_in_comments = false;   // as f9dasm has them
    size_t label_column = 0;          // 0 unless the labels line up, to the right of the bytes
    size_t operation_column = 0;
};

struct Byte {
    uint8_t value = 0;
    bool known = true;
    uint16_t at = 0;  // its offset in the line
};

struct Row {
    std::string_view text;
    int line = 0;

    std::optional<uint32_t> number{};  // the line number that is printed
    size_t number_end = 0;             // its last column
    char section = 0;                  // the letter after it, in Motorola's listings

    std::optional<uint32_t> address{};
    size_t address_at = 0;
    bool is_offset = false;  // the address has six digits or more, as in a dump of a file
    bool repeats = false;    // the line is a lone *

    std::vector<Byte> bytes{};
    size_t last_group = 0;           // the number of bytes in the last word of them
    bool has_groups = false;         // some word looks like bytes and like no name, even if the row is faulty
    bool swapped = false;            // they were printed as words, low byte first
    bool has_text = false;           // the line ends with them as text
    std::optional<Word> value{};     // an EQU's value, an RMB's count or a branch's target
    std::optional<Word> checksum{};  // if it is set apart from the bytes

    std::string_view label{}, operation{};
    const Keyword* keyword = nullptr;  // null for a macro or prose
    size_t operand_at = 0;

    std::optional<Fault> error{}, warning{};
    std::string_view warning_kind{};  // if it has one, only the first warning of the kind is shown

    bool is(auto... any) const { return keyword != nullptr && keyword->is(any...); }
    bool is_data() const {
        return keyword != nullptr && is_data_directive(keyword->action) && !reserves() && !(moves() && bytes.empty());
    }
    bool moves() const {
        return keyword != nullptr &&
               (is_address_directive(keyword->action) || is(Action::align, Action::even, Action::sb_reserve_up_to));
    }
    bool reserves() const { return is(Action::reserve, Action::reserve_words, Action::reserve_longs, Action::storage); }
    bool emits() const { return is(Action::instruction) || is_data(); }
    // Whether the first byte is an opcode of the instruction that the row names.
    bool agrees() const;
    size_t offset_of(std::string_view part) const { return static_cast<size_t>(part.data() - text.data()); }
};

// What the rows before this one have shown.
struct Above {
    std::optional<uint32_t> next_address;
    size_t number_end = 0, byte_column = 0;
    bool may_wrap = false;  // the last line filled the page's width
};

Row read_row(std::string_view text, const Layout& layout, const Above& above);

// Reads the words after the address.
void read_fields(Row& row, std::span<const Word> words, const Layout& layout);

// The rows that say anything, in the layout that fits best. Empty if the text is neither a listing nor a dump.
std::vector<Row> read_rows(std::string_view text);

// Leaves an error or a warning in each row that has more than was read from it, or whose place is a guess.
void check_leftovers(std::vector<Row>& rows, bool is_dump);

// These two are for a dump, in which no row has an operation. They leave what is wrong in the rows.
void expand_repeats(std::vector<Row>& rows);
void take_checksums(std::vector<Row>& all, bool ignore_wrong);

}  // namespace phi2::listing
