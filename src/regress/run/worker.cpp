#include "phi2/regress/run/worker.h"

#include <algorithm>
#include <cstring>

#include "phi2/platform/process.h"
#include "phi2/regress/run/judge.h"

namespace phi2::regress {

size_t block_size(const Plan& plan) {
    return suits_lanes(plan) ? kColumnHeight : std::clamp<uint64_t>(plan.cases() / 64, 1, kColumnHeight);
}

Worker::Version::Version(const Plan& its_plan, const SweepOptions& options, bool counts_coverage)
    : plan(its_plan),
      numbers(plan.fields.size()),
      caller(plan, options.cancelled),
      one{.values = std::vector<Value>(plan.fields.size())} {
    if (options.lanes && suits_lanes(plan)) lanes.emplace(plan, counts_coverage);
}

void Worker::Version::begin_block(uint64_t first, size_t count) {
    const bool is_swept = plan.listed_case(first) == nullptr;
    if (is_swept) plan.swept.fill(first, count, numbers);
    // A web page has no use for them, and so need not fetch their code.
    in_lanes = !platform::kInBrowser && is_swept && lanes && lanes->run(first, count, numbers);
}

void Worker::Version::load(size_t lane, uint64_t number, bool inverse_junk) {
    one.number = number;
    one.inverse_junk = inverse_junk;
    for (size_t field = 0; field < numbers.size(); ++field) one.values[field].number = numbers[field][lane];
    one.ending = Ending::finished;
    one.stray_write = one.deep_stack = std::nullopt;
    one.interrupted = false;
    one.faults.clear();
}

const Storage& Worker::Version::run(size_t lane, Coverage* coverage) {
    if (finished_in_lanes(lane)) return lanes.value().load(lane, one);
    caller.call(one, coverage);
    return caller.storage();
}

Worker::Worker(const Plan& plan, SweepOptions options)
    : plan_(plan),
      options_(std::move(options)),
      own_(plan, options_, options_.coverage),
      block_(std::make_unique<Block>(plan)) {
    if (plan.against) other_.emplace(*plan.against, options_, false);
    if (options_.coverage) coverage_.emplace();
}

void Worker::begin_block(uint64_t first, size_t count) {
    own_.begin_block(first, count);
    if (other_) other_->begin_block(first, count);
}

// Among few cases, junk could miss a fault by luck. So a case that passes is run again with every bit of it flipped.
const Storage& Worker::run_case(size_t lane, uint64_t number, bool in_words) {
    constexpr uint64_t kFewCases = 256;
    const auto attempt = [&](bool inverse_junk, Coverage* coverage) {
        if (other_) {
            other_->load(lane, number, inverse_junk);
            other_->run(lane, nullptr);
        }
        own_.load(lane, number, inverse_junk);
        const Storage* storage = &own_.run(lane, coverage);
        if (other_ && other_->one.ending == Ending::cancelled) own_.one.ending = Ending::cancelled;
        judge_case(plan_, own_.one, *storage, other_case(), in_words ? &own_.caller.machine() : nullptr);
        return storage;
    };
    const Storage* storage = attempt(false, coverage_ ? &*coverage_ : nullptr);
    const bool is_few = plan_.swept.size() < kFewCases || plan_.listed_case(number) != nullptr;
    if (own_.one.failed || !plan_.start.has_junk || !is_few) return *storage;
    return *attempt(true, nullptr);
}

// Returns how many cases it ran.
size_t Worker::run_block(uint64_t first, size_t count, Sweep& part, std::vector<std::string>& rows) {
    begin_block(first, count);
    Column<uint8_t> judged{};
    if (own_.in_lanes && (!other_ || other_->in_lanes) && options_.sinks.empty() && block_->can_judge_columns()) {
        std::memcpy(judged.data(), own_.lanes.value().finished().data(), judged.size());
        if (other_) std::ranges::transform(other_->lanes.value().finished(), judged, judged.begin(), std::bit_and());
        judged = block_->judge_columns(own_.numbers, other_ ? other_->numbers : Block::Numbers(), judged);
    }
    if (std::memchr(judged.data(), 0, count) == nullptr) return count;
    for (size_t lane = 0; lane < count; ++lane) {
        if (judged[lane] != 0) continue;
        const Storage& storage = run_case(lane, first + lane, false);
        const Case& one = own_.one;
        if (one.ending == Ending::cancelled || (lane % 16 == 0 && options_.cancelled && options_.cancelled()))
            return lane;
        block_->store(lane, one, other_case(), storage);
        for (size_t sink = 0; sink < rows.size(); ++sink) options_.sinks[sink].append(one, rows[sink]);
        if (one.golden_row) part.golden_rows.push_back(static_cast<uint32_t>(*one.golden_row));
        if (one.failed && plan_.listed_case(one.number) != nullptr) part.failed_listed.push_back(one.number);
        if (one.interrupted) ++part.interrupted;
        for (const Version* version : {&own_, other_ ? &*other_ : nullptr})
            if (version != nullptr && version->one.ending != Ending::finished)
                part.wasted_cycles += static_cast<uint64_t>(version->one.values[version->plan.cycles()].number);
        if (part.wasted_cycles >= kWastedCyclesLimit) return lane + 1;
    }
    return count;
}

Sweep Worker::run(uint64_t first, uint64_t end, std::vector<std::string>& rows) {
    Sweep part(plan_);
    const size_t most = block_size(plan_);
    while (first < end && part.wasted_cycles < kWastedCyclesLimit) {
        const size_t count =
            first < plan_.swept.size() ? std::min<uint64_t>({most, end - first, plan_.swept.size() - first}) : 1;
        const size_t done = run_block(first, count, part, rows);
        block_->add_to(part, first, done);
        first += done;
        if (done < count || (options_.cancelled && options_.cancelled())) break;
    }
    return part;
}

Case Worker::examine(uint64_t number) {
    begin_block(number, 1);
    run_case(0, number, true);
    return own_.one;
}

Machine Worker::machine_for(uint64_t number, bool inverse_junk) {
    begin_block(number, 1);
    own_.load(0, number, inverse_junk);
    own_.caller.begin(own_.one);
    return own_.caller.machine().clone();
}

void Worker::add_coverage_to(Coverage& total) const {
    total.add(coverage_.value());
    if (own_.lanes) total.add(own_.lanes->coverage());
}

}  // namespace phi2::regress
