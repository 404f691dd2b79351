#include "phi2/assembler/output/messages.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/assembler/limits.h"
#include "phi2/base/encoding.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

constexpr size_t kBytesBeforeCaret = 70, kBytesAfterCaret = 70, kChainEnds = 3;

// The line, cut to the part around `at`, over a caret. Tabs become blanks, so that the two stay aligned.
std::string excerpt(std::string_view line, int number, size_t at) {
    at = std::min(at, line.size());
    size_t first = at - std::min(at, kBytesBeforeCaret);
    while (first > 0 && first < at && is_continuation(line[first])) ++first;
    std::string shown = first > 0 ? "..." : "";
    size_t width = shown.size(), caret = width, next = first;
    while (next < line.size() && next < at + kBytesAfterCaret) {
        const CodePoint character = first_code_point(line.substr(next));
        const size_t columns = character.value == '\t' ? 8 - width % 8 : 1;
        if (character.value < ' ' || (character.value >= 0x7F && character.value < 0xA0)) {
            shown.append(columns, character.value == '\t' ? ' ' : '?');
        } else {
            shown += line.substr(next, character.length);
        }
        width += columns;
        next += character.length;
        if (next <= at) caret = width;
    }
    const std::string margin = fmt::format("{:5}", number);
    return fmt::format("\n{} | {}{}\n{} | {}^", margin, shown, next < line.size() ? "..." : "",
                       std::string(margin.size(), ' '), std::string(caret, ' '));
}

std::string chain_of(const Frame& innermost) {
    std::vector<const Frame*> links;
    for (const Frame* frame = &innermost; frame->parent != nullptr; frame = frame->parent)
        if (frame->kind != Frame::Kind::repeat) links.push_back(frame);
    std::string text;
    for (size_t index = 0; index < links.size(); ++index) {
        if (index == kChainEnds && links.size() > 2 * kChainEnds + 1) {
            text += fmt::format("\n      ({} more levels)", links.size() - 2 * kChainEnds);
            index = links.size() - kChainEnds;
        }
        const Frame& link = *links[index];
        const std::string note = link.kind == Frame::Kind::file
                                     ? "included from here"
                                     : fmt::format("in the macro {}, used here", in_quotes(link.macro_name));
        text += '\n' + format_message({link.parent->source->file.path, link.parent->line}, "note", note);
    }
    return text;
}

}  // namespace

void Messages::add(const Frame& frame, size_t at, std::string message, std::string_view missing_symbol) {
    if (kept_.size() >= kMaxMessagesShown) {
        ++dropped_;
        return;
    }
    // A repeat or a macro would say the same thing each time round.
    for (const Message& kept : kept_)
        if (kept.place.line == frame.line && kept.message == message && kept.place.file == frame.source->file.path)
            return;
    add_last(frame, at, std::move(message));
    kept_.back().missing_symbol = missing_symbol;
}

void Messages::add_last(const Frame& frame, size_t at, std::string message) {
    kept_.push_back({{frame.source->file.path, frame.line, column_of(frame.text, at)},
                     std::move(message),
                     frame.line > 0 ? excerpt(frame.text, frame.line, at) + chain_of(frame) : ""});
}

std::vector<Diagnostic> Messages::finish(const SymbolTable& symbols) const {
    std::vector<Diagnostic> diagnostics;
    for (const Message& kept : kept_) {
        std::string message = kept.message;
        if (!kept.missing_symbol.empty()) {
            const std::string hint = did_you_mean(kept.missing_symbol, symbols.names());
            if (hint.find(in_quotes(kept.missing_symbol)) == std::string::npos) message += hint;
        }
        diagnostics.push_back({kept.place, message, format_message(kept.place, severity_, message) + kept.context});
    }
    if (dropped_ > 0)
        diagnostics.back().text += '\n' + format_message({diagnostics.back().place.file}, "note",
                                                         fmt::format("{} more {}{} not shown", with_commas(dropped_),
                                                                     severity_, dropped_ == 1 ? " is" : "s are"));
    return diagnostics;
}

}  // namespace phi2::assembler
