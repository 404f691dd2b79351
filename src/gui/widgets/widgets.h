// Small things that panels are made of. All of them show text as it is, with no meaning for "%s" or "##".
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "phi2/base/immovable.h"
#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {

inline ImVec2 operator+(ImVec2 first, ImVec2 second) {
    return {first.x + second.x, first.y + second.y};
}

// Text is in the monospace font while one of these lives.
struct Mono : Immovable {
    Mono() { compat::push_font(theme().mono); }
    ~Mono() { ImGui::PopFont(); }
};

// The width of so many digits in the present font.
float chars(float count);
float width_of(std::string_view text);

void label(std::string_view text, ImU32 colour = theme().text);
void label_right(std::string_view text, ImU32 colour = theme().text);
// Level with the controls beside it, and leaves the line open for the next.
void caption(std::string_view text, ImU32 colour = theme().dim);
void paragraph(std::string_view text, ImU32 colour = theme().dim);
void draw_text(ImVec2 position, ImU32 colour, std::string_view text);
void draw_box(ImVec2 corner, ImVec2 size, ImU32 colour);

// Leaves the line open if there is room on it for so much more.
void same_line_if_room(float width);

void tooltip(std::string_view text);
void tooltip_if_hovered(std::string_view text);

// A line that can be clicked, or reached by the arrows. In a table it spans the row.
bool text_row(std::string_view text, bool selected = false, ImU32 colour = theme().text);
bool checkbox(const char* text, bool& value);
bool choice(const char* id, size_t& index, std::span<const std::string> names, float width);

// Shows `text`, and returns whatever the user has put in its place.
std::optional<std::string> value_field(const char* id, const std::string& text, float width, ImU32 colour);
// Returns true on Enter. It then takes more typing, unless it `hands_on` the focus to some other control.
bool entry_field(const char* id, const char* hint, std::string& text, float width, bool hands_on = false);

// A table with a fixed header. A name that begins with '>' heads a column of numbers.
bool begin_table(const char* id, std::initializer_list<std::string_view> columns, ImGuiTableFlags flags = 0);
void number_cell(std::string_view text, ImU32 colour = theme().text);
// Draws only those of many equal rows that are in sight, each with an ID of its own.
void for_visible_rows(size_t count, const std::function<void(size_t)>& draw_row);

}  // namespace phi2::gui
