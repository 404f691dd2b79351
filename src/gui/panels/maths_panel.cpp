#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "phi2/gui/panels/panel.h"
#include "phi2/gui/program_actions.h"
#include "phi2/gui/widgets/chart.h"

namespace phi2::gui {
namespace {

using Samples = std::vector<Study::Sample>;

// The routine's way round the circle, step by step, beside the true points. It needs a study that is_trigonometric().
class UnitCircle {
public:
    void draw(Context& context, float side) {
        if (stale_.check(context)) gather(context);
        const double radius = std::hypot(target_.x, target_.y);
        const auto strays = [&](Point point) { return std::min(point.x, point.y) < -0.15 * radius; };
        const bool whole = strays(target_) || std::any_of(steps_.begin(), steps_.end(), strays) ||
                           std::any_of(true_steps_.begin(), true_steps_.end(), strays);
        const Extent extent{(whole ? -1.1 : -0.15) * radius, 1.1 * radius};
        const Chart chart("circle", ImVec2(side, side) + Chart::margins(), extent, extent);

        std::array<Point, 129> circle;
        for (size_t index = 0; index < circle.size(); ++index) {
            const double angle = 2 * std::numbers::pi * static_cast<double>(index) / (circle.size() - 1);
            circle[index] = {radius * std::cos(angle), radius * std::sin(angle)};
        }
        chart.line(circle, theme().line, 1);
        chart.line(std::array{Point{}, target_}, faded(theme().good, 0.6F), 1);
        for (const Point point : true_steps_) chart.ring(point, faded(theme().good, 0.8F), whole ? 2 : 3);
        chart.ring(target_, theme().good, 6);
        if (steps_.empty()) return;
        chart.line(std::array{Point{}, steps_.back()}, faded(theme().secondary, 0.7F), 1);
        for (const Point point : steps_) chart.dot(point, theme().secondary, whole ? 1.6F : 2.2F);
        chart.dot(steps_.back(), theme().secondary, 4);
    }

    // The latest step and the true end, as angles and radii.
    void draw_figures() const {
        const auto row = [](const std::string& name, Point point, ImU32 colour) {
            const bool narrow = ImGui::GetContentRegionAvail().x < chars(32);
            label(fmt::format("{:<9}{:>6.1f}°  {} {:.1f}", name, regress::degrees_of(point.x, point.y),
                              narrow ? "r" : "radius", std::hypot(point.x, point.y)),
                  colour);
        };
        if (steps_.empty())
            label("no step yet", theme().dim);
        else
            row(steps_.size() == 1 ? "first" : fmt::format("step {}", steps_.size() - 1), steps_.back(),
                theme().secondary);
        row("true end", target_, theme().good);
    }

private:
    static constexpr int64_t kMostTrueSteps = 256;

    void gather(Context& context) {
        Study& study = *context.study;
        steps_.clear();
        for (const auto& [x, y] : study.steps()) steps_.push_back({x, y});

        const auto true_point = [&](int64_t input) {
            const auto [x, y] = study.true_point(input);
            return Point{x, y};
        };
        const int64_t input = study.input_value(0);
        target_ = true_point(input);
        true_steps_.clear();
        if (study.axis(0).last >= Study::kMaxSamples) return;  // too fine for each value to be a step
        for (int64_t each = 0; each <= std::min(input, kMostTrueSteps); ++each) true_steps_.push_back(true_point(each));
    }

    Staleness stale_;
    std::vector<Point> steps_, true_steps_;
    Point target_;
};

class MathsPanel {
public:
    void operator()(Context& context) {
        Study& study = *context.study;
        if (study.is_trigonometric()) {
            const ImVec2 room = ImGui::GetContentRegionAvail();
            const float width =
                std::min(room.x * 0.47F, std::max(px(210), room.y - 4 * ImGui::GetFrameHeightWithSpacing()));
            ImGui::BeginChild("circle", {width, 0});
            draw_circle(context, width);
            ImGui::EndChild();
            ImGui::SameLine(0, px(12));
        }
        ImGui::BeginChild("curves");
        draw_curves(context);
        ImGui::EndChild();
    }

private:
    void draw_circle(Context& context, float width) {
        const Study& study = *context.study;
        const std::string &cosine = study.output(study.cosine()).name, &sine = study.output(study.sine()).name;
        const std::string axes = fmt::format("{} across, {} up", cosine, sine), title = "This run: " + axes;
        caption(width_of(title) <= width ? title : axes, theme().text);
        ImGui::NewLine();
        legend("each step", theme().secondary);
        tooltip_if_hovered("A dot for each time that the two cells have been given a point near the circle");
        legend("CORDIC", theme().good, true);
        ImGui::NewLine();
        {
            const Mono mono;
            const float height =
                ImGui::GetContentRegionAvail().y - Chart::margins().y - 4 * ImGui::GetTextLineHeightWithSpacing();
            circle_.draw(context, std::max(std::min(width - Chart::margins().x - px(2), height), px(60)));
            circle_.draw_figures();
        }
        paragraph(fmt::format("Click a curve for another {}.", study.input(0).name));
    }

    void draw_controls(const Study& study, bool partly_judged) {
        caption("Results for each", theme().text);
        std::vector<std::string> names(study.input_count());
        for (size_t index = 0; index < names.size(); ++index) names[index] = study.input(index).name;
        if (names.size() > 1)
            choice("##input", input_, names, px(100));
        else
            label(names[0]);
        if (partly_judged) {
            ImGui::SameLine(0, px(12));
            checkbox("All", show_all_);
            tooltip_if_hovered("Also show the values for which the suite expects nothing");
        }
        for (size_t index = 0; index < shown_.size(); ++index)
            legend(study.output(shown_[index]).name, series_colour(index));
        legend("true", theme().good, true);
        ImGui::NewLine();
    }

    void choose_outputs(const Study& study) {
        shown_.clear();
        if (study.is_trigonometric()) shown_ = {study.sine(), study.cosine()};
        for (size_t index = 0; index + 1 < study.plan().outputs.size() && !study.is_trigonometric(); ++index)
            if (study.output(index).is_number()) shown_.push_back(index);
        if (shown_.empty()) shown_ = {study.plan().outputs.size() - 1};  // only the cycles
    }

    void draw_curves(Context& context) {
        Study& study = *context.study;
        if (input_ >= study.input_count()) input_ = 0;
        choose_outputs(study);
        Samples samples = study.curve(input_);
        const auto judged = std::count_if(samples.begin(), samples.end(), [](const auto& each) { return each.judged; });
        const bool partly_judged = judged > 1 && static_cast<size_t>(judged) < samples.size();
        if (partly_judged && !show_all_) std::erase_if(samples, [](const auto& each) { return !each.judged; });
        draw_controls(study, partly_judged);
        if (std::none_of(samples.begin(), samples.end(), [](const auto& each) { return each.finished; }))
            return paragraph("The routine does not return, so there is nothing to draw.");

        const float height = ImGui::GetContentRegionAvail().y - ImGui::GetTextLineHeightWithSpacing() - px(4);
        draw_chart(context, samples, false, height * 0.58F);
        double worst = 0;
        for (const Study::Sample& sample : samples)
            for (const size_t output : shown_)
                worst = std::fmax(worst, std::abs(sample.actual[output] - sample.reference[output]));
        std::string error = fmt::format("Error: at worst {:.2f}", worst);
        if (study.is_trigonometric())
            error += fmt::format(", or {:.2g}%",
                                 100 * worst / std::hypot(study.true_point(0).first, study.true_point(0).second));
        label(error);
        draw_chart(context, samples, true, height * 0.42F);
    }

    void draw_chart(Context& context, const Samples& samples, bool errors, float height) const {
        const Mono mono;
        std::vector<std::vector<Point>> actual(shown_.size()), reference(shown_.size());
        Extent inputs, values;
        values.include(errors ? 0 : NAN);
        for (const Study::Sample& sample : samples) {
            const auto x = static_cast<double>(sample.input);
            inputs.include(x);
            for (size_t index = 0; index < shown_.size(); ++index) {
                const double truth = sample.reference[shown_[index]];
                actual[index].push_back({x, sample.actual[shown_[index]] - (errors ? truth : 0)});
                reference[index].push_back({x, errors ? NAN : truth});
                values.include(actual[index].back().y);
                values.include(reference[index].back().y);
            }
        }
        const Chart chart(errors ? "errors" : "values", {ImGui::GetContentRegionAvail().x, height}, inputs.padded(),
                          values.padded(), !errors);
        const auto present = static_cast<double>(context.study->input_value(input_));
        chart.band(present, present, theme().text);
        for (const std::vector<Point>& points : reference) chart.line(points, theme().good, 1);
        for (size_t index = 0; index < shown_.size(); ++index) {
            if (errors || samples.size() > 64) chart.line(actual[index], series_colour(index));
            if (samples.size() > 64) continue;
            for (const Point point : actual[index]) chart.dot(point, series_colour(index), 2.2F);
        }
        if (const std::optional<double> x = chart.hovered_x()) point_at(context, samples, *x, chart.clicked());
        if (chart.slid() == 0) return;
        const auto at =
            std::ranges::lower_bound(samples, context.study->input_value(input_), {}, &Study::Sample::input);
        const ptrdiff_t next = std::clamp<ptrdiff_t>(at - samples.begin() + chart.slid(), 0, std::ssize(samples) - 1);
        start_with(context, samples[static_cast<size_t>(next)].input);
    }

    void point_at(Context& context, const Samples& samples, double x, bool clicked) const {
        const Study::Sample& nearest =
            *std::min_element(samples.begin(), samples.end(), [&](const auto& first, const auto& second) {
                return std::abs(static_cast<double>(first.input) - x) < std::abs(static_cast<double>(second.input) - x);
            });
        const Study& study = *context.study;
        std::string text = fmt::format("{} = {}\n", study.input(input_).name, nearest.input);
        for (const size_t output : shown_)
            text += fmt::format("{} = {}, true {:.2f}\n", study.output(output).name, nearest.actual[output],
                                nearest.reference[output]);
        tooltip(text + "Click to start with it");
        if (clicked) start_with(context, nearest.input);
    }

    void start_with(Context& context, int64_t value) const {
        const Study& study = *context.study;
        const std::string setting = fmt::format("{} = {}", study.input(input_).name, value);
        const regress::Field& input = study.input(input_);
        context.deferred.emplace_back([&context, name = input.name, bits = static_cast<uint64_t>(value) & input.mask(),
                                       call = study.plan().setup.call, setting] {
            if (call && !context.debugger().calling()) start_by_calling(context, *call);
            context.workspace.start_with(name, bits);
            context.say("The run now starts with " + setting);
        });
    }

    UnitCircle circle_;
    size_t input_ = 0;
    std::vector<size_t> shown_;
    bool show_all_ = false;
};

}  // namespace

Panel maths_panel() {
    return MathsPanel();
}

}  // namespace phi2::gui
