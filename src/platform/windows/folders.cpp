#ifdef _WIN32
#include "phi2/platform/folders.h"

#include <cstdlib>
#include <filesystem>

#include "phi2/platform/windows/win32.h"

namespace phi2::platform {
namespace {

std::string folder_named_by(const wchar_t* variable) {
    const wchar_t* folder = _wgetenv(variable);
    return folder != nullptr && std::filesystem::path(folder).is_absolute() ? narrow(folder) : "";
}

std::string system_fonts() {
    return folder_named_by(L"SystemRoot") + "\\Fonts\\";
}

}  // namespace

std::string home_folder() {
    return folder_named_by(L"USERPROFILE");
}

// Settings follow a user from one computer to another, and the rest stays.
std::string usual_folder(std::string_view xdg_variable, std::string_view /*under_home*/) {
    return folder_named_by(xdg_variable == "XDG_CONFIG_HOME" ? L"APPDATA" : L"LOCALAPPDATA");
}

std::vector<std::string> font_folders() {
    std::wstring program(kLongestPath, L'\0');
    program.resize(GetModuleFileNameW(nullptr, program.data(), kLongestPath));
    return {narrow(std::filesystem::path(program).replace_filename(L"fonts\\").native()), system_fonts()};
}

std::vector<FontFile> japanese_fonts() {
    return {{system_fonts() + "YuGothM.ttc"}, {system_fonts() + "meiryo.ttc"}, {system_fonts() + "msgothic.ttc"}};
}

}  // namespace phi2::platform
#endif
