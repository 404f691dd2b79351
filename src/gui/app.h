// The debugger's window.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/workspace.h"

namespace phi2::gui {

class Browser;
struct Context;

struct Opening {
    uint64_t cycles = 0;                    // to run before anything is shown
    std::vector<std::string> tabs;          // to bring to the front, each by the start of its title
    std::optional<std::string> screenshot;  // a PNG file to draw into, in place of waiting for the user
    bool play = false;                      // with the Scope's sound on
    std::function<void(Debugger&)> on_close;
    Browser* browser = nullptr;       // if the window is in a web page
    std::optional<std::string> file;  // to open next, as a drop does
};

// Returns when the user has closed it. Throws Error.
void run_window(Workspace workspace, const Opening& opening);

// The window with no loop of its own. Its input is SDL's event queue.
class DrivenWindow {
public:
    virtual ~DrivenWindow() = default;

    // Takes the events, lets the program run if it is running, and leaves the picture in ImGui's draw lists.
    virtual void frame() = 0;
    // The same at its own pace, painting when that is due. Returns the seconds until the next, if no event comes.
    virtual double turn() = 0;
    // Does it as a menu's command would be done. An Error becomes the window's message.
    virtual void perform(const std::function<void()>& action) = 0;
    virtual Context& context() = 0;
};

// With no display and no stored settings. Throws Error.
std::unique_ptr<DrivenWindow> open_driven_window(Workspace workspace, const Opening& opening);
// With both. Throws Error.
std::unique_ptr<DrivenWindow> open_window_in_page(Workspace workspace, const Opening& opening);

// Call it before anything is read or written. In `phi2`, it replaces the process with `phi2-window`, or throws Error.
// It returns in `phi2-window`, and in a build that has no window.
void switch_to_window_program(char** argv);

}  // namespace phi2::gui
