// The one modal dialog that may be open: a question, a line to fill in, or the choice of a file.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace phi2::gui {

struct Context;

class Dialogs {
public:
    struct Answer {
        std::string text;
        std::function<void()> action;  // may be empty
    };

    // The first answer has the focus, and Escape gives the last. Actions run between frames.
    void ask(std::string title, std::string question, std::vector<Answer> answers);
    // It stays open, and says why, while the action throws Error.
    void ask_for_text(std::string title, std::string question, std::string text,
                      std::function<void(const std::string&)> action);
    // Both start in the folder of the open file, or else of the last one, or else in the current folder.
    void choose_file_to_open(std::string title, std::function<void(const std::string&)> action);
    // It asks before it lets a file be replaced.
    void choose_file_to_save(std::string title, std::string name, std::function<void(const std::string&)> action);
    void enter_folder(const std::string& folder);

    bool is_open() const { return !title_.empty(); }
    void press_enter() { pressed_ = Key::enter; }
    void press_escape() { pressed_ = Key::escape; }
    void draw(Context& context);

private:
    enum class Key : uint8_t { none, enter, escape };

    void draw_question(Context& context);
    void draw_name(const char* hint);
    void draw_ok_and_cancel(Context& context, bool accepted);
    bool draw_entries();
    void draw_chooser(Context& context);
    void accept_name(Context& context);
    void close(Context& context, std::function<void()> action);

    std::string title_, question_;
    std::vector<Answer> answers_;
    Key pressed_ = Key::none;

    std::function<void(const std::string&)> take_text_;
    std::string folder_, name_;
    std::string last_file_;             // that was open, or chosen
    std::vector<std::string> entries_;  // folders end in '/'
    bool focus_name_ = false, focus_entries_ = false;
};

}  // namespace phi2::gui
