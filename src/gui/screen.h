// All that the window shows: the menus and bars, and five panes of tabs.
#pragma once

#include <array>
#include <vector>

#include "phi2/gui/actions.h"
#include "phi2/gui/menu_bar.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {

class Screen {
public:
    // Each name is the start of a tab's title. Throws Error.
    explicit Screen(std::span<const std::string> in_front = {});

    void draw(Context& context);
    // The keys that move the focus to a menu, a pane or a tab. Returns whether this is one.
    bool press(Context& context, const Shortcut& shortcut);

private:
    enum Pane : size_t { kCode, kUnderCode, kRegisters, kCells, kViews, kToolbar, kPaneCount };

    struct Tab {
        Pane pane;
        const char* title;
        int32_t key;  // with Ctrl
        Panel draw;
        bool (*applies)(Context&) = always;  // whether it has anything to show
        bool hidden = false;                 // until it is first raised
    };

    std::vector<Tab*> tabs_of(Context& context, Pane pane);  // those in its strip
    void go_to(Tab& tab);
    void take_focus_if_wanted(Context& context, Pane pane);
    void draw_view_menu(Context& context);
    void draw_bars(Context& context);
    void draw_panes(Context& context, ImVec2 corner, ImVec2 size);
    void draw_pane(Context& context, Pane pane, ImVec2 corner, ImVec2 size);
    void follow_program(Context& context);

    std::vector<Tab> tabs_;
    std::array<std::string_view, kPaneCount> in_front_;
    MenuBar menus_;
    std::string_view to_raise_;  // after one more frame, in which the tab that goes takes what was typed in it
    Pane focused_ = kCode;       // or last focused
    int frames_to_focus_ = 0;    // until the focus goes there
    bool marks_focus_ = false;   // from a key that moves it until the next click
    Staleness place_;
    bool left_source_ = false;  // the disassembly is in front only because the program has left its source
};

// The strips above and below the panes.
float toolbar_height();
void draw_toolbar(Context& context);
void draw_timeline(Context& context);
void draw_status(Context& context);

}  // namespace phi2::gui
