#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "phi2/base/immovable.h"
#include "phi2/cli/command.h"
#include "phi2/machine/machine.h"
#include "phi2/platform/terminal.h"

namespace phi2::cli {

struct ConsoleOptions {
    bool fast = false, real_time = false, binary = false, seven_bit = false, trace_devices = false;

    Options options();
};

// Carries bytes between a machine's console and the standard streams, and translates their line ends.
class SerialLink : Immovable {
public:
    // A `bounded` run cannot make up for late input by running longer, so it waits longer for a slow pipe.
    SerialLink(Machine& machine, size_t port, ConsoleOptions format, bool bounded);
    ~SerialLink();

    ByteStream::Status status() const { return machine_.port<ByteStream>(port_).status(machine_.cycle()); }
    bool on_terminal() const { return terminal_.has_value(); }
    bool input_ended() const { return input_ended_; }
    bool user_left() const { return user_left_; }

    // Types any input that comes within `wait_ms`.
    void pump(int wait_ms);
    void print(uint8_t byte);
    void end_line();
    // Ends the line, and gives the terminal back.
    void close();

private:
    std::string read_input(int wait_ms);
    std::string translate_input(std::string_view bytes);
    void put(char c);
    void put_held_returns() {
        for (; held_returns_ > 0; --held_returns_) put('\n');
    }

    Machine& machine_;
    size_t port_;
    ConsoleOptions format_;
    bool to_text_file_;
    std::optional<platform::RawTerminal> terminal_;

    bool input_ended_ = false, user_left_ = false;
    bool input_after_return_ = false, swallowed_feed_ = false;

    enum class LineEnd : uint8_t { none, after_return, after_feed };
    LineEnd line_end_ = LineEnd::none;
    uint64_t held_returns_ = 0;  // further CRs, which mean nothing if an LF follows
    bool inside_line_ = false;
};

}  // namespace phi2::cli
