#include "phi2/gui/file_actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/debug/editor/recent_files.h"
#include "phi2/debug/vcd.h"
#include "phi2/debug/workspace.h"
#include "phi2/gui/program_actions.h"

namespace phi2::gui {
namespace {

constexpr uint64_t kMaxExportedCycles = 1'000'000;

std::string suggested_name(Context& context, std::string_view extension) {
    const std::string name = file_name(context.debugger().program().name);
    return name.substr(0, name.rfind('.')) + std::string(extension);
}

void choose_output(Context& context, std::string title, std::string name, const Document* document,
                   const std::function<void(const std::string&)>& write) {
    context.dialogs.choose_file_to_save(std::move(title), std::move(name),
                                        [&context, document, write](const std::string& path) {
                                            context.workspace.check_output(path, document);
                                            write(path);
                                        });
}

void save_under_new_name(Context& context, Document& document, const std::function<void()>& then);

// No path means its own file.
void save_document(Context& context, Document& document, const std::string& path, const std::function<void()>& then) {
    try {
        const bool written = path.empty() ? document.save() : context.workspace.save_as(document, path);
        if (context.workspace.generation() != context.adopted_generation) reassemble(context);
        if (written && &document == &context.workspace.documents().front() && !context.workspace.launch().suite)
            RecentFiles().add(document.disk_path());
        context.say(written ? "Saved " + document.disk_path() : "There are no edits to save");
    } catch (const ChangedOnDisk&) {
        const auto overwrite = [&context, &document, then] {
            document.resolve(false);
            save_document(context, document, "", then);
        };
        // Enter is too easily pressed to lose anything.
        return context.dialogs.ask(
            "Overwrite the other change?",
            document.disk_path() + " has been changed by another program. Saving over it would lose that change.",
            {{"Save under another name", [&context, &document, then] { save_under_new_name(context, document, then); }},
             {"Save over it", overwrite},
             {"Load the file", [&document] { document.resolve(true); }},
             {"Cancel"}});
    }
    if (then) then();
}

void save_under_new_name(Context& context, Document& document, const std::function<void()>& then) {
    choose_output(
        context, "Save the source as", file_name(document.path()), &document,
        [&context, &document, then](const std::string& path) { save_document(context, document, path, then); });
}

void save_in_place(Context& context, Document& document, const std::function<void()>& then) {
    document.disk_path().empty() ? save_under_new_name(context, document, then)
                                 : save_document(context, document, "", then);
}

// Asks about each unsaved document from `first` on, and then goes ahead.
void after_settling_edits(Context& context, const std::function<void()>& proceed, size_t first = 0) {
    std::deque<Document>& documents = context.workspace.documents();
    while (first < documents.size() && !documents[first].is_unsaved()) ++first;
    if (first == documents.size()) return proceed();
    Document& document = documents[first];
    const auto next = [&context, proceed, first] { after_settling_edits(context, proceed, first + 1); };
    context.dialogs.ask(
        "Save your edits?",
        file_name(document.path()) +
            (document.is_edited() ? " has edits that are not saved." : " has been deleted, and is now only here."),
        {{"Save", [&context, &document, next] { save_in_place(context, document, next); }},
         {"Discard", next},
         {"Cancel"}});
}

void recover(Context& context, Recovery& recovery, const RecoveryCopy& copy, const std::function<void()>& then) {
    const auto finish = [&context, &recovery, copy, then] {
        recovery.update(context.workspace.documents(), context.debugger().program().name);
        Recovery::discard(copy.location);
        context.say("Recovered the edits to " + file_name(copy.path) + ". They are not saved yet.");
        then();
    };
    const auto take = [&context, copy, finish] {
        if (const Document* document = context.workspace.recover(copy)) {
            after_rebuild(context);
            context.show_document(*document);
        } else {
            replace_workspace(context, Workspace(copy));
        }
        finish();
    };
    // Two windows may each have left a copy of one file.
    const Document* document = context.workspace.document_of(copy);
    document != nullptr && !document->is_edited() ? take() : after_settling_edits(context, take);
}

// For the next program.
LoadOptions options_to_keep(const Context& context) {
    return {{.include_folders = context.workspace.launch().load.assembler.include_folders}};
}

std::string local_time_text(std::time_t time) {
    std::array<char, 32> text{};
    return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M", std::localtime(&time))};
}

}  // namespace

void open_program(Context& context, const std::string& name) {
    after_settling_edits(context, [&context, name] {
        LoadOptions load = options_to_keep(context);
        const auto replace = [&context, name](Workspace workspace) {
            const Launch& launch = workspace.launch();
            if (!workspace.debugger().program().bundled || launch.suite || launch.programs.empty())
                RecentFiles().add(name);
            replace_workspace(context, std::move(workspace));
        };
        if (regress::names_a_suite(name))
            return replace(
                Workspace::open_for_editing(regress::launch_case(regress::load_suite(name), {}, {.load = load})));
        const auto open = [&context, name, replace](const LoadOptions& options) {
            replace(Workspace::open(name, options, context.workspace.launch().setup.machine));
        };
        const std::optional<uint16_t> address = suggest_load_address(name, load);
        if (!address) return open(load);
        context.dialogs.ask_for_text("Where do the bytes go?",
                                     file_name(name) + " is raw bytes. Give the address of the first, in hex.",
                                     fmt::format("${:04X}", *address), [load, open](const std::string& text) mutable {
                                         load.raw_address = resolve_address_box({}, text);
                                         open(load);
                                     });
    });
}

void open_recent(Context& context, const std::string& path) {
    if (is_file(path)) return open_program(context, path);
    RecentFiles().remove(path);
    throw Error(path + " is no longer there, so it has been taken off the list");
}

void new_source(Context& context) {
    after_settling_edits(context, [&context] {
        replace_workspace(context, Workspace::untitled(options_to_keep(context)));
        context.typing_wanted = true;
        context.say("This text has no file yet. Ctrl+S saves it.");
    });
}

void revert_source(Context& context) {
    if (context.workspace.documents().empty()) throw Error("this program has no source to revert");
    Document& document = context.workspace.documents()[context.document];
    if (!document.is_unsaved()) return context.say("There are no edits to take back");
    const auto revert = [&context, &document] {
        document.revert();
        reassemble(context);
        context.typing_wanted = context.caret_to_show = true;
        context.say("Reverted " + file_name(document.path()) + ". Ctrl+Z brings the edits back.");
    };
    context.dialogs.ask("Take back your edits?",
                        file_name(document.path()) + " goes back to the text that was last opened or saved.",
                        {{"Revert", revert}, {"Cancel"}});
}

void offer_recovery(Context& context, Recovery& recovery, std::vector<RecoveryCopy> copies) {
    if (copies.empty()) return;
    const auto is_own = [&](const RecoveryCopy& each) {
        return context.browser != nullptr && context.browser->is_own(each);
    };
    std::stable_partition(copies.begin(), copies.end(), is_own);  // Clang 14 cannot compile the ranges form.
    const RecoveryCopy copy = copies.front();
    copies.erase(copies.begin());
    const auto next = [&context, &recovery, copies] { offer_recovery(context, recovery, copies); };
    if (is_own(copy)) return recover(context, recovery, copy, next);
    context.dialogs.ask("Recover your edits?",
                        fmt::format("phi2 ended with edits to {} that were not saved. The last was at {}.", copy.path,
                                    local_time_text(copy.time)),
                        {{"Recover", [&context, &recovery, copy, next] { recover(context, recovery, copy, next); }},
                         {"Discard them",
                          [copy, next] {
                              Recovery::discard(copy.location);
                              next();
                          }},
                         {"Ask next time", next}});
}

void save_source(Context& context) {
    if (context.workspace.documents().empty()) throw Error("this program has no source to save");
    // A run may have brought another file to the front since the user's edit.
    Document& shown = context.workspace.documents()[context.document];
    Document* const edited = shown.is_unsaved() ? nullptr : context.workspace.first_unsaved();
    save_in_place(context, edited != nullptr ? *edited : shown, [&context] {
        if (const Document* other = context.workspace.first_unsaved())
            context.say(fmt::format("{}. {} has edits too: Ctrl+S again saves them.", context.message,
                                    file_name(other->path())));
    });
}

void save_source_as(Context& context) {
    if (context.workspace.documents().empty()) throw Error("this program has no source to save");
    save_under_new_name(context, context.workspace.documents()[context.document], nullptr);
}

void save_state_as(Context& context) {
    context.debugger().pause();
    choose_output(context, "Save the state as", suggested_name(context, ".state"), nullptr,
                  [&context](const std::string& path) {
                      save_state(path, context.debugger().program(), context.machine(), context.debugger().calling());
                      context.say("Saved " + path);
                  });
}

void export_vcd(Context& context) {
    context.debugger().pause();
    choose_output(
        context, "Export the bus as", suggested_name(context, ".vcd"), nullptr, [&context](const std::string& path) {
            const uint64_t now = context.debugger().now();
            const auto records = context.debugger().replayer().bus(now - std::min(now, kMaxExportedCycles), now);
            OutputFile file(path);
            VcdWriter vcd(file, context.machine().spec().clock_hz);
            for (const CycleRecord& record : records) vcd.add(record);
            vcd.finish();
            file.commit();
            context.say(fmt::format("Wrote the last {} cycles to {}", with_commas(records.size()), path));
        });
}

void quit(Context& context) {
    after_settling_edits(context, [&context] { context.quitting = true; });
}

bool check_files(Context& context) {
    if (context.dialogs.is_open()) return false;
    const bool changed = context.workspace.check_files();
    const bool swept = context.sweep && context.sweep->update();
    if (changed || context.workspace.generation() != context.adopted_generation) after_rebuild(context);
    for (Document& document : context.workspace.documents()) {
        if (!document.take_news()) continue;
        if (document.disk() == Document::Disk::deleted) {
            context.say(document.disk_path() + " has been deleted. Ctrl+S writes it again.", true);
            continue;
        }
        context.dialogs.ask("Which text do you want?",
                            document.disk_path() + " has changed on disk, and has edits here that are not saved.",
                            {{"Keep my edits", [&document] { document.resolve(false); }},
                             {"Load the file", [&document] { document.resolve(true); }},
                             {"Cancel"}});
        return true;
    }
    return changed || swept;
}

}  // namespace phi2::gui
