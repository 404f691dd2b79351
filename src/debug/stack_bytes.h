// What the bytes on the stack are.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/debugger.h"

namespace phi2 {

struct StackItem {
    uint16_t address = 0;
    uint32_t size = 1;
    uint16_t value = 0;
    std::string meaning;           // "return to LOOP+3", "saved X", "pushed by INNER", or empty
    std::optional<uint16_t> code;  // where a return address leads
};

// From SP+1 up through the outermost call, and a few bytes more, since nothing says where a program's stack began.
std::vector<StackItem> stack_items(Debugger& debugger);

}  // namespace phi2
