#include "phi2/gui/platform/focus.h"

#include <imgui_internal.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace phi2::gui::focus {
namespace {

// A Tab that has run off the end of a child window, and is to go on in its parent.
struct OnwardTab {
    int direction;
    ImGuiDir clip;
    ImGuiNavMoveFlags flags;
    ImGuiScrollFlags scroll;
};
std::optional<OnwardTab> onward_tab;

bool is_ring_shown() {
#if IMGUI_VERSION_NUM < 19140
    return !GImGui->NavDisableHighlight;
#else
    return GImGui->NavCursorVisible;
#endif
}

bool has_flag(const ImGuiWindow& window, ImGuiWindowFlags flag) {
    return (window.Flags & flag) != 0;
}

bool is_child(const ImGuiWindow& window) {
    return has_flag(window, ImGuiWindowFlags_ChildWindow) && !has_flag(window, ImGuiWindowFlags_Popup);
}

// A panel is not, since the window that holds it takes no keys.
bool can_be_left(const ImGuiWindow& window) {
    return is_child(window) && !has_flag(*window.ParentWindow, ImGuiWindowFlags_NoNavInputs);
}

bool is_tabbing() {
    const ImGuiContext& g = *GImGui;
    return g.NavMoveSubmitted && g.NavMoveDir == ImGuiDir_None && (g.NavMoveFlags & ImGuiNavMoveFlags_FocusApi) == 0;
}

// To its parent, where the child is one control among the others.
void step_out(const ImGuiWindow& child) {
    ImGuiWindow* parent = child.ParentWindow;
    ImGui::FocusWindow(parent);
    ImGui::SetNavID(child.ChildId, ImGuiNavLayer_Main, 0, ImGui::WindowRectAbsToRel(parent, child.Rect()));
}

void step_in() {
    const ImGuiContext& g = *GImGui;
    for (ImGuiWindow* window : g.Windows) {
        if (!window->WasActive || !is_child(*window) || window->ParentWindow != g.NavWindow ||
            window->ChildId != g.NavId)
            continue;
        if (is_pressed(ImGuiKey_Escape) && has_flag(*g.NavWindow, ImGuiWindowFlags_Popup) &&
            !has_flag(*g.NavWindow, ImGuiWindowFlags_Modal))
            return ImGui::ClosePopupToLevel(g.OpenPopupStack.Size - 1, true);
        return ImGui::FocusWindow(window);
    }
}

float arrow_distance() {
    return 2 * ImGui::GetTextLineHeightWithSpacing();
}

float page_distance(const ImGuiWindow& window) {
    return window.InnerRect.GetHeight() - ImGui::GetTextLineHeightWithSpacing();
}

// Returns whether there was room to.
bool scroll(ImGuiWindow& window, ImGuiDir way, float distance) {
    const bool across = way == ImGuiDir_Left || way == ImGuiDir_Right;
    const float from = across ? window.Scroll.x : window.Scroll.y;
    const float to = std::clamp(way == ImGuiDir_Left || way == ImGuiDir_Up ? from - distance : from + distance, 0.0F,
                                across ? window.ScrollMax.x : window.ScrollMax.y);
    across ? ImGui::SetScrollX(&window, to) : ImGui::SetScrollY(&window, to);
    return to != from;
}

void follow_up_tab(const ImGuiWindow& window) {
    ImGuiContext& g = *GImGui;
    if (can_be_left(window)) {
        onward_tab = {g.NavTabbingDir < 0 ? -1 : 1, g.NavMoveClipDir, g.NavMoveFlags, g.NavMoveScrollFlags};
        ImGui::NavMoveRequestCancel();
        step_out(window);
    } else if (g.NavTabbingDir > 0) {
        g.NavTabbingCounter = 1;  // round to the first, even from a control that is no stop
    }
}

}  // namespace

void follow_up_last_frame() {
    ImGuiContext& g = *GImGui;
    ImGuiWindow* window = g.NavWindow;
    if (window == nullptr || !g.NavMoveSubmitted || !g.NavMoveScoringItems) return;
    if (is_tabbing()) return follow_up_tab(*window);
    const ImGuiDir way = g.NavMoveClipDir;
    const bool paging = (g.NavMoveFlags & ImGuiNavMoveFlags_AlsoScoreVisibleSet) != 0;
    const ImGuiID found = g.NavMoveResultLocal.ID;
    if (!is_child(*window) || g.NavMoveDir == ImGuiDir_None || (found != 0 && !(paging && found == g.NavId))) return;
    ImGui::NavMoveRequestCancel();
    show();
    if (scroll(*window, way, paging ? page_distance(*window) : arrow_distance())) return;
    if (paging || !can_be_left(*window)) return;
    step_out(*window);
    ImGui::NavMoveRequestForward(way, way, ImGuiNavMoveFlags_None, g.NavMoveScrollFlags);
}

void begin_frame() {
    ImGuiContext& g = *GImGui;
#if IMGUI_VERSION_NUM < 18940  // Tab stops only at fields
    g.CurrentItemFlags = g.ItemFlagsStack.back() |= ImGuiItemFlags_Inputable;
#endif
    const std::optional<OnwardTab> tab = std::exchange(onward_tab, std::nullopt);
    if (g.NavWindow == nullptr) return;
    if (tab) {
        ImGui::NavMoveRequestSubmit(ImGuiDir_None, tab->clip, tab->flags, tab->scroll);
        g.NavTabbingDir = tab->direction;
        g.NavTabbingCounter = -1;
        g.NavTabbingResultFirst.Clear();
    }
    if (is_tabbing()) {
        if (g.NavTabbingDir == 0 && g.NavId != 0) g.NavTabbingDir = 1;
        show();
    }
    // ImGui would scroll a window without controls by the time since the last frame, which may be long.
    if (g.NavMoveDir != ImGuiDir_None && g.NavWindow->DC.NavLayersActiveMask == 0)
        g.NavWindow->ScrollTarget = {FLT_MAX, FLT_MAX};
    if (g.NavMoveSubmitted) return;
    step_in();
    if (g.NavWindow == nullptr || !is_ring_shown() || has_flag(*g.NavWindow, ImGuiWindowFlags_NoNavInputs)) return;
    if (g.NavId == 0) return ImGui::NavInitWindow(g.NavWindow, true);
    // In older releases only Space presses a button.
    if (g.ActiveId == 0 && is_pressed(ImGuiKey_Enter))
        g.NavActivateId = g.NavActivateDownId = g.NavActivatePressedId = g.NavId;
}

void show() {
#if IMGUI_VERSION_NUM < 19140
    GImGui->NavDisableHighlight = false;
    GImGui->NavDisableMouseHover = true;
#else
    GImGui->NavCursorVisible = GImGui->NavHighlightItemUnderNav = true;
#endif
}

bool end_typing() {
    if (ImGui::GetInputTextState(GImGui->ActiveId) == nullptr || GImGui->ActiveId == 0) return false;
    ImGui::ClearActiveID();
    return true;
}

void take(bool afresh) {
    ImGui::SetWindowFocus();
    if (afresh) ImGui::NavInitWindow(ImGui::GetCurrentWindow(), true);
}

bool is_nowhere() {
    const ImGuiContext& g = *GImGui;
    return g.OpenPopupStack.empty() && (g.NavWindow == nullptr || !g.NavWindow->Active || !is_child(*g.NavWindow));
}

void step_out_of_grid() {
    const ImGuiWindow* window = GImGui->NavWindow;
    if (window == nullptr || !has_flag(*window, ImGuiWindowFlags_NoNavInputs) || !can_be_left(*window)) return;
    step_out(*window);
    show();
}

void scroll_by_keys() {
    if (!ImGui::IsWindowFocused()) return;
    ImGuiWindow& window = *ImGui::GetCurrentWindow();
    for (const auto& [key, way, distance] : {std::tuple{ImGuiKey_UpArrow, ImGuiDir_Up, arrow_distance()},
                                             {ImGuiKey_DownArrow, ImGuiDir_Down, arrow_distance()},
                                             {ImGuiKey_LeftArrow, ImGuiDir_Left, arrow_distance()},
                                             {ImGuiKey_RightArrow, ImGuiDir_Right, arrow_distance()},
                                             {ImGuiKey_PageUp, ImGuiDir_Up, page_distance(window)},
                                             {ImGuiKey_PageDown, ImGuiDir_Down, page_distance(window)},
                                             {ImGuiKey_Home, ImGuiDir_Up, window.ScrollMax.y},
                                             {ImGuiKey_End, ImGuiDir_Down, window.ScrollMax.y}})
        if (is_pressed(key)) scroll(window, way, distance);
}

bool list_row(bool selected) {
    // ImGui takes no notice of a table's header, which may hide the row.
    const float hidden = ImGui::GetWindowDrawList()->GetClipRectMin().y - ImGui::GetCursorScreenPos().y;
    ImGui::PushItemFlag(ImGuiItemFlags_NoTabStop | (hidden > 0 ? ImGuiItemFlags_NoNavDefaultFocus : 0), true);
    const bool chosen = ImGui::Selectable("##row", selected, ImGuiSelectableFlags_SpanAllColumns);
    ImGui::PopItemFlag();
    if (hidden > 0 && GImGui->NavJustMovedToId == GImGui->LastItemData.ID)
        ImGui::SetScrollY(ImGui::GetScrollY() - hidden);
    return chosen;
}

bool mouse_area(const char* id, ImVec2 size) {
    auto& layers_with_controls = ImGui::GetCurrentWindow()->DC.NavLayersActiveMaskNext;
    const auto before = layers_with_controls;
    ImGui::PushItemFlag(ImGuiItemFlags_NoNav | ImGuiItemFlags_NoTabStop | ImGuiItemFlags_NoNavDefaultFocus, true);
    const bool clicked = ImGui::InvisibleButton(id, size);
    ImGui::PopItemFlag();
    layers_with_controls = before;
    return clicked;
}

bool control_area(const char* id, ImVec2 size) {
#if IMGUI_VERSION_NUM < 19140
    const bool pressed = ImGui::InvisibleButton(id, size);
    ImGui::RenderNavHighlight(GImGui->LastItemData.Rect, GImGui->LastItemData.ID);
    return pressed;
#else
    return ImGui::InvisibleButton(id, size, ImGuiButtonFlags_EnableNav);
#endif
}

bool is_under_pointer() {
    return GImGui->HoveredId == GImGui->LastItemData.ID && ImGui::IsItemHovered();
}

int slide() {
    if (!ImGui::IsItemFocused()) return 0;
    for (const auto& [key, steps] : {std::pair{ImGuiKey_LeftArrow, -1},
                                     {ImGuiKey_RightArrow, 1},
                                     {ImGuiKey_PageUp, -10},
                                     {ImGuiKey_PageDown, 10},
                                     {ImGuiKey_Home, -kAllTheWay},
                                     {ImGuiKey_End, kAllTheWay}}) {
        if (!is_pressed(key)) continue;
        ImGui::NavMoveRequestCancel();
        show();
        return steps;
    }
    return 0;
}

int spare_sideways_move() {
    const ImGuiDir way = GImGui->NavMoveDir;
    if (!ImGui::NavMoveRequestButNoResultYet() || (way != ImGuiDir_Left && way != ImGuiDir_Right)) return 0;
    ImGui::NavMoveRequestCancel();
    return way == ImGuiDir_Left ? -1 : 1;
}

bool is_pressed(ImGuiKey key) {
#if IMGUI_VERSION_NUM < 18700
    return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key));
#else
    return ImGui::IsKeyPressed(key);
#endif
}

}  // namespace phi2::gui::focus
