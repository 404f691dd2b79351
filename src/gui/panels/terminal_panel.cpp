
#include "phi2/debug/terminal_screen.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/platform/focus.h"

namespace phi2::gui {
namespace {

// Programs of the time end a line with CR alone.
std::string with_carriage_returns(std::string_view text) {
    std::string result;
    for (size_t index = 0; index < text.size(); ++index)
        if (text[index] != '\n' || index == 0 || text[index - 1] != '\r')
            result += text[index] == '\n' ? '\r' : text[index];
    return result;
}

class TerminalPanel {
public:
    void operator()(Context& context) {
        const size_t port = context.machine().find_port<ByteStream>().value_or(0);
        if (ImGui::Button("Paste") || std::exchange(context.paste_wanted, false))
            context.typed.push_back(with_carriage_returns(ImGui::GetClipboardText()));
        tooltip_if_hovered("Ctrl+Shift+V");
        for (const std::string& bytes : std::exchange(context.typed, {}))
            context.attempt([&] { context.debugger().input(port, &ByteStream::type, bytes); });
        ImGui::SameLine();
        label(!focused_                      ? "Click the screen, or press Ctrl+8, to type on it."
              : context.debugger().running() ? "Keys, with Ctrl too, go to the program."
                                             : "Paused: what you type waits for F5.",
              theme().dim);

        if (std::exchange(generation_, context.workspace.generation()) != context.workspace.generation()) screen_ = {};
        if (screen_.update(context.debugger().timeline(), port)) frames_to_follow_ = 2;
        const Mono mono;
        ImGui::PushStyleColor(ImGuiCol_ChildBg, theme().window);
        compat::begin_padded_child("screen", {0, 0},
                                   ImGuiWindowFlags_HorizontalScrollbar | ImGuiWindowFlags_NoNavInputs);
        ImGui::PopStyleColor();
        if (std::exchange(first_frame_, false) || context.focus_wanted) ImGui::SetWindowFocus();
        context.terminal_has_focus = focused_ = ImGui::IsWindowFocused();
        draw_screen();
        focus::scroll_by_keys();
        ImGui::EndChild();
    }

private:
    void draw_screen() {
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(1)});
        for_visible_rows(screen_.lines().size(), [&](size_t row) {
            const ImVec2 cursor = ImGui::GetCursorScreenPos() + ImVec2(chars(static_cast<float>(screen_.column())), 0);
            if (row + 1 == screen_.lines().size())
                draw_box(cursor, {chars(1), ImGui::GetTextLineHeight()}, faded(theme().good, focused_ ? 0.8F : 0.25F));
            label(screen_.lines()[row]);
        });
        ImGui::PopStyleVar();
        if (frames_to_follow_ == 0) return;
        --frames_to_follow_;
        ImGui::SetScrollHereY(1);
    }

    TerminalScreen screen_;
    uint64_t generation_ = 0;
    int frames_to_follow_ = 0;
    bool focused_ = false, first_frame_ = true;
};

}  // namespace

Panel terminal_panel() {
    return TerminalPanel();
}

}  // namespace phi2::gui
