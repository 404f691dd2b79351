// A command of `phi2`, described as data: parsing, help, the manual and completion all come from this.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace phi2::cli {

inline constexpr int kSuccess = 0, kCheckFailed = 1, kBadInput = 2;

struct Option {
    // A bool is a flag and a vector may repeat. A plain string is required, unless it holds a default.
    using Target = std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*>;

    std::string names;  // "-o,--output", or "PROGRAM" for a positional argument
    std::string value;  // its name in the help, such as "FILE"; empty for a flag or a positional argument
    std::string help;
    Target target;
    std::vector<std::string> choices;  // empty: anything
    bool checks_choice = true;         // if not, the command has something better to say about a wrong one

    bool is_positional() const { return !names.starts_with('-'); }
    bool repeats() const { return std::holds_alternative<std::vector<std::string>*>(target); }
};

using Options = std::vector<Option>;

inline Options operator+(Options first, const Options& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

struct Command {
    std::string name, summary;
    std::vector<std::string> examples;
    Options options;                             // they point at the arguments that `run` reads
    std::function<int()> run;                    // returns the exit status; bad input throws Error
    const bool* needs_window_program = nullptr;  // for the window or for sound: see gui/launcher.cpp
};

// Each is defined in commands/, in the file of its name.
Command asm_command();
Command completion_command();
Command cordic_command();
Command cycles_command();
Command dap_command();
Command debug_command();
Command dis_command();
Command list_command();
Command manual_command();
Command regress_command();
Command run_command();
Command wave_command();

// All of them, in alphabetical order.
std::span<const Command> commands();

// Fills the targets of a command's options from the words that would follow its name. It prints nothing. Throws Error.
void parse_options(const Command& command, const std::vector<std::string>& words);

}  // namespace phi2::cli
