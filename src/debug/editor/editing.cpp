#include "phi2/debug/editor/editing.h"

#include <algorithm>
#include <cctype>
#include <utility>

namespace phi2 {
namespace {

enum class CharacterKind : uint8_t { edge, blank, word, sign };

CharacterKind kind_at(const TextBuffer& buffer, size_t offset) {
    const Character character = buffer.character_at(offset);
    const char32_t c = character.value;
    if (character.length == 0 || c == '\n') return CharacterKind::edge;
    if (c == ' ' || c == '\t' || c == 0xA0 || c == 0x3000) return CharacterKind::blank;
    return is_word_character(c) ? CharacterKind::word : CharacterKind::sign;
}

// The characters of one kind round `offset`.
TextRange run_at(const TextBuffer& buffer, size_t offset) {
    const TextRange line = buffer.lines()[buffer.line_at(offset)];
    if (offset >= line.end) return {offset, buffer.after(offset)};
    TextRange run{line.begin, line.begin};
    for (; run.end < line.end; run.end = buffer.after(run.end)) {
        if (kind_at(buffer, run.end) == kind_at(buffer, run.begin)) continue;
        if (run.end > offset) break;
        run.begin = run.end;
    }
    return run;
}

size_t destination(const TextBuffer& buffer, Motion motion) {
    const size_t caret = buffer.selection().caret;
    const TextRange line = buffer.lines()[buffer.line_at(caret)];
    const auto is_blank = [&](size_t offset) { return kind_at(buffer, offset) == CharacterKind::blank; };
    switch (motion) {
    case Motion::left: return buffer.before(caret);
    case Motion::right: return buffer.after(caret);
    case Motion::word_left: {
        const size_t start = run_at(buffer, buffer.before(caret)).begin;
        return is_blank(start) && start > line.begin ? run_at(buffer, buffer.before(start)).begin : start;
    }
    case Motion::word_right: {
        const size_t end = run_at(buffer, caret).end;
        return is_blank(end) ? run_at(buffer, end).end : end;
    }
    case Motion::line_start: return line.begin;
    case Motion::line_end: return line.end;
    case Motion::text_start: return buffer.all().begin;
    case Motion::text_end: break;
    }
    return buffer.all().end;
}

// A selection that ends at the start of a line leaves that line out.
std::pair<size_t, size_t> selected_lines(const TextBuffer& buffer) {
    const TextRange range = buffer.selection().range();
    return {buffer.line_at(range.begin), buffer.line_at(range.size() > 0 ? range.end - 1 : range.end)};
}

// Puts `bytes` in place of the blanks in the first `columns` of each selected line.
void replace_indentation(TextBuffer& buffer, size_t columns, const std::string& bytes) {
    const auto [first, last] = selected_lines(buffer);
    const bool had_selection = buffer.selection().range().size() > 0;
    const TextRange block{buffer.lines()[first].begin, buffer.after(buffer.lines()[last].end)};
    std::string replacement;
    for (size_t index = first; index <= last; ++index) {
        const TextRange line = buffer.lines()[index];
        size_t kept = line.begin;
        while (kind_at(buffer, kept) == CharacterKind::blank && buffer.column_at(kept) < columns)
            kept = buffer.after(kept);
        if (line.size() > 0) replacement += bytes;
        replacement.append(buffer.bytes(), kept, buffer.after(line.end) - kept);
    }
    if (buffer.bytes().compare(block.begin, block.size(), replacement) == 0) return;
    buffer.replace(block, replacement);
    buffer.select({block.begin, block.begin + (had_selection ? replacement.size() : 0)});
}

}  // namespace

bool is_word_character(char32_t c) {
    return c >= 0x80 ? c != 0xA0 && c != 0x3000 : c == '_' || std::isalnum(static_cast<int>(c)) != 0;
}

TextRange word_at(const TextBuffer& buffer, size_t offset) {
    const TextRange line = buffer.lines()[buffer.line_at(offset)];
    const bool word_is_behind = offset > line.begin && kind_at(buffer, offset) != CharacterKind::word;
    const TextRange run = run_at(buffer, word_is_behind ? buffer.before(offset) : offset);
    return {run.begin, std::min(run.end, line.end)};
}

void move_caret(TextBuffer& buffer, Motion motion, bool extend) {
    const TextRange range = buffer.selection().range();
    if (!extend && range.size() > 0 && (motion == Motion::left || motion == Motion::right))
        return move_caret_to(buffer, motion == Motion::left ? range.begin : range.end, false);
    move_caret_to(buffer, destination(buffer, motion), extend);
}

void move_caret_to(TextBuffer& buffer, size_t offset, bool extend) {
    buffer.select({extend ? buffer.selection().anchor : offset, offset});
}

void move_caret_down(TextBuffer& buffer, ptrdiff_t lines, bool extend) {
    const Selection from = buffer.selection();
    const size_t column = from.column.value_or(buffer.column_at(from.caret));
    const ptrdiff_t line = std::max<ptrdiff_t>(0, static_cast<ptrdiff_t>(buffer.line_at(from.caret)) + lines);
    const size_t caret = buffer.offset_at(static_cast<size_t>(line), static_cast<float>(column));
    buffer.select({extend ? from.anchor : caret, caret, column});
}

void select_word(TextBuffer& buffer) {
    const TextRange word = word_at(buffer, buffer.selection().caret);
    buffer.select({word.begin, word.end});
}

void select_line(TextBuffer& buffer) {
    const TextRange line = buffer.lines()[buffer.line_at(buffer.selection().caret)];
    buffer.select({line.begin, buffer.after(line.end)});
}

void select_all(TextBuffer& buffer) {
    buffer.select({buffer.all().begin, buffer.all().end});
}

void type_text(TextBuffer& buffer, std::string_view text) {
    const TextRange range = buffer.selection().range();
    const bool ends_word = text.find_first_of(" \t\n") != text.npos;
    buffer.replace(range, buffer.encode(text, range.begin), true);
    if (ends_word) buffer.select(buffer.selection());
}

void erase_text(TextBuffer& buffer, Motion motion) {
    const Selection selection = buffer.selection();
    const bool selected = selection.range().size() > 0;
    buffer.replace((selected ? selection : Selection{selection.caret, destination(buffer, motion)}).range(), "");
}

void indent(TextBuffer& buffer) {
    const TextRange range = buffer.selection().range();
    if (buffer.line_at(range.begin) == buffer.line_at(range.end)) return type_text(buffer, "\t");
    replace_indentation(buffer, 0, buffer.encode("\t", range.begin));
}

void outdent(TextBuffer& buffer) {
    replace_indentation(buffer, column_after('\t', 0), "");
}

Clipping copy_selection(const TextBuffer& buffer) {
    const TextRange range = buffer.selection().range();
    std::string text = buffer.text(range);
    std::erase(text, '\0');  // which would end it, on a clipboard
    return {std::move(text), buffer.bytes().substr(range.begin, range.size()), &buffer, buffer.charset()};
}

void paste_text(TextBuffer& buffer, std::string_view text, const Clipping& last_copied) {
    if (text.empty()) return;
    const TextRange range = buffer.selection().range();
    const bool is_ours =
        text == last_copied.text && &buffer == last_copied.source && buffer.charset() == last_copied.charset;
    buffer.replace(range, is_ours ? last_copied.bytes : buffer.encode(text, range.begin));
}

}  // namespace phi2
