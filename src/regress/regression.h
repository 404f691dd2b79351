// A whole run of a suite: the sweep, the golden file, the claims, and what went wrong in words.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "phi2/regress/run/worker.h"

namespace phi2::regress {

struct Failure {
    std::optional<uint64_t> number;  // of the case, if it is about one
    std::string message;             // "PRODUCT is 14, expected 15"
};

// How one check, or one listed case, came out.
struct Verdict {
    std::string name;
    std::string summary;
    uint64_t failed = 0;
    std::vector<Failure> examples;  // the first few
    bool is_listed = false, is_guard = false;
};

// A claim beside what the sweep showed.
struct Finding {
    std::string says;
    double value = 0;  // NaN if no case could measure it
    std::string reads;
    std::optional<bool> holds;  // if the claim has a bound
};

struct RegressionOptions {
    LoadOptions load;
    bool update = false;                 // rewrite the golden file, provided that every other check passes
    std::optional<std::string> against;  // takes the place of the suite's first program
};

// The suite's programs. Throws Error.
Program load_suite_program(const Suite& suite, const LoadOptions& options,
                           const std::optional<std::string>& first = {});

class Regression {
public:
    // Everything that can be refused is checked here, so that bad input is found before any suite runs.
    Regression(const Suite& suite, const RegressionOptions& options = {});
    explicit Regression(Plan plan, RegressionOptions options = {});

    void run(SweepOptions options = {});
    // In place of run(), for a sweep of the plan that the caller has made.
    void conclude(Sweep sweep);

    const Plan& plan() const { return *plan_; }
    const Sweep& sweep() const { return sweep_; }
    bool passed() const;

    // A case with its faults in words. It is run again, unless it passed in a sweep so small that all were kept.
    const Case& examine(uint64_t number) const;
    bool kept_every_case() const { return !kept_.empty(); }
    const Case& kept(uint64_t number) const { return kept_[number]; }
    // Opens the debugger on one case.
    std::string debug_command(uint64_t number) const;

    std::vector<std::string> warnings;  // as printed; run() may add to them
    std::vector<Verdict> verdicts;
    std::vector<Finding> claims;
    std::string note;  // what became of the golden file, when asked to update it
    Shard shard;
    std::chrono::system_clock::time_point began;
    double seconds = 0;

private:
    std::unique_ptr<const Plan> plan_;
    RegressionOptions options_;
    Sweep sweep_;
    std::vector<Case> kept_;
    mutable std::unique_ptr<Worker> examiner_;
    mutable std::map<uint64_t, Case> examined_;
};

// Stops where a case of a suite with `watch` ends. Empty for any other suite.
std::string watchpoint_for(const Plan& plan, const Case& one);

// One line of a golden file each, without its newline.
std::string golden_header(const Plan& plan);
void append_golden_row(const Plan& plan, const Case& one, std::string& text);

std::vector<Verdict> verdicts_of(const Regression& regression);
std::vector<Finding> findings_of(const Plan& plan, const Sweep& sweep);
std::optional<std::string> warn_of_idle_pulses(const Regression& regression);

// "1,234.50", or "27".
std::string with_decimals(double value, std::optional<int> decimals = {});

// Warnings of a [define] that neither its suite nor its program uses, and of a -D in `options` that none of them do.
std::vector<Diagnostic> unused_defines(std::span<const Regression> runs, const LoadOptions& options);

}  // namespace phi2::regress
