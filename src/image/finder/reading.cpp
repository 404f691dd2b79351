// Viterbi's algorithm. Each stretch of open bytes is a chain of items. An item earns its odds, and a change from one
// kind to another has a cost. One pass from the end finds the best chain from each byte on.
#include "phi2/image/finder/reading.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "phi2/image/finder/odds.h"

namespace phi2::finder {
namespace {

// A `key` is a byte between the addresses of a table: a command's letter, or part of a keyword.
enum Kind : uint8_t { code, data, text, entry, key, kKinds };

constexpr int kNever = 1 << 24;

// In bits, from the row's kind to the column's.
constexpr std::array<std::array<int, kKinds>, kKinds> kChangeCost{{
    {0, 7, 12, 10, 12},
    {16, 0, 14, 14, 16},
    {10, 6, 0, 12, kNever},
    {6, 5, 8, 0, 2},
    {kNever, kNever, kNever, 1, 1},
}};

// What it costs for code to stop after an instruction that could go on.
constexpr int kStopAfterCall = 5, kStopAfterBranch = 10, kStopAnywhere = 24, kStopAtEdge = 7;
constexpr int kDataBeforeCode = 4;  // for running up to a sure instruction
constexpr int kSkipOdds = 4, kStraddleCost = 6;

struct Item {
    Kind kind = code;
    uint32_t end = 0;
    int stop_cost = 0;
    int odds = -kNever;
};

// Items from one byte to the end of the stretch.
struct Chain {
    int odds = -kNever;
    uint16_t first_length = 0;
    Kind second_kind = data;
};

class Reader {
public:
    Reader(const Image& image, const Facts& facts, const Clues& clues, Calls& calls)
        : roles(facts.roles()), image_(image), facts_(facts), clues_(clues), calls_(calls) {}

    std::vector<ByteRole> roles;

    void read(uint32_t first, uint32_t end) {
        first_ = first;
        end_ = end;
        best_.resize(end - first);
        for (uint32_t address = end; address-- > first;)
            for (const Item& item : items_at(address))
                best_[address - first][item.kind] = item.odds == -kNever ? Chain{} : best_chain(item, address);

        bool in_table = false;
        Kind kind = best_chain(item_before(), first).second_kind;
        for (uint32_t address = first; address < end;) {
            const Chain& chain = best_[address - first][kind];
            if (kind != entry || in_table || clues_.entry_odds(address) > 0)
                record(kind, address, address + chain.first_length);
            in_table = kind == entry || kind == key;
            kind = chain.second_kind;
            address += chain.first_length;
        }
    }

private:
    std::array<Item, kKinds> items_at(uint32_t address) {
        const int as_text = text_odds(image_, address);
        return {code_at(address),
                {data, address + 1, 0, data_odds(image_, address)},
                {text, address + 1, 0, as_text},
                {entry, address + 2, 0, address + 2 <= end_ ? clues_.entry_odds(address) : -kNever},
                {key, address + 1, 0, std::clamp(as_text, -2, 3)}};
    }

    bool is_skip(const Instruction& instruction) const {
        const uint32_t inner = instruction.address + 1;
        return (clues_.jumped_to(inner) || facts_.is_opcode(inner)) && hides_code(image_, instruction);
    }

    Item code_at(uint32_t address) {
        const Instruction instruction(image_, address);
        if (!instruction.valid || facts_.declared_as_data(address) || is_fill(image_, address)) return {};
        if (is_skip(instruction)) return {code, address + 1, kStopAnywhere, kSkipOdds};
        Item item = flow_of(instruction);
        if (item.end > end_) return {};
        item.odds = opcode_odds(instruction) + clues_.operand_odds(instruction);
        item.odds += (clues_.code_lead(address) - clues_.data_lead(address)) / 2;
        if (const Instruction next(image_, item.end); next.valid) item.odds += pair_odds(instruction, next);
        for (uint32_t inner = address + 1; inner < instruction.next; ++inner)
            if (clues_.jumped_to(inner)) item.odds -= kStraddleCost;
        for (uint32_t argument = instruction.next; argument < item.end; ++argument)
            item.odds += std::max(text_odds(image_, argument), 0);
        return item;
    }

    // A call's arguments are part of its item.
    Item flow_of(const Instruction& instruction) {
        if (instruction.calls()) {
            const std::optional<uint32_t> resumption = calls_.resumption(instruction);
            return {code, resumption.value_or(instruction.next), resumption ? kStopAfterCall : 0};
        }
        if (instruction.is(Operation::wai)) return {code, instruction.next, kStopAfterCall};
        return {code, instruction.next,
                instruction.ends()                 ? 0
                : instruction.flow == Flow::branch ? kStopAfterBranch
                                                   : kStopAnywhere};
    }

    // What the stretch follows. An image tends to start with code.
    Item item_before() {
        if (!holds(image_, first_ - 1)) return {code, first_, 0, 0};
        uint32_t address = first_ - 1;
        while (roles[address] == ByteRole::inside) --address;
        if (roles[address] == ByteRole::opcode)
            return {code, first_, flow_of(Instruction(image_, address)).stop_cost, 0};
        return {roles[address] == ByteRole::address ? entry : text, first_, 0, 0};
    }

    int ending_cost(const Item& last) const {
        if (last.kind == key) return kNever;
        if (facts_.is_opcode(end_)) return last.kind == code ? 0 : kDataBeforeCode;
        return holds(image_, end_) ? last.stop_cost : std::min(last.stop_cost, kStopAtEdge);
    }

    int change_cost(const Item& item, Kind kind) const {
        const int cost = kChangeCost[item.kind][kind];
        if (kind == item.kind || cost == kNever) return cost;
        if (kind == code) return std::max(cost - clues_.code_lead(item.end), 0);
        if (item.kind != code) return cost;
        return item.stop_cost + cost - std::min(clues_.data_lead(item.end), kChangeCost[code][data]);
    }

    Chain best_chain(const Item& item, uint32_t address) const {
        Chain chain{.first_length = static_cast<uint16_t>(item.end - address)};
        if (item.end == end_) {
            chain.odds = item.odds - ending_cost(item);
            return chain;
        }
        for (const Kind kind : {code, data, text, entry, key}) {
            const int odds = item.odds - change_cost(item, kind) + best_[item.end - first_][kind].odds;
            if (odds > chain.odds) chain = {odds, chain.first_length, kind};
        }
        return chain;
    }

    void record(Kind kind, uint32_t address, uint32_t end) {
        if (kind == text || (kind == key && is_printable(byte_of(image_, address)))) roles[address] = ByteRole::text;
        if (kind == entry) {
            roles[address] = ByteRole::address;
            roles[address + 1] = ByteRole::inside;
        }
        if (kind != code) return;
        const Instruction instruction(image_, address);
        if (is_skip(instruction)) return;
        std::fill(roles.begin() + address, roles.begin() + instruction.next, ByteRole::inside);
        roles[address] = ByteRole::opcode;
        describe_arguments(image_, instruction.next, end, roles);
    }

    const Image& image_;
    const Facts& facts_;
    const Clues& clues_;
    Calls& calls_;
    uint32_t first_ = 0, end_ = 0;
    std::vector<std::array<Chain, kKinds>> best_;  // for each byte of the stretch, and each kind of first item
};

}  // namespace

std::vector<ByteRole> likeliest_reading(const Image& image, const Facts& facts, const Clues& clues, Calls& calls) {
    Reader reader(image, facts, clues, calls);
    for (const AddressRange& range : facts.ranges())
        for (uint32_t first = range.first; first <= range.last; ++first) {
            uint32_t end = first;
            while (facts.open(end)) ++end;
            if (end > first) reader.read(first, end);
            first = end;
        }
    return std::move(reader.roles);
}

}  // namespace phi2::finder
