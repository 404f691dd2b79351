#include "phi2/regress/plan/cases.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>
#include <set>

namespace phi2::regress {
namespace {

// The positions of those of `wanted` that the axis has, whether it counts them as signed or not.
std::vector<uint64_t> positions_of(const Axis& axis, const std::vector<uint64_t>& wanted) {
    const uint64_t mask = UINT64_MAX >> (64 - axis.bits), step = static_cast<uint64_t>(axis.step);
    std::map<uint64_t, uint64_t> listed;
    for (uint64_t position = 0; position < axis.list.size(); ++position)
        listed.emplace(static_cast<uint64_t>(axis.list[position]) & mask, position);
    std::vector<uint64_t> positions;
    for (const uint64_t bits : wanted) {
        const uint64_t distance = (bits - static_cast<uint64_t>(axis.first)) & mask;
        if (const auto found = listed.find(bits & mask); found != listed.end()) positions.push_back(found->second);
        if (listed.empty() && distance % step == 0 && distance / step <= axis.last)
            positions.push_back(distance / step);
    }
    return positions;
}

std::vector<uint64_t> corners_of(const Axis& axis) {
    const uint64_t sign = uint64_t{1} << (axis.bits - 1);
    std::vector<uint64_t> corners = positions_of(axis, {0, 1, UINT64_MAX, sign - 1, sign});
    for (const uint64_t end : {uint64_t{0}, axis.last})
        if (std::find(corners.begin(), corners.end(), end) == corners.end()) corners.push_back(end);
    return corners;
}

std::vector<uint64_t> powers_of(const Axis& axis) {
    std::vector<uint64_t> wanted;
    for (unsigned bit = 1; bit < axis.bits; ++bit)
        for (const uint64_t offset : {UINT64_MAX, uint64_t{0}, uint64_t{1}})
            wanted.push_back((uint64_t{1} << bit) + offset);
    return positions_of(axis, wanted);
}

uint64_t random_position(const Axis& axis, uint64_t bits) {
    return static_cast<uint64_t>(Uint128{bits} * (Uint128{axis.last} + 1) >> 64);
}

PHI2_VECTORISED void count_up(int64_t* values, size_t count, uint64_t value, uint64_t step) {
    using Four [[gnu::vector_size(32)]] = uint64_t;
    Four four = Four{0, 1, 2, 3} * step + value;
    for (size_t i = 0; i + 4 <= count; i += 4, four += 4 * step) std::memcpy(values + i, &four, sizeof four);
    for (size_t i = count / 4 * 4; i < count; ++i) values[i] = static_cast<int64_t>(value + i * step);
}

// `stride` cases pass before the axis takes its next value.
void fill_from_product(const Axis& axis, uint64_t stride, uint64_t first, std::span<int64_t> values) {
    uint64_t position = first / stride % (axis.last + 1), repeats = stride - first % stride;
    const bool counts = stride == 1 && axis.list.empty();
    while (!values.empty()) {
        const size_t run = std::min<uint64_t>(values.size(), counts ? axis.last - position + 1 : repeats);
        count_up(values.data(), run, static_cast<uint64_t>(axis.value(position)),
                 counts ? static_cast<uint64_t>(axis.step) : 0);
        values = values.subspan(run);
        position = counts || position == axis.last ? 0 : position + 1;
        repeats = stride;
    }
}

}  // namespace

// SplitMix64.
uint64_t mix(uint64_t seed, uint64_t value) {
    uint64_t bits = seed * 0xD1342543DE82EF95 + (value + 1) * 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

int64_t Axis::value(uint64_t position) const {
    if (!list.empty()) return list[position];
    return static_cast<int64_t>(static_cast<uint64_t>(first) + position * static_cast<uint64_t>(step));
}

Cases Cases::product(std::vector<Axis> axes) {
    constexpr Uint128 kTooMany = Uint128{1} << 62;
    Uint128 count = 1;
    for (const Axis& axis : axes) count = std::min(count * (Uint128{axis.last} + 1), kTooMany);
    Cases cases;
    cases.axes_ = std::move(axes);
    cases.size_ = static_cast<uint64_t>(count);
    cases.combinations_ = count < kTooMany ? cases.size_ : 0;
    return cases;
}

Cases Cases::sample(std::vector<Axis> axes, uint64_t count, uint64_t seed) {
    Cases cases = product(std::move(axes));
    if (count >= cases.size_) return cases;
    cases.order_ = Order::sample;
    cases.size_ = count;
    cases.seed_ = seed;
    cases.choose_edges();
    return cases;
}

Cases Cases::rows(std::vector<Axis> axes, uint64_t count) {
    Cases cases = product(std::move(axes));
    cases.order_ = Order::rows;
    cases.size_ = count;
    return cases;
}

void Cases::choose_edges() {
    constexpr uint64_t kMostEdges = 1 << 15;
    std::set<Positions> seen;
    uint64_t draws = 0;
    const auto add = [&](size_t first, uint64_t first_at, size_t second, uint64_t second_at) {
        if (edges_.size() >= std::min(size_, kMostEdges)) return;
        Positions positions;
        for (const Axis& axis : axes_) positions.push_back(random_position(axis, mix(~seed_, draws++)));
        positions[first] = first_at;
        positions[second] = second_at;
        if (seen.insert(positions).second) edges_.push_back(std::move(positions));
    };
    std::vector<std::vector<uint64_t>> corners;
    corners.reserve(axes_.size());
    for (const Axis& axis : axes_) corners.push_back(corners_of(axis));
    std::vector<size_t> varying;
    for (size_t index = 0; index < axes_.size(); ++index)
        if (axes_[index].last > 0) varying.push_back(index);
    for (const size_t first : varying)
        for (const size_t second : varying)
            for (const uint64_t first_at : corners[first])
                for (const uint64_t second_at : corners[second])
                    if (first < second || varying.size() == 1) add(first, first_at, second, second_at);
    for (const size_t index : varying)
        for (const uint64_t position : powers_of(axes_[index])) add(index, position, index, position);

    if (combinations_ == 0) return;
    for (const Positions& edge : edges_) {
        uint64_t number = 0;
        for (size_t index = 0; index < axes_.size(); ++index) number = number * (axes_[index].last + 1) + edge[index];
        skips_.push_back(shuffled(number, true));
    }
    std::sort(skips_.begin(), skips_.end());
    for (size_t index = 0; index < skips_.size(); ++index) skips_[index] -= index;
}

// A permutation of the combinations: a Feistel network, applied again while it lands outside them.
uint64_t Cases::shuffled(uint64_t index, bool inverse) const {
    constexpr uint64_t kRounds = 4;
    const auto half = static_cast<unsigned>(std::bit_width(combinations_) + 1) / 2;
    const uint64_t mask = (uint64_t{1} << half) - 1;
    do {
        std::array<uint64_t, 2> halves{index >> half, index & mask};
        for (uint64_t step = 0; step < kRounds; ++step) {
            const uint64_t round = inverse ? kRounds - 1 - step : step;
            halves[round % 2] ^= mix(seed_ * kRounds + round, halves[1 - round % 2]) & mask;
        }
        index = halves[0] << half | halves[1];
    } while (index >= combinations_);
    return index;
}

void Cases::sampled(uint64_t number, Positions& positions) const {
    if (number < edges_.size()) {
        positions = edges_[number];
    } else if (combinations_ == 0) {
        for (size_t index = 0; index < axes_.size(); ++index)
            positions[index] = random_position(axes_[index], mix(mix(seed_, index), number));
    } else {
        number -= edges_.size();
        number += static_cast<uint64_t>(std::upper_bound(skips_.begin(), skips_.end(), number) - skips_.begin());
        number = shuffled(number, false);
        for (size_t index = axes_.size(); index-- > 0; number /= axes_[index].last + 1)
            positions[index] = number % (axes_[index].last + 1);
    }
}

void Cases::fill(uint64_t first, size_t count, std::span<Column<int64_t>> columns) const {
    if (order_ == Order::product) {
        uint64_t stride = 1;
        for (auto axis = axes_.rbegin(); axis != axes_.rend(); stride *= axis++->last + 1)
            fill_from_product(*axis, stride, first, std::span(columns[axis->field]).first(count));
        return;
    }
    Positions positions(axes_.size());
    for (size_t lane = 0; lane < count; ++lane) {
        if (order_ == Order::sample) sampled(first + lane, positions);
        for (size_t index = 0; index < axes_.size(); ++index) {
            const Axis& axis = axes_[index];
            columns[axis.field][lane] =
                axis.value(order_ == Order::rows ? std::min(first + lane, axis.last) : positions[index]);
        }
    }
}

}  // namespace phi2::regress
