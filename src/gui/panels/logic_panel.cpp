#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "phi2/debug/replayer.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/isa/opcodes.h"

namespace phi2::gui {
namespace {

enum Lane : int {
    kNumbers,
    kInstructions,
    kPhaseOne,
    kPhaseTwo,
    kAddress,
    kData,
    kReadWrite,
    kValid,
    kAvailable,
    kPins
};
constexpr int kLanes = kPins + 4;
constexpr std::array<std::string_view, kPins> kLaneNames{"cycle", "",    "φ1",  "φ2", "address",
                                                         "data",  "R/W", "VMA", "BA"};

// One cycle's strip of the display.
struct Strip {
    ImVec2 corner;
    float width, lane_height, opacity;

    float top(int lane) const { return std::floor(corner.y + (static_cast<float>(lane) + 0.18F) * lane_height); }
    float bottom(int lane) const { return std::floor(corner.y + (static_cast<float>(lane) + 0.86F) * lane_height); }

    void text(int lane, std::string_view words, ImU32 colour) const {
        if (width_of(words) > width - px(2)) return;
        draw_text({std::round(corner.x + (width - width_of(words)) / 2),
                   std::round((top(lane) + bottom(lane) - ImGui::GetTextLineHeight()) / 2)},
                  faded(colour, opacity), words);
    }

    // A wire over part of the cycle. No level means that it floats.
    void wire(int lane, std::optional<bool> level, bool edge, ImU32 colour, float from = 0, float to = 1) const {
        const float pen = std::round(px(1.2F)), x = std::floor(corner.x + from * width);
        const float y = !level ? std::floor((top(lane) + bottom(lane)) / 2) : *level ? top(lane) : bottom(lane);
        const float length = std::floor(corner.x + to * width) - x;
        // Without the shade, a steady high looks like the low of the lane above.
        if (level == true) draw_box({x, y}, {length, bottom(lane) - y}, faded(colour, 0.13F * opacity));
        colour = faded(level ? colour : theme().line, opacity);
        draw_box({x, y}, {length, pen}, colour);
        if (edge) draw_box({x, top(lane)}, {pen, bottom(lane) - top(lane) + pen}, colour);
    }

    void value(int lane, std::string_view words, ImU32 colour) const {
        if (words.empty()) return wire(lane, std::nullopt, false, colour);
        draw_box({corner.x + 1, top(lane) - px(1)}, {width - 2, bottom(lane) - top(lane) + px(2)},
                 faded(colour, 0.25F * opacity));
        text(lane, words, theme().text);
    }
};

void draw_cycle(const Strip& strip, const CycleRecord& record, const CycleRecord& previous) {
    const BusCycle& bus = record.bus;
    strip.text(kNumbers, std::to_string(record.cycle % 10000), theme().dim);
    for (const bool second_half : {false, true}) {
        const float from = second_half ? 0.5F : 0;
        strip.wire(kPhaseOne, !second_half, true, theme().dim, from, from + 0.5F);
        strip.wire(kPhaseTwo, second_half, true, theme().dim, from, from + 0.5F);
    }
    const ImU32 colour = !bus.vma ? theme().line : bus.read ? theme().accent : theme().changed;
    strip.value(kAddress, bus.ba ? "" : fmt::format("{:04X}", bus.address), colour);
    strip.value(kData, bus.vma ? fmt::format("{:02X}", bus.data) : "", colour);
    strip.wire(kReadWrite, bus.ba ? std::nullopt : std::optional(bus.read), bus.read != previous.bus.read,
               theme().good);
    strip.wire(kValid, bus.vma, bus.vma != previous.bus.vma, theme().good);
    strip.wire(kAvailable, bus.ba, bus.ba != previous.bus.ba, theme().good);
    for (size_t pin = 0; pin < record.pins.size(); ++pin)
        strip.wire(kPins + static_cast<int>(pin), record.pins[pin], record.pins[pin] != previous.pins[pin],
                   theme().secondary);
    if (!record.begins) return;
    draw_box({strip.corner.x, strip.top(kInstructions)}, {1, strip.bottom(kLanes - 1) - strip.top(kInstructions)},
             theme().line);
    const std::string_view name =
        record.activity == Activity::interrupting ? "interrupt" : kOpcodes[record.opcode].mnemonic;
    if (width_of(name) < 2 * strip.width || record.activity == Activity::interrupting)
        draw_text({strip.corner.x + px(3), strip.top(kInstructions)}, faded(theme().text, strip.opacity), name);
}

class LogicPanel {
public:
    void operator()(Context& context) {
        draw_controls(context);
        const Mono mono;
        const ImVec2 corner = ImGui::GetCursorScreenPos(), room = ImGui::GetContentRegionAvail();
        const float names = std::round(chars(8.5F)), width = std::round(chars(zoom_));
        const float lane_height = std::clamp(room.y / kLanes, ImGui::GetTextLineHeight(), px(30));
        for (int lane = 0; lane < kLanes; ++lane) {
            const auto index = static_cast<size_t>(lane);
            const Strip strip{corner, names, lane_height, 1};
            draw_text({corner.x, std::round((strip.top(lane) + strip.bottom(lane) - ImGui::GetTextLineHeight()) / 2)},
                      theme().dim, lane < kPins ? kLaneNames[index] : kPinNames[index - kPins]);
        }
        const ImVec2 start = corner + ImVec2(names, 0), size{std::max(room.x - names, 1.0F), lane_height * kLanes};
        ImGui::SetCursorScreenPos(start);
        const bool clicked = focus::mouse_area("traces", size);
        ImGui::PushClipRect(start, start + size, true);
        const std::optional<CycleRecord> pointed = draw_traces(context.debugger(), start, size, width);
        ImGui::PopClipRect();
        if (!pointed || !focus::is_under_pointer()) return;
        tooltip(fmt::format("Cycle {}. {}", pointed->cycle, narrate(*pointed, context.debugger().map())));
        if (clicked) context.debugger().seek(pointed->cycle);
    }

private:
    void draw_controls(Context& context) {
        caption("Pull low:");
        for (size_t index = 0; index < kPinNames.size(); ++index) {
            const auto pin = static_cast<Pin>(index);
            bool low = !context.machine().pin(pin);
            if (checkbox(kPinNames[index].data(), low)) context.debugger().set_pin(pin, !low);
            ImGui::SameLine();
        }
        caption("  Zoom");
        ImGui::SetNextItemWidth(std::clamp(ImGui::GetContentRegionAvail().x, px(30), px(110)));
        ImGui::SliderFloat("##zoom", &zoom_, 1, 9, "", ImGuiSliderFlags_NoInput);
    }

    // Returns the cycle under the pointer. Cycles that have yet to run are faint.
    static std::optional<CycleRecord> draw_traces(Debugger& debugger, ImVec2 start, ImVec2 size, float width) {
        const std::vector<CycleRecord>& records = debugger.nearby();
        const uint64_t now = debugger.now();
        const auto columns = static_cast<uint64_t>(size.x / width);
        const uint64_t first = std::max(now - std::min(now, columns * 2 / 3), records.empty() ? 0 : records[0].cycle);
        std::optional<CycleRecord> pointed;
        for (size_t index = 0; index < records.size(); ++index) {
            const CycleRecord& record = records[index];
            if (record.cycle < first || record.cycle > first + columns) continue;
            const Strip strip{start + ImVec2(static_cast<float>(record.cycle - first) * width, 0), width,
                              size.y / kLanes, record.cycle > now ? 0.45F : 1};
            if (record.cycle == now) draw_box(strip.corner, {width, size.y}, faded(theme().accent, 0.16F));
            draw_cycle(strip, record, records[index == 0 ? 0 : index - 1]);
            if (ImGui::IsMouseHoveringRect(strip.corner, strip.corner + ImVec2(width, size.y))) pointed = record;
        }
        return pointed;
    }

    float zoom_ = 4.8F;  // characters to a cycle
};

}  // namespace

Panel logic_panel() {
    return LogicPanel();
}

}  // namespace phi2::gui
