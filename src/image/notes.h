// Internal: what a user has found out about a ROM, and the text file that keeps it. docs/disassembly.md describes that.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/image/code_map.h"

namespace phi2 {

inline constexpr size_t kMaxNotesBytes = size_t{4} << 20, kMaxNameLength = 32, kMaxCommentBytes = 500;

struct Patch {
    uint16_t address = 0;
    std::vector<uint8_t> now, was;  // of one length

    AddressRange range() const { return {address, static_cast<uint16_t>(address + now.size() - 1)}; }
    bool operator==(const Patch&) const = default;
};

// Each map goes by the first address. No two marks overlap, and no two patches.
struct Notes {
    std::optional<uint16_t> load;  // of a raw file
    std::optional<uint32_t> crc;   // of the bytes that they were made for
    std::map<uint16_t, std::string> names, comments;
    std::map<uint16_t, Mark> marks;
    std::map<uint16_t, Patch> patches;
    std::set<uint16_t> ran;                        // opcodes that only a run has shown to be code
    std::multimap<uint32_t, std::string> remarks;  // the file's own # lines, by the place of the note below them

    bool operator==(const Notes&) const = default;

    // Empty text removes it. These two throw Error.
    void name(uint16_t address, std::string_view text);
    void comment(uint16_t address, std::string_view text);
    // It takes the place of other marks there.
    void mark(const Mark& mark);
    void unmark(AddressRange range);
    // It absorbs the patches that it overlaps. `original` is the image without any.
    void patch(const Segment& bytes, const Image& original);
    void unpatch(AddressRange range);  // all that touch it, whole
    const Patch* patch_at(uint16_t address) const;

    CodeHints hints() const;
};

// Whether the text claims to be notes, however damaged.
bool looks_like_notes(std::string_view text);
// `text` has LF line ends, and may be blank. Throws Error.
Notes parse_notes(std::string_view text, const std::string& path);
std::string format_notes(const Notes& notes);

}  // namespace phi2
