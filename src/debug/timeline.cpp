#include "phi2/debug/timeline.h"

#include <algorithm>
#include <functional>

namespace phi2 {

// Short enough for the fetches of one advance to stay in the host's L1 cache.
constexpr uint64_t kProgressCycles = 4096;

Timeline::Timeline(Session& session)
    : session_(session),
      counters_{.emitted = std::vector<uint64_t>(machine_.port_count())},
      origin_{machine_.snapshot(), counters_},
      history_(origin_),
      outputs_(counters_.emitted.size()),
      end_(now()) {
    session.observe({.output = std::bind_front(&Timeline::record_output, this)});
}

void Timeline::record_output(size_t port, uint8_t value, uint64_t cycle) {
    OutputLog& log = outputs_[port];
    if (counters_.emitted[port]++ < log.first + log.entries.size()) return;  // a replay
    log.entries.push_back({cycle, value});
    if (log.entries.size() <= OutputLog::kMaxEntries) return;
    log.entries.pop_front();
    ++log.first;
}

Timeline::Progress Timeline::advance(uint64_t until, bool profiled) {
    const uint64_t checkpoint = history_.next_checkpoint_after(now());
    until = std::min({until, profiled ? now() + kProgressCycles : kNever, checkpoint, history_.next_edit_after(now())});
    fetches_.clear();
    Progress progress{session_.advance(until, profiled ? &fetches_ : nullptr), fetches_};
    if (!profiled) {
        if (counters_.profiler.latest()) counters_.profiler = {};
        counters_.profiled_from = now();
    }
    counters_.profiler.add(fetches_, machine_);
    if (counters_.stopwatch.is_set())
        for (const Fetch& fetch : fetches_)
            if (!fetch.interrupted) counters_.stopwatch.see(fetch.pc, fetch.cycle);

    if (now() == checkpoint && history_.checkpoint_at(checkpoint).cycle() != checkpoint) {
        counters_.hits.clear();
        for (const Breakpoint& each : breakpoints_.all()) counters_.hits.emplace_back(each.id, each.hits);
        history_.add(Checkpoint{machine_.snapshot(), counters_});
    }
    history_.apply_edits(machine_);
    end_ = std::max(end_, now());
    ++revision_;
    return progress;
}

void Timeline::resume_profile() {
    const uint64_t cycle = now();
    if (counters_.profiled_from != cycle || cycle == begin()) return;
    restore(history_.checkpoint_at(cycle - 1));
    while (now() < cycle) advance(cycle);
}

void Timeline::restore(const Checkpoint& checkpoint) {
    const Stopwatch wanted{counters_.stopwatch.from, counters_.stopwatch.to};
    machine_.restore(checkpoint.snapshot);
    counters_ = checkpoint.counters;
    if (counters_.stopwatch.from != wanted.from || counters_.stopwatch.to != wanted.to) counters_.stopwatch = wanted;
    for (Breakpoint& breakpoint : breakpoints_.all()) {
        breakpoint.hits = 0;
        for (const auto& [id, hits] : counters_.hits)
            if (id == breakpoint.id) breakpoint.hits = hits;
    }
    history_.apply_edits(machine_);
    if (now() == origin()) breakpoints_.count(machine_, arrival(machine_));
    ++revision_;
}

void Timeline::seek(uint64_t cycle) {
    const Checkpoint& nearest = history_.checkpoint_at(cycle);
    if (cycle < now() || nearest.cycle() > now()) restore(nearest);
    while (now() < cycle) advance(cycle);
    for (Edit& edit : lasting_edits_) {
        if (edit.cycle <= now()) continue;
        edit.cycle = now();
        change_course();
        edit.apply(machine_);
        history_.add(edit);
    }
}

void Timeline::retract(uint64_t cycle, uint64_t old_end) {
    seek(cycle);
    end_ = std::max(old_end, now());
}

void Timeline::recount() {
    const uint64_t cycle = now();
    history_.drop_checkpoints_after(cycle);  // their counters lack the new breakpoint or stopwatch
    breakpoints_.arm(machine_);
    restore(history_.checkpoint_at(cycle));
    seek(cycle);
}

void Timeline::change_course() {
    end_ = now();
    for (size_t port = 0; port < outputs_.size(); ++port) {
        OutputLog& log = outputs_[port];
        log.first = std::min(log.first, counters_.emitted[port]);
        log.entries.resize(std::min<uint64_t>(log.entries.size(), counters_.emitted[port] - log.first));
    }
    ++course_;
    ++revision_;
}

void Timeline::restart() {
    history_ = History(origin_);
    lasting_edits_.clear();
    for (const Edit& edit : starting_edits_) history_.add(edit);
    for (Breakpoint& breakpoint : breakpoints_.all()) breakpoint.since = 0;
    restore(origin_);
    change_course();
}

void Timeline::edit(std::function<void(Machine&)> apply, bool lasting) {
    Edit edit{now(), std::move(apply)};
    change_course();
    edit.apply(machine_);
    if (lasting || now() == origin()) starting_edits_.push_back({origin(), edit.apply});
    if (lasting) lasting_edits_.push_back(edit);
    history_.add(std::move(edit));
}

void Timeline::add_breakpoint(Breakpoint breakpoint) {
    breakpoint.since = now();
    breakpoints_.add(std::move(breakpoint));
    recount();
}

void Timeline::replace_breakpoint(size_t index, Breakpoint breakpoint) {
    add_breakpoint(std::move(breakpoint));
    std::vector<Breakpoint>& all = breakpoints_.all();
    std::swap(all[index], all.back());
    remove_breakpoint(all.size() - 1);
}

void Timeline::remove_breakpoint(size_t index) {
    breakpoints_.all().erase(breakpoints_.all().begin() + static_cast<ptrdiff_t>(index));
    breakpoints_.arm(machine_);
    ++revision_;
}

void Timeline::set_stopwatch(std::optional<uint16_t> from, std::optional<uint16_t> to) {
    counters_.stopwatch = {from, to};
    recount();
}

}  // namespace phi2
