// A suite's failing cases, each a click away.
#include <fmt/core.h>

#include <string>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/program_actions.h"

namespace phi2::gui {
namespace {

using regress::FailedCase;
using regress::LiveResults;

void draw_sweep_standing(Context& context, const LiveResults& results) {
    label(file_name(context.workspace.launch().suite.value_or("")), theme().accent);
    ImGui::SameLine();
    if (!results.running) {
        const std::string idle = results.notes.empty() ? "not run: see the error under the source" : "not run";
        return paragraph(results.outcome.empty() ? idle : results.outcome,
                         results.passed ? theme().good : theme().error);
    }
    if (results.wanted == 0) return label("starting", theme().dim);
    label(fmt::format("{} of {} cases run, {} failed", with_commas(results.done), with_commas(results.wanted),
                      with_commas(results.failed)),
          results.failed > 0 ? theme().error : theme().dim);
    const auto share = static_cast<float>(static_cast<double>(results.done) / static_cast<double>(results.wanted));
    const ImVec2 corner = ImGui::GetCursorScreenPos(), size{ImGui::GetContentRegionAvail().x, px(3)};
    draw_box(corner, size, theme().control);
    draw_box(corner, {size.x * share, size.y}, theme().accent);
    ImGui::Dummy(size);
}

// Returns whether it was clicked.
bool draw_failed_case(const FailedCase& one, bool is_started) {
    const std::string heading = fmt::format("Case {}: {}", one.pinned.number + 1, one.inputs);
    const std::string faults = join(one.faults, "\n");
    const float indent = chars(2), width = ImGui::GetContentRegionAvail().x;
    const float height = ImGui::CalcTextSize(heading.c_str(), nullptr, false, width).y +
                         ImGui::GetStyle().ItemSpacing.y +
                         ImGui::CalcTextSize(faults.c_str(), nullptr, false, width - indent).y;
    const ImVec2 corner = ImGui::GetCursorPos();
    const bool clicked = ImGui::Selectable("##case", is_started, 0, {0, height});
    ImGui::SetCursorPos(corner);
    paragraph(heading, theme().text);
    ImGui::Indent(indent);
    paragraph(faults, theme().error);
    ImGui::Unindent(indent);
    ImGui::Spacing();
    return clicked;
}

}  // namespace

void draw_cases_panel(Context& context) {
    const LiveResults& results = context.sweep->results();
    const std::optional<FailedCase>& started = context.sweep->started();
    draw_sweep_standing(context, results);
    if (!results.failures.empty()) paragraph("Choose a case to start the run on it.");
    const Mono mono;
    ImGui::BeginChild("list");
    for (const std::string& note : results.notes) paragraph(note, theme().changed);
    for (const FailedCase& one : results.failures) {
        ImGui::PushID(static_cast<int>(&one - results.failures.data()));
        if (draw_failed_case(one,
                             started && started->pinned.number == one.pinned.number && started->inputs == one.inputs))
            context.deferred.emplace_back([&context, one] { start_case(context, one); });
        ImGui::PopID();
    }
    if (results.failed > results.failures.size())
        paragraph(fmt::format("and {} more", with_commas(results.failed - results.failures.size())));
    ImGui::EndChild();
}

}  // namespace phi2::gui
