#include "phi2/regress/live_sweep.h"

#include <algorithm>
#include <utility>

#include "phi2/regress/live_sweep_job.h"

namespace phi2::regress {

LiveSweep::LiveSweep(Workspace& workspace, bool in_turns)
    : workspace_(workspace), in_turns_(in_turns), name_(workspace.launch().suite.value()) {
    read_suite();
    update();
}

LiveSweep::~LiveSweep() = default;

void LiveSweep::stop() {
    job_.reset();
    results_ = {};
}

void LiveSweep::read_suite() {
    suite_.reset();
    stamps_ = {{name_, FileStamp::of(name_)}};
    try {
        suite_ = load_suite(name_);
        for (const std::string& path : files_of(*suite_)) stamps_.emplace(path, FileStamp::of(path));
    } catch (const Error& error) {
        results_.notes = {error.what()};
    }
}

bool LiveSweep::update() {
    const bool changed = std::any_of(stamps_.begin(), stamps_.end(),
                                     [](const auto& file) { return FileStamp::of(file.first) != file.second; });
    if (changed) {
        stop();
        read_suite();
        if (suite_) start_at(*suite_, {});  // the numbers may mean other cases now
    }
    if (std::exchange(generation_, workspace_.generation()) != workspace_.generation() && suite_) {
        stop();
        job_ = std::make_unique<Job>(*suite_, workspace_.debugger().program(), in_turns_);
    }
    if (!job_) return changed;
    results_ = job_->results();
    if (!results_.running) job_.reset();
    return true;
}

bool LiveSweep::take_turn() {
    return job_ && job_->take_turn();
}

void LiveSweep::wait(std::chrono::milliseconds longest) {
    if (job_) job_->wait(longest);
    update();
}

const LineCoverage* LiveSweep::coverage_at(const std::string& file, int line) const {
    const auto lines = results_.coverage.find(file);
    if (lines == results_.coverage.end() || generation_ != workspace_.generation()) return nullptr;
    const auto found = lines->second.find(line);
    return found == lines->second.end() ? nullptr : &found->second;
}

void LiveSweep::start_at(const Suite& suite, const PinnedCase& one) {
    const std::optional<FailedCase> last = std::exchange(started_, std::nullopt);
    const std::vector<Breakpoint>& breakpoints = workspace_.debugger().breakpoints();
    for (size_t index = breakpoints.size(); last && !last->pinned.watchpoint.empty() && index-- > 0;)
        if (breakpoints[index].text() == parse_watchpoint(last->pinned.watchpoint, {}).text())
            workspace_.debugger().remove_breakpoint(index);
    workspace_.relaunch(launch_case(suite, one, workspace_.launch()));
    if (!one.watchpoint.empty()) workspace_.debugger().add_watchpoint(one.watchpoint);
}

void LiveSweep::start_case(FailedCase one) {
    if (!suite_) return;
    const bool same_program = generation_ == workspace_.generation() && !workspace_.needs_rebuild();
    start_at(*suite_, one.pinned);
    started_ = std::move(one);
    if (same_program) generation_ = workspace_.generation();
}

}  // namespace phi2::regress
