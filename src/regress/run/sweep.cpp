#include "phi2/regress/run/sweep.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <thread>

#include "phi2/regress/run/worker.h"

namespace phi2::regress {
namespace {

// Hands out chunks of cases, and adds up their results in order, so those that count always form a prefix.
class Scheduler {
public:
    Scheduler(const Plan& plan, const SweepOptions& options) : plan_(plan), options_(options), sweep_(plan) {
        const auto boundary = [&](uint64_t part) {
            return static_cast<uint64_t>(Uint128{plan.cases()} * part / options.shard.count);
        };
        sweep_.first = boundary(options.shard.index);
        sweep_.wanted = boundary(options.shard.index + 1) - sweep_.first;
        constexpr uint64_t kMostBlocks = 32;
        chunk_size_ = block_size(plan) * std::clamp<uint64_t>(sweep_.wanted / block_size(plan) / 256, 1, kMostBlocks);
        chunks_ = (sweep_.wanted + chunk_size_ - 1) / chunk_size_;
        options_.cancelled = [this, asked = options.cancelled] { return stopped_ || (asked && asked()); };
        if (options.coverage && options.shard.index == 0) cover_setup(plan, sweep_.coverage.emplace());
        if (options.coverage && options.shard.index != 0) sweep_.coverage.emplace();
    }

    Sweep run() {
        const unsigned wanted = options_.threads != 0 ? options_.threads : std::thread::hardware_concurrency();
        threads_ = std::max<uint64_t>(std::min<uint64_t>(wanted, chunks_), 1);
        std::vector<std::thread> helpers;
        try {
            while (helpers.size() + 1 < threads_) helpers.emplace_back([this] { work(); });
        } catch (const std::system_error&) {
            helpers.shrink_to_fit();  // the threads that did start will do all the work
        }
        work();
        for (std::thread& helper : helpers) helper.join();
        if (error_) std::rethrow_exception(error_);
        if (sweep_.cases < sweep_.wanted)
            sweep_.end = sweep_.wasted_cycles >= kWastedCyclesLimit ? Sweep::End::gave_up : Sweep::End::cancelled;
        return std::move(sweep_);
    }

private:
    struct Chunk {
        Sweep part;
        std::vector<std::string> rows;
    };

    void work() noexcept {
        std::unique_lock lock(mutex_);
        try {
            // Each thread builds its own, so that the allocator keeps their busy data on separate cache lines.
            Worker worker(plan_, options_);
            for (;;) {
                constexpr uint64_t kChunksAhead = 8;  // for each thread, which bounds the memory
                moved_on_.wait(lock, [&] { return stopped_ || next_ < merged_ + kChunksAhead * threads_; });
                if (stopped_ || next_ == chunks_) break;
                const uint64_t index = next_++;
                lock.unlock();
                std::vector<std::string> rows(options_.sinks.size());
                Sweep part = worker.run(sweep_.first + index * chunk_size_, sweep_.first + end_of(index), rows);
                lock.lock();
                waiting_.emplace(index, Chunk{std::move(part), std::move(rows)});
                for (; !stopped_ && waiting_.contains(merged_); ++merged_) merge(waiting_.extract(merged_).mapped());
                moved_on_.notify_all();
            }
            if (sweep_.coverage) worker.add_coverage_to(*sweep_.coverage);
        } catch (...) {
            if (!lock) lock.lock();
            error_ = std::current_exception();
            stopped_ = true;
            moved_on_.notify_all();
        }
    }

    uint64_t end_of(uint64_t chunk) const { return std::min((chunk + 1) * chunk_size_, sweep_.wanted); }

    void merge(const Chunk& chunk) {
        sweep_.append(chunk.part);
        for (size_t sink = 0; sink < chunk.rows.size(); ++sink) options_.sinks[sink].write(chunk.rows[sink]);
        stopped_ = sweep_.cases < end_of(merged_) || sweep_.wasted_cycles >= kWastedCyclesLimit || options_.cancelled();
        if (options_.progress) options_.progress(sweep_);
    }

    const Plan& plan_;
    SweepOptions options_;
    uint64_t chunk_size_ = 0, chunks_ = 0, threads_ = 1;

    std::mutex mutex_;  // for all that follows
    std::condition_variable moved_on_;
    Sweep sweep_;
    uint64_t next_ = 0, merged_ = 0;
    std::map<uint64_t, Chunk> waiting_;
    std::atomic<bool> stopped_ = false;
    std::exception_ptr error_;
};

}  // namespace

void Sweep::append(const Sweep& part) {
    add(part);
    wasted_cycles += part.wasted_cycles;
    interrupted += part.interrupted;
    failed_listed.insert(failed_listed.end(), part.failed_listed.begin(), part.failed_listed.end());
    golden_rows.insert(golden_rows.end(), part.golden_rows.begin(), part.golden_rows.end());
}

uint64_t Sweep::first_failure() const {
    uint64_t earliest = failed_listed.empty() ? UINT64_MAX : failed_listed.front();
    for (const Tally& tally : tallies)
        if (!tally.examples.empty()) earliest = std::min(earliest, tally.examples.front());
    return earliest;
}

Sweep run_sweep(const Plan& plan, const SweepOptions& options) {
    return Scheduler(plan, options).run();
}

}  // namespace phi2::regress
