#include "phi2/debug/editor/recent_files.h"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string_view>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/debug/editor/document.h"
#include "phi2/platform/files.h"

namespace phi2 {
namespace {

// The first line. Each of the others is a path.
constexpr std::string_view kRecentMagic = "phi2 recent files 1";

// Nothing, if the file is not ours to replace.
std::optional<std::vector<std::string>> read_recent(const std::string& location) try {
    if (std::error_code error; std::filesystem::is_other(location, error)) return std::nullopt;
    const std::string text = is_file(location) ? read_text_file(location) : "";
    const std::vector<std::string_view> lines = split(text, '\n');
    if (!text.empty() && trim(lines.front()) != kRecentMagic) return std::nullopt;
    std::vector<std::string> paths;
    for (const std::string_view line : lines)
        if (std::filesystem::path(line).is_absolute() && paths.size() < RecentFiles::kMost) paths.emplace_back(line);
    return paths;
} catch (const Error&) {
    return std::nullopt;
}

}  // namespace

std::vector<std::string> RecentFiles::paths() const {
    return read_recent(location_).value_or(std::vector<std::string>());
}

void RecentFiles::add(const std::string& path) const {
    if (descriptor_named(path) || FileStamp::of(path) == FileStamp{}) return;
    // The name itself may be a link, whose own folder is where its includes are looked for.
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::canonical(path_beside(path, "."), error);
    const std::string absolute = (folder / file_name(path)).string();
    if (!error && absolute.find('\n') == absolute.npos && decode_text(absolute) == absolute) put(absolute, true);
}

void RecentFiles::put(const std::string& path, bool listed) const try {
    if (location_.empty()) return;
    const std::filesystem::path folder = std::filesystem::path(location_).parent_path();
    if (std::error_code error; std::filesystem::create_directories(folder, error))
        std::filesystem::permissions(folder, std::filesystem::perms::owner_all, error);
    const platform::FolderLock lock(folder.string());  // from reading to writing, or another window's entry is lost
    std::optional<std::vector<std::string>> all = read_recent(location_);
    if (!all) return;
    std::erase_if(*all,
                  [&](const std::string& each) { return platform::fold_case(each) == platform::fold_case(path); });
    if (listed) all->insert(all->begin(), path);
    all->resize(std::min(all->size(), kMost));
    all->emplace(all->begin(), kRecentMagic);
    write_file(location_, join(*all, "\n") + '\n');
} catch (const Error&) {
    return;  // the old list stays
}

}  // namespace phi2
