#include "phi2/gui/settings.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "phi2/base/files.h"
#include "phi2/base/toml_file.h"
#include "phi2/debug/user_files.h"

namespace phi2::gui {
namespace {

constexpr int64_t kSettingsVersion = 1, kMostPixels = 16384;

constexpr std::array<std::pair<std::string_view, float Layout::*>, 4> kLayoutKeys{
    {{"code_width", &Layout::code_width},
     {"code_height", &Layout::code_height},
     {"state_height", &Layout::state_height},
     {"registers_width", &Layout::registers_width}}};

float real_within(const toml::node& node, std::string_view key, float least, float most) {
    const auto value = static_cast<float>(as_real(node, key));
    return std::isnan(value) ? least : std::clamp(value, least, most);
}

std::string settings_path() {
    return user_path("XDG_CONFIG_HOME", "/.config", "debugger.toml");
}

}  // namespace

Settings parse_settings(std::string_view text, const std::string& path) {
    const toml::table table = parse_toml(text, path);
    if (optional_integer(table, "version", 1, INT64_MAX) > kSettingsVersion)
        throw Error(place_of(*table.get("version")), "these settings were written by a newer phi2");
    reject_unknown_keys(table, {"version", "theme", "scale", "width", "height", "speed", "code_width", "code_height",
                                "state_height", "registers_width"});
    Settings settings;
    if (const toml::node* node = table.get("theme")) settings.dark = as_choice(*node, "theme", {"dark", "light"}) == 0;
    if (const toml::node* node = table.get("scale"); node != nullptr && as_real(*node, "scale") != 0)
        settings.scale = real_within(*node, "scale", Settings::kLeastScale, Settings::kMostScale);
    for (const auto& [key, pixels] : {std::pair{"width", &settings.width}, {"height", &settings.height}})
        if (const toml::node* node = table.get(key)) *pixels = static_cast<int>(as_integer(*node, key, 0, kMostPixels));
    if (const toml::node* node = table.get("speed")) settings.speed = as_choice(*node, "speed", speed_names());
    for (const auto& [key, share] : kLayoutKeys)
        if (const toml::node* node = table.get(key))
            settings.layout.*share = real_within(*node, key, Settings::kLeastShare, 1 - Settings::kLeastShare);
    return settings;
}

std::string format_settings(const Settings& settings) {
    toml::table table{{"version", kSettingsVersion}, {"theme", settings.dark ? "dark" : "light"},
                      {"scale", settings.scale},     {"width", settings.width},
                      {"height", settings.height},   {"speed", kSpeeds[settings.speed].name}};
    for (const auto& [key, share] : kLayoutKeys) table.insert(key, settings.layout.*share);
    std::ostringstream text;
    text << toml::toml_formatter(table, toml::format_flags::relaxed_float_precision) << '\n';
    return text.str();
}

Settings load_settings() {
    const std::string path = settings_path();
    return is_file(path) ? parse_settings(read_text_file(path), path) : Settings{};
}

void save_settings(const Settings& settings) {
    const std::string path = settings_path();
    if (!path.empty()) write_user_file(path, format_settings(settings));
}

}  // namespace phi2::gui
