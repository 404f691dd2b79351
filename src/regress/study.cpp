#include "phi2/regress/study.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <numbers>

#include "phi2/regress/run/caller.h"
#include "phi2/regress/run/judge.h"
#include "phi2/regress/run/sweep.h"

namespace phi2::regress {

// A routine that has been edited into an endless loop must not hang the window.
constexpr uint64_t kMaxCyclesOfSample = 2'000'000;
constexpr std::chrono::milliseconds kMaxSweepTime{400};

constexpr uint64_t kCyclesOfSteps = 200'000;
// Of the radius: a point this near the circle is always a step, and one this far never.
constexpr double kNearCircle = 0.05, kFarFromCircle = 0.5;

double degrees_of(double cosine, double sine) {
    const double degrees = std::atan2(sine, cosine) * 180 / std::numbers::pi;
    return degrees < 0 ? degrees + 360 : degrees;
}

std::unique_ptr<Study> Study::of(Debugger& debugger, const std::optional<std::string>& suite_name) {
    try {
        std::optional<Suite> suite = suite_name ? load_suite(*suite_name) : find_suite(debugger.program());
        if (!suite || suite->watch || suite->sweep.empty()) return nullptr;
        suite->max_cycles = std::min(suite->max_cycles, kMaxCyclesOfSample);
        suite->listed.clear();
        Plan plan = make_plan(std::move(*suite), debugger.program(), {.pulse_cycles = 1});
        const auto is_plain = [&](size_t field) {
            return plan.fields[field].is_plain && !plan.fields[field].holds_bytes;
        };
        if (!std::all_of(plan.inputs.begin(), plan.inputs.end(), is_plain) || plan.cases_file) return nullptr;
        return std::make_unique<Study>(std::move(plan), debugger);
    } catch (const Error&) {
        return nullptr;  // the program no longer has the suite's cells; `phi2 regress` says which
    }
}

Study::Study(Plan plan, Debugger& debugger) : plan_(std::move(plan)), debugger_(debugger) {
    for (size_t index = plan_.outputs.size(); index-- > 0;) {
        if (rule(index) == nullptr || !output_cell(index)) continue;
        const Expression& formula = rule(index)->formula.value();
        const bool has_sine = formula.uses(Op::sin) || formula.uses(Op::cordic_sin);
        if (has_sine != (formula.uses(Op::cos) || formula.uses(Op::cordic_cos))) (has_sine ? sine_ : cosine_) = index;
    }
}

std::optional<size_t> Study::input_at(uint16_t address) const {
    for (size_t index = 0; index < input_count(); ++index)
        if (input(index).locations.front() == address) return index;
    return std::nullopt;
}

std::optional<size_t> Study::output_at(uint16_t address) const {
    for (size_t index = 0; index < plan_.outputs.size(); ++index)
        if (output_cell(index) && output(index).locations.front() == address) return index;
    return std::nullopt;
}

std::optional<Cell> Study::output_cell(size_t index) const {
    const Field& field = output(index);
    if (!field.is_plain || !field.is_memory() || !field.is_number()) return std::nullopt;
    return Cell{field.name, static_cast<uint16_t>(field.locations.front()),
                static_cast<uint32_t>(field.locations.size())};
}

const Rule* Study::rule(size_t output) const {
    const Rule* found = plan_.rule_for(plan_.outputs[output]);
    return found != nullptr && found->formula ? found : nullptr;
}

const std::vector<Value>& Study::starting_values() {
    const Timeline& timeline = debugger_.timeline();
    if (std::exchange(course_, timeline.course()) == timeline.course()) return starting_values_;
    const MachineStorage start(debugger_.replayer().visit(timeline.begin()));
    starting_values_.resize(plan_.fields.size());
    for (size_t index = 0; index < plan_.fields.size(); ++index)
        if (!plan_.fields[index].is_output) read_field(plan_.fields[index], start, starting_values_[index]);
    return starting_values_;
}

int64_t Study::input_value(size_t input) {
    const Field& field = this->input(input);
    if (debugger_.calling() || !field.is_memory()) return starting_values()[axis(input).field].number;
    return field.decode(MachineStorage(debugger_.machine()).read(field), field.is_signed);
}

bool Study::describes_run() {
    for (size_t index = 0; index < input_count(); ++index)
        if (input_value(index) != starting_values()[axis(index).field].number) return false;
    return true;
}

void Study::choose_opening_input(Workspace& workspace) {
    if (!is_trigonometric()) return;
    std::optional<int64_t> best;
    for (const int64_t value : sampled_values(0)) {
        if (true_point(value).first < 0) break;
        best = value;
    }
    if (best) workspace.start_with(input(0).name, static_cast<uint64_t>(*best) & input(0).mask());
}

Judgement Study::judge(size_t output, const std::vector<Value>& values) const {
    Rule always = *rule(output);
    always.when.reset();
    Judgement judgement;
    judge_rule(plan_, always, CaseValues(plan_, values, MachineStorage(debugger_.machine())), judgement);
    return judgement;
}

Judgement Study::judge(size_t output) {
    std::vector<Value> values = starting_values();
    const MachineStorage now(debugger_.machine());
    for (size_t index = 0; index < values.size(); ++index)
        if (plan_.fields[index].is_output && plan_.fields[index].kind == Port::Kind::storage)
            read_field(plan_.fields[index], now, values[index]);
    values[plan_.cycles()].number = static_cast<int64_t>(debugger_.now() - debugger_.timeline().origin());
    return judge(output, values);
}

std::pair<double, double> Study::true_point(int64_t input) {
    std::vector<Value> values = starting_values();
    values[axis(0).field].number = input;
    return {judge(cosine_, values).reference.value(), judge(sine_, values).reference.value()};
}

// How far from the circle a step may lie, as a share of the radius.
double Study::stray_share() {
    if (stray_share_) return *stray_share_;
    double worst = 0;
    for (const Sample& sample : curve(0)) {
        const double radius = std::hypot(sample.reference[cosine_], sample.reference[sine_]);
        worst = std::fmax(worst,
                          (std::abs(std::hypot(sample.actual[cosine_], sample.actual[sine_]) - radius) + 1) / radius);
    }
    return stray_share_.emplace(std::clamp(worst, kNearCircle, kFarFromCircle));
}

std::vector<std::pair<double, double>> Study::steps() {
    const std::array outputs{cosine_, sine_};
    std::vector<Cell> cells{output_cell(cosine_).value(), output_cell(sine_).value()};
    // A program that is no call begins again whenever it stores an angle.
    if (const Field& angle = input(0); !debugger_.calling() && angle.is_memory())
        cells.push_back({angle.name, static_cast<uint16_t>(angle.locations.front()),
                         static_cast<uint32_t>(angle.locations.size())});
    const auto [x, y] = true_point(input_value(0));
    const double radius = std::hypot(x, y), slack = stray_share() * radius;
    const uint64_t now = debugger_.now();
    const CellHistory history = debugger_.replayer().cells(cells, now - std::min(now, kCyclesOfSteps), now);

    std::vector<uint64_t> bits = history.initial;
    const auto point = [&] {
        const auto value = [&](size_t cell) {
            return static_cast<double>(output(outputs[cell]).decode(bits[cell], output(outputs[cell]).is_signed));
        };
        return std::pair{value(0), value(1)};
    };
    std::vector<std::pair<double, double>> steps;
    size_t last_cell = SIZE_MAX;
    bool just_stepped = false;
    for (const CellValue& write : history.writes) {
        bits[write.cell] = write.bits;
        const size_t before = std::exchange(last_cell, write.cell);
        if (write.cell >= outputs.size()) steps.clear();
        // A value that is replaced at once was not yet the step's. The starting point is spared, since the first
        // step may well begin with the cell that it ended with.
        const bool revises = just_stepped && before == write.cell && steps.size() > 1;
        if (revises) steps.pop_back();
        const bool completes = !just_stepped && write.cell < outputs.size() && before == 1 - write.cell;
        just_stepped = (revises || completes) && std::abs(std::hypot(point().first, point().second) - radius) <= slack;
        if (just_stepped) steps.push_back(point());
    }
    if (debugger_.machine().returned() && !just_stepped) steps.push_back(point());
    return steps;
}

std::vector<int64_t> Study::sampled_values(size_t input) const {
    const uint64_t last = std::min<uint64_t>(axis(input).last, kMaxSamples - 1);
    std::vector<int64_t> values(last + 1);
    for (uint64_t index = 0; index <= last; ++index)
        values[index] =
            axis(input).value(static_cast<uint64_t>(Uint128{axis(input).last} * index / std::max<uint64_t>(last, 1)));
    std::sort(values.begin(), values.end());
    return values;
}

const std::vector<Study::Sample>& Study::curve(size_t input) {
    std::vector<int64_t> key{static_cast<int64_t>(input)};
    for (size_t index = 0; index < input_count(); ++index) key.push_back(index == input ? 0 : input_value(index));
    // A running program may store other inputs faster than their curves can be swept.
    if (debugger_.running() && !curve_key_.empty() && curve_key_[0] == key[0]) return curve_;
    if (std::exchange(curve_key_, key) == key) return curve_;

    std::vector<Axis> axes = plan_.swept.axes();
    for (size_t index = 0; index < axes.size(); ++index) {
        axes[index].list = index == input ? sampled_values(input) : std::vector{input_value(index)};
        axes[index].last = axes[index].list.size() - 1;
    }
    Plan slice = plan_;
    slice.swept = Cases::product(std::move(axes));
    curve_.assign(slice.cases(), {});
    const auto take = [&](const Case& one, std::string& /*text*/) {
        Sample& sample = curve_[one.number] = {one.values[axis(input).field].number, one.ending == Ending::finished};
        for (const size_t field : plan_.outputs)
            sample.actual.push_back(sample.finished ? plan_.fields[field].number(one.values[field].number).value()
                                                    : NAN);
        for (size_t output = 0; output < plan_.outputs.size(); ++output) {
            sample.reference.push_back(NAN);
            for (size_t check = 0; check < plan_.checks.size() && sample.finished; ++check) {
                if (plan_.checks[check].kind != Check::Kind::rule ||
                    &plan_.rules[plan_.checks[check].index] != rule(output))
                    continue;
                sample.reference.back() = one.judgements[check].reference.value();
                sample.judged = sample.judged ||
                                (output + 1 < plan_.outputs.size() && one.judgements[check].mark != Mark::unjudged);
            }
        }
    };
    const auto deadline = std::chrono::steady_clock::now() + kMaxSweepTime;
    const Sweep sweep = run_sweep(slice, {.lanes = false, .sinks = {{take, [](std::string_view) {}}}, .cancelled = [&] {
                                              return std::chrono::steady_clock::now() > deadline;
                                          }});
    curve_.resize(sweep.cases);
    return curve_;
}

}  // namespace phi2::regress
