// Getting about in a program's source: to a name's definition, to its uses, and back again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/assembler/cross_reference.h"
#include "phi2/debug/workspace.h"

namespace phi2 {

// A place to go to, as a list shows it. It holds until its document is edited.
struct Destination {
    std::string title, detail;       // a name and its value, or a line's number and its text
    std::optional<size_t> document;  // none for a symbol that has no line
    size_t line = 0;                 // counted from 0, like `character`
    size_t character = 0, length = 0;
    std::optional<uint16_t> address;  // of a symbol that has no line
};

// The names in the documents' text as it is now, saved or not, and faulty or not. What the source does not explain,
// such as a name in a listing, is looked up among the loaded program's symbols.
class SourceIndex {
public:
    // Included files that are not yet among the documents are added. The workspace must outlive it.
    SourceIndex(Workspace& workspace, AssemblerOptions options);

    // Of the name at the document's caret. They throw Error, saying why, if they would be empty.
    std::vector<Destination> definitions(size_t document) const;
    std::vector<Destination> uses(size_t document) const;
    // In order of name.
    std::vector<Destination> symbols() const;
    // Whether the line, counted from 0, is only under a false IF.
    bool is_skipped(size_t document, size_t line) const;

private:
    using Name = CrossReference::Name;

    std::string word_at_caret(size_t document) const;
    std::vector<const Name*> names_at_caret(size_t document) const;
    std::optional<Destination> destination(const CrossReference::Mention& mention) const;
    std::vector<Destination> destinations(const std::vector<const Name*>& names,
                                          std::vector<CrossReference::Mention> Name::*mentions) const;
    Destination destination(const Symbol& symbol) const;
    Destination line_destination(size_t document, size_t line, size_t character, size_t length) const;

    Workspace& workspace_;
    std::vector<CrossReference> references_;      // one for each program that is source
    std::map<std::string, size_t> documents_;     // by the assembler's names for them
    std::map<size_t, std::vector<int>> skipped_;  // by document
};

// Those whose titles hold the text, in either case: first those that begin with it. Then those whose details hold it.
std::vector<Destination> filtered(const std::vector<Destination>& all, std::string_view text);

// "12". Throws Error. A line past the end is the last.
Destination line_numbered(const TextBuffer& buffer, size_t document, std::string_view text);

// Where the caret has jumped from. Those places move with the text round them.
class Jumps {
public:
    // Each moves a caret, and changes `document` to the one that it is in.
    void go(Workspace& workspace, size_t& document, const Destination& to);
    // These return whether there was anywhere to go.
    bool back(Workspace& workspace, size_t& document) { return retrace(workspace, document, behind_, ahead_); }
    bool forward(Workspace& workspace, size_t& document) { return retrace(workspace, document, ahead_, behind_); }

private:
    struct Stop {
        size_t document = 0, mark = 0;
    };

    static Stop here(Workspace& workspace, size_t document);
    static bool retrace(Workspace& workspace, size_t& document, std::vector<Stop>& from, std::vector<Stop>& to);

    std::vector<Stop> behind_, ahead_;
};

}  // namespace phi2
