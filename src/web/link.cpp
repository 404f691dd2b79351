#include "phi2/web/link.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/debug/editor/recent_files.h"
#include "phi2/machine/machine_file.h"
#include "phi2/regress/case_launch.h"

namespace phi2::web {
namespace {

bool is_bundled(const std::string& name) {
    return std::ranges::count(bundled_roms(), name, &BundledRom::name) > 0;
}

Workspace open_launch(Launch launch) {
    const std::string name = launch.programs.front();
    if (!is_file(name) && !is_bundled(name))
        throw Error(in_quotes(name) + " is neither a bundled ROM nor a file that this browser keeps");
    if (is_file(name) && is_saved_state(name)) return Workspace::open(name, {});
    if (regress::names_a_suite(name)) launch = regress::launch_case(regress::load_suite(name), {}, launch);
    Workspace workspace = Workspace::open_for_editing(launch);
    workspace.add_launch_breakpoints(launch);
    return workspace;
}

}  // namespace

Link open_link(std::span<const std::string> words) {
    std::map<std::string, std::vector<std::string>> values;
    for (const std::string& word : words)
        values[word.substr(0, word.find('='))].push_back(word.substr(word.find('=') + 1));
    const auto all = [&](const char* name) {
        auto found = values.extract(name);
        return found ? std::move(found.mapped()) : std::vector<std::string>();
    };
    const auto last = [&](const char* name) {
        const std::vector<std::string> given = all(name);
        return given.empty() ? std::nullopt : std::optional(given.back());
    };
    Launch launch{{last("program").value_or("byte1979")}};
    launch.setup =
        parse_setup({.machine = last("machine"), .sets = all("set"), .pokes = all("poke"), .call = last("call")});
    launch.breakpoints = all("break");
    if (const std::optional<std::string> address = last("at"))
        launch.load.raw_address = resolve_address_box({}, *address);
    if (launch.setup.machine) launch.load.usual_raw_address = load_machine(*launch.setup.machine).raw_address;
    Link link{open_launch(std::move(launch)), all("tab")};
    for (const auto& [name, value] : values) link.unknown_names.push_back(name);
    return link;
}

std::vector<std::string> link_to(Workspace& workspace) {
    const Launch& launch = workspace.launch();
    // A saved state has no launch, but it is the last file to have been opened.
    const std::vector<std::string> names = launch.suite              ? std::vector{*launch.suite}
                                           : launch.programs.empty() ? RecentFiles().paths()
                                                                     : launch.programs;
    if (names.empty() || (!is_file(names.front()) && !is_bundled(names.front()))) return {};
    std::vector<std::string> words{"program=" + names.front()};
    // A bundled ROM keeps its name when it is saved, but the user's copy is the one to come back to.
    if (is_bundled(names.front()) && !workspace.documents().empty() && !workspace.documents()[0].disk_path().empty()) {
        words = {"program=" + workspace.documents()[0].disk_path()};
        if (!launch.setup.call) words.emplace_back("call=START");
    }
    if (launch.load.raw_address) words.push_back(fmt::format("at=0x{:04X}", *launch.load.raw_address));
    if (launch.setup.machine) words.push_back("machine=" + *launch.setup.machine);
    if (launch.setup.call) words.push_back("call=" + *launch.setup.call);
    for (const auto& [name, value] : launch.setup.sets) words.push_back(fmt::format("set={}={}", name, value));
    for (const auto& [address, bytes] : launch.setup.pokes)
        words.push_back(fmt::format("poke={}={}", address, join(bytes, ",")));
    return words;
}

}  // namespace phi2::web
