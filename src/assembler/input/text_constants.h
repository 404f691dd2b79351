// Internal: the text constants of A09. NAME TEXT VALUE defines one, and &NAME stands for it anywhere in a line.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "phi2/assembler/context.h"

namespace phi2::assembler {

constexpr bool is_constant_part(char c) {
    return is_alphanumeric(c) || is_one_of(c, "_.$");
}

// In a program without text constants, the same statement stores bytes.
inline bool may_define_text_constant(const Statement& statement) {
    return statement.is(Action::text) && !statement.label.empty() && equal_ignoring_case(statement.operation, "TEXT");
}

class TextConstants {
public:
    // Throws Fault.
    void define(Context& context, Statement& statement);
    // The options' defines count too. A constant's own text is not searched again, so none can expand for ever.
    std::string apply(Context& context, std::string_view line) const;

private:
    std::unordered_map<std::string, std::string> texts_;  // by name in upper case
};

}  // namespace phi2::assembler
