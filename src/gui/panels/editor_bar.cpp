// The bar under the source: find, replace, go to a line, or choose from a list.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/gui/editor_commands.h"
#include "phi2/gui/widgets/widgets.h"

namespace phi2::gui {
namespace {

constexpr size_t kListedInSight = 8, kWidestTitle = 32;

struct BarField {
    bool entered = false, edited = false;
    int rows_down = 0;  // by the arrow keys
};

// It keeps the typing after Enter, so that Enter can be pressed again.
BarField bar_field(EditorState& editor, EditorState::Field field, const char* hint, std::string& text) {
    const auto take_arrow = [](ImGuiInputTextCallbackData* data) {
        static_cast<BarField*>(data->UserData)->rows_down += data->EventKey == ImGuiKey_DownArrow ? 1 : -1;
        return 0;
    };
    if (editor.field_to_focus == field) {
        editor.field_to_focus = EditorState::Field::none;
        ImGui::SetKeyboardFocusHere();
    }
    BarField result;
    const std::string before = text;
    want_glyphs(text);
    ImGui::PushID(hint);
    ImGui::SetNextItemWidth(std::min(px(220), ImGui::GetContentRegionAvail().x * 0.35F));
    result.entered = ImGui::InputTextWithHint(
        "##field", hint, &text,
        ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll | ImGuiInputTextFlags_CallbackHistory,
        take_arrow, &result);
    ImGui::PopID();
    ImGui::SameLine();
    result.edited = text != before;
    if (result.entered) editor.field_to_focus = field;
    return result;
}

void defer_command(Context& context, void (*command)(Context&)) {
    context.deferred.emplace_back([&context, command] { command(context); });
}

void draw_close_button(Context& context) {
    const float width = width_of("×") + 2 * ImGui::GetStyle().FramePadding.x;
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, ImGui::GetContentRegionAvail().x - width));
    if (ImGui::Button("×")) defer_command(context, close_editor_bar);
    tooltip_if_hovered("Close (Escape)");
}

void draw_find_line(Context& context, const TextBuffer& buffer) {
    EditorState& editor = context.editor;
    Query& query = editor.search.query;
    const auto find = [&](Search::Match wanted) {
        context.deferred.emplace_back([&context, wanted] { find_match(context, wanted); });
        editor.replaced = 0;
    };
    const BarField field = bar_field(editor, EditorState::Field::first, "Find", query.text);
    if (field.edited) find(Search::Match::nearest);
    if (field.entered || field.rows_down != 0)
        find(field.rows_down < 0 || ImGui::GetIO().KeyShift ? Search::Match::previous : Search::Match::next);
    const auto option = [&](const char* name, bool& value, const char* explanation) {
        if (checkbox(name, value)) {
            find(Search::Match::nearest);
            if (ImGui::IsMouseReleased(ImGuiMouseButton_Left)) editor.field_to_focus = EditorState::Field::first;
        }
        tooltip_if_hovered(explanation);
        ImGui::SameLine();
    };
    option("Case", query.match_case, "Tell capitals from small letters (Alt+C)");
    option("Word", query.whole_words, "Find only whole words (Alt+W)");
    const size_t count = editor.search.matches(buffer).size();
    if (const std::optional<size_t> selected = editor.search.selected(buffer))
        caption(fmt::format("{} of {}", with_commas(*selected + 1), with_commas(count)));
    else if (!query.text.empty())
        caption(with_commas(count) + (count == 1 ? " match" : " matches"),
                count == 0 && editor.replaced == 0 ? theme().error : theme().dim);
    draw_close_button(context);
}

void draw_replace_line(Context& context) {
    EditorState& editor = context.editor;
    const bool entered = bar_field(editor, EditorState::Field::replacement, "Replace with", editor.replacement).entered;
    const bool all = entered && ImGui::GetIO().KeyCtrl;
    if (all) editor.field_to_focus = EditorState::Field::none;
    if (ImGui::Button("Replace") || (entered && !all)) defer_command(context, replace_match);
    tooltip_if_hovered("Replace this one, and find the next (Enter)");
    ImGui::SameLine();
    if (ImGui::Button("Replace all") || all) defer_command(context, replace_all_matches);
    tooltip_if_hovered("In this file (Ctrl+Enter)");
    ImGui::SameLine();
    if (editor.replaced > 0) caption(with_commas(editor.replaced) + " replaced", theme().good);
    ImGui::NewLine();
}

void draw_line_entry(Context& context, const TextBuffer& buffer) {
    if (bar_field(context.editor, EditorState::Field::first, "Go to line", context.editor.entry).entered)
        context.deferred.emplace_back(
            [&context, &buffer] { jump_to(context, line_numbered(buffer, context.document, context.editor.entry)); });
    caption(fmt::format("1 to {}", buffer.lines().size()));
    draw_close_button(context);
}

void draw_destinations(Context& context, bool just_asked_for) {
    EditorState& editor = context.editor;
    const auto go = [&](size_t index) {
        context.deferred.emplace_back([&context, to = editor.shown[index]] { jump_to(context, to); });
    };
    const BarField field = bar_field(editor, EditorState::Field::first, "Filter", editor.entry);
    if (field.edited) {
        editor.shown = filtered(editor.listed, editor.entry);
        editor.chosen = 0;
    }
    const size_t count = editor.shown.size();
    if (count > 0 && field.rows_down != 0)
        editor.chosen = (editor.chosen + (field.rows_down > 0 ? 1 : count - 1)) % count;
    if (count > 0 && field.entered) go(editor.chosen);
    caption((count == editor.listed.size() ? "" : with_commas(count) + " of ") +
            counted(editor.listed.size(), editor.listed_noun));
    draw_close_button(context);

    const Mono mono;
    ImGui::BeginChild("destinations", {0, 0}, false, ImGuiWindowFlags_NoNav);
    const float height = ImGui::GetTextLineHeightWithSpacing(), y = height * static_cast<float>(editor.chosen);
    if (field.edited || field.rows_down != 0 || just_asked_for)
        ImGui::SetScrollY(std::min(std::max(ImGui::GetScrollY(), y + height - ImGui::GetWindowHeight()), y));
    size_t widest = 0;
    for (const Destination& each : editor.listed) widest = std::max(widest, std::min(each.title.size(), kWidestTitle));
    for_visible_rows(count, [&](size_t index) {
        const Destination& each = editor.shown[index];
        const ImVec2 corner = ImGui::GetCursorScreenPos();
        if (text_row(each.title, index == editor.chosen, theme().accent)) go(index);
        draw_text(corner + ImVec2(chars(static_cast<float>(std::max(widest, each.title.size()) + 2)), 0), theme().text,
                  each.detail);
    });
    ImGui::EndChild();
}

}  // namespace

float editor_bar_height(const Context& context) {
    const EditorState& editor = context.editor;
    const float line = ImGui::GetFrameHeightWithSpacing(), room = ImGui::GetContentRegionAvail().y;
    if (editor.bar == EditorState::Bar::none) return 0;
    if (editor.bar != EditorState::Bar::list) return editor.bar == EditorState::Bar::replace ? 2 * line : line;
    const Mono mono;
    const auto rows = static_cast<float>(std::min(editor.listed.size(), kListedInSight));
    return line + std::min(rows * ImGui::GetTextLineHeightWithSpacing() + px(4), room / 2);
}

void draw_editor_bar(Context& context, float height) {
    EditorState& editor = context.editor;
    const TextBuffer& buffer = context.workspace.documents()[context.document].buffer;
    ImGui::BeginChild("bar", {0, height - ImGui::GetStyle().ItemSpacing.y}, false,
                      ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    const bool just_asked_for = editor.field_to_focus != EditorState::Field::none;
    if (just_asked_for && !ImGui::IsWindowFocused()) ImGui::SetWindowFocus();
    editor.bar_has_focus = ImGui::IsWindowFocused(ImGuiFocusedFlags_ChildWindows);
    if (editor.is_finding()) draw_find_line(context, buffer);
    if (editor.bar == EditorState::Bar::replace) draw_replace_line(context);
    if (editor.bar == EditorState::Bar::line) draw_line_entry(context, buffer);
    if (editor.bar == EditorState::Bar::list) draw_destinations(context, just_asked_for);
    ImGui::EndChild();
    // A list is of the text as it was, so it does not stay beside it.
    if (!editor.is_finding() && !editor.bar_has_focus) editor.bar = EditorState::Bar::none;
}

}  // namespace phi2::gui
