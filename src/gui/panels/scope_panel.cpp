#include <fmt/core.h>

#include "phi2/debug/dac_trace.h"
#include "phi2/debug/debugger.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/panels/time_chart.h"
#include "phi2/wave/recorder.h"

namespace phi2::gui {
namespace {

class ScopePanel {
public:
    void operator()(Context& context) {
        Debugger& debugger = context.debugger();
        span_.draw();
        checkbox("Sound", context.sound_wanted);
        tooltip_if_hovered("Plays the DAC while the program runs at the real clock");
        const bool racing = context.is_racing();
        if (stale_.check(context, span_.cycles() * 2 + (racing ? 1 : 0))) {
            cycles_ = span_.around_now(debugger.timeline());
            trace_ = trace_dac(debugger, sound_port(debugger.machine()), cycles_.first, cycles_.second, racing);
            points_[0].clear();
            for (const CellValue& level : trace_.levels)
                points_[0].push_back({static_cast<double>(level.cycle), static_cast<double>(level.bits)});
            cycles_ = {trace_.from, trace_.until};
        }
        ImGui::SameLine(0, px(14));
        if (trace_.period > 0)
            label(fmt::format("{:.1f} Hz, from {} to {}", debugger.machine().spec().clock_hz / trace_.period,
                              trace_.least, trace_.most));
        else
            label(debugger.timeline().end() == debugger.timeline().origin() ? "F5 starts the wave." : "", theme().dim);
        draw_time_chart(context, cycles_, {0, 255}, points_, !racing);
    }

private:
    TimeSpan span_;
    Staleness stale_;
    std::pair<uint64_t, uint64_t> cycles_;
    DacTrace trace_;
    std::array<std::vector<Point>, 1> points_;
};

}  // namespace

Panel scope_panel() {
    return ScopePanel();
}

}  // namespace phi2::gui
