// The commands that take a ROM apart.
#include "phi2/gui/actions.h"

namespace phi2::gui {

std::vector<Action> rom_actions() {
    return {};
}

}  // namespace phi2::gui
