// Breakpoints and watchpoints, on a bare Machine.
//
//     Breakpoints breakpoints;
//     breakpoints.add(parse_breakpoint("CYCLE if SINE > 100 && A == 3", image));
//     breakpoints.add(parse_watchpoint("change COSINE hit 5", image));
//     breakpoints.arm(machine);
//     const Stop stop = machine.run(limit);
//     if (const Breakpoint* hit = breakpoints.count(machine, stop)) print(describe_hit(*hit, stop));
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/expr/expression.h"
#include "phi2/program/setup.h"

namespace phi2 {

// Such as `SINE > 100 && A == 3`: C's integer operators over registers, flags and cells.
class Condition {
public:
    // Always true.
    Condition() = default;
    // Throws Error.
    Condition(std::string_view text, const Image& image);

    Number evaluate(const Machine& machine) const;

private:
    using Reader = std::function<uint64_t(const Machine&)>;

    std::vector<Reader> variables_;
    std::optional<Expression> expression_;
};

// Tells an instruction's line from all others, however the source is edited round it.
struct LineAnchor {
    std::string name;               // of its address, such as LOOP+4
    std::vector<std::string> code;  // of its neighbours, with its own in the middle
};

struct Breakpoint {
    enum class Kind : uint8_t { execute, read, write, access, change };

    Kind kind = Kind::execute;
    std::string place;      // as typed; empty for anywhere
    std::string when;       // the condition as typed; may be empty
    uint64_t stop_hit = 1;  // it stops from this hit on
    AddressRange range;
    Condition condition;
    bool enabled = true;
    std::optional<LineAnchor> anchor;  // while it is away from its line

    uint32_t id = 0;     // given by Breakpoints::add()
    uint64_t since = 0;  // hits before this cycle do not count
    uint64_t hits = 0;   // the times that it was reached with its condition true

    // As parse_breakpoint() or parse_watchpoint() reads it.
    std::string text() const;
    // One of the same sort, and as enabled, from other text or for another image. Throws Error.
    Breakpoint reread(std::string_view text, const Image& image) const;
    bool matches(const Machine& machine, const Stop& stop) const;
};

// "PLACE [if CONDITION] [hit N]", where PLACE is an address or FILE:LINE. A condition without a place is tested
// before every instruction. Throws Error.
Breakpoint parse_breakpoint(std::string_view text, const Image& image);
// "[read|write|access|change] PLACE [if CONDITION] [hit N]", where PLACE is a cell, ADDR:LENGTH or FIRST..LAST.
Breakpoint parse_watchpoint(std::string_view text, const Image& image);

// "breakpoint CYCLE if A == 3", "watchpoint change SINE: wrote $0E over $07 at $0001"
std::string describe_hit(const Breakpoint& breakpoint, const Stop& stop);

// A machine never stops for the place that it starts from. This is the stop that would have brought it there.
Stop arrival(const Machine& machine);

class Breakpoints {
public:
    void add(Breakpoint breakpoint);
    std::vector<Breakpoint>& all() { return all_; }
    const std::vector<Breakpoint>& all() const { return all_; }

    // Replaces all of the machine's traps. Those on empty ROM sockets are for outcome_of().
    void arm(Machine& machine) const;
    // Counts hits, and gives the one to stop at, if any. Call it once for each Stop.
    const Breakpoint* count(const Machine& machine, const Stop& stop);

private:
    std::vector<Breakpoint> all_;
    uint32_t next_id_ = 1;
};

}  // namespace phi2
