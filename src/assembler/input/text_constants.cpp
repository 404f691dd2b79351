#include "phi2/assembler/input/text_constants.h"

#include <fmt/core.h>

#include <optional>

#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

std::optional<std::string> text_of_define(Job& job, std::string_view wanted) {
    std::optional<std::string> text;
    for (const auto& [name, number] : job.options.defines)
        if (equal_ignoring_case(name, wanted)) {
            job.wanted_names.insert(name);
            const auto typed = job.options.define_texts.find(name);
            text = typed != job.options.define_texts.end() ? typed->second : std::to_string(number);
        }
    return text;
}

}  // namespace

void TextConstants::define(Context& context, Statement& statement) {
    Cursor& cursor = statement.operands;
    const size_t start = cursor.at;
    std::string_view text;
    if (is_quote(cursor.peek())) {
        const size_t end = cursor.line.find(cursor.peek(), start + 1);
        if (end == std::string_view::npos) throw Fault{start, "this text has no closing quote"};
        text = cursor.line.substr(start + 1, end - start - 1);
        cursor.at = end + 1;
    } else {
        while (!cursor.at_item_end()) ++cursor.at;
        text = cursor.since(start);
    }
    if (text.size() > kLongestText)
        context.give_up(start, fmt::format("this text is longer than the limit of {}", counted(kLongestText, "byte")));
    context.note_macro(Role::definition, statement.label);
    texts_[to_upper(statement.label)] = text;
}

std::string TextConstants::apply(Context& context, std::string_view line) const {
    std::string result;
    for (Cursor cursor{line}; !cursor.at_line_end();) {
        const size_t start = cursor.at;
        std::optional<std::string> text;
        if (cursor.peek() == '\\' && cursor.peek(1) == '&') {
            cursor.at += 2;
            text = "&";
        } else if (cursor.line[cursor.at++] == '&') {
            const std::string_view name = cursor.take_while(is_constant_part);
            const auto found = texts_.find(to_upper(name));
            if (found != texts_.end()) context.note_macro(Role::use, name);
            text = found != texts_.end() ? found->second : text_of_define(context.job, name);
        }
        if (text) context.spend(0, text->size());
        result += text ? std::string_view(*text) : cursor.since(start);
    }
    return result;
}

}  // namespace phi2::assembler
