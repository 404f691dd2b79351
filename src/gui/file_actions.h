// Opening, saving and leaving. Call these between frames. None loses an edit without a question.
#pragma once

#include <string>

#include "phi2/gui/context.h"

namespace phi2::gui {

// A bundled ROM's name, a program's file or a saved state.
void open_program(Context& context, const std::string& name);
// One that has gone is taken off the list.
void open_recent(Context& context, const std::string& path);
void new_source(Context& context);
void revert_source(Context& context);
void save_source(Context& context);
void save_source_as(Context& context);
void save_state_as(Context& context);
void export_vcd(Context& context);
void quit(Context& context);

// Asks about each of these in turn. One that is recovered is in `recovery`'s care before its old copy goes.
void offer_recovery(Context& context, Recovery& recovery, std::vector<RecoveryCopy> copies);

// Takes up changes on disk. Returns whether there were any.
bool check_files(Context& context);

}  // namespace phi2::gui
