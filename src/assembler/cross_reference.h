// Where a source defines and uses each name, for an editor.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "phi2/assembler/assembler.h"

namespace phi2 {

// It covers the lines that are assembled, so not those under a false IF, or in a macro that nothing uses.
struct CrossReference {
    // A name as it is written. Columns and lengths count characters, and a tab is one.
    struct Mention {
        Place place;
        int length = 0;  // 0 for a name that a macro has put together, which is written nowhere
    };

    struct Name {
        enum class Kind : uint8_t { label, cell, constant, macro };  // a #define is a macro too

        std::string name;  // the local label .L under TOP is TOP.L
        Kind kind = Kind::label;
        std::optional<int64_t> value{};  // the last, if it changes; none for a macro, or after an error
        // In order of file, line and column. A define from the options has no definition.
        std::vector<Mention> definitions{}, uses{};
    };

    std::vector<Name> names;                                // in the order in which they are first met
    std::map<std::string, std::vector<int>> skipped_lines;  // by file, in order: those that are only under a false IF

    // The name that is written at this place, or ends just before it. Null if there is none.
    const Name* name_at(const Place& place) const;
};

// Never throws for faulty source: it passes over faulty lines, and gives what it has found if it cannot go on.
CrossReference cross_reference(const SourceFile& source, const AssemblerOptions& options = {});

}  // namespace phi2
