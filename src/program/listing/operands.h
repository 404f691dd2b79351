// Internal: what a listing's source says that its bytes should be. The dialect is not known, so only what is plain
// counts.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "phi2/program/listing/row.h"

namespace phi2::listing {

struct Data {
    std::vector<std::optional<uint8_t>> bytes;  // nothing for one whose value is not plain
    bool whole = false;                         // these are all that the line has
};

class Operands {
public:
    // A name that gets two values, as a local label or a SET does, has none.
    void define(std::string_view name, uint16_t value, int line);
    std::optional<uint16_t> find(std::string_view name) const;
    bool has(std::string_view name) const { return names_.contains(name); }

    // The first operand's value. `here` is the value of *.
    std::optional<int64_t> value(const Row& row, std::optional<uint32_t> here) const;
    // `room` is the distance to the next address that is shown, if there is one.
    Data data(const Row& row, uint32_t here, std::optional<uint32_t> room) const;
    // How an instruction's bytes disagree with its source.
    std::optional<Fault> check_instruction(const Row& row, uint32_t here) const;

private:
    struct Name {
        std::optional<uint16_t> value;
        int line = 0;
    };

    // With `as_hex`, it reads as a disassembler or a hand assembly writes: 10, E07E and LE07E are all hex.
    std::optional<int64_t> evaluate(Cursor& cursor, std::optional<uint32_t> here, bool as_hex = false) const;
    // For an undefined name at the cursor that is one character from a defined one, which it resembles or whose value
    // the bytes give.
    std::optional<Fault> misread_name(Cursor cursor, uint32_t given) const;
    Data list_of_items(const Row& row, uint32_t here, bool may_be_cut) const;

    std::unordered_map<std::string_view, Name, assembler::Caseless, assembler::Caseless> names_;
};

}  // namespace phi2::listing
