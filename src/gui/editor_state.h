// What the window holds for the editor.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "phi2/debug/editor/navigation.h"
#include "phi2/debug/editor/search.h"

namespace phi2::gui {

struct EditorState {
    enum class Bar : uint8_t { none, find, replace, line, list };
    enum class Field : uint8_t { none, first, replacement };

    Bar bar = Bar::none;  // under the source
    Field field_to_focus = Field::none;
    bool bar_has_focus = false;
    bool row_menu_wanted = false;  // for one frame, of whichever view of code has the focus

    Search search;
    std::string replacement;
    size_t replaced = 0;  // by the last "replace all", until the search changes

    std::string entry;                       // a line's number, or the list's filter
    std::string listed_noun;                 // such as "symbol"
    std::vector<Destination> listed, shown;  // before the filter, and after it
    size_t chosen = 0;

    bool caret_is_cursor = false;  // from when the user moves it until the program moves
    Jumps jumps;
    bool jumped = false;  // the caret may be far out of sight, and should come in with the lines round it

    std::unique_ptr<SourceIndex> index;
    std::pair<uint64_t, uint64_t> indexed;  // the workspace's generation and revision

    bool is_finding() const { return bar == Bar::find || bar == Bar::replace; }
};

}  // namespace phi2::gui
