// Internal: gathering a cross-reference in one pass.
#pragma once

#include <compare>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/assembler/cross_reference.h"
#include "phi2/assembler/input/source_stack.h"

namespace phi2::assembler {

enum class Role : uint8_t { definition, use };

class Mentions {
public:
    // `written` is the name, as a part of the frame's current text.
    void note_symbol(const SymbolEntry& symbol, Role role, const Frame& frame, std::string_view written);
    void note_macro(Role role, const Frame& frame, std::string_view written);
    void note_line(const Frame& frame, bool skipped);

    CrossReference finish() const;

private:
    struct Spot {
        uint32_t file;
        int line, column, length;

        auto operator<=>(const Spot&) const = default;
    };
    struct Entry {
        const SymbolEntry* symbol = nullptr;  // null for a macro
        std::string macro_name{};
        std::set<Spot> definitions{}, uses{};
    };
    struct Line {
        std::string_view text;
        bool skipped = false, assembled = false;
    };
    struct File {
        std::string path;
        std::vector<Line> lines;  // from 1
    };

    Line& line_of(const Frame& frame);
    Spot locate(const Frame& frame, std::string_view written);
    void note(Entry& entry, Role role, const Frame& frame, std::string_view written);

    std::deque<Entry> entries_;
    std::map<const SymbolEntry*, Entry*> symbols_;
    std::map<std::string, Entry*> macros_;  // by name in upper case
    std::map<uint32_t, File> files_;
};

}  // namespace phi2::assembler
