// The breakpoints that the editor has asked for, and the debugger's that stand for them.
#pragma once

#include <list>
#include <string>
#include <vector>

#include "phi2/dap/sources.h"
#include "phi2/debug/debugger.h"

namespace phi2::dap {

class BreakpointTable {
public:
    static constexpr size_t kMaxBreakpoints = 1000;

    enum class Kind : uint8_t { source, function, instruction, data };

    // What the breakpoints make of the cycle that has just run.
    struct Hits {
        std::string reason;  // as in a `stopped` event; empty if none stops there
        std::string description;
        std::vector<int> ids;
        std::string log;  // a line from each log point
    };

    // Sets them all in a new program, and gives those whose state that changes. The two must last until detach().
    std::vector<Json> attach(Debugger& debugger, const Sources& sources);
    void detach();

    // Replaces those of a kind, or of one source. Those that are asked for again keep their counts. Throws Error.
    Json replace(Kind kind, const Members& request);

    Hits hits(const Debugger& debugger, const Stop& stop) const;
    // The debugger's, but for the log points.
    Breakpoints stopping(const Debugger& debugger) const;

private:
    struct Entry {
        int id = 0;
        Kind kind = Kind::source;
        Json source, wish;            // as the editor sent them
        Json state;                   // as it was last told
        std::vector<uint32_t> armed;  // by Breakpoint::id
        std::string log_message;
    };

    std::vector<Breakpoint> places_of(Entry& entry) const;
    void arm(Entry& entry);
    void disarm(const Entry& entry);
    const Entry* owner_of(const Breakpoint& breakpoint) const;

    std::list<Entry> entries_;
    Debugger* debugger_ = nullptr;
    const Sources* sources_ = nullptr;
    int next_id_ = 1;
};

}  // namespace phi2::dap
