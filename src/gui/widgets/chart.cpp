#include "phi2/gui/widgets/chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "phi2/base/text.h"
#include "phi2/gui/platform/focus.h"

namespace phi2::gui {
namespace {

// Round values, no closer than `gap` pixels.
std::vector<double> round_ticks(Extent extent, float pixels, float gap) {
    const double least_step = (extent.most - extent.least) * gap / std::max(pixels, gap);
    const double power = std::pow(10, std::floor(std::log10(least_step)));
    const double step = power * (least_step <= power       ? 1
                                 : least_step <= 2 * power ? 2
                                 : least_step <= 5 * power ? 5
                                                           : 10);
    std::vector<double> ticks;
    const double first = std::ceil(extent.least / step);
    for (int count = 0; count < 100 && (first + count) * step <= extent.most; ++count)
        ticks.push_back((first + count) * step);
    return ticks;
}

}  // namespace

void Extent::include(double value) {
    if (!std::isfinite(value)) return;
    least = std::min(least, value);
    most = std::max(most, value);
}

Extent Extent::padded() const {
    if (least > most) return {-1, 1};
    const double margin = least == most ? std::max(1.0, std::abs(least) / 100) : (most - least) / 16;
    return {least - margin, most + margin};
}

ImVec2 Chart::margins() {
    return {chars(5) + px(4), ImGui::GetTextLineHeight() + px(3)};
}

Chart::Chart(const char* id, ImVec2 size, Extent x, Extent y, bool takes_keys)
    : x_(x.least < x.most ? x : x.padded()),
      y_(y.least < y.most ? y : y.padded()),
      corner_(ImGui::GetCursorScreenPos() + ImVec2(margins().x, 0)),
      size_(std::max(size.x - margins().x, 1.0F), std::max(size.y - margins().y, 1.0F)) {
    clicked_ = (takes_keys ? focus::control_area : focus::mouse_area)(id, size_ + margins());
    hovered_ = focus::is_under_pointer();
    if (takes_keys) slid_ = focus::slide();
    draw_grid();
    ImGui::PushClipRect(corner_, corner_ + size_, true);
}

void Chart::draw_grid() const {
    const float height = ImGui::GetTextLineHeight();
    draw_box(corner_, size_, faded(theme().window, 0.55F));
    const auto colour_of = [](double tick) { return faded(theme().line, tick == 0 ? 1 : 0.4F); };
    for (const double tick : round_ticks(y_, size_.y, 1.8F * height)) {
        const float y = std::floor(at({0, tick}).y);
        draw_box({corner_.x, y}, {size_.x, 1}, colour_of(tick));
        const std::string text =
            std::abs(tick) >= 1e4 ? fmt::format("{:.3g}k", tick / 1000) : fmt::format("{:.4g}", tick);
        draw_text({corner_.x - px(4) - width_of(text), std::max(y - height / 2, corner_.y)}, theme().dim, text);
    }
    const float widest = width_of(fmt::format("{:.0f}", std::max(-x_.least, x_.most))) + chars(4);
    for (const double tick : round_ticks(x_, size_.x, widest)) {
        const float x = std::floor(at({tick, 0}).x);
        draw_box({x, corner_.y}, {1, size_.y}, colour_of(tick));
        const std::string text = tick >= 1000 && tick == std::floor(tick) ? with_commas(static_cast<uint64_t>(tick))
                                                                          : fmt::format("{:.12g}", tick);
        if (x + width_of(text) / 2 <= corner_.x + size_.x + px(4))
            draw_text({x - width_of(text) / 2, corner_.y + size_.y + px(2)}, theme().dim, text);
    }
}

ImVec2 Chart::at(Point point) const {
    const auto share = [](double value, Extent extent) {
        return static_cast<float>(std::clamp((value - extent.least) / (extent.most - extent.least), -10.0, 10.0));
    };
    return corner_ + ImVec2(share(point.x, x_) * size_.x, (1 - share(point.y, y_)) * size_.y);
}

std::optional<double> Chart::hovered_x() const {
    if (!hovered_) return std::nullopt;
    const double share = std::clamp((ImGui::GetMousePos().x - corner_.x) / size_.x, 0.0F, 1.0F);
    return x_.least + share * (x_.most - x_.least);
}

void Chart::line(std::span<const Point> points, ImU32 colour, float thickness) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (size_t index = 1; index < points.size(); ++index)
        if (std::isfinite(points[index - 1].y) && std::isfinite(points[index].y))
            list.AddLine(at(points[index - 1]), at(points[index]), colour, px(thickness));
}

void Chart::steps(std::span<const Point> points, double end, ImU32 colour) const {
    const float pen = std::round(px(1.4F));
    for (size_t index = 0; index < points.size();) {
        const ImVec2 start = at(points[index]);
        const float column = std::floor(start.x);
        float level = index > 0 ? at(points[index - 1]).y : start.y, top = level, bottom = level;
        do {
            level = at(points[index]).y;
            top = std::min(top, level);
            bottom = std::max(bottom, level);
        } while (++index < points.size() && at(points[index]).x < column + 1);
        const float next = std::floor(at({index < points.size() ? points[index].x : end, 0}).x);
        draw_box({column, std::floor(top)}, {pen, std::floor(bottom) - std::floor(top) + pen}, colour);
        draw_box({column, std::floor(level)}, {next - column, pen}, colour);
    }
}

void Chart::dot(Point point, ImU32 colour, float radius) const {
    if (std::isfinite(point.x + point.y))
        ImGui::GetWindowDrawList()->AddCircleFilled(at(point), px(radius), colour, 12);
}

void Chart::ring(Point point, ImU32 colour, float radius) const {
    if (std::isfinite(point.x + point.y))
        ImGui::GetWindowDrawList()->AddCircle(at(point), px(radius), colour, 16, px(1));
}

void Chart::band(double from, double to, ImU32 colour) const {
    const float left = std::floor(at({from, 0}).x);
    draw_box({left, corner_.y}, {std::max(at({to, 0}).x - left, px(1)), size_.y}, colour);
}

void legend(std::string_view text, ImU32 colour, bool hollow) {
    const ImVec2 centre = ImGui::GetCursorScreenPos() + ImVec2(px(5), ImGui::GetFrameHeight() / 2);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    hollow ? list.AddCircle(centre, px(4), colour, 16, px(1)) : list.AddCircleFilled(centre, px(4), colour, 16);
    ImGui::Dummy({px(7), ImGui::GetFrameHeight()});
    ImGui::SameLine();
    caption(text);
}

ImU32 series_colour(size_t index) {
    const std::array colours{theme().accent, theme().changed, theme().good, theme().secondary, theme().error};
    return colours[index % colours.size()];
}

}  // namespace phi2::gui
