// The command line is linked twice. `phi2-window` has the window, sound and SDL. `phi2` has launcher.cpp in their
// place, since loading SDL and the libraries that it needs would make every command several times slower to start.
#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "phi2/base/error.h"
#include "phi2/gui/app.h"
#include "phi2/gui/platform/audio.h"
#include "phi2/platform/process.h"

namespace phi2::gui {

void switch_to_window_program([[maybe_unused]] char** argv) {
#ifdef PHI2_WINDOW_FOLDER
    namespace fs = std::filesystem;
    std::error_code unknown;
    const fs::path self = platform::own_program(argv[0]);
    const fs::path folder = self.empty() ? PHI2_COMMAND_FOLDER : self.parent_path();
    // In the build folder, or else where it is installed.
    fs::path program = folder / "phi2-window";
    if (!fs::exists(program, unknown)) program = (folder / PHI2_WINDOW_FOLDER / "phi2-window").lexically_normal();
    platform::become_program(program.string(), argv);
    const char* reason = std::strerror(errno);
    throw Error(fmt::format("the window and sound need the program phi2-window, beside phi2 or at {}: {}",
                            program.string(), reason));
#endif
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps it
void run_window(Workspace /*workspace*/, const Opening& /*opening*/) {
    throw Error("this phi2 was built without the window (PHI2_GUI=OFF); run, cycles and regress need none");
}

void play_sound(int /*sample_rate*/, const std::function<void(const Speaker&)>& /*source*/) {
    throw Error("this phi2 was built without SDL (PHI2_GUI=OFF), so it cannot play; write a WAV file instead");
}

}  // namespace phi2::gui
