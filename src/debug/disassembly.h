// Code as it stands in a machine's memory.
#pragma once

#include <cstdint>
#include <vector>

#include "phi2/profile/profile.h"
#include "phi2/session/source_map.h"

namespace phi2 {

// Splits all of memory into instructions. One begins wherever code has run, is about to, or has a label,
// so the one just before such a place may be shorter than its opcode needs.
std::vector<uint16_t> instruction_starts(const Machine& machine, const SourceMap& map, const Profile& profile);

}  // namespace phi2
