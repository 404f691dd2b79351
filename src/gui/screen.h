// All that the window shows: the menus and bars, and five panes of tabs.
#pragma once

#include <array>
#include <vector>

#include "phi2/gui/actions.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {

class Screen {
public:
    // Each name is the start of a tab's title. Throws Error.
    explicit Screen(std::span<const std::string> in_front = {});

    void draw(Context& context);
    // Raises the tab that has this key. Returns whether one does.
    bool press(Context& context, const Shortcut& shortcut);

private:
    enum Pane : size_t { kCode, kUnderCode, kRegisters, kCells, kViews, kPaneCount };

    struct Tab {
        Pane pane;
        const char* title;
        int32_t key;  // with Ctrl
        Panel draw;
        bool (*applies)(Context&) = always;  // whether it has anything to show
        bool hidden = false;                 // until it is first raised
    };

    void draw_menus(Context& context) const;
    void draw_panes(Context& context, ImVec2 corner, ImVec2 size);
    void draw_pane(Context& context, Pane pane, ImVec2 corner, ImVec2 size);
    void follow_program(Context& context);

    std::vector<Tab> tabs_;
    std::array<std::string_view, kPaneCount> in_front_;
    std::string_view to_focus_;
    Staleness place_;
    bool left_source_ = false;  // the disassembly is in front only because the program has left its source
};

// The strips above and below the panes.
void draw_toolbar(Context& context);
void draw_timeline(Context& context);
void draw_status(Context& context);

}  // namespace phi2::gui
