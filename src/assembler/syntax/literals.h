// Internal: numbers, characters and strings. Each reader throws Fault, or leaves the cursor after what it read.
#pragma once

#include <cstdint>
#include <string>

#include "phi2/assembler/syntax/cursor.h"
#include "phi2/assembler/syntax/dialect.h"

namespace phi2::assembler {

// 31, $1F, %101, @21, 0x1F, 0b101, 1FH, 101B, 21Q, 21O or 31D.
bool at_number(const Cursor& cursor);
int64_t read_number(Cursor& cursor, int radix);

// 'A, 'A', "A" or 'AB'.
inline constexpr size_t kLongestCharacter = 4;
int64_t read_character(Cursor& cursor, const Dialect& dialect);
int64_t number_of_text(std::string_view text, size_t at);

// Text between two of the character at the cursor, as Latin-1.
std::string read_string(Cursor& cursor, const Dialect& dialect);
// The reverse, for a dialect with escapes.
std::string as_literal(std::string_view text);
// One character of text, as Latin-1.
char read_text_character(Cursor& cursor);

bool has_escapes(char delimiter, const Dialect& dialect);
// Whether a string, with its quotes, holds \r, \n or \', which are almost surely meant as escapes.
bool has_common_escape(std::string_view quoted);

// Whether a list's item here is a quoted string, rather than an expression that starts with a character.
bool at_string_item(const Cursor& cursor, const Dialect& dialect);

// Whether the item is 3 DUP (...), with a count of one word.
bool at_duplication(Cursor cursor);

// Moves past the character or string at a quote, without failing.
void skip_quoted(Cursor& cursor, const Dialect& dialect);
// The same, or else past a word or one character.
void skip_token(Cursor& cursor, const Dialect& dialect);

// Bare, in quotes or in angle brackets.
std::string read_file_name(Cursor& cursor);

// "unexpected '!'", naming the code point of a character that only looks like ASCII.
std::string unexpected(const Cursor& cursor);

}  // namespace phi2::assembler
