// The machine's terminal, for a debug console, which can only add lines.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "phi2/debug/debugger.h"

namespace phi2::dap {

class Console {
public:
    explicit Console(Debugger& debugger) : debugger_(debugger), port_(debugger.machine().find_port<ByteStream>()) {}

    // What has been printed since the last call. Cycles that are run again after a step back add nothing.
    std::string take_output();
    // A line and Return, or exactly the characters of a JSON string. Throws Error.
    void type(std::string_view line);

    bool takes_input() const { return port_ && stream().takes_input(); }
    // The program keeps asking for a key, and none is on its way.
    bool is_awaited() const;

private:
    const ByteStream& stream() const { return debugger_.machine().port<ByteStream>(*port_); }

    Debugger& debugger_;
    std::optional<size_t> port_;
    uint64_t taken_ = 0;
    bool in_line_ = false, ended_by_return_ = false;
};

}  // namespace phi2::dap
