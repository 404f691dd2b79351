// Internal: putting a statement's bytes into the image and the listing, at the location counter.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "phi2/assembler/context.h"
#include "phi2/assembler/output/listing.h"
#include "phi2/assembler/output/location_counter.h"

namespace phi2::assembler {

class Emitter {
public:
    Emitter(Context& context, LocationCounter& counter, Listing& listing)
        : context_(context), counter_(counter), listing_(listing) {}

    Image image;
    std::optional<bool> low_byte_first;  // once .LSFIRST or .MSFIRST has said

    void emit(std::span<const uint8_t> bytes, SourceLine::Kind kind) {
        if (counter_.is_in_structure() && !bytes.empty())
            throw Fault{context_.frame().indent(), "a structure can only reserve space, and this stores bytes"};
        if (counter_.is_dummy()) return advance(bytes.size());
        listing_.row.bytes.assign(bytes.begin(), bytes.end());
        int64_t address = counter_.storage_address();
        bool warned = false;
        for (const uint8_t byte : bytes) {
            if (address >= kAddressSpace) break;
            const auto target = static_cast<uint16_t>(address++);
            if (image.has(target) && image.at(target) != byte && !std::exchange(warned, true))
                context_.warn(context_.frame().indent(),
                              fmt::format("this replaces the byte already at ${:04X}", target));
            image.set(target, byte);
        }
        advance(bytes.size(), kind);
    }

    void advance(size_t size, SourceLine::Kind kind = SourceLine::Kind::reserved) {
        listing_.row.address = static_cast<uint16_t>(counter_.address());
        if (size == 0) return;
        const auto first = static_cast<uint16_t>(counter_.storage_address());
        if (!counter_.advance(static_cast<int64_t>(size)))
            return context_.error(context_.frame().indent(), "this runs past the end of memory at $FFFF");
        if (counter_.is_in_structure()) return;
        const Frame& frame = context_.stack.outside_macros();
        image.lines.push_back({frame.source->index, frame.line, first, static_cast<uint32_t>(size), kind});
    }

private:
    Context& context_;
    LocationCounter& counter_;
    Listing& listing_;
};

}  // namespace phi2::assembler
