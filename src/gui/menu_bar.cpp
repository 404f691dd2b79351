#include "phi2/gui/menu_bar.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "phi2/gui/platform/focus.h"

namespace phi2::gui {
namespace {

struct Menu {
    std::string_view title;
    int32_t key;  // with Alt
};

constexpr std::array<Menu, 6> kMenus{
    {{"File", 'f'}, {"Edit", 'e'}, {"Run", 'r'}, {"ROM", 'o'}, {"View", 'v'}, {"Help", 'h'}}};

bool is_offered(Context& context, const Menu& menu, const Action& action) {
    return action.menu == menu.title && action.applies(context);
}

std::vector<Menu> offered_menus(Context& context) {
    std::vector<Menu> menus(kMenus.begin(), kMenus.end());
    std::erase_if(menus, [&](const Menu& menu) {
        return std::ranges::none_of(actions(), [&](const Action& action) { return is_offered(context, menu, action); });
    });
    return menus;
}

void draw_menu_item(Context& context, const Action& action) {
    if (action.begins_group) ImGui::Separator();
    if (action.draw_submenu == nullptr) {
        if (ImGui::MenuItem(action.name, action.shortcut.text().c_str())) action.request(context);
    } else if (ImGui::BeginMenu(action.name)) {
        action.draw_submenu(context);
        ImGui::EndMenu();
    }
}

}  // namespace

bool MenuBar::press(Context& context, const Shortcut& shortcut) {
    for (const Menu& menu : offered_menus(context)) {
        if (shortcut != Shortcut{.key = menu.key, .alt = true}) continue;
        to_open_ = menu.title;
        return true;
    }
    return false;
}

void MenuBar::draw(Context& context, const std::function<void()>& draw_tabs) {
    if (!ImGui::BeginMenuBar()) return;
    if (!to_open_.empty()) {
        ImGui::OpenPopup(std::exchange(to_open_, {}).data());
        focus::show();
    }
    const std::vector<Menu> menus = offered_menus(context);
    for (auto menu = menus.begin(); menu != menus.end(); ++menu) {
        if (!ImGui::BeginMenu(menu->title.data())) continue;
        if (menu->title == "View") draw_tabs();
        for (const Action& action : actions())
            if (is_offered(context, *menu, action)) draw_menu_item(context, action);
        ImGui::EndMenu();
        if (const int step = focus::spare_sideways_move(); step != 0)
            to_open_ = menus.begin()[(menu - menus.begin() + step + std::ssize(menus)) % std::ssize(menus)].title;
    }
    ImGui::EndMenuBar();
}

}  // namespace phi2::gui
