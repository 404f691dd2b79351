// The File menu.
#include <SDL_keycode.h>

#include "phi2/debug/editor/recent_files.h"
#include "phi2/gui/actions.h"
#include "phi2/gui/file_actions.h"
#include "phi2/gui/program_actions.h"
#include "phi2/gui/widgets/widgets.h"
#include "phi2/machine/machine_file.h"

namespace phi2::gui {
namespace {

bool in_browser(Context& context) {
    return context.browser != nullptr;
}

void choose_input(Context& context, std::string title, void (*open)(Context&, const std::string&)) {
    const auto action = [&context, open](const std::string& path) { open(context, path); };
    in_browser(context) ? context.browser->pick_file(action)
                        : context.dialogs.choose_file_to_open(std::move(title), action);
}

void choose_program(Context& context) {
    choose_input(context, "Open a program or a saved state", open_program);
}

void choose_download(Context& context) {
    context.dialogs.choose_file_to_open("Download a file that this browser keeps",
                                        [&context](const std::string& path) { context.browser->download(path); });
}

void draw_recent_menu(Context& context) {
    const std::vector<std::string> paths = RecentFiles().paths();
    if (paths.empty()) label("No files yet", theme().dim);
    for (const std::string& path : paths) {
        ImGui::PushID(static_cast<int>(&path - paths.data()));
        if (text_row(path)) context.deferred.emplace_back([&context, path] { open_recent(context, path); });
        ImGui::PopID();
    }
}

void draw_bundled_menu(Context& context) {
    for (const BundledRom& rom : bundled_roms())
        if (ImGui::MenuItem(rom.name.c_str(), rom.summary.c_str()))
            context.deferred.emplace_back([&context, name = rom.name] { open_program(context, name); });
}

void draw_machine_menu(Context& context) {
    const auto item = [&](const char* title, const std::string& summary, const std::optional<std::string>& name) {
        if (ImGui::MenuItem(title, summary.c_str(), context.workspace.launch().setup.machine == name))
            context.deferred.emplace_back([&context, name] { change_machine(context, name); });
    };
    item("Default", "A bundled ROM's own map, or else 64 KB of RAM", std::nullopt);
    for (const MachineSpec& spec : bundled_machines()) item(spec.name.c_str(), spec.summary, spec.name);
    if (ImGui::MenuItem("From a file..."))
        choose_input(context, "Open a machine file",
                     [](Context& each, const std::string& path) { change_machine(each, path); });
}

}  // namespace

std::vector<Action> file_actions() {
    return {
        {"File", "New", with_control(SDLK_n), new_source},
        {"File", "Open...", with_control(SDLK_o), choose_program},
        {.menu = "File", .name = "Open a recent file", .draw_submenu = draw_recent_menu},
        {.menu = "File", .name = "Open a bundled ROM", .draw_submenu = draw_bundled_menu},
        {.menu = "File", .name = "Machine", .draw_submenu = draw_machine_menu},
        {"File", "Save source", with_control(SDLK_s), save_source, kNewGroup},
        {"File", "Save source as...", with_control(SDLK_s, true), save_source_as},
        {"File", "Revert source", {}, revert_source},
        {"File", "Save state...", {SDLK_F2}, save_state_as, kNewGroup},
        {"File", "Load state...", with_shift(SDLK_F2), choose_program},
        {"File", "Export bus as VCD...", with_control(SDLK_e), export_vcd},
        {"File", "Download a file...", {}, choose_download, kNewGroup, in_browser},
        {"File", "Quit", with_control(SDLK_q), quit, kNewGroup, [](Context& each) { return !in_browser(each); }},
    };
}

}  // namespace phi2::gui
