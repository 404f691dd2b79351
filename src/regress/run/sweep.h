// Runs every case of a plan, each on a fresh machine, on every core.
//
//     const Plan plan = make_plan(load_suite("byte1979"), load_program("byte1979"));
//     const Sweep sweep = run_sweep(plan);
//     if (sweep.failed > 0) Worker(plan).examine(sweep.first_failure()).faults;
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "phi2/regress/run/block.h"

namespace phi2::regress {

// The same with lanes or without, whatever the number of threads. Its size does not grow with the swept cases.
struct Sweep : Totals {
    enum class End : uint8_t { complete, gave_up, cancelled };

    using Totals::Totals;

    End end = End::complete;
    uint64_t first = 0, wanted = 0;  // the cases that were asked for; those that were run come first
    uint64_t wasted_cycles = 0;      // by cases that never finished
    uint64_t interrupted = 0;        // cases in which IRQ or NMI was taken, if the suite has a pulse
    std::vector<uint64_t> failed_listed;
    std::vector<uint32_t> golden_rows;  // those that a case was compared with
    std::optional<Coverage> coverage;

    void append(const Sweep& part);  // of the cases that follow; coverage is left to the caller
    uint64_t first_failure() const;
};

// The K-th of N consecutive parts, from 0.
struct Shard {
    uint64_t index = 0, count = 1;
};

// Takes a line of text for every case.
struct RowSink {
    std::function<void(const Case&, std::string& text)> append;  // on any thread
    std::function<void(std::string_view text)> write;            // in order
};

struct SweepOptions {
    unsigned threads = 0;  // 0: one for each core
    bool lanes = true;
    bool coverage = false;
    Shard shard;
    std::vector<RowSink> sinks;
    std::function<void(const Sweep& so_far)> progress;  // on any thread, but one at a time
    std::function<bool()> cancelled;                    // on any thread
};

Sweep run_sweep(const Plan& plan, const SweepOptions& options = {});

}  // namespace phi2::regress
