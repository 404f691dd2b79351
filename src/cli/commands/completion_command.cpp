#include <fmt/core.h>

#include "phi2/base/bundle.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/cli/command.h"
#include "phi2/platform/text.h"

namespace phi2::cli {
namespace {

// An option or a positional argument, with what a shell can offer as its value.
struct Completable {
    std::vector<std::string> names;  // none for a positional argument
    std::string help;
    bool takes_value = false, repeats = false;
    std::string words;
    bool files = false, folders = false;
};

Completable completable(const Option& option) {
    Completable result;
    if (!option.is_positional())
        for (const std::string_view name : split(option.names, ',')) result.names.emplace_back(name);
    result.help = option.help;
    result.takes_value = !std::holds_alternative<bool*>(option.target);
    result.repeats = option.repeats();

    const std::string& value = option.is_positional() ? option.names : option.value;
    std::vector<std::string> bundled;
    if (value.starts_with("PROGRAM")) bundled = bundled_names("asm", ".asm");
    if (value.starts_with("SUITE")) bundled = bundled_names("roms", ".toml");
    if (option.names == "--machine") bundled = bundled_names("roms/machines", ".toml");
    result.words = join(bundled.empty() ? option.choices : bundled, " ");
    result.files = !bundled.empty() || value.find("FILE") != std::string::npos;
    result.folders = value == "DIR";
    return result;
}

std::vector<Completable> completables(const Command& command) {
    std::vector<Completable> all;
    for (const Option& option : command.options) all.push_back(completable(option));
    all.push_back({{"-h", "--help"}, "Print the help"});
    return all;
}

// Puts a backslash before each of `special`.
std::string with_backslashes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char c : text) {
        if (special.find(c) != std::string_view::npos) escaped += '\\';
        escaped += c;
    }
    return escaped;
}

constexpr std::string_view kBashHead = R"(# bash completion for phi2
_phi2_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word"; [[ -z $2 ]] || compgen "$2" -- "$word")
    [[ -z $2 ]] || compopt -o filenames 2>/dev/null || true
}

_phi2() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
)";

std::string bash_completion() {
    std::string names, cases;
    for (const auto& command : commands()) {
        std::string flags, values, positional;
        for (const Completable& item : completables(command)) {
            const std::string offer = fmt::format("_phi2_offer {} {}", platform::posix_word(item.words),
                                                  item.files     ? "-f"
                                                  : item.folders ? "-d"
                                                                 : "''");
            for (const std::string& name : item.names) flags += (flags.empty() ? "" : " ") + name;
            if (item.names.empty())
                positional = fmt::format("        *) {} ;;\n", offer);
            else if (item.takes_value)
                values += fmt::format("        {}) {}; return ;;\n", join(item.names, " | "), offer);
        }
        names += command.name + " ";
        cases += fmt::format("    {})\n", command.name);
        if (!values.empty()) cases += fmt::format("        case $before in\n{}        esac\n", values);
        cases += fmt::format("        case $word in\n        -*) _phi2_offer '{}' '' ;;\n{}        esac\n        ;;\n",
                             flags, positional);
    }
    return fmt::format(
        "{}    if ((COMP_CWORD == 1)); then\n        _phi2_offer '{}--help --version' ''\n        return\n    fi\n"
        "    case ${{COMP_WORDS[1]}} in\n{}    esac\n}}\n\ncomplete -F _phi2 phi2\n",
        kBashHead, names, cases);
}

std::string zsh_action(const Completable& item) {
    if (item.files && !item.words.empty())
        return fmt::format("{{_alternative \"bundled:bundled:({})\" files:file:_files}}", item.words);
    if (item.files || item.folders) return item.files ? "_files" : "_files -/";
    return item.words.empty() ? " " : "(" + item.words + ")";
}

std::string zsh_completion() {
    std::string names, cases;
    for (const auto& command : commands()) {
        names += fmt::format("        {}\n", platform::posix_word(command.name + ":" + command.summary));
        cases += fmt::format("    {})\n        _arguments -S", command.name);
        for (const Completable& item : completables(command)) {
            const std::string repeats = item.repeats ? "*" : "";
            const std::string value = item.takes_value ? ":value:" + zsh_action(item) : "";
            if (item.names.empty()) cases += " \\\n            " + platform::posix_word(repeats + value);
            for (const std::string& name : item.names)
                cases += " \\\n            " +
                         platform::posix_word(
                             fmt::format("{}{}[{}]{}", repeats, name, with_backslashes(item.help, "[]:\\"), value));
        }
        cases += "\n        ;;\n";
    }
    return fmt::format(R"(#compdef phi2

_phi2() {{
    local -a subcommands=(
{}    )
    if ((CURRENT == 2)); then
        _describe command subcommands
        return
    fi
    shift words
    ((CURRENT--))
    case $words[1] in
{}    esac
}}

if [[ $funcstack[1] == _phi2 ]]; then
    _phi2 "$@"
else
    compdef _phi2 phi2
fi
)",
                       names, cases);
}

std::string fish_completion() {
    const auto quoted = [](std::string_view text) { return "'" + with_backslashes(text, "'\\") + "'"; };
    std::string script = "# fish completion for phi2\ncomplete -c phi2 -f\n";
    for (const auto& command : commands()) {
        script += fmt::format("complete -c phi2 -n __fish_use_subcommand -a {} -d {}\n", command.name,
                              quoted(command.summary));
        for (const Completable& item : completables(command)) {
            script += fmt::format("complete -c phi2 -n '__fish_seen_subcommand_from {}'", command.name);
            for (const std::string& name : item.names)
                script += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
            if (!item.names.empty() && item.takes_value) script += " -r";
            script += item.files ? " -F" : " -f";
            if (item.folders) script += " -a '(__fish_complete_directories)'";
            if (!item.words.empty()) script += " -a " + quoted(item.words);
            script += item.names.empty() ? "\n" : " -d " + quoted(item.help) + "\n";
        }
    }
    return script;
}

}  // namespace

Command completion_command() {
    static std::string shell, output = "-";
    const auto run = [] {
        write_file(output, shell == "bash" ? bash_completion() : shell == "zsh" ? zsh_completion() : fish_completion());
        return kSuccess;
    };
    return {"completion",
            "Write a shell's completion script",
            {"source <(phi2 completion bash)"},
            {{"SHELL", "", "The shell", &shell, {"bash", "zsh", "fish"}},
             {"-o,--output", "FILE", "Write to this file instead of standard output", &output}},
            run};
}

}  // namespace phi2::cli
