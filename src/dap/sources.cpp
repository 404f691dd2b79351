#include "phi2/dap/sources.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "phi2/assembler/syntax/statement.h"
#include "phi2/base/files.h"
#include "phi2/base/hash.h"

namespace phi2::dap {
namespace {

Json source_on_disk(const std::string& path) {
    std::error_code error;
    std::filesystem::path whole = std::filesystem::absolute(path, error);
    // After a link, ".." leads somewhere else.
    if (is_same_file(whole.lexically_normal().string(), path)) whole = whole.lexically_normal();
    return {{"name", file_name(path)}, {"path", whole.string()}};
}

// A saved state brings its own text, which the file of that name may no longer have.
bool is_on_disk(const SourceFile& file) {
    try {
        return !file.bundled && is_file(file.path) && read_text_file(file.path) == file.text;
    } catch (const Error&) {
        return false;
    }
}

// The number is made from the text, so that an editor's copy is known for stale after a restart.
Json copy_of(const SourceFile& file) {
    return {{"name", file_name(file.path)},
            {"origin", "as it was assembled"},
            {"sourceReference", fnv1a_hash(file.path + file.text) % INT32_MAX + 1}};
}

Json location_of(const Json& source, int line, int column, Numbering numbering) {
    return {
        {"source", source}, {"line", line - 1 + numbering.first_line}, {"column", column - 1 + numbering.first_column}};
}

}  // namespace

Json locate(const Place& place, Numbering numbering) {
    if (place.line == 0 || !is_file(place.file)) return Json::object();
    return location_of(source_on_disk(place.file), place.line, std::max(place.column, 1), numbering);
}

Sources::Sources(const SourceMap& map, Numbering numbering) : map_(map), numbering_(numbering) {
    for (const SourceFile& file : map.image().files)
        files_.push_back({is_on_disk(file) ? source_on_disk(file.path) : Json::object(), copy_of(file)});
}

bool Sources::needs_copy(size_t index) const {
    const File& file = files_[index];
    if (file.unsaved || file.on_disk.empty()) return true;
    const SourceFile& source = map_.image().files[index];
    if (const FileStamp stamp = FileStamp::of(source.path); std::exchange(file.stamp, stamp) != stamp)
        file.changed = !is_on_disk(source);
    return file.changed;
}

void Sources::note_unsaved_edits(const Members& request) {
    const std::string path = request.object("source").text("path");
    for (File& file : files_)
        if (is_same_file(file.on_disk.value("path", ""), path)) file.unsaved = request.flag("unsaved");
}

Json Sources::locate(uint16_t address) const {
    const SourceLine* line = map_.line_at(address);
    if (line == nullptr) return Json::object();
    const File& file = files_[line->file];
    return location_of(needs_copy(line->file) ? file.copy : file.on_disk, line->line, 1, numbering_);
}

std::vector<size_t> Sources::files_named(const Members& source) const {
    const int64_t reference = source.integer("sourceReference", 0, INT32_MAX, 0);
    std::vector<size_t> files;
    for (size_t index = 0; index < files_.size(); ++index)
        if (reference > 0 ? files_[index].copy["sourceReference"] == reference
                          : is_same_file(files_[index].on_disk.value("path", ""), source.text("path")))
            files.push_back(index);
    if (files.empty())
        throw Error(reference > 0 ? "this copy is of an earlier text; use the file itself"
                                  : "this file is not part of the program");
    return files;
}

Sources::Code Sources::code_from(const Members& source, int line) const {
    const std::vector<size_t> files = files_named(source);
    const auto first = static_cast<size_t>(std::max(line - numbering_.first_line, 0));
    if (source.integer("sourceReference", 0, INT32_MAX, 0) == 0 && needs_copy(files[0]))
        throw Error("this file has changed since it was assembled; restart to use it");
    for (size_t row = first; row < map_.rows(files[0]).size(); ++row) {
        Code code{static_cast<int>(row) + numbering_.first_line};
        for (const size_t file : files) {
            if (row >= map_.rows(file).size()) continue;
            for (const SourceLine* part : map_.rows(file)[row].parts)
                if (part->kind == SourceLine::Kind::instruction && start_of_line(map_, part->address) == part->address)
                    code.addresses.push_back(part->address);
        }
        if (!code.addresses.empty()) return code;
        const SourceMap::Row& text = map_.rows(files[0])[row];
        if (row == first && text.parts.empty() &&
            assembler::split_statement(text.text, {}, [](auto) { return false; }).is(assembler::Action::instruction))
            throw Error("this line has no code of its own: it is in a macro, or under a false IF");
    }
    throw Error("there is no instruction on or after this line");
}

Json Sources::content(const Members& request) const {
    const size_t file = files_named(request.has("sourceReference") ? request : request.object("source"))[0];
    return {{"content", map_.image().files[file].text}, {"mimeType", "text/x-m6800"}};
}

uint16_t start_of_line(const SourceMap& map, uint16_t address) {
    const SourceLine* line = map.line_at(address);
    if (line == nullptr) return address;
    // Image::lines is in order of assembly.
    for (const SourceLine* before = line; before != map.image().lines.data(); line = before) {
        --before;
        if (before->file != line->file || before->line != line->line || before->address + before->size != line->address)
            break;
        if (before->kind == SourceLine::Kind::instruction) address = before->address;
    }
    return address;
}

}  // namespace phi2::dap
