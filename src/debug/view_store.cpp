#include "phi2/debug/view_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "phi2/base/files.h"
#include "phi2/base/hash.h"
#include "phi2/base/text.h"
#include "phi2/base/toml_file.h"
#include "phi2/debug/relocation.h"
#include "phi2/debug/user_files.h"

namespace phi2 {
namespace {

constexpr int64_t kViewsVersion = 1;
const std::vector<std::string> kKindNames{"execute", "read", "write", "access", "change"};  // by Breakpoint::Kind

// A bundled ROM's name, or a file's full path. Empty for what cannot be opened again.
std::string identity_of(Workspace& workspace) {
    if (workspace.launch().programs.empty()) return "";
    std::string path = split_program_name(workspace.launch().programs.front()).path;
    if (workspace.debugger().program().bundled) return path;
    std::error_code error;
    return std::filesystem::is_regular_file(path, error) ? std::filesystem::canonical(path, error).string() : "";
}

// Only the code of a line, so that a new label, comment or spacing does not hide it.
std::string code_at(const Debugger& debugger, uint16_t address) {
    const std::string_view line = split(debugger.map().text_at(address), ';').front();
    std::vector<std::string> words = words_of(to_upper(line));
    const std::string label = to_upper(debugger.map().label(address));
    if (words.size() > 1 && (words[0] == label || words[0] == label + ':')) words.erase(words.begin());
    return join(words, " ");
}

toml::table table_of(const Breakpoint& breakpoint) {
    return toml::table{{"kind", kKindNames[static_cast<size_t>(breakpoint.kind)]},
                       {"place", breakpoint.place},
                       {"if", breakpoint.when},
                       {"hit", static_cast<int64_t>(breakpoint.stop_hit)},
                       {"enabled", breakpoint.enabled}};
}

std::string format_views(const std::string& program, Workspace& workspace, const Views& views) {
    const Debugger& debugger = workspace.debugger();
    toml::array breakpoints, watched, plotted;
    for (const Breakpoint& each : debugger.breakpoints()) {
        toml::table table = table_of(each);
        const SourceLine* line = debugger.map().line_at(each.range.first);
        if (each.kind == Breakpoint::Kind::execute && !each.place.empty() && line != nullptr) {
            table.insert("line", line->line);
            table.insert("code", code_at(debugger, each.range.first));
        }
        breakpoints.push_back(std::move(table));
    }
    for (const Breakpoint& each : workspace.dormant_breakpoints()) breakpoints.push_back(table_of(each));
    for (const std::string& each : views.watched) watched.push_back(each);
    for (const Cell& each : views.plotted) plotted.push_back(toml::table{{"cell", each.name}, {"size", each.size}});
    std::ostringstream text;
    text << toml::table{{"version", kViewsVersion},
                        {"program", program},
                        {"watched", watched},
                        {"plot", plotted},
                        {"breakpoint", breakpoints}}
         << '\n';
    return text.str();
}

// The source may have been edited elsewhere, and LOOP+4 may now be another line, or inside an instruction.
void find_line_again(Breakpoint& breakpoint, const std::string& code, int64_t number, const Debugger& debugger) {
    if (debugger.image().find_symbol(breakpoint.place) != nullptr) return;
    try {
        const SourceLine* line =
            debugger.map().line_at(parse_breakpoint(breakpoint.place, debugger.image()).range.first);
        if (line != nullptr && code_at(debugger, line->address) == code) return;
        if (line != nullptr) number = line->line;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): its label has gone, but its line may not have
    }
    const SourceLine* nearest = nullptr;
    for (const SourceLine& line : debugger.image().lines)
        if (line.kind == SourceLine::Kind::instruction && code_at(debugger, line.address) == code &&
            (nearest == nullptr || std::abs(line.line - number) < std::abs(nearest->line - number)))
            nearest = &line;
    if (nearest != nullptr) breakpoint.place = debugger.map().name(nearest->address);
    breakpoint.enabled = breakpoint.enabled && nearest != nullptr;
}

Breakpoint read_breakpoint(const toml::table& table, const Debugger& debugger) {
    Breakpoint breakpoint{
        .kind = static_cast<Breakpoint::Kind>(as_choice(required_key(table, "kind"), "kind", kKindNames)),
        .place = as_string(required_key(table, "place"), "place"),
        .when = optional_key(table, "if", as_string).value_or(""),
        .stop_hit = static_cast<uint64_t>(optional_integer(table, "hit", 1, INT64_MAX).value_or(1)),
        .enabled = optional_key(table, "enabled", as_bool).value_or(true)};
    if (const std::optional<std::string> code = optional_key(table, "code", as_string))
        find_line_again(breakpoint, *code, optional_integer(table, "line", 1, INT32_MAX).value_or(1), debugger);
    return breakpoint;
}

void restore_views(const std::string& path, Workspace& workspace, Views& views) {
    const toml::table table = parse_toml(read_text_file(path), path);
    if (optional_integer(table, "version", 1, INT64_MAX) > kViewsVersion)
        throw Error(place_of(*table.get("version")), "a newer phi2 stored these breakpoints, so they are left alone");
    Debugger& debugger = workspace.debugger();
    std::vector<Breakpoint>& dormant = workspace.dormant_breakpoints();
    for (const toml::node& node : as_array(required_key(table, "breakpoint"), "breakpoint")) {
        const Breakpoint stored = read_breakpoint(as_table(node, "breakpoint"), debugger);
        const auto is_same = [&](const Breakpoint& each) { return each.text() == stored.text(); };
        if (std::ranges::none_of(debugger.breakpoints(), is_same) && std::ranges::none_of(dormant, is_same))
            dormant.push_back(stored);
    }
    dormant = wake_breakpoints(dormant, debugger);
    for (const std::string& each : list_of(required_key(table, "watched"), "watched", as_string))
        if (std::ranges::count(views.watched, each) == 0) views.watched.push_back(each);
    views.plotted.clear();
    for (const toml::node& node : as_array(required_key(table, "plot"), "plot")) {
        const toml::table& plot = as_table(node, "plot");
        const std::string name = as_string(required_key(plot, "cell"), "cell");
        const auto size = static_cast<uint32_t>(optional_integer(plot, "size", 1, Cell::kMaxSize).value_or(1));
        try {
            views.plotted.push_back({name, resolve_address(debugger.image(), name), size});
        } catch (const Error&) {
            continue;  // the source no longer has that cell
        }
    }
}

}  // namespace

bool ViewStore::sync(Workspace& workspace, Views& views) {
    const std::string program = identity_of(workspace);
    if (program.empty() || (program != program_ && !workspace.errors().empty())) return false;
    if (std::exchange(program_, program) != program) {
        const std::string path =
            user_path("XDG_STATE_HOME", "/.local/state", fmt::format("programs/{:016x}.toml", fnv1a_hash(program)));
        path_.clear();
        const bool found = is_file(path);
        if (found) restore_views(path, workspace, views);
        path_ = path;
        // Breakpoints that are there already, from options or from before a first save, count as a change.
        const bool has_breakpoints = !workspace.debugger().breakpoints().empty();
        stored_ = has_breakpoints || !views.watched.empty() ? "" : format_views(program, workspace, views);
        return found;
    }
    if (workspace.has_unsaved_edits()) return false;  // the breakpoints are on lines that may never be saved
    const std::string text = format_views(program, workspace, views);
    if (!path_.empty() && std::exchange(stored_, text) != text) write_user_file(path_, text);
    return false;
}

}  // namespace phi2
