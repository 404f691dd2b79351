// Finding text and names in the source, and the bar under it that asks for them. Call the commands between frames.
#pragma once

#include "phi2/gui/context.h"

namespace phi2::gui {

// All of these throw Error if the program has no source.
void open_find_bar(Context& context);
void open_replace_bar(Context& context);
void find_match(Context& context, Search::Match wanted);
void toggle_search_option(Context& context, bool Query::*option);
void replace_match(Context& context);
void replace_all_matches(Context& context);
void open_line_bar(Context& context);
void go_to_definition(Context& context);
void list_uses(Context& context);
void list_symbols(Context& context);
void jump_to(Context& context, const Destination& destination);
void jump_back(Context& context);
void jump_forward(Context& context);

// The typing goes back to the source.
void close_editor_bar(Context& context);

// Of the text as it is now. It is made again only after a change.
const SourceIndex& source_index(Context& context);

// These two are for the Source panel. The height is 0 while no bar is open.
float editor_bar_height(const Context& context);
void draw_editor_bar(Context& context, float height);

}  // namespace phi2::gui
