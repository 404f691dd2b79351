#ifdef _WIN32
#include "phi2/platform/files.h"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <random>
#include <vector>

#include "phi2/platform/windows/win32.h"

namespace phi2::platform {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

uint64_t joined(DWORD high, DWORD low) {
    return uint64_t{high} << 32 | low;
}

// NUL, CON and COM1 are devices in any folder, and their full names say so.
std::optional<FileStatus> special_status(const std::string& path) {
    std::wstring full(kLongestPath, L'\0');
    full.resize(GetFullPathNameW(wide(path).c_str(), kLongestPath, full.data(), nullptr));
    if (!full.starts_with(LR"(\\.\)") || full.find(L":\\") != std::wstring::npos) return std::nullopt;
    const bool is_pipe = _wcsnicmp(full.c_str() + 4, L"pipe\\", 5) == 0;
    return FileStatus{is_pipe ? FileStatus::Kind::named_pipe : FileStatus::Kind::device, 0,
                      std::hash<std::wstring>{}(full)};
}

HANDLE open_to_ask(const std::string& path) {
    return CreateFileW(wide(path).c_str(), 0, kShareAll, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
}

std::optional<FileStatus> stored_status(HANDLE handle) {
    constexpr uint64_t kTicksBefore1970 = 116'444'736'000'000'000;
    BY_HANDLE_FILE_INFORMATION file{};
    if (!GetFileInformationByHandle(handle, &file)) return std::nullopt;
    return FileStatus{
        (file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileStatus::Kind::folder : FileStatus::Kind::file,
        file.dwVolumeSerialNumber, joined(file.nFileIndexHigh, file.nFileIndexLow),
        joined(file.nFileSizeHigh, file.nFileSizeLow),
        100 * (joined(file.ftLastWriteTime.dwHighDateTime, file.ftLastWriteTime.dwLowDateTime) - kTicksBefore1970)};
}

int descriptor_of(HANDLE handle) {
    if (handle != INVALID_HANDLE_VALUE) return _open_osfhandle(reinterpret_cast<intptr_t>(handle), _O_NOINHERIT);
    note_failure();
    return -1;
}

// A private folder's own name is random, so it is enough.
std::wstring lock_name(const std::string& folder) {
    return L"Global\\phi2-" + std::filesystem::path(wide(folder)).filename().wstring();
}

}  // namespace

bool note_failure() {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: errno = ENOENT; break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: errno = EEXIST; break;
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
    case ERROR_LOCK_VIOLATION:
    case ERROR_SHARING_VIOLATION: errno = EACCES; break;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: errno = ENOSPC; break;
    case ERROR_NO_DATA:
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED: errno = EPIPE; break;
    case ERROR_INVALID_NAME: errno = EINVAL; break;
    case ERROR_INVALID_HANDLE: errno = EBADF; break;
    case ERROR_FILENAME_EXCED_RANGE: errno = ENAMETOOLONG; break;
    default: errno = EIO;
    }
    return false;
}

std::optional<FileStatus> status_of(const std::string& path) {
    if (const auto special = special_status(path)) return special;
    const HANDLE handle = open_to_ask(path);
    if (handle == INVALID_HANDLE_VALUE) return std::nullopt;
    const std::optional<FileStatus> status = stored_status(handle);
    CloseHandle(handle);
    return status;
}

std::optional<FileStatus> status_of(int descriptor) {
    const DWORD type = GetFileType(handle_of(descriptor));
    if (type == FILE_TYPE_DISK) return stored_status(handle_of(descriptor));
    if (type == FILE_TYPE_UNKNOWN) return std::nullopt;
    return FileStatus{type == FILE_TYPE_PIPE ? FileStatus::Kind::named_pipe : FileStatus::Kind::device, 0,
                      static_cast<uint64_t>(descriptor)};
}

bool may_write(const std::string& path) {
    if (special_status(path)) return true;
    const DWORD attributes = GetFileAttributesW(wide(path).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES) return note_failure();
    errno = (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? EISDIR : EACCES;
    return (attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) == 0;
}

std::string follow_links(const std::string& path) {
    const DWORD attributes = GetFileAttributesW(wide(path).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0) return path;
    const std::string target = real_path(path);
    return target.empty() ? path : target;
}

std::string real_path(const std::string& path) {
    const HANDLE handle = open_to_ask(path);
    std::wstring whole(kLongestPath, L'\0');
    whole.resize(GetFinalPathNameByHandleW(handle, whole.data(), kLongestPath, 0));
    CloseHandle(handle);
    const bool has_drive = whole.find(L':') == 5;  // after \\?\, which only a long path needs
    return narrow(has_drive && whole.size() < MAX_PATH ? whole.substr(4) : whole);
}

std::string fold_case(const std::string& path) {
    std::wstring text = wide(path);
    CharUpperBuffW(text.data(), static_cast<DWORD>(text.size()));
    return narrow(text);
}

bool names_a_stream(const std::string& path) {
    return own_stream_named(path).has_value();
}

// Windows has no such names, but a script may bring them.
std::optional<int> own_stream_named(const std::string& path) {
    if (path == "/dev/stdin") return kStandardInput;
    return path == "/dev/stderr" ? std::optional(kStandardError) : std::nullopt;
}

int copy_for_writing(int descriptor) {
    return _dup(descriptor == kStandardInput ? -1 : descriptor);
}

int open_for_appending(const std::string& path) {
    return descriptor_of(CreateFileW(wide(path).c_str(), GENERIC_WRITE, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr));
}

int create_like(const std::string& path, const std::string& model) {
    std::vector<char> rights(size_t{1} << 16);  // the most that a list of them can take
    DWORD size = 0;
    SECURITY_ATTRIBUTES security{sizeof security, rights.data(), FALSE};
    const bool has_model = GetFileSecurityW(wide(model).c_str(), DACL_SECURITY_INFORMATION, rights.data(),
                                            static_cast<DWORD>(rights.size()), &size) != 0;
    return descriptor_of(CreateFileW(wide(path).c_str(), GENERIC_READ | GENERIC_WRITE, kShareAll,
                                     has_model ? &security : nullptr, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr));
}

std::FILE* open_nameless_file() {
    const auto path = std::filesystem::temp_directory_path() / ("phi2-" + std::to_string(std::random_device{}()));
    return _wfopen(path.c_str(), L"w+bD");
}

bool write_all(int descriptor, std::string_view bytes) {
    for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
        const auto size = static_cast<DWORD>(std::min(bytes.size(), size_t{1} << 20));
        if (WriteFile(handle_of(descriptor), bytes.data(), size, &written, nullptr)) continue;
        note_failure();
        reader_has_left = errno == EPIPE;
        return false;
    }
    return true;
}

bool flush_to_disk(int descriptor) {
    return FlushFileBuffers(handle_of(descriptor)) || note_failure();
}

void close_descriptor(int descriptor) {
    _close(descriptor);
}

// A file cannot be replaced while it is open, and virus scanners and indexers open each one for a moment.
bool replace_file(const std::string& from, const std::string& to) {
    for (DWORD pause_ms = 1; !MoveFileExW(wide(from).c_str(), wide(to).c_str(), MOVEFILE_REPLACE_EXISTING);
         pause_ms *= 2) {
        note_failure();
        if (errno != EACCES || pause_ms > 512) return false;
        Sleep(pause_ms);
    }
    return true;
}

void remove_file(const char* path) {
    DeleteFileW(wide(path).c_str());
}

// It takes its rights from the user's profile, which is private.
std::string make_private_folder(const std::string& prefix) {
    std::random_device random;
    do {
        std::string name = prefix + std::to_string(joined(random(), random()));
        if (CreateDirectoryW(wide(name).c_str(), nullptr)) return name;
        note_failure();
    } while (errno == EEXIST);
    return "";
}

// An open folder could not be deleted, so the lock is a named mutex.
FolderLock::FolderLock(const std::string& folder)
    : handle_(reinterpret_cast<intptr_t>(CreateMutexW(nullptr, FALSE, lock_name(folder).c_str()))) {
    WaitForSingleObject(reinterpret_cast<HANDLE>(handle_), INFINITE);
}

FolderLock::~FolderLock() {
    ReleaseMutex(reinterpret_cast<HANDLE>(handle_));
    CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

bool FolderLock::is_held(const std::string& folder) {
    const HANDLE mutex = OpenMutexW(SYNCHRONIZE, FALSE, lock_name(folder).c_str());
    return mutex != nullptr ? CloseHandle(mutex) != 0 : GetLastError() == ERROR_ACCESS_DENIED;
}

}  // namespace phi2::platform
#endif
