#include "phi2/debug/relocation.h"

#include <algorithm>

#include "phi2/base/error.h"
#include "phi2/debug/editor/document.h"

namespace phi2 {
namespace {

using SourceRows = std::vector<SourceMap::Row>;

// The row that the old one has become, or if it has gone, the one that has taken its place.
size_t matching_row(const SourceRows& before, size_t row, const SourceRows& after) {
    const auto texts = [](const SourceRows& rows) {
        std::vector<std::string_view> lines(rows.size());
        std::transform(rows.begin(), rows.end(), lines.begin(),
                       [](const auto& each) { return std::string_view(each.text); });
        return lines;
    };
    const std::vector<std::optional<size_t>> origins = match_lines(texts(before), texts(after));
    size_t place = 0;
    for (size_t candidate = 0; candidate < origins.size(); ++candidate) {
        if (origins[candidate] == row) return candidate;
        if (origins[candidate] && origins[candidate] < row) place = candidate + 1;
    }
    return place;
}

std::optional<uint16_t> relocated(const Debugger& from, std::optional<uint16_t> address, const Debugger& to) {
    const SourceLine* line = address ? from.map().line_at(*address) : nullptr;
    for (size_t file = 0; line != nullptr && file < to.image().files.size(); ++file) {
        if (to.image().files[file].path != from.image().files[line->file].path) continue;
        const SourceRows& after = to.map().rows(file);
        size_t row = matching_row(from.map().rows(line->file), static_cast<size_t>(line->line) - 1, after);
        for (; row < after.size(); ++row)
            if (const auto found = after[row].instruction()) return found;
    }
    return std::nullopt;
}

}  // namespace

std::vector<Breakpoint> carry_breakpoints(const Debugger& from, const std::vector<Breakpoint>& dormant, Debugger& to) {
    std::vector<Breakpoint> all = from.breakpoints();
    for (Breakpoint& each : all) {
        if (each.kind != Breakpoint::Kind::execute || each.place.empty() ||
            to.image().find_symbol(each.place) != nullptr)
            continue;
        if (const auto address = relocated(from, each.range.first, to)) each.place = to.map().name(*address);
    }
    all.insert(all.end(), dormant.begin(), dormant.end());
    const Stopwatch stopwatch = from.stopwatch();
    to.set_stopwatch(relocated(from, stopwatch.from, to), relocated(from, stopwatch.to, to));
    return wake_breakpoints(all, to);
}

std::vector<Breakpoint> wake_breakpoints(const std::vector<Breakpoint>& dormant, Debugger& debugger) {
    std::vector<Breakpoint> senseless;
    for (const Breakpoint& each : dormant) {
        try {
            debugger.add_breakpoint(each.reread(each.text(), debugger.image()));
        } catch (const Error&) {
            senseless.push_back(each);
        }
    }
    return senseless;
}

}  // namespace phi2
