#include "phi2/debug/user_files.h"

#include <filesystem>

#include "phi2/base/files.h"

namespace phi2 {

void write_user_file(const std::string& path, std::string_view text) {
    namespace fs = std::filesystem;
    std::error_code ignored;  // if it matters, the write says so
    fs::path folder;
    for (const fs::path& part : fs::path(path).parent_path())
        if (fs::create_directory(folder /= part, ignored)) fs::permissions(folder, fs::perms::owner_all, ignored);
    write_file(path, text);
}

}  // namespace phi2
