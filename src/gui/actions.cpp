#include "phi2/gui/actions.h"

#include <SDL_keyboard.h>

#include <algorithm>
#include <iterator>

#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {
namespace {

template <int Notches>
void zoom(Context& context) {
    context.settings.scale = std::clamp(theme().scale + 0.25F * Notches, Settings::kLeastScale, Settings::kMostScale);
}

void show_help(Context& context) {
    context.dialogs.ask("phi2 " PHI2_VERSION,
                        "F11 runs one instruction and F8 one bus cycle. F5 runs on. Shift+F10 and Shift+F8 go back, "
                        "and so does dragging the timeline.\n\n"
                        "Click beside a line to set a breakpoint. Hover over an instruction to learn what it does.\n\n"
                        "Click any register, flag, cell or byte to change it. Right-click a line, a cell or a byte "
                        "for the stopwatch, watchpoints and plots.\n\n"
                        "Type in the Source tab, or save the file in your own editor, and the program reassembles. "
                        "Drop a file on the window to open it.\n\n"
                        "Without a mouse: Alt+F opens the menus, which show every key. Ctrl+Tab goes to the next pane, "
                        "and Ctrl+Page Down to its next tab. There, Tab and the arrows move, and Enter chooses.",
                        {{"Close"}});
}

std::vector<Action> view_actions() {
    return {
        {"View", "Light or dark", with_control(SDLK_t),
         [](Context& context) { context.settings.dark = !context.settings.dark; }, kNewGroup},
        {"View", "Larger", with_control(SDLK_EQUALS), zoom<1>},
        {"View", "Smaller", with_control(SDLK_MINUS), zoom<-1>},
        {"View", "Reset size and layout", with_control(SDLK_0),
         [](Context& context) {
             context.settings.scale = 0;
             context.settings.layout = {};
         }},

        {"Help", "Getting started", {SDLK_F1}, show_help},
    };
}

}  // namespace

std::string Shortcut::text() const {
    if (key == 0) return "";
    return std::string(control ? "Ctrl+" : "") + (alt ? "Alt+" : "") + (shift ? "Shift+" : "") + SDL_GetKeyName(key);
}

std::span<const Action> actions() {
    static const std::vector<Action> all = [] {
        std::vector<Action> joined;
        for (const auto part : {file_actions, edit_actions, run_actions, rom_actions, view_actions})
            std::ranges::copy(part(), std::back_inserter(joined));
        return joined;
    }();
    return all;
}

const Action& action_named(std::string_view name) {
    return *std::ranges::find_if(actions(), [&](const Action& each) { return each.name == name; });
}

}  // namespace phi2::gui
