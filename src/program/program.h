// What a user means by PROGRAM: a bundled ROM's name, or a file of source, S-records, Intel HEX, FLEX records or raw
// bytes, a listing or a memory dump. FILE@ADDR is raw bytes, or a dump of them, at that address.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "phi2/assembler/assembler.h"
#include "phi2/image/image.h"

namespace phi2 {

struct LoadOptions {
    AssemblerOptions assembler;
    std::optional<uint16_t> raw_address;  // where raw bytes go
    bool ignore_checksums = false;
    std::optional<uint16_t> usual_raw_address{};  // the machine's own, for a file that can be nothing else
    std::vector<std::string> symbol_files{};      // source, such as EQU lines, or linkers' maps
};

struct Program {
    std::string name;      // as the user gave it; the first, if there are several
    bool bundled = false;  // a bundled ROM, which brings its own map and entry point
    Image image;
    std::vector<Diagnostic> warnings;
    std::string listing;                 // if the options asked for one
    std::vector<std::string> inputs;     // every file on disk that went into it
    std::set<std::string> wanted_names;  // see Assembly
};

// The two parts of FILE@ADDR. A name that a file has, or that ends in no number, is all path. Throws Error.
struct ProgramName {
    std::string path;
    std::optional<uint16_t> address;
};
ProgramName split_program_name(const std::string& name);

// Tells the kinds of file apart by content. Throws Error, or AssemblyError.
Program load_program(const std::string& name, const LoadOptions& options = {});

// Each program is laid over those before it. No names give an empty program. It reads the symbol files too.
Program load_programs(const std::vector<std::string>& names, const LoadOptions& options = {});

// Adds a warning for each define that is not among its wanted_names. load_programs() does so by itself.
void warn_of_unused_defines(Program& program, const LoadOptions& options);

struct BundledRom {
    std::string name;
    std::string summary;  // the first comment line of its source
};

std::vector<BundledRom> bundled_roms();

}  // namespace phi2
