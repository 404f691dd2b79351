// The likeliest way to divide the bytes that the facts leave open into code, text, tables and other data.
#pragma once

#include <vector>

#include "phi2/image/code_map.h"
#include "phi2/image/finder/calls.h"
#include "phi2/image/finder/clues.h"
#include "phi2/image/finder/facts.h"

namespace phi2::finder {

// A role for each address. It takes time in proportion to the open bytes.
std::vector<ByteRole> likeliest_reading(const Image& image, const Facts& facts, const Clues& clues, Calls& calls);

}  // namespace phi2::finder
