// Internal: the words of a line of a listing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "phi2/assembler/syntax/cursor.h"

namespace phi2::listing {

using assembler::Cursor;
using assembler::Fault;

struct Word {
    std::string_view text;
    size_t at = 0;      // its offset in the line
    size_t column = 0;  // as printed, from 0
    size_t gap = 0;     // the blanks before it; a tab is at least two
};

size_t printed_column(std::string_view line, size_t at);

// The words from `at` up to a comment. A few characters in double quotes are one word.
std::vector<Word> words_from(std::string_view line, size_t at);

bool is_hex(std::string_view text);
bool is_decimal(std::string_view text);
bool has_digit(std::string_view text);
// The digits must be of that base. Only the last eight count.
uint32_t number_of(std::string_view digits, uint32_t radix = 16);

// One or more bytes: 86, 8607B7, 07-39 or 86,07.
bool is_group(std::string_view text);
// The same with dollar signs: $86 or $86,$07.
bool is_dollar_group(std::string_view text);
// What stands for a byte that is not known, such as xx.
bool is_placeholder(std::string_view text);
// Hex digits, but for one character, or for those that a scanner takes for digits.
bool is_nearly_hex(std::string_view text);
// Whether a scanner or a typist may put one for the other, as with O and 0.
bool look_alike(char first, char second);

// The error for a word that stands among the bytes and is none.
Fault misread(const Word& word);

}  // namespace phi2::listing
