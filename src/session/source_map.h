// Quick look-ups between addresses, names and source lines.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/image/image.h"
#include "phi2/machine/machine.h"

namespace phi2 {

// Tabs become spaces, up to the next multiple of eight columns.
std::string expand_tabs(std::string_view line);

// The image must outlive it.
class SourceMap {
public:
    // A line of a source file, and what it emitted or reserved.
    struct Row {
        std::string_view text;
        std::vector<const SourceLine*> parts;  // several for a macro

        std::optional<uint16_t> instruction() const;  // the address of its first
    };

    explicit SourceMap(const Image& image);

    const Image& image() const { return *image_; }
    const std::vector<Row>& rows(size_t file) const { return rows_[file]; }
    // The line whose bytes begin at `address`, or null.
    const SourceLine* line_at(uint16_t address) const;
    // Its text, or nothing.
    std::string_view text_at(uint16_t address) const;

    // The label or cell exactly there, or nothing.
    std::string_view label(uint16_t address) const;
    // "CYCLE", "CYCLE+4" or "$1234": text that resolve_address() reads back.
    std::string name(uint16_t address) const;

private:
    std::vector<std::vector<Row>> rows_;
    std::map<uint16_t, const SourceLine*> lines_;
    std::map<uint16_t, const Symbol*> symbols_;
    const Image* image_;
};

// Disassembles what is in memory now, with the map's labels.
std::string instruction_at(const Machine& machine, const SourceMap& map, uint16_t address);

}  // namespace phi2
