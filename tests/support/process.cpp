#include "support/process.h"

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <utility>
#include <vector>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "support/scratch.h"

#ifdef _WIN32
#include "phi2/platform/windows/win32.h"
#else
#include <sys/wait.h>
#endif

namespace phi2::test {

#ifndef _WIN32

int run_command(const std::string& command, const std::string& root) {
    const std::string line = fmt::format(
        "cd {} && export PATH={}:\"$PATH\" XDG_CONFIG_HOME={} && ({}\n) <../in >../out 2>../err",
        shell_word(root + "/files"), shell_word(std::filesystem::path(phi2_binary()).parent_path().string()),
        shell_word(root + "/config"), command);
    const int status = std::system(line.c_str());
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

#else

namespace {

using platform::wide;

constexpr DWORD kLongestCommandMs = 120'000;

// Takes away what comes before the program's name, and returns the variables that it sets.
std::vector<std::string> take_settings(std::string& command) {
    std::vector<std::string> settings;
    const auto take_word = [&] {
        std::string word = command.substr(0, command.find(' '));
        command.erase(0, word.size() + 1);
        return word;
    };
    for (;;) {
        if (command.find('=') < command.find(' '))
            settings.push_back(take_word());
        else if (command.starts_with("timeout ") || command.starts_with("-u "))
            take_word(), take_word();
        else if (command.starts_with("env "))
            take_word();
        else
            return settings;
    }
}

// Only single quotes change, so a command that phi2 has printed stays as it is. The shell costs a process, and so it
// is used only if need be.
std::string for_windows(const std::string& command) {
    std::string line;
    bool needs_shell = !command.starts_with("phi2 ");
    for (size_t at = 0, end = 0; at < command.size(); at = end + 1) {
        const char c = command[at];
        end = c == '\'' || c == '"' ? std::min(command.find(c, at + 1), command.size()) : at;
        needs_shell = needs_shell || c == '|' || c == '&' || c == '<' || c == '>';
        if (c != '\'') {
            line += command.substr(at, end + 1 - at);
            continue;
        }
        line += '"';
        for (const char each : command.substr(at + 1, end - at - 1))
            line += each == '"' ? "\\\"" : std::string(1, each);
        line += '"';
    }
    return needs_shell ? "cmd.exe /d /s /c \"" + line + '"' : line;
}

}  // namespace

void setenv(const std::string& name, const std::string& value, int /*overwrite*/) {
    _wputenv(wide(name + '=' + value).c_str());
}

int run_command(const std::string& command, const std::string& root) {
    static const std::string path =
        std::filesystem::path(phi2_binary()).parent_path().string() + ';' + std::getenv("PATH");
    std::string rest = command;
    std::vector<std::string> settings = take_settings(rest);
    settings.insert(settings.end(),
                    {"PATH=" + path, "APPDATA=" + root + "\\config", "LOCALAPPDATA=" + root + "\\state"});
    const auto set_all = [&](bool on) {
        for (const std::string& each : settings)
            setenv(each.substr(0, each.find('=')), on ? each.substr(each.find('=') + 1) : "");
    };

    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    const auto open = [&](const char* name, DWORD access, DWORD disposition) {
        return CreateFileW(wide(root + name).c_str(), access, FILE_SHARE_READ, &inherited, disposition, 0, nullptr);
    };
    STARTUPINFOW start{.cb = sizeof start,
                       .dwFlags = STARTF_USESTDHANDLES,
                       .hStdInput = open("\\in", GENERIC_READ, OPEN_EXISTING),
                       .hStdOutput = open("\\out", GENERIC_WRITE, CREATE_ALWAYS),
                       .hStdError = open("\\err", GENERIC_WRITE, CREATE_ALWAYS)};
    PROCESS_INFORMATION child{};
    set_all(true);
    const bool started = CreateProcessW(nullptr, wide(for_windows(rest)).data(), nullptr, nullptr, TRUE, 0, nullptr,
                                        wide(root + "\\files").c_str(), &start, &child);
    set_all(false);
    if (started && WaitForSingleObject(child.hProcess, kLongestCommandMs) != WAIT_OBJECT_0)
        TerminateProcess(child.hProcess, 124);
    DWORD status = 0;
    GetExitCodeProcess(child.hProcess, &status);
    for (const HANDLE handle : {start.hStdInput, start.hStdOutput, start.hStdError, child.hThread, child.hProcess})
        CloseHandle(handle);
    if (!started) throw Error("cannot start " + command);
    return static_cast<int>(status);
}

#endif

}  // namespace phi2::test
