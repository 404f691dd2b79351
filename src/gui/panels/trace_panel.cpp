#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

class TracePanel {
public:
    void operator()(Context& context) {
        if (context.is_racing()) return paragraph("Pause to see the last instructions.");
        Debugger& debugger = context.debugger();
        const uint64_t now = debugger.now();
        // Going back within the list leaves it as it is, so that the way forward stays in sight.
        const std::array source{context.workspace.generation() + 1, debugger.timeline().course()};
        const bool stale = std::exchange(source_, source) != source || now > until_ ||
                           (now < until_ && (rows_.empty() || now < rows_.front().cycle));
        if (stale) rows_ = debugger.replayer().last_instructions(kTraced, until_ = now, debugger.map());
        if (rows_.empty()) return paragraph("Nothing has run yet.");

        const Mono mono;
        if (!begin_table("trace", {">cycle", "at", "instruction", "registers before it"},
                         ImGuiTableFlags_ScrollY | ImGuiTableFlags_ScrollX))
            return;
        const auto present =
            static_cast<size_t>(std::ranges::lower_bound(rows_, now, {}, &TracedInstruction::cycle) - rows_.begin());
        if (place_.moved(context) || stale) frames_to_reveal_ = 2;  // the table learns its height a frame late
        if (frames_to_reveal_ > 0) reveal(std::min(present, rows_.size() - 1));
        for_visible_rows(rows_.size(), [&](size_t index) {
            const TracedInstruction& row = rows_[index];
            const ImU32 colour = index > present ? theme().dim : theme().text;
            number_cell(with_commas(row.cycle - (now - debugger.elapsed())), theme().dim);
            ImGui::TableNextColumn();
            if (text_row(debugger.map().name(row.before.pc), row.cycle == now, theme().accent))
                context.deferred.emplace_back([&context, cycle = row.cycle] { context.debugger().seek(cycle); });
            for (const std::string& text : {row.text, format_registers(row.before)}) {
                ImGui::TableNextColumn();
                label(text, colour);
            }
        });
        ImGui::EndTable();
    }

private:
    static constexpr size_t kTraced = 1000;

    void reveal(size_t row) {
        --frames_to_reveal_;
        const float height = ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().CellPadding.y;
        const float top = static_cast<float>(row) * height;
        const float least = top + 2 * height + ImGui::GetStyle().ScrollbarSize - ImGui::GetWindowHeight();
        ImGui::SetScrollY(std::max(std::min(ImGui::GetScrollY(), top), least));
    }

    std::vector<TracedInstruction> rows_;
    std::array<uint64_t, 2> source_{};
    uint64_t until_ = 0;
    Staleness place_;
    int frames_to_reveal_ = 0;
};

}  // namespace

Panel trace_panel() {
    return TracePanel();
}

}  // namespace phi2::gui
