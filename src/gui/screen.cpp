#include "phi2/gui/screen.h"

#include <SDL_keycode.h>

#include <algorithm>
#include <cmath>

#include "phi2/base/text.h"
#include "phi2/gui/panels/registers_panel.h"
#include "phi2/gui/platform/focus.h"

namespace phi2::gui {
namespace {

constexpr float kLeastCellsWidth = 120;
constexpr int kFramesToAppear = 4;  // before which ImGui does not know what controls a new tab has

struct Area {
    ImVec2 corner, size;
};

// Cuts an area in two, with a divider between them that can be dragged. Each part gets its `least`, if there is room.
std::pair<Area, Area> divide(const char* id, Area whole, float ImVec2::*axis, float& share,
                             std::pair<float, float> least = {}) {
    const float gap = std::round(px(6)), room = std::max(whole.size.*axis - gap, 0.0F);
    Area first = whole, divider = whole, second = whole;
    first.size.*axis = std::floor(std::clamp(std::min(std::max(room * share, least.first), room - least.second),
                                             room * Settings::kLeastShare, room * (1 - Settings::kLeastShare)));
    divider.corner.*axis += first.size.*axis;
    divider.size.*axis = gap;
    second.corner.*axis = divider.corner.*axis + gap;
    second.size.*axis = room - first.size.*axis;

    ImGui::SetCursorScreenPos(divider.corner);
    ImGui::InvisibleButton(id, {std::max(divider.size.x, 1.0F), std::max(divider.size.y, 1.0F)});
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        ImGui::SetMouseCursor(axis == &ImVec2::x ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
        draw_box(divider.corner, divider.size, faded(theme().accent, 0.4F));
    }
    if (ImGui::IsItemActive() && room > 0)
        share = std::clamp((ImGui::GetMousePos().*axis - whole.corner.*axis - gap / 2) / room, Settings::kLeastShare,
                           1 - Settings::kLeastShare);
    return {first, second};
}

float strip_height() {
    return ImGui::GetFrameHeight() + px(2);
}

bool tab_button(const char* title, bool in_front, float margin) {
    const ImVec2 corner = ImGui::GetCursorScreenPos(), size{width_of(title) + 2 * margin, strip_height()};
    const bool clicked = ImGui::InvisibleButton(title, size);
    if (in_front) {
        draw_box(corner, size + ImVec2(0, px(3)), theme().panel);
        draw_box(corner, {size.x, px(2)}, theme().accent);
    }
    draw_text(corner + ImVec2(margin, px(5)), in_front || ImGui::IsItemHovered() ? theme().text : theme().dim, title);
    ImGui::SameLine(0, 0);
    return clicked;
}

// One of `count` places in a ring.
size_t step_round(size_t place, bool back, size_t count) {
    return (place + (back ? count - 1 : 1)) % count;
}

constexpr bool kOnRequest = true;

template <class Port>
bool has(Context& context) {
    return context.machine().find_port<Port>().has_value();
}

}  // namespace

Screen::Screen(std::span<const std::string> in_front)
    : tabs_{{kCode, "Source", '1', source_panel(), [](Context& each) { return !each.workspace.documents().empty(); }},
            {kCode, "Disassembly", '2', disassembly_panel()},
            // Here it leaves room for the Scope.
            {kUnderCode, "Keypad", 0, keypad_panel(),
             [](Context& each) { return has<Keypad>(each) && !has<Display>(each); }},
            {kUnderCode, "Memory", 'm', memory_panel()},
            {kUnderCode, "Breakpoints", 'b', breakpoints_panel()},
            {kUnderCode, "Call stack", 'k', draw_stack_panel},
            {kUnderCode, "Trace", 'j', trace_panel(), always, kOnRequest},
            {kUnderCode, "Devices", 'd', devices_panel(),
             [](Context& each) { return !each.machine().spec().devices.empty(); }},
            {kRegisters, "Registers", 'u', draw_registers_panel},
            {kCells, "Cells", 'i', draw_cells_panel},
            {kCells, "Watch", 'w', watch_panel(), always, kOnRequest},
            {kViews, "Trainer", '0', keypad_panel(), has<Display>},
            {kViews, "Cases", 'l', draw_cases_panel, [](Context& each) { return each.sweep != nullptr; }},
            {kViews, "Terminal", '8', terminal_panel(), has<ByteStream>},
            {kViews, "Scope", '9', scope_panel(), has<SoundLevel>},
            {kViews, "Maths", '4', maths_panel(), [](Context& each) { return each.study != nullptr; }},
            {kViews, "Logic analyser", '5', logic_panel()},
            {kViews, "Profile", '6', draw_profile_panel},
            {kViews, "Plot", '7', plot_panel()},
            {kViews, "Search", 'p', search_panel(), always, kOnRequest}} {
    std::vector<std::string> titles;
    titles.reserve(tabs_.size());
    for (const Tab& tab : tabs_) titles.push_back(to_lower(tab.title));
    for (const std::string& name : in_front) {
        const std::string start = std::string_view("editor").starts_with(to_lower(name)) ? "source" : to_lower(name);
        const auto title = std::find_if(titles.begin(), titles.end(),
                                        [&](const std::string& each) { return each.starts_with(start); });
        if (title == titles.end())
            throw Error("there is no tab " + in_quotes(name) + "; the tabs are " + join(titles, ", "));
        const Tab& tab = tabs_[static_cast<size_t>(title - titles.begin())];
        in_front_[tab.pane] = tab.title;
    }
}

std::vector<Screen::Tab*> Screen::tabs_of(Context& context, Pane pane) {
    std::vector<Tab*> found;
    for (Tab& tab : tabs_)
        if (tab.pane == pane && !tab.hidden && tab.applies(context)) found.push_back(&tab);
    return found;
}

void Screen::go_to(Tab& tab) {
    to_raise_ = tab.title;
    focused_ = tab.pane;
    frames_to_focus_ = kFramesToAppear;
}

bool Screen::press(Context& context, const Shortcut& shortcut) {
    if (menus_.press(context, shortcut)) return true;
    const int32_t key = shortcut.key == '3' ? '1' : shortcut.key;  // Source is the editor too
    const bool is_page = key == SDLK_PAGEUP || key == SDLK_PAGEDOWN;
    const bool is_move = is_page || key == SDLK_TAB || (key >= SDLK_RIGHT && key <= SDLK_UP);
    const auto named = std::ranges::find_if(tabs_, [&](const Tab& tab) {
        return key != 0 && tab.key == key && shortcut == with_control(shortcut.key) && tab.applies(context);
    });
    if (named != tabs_.end()) {
        go_to(*named);
    } else if (shortcut.control && key == SDLK_TAB) {
        if (!focus::is_nowhere()) focused_ = static_cast<Pane>(step_round(focused_, shortcut.shift, kPaneCount));
    } else if (shortcut.control && is_page) {
        const std::vector<Tab*> tabs = tabs_of(context, focused_);
        for (size_t index = 0; index < tabs.size(); ++index) {
            if (in_front_[focused_] != tabs[index]->title) continue;
            go_to(*tabs[step_round(index, key == SDLK_PAGEUP, tabs.size())]);
            break;
        }
    } else if (!is_move || shortcut.alt || !focus::is_nowhere()) {
        return false;
    }
    focus::end_typing();
    frames_to_focus_ = kFramesToAppear;
    marks_focus_ = true;
    return true;
}

void Screen::draw_view_menu(Context& context) {
    for (Tab& tab : tabs_)
        if (tab.key != 0 && ImGui::MenuItem(tab.title, with_control(tab.key).text().c_str(),
                                            in_front_[tab.pane] == tab.title, tab.applies(context)))
            go_to(tab);
}

// In the pane's window.
void Screen::take_focus_if_wanted(Context& context, Pane pane) {
    context.focus_wanted = frames_to_focus_ == 1 && focused_ == pane;
    if (context.focus_wanted) {
        focus::take();
        if (marks_focus_) focus::show();
    }
    if (frames_to_focus_ == 0 && ImGui::IsWindowFocused(ImGuiFocusedFlags_ChildWindows)) focused_ = pane;
}

void Screen::draw_bars(Context& context) {
    ImGui::BeginChild("Toolbar", {0, toolbar_height() + ImGui::GetStyle().ItemSpacing.y + ImGui::GetFrameHeight()},
                      false, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    take_focus_if_wanted(context, kToolbar);
    draw_toolbar(context);
    draw_timeline(context);
    ImGui::EndChild();
}

void Screen::follow_program(Context& context) {
    const bool in_source = context.debugger().map().line_at(context.machine().registers().pc) != nullptr;
    if (context.is_racing() || !place_.moved(context) || context.machine().returned() || context.is_just_edited())
        return;
    if (in_front_[kCode] == "Source" && !in_source && context.machine().activity() != Activity::resetting) {
        in_front_[kCode] = "Disassembly";
        left_source_ = true;
    } else if (in_source && std::exchange(left_source_, false) && in_front_[kCode] == "Disassembly") {
        in_front_[kCode] = "Source";
    }
}

void Screen::draw_pane(Context& context, Pane pane, ImVec2 corner, ImVec2 size) {
    ImGui::SetCursorScreenPos(corner);
    ImGui::PushClipRect(corner, corner + size, true);
    const std::vector<Tab*> tabs = tabs_of(context, pane);
    const Tab* shown = tabs.front();
    float spare = size.x;
    for (const Tab* tab : tabs) {
        if (in_front_[pane] == tab->title) shown = tab;
        spare -= width_of(tab->title);
    }
    in_front_[pane] = shown->title;
    const float margin = std::floor(std::clamp(spare / static_cast<float>(2 * tabs.size()), px(3), px(10)));
    // If they still do not fit, the strip slides along to show the one in front.
    float end = 0;
    for (auto tab = tabs.begin(); tab == tabs.begin() || tab[-1] != shown; ++tab)
        end += width_of((*tab)->title) + 2 * margin;
    ImGui::SetCursorScreenPos(corner + ImVec2(std::min(size.x - end, 0.0F), 0));
    for (const Tab* tab : tabs) {
        if (!tab_button(tab->title, tab == shown, margin)) continue;
        context.panel_to_raise = tab->title;
        focused_ = pane;
    }
    ImGui::PopClipRect();

    const float header = strip_height();
    ImGui::SetCursorScreenPos(corner + ImVec2(0, header));
    ImGui::PushStyleColor(ImGuiCol_ChildBg, theme().panel);
    ImGui::PushID("panel");
    const bool visible = compat::begin_padded_child(shown->title, {size.x, std::max(size.y - header, 1.0F)});
    ImGui::PopStyleColor();
    take_focus_if_wanted(context, pane);
    if (visible) shown->draw(context);
    ImGui::EndChild();
    ImGui::PopID();
    if (marks_focus_ && focused_ == pane)
        ImGui::GetWindowDrawList()->AddRect(corner + ImVec2(-1, header - 1), corner + size + ImVec2(1, 1),
                                            faded(theme().accent, 0.6F), px(3));
}

void Screen::draw_panes(Context& context, ImVec2 corner, ImVec2 size) {
    const ImVec2 registers = least_registers_size() + ImVec2(0, strip_height());
    Layout& layout = context.settings.layout;
    const auto [left, right] =
        divide("code width", {corner, size}, &ImVec2::x, layout.code_width, {0, registers.x + px(kLeastCellsWidth)});
    const auto [code, under_code] = divide("code height", left, &ImVec2::y, layout.code_height);
    const auto [state, views] = divide("state height", right, &ImVec2::y, layout.state_height, {registers.y, 0});
    const auto [values, cells] = divide("registers width", state, &ImVec2::x, layout.registers_width, {registers.x, 0});
    const std::array areas{code, under_code, values, cells, views};
    for (size_t pane = 0; pane < areas.size(); ++pane)
        draw_pane(context, static_cast<Pane>(pane), areas[pane].corner, areas[pane].size);
}

void Screen::draw(Context& context) {
    follow_program(context);
    const std::string raised = std::exchange(context.panel_to_raise, "");
    for (Tab& tab : tabs_) {
        if (raised == tab.title && tab.applies(context)) in_front_[tab.pane] = tab.title;
        if (in_front_[tab.pane] == tab.title) tab.hidden = false;
    }
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) marks_focus_ = false;
    context.editor_has_focus = context.terminal_has_focus = context.keypad_has_focus = false;

    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin("phi2", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar |
                     ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoNavInputs);
    ImGui::PopStyleVar(2);
    menus_.draw(context, [&] { draw_view_menu(context); });
    draw_bars(context);
    const ImVec2 corner = ImGui::GetCursorScreenPos() + ImVec2(0, px(2));
    const ImVec2 size = ImGui::GetContentRegionAvail() + ImVec2(0, -ImGui::GetTextLineHeight() - px(8));
    draw_panes(context, corner, size);
    if (!to_raise_.empty()) context.panel_to_raise = std::exchange(to_raise_, {});
    frames_to_focus_ = std::max(frames_to_focus_ - 1, 0);
    ImGui::SetCursorScreenPos(corner + ImVec2(0, size.y + px(6)));
    draw_status(context);
    context.dialogs.draw(context);
    ImGui::End();
}

}  // namespace phi2::gui
