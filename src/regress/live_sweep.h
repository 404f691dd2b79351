// Sweeps a workspace's program in the background, and again whenever it or its suite changes.
//
//     Workspace workspace(launch_case(load_suite("mul8.toml"), {}));
//     LiveSweep sweep(workspace);
//     if (sweep.update()) show(sweep.results());  // now and then
//     sweep.start_case(sweep.results().failures[0]);
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/workspace.h"
#include "phi2/platform/process.h"
#include "phi2/regress/case_launch.h"
#include "phi2/regress/report/coverage.h"

namespace phi2::regress {

struct FailedCase {
    PinnedCase pinned;
    std::string inputs;
    std::vector<std::string> faults;
};

struct LiveResults {
    static constexpr size_t kMostFailures = 200;

    bool running = false, passed = false;
    uint64_t done = 0, wanted = 0, failed = 0;  // cases
    std::string outcome;                        // once it has ended
    std::vector<std::string> notes;             // errors, warnings, and failures that belong to no case
    std::vector<FailedCase> failures;           // the first, in order
    SourceCoverage coverage;                    // once every case has run
};

class LiveSweep {
public:
    // The workspace was launched from a suite, and must outlive this. In turns, it starts no thread.
    explicit LiveSweep(Workspace& workspace, bool in_turns = platform::kInBrowser);
    ~LiveSweep();

    // Follows the files and the sweep, and may rebuild the workspace. Returns whether results() have changed.
    bool update();
    // In turns, runs cases for a few milliseconds. Returns whether it needs another.
    bool take_turn();
    // Gives the sweep this long to end.
    void wait(std::chrono::milliseconds longest);
    const LiveResults& results() const { return results_; }
    // For a line of the workspace's program as it was assembled. Null if nothing is known.
    const LineCoverage* coverage_at(const std::string& file, int line) const;

    // Restarts the workspace on this case.
    void start_case(FailedCase one);
    // The last that was started. It stays through edits, even those that make it pass.
    const std::optional<FailedCase>& started() const { return started_; }

private:
    class Job;

    void stop();
    void read_suite();
    void start_at(const Suite& suite, const PinnedCase& one);

    Workspace& workspace_;
    bool in_turns_;
    std::string name_;
    std::optional<Suite> suite_;  // unless its file has an error
    std::map<std::string, FileStamp> stamps_;
    uint64_t generation_ = 0;  // of the program that is swept
    std::unique_ptr<Job> job_;
    LiveResults results_;
    std::optional<FailedCase> started_;
};

}  // namespace phi2::regress
