// The files that hold an image. docs/formats.md describes them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/image/image.h"

namespace phi2 {

enum class RecordFormat : uint8_t { s_records, intel_hex };

// The format of the records in `text`, if it is such a file rather than source.
std::optional<RecordFormat> detect_records(std::string_view text);

// `text` has LF line ends, and `path` names it in messages. These throw Error.
Image read_records(std::string_view text, RecordFormat format, const std::string& path, bool ignore_checksums = false);
Image read_raw(std::string_view bytes, uint16_t address, const std::string& path);
// FLEX's binary files, such as .CMD: records of $02 ADDR LENGTH BYTES, and $16 ADDR for the start.
Image read_flex_binary(std::string_view bytes, const std::string& path);

// A linker's map has lines as nm prints them: "0175 C _fib". Of the names for one address, the best comes first.
bool is_linker_map(std::string_view text);
std::vector<Symbol> read_linker_map(std::string_view text, const std::string& path);

std::string write_records(const Image& image, RecordFormat format);
// From the lowest byte to the highest, with $FF in the gaps, as in an erased EPROM.
std::string write_raw(const Image& image);
// An EQU for each symbol, so that another program can include the file.
std::string write_symbols(const Image& image);
// Gives the symbols of such a file the sizes that its comments state.
void restore_sizes(std::vector<Symbol>& symbols, std::string_view text);

}  // namespace phi2
