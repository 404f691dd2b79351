// Finding how a file places its fields.
#include <algorithm>
#include <cstdint>

#include "phi2/assembler/syntax/statement.h"

namespace phi2::assembler {
namespace {

// Whether nine in ten of the first lines start with a number.
bool has_line_numbers(std::string_view text) {
    int numbered = 0, lines = 0;
    while (!text.empty() && lines < 50) {
        Cursor cursor = Cursor{take_line(text)}.after_blanks();
        if (cursor.at_line_end()) continue;
        ++lines;
        if (!cursor.take_while(is_digit).empty() && !is_letter(cursor.peek())) ++numbered;
    }
    return numbered * 10 > lines * 9;
}

// The indentation of every line, if labels stand at it and operations further in.
size_t common_margin(std::string_view text) {
    size_t margin = SIZE_MAX, operation_margin = SIZE_MAX;
    bool labels = false;
    while (!text.empty() && margin > 0) {
        Cursor cursor = Cursor{take_line(text)}.after_blanks();
        const size_t indent = cursor.at;
        if (cursor.at_line_end()) continue;
        if (indent < margin) labels = false;
        margin = std::min(margin, indent);
        const bool operation = find_keyword(cursor.take_name()) != nullptr;
        cursor.skip_blanks();
        const bool labelled = find_keyword(cursor.take_name()) != nullptr;
        if (operation && !labelled) operation_margin = std::min(operation_margin, indent);
        if (labelled && !operation && indent == margin) labels = true;
    }
    return labels && operation_margin > margin ? margin : 0;
}

}  // namespace

Layout detect_layout(std::string_view text) {
    const bool numbered = has_line_numbers(text);
    return {.numbered = numbered, .margin = numbered ? 0 : common_margin(text)};
}

}  // namespace phi2::assembler
