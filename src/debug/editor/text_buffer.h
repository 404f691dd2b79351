// A file's bytes, seen as lines of text, with a selection and unlimited undo. The bytes are never converted, so an
// edit changes only those that it covers. Every place in the text is an offset into them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/base/charset.h"

namespace phi2 {

struct TextRange {
    size_t begin = 0, end = 0;

    size_t size() const { return end - begin; }
};

struct Selection {
    size_t anchor = 0, caret = 0;
    std::optional<size_t> column;  // that moving up and down aims for

    TextRange range() const { return {std::min(anchor, caret), std::max(anchor, caret)}; }
    bool operator==(const Selection&) const = default;
};

class TextBuffer {
public:
    explicit TextBuffer(std::string bytes, bool read_only = false);

    const std::string& bytes() const { return bytes_; }
    uint64_t revision() const { return revision_; }  // grows whenever the bytes change
    Charset charset() const { return format_.charset; }
    // Corrects a wrong guess among those with one-byte units. The bytes stay as they are.
    void read_as(Charset charset);

    // All but the byte-order mark, and any Ctrl-Z or padding at the end.
    TextRange all() const { return {format_.mark, bytes_.size() - format_.padding}; }
    // Each without its line end. There is at least one.
    const std::vector<TextRange>& lines() const { return lines_; }
    size_t line_at(size_t offset) const;
    // Any line end is the one character '\n'. At the end of the text, the length is 0.
    Character character_at(size_t offset) const;
    size_t after(size_t offset) const { return offset + character_at(offset).length; }
    size_t before(size_t offset) const { return character_start(std::max<size_t>(offset, 1) - 1); }
    size_t column_at(size_t offset) const;
    size_t offset_at(size_t line, float column) const;  // the nearest
    std::string text(TextRange range) const;            // UTF-8 with LF line ends

    const Selection& selection() const { return selection_; }
    void select(Selection selection);

    // A mark is an offset that moves with the text round it. add_mark() returns its number.
    size_t add_mark(size_t offset);
    size_t marked(size_t mark) const { return marks_[mark]; }

    // The bytes for UTF-8 that is to go at `offset`, with the line end that is used there.
    // Throws Error if the charset lacks any of it.
    std::string encode(std::string_view text, size_t offset) const;

    // Leaves the caret after the new bytes. Edits that are `typed` are undone together, until the next select().
    // Throws Error if the buffer is read-only.
    void replace(TextRange range, std::string bytes, bool typed = false);
    // Takes another version of the whole file, in any charset. That too can be undone.
    void reset(std::string_view bytes);
    // Each returns whether there was anything to do.
    bool undo() { return replay(undo_, redo_); }
    bool redo() { return replay(redo_, undo_); }

private:
    struct Format {
        Charset charset = Charset::utf8;
        size_t mark = 0, padding = 0;  // in bytes
    };

    // What to put back. Applying it turns it into its own opposite.
    struct Change {
        TextRange range;
        std::string bytes;
        Selection selection;
        std::optional<Format> format;
        uint64_t group = 0;
    };

    static Format format_of(std::string_view bytes);
    void record(Change change);
    void apply(Change& change);
    bool replay(std::vector<Change>& from, std::vector<Change>& to);
    void find_lines();
    size_t character_start(size_t offset) const;

    std::string bytes_;
    Format format_;
    std::vector<TextRange> lines_;
    Selection selection_;
    std::vector<size_t> marks_;
    std::vector<Change> undo_, redo_;
    uint64_t revision_ = 0, group_ = 0;
    bool read_only_, typing_ = false;
};

}  // namespace phi2
