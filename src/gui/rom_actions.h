// The commands of the Disassembly tab, which its keys, its right-click menu and the ROM menu share.
#pragma once

#include <span>
#include <string>

#include "phi2/debug/rom_editor.h"
#include "phi2/debug/row_cursor.h"
#include "phi2/gui/context.h"

namespace phi2::gui {

struct RomDesk {
    RomEditor editor;
    RowCursor cursor{};
    bool focus_wanted = false, cursor_to_show = false;
    bool introduced = false;  // the user has been told of the notes
};

RomDesk& rom_desk(Context& context);

// "$E000-$E002", or "$E000".
std::string range_text(AddressRange range);

struct RowCommand {
    const char* name;
    const char* key;  // as menus show it
    char typed;       // what that key types: a letter is in upper case if it needs Shift
    void (*perform)(Context&);
    bool needs_notes = true, begins_group = false;

    // Between frames, and the rows then have the focus.
    void request(Context& context) const;
};

std::span<const RowCommand> row_commands();
void draw_row_commands(Context& context);  // as the items of a menu

// Says which notes have been read, at first and whenever others have changed them.
void check_notes(Context& context);

}  // namespace phi2::gui
