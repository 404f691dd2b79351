#include "phi2/gui/platform/window.h"

#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>
#include <vector>

#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/gui/app.h"
#include "phi2/gui/widgets/theme.h"
#include "phi2/platform/process.h"

namespace phi2::gui {
namespace {

constexpr float kUsualWidth = 1366, kUsualHeight = 768;

// SDL falls back on drivers that show nothing, and does not say so.
bool has_display() {
    const std::string_view driver = SDL_GetCurrentVideoDriver();
    return driver != "offscreen" && driver != "dummy" && driver != "evdev";
}

void start_video(bool unseen) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_RENDER_BATCHING, "1");
    SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1");  // by name, since it came with SDL 2.24
#ifdef __linux__
    // The name in the desktop entry, on Wayland too. SDL would give that of the program's file.
    SDL_setenv("SDL_VIDEO_X11_WMCLASS", "phi2", 0);
    // Left to search, SDL lets libwayland print errors of its own, or takes over the console.
    if (std::getenv("WAYLAND_DISPLAY") == nullptr) SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11");
#endif
    if (SDL_Init(SDL_INIT_VIDEO) == 0 && (unseen || has_display())) return;
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "dummy", SDL_HINT_OVERRIDE);
    if (unseen && SDL_Init(SDL_INIT_VIDEO) == 0) return;
    SDL_Quit();
    throw Error("cannot open the window: there is no display (see DISPLAY); run, cycles and regress need none");
}

// Only X11 leaves the scaling to us. Elsewhere a dense display shows as more pixels to the point.
float scale_for(const SDL_Rect& screen) {
    if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11") return 1;
    const float room = std::min(static_cast<float>(screen.w) / 1280, static_cast<float>(screen.h) / 720);
    float dpi = 96;
    SDL_GetDisplayDPI(0, nullptr, &dpi, nullptr);
    const float wanted = std::max(room >= 2 ? 2.0F : 1.0F, dpi / 96);
    return std::max(1.0F, std::floor(std::min(wanted + 0.05F, room) * 4) / 4);
}

// By itself, SDL fills a rectangle many times as fast as the triangles of one with round corners.
void square_large_shapes_if_slow(SDL_Renderer* renderer) {
    SDL_RendererInfo info{};
    if (SDL_GetRendererInfo(renderer, &info) != 0 || (info.flags & SDL_RENDERER_SOFTWARE) == 0) return;
    ImGuiStyle& style = ImGui::GetStyle();
    style.ChildRounding = style.WindowRounding = style.PopupRounding = 0;
}

SDL_Texture* upload_fonts(SDL_Renderer* renderer) {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    unsigned char* pixels = nullptr;
    int width = 0, height = 0;
    atlas.GetTexDataAsRGBA32(&pixels, &width, &height);
    SDL_Texture* texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC, width, height);
    SDL_UpdateTexture(texture, nullptr, pixels, 4 * width);
    SDL_SetTextureBlendMode(texture, SDL_BLENDMODE_BLEND);
    SDL_SetTextureScaleMode(texture, SDL_ScaleModeLinear);
    atlas.SetTexID(reinterpret_cast<ImTextureID>(texture));
    return texture;
}

}  // namespace

void switch_to_window_program(char** /*argv*/) {}  // this is it

Window::Window(const Settings& settings, bool unseen) {
    start_video(unseen);
    SDL_Rect screen{0, 0, INT16_MAX, INT16_MAX};
    if (has_display()) SDL_GetDisplayUsableBounds(0, &screen);
    natural_scale_ = scale_for(screen);
    const float scale = settings.scale > 0 ? settings.scale : natural_scale_;
    const int width = settings.width > 0 ? settings.width : static_cast<int>(kUsualWidth * scale);
    const int height = settings.height > 0 ? settings.height : static_cast<int>(kUsualHeight * scale);
    Uint32 flags = SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    if (width >= screen.w && height >= screen.h) flags |= SDL_WINDOW_MAXIMIZED;
    if (platform::kInBrowser)
        flags = 0;  // the page sizes its canvas, in pixels, since without WebGL SDL gets that wrong
    window_ = SDL_CreateWindow("phi2", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, std::min(width, screen.w),
                               std::min(height, screen.h), flags);
    if (window_ != nullptr) renderer_ = SDL_CreateRenderer(window_, -1, 0);
    if (renderer_ == nullptr) {
        const std::string reason = SDL_GetError();
        SDL_Quit();
        throw Error("cannot open the window: " + reason);
    }
    SDL_SetWindowMinimumSize(window_, 640, 400);
    SDL_GetWindowSize(window_, &first_width_, &first_height_);
    SDL_EventState(SDL_SYSWMEVENT, SDL_ENABLE);  // for mend_modifiers()
    compat::start(window_, renderer_);
}

Window::~Window() {
    compat::stop();
    SDL_DestroyRenderer(renderer_);  // and its textures
    SDL_DestroyWindow(window_);
    SDL_Quit();
}

void Window::set_title(const std::string& title) {
    if (std::exchange(title_, title) != title) SDL_SetWindowTitle(window_, title.c_str());
}

void Window::remember_size(Settings& settings) const {
    SDL_Rect size{};
    SDL_GetWindowSize(window_, &size.w, &size.h);
    // The screen's size opens it maximised again. Its own leaves out the title bar, and would open it too low.
    if ((SDL_GetWindowFlags(window_) & SDL_WINDOW_MAXIMIZED) != 0) SDL_GetDisplayUsableBounds(0, &size);
    if (size.w == first_width_ && size.h == first_height_) return;
    settings.width = size.w;
    settings.height = size.h;
}

void Window::begin_frame(const Settings& settings, float zoom) {
    int points = 0, height = 0, pixels = 0;
    SDL_GetWindowSize(window_, &points, &height);
    SDL_GetRendererOutputSize(renderer_, &pixels, nullptr);
    const float density = points > 0 ? std::round(4.0F * static_cast<float>(pixels) / static_cast<float>(points)) : 0;
    const Look wanted{settings.dark, settings.scale > 0 ? settings.scale : natural_scale_,
                      std::max(1.0F, density / 4) * zoom, wanted_glyph_count()};
    if (wanted != look_) {
        look_ = wanted;
        set_theme(look_.dark, look_.scale, look_.density);
        square_large_shapes_if_slow(renderer_);
        if (fonts_ != nullptr) SDL_DestroyTexture(fonts_);
        fonts_ = upload_fonts(renderer_);
        compat::scale_fonts(look_.density);
    }
    compat::new_frame({static_cast<float>(points), static_cast<float>(height)}, zoom);
}

// ImGui's back end for SDL's renderer comes to this and upload_fonts(). Debian leaves it out of the library, and has
// its source only under /usr/share/doc, which small systems drop. Those for OpenGL cannot draw without a display.
void Window::draw(const ImDrawList& list, const ImDrawCmd& command) const {
    const ImVec4& edges = command.ClipRect;
    const SDL_Rect clip{static_cast<int>(edges.x), static_cast<int>(edges.y), static_cast<int>(edges.z - edges.x),
                        static_cast<int>(edges.w - edges.y)};
    if (clip.w <= 0 || clip.h <= 0) return;
    SDL_RenderSetClipRect(renderer_, &clip);
    const ImDrawVert* vertices = list.VtxBuffer.Data + command.VtxOffset;
    constexpr int kStride = sizeof(ImDrawVert);
    SDL_RenderGeometryRaw(
        renderer_, fonts_, &vertices->pos.x, kStride, reinterpret_cast<const SDL_Color*>(&vertices->col), kStride,
        &vertices->uv.x, kStride, list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
        list.IdxBuffer.Data + command.IdxOffset, static_cast<int>(command.ElemCount), sizeof(ImDrawIdx));
}

void Window::paint() {
    SDL_RenderSetScale(renderer_, look_.density, look_.density);
    SDL_RenderSetClipRect(renderer_, nullptr);
    const ImU32 back = theme().window;
    SDL_SetRenderDrawColor(renderer_, static_cast<Uint8>(back >> IM_COL32_R_SHIFT),
                           static_cast<Uint8>(back >> IM_COL32_G_SHIFT), static_cast<Uint8>(back >> IM_COL32_B_SHIFT),
                           SDL_ALPHA_OPAQUE);
    SDL_RenderClear(renderer_);
    const ImDrawData& data = *ImGui::GetDrawData();
    for (int index = 0; index < data.CmdListsCount; ++index)
        for (const ImDrawCmd& command : data.CmdLists[index]->CmdBuffer) draw(*data.CmdLists[index], command);
}

void Window::write_png(const std::string& path) const {
    int width = 0, height = 0;
    SDL_GetRendererOutputSize(renderer_, &width, &height);
    std::vector<uint8_t> pixels(size_t{3} * static_cast<size_t>(width) * static_cast<size_t>(height));
    if (SDL_RenderReadPixels(renderer_, nullptr, SDL_PIXELFORMAT_RGB24, pixels.data(), 3 * width) != 0)
        throw Error(std::string("cannot read the window's pixels: ") + SDL_GetError());
    std::string png;
    const auto append = [](void* target, void* bytes, int size) {
        static_cast<std::string*>(target)->append(static_cast<const char*>(bytes), static_cast<size_t>(size));
    };
    if (stbi_write_png_to_func(append, &png, width, height, 3, pixels.data(), 3 * width) == 0)
        throw Error("cannot encode the screenshot");
    write_file(path, png);
}

}  // namespace phi2::gui
