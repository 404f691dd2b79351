// Addresses as they are typed in the window, where a bare number is hex, as the panels show it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "phi2/image/image.h"

namespace phi2 {

// Puts `$` before each address that is a bare number, in "0100", "E000+4" or "change 40..4F if A == 10". A symbol such
// as ADD stays one. Offsets, lengths, line numbers and conditions stay decimal, as the panels show those too.
std::string with_hex_addresses(std::string_view text, const Image& image);

// Throws Error.
uint16_t resolve_address_box(const Image& image, std::string_view text);

}  // namespace phi2
