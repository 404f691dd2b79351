// The past of a run: periodic snapshots and the user's edits. Any cycle between two snapshots is replayed.
#pragma once

#include <deque>
#include <functional>
#include <utility>
#include <vector>

#include "phi2/machine/machine.h"
#include "phi2/profile/profiler.h"
#include "phi2/profile/timings.h"

namespace phi2 {

// What has been counted so far. It goes back in time with the machine.
struct Counters {
    Profiler profiler;
    std::optional<uint64_t> profiled_from;  // if earlier cycles were run without the profiler
    Stopwatch stopwatch;
    std::vector<std::pair<uint32_t, uint64_t>> hits;  // by Breakpoint::id
    std::vector<uint64_t> emitted;                    // bytes of output, by port
};

// The state on reaching a cycle, before the edits made there.
struct Checkpoint {
    Snapshot snapshot;
    Counters counters;

    uint64_t cycle() const { return snapshot.cycle; }
    size_t bytes() const { return snapshot.bytes.size() + counters.profiler.bytes(); }
};

// A poke, a register, a pin or typed input.
struct Edit {
    uint64_t cycle = 0;
    std::function<void(Machine&)> apply;
};

class History {
public:
    static constexpr uint64_t kInterval = 250'000;
    static constexpr uint64_t kLeastSpan = 100'000'000, kUsualSpan = 125'000'000;
    static constexpr size_t kMaxBytes = size_t{96} << 20;

    explicit History(Checkpoint first) { add(std::move(first)); }

    uint64_t begin() const { return checkpoints_.front().cycle(); }
    size_t bytes() const { return bytes_; }

    // Replaying puts back the checkpoints that were thinned out, so steps back near the present stay quick.
    uint64_t next_checkpoint_after(uint64_t cycle) const { return cycle + kInterval - (cycle - begin()) % kInterval; }
    void add(Checkpoint checkpoint);
    void drop_checkpoints_after(uint64_t cycle);
    // The last one at or before `cycle`, or else the first.
    const Checkpoint& checkpoint_at(uint64_t cycle) const;

    // Discards the checkpoints and edits that come after the new one.
    void add(Edit edit);
    uint64_t next_edit_after(uint64_t cycle) const;
    void apply_edits(Machine& machine) const;  // those made at the machine's cycle

private:
    void drop_first();
    bool thin(uint64_t now);

    std::deque<Checkpoint> checkpoints_;
    std::deque<Edit> edits_;
    size_t bytes_ = 0;
};

}  // namespace phi2
