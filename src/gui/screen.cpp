#include "phi2/gui/screen.h"

#include <algorithm>
#include <cmath>

#include "phi2/base/text.h"

namespace phi2::gui {
namespace {

struct Area {
    ImVec2 corner, size;
};

// Cuts an area in two, with a divider between them that can be dragged.
std::pair<Area, Area> divide(const char* id, Area whole, float ImVec2::*axis, float& share) {
    const float gap = std::round(px(6)), room = whole.size.*axis - gap;
    Area first = whole, divider = whole, second = whole;
    first.size.*axis = std::floor(room * share);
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

bool tab_button(const char* title, bool in_front) {
    const ImVec2 corner = ImGui::GetCursorScreenPos(), size{width_of(title) + px(20), ImGui::GetFrameHeight() + px(2)};
    const bool clicked = ImGui::InvisibleButton(title, size);
    if (in_front) {
        draw_box(corner, size + ImVec2(0, px(3)), theme().panel);
        draw_box(corner, {size.x, px(2)}, theme().accent);
    }
    draw_text(corner + ImVec2(px(10), px(5)), in_front || ImGui::IsItemHovered() ? theme().text : theme().dim, title);
    ImGui::SameLine(0, 0);
    return clicked;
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
            {kRegisters, "Registers", 0, draw_registers_panel},
            {kCells, "Cells", 0, draw_cells_panel},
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

bool Screen::press(Context& context, const Shortcut& shortcut) {
    if (shortcut == Shortcut{'3', false, true}) return press(context, {'1', false, true});  // Source is the editor too
    for (const Tab& tab : tabs_) {
        if (tab.key == 0 || shortcut != Shortcut{tab.key, false, true}) continue;
        context.panel_to_raise = to_focus_ = tab.title;
        return true;
    }
    return false;
}

void Screen::draw_menus(Context& context) const {
    if (!ImGui::BeginMenuBar()) return;
    for (const std::string_view menu : {"File", "Edit", "Run", "ROM", "View", "Help"}) {
        const auto is_offered = [&](const Action& action) { return action.menu == menu && action.applies(context); };
        if (std::ranges::none_of(actions(), is_offered) || !ImGui::BeginMenu(menu.data())) continue;
        for (const Tab& tab : tabs_)
            if (menu == "View" && tab.key != 0 &&
                ImGui::MenuItem(tab.title, Shortcut{tab.key, false, true}.text().c_str(),
                                in_front_[tab.pane] == tab.title, tab.applies(context)))
                context.panel_to_raise = tab.title;
        for (const Action& action : actions()) {
            if (!is_offered(action)) continue;
            if (action.begins_group) ImGui::Separator();
            if (action.draw_submenu == nullptr) {
                if (ImGui::MenuItem(action.name, action.shortcut.text().c_str())) action.request(context);
            } else if (ImGui::BeginMenu(action.name)) {
                action.draw_submenu(context);
                ImGui::EndMenu();
            }
        }
        ImGui::EndMenu();
    }
    ImGui::EndMenuBar();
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
    const Tab* shown = nullptr;
    for (const Tab& tab : tabs_)
        if (tab.pane == pane && tab.applies(context) && (shown == nullptr || in_front_[pane] == tab.title))
            shown = &tab;
    in_front_[pane] = shown->title;
    for (const Tab& tab : tabs_)
        if (tab.pane == pane && !tab.hidden && tab.applies(context) && tab_button(tab.title, &tab == shown))
            context.panel_to_raise = tab.title;
    ImGui::PopClipRect();

    const float header = ImGui::GetFrameHeight() + px(2);
    ImGui::SetCursorScreenPos(corner + ImVec2(0, header));
    ImGui::PushStyleColor(ImGuiCol_ChildBg, theme().panel);
    ImGui::PushID("panel");
    const bool visible = compat::begin_padded_child(shown->title, {size.x, std::max(size.y - header, 1.0F)});
    ImGui::PopStyleColor();
    context.focus_wanted = to_focus_ == shown->title;
    if (context.focus_wanted) ImGui::SetWindowFocus();  // or ImGui 1.90 gives none of its fields the focus
    if (visible) shown->draw(context);
    ImGui::EndChild();
    ImGui::PopID();
}

void Screen::draw_panes(Context& context, ImVec2 corner, ImVec2 size) {
    Layout& layout = context.settings.layout;
    const auto [left, right] = divide("code width", {corner, size}, &ImVec2::x, layout.code_width);
    const auto [code, under_code] = divide("code height", left, &ImVec2::y, layout.code_height);
    const auto [state, views] = divide("state height", right, &ImVec2::y, layout.state_height);
    const auto [registers, cells] = divide("registers width", state, &ImVec2::x, layout.registers_width);
    const std::array<Area, kPaneCount> areas{code, under_code, registers, cells, views};
    for (size_t pane = 0; pane < kPaneCount; ++pane)
        draw_pane(context, static_cast<Pane>(pane), areas[pane].corner, areas[pane].size);
}

void Screen::draw(Context& context) {
    follow_program(context);
    const std::string raised = std::exchange(context.panel_to_raise, "");
    for (Tab& tab : tabs_) {
        if (raised == tab.title && tab.applies(context)) in_front_[tab.pane] = tab.title;
        if (in_front_[tab.pane] == tab.title) tab.hidden = false;
    }
    context.editor_has_focus = context.terminal_has_focus = context.keypad_has_focus = false;

    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin("phi2", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar |
                     ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoBringToFrontOnFocus);
    ImGui::PopStyleVar(2);
    draw_menus(context);
    draw_toolbar(context);
    draw_timeline(context);
    const ImVec2 corner = ImGui::GetCursorScreenPos() + ImVec2(0, px(2));
    const ImVec2 size = ImGui::GetContentRegionAvail() + ImVec2(0, -ImGui::GetTextLineHeight() - px(8));
    draw_panes(context, corner, size);
    to_focus_ = {};
    ImGui::SetCursorScreenPos(corner + ImVec2(0, size.y + px(6)));
    draw_status(context);
    context.dialogs.draw(context);
    ImGui::End();
}

}  // namespace phi2::gui
