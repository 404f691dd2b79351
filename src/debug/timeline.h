// Lets a session go back as well as forward, with everything that is counted as it runs.
#pragma once

#include <deque>
#include <span>

#include "phi2/base/immovable.h"
#include "phi2/debug/history.h"
#include "phi2/session/session.h"

namespace phi2 {

// What one port has output. Entries are numbered from the start of the run, and the oldest are dropped.
struct OutputLog {
    static constexpr size_t kMaxEntries = 1'000'000;

    struct Entry {
        uint64_t cycle = 0;
        uint8_t value = 0;
    };

    std::deque<Entry> entries;
    uint64_t first = 0;  // the number of entries.front()

    const Entry& operator[](uint64_t number) const { return entries[number - first]; }
};

class Timeline : Immovable {
public:
    // The session must outlive it, and move only through it.
    explicit Timeline(Session& session);

    const Machine& machine() const { return machine_; }
    const History& history() const { return history_; }
    const Counters& counters() const { return counters_; }
    uint64_t now() const { return machine_.cycle(); }
    uint64_t origin() const { return origin_.cycle(); }
    uint64_t begin() const { return history_.begin(); }
    uint64_t end() const { return end_; }  // the furthest that the run has gone

    // Grows with every change, so that views know when to look again.
    uint64_t revision() const { return revision_; }
    // Grows with each edit or restart, after which anything cached about later cycles is stale.
    uint64_t course() const { return course_; }

    // Entries from output(port).first up to counters().emitted[port] lie in the past.
    const OutputLog& output(size_t port) const { return outputs_[port]; }

    struct Progress {
        Outcome outcome;
        std::span<const Fetch> fetches;  // valid until the next move
    };
    // Goes some of the way to `until`, and at least one cycle. Unless `profiled`, it is several times as fast, but it
    // gives no fetches, and the profile begins again.
    Progress advance(uint64_t until, bool profiled = true);
    // If the profile is empty for that reason, it gets the cycles since the last checkpoint.
    void resume_profile();
    // Goes to any cycle from begin() on, without stopping at breakpoints.
    void seek(uint64_t cycle);
    // Takes back the part of the last advance from `cycle` on. `old_end` is end() before that advance.
    void retract(uint64_t cycle, uint64_t old_end);
    // Back to the origin, with the edits made there and no others.
    void restart();
    // A `lasting` edit is made again at each restart, as one at the origin is, and on going back to before it.
    void edit(std::function<void(Machine&)> apply, bool lasting = false);
    bool begins_as(const Timeline& other) const { return origin_.snapshot == other.origin_.snapshot; }

    const Breakpoints& breakpoints() const { return breakpoints_; }
    // Hits count from now on.
    void add_breakpoint(Breakpoint breakpoint);
    void replace_breakpoint(size_t index, Breakpoint breakpoint);
    void remove_breakpoint(size_t index);
    // The stopwatch counts from the last checkpoint on.
    void set_stopwatch(std::optional<uint16_t> from, std::optional<uint16_t> to);

private:
    void restore(const Checkpoint& checkpoint);
    void recount();
    void record_output(size_t port, uint8_t value, uint64_t cycle);
    void change_course();

    Session& session_;
    Machine& machine_ = session_.machine();
    Breakpoints& breakpoints_ = session_.breakpoints();
    Counters counters_;
    Checkpoint origin_;
    History history_;
    std::vector<Edit> starting_edits_;
    std::vector<Edit> lasting_edits_;  // those made since the last restart
    std::vector<OutputLog> outputs_;
    std::vector<Fetch> fetches_;
    uint64_t end_, revision_ = 1, course_ = 1;
};

}  // namespace phi2
