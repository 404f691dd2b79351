// The keys and commands that act on the source while it has the focus.
#include <SDL_keycode.h>

#include <utility>

#include "phi2/gui/actions.h"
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
    if (shortcut.key == SDLK_ESCAPE) return [](Context& context) { context.refused_edit.clear(); };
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
    return all;
}

}  // namespace phi2::gui
