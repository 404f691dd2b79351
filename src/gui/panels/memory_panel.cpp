#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/platform/focus.h"
#include "phi2/gui/widgets/chart.h"

namespace phi2::gui {
namespace {

class MemoryPanel {
public:
    void operator()(Context& context) {
        draw_header(context);
        if (stale_.check(context)) note_accesses(context.debugger());
        {
            const Mono mono;
            if (std::exchange(focus_wanted_, false)) ImGui::SetNextWindowFocus();
            ImGui::BeginChild("bytes", {0, 0}, false, ImGuiWindowFlags_NoNavInputs);
            draw_bytes(context);
            ImGui::EndChild();
        }
        if (std::exchange(menu_wanted_, false)) ImGui::OpenPopup("byte");
        if (!ImGui::BeginPopup("byte")) return;
        context.memory_menu(context.debugger().map().name(selected_), {selected_, selected_});
        ImGui::EndPopup();
    }

private:
    void draw_header(Context& context) {
        const Image& image = context.debugger().image();
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        if (entry_field("##go", "Go to an address or a symbol", target_, px(220), true))
            focus_wanted_ = target_.empty() ||
                            context.attempt([&] { context.memory_to_show = resolve_address_box(image, target_); });
        ImGui::SameLine(0, px(2));
        if (ImGui::BeginCombo("##symbols", "", ImGuiComboFlags_NoPreview | ImGuiComboFlags_HeightLarge)) {
            if (text_row("The stack")) context.memory_to_show = context.machine().registers().sp;
            for_visible_rows(image.symbols.size(), [&](size_t row) {
                if (text_row(image.symbols[row].name)) context.memory_to_show = image.symbols[row].value;
            });
            ImGui::EndCombo();
        }
        ImGui::SameLine(0, px(14));
        legend("read", theme().accent);
        legend("written", theme().changed);
        if (ImGui::GetContentRegionAvail().x < width_of("   Click a byte and type hex")) return ImGui::NewLine();
        label(context.memory_mark ? "   Changed since the mark" : "   Click a byte and type hex",
              context.memory_mark ? theme().good : theme().dim);
    }

    // A write hides the reads that came after it.
    void note_accesses(Debugger& debugger) {
        shades_.clear();
        for (const bool writes : {false, true}) {
            for (const CycleRecord& record : debugger.nearby()) {
                const Purpose purpose = record.bus.purpose;
                const bool wanted = writes ? !record.bus.read : purpose == Purpose::read || purpose == Purpose::pull;
                if (record.cycle >= debugger.now() || !record.bus.vma || !wanted) continue;
                const float age = static_cast<float>(debugger.now() - record.cycle) / Debugger::kNearbyCycles;
                shades_[record.bus.address] = {writes, 0.55F - 0.45F * std::sqrt(age)};
            }
        }
    }

    void draw_bytes(Context& context) {
        const uint32_t per_row = ImGui::GetContentRegionAvail().x >= chars(72) ? 16 : 8, rows = kAddressSpace / per_row;
        const float height = std::round(ImGui::GetTextLineHeight() + px(2)), sight = ImGui::GetWindowHeight();
        focused_ = ImGui::IsWindowFocused();
        if (!focused_) first_digit_.reset();
        if (focused_ && take_keys(context, static_cast<int>(per_row), std::max(static_cast<int>(sight / height), 1))) {
            const uint32_t row = selected_ / per_row;
            const float top = static_cast<float>(row) * height;
            ImGui::SetScrollY(std::max(std::min(ImGui::GetScrollY(), top), top + height - sight));
        }
        if (const auto address = std::exchange(context.memory_to_show, std::nullopt)) {
            selected_ = *address;
            marked_ = true;
            const uint32_t row = *address / per_row;
            ImGui::SetScrollY(static_cast<float>(row) * height);
        }
        const auto first = static_cast<uint32_t>(ImGui::GetScrollY() / height);
        for (uint32_t row = first; row < std::min(rows, first + static_cast<uint32_t>(sight / height) + 2); ++row) {
            ImGui::SetCursorPos({0, static_cast<float>(row) * height});
            const ImVec2 corner = ImGui::GetCursorScreenPos();
            draw_text(corner, theme().dim, fmt::format("{:04X}", row * per_row));
            std::string characters;
            for (uint32_t column = 0; column < per_row; ++column) {
                const auto address = static_cast<uint16_t>(row * per_row + column);
                const float x = std::round(chars(static_cast<float>(3 * column + (column < 8 ? 5 : 6))));
                draw_byte(context, address, corner + ImVec2(x, 0), {chars(3), height});
                const uint8_t byte = context.machine().peek(address);
                characters += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
            }
            draw_text(corner + ImVec2(chars(static_cast<float>(3 * per_row + 7)), 0), theme().dim, characters);
        }
        ImGui::SetCursorPos({0, static_cast<float>(rows) * height});
        ImGui::Dummy({0, 0});
    }

    void draw_byte(Context& context, uint16_t address, ImVec2 corner, ImVec2 size) {
        const Region region = context.machine().region(address);
        const uint8_t byte = context.machine().peek(address);
        ImGui::SetCursorScreenPos(corner);
        ImGui::PushID(address);
        const bool clicked = focus::mouse_area("byte", size), menu = ImGui::IsItemClicked(ImGuiMouseButton_Right);
        ImGui::PopID();
        if (clicked || menu) {
            selected_ = address;
            marked_ = true;
            menu_wanted_ = menu;
            first_digit_.reset();
        }
        if (ImGui::IsItemHovered()) {
            static constexpr std::array kRegions{"no memory", "RAM", "ROM", "a device"};
            tooltip(fmt::format("{} ({}): {}, or {} signed", context.debugger().map().name(address),
                                kRegions[static_cast<size_t>(region)], byte, int{static_cast<int8_t>(byte)}));
        }
        if (const auto shade = shades_.find(address); shade != shades_.end())
            draw_box(corner, size,
                     faded(shade->second.written ? theme().changed : theme().accent, shade->second.opacity));
        if ((marked_ || focused_) && address == selected_)
            ImGui::GetWindowDrawList()->AddRect(corner, corner + size, focused_ ? theme().text : theme().dim);
        if (first_digit_ && address == selected_)
            return draw_text(corner + ImVec2(std::round(chars(0.5F)), 0), theme().changed,
                             fmt::format("{:X}_", *first_digit_));
        const bool changed = context.memory_mark && context.memory_mark->has_changed(context.machine(), address);
        const ImU32 usual = region == Region::device ? theme().secondary : byte == 0 ? theme().dim : theme().text;
        const ImU32 colour = changed ? theme().good : usual;
        draw_text(corner + ImVec2(std::round(chars(0.5F)), 0), region == Region::nothing ? theme().line : colour,
                  region == Region::nothing ? "--" : fmt::format("{:02X}", byte));
    }

    // Returns whether the selection has moved.
    bool take_keys(Context& context, int per_row, int page) {
        const ImGuiIO& io = ImGui::GetIO();
        if (io.KeyCtrl || io.KeyAlt) return false;
        const uint16_t before = selected_;
        for (const auto& [key, bytes] : {std::pair{ImGuiKey_LeftArrow, -1},
                                         {ImGuiKey_RightArrow, 1},
                                         {ImGuiKey_UpArrow, -per_row},
                                         {ImGuiKey_DownArrow, per_row},
                                         {ImGuiKey_PageUp, -per_row * page},
                                         {ImGuiKey_PageDown, per_row * page},
                                         {ImGuiKey_Home, -0xFFFF},
                                         {ImGuiKey_End, 0xFFFF},
                                         {ImGuiKey_Escape, 0},
                                         {ImGuiKey_Backspace, 0}}) {
            if (!focus::is_pressed(key)) continue;
            selected_ = static_cast<uint16_t>(std::clamp(selected_ + bytes, 0, 0xFFFF));
            first_digit_.reset();
        }
        for (const ImWchar typed : io.InputQueueCharacters) {
            if (typed == ' ') menu_wanted_ = true;
            const auto digit = typed < 0x80 ? parse_number(std::string{'$', static_cast<char>(typed)}) : std::nullopt;
            if (digit && first_digit_)
                store(context, *first_digit_ * 16 + *digit);
            else if (digit)
                first_digit_ = digit;
        }
        if (focus::is_pressed(ImGuiKey_Enter) && first_digit_) store(context, *first_digit_);
        return selected_ != before;
    }

    void store(Context& context, int64_t byte) {
        first_digit_.reset();
        const Region region = context.machine().region(selected_);
        if (region != Region::ram && region != Region::rom) return context.say("There is no RAM or ROM there", true);
        context.debugger().poke(selected_++, 1, static_cast<uint64_t>(byte));
    }

    struct Shade {
        bool written = false;
        float opacity = 0;
    };

    Staleness stale_;
    std::map<uint16_t, Shade> shades_;
    std::string target_;
    uint16_t selected_ = 0;
    std::optional<int64_t> first_digit_;  // a second stores the byte and goes on to the next
    bool marked_ = false, focused_ = false, focus_wanted_ = false, menu_wanted_ = false;
};

}  // namespace

Panel memory_panel() {
    return MemoryPanel();
}

}  // namespace phi2::gui
