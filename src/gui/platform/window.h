// An SDL window that ImGui draws in.
#pragma once

#include <SDL.h>

#include <string>

#include "phi2/base/immovable.h"
#include "phi2/gui/platform/imgui_compat.h"
#include "phi2/gui/settings.h"

namespace phi2::gui {

class Window : Immovable {
public:
    // Throws Error. Only a window that nobody will look at can do without a display.
    Window(const Settings& settings, bool unseen);
    ~Window();

    void set_title(const std::string& title);
    void remember_size(Settings& settings) const;

    // `zoom` is for a window that SDL measures in pixels: how many of them make a point.
    void begin_frame(const Settings& settings, float zoom);
    void paint();  // what ImGui last rendered
    void present() { SDL_RenderPresent(renderer_); }
    // Between paint() and present(). Throws Error.
    void write_png(const std::string& path) const;

private:
    struct Look {
        bool dark = false;
        float scale = 0, density = 0;
        size_t glyphs = 0;

        bool operator==(const Look&) const = default;
    };

    void draw(const ImDrawList& list, const ImDrawCmd& command) const;

    SDL_Window* window_ = nullptr;
    SDL_Renderer* renderer_ = nullptr;
    SDL_Texture* fonts_ = nullptr;
    Look look_;
    float natural_scale_ = 1;
    int first_width_ = 0, first_height_ = 0;
    std::string title_;
};

// Give it every event, with SDL_SYSWMEVENT enabled. It mends the modifiers of key events.
void mend_modifiers(SDL_Event& event);

}  // namespace phi2::gui
