#include "phi2/image/notes.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "phi2/base/encoding.h"
#include "phi2/base/text.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

void check_name(std::string_view name) {
    const std::string upper = to_upper(name);
    const auto refuse = [&](std::string_view why) {
        throw Error(fmt::format("{} cannot be a name: {}", in_quotes(name), why));
    };
    if (upper.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != upper.npos || upper[0] < 'A')
        refuse("use letters, digits and _, and do not begin with a digit");
    if (upper.size() > kMaxNameLength) refuse(fmt::format("it is longer than {} characters", kMaxNameLength));
    for (const char* word : {"A", "B", "X", "SP", "PC", "CC", "H", "I", "N", "Z", "V", "C", "CYCLES"})
        if (upper == word) refuse("it means a register, a flag or the clock in a breakpoint");
    if (std::ranges::any_of(kOpcodes, [&](const Opcode& each) { return each.documented && each.mnemonic == upper; }))
        refuse("it is an instruction");
    if (upper.size() == 5 && (upper[0] == 'L' || upper[0] == 'D') && parse_number('$' + upper.substr(1)))
        refuse("L or D and four hex digits is how the disassembler makes its own labels");
}

// Removes the marks or patches that touch `range`, and returns them in order.
template <class Note, class RangeOf>
std::vector<Note> take_touching(std::map<uint16_t, Note>& notes, AddressRange range, RangeOf range_of) {
    auto each = notes.upper_bound(range.first);
    if (each != notes.begin() && std::invoke(range_of, std::prev(each)->second).contains(range.first)) --each;
    std::vector<Note> taken;
    for (; each != notes.end() && each->first <= range.last; each = notes.erase(each)) taken.push_back(each->second);
    return taken;
}

}  // namespace

void Notes::name(uint16_t address, std::string_view text) {
    text = trim(text);
    if (text.empty()) return void(names.erase(address));
    check_name(text);
    names[address] = text;
}

void Notes::comment(uint16_t address, std::string_view text) {
    const auto is_control = [](char c) { return (static_cast<uint8_t>(c) < ' ' && c != '\t') || c == '\x7F'; };
    if (std::ranges::any_of(text, is_control)) throw Error("a comment is one line, with no control characters");
    const std::string clean(trim(decode_text(as_utf8(text))));  // as the file will give it back
    if (clean.empty()) return void(comments.erase(address));
    if (clean.size() > kMaxCommentBytes) throw Error(fmt::format("a comment holds at most {} bytes", kMaxCommentBytes));
    comments[address] = clean;
}

void Notes::mark(const Mark& mark) {
    if (mark.kind == Mark::Kind::addresses && mark.range.size() % 2 != 0)
        throw Error("addresses take two bytes each, so their range must be of an even length");
    unmark(mark.range);
    marks[mark.range.first] = mark;
}

void Notes::unmark(AddressRange range) {
    for (const Mark& old : take_touching(marks, range, &Mark::range)) {
        const auto keep = [&](int first, int last) {
            if (old.kind == Mark::Kind::addresses) {  // only whole ones
                first += (first - old.range.first) % 2;
                last -= (old.range.last - last) % 2;
            }
            const AddressRange rest{static_cast<uint16_t>(first), static_cast<uint16_t>(last)};
            if (first <= last) marks[rest.first] = {old.kind, rest};
        };
        keep(old.range.first, range.first - 1);
        keep(range.last + 1, old.range.last);
    }
}

void Notes::patch(const Segment& bytes, const Image& original) {
    std::vector<Patch> layers{{bytes.address, bytes.bytes, {}}};
    const AddressRange range = layers[0].range();
    const std::vector<Patch> older = take_touching(patches, range, &Patch::range);
    layers.insert(layers.begin(), older.begin(), older.end());
    std::map<uint16_t, uint8_t> merged;
    for (const Patch& layer : layers)
        for (const uint16_t address : layer.range()) merged[address] = layer.now[address - layer.address];

    Patch whole{merged.begin()->first, {}, {}};
    for (const auto& [address, byte] : merged) {
        whole.now.push_back(byte);
        whole.was.push_back(original.at(address));
    }
    if (whole.now != whole.was) patches[whole.address] = whole;
}

void Notes::unpatch(AddressRange range) {
    take_touching(patches, range, &Patch::range);
}

const Patch* Notes::patch_at(uint16_t address) const {
    auto after = patches.upper_bound(address);
    return after != patches.begin() && (--after)->second.range().contains(address) ? &after->second : nullptr;
}

CodeHints Notes::hints() const {
    CodeHints hints;
    for (const auto& [first, mark] : marks) hints.marks.push_back(mark);
    for (const uint16_t address : ran)
        if (patch_at(address) == nullptr) hints.executed.push_back(address);  // else it was other bytes that ran
    return hints;
}

}  // namespace phi2
