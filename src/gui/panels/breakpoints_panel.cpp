#include <fmt/core.h>

#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

// Returns what it has been retyped into, if that makes sense.
std::optional<Breakpoint> breakpoint_field(Context& context, const Breakpoint& breakpoint, ImU32 colour) {
    const float width = std::max(ImGui::GetContentRegionAvail().x - chars(34), chars(12));
    const Image& image = context.debugger().image();
    std::optional<Breakpoint> retyped;
    if (const auto text = value_field("##text", breakpoint.text(), width, colour))
        context.attempt([&] { retyped = breakpoint.reread(with_hex_addresses(*text, image), image); });
    tooltip_if_hovered("Click to change it. Add \"if CONDITION\" or \"hit N\".");
    ImGui::SameLine();
    return retyped;
}

// Returns whether the user has asked to remove it.
bool draw_breakpoint(Context& context, size_t index) {
    Debugger& debugger = context.debugger();
    Breakpoint breakpoint = debugger.breakpoints()[index];
    if (checkbox("##enabled", breakpoint.enabled)) debugger.replace_breakpoint(index, breakpoint);
    ImGui::SameLine();
    if (const auto retyped = breakpoint_field(context, breakpoint, theme().text))
        context.attempt([&] { debugger.replace_breakpoint(index, *retyped); });
    const uint16_t address = breakpoint.range.first;
    ImGui::BeginDisabled(breakpoint.place.empty());
    if (ImGui::Button(breakpoint.place.empty() ? " any " : fmt::format("${:04X}", address).c_str()))
        breakpoint.kind == Breakpoint::Kind::execute ? context.show_code(address) : context.show_memory(address);
    ImGui::EndDisabled();
    ImGui::SameLine();
    const bool removed = ImGui::Button("Remove");
    ImGui::SameLine();
    label(counted(breakpoint.hits, "hit"), theme().dim);
    return removed;
}

// Returns whether it has been removed, or retyped into one that makes sense.
bool draw_dormant(Context& context, const Breakpoint& dormant) {
    ImGui::PushID(&dormant);
    const auto retyped = breakpoint_field(context, dormant, theme().dim);
    const bool woken = retyped && context.attempt([&] { context.debugger().add_breakpoint(*retyped); });
    const bool removed = ImGui::Button("Remove");
    ImGui::SameLine();
    label(dormant.anchor ? "waits for its line" : "waits for a name", theme().changed);
    ImGui::PopID();
    return woken || removed;
}

class BreakpointsPanel {
public:
    void operator()(Context& context) {
        Debugger& debugger = context.debugger();
        const float half = (ImGui::GetContentRegionAvail().x - width_of("BreakWatch") - px(24)) / 2;
        caption("Break");
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        if (entry_field("##break", "LOOP if A == 3 && COUNT > 100", new_breakpoint_, half) &&
            context.attempt([&] { debugger.add_breakpoint(with_hex_addresses(new_breakpoint_, debugger.image())); }))
            new_breakpoint_.clear();
        tooltip_if_hovered("PLACE [if CONDITION] [hit N], or a condition alone, then Enter");
        ImGui::SameLine();
        caption("Watch");
        if (entry_field("##watch", "change COUNT, or read $40..$4F", new_watchpoint_, half) &&
            context.attempt([&] { debugger.add_watchpoint(with_hex_addresses(new_watchpoint_, debugger.image())); }))
            new_watchpoint_.clear();
        tooltip_if_hovered("read, write, access or change, then a cell or a range, [if CONDITION] [hit N], then Enter");

        if (debugger.breakpoints().empty() && context.workspace.dormant_breakpoints().empty())
            paragraph("None yet. Press F9, click beside a line, or type one above.");
        const Mono mono;
        ImGui::BeginChild("list");
        for (size_t index = 0; index < debugger.breakpoints().size(); ++index) {
            ImGui::PushID(static_cast<int>(index));
            if (draw_breakpoint(context, index)) debugger.remove_breakpoint(index);
            ImGui::PopID();
        }
        std::erase_if(context.workspace.dormant_breakpoints(),
                      [&](const Breakpoint& dormant) { return draw_dormant(context, dormant); });
        ImGui::EndChild();
    }

private:
    std::string new_breakpoint_, new_watchpoint_;
};

}  // namespace

Panel breakpoints_panel() {
    return BreakpointsPanel();
}

}  // namespace phi2::gui
