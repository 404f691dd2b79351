// The keys and commands that act on the source while it has the focus.
#include <SDL_keycode.h>

#include <utility>

#include "phi2/gui/actions.h"
#include "phi2/gui/editor_commands.h"
#include "phi2/gui/platform/imgui_compat.h"

namespace phi2::gui {
namespace {

void undo_edit(Context& context) {
    context.edit([&](TextBuffer& buffer) {
        if (!buffer.undo()) context.say("There is nothing to undo");
    });
}

void redo_edit(Context& context) {
    context.edit([&](TextBuffer& buffer) {
        if (!buffer.redo()) context.say("There is nothing to redo");
    });
}

void copy_text(Context& context) {
    context.edit([&](const TextBuffer& buffer) {
        if (buffer.selection().range().size() == 0) return;
        context.last_copied = copy_selection(buffer);
        ImGui::SetClipboardText(context.last_copied.text.c_str());
    });
}

void cut_text(Context& context) {
    copy_text(context);
    context.edit([](TextBuffer& buffer) { buffer.replace(buffer.selection().range(), ""); });
}

void paste_clipboard(Context& context) {
    if (const char* text = ImGui::GetClipboardText())
        context.edit([&](TextBuffer& buffer) { paste_text(buffer, text, context.last_copied); });
}

template <Search::Match kWanted>
void find_another(Context& context) {
    find_match(context, kWanted);
}

template <bool Query::*kOption>
void toggle_option(Context& context) {
    toggle_search_option(context, kOption);
}

void ask_for_row_menu(Context& context) {
    context.editor.row_menu_wanted = true;
    context.deferred.emplace_back([&context] { context.editor.row_menu_wanted = false; });
}

bool is_finding_text(Context& context) {
    return context.editor.is_finding();
}

bool is_in_editor_bar(Context& context) {
    return context.editor.bar != EditorState::Bar::none && context.editor.bar_has_focus;
}

void dismiss_editor_notes(Context& context) {
    context.refused_edit.clear();
    close_editor_bar(context);
}

// The Edit menu's commands have these keys too.
constexpr std::pair<Shortcut, void (*)(Context&)> kOtherEditKeys[] = {{{SDLK_z, true, true}, redo_edit},
                                                                      {{SDLK_DELETE, true, false}, cut_text},
                                                                      {{SDLK_INSERT, false, true}, copy_text},
                                                                      {{SDLK_INSERT, true, false}, paste_clipboard}};

std::function<void(TextBuffer&, ptrdiff_t page)> buffer_command(const Shortcut& key) {
    const Motion back = key.control ? Motion::word_left : Motion::left;
    const Motion on = key.control ? Motion::word_right : Motion::right;
    const auto move = [extend = key.shift](Motion motion) {
        return [=](TextBuffer& buffer, ptrdiff_t) { move_caret(buffer, motion, extend); };
    };
    const auto down = [extend = key.shift](ptrdiff_t lines, ptrdiff_t pages) {
        return [=](TextBuffer& buffer, ptrdiff_t page) { move_caret_down(buffer, lines + pages * page, extend); };
    };
    switch (key.key) {
    case SDLK_LEFT: return move(back);
    case SDLK_RIGHT: return move(on);
    case SDLK_HOME: return move(key.control ? Motion::text_start : Motion::line_start);
    case SDLK_END: return move(key.control ? Motion::text_end : Motion::line_end);
    case SDLK_UP: return down(-1, 0);
    case SDLK_DOWN: return down(1, 0);
    case SDLK_PAGEUP: return down(0, -1);
    case SDLK_PAGEDOWN: return down(0, 1);
    case SDLK_BACKSPACE: return [=](TextBuffer& buffer, ptrdiff_t) { erase_text(buffer, back); };
    case SDLK_DELETE: return [=](TextBuffer& buffer, ptrdiff_t) { erase_text(buffer, on); };
    case SDLK_RETURN:
    case SDLK_KP_ENTER: return [](TextBuffer& buffer, ptrdiff_t) { type_text(buffer, "\n"); };
    case SDLK_TAB: return [=](TextBuffer& buffer, ptrdiff_t) { key.shift ? outdent(buffer) : indent(buffer); };
    default: return nullptr;
    }
}

}  // namespace

std::function<void(Context&)> editor_command(const Shortcut& shortcut) {
    for (const Action& action : actions())
        if (action.needs_editor && action.shortcut == shortcut) return action.perform;
    for (const auto& [key, command] : kOtherEditKeys)
        if (key == shortcut) return command;
    if (shortcut.key == SDLK_ESCAPE) return dismiss_editor_notes;
    if (shortcut.alt) return nullptr;
    const auto command = buffer_command(shortcut);
    if (!command) return nullptr;
    return [command](Context& context) {
        context.edit([&](TextBuffer& buffer) { command(buffer, context.lines_in_sight); });
    };
}

std::vector<Action> edit_actions() {
    std::vector<Action> all{
        {"Edit", "Undo", with_control(SDLK_z), undo_edit},
        {"Edit", "Redo", with_control(SDLK_y), redo_edit},
        {"Edit", "Cut", with_control(SDLK_x), cut_text, kNewGroup},
        {"Edit", "Copy", with_control(SDLK_c), copy_text},
        {"Edit", "Paste", with_control(SDLK_v), paste_clipboard},
        {"Edit", "Select all", with_control(SDLK_a), [](Context& context) { context.edit(select_all); }},
    };
    for (Action& action : all) action.needs_editor = true;
    all.insert(all.end(),
               {
                   {"Edit", "Find...", with_control(SDLK_f), open_find_bar, kNewGroup},
                   {"Edit", "Find next", {SDLK_F3}, find_another<Search::Match::next>},
                   {"Edit", "Find previous", with_shift(SDLK_F3), find_another<Search::Match::previous>},
                   {"Edit",
                    "Match case or not",
                    {.key = SDLK_c, .alt = true},
                    toggle_option<&Query::match_case>,
                    false,
                    is_finding_text},
                   {"Edit",
                    "Whole words or not",
                    {.key = SDLK_w, .alt = true},
                    toggle_option<&Query::whole_words>,
                    false,
                    is_finding_text},
                   {"Edit", "Replace...", with_control(SDLK_h), open_replace_bar},
                   {"Edit", "Go to line...", with_control(SDLK_g), open_line_bar, kNewGroup},
                   {"Edit", "Go to symbol...", with_control(SDLK_r), list_symbols},
                   {"Edit", "Go to definition", {SDLK_F12}, go_to_definition},
                   {"Edit", "Find uses", with_shift(SDLK_F12), list_uses},
                   {"Edit", "Go back", {.key = SDLK_LEFT, .alt = true}, jump_back},
                   {"Edit", "Go forward", {.key = SDLK_RIGHT, .alt = true}, jump_forward},
                   // These are in no menu. Escape is taken before the field can see it, and undo what was typed.
                   {"", "Close the bar", {SDLK_ESCAPE}, close_editor_bar, false, is_in_editor_bar},
                   {"", "Open the line's menu", {SDLK_APPLICATION}, ask_for_row_menu},
               });
    return all;
}

}  // namespace phi2::gui
