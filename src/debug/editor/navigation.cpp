#include "phi2/debug/editor/navigation.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/editor/editing.h"
#include "phi2/debug/editor/search.h"
#include "phi2/program/listing/listing.h"

namespace phi2 {
namespace {

// Within its line.
size_t characters_before(const TextBuffer& buffer, size_t offset) {
    size_t count = 0;
    for (size_t at = buffer.lines()[buffer.line_at(offset)].begin; at < offset; at = buffer.after(at)) ++count;
    return count;
}

size_t after_characters(const TextBuffer& buffer, size_t offset, size_t count) {
    for (const size_t end = buffer.lines()[buffer.line_at(offset)].end; count > 0 && offset < end; --count)
        offset = buffer.after(offset);
    return offset;
}

// As the loader judges it: whatever assembles is source.
bool is_listing_text(const SourceFile& source, const AssemblerOptions& options) try {
    if (read_listing(source)) assemble(source, options);
    return false;
} catch (const Error&) {
    return true;
}

std::string value_text(int64_t value) {
    return value < 0 ? std::to_string(value) : fmt::format("${:04X}", value);
}

}  // namespace

SourceIndex::SourceIndex(Workspace& workspace, AssemblerOptions options) : workspace_(workspace) {
    options.overlay = workspace.overlay();
    for (const SourceFile& source : workspace.sources())
        if (!is_listing_text(source, options)) references_.push_back(cross_reference(source, options));

    const auto open = [&](const std::string& path) {
        if (documents_.contains(path)) return true;
        const std::optional<size_t> index = workspace.open_document(path);
        if (index) documents_[path] = *index;
        return index.has_value();
    };
    for (const CrossReference& reference : references_) {
        for (const Name& name : reference.names)
            for (const auto* mentions : {&name.definitions, &name.uses})
                for (const CrossReference::Mention& mention : *mentions) open(mention.place.file);
        // A saved state does not say what it was assembled with, so its conditions cannot be judged.
        for (const auto& [path, lines] : reference.skipped_lines)
            if (!workspace.launch().programs.empty() && open(path)) skipped_[documents_[path]] = lines;
    }
}

bool SourceIndex::is_skipped(size_t document, size_t line) const {
    const auto lines = skipped_.find(document);
    return lines != skipped_.end() && std::ranges::binary_search(lines->second, static_cast<int>(line) + 1);
}

std::string SourceIndex::word_at_caret(size_t document) const {
    const TextBuffer& buffer = workspace_.documents()[document].buffer;
    const TextRange word = word_at(buffer, buffer.selection().range().begin);
    if (!is_word_character(buffer.character_at(word.begin).value)) throw Error("put the caret on a name first");
    return buffer.text(word);
}

// Several programs may each have the name.
std::vector<const SourceIndex::Name*> SourceIndex::names_at_caret(size_t document) const {
    const TextBuffer& buffer = workspace_.documents()[document].buffer;
    const size_t caret = buffer.selection().range().begin;
    const int line = static_cast<int>(buffer.line_at(caret)) + 1,
              column = static_cast<int>(characters_before(buffer, caret)) + 1;
    for (const CrossReference& reference : references_)
        for (const auto& [path, index] : documents_)
            if (const Name* name = index == document ? reference.name_at({path, line, column}) : nullptr) return {name};
    // In a comment, or on a line that is not assembled, there is only the spelling to go by.
    const std::string word = word_at_caret(document);
    std::vector<const Name*> exact, alike;
    for (const CrossReference& reference : references_)
        for (const Name& name : reference.names)
            if (equal_ignoring_case(name.name, word)) (name.name == word ? exact : alike).push_back(&name);
    return exact.empty() ? alike : exact;
}

Destination SourceIndex::line_destination(size_t document, size_t line, size_t character, size_t length) const {
    const Document& in = workspace_.documents()[document];
    line = std::min(line, in.buffer.lines().size() - 1);
    return {fmt::format("{}:{}", file_name(in.path()), line + 1),
            join(words_of(in.buffer.text(in.buffer.lines()[line])), " "),
            document,
            line,
            character,
            length};
}

std::optional<Destination> SourceIndex::destination(const CrossReference::Mention& mention) const {
    const auto document = documents_.find(mention.place.file);
    if (document == documents_.end() || mention.place.line < 1) return std::nullopt;
    return line_destination(document->second, static_cast<size_t>(mention.place.line) - 1,
                            static_cast<size_t>(std::max(mention.place.column, 1)) - 1,
                            static_cast<size_t>(mention.length));
}

std::vector<Destination> SourceIndex::destinations(const std::vector<const Name*>& names,
                                                   std::vector<CrossReference::Mention> Name::*mentions) const {
    std::vector<Destination> all;
    for (const Name* name : names)
        for (const CrossReference::Mention& mention : name->*mentions)
            if (std::optional<Destination> found = destination(mention)) all.push_back(*std::move(found));
    return all;
}

Destination SourceIndex::destination(const Symbol& symbol) const {
    const Debugger& debugger = workspace_.debugger();
    Destination found{symbol.name, value_text(symbol.value)};
    const SourceLine* line = symbol.kind == Symbol::Kind::constant ? nullptr : debugger.map().line_at(symbol.value);
    if (line != nullptr) found.document = workspace_.open_document(debugger.image().files[line->file].path);
    if (line != nullptr && found.document)
        found.line = static_cast<size_t>(line->line) - 1;
    else
        found.address = symbol.value;
    return found;
}

std::vector<Destination> SourceIndex::definitions(size_t document) const {
    const std::vector<const Name*> names = names_at_caret(document);
    if (std::vector<Destination> all = destinations(names, &Name::definitions); !all.empty()) return all;
    const std::string name = names.empty() ? word_at_caret(document) : names[0]->name;
    if (!names.empty() && names[0]->value)
        throw Error(fmt::format("{} is {}, but no line defines it", in_quotes(name), value_text(*names[0]->value)));
    // While the source is being edited, the loaded program's symbols are out of date.
    const Symbol* symbol = workspace_.errors().empty() ? workspace_.debugger().image().find_symbol(name) : nullptr;
    if (symbol == nullptr) throw Error("the program does not define " + in_quotes(name));
    return {destination(*symbol)};
}

std::vector<Destination> SourceIndex::uses(size_t document) const {
    const std::vector<const Name*> names = names_at_caret(document);
    std::vector<Destination> all = destinations(names, &Name::uses);
    if (!names.empty() && all.empty()) throw Error("nothing uses " + in_quotes(names[0]->name));
    if (!names.empty()) return all;
    // The assembler knows no such name, so this is every place that the word stands.
    const Query query{word_at_caret(document), false, true};
    for (size_t index = 0; index < workspace_.documents().size(); ++index) {
        const TextBuffer& buffer = workspace_.documents()[index].buffer;
        for (const TextRange& match : find_all(buffer, query)) {
            const size_t line = buffer.line_at(match.begin);
            if (!all.empty() && all.back().document == index && all.back().line == line) continue;
            const size_t first = characters_before(buffer, match.begin);
            all.push_back(line_destination(index, line, first, characters_before(buffer, match.end) - first));
        }
    }
    return all;
}

std::vector<Destination> SourceIndex::symbols() const {
    std::multimap<std::string, Destination> by_name;
    for (const CrossReference& reference : references_) {
        for (const Name& name : reference.names) {
            std::optional<Destination> found =
                name.definitions.empty() ? std::nullopt : destination(name.definitions[0]);
            if (!found) continue;
            // Faulty lines take no room, so the addresses after them would be wrong.
            const bool is_known = name.value && (name.kind == Name::Kind::constant || workspace_.errors().empty());
            const std::string value = name.kind == Name::Kind::macro ? "macro"
                                      : is_known                     ? value_text(*name.value)
                                                                     : "";
            found->detail = fmt::format("{:<5}  {}", value, std::exchange(found->title, name.name));
            by_name.emplace(to_upper(name.name), *std::move(found));
        }
    }
    for (const Symbol& symbol : workspace_.debugger().image().symbols)
        if (workspace_.errors().empty() && !by_name.contains(to_upper(symbol.name)))
            by_name.emplace(to_upper(symbol.name), destination(symbol));
    std::vector<Destination> all;
    all.reserve(by_name.size());
    for (auto& [name, each] : by_name) all.push_back(std::move(each));
    return all;
}

std::vector<Destination> filtered(const std::vector<Destination>& all, std::string_view text) {
    const std::string wanted = to_upper(trim(text));
    std::vector<Destination> beginning, holding, in_detail;
    for (const Destination& each : all) {
        const size_t at = to_upper(each.title).find(wanted);
        if (at != std::string::npos)
            (at == 0 ? beginning : holding).push_back(each);
        else if (to_upper(each.detail).find(wanted) != std::string::npos)
            in_detail.push_back(each);
    }
    for (const auto* part : {&holding, &in_detail}) beginning.insert(beginning.end(), part->begin(), part->end());
    return beginning;
}

Destination line_numbered(const TextBuffer& buffer, size_t document, std::string_view text) {
    const std::optional<int64_t> number = parse_number(trim(text));
    if (!number || *number < 1 || trim(text).find_first_not_of("0123456789") != text.npos)
        throw Error(fmt::format("a line is a number from 1 to {}, not {}", buffer.lines().size(), in_quotes(text)));
    return {.document = document, .line = std::min(static_cast<size_t>(*number), buffer.lines().size()) - 1};
}

Jumps::Stop Jumps::here(Workspace& workspace, size_t document) {
    TextBuffer& buffer = workspace.documents()[document].buffer;
    return {document, buffer.add_mark(buffer.selection().caret)};
}

void Jumps::go(Workspace& workspace, size_t& document, const Destination& to) {
    if (!to.document) return;
    TextBuffer& buffer = workspace.documents()[*to.document].buffer;
    const size_t begin =
        after_characters(buffer, buffer.lines()[std::min(to.line, buffer.lines().size() - 1)].begin, to.character);
    if (document != *to.document || buffer.line_at(buffer.selection().caret) != buffer.line_at(begin)) {
        behind_.push_back(here(workspace, document));
        ahead_.clear();
    }
    document = *to.document;
    buffer.select({begin, after_characters(buffer, begin, to.length)});
}

bool Jumps::retrace(Workspace& workspace, size_t& document, std::vector<Stop>& from, std::vector<Stop>& to) {
    if (from.empty()) return false;
    to.push_back(here(workspace, document));
    document = from.back().document;
    TextBuffer& buffer = workspace.documents()[document].buffer;
    move_caret_to(buffer, buffer.marked(from.back().mark), false);
    from.pop_back();
    return true;
}

}  // namespace phi2
