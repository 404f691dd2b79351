#ifndef _WIN32
#include "phi2/platform/folders.h"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace phi2::platform {

std::string home_folder() {
    const char* home = std::getenv("HOME");
    return home != nullptr && home[0] == '/' ? home : "";
}

std::string usual_folder(std::string_view /*xdg_variable*/, std::string_view under_home) {
    std::string home = home_folder();
    return home.empty() ? home : home.append(under_home);
}

// Those of Debian, Fedora, Arch, openSUSE and macOS.
std::vector<std::string> font_folders() {
    return {"/usr/share/fonts/truetype/dejavu/",
            "/usr/share/fonts/dejavu-sans-mono-fonts/",
            "/usr/share/fonts/dejavu-sans-fonts/",
            "/usr/share/fonts/dejavu/",
            "/usr/share/fonts/TTF/",
            "/usr/share/fonts/truetype/",
            "/usr/share/fonts/truetype/liberation/",
            "/System/Library/Fonts/"};
}

// Fontconfig is asked through its command, so that only those who read Japanese pay for loading it.
std::vector<FontFile> japanese_fonts() {
    std::vector<FontFile> fonts;
    if (std::FILE* answer = ::popen("fc-match -f '%{index} %{file}' monospace:lang=ja 2>/dev/null", "r")) {
        std::array<char, 4096> line{};
        char* rest = line.data();
        const bool answered = std::fgets(line.data(), line.size(), answer) != nullptr;
        const int face = answered ? static_cast<int>(std::strtol(line.data(), &rest, 10) & 0xFFFF) : 0;
        if (*rest == ' ') fonts.push_back({rest + 1, face});
        ::pclose(answer);
    }
    fonts.push_back({"/System/Library/Fonts/Hiragino Sans GB.ttc"});
    return fonts;
}

}  // namespace phi2::platform
#endif
