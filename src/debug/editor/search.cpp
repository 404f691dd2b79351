#include "phi2/debug/editor/search.h"

#include <algorithm>
#include <utility>

#include "phi2/base/encoding.h"
#include "phi2/debug/editor/editing.h"

namespace phi2 {
namespace {

char32_t folded(char32_t c, const Query& query) {
    return !query.match_case && c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

// ASCII takes a short cut, since the buffer converts each character of UTF-16 by itself.
Character searched_character(const TextBuffer& buffer, CodeUnit unit, size_t offset) {
    const char32_t value = unit.at(buffer.bytes(), offset);
    return value < 0x80 ? Character{value, unit.width} : buffer.character_at(offset);
}

}  // namespace

std::vector<TextRange> find_all(const TextBuffer& buffer, const Query& query) {
    std::u32string wanted, text;
    for (std::string_view rest = query.text; !rest.empty(); rest.remove_prefix(first_code_point(rest).length))
        wanted += folded(first_code_point(rest).value, query);
    if (wanted.empty()) return {};

    const auto splits_word = [&](size_t at) {
        return at > 0 && at < text.size() && is_word_character(text[at - 1]) && is_word_character(text[at]);
    };
    const CodeUnit unit = code_unit(buffer.charset());
    std::vector<TextRange> matches;
    std::vector<size_t> offsets;  // of each character of `text`, and of its end
    for (const TextRange& line : buffer.lines()) {
        text.clear();
        for (offsets.assign(1, line.begin); offsets.back() + unit.width <= line.end;) {
            const Character character = searched_character(buffer, unit, offsets.back());
            text += folded(character.value, query);
            offsets.push_back(offsets.back() + character.length);
        }
        for (size_t at = text.find(wanted); at != text.npos;) {
            const size_t end = at + wanted.size();
            const bool counts = !query.whole_words || !(splits_word(at) || splits_word(end));
            if (counts) matches.push_back({offsets[at], offsets[end]});
            at = text.find(wanted, counts ? end : at + 1);
        }
    }
    return matches;
}

const std::vector<TextRange>& Search::matches(const TextBuffer& buffer) {
    const decltype(searched_) now{&buffer, buffer.revision(), buffer.charset(), query};
    if (std::exchange(searched_, now) != now) matches_ = find_all(buffer, query);
    return matches_;
}

std::optional<size_t> Search::selected(const TextBuffer& buffer) {
    const TextRange range = buffer.selection().range();
    const auto match = std::ranges::lower_bound(matches(buffer), range.begin, {}, &TextRange::begin);
    if (match == matches_.end() || match->begin != range.begin || match->end != range.end) return std::nullopt;
    return static_cast<size_t>(match - matches_.begin());
}

bool Search::select(TextBuffer& buffer, Match wanted) {
    if (matches(buffer).empty()) return false;
    const TextRange range = buffer.selection().range();
    if (wanted != Match::nearest || buffer.selection() != nearest_)
        origin_ = wanted == Match::next ? range.end : range.begin;
    auto match = std::ranges::lower_bound(matches_, origin_, {}, &TextRange::begin);
    const bool wraps = match == (wanted == Match::previous ? matches_.begin() : matches_.end());
    if (wraps) match = wanted == Match::previous ? matches_.end() : matches_.begin();
    if (wanted == Match::previous) --match;
    buffer.select({match->begin, match->end});
    nearest_ = wanted == Match::nearest ? std::optional(buffer.selection()) : std::nullopt;
    return wraps;
}

void Search::replace(TextBuffer& buffer, std::string_view text) {
    const TextRange range = buffer.selection().range();
    if (selected(buffer)) buffer.replace(range, buffer.encode(text, range.begin));
    select(buffer, Match::next);
}

size_t Search::replace_all(TextBuffer& buffer, std::string_view text) {
    const std::vector<TextRange>& all = matches(buffer);
    if (all.empty()) return 0;
    std::string bytes;
    size_t done = all.front().begin;
    for (const TextRange& match : all) {
        bytes.append(buffer.bytes(), done, match.begin - done).append(buffer.encode(text, match.begin));
        done = match.end;
    }
    const size_t line = buffer.line_at(buffer.selection().caret), column = buffer.column_at(buffer.selection().caret);
    buffer.replace({all.front().begin, done}, std::move(bytes));
    move_caret_to(buffer, buffer.offset_at(line, static_cast<float>(column)), false);
    return all.size();
}

}  // namespace phi2
