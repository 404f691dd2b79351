#include "phi2/image/finder/calls.h"

#include <algorithm>
#include <random>
#include <vector>

#include "phi2/cpu/cpu.h"
#include "phi2/image/code_map.h"

namespace phi2::finder {
namespace {

constexpr uint32_t kLongestArguments = 1024;
constexpr int kPatience = 40;  // instructions without a new byte of arguments
constexpr size_t kLongestSearch = 64;

// Runs one call on the CPU, to see what it does with the bytes after it. That serves for any convention.
class Rehearsal {
public:
    Rehearsal(const Image& image, const Instruction& call) : image_(image), after_(call.next), unread_(call.next) {
        const auto address = static_cast<uint16_t>(call.address);
        cpu_.set_registers({.pc = address, .sp = static_cast<uint16_t>(address ^ 0x8000), .x = 0x8000});
    }

    // Where it came back to, if it did.
    std::optional<uint32_t> run(int& steps_left) {
        const uint16_t top = cpu_.sp();
        step();
        for (; steps_left > 0 && idle_ < (read_arguments() ? 4 : 1) * kPatience; --steps_left, ++idle_) {
            const Instruction instruction(image_, cpu_.pc());
            const bool lost = !instruction.valid || instruction.is(Operation::wai) ||
                              read(cpu_.pc()) != instruction.code;  // it has been overwritten
            if (lost && inner_.empty()) break;
            // An inner call that leaves the image or takes long is probably printing, and would keep the registers.
            if (lost || (idle_ >= kPatience && inner_.size() > reader_)) {
                const size_t depth = lost ? inner_.size() - 1 : reader_;
                cpu_.set_registers(inner_[depth]);
                inner_.resize(depth);
                continue;
            }
            const bool outermost = inner_.empty();
            if (instruction.calls()) {
                inner_.push_back(cpu_.registers());
                inner_.back().pc = static_cast<uint16_t>(instruction.next);
            }
            step();
            while (!inner_.empty() && cpu_.sp() >= inner_.back().sp) inner_.pop_back();
            reader_ = std::min(reader_, inner_.size());
            if (outermost && instruction.ends() && !instruction.has_target() && cpu_.sp() >= top)
                return cpu_.pc() - after_ <= unread_ - after_ + 4 ? std::optional(cpu_.pc()) : std::nullopt;
        }
        return std::nullopt;
    }

    bool read_arguments() const { return unread_ != after_; }

    // The bus. Noise lets a loop that polls a device end.
    uint8_t read(uint16_t address) {
        if (const auto found = written_.find(address); found != written_.end()) return found->second;
        return image_.has(address) ? image_.at(address) : static_cast<uint8_t>(noise_() >> 8);
    }
    void write(uint16_t address, uint8_t byte) { written_[address] = byte; }

private:
    void step() {
        do {
            const BusCycle cycle = cpu_.tick(*this);
            if ((cycle.purpose == Purpose::read || cycle.purpose == Purpose::pull) && cycle.address - unread_ < 4 &&
                unread_ - after_ < kLongestArguments) {
                unread_ = cycle.address + 1U;
                reader_ = inner_.size();
                idle_ = 0;
            }
        } while (!cpu_.between_instructions());
    }

    const Image& image_;
    Cpu cpu_;
    std::unordered_map<uint16_t, uint8_t> written_;
    std::minstd_rand noise_;
    uint32_t after_, unread_;
    std::vector<Registers> inner_;  // for each call under way, the registers as if it had done nothing
    size_t reader_ = 0;             // how many of those were under way when an argument was last read
    int idle_ = 0;
};

}  // namespace

// Whatever is too long or too odd to search may return.
bool Calls::may_return(uint16_t routine) {
    std::vector<uint32_t> reached{routine};
    const auto reach = [&](uint32_t address) {
        if (std::find(reached.begin(), reached.end(), address) == reached.end()) reached.push_back(address);
    };
    for (size_t index = 0; index < reached.size(); ++index) {
        const Instruction instruction(image_, reached[index]);
        if (index == kLongestSearch || --steps_left_ < 0 || !instruction.valid) return true;
        if (instruction.ends() && !instruction.has_target()) return true;
        if (instruction.is(Operation::store16) && instruction.opcode->target == Register::sp) return true;
        if (instruction.in(Mode::immediate16) && instruction.opcode->target == Register::sp) continue;
        if (instruction.has_target() && !instruction.calls()) reach(instruction.operand);
        if (!instruction.ends()) reach(instruction.next);
    }
    return false;
}

std::optional<uint32_t> Calls::resumption(const Instruction& call) {
    const uint16_t routine = call.has_target() ? call.operand : word_at(image_, kSwiVector);
    if (call.in(Mode::indexed) || (!call.has_target() && !image_.has(kSwiVector)) || !image_.has(routine))
        return call.next;
    if (const auto known = calls_.find(call.address); known != calls_.end()) return known->second;
    const auto [entry, is_new] = routines_.try_emplace(routine, Habit::returns);
    Habit& habit = entry->second;
    if (steps_left_ > 0 && (is_new || habit == Habit::takes_arguments)) {
        Rehearsal rehearsal(image_, call);
        const std::optional<uint32_t> resumed = rehearsal.run(steps_left_);
        if (rehearsal.read_arguments()) {
            habit = Habit::takes_arguments;
            return calls_[call.address] = resumed;
        }
        if (is_new && !resumed && !may_return(routine)) habit = Habit::never_returns;
    }
    return habit == Habit::returns ? std::optional(call.next) : std::nullopt;
}

}  // namespace phi2::finder
