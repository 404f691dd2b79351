// Lines of code with their addresses, bytes, cycles, heat and breakpoints, for the source and the disassembly.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "phi2/gui/panels/panel.h"

namespace phi2::gui {

// A few characters in the gutter, after the line's number. They take room only in a view that has some.
struct GutterMark {
    std::string text, explanation;
    ImU32 colour = 0;
    bool tints_row = false;
};

struct CodeRow {
    std::string text;                  // UTF-8, which may have tabs
    Place place;                       // no line, if it is not source
    std::optional<uint16_t> address;   // of what it emits or reserves
    uint32_t size = 0;                 // of what it emits
    std::vector<uint16_t> opcodes_at;  // several for a macro
    std::optional<GutterMark> mark;
    std::optional<size_t> caret;  // these are in columns
    size_t selected_from = 0, selected_to = 0;
    bool selected = false;  // the whole row
    bool dimmed = false;
    std::vector<std::pair<size_t, size_t>> highlights;  // from one column to another
};

struct RowClick {
    size_t row = 0;
    bool extends = false;  // with Shift
};

// Where the mouse is selecting text.
struct TextPoint {
    size_t row = 0;
    float column = 0;
    int clicks = 0;  // in quick succession, or 0 while it drags
};

class CodeView {
public:
    // Scrolls to the row when next drawn, unless it is in sight.
    void reveal(size_t row) { row_to_reveal_ = row; }
    // The same for a row that has the caret, and only as far as it must.
    void reveal_caret(size_t row) { caret_to_reveal_ = row; }
    // Ahead of the marks, so that the text does not shift when they come.
    void make_room_for_marks() { widest_mark_ = std::max(widest_mark_, 2.0F); }
    void take_focus() { focus_wanted_ = true; }
    bool has_focus() const { return focused_; }
    ptrdiff_t rows_in_sight() const { return rows_in_sight_; }

    // In the last draw(). The right button counts too, on a row that is not selected.
    std::optional<RowClick> clicked_row() const { return clicked_row_; }

    // More items for a row's menu. With it, every row that has an address has a menu.
    std::function<void(Context&, const CodeRow&)> extend_menu;

    std::optional<TextPoint> draw(Context& context, size_t rows, const std::function<CodeRow(size_t)>& row_at,
                                  float room_below = 0);

private:
    struct Columns {
        float line, mark, address, bytes, cycles, runs, heat, text;  // the numbers end at theirs; the rest begin there
        bool narrow = false;                                         // so without bytes, runs and heat

        float text_of(const CodeRow& row) const;
    };

    Columns columns_for(size_t numbered_rows) const;
    void scroll(const Columns& columns, const std::function<CodeRow(size_t)>& row_at);
    std::optional<TextPoint> point_at_text(int clicks, size_t rows, const Columns& columns,
                                           const std::function<CodeRow(size_t)>& row_at);
    void draw_row(Context& context, size_t index, const CodeRow& row, const Columns& columns);
    void draw_menu(Context& context) const;

    std::optional<size_t> row_to_reveal_, caret_to_reveal_;
    std::optional<RowClick> clicked_row_;
    CodeRow menu_row_;
    std::optional<ImVec2> menu_corner_;  // if it was opened by its key
    bool menu_wanted_ = false, placed_ = false, focus_wanted_ = false, focused_ = false, selecting_ = false;
    ImVec2 resting_pointer_;  // where it was at the last click or key; it explains nothing until it moves on
    ptrdiff_t rows_in_sight_ = 1;
    Staleness heat_;
    Profile::Site peak_;
    float widest_ = 0, widest_mark_ = 0;
};

}  // namespace phi2::gui
