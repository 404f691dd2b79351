// What the window holds while a ROM is taken apart.
#pragma once

namespace phi2::gui {

struct RomState {};

}  // namespace phi2::gui
