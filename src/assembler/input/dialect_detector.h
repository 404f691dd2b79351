// Internal: detecting a file's dialect and layout from what is in it.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "phi2/assembler/syntax/dialect.h"
#include "phi2/assembler/syntax/statement.h"

namespace phi2::assembler {

inline constexpr int kStrong = 4;  // a dialect this far behind the best is no longer plausible

// Something that a file does. Its weight counts against each dialect that it is not native to.
struct DialectClue {
    DialectSet native;
    int weight;
    int times = 1;  // how often it can count
};

// What AND or SHR is in a field dialect, after the blank that would end the operand.
enum class Words : uint8_t {
    doubtful,  // a comment, but nothing else in the file is a comment without a mark
    comments,
    operators,
};

// How a file is to be read.
struct Syntax {
    const Dialect* dialect = nullptr;
    bool guessed = false;              // neither the file nor the user has stated the dialect
    DialectSet rivals = 0;             // the others that the file could well be in
    DialectSet doubts = 0;             // the rivals, and those that only a single clue keeps out
    DialectSet arithmetic_rivals = 0;  // those to compare expressions with: all, if no dialect fits exactly
    bool unmarked_comments = false;    // it has a comment in words with no semicolon before it
    bool tasm_directives = false;      // it has a directive that only TASM knows
    bool rorg_is_phase = false;        // as in vasm and DASM, where REND ends it
    bool text_constants = false;       // it uses A09's &NAME
    Words words = Words::doubtful;
    Layout layout;
    std::vector<DialectClue> clues{};  // with those of the files that include it

    // The dialect was stated, or is the only one that fits.
    bool is_certain() const { return !guessed || (rivals | arithmetic_rivals) == 0; }
    // It may be for an assembler in which only six characters of a name count.
    bool may_cut_names() const {
        return guessed && !dialect->free_form && (unmarked_comments || (rivals & kFreeDialects) == 0);
    }
};

// Chooses the dialect and its rivals from the clues.
void guess_dialect(Syntax& syntax);

// A file's own DIALECT line wins over `outer`, the syntax of the file that includes it or the user's choice.
Syntax detect_syntax(std::string_view text, const Syntax& outer);

}  // namespace phi2::assembler
