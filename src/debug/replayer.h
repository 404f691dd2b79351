// Replays parts of a run on a second machine, so that looking at other cycles leaves the timeline where it is.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "phi2/debug/timeline.h"
#include "phi2/program/values.h"
#include "phi2/session/trace.h"

namespace phi2 {

// A bus cycle, with the registers and opcode at that time.
struct CycleRecord : BusSample {
    Registers before;
    uint8_t opcode = 0;
    unsigned index = 0;  // within its instruction, from 0
    bool begins = false;
    Activity activity = Activity::running;
};

// The value of one of several cells from a cycle on.
struct CellValue {
    uint64_t cycle = 0;
    size_t cell = 0;
    uint64_t bits = 0;
};

struct CellHistory {
    std::vector<uint64_t> initial;
    std::vector<CellValue> writes;
};

struct TracedInstruction {
    uint64_t cycle = 0;
    Registers before;
    std::string text;  // as memory held it then
};

struct PastStop {
    uint64_t cycle = 0;
    std::string hit;  // in words
};

class Replayer {
public:
    explicit Replayer(const Timeline& timeline) : timeline_(timeline), machine_(timeline.machine().clone()) {}

    // The machine at that cycle. It is valid until the next call of any of these functions.
    const Machine& visit(uint64_t cycle);
    // The range may reach past the end of the run so far.
    std::vector<CycleRecord> bus(uint64_t from, uint64_t until);
    CellHistory cells(std::span<const Cell> cells, uint64_t from, uint64_t until);
    // A SoundLevel's level at `from`, and then each that it is set to.
    std::vector<CellValue> levels(size_t port, uint64_t from, uint64_t until);
    // The last `count` that began before `until`, oldest first. The entry to an interrupt is one too.
    std::vector<TracedInstruction> last_instructions(size_t count, uint64_t until, const SourceMap& map);
    // The last time before `before` that one of the breakpoints would have stopped, hit counts aside.
    std::optional<PastStop> last_stop(const Breakpoints& breakpoints, uint64_t before);

private:
    // Calls `see` with each Stop on the way.
    template <class See>
    void replay(uint64_t until, See see);

    const Timeline& timeline_;
    Machine machine_;
};

// "ADDB, cycle 4 of 4: reads $07 from SINE ($0001)"
std::string narrate(const CycleRecord& record, const SourceMap& map);

}  // namespace phi2
