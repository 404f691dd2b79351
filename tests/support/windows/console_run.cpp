#ifdef _WIN32
#include "support/windows/console_run.h"

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/platform/windows/win32.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

BOOL WINAPI outlive_ctrl_c(DWORD /*event*/) {
    return TRUE;
}

template <class Condition>
bool wait_until(Condition met) {
    for (const ULONGLONG end = GetTickCount64() + 60'000; !met(); Sleep(20))
        if (GetTickCount64() > end) return false;
    return true;
}

HANDLE open_console(const wchar_t* name) {
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    return CreateFileW(name, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited,
                       OPEN_EXISTING, 0, nullptr);
}

}  // namespace

struct ConsoleRun::Parts {
    HANDLE keyboard = nullptr, screen = nullptr;
    PROCESS_INFORMATION child{};
};

// This process shares the new console, as a shell would.
ConsoleRun::ConsoleRun(const std::string& arguments, const std::string& folder) : parts_(new Parts) {
    FreeConsole();
    if (!AllocConsole()) throw Error("cannot make a console");
    SetConsoleCtrlHandler(nullptr, FALSE);  // a parent may have had it ignored
    SetConsoleCtrlHandler(outlive_ctrl_c, TRUE);
    parts_->keyboard = open_console(L"CONIN$");
    parts_->screen = open_console(L"CONOUT$");
    STARTUPINFOW start{.cb = sizeof start,
                       .dwFlags = STARTF_USESTDHANDLES,
                       .hStdInput = parts_->keyboard,
                       .hStdOutput = parts_->screen,
                       .hStdError = parts_->screen};
    if (!CreateProcessW(nullptr, platform::wide(shell_word(phi2_binary()) + ' ' + arguments).data(), nullptr, nullptr,
                        TRUE, 0, nullptr, platform::wide(folder).c_str(), &start, &parts_->child))
        throw Error("cannot start phi2 " + arguments);
}

ConsoleRun::~ConsoleRun() {
    TerminateProcess(parts_->child.hProcess, 1);
    for (const HANDLE handle : {parts_->child.hProcess, parts_->child.hThread, parts_->keyboard, parts_->screen})
        CloseHandle(handle);
    SetConsoleCtrlHandler(outlive_ctrl_c, FALSE);
    FreeConsole();
}

bool ConsoleRun::shows(std::string_view text) {
    return wait_until([&] {
        std::wstring shown(2000, L'\0');
        DWORD count = 0;
        ReadConsoleOutputCharacterW(parts_->screen, shown.data(), static_cast<DWORD>(shown.size()), {0, 0}, &count);
        return platform::narrow(shown).find(text) != std::string::npos;
    });
}

int ConsoleRun::status() {
    DWORD status = 0;
    wait_until([&] { return GetExitCodeProcess(parts_->child.hProcess, &status) && status != STILL_ACTIVE; });
    return static_cast<int>(status);
}

void ConsoleRun::type(std::string_view keys) {
    for (const char c : keys) {
        INPUT_RECORD event{KEY_EVENT};
        event.Event.KeyEvent = {TRUE,
                                1,
                                static_cast<WORD>(c == '\3' ? 'C' : 0),
                                0,
                                {static_cast<WCHAR>(c)},
                                c < ' ' ? LEFT_CTRL_PRESSED : 0U};
        DWORD written = 0;
        WriteConsoleInputW(parts_->keyboard, &event, 1, &written);
    }
}

}  // namespace phi2::test
#endif
