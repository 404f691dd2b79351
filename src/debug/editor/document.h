// A source file in the editor, and how it stands to the file on disk.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "phi2/base/error.h"
#include "phi2/debug/editor/text_buffer.h"

namespace phi2 {

// Changes whenever a file does. All zeros for a file that is not there.
struct FileStamp {
    uint64_t time = 0, size = 0, inode = 0;

    static FileStamp of(const std::string& path);
    bool operator==(const FileStamp&) const = default;
};

// A save was refused, since it would have overwritten another program's change.
class ChangedOnDisk : public Error {
public:
    explicit ChangedOnDisk(const std::string& path) : Error({path}, "another program has changed this file") {}
};

class Document {
public:
    // new_file: its path has no file yet. memory: a bundled file, a pipe, or text that has no name yet.
    enum class Origin : uint8_t { file, new_file, memory, saved_state };
    enum class Disk : uint8_t { same, changed, deleted };

    Document(std::string path, const std::string& bytes, Origin origin);

    TextBuffer buffer;

    const std::string& path() const { return path_; }            // as the assembler knows it
    const std::string& disk_path() const { return disk_path_; }  // where it is saved; empty if nowhere yet
    void rename(std::string path) { path_ = std::move(path); }
    bool is_new() const { return new_; }  // it has a path, but has never had a file
    bool is_edited() const { return buffer.bytes() != base_; }
    // Whether closing it would lose anything.
    bool is_unsaved() const { return is_edited() || deleted_; }

    // Each returns whether it had to write, and throws ChangedOnDisk or another Error.
    bool save();
    bool save_as(const std::string& path);

    // Goes back to the text of the file, or to that which it was opened with if it has none. That can be undone.
    // Throws Error.
    void revert();

    // Returns whether the file has changed since the last look. Its bytes replace ours, unless ours are edited: then
    // disk() is `changed`, and save() refuses, until resolve().
    bool check_disk();
    Disk disk() const { return deleted_ ? Disk::deleted : theirs_ ? Disk::changed : Disk::same; }
    // True once each time that the file is changed or deleted, so that the user is told once.
    bool take_news() { return std::exchange(news_, false) && disk() != Disk::same; }
    void resolve(bool take_theirs);

    // Identifies the bytes that the edits started from.
    std::string base_fingerprint() const;
    // Takes edits that were made earlier. If the file has changed since then, that too must be resolved.
    void restore(const std::string& bytes, const std::string& base_fingerprint);

private:
    bool read_disk();
    void write(const std::string& path);

    std::string path_, disk_path_;
    std::string base_;                   // the bytes that the edits started from
    std::optional<std::string> theirs_;  // what the file holds instead
    std::optional<FileStamp> stamp_;
    bool new_ = false, deleted_ = false, news_ = false;
};

// For each line of `after`, the line of `before` that it was. A line that was changed in place is still itself.
std::vector<std::optional<size_t>> match_lines(std::span<const std::string_view> before,
                                               std::span<const std::string_view> after);

}  // namespace phi2
