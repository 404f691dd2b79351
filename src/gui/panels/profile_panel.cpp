#include <fmt/core.h>

#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/profile/profile_report.h"

namespace phi2::gui {
namespace {

void profile_heading(std::string_view text) {
    ImGui::Spacing();
    label(text);
    ImGui::Separator();
}

void place_cell(Context& context, uint16_t address) {
    ImGui::TableNextColumn();
    if (text_row(fmt::format("{:<12}", context.debugger().map().name(address)), false, theme().accent))
        context.show_code(address);
}

void share_cell(Context& context, uint64_t cycles) {
    const uint64_t whole = context.debugger().profile().cycles;
    ImGui::TableNextColumn();
    const float share = static_cast<float>(cycles) / static_cast<float>(std::max<uint64_t>(whole, 1));
    draw_box(ImGui::GetCursorScreenPos(), {chars(10) * share, ImGui::GetTextLineHeight()},
             faded(theme().changed, 0.35F));
    label(fmt::format("{:>9} ", share_text(cycles, whole)));
}

void draw_stopwatch(Context& context) {
    Debugger& debugger = context.debugger();
    const Stopwatch stopwatch = debugger.stopwatch();
    std::array ends{stopwatch.from, stopwatch.to};
    for (std::optional<uint16_t>& end : ends) {
        const bool is_start = &end == ends.data();
        caption(is_start ? "From" : "to");
        const auto text =
            value_field(is_start ? "##from" : "##to", end ? debugger.map().name(*end) : "", px(110), theme().text);
        if (text) {
            context.attempt([&] {
                end = trim(*text).empty() ? std::nullopt : std::optional(resolve_address_box(debugger.image(), *text));
                debugger.set_stopwatch(ends[0], ends[1]);
            });
        }
        same_line_if_room(is_start ? 0 : px(240));
    }
    const Timings& laps = stopwatch.laps;
    if (!stopwatch.is_set()) return label("Type two places, or right-click lines.", theme().dim);
    if (laps.count == 0) return label("No lap has ended yet.", theme().dim);
    label(fmt::format("{} cycles, {}", with_commas(laps.last),
                      duration_text(laps.last, debugger.machine().spec().clock_hz)));
    if (laps.count > 1)
        label(fmt::format("{} laps of {} cycles", with_commas(laps.count), timings_text(laps)), theme().dim);
}

void draw_loops(Context& context) {
    const std::vector<Loop>& loops = context.debugger().profile().loops;
    if (loops.empty()) return paragraph("No loop has gone round yet.");
    const Mono mono;
    if (!begin_table("loops", {"loop", ">passes", ">cycles a pass", ">cycles", ">share "})) return;
    for_visible_rows(loops.size(), [&](size_t row) {
        const Loop& loop = loops[row];
        place_cell(context, loop.head);
        for (const std::string& text :
             {with_commas(loop.iterations), timings_text(loop.passes), with_commas(loop.cycles)})
            number_cell(text);
        share_cell(context, loop.cycles);
    });
    ImGui::EndTable();
}

void draw_subroutines(Context& context) {
    const std::vector<Subroutine>& subroutines = context.debugger().profile().subroutines;
    if (subroutines.empty()) return paragraph("Nothing has run yet.");
    const Mono mono;
    if (!begin_table("subroutines", {"subroutine", ">calls", ">own cycles", ">total cycles", ">share "})) return;
    for_visible_rows(subroutines.size(), [&](size_t row) {
        const Subroutine& subroutine = subroutines[row];
        place_cell(context, subroutine.address);
        for (const uint64_t number : {subroutine.calls, subroutine.own, subroutine.total})
            number_cell(with_commas(number));
        share_cell(context, subroutine.total);
    });
    ImGui::EndTable();
}

}  // namespace

void draw_profile_panel(Context& context) {
    profile_heading("Stopwatch");
    draw_stopwatch(context);
    const Profile& profile = context.debugger().profile();
    for (const std::string& caveat : profile_caveats(profile, context.debugger().map())) paragraph("Note: " + caveat);
    if (profile.overflowed) return;
    profile_heading("Loops");
    draw_loops(context);
    profile_heading("Subroutines");
    draw_subroutines(context);
}

}  // namespace phi2::gui
