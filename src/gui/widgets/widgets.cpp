#include "phi2/gui/widgets/widgets.h"

#include <algorithm>

#include "phi2/gui/platform/focus.h"
#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {
namespace {

// Only one value field can be typed in at a time.
ImGuiID drafting = 0;
std::string draft;

// ImGui takes a null pointer for a C string, which an empty view may hold.
std::string_view never_null(std::string_view text) {
    return text.empty() ? "" : text;
}

}  // namespace

float chars(float count) {
    return count * width_of("0000000000") / 10;
}

float width_of(std::string_view text) {
    text = never_null(text);
    return ImGui::CalcTextSize(text.data(), text.data() + text.size()).x;
}

void label(std::string_view text, ImU32 colour) {
    text = never_null(text);
    want_glyphs(text);
    ImGui::PushStyleColor(ImGuiCol_Text, colour);
    ImGui::TextUnformatted(text.data(), text.data() + text.size());
    ImGui::PopStyleColor();
}

void label_right(std::string_view text, ImU32 colour) {
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, ImGui::GetContentRegionAvail().x - width_of(text)));
    label(text, colour);
}

void caption(std::string_view text, ImU32 colour) {
    ImGui::AlignTextToFramePadding();
    label(text, colour);
    ImGui::SameLine();
}

void paragraph(std::string_view text, ImU32 colour) {
    ImGui::PushTextWrapPos();
    label(text, colour);
    ImGui::PopTextWrapPos();
}

void draw_text(ImVec2 position, ImU32 colour, std::string_view text) {
    want_glyphs(text);
    if (!text.empty()) ImGui::GetWindowDrawList()->AddText(position, colour, text.data(), text.data() + text.size());
}

void draw_box(ImVec2 corner, ImVec2 size, ImU32 colour) {
    ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + size, colour);
}

void same_line_if_room(float width) {
    ImGui::SameLine();
    if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

void tooltip(std::string_view text) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(440));
    label(text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void tooltip_if_hovered(std::string_view text) {
    if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) && !ImGui::IsItemActive()) tooltip(text);
}

bool text_row(std::string_view text, bool selected, ImU32 colour) {
    const ImVec2 position = ImGui::GetCursorScreenPos();
    ImGui::Dummy({width_of(text), ImGui::GetTextLineHeight()});  // so that the column makes room
    ImGui::SetCursorScreenPos(position);
    const bool clicked = focus::list_row(selected);
    draw_text(position, colour, text);
    return clicked;
}

bool checkbox(const char* text, bool& value) {
    ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 1);
    ImGui::PushStyleColor(ImGuiCol_Border, faded(theme().dim, 0.7F));
    const bool clicked = ImGui::Checkbox(text, &value);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar();
    return clicked;
}

bool choice(const char* id, size_t& index, std::span<const std::string> names, float width) {
    const size_t before = index;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::SetNextItemWidth(width);
    if (ImGui::BeginCombo(id, "", ImGuiComboFlags_HeightLarge)) {
        for (size_t each = 0; each < names.size(); ++each) {
            ImGui::PushID(static_cast<int>(each));
            if (text_row(names[each], each == index)) index = each;
            if (each == before) ImGui::SetItemDefaultFocus();
            ImGui::PopID();
        }
        ImGui::EndCombo();
    }
    ImGui::PushClipRect(corner, corner + ImVec2(width - ImGui::GetFrameHeight(), ImGui::GetFrameHeight()), true);
    if (index < names.size()) draw_text(corner + ImGui::GetStyle().FramePadding, theme().text, names[index]);
    ImGui::PopClipRect();
    return index != before;
}

std::optional<std::string> value_field(const char* id, const std::string& text, float width, ImU32 colour) {
    const ImGuiID self = ImGui::GetID(id);
    std::string buffer = drafting == self ? draft : text;
    ImGui::SetNextItemWidth(width + 2 * ImGui::GetStyle().FramePadding.x);
    ImGui::PushStyleColor(ImGuiCol_Text, colour);
    if (ImGui::InputText(id, &buffer, ImGuiInputTextFlags_AutoSelectAll) &&
        buffer != (drafting == self ? draft : text)) {
        drafting = self;
        draft = buffer;
    }
    ImGui::PopStyleColor();
    if (drafting != self || ImGui::IsItemActive()) return std::nullopt;
    drafting = 0;
    return draft == text ? std::nullopt : std::optional(draft);
}

bool entry_field(const char* id, const char* hint, std::string& text, float width, bool hands_on) {
    ImGui::SetNextItemWidth(width);
    const bool entered = ImGui::InputTextWithHint(id, hint, &text, ImGuiInputTextFlags_EnterReturnsTrue);
    if (entered && !hands_on) ImGui::SetKeyboardFocusHere(-1);
    return entered;
}

bool begin_table(const char* id, std::initializer_list<std::string_view> columns, ImGuiTableFlags flags) {
    if (!ImGui::BeginTable(id, static_cast<int>(columns.size()),
                           flags | ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_NoKeepColumnsVisible))
        return false;
    ImGui::TableSetupScrollFreeze(0, 1);
    ImGui::TableNextRow();
    for (const std::string_view name : columns) {
        ImGui::TableNextColumn();
        name.starts_with('>') ? label_right(name.substr(1), theme().dim) : label(name, theme().dim);
    }
    return true;
}

void number_cell(std::string_view text, ImU32 colour) {
    ImGui::TableNextColumn();
    label_right(text, colour);
}

void for_visible_rows(size_t count, const std::function<void(size_t)>& draw_row) {
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(count));
    while (clipper.Step()) {
        for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
            ImGui::PushID(row);
            draw_row(static_cast<size_t>(row));
            ImGui::PopID();
        }
    }
}

}  // namespace phi2::gui
