// Changing the program that the window runs. Call these between frames.
#pragma once

#include <optional>
#include <string>

#include "phi2/gui/context.h"

namespace phi2::gui {

// It asks nothing about unsaved edits.
void replace_workspace(Context& context, Workspace workspace);
// Reassembles, and says how it went.
void reassemble(Context& context);

// Takes up the outcome of Workspace::rebuild(), and says how it went.
void after_rebuild(Context& context);

// These restart, and throw Error. No machine means the program's own.
void start_by_calling(Context& context, const std::string& place);
void start_case(Context& context, const regress::FailedCase& one);
void change_machine(Context& context, const std::optional<std::string>& name);

// After the debugger has been replaced. `fresh`: by another program, not by a new assembly of the same.
void adopt_program(Context& context, bool fresh);

// Brings back the breakpoints, watches and plots that the program last had, and from then on keeps them.
void start_remembering(Context& context);
// Stores them, if they have changed. Throws Error.
void remember(Context& context);

}  // namespace phi2::gui
