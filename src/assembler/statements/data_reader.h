// Internal: what the readers of data statements share.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "phi2/assembler/pass.h"

namespace phi2::assembler {

// Reads one statement into its bytes. The readers throw Fault.
class DataReader {
public:
    DataReader(Pass& pass, Statement& statement) : pass_(pass), statement_(statement) {}

protected:
    bool take_comma() { return operands_.take_comma(cursor_); }
    void store(int64_t number, uint32_t width = 1, bool low_first = false) {
        for (uint32_t byte = 0; byte < width; ++byte)
            bytes_.push_back(static_cast<uint8_t>(number >> (8 * (low_first ? byte : width - 1 - byte))));
    }

    // These are in text.cpp.
    void text();
    std::string string();
    bool takes_spaced_string();
    std::optional<std::string> take_computed_text();
    void warn_if_number_elsewhere(size_t at);

    // These are in sb_data.cpp.
    void sb_numbers();
    void sb_text();
    void sb_hex();

    Pass& pass_;
    Statement& statement_;
    Cursor& cursor_ = statement_.operands;
    Operands& operands_ = pass_.operands;
    const Dialect& dialect_ = pass_.dialect();
    std::vector<uint8_t> bytes_;

private:
    void delimited_text();
    bool at_counted_text(Cursor cursor) const;
    bool at_text_expression(bool first) const;
    void sb_string();
};

}  // namespace phi2::assembler
