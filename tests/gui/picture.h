// Reads text back from the triangles that ImGui is about to paint, so a test sees just what a user would.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace phi2::test {

struct Spot {
    int x = 0, y = 0;
};

struct Box {
    int left = 0, top = 0, right = 0, bottom = 0;

    Spot centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
};

// `tab` is the title of a tab that is in front, or empty for the whole window with its menus, dialogs and tooltips.

// Line by line, with one space for any gap. Text that is scrolled or clipped out of sight is left out.
std::string painted_text(std::string_view tab);
// The first place that has these whole words; an open menu or dialog hides what is behind it.
// Braces pick out a part: "SP {$01FD}" is the value after SP.
std::optional<Box> find_painted(std::string_view words, std::string_view tab);
// The first line inside the focus ring: "?" if it has no text, and "" if no ring shows.
std::string focused_text();
std::optional<Box> panel_box(std::string_view tab);

}  // namespace phi2::test
