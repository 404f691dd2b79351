// Internal: where each & stands in the body of a macro, which decides whether it is an AND or Intel's joiner.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "phi2/assembler/syntax/statement.h"

namespace phi2::assembler {

enum class Ampersand : uint8_t {
    plain,    // in a comment, in &&, or before the parameter of an inner IRP
    joiner,   // in a label or an operation, in a use of such a label, or with no value before it
    in_text,  // between quotes or delimiters
    operand,  // after what may be a value
};

// One for each byte of the body, or none if it has no &.
std::vector<Ampersand> classify_ampersands(std::string_view body, const Layout& layout);

}  // namespace phi2::assembler
