#include "phi2/gui/dialogs.h"

#include <algorithm>
#include <filesystem>

#include "phi2/base/files.h"
#include "phi2/gui/context.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/widgets/widgets.h"
#include "phi2/platform/folders.h"

namespace phi2::gui {
namespace {

// The source that is shown, or else the first file of a program without source. Empty if there is neither.
std::string open_file(Context& context) {
    const auto& documents = context.workspace.documents();
    if (context.document < documents.size() && !documents[context.document].disk_path().empty())
        return documents[context.document].disk_path();
    const Program& program = context.debugger().program();
    const bool is_object_file = documents.empty() && !context.workspace.launch().programs.empty();
    return is_object_file && !program.inputs.empty() ? program.inputs.front() : "";
}

}  // namespace

void Dialogs::ask(std::string title, std::string question, std::vector<Answer> answers) {
    title_ = std::move(title);
    question_ = std::move(question);
    answers_ = std::move(answers);
}

void Dialogs::ask_for_text(std::string title, std::string question, std::string text,
                           std::function<void(const std::string&)> action) {
    ask(title, question, {});
    name_ = std::move(text);
    focus_name_ = true;
    take_text_ = [this, title = std::move(title), question = std::move(question),
                  action = std::move(action)](const std::string& typed) {
        try {
            action(typed);
        } catch (const Error& error) {
            ask_for_text(title, question, typed, action);
            question_ += "\n\n" + (error.place().line > 0 ? error.what() : error.message());
        }
    };
}

void Dialogs::choose_file_to_open(std::string title, std::function<void(const std::string&)> action) {
    ask(std::move(title), "", {});
    take_text_ = std::move(action);
    name_.clear();
    folder_.clear();
    focus_name_ = true;
}

void Dialogs::choose_file_to_save(std::string title, std::string name, std::function<void(const std::string&)> action) {
    choose_file_to_open(std::move(title), [this, action = std::move(action)](const std::string& path) {
        refuse_device(path);
        if (!is_file(path)) return action(path);
        ask("Replace the file?", path + " is already there.", {{"Replace", [=] { action(path); }}, {"Cancel"}});
    });
    name_ = std::move(name);
}

void Dialogs::enter_folder(const std::string& folder) {
    std::error_code error;
    std::filesystem::directory_iterator entry(std::filesystem::canonical(folder, error), error);
    if (error) return;
    folder_ = (std::filesystem::canonical(folder, error) / "").string();
    for (entries_ = {"../"}; entry != end(entry); entry.increment(error))
        if (const std::string name = entry->path().filename().string(); !name.starts_with('.'))
            entries_.push_back(is_folder(folder_ + name) ? name + '/' : name);
    std::sort(entries_.begin(), entries_.end(), [](const std::string& first, const std::string& second) {
        return first.ends_with('/') != second.ends_with('/') ? first.ends_with('/') : first < second;
    });
}

void Dialogs::close(Context& context, std::function<void()> action) {
    if (action) context.deferred.push_back(std::move(action));
    title_.clear();
    ImGui::CloseCurrentPopup();
}

void Dialogs::accept_name(Context& context) {
    if (!question_.empty()) return close(context, [take = take_text_, text = name_] { take(text); });
    if (name_.size() > 2 && name_.front() == '"' && name_.back() == '"')  // as Explorer copies a path
        name_ = name_.substr(1, name_.size() - 2);
    const std::string home = platform::home_folder();
    if (name_.starts_with("~/") && !home.empty()) name_.replace(0, 1, home);
    if (name_.ends_with(':') && is_folder(name_ + '/')) name_ += '/';  // a drive
    const std::string path = path_beside(folder_, name_);
    if (!is_folder(path)) {
        last_file_ = path;
        return close(context, [take = take_text_, path] { take(path); });
    }
    enter_folder(path);
    focus_name_ = true;
    name_.clear();
}

// Returns whether a file has been chosen for good.
bool Dialogs::draw_entries() {
    if (std::exchange(focus_entries_, false)) focus::take(true);
    const bool going_up = ImGui::IsWindowFocused() && focus::is_pressed(ImGuiKey_Backspace);
    std::string folder = going_up ? "../" : "";
    bool accepted = false;
    for (const std::string& entry : entries_) {
        ImGui::PushID(entry.c_str());
        if (text_row(entry, entry == name_, entry.ends_with('/') ? theme().accent : theme().text))
            (entry.ends_with('/') ? folder : name_) = entry;
        if (entry == name_ && ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))
            accepted = true;
        ImGui::PopID();
    }
    if (folder.empty()) return accepted;
    enter_folder(folder_ + folder);
    ImGui::SetScrollY(0);
    (ImGui::IsMouseReleased(ImGuiMouseButton_Left) ? focus_name_ : focus_entries_) = true;
    pressed_ = Key::none;
    return false;
}

void Dialogs::draw_chooser(Context& context) {
    for (const std::string& file : {last_file_, std::string()})
        if (folder_.empty()) enter_folder(path_beside(file, "."));
    paragraph(folder_);
    draw_name("A file's name or path");
    ImGui::PushStyleColor(ImGuiCol_ChildBg, theme().window);
    compat::begin_padded_child("entries", {0, std::min(px(300), ImGui::GetIO().DisplaySize.y / 2)});
    const bool accepted = draw_entries();
    ImGui::EndChild();
    ImGui::PopStyleColor();
    draw_ok_and_cancel(context, accepted);
}

void Dialogs::draw_name(const char* hint) {
    if (std::exchange(focus_name_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
    ImGui::InputTextWithHint("##name", hint, &name_, ImGuiInputTextFlags_AutoSelectAll);
}

void Dialogs::draw_ok_and_cancel(Context& context, bool accepted) {
    accepted |= ImGui::Button("OK", {px(90), 0});
    ImGui::SameLine();
    if (ImGui::Button("Cancel", {px(90), 0}) || pressed_ == Key::escape)
        close(context, nullptr);
    else if (accepted || pressed_ == Key::enter)
        accept_name(context);
}

void Dialogs::draw_question(Context& context) {
    paragraph(question_, theme().text);
    ImGui::Spacing();
    if (answers_.empty()) {
        draw_name("");
        return draw_ok_and_cancel(context, false);
    }
    const Answer* given = pressed_ == Key::enter    ? &answers_.front()
                          : pressed_ == Key::escape ? &answers_.back()
                                                    : nullptr;
    for (const Answer& answer : answers_) {
        const float width = std::max(px(90), width_of(answer.text) + px(20));
        if (&answer != &answers_.front()) same_line_if_room(width);
        if (ImGui::Button(answer.text.c_str(), {width, 0})) given = &answer;
    }
    if (given != nullptr) close(context, given->action);
}

void Dialogs::draw(Context& context) {
    if (std::string file = open_file(context); !file.empty()) last_file_ = std::move(file);
    const std::string name = title_ + "###dialog";
    if (is_open() && !ImGui::IsPopupOpen(name.c_str())) ImGui::OpenPopup(name.c_str());
    const ImVec2 display = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({display.x / 2, display.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(px(580), display.x), 0});
    if (ImGui::BeginPopupModal(name.c_str(), nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) {
        question_.empty() ? draw_chooser(context) : draw_question(context);
        ImGui::EndPopup();
    }
    pressed_ = Key::none;
}

}  // namespace phi2::gui
