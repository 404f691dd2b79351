// run() must be tick() in every way that a device, a debugger or a saved state can tell.
#include <gtest/gtest.h>

#include <random>
#include <tuple>

#include "phi2/isa/opcodes.h"
#include "phi2/machine/machine.h"
#include "support/property.h"

namespace phi2 {
namespace {

using Access = std::tuple<uint64_t, int, int, bool>;  // cycle, offset, byte, write

// Answers with bytes that depend on the cycle, and interrupts some time after a write.
class Recorder : public Device {
public:
    explicit Recorder(std::vector<Access>& seen) : seen_(seen) {}

    uint8_t read(uint16_t offset, uint64_t cycle) override {
        const auto value = static_cast<uint8_t>(0x80 | ((cycle * 5 + offset) & 0x6B));
        seen_.emplace_back(cycle, offset, value, false);
        active_ = 0;
        return value;
    }
    void write(uint16_t offset, uint8_t value, uint64_t cycle) override {
        seen_.emplace_back(cycle, offset, value, true);
        due_ = cycle + 1 + value % 32;
    }
    unsigned interrupts() const override { return active_; }
    uint64_t next_event() const override { return due_; }
    void advance(uint64_t cycle) override {
        active_ = cycle % 8 == 0 ? 2 : 1;
        due_ = kNever;
    }
    void serialize(Archive& archive) override { archive(active_, due_); }

private:
    std::vector<Access>& seen_;
    uint32_t active_ = 0;
    uint64_t due_ = kNever;
};

// A random machine. Most bytes are small or harmless, so code and data crowd the first pages and overwrite each other.
struct RandomMachine {
    static constexpr uint64_t kCycles = 3000;

    explicit RandomMachine(uint32_t seed) : random(seed), machine(random_map()) {
        const auto device = static_cast<uint16_t>(below(3) == 0 ? 0xFFF0 + below(8) : below(0x300));
        const auto last = static_cast<uint16_t>(device + below(8));
        machine.attach(std::make_unique<Recorder>(accesses),
                       {"", "recorder", {device, last}, {}, {Pin::irq, Pin::nmi}});
        for (uint32_t address = 0; address < 0x400; ++address) machine.poke(static_cast<uint16_t>(address), byte());
        for (uint32_t address = 0xFFC0; address <= 0xFFFF; ++address)
            machine.poke(static_cast<uint16_t>(address), address < 0xFFF8 || address % 2 == 1 ? byte() : 0x01);
        machine.set_registers({low_address(), low_address(), low_address(), byte(), byte(), byte()});

        // Resets also end the waits and lock-ups that random code falls into.
        for (uint64_t cycle = below(200); cycle < kCycles; cycle += below(300)) {
            const auto pin = static_cast<Pin>(below(4));
            machine.schedule({cycle, pin, false});
            machine.schedule({cycle + 1 + below(below(4) == 0 ? 200 : 12), pin, true});
        }
        for (uint32_t traps = below(2) * below(20); traps > 0; --traps)
            machine.set_traps(low_address(), static_cast<uint8_t>(below(8)));
        machine.stop_on_undocumented(below(4) == 0);
        if (below(2) == 0) machine.call(low_address());
    }

    uint32_t below(uint32_t limit) { return static_cast<uint32_t>(random() % limit); }
    uint16_t low_address() { return static_cast<uint16_t>(below(0x400)); }
    uint8_t byte() {
        const auto value = static_cast<uint8_t>(below(3) == 0 ? below(4) : below(256));
        const bool stalls = kOpcodes[value].flow() == Flow::never || kOpcodes[value].operation == Operation::wai;
        return stalls && below(8) != 0 ? uint8_t{0x0E} : value;
    }
    MachineSpec random_map() {
        if (below(2) == 0) return MachineSpec::flat();
        using enum MemorySpec::Kind;
        return {"mirrored",
                "",
                1'000'000,
                {{ram, {0, 0x2FF}, {{0x400, 0xEFFF}}}, {rom, {0x300, 0x3FF}}, {rom, {0xFF00, 0xFFFF}}}};
    }

    std::mt19937 random;
    std::vector<Access> accesses;
    Machine machine;
};

auto comparable(const Stop& stop) {
    const TrappedAccess access = stop.access_trap.value_or(TrappedAccess{});
    return std::tuple(static_cast<int>(stop.reason), stop.fetch_trap, stop.access_trap.has_value(), access.bus.address,
                      access.bus.data, access.before);
}

auto comparable(const std::vector<Fetch>& log) {
    std::vector<std::tuple<uint64_t, int, int, int, bool>> rows;
    rows.reserve(log.size());
    for (const Fetch& fetch : log) rows.emplace_back(fetch.cycle, fetch.pc, fetch.sp, fetch.opcode, fetch.interrupted);
    return rows;
}

Stop run_by_ticks(Machine& machine, uint64_t until, std::vector<Fetch>& log) {
    do {
        const uint64_t cycle = machine.cycle();
        const bool interrupted = machine.interrupt_due();
        const BusCycle bus = machine.tick();
        if (bus.purpose == Purpose::fetch)
            log.push_back({cycle, bus.address, machine.registers().sp, bus.data, interrupted});
    } while (machine.cycle() < until && machine.last_stop().reason == StopReason::cycles);
    return machine.last_stop();
}

TEST(FastPath, MakesTheSameAccessesAtTheSameCyclesAsTicks) {
    test::check_property([] {
        const uint32_t first_seed = test::any_seed();
        for (uint32_t seed = first_seed; seed != first_seed + 3; ++seed) {
            RandomMachine fast(seed), slow(seed);
            const bool logging = fast.below(2) == 0;
            std::vector<Fetch> fast_log, slow_log;
            while (fast.machine.cycle() < RandomMachine::kCycles) {
                const uint64_t until = fast.machine.cycle() + 1 + fast.below(fast.below(2) == 0 ? 30 : 600);
                const Stop stop = logging ? fast.machine.run(until, fast_log) : fast.machine.run(until);
                ASSERT_TRUE(comparable(stop) == comparable(run_by_ticks(slow.machine, until, slow_log)));
                ASSERT_TRUE(fast.machine.cycle() == slow.machine.cycle());
                ASSERT_TRUE(fast.machine.registers() == slow.machine.registers());
                ASSERT_TRUE(fast.machine.opcode() == slow.machine.opcode());
                if (fast.below(8) == 0) {
                    ASSERT_TRUE(fast.machine.snapshot() == slow.machine.snapshot());
                }
            }
            ASSERT_TRUE(fast.accesses == slow.accesses);
            ASSERT_TRUE(fast.machine.snapshot() == slow.machine.snapshot());
            if (logging) {
                ASSERT_TRUE(comparable(fast_log) == comparable(slow_log));
            }
        }
    });
}

TEST(FastPath, ResumesExactlyFromASnapshotOrAMark) {
    test::check_property([] {
        RandomMachine subject(test::any_seed());
        Machine& machine = subject.machine;
        const auto finish = [&](uint64_t until) {
            subject.accesses.clear();
            while (machine.cycle() < until) machine.run(until);
            return std::pair(machine.snapshot(), subject.accesses);
        };
        const Snapshot middle = finish(subject.below(RandomMachine::kCycles)).first;
        machine.mark();
        const auto ending = finish(RandomMachine::kCycles);
        machine.restore(middle);
        ASSERT_TRUE(finish(RandomMachine::kCycles) == ending);
        for (int repeat = 0; repeat < 2; ++repeat) {
            machine.rewind();
            ASSERT_TRUE(machine.snapshot() == middle);
            ASSERT_TRUE(finish(RandomMachine::kCycles) == ending);
        }
    });
}

TEST(FastPath, AResetBetweenInstructionsForgetsHowTheLastOneRan) {
    Machine fast, slow;
    for (Machine* machine : {&fast, &slow}) machine->set_traps(40, kTrapFetch);
    fast.run(1000);
    while (slow.cycle() < fast.cycle()) slow.tick();
    for (Machine* machine : {&fast, &slow}) {
        machine->set_pin(Pin::reset, false);
        machine->tick();
        EXPECT_EQ(machine->registers().pc, 40);
    }
    EXPECT_TRUE(fast.snapshot() == slow.snapshot());
}

// Without this, the properties above could hold of machines that do nothing.
TEST(FastPath, TheRandomMachinesReachEveryKindOfEvent) {
    size_t accesses = 0, interrupts = 0, rewritten = 0;
    std::array<bool, 256> fetched{};
    for (uint32_t seed = 0; seed < 60; ++seed) {
        RandomMachine subject(seed);
        std::array<uint8_t, 0x400> original{};
        for (size_t address = 0; address < original.size(); ++address)
            original[address] = subject.machine.peek(static_cast<uint16_t>(address));
        std::vector<Fetch> log;
        while (subject.machine.cycle() < RandomMachine::kCycles) subject.machine.run(RandomMachine::kCycles, log);
        accesses += subject.accesses.size();
        for (const Fetch& fetch : log) {
            fetched[fetch.opcode] = true;
            interrupts += fetch.interrupted ? 1 : 0;
            rewritten += fetch.pc < original.size() && original[fetch.pc] != fetch.opcode ? 1 : 0;
        }
    }
    EXPECT_GT(accesses, 100U);
    EXPECT_GT(interrupts, 100U);
    EXPECT_GT(rewritten, 100U);
    EXPECT_GT(std::count(fetched.begin(), fetched.end(), true), 250);
}

}  // namespace
}  // namespace phi2
