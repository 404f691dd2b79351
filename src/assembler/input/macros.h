// Internal: macros and their arguments, which are substituted as text.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "phi2/assembler/input/sources.h"

namespace phi2::assembler {

inline constexpr std::string_view kParameterMarks = "\"%";

struct Macro {
    std::string name;
    std::vector<std::string> parameters, defaults;
    std::string body;
    const Source* source = nullptr;
    int line = 0;  // the one before the body
    bool global_labels = false;
    bool from_zero = false;      // \0 is the first argument, not the number of arguments
    bool keeps_case = false;     // of an argument that is used as text
    bool joins_in_text = false;  // '&C' is the argument alone

    // Whether its parameters are written like "N or %N. Then an argument may be in angle brackets.
    bool has_marked_parameters() const {
        return !parameters.empty() && is_one_of(Cursor{parameters[0]}.peek(), kParameterMarks);
    }
};

// Splits at the commas that are outside quotes and parentheses, up to the comment.
// With `angles`, <A,B> is the one argument A,B.
std::vector<std::string> read_arguments(Cursor& cursor, const Dialect& dialect, bool angles = false);

// "N or %N. Empty if there is none.
std::string_view take_marked_parameter(Cursor& cursor);

// Drops the quotes or parentheses with which the older assemblers protect an argument's commas and blanks.
std::string unwrapped(const std::string& argument, std::string_view opening);

// Moves each NAME=VALUE to its parameter's place.
void place_named_arguments(const Macro& macro, std::vector<std::string>& arguments);

// What it takes to tell L&N, the name L1, from L AND N.
struct Joining {
    std::function<bool(std::string_view name)> is_symbol;
    std::function<void(size_t at, std::string message)> warn;  // `at` is an offset in the body
};

// The body with its arguments in place, line for line. `serial` is for \@. It stops once it is longer than `limit`.
std::string expand(const Macro& macro, const std::vector<std::string>& arguments, size_t serial, size_t limit,
                   const Joining* joining = nullptr);

class MacroTable {
public:
    // Ignores case. Null if there is none.
    const Macro* find(std::string_view name) const;
    // Throws Fault if another body has the name.
    void add(Macro&& macro);
    void append_names(std::vector<std::string>& names) const;

    // A macro hides a keyword of the same name, so it changes how a line is split.
    Statement split(std::string_view line, const Layout& layout) const {
        return split_statement(line, layout, [this](std::string_view word) { return find(word) != nullptr; });
    }

private:
    std::unordered_map<std::string, Macro> macros_;  // by name in upper case
};

// Names that are replaced in a line before it is read: #define, and the functions and strings of AS.
class Defines {
public:
    bool empty() const { return defines_.empty() && caseless_.empty(); }
    bool contains(std::string_view name) const { return find(name) != nullptr; }

    bool is_text(std::string_view name) const {
        const auto found = caseless_.empty() ? caseless_.end() : caseless_.find(to_upper(name));
        return found != caseless_.end() && found->second.parameters.empty();
    }

    // These take the rest of the directive's line.
    void define(Cursor& cursor, const Dialect& dialect);
    void define_function(std::string_view name, Cursor& cursor, const Dialect& dialect);
    void define_text(std::string_view name, std::string_view text);
    void continue_last(Cursor& cursor, const Dialect& dialect);
    void remove_text(std::string_view name) {
        if (is_text(name)) caseless_.erase(to_upper(name));
    }
    void remove(std::string_view name) { defines_.erase(std::string(name)); }

    // Replaces them in a line, and takes the work from `budget`. Throws Fault if that runs out.
    std::string apply(std::string_view line, const Dialect& dialect, size_t& budget, int depth = 0) const;

private:
    const Macro* find(std::string_view name) const;

    std::unordered_map<std::string, Macro> defines_, caseless_;  // the second by name in upper case
    std::string last_;
};

}  // namespace phi2::assembler
