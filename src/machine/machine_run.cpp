// Moving a Machine through time.
#include <algorithm>

#include "phi2/machine/machine_parts.h"
#include "phi2/machine/plain_memory.h"

namespace phi2 {
namespace {

constexpr std::array<bool, 256> kLocksUp = [] {
    std::array<bool, 256> locks{};
    for (size_t code = 0; code < locks.size(); ++code) locks[code] = kOpcodes[code].flow() == Flow::never;
    return locks;
}();

constexpr uint8_t kResetBit = detail::bit_of(Pin::reset);

}  // namespace

uint8_t Machine::Parts::read_slowly(uint16_t address) {
    uint8_t value = space.byte(address);
    if (space.region(address) == Region::device)
        value = devices[space.device(address)].chip->read(space.device_offset(address), state.cycle);
    if ((space.traps(address) & kTrapRead) != 0) trapped_byte = value;
    next_event = 0;
    return value;
}

void Machine::Parts::write_slowly(uint16_t address, uint8_t value) {
    if ((space.traps(address) & kTrapWrite) != 0) trapped_byte = peek(address);
    const Region region = space.region(address);
    if (region == Region::ram) space.store(address, value);
    if (region == Region::rom || region == Region::nothing) lost_writes[address] = true;
    if (region == Region::device)
        devices[space.device(address)].chip->write(space.device_offset(address), value, state.cycle);
    if (region == Region::device || trapped_byte) next_event = 0;
}

// Sets next_event, and returns the pins that are being pulled low.
PHI2_INLINE uint8_t Machine::Parts::poll_devices() {
    next_event = schedule.empty() ? kNever : schedule.back().cycle;
    uint8_t pulled = state.pulled_by_user;
    for (size_t index = 0; index < devices.size(); ++index) {
        const Device& device = *devices[index].chip;
        next_event = std::min(next_event, device.next_event());
        const auto& pins = spec.devices[index].interrupts;
        const unsigned active = pins.empty() ? 0 : device.interrupts();
        for (size_t output = 0; output < pins.size() && active != 0; ++output)
            if (pins[output] && (active >> output & 1) != 0) pulled |= detail::bit_of(*pins[output]);
    }
    return pulled;
}

void Machine::Parts::catch_up() {
    for (; !schedule.empty() && schedule.back().cycle <= state.cycle; schedule.pop_back())
        pull(schedule.back().pin, schedule.back().level);
    uint8_t pulled = poll_devices();
    if (next_event <= state.cycle) {
        for (const Socket& device : devices)
            if (device.chip->next_event() <= state.cycle) device.chip->advance(state.cycle);
        pulled = poll_devices();  // all of them, since wires may have changed any
    }
    if ((pulled & kResetBit) != 0 && !reset_low) {
        state.device_reset_at = state.cycle;
        reset_devices();
        pulled = poll_devices();
    }
    // A device that resets itself lets go at once, but the CPU must see the pulse too.
    if (state.device_reset_at == state.cycle) {
        pulled |= kResetBit;
        next_event = std::min(next_event, state.cycle + 1);
    }
    set_reset_low((pulled & kResetBit) != 0);
    if (pulled == state.pulled) return;
    state.pulled = pulled;
    for (const Pin pin : {Pin::irq, Pin::nmi, Pin::halt, Pin::reset})
        state.cpu.set_pin(pin, (pulled & detail::bit_of(pin)) == 0);
}

void Machine::Parts::set_reset_low(bool low) {
    if (std::exchange(reset_low, low) == low) return;
    for (const Socket& device : devices) device.chip->set_reset_low(low);
}

void Machine::Parts::reset_devices() {
    set_reset_low(true);
    for (const Socket& device : devices) device.chip->reset(state.cycle);
}

void Machine::Parts::pull(Pin pin, bool level) {
    const uint8_t bit = detail::bit_of(pin);
    if (pin == Pin::reset && !level && !reset_low) reset_devices();
    state.pulled_by_user = static_cast<uint8_t>(level ? state.pulled_by_user & ~bit : state.pulled_by_user | bit);
}

bool Machine::Parts::returned() const {
    const Cpu& cpu = state.cpu;
    return state.calling && cpu.between_instructions() && cpu.pc() == state.return_pc &&
           (cpu.sp() == state.return_sp || cpu.sp() == static_cast<uint16_t>(state.return_sp + state.call.arguments));
}

bool Machine::Parts::lost() const {
    const Cpu& cpu = state.cpu;
    if (!state.stop_when_lost || !state.calling || !cpu.at_instruction() || returned()) return false;
    if (!space.initialised(cpu.pc())) return true;
    if (cpu.pc() != state.return_pc || state.code_at_zero || state.call.address == state.return_pc) return false;
    // A variable often lives at the return address. It is code only if an instruction went there on purpose.
    const Opcode& last = kOpcodes[cpu.opcode()];
    return last.mode == Mode::indexed || last.mode == Mode::inherent;
}

// Looks for a reason to stop before the instruction that comes next.
void Machine::Parts::check_instruction() {
    const Cpu& cpu = state.cpu;
    if (returned()) return stop_for(StopReason::returned);
    const bool trapped = (space.traps(cpu.pc()) & kTrapFetch) != 0;
    if (lost()) {
        state.came_from = cpu.opcode_address();
        stop.fetch_trap = trapped;
        return stop_for(StopReason::trap);
    }
    if (state.stop_when_lost) space.classify(cpu.pc());  // code that the program wrote runs fast from now on
    const bool undocumented = stop_on_undocumented && !kOpcodes[peek(cpu.pc())].documented;
    if (!(trapped || undocumented) || !cpu.at_instruction() || cpu.interrupt_due()) return;
    stop.fetch_trap = trapped;
    stop_for(undocumented ? StopReason::undocumented : StopReason::trap);
}

// Out of line, and given `bus` by value, so that the usual cycle never takes it apart.
[[gnu::noinline]] BusCycle Machine::Parts::after_unusual_cycle(BusCycle bus) {
    if (state.cycle >= next_event) catch_up();
    if (trapped_byte && bus.purpose != Purpose::fetch && bus.purpose != Purpose::operand &&
        bus.purpose != Purpose::dummy) {
        stop = {StopReason::trap, false, TrappedAccess{bus, *trapped_byte}};
        stopping = true;
    }
    trapped_byte.reset();
    if (state.cpu.between_instructions()) {
        check_instruction();
    } else if (bus.purpose == Purpose::fetch && state.cpu.activity() == Activity::locked) {
        stop_for(StopReason::locked);
    }
    return bus;
}

PHI2_INLINE BusCycle Machine::Parts::tick() {
    if (stopping) [[unlikely]] {
        stop = {};
        stopping = false;
    }
    Cpu& cpu = state.cpu;
    state.seen_low = state.pulled;
    const BusCycle bus = cpu.tick(*this);
    if (++state.cycle >= next_event || space.is_slow(cpu.program_counter(), AddressSpace::kSlowFetch) ||
        stop_on_undocumented || kLocksUp[cpu.opcode()]) [[unlikely]]
        return after_unusual_cycle(bus);
    return bus;
}

// Returns how many of `cycles` it ran.
uint64_t Machine::Parts::run_fast(uint64_t cycles, std::vector<Fetch>* log) {
    // A test machine's run is over at an undocumented opcode, so it need not pay to know the opcode before that.
    const bool watching = log != nullptr || (stop_on_undocumented && exits.empty());
    space.hot().stop_on_undocumented = stop_on_undocumented;
    const auto budget = static_cast<int64_t>(std::min(cycles, watching ? kLoggedAtOnce : uint64_t{INT64_MAX}));
    const PlainMemory memory{&space.hot()};
    if (!watching) return static_cast<uint64_t>(budget - FastPath::run(state.cpu, memory, budget));

    Fetch* last = recent.data();
    const uint64_t end_cycle = state.cycle + static_cast<uint64_t>(budget);
    const int64_t left = FastPath::run(state.cpu, LoggingMemory{memory, recent.data(), end_cycle, &last}, budget);
    if (log != nullptr) log->insert(log->end(), recent.data(), last);
    return static_cast<uint64_t>(budget - left);
}

Stop Machine::Parts::run(uint64_t until, std::vector<Fetch>* log) {
    stop = {};
    stopping = false;
    Cpu& cpu = state.cpu;
    while (state.cycle < until && !stopping) {
        const uint64_t room = std::max(std::min(until, next_event), state.cycle + 1) - state.cycle;
        uint64_t skipped = 0;
        if (FastPath::ready(cpu))
            skipped = run_fast(room, log);
        else if (stop_when_stuck && cpu.asleep() && next_event == kNever)
            break;
        else if (!cpu.inside_instruction() && cpu.asleep() && !returned())
            skipped = room;
        if (skipped > 0) {
            state.seen_low = state.pulled;
            state.cycle += skipped;
            if (state.cycle >= next_event) catch_up();
            if (cpu.between_instructions()) check_instruction();
            continue;
        }
        const uint64_t cycle = state.cycle;
        const BusCycle bus = tick();
        if (log != nullptr && bus.purpose == Purpose::fetch)
            log->push_back({cycle, bus.address, cpu.sp(), bus.data, !cpu.inside_instruction()});
    }
    return stop;
}

BusCycle Machine::tick() {
    return parts_->tick();
}

Stop Machine::run(uint64_t until) {
    return parts_->run(until, nullptr);
}

Stop Machine::run(uint64_t until, std::vector<Fetch>& log) {
    return parts_->run(until, &log);
}

}  // namespace phi2
