// The keyboard's focus. It is ImGui's own navigation, made to pass in and out of child windows by itself, and to scroll
// where it can go no further. So a panel needs no code for it, unless it draws a control of its own.
#pragma once

#include "phi2/gui/platform/imgui_compat.h"

namespace phi2::gui::focus {

// Before and after ImGui::NewFrame().
void follow_up_last_frame();
void begin_frame();

// Shows the ring, until the next click.
void show();
// Ends the typing in a field, as Enter would. Returns whether there was any.
bool end_typing();
// Gives the focus to the window being drawn: where it last was there, or else `afresh` at its first control.
void take(bool afresh = false);
// Whether it is in no child window, menu or dialog.
bool is_nowhere();
// Between frames. If a child window that keeps its keys has the focus, the next Tab or arrow moves on from it.
void step_out_of_grid();

// For a window with ImGuiWindowFlags_NoNavInputs and no cursor: the arrows, the page keys, Home and End scroll it.
void scroll_by_keys();

// ImGui::Selectable() across a table's columns. The arrows reach it, and Tab passes over it.
bool list_row(bool selected);
// ImGui::InvisibleButton(), for the mouse alone or with a ring for the keyboard too.
bool mouse_area(const char* id, ImVec2 size);
bool control_area(const char* id, ImVec2 size);

// Whether the pointer is on the last control. ImGui::IsItemHovered() also holds for the one that has the ring.
bool is_under_pointer();
// If the last control has the focus, it takes these keys: Left and Right give -1 and 1, Page Up and Page Down
// -10 and 10, and Home and End -kAllTheWay and kAllTheWay.
inline constexpr int kAllTheWay = 1'000'000;
int slide();
// Takes a Left (-1) or a Right (1) that has led nowhere in this frame.
int spare_sideways_move();

bool is_pressed(ImGuiKey key);

}  // namespace phi2::gui::focus
