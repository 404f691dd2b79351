// Internal: a source file's bytes as text.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace phi2::assembler {

struct SourceText {
    std::string text;
    std::set<int> doubtful_lines{};  // a string in each has the byte $A0, which was taken for a no-break space
};

// As decode_text(), but the strings of a CP437 file keep their bytes. There $A0 is a letter.
SourceText decode_source(std::string_view bytes);

}  // namespace phi2::assembler
