#include "gui/driver.h"

#include <SDL.h>
#include <fmt/core.h>

#include <cstdlib>
#include <sstream>

#include "gui/desktop.h"
#include "phi2/base/error.h"

namespace phi2::test {
namespace {

constexpr Uint32 kOnlyWindow = 1;  // SDL numbers them afresh each time that it starts

}  // namespace

Driver::Driver() {
    std::filesystem::current_path(scratch.path());
    setenv("XDG_CONFIG_HOME", scratch.path("../config").c_str(), 1);
    setenv("XDG_STATE_HOME", scratch.path("../state").c_str(), 1);
}

Driver::~Driver() {
    close();
    std::error_code ignored;
    std::filesystem::current_path(first_folder_, ignored);
}

void Driver::open(Launch launch, const gui::Opening& opening) {
    close();
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "dummy", SDL_HINT_OVERRIDE);
    window_ = gui::open_driven_window(Workspace(std::move(launch)), opening);
    window_->frame();
    window_->frame();
}

void Driver::resize(int width, int height) {
    SDL_SetWindowSize(SDL_GetWindowFromID(kOnlyWindow), width, height);
    window_->frame();
}

Box Driver::find(std::string_view words, std::string_view tab) {
    if (const std::optional<Box> box = find_painted(words, tab)) return *box;
    throw Error(fmt::format("'{}' is not in sight:\n{}", words, text(tab)));
}

Box Driver::panel(std::string_view tab) {
    if (const std::optional<Box> box = panel_box(tab)) return *box;
    throw Error(fmt::format("the tab '{}' is not in front:\n{}", tab, text()));
}

void Driver::send(SDL_Event& event) {
    event.window.windowID = kOnlyWindow;  // where keys, text and the mouse have theirs too
    SDL_PushEvent(&event);
    window_->frame();
}

void Driver::keys(const std::string& names) {
    std::istringstream words(names);
    for (std::string name; words >> name;) {
        SDL_Event event{};
        SDL_Keysym& key = event.key.keysym;
        for (const auto& [prefix, modifier] :
             {std::pair{"ctrl+", KMOD_LCTRL}, {"alt+", KMOD_LALT}, {"shift+", KMOD_LSHIFT}}) {
            if (!name.starts_with(prefix)) continue;
            name.erase(0, name.find('+') + 1);
            key.mod |= static_cast<Uint16>(modifier);
        }
        key.sym = SDL_GetKeyFromName(name.c_str());
        if (key.sym == SDLK_UNKNOWN) throw Error("SDL knows no key " + name);
        key.scancode = SDL_GetScancodeFromKey(key.sym);
        event.type = SDL_KEYDOWN;
        send(event);
        if (name.size() == 1 && (key.mod == KMOD_NONE || key.mod == KMOD_LALT)) type(name);  // as X11 does
        event.type = SDL_KEYUP;
        key.mod = KMOD_NONE;
        send(event);
    }
}

void Driver::type(std::string_view text) {
    while (!text.empty()) {
        size_t length = 1;
        while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
        SDL_Event event{SDL_TEXTINPUT};
        event.text.text[text.copy(event.text.text, length)] = '\0';
        text[0] == '\n' ? keys("Return") : text[0] == '\t' ? keys("Tab") : send(event);
        text.remove_prefix(length);
    }
}

void Driver::point_at(Spot spot) {
    SDL_Event event{};
    event.motion = {.type = SDL_MOUSEMOTION, .x = spot.x, .y = spot.y};
    send(event);
}

void Driver::press_button(Spot spot, int button, bool down) {
    point_at(spot);
    SDL_Event event{};
    event.button = {.type = down ? SDL_MOUSEBUTTONDOWN : SDL_MOUSEBUTTONUP,
                    .button = static_cast<Uint8>(button),
                    .x = spot.x,
                    .y = spot.y};
    send(event);
}

void Driver::click(Spot spot, int button) {
    press_button(spot, button, true);
    press_button(spot, button, false);
}

void Driver::drag(Spot from, Spot to) {
    press_button(from, SDL_BUTTON_LEFT, true);
    press_button(to, SDL_BUTTON_LEFT, false);
}

void Driver::wait_until(const std::function<bool()>& condition) {
    const auto after_a_frame = [&] {
        window_->frame();
        return condition();
    };
    if (!eventually(after_a_frame)) throw Error("it never came to be so:\n" + text());
}

uint64_t Driver::wait_for_stop() {
    wait_until([&] { return !context().debugger().running(); });
    return context().debugger().now();
}

}  // namespace phi2::test
