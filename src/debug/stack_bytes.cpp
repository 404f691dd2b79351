#include "phi2/debug/stack_bytes.h"

namespace phi2 {

std::vector<StackItem> stack_items(Debugger& debugger) {
    constexpr int kBytesBeyond = 8;
    constexpr size_t kMostItems = 1024;
    using Entry = CallStack::Entry;
    const Machine& machine = debugger.machine();
    std::vector<StackItem> items;
    uint16_t below = machine.registers().sp;  // the next item begins just above
    const auto add = [&](uint32_t size, std::string meaning) {
        const auto address = static_cast<uint16_t>(below + 1);
        items.push_back({address, size, static_cast<uint16_t>(machine.peek(address, size)), std::move(meaning)});
        below = static_cast<uint16_t>(below + size);
    };
    const std::vector<CallStack::Frame>& frames = debugger.profile().stack;
    if (machine.returned()) return {};
    for (size_t depth = frames.size(); depth-- > 0;) {
        const CallStack::Frame& frame = frames[depth];
        if (frame.entry == Entry::start && (!debugger.calling() || debugger.timeline().counters().profiled_from))
            continue;
        while (is_above(frame.sp, below) && items.size() < kMostItems)
            add(1, "pushed by " + debugger.map().name(frame.address));
        if (items.size() >= kMostItems) return items;
        // The routine may have pulled its return address already.
        if (frame.sp != below || frame.entry == Entry::tail_call) continue;
        if (frame.entry == Entry::start) {
            if (machine.peek(static_cast<uint16_t>(below + 1), 2) == 0) add(2, "return from the call");
            continue;
        }
        if (frame.entry == Entry::interrupt) {
            for (const char* name : {"saved CC", "saved B", "saved A"}) add(1, name);
            add(2, "saved X");
        }
        add(2, "");
        StackItem& item = items.back();
        item.code = item.value;
        item.meaning = "return to " + debugger.map().name(item.value);
    }
    for (int count = 0; count < kBytesBeyond && below != 0xFFFF; ++count) add(1, "");
    return items;
}

}  // namespace phi2
