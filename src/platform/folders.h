// Internal: where the system keeps a user's files and its fonts. What is not known is empty.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace phi2::platform {

std::string home_folder();
// The system's own place for what an XDG variable names, given where that usually is under the home folder.
std::string usual_folder(std::string_view xdg_variable, std::string_view under_home);

// The best first. Each ends in a separator.
std::vector<std::string> font_folders();

struct FontFile {
    std::string path;
    int face = 0;
};

// Those that may have kana and kanji, the best first. They need not exist.
std::vector<FontFile> japanese_fonts();

}  // namespace phi2::platform
