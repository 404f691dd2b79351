// What the window holds for the editor.
#pragma once

namespace phi2::gui {

struct EditorState {};

}  // namespace phi2::gui
