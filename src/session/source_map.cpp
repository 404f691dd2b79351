#include "phi2/session/source_map.h"

#include <fmt/core.h>

#include "phi2/base/text.h"
#include "phi2/isa/disassemble.h"
#include "phi2/machine/lost_call.h"

namespace phi2 {

std::string expand_tabs(std::string_view line) {
    std::string result;
    size_t column = 0;
    for (const char character : line) {
        const size_t width = character == '\t' ? 8 - column % 8 : 1;
        result.append(width, character == '\t' ? ' ' : character);
        if ((character & 0xC0) != 0x80) column += width;  // not the tail of a UTF-8 character
    }
    return result;
}

std::optional<uint16_t> SourceMap::Row::instruction() const {
    for (const SourceLine* part : parts)
        if (part->kind == SourceLine::Kind::instruction) return part->address;
    return std::nullopt;
}

SourceMap::SourceMap(const Image& image) : image_(&image) {
    for (const SourceFile& file : image.files) {
        std::vector<Row>& rows = rows_.emplace_back();
        for (const std::string_view text : split(file.text, '\n')) rows.push_back({text});
        if (!rows.empty() && rows.back().text.empty()) rows.pop_back();
    }
    for (const SourceLine& line : image.lines) {
        if (line.line < 1 || static_cast<size_t>(line.line) > rows_[line.file].size()) continue;
        rows_[line.file][static_cast<size_t>(line.line) - 1].parts.push_back(&line);
        if (line.size > 0 && line.kind != SourceLine::Kind::reserved) lines_[line.address] = &line;
    }
    for (const Symbol& symbol : image.symbols)
        if (symbol.kind != Symbol::Kind::constant) symbols_.emplace(symbol.value, &symbol);
}

const SourceLine* SourceMap::line_at(uint16_t address) const {
    const auto found = lines_.find(address);
    return found == lines_.end() ? nullptr : found->second;
}

std::string_view SourceMap::text_at(uint16_t address) const {
    const SourceLine* line = line_at(address);
    return line == nullptr ? "" : rows_[line->file][static_cast<size_t>(line->line) - 1].text;
}

std::string_view SourceMap::label(uint16_t address) const {
    const auto found = symbols_.find(address);
    return found == symbols_.end() ? std::string_view() : found->second->name;
}

std::string SourceMap::name(uint16_t address) const {
    constexpr uint32_t kReachOfLabel = 256;
    if (auto below = symbols_.upper_bound(address); below != symbols_.begin()) {
        const Symbol& symbol = *(--below)->second;
        const uint32_t offset = address - symbol.value;
        if (offset == 0) return symbol.name;
        if (symbol.kind == Symbol::Kind::cell ? offset < symbol.size : offset < kReachOfLabel && image_->has(address))
            return fmt::format("{}+{}", symbol.name, offset);
    }
    return fmt::format("${:04X}", address);
}

std::string instruction_at(const Machine& machine, const SourceMap& map, uint16_t address) {
    return disassemble_instruction(address, bytes_at(machine, address),
                                   [&](uint16_t place) { return std::string(map.label(place)); });
}

}  // namespace phi2
