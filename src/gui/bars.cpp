// The strips above and below the panes.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "phi2/base/text.h"
#include "phi2/debug/replayer.h"
#include "phi2/gui/actions.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/screen.h"
#include "phi2/gui/widgets/widgets.h"
#include "phi2/profile/profile_report.h"

namespace phi2::gui {
namespace {

constexpr float kToolbarWidth = 1140;         // with the words on its buttons
constexpr uint64_t kStridesOfTimeline = 100;  // presses of an arrow from end to end

void tool_button(Context& context, std::string_view symbol, std::string_view text, std::string_view name,
                 bool enabled = true, float width = 0) {
    const Action& action = action_named(name);
    const bool cramped = theme().has_symbols && width == 0 && ImGui::GetIO().DisplaySize.x < px(kToolbarWidth);
    const std::string face = fmt::format("{}{}###{}", theme().has_symbols ? symbol : "", cramped ? "" : text, name);
    ImGui::BeginDisabled(!enabled);
    if (ImGui::Button(face.c_str(), {width, 0})) action.request(context);
    ImGui::EndDisabled();
    tooltip_if_hovered(fmt::format("{} ({})", name, action.shortcut.text()));
    ImGui::SameLine();
}

void tool_gap() {
    ImGui::Dummy({px(4), 0});
    ImGui::SameLine();
}

void draw_speed(Context& context) {
    caption("Speed");
    choice("##speed", context.settings.speed, speed_names(), px(160));
    if (const double rate = context.pacer.cycles_per_second(); context.debugger().running() && rate >= 1e4) {
        ImGui::SameLine();
        label(fmt::format("{:.{}f} MHz", rate / 1e6, rate < 1e7 ? 2 : 0), theme().dim);
    }
}

void figure(std::string_view name, const std::string& value, float least_digits) {
    caption(name);
    const float start = ImGui::GetCursorPosX();
    caption(value, theme().text);
    ImGui::SetCursorPosX(std::max(ImGui::GetCursorPosX(), start + chars(least_digits)) + px(8));
}

void draw_scrubber(Context& context) {
    Debugger& debugger = context.debugger();
    const uint64_t begin = debugger.timeline().begin(), end = debugger.timeline().end();
    const std::string last = with_commas(end);
    caption("Timeline");
    const float knob = px(6);
    const ImVec2 size{
        std::max(ImGui::GetContentRegionAvail().x - chars(static_cast<float>(last.size())) - px(8), px(40)),
        ImGui::GetFrameHeight()};
    const ImVec2 start = ImGui::GetCursorScreenPos() + ImVec2(knob, std::floor(size.y / 2));
    const float length = size.x - 2 * knob;
    focus::control_area("timeline", size);
    const double pointed = std::clamp((ImGui::GetMousePos().x - start.x) / length, 0.0F, 1.0F);
    const uint64_t cycle = begin + static_cast<uint64_t>(std::round(pointed * static_cast<double>(end - begin)));
    if (ImGui::IsItemActive() && ImGui::IsMouseDown(ImGuiMouseButton_Left) && cycle != debugger.now())
        debugger.seek(cycle);
    if (const int steps = focus::slide(); steps != 0) {
        const auto stride = static_cast<int64_t>(std::max<uint64_t>((end - begin) / kStridesOfTimeline, 1));
        debugger.seek(static_cast<uint64_t>(std::clamp(static_cast<int64_t>(debugger.now()) + steps * stride,
                                                       static_cast<int64_t>(begin), static_cast<int64_t>(end))));
    }
    if (focus::is_under_pointer())
        tooltip_if_hovered(end > begin ? "Go to cycle " + with_commas(cycle)
                                       : "Once the program has run, drag here to go back");

    const double share =
        static_cast<double>(debugger.now() - begin) / static_cast<double>(std::max<uint64_t>(end - begin, 1));
    const float done = length * static_cast<float>(share);
    draw_box(start + ImVec2(0, -px(2)), {length, px(4)}, theme().line);
    draw_box(start + ImVec2(0, -px(2)), {done, px(4)}, theme().accent);
    ImGui::GetWindowDrawList()->AddCircleFilled(start + ImVec2(done, 0), knob, theme().accent, 20);
    ImGui::SameLine();
    label(last, theme().dim);
}

}  // namespace

float toolbar_height() {
    return ImGui::GetTextLineHeight() + 2 * px(5);
}

void draw_toolbar(Context& context) {
    const Debugger& debugger = context.debugger();
    const bool forward = !context.machine().returned(), back = debugger.now() > debugger.timeline().begin();
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(9), px(5)});
    ImGui::PushStyleColor(ImGuiCol_Button, faded(debugger.running() ? theme().changed : theme().good, 0.35F));
    tool_button(context, debugger.running() ? "■ " : "▶ ", debugger.running() ? "Pause" : "Run", "Run or pause",
                forward, px(84));
    ImGui::PopStyleColor();
    tool_button(context, "↺ ", "Restart", "Restart");
    tool_gap();
    tool_button(context, "↓ ", "Step", "Step into", forward);
    tool_button(context, "↷ ", "Over", "Step over", forward);
    tool_button(context, "↑ ", "Out", "Step out", forward);
    tool_button(context, "→ ", "Cycle", "One bus cycle", forward);
    tool_gap();
    tool_button(context, "↶ ", "Step back", "One instruction back", back);
    tool_button(context, "← ", "Cycle back", "One cycle back", back);
    tool_button(context, "⇤ ", "Last break", "Back to the previous breakpoint",
                back && !debugger.breakpoints().empty());
    tool_gap();
    tool_button(context, "● ", "Breakpoint", "Toggle breakpoint");
    tool_gap();
    draw_speed(context);
    ImGui::PopStyleVar();
}

void draw_timeline(Context& context) {
    Debugger& debugger = context.debugger();
    const Profile& profile = debugger.profile();
    // The figures keep their room, or the timeline would shift under the pointer that drags it.
    const auto digits = static_cast<float>(with_commas(debugger.timeline().end()).size());
    figure("Cycles", with_commas(debugger.elapsed()), std::max(digits, 6.0F));
    figure("Time", duration_text(debugger.elapsed(), context.machine().spec().clock_hz), 9);
    const uint64_t instruction = profile.last_instruction_cycles;
    figure("Last instruction", instruction == 0 ? "-" : with_commas(instruction), 3);
    figure("Last loop pass", profile.last_pass_cycles == 0 ? "-" : with_commas(profile.last_pass_cycles), 6);
    draw_scrubber(context);
}

void draw_status(Context& context) {
    Debugger& debugger = context.debugger();
    const auto part = [](std::string_view text, ImU32 colour) {
        if (text.empty()) return;
        label(text, colour);
        ImGui::SameLine(0, px(18));
    };
    part(context.message, context.message_is_error ? theme().error : theme().good);
    part(debugger.notice(), theme().changed);
    if (const std::optional<uint64_t> from = debugger.timeline().counters().profiled_from)
        part(from == debugger.now() ? "Turbo counts nothing."
                                    : "Counts and calls start at cycle " + with_commas(*from) + '.',
             theme().changed);
    if (context.is_racing()) {
        part("Running. F5 pauses.", theme().dim);
    } else if (debugger.image().size() == 0 && !context.workspace.documents().empty()) {
        part("No code is loaded yet.", theme().dim);
    } else if (const CycleRecord* next = debugger.next_cycle()) {
        part(fmt::format("Cycle {} is next. {}", with_commas(next->cycle), narrate(*next, debugger.map())),
             theme().text);
    } else {
        part("Shift+F5 restarts, and Shift+F10 steps back.", theme().dim);
    }
    const std::string_view hint = "F11 steps, F5 runs, F1 helps";
    if (debugger.timeline().end() == debugger.timeline().origin() && ImGui::GetContentRegionAvail().x > width_of(hint))
        label_right(hint, theme().accent);
    else
        ImGui::NewLine();
}

}  // namespace phi2::gui
