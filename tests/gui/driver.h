// The window inside the test's own process, with no display. It is worked through SDL's events, and read by its words.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "gui/picture.h"
#include "phi2/gui/app.h"
#include "phi2/gui/context.h"
#include "support/scratch.h"

union SDL_Event;

namespace phi2::test {

// One at a time. It works in its scratch folder, which also holds the XDG folders.
// Input has had its effect when a call returns. What cannot be found throws Error, with all that the window shows.
class Driver {
public:
    Driver();
    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;
    ~Driver();

    // Again, to start afresh.
    void open(Launch launch = {{"byte1979"}}, const gui::Opening& opening = {});
    void close() { window_.reset(); }
    void resize(int width, int height);
    gui::Context& context() { return window_->context(); }
    const Machine& machine() { return context().machine(); }

    // See picture.h for `tab` and `words`.
    static std::string text(std::string_view tab = "") { return painted_text(tab); }
    static Box find(std::string_view words, std::string_view tab = "");
    static Box panel(std::string_view tab);

    // SDL's names, such as "F11 shift+F8 ctrl+q Return a".
    void keys(const std::string& names);
    void type(std::string_view text);
    void point_at(Spot spot);
    void click(Spot spot, int button = 1);  // 3 is the right button
    void click(std::string_view words, std::string_view tab = "") { click(find(words, tab).centre()); }
    void drag(Spot from, Spot to);
    void send(SDL_Event& event);

    // Draws frames until it is so.
    void wait_until(const std::function<bool()>& condition);
    // Returns the cycle at which the program stopped.
    uint64_t wait_for_stop();

    const Scratch scratch;

private:
    void press_button(Spot spot, int button, bool down);

    std::filesystem::path first_folder_ = std::filesystem::current_path();
    std::unique_ptr<gui::DrivenWindow> window_;
};

}  // namespace phi2::test
