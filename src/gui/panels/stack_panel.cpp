#include <fmt/core.h>

#include "phi2/base/text.h"
#include "phi2/debug/stack_bytes.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

// By CallStack::Entry.
constexpr const char* kEntryWords[] = {"the start", "a call", "a jump", "an interrupt"};

void draw_calls(Context& context) {
    Debugger& debugger = context.debugger();
    const std::vector<CallStack::Frame>& stack = debugger.profile().stack;
    if (stack.empty()) return paragraph("Nothing has run yet.");
    const Mono mono;
    if (!begin_table("stack", {"subroutine", "now at", "entered by", ">cycles"},
                     ImGuiTableFlags_ScrollY | ImGuiTableFlags_ScrollX))
        return;
    for_visible_rows(stack.size(), [&](size_t row) {
        const size_t depth = stack.size() - 1 - row;
        const CallStack::Frame& frame = stack[depth];
        const uint16_t place = row == 0 ? context.machine().registers().pc : stack[depth + 1].called_at;
        ImGui::TableNextColumn();
        if (text_row(debugger.map().name(frame.address), false, theme().accent)) context.show_code(place);
        const std::string cause = kEntryWords[static_cast<size_t>(frame.entry)];
        for (const std::string& text : {debugger.map().name(place), cause}) {
            ImGui::TableNextColumn();
            label(text);
        }
        number_cell(with_commas(debugger.now() - frame.start));
    });
    ImGui::EndTable();
}

void draw_stack_bytes(Context& context) {
    const std::vector<StackItem> items = stack_items(context.debugger());
    const Mono mono;
    if (!begin_table("bytes", {"stack", "holds", ""}, ImGuiTableFlags_ScrollY | ImGuiTableFlags_ScrollX)) return;
    for_visible_rows(items.size(), [&](size_t row) {
        const StackItem& item = items[row];
        ImGui::TableNextColumn();
        if (text_row(fmt::format("${:04X}", item.address), false, theme().dim))
            item.code ? context.show_code(*item.code) : context.show_memory(item.address);
        ImGui::TableNextColumn();
        label(fmt::format("{:0{}X}", item.value, 2 * item.size), item.meaning.empty() ? theme().dim : theme().text);
        ImGui::TableNextColumn();
        label(item.meaning, item.code ? theme().accent : theme().text);
    });
    ImGui::EndTable();
}

}  // namespace

void draw_stack_panel(Context& context) {
    if (context.machine().returned()) return paragraph("The call has returned.");
    ImGui::BeginChild("calls", {ImGui::GetContentRegionAvail().x * 0.58F, 0});
    draw_calls(context);
    ImGui::EndChild();
    ImGui::SameLine();
    draw_stack_bytes(context);
}

}  // namespace phi2::gui
