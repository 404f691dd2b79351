// Registers, flags, cells and expressions. Each function but the first answers a request, and all throw Error.
#pragma once

#include <string>
#include <string_view>

#include "phi2/dap/protocol.h"
#include "phi2/debug/debugger.h"

namespace phi2::dap {

// "130 ($82, signed -126)"
std::string value_text(const Debugger& debugger, std::string_view expression);

Json scopes(const Debugger& debugger);
Json variables(const Debugger& debugger, const Members& request);
Json evaluate(const Debugger& debugger, const Members& request);
Json set_variable(Debugger& debugger, const Members& request);
Json set_expression(Debugger& debugger, const Members& request);
Json data_breakpoint_info(const Debugger& debugger, const Members& request);

// The registers and the first cells, a line each, as `phi2 run` ends.
std::string final_values(const Debugger& debugger);

}  // namespace phi2::dap
