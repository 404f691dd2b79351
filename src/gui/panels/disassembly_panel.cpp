#include <fmt/core.h>

#include <algorithm>

#include "phi2/debug/address_box.h"
#include "phi2/debug/debugger.h"
#include "phi2/debug/disassembly.h"
#include "phi2/gui/panels/code_view.h"
#include "phi2/isa/opcodes.h"

namespace phi2::gui {
namespace {

class DisassemblyPanel {
public:
    void operator()(Context& context) {
        Debugger& debugger = context.debugger();
        const Machine& machine = debugger.machine();
        if ((starts_.empty() || !context.is_racing()) && stale_.check(context))
            starts_ = instruction_starts(machine, debugger.map(), debugger.profile());
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        if (entry_field("##go", "Go to an address or a symbol", target_, px(240)))
            context.attempt(
                [&] { context.cursor = context.code_to_show = resolve_address_box(debugger.image(), target_); });
        if (!context.is_racing() && place_.moved(context)) reveal(context.focal_address());
        if (const auto address = std::exchange(context.code_to_show, std::nullopt)) reveal(*address);

        view_.draw(context, starts_.size(), [&](size_t index) {
            const uint16_t address = starts_[index];
            const uint32_t size = (index + 1 < starts_.size() ? starts_[index + 1] : kAddressSpace) - address;
            const bool whole = size == kOpcodes[machine.peek(address)].length() || address == machine.registers().pc;
            std::string text = whole ? instruction_at(machine, debugger.map(), address) : "; data";
            if (whole && !kOpcodes[machine.peek(address)].documented) text = fmt::format("{:<15} ; undocumented", text);
            CodeRow row{fmt::format("{:<7} {}", debugger.map().label(address), text), {}, address, size};
            if (whole) row.opcodes_at = {address};
            return row;
        });
    }

private:
    void reveal(uint16_t address) {
        view_.reveal(static_cast<size_t>(std::upper_bound(starts_.begin(), starts_.end(), address) - starts_.begin()) -
                     1);
    }

    CodeView view_;
    Staleness stale_;
    Staleness place_;
    std::vector<uint16_t> starts_;
    std::string target_;
};

}  // namespace

Panel disassembly_panel() {
    return DisassemblyPanel();
}

}  // namespace phi2::gui
