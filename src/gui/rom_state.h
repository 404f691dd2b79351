// What the window holds while a ROM is taken apart.
#pragma once

#include <memory>

namespace phi2::gui {

struct RomDesk;

struct RomState {
    std::shared_ptr<RomDesk> desk;  // see rom_desk()
};

}  // namespace phi2::gui
