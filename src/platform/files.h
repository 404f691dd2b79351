// Internal: what files need of the system beyond <filesystem>. Paths are UTF-8. A failure leaves its cause in errno.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

namespace phi2::platform {

inline constexpr int kStandardInput = 0, kStandardOutput = 1, kStandardError = 2;

struct FileStatus {
    enum class Kind : uint8_t { file, folder, disk, device, named_pipe, socket };

    Kind kind = Kind::file;
    uint64_t volume = 0, number = 0;  // equal for any two names of one file
    uint64_t size = 0;
    uint64_t changed = 0;  // in nanoseconds since 1970
};

// It never opens a pipe.
std::optional<FileStatus> status_of(const std::string& path);
std::optional<FileStatus> status_of(int descriptor);
bool may_write(const std::string& path);

// Where a link leads, even if nothing is there yet.
std::string follow_links(const std::string& path);
// The whole path of a file that exists, without links and as its folders spell it. Empty if there is none.
std::string real_path(const std::string& path);
// The same text for all spellings that the system takes for one name.
std::string fold_case(const std::string& path);
// Whether it leads to /dev/fd/3 or the like, which stands for a stream that some process has open.
bool names_a_stream(const std::string& path);
// The descriptor, if that process is this one.
std::optional<int> own_stream_named(const std::string& path);

// These give a descriptor that passes bytes unchanged, or -1.
int copy_for_writing(int descriptor);
int open_for_appending(const std::string& path);
// A new file, with the owner and permissions of `model` if that exists.
int create_like(const std::string& path, const std::string& model);

// As std::tmpfile(), which on Windows would write to the root of the drive.
std::FILE* open_nameless_file();

bool write_all(int descriptor, std::string_view bytes);
bool flush_to_disk(int descriptor);
void close_descriptor(int descriptor);

// In one step. `from` may still be open.
bool replace_file(const std::string& from, const std::string& to);
// Safe to call in a signal handler.
void remove_file(const char* path);

// A new folder that no other user can read, whose path begins with `prefix`. Empty if it cannot be made.
std::string make_private_folder(const std::string& prefix);

// Holds a private folder, once no one else does. The system lets it go however the process ends.
class FolderLock {
public:
    explicit FolderLock(const std::string& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

    static bool is_held(const std::string& folder);

private:
    intptr_t handle_;
};

}  // namespace phi2::platform
