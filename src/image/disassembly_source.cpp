// A disassembly as a file of source.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "phi2/base/text.h"
#include "phi2/image/disassembly.h"
#include "phi2/isa/opcodes.h"

namespace phi2 {
namespace {

constexpr size_t kReferencesBeside = 6, kReferencesInLine = 16;

class SourceWriter {
public:
    std::string text;

    void add_gap() {
        if (!text.ends_with("\n\n")) text += '\n';
    }

    void add(std::string_view line) { (text += line) += '\n'; }

    // A few references go at the end of the line. Many get lines of their own, above it.
    void add(std::string_view label, std::string_view operation, std::string_view operand, std::string comment,
             std::span<const uint16_t> references) {
        if (references.size() > kReferencesBeside) {
            for (size_t done = 0; done < references.size(); done += kReferencesInLine)
                add("* " +
                    references_text(references.subspan(done, std::min(kReferencesInLine, references.size() - done)),
                                    kReferencesInLine));
        } else if (!references.empty()) {
            comment = trim(comment + "  " + references_text(references, kReferencesBeside));
        }
        add(source_line(label, operation, operand, comment));
    }
};

}  // namespace

std::string source_line(std::string_view label, std::string_view operation, std::string_view operand,
                        std::string_view comment) {
    std::string line =
        fmt::format("{:7} {:7} {:15} {}{}", label, operation, operand, comment.empty() ? "" : "; ", comment);
    line.erase(line.find_last_not_of(' ') + 1);
    return line;
}

std::string references_text(std::span<const uint16_t> references, size_t most) {
    std::string text = references.empty() ? "" : "from";
    for (const uint16_t from : references.first(std::min(most, references.size())))
        text += fmt::format(" {:04X}", from);
    return references.size() > most ? fmt::format("{} and {} more", text, references.size() - most) : text;
}

std::string Disassembly::source() const {
    SourceWriter out{"* Disassembled by phi2: " + counted(loaded_.count(), "byte") + "\n\n"};

    // Names and comments that no row begins with.
    std::set<uint16_t> others;
    for (const auto& [address, name] : labels_)
        if (notes_.names.contains(address) || address == start_ || !references_to({address, address}).empty())
            others.insert(address);
    for (const auto& [address, text] : notes_.comments) others.insert(address);
    for (const uint16_t address : others) {
        const auto noted = notes_.comments.find(address);
        const std::string comment = loaded_[address] || noted == notes_.comments.end() ? "" : noted->second;
        if (!label(address).empty() && (!loaded_[address] || map_.roles[address] == ByteRole::inside))
            out.add(label(address), "EQU", fmt::format("${:04X}", address), comment, references_to({address, address}));
        else if (!comment.empty())
            out.add(fmt::format("; ${:04X}  {}", address, comment));
    }

    for (const Row& row : rows_) {
        const uint16_t address = row.range.first;
        if (address == 0 || !loaded_[address - 1U]) {
            out.add_gap();
            out.add(source_line("", "ORG", fmt::format("${:04X}", address)));
        }
        const bool is_code = row.kind == Row::Kind::instruction;
        std::string place = fmt::format("{:04X}", address);
        if (is_code) {
            place += ' ';
            for (const uint16_t at : row.range) place += fmt::format(" {:02X}", bytes_[at]);
        }
        const std::string said = comment(row);
        place = fmt::format("{:{}}{}{}", place, is_code ? 14 : 0, said.empty() ? "" : "  ", said);
        out.add(label(address), operation(row), operand(row), place, references_to({address, address}));
        if (const Flow flow = kOpcodes[bytes_[address]].flow();
            is_code && (flow == Flow::jump || flow == Flow::return_))
            out.add_gap();
    }
    out.add_gap();
    out.add(source_line("", "END", start_ ? address_text(*start_) : ""));
    return out.text;
}

std::string disassemble(const Image& image, const Notes& notes, const CodeHints& hints) {
    CodeHints all = notes.hints();
    all.entries = hints.entries;
    all.executed.insert(all.executed.end(), hints.executed.begin(), hints.executed.end());
    all.marks.insert(all.marks.end(), hints.marks.begin(), hints.marks.end());
    return Disassembly(image, map_code(image, all), notes, all.entries).source();
}

}  // namespace phi2
