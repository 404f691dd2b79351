#include "phi2/gui/app.h"

#include <SDL.h>
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>

#include "phi2/base/files.h"
#include "phi2/gui/actions.h"
#include "phi2/gui/dac_player.h"
#include "phi2/gui/file_actions.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/platform/signals.h"
#include "phi2/gui/platform/window.h"
#include "phi2/gui/program_actions.h"
#include "phi2/gui/screen.h"
#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {
namespace {

// ImGui lays some things out from what it measured in the frames before, and moves the focus over several.
constexpr int kLayoutsToSettle = 3, kLayoutsToMoveFocus = 8, kFramesOfFade = 12;
constexpr double kSecondsBetweenChecks = 0.25, kSecondsBetweenFrames = 1.0 / 60;
constexpr std::chrono::milliseconds kQuietSpell{400};  // after the last edit, before it reassembles
constexpr std::chrono::seconds kShortSweep{5};         // a screenshot waits this long
// A program that runs flat out gets this many seconds for each that drawing takes, up to a limit for one frame.
constexpr double kRunPerDraw = 6, kLongestFrameSeconds = 1;

double seconds_now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// What a key that types no text sends down a serial line.
std::string terminal_bytes(const Shortcut& key) {
    if (key.control && key.key >= SDLK_a && key.key <= SDLK_z) return {static_cast<char>(key.key - SDLK_a + 1)};
    if (key.key == SDLK_KP_ENTER) return "\r";
    const bool is_code = key.key > 0 && (key.key < SDLK_SPACE || key.key == SDLK_DELETE);
    return is_code ? std::string{static_cast<char>(key.key)} : "";
}

// Keys that ImGui has no use for. Bursts of them are common, so they must not each cost a layout.
bool is_function_key(const SDL_Event& event) {
    if (event.type != SDL_KEYDOWN && event.type != SDL_KEYUP) return false;
    return event.key.keysym.sym >= SDLK_F1 && event.key.keysym.sym <= SDLK_F12;
}

bool is_navigation_key(SDL_Keycode key) {
    return key == SDLK_TAB || key == SDLK_RETURN || (key >= SDLK_HOME && key <= SDLK_UP);
}

// A layout is an ImGui frame that is not painted, and costs little. Each key and click gets its own, so that input
// has the same effect however fast it comes and however slowly the display paints.
class App : public DrivenWindow {
public:
    App(Workspace workspace, const Settings& settings, const Opening& opening, bool unseen)
        : context_{std::move(workspace), settings}, screen_(opening.tabs), window_(settings, unseen) {
        SDL_SetHint(SDL_HINT_MOUSE_DOUBLE_CLICK_RADIUS, "4");  // less than a line
        adopt_program(context_, true);
        context_.sound_wanted = opening.play;
        context_.browser = opening.browser;
        if (opening.cycles == 0) return;
        context_.debugger().run();
        context_.debugger().advance(opening.cycles);
        context_.debugger().pause();
    }

    void run(const std::optional<std::string>& file) {
        const PartingSignals signals;  // so that the last keystroke reaches its recovery copy
        greet();
        if (file) perform([&] { open_program(context_, *file); });  // the offer of a recovery copy can wait
        while (!context_.quitting && !PartingSignals::caught()) {
            take_events(seconds_to_wait());
            if (take_interrupt()) ask_before_interrupt();
            advance_and_paint();
        }
        keep_work();
    }

    void greet() {
        survives([&] { start_remembering(context_); });
        lay_out(kLayoutsToSettle);
        survives([&] { offer_abandoned_edits(); });
    }

    void offer_abandoned_edits() { offer_recovery(context_, recovery_, recovery_.abandoned()); }

    void frame() override {
        next_check_ = 0;  // so that nothing waits
        take_events(0);
        advance();
        lay_out(kLayoutsToSettle);
    }

    double turn() override {
        if (take_events(0)) keep_work();  // a page can be closed at any moment
        advance_and_paint();
        return seconds_to_wait();
    }

    void perform(const std::function<void()>& action) override {
        context_.attempt(action);
        stale_ = unsettled_ = true;
        if (std::exchange(opened_, context_.opened) != context_.opened) screen_ = Screen();
        notice_movement();
    }

    Context& context() override { return context_; }

    void screenshot(const std::string& path) {
        if (context_.sweep) context_.sweep->wait(kShortSweep);
        lay_out(kLayoutsToSettle + 1);
        window_.paint();
        window_.write_png(path);
    }

    Settings settings() const {
        Settings settings = context_.settings;
        window_.remember_size(settings);
        return settings;
    }

private:
    // For work that the user has not asked for, so that it leaves their last message alone.
    bool survives(const std::function<void()>& work) try {
        work();
        return true;
    } catch (const Error& error) {
        context_.report(error);
        stale_ = true;
        return false;
    }

    void keep_work() {
        survives([&] { remember(context_); });
        if (context_.quitting) return recovery_.clear();
        survives([&] { recovery_.update(context_.workspace.documents(), context_.debugger().program().name); });
    }

    void ask_before_interrupt() {
        guarded_ = false;
        interrupt_pending_ = true;
        perform([&] { quit(context_); });
        fmt::print(stderr, "phi2: note: there are unsaved edits; answer in the window, or press Ctrl-C again\n");
    }

    double seconds_to_wait() {
        double wake = sweeping_ ? 0 : next_check_;
        if (context_.debugger().running()) wake = std::min(wake, next_advance_);
        if (stale_) wake = std::min(wake, next_paint_);
        return std::max(0.0, wake - seconds_now());
    }

    // Returns whether there were any.
    bool take_events(double seconds) {
        bool any = false;
        SDL_Event event;
        for (int found = SDL_WaitEventTimeout(&event, static_cast<int>(std::ceil(seconds * 1000))); found != 0;
             found = SDL_PollEvent(&event)) {
            mend_modifiers(event);
            if (event.type == SDL_SYSWMEVENT) continue;
            take(event);
            any = stale_ = unsettled_ = true;
            if (event.type == SDL_KEYDOWN || event.type == SDL_MOUSEBUTTONUP) hasten_paint();
            if (context_.quitting) break;
        }
        return any;
    }

    void take(const SDL_Event& event) {
        if (event.type == SDL_QUIT) perform([&] { quit(context_); });
        if (event.type == SDL_TEXTINPUT) {
            if (std::exchange(is_chord_, false)) return;
            if (std::exchange(alt_key_, 0) == std::tolower(static_cast<unsigned char>(event.text.text[0]))) return;
            if (context_.terminal_has_focus || context_.keypad_has_focus) context_.typed.emplace_back(event.text.text);
            if (is_editing())
                perform([&] { context_.edit([&](TextBuffer& buffer) { type_text(buffer, event.text.text); }); });
        }
        if (event.type == SDL_KEYUP) {
            is_chord_ = false;
            alt_key_ = 0;
        }
        // ImGui times clicks by its frames, and misses a double-click that has a slow one in the middle.
        if (event.type == SDL_MOUSEBUTTONDOWN) context_.clicks = std::max<int>(event.button.clicks, 1);
        if (event.type == SDL_KEYDOWN) {
            const SDL_Keysym& key = event.key.keysym;
            const Shortcut shortcut{key.sym, (key.mod & KMOD_SHIFT) != 0, (key.mod & (KMOD_CTRL | KMOD_GUI)) != 0,
                                    (key.mod & KMOD_LALT) != 0};
            const bool taken = press(shortcut);
            // SDL reports Ctrl+3 as a key, and then as text too.
            is_chord_ = shortcut.control || (shortcut.alt && taken);
            alt_key_ = shortcut.alt ? key.sym : 0;  // it may type another character, as on a Mac, but not its own
            if (taken) return is_function_key(event) ? void() : lay_out(kLayoutsToSettle);
        }
        if (event.type == SDL_DROPFILE) {
            const std::string path = event.drop.file;
            SDL_free(event.drop.file);
            if (!context_.dialogs.is_open()) perform([&] { open_program(context_, path); });
        }
        if (is_function_key(event) && !context_.dialogs.is_open()) return;
        // ImGui must see the pointer arrive before it sees the button.
        if (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) lay_out(1);
        // The system's repeats count, and not ImGui's, which would multiply a key that a slow frame had held down.
        if (event.type == SDL_KEYDOWN && event.key.repeat != 0) {
            SDL_Event release = event;
            release.type = SDL_KEYUP;
            compat::feed(release);
            lay_out(1);
        }
        compat::feed(event);
        switch (event.type) {
        case SDL_KEYUP: return lay_out(1);
        case SDL_KEYDOWN:
            return lay_out(is_navigation_key(event.key.keysym.sym) ? kLayoutsToMoveFocus : kLayoutsToSettle);
        case SDL_TEXTINPUT:
        case SDL_MOUSEBUTTONDOWN:
        case SDL_MOUSEBUTTONUP: return lay_out(kLayoutsToSettle);
        default: return;
        }
    }

    bool is_editing() const { return context_.editor_has_focus && !context_.dialogs.is_open(); }

    // Returns whether the key has been taken, so that ImGui is not to see it.
    bool press(const Shortcut& key) {
        if (context_.dialogs.is_open()) {
            if (key.key == SDLK_RETURN || key.key == SDLK_KP_ENTER) context_.dialogs.press_enter();
            if (key.key == SDLK_ESCAPE) context_.dialogs.press_escape();
            return false;
        }
        if (type_on_device(key)) return true;
        if (screen_.press(context_, key)) {
            lay_out(kLayoutsToMoveFocus);
            return true;
        }
        const bool steps_out = key.alt && (key.key == SDLK_UP || key.key == SDLK_DOWN);
        if (const auto command = is_editing() && !steps_out ? editor_command(key) : nullptr) {
            perform([&] { command(context_); });
            return true;
        }
        if (perform_action(key)) return true;
        if (steps_out || key.key == SDLK_TAB) focus::step_out_of_grid();
        return false;
    }

    // For the Terminal and the keypad.
    bool type_on_device(const Shortcut& key) {
        if (context_.terminal_has_focus && key == with_control(SDLK_v, true)) return context_.paste_wanted = true;
        if (!context_.terminal_has_focus && !(context_.keypad_has_focus && key.key == SDLK_ESCAPE)) return false;
        // XOFF and XON mean nothing to a program that is paused.
        if (key.control && (key.key == SDLK_s || key.key == SDLK_q) && !context_.debugger().running()) return false;
        const std::string bytes = key.control && key.key == SDLK_TAB ? "" : terminal_bytes(key);
        if (!bytes.empty()) context_.typed.push_back(bytes);
        return !bytes.empty();
    }

    bool perform_action(const Shortcut& key) {
        for (const Action& action : actions()) {
            if (action.shortcut != key || key.key == 0 || action.needs_editor || !action.applies(context_)) continue;
            // The key acts on what has been typed.
            if (focus::end_typing()) lay_out(kLayoutsToSettle);
            if (context_.workspace.needs_rebuild()) {
                reassemble(context_);
                lay_out(kLayoutsToSettle);
            }
            perform([&] { action.perform(context_); });
            advance();  // a short run is over before the next key
            if (!context_.dialogs.is_open()) return true;
            lay_out(kLayoutsToSettle);
            focus::show();
            return true;
        }
        return false;
    }

    // While a program runs flat out, the next frame may be a second away.
    void hasten_paint() { next_paint_ = std::min(next_paint_, seconds_now() + 2 * kSecondsBetweenFrames); }

    void notice_movement() {
        if (std::exchange(cycle_, context_.debugger().now()) == context_.debugger().now()) return;
        context_.cursor.reset();
        stale_ = true;
        unsettled_ |= !context_.is_racing();
    }

    void advance() {
        const double now = seconds_now();
        const bool was_running = context_.debugger().running();
        const double sleep = context_.pacer.advance(context_.debugger(), kSpeeds[context_.settings.speed],
                                                    now - std::exchange(last_advance_, now));
        next_advance_ = now + sleep;
        flat_out_ = sleep == 0 && context_.debugger().running();
        notice_movement();
        if (!survives([&] { player_.follow(context_); })) context_.sound_wanted = false;
        if (was_running && !context_.debugger().running()) {
            stale_ = unsettled_ = true;
            hasten_paint();
        }
        if (now < next_check_) return;
        next_check_ = now + kSecondsBetweenChecks;
        keep_work();
        if (context_.workspace.needs_rebuild() && std::chrono::steady_clock::now() >= context_.last_edit + kQuietSpell)
            perform([&] { reassemble(context_); });
        if (check_files(context_)) stale_ = unsettled_ = true;
    }

    void advance_and_paint() {
        advance();
        sweeping_ = context_.sweep && context_.sweep->take_turn();
        if (stale_ && seconds_now() >= next_paint_) paint();
    }

    void lay_out(int times) {
        for (; times > 0; --times) {
            window_.begin_frame(context_.settings, context_.browser != nullptr ? context_.browser->zoom() : 1);
            screen_.draw(context_);
            ImGui::Render();
            for (const auto& action : std::exchange(context_.deferred, {})) perform(action);
            notice_movement();
        }
    }

    void paint() {
        const double start = seconds_now();
        const size_t glyphs = wanted_glyph_count();
        lay_out(unsettled_ ? kLayoutsToSettle : 1);
        if (wanted_glyph_count() != glyphs) lay_out(1);
        window_.paint();
        window_.present();
        const bool edited = context_.workspace.has_unsaved_edits();
        interrupt_pending_ &= context_.dialogs.is_open();
        const bool guarded = edited && !interrupt_pending_;
        if (std::exchange(guarded_, guarded) != guarded) guard_against_interrupt(guarded);
        window_.set_title(fmt::format("{}{} - PC ${:04X} - cycle {} - phi2", edited ? "*" : "",
                                      file_name(context_.debugger().program().name), context_.machine().registers().pc,
                                      context_.debugger().elapsed()));
        unsettled_ = false;
        if (!context_.dialogs.is_open()) frames_of_dialog_ = 0;
        // A held button may be scrolling, and a new dialog is still fading in.
        stale_ = ImGui::IsAnyMouseDown() || (context_.dialogs.is_open() && ++frames_of_dialog_ < kFramesOfFade);
        const double end = seconds_now();
        next_paint_ = flat_out_ ? end + std::min((end - start) * kRunPerDraw, kLongestFrameSeconds)
                                : start + kSecondsBetweenFrames * (context_.is_racing() ? 2 : 1);
    }

    Context context_;
    Screen screen_;
    Window window_;
    DacPlayer player_;
    Recovery recovery_;
    bool stale_ = true;      // the picture is out of date
    bool unsettled_ = true;  // and so may the layout be
    bool flat_out_ = false, sweeping_ = false, guarded_ = false, interrupt_pending_ = false, is_chord_ = false;
    SDL_Keycode alt_key_ = 0;
    int frames_of_dialog_ = 0;
    uint64_t opened_ = 1, cycle_ = 0;
    double last_advance_ = 0, next_advance_ = 0, next_check_ = 0, next_paint_ = 0;
};

// Settings that cannot be read are the user's to mend, so they are then never overwritten.
std::optional<Settings> stored_settings() try { return load_settings(); } catch (const Error& error) {
    fmt::print(stderr, "{}\nphi2: note: using the default settings, and leaving that file as it is\n", error.what());
    return std::nullopt;
}

}  // namespace

std::unique_ptr<DrivenWindow> open_driven_window(Workspace workspace, const Opening& opening) {
    auto app = std::make_unique<App>(std::move(workspace), Settings{}, opening, true);
    app->offer_abandoned_edits();
    return app;
}

std::unique_ptr<DrivenWindow> open_window_in_page(Workspace workspace, const Opening& opening) {
    auto app = std::make_unique<App>(std::move(workspace), stored_settings().value_or(Settings{}), opening, false);
    app->greet();
    return app;
}

void run_window(Workspace workspace, const Opening& opening) {
    const std::optional<Settings> stored = stored_settings();
    App app(std::move(workspace), stored.value_or(Settings{}), opening, opening.screenshot.has_value());
    opening.screenshot ? app.screenshot(*opening.screenshot) : app.run(opening.file);
    if (opening.on_close) opening.on_close(app.context().debugger());
    if (opening.screenshot) return;
    try {
        if (stored && app.settings() != *stored) save_settings(app.settings());
    } catch (const Error& error) {
        fmt::print(stderr, "{}\nphi2: note: the settings were not saved\n", error.what());
    }
}

}  // namespace phi2::gui
