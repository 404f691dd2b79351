#include "phi2/debug/editor/document.h"

#include <functional>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/platform/files.h"

namespace phi2 {
namespace {

std::string fingerprint(const std::string& bytes) {
    return std::to_string(std::hash<std::string>{}(bytes));
}

}  // namespace

FileStamp FileStamp::of(const std::string& path) {
    const std::optional<platform::FileStatus> status = platform::status_of(path);
    if (!status || status->kind != platform::FileStatus::Kind::file) return {};
    return {status->changed, status->size, status->number};
}

Document::Document(std::string path, const std::string& bytes, Origin origin)
    : buffer(bytes, origin == Origin::saved_state),
      path_(std::move(path)),
      disk_path_(origin == Origin::file || origin == Origin::new_file ? path_ : ""),
      base_(bytes),
      new_(origin == Origin::new_file) {}

// The file is read again whatever its stamp, which can miss a change on a coarse clock.
bool Document::save() {
    read_disk();
    if (disk() == Disk::changed) throw ChangedOnDisk(disk_path_);
    if (!is_unsaved() && !new_) return false;
    write(disk_path_);
    return true;
}

bool Document::save_as(const std::string& path) {
    if (is_same_file(path, disk_path_)) return save();
    write(path);
    disk_path_ = path;
    return true;
}

void Document::write(const std::string& path) {
    refuse_device(path);
    write_file(path, buffer.bytes());
    base_ = buffer.bytes();
    theirs_.reset();
    new_ = deleted_ = false;
    buffer.select(buffer.selection());  // so that undo can come back to just here
}

void Document::revert() {
    if (!disk_path_.empty()) read_disk();
    if (deleted_) throw Error({disk_path_}, "the file has been deleted, so there is nothing to go back to");
    theirs_ ? resolve(true) : buffer.reset(base_);
}

bool Document::check_disk() {
    if (disk_path_.empty() || FileStamp::of(disk_path_) == stamp_) return false;
    try {
        const bool changed = read_disk();
        news_ |= changed;
        return changed;
    } catch (const Error&) {
        return false;  // the text that we hold is still good, and save() would say why
    }
}

bool Document::read_disk() {
    stamp_ = FileStamp::of(disk_path_);
    if (stamp_ == FileStamp{}) {
        theirs_.reset();
        return !new_ && !std::exchange(deleted_, true);
    }
    std::string bytes = read_file(disk_path_);
    new_ = false;
    const bool came_back = std::exchange(deleted_, false);
    if (bytes == theirs_) return false;
    if (bytes == base_) return std::exchange(theirs_, std::nullopt) || came_back;
    const bool agreed = !is_edited() || bytes == buffer.bytes();
    theirs_ = std::move(bytes);
    if (agreed) resolve(true);
    return true;
}

void Document::resolve(bool take_theirs) {
    if (!theirs_) return;
    base_ = *std::exchange(theirs_, std::nullopt);
    if (take_theirs) buffer.reset(base_);
}

std::string Document::base_fingerprint() const {
    return fingerprint(base_);
}

void Document::restore(const std::string& bytes, const std::string& base_fingerprint) {
    check_disk();
    buffer.reset(bytes);
    if (disk_path_.empty() || deleted_ || !is_edited() || base_fingerprint == fingerprint(base_)) return;
    // The file as it now is counts as another program's. The base itself is gone, so its fingerprint stands in.
    if (!theirs_) theirs_ = base_;
    base_ = base_fingerprint;
    news_ = true;
}

}  // namespace phi2
