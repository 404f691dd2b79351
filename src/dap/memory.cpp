#include "phi2/dap/memory.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/debug/disassembly.h"
#include "phi2/isa/opcodes.h"

namespace phi2::dap {
namespace {

constexpr int64_t kEndOfMemory = kAddressSpace;

// How many of the bytes come before the first that is neither RAM nor ROM.
int64_t writable_bytes(const Machine& machine, int64_t address, int64_t size) {
    int64_t count = 0;
    for (; count < size && address >= 0 && address + count < kEndOfMemory; ++count) {
        const Region region = machine.region(static_cast<uint16_t>(address + count));
        if (region != Region::ram && region != Region::rom) break;
    }
    return count;
}

// The debugger's split of memory, bent so that an instruction begins at `address`.
std::vector<uint16_t> starts_through(Debugger& debugger, int64_t address) {
    std::vector<uint16_t> starts = instruction_starts(debugger.machine(), debugger.map(), debugger.profile());
    std::vector<uint16_t> detour;
    int64_t at = address;
    for (; at >= 0 && at < kEndOfMemory && !std::binary_search(starts.begin(), starts.end(), at);
         at += kOpcodes[debugger.machine().peek(detour.back())].length())
        detour.push_back(static_cast<uint16_t>(at));
    std::erase_if(starts, [&](uint16_t start) { return start >= address && start < at; });
    starts.insert(std::lower_bound(starts.begin(), starts.end(), address), detour.begin(), detour.end());
    return starts;
}

Json describe_instruction(const Debugger& debugger, const Sources& sources, uint16_t address) {
    const Machine& machine = debugger.machine();
    std::string bytes;
    for (unsigned offset = 0; offset < kOpcodes[machine.peek(address)].length(); ++offset)
        bytes += fmt::format("{}{:02X}", offset > 0 ? " " : "", machine.peek(static_cast<uint16_t>(address + offset)));
    Json result{{"address", memory_reference(address)},
                {"instructionBytes", bytes},
                {"instruction", instruction_at(machine, debugger.map(), address)}};
    if (const std::string_view label = debugger.map().label(address); !label.empty()) result["symbol"] = label;
    if (const Json place = sources.locate(address); !place.empty())
        result.update({{"location", place["source"]}, {"line", place["line"]}});
    return result;
}

}  // namespace

void require_memory(const Machine& machine, int64_t address, int64_t size) {
    if (const int64_t count = writable_bytes(machine, address, size); count < size)
        throw Error(fmt::format("the machine {} has no memory at ${:04X}", machine.spec().name, address + count));
}

Json read_memory(const Machine& machine, const Members& request) {
    const int64_t address = referenced_address(request, "memoryReference");
    const int64_t count = request.integer("count", 0, UINT32_MAX);
    if (address < 0) return {{"address", std::to_string(address)}, {"unreadableBytes", std::min(count, -address)}};
    std::string bytes;
    for (int64_t at = address; at < std::min(address + count, kEndOfMemory); ++at)
        bytes += static_cast<char>(machine.peek(static_cast<uint16_t>(at)));
    return {{"address", fmt::format("0x{:04X}", address)},
            {"data", to_base64(bytes)},
            {"unreadableBytes", count - std::ssize(bytes)}};
}

Json write_memory(Debugger& debugger, const Members& request) {
    const int64_t address = referenced_address(request, "memoryReference");
    std::string bytes = from_base64(request.text("data"));
    if (!request.flag("allowPartial")) require_memory(debugger.machine(), address, std::ssize(bytes));
    bytes.resize(static_cast<size_t>(writable_bytes(debugger.machine(), address, std::ssize(bytes))));
    if (!bytes.empty())
        debugger.edit([=](Machine& machine) {
            for (auto at = static_cast<uint16_t>(address); const char byte : bytes)
                machine.poke(at++, static_cast<uint8_t>(byte));
        });
    return {{"bytesWritten", bytes.size()}};
}

Json disassemble(Debugger& debugger, const Sources& sources, const Members& request) {
    const int64_t address = referenced_address(request, "memoryReference");
    const int64_t count = request.integer("instructionCount", 0, kEndOfMemory);
    const std::vector<uint16_t> starts = starts_through(debugger, address);
    // Outside memory, each address counts as one instruction.
    const int64_t first = std::lower_bound(starts.begin(), starts.end(), address) - starts.begin() +
                          (address - std::clamp<int64_t>(address, 0, kEndOfMemory)) +
                          request.integer("instructionOffset", INT32_MIN, INT32_MAX, 0);
    Json all = Json::array();
    for (int64_t index = first; index < first + count; ++index)
        all.push_back(index >= 0 && index < std::ssize(starts)
                          ? describe_instruction(debugger, sources, starts[static_cast<size_t>(index)])
                          : Json{{"address", "-1"}, {"instruction", ""}, {"presentationHint", "invalid"}});
    return {{"instructions", all}};
}

}  // namespace phi2::dap
