// Axes to draw on, for as long as it lives.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "phi2/base/immovable.h"
#include "phi2/gui/widgets/widgets.h"

namespace phi2::gui {

struct Point {
    double x = 0, y = 0;
};

struct Extent {
    double least = 1e300, most = -1e300;

    void include(double value);
    // A little wider, and never empty.
    Extent padded() const;
};

class Chart : Immovable {
public:
    // The labels' share of the size.
    static ImVec2 margins();

    Chart(const char* id, ImVec2 size, Extent x, Extent y, bool takes_keys = false);
    ~Chart() { ImGui::PopClipRect(); }

    ImVec2 at(Point point) const;
    std::optional<double> hovered_x() const;
    bool clicked() const { return clicked_; }
    int slid() const { return slid_; }  // see focus::slide()

    void line(std::span<const Point> points, ImU32 colour, float thickness = 1.5F) const;
    // Each value holds until the next. However many there are, it draws a few lines a pixel.
    void steps(std::span<const Point> points, double end, ImU32 colour) const;
    void dot(Point point, ImU32 colour, float radius) const;
    void ring(Point point, ImU32 colour, float radius) const;
    void band(double from, double to, ImU32 colour) const;  // the whole height, and at least a pixel wide

private:
    void draw_grid() const;

    Extent x_, y_;
    ImVec2 corner_, size_;
    bool hovered_, clicked_;
    int slid_ = 0;
};

// A coloured mark and its meaning. It leaves the line open.
void legend(std::string_view text, ImU32 colour, bool hollow = false);
ImU32 series_colour(size_t index);

}  // namespace phi2::gui
