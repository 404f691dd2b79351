// Any bytes are notes or are refused. Notes survive being written and read again, and give source that assembles back.
#include <cstdlib>

#include "phi2/assembler/assembler.h"
#include "phi2/base/encoding.h"
#include "phi2/image/disassembly.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace phi2;
    const std::string text = decode_text(std::string(data, data + size));
    Notes notes;
    try {
        notes = parse_notes(text, "fuzz.notes");
    } catch (const Error&) {
        return 0;
    }
    const std::string written = format_notes(notes);
    if (!looks_like_notes(written) || format_notes(parse_notes(written, "again.notes")) != written) std::abort();
    if (size % 16 != 0) return 0;  // the rest takes far longer

    Image image;
    for (const uint16_t address : AddressRange{0xFF00, 0xFFFF}) image.set(address, static_cast<uint8_t>(address * 37));
    for (const auto& [address, name] : notes.names) image.symbols.push_back({name, address});
    if (assemble({"fuzz.asm", disassemble(image, notes)}).image.segments() != image.segments()) std::abort();
    return 0;
}
