// Properties, tried on random inputs that are the same in every run and on every system.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <random>
#include <string>

namespace phi2::test {

inline std::mt19937_64 property_random;

inline uint64_t any_below(uint64_t limit) {
    return property_random() % limit;
}

inline uint32_t any_seed() {
    return static_cast<uint32_t>(property_random());
}

// It stops at the first trial that fails, and names it.
inline void check_property(const std::function<void()>& property) {
    constexpr uint32_t kTrials = 100;
    for (uint32_t trial = 0; trial < kTrials && !testing::Test::HasFailure(); ++trial) {
        SCOPED_TRACE("trial " + std::to_string(trial));
        property_random.seed(trial);
        property();
    }
}

}  // namespace phi2::test
