#ifdef _WIN32
#include "phi2/platform/process.h"

#include <fcntl.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "phi2/platform/terminal.h"
#include "phi2/platform/windows/win32.h"

namespace phi2::platform {
namespace {

void (*clean_up_before_dying)() = nullptr;
bool left_console = false;

// The console outlives the process, so it gets back what was changed.
UINT users_code_page = 0;
DWORD users_output_mode = 0;
HANDLE screen = INVALID_HANDLE_VALUE;

void restore_screen() {
    if (screen == INVALID_HANDLE_VALUE) return;
    std::fflush(stdout);
    SetConsoleOutputCP(users_code_page);
    SetConsoleMode(screen, users_output_mode);
}

// It has a thread of its own. A handler of std::signal() wins, and the C library may be asked before this or after.
BOOL WINAPI clean_up_and_die(DWORD event) {
    const auto handler = std::signal(SIGINT, SIG_IGN);
    std::signal(SIGINT, handler);
    if (event == CTRL_C_EVENT && handler != SIG_DFL) return FALSE;
    clean_up_before_dying();
    restore_screen();
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

}  // namespace

void prepare_process(void (*clean_up)()) {
    for (std::FILE* stream : {stdin, stdout, stderr}) {
        if (_fileno(stream) < 0 || _get_osfhandle(_fileno(stream)) < 0)
            std::freopen("NUL", stream == stdin ? "rb" : "wb", stream);
        _setmode(_fileno(stream), _O_BINARY);
    }
    std::setvbuf(stderr, nullptr, _IONBF, 0);  // which Windows does only for a console
    if (is_terminal(kStandardOutput) || is_terminal(kStandardError)) {
        screen = open_screen();
        users_code_page = GetConsoleOutputCP();
        GetConsoleMode(screen, &users_output_mode);
        SetConsoleOutputCP(CP_UTF8);
        SetConsoleMode(screen, users_output_mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        std::atexit(restore_screen);
    }
    clean_up_before_dying = clean_up;
    SetConsoleCtrlHandler(clean_up_and_die, TRUE);
}

void keep_signals_from_this_thread() {}

// Explorer makes a console for the process alone, where a shell would share its own.
bool leave_terminal_if_clicked(const std::vector<std::string>& arguments) {
    const auto is_dropped = [](const std::string& word) { return std::filesystem::path(wide(word)).is_absolute(); };
    DWORD process = 0;
    if (!std::ranges::all_of(arguments, is_dropped) || !is_terminal(kStandardOutput) ||
        GetConsoleProcessList(&process, 1) != 1)
        return false;
    for (std::FILE* stream : {stdin, stdout, stderr}) std::freopen("NUL", stream == stdin ? "rb" : "wb", stream);
    CloseHandle(screen);
    screen = INVALID_HANDLE_VALUE;
    left_console = FreeConsole() != 0;
    return true;
}

void show_fatal_error(const char* text) {
    // There is no SIGPIPE, but a closed pipe should still end the output quietly.
    if (reader_has_left || (std::ferror(stdout) != 0 && GetFileType(handle_of(kStandardOutput)) == FILE_TYPE_PIPE))
        return;
    if (left_console) MessageBoxW(nullptr, wide(text).c_str(), L"phi2", MB_ICONERROR);
    write_all(kStandardError, std::string(text) + '\n');
}

}  // namespace phi2::platform
#endif
