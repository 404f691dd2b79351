#include "phi2/assembler/output/mentions.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

constexpr size_t kLongestIndexedLine = 2000;  // each mention costs a walk along its line

bool is_part_of(std::string_view part, std::string_view whole) {
    return std::less_equal<>()(whole.data(), part.data()) &&
           std::less_equal<>()(part.data() + part.size(), whole.data() + whole.size());
}

// Each place where `name` stands in `line` as a whole word.
std::vector<std::string_view> occurrences(std::string_view name, std::string_view line) {
    std::vector<std::string_view> found;
    for (size_t at = line.find(name); at != line.npos; at = line.find(name, at + 1))
        if ((at == 0 || !is_name_part(line[at - 1])) && !is_name_part(Cursor{line, at}.peek(name.size())))
            found.push_back(line.substr(at, name.size()));
    return found;
}

// The part of `original` that became `name` in its expansion `text`. Empty if an argument may have brought the name.
std::string_view before_expansion(std::string_view name, std::string_view text, std::string_view original) {
    if (is_part_of(name, original)) return name;
    if (!is_part_of(name, text)) return {};
    const auto at = static_cast<size_t>(name.data() - text.data());
    const std::vector<std::string_view> now = occurrences(name, text), before = occurrences(name, original);
    for (size_t index = 0; index < std::min(now.size(), before.size()); ++index) {
        const bool in_place = before[index].data() == original.data() + std::min(at, original.size());
        if (now[index].data() == name.data() && (now.size() == before.size() || in_place)) return before[index];
    }
    return {};
}

CrossReference::Name describe(const SymbolEntry& symbol) {
    using Kind = CrossReference::Name::Kind;
    const Kind kind = symbol.kind == Symbol::Kind::label  ? Kind::label
                      : symbol.kind == Symbol::Kind::cell ? Kind::cell
                                                          : Kind::constant;
    return {symbol.full_name(), kind, symbol.value.known ? std::optional(symbol.value.number) : std::nullopt};
}

}  // namespace

Mentions::Line& Mentions::line_of(const Frame& frame) {
    File& file = files_[frame.source->index];
    if (file.lines.empty()) {
        file = {frame.source->file.path, {Line{}}};
        for (std::string_view text = frame.source->file.text; !text.empty();) file.lines.push_back({take_line(text)});
    }
    const auto number = static_cast<size_t>(frame.line);
    return file.lines[number < file.lines.size() ? number : 0];
}

// A name that is not in the line of a macro's body is looked for among the arguments of its use.
Mentions::Spot Mentions::locate(const Frame& frame, std::string_view written) {
    for (const Frame* each = &frame;; each = each->parent) {
        const std::string_view line = line_of(*each).text;
        if (std::max(line.size(), each->text.size()) > kLongestIndexedLine) break;
        std::string_view found;
        if (each == &frame) {
            found = before_expansion(written, frame.text, line);
        } else {
            for (const std::string_view word : occurrences(written, line))
                if (found.empty() && word.data() != line.data()) found = word;  // and not the label
        }
        if (!found.empty())
            return {each->source->index, each->line, column_of(line, static_cast<size_t>(found.data() - line.data())),
                    static_cast<int>(found.size())};
        if (each->is_file()) break;
    }
    return {frame.source->index, frame.line, 1, 0};
}

void Mentions::note(Entry& entry, Role role, const Frame& frame, std::string_view written) {
    (role == Role::use ? entry.uses : entry.definitions).insert(locate(frame, written));
}

void Mentions::note_symbol(const SymbolEntry& symbol, Role role, const Frame& frame, std::string_view written) {
    Entry*& entry = symbols_[&symbol];
    if (entry == nullptr) entry = &entries_.emplace_back(Entry{&symbol});
    note(*entry, role, frame, written);
}

void Mentions::note_macro(Role role, const Frame& frame, std::string_view written) {
    Entry*& entry = macros_[to_upper(written)];
    if (entry == nullptr) entry = &entries_.emplace_back(Entry{nullptr, std::string(written)});
    note(*entry, role, frame, written);
}

void Mentions::note_line(const Frame& frame, bool skipped) {
    Line& line = line_of(frame);
    (skipped ? line.skipped : line.assembled) = true;
}

CrossReference Mentions::finish() const {
    // Each use of a macro has its own local labels, but they are written once.
    std::vector<Entry> merged;
    std::map<std::pair<Spot, std::string_view>, size_t> by_definition;
    for (const Entry& entry : entries_) {
        size_t index = merged.size();
        if (entry.symbol != nullptr && !entry.definitions.empty())
            index = by_definition.try_emplace({*entry.definitions.begin(), entry.symbol->name}, index).first->second;
        if (index == merged.size()) merged.push_back(entry);
        merged[index].uses.insert(entry.uses.begin(), entry.uses.end());
    }

    const auto mentions_of = [this](const std::set<Spot>& spots) {
        std::vector<CrossReference::Mention> mentions;
        mentions.reserve(spots.size());
        for (const Spot& spot : spots)
            mentions.push_back({{files_.at(spot.file).path, spot.line, spot.column}, spot.length});
        return mentions;
    };
    CrossReference result;
    for (const Entry& entry : merged) {
        CrossReference::Name& name = result.names.emplace_back(
            entry.symbol != nullptr ? describe(*entry.symbol)
                                    : CrossReference::Name{entry.macro_name, CrossReference::Name::Kind::macro});
        name.definitions = mentions_of(entry.definitions);
        name.uses = mentions_of(entry.uses);
    }
    for (const auto& [index, file] : files_)
        for (size_t number = 1; number < file.lines.size(); ++number)
            if (file.lines[number].skipped && !file.lines[number].assembled)
                result.skipped_lines[file.path].push_back(static_cast<int>(number));
    return result;
}

}  // namespace phi2::assembler
