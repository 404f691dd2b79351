// Dear ImGui, and all that differs between its releases from 1.86 on.
#pragma once

#include <imgui.h>
#if __has_include(<imgui_stdlib.h>)
#include <imgui_stdlib.h>
#else
#include <misc/cpp/imgui_stdlib.h>
#endif

struct SDL_Renderer;
struct SDL_Window;
union SDL_Event;

namespace phi2::gui::compat {

// ImGui's context, with its back end for SDL.
void start(SDL_Window* window, SDL_Renderer* renderer);
void stop();
void feed(SDL_Event event);
void new_frame(ImVec2 size, float zoom);

// The fonts were added at `density` times their size.
void scale_fonts(float density);
void push_font(ImFont* font);

// With the style's padding, which a child without a border otherwise lacks.
bool begin_padded_child(const char* id, ImVec2 size, ImGuiWindowFlags flags = 0);

}  // namespace phi2::gui::compat
