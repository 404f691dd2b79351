// What the keys and the mouse do to a buffer. Those that change it throw Error as it does, and then change nothing.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "phi2/debug/editor/text_buffer.h"

namespace phi2 {

enum class Motion : uint8_t { left, right, word_left, word_right, line_start, line_end, text_start, text_end };

bool is_word_character(char32_t character);
// The word that is at `offset` or ends there, or else the signs or blanks that do.
TextRange word_at(const TextBuffer& buffer, size_t offset);

// `extend` keeps the selection's anchor, as Shift does.
void move_caret(TextBuffer& buffer, Motion motion, bool extend);
void move_caret_to(TextBuffer& buffer, size_t offset, bool extend);
void move_caret_down(TextBuffer& buffer, ptrdiff_t lines, bool extend);

// The first two select round the caret.
void select_word(TextBuffer& buffer);
void select_line(TextBuffer& buffer);
void select_all(TextBuffer& buffer);

// Replaces the selection with UTF-8. Typing is undone a word at a time.
void type_text(TextBuffer& buffer, std::string_view text);
// Erases the selection, or else as far as the motion goes.
void erase_text(TextBuffer& buffer, Motion motion);
// Types a tab, or puts one before each line of a selection of several.
void indent(TextBuffer& buffer);
void outdent(TextBuffer& buffer);

// The selection as it was copied. Pasting it into the same buffer uses its bytes, so moving text never alters it.
struct Clipping {
    std::string text, bytes;
    const TextBuffer* source = nullptr;
    Charset charset = Charset::utf8;
};

Clipping copy_selection(const TextBuffer& buffer);
void paste_text(TextBuffer& buffer, std::string_view text, const Clipping& last_copied);

}  // namespace phi2
