// A machine's digits and its keypad, drawn as a board.
#include <algorithm>
#include <array>
#include <cmath>

#include "phi2/gui/panels/panel.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {
namespace {

// Lit diodes look the same in either theme.
constexpr ImU32 kGlass = IM_COL32(20, 8, 10, 255), kUnlit = IM_COL32(46, 17, 19, 255);
constexpr ImU32 kLit = IM_COL32(255, 82, 60, 255), kGlow = IM_COL32(255, 40, 20, 30);

constexpr float kLegendScale = 0.78F;

// In digit heights.
constexpr float kDigitWidth = 0.5F, kDigitPitch = 0.88F, kGlassMargin = 0.36F, kSlant = 0.1F, kStroke = 0.058F;

// Segments g to a, from end to end, in a digit that is 1 wide and 2 high.
constexpr std::array<std::array<float, 4>, 7> kSegmentEnds{
    {{0, 1, 1, 1}, {0, 0, 0, 1}, {0, 1, 0, 2}, {0, 2, 1, 2}, {1, 1, 1, 2}, {1, 0, 1, 1}, {0, 0, 1, 0}}};

void draw_digit(ImVec2 corner, float height, uint8_t segments) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const auto spot = [&](float x, float y) { return corner + ImVec2((x + (1 - y) * kSlant) * height, y * height); };
    for (size_t bit = 0; bit < kSegmentEnds.size(); ++bit) {
        const auto [x0, y0, x1, y1] = kSegmentEnds[bit];
        const float across = x1 - x0, down = y1 - y0;
        // `in` goes along the segment from one of its ends, and `out` to its side.
        const auto from = [&](float x, float y, float in, float out) {
            return spot(x * kDigitWidth + in * across + out * down, y / 2 + in * down - out * across);
        };
        const float tip = kStroke / 4, shoulder = tip + kStroke;
        const std::array outline{
            from(x0, y0, tip, 0),  from(x0, y0, shoulder, kStroke),   from(x1, y1, -shoulder, kStroke),
            from(x1, y1, -tip, 0), from(x1, y1, -shoulder, -kStroke), from(x0, y0, shoulder, -kStroke)};
        const bool lit = (segments >> bit & 1) != 0;
        for (int ring = 1; lit && ring <= 3; ++ring)
            list.AddPolyline(outline.data(), outline.size(), kGlow, ImDrawFlags_Closed,
                             static_cast<float>(ring) * kStroke * height);
        list.AddConvexPolyFilled(outline.data(), outline.size(), lit ? kLit : kUnlit);
    }
    const ImVec2 point = spot(kDigitWidth + 0.18F, 1);
    if (segments >> 7 != 0) list.AddCircleFilled(point, 2 * kStroke * height, kGlow);
    list.AddCircleFilled(point, 1.1F * kStroke * height, segments >> 7 != 0 ? kLit : kUnlit);
}

// In the middle of the room that is left, of which it takes at most `most_height`.
void draw_display(const std::vector<uint8_t>& digits, float most_height) {
    const float room = ImGui::GetContentRegionAvail().x;
    const ImVec2 shape{static_cast<float>(digits.size()) * kDigitPitch + kGlassMargin + kSlant, 1 + 2 * kGlassMargin};
    const float height = std::max(std::min(room / shape.x, most_height / shape.y), 1.0F);
    const ImVec2 size{shape.x * height, shape.y * height};
    const ImVec2 corner = ImGui::GetCursorScreenPos() + ImVec2((room - size.x) / 2, px(4));
    ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + size, kGlass, px(8));
    ImGui::GetWindowDrawList()->AddRect(corner, corner + size, theme().line, px(8), 0, px(2));
    for (size_t index = 0; index < digits.size(); ++index)
        draw_digit(
            corner + ImVec2((kGlassMargin + static_cast<float>(index) * kDigitPitch) * height, kGlassMargin * height),
            height, digits[index]);
    ImGui::Dummy({room, size.y + px(12)});
}

void draw_key(const Keypad::Key& key, ImVec2 corner, ImVec2 size, bool down, bool hovered) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const float travel = std::round(std::min(px(3), size.y / 10)), line = ImGui::GetTextLineHeight();
    const ImVec2 cap = corner + ImVec2(0, down ? travel : 0), cap_size = size + ImVec2(0, -travel);
    list.AddRectFilled(corner + ImVec2(0, travel), corner + size, IM_COL32(0, 0, 0, 90), px(6));
    list.AddRectFilled(cap, cap + cap_size, down ? theme().accent : hovered ? theme().line : theme().control, px(6));
    const auto centred = [&](std::string_view text, float y, float scale, ImU32 colour) {
        want_glyphs(text);
        const ImVec2 spot{std::round(cap.x + (size.x - width_of(text) * scale) / 2), std::round(cap.y + y)};
        list.AddText(ImGui::GetFont(), line * scale, spot, down ? theme().window : colour, text.data(),
                     text.data() + text.size());
    };
    const bool with_legend =
        !key.legend.empty() && cap_size.y >= 2 * line && width_of(key.legend) * kLegendScale < size.x;
    if (with_legend) centred(key.legend, cap_size.y / 2 + px(2), kLegendScale, theme().dim);
    centred(key.name, cap_size.y / 2 - (with_legend ? line : line / 2), 1, theme().text);
}

class KeypadPanel {
public:
    void operator()(Context& context) {
        const std::optional<size_t> port = context.machine().find_port<Keypad>();
        const float height = ImGui::GetContentRegionAvail().y;
        const std::vector<uint8_t> digits = context.machine().displayed_segments();
        if (!digits.empty()) draw_display(digits, std::min(height * (port ? 0.22F : 0.8F), px(130)));
        if (!port) return;
        if (std::exchange(first_frame_, false) && !digits.empty()) ImGui::SetWindowFocus();
        context.keypad_has_focus = ImGui::IsWindowFocused();
        draw_keys(context, *port);
        if (context.keypad_has_focus) take_typing(context, *port);

        const std::string_view hint = !context.debugger().running() ? "Paused: keys wait for F5."
                                      : context.keypad_has_focus    ? "Click the keys, or type them."
                                                                    : "Click a key, and then you can type them too.";
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() +
                             std::max((ImGui::GetContentRegionAvail().x - width_of(hint)) / 2, 0.0F));
        label(hint, theme().dim);
    }

private:
    void draw_keys(Context& context, size_t port) {
        const Keypad& keypad = context.machine().port<Keypad>(port);
        const std::vector<Keypad::Key>& keys = keypad.keys();
        const auto rows = static_cast<float>(keys.back().row + 1);
        const auto columns = static_cast<float>(std::ranges::max(keys, {}, &Keypad::Key::column).column + 1);
        const ImVec2 room = ImGui::GetContentRegionAvail() + ImVec2(0, -ImGui::GetFrameHeight());
        const ImVec2 pitch{std::floor(std::clamp(room.x / columns, px(24), px(96))),
                           std::floor(std::clamp(room.y / rows, px(19), px(64)))};
        const float gap = std::round(std::min(pitch.x, pitch.y) / 8);
        const ImVec2 start = ImGui::GetCursorScreenPos(), size = pitch + ImVec2(-gap, -gap);
        const float left = std::round(std::max(room.x - columns * pitch.x + gap, 0.0F) / 2);

        size_t under_button = Keypad::kNoKey;
        for (size_t index = 0; index < keys.size(); ++index) {
            const ImVec2 corner = start + ImVec2(left + static_cast<float>(keys[index].column) * pitch.x,
                                                 static_cast<float>(keys[index].row) * pitch.y);
            ImGui::SetCursorScreenPos(corner);
            ImGui::PushID(static_cast<int>(index));
            focus::control_area("key", size);
            ImGui::PopID();
            if (ImGui::IsItemActive()) under_button = index;
            draw_key(keys[index], corner, size, ImGui::IsItemActive() || keypad.down() == index,
                     ImGui::IsItemHovered());
        }
        ImGui::SetCursorScreenPos(start);
        ImGui::Dummy({room.x, rows * pitch.y});
        if (std::exchange(held_, under_button) != under_button) context.debugger().input(port, &Keypad::hold, held_);
    }

    // Escape stands for the key that gets a user out of a program.
    static void take_typing(Context& context, size_t port) {
        const Keypad& keypad = context.machine().port<Keypad>(port);
        for (const std::string& text : std::exchange(context.typed, {})) {
            std::optional<size_t> key = keypad.find_key(text == "\x1B" ? "ESC" : text);
            if (!key && text == "\x1B") key = keypad.find_key("RESET");
            if (!key) continue;
            context.debugger().input(port, &Keypad::hold, *key);
            context.debugger().input(port, &Keypad::hold, Keypad::kNoKey);
        }
    }

    bool first_frame_ = true;
    size_t held_ = Keypad::kNoKey;  // by the mouse
};

}  // namespace

Panel keypad_panel() {
    return KeypadPanel();
}

}  // namespace phi2::gui
