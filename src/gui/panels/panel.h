// The tabs of the window. To add one, write its file, declare it here, and list it in screen.cpp.
#pragma once

#include <functional>

#include "phi2/gui/context.h"
#include "phi2/gui/widgets/widgets.h"

namespace phi2::gui {

// Draws one tab. It outlives reassembly, so it keeps no pointer into the debugger.
using Panel = std::function<void(Context&)>;

void draw_cases_panel(Context& context);
void draw_cells_panel(Context& context);
void draw_profile_panel(Context& context);
void draw_registers_panel(Context& context);
void draw_stack_panel(Context& context);

// These have a state of their own.
Panel breakpoints_panel();
Panel devices_panel();
Panel disassembly_panel();
Panel keypad_panel();
Panel logic_panel();
Panel maths_panel();
Panel memory_panel();
Panel plot_panel();
Panel scope_panel();
Panel search_panel();
Panel source_panel();
Panel terminal_panel();
Panel trace_panel();
Panel watch_panel();

}  // namespace phi2::gui
