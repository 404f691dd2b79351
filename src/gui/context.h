// What the panels, menus and dialogs share.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/editor/editing.h"
#include "phi2/debug/memory_search.h"
#include "phi2/debug/view_store.h"
#include "phi2/debug/workspace.h"
#include "phi2/gui/browser.h"
#include "phi2/gui/dialogs.h"
#include "phi2/gui/editor_state.h"
#include "phi2/gui/rom_state.h"
#include "phi2/gui/settings.h"
#include "phi2/regress/live_sweep.h"
#include "phi2/regress/study.h"

namespace phi2::gui {

using regress::Study;

struct Context {
    Workspace workspace;
    Settings settings;
    Dialogs dialogs;
    std::unique_ptr<Study> study;               // may be null
    std::unique_ptr<regress::LiveSweep> sweep;  // if a whole suite was opened
    Pacer pacer;
    bool sound_wanted = false;
    Browser* browser = nullptr;  // if the window is in a web page

    std::optional<uint16_t> cursor;  // the instruction that the user has clicked, until the program moves
    Views views;
    std::optional<ViewStore> view_store;  // if breakpoints and views are kept from one use to the next
    std::optional<MemoryMark> memory_mark;
    RomState rom;
    EditorState editor;
    size_t document = 0;  // the one that Source shows
    Clipping last_copied;
    std::string refused_edit;  // why; it outlasts the keys that follow, until it is dismissed
    ptrdiff_t lines_in_sight = 1;
    std::chrono::steady_clock::time_point last_edit;
    uint64_t adopted_generation = 0, edited_generation = 0;  // of the workspace: as last seen, and at the last edit

    // Requests, each taken by the panel that meets it.
    std::string panel_to_raise;
    std::optional<uint16_t> code_to_show, memory_to_show;
    bool caret_to_show = false, typing_wanted = false;
    bool focus_wanted = false;  // while drawing a tab that has been raised by its key: it should take the typing

    bool editor_has_focus = false, terminal_has_focus = false, keypad_has_focus = false, paste_wanted = false;
    int clicks = 1;                  // in quick succession at one spot
    std::vector<std::string> typed;  // keystrokes for the terminal or the keypad

    // The outcome of the user's last command.
    std::string message;
    bool message_is_error = false;

    std::vector<std::function<void()>> deferred;  // run between frames, where the debugger may be replaced
    uint64_t opened = 0;                          // counts workspaces
    bool quitting = false;

    Debugger& debugger() { return workspace.debugger(); }
    const Machine& machine() { return debugger().machine(); }
    uint16_t cursor_or_pc() { return cursor.value_or(machine().registers().pc); }
    // The instruction to keep in sight. Once the call has returned, that is its last.
    uint16_t focal_address() {
        const std::optional<Fetch>& latest = debugger().profile().latest;
        return machine().returned() && latest ? latest->pc : machine().registers().pc;
    }
    // Running too fast for the eye to follow.
    bool is_racing() { return debugger().running() && kSpeeds[settings.speed].instructions_per_second == 0; }

    // The run has restarted only because of an edit, which is no reason to take the user's eyes from it.
    bool is_just_edited() {
        return workspace.generation() == edited_generation &&
               debugger().timeline().end() == debugger().timeline().origin();
    }

    // An Error becomes the message. Returns whether there was none.
    bool attempt(const std::function<void()>& action);
    void report(const Error& error);
    void say(std::string text, bool is_error = false);

    void show_code(uint16_t address);
    void show_memory(uint16_t address);
    void show_document(const Document& shown);
    void edit_line(const Place& place);
    // Moves the caret or changes the text of the document that Source shows, if there is one.
    void edit(const std::function<void(TextBuffer&)>& action);

    // Menu items for a place in memory: watch it, plot it, go back to its last write.
    void memory_menu(const std::string& name, AddressRange range);
};

// Tells a panel when what it has worked out is stale. Each function says whether that has happened since its last call.
class Staleness {
public:
    // The run has moved or changed, or `other` has.
    bool check(Context& context, uint64_t other = 0) {
        return differs({context.workspace.generation() + 1, context.debugger().timeline().revision(), other});
    }
    // The program has moved, as against a cell or a breakpoint having changed.
    bool moved(Context& context) {
        return differs({context.workspace.runs() + 1, context.debugger().now(), context.machine().registers().pc});
    }

private:
    bool differs(const std::array<uint64_t, 3>& now) { return std::exchange(seen_, now) != now; }

    std::array<uint64_t, 3> seen_{};
};

}  // namespace phi2::gui
