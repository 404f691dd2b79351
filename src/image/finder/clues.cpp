#include "phi2/image/finder/clues.h"

#include <algorithm>
#include <bit>
#include <optional>

#include "phi2/image/finder/odds.h"

namespace phi2::finder {
namespace {

// How strongly each kind of reference says that something starts where it points.
constexpr uint8_t kJumpLead = 20, kTableLead = 14, kStoredLead = 8, kReadLead = 10, kLoadedLead = 4;
constexpr int kClash = -14;
constexpr int kLookAhead = 6;  // instructions

enum class Use : uint8_t { not_x, unknown, jumped_to, read, stored, counted };

// What the code does first with the X that `load` gives it.
Use use_of_x(const Image& image, const Instruction& load) {
    if (!load.is(Operation::load16) || load.opcode->target != Register::x) return Use::not_x;
    Instruction user = load;
    for (int count = 0; count < kLookAhead; ++count) {
        const bool stepped = user.opcode->target == Register::x && user.in(Mode::inherent);
        user = Instruction(image, user.has_target() && user.flow != Flow::branch ? user.operand : user.next);
        if (!user.valid || user.flow == Flow::return_) break;
        if (stepped && user.flow == Flow::branch) return Use::counted;
        if (user.in(Mode::indexed)) return user.transfers() ? Use::jumped_to : Use::read;
        if (user.opcode->target != Register::x) continue;
        if (user.is(Operation::store16)) return count == 0 ? Use::stored : Use::unknown;
        if (user.is(Operation::load16)) break;
    }
    return Use::unknown;
}

// LDAA #low, PSHA, LDAA #high, PSHA, or the same with both loads first.
std::optional<uint16_t> pushed_address(const Image& image, Instruction instruction) {
    std::optional<uint16_t> a, b, low;
    for (; instruction.valid; instruction = Instruction(image, instruction.next)) {
        std::optional<uint16_t>& value = instruction.opcode->target == Register::a ? a : b;
        if (instruction.is(Operation::load) && instruction.in(Mode::immediate) && !value) {
            value = instruction.operand;
            continue;
        }
        if (!instruction.is(Operation::push) || !value) break;
        if (low) return static_cast<uint16_t>(*value << 8 | *low);
        low.swap(value);
    }
    return std::nullopt;
}

bool names_address(const Instruction& instruction) {
    return instruction.in(Mode::direct) || instruction.in(Mode::extended) || instruction.in(Mode::immediate16);
}

}  // namespace

Clues::Clues(const Image& image, const Facts& facts, const std::vector<ByteRole>& roles, bool complete)
    : image_(image), facts_(facts), roles_(roles), complete_(complete) {
    uint32_t content = 0;  // leaving out fill
    for (const AddressRange& range : facts.ranges())
        for (const uint32_t address : range) {
            const ByteRole role = roles[address];
            if (byte_of(image, address) != byte_of(image, address - 1)) ++content;
            if (role == ByteRole::opcode) study(Instruction(image, address));
            if (role == ByteRole::address) {
                lead_to_code(word_at(image, address), kTableLead);
                notes_[address + 2].follows_end = true;
            }
            if (role == ByteRole::data || role == ByteRole::text) notes_[address + 1].follows_end = true;
        }
    for (const uint16_t address : constants_) study_constant(Instruction(image, address));
    sparseness_ = std::min(7, static_cast<int>(std::bit_width(kAddressSpace / (content + 1) / 2)));
}

void Clues::lead_to_code(uint16_t address, uint8_t odds) {
    notes_[address].code_lead = std::max(notes_[address].code_lead, odds);
}

void Clues::study(const Instruction& instruction) {
    Note& target = notes_[instruction.operand];
    if (instruction.ends()) notes_[instruction.next].follows_end = true;
    if (names_address(instruction)) ++page_uses_[instruction.operand >> 8];
    if ((names_address(instruction) || instruction.has_target()) && target.uses < 2) ++target.uses;
    if (instruction.has_target()) {
        lead_to_code(instruction.operand, kJumpLead);
        target.jumped_to = true;
    } else if (instruction.in(Mode::immediate16)) {
        constants_.push_back(static_cast<uint16_t>(instruction.address));
    } else if (names_address(instruction)) {
        target.data_lead = kReadLead;
        if (use_of_x(image_, instruction) == Use::jumped_to) target.jumped_through = true;
    } else if (const std::optional<uint16_t> address = pushed_address(image_, instruction)) {
        lead_to_code(*address, kJumpLead);
    }
}

// A stored pointer is known to lead to code if something jumps through the cell that it goes into.
void Clues::study_constant(const Instruction& load) {
    uint8_t& data_lead = notes_[load.operand].data_lead;
    switch (use_of_x(image_, load)) {
    case Use::jumped_to: lead_to_code(load.operand, kJumpLead); break;
    case Use::stored:
        lead_to_code(load.operand,
                     notes_[Instruction(image_, load.next).operand].jumped_through ? kJumpLead : kStoredLead);
        [[fallthrough]];
    case Use::unknown: data_lead = std::max(data_lead, kLoadedLead); break;
    case Use::read: data_lead = kReadLead; break;
    default: break;
    }
}

// 2 if other instructions use its address, 1 if they use its page, and otherwise 0.
size_t Clues::familiarity(const Instruction& instruction) const {
    const int own = roles_[instruction.address] == ByteRole::opcode ? 1 : 0;
    if (notes_[instruction.operand].uses > own) return 2;
    return page_uses_[instruction.operand >> 8] > own ? 1 : 0;
}

int Clues::landing_odds(const Instruction& jump) const {
    const uint16_t target = jump.operand;
    const bool far = jump.in(Mode::extended);
    // In a dump of all memory, a ROM that is not fitted reads as fill.
    if (!image_.has(target) || is_fill(image_, target))
        return far ? std::array{complete_ ? -4 : -2, 3, 8}[familiarity(jump)] : kClash;
    if (target == jump.next) return -4;
    const int reach = far ? sparseness_ : 0;
    if (roles_[target] == ByteRole::opcode)
        return reach + (notes_[target].follows_end || familiarity(jump) == 2 ? 3 : 1);
    if (target > 0 && roles_[target - 1] == ByteRole::opcode && hides_code(image_, Instruction(image_, target - 1U)))
        return 0;
    if (!facts_.could_be_code(target)) return facts_.open(target) && !complete_ ? -6 : kClash;
    // A target that was left as data gets another chance, once this jump leads there.
    return reach + (!complete_ ? 1 : roles_[jump.address] == ByteRole::opcode ? -1 : -5);
}

int Clues::operand_odds(const Instruction& instruction) const {
    if (instruction.has_target()) return landing_odds(instruction);
    const uint16_t operand = instruction.operand;
    const int strange = complete_ ? -4 : -1;
    switch (instruction.opcode->mode) {
    case Mode::indexed: return operand == 0 ? 6 : operand < 8 ? 3 : operand < 32 ? 0 : -4;
    case Mode::direct: return familiarity(instruction) == 2 ? 2 : strange / 2;
    case Mode::extended: return std::array{image_.has(operand) ? 0 : strange, 3, 7}[familiarity(instruction)];
    case Mode::immediate16: return std::array{image_.has(operand) ? 3 : strange / 2, 3, 6}[familiarity(instruction)];
    case Mode::immediate: return operand < 0x10 || operand == 0xFF ? 2 : 0;
    default: return 0;
    }
}

bool Clues::lies_between_entries(uint32_t address) const {
    if (text_odds(image_, address) + text_odds(image_, address + 1) >= 4) return false;  // a keyword
    const auto is_entry = [&](uint32_t at) { return at < kAddressSpace && roles_[at] == ByteRole::address; };
    for (uint32_t stride = 2; stride <= 6; ++stride)
        if (is_entry(address - stride) && (is_entry(address + stride) || is_entry(address + 2 * stride))) return true;
    return false;
}

int Clues::entry_odds(uint32_t address) const {
    const uint16_t target = word_at(image_, address);
    if (target >> 8 == (target & 0xFF) && roles_[target] != ByteRole::opcode) return kClash;  // fill
    const bool starts = notes_[target].follows_end;
    switch (roles_[target]) {
    case ByteRole::absent: return notes_[target].jumped_to ? 6 : lies_between_entries(address) ? 2 : -8;
    case ByteRole::opcode: return sparseness_ + (starts ? 5 : notes_[target].jumped_to ? 3 : 0);
    case ByteRole::inside: return sparseness_ - 10;
    case ByteRole::text: return sparseness_ + (is_printable(byte_of(image_, target - 1U)) ? -5 : 2);
    default: return sparseness_ + (facts_.could_be_code(target) && !complete_ ? -1 : -3);
    }
}

// An operand that lands in the middle of code is a number, unless it is the base of a table that starts just beyond.
std::vector<uint16_t> Clues::pointers() const {
    std::vector<uint16_t> found;
    for (const uint16_t address : constants_) {
        const Instruction instruction(image_, address);
        const uint16_t target = instruction.operand;
        const Use use = use_of_x(image_, instruction);
        bool points = use == Use::read || use == Use::jumped_to;
        if (use == Use::counted || (target < 0x100 && !points)) continue;
        bool near = holds(image_, target - 1U);
        points =
            points || (roles_[target] == ByteRole::opcode && (notes_[target].follows_end || notes_[target].jumped_to));
        for (uint32_t at = target; at <= target + 3U && at < kAddressSpace; ++at) {
            near = near || holds(image_, at);
            points = points || (roles_[at] != ByteRole::opcode && roles_[at] != ByteRole::inside);
        }
        if (near && points) found.push_back(address);
    }
    return found;
}

}  // namespace phi2::finder
