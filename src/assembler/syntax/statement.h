// Internal: finding the label and the operation in a line.
#pragma once

#include <functional>
#include <string_view>
#include <utility>

#include "phi2/assembler/syntax/cursor.h"
#include "phi2/assembler/syntax/keywords.h"

namespace phi2::assembler {

// When "* = ..." in the first column sets the origin, rather than being a comment.
enum class StarOrigin : uint8_t { never, with_plain_address, always };

// How a file places its fields.
struct Layout {
    bool numbered = false;    // each line starts with an editor's line number
    bool flush_left = false;  // the indentation was lost, so the first column may hold any operation
    bool indented_labels = false;
    bool sb_directives = false;  // the SB-Assembler's, in which the first column is always a label
    size_t margin = 0;           // the blanks before every line, as in text copied from a page
    StarOrigin star_origin = StarOrigin::never;
};

// Finds line numbers and a margin. The rest depends on the dialect.
Layout detect_layout(std::string_view text);

struct Statement {
    std::string_view label;  // without its colon
    std::string_view operation;
    const Keyword* keyword = nullptr;  // null for a macro, or an unknown word
    Cursor operands;                   // at the first character after the blanks
    bool star_comment = false;
    bool colon = false;
    bool is_flush_left = false;  // but for a margin or a line number

    bool is(auto... any) const { return keyword != nullptr && keyword->is(any...); }
    size_t offset_of(std::string_view part) const { return static_cast<size_t>(part.data() - operands.line.data()); }
    size_t operation_at() const { return offset_of(operation); }
    Fault fault(std::string message) const { return {operation_at(), std::move(message)}; }
};

// Never fails: with no operation, whatever could not be read is left in `operands`.
Statement split_statement(std::string_view line, const Layout& layout,
                          const std::function<bool(std::string_view)>& is_macro);

// Whether the line is "* = $100" or "*=*+2", with no more than a marked comment.
bool is_plain_star_origin(std::string_view line);

// Takes lines from `text` up to the first with an instruction or a directive. The result is empty if there is none.
Statement first_statement(std::string_view& text, const Layout& layout);

}  // namespace phi2::assembler
