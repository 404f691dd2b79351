#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/panels/time_chart.h"

namespace phi2::gui {
namespace {

class PlotPanel {
public:
    void operator()(Context& context) {
        std::vector<Cell>& cells = context.views.plotted;
        span_.draw();
        checkbox("Signed", signed_);
        ImGui::SameLine();
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        if (entry_field("##add", "Add a cell or an address", name_, px(190)) && context.attempt([&] {
                const Image& image = context.debugger().image();
                cells.push_back(resolve_cell(image, with_hex_addresses(name_, image)));
            }))
            name_.clear();
        if (cells.empty())
            return paragraph("Type a cell's name above, or click one in Cells, to plot it against time.");

        uint64_t key = span_.cycles() * 2 + (signed_ ? 1 : 0);
        for (size_t index = 0; index < cells.size(); ++index) {
            ImGui::PushID(static_cast<int>(index));
            legend(cells[index].name, series_colour(index));
            if (ImGui::SmallButton("×")) cells.erase(cells.begin() + static_cast<ptrdiff_t>(index));
            ImGui::SameLine(0, px(14));
            ImGui::PopID();
        }
        ImGui::NewLine();
        for (const Cell& cell : cells) key = key * 65599 + cell.address + cell.size;
        if (stale_.check(context, key)) gather(context.debugger(), cells);
        draw_time_chart(context, cycles_, values_, series_);
    }

private:
    void gather(Debugger& debugger, const std::vector<Cell>& cells) {
        cycles_ = span_.around_now(debugger.timeline());
        const CellHistory history = debugger.replayer().cells(cells, cycles_.first, cycles_.second);
        series_.assign(cells.size(), {});
        values_ = {};
        const auto add = [&](size_t cell, uint64_t cycle, uint64_t bits) {
            const double value = signed_ ? static_cast<double>(cells[cell].as_signed(bits)) : static_cast<double>(bits);
            series_[cell].push_back({static_cast<double>(cycle), value});
            values_.include(value);
        };
        for (size_t cell = 0; cell < cells.size(); ++cell) add(cell, cycles_.first, history.initial[cell]);
        for (const CellValue& write : history.writes) add(write.cell, write.cycle, write.bits);
    }

    TimeSpan span_;
    bool signed_ = true;
    std::string name_;
    Staleness stale_;
    std::pair<uint64_t, uint64_t> cycles_;
    Extent values_;
    std::vector<std::vector<Point>> series_;
};

}  // namespace

Panel plot_panel() {
    return PlotPanel();
}

}  // namespace phi2::gui
