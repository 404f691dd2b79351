// Takes apart the ROM that a workspace runs. Each change is in the notes' file before it returns, and the run goes on
// as it was. Everything here throws Error.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/debug/disassembly.h"
#include "phi2/debug/workspace.h"

namespace phi2 {

// Whether the workspace has a program of bytes, whose notes have a place to live. Source has its own names and
// comments.
bool takes_notes(const Workspace& workspace);

class RomEditor {
public:
    // An instruction that has been typed, and how it fits.
    struct Fitting {
        Segment bytes;
        size_t padding = 0;               // the NOPs at the end of `bytes`
        std::vector<std::string> covers;  // the rows after the first that it runs into
    };

    // The workspace must outlive it.
    explicit RomEditor(Workspace& workspace) : workspace_(workspace) {}

    // All of memory as it is now, or as it last was. It lasts until the next call that is not const.
    const Disassembly& text();
    const Disassembly& last_text() { return text_ ? *text_ : text(); }
    const Notes& notes() const;
    // As in an address box, and the disassembly's own labels count too.
    uint16_t resolve(std::string_view typed);

    // Takes up what others have written to the notes. Returns whether there was anything.
    bool check_files();

    // Empty text removes it.
    void name(uint16_t address, const std::string& name);
    void comment(uint16_t address, const std::string& comment);
    void mark(const Mark& mark);
    void unmark(AddressRange range);

    // Assembles one line in place of the row at `address`. It changes nothing.
    Fitting fit(uint16_t address, const std::string& line);
    void patch(const Segment& bytes);
    void unpatch(AddressRange range);

    // The ROM that holds `address`, with its patches, in the format that the name implies. Returns that, in words.
    std::string save_image(uint16_t address, const std::string& path);
    // What `phi2 dis` prints.
    void save_source(const std::string& path);

private:
    Notebook& notebook() const;
    Image with_labels(std::string_view typed);
    void change(uint16_t address, const std::function<void(Notes&)>& edit);
    void adopt_notes();
    std::vector<FileStamp> stamps() const;

    Workspace& workspace_;
    LiveDisassembly live_;
    std::optional<Disassembly> text_;
    std::optional<std::vector<FileStamp>> stamps_;
    uint64_t generation_ = 0, revision_ = 0;  // that `text_` is of
};

}  // namespace phi2
