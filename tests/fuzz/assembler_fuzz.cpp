// Any text assembles or is refused with a place, and what assembles is consistent with itself.
#include <array>
#include <cstdlib>

#include "phi2/assembler/assembler.h"
#include "phi2/assembler/cross_reference.h"
#include "phi2/base/text.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace phi2;
    const std::string text(data, data + size);
    // Includes are answered below, but these would read the disk.
    const std::string lower = to_lower(text);
    for (const char* directive : {"incbin", "binclude", ".bi"})
        if (lower.find(directive) != std::string::npos) return 0;

    constexpr std::array kDialects{"", "", "", "", "motorola", "as0", "tsc", "crasm", "as", "tasm", "sb", "a09"};
    AssemblerOptions options{.dialect = kDialects[size % kDialects.size()], .listing = size % 2 == 0};
    options.overlay = [&](const std::string& path) { return path == "fuzz.asm" ? text : text.substr(size * 3 / 4); };
    if (size % 5 == 0)
        for (const CrossReference::Name& name : cross_reference({"fuzz.asm", text}, options).names)
            if (name.definitions.empty() && name.uses.empty()) std::abort();
    try {
        const Image image = assemble({"fuzz.asm", text}, options).image;
        for (const SourceLine& line : image.lines) {
            if (line.file >= image.files.size() || line.address + line.size > kAddressSpace) std::abort();
            if (line.kind != SourceLine::Kind::reserved && !image.has(line.address)) std::abort();
        }
    } catch (const AssemblyError& error) {
        if (error.errors().empty() || error.errors().front().place.file.empty()) std::abort();
    }
    return 0;
}
