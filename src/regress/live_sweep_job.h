// The work behind a LiveSweep. Only live_sweep.cpp includes it.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "phi2/base/immovable.h"
#include "phi2/regress/live_sweep.h"
#include "phi2/regress/report/report.h"
#include "phi2/regress/run/judge.h"

namespace phi2::regress {

// One sweep, on threads of its own or in turns on the caller's. Destroying it cancels it.
class LiveSweep::Job : Immovable {
public:
    Job(Suite suite, Program program, bool in_turns) : suite_(std::move(suite)), program_(std::move(program)) {
        if (!in_turns) end_ = std::async(std::launch::async, &Job::attempt, this, &Job::run);
    }
    ~Job() {
        cancelled_ = true;
        if (end_.valid()) end_.wait();
    }

    // Returns whether it needs another.
    bool take_turn() {
        if (end_.valid()) return false;
        for (const auto until = Clock::now() + kTurn; results_.running && Clock::now() < until;) attempt(&Job::step);
        return results_.running;
    }

    void wait(std::chrono::milliseconds longest) {
        if (end_.valid()) end_.wait_for(longest);
        for (const auto until = Clock::now() + longest; take_turn() && Clock::now() < until;) continue;
    }

    LiveResults results() const {
        const std::scoped_lock lock(mutex_);
        return results_;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds kTurn{8}, kLongestStep{1000};

    void attempt(void (Job::*work)()) try { (this->*work)(); } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        results_ = {.notes = {error.what()}};
    }

    void check_cancelled() const {
        if (!is_cancelled_()) return;
        throw Error("a case of this suite takes too long to run in a web page; the command `phi2 regress` can run it");
    }

    const Plan& prepare() {
        Plan plan = make_plan(std::move(suite_), std::move(program_),
                              {.golden = PlanOptions::Golden::read, .cancelled = is_cancelled_});
        check_cancelled();
        regression_ = std::make_unique<Regression>(std::move(plan));
        examiner_ =
            std::make_unique<Worker>(regression_->plan(), SweepOptions{.lanes = false, .cancelled = is_cancelled_});
        return regression_->plan();
    }

    void run() {
        prepare();
        regression_->run({.threads = std::max(std::thread::hardware_concurrency(), 2U) - 1,  // one is the window's
                          .coverage = true,
                          .progress = [&](const Sweep& so_far) { take_progress(so_far); },
                          .cancelled = is_cancelled_});
        conclude();
    }

    // Runs about as many cases as fit in part of a turn. None is cut short, since its lines would be counted twice.
    void step() {
        const auto start = Clock::now();
        deadline_ = start + kLongestStep;
        if (!worker_) {
            const Plan& plan = prepare();
            worker_ = std::make_unique<Worker>(
                plan, SweepOptions{.lanes = false, .coverage = true, .cancelled = is_cancelled_});
            so_far_ = std::make_unique<Sweep>(plan);
            so_far_->wanted = plan.cases();
            return;
        }
        Sweep& sweep = *so_far_;
        std::vector<std::string> no_rows;
        sweep.append(worker_->run(sweep.cases, std::min(sweep.cases + stride_, sweep.wanted), no_rows));
        take_progress(sweep);
        constexpr uint64_t kLongestStride = 64;  // the next cases may all be slow ones
        stride_ = Clock::now() - start < kTurn / 4 ? std::min(stride_ * 2, kLongestStride) : 1;
        if (sweep.cases < sweep.wanted && sweep.wasted_cycles < kWastedCyclesLimit) return;
        if (sweep.cases < sweep.wanted) sweep.end = Sweep::End::gave_up;
        Coverage& coverage = sweep.coverage.emplace();
        cover_setup(regression_->plan(), coverage);
        worker_->add_coverage_to(coverage);
        regression_->conclude(std::move(sweep));
        conclude();
    }

    // A sweep keeps only a few examples, so the rest are found by going over each stretch that had failures.
    void take_progress(const Sweep& so_far) {
        const Plan& plan = regression_->plan();
        uint64_t unfound = std::min<uint64_t>(so_far.failed, LiveResults::kMostFailures) - results_.failures.size();
        for (uint64_t number = results_.done; unfound > 0 && number < so_far.cases && !is_cancelled_(); ++number) {
            const Case one = examiner_->examine(number);
            if (!one.failed) continue;
            FailedCase failure{PinnedCase::of(plan, one), describe(plan, one)};
            for (const Fault& fault : one.faults) failure.faults.push_back(fault.message);
            --unfound;
            const std::scoped_lock lock(mutex_);
            results_.failures.push_back(std::move(failure));
        }
        check_cancelled();  // so that no time goes on its verdicts
        const std::scoped_lock lock(mutex_);
        results_.done = so_far.cases;
        results_.wanted = so_far.wanted;
        results_.failed = so_far.failed;
    }

    void conclude() {
        const Regression& regression = *regression_;
        const Sweep& sweep = regression.sweep();
        const std::scoped_lock lock(mutex_);
        results_.running = false;
        results_.passed = regression.passed();
        results_.outcome = outcome_of(regression);
        results_.notes = regression.warnings;
        for (const Verdict& verdict : regression.verdicts)
            for (const Failure& failure : verdict.examples)
                if (!failure.number) results_.notes.push_back(failure.message);
        if (sweep.end == Sweep::End::complete)
            results_.coverage = cover_source(regression.plan().program.image, sweep.coverage.value());
        else
            results_.outcome += "; it gave up, since so many never finished";
    }

    Suite suite_;
    Program program_;
    std::unique_ptr<Regression> regression_;
    std::unique_ptr<Worker> examiner_;

    // In turns.
    std::unique_ptr<Worker> worker_;
    std::unique_ptr<Sweep> so_far_;
    uint64_t stride_ = 1;
    Clock::time_point deadline_ = Clock::time_point::max();

    std::atomic<bool> cancelled_ = false;
    const std::function<bool()> is_cancelled_ = [this] { return cancelled_ || Clock::now() > deadline_; };
    mutable std::mutex mutex_;  // the sweep changes results_ only under this, and from one thread at a time
    LiveResults results_{.running = true};
    std::future<void> end_;
};

}  // namespace phi2::regress
