#include "support/scratch.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/platform/files.h"
#include "phi2/platform/text.h"
#include "support/process.h"

namespace phi2::test {

namespace fs = std::filesystem;

std::string source_path(std::string_view relative) {
    return (fs::absolute(PHI2_SOURCE_DIR) / relative).make_preferred().string();
}

std::string phi2_binary() {
    return fs::absolute(PHI2_BINARY).string();
}

bool built_with_window() {
    return PHI2_GUI != 0;
}

// On Windows, every path has letters outside ASCII, since those need care there.
Scratch::Scratch()
    : root_(platform::make_private_folder(
          (fs::temp_directory_path() / (platform::kIsWindows ? "phi2-試験é-" : "phi2-test-")).string())) {
    if (root_.empty()) throw Error("cannot make a temporary folder");
    fs::create_directory(path());
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
}

std::string Scratch::path(std::string_view name) const {
    return fs::path(fmt::format("{}/files/{}", root_, name)).make_preferred().string();
}

std::string Scratch::write(std::string_view name, std::string_view bytes) const {
    fs::create_directories(fs::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
}

std::string Scratch::read(std::string_view name) const {
    return read_file(path(name), SIZE_MAX);
}

Outcome Scratch::shell(const std::string& command, std::string_view input) const {
    write("../in", input);
    const int status = run_command(command, root_);
    return {status, read("../out"), read("../err")};
}

}  // namespace phi2::test
