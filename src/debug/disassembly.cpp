#include "phi2/debug/disassembly.h"

#include "phi2/isa/opcodes.h"

namespace phi2 {

std::vector<uint16_t> instruction_starts(const Machine& machine, const SourceMap& map, const Profile& profile) {
    const uint16_t pc = machine.registers().pc;
    const auto is_known = [&](uint16_t at) { return at == pc || profile.site(at).count > 0 || !map.label(at).empty(); };
    std::vector<uint16_t> starts;
    for (uint32_t address = 0; address < kAddressSpace;) {
        starts.push_back(static_cast<uint16_t>(address));
        const uint32_t end = address + kOpcodes[machine.peek(starts.back())].length();
        do ++address;
        while (address < end && !is_known(static_cast<uint16_t>(address)));
    }
    return starts;
}

}  // namespace phi2
