#include "phi2/cli/disk_files.h"

#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/devices/disk.h"
#include "phi2/platform/process.h"
#include "phi2/platform/terminal.h"

namespace phi2::cli {
namespace {

// Writes come in bursts, and the whole file is replaced each time.
constexpr std::chrono::milliseconds kSaveDelay{200};

std::atomic<int> unsaved_disks = 0;

// The line ends well on a raw terminal too.
void warn_of_disk(const std::string& path, const std::string& message) {
    fmt::print(stderr, "{}{}\n", format_message({path}, "warning", message),
               platform::is_terminal(platform::kStandardError) ? "\r" : "");
}

std::string unused_name(const std::string& path) {
    for (int number = 1;; ++number)
        if (std::string name = fmt::format("{}.{}", path, number); !is_file(name)) return name;
}

}  // namespace

void wait_for_disks() {
    constexpr std::chrono::milliseconds kPause{10};
    for (int pauses = 0; pauses < 200 && unsaved_disks > 0; ++pauses) std::this_thread::sleep_for(kPause);
}

DiskFile::DiskFile(std::string path, bool read_only)
    : path_(std::move(path)),
      read_only_(read_only),
      saved_path_(path_),
      saved_(read_file(path_)),
      original_(saved_),
      image_(saved_) {
    if (read_only) return;
    if (std::error_code error;
        !std::filesystem::is_regular_file(path_, error) || descriptor_named(path_) || !platform::may_write(path_))
        throw Error({path_}, "this disk image cannot be written; --read-only uses it as it is");
    const OutputFile trial(path_);
    thread_ = std::thread(&DiskFile::keep_saving, this);
}

void DiskFile::insert(Machine& machine, size_t drive) try {
    const std::lock_guard lock(mutex_);
    const Disk* resumed = machine.port<DiskDrive>(drive).disk();
    if (resumed != nullptr && resumed->image() != image_)
        throw Error("this image differs from the disk in the saved state; without --disk, the state uses its own copy");
    Disk disk = resumed != nullptr ? *resumed : Disk(image_);
    disk.write_protected = read_only_;
    machine.input(drive, &DiskDrive::insert, disk, [this](const Disk& changed) {
        const std::lock_guard changing(mutex_);
        image_ = changed.image();
        changed_ = true;
        if (!std::exchange(unsaved_, true)) ++unsaved_disks;
        wake_.notify_one();
    });
} catch (const Error& error) {
    throw Error({path_}, error.message());
}

void DiskFile::keep_saving() {
    platform::keep_signals_from_this_thread();  // their handler waits for it
    bool warned = false;
    std::unique_lock lock(mutex_);
    for (bool last = false; !last;) {
        wake_.wait(lock, [&] { return changed_ || stopping_; });
        last = wake_.wait_for(lock, kSaveDelay, [&] { return stopping_; });
        if (!std::exchange(changed_, false)) continue;
        const std::string image = image_;
        lock.unlock();
        try {
            save(image);
            warned = false;
        } catch (const Error& error) {
            if (!std::exchange(warned, true)) warn_of_disk(path_, error.message());
        }
        lock.lock();
        changed_ = changed_ || warned;
        if (!changed_ && std::exchange(unsaved_, false)) --unsaved_disks;
    }
}

// If another program has changed the file, neither its work nor this run's is lost.
void DiskFile::save(const std::string& image) {
    if (image == saved_) return;
    if (is_file(saved_path_) && read_file(saved_path_) != saved_) {
        saved_path_ = unused_name(path_);
        warn_of_disk(path_,
                     "another program has changed this image, so this run's disk is now " + in_quotes(saved_path_));
    }
    // After a restart, there is no going forward to the writes again.
    if (image == original_ && saved_ != taken_back_) {
        const std::string copy = unused_name(path_);
        write_file(copy, saved_);
        taken_back_ = saved_;
        warn_of_disk(path_, "all of this run's writes were taken back; the disk as it was is " + in_quotes(copy));
    }
    write_file(saved_path_, image);
    saved_ = image;
}

void DiskFile::stop() {
    if (!thread_.joinable()) return;
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void DiskFile::finish() {
    stop();
    if (!read_only_) save(image_);
}

DiskFiles::DiskFiles(const std::vector<std::string>& paths, bool read_only) : read_only_(read_only) {
    for (size_t index = 0; index < paths.size(); ++index) {
        for (size_t other = 0; other < index && !read_only; ++other)
            if (is_same_file(paths[other], paths[index]))
                throw Error({paths[index]}, "one image cannot be in two drives");
        files_.emplace_back(paths[index], read_only);
    }
}

void DiskFiles::insert(Machine& machine) {
    auto file = files_.begin();
    const std::vector<size_t> drives = machine.find_ports<DiskDrive>();
    if (files_.size() > drives.size())
        throw Error(fmt::format("--disk: the machine {} has {} disk drives", machine.spec().name,
                                drives.empty() ? "no" : "only " + std::to_string(drives.size())));
    for (size_t index = 0; file != files_.end(); ++index) file++->insert(machine, drives[index]);
    for (size_t index = files_.size(); index < drives.size() && read_only_; ++index) {
        const Disk* resumed = machine.port<DiskDrive>(drives[index]).disk();
        if (resumed == nullptr) continue;
        Disk disk = *resumed;
        disk.write_protected = true;
        machine.input(drives[index], &DiskDrive::insert, disk, [](const Disk& /*changed*/) {});
    }
    if (drives.empty() || std::exchange(noted_, true)) return;
    if (machine.port<DiskDrive>(drives[0]).disk() == nullptr)
        fmt::print(stderr, "note: drive 0 is empty; --disk FILE fills it\n");
    for (size_t index = files_.size(); index < drives.size(); ++index)
        if (machine.port<DiskDrive>(drives[index]).disk() != nullptr)
            fmt::print(
                stderr,
                "note: drive {} has the saved state's copy of its disk; without --disk, no write reaches an image\n",
                index);
}

void DiskFiles::finish() {
    for (DiskFile& file : files_) file.finish();
}

}  // namespace phi2::cli
