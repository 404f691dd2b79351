#include "phi2/image/finder/facts.h"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "phi2/image/finder/odds.h"

namespace phi2::finder {
namespace {

constexpr int kGlance = 8;  // instructions

bool reads_as_text(const Image& image, uint32_t first, uint32_t end) {
    int odds = 0;
    for (uint32_t address = first; address < end; ++address) odds += text_odds(image, address);
    return odds >= 2 * static_cast<int>(end - first);
}

// A monitor ROM is often mirrored up to $FFFF, so its last word is the reset vector, and points into it.
uint16_t vectors_of(const Image& image, AddressRange last) {
    if ((last.last & 0xFF) != 0xFF || last.size() < 0x100) return kIrqVector;
    const auto vectors = static_cast<uint16_t>(last.last - 7);
    const uint16_t reset = word_at(image, last.last - 1U);
    return reset >= last.first && reset < vectors && reset != 0 ? vectors : kIrqVector;
}

}  // namespace

bool hides_code(const Image& image, const Instruction& outer) {
    if (!outer.only_tests() || outer.in(Mode::inherent)) return false;
    Instruction inner(image, outer.address + 1);
    if (inner.valid && inner.next < outer.next) inner = Instruction(image, inner.next);
    return inner.valid && inner.next == outer.next;
}

void describe_arguments(const Image& image, uint32_t first, uint32_t end, std::vector<ByteRole>& roles) {
    const bool text = reads_as_text(image, first, end);
    std::fill(roles.begin() + first, roles.begin() + end, text ? ByteRole::text : ByteRole::data);
    if (end - first == 2 && image.has(word_at(image, first))) {
        roles[first] = ByteRole::address;
        roles[first + 1] = ByteRole::inside;
    }
}

Facts::Facts(const Image& image, const CodeHints& hints, Calls& calls) : image_(image), calls_(calls) {
    for (const Segment& segment : image.segments()) {
        ranges_.push_back({segment.address, static_cast<uint16_t>(segment.address + segment.bytes.size() - 1)});
        std::fill_n(roles_.begin() + segment.address, segment.bytes.size(), ByteRole::data);
        std::fill_n(states_.begin() + segment.address, segment.bytes.size(), State::open);
    }
    if (ranges_.empty()) return;
    vectors_ = vectors_of(image, ranges_.back());

    apply(hints.marks);
    // From the top down, so that an instruction wins over a skip that hides it.
    std::vector<uint16_t> known = hints.executed;
    std::sort(known.rbegin(), known.rend());
    for (const SourceLine& line : image.lines)
        if (line.kind == SourceLine::Kind::instruction) known.push_back(line.address);
    for (const uint16_t address : known) settle(Instruction(image, address), State::given);
    pending_.insert(pending_.end(), known.begin(), known.end());
    pending_.insert(pending_.end(), hints.entries.rbegin(), hints.entries.rend());
    follow();

    for (uint32_t address = vectors_; address < vectors_ + 8U; address += 2)
        settle(address, address + 2, ByteRole::address, State::given);
    // An unused vector may hold anything, and a marked address may be that of data.
    for (const AddressRange& range : ranges_)
        for (const uint16_t address : range)
            if (roles_[address] == ByteRole::address && looks_like_code(word_at(image, address)))
                pending_.push_back(word_at(image, address));
    if (image.start) pending_.push_back(*image.start);
    follow();
    note_declared_data();
}

bool Facts::fits(uint32_t address, uint32_t end) const {
    while (address < end && open(address)) ++address;
    return address == end;
}

bool Facts::settle(uint32_t address, uint32_t end, ByteRole role, State state) {
    if (!fits(address, end)) return false;
    std::fill(states_.begin() + address, states_.begin() + end, state);
    std::fill(roles_.begin() + address, roles_.begin() + end, ByteRole::inside);
    roles_[address] = role;
    return true;
}

// Where a skip and the instruction that it hides are both reached, the skip becomes a byte of data.
bool Facts::settle(const Instruction& instruction, State state) {
    const uint32_t address = instruction.address;
    if (!instruction.valid) return false;
    if (is_opcode(address)) return true;
    if (is_opcode(address + 1) && hides_code(image_, instruction)) {
        settle(address, address + 1, ByteRole::data, state);
        return false;
    }
    if (states_[address] == State::reached && is_opcode(address - 1)) {
        const Instruction outer(image_, address - 1);
        if (!hides_code(image_, outer)) return false;
        std::fill(roles_.begin() + outer.address, roles_.begin() + outer.next, ByteRole::data);
        std::fill(states_.begin() + address, states_.begin() + outer.next, State::open);
    }
    return settle(address, instruction.next, ByteRole::opcode, state);
}

void Facts::apply(const std::vector<Mark>& marks) {
    for (const Mark& mark : std::vector(marks.rbegin(), marks.rend()))
        for (const uint16_t address : mark.range) {
            if (!open(address)) continue;
            if (mark.kind == Mark::Kind::code && settle(Instruction(image_, address), State::given))
                pending_.push_back(address);
            if (mark.kind == Mark::Kind::addresses && address < mark.range.last)
                settle(address, address + 2U, ByteRole::address, State::given);
            settle(address, address + 1U, mark.kind == Mark::Kind::text ? ByteRole::text : ByteRole::data,
                   State::given);
        }
}

// A file without instructions is a dump, which says nothing of what its bytes are.
void Facts::note_declared_data() {
    std::unordered_set<uint32_t> programs;
    for (const SourceLine& line : image_.lines)
        if (line.kind == SourceLine::Kind::instruction) programs.insert(line.file);
    for (const SourceLine& line : image_.lines)
        if (line.kind == SourceLine::Kind::data && programs.contains(line.file))
            std::fill_n(declared_.begin() + line.address, std::min(line.size, kAddressSpace - line.address), true);
}

// A branch may always be taken, and a routine that cannot be seen may take arguments or never return. So what follows
// them is sure only if it looks like code.
void Facts::follow() {
    while (!pending_.empty()) {
        const Instruction instruction(image_, pending_.back());
        pending_.pop_back();
        if (!instruction.valid || followed_[instruction.address]) continue;
        followed_[instruction.address] = true;
        if (!settle(instruction, State::reached)) continue;
        const std::optional<uint32_t> next = instruction.calls() ? calls_.resumption(instruction) : instruction.next;
        if (next > instruction.next && settle(instruction.next, *next, ByteRole::data, State::reached))
            describe_arguments(image_, instruction.next, *next, roles_);
        const bool plain = instruction.flow == Flow::next && !instruction.is(Operation::wai);
        if (instruction.has_target()) pending_.push_back(instruction.operand);
        if (next && !instruction.ends() && (plain || looks_like_code(*next))) pending_.push_back(*next);
    }
}

Facts::Glance Facts::glance(uint32_t address) const {
    int odds = 0;
    for (int count = 0; count < kGlance && !is_opcode(address); ++count) {
        const Instruction instruction(image_, address);
        if (!instruction.valid) return {count > 0 && !holds(image_, address), odds};
        if (!fits(address, instruction.next))
            return {open(address) && is_opcode(address + 1) && hides_code(image_, instruction), odds};
        if (is_fill(image_, address)) return {false, odds};
        odds += opcode_odds(instruction);
        if (instruction.ends() || instruction.calls()) break;
        address = instruction.next;
    }
    return {true, odds};
}

bool Facts::looks_like_code(uint32_t address) const {
    if (is_opcode(address)) return true;
    const auto [consistent, odds] = glance(address);
    return odds > (consistent ? -6 : 2) && !reads_as_text(image_, address, address + 5);
}

}  // namespace phi2::finder
