#include "phi2/debug/view_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "phi2/base/files.h"
#include "phi2/base/hash.h"
#include "phi2/base/text.h"
#include "phi2/base/toml_file.h"
#include "phi2/debug/relocation.h"
#include "phi2/debug/user_files.h"
#include "phi2/platform/files.h"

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
    return std::filesystem::is_regular_file(path, error) ? platform::real_path(path) : "";
}

toml::table table_of(const Breakpoint& breakpoint, const std::optional<LineAnchor>& anchor) {
    toml::table table{{"kind", kKindNames[static_cast<size_t>(breakpoint.kind)]},
                      {"place", breakpoint.place},
                      {"if", breakpoint.when},
                      {"hit", static_cast<int64_t>(breakpoint.stop_hit)},
                      {"enabled", breakpoint.enabled}};
    if (!anchor) return table;
    toml::array code;
    code.insert(code.end(), anchor->code.begin(), anchor->code.end());
    table.insert("at", anchor->name);
    table.insert("code", std::move(code));
    return table;
}

std::string format_views(const std::string& program, Workspace& workspace, const Views& views) {
    const Debugger& debugger = workspace.debugger();
    toml::array breakpoints, watched, plotted;
    for (const Breakpoint& each : debugger.breakpoints())
        breakpoints.push_back(table_of(each, anchor_of(each, debugger)));
    for (const Breakpoint& each : workspace.dormant_breakpoints()) breakpoints.push_back(table_of(each, each.anchor));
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

Breakpoint read_breakpoint(const toml::table& table) {
    Breakpoint breakpoint{
        .kind = static_cast<Breakpoint::Kind>(as_choice(required_key(table, "kind"), "kind", kKindNames)),
        .place = as_string(required_key(table, "place"), "place"),
        .when = optional_key(table, "if", as_string).value_or(""),
        .stop_hit = static_cast<uint64_t>(optional_integer(table, "hit", 1, INT64_MAX).value_or(1)),
        .enabled = optional_key(table, "enabled", as_bool).value_or(true)};
    if (const std::optional<std::string> name = optional_key(table, "at", as_string))
        breakpoint.anchor = {*name, list_of(required_key(table, "code"), "code", as_string)};
    return breakpoint;
}

void restore_views(const std::string& path, Workspace& workspace, Views& views) {
    const toml::table table = parse_toml(read_text_file(path), path);
    if (optional_integer(table, "version", 1, INT64_MAX) > kViewsVersion)
        throw Error(place_of(*table.get("version")), "a newer phi2 stored these breakpoints, so they are left alone");
    Debugger& debugger = workspace.debugger();
    std::vector<Breakpoint>& dormant = workspace.dormant_breakpoints();
    for (const toml::node& node : as_array(required_key(table, "breakpoint"), "breakpoint"))
        dormant.push_back(read_breakpoint(as_table(node, "breakpoint")));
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
    const std::string text = format_views(program, workspace, views);
    if (!path_.empty() && std::exchange(stored_, text) != text) write_user_file(path_, text);
    return false;
}

}  // namespace phi2
