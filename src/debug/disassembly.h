// Code as it stands in a machine's memory.
#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "phi2/image/disassembly.h"
#include "phi2/profile/profile.h"
#include "phi2/session/source_map.h"

namespace phi2 {

// Splits all of memory into instructions. One begins wherever code has run, is about to, or has a label,
// so the one just before such a place may be shorter than its opcode needs.
std::vector<uint16_t> instruction_starts(const Machine& machine, const SourceMap& map, const Profile& profile);

// The program is shown as `phi2 dis` shows it. Whatever else has been written to memory is read as instructions.
// The search for code is repeated only when the run has been somewhere that it missed.
class LiveDisassembly {
public:
    Disassembly of(const Machine& machine, const SourceMap& names, const Profile& profile, const Notes& notes);
    // Call it when the program's image or the notes have changed.
    void search_again() { map_.reset(); }

    // The opcodes that the search was told of because they ran. With these, `phi2 dis` finds the same code.
    const std::set<uint16_t>& discoveries() const { return discoveries_; }

private:
    CodeHints hints(const Notes& notes) const;
    void learn(const Machine& machine, const Image& image, const Profile& profile, const Notes& notes);

    std::optional<CodeMap> map_;
    std::set<uint16_t> discoveries_;
    std::bitset<kAddressSpace> ever_patched_;  // the profile cannot say which of its bytes ran there
};

}  // namespace phi2
