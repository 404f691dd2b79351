#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

// Lists the places that hold the pattern, or that have changed since the mark, or with both, that have changed to it.
class SearchPanel {
public:
    void operator()(Context& context) {
        std::optional<MemoryMark>& mark = context.memory_mark;
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        const std::string before = text_;
        if (entry_field("##find", "Find bytes or text: BD ?? D1, \"READY\"", text_, px(260)) && !found_.empty())
            context.show_memory(found_[next_++ % found_.size()]);
        ImGui::SameLine();
        const bool marked = ImGui::Button(mark ? "Mark again" : "Mark");
        tooltip_if_hovered("Notes what memory holds now, to list what changes from here on");
        if (marked) mark.emplace(context.machine());
        if (mark) ImGui::SameLine();
        const bool cleared = mark && ImGui::Button("Clear");
        if (cleared) mark.reset();
        if (stale_.check(context) || marked || cleared || text_ != before) search(context.machine(), mark);
        if (text_ != before) next_ = 0;

        if (!problem_.empty()) return paragraph(problem_, theme().error);
        if (!mark && length_ == 0) return;
        const std::string since = mark ? " changed since the mark at cycle " + with_commas(mark->cycle()) : "";
        paragraph(counted(found_.size(), length_ == 0 ? "byte" : "place") + since);
        draw_results(context);
    }

private:
    void search(const Machine& machine, const std::optional<MemoryMark>& mark) try {
        problem_.clear();
        found_.clear();
        const BytePattern pattern = parse_byte_pattern(text_);
        length_ = pattern.size();
        found_ = mark ? mark->changes(machine, pattern) : find_bytes(machine, pattern);
    } catch (const Error& error) {
        problem_ = error.message();
    }

    void draw_results(Context& context) const {
        const std::optional<MemoryMark>& mark = context.memory_mark;
        const Mono mono;
        if (found_.empty() ||
            !begin_table("found", {"address", "name", "holds", mark ? "held" : ""}, ImGuiTableFlags_ScrollY))
            return;
        for_visible_rows(found_.size(), [&](size_t row) {
            const uint16_t address = found_[row];
            const std::string hex = fmt::format("${:04X}", address), name = context.debugger().map().name(address);
            std::string holds, held;
            for (size_t offset = 0; offset < std::clamp<size_t>(length_, 1, 8); ++offset) {
                const auto each = static_cast<uint16_t>(address + offset);
                holds += fmt::format("{:02X} ", context.machine().peek(each));
                if (mark) held += fmt::format("{:02X} ", mark->at(each));
            }
            ImGui::TableNextColumn();
            if (text_row(hex, false, theme().accent)) context.show_memory(address);
            for (const std::string& text : {name == hex ? "" : name, holds, held}) {
                ImGui::TableNextColumn();
                label(text);
            }
        });
        ImGui::EndTable();
    }

    Staleness stale_;
    std::string text_, problem_;
    std::vector<uint16_t> found_;
    size_t length_ = 0, next_ = 0;
};

}  // namespace

Panel search_panel() {
    return SearchPanel();
}

}  // namespace phi2::gui
