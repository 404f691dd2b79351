// Internal: the standard streams, and the terminal that may be behind them.
#pragma once

#include <string>

#include "phi2/platform/files.h"

namespace phi2::platform {

bool is_terminal(int descriptor);

// From now on, what is printed goes to standard error.
void divert_standard_output();

struct Input {
    std::string bytes;
    bool ended = false;
    int error = 0;  // the errno that ended it
};

// Whatever comes from standard input within `wait_ms`. It returns as soon as there is any.
Input read_standard_input(int wait_ms);

// Passes every key from the terminal on standard input straight through, for as long as it lives. The
// terminal gets its settings back on any signal that ends or stops the process. There can be only one.
class RawTerminal {
public:
    // Without `raw_output` a line feed still returns to the left margin, as traces and messages need.
    explicit RawTerminal(bool raw_output);
    RawTerminal(const RawTerminal&) = delete;
    RawTerminal& operator=(const RawTerminal&) = delete;
    ~RawTerminal();

    // Takes the terminal if need be. False while this process is in the background, where it must not read.
    bool acquire();

private:
    bool raw_output_;
};

}  // namespace phi2::platform
