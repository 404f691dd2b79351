// The only file that includes CLI11, which is slow to compile.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cstdio>
#include <functional>
#include <new>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/cli/command.h"
#include "phi2/cli/outputs.h"
#include "phi2/gui/app.h"
#include "phi2/platform/process.h"

namespace phi2::cli {

std::span<const Command> commands() {
    static const std::array all{asm_command(),    completion_command(), cordic_command(), cycles_command(),
                                dap_command(),    debug_command(),      dis_command(),    list_command(),
                                manual_command(), regress_command(),    run_command(),    wave_command()};
    return all;
}

namespace {

void declare(CLI::App& app, const Option& option) {
    if (auto* const* flag = std::get_if<bool*>(&option.target)) {
        app.add_flag_callback(
            option.names, [set = *flag] { *set = true; }, option.help);
        return;
    }
    const auto store = [option](const CLI::results_t& words) {
        for (const std::string& word : words) {
            if (option.checks_choice && !option.choices.empty() &&
                std::count(option.choices.begin(), option.choices.end(), word) == 0)
                throw Error(fmt::format("{} must be one of {}, not {}", option.names, join(option.choices, ", "),
                                        in_quotes(word)));
            if (auto* const* one = std::get_if<std::string*>(&option.target)) **one = word;
            if (auto* const* maybe = std::get_if<std::optional<std::string>*>(&option.target)) **maybe = word;
            if (auto* const* many = std::get_if<std::vector<std::string>*>(&option.target)) (*many)->push_back(word);
        }
        return true;
    };
    CLI::Option* declared = app.add_option(option.names, store, option.help);
    declared->option_text(!option.choices.empty() ? join(option.choices, "|")
                          : option.value.empty()  ? " "
                                                  : option.value);
    if (auto* const* one = std::get_if<std::string*>(&option.target)) declared->required((*one)->empty());
    if (!option.repeats()) return;
    declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (option.is_positional()) declared->expected(0, -1)->allow_extra_args();
}

void declare(CLI::App& app, const Command& command) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary)->group("Commands");
    subcommand->footer("Examples:\n  " + join(command.examples, "\n  "));
    for (const Option& option : command.options) declare(*subcommand, option);
}

// Null if the word is an option of phi2 itself.
const Command* find_command(const std::string& word) {
    std::vector<std::string> names;
    for (const auto& command : commands())
        if (names.emplace_back(command.name) == word) return &command;
    if (word.starts_with('-')) return nullptr;
    const std::string hint = did_you_mean(word, names);
    throw Error(fmt::format("unknown command {}{}", in_quotes(word), hint.empty() ? "; see 'phi2 --help'" : hint));
}

const Option* find_option(const Options& options, std::string_view word) {
    for (const Option& option : options)
        for (const std::string_view name : split(option.names, ','))
            if (!option.is_positional() && name == word) return &option;
    return nullptr;
}

// CLI11 takes any word for an option's value, so that `--vcd --json` would write a file of that name.
void refuse_missing_values(const Options& options, const std::vector<std::string>& words) {
    for (size_t index = 1; index + 1 < words.size() && words[index] != "--"; ++index) {
        const Option* option = find_option(options, words[index]);
        if (option == nullptr || std::holds_alternative<bool*>(option->target)) continue;
        const std::string &name = words[index], &next = words[++index];
        if (find_option(options, next) != nullptr || (option->value.starts_with("FILE") && next.starts_with("--")))
            throw Error(fmt::format("{} needs {}, but {} is an option", name,
                                    option->value.empty() ? "a value" : option->value, in_quotes(next)));
    }
}

// CLI11 refuses the words after "--" unless a positional argument still needs them, which a list never does.
// This takes them out of `words`, and returns what adds them to the list once the others are parsed.
std::function<void()> take_last_arguments(const Options& options, std::vector<std::string>& words) {
    const auto positional = std::ranges::find_if(options, &Option::is_positional);
    const auto list =
        positional != options.end() ? std::get_if<std::vector<std::string>*>(&positional->target) : nullptr;
    const auto dashes = std::find(words.begin(), words.end(), "--");
    if (list == nullptr || dashes == words.end()) return {};
    const std::vector<std::string> last(dashes + 1, words.end());
    words.erase(dashes, words.end());
    return [last, list = *list] { list->insert(list->end(), last.begin(), last.end()); };
}

// `options` are those of the command that the first word names. A request for help throws CLI::Success.
void parse_words(CLI::App& app, const Options& options, std::vector<std::string> words) {
    refuse_missing_values(options, words);
    const std::function<void()> add_last_arguments = take_last_arguments(options, words);
    try {
        app.parse(std::vector(words.rbegin(), words.rend()));
        if (add_last_arguments) add_last_arguments();
    } catch (const CLI::Success&) {
        throw;
    } catch (const CLI::ParseError& error) {
        const std::string name = app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ";
        throw Error(fmt::format("{}; see 'phi2 {}--help'", error.what(), name));
    }
}

int dispatch(int argc, char** argv) {
    std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    if (platform::leave_terminal_if_clicked(words)) words.insert(words.begin(), "debug");
    CLI::App app("phi2: a cycle-accurate Motorola 6800 emulator, assembler and debugger", "phi2");
    app.set_version_flag("--version", "phi2 " PHI2_VERSION);
    app.require_subcommand(0, 1);
    app.footer(
        "Examples:\n  phi2 debug\n  phi2 regress byte1979\n  phi2 cycles byte1979 --set THETA=25\n  phi2 run --help");
    for (const auto& command : commands()) declare(app, command);
    const Command* chosen = words.empty() ? nullptr : find_command(words[0]);
    try {
        parse_words(app, chosen != nullptr ? chosen->options : Options{}, words);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    }
    for (const auto& command : commands()) {
        if (!app.got_subcommand(command.name)) continue;
        if (command.needs_window_program != nullptr && *command.needs_window_program)
            gui::switch_to_window_program(argv);
        return command.run();
    }
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
}

}  // namespace

void parse_options(const Command& command, const std::vector<std::string>& words) {
    CLI::App app;
    app.set_help_flag();
    app.require_subcommand(1);
    declare(app, command);
    std::vector<std::string> line{command.name};
    line.insert(line.end(), words.begin(), words.end());
    parse_words(app, command.options, line);
}

}  // namespace phi2::cli

int main(int argc, char** argv) {
    using namespace phi2;
    cli::guard_outputs();
    try {
        const int status = cli::dispatch(argc, argv);
        cli::flush_standard_output();
        return status;
    } catch (const Error& error) {
        std::fflush(stdout);
        platform::show_fatal_error(error.what());
    } catch (const std::bad_alloc&) {
        platform::show_fatal_error("phi2: error: out of memory");
    } catch (const std::exception& error) {
        platform::show_fatal_error(Error(error.what()).what());
    }
    return cli::kBadInput;
}
