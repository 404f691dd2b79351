// A place in a disassembly of all memory, with a selection and the way back.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "phi2/image/disassembly.h"

namespace phi2 {

class RowCursor {
public:
    uint16_t address() const { return address_; }
    bool is_extended() const { return anchor_.has_value(); }
    // Instructions and addresses are selected whole. Unless it is extended, it reaches to the end of the cursor's row.
    AddressRange selection(const Disassembly& text) const;

    void move_to(uint16_t address, bool extend = false);
    void move_by_rows(const Disassembly& text, ptrdiff_t rows, bool extend);
    // By one byte of data, or by a whole instruction or address.
    void move_by_byte(const Disassembly& text, bool forward, bool extend);

    // These leave a way back. All but jump() throw Error if there is nowhere to go.
    void jump(uint16_t address);
    void follow_operand(const Disassembly& text);
    // To the first row that refers to the cursor's, and then to each in turn. They return words such as "2 of 5".
    std::string first_reference(const Disassembly& text);
    std::string next_reference();
    void go_back();

private:
    uint16_t address_ = 0;
    std::optional<uint16_t> anchor_;
    bool by_byte_ = false;
    std::vector<uint16_t> trail_, references_;
    size_t next_reference_ = 0;
    std::string referred_;
};

}  // namespace phi2
