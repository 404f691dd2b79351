#include "phi2/debug/relocation.h"

#include <algorithm>
#include <iterator>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/debug/editor/document.h"

namespace phi2 {
namespace {

constexpr size_t kNeighbours = 2;  // on each side

std::string_view label_in(std::string_view name) {
    return name.substr(0, name.find('+'));
}

std::string_view offset_in(std::string_view name) {
    return name.substr(label_in(name).size());
}

// Only the code of a line, so that a new label, comment or spacing does not hide it.
std::string code_at(const SourceMap& map, uint16_t address) {
    std::vector<std::string> words = words_of(to_upper(split(map.text_at(address), ';').front()));
    const std::string label = to_upper(map.label(address));
    if (words.size() > 1 && (words[0] == label || words[0] == label + ':')) words.erase(words.begin());
    return join(words, " ");
}

bool is_instruction(const SourceLine& line) {
    return line.kind == SourceLine::Kind::instruction;
}

// Nearest first, with blanks for those past the end.
template <typename Lines>
std::vector<std::string> neighbours(Lines line, const Lines& end, const SourceMap& map) {
    std::vector<std::string> code;
    for (; line != end && code.size() < kNeighbours; ++line)
        if (is_instruction(*line)) code.push_back(code_at(map, line->address));
    code.resize(kNeighbours);
    return code;
}

// The line is one of the image's own.
LineAnchor anchor_on(const SourceLine& line, const SourceMap& map) {
    const std::vector<SourceLine>& lines = map.image().lines;
    const auto here = lines.begin() + (&line - lines.data());
    std::vector<std::string> code = neighbours(std::reverse_iterator(here), lines.rend(), map);
    std::ranges::reverse(code);
    code.push_back(code_at(map, line.address));
    std::ranges::move(neighbours(here + 1, lines.end(), map), std::back_inserter(code));
    return {map.name(line.address), code};
}

// The offset and each neighbour that agree count one, and the label two. A line needs four, or all if its own code
// differs, since every routine has an RTS.
std::optional<uint16_t> find_anchor(const LineAnchor& wanted, const SourceMap& map) {
    constexpr int kEnough = 4, kAll = 2 * kNeighbours + 3;
    if (wanted.code.size() != 2 * kNeighbours + 1) return std::nullopt;
    std::optional<uint16_t> best;
    int best_score = kEnough - 1;
    for (const SourceLine& line : map.image().lines) {
        const uint16_t address = line.address;
        if (!is_instruction(line)) continue;
        if (map.name(address) != wanted.name && code_at(map, address) != wanted.code[kNeighbours]) continue;
        const LineAnchor here = anchor_on(line, map);
        int score = (label_in(here.name) == label_in(wanted.name) ? 2 : 0) +
                    (offset_in(here.name) == offset_in(wanted.name) ? 1 : 0);
        for (size_t place = 0; place < here.code.size(); ++place)
            score += place != kNeighbours && here.code[place] == wanted.code[place] ? 1 : 0;
        if (score <= best_score || (score < kAll && here.code[kNeighbours] != wanted.code[kNeighbours])) continue;
        best = address;
        best_score = score;
    }
    return best;
}

// The instruction on the line that this one has become, by a comparison of the two texts.
std::optional<uint16_t> edited_line(const SourceLine& line, const SourceMap& from, const SourceMap& to) {
    const auto texts = [](const std::vector<SourceMap::Row>& rows) {
        std::vector<std::string_view> lines(rows.size());
        std::ranges::transform(rows, lines.begin(), &SourceMap::Row::text);
        return lines;
    };
    for (size_t file = 0; file < to.image().files.size(); ++file) {
        if (to.image().files[file].path != from.image().files[line.file].path) continue;
        const auto origins = match_lines(texts(from.rows(line.file)), texts(to.rows(file)));
        const auto row = std::find(origins.begin(), origins.end(), static_cast<size_t>(line.line) - 1);
        if (row != origins.end()) return to.rows(file)[static_cast<size_t>(row - origins.begin())].instruction();
    }
    return std::nullopt;
}

std::optional<uint16_t> relocated(std::optional<uint16_t> address, const SourceMap& from, const SourceMap& to) {
    const SourceLine* line = address ? from.line_at(*address) : nullptr;
    if (line == nullptr || !is_instruction(*line)) return std::nullopt;
    const LineAnchor anchor = anchor_on(*line, from);
    const std::optional<uint16_t> edited = edited_line(*line, from, to);
    if (edited && label_in(to.name(*edited)) == label_in(anchor.name)) return edited;
    // When a routine moves, the comparison can take one RTS for another.
    const std::optional<uint16_t> found = find_anchor(anchor, to);
    return found ? found : edited;
}

bool leads_to(const std::string& place, uint16_t address, const Image& image) try {
    return parse_breakpoint(place, image).range.first == address;
} catch (const Error&) {
    return false;
}

// Throws Error if a name or its line is not there.
Breakpoint awakened(Breakpoint breakpoint, const Debugger& debugger) {
    const Image& image = debugger.image();
    if (breakpoint.anchor && image.find_symbol(breakpoint.place) == nullptr) {
        const std::optional<uint16_t> address = find_anchor(*breakpoint.anchor, debugger.map());
        if (!address) throw Error("its line has gone");
        if (!leads_to(breakpoint.place, *address, image)) breakpoint.place = debugger.map().name(*address);
    }
    return breakpoint.reread(breakpoint.text(), image);
}

}  // namespace

std::optional<LineAnchor> anchor_of(const Breakpoint& breakpoint, const Debugger& debugger) {
    if (breakpoint.kind != Breakpoint::Kind::execute || breakpoint.place.empty()) return std::nullopt;
    const SourceLine* line = debugger.map().line_at(breakpoint.range.first);
    return line != nullptr && is_instruction(*line) ? std::optional(anchor_on(*line, debugger.map())) : std::nullopt;
}

std::vector<Breakpoint> carry_breakpoints(const Debugger& from, const std::vector<Breakpoint>& dormant, Debugger& to) {
    std::vector<Breakpoint> all = from.breakpoints();
    for (Breakpoint& each : all) {
        std::optional<LineAnchor> anchor = anchor_of(each, from);
        if (!anchor || to.image().find_symbol(each.place) != nullptr) continue;
        const std::optional<uint16_t> address = relocated(each.range.first, from.map(), to.map());
        each.place = address ? to.map().name(*address) : anchor->name;
        if (!address) each.anchor = std::move(anchor);
    }
    all.insert(all.end(), dormant.begin(), dormant.end());
    const Stopwatch stopwatch = from.stopwatch();
    to.set_stopwatch(relocated(stopwatch.from, from.map(), to.map()), relocated(stopwatch.to, from.map(), to.map()));
    return wake_breakpoints(all, to);
}

std::vector<Breakpoint> wake_breakpoints(const std::vector<Breakpoint>& dormant, Debugger& debugger) {
    std::vector<Breakpoint> senseless;
    for (const Breakpoint& each : dormant) {
        try {
            Breakpoint awake = awakened(each, debugger);
            if (std::ranges::count(debugger.breakpoints(), awake.text(), &Breakpoint::text) == 0)
                debugger.add_breakpoint(std::move(awake));
        } catch (const Error&) {
            if (std::ranges::count(senseless, each.text(), &Breakpoint::text) == 0) senseless.push_back(each);
        }
    }
    return senseless;
}

}  // namespace phi2
