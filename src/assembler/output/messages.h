// Internal: the errors or the warnings of one pass.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "phi2/assembler/assembler.h"
#include "phi2/assembler/input/source_stack.h"

namespace phi2::assembler {

// Keeps the first few, and counts the rest.
class Messages {
public:
    explicit Messages(std::string_view severity) : severity_(severity) {}

    // `at` is an offset in the frame's current line. A similar name is suggested for `missing_symbol`.
    void add(const Frame& frame, size_t at, std::string message, std::string_view missing_symbol = {});
    // For the message that ends the assembly, which is kept however many came before.
    void add_last(const Frame& frame, size_t at, std::string message);

    void add_all(const Messages& others) { kept_.insert(kept_.end(), others.kept_.begin(), others.kept_.end()); }

    bool empty() const { return kept_.empty(); }
    std::vector<Diagnostic> finish(const SymbolTable& symbols) const;

private:
    struct Message {
        Place place;
        std::string message, context, missing_symbol;
    };

    std::string_view severity_;
    std::vector<Message> kept_;
    size_t dropped_ = 0;
};

}  // namespace phi2::assembler
