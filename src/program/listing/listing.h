// Internal: assemblers' listings and memory dumps as programs. docs/formats.md describes what is read.
//
//   words     cuts a line into words, and tells digits from misread ones
//   row       finds a line's number and address
//   fields    finds the rest: bytes, label and operation
//   rows      finds the file's layout, and reads each line by it
//   leftovers checks what was not read from a row
//   dump      repeated rows, checksums and offsets
//   operands  what the source says that the bytes should be
//   loader    puts the bytes in place, and compares the two
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "phi2/assembler/assembler.h"

namespace phi2 {

struct ListingOptions {
    bool ignore_checksums = false;
    std::optional<uint16_t> base{};  // where a dump of a file goes, whose addresses are only offsets
    bool must_move = false;          // it is an error if `base` does not apply
};

bool is_listing(std::string_view text);

// Nothing if the text is neither a listing nor a dump. Throws AssemblyError for one that is faulty.
std::optional<Assembly> read_listing(const SourceFile& file, const ListingOptions& options = {});

}  // namespace phi2
