// Text to image.
//
//     const Assembly assembly = assemble({"demo.asm", " ORG $100\n LDA A #126\n RTS\n"});
//     assembly.image.at(0x100);  // 0x86
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "phi2/base/error.h"
#include "phi2/image/image.h"

namespace phi2 {

struct AssemblerOptions {
    std::string dialect;  // empty: detected from the source
    std::vector<std::pair<std::string, int32_t>> defines;
    std::vector<std::string> include_folders;
    bool listing = false;

    // Asked for each source file before the disk is, so that an editor can offer unsaved text.
    std::function<std::optional<std::string>(const std::string& path)> overlay;

    // Values of `defines` as they were typed, which is what A09's &NAME stands for. One that is no number makes no
    // symbol.
    std::map<std::string, std::string> define_texts;
};

struct Diagnostic {
    Place place;
    std::string message;  // one line, without the place
    std::string text;     // as printed: place, message, the line with a caret, the macro or include chain
};

struct Assembly {
    Image image;
    std::string dialect;
    std::vector<Diagnostic> warnings;
    std::string listing;                  // if it was asked for
    std::vector<std::string> data_files;  // those that INCBIN read
    std::set<std::string> wanted_names;   // the defines that it uses, and each name that it asks about with IFDEF
};

// what() prints all of them.
class AssemblyError : public Error {
public:
    explicit AssemblyError(std::vector<Diagnostic> errors);
    const std::vector<Diagnostic>& errors() const { return errors_; }

private:
    std::vector<Diagnostic> errors_;
};

// Throws AssemblyError, or Error for an unknown dialect.
Assembly assemble(const SourceFile& source, const AssemblerOptions& options = {});

// A warning for each define that is probably misspelt, given the wanted_names of all the sources that got it.
std::vector<Diagnostic> unused_defines(const std::vector<std::pair<std::string, int32_t>>& defines,
                                       const std::set<std::string>& wanted_names, const Place& place = {});

}  // namespace phi2
