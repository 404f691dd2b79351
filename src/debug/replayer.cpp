#include "phi2/debug/replayer.h"

#include <algorithm>

#include "phi2/base/immovable.h"

namespace phi2 {
namespace {

// Writes to different bytes of one cell that come this close together are parts of one new value.
constexpr uint64_t kCyclesBetweenBytes = 24;

// Sets the breakpoints' traps on a machine, and clears them when it is destroyed.
class Armed : Immovable {
public:
    Armed(Machine& machine, const Breakpoints& breakpoints) : machine_(machine), breakpoints_(breakpoints) {
        breakpoints.arm(machine);
    }
    ~Armed() {
        for (const Breakpoint& each : breakpoints_.all())
            for (const uint16_t address : each.range) machine_.set_traps(address, 0);
    }

private:
    Machine& machine_;
    const Breakpoints& breakpoints_;
};

}  // namespace

template <class See>
void Replayer::replay(uint64_t until, See see) {
    const History& history = timeline_.history();
    while (machine_.cycle() < until) {
        see(machine_.run(std::min(until, history.next_edit_after(machine_.cycle()))));
        history.apply_edits(machine_);
    }
}

const Machine& Replayer::visit(uint64_t cycle) {
    machine_.restore(timeline_.history().checkpoint_at(cycle).snapshot);
    timeline_.history().apply_edits(machine_);
    replay(cycle, [](const Stop&) {});
    return machine_;
}

std::vector<CycleRecord> Replayer::bus(uint64_t from, uint64_t until) {
    std::vector<CycleRecord> records;
    for (visit(from); machine_.cycle() < until && !(machine_.returned() && machine_.cycle() >= timeline_.now());) {
        CycleRecord record{.before = machine_.registers(),
                           .index = machine_.cycle_in_instruction(),
                           .begins = machine_.at_instruction(),
                           .activity = machine_.interrupt_due() ? Activity::interrupting : machine_.activity()};
        const BusCycle bus = machine_.tick();
        static_cast<BusSample&>(record) = BusSample::after_tick(machine_, bus);
        record.opcode = machine_.opcode();
        records.push_back(record);
        timeline_.history().apply_edits(machine_);
    }
    return records;
}

CellHistory Replayer::cells(std::span<const Cell> cells, uint64_t from, uint64_t until) {
    visit(from);
    CellHistory history;
    Breakpoints watchpoints;
    for (const Cell& cell : cells) {
        watchpoints.add({.kind = Breakpoint::Kind::write, .range = cell.range()});
        history.initial.push_back(machine_.peek(cell.address, cell.size));
    }
    const Armed armed(machine_, watchpoints);
    unsigned bytes_written = 0;  // a bit for each byte of the last value that has been written
    replay(until, [&](const Stop& stop) {
        if (!stop.access_trap) return;
        const uint16_t address = stop.access_trap->bus.address;
        for (size_t index = 0; index < cells.size(); ++index) {
            if (!cells[index].range().contains(address)) continue;
            std::vector<CellValue>& writes = history.writes;
            const unsigned byte = 1U << (address - cells[index].address);
            const bool same_value = !writes.empty() && writes.back().cell == index && (bytes_written & byte) == 0 &&
                                    machine_.cycle() - writes.back().cycle <= kCyclesBetweenBytes;
            if (same_value) writes.pop_back();
            bytes_written = (same_value ? bytes_written : 0) | byte;
            writes.push_back({machine_.cycle(), index, machine_.peek(cells[index].address, cells[index].size)});
        }
    });
    return history;
}

std::vector<CellValue> Replayer::levels(size_t port, uint64_t from, uint64_t until) {
    std::vector<CellValue> levels{{from, 0, visit(from).port<SoundLevel>(port).level()}};
    machine_.on_port_output([&](size_t source, uint8_t level, uint64_t cycle) {
        if (source == port) levels.push_back({cycle + 1, 0, level});
    });
    replay(until, [](const Stop&) {});
    machine_.on_port_output(nullptr);
    return levels;
}

std::vector<TracedInstruction> Replayer::last_instructions(size_t count, uint64_t until, const SourceMap& map) {
    const History& history = timeline_.history();
    std::vector<Fetch> fetches;
    for (uint64_t last = until; fetches.size() < count && last > timeline_.begin();) {
        const uint64_t first = history.checkpoint_at(last - 1).cycle();
        std::vector<Fetch> earlier;
        for (visit(first); machine_.cycle() < last; history.apply_edits(machine_))
            machine_.run(std::min(last, history.next_edit_after(machine_.cycle())), earlier);
        const size_t wanted = std::min(earlier.size(), count - fetches.size());
        fetches.insert(fetches.begin(), earlier.end() - static_cast<ptrdiff_t>(wanted), earlier.end());
        last = first;
    }
    std::vector<TracedInstruction> traced;
    if (!fetches.empty()) visit(fetches.front().cycle);
    for (const Fetch& fetch : fetches) {
        replay(fetch.cycle, [](const Stop&) {});
        traced.push_back({fetch.cycle, machine_.registers(),
                          fetch.interrupted ? "(interrupt)" : instruction_at(machine_, map, fetch.pc)});
    }
    return traced;
}

std::optional<PastStop> Replayer::last_stop(const Breakpoints& breakpoints, uint64_t before) {
    const Armed armed(machine_, breakpoints);
    std::optional<PastStop> found;
    const auto examine = [&](const Stop& stop) {
        const auto matches = [&](const Breakpoint& each) { return each.matches(machine_, stop); };
        if (const auto hit = std::ranges::find_if(breakpoints.all(), matches); hit != breakpoints.all().end())
            found = {machine_.cycle(), describe_hit(*hit, stop)};
    };
    if (before <= timeline_.begin()) return std::nullopt;
    for (uint64_t last = before - 1; !found && last > timeline_.begin();) {
        const uint64_t first = timeline_.history().checkpoint_at(last - 1).cycle();
        visit(first);
        replay(last, examine);
        last = first;
    }
    if (!found) examine(arrival(visit(timeline_.begin())));
    return found;
}

}  // namespace phi2
