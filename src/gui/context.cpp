#include "phi2/gui/context.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/gui/widgets/widgets.h"

namespace phi2::gui {

bool Context::attempt(const std::function<void()>& action) try {
    message.clear();
    action();
    return true;
} catch (const Error& error) {
    report(error);
    return false;
}

void Context::report(const Error& error) {
    say(error.place().file.empty() ? error.message() : format_message(error.place(), "error", error.message()), true);
}

void Context::say(std::string text, bool is_error) {
    message = std::move(text);
    message_is_error = is_error;
}

void Context::show_code(uint16_t address) {
    cursor = code_to_show = address;
    panel_to_raise = debugger().map().line_at(address) != nullptr ? "Source" : "Disassembly";
}

void Context::show_memory(uint16_t address) {
    memory_to_show = address;
    panel_to_raise = "Memory";
}

void Context::show_document(const Document& shown) {
    for (size_t index = 0; index < workspace.documents().size(); ++index)
        if (&workspace.documents()[index] == &shown) document = index;
}

void Context::edit_line(const Place& place) {
    const Document* found = workspace.find_document(place.file);
    if (found == nullptr) return;
    show_document(*found);
    edit([&](TextBuffer& buffer) {
        move_caret_to(buffer, buffer.offset_at(static_cast<size_t>(std::max(place.line, 1) - 1), 0), false);
        for (int column = 1; column < place.column && buffer.character_at(buffer.selection().caret).value != '\n';
             ++column)
            move_caret(buffer, Motion::right, false);
    });
    panel_to_raise = "Source";
    typing_wanted = true;
}

void Context::edit(const std::function<void(TextBuffer&)>& action) {
    if (workspace.documents().empty()) return;
    TextBuffer& buffer = workspace.documents()[document].buffer;
    const uint64_t revision = buffer.revision();
    try {
        action(buffer);
    } catch (const Error& error) {
        refused_edit = error.message();
    }
    if (buffer.revision() != revision) last_edit = std::chrono::steady_clock::now();
    caret_to_show = true;
}

void Context::memory_menu(const std::string& name, AddressRange range) {
    label(name, theme().dim);
    if (ImGui::MenuItem("Go back to its last write")) attempt([&] { debugger().back_to_write(range); });
    for (const std::string kind : {"read", "write", "change"}) {
        if (!ImGui::MenuItem(("Stop at each " + kind).c_str())) continue;
        attempt([&] { debugger().add_watchpoint(fmt::format("{} {}", kind, name)); });
        panel_to_raise = "Breakpoints";
    }
    if (ImGui::MenuItem("Plot against time", nullptr, false, range.size() <= Cell::kMaxSize)) {
        std::erase_if(views.plotted, [&](const Cell& cell) { return cell.name == name; });
        views.plotted.push_back({name, range.first, range.size()});
        panel_to_raise = "Plot";
    }
    if (ImGui::MenuItem("Watch its value", nullptr, false, range.size() <= Cell::kMaxSize)) {
        const Symbol* symbol = debugger().image().find_symbol(name);
        views.watched.push_back(
            symbol != nullptr && symbol->size == range.size() ? name : fmt::format("[${:04X}]", range.first));
        panel_to_raise = "Watch";
    }
    if (ImGui::MenuItem("Show in memory")) show_memory(range.first);
}

}  // namespace phi2::gui
