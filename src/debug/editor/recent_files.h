// The files that were opened last, in a list that all windows share.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "phi2/base/files.h"

namespace phi2 {

// The list is only a convenience, so nothing here throws. One that cannot be read, or is of another version, is empty
// and is left as it is.
class RecentFiles {
public:
    static constexpr size_t kMost = 10;

    explicit RecentFiles(std::string location = user_path("XDG_STATE_HOME", "/.local/state", "recent"))
        : location_(std::move(location)) {}

    // Absolute, and the latest first.
    std::vector<std::string> paths() const;
    // What is not a file on disk is not added.
    void add(const std::string& path) const;
    void remove(const std::string& path) const { put(path, false); }

private:
    void put(const std::string& path, bool listed) const;

    std::string location_;
};

}  // namespace phi2
