#include "phi2/assembler/input/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "phi2/assembler/input/source_text.h"
#include "phi2/assembler/limits.h"
#include "phi2/base/bundle.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Sources from DOS and FLEX name their files in any case, with backslashes, and often without an extension.
std::vector<std::string> spellings_of(std::string name) {
    std::replace(name.begin(), name.end(), '\\', '/');
    std::vector<std::string> spellings{name, to_lower(name), to_upper(name)};
    if (file_name(name).find('.') != std::string::npos) return spellings;
    for (size_t index = 0; index < 3; ++index)
        for (const char* extension : {".inc", ".asm", ".txt", ".INC", ".ASM", ".TXT"})
            spellings.push_back(spellings[index] + extension);
    return spellings;
}

}  // namespace

std::string unknown_dialect_message(std::string_view name) {
    std::string names;
    for (const Dialect& dialect : kDialects) names.append(names.empty() ? "" : ", ").append(dialect.name);
    return fmt::format("unknown dialect {}; the dialects are {}", in_quotes(name), names);
}

Sources::Sources(const SourceFile& main, const AssemblerOptions& options) : options_(options) {
    const Syntax chosen{.dialect = find_dialect(options.dialect)};
    if (chosen.dialect == nullptr && !options.dialect.empty()) throw Error(unknown_dialect_message(options.dialect));
    const std::optional<std::string> edited = options.overlay ? options.overlay(main.path) : std::nullopt;
    add({main.path, edited ? *edited : main.text, main.bundled}, chosen);
}

void Sources::count(const std::string& path, size_t bytes) {
    bytes_ += bytes;
    if (bytes_ > kMaxBytes)
        throw Error({path}, fmt::format("the source files together are over the limit of {} MiB", kMaxBytes >> 20));
    if (sources_.size() + binaries_.size() >= kMaxFiles)
        throw Error({path}, fmt::format("the program has more files than the limit of {}", kMaxFiles));
}

const Source& Sources::add(SourceFile file, const Syntax& outer) {
    SourceText decoded = decode_source(file.text);
    file.text = std::move(decoded.text);
    count(file.path, file.text.size());
    Syntax syntax = detect_syntax(file.text, outer);
    has_text_constants_ = has_text_constants_ || syntax.text_constants || syntax.dialect->bit == kA09;
    return sources_.emplace_back(Source{std::move(file), static_cast<uint32_t>(sources_.size()), std::move(syntax),
                                        std::move(decoded.doubtful_lines)});
}

std::vector<std::string> Sources::candidates(const std::string& name, const Source& from) const {
    std::vector<std::string> paths;
    for (const std::string& spelling : spellings_of(name)) {
        if (!from.file.bundled) paths.push_back(path_beside(from.file.path, spelling));
        if (!main().file.bundled && from.index != 0) paths.push_back(path_beside(main().file.path, spelling));
        for (const std::string& folder : options_.include_folders) paths.push_back(path_beside(folder + "/", spelling));
    }
    return paths;
}

const Source* Sources::open(std::string path, bool bundled, const Source& from) {
    if (bundled)
        path = std::filesystem::path(path).lexically_normal().generic_string();  // the bundle matches paths as text
    std::optional<std::string> text = options_.overlay ? options_.overlay(path) : std::nullopt;
    if (!text && !(bundled ? bundled_file(path).has_value() : is_file(path))) return nullptr;
    for (const Source& source : sources_)
        if (source.file.bundled == bundled && source.file.path == path) return &source;
    if (!text) text = bundled ? std::string(bundled_file(path).value_or("")) : read_file(path);
    return &add({path, std::move(*text), bundled}, from.syntax);
}

const Source* Sources::include(const std::string& name, const Source& from) {
    const Source*& found = includes_[fmt::format("{}:{}", from.index, name)];
    if (found == nullptr && from.file.bundled) found = open(path_beside(from.file.path, name), true, from);
    if (found != nullptr) return found;
    for (const std::string& path : candidates(name, from))
        if (found == nullptr) found = open(path, false, from);
    for (const std::string& spelling : spellings_of(name))
        if (found == nullptr) found = open(path_beside("asm/", spelling), true, from);
    return found;
}

const std::string* Sources::binary(const std::string& name, const Source& from) {
    const std::string key = fmt::format("{}:{}", from.index, name);
    if (const auto found = binaries_.find(key); found != binaries_.end()) return &found->second;
    for (const std::string& path : candidates(name, from)) {
        if (!is_file(path)) continue;
        std::string bytes = read_file(path);
        count(path, bytes.size());
        binary_paths_.push_back(path);
        return &(binaries_[key] = std::move(bytes));
    }
    return nullptr;
}

}  // namespace phi2::assembler
