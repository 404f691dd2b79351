#include "phi2/debug/editor/text_buffer.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/base/text.h"

namespace phi2 {
namespace {

// A byte for each code unit, which is enough to find line ends and padding. No charset uses those within a character.
std::string narrow_units(std::string_view bytes, CodeUnit unit) {
    if (unit.width == 1) return std::string(bytes);
    std::string units(bytes.size() / unit.width, ' ');
    for (size_t index = 0; index < units.size(); ++index)
        units[index] = static_cast<char>(std::min<char32_t>(unit.at(bytes, index * unit.width), 0x7F));
    return units;
}

}  // namespace

TextBuffer::TextBuffer(std::string bytes, bool read_only)
    : bytes_(std::move(bytes)), format_(format_of(bytes_)), read_only_(read_only) {
    find_lines();
    select({});
}

TextBuffer::Format TextBuffer::format_of(std::string_view bytes) {
    const Charset charset = detect_charset(bytes);
    const CodeUnit unit = code_unit(charset);
    const Character first = bytes.empty() ? Character{} : first_character(bytes, charset);
    const size_t text_end = without_padding(narrow_units(bytes, unit)).size() * unit.width;
    return {charset, first.value == 0xFEFF ? first.length : 0, bytes.size() - text_end};
}

void TextBuffer::read_as(Charset charset) {
    if (code_unit(charset).width != 1 || code_unit(format_.charset).width != 1) return;
    format_.charset = charset;
    select(selection_);
}

void TextBuffer::find_lines() {
    const CodeUnit unit = code_unit(charset());
    const std::string units = narrow_units(std::string_view(bytes_).substr(all().begin, all().size()), unit);
    lines_.assign(1, all());
    for (size_t index = 0; index < units.size(); ++index) {
        if (units[index] != '\n' && units[index] != '\r') continue;
        lines_.back().end = all().begin + index * unit.width;
        index += leading_line_end(std::string_view(units).substr(index)) - 1;
        lines_.push_back({all().begin + (index + 1) * unit.width, all().end});
    }
}

size_t TextBuffer::line_at(size_t offset) const {
    const auto next = std::partition_point(lines_.begin() + 1, lines_.end(),
                                           [&](const TextRange& line) { return line.begin <= offset; });
    return static_cast<size_t>(next - lines_.begin()) - 1;
}

Character TextBuffer::character_at(size_t offset) const {
    const size_t line = line_at(offset), end = lines_[line].end;
    if (offset < end) return first_character(std::string_view(bytes_).substr(offset, end - offset), charset());
    return line + 1 < lines_.size() ? Character{'\n', lines_[line + 1].begin - offset, "\n"} : Character{};
}

// Shift-JIS can only be read forwards, so this starts from the line's beginning.
size_t TextBuffer::character_start(size_t offset) const {
    offset = std::clamp(offset, all().begin, all().end);
    size_t start = lines_[line_at(offset)].begin;
    for (size_t next = start; next <= offset && start < offset; next = after(next)) start = next;
    return start;
}

size_t TextBuffer::column_at(size_t offset) const {
    size_t column = 0;
    for (size_t at = lines_[line_at(offset)].begin; at < offset; at = after(at))
        column = column_after(character_at(at).value, column);
    return column;
}

size_t TextBuffer::offset_at(size_t line, float column) const {
    const TextRange range = lines_[std::min(line, lines_.size() - 1)];
    size_t at = range.begin;
    for (size_t left = 0; at < range.end; at = after(at)) {
        const size_t right = column_after(character_at(at).value, left);
        if (2 * column <= static_cast<float>(std::exchange(left, right) + right)) break;
    }
    return at;
}

std::string TextBuffer::text(TextRange range) const {
    std::string text;
    while (range.begin < range.end) {
        const Character character = character_at(range.begin);
        text += character.utf8;
        range.begin += character.length;
    }
    return text;
}

void TextBuffer::select(Selection selection) {
    selection_ = {character_start(selection.anchor), character_start(selection.caret), selection.column};
    typing_ = false;
}

size_t TextBuffer::add_mark(size_t offset) {
    marks_.push_back(offset);
    return marks_.size() - 1;
}

std::string TextBuffer::encode(std::string_view text, size_t offset) const {
    // At the start of a line the end of the one above is used, since an LF there would join its CR.
    size_t line = line_at(offset);
    if (line > 0 && (offset == lines_[line].begin || line + 1 == lines_.size())) --line;
    const std::string line_end = line + 1 < lines_.size()
                                     ? bytes_.substr(lines_[line].end, lines_[line + 1].begin - lines_[line].end)
                                     : encode_character("\n", charset()).value_or("\n");
    std::string bytes;
    while (!text.empty()) {
        const size_t ending = leading_line_end(text);
        const auto [value, length] = first_code_point(text);
        const auto encoded = ending > 0 ? line_end : encode_character(text.substr(0, length), charset());
        if (!encoded)
            throw Error(fmt::format("nothing was inserted: this file is in {}, which has no {} (U+{:04X})",
                                    charset_name(charset()), in_quotes(text.substr(0, length)), uint32_t{value}));
        bytes += *encoded;
        text.remove_prefix(std::max(ending, length));
    }
    return bytes;
}

void TextBuffer::replace(TextRange range, std::string bytes, bool typed) {
    if (read_only_) throw Error("the source in a saved state can be read, but not edited");
    if (range.size() == 0 && bytes.empty()) return;
    if (!typed || !typing_) ++group_;
    const size_t caret = range.begin + bytes.size();
    record({range, std::move(bytes), {caret, caret}});
    typing_ = typed;
}

void TextBuffer::reset(std::string_view bytes) {
    if (bytes == bytes_) return;
    const size_t line = line_at(selection_.caret), column = column_at(selection_.caret);
    // Only the part that differs is kept for undoing.
    const auto [ours, theirs] = std::mismatch(bytes_.begin(), bytes_.end(), bytes.begin(), bytes.end());
    const auto [our_end, their_end] = std::mismatch(bytes_.rbegin(), std::make_reverse_iterator(ours), bytes.rbegin(),
                                                    std::make_reverse_iterator(theirs));
    ++group_;
    record({{static_cast<size_t>(ours - bytes_.begin()), static_cast<size_t>(bytes_.rend() - our_end)},
            std::string(theirs, their_end.base()),
            {},
            format_of(bytes)});
    const size_t caret = offset_at(line, static_cast<float>(column));
    select({caret, caret});
}

void TextBuffer::record(Change change) {
    change.group = group_;
    apply(undo_.emplace_back(std::move(change)));
    redo_.clear();
}

void TextBuffer::apply(Change& change) {
    // Those inside the change keep their lines, since replacing all or reverting is one change of many lines.
    std::vector<std::pair<size_t*, size_t>> inside;
    for (size_t& mark : marks_) {
        if (mark >= change.range.end)
            mark = mark - change.range.size() + change.bytes.size();
        else if (mark > change.range.begin)
            inside.emplace_back(&mark, line_at(mark));
    }
    std::string removed = bytes_.substr(change.range.begin, change.range.size());
    bytes_.replace(change.range.begin, change.range.size(), change.bytes);
    change.range.end = change.range.begin + change.bytes.size();
    change.bytes = std::move(removed);
    if (change.format) std::swap(format_, *change.format);
    ++revision_;
    find_lines();
    for (const auto& [mark, line] : inside) *mark = std::min(offset_at(line, 0), change.range.end);
    select(std::exchange(change.selection, selection_));
}

bool TextBuffer::replay(std::vector<Change>& from, std::vector<Change>& to) {
    if (from.empty()) return false;
    for (const uint64_t group = from.back().group; !from.empty() && from.back().group == group; from.pop_back())
        apply(to.emplace_back(std::move(from.back())));
    return true;
}

}  // namespace phi2
