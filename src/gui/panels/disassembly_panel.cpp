#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "phi2/base/text.h"
#include "phi2/gui/panels/code_view.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/rom_actions.h"

namespace phi2::gui {
namespace {

using RowKind = Disassembly::Row::Kind;

constexpr size_t kReferencesShown = 3;

// Where a row's bytes stand in its text, if each can be chosen by itself.
struct ByteColumns {
    size_t first = 0, step = 0;

    ByteColumns(const Disassembly& text, const Disassembly::Row& row)
        : first(source_line(text.label(row.range.first), text.operation(row), "_").size() - 1) {
        if (row.kind == RowKind::bytes) step = std::string_view("$00,").size();
        if (row.kind == RowKind::text) ++first, step = 1;
    }
};

class DisassemblyPanel {
public:
    void operator()(Context& context) {
        RomDesk& desk = rom_desk(context);
        if (!context.dialogs.is_open()) check_notes(context);
        const bool takes_keys = view_.has_focus() && !context.dialogs.is_open();
        draw_box_to_go(context, takes_keys && std::ranges::count(ImGui::GetIO().InputQueueCharacters, 'g') > 0);
        const Disassembly& text = context.is_racing() ? desk.editor.last_text() : desk.editor.text();
        if (takes_keys) take_keys(context, text);
        follow(context, text);

        const AddressRange selection = desk.cursor.selection(text);
        view_.extend_menu = [](Context& each, const CodeRow&) {
            ImGui::Separator();
            draw_row_commands(each);
        };
        const bool shows_selection = view_.has_focus() || desk.cursor.is_extended();
        const ImDrawList* const outside = ImGui::GetWindowDrawList();
        const auto point = view_.draw(context, text.rows().size(), [&](size_t index) {
            if (ImGui::GetWindowDrawList() != outside) hold_still(text, index);
            return code_row(context, text, text.rows()[index],
                            shows_selection ? std::optional(selection) : std::nullopt);
        });
        if (point) take_click(context, text, *point);
        if (const auto click = view_.clicked_row(); click && ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
            const AddressRange row = text.rows()[click->row].range;
            if (row.first > selection.last || row.last < selection.first) desk.cursor.move_to(row.first);
        }
    }

private:
    void draw_box_to_go(Context& context, bool wanted) {
        RomDesk& desk = rom_desk(context);
        if (context.focus_wanted || wanted) {
            ImGui::SetWindowFocus();
            ImGui::SetKeyboardFocusHere();
        }
        if (entry_field("##go", "Go to an address or a symbol", target_, px(240), true)) {
            desk.focus_wanted =
                trim(target_).empty() || context.attempt([&] { context.code_to_show = desk.editor.resolve(target_); });
            if (desk.focus_wanted) target_.clear();
        }
        if (!takes_notes(context.workspace)) return;
        ImGui::SameLine();
        const AddressRange range = desk.cursor.selection(desk.editor.last_text());
        label(view_.has_focus() ? range_text(range) + "   N name   ; comment   C T B A mark   P patch"
                                : "Right-click a row to name, mark or patch it",
              theme().dim);
    }

    void take_keys(Context& context, const Disassembly& text) {
        const ImGuiIO& io = ImGui::GetIO();
        if (io.KeyCtrl || io.KeyAlt || io.KeySuper) return;
        RowCursor& cursor = rom_desk(context).cursor;
        const ptrdiff_t page = view_.rows_in_sight();
        bool moved = false;
        const auto moves = [&](ImGuiKey key) { return focus::is_pressed(key) && (moved = true); };
        for (const auto& [key, rows] : {std::pair<ImGuiKey, ptrdiff_t>{ImGuiKey_UpArrow, -1},
                                        {ImGuiKey_DownArrow, 1},
                                        {ImGuiKey_PageUp, -page},
                                        {ImGuiKey_PageDown, page}})
            if (moves(key)) cursor.move_by_rows(text, rows, io.KeyShift);
        for (const ImGuiKey key : {ImGuiKey_LeftArrow, ImGuiKey_RightArrow})
            if (moves(key)) cursor.move_by_byte(text, key == ImGuiKey_RightArrow, io.KeyShift);
        for (const ImGuiKey key : {ImGuiKey_Home, ImGuiKey_End})
            if (moves(key)) cursor.move_to(end_of_program(context, text, key == ImGuiKey_End), io.KeyShift);
        if (moved) {
            view_.reveal_caret(text.row_at(cursor.address()));
            share_cursor(context, text);
        }

        if (focus::is_pressed(ImGuiKey_Enter)) type(context, '\r');
        if (focus::is_pressed(ImGuiKey_Escape) || focus::is_pressed(ImGuiKey_Backspace)) type(context, '\b');
        for (const int typed : io.InputQueueCharacters)  // whatever Caps Lock says
            if (typed < 0x80) type(context, static_cast<char>(io.KeyShift ? std::toupper(typed) : std::tolower(typed)));
    }

    static uint16_t end_of_program(Context& context, const Disassembly& text, bool last) {
        const std::vector<Segment> segments = context.debugger().image().segments();
        if (segments.empty()) return text.rows()[last ? text.rows().size() - 1 : 0].range.first;
        const auto end = static_cast<uint16_t>(segments.back().address + segments.back().bytes.size() - 1);
        return last ? text.rows()[text.row_at(end)].range.first : segments.front().address;
    }

    static void type(Context& context, char typed) {
        for (const RowCommand& command : row_commands())
            if (command.typed == typed && (!command.needs_notes || takes_notes(context.workspace)))
                command.request(context);
    }

    static void take_click(Context& context, const Disassembly& text, const TextPoint& point) {
        const Disassembly::Row& row = text.rows()[point.row];
        const ByteColumns columns(text, row);
        const auto column = static_cast<size_t>(std::max(0.0F, point.column - static_cast<float>(columns.first)));
        const size_t offset = columns.step > 0 && column / columns.step < row.range.size() ? column / columns.step : 0;
        rom_desk(context).cursor.move_to(static_cast<uint16_t>(row.range.first + offset),
                                         point.clicks == 0 || ImGui::GetIO().KeyShift);
        if (point.clicks == 2 && text.target(row)) type(context, '\r');
    }

    // So that F9 and F4 act on it.
    static void share_cursor(Context& context, const Disassembly& text) {
        const Disassembly::Row& row = text.rows()[text.row_at(rom_desk(context).cursor.address())];
        context.cursor = row.kind == RowKind::instruction ? std::optional(row.range.first) : std::nullopt;
    }

    void follow(Context& context, const Disassembly& text) {
        RomDesk& desk = rom_desk(context);
        if (std::exchange(desk.focus_wanted, false)) view_.take_focus();
        shift_ = seen_ ? static_cast<ptrdiff_t>(text.row_at(seen_->address)) - static_cast<ptrdiff_t>(seen_->row) : 0;
        if (shift_ != 0 && !std::exchange(shifted_, true)) return;  // a frame for that, since it too sets the scrolling
        shifted_ = false;
        const bool ran = !context.is_racing() && place_.moved(context);
        if (ran) desk.cursor.move_to(context.focal_address());
        if (const auto address = std::exchange(context.code_to_show, std::nullopt)) {
            desk.cursor.jump(*address);
            desk.cursor_to_show = true;
        }
        if (desk.cursor_to_show) share_cursor(context, text);
        if (!std::exchange(desk.cursor_to_show, false) && !ran) return;
        view_.reveal(text.row_at(desk.cursor.address()));
        shift_ = 0;
    }

    // Rows come and go above those in sight, as the program writes to RAM. The view stays with its addresses.
    void hold_still(const Disassembly& text, size_t index) {
        const float y = ImGui::GetCursorPosY();
        if (index == 0 || y == 0 || seen_in_frame_ == ImGui::GetFrameCount()) return;
        seen_in_frame_ = ImGui::GetFrameCount();
        if (shift_ == 0) return void(seen_ = {text.rows()[index].range.first, index});
        ImGui::SetScrollY(ImGui::GetScrollY() + static_cast<float>(shift_) * y / static_cast<float>(index));
        seen_->row = text.row_at(seen_->address);
    }

    static CodeRow code_row(Context& context, const Disassembly& text, const Disassembly::Row& row,
                            std::optional<AddressRange> selection) {
        const uint16_t address = row.range.first;
        std::string comment = text.comment(row);
        if (takes_notes(context.workspace) || context.debugger().image().lines.empty())  // source speaks for itself
            comment = trim(comment + "  " + references_text(text.references_to({address, address}), kReferencesShown));
        CodeRow shown;
        shown.text = source_line(text.label(address), text.operation(row), text.operand(row), comment);
        shown.address = address;
        shown.size = row.range.size();
        if (row.kind == RowKind::instruction) shown.opcodes_at = {address};
        if (!selection || selection->last < address || selection->first > row.range.last) return shown;

        shown.selected = selection->first <= address && selection->last >= row.range.last;
        if (shown.selected) return shown;
        const ByteColumns columns(text, row);
        const auto column_of = [&](uint32_t at) { return columns.first + (at - address) * columns.step; };
        shown.selected_from = column_of(std::max(selection->first, address));
        shown.selected_to = column_of(std::min(selection->last, row.range.last) + 1U);
        shown.selected = columns.step == 0;
        return shown;
    }

    struct Seen {
        uint16_t address;
        size_t row;
    };

    CodeView view_;
    Staleness place_;
    std::string target_;
    std::optional<Seen> seen_;  // a row at the top of the view
    int seen_in_frame_ = -1;
    ptrdiff_t shift_ = 0;
    bool shifted_ = false;
};

}  // namespace

Panel disassembly_panel() {
    return DisassemblyPanel();
}

}  // namespace phi2::gui
