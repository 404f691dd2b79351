// An expression that the user keeps an eye on. It is written as a breakpoint's condition is.
#pragma once

#include <string>
#include <string_view>

#include "phi2/image/image.h"
#include "phi2/machine/machine.h"

namespace phi2 {

// "122 ($7A)", or "-5". Throws Error.
std::string watched_value(std::string_view expression, const Image& image, const Machine& machine);

}  // namespace phi2
