#include "phi2/gui/panels/registers_panel.h"

#include <fmt/core.h>

#include <cmath>

#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

struct FlagBit {
    const char* letter;
    uint8_t mask;
    const char* meaning;
};

constexpr std::array<FlagBit, 6> kFlagBits{{{"H", kFlagH, "Half carry, from bit 3"},
                                            {"I", kFlagI, "IRQ is masked"},
                                            {"N", kFlagN, "Negative"},
                                            {"Z", kFlagZ, "Zero"},
                                            {"V", kFlagV, "Signed overflow"},
                                            {"C", kFlagC, "Carry or borrow"}}};

constexpr std::array<std::string_view, 6> kRegisterRows{"a", "b", "x", "sp", "pc", "cc"};
constexpr float kLeastFlagChars = 1.9F, kFlagChars = 2.6F;

ImVec2 register_padding() {
    return {std::round(px(5)), std::round(px(2))};
}

// Of a name and its field, with the gaps after them.
float register_width() {
    return chars(7) + 2 * (register_padding().x + ImGui::GetStyle().ItemSpacing.x);
}

float flags_width(float chars_each) {
    return static_cast<float>(kFlagBits.size()) * (chars(chars_each) + px(2));
}

void draw_register(Context& context, std::string_view name, const Registers& before, bool with_binary) {
    const NamedRegister& entry = *find_register(name);
    Registers registers = context.machine().registers();
    const uint16_t value = entry.get(registers);
    const bool changed = value != entry.get(before) && name != "pc";
    const Cell cell{to_upper(name), 0, entry.size};
    ImGui::PushID(name.data());
    caption(fmt::format("{:<2}", cell.name));
    const std::string hex = fmt::format("${:0{}X}", value, 2 * entry.size);
    if (const auto text = value_field("##value", hex, chars(5), changed ? theme().changed : theme().text)) {
        context.attempt([&] {
            const Image& image = context.debugger().image();
            entry.set(registers,
                      static_cast<uint16_t>(cell.encode(resolve_number(image, with_hex_addresses(*text, image)))));
            context.debugger().set_registers(registers);
        });
    }
    ImGui::PopID();
    ImGui::SameLine();
    if (name == "cc") return;
    const bool returned = name == "pc" && context.machine().returned();
    const std::string place = returned ? "returned" : context.debugger().map().name(value);
    if (entry.size == 1)
        label(fmt::format("{:>3} {:>4}", value, cell.as_signed(value)) +
                  (with_binary ? fmt::format(" {:08b}", value) : ""),
              changed ? theme().changed : theme().dim);
    else
        label(name == "x"    ? fmt::format("{:<5} {}", value, place == hex ? "" : place)
              : place == hex ? ""
                             : place,
              theme().dim);
}

void draw_flag(Context& context, const FlagBit& flag, const Registers& before, float width) {
    Registers registers = context.machine().registers();
    const bool set = (registers.cc & flag.mask) != 0, changed = ((registers.cc ^ before.cc) & flag.mask) != 0;
    const ImU32 colour = changed ? theme().changed : set ? theme().accent : theme().dim;
    ImGui::PushStyleColor(ImGuiCol_Button, set ? colour : faded(theme().control, 0.6F));
    ImGui::PushStyleColor(ImGuiCol_Text, set ? theme().panel : colour);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, register_padding().y});
    if (ImGui::Button(flag.letter, {width, 0})) {
        registers.cc ^= flag.mask;
        context.debugger().set_registers(registers);
    }
    ImGui::PopStyleVar();
    ImGui::PopStyleColor(2);
    tooltip_if_hovered(fmt::format("{}: {}", flag.meaning, set ? "set" : "clear"));
    ImGui::SameLine(0, px(2));
}

}  // namespace

ImVec2 least_registers_size() {
    const Mono mono;
    const float line = ImGui::GetTextLineHeight();
    const float row = line + 2 * register_padding().y + ImGui::GetStyle().ItemSpacing.y;
    const ImVec2 padding = ImGui::GetStyle().WindowPadding;
    return {std::ceil(register_width() + flags_width(kLeastFlagChars) + 2 * padding.x),
            std::ceil(line + static_cast<float>(kRegisterRows.size()) * row + 2 * padding.y)};
}

void draw_registers_panel(Context& context) {
    const Mono mono;
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, register_padding());
    const float room = ImGui::GetContentRegionAvail().x - register_width();
    const bool with_binary = room + ImGui::GetStyle().WindowPadding.x / 2 >= chars(17);
    const Registers before =
        context.is_racing() ? context.machine().registers() : context.debugger().registers_before();
    label("   hex", theme().dim);
    ImGui::SameLine(0, chars(2) + px(15));
    label(with_binary ? "dec sign binary" : "dec sign", theme().dim);
    for (const std::string_view name : kRegisterRows) draw_register(context, name, before, with_binary);
    const float flag_width = chars(room >= flags_width(kFlagChars) ? kFlagChars : kLeastFlagChars);
    for (const FlagBit& flag : kFlagBits) draw_flag(context, flag, before, flag_width);
    ImGui::PopStyleVar();
}

}  // namespace phi2::gui
