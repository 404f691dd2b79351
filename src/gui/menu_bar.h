// The menus, from the table of actions.
#pragma once

#include <functional>
#include <string_view>

#include "phi2/gui/actions.h"

namespace phi2::gui {

class MenuBar {
public:
    // `draw_tabs` begins the View menu.
    void draw(Context& context, const std::function<void()>& draw_tabs);
    // Opens the menu that has this key. Returns whether one does.
    bool press(Context& context, const Shortcut& shortcut);

private:
    std::string_view to_open_;
};

}  // namespace phi2::gui
