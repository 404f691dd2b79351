// Copies of unsaved edits, kept outside the user's folders, which outlast a process that is killed.
#pragma once

#include <ctime>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "phi2/base/files.h"
#include "phi2/base/immovable.h"
#include "phi2/debug/editor/document.h"
#include "phi2/platform/files.h"

namespace phi2 {

struct RecoveryCopy {
    std::string program, path;
    std::string base_fingerprint;  // empty if the text never had a file
    std::string bytes;
    std::string location;  // of the copy itself
    std::time_t time = 0;
};

// One process's copies. They stay when it is destroyed, since that may be by an exception.
class Recovery : Immovable {
public:
    explicit Recovery(std::string folder = user_path("XDG_STATE_HOME", "/.local/state", "recovery"))
        : folder_(std::move(folder)) {}

    // Keeps a copy of each document that is unsaved, and of no other. Throws Error, once for each text.
    void update(const std::deque<Document>& documents, const std::string& program);
    void clear() { update({}, ""); }

    // Those of processes that have ended, oldest first.
    std::vector<RecoveryCopy> abandoned() const;
    static void discard(const std::string& location);

private:
    void claim_folder();

    std::string folder_, own_folder_;
    std::optional<platform::FolderLock> lock_;  // on own_folder_
    std::map<size_t, std::string> kept_;        // each copy's contents, by the document's index
};

}  // namespace phi2
