#include "phi2/gui/widgets/theme.h"

#include <initializer_list>

namespace phi2::gui {
namespace {

constexpr ImU32 rgb(ImU32 hex) {
    return IM_COL32(hex >> 16, (hex >> 8) & 0xFF, hex & 0xFF, 0xFF);
}

constexpr Palette kDarkPalette{rgb(0x14171C), rgb(0x1D2128), rgb(0x2C323D), rgb(0x3A4250), rgb(0xDDE2EA), rgb(0x8E99A9),
                               rgb(0x62AEF5), rgb(0xF5B454), rgb(0xF4707A), rgb(0x7FCB86), rgb(0xC79BF2)};
constexpr Palette kLightPalette{rgb(0xE6E9EE), rgb(0xFFFFFF), rgb(0xD7DCE4), rgb(0xC0C7D2),
                                rgb(0x1D232C), rgb(0x616C7C), rgb(0x1565C0), rgb(0xB35A00),
                                rgb(0xC62833), rgb(0x23792D), rgb(0x7B3FBF)};

Theme current_theme{kDarkPalette};

void paint(ImU32 colour, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) ImGui::GetStyle().Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
}

void set_colours(const Palette& palette, bool dark) {
    dark ? ImGui::StyleColorsDark() : ImGui::StyleColorsLight();
    paint(palette.text, {ImGuiCol_Text});
    paint(palette.dim, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive, ImGuiCol_ScrollbarGrabHovered});
    paint(palette.window, {ImGuiCol_WindowBg, ImGuiCol_MenuBarBg});
    paint(palette.panel, {ImGuiCol_PopupBg, ImGuiCol_TableHeaderBg});
    paint(palette.control, {ImGuiCol_Button, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive, ImGuiCol_TableBorderLight});
    paint(faded(palette.control, 0.75F), {ImGuiCol_FrameBg});
    paint(palette.line, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_ScrollbarGrab, ImGuiCol_ButtonHovered,
                         ImGuiCol_FrameBgHovered, ImGuiCol_TableBorderStrong});
    paint(palette.accent, {ImGuiCol_NavHighlight, ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive});
    paint(faded(palette.accent, 0.18F), {ImGuiCol_Header, ImGuiCol_FrameBgActive});
    paint(faded(palette.accent, 0.32F),
          {ImGuiCol_HeaderHovered, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive, ImGuiCol_TextSelectedBg});
    paint(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg});
    paint(IM_COL32(0, 0, 0, 110), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

const Theme& theme() {
    return current_theme;
}

void set_theme(bool dark, float scale, float density) {
    ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
    style.WindowPadding = {8, 6};
    style.FramePadding = {7, 3};
    style.ItemSpacing = {6, 4};
    style.CellPadding = {6, 1};
    style.ScrollbarSize = 11;
    style.FrameRounding = style.GrabRounding = style.PopupRounding = style.ChildRounding = style.WindowRounding = 3;
    style.ScaleAllSizes(scale);
    current_theme = {dark ? kDarkPalette : kLightPalette, scale};
    set_colours(current_theme, dark);
    load_fonts(scale * density, current_theme);
}

ImU32 faded(ImU32 colour, float opacity) {
    return (colour & ~IM_COL32_A_MASK) | static_cast<ImU32>(opacity * 255) << IM_COL32_A_SHIFT;
}

}  // namespace phi2::gui
