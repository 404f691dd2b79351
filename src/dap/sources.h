// A program's files and lines, as the editor names them.
#pragma once

#include <optional>
#include <vector>

#include "phi2/dap/protocol.h"
#include "phi2/debug/editor/document.h"
#include "phi2/session/source_map.h"

namespace phi2::dap {

// What the editor calls the first line and the first column.
struct Numbering {
    int first_line = 1, first_column = 1;
};

// The members "source", "line" and "column", as far as they are known for a file on disk.
Json locate(const Place& place, Numbering numbering);

class Sources {
public:
    // The instruction that a breakpoint on a line stands for, once for each time that the line was assembled.
    struct Code {
        int line = 0;
        std::vector<uint16_t> addresses;
    };

    // The map must outlive it.
    Sources(const SourceMap& map, Numbering numbering);

    // The members "source", "line" and "column" for the bytes at `address`, or none. Once a file has been edited, the
    // source is a copy of its text as it was assembled.
    Json locate(uint16_t address) const;
    // On the line, or on the next that has any. Throws Error.
    Code code_from(const Members& source, int line) const;
    // The answer to `source`. Throws Error.
    Json content(const Members& request) const;
    // A request of our own, since only the editor knows.
    void note_unsaved_edits(const Members& request);

private:
    struct File {
        Json on_disk, copy;  // the first is empty if the text did not come from there
        bool unsaved = false;
        mutable std::optional<FileStamp> stamp{};  // at the last look
        mutable bool changed = false;
    };

    std::vector<size_t> files_named(const Members& source) const;
    bool needs_copy(size_t index) const;

    const SourceMap& map_;
    Numbering numbering_;
    std::vector<File> files_;
};

// A line, such as a macro's, may have several instructions in a row. This is the first of those around `address`.
uint16_t start_of_line(const SourceMap& map, uint16_t address);

}  // namespace phi2::dap
