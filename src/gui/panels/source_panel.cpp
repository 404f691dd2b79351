// The source, to step through and to edit.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "phi2/base/encoding.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/editor/document.h"
#include "phi2/gui/actions.h"
#include "phi2/gui/editor_commands.h"
#include "phi2/gui/panels/code_view.h"
#include "phi2/gui/widgets/theme.h"

namespace phi2::gui {
namespace {

constexpr size_t kNotesInSight = 4;

const std::vector<Diagnostic>& notes_of(Context& context) {
    return context.workspace.errors().empty() ? context.debugger().program().warnings : context.workspace.errors();
}

ImU32 note_colour(const Context& context) {
    return context.workspace.errors().empty() ? theme().changed : theme().error;
}

std::string standing_of(const Document& document) {
    if (document.disk() == Document::Disk::deleted) return "deleted on disk";
    if (document.disk() == Document::Disk::changed) return "changed on disk";
    return document.is_edited() ? "edited" : document.is_new() ? "new" : "";
}

GutterMark coverage_mark(const regress::LineCoverage& line) {
    if (line.runs == 0) return {"×", "No case of the suite ran this line", theme().error};
    std::string counts = "The suite ran this line " + counted(line.runs, "time");
    for (const auto& [taken, not_taken] : line.branches)
        counts +=
            fmt::format("\nIt branched {} and fell through {}", counted(taken, "time"), counted(not_taken, "time"));
    return line.has_one_way_branch() ? GutterMark{"½", counts, theme().changed} : GutterMark{"·", counts, theme().good};
}

// The columns of those of the matches that are on a line.
std::vector<std::pair<size_t, size_t>> match_columns(const TextBuffer& buffer, const std::vector<TextRange>& matches,
                                                     TextRange line) {
    size_t at = line.begin, column = 0;
    const auto column_at = [&](size_t offset) {
        for (; at < offset; at = buffer.after(at)) column = column_after(buffer.character_at(at).value, column);
        return column;
    };
    std::vector<std::pair<size_t, size_t>> columns;
    for (auto match = std::ranges::lower_bound(matches, line.begin, {}, &TextRange::begin);
         match != matches.end() && match->end <= line.end; ++match) {
        const size_t from = column_at(match->begin);
        columns.emplace_back(from, column_at(match->end));
    }
    return columns;
}

class SourcePanel {
public:
    void operator()(Context& context) {
        // Source that has never assembled opens at its first error.
        if (views_.empty() && !context.workspace.errors().empty())
            context.edit_line(context.workspace.errors()[0].place);
        if (!context.workspace.needs_rebuild()) source_index(context);
        if (!context.is_racing() && place_.moved(context) && !context.is_just_edited()) {
            reveal(context, context.focal_address());
            context.editor.caret_is_cursor = false;
        }
        if (const auto address = std::exchange(context.code_to_show, std::nullopt)) {
            reveal(context, *address);
            context.editor.caret_is_cursor = false;
        }
        draw_file_choice(context);
        Document& document = context.workspace.documents()[context.document];
        draw_standing(context, document);
        match_to_program(context);

        const size_t notes = std::min(notes_of(context).size(), kNotesInSight) + !context.workspace.errors().empty() +
                             !context.refused_edit.empty();
        const float notes_height = ImGui::GetTextLineHeightWithSpacing() * static_cast<float>(notes) + px(8);
        const float bar_height = editor_bar_height(context);
        ImGui::PushID(static_cast<int>(context.document));
        draw_text_view(context, document.buffer, bar_height + (notes == 0 ? 0 : notes_height));
        ImGui::PopID();
        if (bar_height > 0) draw_editor_bar(context, bar_height);
        if (notes > 0) draw_notes(context);
    }

private:
    static void draw_file_choice(Context& context) {
        std::vector<std::string> names;
        for (const Document& document : context.workspace.documents())
            names.push_back(document.path() + (document.is_unsaved() ? " (" + standing_of(document) + ")" : ""));
        if (names.size() > 1) choice("##file", context.document, names, ImGui::GetContentRegionAvail().x);
    }

    // At the right of the columns' headings, and only when there is something to say.
    static void draw_standing(Context& context, Document& document) {
        const Charset charset = document.buffer.charset();
        const std::string standing = standing_of(document),
                          name = charset == Charset::utf8 ? "" : charset_name(charset);
        const ImVec2 start = ImGui::GetCursorPos();
        float right = start.x + ImGui::GetContentRegionAvail().x;
        const auto make_room = [&](std::string_view text) {
            right -= width_of(text) + px(20);
            ImGui::SetCursorPos({right, start.y});
        };
        if (!name.empty()) {
            make_room(name);
            if (ImGui::SmallButton(name.c_str()) && code_unit(charset).width == 1) ImGui::OpenPopup("charset");
            tooltip_if_hovered("How the file's bytes are shown and typed. Saving never converts them.");
        }
        if (!standing.empty()) {
            make_room("Save");
            if (ImGui::SmallButton("Save")) action_named("Save source").request(context);
            make_room(standing);
            label(standing, document.disk() == Document::Disk::same ? theme().changed : theme().error);
        }
        if (ImGui::BeginPopup("charset")) {
            for (const Charset other : {Charset::windows1252, Charset::shift_jis, Charset::cp437})
                if (ImGui::MenuItem(charset_name(other), nullptr, other == charset)) document.buffer.read_as(other);
            ImGui::EndPopup();
        }
        ImGui::SetCursorPos(start);
    }

    static void draw_notes(Context& context) {
        ImGui::Separator();
        if (!context.refused_edit.empty() &&
            text_row(context.refused_edit + " (Escape hides this)", false, theme().error))
            context.refused_edit.clear();
        if (!context.workspace.errors().empty() && context.debugger().image().size() > 0)
            label("The last program that assembled is still loaded.", theme().dim);
        const Mono mono;
        ImGui::BeginChild("notes");
        for (const Diagnostic& note : notes_of(context)) {
            ImGui::PushID(&note);
            std::string place = file_name(note.place.file);
            if (note.place.line > 0) place += fmt::format(":{}", note.place.line);
            if (text_row((place.empty() ? "" : place + ": ") + note.message, false, note_colour(context)))
                context.edit_line(note.place);
            tooltip_if_hovered(note.text);
            ImGui::PopID();
        }
        ImGui::EndChild();
    }

    void draw_text_view(Context& context, TextBuffer& buffer, float room_below) {
        CodeView& view = views_[context.document];
        if (std::exchange(context.typing_wanted, false) || context.focus_wanted) view.take_focus();
        if (context.sweep) view.make_room_for_marks();
        const size_t caret_line = buffer.line_at(buffer.selection().caret);
        if (std::exchange(room_below_, room_below) < room_below && context.editor.caret_is_cursor)
            view.reveal_caret(caret_line);
        if (std::exchange(context.editor.jumped, false)) view.reveal(caret_line);
        if (std::exchange(context.caret_to_show, false)) {
            view.reveal_caret(caret_line);
            context.editor.caret_is_cursor = true;
        }
        if (context.editor.caret_is_cursor) {
            const SourceMap::Row* row = assembled(context, caret_line);
            context.cursor = row != nullptr ? row->instruction() : std::nullopt;
        }
        const auto point = view.draw(
            context, buffer.lines().size(), [&](size_t line) { return row_at(context, line); }, room_below);
        context.editor_has_focus = view.has_focus();
        context.lines_in_sight = view.rows_in_sight();
        if (!point || (point->clicks == 0 && ImGui::GetIO().KeyCtrl)) return;
        move_caret_to(buffer, buffer.offset_at(point->row, point->column),
                      point->clicks == 0 || ImGui::GetIO().KeyShift);
        if (point->clicks == 2) select_word(buffer);
        if (point->clicks > 2) select_line(buffer);
        if (ImGui::GetIO().KeyCtrl) action_named("Go to definition").request(context);
        context.caret_to_show = true;
    }

    CodeRow row_at(Context& context, size_t index) const {
        const Document& document = context.workspace.documents()[context.document];
        const TextBuffer& buffer = document.buffer;
        const TextRange line = buffer.lines()[index], selected = buffer.selection().range();
        CodeRow row{buffer.text(line), {document.path(), static_cast<int>(index) + 1}};
        if (buffer.line_at(buffer.selection().caret) == index) row.caret = buffer.column_at(buffer.selection().caret);
        if (selected.begin <= line.end && selected.end > line.begin) {
            row.selected_from = buffer.column_at(std::max(selected.begin, line.begin));
            row.selected_to = buffer.column_at(std::min(selected.end, line.end)) + (selected.end > line.end ? 1 : 0);
        }
        EditorState& editor = context.editor;
        if (editor.is_finding()) row.highlights = match_columns(buffer, editor.search.matches(buffer), line);
        row.dimmed = editor.index && editor.index->is_skipped(context.document, index);
        for (const Diagnostic& note : notes_of(context))
            if (note.place.line == row.place.line && note.place.file == row.place.file)
                row.mark = {"!", note.message, note_colour(context), true};
        if (const SourceMap::Row* source = assembled(context, index)) {
            for (const SourceLine* part : source->parts) {
                if (!row.address) row.address = part->address;
                if (part->kind != SourceLine::Kind::reserved) row.size += part->size;
                if (part->kind != SourceLine::Kind::instruction) continue;
                row.opcodes_at.push_back(part->address);
                if (!context.sweep || row.mark) continue;
                const std::string& file = context.debugger().image().files[part->file].path;
                if (const auto* counts = context.sweep->coverage_at(file, part->line))
                    row.mark = coverage_mark(*counts);
            }
        }
        return row;
    }

    // What a line of the document was when the program last assembled.
    const SourceMap::Row* assembled(Context& context, size_t line) const {
        if (line >= origins_.size()) return nullptr;
        const std::optional<size_t> origin = origins_[line];
        const std::vector<SourceMap::Row>& rows = context.debugger().map().rows(file_);
        return origin && *origin < rows.size() ? &rows[*origin] : nullptr;
    }

    void match_to_program(Context& context) {
        const Document& document = context.workspace.documents()[context.document];
        const TextBuffer& buffer = document.buffer;
        const std::array<uint64_t, 3> now{context.workspace.generation() + 1, context.document, buffer.revision()};
        const auto before = std::exchange(matched_, now);
        if (before == now) return;
        // All at once, or the fonts would be made again at each scroll.
        if (before[0] == 0 || before[1] != now[1]) want_glyphs(buffer.text(buffer.all()));
        origins_.clear();
        const std::vector<SourceFile>& files = context.debugger().image().files;
        for (file_ = 0; file_ < files.size(); ++file_) {
            if (context.workspace.find_document(files[file_].path) != &document) continue;
            const std::string text = decode_text(buffer.bytes());
            origins_ = match_lines(split(files[file_].text, '\n'), split(text, '\n'));
            return;
        }
    }

    void reveal(Context& context, uint16_t address) {
        const SourceLine* line = context.debugger().map().line_at(address);
        Document* document = line == nullptr
                                 ? nullptr
                                 : context.workspace.find_document(context.debugger().image().files[line->file].path);
        if (document == nullptr) return;
        context.show_document(*document);
        match_to_program(context);
        const auto row = std::find(origins_.begin(), origins_.end(), static_cast<size_t>(line->line) - 1);
        if (row != origins_.end()) views_[context.document].reveal(static_cast<size_t>(row - origins_.begin()));
    }

    std::map<size_t, CodeView> views_;  // by document
    Staleness place_;
    float room_below_ = 0;

    std::array<uint64_t, 3> matched_{};
    size_t file_ = 0;                             // the document's, in the image
    std::vector<std::optional<size_t>> origins_;  // each line's, in that file
};

}  // namespace

Panel source_panel() {
    return SourcePanel();
}

}  // namespace phi2::gui
