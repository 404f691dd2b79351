#include "phi2/base/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>
#include <random>
#include <utility>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/platform/files.h"
#include "phi2/platform/folders.h"

namespace phi2 {
namespace {

namespace fs = std::filesystem;

constexpr size_t kChunkBytes = size_t{1} << 16;

std::array<std::atomic<const char*>, 16> pending_temporaries;

void replace_pending(const char* from, const char* to) {
    for (auto& slot : pending_temporaries) {
        const char* expected = from;
        if (slot.compare_exchange_strong(expected, to)) return;
    }
}

bool is_named_pipe(const std::optional<platform::FileStatus>& status) {
    return status && status->kind == platform::FileStatus::Kind::named_pipe;
}

}  // namespace

std::string read_file(const std::string& path, size_t limit) {
    const auto close = [](std::FILE* open) { std::fclose(open); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
    const auto unreadable = [&] { return Error({path}, fmt::format("cannot read: {}", std::strerror(errno))); };
    if (!file && is_folder(path)) errno = EISDIR;  // Windows only denies access
    if (!file) throw unreadable();
    std::string bytes;
    while (std::feof(file.get()) == 0) {
        const size_t had = bytes.size();
        bytes.resize(had + kChunkBytes);
        bytes.resize(had + std::fread(&bytes[had], 1, kChunkBytes, file.get()));
        if (std::ferror(file.get()) != 0) throw unreadable();
        if (bytes.size() > limit) throw Error({path}, fmt::format("the file is over the limit of {} MiB", limit >> 20));
    }
    return bytes;
}

std::string read_text_file(const std::string& path, size_t limit) {
    return decode_text(read_file(path, limit));
}

bool is_file(const std::string& path) {
    const std::optional<platform::FileStatus> status = platform::status_of(path);
    return status && status->kind != platform::FileStatus::Kind::folder;
}

void refuse_device(const std::string& path) {
    if (const auto status = platform::status_of(path); status && status->kind == platform::FileStatus::Kind::device)
        throw Error({path}, "this is the name of a device, which would keep nothing; choose another");
}

bool is_folder(const std::string& path) {
    std::error_code error;
    return fs::is_directory(path, error);
}

bool is_bare_name(const std::string& name) {
    return name.find('.') == std::string::npos && file_name(name) == name && !is_file(name) && !is_folder(name);
}

bool is_same_file(const std::string& first, const std::string& second) {
    std::error_code error;
    return fs::equivalent(first, second, error);
}

std::string path_beside(const std::string& anchor, const std::string& relative) {
    return fs::path(anchor).replace_filename(relative).string();
}

std::string file_name(const std::string& path) {
    return fs::path(path).filename().string();
}

// A relative path would lead into the current folder, and the XDG specification says to ignore one.
std::string user_path(const char* variable, const char* usual, const std::string& name) {
    const char* chosen = std::getenv(variable);
    const std::string folder =
        chosen != nullptr && fs::path(chosen).is_absolute() ? chosen : platform::usual_folder(variable, usual);
    return folder.empty() ? "" : (fs::path(folder) / "phi2" / name).make_preferred().string();
}

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::any_of(extensions, [name = to_lower(path)](auto each) { return name.ends_with(each); });
}

std::optional<int> descriptor_named(const std::string& path) {
    return path == "-" || path == "/dev/stdout" ? platform::kStandardOutput : platform::own_stream_named(path);
}

std::string destination_of(const std::string& path) {
    std::error_code error;
    const fs::path file = fs::absolute(platform::follow_links(path), error);
    return (fs::weakly_canonical(file.parent_path(), error) / file.filename()).string();
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    if (path_.empty()) throw Error("an output file's name is empty");
    if (const std::optional<int> stream = descriptor_named(path_)) {
        std::fflush(stdout);
        descriptor_ = platform::copy_for_writing(*stream);
        if (descriptor_ < 0) fail();
        return;
    }
    if (!platform::may_write(path_) && errno != ENOENT) fail();
    const std::optional<platform::FileStatus> old = platform::status_of(path_);
    if (is_named_pipe(old)) return;
    if (!old || (old->kind == platform::FileStatus::Kind::file && !platform::names_a_stream(path_)))
        destination_ = platform::follow_links(path_);
    descriptor();
    if (!is_stream()) discard();  // that was a trial
}

int OutputFile::descriptor() const {
    if (descriptor_ >= 0) return descriptor_;
    if (is_stream())
        descriptor_ = platform::open_for_appending(path_);
    else
        open_temporary();
    if (descriptor_ < 0) fail();
    return descriptor_;
}

void OutputFile::open_temporary() const {
    std::string name;
    do {
        name = path_beside(destination_, fmt::format(".phi2-{:08x}.tmp", std::random_device{}()));
        descriptor_ = platform::create_like(name, destination_);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) return;
    temporary_ = std::move(name);
    replace_pending(nullptr, temporary_.c_str());
}

void OutputFile::discard() {
    if (descriptor_ >= 0) platform::close_descriptor(std::exchange(descriptor_, -1));
    if (temporary_.empty()) return;
    platform::remove_file(temporary_.c_str());
    replace_pending(temporary_.c_str(), nullptr);
    temporary_.clear();
}

void OutputFile::write(std::string_view bytes) {
    finished_ = false;
    buffer_ += bytes;
    if (buffer_.size() >= kChunkBytes) flush();
}

void OutputFile::finish() {
    if (finished_) return;
    flush();
    if (!is_stream() && !platform::flush_to_disk(descriptor_)) fail();
    // A named pipe's reader goes on to its next file only once this one is closed.
    if (!descriptor_named(path_) && is_named_pipe(platform::status_of(path_))) discard();
    finished_ = true;
}

void OutputFile::commit() {
    finish();
    if (temporary_.empty()) return;
    if (!platform::replace_file(temporary_, destination_)) fail();
    replace_pending(temporary_.c_str(), nullptr);
    temporary_.clear();
}

void OutputFile::flush() {
    if (!platform::write_all(descriptor(), buffer_)) fail();
    buffer_.clear();
}

void OutputFile::fail() const {
    throw Error({path_}, fmt::format("cannot write: {}", std::strerror(errno)));
}

void write_file(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void discard_pending_output() {
    for (const auto& slot : pending_temporaries)
        if (const char* path = slot.load()) platform::remove_file(path);
}

}  // namespace phi2
