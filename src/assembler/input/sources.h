// Internal: the files of one assembly, each read once.
#pragma once

#include <deque>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "phi2/assembler/assembler.h"
#include "phi2/assembler/input/dialect_detector.h"

namespace phi2::assembler {

struct Source {
    SourceFile file;
    uint32_t index = 0;
    Syntax syntax;
    std::set<int> doubtful_lines{};  // see SourceText
};

class Sources {
public:
    // Throws Error for an unknown dialect.
    Sources(const SourceFile& main, const AssemblerOptions& options);

    const Source& main() const { return sources_.front(); }

    // These look beside `from`, in the include folders, and then among the bundled files.
    // They return null if there is no such file, and throw Error if it cannot be read.
    const Source* include(const std::string& name, const Source& from);
    const std::string* binary(const std::string& name, const Source& from);

    // Whether any file that has been read so far uses one.
    bool has_text_constants() const { return has_text_constants_; }

    std::deque<Source>& all() { return sources_; }
    const std::vector<std::string>& binary_paths() const { return binary_paths_; }

private:
    std::vector<std::string> candidates(const std::string& name, const Source& from) const;
    const Source* open(std::string path, bool bundled, const Source& from);
    const Source& add(SourceFile file, const Syntax& outer);
    void count(const std::string& path, size_t bytes);

    const AssemblerOptions& options_;
    std::deque<Source> sources_;
    std::unordered_map<std::string, const Source*> includes_;
    std::unordered_map<std::string, std::string> binaries_;
    std::vector<std::string> binary_paths_;
    size_t bytes_ = 0;
    bool has_text_constants_ = false;
};

std::string unknown_dialect_message(std::string_view name);

}  // namespace phi2::assembler
