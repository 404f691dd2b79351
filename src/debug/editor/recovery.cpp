#include "phi2/debug/editor/recovery.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

#include "phi2/base/files.h"

namespace phi2 {
namespace {

// A copy is this, the program, the path and the base's fingerprint, each ended by a null, and then the bytes.
constexpr std::string_view kRecoveryMagic = "phi2 recovery 1";
constexpr std::string_view kRecoveryExtension = ".edits";

std::string absolute_if_on_disk(const std::string& path, bool on_disk) {
    std::error_code error;
    return on_disk ? std::filesystem::absolute(path, error).string() : path;
}

std::string format_copy(const Document& document, const std::string& program, bool is_main) {
    const bool on_disk = !document.disk_path().empty();
    const std::string path = absolute_if_on_disk(on_disk ? document.disk_path() : document.path(), on_disk);
    return std::string(kRecoveryMagic) + '\0' +
           (is_main && on_disk ? path : absolute_if_on_disk(program, on_disk && is_file(program))) + '\0' + path +
           '\0' + (on_disk ? document.base_fingerprint() : "") + '\0' + document.buffer.bytes();
}

// What cannot be read, or is of another version, is left alone.
std::optional<RecoveryCopy> read_copy(const std::string& location) {
    RecoveryCopy copy{.location = location,
                      .time = static_cast<std::time_t>(FileStamp::of(location).time / 1'000'000'000)};
    try {
        copy.bytes = read_file(location, 16 * kMaxFileBytes);
    } catch (const Error&) {
        return std::nullopt;
    }
    std::string magic;
    for (std::string* field : {&magic, &copy.program, &copy.path, &copy.base_fingerprint}) {
        const size_t end = copy.bytes.find('\0');
        if (end == std::string::npos) return std::nullopt;
        *field = copy.bytes.substr(0, end);
        copy.bytes.erase(0, end + 1);
    }
    return magic == kRecoveryMagic ? std::optional(copy) : std::nullopt;
}

}  // namespace

void Recovery::claim_folder() {
    if (folder_.empty()) throw Error("cannot keep a recovery copy: neither XDG_STATE_HOME nor HOME is set");
    std::error_code error;
    std::filesystem::create_directories(folder_, error);
    own_folder_ = platform::make_private_folder(folder_ + "/");
    if (own_folder_.empty())
        throw Error({folder_}, "cannot keep a recovery copy: " + (error ? error.message() : std::strerror(errno)));
    lock_.emplace(own_folder_);
}

void Recovery::update(const std::deque<Document>& documents, const std::string& program) {
    const auto location = [&](size_t index) { return fmt::format("{}/{}{}", own_folder_, index, kRecoveryExtension); };
    std::erase_if(kept_, [&](const auto& copy) {
        if (copy.first < documents.size() && documents[copy.first].is_unsaved()) return false;
        if (!own_folder_.empty()) discard(location(copy.first));
        return true;
    });
    for (size_t index = 0; index < documents.size(); ++index) {
        if (!documents[index].is_unsaved()) continue;
        const std::string copy = format_copy(documents[index], program, index == 0);
        if (std::exchange(kept_[index], copy) == copy) continue;
        if (std::error_code error; !std::filesystem::exists(own_folder_, error)) claim_folder();
        write_file(location(index), copy);
    }
}

std::vector<RecoveryCopy> Recovery::abandoned() const {
    std::vector<RecoveryCopy> copies;
    std::error_code error;
    for (std::filesystem::recursive_directory_iterator entry(folder_, error), end; !error && entry != end;
         entry.increment(error)) {
        if (entry->path().extension() != kRecoveryExtension ||
            platform::FolderLock::is_held(entry->path().parent_path().string()))
            continue;
        if (std::optional<RecoveryCopy> copy = read_copy(entry->path().string())) copies.push_back(*std::move(copy));
    }
    std::sort(copies.begin(), copies.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
    return copies;
}

void Recovery::discard(const std::string& location) {
    std::error_code ignored;
    std::filesystem::remove(location, ignored);
    std::filesystem::remove(std::filesystem::path(location).parent_path(), ignored);  // if that was its last
}

}  // namespace phi2
