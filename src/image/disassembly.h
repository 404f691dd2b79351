// Internal: image to source.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "phi2/image/image.h"

namespace phi2 {

// Source that assembles to the image's bytes. Code is whatever can be reached from the vectors, the start address,
// `entries` and the instructions of the image's own source; the rest is data.
std::string disassemble(const Image& image, std::span<const uint16_t> entries = {});

}  // namespace phi2
