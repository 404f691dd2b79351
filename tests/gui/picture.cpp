#include "gui/picture.h"

#include <imgui.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

namespace phi2::test {
namespace {

struct Letter {
    std::string text;  // in UTF-8
    ImRect box;        // from pen to pen, and as high as the font
};

struct PaintedLine {
    std::string text;
    std::vector<ImRect> boxes;  // one for each byte
};

// Each glyph is known by its corner in the font texture.
using Glyphs = std::map<std::pair<float, float>, std::pair<float, const ImFontGlyph*>>;  // with its font's height

Glyphs index_glyphs() {
    Glyphs glyphs;
    for (ImFont* font : ImGui::GetIO().Fonts->Fonts) {
#if IMGUI_VERSION_NUM < 19200
        const auto [height, all] = std::tie(font->FontSize, font->Glyphs);
#else
        const auto [height, all] = std::tie(font->LegacySize, font->GetFontBaked(font->LegacySize)->Glyphs);
#endif
        for (const ImFontGlyph& glyph : all)
            if (glyph.Visible) glyphs[{glyph.U0, glyph.V0}] = {height, &glyph};
    }
    return glyphs;
}

void read_letters(const ImDrawList& list, const Glyphs& glyphs, std::vector<Letter>& letters) {
    for (const ImDrawCmd& command : list.CmdBuffer) {
        const ImVec2* previous = nullptr;
        for (unsigned index = 0; index < command.ElemCount; index += 3) {
            const ImDrawVert& corner =
                list.VtxBuffer.Data[command.VtxOffset + list.IdxBuffer.Data[command.IdxOffset + index]];
            // Both of a glyph's triangles start at that corner.
            const auto found = glyphs.find({corner.uv.x, corner.uv.y});
            if (found == glyphs.end() || std::exchange(previous, &corner.pos) == &corner.pos) continue;
            const auto [height, glyph] = found->second;
            const ImVec2 pen{corner.pos.x - glyph->X0, corner.pos.y - glyph->Y0};
            const ImRect box{pen, {pen.x + glyph->AdvanceX, pen.y + height}};
            char utf8[5];
            ImTextCharToUtf8(utf8, glyph->Codepoint);
            if (ImRect(command.ClipRect).Contains(box.GetCenter())) letters.push_back({utf8, box});
        }
    }
}

std::vector<PaintedLine> join_letters(std::vector<Letter> letters) {
    std::stable_sort(letters.begin(), letters.end(),
                     [](const Letter& a, const Letter& b) { return a.box.Min.y < b.box.Min.y; });
    std::vector<PaintedLine> lines;
    for (auto first = letters.begin(); first != letters.end();) {
        const float middle = first->box.GetCenter().y;
        const auto end = std::find_if(first, letters.end(), [&](const Letter& it) { return it.box.Min.y > middle; });
        std::stable_sort(first, end, [](const Letter& a, const Letter& b) { return a.box.Min.x < b.box.Min.x; });
        PaintedLine& line = lines.emplace_back();
        for (; first != end; ++first) {
            if (!line.boxes.empty() && first->box.Min.x - line.boxes.back().Max.x > 2) line.text += ' ';
            line.text += first->text;
            line.boxes.resize(line.text.size(), first->box);
        }
    }
    return lines;
}

// A tab's panel is a child of the main window, named after the tab. The toolbar counts as part of the main window.
const ImGuiWindow* panel_of(const ImGuiWindow* window) {
    while ((window->Flags & ImGuiWindowFlags_Popup) == 0 && window->ParentWindow != nullptr &&
           window->ParentWindow->ParentWindow != nullptr)
        window = window->ParentWindow;
    return std::string_view(window->Name).starts_with("phi2/Toolbar_") ? window->ParentWindow : window;
}

bool is_panel(const ImGuiWindow* window, std::string_view tab) {
    return std::string_view(window->Name).starts_with("phi2/" + std::string(tab) + "_");
}

bool is_shown(const ImGuiWindow* window) {
    return window->Active && !window->Hidden;
}

// Each panel is read by itself, so that its lines do not run into its neighbour's.
template <class Wanted>
std::vector<PaintedLine> read_panels(Wanted wanted) {
    const Glyphs glyphs = index_glyphs();
    std::vector<PaintedLine> lines;
    for (const ImGuiWindow* panel : GImGui->Windows) {
        if (!is_shown(panel) || panel_of(panel) != panel || !wanted(panel)) continue;
        std::vector<Letter> letters;
        for (const ImGuiWindow* window : GImGui->Windows)
            if (is_shown(window) && panel_of(window) == panel) read_letters(*window->DrawList, glyphs, letters);
        for (PaintedLine& line : join_letters(std::move(letters))) lines.push_back(std::move(line));
    }
    return lines;
}

Box as_box(const ImRect& rect) {
    const auto whole = [](float value) { return static_cast<int>(std::lround(value)); };
    return {whole(rect.Min.x), whole(rect.Min.y), whole(rect.Max.x), whole(rect.Max.y)};
}

}  // namespace

std::string painted_text(std::string_view tab) {
    std::string text;
    for (const PaintedLine& line : read_panels([&](const ImGuiWindow* it) { return tab.empty() || is_panel(it, tab); }))
        text += line.text + '\n';
    return text;
}

std::optional<Box> find_painted(std::string_view words, std::string_view tab) {
    std::string plain(words);
    size_t first = 0, last = plain.size() - 1;
    if (const size_t open = plain.find('{'); open != std::string::npos) {
        first = open;
        last = plain.find('}') - 2;
        plain.erase(last + 2, 1).erase(open, 1);
    }
    const auto wanted = [&](const ImGuiWindow* panel) {
        if (!GImGui->OpenPopupStack.empty()) return (panel->Flags & ImGuiWindowFlags_Popup) != 0;
        return tab.empty() ? (panel->Flags & ImGuiWindowFlags_Tooltip) == 0 : is_panel(panel, tab);
    };
    for (const PaintedLine& line : read_panels(wanted))
        if (const size_t at = (' ' + line.text + ' ').find(' ' + plain + ' '); at != std::string::npos)
            return as_box({line.boxes[at + first].Min, line.boxes[at + last].Max});
    return std::nullopt;
}

std::string focused_text() {
    ImGuiWindow* window = GImGui->NavWindow;
    if (window == nullptr || !ImGui::GetIO().NavVisible) return "";
    const ImRect ring = ImGui::WindowRectRelToAbs(window, window->NavRectRel[ImGuiNavLayer_Main]);
    std::vector<Letter> letters;
    read_letters(*window->DrawList, index_glyphs(), letters);
    std::erase_if(letters, [&](const Letter& letter) { return !ring.Contains(letter.box.GetCenter()); });
    const std::vector<PaintedLine> lines = join_letters(std::move(letters));
    return lines.empty() ? "?" : lines[0].text;
}

std::optional<Box> panel_box(std::string_view tab) {
    for (const ImGuiWindow* window : GImGui->Windows)
        if (is_shown(window) && panel_of(window) == window && is_panel(window, tab)) return as_box(window->Rect());
    return std::nullopt;
}

}  // namespace phi2::test
