#pragma once

#include "phi2/gui/platform/imgui_compat.h"

namespace phi2::gui {

// The least room in which the Registers tab shows every register and flag, with its padding.
ImVec2 least_registers_size();

}  // namespace phi2::gui
