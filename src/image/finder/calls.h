// Where control goes on after a call.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "phi2/image/finder/instruction.h"

namespace phi2::finder {

class Calls {
public:
    explicit Calls(const Image& image) : image_(image) {}

    // The next instruction after a JSR, BSR or SWI, which is past any arguments. None if it does not come back.
    std::optional<uint32_t> resumption(const Instruction& call);

private:
    enum class Habit : uint8_t { returns, never_returns, takes_arguments };

    bool may_return(uint16_t routine);

    const Image& image_;
    std::unordered_map<uint16_t, Habit> routines_;
    std::unordered_map<uint32_t, std::optional<uint32_t>> calls_;  // those that have arguments
    int steps_left_ = 400'000;                                     // for the whole image
};

}  // namespace phi2::finder
