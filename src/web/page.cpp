// The window in a web page. page.js has the loop, and calls the functions at the end of this file.
#include <SDL.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/gui/app.h"
#include "phi2/gui/context.h"
#include "phi2/gui/file_actions.h"
#include "phi2/gui/platform/imgui_compat.h"
#include "phi2/gui/program_actions.h"
#include "phi2/web/link.h"

// In imports.js. Lists are joined by newlines, in both directions.
extern "C" {
void page_pick_files();
void page_download(const char* path);
void page_say(const char* text);
void page_copy(const char* text);
void page_set_link(const char* words);
}

namespace phi2::web {
namespace {

std::vector<std::string> items_of(std::string_view list) {
    if (list.empty()) return {};
    const std::vector<std::string_view> items = split(list, '\n');
    return {items.begin(), items.end()};
}

ptrdiff_t depth_of(const std::string& path) {
    return std::ranges::count(path, '/');
}

class Page : public gui::Browser {
public:
    Page(const std::vector<std::string>& words, std::string own_recovery) : own_recovery_(std::move(own_recovery)) {
        try {
            open(words);
        } catch (const Error& error) {
            open({});
            complain("The link cannot be opened: " + error.message());
        }
        settings_ = context().settings;
        ImGui::GetIO().SetClipboardTextFn = [](void* /*user*/, const char* text) {
            SDL_SetClipboardText(text);
            page_copy(text);
        };
    }

    double turn() {
        const double seconds = window_->turn();
        if (std::exchange(settings_, context().settings) != context().settings) gui::save_settings(settings_);
        const std::string link = join(link_to(context().workspace), "\n");
        if (std::exchange(link_, link) != link) page_set_link(link.c_str());
        if (std::exchange(message_, context().message) != context().message) page_say(message_.c_str());
        return seconds;
    }

    // Several may have come, such as a source with the files that it includes.
    void take_files(const std::vector<std::string>& paths, bool picked) {
        std::function<void(const std::string&)> action = std::exchange(on_pick_, nullptr);
        if (!picked || !action) action = [this](const std::string& path) { open_dropped(path); };
        window_->perform([&] {
            if (context().dialogs.is_open()) throw Error("answer the question first, and then open the file again");
            if (paths.size() == 1) {
                action(paths.front());
                return mention_kept_includes(paths.front());
            }
            context().say("This browser now keeps those " + counted(paths.size(), "file"));
            context().dialogs.choose_file_to_open("Which of them do you want to open?", action);
            context().dialogs.enter_folder(path_beside(*std::ranges::min_element(paths, {}, depth_of), "."));
        });
    }

    // The copy that the open program includes under this file's name, or nothing.
    const char* include_named(const std::string& name) {
        const std::deque<Document>& documents = context().workspace.documents();
        for (size_t index = 1; index < documents.size(); ++index)
            if (file_name(documents[index].disk_path()) == name) return documents[index].disk_path().c_str();
        return "";
    }

    void complain(const std::string& text) {
        window_->perform([&] { context().say(text, true); });
    }

    void resize(int width, int height, float zoom) {
        SDL_SetWindowSize(SDL_GetWindowFromID(window_id_), width, height);
        zoom_ = zoom;
        const std::string message = context().message;
        window_->perform([&] { context().message = message; });  // which paints it again
    }

    void pick_file(std::function<void(const std::string&)> action) override {
        on_pick_ = std::move(action);
        page_pick_files();
    }

    void download(const std::string& path) override {
        if (!is_file(path)) throw Error({path}, "there is no such file");
        page_download(path.c_str());
    }

    bool is_own(const RecoveryCopy& copy) const override {
        return !own_recovery_.empty() && copy.location.starts_with(own_recovery_);
    }

    float zoom() const override { return zoom_; }

private:
    gui::Context& context() { return window_->context(); }

    // While the source has errors, an include is most likely what it lacks.
    void open_dropped(const std::string& path) {
        const bool is_wanted = *include_named(file_name(path)) != '\0' ||
                               (has_extension(path, {".inc"}) && !context().workspace.errors().empty());
        is_wanted ? gui::reassemble(context()) : gui::open_program(context(), path);
    }

    // They may be another program's, since this one came alone.
    void mention_kept_includes(const std::string& path) {
        if (context().debugger().program().name != path) return;
        std::vector<std::string> names;
        for (const SourceFile& file : context().debugger().image().files)
            if (!file.bundled && file.path != path) names.push_back(file_name(file.path));
        if (!names.empty())
            context().say("It includes what this browser kept from earlier: " + join(names, ", "), true);
    }

    void open(const std::vector<std::string>& words) {
        Link link = open_link(words);
        link_ = join(link_to(link.workspace), "\n");
        window_ = gui::open_window_in_page(std::move(link.workspace), {.tabs = link.tabs, .browser = this});
        while (SDL_GetWindowFromID(window_id_) == nullptr) ++window_id_;
        if (!link.unknown_names.empty())
            complain("The link has " + join(link.unknown_names, ", ") + ", which phi2 does not know");
    }

    std::string own_recovery_, link_, message_;
    std::unique_ptr<gui::DrivenWindow> window_;
    Uint32 window_id_ = 0;
    gui::Settings settings_;  // as they are stored
    std::function<void(const std::string&)> on_pick_;
    float zoom_ = 1;
};

Page* page = nullptr;  // it lasts as long as the tab

}  // namespace

extern "C" {

void phi2_start(const char* link, const char* own_recovery) {
    page = std::make_unique<Page>(items_of(link), own_recovery).release();
}

double phi2_turn() {
    return page->turn();
}

void phi2_resize(int width, int height, float zoom) {
    page->resize(width, height, zoom);
}

void phi2_take_files(const char* paths, bool picked) {
    page->take_files(items_of(paths), picked);
}

const char* phi2_include_named(const char* name) {
    return page->include_named(name);
}

void phi2_complain(const char* text) {
    page->complain(text);
}

}  // extern "C"

}  // namespace phi2::web
