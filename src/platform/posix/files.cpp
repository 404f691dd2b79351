#ifndef _WIN32
#include "phi2/platform/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace phi2::platform {
namespace {

namespace fs = std::filesystem;

FileStatus from_stat(const struct stat& status) {
    using Kind = FileStatus::Kind;
#ifdef __APPLE__
    const timespec time = status.st_mtimespec;
#else
    const timespec time = status.st_mtim;
#endif
    const Kind kind = S_ISREG(status.st_mode)    ? Kind::file
                      : S_ISDIR(status.st_mode)  ? Kind::folder
                      : S_ISBLK(status.st_mode)  ? Kind::disk
                      : S_ISCHR(status.st_mode)  ? Kind::device
                      : S_ISFIFO(status.st_mode) ? Kind::named_pipe
                                                 : Kind::socket;
    return {kind, static_cast<uint64_t>(status.st_dev), status.st_ino, static_cast<uint64_t>(status.st_size),
            static_cast<uint64_t>(time.tv_sec) * 1'000'000'000 + static_cast<uint64_t>(time.tv_nsec)};
}

// /dev/fd/3 or /proc/PID/fd/3, which only looks like a link to a file.
bool is_descriptor_entry(const fs::path& path) {
    std::error_code error;
    const fs::path folder = fs::weakly_canonical(fs::absolute(path, error).parent_path(), error);
    return folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

}  // namespace

std::optional<FileStatus> status_of(const std::string& path) {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 ? std::optional(from_stat(status)) : std::nullopt;
}

std::optional<FileStatus> status_of(int descriptor) {
    struct stat status {};
    return ::fstat(descriptor, &status) == 0 ? std::optional(from_stat(status)) : std::nullopt;
}

bool may_write(const std::string& path) {
    return ::access(path.c_str(), W_OK) == 0;
}

std::string follow_links(const std::string& path) {
    fs::path file = path;
    std::error_code error;
    for (int depth = 0; depth < 40 && fs::is_symlink(file, error) && !is_descriptor_entry(file); ++depth)
        file = file.parent_path() / fs::read_symlink(file, error);
    return file.string();
}

std::string real_path(const std::string& path) {
    std::error_code error;
    return fs::canonical(path, error).string();
}

std::string fold_case(const std::string& path) {
    return path;
}

bool names_a_stream(const std::string& path) {
    return is_descriptor_entry(follow_links(path));
}

std::optional<int> own_stream_named(const std::string& path) {
    const fs::path entry = follow_links(path);
    const std::string name = entry.filename().string();
    int number = 0;
    const auto [end, problem] = std::from_chars(name.data(), name.data() + name.size(), number);
    std::error_code error;
    if (problem != std::errc{} || *end != '\0' || !fs::equivalent(entry.parent_path() / ".", "/dev/fd", error))
        return std::nullopt;
    return number;
}

int copy_for_writing(int descriptor) {
    const bool read_only = (::fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY;
    return ::fcntl(read_only ? -1 : descriptor, F_DUPFD_CLOEXEC, kStandardError + 1);
}

int open_for_appending(const std::string& path) {
    return ::open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
}

int create_like(const std::string& path, const std::string& model) {
    struct stat old {};
    const bool has_model = ::stat(model.c_str(), &old) == 0;
    const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, has_model ? 0600 : 0666);
    if (descriptor < 0 || !has_model) return descriptor;
    // Only root may give a file away, but others may keep its group.
    [[maybe_unused]] const bool kept = ::fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                                       ::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
    ::fchmod(descriptor, old.st_mode & 0777);
    return descriptor;
}

std::FILE* open_nameless_file() {
    return std::tmpfile();
}

bool write_all(int descriptor, std::string_view bytes) {
    pollfd output{descriptor, POLLOUT, 0};
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(static_cast<size_t>(written));
        else if (errno == EAGAIN)
            ::poll(&output, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

bool flush_to_disk(int descriptor) {
    return ::fsync(descriptor) == 0 || errno == EINVAL;
}

void close_descriptor(int descriptor) {
    ::close(descriptor);
}

bool replace_file(const std::string& from, const std::string& to) {
    return std::rename(from.c_str(), to.c_str()) == 0;
}

void remove_file(const char* path) {
    ::unlink(path);
}

std::string make_private_folder(const std::string& prefix) {
    std::string name = prefix + "XXXXXX";
    return ::mkdtemp(name.data()) != nullptr ? name : "";
}

FolderLock::FolderLock(const std::string& folder) : handle_(::open(folder.c_str(), O_RDONLY | O_CLOEXEC)) {
    ::flock(static_cast<int>(handle_), LOCK_EX);
}

FolderLock::~FolderLock() {
    ::close(static_cast<int>(handle_));
}

bool FolderLock::is_held(const std::string& folder) {
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    const bool held = ::flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    ::close(descriptor);
    return held;
}

}  // namespace phi2::platform
#endif
