#include "phi2/assembler/input/macros.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "phi2/assembler/input/ampersands.h"
#include "phi2/assembler/limits.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

class Expander {
public:
    Expander(const Macro& macro, const std::vector<std::string>& arguments, size_t serial, const Joining* joining)
        : macro_(macro),
          arguments_(arguments),
          serial_(serial),
          cursor_{macro.body},
          in_words_(macro.source->syntax.dialect->parameters_in_words),
          joining_(joining) {
        if (joining != nullptr && !macro.parameters.empty() && !macro.source->syntax.text_constants)
            ampersands_ = classify_ampersands(macro.body, macro.source->syntax.layout);
    }

    std::string run(size_t limit) {
        std::string text;
        for (bool quoted = false; !cursor_.at_line_end() && text.size() <= limit;) {
            const size_t start = cursor_.at;
            std::optional<std::string> replacement = take_reference(quoted);
            if (!replacement && macro_.body[start] == '&' && !ampersands_.empty())
                replacement = take_joiner(start, text);
            if (replacement) {
                if (macro_.body[start] != '&') parameter_end_ = cursor_.at;
                text += *replacement;
                continue;
            }
            cursor_.at = start;
            const char c = cursor_.peek();
            quoted = c != '\n' && quoted != (c == '"');
            cursor_.at += c == '\\' && cursor_.peek(1) == '\\' ? 2 : 1;
            if (is_alphanumeric(c) || (!in_words_ && is_one_of(c, "_$")))
                cursor_.take_while(in_words_ ? is_alphanumeric : [](char d) { return is_alphanumeric(d) || d == '_'; });
            text += cursor_.since(start);
        }
        return text;
    }

private:
    std::string argument(size_t index) const {
        if (index < arguments_.size() && !arguments_[index].empty()) return arguments_[index];
        return index < macro_.defaults.size() ? macro_.defaults[index] : "";
    }

    std::optional<std::string> take_parameter(bool quoted) {
        const size_t start = cursor_.at;
        for (size_t index = 0; index < macro_.parameters.size(); ++index) {
            const std::string& name = macro_.parameters[index];
            const char after = cursor_.peek(name.size());
            const std::string_view word = cursor_.rest().substr(0, name.size());
            if (name.empty() || is_alphanumeric(after) ||
                (after == '_' && !in_words_ && !macro_.has_marked_parameters()) || !equal_ignoring_case(name, word))
                continue;
            if (quoted && !in_words_ && word != to_upper(word)) continue;
            cursor_.at += name.size();
            // AS turns an argument without quotes into upper case, which shows where it is used as text.
            const bool as_text = quoted || (start > 0 && cursor_.line[start - 1] == '\'');
            const std::string text = argument(index);
            return in_words_ && as_text && !macro_.keeps_case && text.find_first_of("'\"") == text.npos ? to_upper(text)
                                                                                                        : text;
        }
        const std::string_view word = cursor_.take_while(is_alphanumeric);
        if (cursor_.peek() == '_') return std::nullopt;
        if (!quoted && (equal_ignoring_case(word, "NARG") || equal_ignoring_case(word, "ARGCOUNT")))
            return std::to_string(arguments_.size());
        if (!quoted && equal_ignoring_case(word, "ALLARGS")) return join(arguments_, ",");
        return std::nullopt;
    }

    // Intel's & beside a parameter, which only parts it from its neighbour. `before` is the expansion so far.
    std::optional<std::string> take_joiner(size_t at, std::string_view before) {
        const Ampersand kind = ampersands_[at];
        if (kind == Ampersand::plain) return std::nullopt;
        cursor_.at = at + 1;
        const std::optional<std::string> parameter = take_parameter(false);
        if (!parameter) cursor_.at = at + 1;
        if (!parameter && at != joined_end_ && (at != parameter_end_ || kind == Ampersand::in_text))
            return std::nullopt;
        if (kind == Ampersand::in_text && !macro_.joins_in_text) {
            joining_->warn(at,
                           "this & is stored as text, but Intel's assemblers drop it before a parameter; "
                           "remove it, or give it as the byte $26");
            return std::nullopt;
        }
        if (kind == Ampersand::operand && !joins_name(at, before, parameter)) return std::nullopt;
        if (parameter) joined_end_ = cursor_.at;
        return parameter.value_or("");
    }

    // L&N is a name if L1 is a symbol and L is none.
    bool joins_name(size_t at, std::string_view before, const std::optional<std::string>& parameter) const {
        constexpr size_t kLongestPart = 100;
        size_t length = 0;
        while (length < std::min(before.size(), kLongestPart) && is_name_part(before[before.size() - 1 - length]))
            ++length;
        const std::string left(before.substr(before.size() - length));
        const std::string name = left + parameter.value_or("") + std::string(Cursor(cursor_).take_while(is_name_part));
        if (!Cursor{left}.at_name() || name == left || !joining_->is_symbol(name)) return false;
        if (!joining_->is_symbol(left)) return true;
        joining_->warn(at, fmt::format("this & is an AND, but Intel's assemblers join the name {}; for an AND, put "
                                       "the parameter in parentheses",
                                       in_quotes(name)));
        return false;
    }

    std::optional<std::string> take_reference(bool quoted) {
        const char c = cursor_.peek(), next = cursor_.peek(1);
        if (c == '&' && macro_.source->syntax.dialect->ampersand_arguments && next >= '1' && next <= '9') {
            cursor_.at += 2;
            return argument(static_cast<size_t>(next - '1'));
        }
        if (!cursor_.take('\\')) return take_parameter(quoted);
        if (cursor_.take('@')) return fmt::format("_{}", serial_);
        if (cursor_.take('.')) return ".";  // RASM writes the local label .L as \.L
        if (cursor_.take('#')) return std::to_string(arguments_.size());
        if (is_digit(next)) {
            ++cursor_.at;
            const auto index = static_cast<size_t>(next - '0');
            if (macro_.from_zero || index > 0) return argument(macro_.from_zero ? index : index - 1);
            return quoted ? std::nullopt : std::optional(std::to_string(arguments_.size()));
        }
        std::optional<std::string> replacement = take_parameter(false);
        cursor_.take('\\');
        return replacement;
    }

    const Macro& macro_;
    const std::vector<std::string>& arguments_;
    size_t serial_;
    Cursor cursor_;
    bool in_words_;
    const Joining* joining_;
    std::vector<Ampersand> ampersands_;
    size_t parameter_end_ = std::string::npos, joined_end_ = std::string::npos;  // of the last one, without and with &
};

// Moves past <...> if that is the whole of an argument.
bool take_angled(Cursor& cursor) {
    Cursor ahead = cursor;
    if (!ahead.take('<')) return false;
    int open = 1;
    for (; open > 0 && !ahead.at_line_end(); ++ahead.at) open += ahead.peek() == '<' ? 1 : ahead.peek() == '>' ? -1 : 0;
    if (open > 0 || !ahead.at_item_end()) return false;
    cursor = ahead;
    return true;
}

}  // namespace

std::string_view take_marked_parameter(Cursor& cursor) {
    Cursor ahead = cursor.after(1);
    if (!is_one_of(cursor.peek(), kParameterMarks) || ahead.take_while(is_alphanumeric).empty() || !ahead.at_item_end())
        return {};
    return ahead.since(std::exchange(cursor, ahead).at);
}

std::vector<std::string> read_arguments(Cursor& cursor, const Dialect& dialect, bool angles) {
    std::vector<std::string> arguments;
    if (cursor.at_end()) return arguments;
    do {
        cursor.skip_blanks();
        const size_t start = cursor.at;
        const bool angled = angles && take_angled(cursor);
        for (int open = 0; !cursor.at_end(); skip_token(cursor, dialect)) {
            const char c = cursor.peek();
            if (open == 0 && (c == ',' || c == ')' || (is_blank(c) && !dialect.free_form))) break;
            open += c == '(' ? 1 : c == ')' ? -1 : 0;
        }
        if (arguments.size() == kMaxMacroParameters)
            throw Fault{start, fmt::format("more arguments than the limit of {}", kMaxMacroParameters)};
        std::string_view argument = cursor.since(start);
        if (!argument.ends_with("' ") || dialect.free_form) argument = trim(argument);
        arguments.emplace_back(angled ? argument.substr(1, argument.size() - 2) : argument);
    } while (cursor.take(','));
    return arguments;
}

std::string unwrapped(const std::string& argument, std::string_view opening) {
    if (argument.size() < 2 || !is_one_of(argument.front(), opening)) return argument;
    const char closing = argument.front() == '(' ? ')' : argument.front();
    return argument.find(closing, 1) == argument.size() - 1 ? argument.substr(1, argument.size() - 2) : argument;
}

void place_named_arguments(const Macro& macro, std::vector<std::string>& arguments) {
    std::vector<std::string> placed(std::max(arguments.size(), macro.parameters.size()));
    bool any = false;
    for (size_t index = 0; index < arguments.size(); ++index) {
        Cursor cursor{arguments[index]};
        const std::string_view name = cursor.take_name();
        const bool assigns = cursor.take('=') && cursor.peek() != '=';
        const auto is_named = [&](const std::string& parameter) { return equal_ignoring_case(parameter, name); };
        const auto named =
            assigns ? std::find_if(macro.parameters.begin(), macro.parameters.end(), is_named) : macro.parameters.end();
        if (named == macro.parameters.end()) {
            placed[index] = arguments[index];
        } else {
            placed[static_cast<size_t>(named - macro.parameters.begin())] = cursor.rest();
            any = true;
        }
    }
    if (any) arguments = std::move(placed);
}

std::string expand(const Macro& macro, const std::vector<std::string>& arguments, size_t serial, size_t limit,
                   const Joining* joining) {
    return Expander(macro, arguments, serial, joining).run(limit);
}

const Macro* MacroTable::find(std::string_view name) const {
    const auto found = macros_.empty() ? macros_.end() : macros_.find(to_upper(name));
    return found == macros_.end() ? nullptr : &found->second;
}

void MacroTable::add(Macro&& macro) {
    const std::string key = to_upper(macro.name);
    if (const Macro* old = find(key); old != nullptr && old->body != macro.body)
        throw Fault{0, fmt::format("the macro {} is already defined at {}:{}", in_quotes(macro.name),
                                   old->source->file.path, old->line)};
    macros_.try_emplace(key, std::move(macro));
}

void MacroTable::append_names(std::vector<std::string>& names) const {
    if (macros_.size() >= kMaxSuggestions) return;
    for (const auto& [key, macro] : macros_) names.push_back(macro.name);
}

}  // namespace phi2::assembler
