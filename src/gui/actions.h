// Every command of the window, once: the menus, the toolbar and the keys all come from this table.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/gui/context.h"

namespace phi2::gui {

struct Shortcut {
    int32_t key = 0;  // an SDL_Keycode
    bool shift = false, control = false, alt = false;

    std::string text() const;
    bool operator==(const Shortcut&) const = default;
};

constexpr Shortcut with_shift(int32_t key) {
    return {key, true};
}

constexpr Shortcut with_control(int32_t key, bool shift = false) {
    return {key, shift, true};
}

inline constexpr bool kNewGroup = true;

inline bool always(Context& /*context*/) {
    return true;
}

struct Action {
    std::string_view menu;
    const char* name;
    Shortcut shortcut;          // it may have no key
    void (*perform)(Context&);  // between frames
    bool begins_group = false;
    bool (*applies)(Context&) = always;        // if not, its menu leaves it out
    void (*draw_submenu)(Context&) = nullptr;  // in place of `perform`
    bool needs_editor = false;                 // its key is other fields' too

    void request(Context& context) const {
        context.deferred.emplace_back([this, &context] { perform(context); });
    }
};

std::span<const Action> actions();
const Action& action_named(std::string_view name);

// The parts of the table.
std::vector<Action> file_actions();
std::vector<Action> edit_actions();
std::vector<Action> run_actions();
std::vector<Action> rom_actions();

// Nothing, if the key means nothing to the editor.
std::function<void(Context&)> editor_command(const Shortcut& shortcut);

}  // namespace phi2::gui
