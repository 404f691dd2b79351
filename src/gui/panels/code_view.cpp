#include "phi2/gui/panels/code_view.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "phi2/base/charset.h"
#include "phi2/base/encoding.h"
#include "phi2/base/text.h"
#include "phi2/debug/debugger.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/program_actions.h"
#include "phi2/isa/explain.h"
#include "phi2/isa/opcodes.h"

namespace phi2::gui {
namespace {

constexpr float kGutterChars = 3;
constexpr float kNarrowChars = 62;  // in less, all the columns would leave no room for an operand

std::string short_count(uint64_t count) {
    if (count < 100'000) return std::to_string(count);
    if (count < 10'000'000) return fmt::format("{}k", count / 1000);
    return count < 10'000'000'000 ? fmt::format("{}M", count / 1'000'000) : fmt::format("{}G", count / 1'000'000'000);
}

void draw_text_ending(ImVec2 end, ImU32 colour, std::string_view text) {
    draw_text(end + ImVec2(-width_of(text), 0), colour, text);
}

float row_height() {
    return std::round(ImGui::GetTextLineHeight() + px(1));
}

float column_x(size_t column) {
    return chars(static_cast<float>(column));
}

bool is_comment_line(std::string_view text) {
    return text.starts_with('*') || text.starts_with(';');
}

// Calls `visit` with each run that can be drawn as a whole, and its column. Returns the column after the last.
size_t lay_out_text(std::string_view text, size_t column, const std::function<void(std::string_view, size_t)>& visit) {
    while (!text.empty()) {
        const auto [character, length] = first_code_point(text);
        const auto plain = static_cast<size_t>(
            std::find_if(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; }) - text.begin());
        const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
        const bool is_invisible = is_control || character == 0x200B || character == 0x2060 || character == 0xFEFF;
        if (plain > 0 || (character != '\t' && character != 0x3000))
            visit(plain == 0 && is_invisible ? "\u25AF" : text.substr(0, std::max(plain, length)), column);
        column = plain > 0 ? column + plain : column_after(character, column);
        text.remove_prefix(std::max(plain, length));
    }
    return column;
}

// The label stands out and the comment recedes. Returns the width.
float draw_code_text(ImVec2 position, std::string_view text, bool dimmed) {
    size_t comment = trim(text).starts_with('*') ? 0 : std::min(text.find(';'), text.size());
    if (std::count(text.begin(), text.begin() + comment, '"') % 2 == 1 || text.substr(0, comment).ends_with('\''))
        comment = text.size();
    const size_t name = std::min(text.find_first_of(" \t"), comment);
    size_t end = 0;
    for (const auto& part : {std::pair{text.substr(0, name), theme().accent},
                             {text.substr(name, comment - name), theme().text},
                             {text.substr(comment), theme().dim}})
        end = lay_out_text(part.first, end, [&](std::string_view run, size_t column) {
            draw_text(position + ImVec2(column_x(column), 0), dimmed ? faded(theme().dim, 0.6F) : part.second, run);
        });
    return column_x(end);
}

std::string row_bytes(const Machine& machine, const CodeRow& row) {
    std::string text;
    for (uint32_t index = 0; row.address && index < (row.size > 3 ? 2 : row.size); ++index)
        text +=
            fmt::format("{}{:02X}", index == 0 ? "" : " ", machine.peek(static_cast<uint16_t>(*row.address + index)));
    return row.size > 3 ? text + " .." : text;
}

void explain_instruction(Context& context, uint16_t address) {
    const uint8_t opcode = context.machine().peek(address);
    const Explanation explanation = explain(opcode);
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(460));
    label(instruction_at(context.machine(), context.debugger().map(), address), theme().accent);
    ImGui::SameLine();
    label(fmt::format("  opcode ${:02X}, {} cycles", opcode, kOpcodes[opcode].cycles), theme().dim);
    label(explanation.action);
    label(explanation.mode, theme().dim);
    ImGui::Separator();
    for (const auto& [mark, meaning] :
         {std::pair{'*', "By the result:"}, {'1', "Set:"}, {'0', "Cleared:"}, {'-', "Unchanged:"}}) {
        std::string flags;
        for (size_t index = 0; index < explanation.flags.size(); ++index)
            if (explanation.flags[index] == mark) flags += {' ', "HINZVC"[index]};
        if (!flags.empty()) label(fmt::format("{:<14}{}", meaning, flags), mark == '-' ? theme().dim : theme().changed);
    }
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void draw_marks(Context& context, ImVec2 corner, const CodeRow& row, bool current, bool gutter_hovered) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const float height = ImGui::GetTextLineHeight(), radius = height * 0.33F;
    const ImVec2 centre = corner + ImVec2(chars(0.8F), height / 2);
    if (gutter_hovered) list.AddCircleFilled(centre, radius, faded(theme().error, 0.35F), 16);
    const Stopwatch& stopwatch = context.debugger().timeline().counters().stopwatch;
    for (const uint16_t address : row.opcodes_at) {
        if (stopwatch.from == address) draw_box(corner, {chars(kGutterChars), px(2)}, theme().good);
        if (stopwatch.to == address) draw_box(corner, {chars(kGutterChars), px(2)}, theme().secondary);
        const std::optional<size_t> index = context.debugger().breakpoint_at(address);
        if (!index) continue;
        const Breakpoint& breakpoint = context.debugger().breakpoints()[*index];
        const ImU32 colour = breakpoint.when.empty() && breakpoint.stop_hit == 1 ? theme().error : theme().secondary;
        breakpoint.enabled ? list.AddCircleFilled(centre, radius, colour, 16)
                           : list.AddCircle(centre, radius, colour, 16, px(1));
    }
    const ImVec2 base = corner + ImVec2(chars(1.8F), height / 2);
    if (current)
        list.AddTriangleFilled(base + ImVec2(0, -radius), base + ImVec2(radius * 1.5F, 0), base + ImVec2(0, radius),
                               theme().accent);
}

void draw_instruction_menu(Context& context, uint16_t address) {
    Debugger& debugger = context.debugger();
    const Stopwatch stopwatch = debugger.stopwatch();
    if (ImGui::MenuItem("Toggle breakpoint", "F9")) debugger.toggle_breakpoint(address);
    if (ImGui::MenuItem("Breakpoint with a condition...")) {
        if (!debugger.breakpoint_at(address)) debugger.toggle_breakpoint(address);
        context.panel_to_raise = "Breakpoints";
        context.say("Click the breakpoint's text, and add a condition such as: if A == 3");
    }
    if (ImGui::MenuItem("Run to here", "F4")) debugger.run_to(address);
    if (ImGui::MenuItem("Set PC here")) {
        Registers registers = debugger.machine().registers();
        registers.pc = address;
        debugger.set_registers(registers);
    }
    if (ImGui::MenuItem("Restart as a call of this line"))
        context.deferred.emplace_back(
            [&context, place = debugger.map().name(address)] { start_by_calling(context, place); });
    ImGui::Separator();
    const bool from = ImGui::MenuItem("Start the stopwatch here"), to = ImGui::MenuItem("Stop the stopwatch here");
    if (from || to) {
        debugger.set_stopwatch(from ? address : stopwatch.from.value_or(address),
                               to ? address : stopwatch.to.value_or(address));
        context.panel_to_raise = "Profile";
    }
    ImGui::Separator();
}

}  // namespace

CodeView::Columns CodeView::columns_for(size_t numbered_rows) const {
    const float line =
        kGutterChars + (numbered_rows == 0 ? 0.0F : static_cast<float>(std::to_string(numbered_rows).size()));
    // A mark of one character fits in the gap, so that an error does not shift the text under the caret.
    const float mark = line + (widest_mark_ > 1 ? widest_mark_ + 1 : 1),
                address = mark + (widest_mark_ > 1 ? 1.0F : 0.0F);
    if (ImGui::GetContentRegionAvail().x < chars(kNarrowChars))
        return {chars(line), chars(mark), chars(address), 0, chars(address + 8), 0, 0, chars(address + 9.5F), true};
    const float runs = address + 18 + (peak_.count < 10'000 ? 5.0F : 6.0F);
    return {chars(line),         chars(mark),     chars(address),  chars(address + 5),
            chars(address + 17), chars(runs - 1), chars(runs + 6), chars(runs + 7.5F)};
}

// A whole line of comment has no use for the columns, and needs their room.
float CodeView::Columns::text_of(const CodeRow& row) const {
    return std::round(is_comment_line(row.text) ? address : text);
}

void CodeView::draw_row(Context& context, size_t index, const CodeRow& row, const Columns& columns) {
    const Machine& machine = context.machine();
    const auto holds = [&](std::optional<uint16_t> address) {
        return std::find(row.opcodes_at.begin(), row.opcodes_at.end(), address) != row.opcodes_at.end();
    };
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size{std::max(widest_, ImGui::GetContentRegionAvail().x), row_height()};
    const bool clicked = focus::mouse_area("row", size), is_code = !row.opcodes_at.empty();
    const float pointer = ImGui::IsItemHovered() ? ImGui::GetMousePos().x - corner.x : -1;
    const bool in_gutter = is_code && pointer >= 0 && pointer < columns.address;
    if (clicked && in_gutter) context.debugger().toggle_breakpoint(row.opcodes_at[0]);
    if (clicked && !in_gutter) context.cursor = is_code ? std::optional(row.opcodes_at[0]) : std::nullopt;
    if (pointer >= columns.text_of(row) && row.place.line > 0) ImGui::SetMouseCursor(ImGuiMouseCursor_TextInput);
    if (clicked && !in_gutter) clicked_row_ = {index, ImGui::GetIO().KeyShift};
    const bool by_key = focused_ && context.editor.row_menu_wanted && !menu_wanted_ &&
                        (row.place.line > 0 ? row.caret.has_value() : row.selected || holds(context.cursor_or_pc()));
    if (row.address && (is_code || extend_menu) && (by_key || ImGui::IsItemClicked(ImGuiMouseButton_Right))) {
        menu_corner_ = by_key ? std::optional(corner + ImVec2(columns.text, size.y)) : std::nullopt;
        if (is_code) context.cursor = row.opcodes_at[0];
        if (!row.selected) clicked_row_ = {index};
        menu_row_ = row;
        menu_wanted_ = true;
    }
    const bool rests = resting_pointer_.x == ImGui::GetMousePos().x && resting_pointer_.y == ImGui::GetMousePos().y;
    if (row.mark && pointer >= columns.line && pointer < columns.address && !rests) tooltip(row.mark->explanation);
    if (is_code && pointer >= columns.text && pointer < columns.text + chars(24) && !rests && !selecting_)
        explain_instruction(context, row.opcodes_at[0]);

    const bool current = holds(machine.registers().pc) && !machine.returned();
    if (row.selected) draw_box(corner, size, faded(theme().text, 0.12F));
    if (current) draw_box(corner, size, faded(theme().accent, 0.22F));
    if (holds(context.cursor)) ImGui::GetWindowDrawList()->AddRect(corner, corner + size, theme().dim);
    if (row.mark && row.mark->tints_row) draw_box(corner, size, faded(row.mark->colour, 0.2F));
    draw_marks(context, corner, row, current, in_gutter);
    const auto at = [&](float column) { return corner + ImVec2(std::round(column), 0); };
    if (row.place.line > 0)
        draw_text_ending(at(columns.line), faded(theme().dim, 0.6F), std::to_string(row.place.line));
    if (row.mark) {
        widest_mark_ = std::max(widest_mark_, std::round(width_of(row.mark->text) / chars(1)));
        draw_text_ending(at(columns.mark), row.mark->colour, row.mark->text);
    }
    const ImVec2 text = at(columns.text_of(row));
    for (const auto& [from, to] : row.highlights)
        if (from != row.selected_from || to != row.selected_to)
            draw_box(text + ImVec2(column_x(from), 0), {column_x(to - from), size.y}, faded(theme().changed, 0.22F));
    if (row.selected_to > row.selected_from)
        draw_box(text + ImVec2(column_x(row.selected_from), 0), {column_x(row.selected_to - row.selected_from), size.y},
                 faded(theme().accent, focused_ || !row.highlights.empty() ? 0.4F : 0.2F));
    widest_ = std::max(widest_, columns.text_of(row) + draw_code_text(text, row.text, row.dimmed) + chars(1));
    if (row.caret && focused_)
        draw_box(text + ImVec2(column_x(*row.caret), 0), {std::round(px(1.4F)), size.y}, theme().text);
    if (is_comment_line(row.text)) return;

    if (row.address) draw_text(at(columns.address), theme().dim, fmt::format("{:04X}", *row.address));
    if (!columns.narrow) draw_text(at(columns.bytes), theme().dim, row_bytes(machine, row));
    if (!is_code) return;

    unsigned cycles = 0;
    uint64_t spent = 0;
    for (const uint16_t address : row.opcodes_at) {
        cycles += kOpcodes[machine.peek(address)].cycles;
        spent += context.debugger().profile().site(address).cycles;
    }
    draw_text_ending(at(columns.cycles), theme().secondary, std::to_string(cycles));
    if (spent == 0 || columns.narrow) return;
    const float heat = std::min(1.0F, static_cast<float>(spent) / static_cast<float>(peak_.cycles));
    draw_box(at(columns.runs + chars(0.5F)), {columns.heat - columns.runs, size.y},
             faded(theme().changed, 0.06F + 0.4F * heat));
    draw_text_ending(at(columns.runs), theme().dim,
                     short_count(context.debugger().profile().site(row.opcodes_at[0]).count));
    draw_text_ending(at(columns.heat), theme().text, short_count(spent));
}

void CodeView::draw_menu(Context& context) const {
    // The lower the row, the more of the menu is above it, so that all of it is in the window.
    if (menu_corner_)
        ImGui::SetNextWindowPos(*menu_corner_, ImGuiCond_Always, {0, menu_corner_->y / ImGui::GetIO().DisplaySize.y});
    if (!ImGui::BeginPopup("line")) return;
    if (!menu_row_.opcodes_at.empty()) draw_instruction_menu(context, menu_row_.opcodes_at[0]);
    if (ImGui::MenuItem("Show in memory")) context.show_memory(*menu_row_.address);
    if (extend_menu) extend_menu(context, menu_row_);
    ImGui::EndPopup();
}

void CodeView::scroll(const Columns& columns, const std::function<CodeRow(size_t)>& row_at) {
    const float height = row_height(), sight = ImGui::GetWindowHeight(), top = ImGui::GetScrollY();
    const bool has_row = row_to_reveal_.has_value();
    if (const auto row = std::exchange(row_to_reveal_, std::nullopt)) {
        const float y = static_cast<float>(*row) * height;
        const bool first_time = !std::exchange(placed_, true), below = y > top + sight - 2 * height;
        // A row just past the bottom comes up only a little, so the code that led to it stays in sight.
        const float share_above = below && y < top + 1.5F * sight && !first_time ? 0.75F : 0.2F;
        if (y < top || below || first_time)
            ImGui::SetScrollY(std::max(0.0F, y - std::floor(sight / height * share_above) * height));
    }
    if (const auto index = std::exchange(caret_to_reveal_, std::nullopt)) {
        placed_ = true;
        const CodeRow row = row_at(*index);
        const float y = static_cast<float>(*index) * height, column = column_x(row.caret.value_or(0));
        const float x = columns.text_of(row) + column, margin = chars(4), least = x + margin - ImGui::GetWindowWidth();
        widest_ = std::max(widest_, x + margin);
        if (!has_row) ImGui::SetScrollY(std::min(std::max(top, y + 2 * height - sight), y));
        // The addresses come back into sight whenever there is room for them.
        ImGui::SetScrollX(least <= 0 ? 0 : std::min(std::max(ImGui::GetScrollX(), least), x - margin));
        resting_pointer_ = ImGui::GetMousePos();
    }
}

std::optional<TextPoint> CodeView::point_at_text(int clicks, size_t rows, const Columns& columns,
                                                 const std::function<CodeRow(size_t)>& row_at) {
    const ImVec2 origin = ImGui::GetCursorScreenPos(), pointer = ImGui::GetMousePos();
    const float bar = ImGui::GetStyle().ScrollbarSize;
    const ImVec2 far = ImGui::GetWindowPos() + ImGui::GetWindowSize() + ImVec2(-bar, -bar);
    const bool pressed = ImGui::IsMouseClicked(ImGuiMouseButton_Left) && ImGui::IsWindowHovered() &&
                         pointer.x >= origin.x + columns.address && pointer.x < far.x && pointer.y < far.y;
    selecting_ = pressed || (selecting_ && ImGui::IsMouseDown(ImGuiMouseButton_Left));
    if (rows == 0 || !(pressed || (selecting_ && ImGui::IsMouseDragging(ImGuiMouseButton_Left)))) return std::nullopt;
    const size_t row = std::min(rows - 1, static_cast<size_t>(std::max(0.0F, pointer.y - origin.y) / row_height()));
    return TextPoint{row, (pointer.x - origin.x - columns.text_of(row_at(row))) / chars(1), pressed ? clicks : 0};
}

std::optional<TextPoint> CodeView::draw(Context& context, size_t rows, const std::function<CodeRow(size_t)>& row_at,
                                        float room_below) {
    std::optional<TextPoint> point;
    clicked_row_.reset();
    if (heat_.check(context)) peak_ = context.debugger().profile().peak;
    {
        const Mono mono;
        const Columns columns = columns_for(rows > 0 && row_at(0).place.line > 0 ? rows : 0);
        const ImVec2 header = ImGui::GetCursorScreenPos();
        ImGui::Dummy({0, ImGui::GetTextLineHeight()});
        ImGui::Separator();
        ImGui::BeginChild("code", {0, -room_below}, false,
                          ImGuiWindowFlags_HorizontalScrollbar | ImGuiWindowFlags_NoNavInputs);
        if (std::exchange(focus_wanted_, false)) ImGui::SetWindowFocus();
        focused_ = ImGui::IsWindowFocused();
        const float height = row_height(), sight = ImGui::GetWindowHeight();
        const float shift = ImGui::GetScrollX(), top = ImGui::GetScrollY();
        rows_in_sight_ = std::max<ptrdiff_t>(1, static_cast<ptrdiff_t>(sight / height) - 1);
        scroll(columns, row_at);
        point = point_at_text(context.clicks, rows, columns, row_at);
        const size_t first = std::min(rows, static_cast<size_t>(top / height));
        for (size_t row = first; row < std::min(rows, first + static_cast<size_t>(sight / height) + 2); ++row) {
            ImGui::PushID(static_cast<int>(row));
            ImGui::SetCursorPosY(static_cast<float>(row) * height);
            draw_row(context, row, row_at(row), columns);
            ImGui::PopID();
        }
        ImGui::SetCursorPosY(static_cast<float>(rows + 1) * height);
        ImGui::Dummy({widest_, 0});
        ImGui::EndChild();

        const auto at = [&](float column) { return header + ImVec2(std::round(column - shift), 0); };
        draw_text(at(columns.address), theme().dim, columns.narrow ? "addr" : "addr bytes");
        draw_text_ending(at(columns.cycles), theme().dim, "cyc");
        if (!columns.narrow) {
            draw_text_ending(at(columns.runs), theme().dim, "runs");
            draw_text_ending(at(columns.heat), theme().dim, "cycles");
        }
    }
    if (std::exchange(menu_wanted_, false)) ImGui::OpenPopup("line");
    draw_menu(context);
    return point;
}

}  // namespace phi2::gui
