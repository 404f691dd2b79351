// Finding and replacing text in a buffer.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "phi2/debug/editor/text_buffer.h"

namespace phi2 {

struct Query {
    std::string text;  // UTF-8
    bool match_case = false, whole_words = false;

    bool operator==(const Query&) const = default;
};

// In order. Characters are compared, not bytes. No match overlaps another, or crosses the end of a line.
std::vector<TextRange> find_all(const TextBuffer& buffer, const Query& query);

class Search {
public:
    // `nearest` is for a query that is being typed: it starts each time from where the caret was before.
    enum class Match : uint8_t { nearest, next, previous };

    Query query;

    const std::vector<TextRange>& matches(const TextBuffer& buffer);
    // Which of them the selection is.
    std::optional<size_t> selected(const TextBuffer& buffer);
    // Returns whether it went round an end of the text. With no match, the selection stays.
    bool select(TextBuffer& buffer, Match wanted);

    // Both throw Error as the buffer does, and then change nothing.
    // Replaces the selection if that is a match, and selects the next.
    void replace(TextBuffer& buffer, std::string_view text);
    // As one step to undo. Returns how many there were.
    size_t replace_all(TextBuffer& buffer, std::string_view text);

private:
    std::tuple<const TextBuffer*, uint64_t, Charset, Query> searched_;
    std::vector<TextRange> matches_;
    size_t origin_ = 0;
    std::optional<Selection> nearest_;  // as select() last left it, from origin_
};

}  // namespace phi2
