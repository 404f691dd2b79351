// Statements that stand for other lines: macros, repeats and includes.
#include <fmt/core.h>

#include <optional>
#include <utility>

#include "phi2/assembler/statements/statements.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/encoding.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Returns whether the frame was read to its end.
bool read_nested(Pass& pass, Frame frame) {
    const Frame& outer = pass.frame();
    const bool file = frame.is_file();
    const int limit = file ? kMaxIncludeDepth : kMaxMacroDepth;
    if (pass.stack.depth_of(frame) == limit)
        pass.give_up(outer.indent(), fmt::format("{} nest deeper than the limit of {}; does one {} itself?",
                                                 file ? "includes" : "macros", limit, file ? "include" : "use"));
    pass.spend(1, 0);
    pass.listing.end_row(outer, outer.text);
    if (!file) {
        frame.scope = pass.symbols.new_scope();
        frame.always_extended = outer.always_extended;
    }
    // A file in another dialect neither sees nor changes how numbers are read.
    const bool foreign = file && frame.source->syntax.dialect != &pass.dialect();
    const NumberBase outer_base = pass.operands.base;
    if (foreign) pass.operands.base = {};
    read_frame(pass, frame);
    if (foreign) pass.operands.base = outer_base;
    return !frame.finished;
}

// Takes the lines up to the block's end from the frame, and lists them.
std::string_view take_block(Pass& pass, const Statement& opening) {
    Frame& frame = pass.frame();
    pass.listing.end_row(frame, frame.text);
    const std::string_view all = frame.unread;
    const int first_line = frame.line;
    for (int depth = 1; !frame.unread.empty();) {
        const size_t length = all.size() - frame.unread.size();
        const std::string_view line = take_line(frame.unread);
        pass.spend(1, line.size());
        ++frame.line;
        pass.listing.begin_row();
        pass.listing.end_row(frame, line);
        const Statement statement = pass.macros.split(line, pass.syntax().layout);
        if (statement.keyword != nullptr && opens_block(statement.keyword->action)) ++depth;
        if (statement.is(Action::end_block) && --depth == 0) {
            frame.lines_ahead = std::exchange(frame.line, first_line) - first_line;
            return all.substr(0, length + (statement.label.empty() ? 0 : statement.operation_at()));
        }
    }
    frame.line = first_line;
    pass.give_up(opening.operation_at(), fmt::format("this {} has no ENDM", to_upper(opening.operation)));
}

void define_macro(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    Macro macro{.name = std::string(statement.label),
                .body = std::string(take_block(pass, statement)),
                .source = pass.frame().source,
                .line = pass.frame().line,
                .from_zero = statement.is(Action::macro_from_zero)};
    pass.note_macro(Role::definition, macro.name.empty() ? Cursor(cursor).take_name() : statement.label);
    if (macro.name.empty()) {
        macro.name = cursor.take_name();
        cursor.take(',');
        cursor.skip_blanks();
    }
    if (macro.name.empty()) throw statement.fault("the macro needs a name");
    // A comment may start with a quote too, but then the body has no use for it.
    for (std::string_view name; !(name = take_marked_parameter(cursor)).empty(); cursor.take(',')) {
        if (macro.parameters.size() == kMaxMacroParameters)
            throw Fault{cursor.at, fmt::format("more parameters than the limit of {}", kMaxMacroParameters)};
        macro.parameters.emplace_back(name);
    }
    if (macro.parameters.size() == 1 && macro.body.find(macro.parameters[0]) == std::string::npos &&
        !cursor.after_blanks().at_end())
        macro.parameters.clear();
    if (!macro.from_zero && !pass.dialect().ampersand_arguments && (cursor.at_name() || cursor.peek() == '{')) {
        for (const std::string& parameter : read_arguments(cursor, pass.dialect())) {
            // AS's other options in braces only shape its listing.
            if (equal_ignoring_case(parameter, "{GLOBALSYMBOLS}")) macro.global_labels = true;
            if (parameter.starts_with('{')) continue;
            const size_t equals = parameter.find('=');
            macro.parameters.emplace_back(trim(parameter.substr(0, equals)));
            macro.defaults.push_back(equals == std::string::npos ? "" : parameter.substr(equals + 1));
        }
    }
    pass.macros.add(std::move(macro));
}

std::string expansion(Pass& pass, const Macro& macro, const std::vector<std::string>& arguments) {
    // The work grows with the parameters, since each word of the body is compared with all of them.
    size_t comparisons = 0;
    for (const std::string& parameter : macro.parameters) comparisons += 8 + parameter.size();
    pass.spend(0, macro.body.size() * (1 + comparisons / 128));
    Frame place{.kind = macro.name.empty() ? Frame::Kind::repeat : Frame::Kind::macro,
                .source = macro.source,
                .unread = macro.body,
                .line = macro.line,
                .macro_name = macro.name,
                .parent = &pass.frame()};
    size_t line_start = 0;
    const auto warn = [&](size_t at, std::string message) {
        for (; macro.body.size() - place.unread.size() <= at; ++place.line) {
            line_start = macro.body.size() - place.unread.size();
            place.text = take_line(place.unread);
        }
        pass.warnings.add(place, at - line_start, std::move(message));
    };
    const Joining joining{[&](std::string_view name) { return pass.symbols.find(name) != nullptr; }, warn};
    std::string body = expand(macro, arguments, pass.symbols.last_scope(), pass.bytes_left(), &joining);
    pass.spend(0, body.size());
    return body;
}

// What follows the name in IRP or IRPC. The list may be in angle brackets, and the characters in quotes too.
std::vector<std::string> items_of(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    if (!pass.operands.take_comma(cursor)) {
        pass.operands.end(cursor);
        return {};
    }
    cursor.skip_blanks();
    const size_t at = cursor.at;
    Cursor angled = cursor;
    std::vector<std::string> items = read_arguments(angled, pass.dialect(), true);
    if (statement.is(Action::for_each)) {
        if (items.size() != 1 || cursor.peek() != '<' || !trim(angled.since(at)).ends_with('>'))
            return cursor.at_end() ? std::vector<std::string>(1) : read_arguments(cursor, pass.dialect());
        Cursor list{items[0]};
        return read_arguments(list, dialect_of(kAs), true);
    }
    if (items.size() > 1) throw Fault{at, "IRPC takes a name and one run of characters"};
    const std::optional<std::string> quoted = take_text(cursor, pass.dialect(), pass.operands);
    pass.operands.end(quoted ? cursor : angled);
    const std::string text = quoted ? as_utf8(*quoted) : items.empty() ? "" : unwrapped(items[0], "'");
    if (text.size() > kLongestText)
        throw Fault{at, fmt::format("this text is longer than the limit of {}", counted(kLongestText, "byte"))};
    items.clear();
    for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(items.back().size()))
        items.emplace_back(rest.substr(0, first_code_point(rest).length));
    return items;
}

void repeat_block(Pass& pass, Statement& statement) {
    Cursor& cursor = statement.operands;
    Frame& frame = pass.frame();
    const bool one_line = statement.is(Action::repeat_next);
    if (one_line) frame.lines_ahead = 1;
    Frame round{.kind = Frame::Kind::repeat,
                .source = frame.source,
                .unread = one_line ? take_line(frame.unread) : take_block(pass, statement),
                .line = frame.line,
                .local_labels = pass.dialect().macro_labels_local};
    if (statement.is(Action::while_)) {
        for (Cursor test = cursor; pass.operands.is_true(test) && read_nested(pass, round); test = cursor)
            pass.spend(0, cursor.line.size());
    } else if (statement.is(Action::for_each, Action::for_each_character)) {
        std::string_view name = take_marked_parameter(cursor);
        if (name.empty()) name = cursor.take_name();
        if (name.empty()) throw Fault{cursor.at, to_upper(statement.operation) + " takes a name and a list"};
        const Macro macro{.parameters = {std::string(name)},
                          .body = std::string(round.unread),
                          .source = frame.source,
                          .line = frame.line,
                          .keeps_case = statement.is(Action::for_each_character),
                          .joins_in_text = pass.syntax().guessed || pass.dialect().bit != kAs};
        for (const std::string& item : items_of(pass, statement)) {
            const std::string body = expansion(pass, macro, {item});
            round.unread = body;
            if (!read_nested(pass, round)) break;
        }
    } else {
        int64_t count = pass.operands.within(cursor, 0, kMaxLines, "the count");
        pass.operands.end(cursor);
        while (count-- > 0 && read_nested(pass, round)) continue;
    }
}

void include_file(Pass& pass, Cursor& cursor) {
    const size_t at = cursor.at;
    const std::string name = read_file_name(cursor);
    pass.operands.end(cursor);
    const Source* source = pass.job.sources.include(name, *pass.frame().source);
    if (source == nullptr && pass.mentions != nullptr) return;
    // Without the file, every symbol in it would be one more error.
    if (source == nullptr)
        pass.give_up(at, fmt::format("cannot find {} beside this file or in a folder given with -I", in_quotes(name)));
    read_nested(pass, {.source = source, .unread = source->file.text});
}

}  // namespace

void block_directive(Pass& pass, Statement& statement) {
    switch (statement.keyword->action) {
    case Action::macro:
    case Action::macro_from_zero: return define_macro(pass, statement);
    case Action::include: return include_file(pass, statement.operands);
    case Action::end_block: throw statement.fault("there is no macro or repeat to end");
    case Action::exit_macro:
        if (pass.frame().is_file()) throw statement.fault("there is no macro to leave");
        pass.frame().finished = true;
        return;
    default: return repeat_block(pass, statement);
    }
}

void use_macro(Pass& pass, Statement& statement) {
    const Macro& macro = *pass.macros.find(statement.operation);
    pass.note_macro(Role::use, statement.operation);
    Cursor& cursor = statement.operands;
    const size_t at = cursor.at, most = macro.parameters.size();
    std::vector<std::string> arguments = read_arguments(cursor, pass.dialect(), macro.has_marked_parameters());
    pass.operands.end(cursor);
    if (most > 0 && arguments.size() > most && pass.dialect().bit != kAs)
        throw Fault{at, fmt::format("the macro {} takes {}, not {}", in_quotes(macro.name), counted(most, "argument"),
                                    arguments.size())};
    place_named_arguments(macro, arguments);
    const std::string_view wrappers = macro.from_zero ? "(" : pass.dialect().ampersand_arguments ? "'\"" : "";
    for (std::string& argument : arguments) argument = unwrapped(argument, wrappers);
    const std::string body = expansion(pass, macro, arguments);
    read_nested(pass, {.kind = Frame::Kind::macro,
                       .source = macro.source,
                       .unread = body,
                       .line = macro.line,
                       .macro_name = macro.name,
                       .local_labels = macro.source->syntax.dialect->macro_labels_local && !macro.global_labels});
}

}  // namespace phi2::assembler
