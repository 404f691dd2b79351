#include "phi2/gui/platform/imgui_compat.h"

#include <SDL.h>
#if __has_include(<imgui_impl_sdl2.h>)
#include <imgui_impl_sdl2.h>
#else
#include <imgui_impl_sdl.h>
#endif

#include <algorithm>

#include "phi2/gui/platform/focus.h"

namespace phi2::gui::compat {
namespace {

// The back end asks the system where the pointer is now, so clicks that wait in the queue would all land on the last
// one's place. This is where the events have put it.
struct Pointer {
    ImVec2 position{-FLT_MAX, -FLT_MAX};
    bool left = false, right = false;
} pointer;

void follow_pointer(const SDL_Event& event) {
    const auto move_to = [](int x, int y) { pointer.position = {static_cast<float>(x), static_cast<float>(y)}; };
    if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_LEAVE && !ImGui::IsAnyMouseDown())
        pointer = {};
    if (event.type == SDL_MOUSEMOTION) move_to(event.motion.x, event.motion.y);
    if (event.type != SDL_MOUSEBUTTONDOWN && event.type != SDL_MOUSEBUTTONUP) return;
    move_to(event.button.x, event.button.y);
    if (event.button.button == SDL_BUTTON_LEFT) pointer.left = event.type == SDL_MOUSEBUTTONDOWN;
    if (event.button.button == SDL_BUTTON_RIGHT) pointer.right = event.type == SDL_MOUSEBUTTONDOWN;
}

#if IMGUI_VERSION_NUM < 18700
// Of the keys that ImGui uses.
SDL_Scancode place_on_us_keyboard(SDL_Keycode key) {
    if (key >= SDLK_a && key <= SDLK_z) return static_cast<SDL_Scancode>(SDL_SCANCODE_A + key - SDLK_a);
    switch (key) {
    case SDLK_RETURN: return SDL_SCANCODE_RETURN;
    case SDLK_ESCAPE: return SDL_SCANCODE_ESCAPE;
    case SDLK_BACKSPACE: return SDL_SCANCODE_BACKSPACE;
    case SDLK_SPACE: return SDL_SCANCODE_SPACE;
    case SDLK_TAB: return SDL_SCANCODE_TAB;
    case SDLK_DELETE: return SDL_SCANCODE_DELETE;
    default: return static_cast<SDL_Scancode>((key & SDLK_SCANCODE_MASK) != 0 ? key & ~SDLK_SCANCODE_MASK : 0);
    }
}

// The back end of 1.86 knows keys by their place, polls the modifiers too, and turns the wheel only by whole notches.
void feed_old_back_end(SDL_Event event) {
    ImGuiIO& io = ImGui::GetIO();
    if (event.type == SDL_TEXTINPUT) ImGui_ImplSDL2_ProcessEvent(&event);
    if (event.type == SDL_MOUSEWHEEL) {
        io.MouseWheelH -= event.wheel.preciseX;
        io.MouseWheel += event.wheel.preciseY;
    }
    if (event.type != SDL_KEYDOWN && event.type != SDL_KEYUP) return;
    SDL_Keysym& key = event.key.keysym;
    key.scancode = place_on_us_keyboard(key.sym);
    ImGui_ImplSDL2_ProcessEvent(&event);
    io.KeyShift = (key.mod & KMOD_SHIFT) != 0;
    io.KeyCtrl = (key.mod & KMOD_CTRL) != 0;
    io.KeyAlt = false;
    io.KeySuper = (key.mod & KMOD_GUI) != 0;
}
#endif

}  // namespace

void start(SDL_Window* window, [[maybe_unused]] SDL_Renderer* renderer) {
    pointer = {};
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.ConfigInputTextCursorBlink = false;  // an idle window draws nothing
    io.KeyRepeatDelay = 1e9F;               // the system repeats keys for us
    io.ConfigFlags |= ImGuiConfigFlags_NavEnableKeyboard;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
#if IMGUI_VERSION_NUM < 18700
    ImGui_ImplSDL2_InitForSDLRenderer(window);
#else
    ImGui_ImplSDL2_InitForSDLRenderer(window, renderer);
#endif
}

void stop() {
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
}

void feed(SDL_Event event) {
    if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
        SDL_Keysym& key = event.key.keysym;
        if (key.sym == SDLK_KP_ENTER) key.sym = SDLK_RETURN;
        // ImGui sees no Alt, or it would go to the menus at the end of every Alt+letter.
        if (key.sym == SDLK_LALT || key.sym == SDLK_RALT) return;
        key.mod &= static_cast<Uint16>(~KMOD_ALT);
    }
    follow_pointer(event);
#if IMGUI_VERSION_NUM < 18700
    feed_old_back_end(event);
#else
    ImGui_ImplSDL2_ProcessEvent(&event);
#endif
}

void new_frame(ImVec2 size, float zoom) {
    ImGui_ImplSDL2_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
    // A browser's clock is coarse, and in a frame that took no time ImGui would see a held key pressed again.
    io.DeltaTime = std::max(io.DeltaTime, 1e-5F);
    // Even when minimised, or the panels would scroll to suit no room at all.
    io.DisplaySize = {size.x / zoom, size.y / zoom};
    const ImVec2 position{pointer.position.x / zoom, pointer.position.y / zoom};
#if IMGUI_VERSION_NUM < 18700
    io.MousePos = position;
    io.MouseDown[ImGuiMouseButton_Left] = pointer.left;
    io.MouseDown[ImGuiMouseButton_Right] = pointer.right;
#else
    io.AddMousePosEvent(position.x, position.y);
#endif
    focus::follow_up_last_frame();
    ImGui::NewFrame();
    focus::begin_frame();
}

void scale_fonts(float density) {
    ImGuiIO& io = ImGui::GetIO();
#if IMGUI_VERSION_NUM < 19200
    io.FontGlobalScale = 1 / density;
#else
    ImGui::GetStyle().FontSizeBase = io.Fonts->Fonts[0]->LegacySize;
    ImGui::GetStyle().FontScaleMain = 1 / density;
#endif
}

void push_font(ImFont* font) {
#if IMGUI_VERSION_NUM < 19200
    ImGui::PushFont(font);
#else
    ImGui::PushFont(font, font->LegacySize);
#endif
}

bool begin_padded_child(const char* id, ImVec2 size, ImGuiWindowFlags flags) {
#if IMGUI_VERSION_NUM < 19000
    return ImGui::BeginChild(id, size, false, flags | ImGuiWindowFlags_AlwaysUseWindowPadding);
#else
    return ImGui::BeginChild(id, size, ImGuiChildFlags_AlwaysUseWindowPadding, flags);
#endif
}

}  // namespace phi2::gui::compat
