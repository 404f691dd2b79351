// The Run menu.
#include <SDL_keycode.h>

#include <algorithm>

#include "phi2/gui/actions.h"

namespace phi2::gui {
namespace {

template <void (Debugger::*Move)()>
void command(Context& context) {
    (context.debugger().*Move)();
}

void run_or_pause(Context& context) {
    Debugger& debugger = context.debugger();
    debugger.running() ? debugger.pause() : debugger.run();
}

// There the user means that line, and not PC.
void refuse_line_without_code(const Context& context) {
    if (!context.cursor && context.editor_has_focus && context.editor.caret_is_cursor)
        throw Error("this line has no instruction of its own; a macro's code is at the lines that call it");
}

void run_to_cursor(Context& context) {
    refuse_line_without_code(context);
    if (!context.cursor) return context.say("Click a line of code first");
    context.debugger().run_to(*context.cursor);
}

void toggle_breakpoint(Context& context) {
    refuse_line_without_code(context);
    context.debugger().toggle_breakpoint(context.cursor_or_pc());
}

template <int Notches>
void change_speed(Context& context) {
    const int speed = static_cast<int>(context.settings.speed) + Notches;
    context.settings.speed = static_cast<size_t>(std::clamp<int>(speed, 0, kTurboSpeed));
}

}  // namespace

std::vector<Action> run_actions() {
    return {
        {"Run", "Run or pause", {SDLK_F5}, run_or_pause},
        {"Run", "Restart", with_shift(SDLK_F5), command<&Debugger::restart>},
        {"Run", "Step into", {SDLK_F11}, command<&Debugger::step_into>, kNewGroup},
        {"Run", "Step over", {SDLK_F10}, command<&Debugger::step_over>},
        {"Run", "Step out", with_shift(SDLK_F11), command<&Debugger::step_out>},
        {"Run", "One bus cycle", {SDLK_F8}, command<&Debugger::step_cycle>},
        {"Run", "Run to cursor", {SDLK_F4}, run_to_cursor},
        {"Run", "Run to the next interrupt", with_shift(SDLK_F4), command<&Debugger::run_to_interrupt>},
        {"Run", "One instruction back", with_shift(SDLK_F10), command<&Debugger::back_instruction>, kNewGroup},
        {"Run", "One cycle back", with_shift(SDLK_F8), command<&Debugger::back_cycle>},
        {"Run", "Back to the previous breakpoint", with_control(SDLK_F5), command<&Debugger::back_to_breakpoint>},
        {"Run", "Toggle breakpoint", {SDLK_F9}, toggle_breakpoint, kNewGroup},
        {"Run", "Slower", {SDLK_F6}, change_speed<-1>, kNewGroup},
        {"Run", "Faster", {SDLK_F7}, change_speed<1>},
    };
}

}  // namespace phi2::gui
