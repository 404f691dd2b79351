// What a program's suite says of the run under way: its inputs, the true values, and the routine's whole curve.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "phi2/debug/workspace.h"
#include "phi2/regress/run/case.h"

namespace phi2::regress {

// From 0 up to 360.
double degrees_of(double cosine, double sine);

// Inputs are counted as in the suite's [sweep], and outputs as in Plan::outputs.
class Study {
public:
    static constexpr size_t kMaxSamples = 512;

    // The routine's results for one value of one input.
    struct Sample {
        int64_t input = 0;
        bool finished = false, judged = false;
        std::vector<double> actual, reference;  // by output
    };

    // Null unless the suite, which by default is found from the program, sweeps only cells and registers.
    static std::unique_ptr<Study> of(Debugger& debugger, const std::optional<std::string>& suite_name = {});
    Study(Plan plan, Debugger& debugger);

    const Plan& plan() const { return plan_; }
    size_t input_count() const { return plan_.swept.axes().size(); }
    const Axis& axis(size_t input) const { return plan_.swept.axes()[input]; }
    const Field& input(size_t index) const { return plan_.fields[axis(index).field]; }
    const Field& output(size_t index) const { return plan_.fields[plan_.outputs[index]]; }
    std::optional<size_t> input_at(uint16_t address) const;
    std::optional<size_t> output_at(uint16_t address) const;
    std::optional<Cell> output_cell(size_t index) const;  // if it is a number in memory
    const Rule* rule(size_t output) const;                // if a formula gives its value

    // The outputs whose formulas are a sine and a cosine, if there are both.
    bool is_trigonometric() const { return sine_ != SIZE_MAX && cosine_ != SIZE_MAX; }
    size_t sine() const { return sine_; }
    size_t cosine() const { return cosine_; }

    // As the run began with it, or as a program that is no call has stored it since.
    int64_t input_value(size_t input);
    // Whether the inputs are still those that the run began with.
    bool describes_run();
    // For a first look: the widest angle under 90 degrees.
    void choose_opening_input(Workspace& workspace);

    // Judges an output that has a rule(), as it stands now.
    Judgement judge(size_t output);
    // (cosine, sine) as they should be, if the first input had this value.
    std::pair<double, double> true_point(int64_t input);
    // The (cosine, sine) of each step so far. A step is a write to one cell and then to the other that leaves a point
    // on the circle, as nearly as the routine's results are; other writes use the cells as scratch space. Once a call
    // has returned, the last is its result, however wrong.
    std::vector<std::pair<double, double>> steps();

    // Along one input, with the others as they are.
    const std::vector<Sample>& curve(size_t input);

private:
    const std::vector<Value>& starting_values();
    Judgement judge(size_t output, const std::vector<Value>& values) const;
    double stray_share();
    std::vector<int64_t> sampled_values(size_t input) const;

    Plan plan_;
    Debugger& debugger_;
    size_t sine_ = SIZE_MAX, cosine_ = SIZE_MAX;

    std::vector<Value> starting_values_;  // by field
    uint64_t course_ = 0;
    std::vector<Sample> curve_;
    std::vector<int64_t> curve_key_;
    std::optional<double> stray_share_;
};

}  // namespace phi2::regress
