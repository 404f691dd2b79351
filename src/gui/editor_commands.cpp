#include "phi2/gui/editor_commands.h"

#include <fmt/core.h>

#include <utility>

#include "phi2/base/text.h"
#include "phi2/regress/suite/suite.h"

namespace phi2::gui {
namespace {

using EditorBar = EditorState::Bar;

TextBuffer& shown_buffer(Context& context) {
    if (context.workspace.documents().empty()) throw Error("this program has no source");
    context.panel_to_raise = "Source";
    return context.workspace.documents()[context.document].buffer;
}

void open_editor_bar(Context& context, EditorBar bar) {
    shown_buffer(context);
    context.editor.bar = bar;
    context.editor.field_to_focus = EditorState::Field::first;
    context.editor.entry.clear();
}

void open_search(Context& context, EditorBar bar) {
    const TextBuffer& buffer = shown_buffer(context);
    const std::string selected = buffer.text(buffer.selection().range());
    Search& search = context.editor.search;
    if (!selected.empty() && selected.find('\n') == selected.npos && !search.selected(buffer))
        search.query.text = selected;
    open_editor_bar(context, bar);
}

void open_list(Context& context, std::string noun, std::vector<Destination> destinations) {
    open_editor_bar(context, EditorBar::list);
    context.editor.listed_noun = std::move(noun);
    context.editor.shown = context.editor.listed = std::move(destinations);
    context.editor.chosen = 0;
}

// A command's key ends the typing in any field.
void keep_typing_in_bar(EditorState& editor) {
    if (editor.is_finding() && editor.bar_has_focus) editor.field_to_focus = EditorState::Field::first;
}

void arrive_at_caret(Context& context) {
    if (!context.editor.is_finding()) context.editor.bar = EditorBar::none;
    context.editor.jumped = context.caret_to_show = context.typing_wanted = true;
}

AssemblerOptions options_of_source(const Launch& launch) try {
    return (launch.suite ? regress::with_suite_defines(regress::load_suite(*launch.suite), launch.load) : launch.load)
        .assembler;
} catch (const Error&) {
    return launch.load.assembler;  // the suite has changed since it was opened
}

}  // namespace

const SourceIndex& source_index(Context& context) {
    EditorState& editor = context.editor;
    const std::pair now{context.workspace.generation(), context.workspace.revision()};
    if (std::exchange(editor.indexed, now) != now || !editor.index)
        editor.index = std::make_unique<SourceIndex>(context.workspace, options_of_source(context.workspace.launch()));
    return *editor.index;
}

void open_find_bar(Context& context) {
    open_search(context, EditorBar::find);
}

void open_replace_bar(Context& context) {
    const bool was_finding = context.editor.is_finding() && context.editor.bar_has_focus;
    open_search(context, EditorBar::replace);
    if (was_finding && !context.editor.search.query.text.empty())
        context.editor.field_to_focus = EditorState::Field::replacement;
}

void find_match(Context& context, Search::Match wanted) {
    TextBuffer& buffer = shown_buffer(context);
    Search& search = context.editor.search;
    const bool is_typed = wanted == Search::Match::nearest;
    if (!is_typed) keep_typing_in_bar(context.editor);
    if (search.query.text.empty() && !is_typed) return open_find_bar(context);
    if (search.matches(buffer).empty() && !is_typed) throw Error(in_quotes(search.query.text) + " is not in this file");
    if (search.select(buffer, wanted) && !is_typed)
        context.say(wanted == Search::Match::next ? "Went on from the top" : "Went on from the bottom");
    context.editor.jumped = context.caret_to_show = !search.matches(buffer).empty();
}

void toggle_search_option(Context& context, bool Query::*option) {
    context.editor.search.query.*option = !(context.editor.search.query.*option);
    keep_typing_in_bar(context.editor);
    find_match(context, Search::Match::nearest);
}

void replace_match(Context& context) {
    context.edit([&](TextBuffer& buffer) { context.editor.search.replace(buffer, context.editor.replacement); });
    context.editor.jumped = true;
}

void replace_all_matches(Context& context) {
    context.edit([&](TextBuffer& buffer) {
        const size_t count = context.editor.search.replace_all(buffer, context.editor.replacement);
        context.editor.replaced = count;
        // Ctrl+Z in a field would undo only the field's own typing.
        context.typing_wanted = count > 0;
    });
}

void open_line_bar(Context& context) {
    open_editor_bar(context, EditorBar::line);
}

void go_to_definition(Context& context) {
    shown_buffer(context);
    std::vector<Destination> found = source_index(context).definitions(context.document);
    if (found.size() == 1) return jump_to(context, found[0]);
    open_list(context, "definition", std::move(found));
}

void list_uses(Context& context) {
    shown_buffer(context);
    open_list(context, "use", source_index(context).uses(context.document));
}

void list_symbols(Context& context) {
    shown_buffer(context);
    std::vector<Destination> symbols = source_index(context).symbols();
    if (symbols.empty()) throw Error("this program has no symbols");
    open_list(context, "symbol", std::move(symbols));
}

void jump_to(Context& context, const Destination& destination) {
    if (destination.address) {
        close_editor_bar(context);
        context.show_memory(*destination.address);
        return context.say(fmt::format("{} is {}, but no line here defines it", destination.title, destination.detail));
    }
    context.editor.jumps.go(context.workspace, context.document, destination);
    arrive_at_caret(context);
}

void jump_back(Context& context) {
    shown_buffer(context);
    if (!context.editor.jumps.back(context.workspace, context.document)) throw Error("there is no jump to go back on");
    arrive_at_caret(context);
}

void jump_forward(Context& context) {
    shown_buffer(context);
    if (!context.editor.jumps.forward(context.workspace, context.document)) throw Error("that was the latest jump");
    arrive_at_caret(context);
}

void close_editor_bar(Context& context) {
    context.editor.bar = EditorBar::none;
    context.typing_wanted = true;
}

}  // namespace phi2::gui
