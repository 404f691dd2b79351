// SDL takes a key that is released and pressed again within 2 ms for one that is held. When a script sends
// Shift+F8, F8, Shift+F8 that fast, the second seems to have Shift too. X11's own events know better.
#include <optional>

#include "phi2/gui/platform/window.h"

// Last, since Xlib defines macros such as Status.
#include <SDL_syswm.h>

namespace phi2::gui {

void mend_modifiers([[maybe_unused]] SDL_Event& event) {
#ifdef SDL_VIDEO_DRIVER_X11
    static std::optional<unsigned> held;
    if (event.type == SDL_SYSWMEVENT && event.syswm.msg->subsystem == SDL_SYSWM_X11) {
        const XEvent& original = event.syswm.msg->msg.x11.event;
        if (original.type == KeyPress || original.type == KeyRelease) held = original.xkey.state;
    }
    if (!held || (event.type != SDL_KEYDOWN && event.type != SDL_KEYUP)) return;
    SDL_Keysym& key = event.key.keysym;
    if (key.sym >= SDLK_LCTRL && key.sym <= SDLK_RGUI) return;  // X11 gives the state before the event
    key.mod &= static_cast<Uint16>(~(KMOD_SHIFT | KMOD_CTRL | KMOD_LALT));
    if ((*held & ShiftMask) != 0) key.mod |= KMOD_LSHIFT;
    if ((*held & ControlMask) != 0) key.mod |= KMOD_LCTRL;
    if ((*held & Mod1Mask) != 0) key.mod |= KMOD_LALT;
#endif
}

}  // namespace phi2::gui
