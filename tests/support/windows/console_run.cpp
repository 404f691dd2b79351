#ifdef _WIN32
#include "support/windows/console_run.h"

#include <array>
#include <vector>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/platform/windows/win32.h"
#include "support/scratch.h"

namespace phi2::test {

struct ConsoleRun::Parts {
    template <class Condition>
    bool wait_until(Condition met) {
        std::array<char, 4096> buffer{};
        for (const ULONGLONG end = GetTickCount64() + 60'000; !met(); Sleep(5)) {
            if (GetTickCount64() > end) return false;
            DWORD count = 0;
            if (PeekNamedPipe(screen, nullptr, 0, nullptr, &count, nullptr) && count > 0 &&
                ReadFile(screen, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr))
                shown.append(buffer.data(), count);
        }
        return true;
    }

    HANDLE keyboard = nullptr, screen = nullptr;
    HPCON console = nullptr;
    PROCESS_INFORMATION child{};
    std::string shown;
};

ConsoleRun::ConsoleRun(const std::string& arguments, const std::string& folder) : parts_(new Parts) {
    HANDLE input = nullptr, output = nullptr;
    CreatePipe(&input, &parts_->keyboard, nullptr, 0);
    CreatePipe(&parts_->screen, &output, nullptr, 0);
    CreatePseudoConsole({200, 50}, input, output, 0, &parts_->console);
    CloseHandle(input);
    CloseHandle(output);

    SIZE_T size = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
    std::vector<char> attributes(size);
    // With no handles named, it gets the console's and none of this process's.
    STARTUPINFOEXW start{{.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES},
                         reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data())};
    InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
    UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_PSEUDOCONSOLE, parts_->console,
                              sizeof(HPCON), nullptr, nullptr);
    if (!CreateProcessW(nullptr, platform::wide(shell_word(phi2_binary()) + ' ' + arguments).data(), nullptr, nullptr,
                        FALSE, EXTENDED_STARTUPINFO_PRESENT, nullptr, platform::wide(folder).c_str(),
                        &start.StartupInfo, &parts_->child))
        throw Error("cannot start phi2 " + arguments);
}

ConsoleRun::~ConsoleRun() {
    TerminateProcess(parts_->child.hProcess, 1);
    for (const HANDLE handle : {parts_->child.hProcess, parts_->child.hThread, parts_->keyboard, parts_->screen})
        CloseHandle(handle);
    ClosePseudoConsole(parts_->console);
}

bool ConsoleRun::shows(std::string_view text) {
    return parts_->wait_until([&] { return parts_->shown.find(text) != std::string::npos; });
}

int ConsoleRun::status() {
    DWORD status = 0;
    parts_->wait_until([&] { return GetExitCodeProcess(parts_->child.hProcess, &status) && status != STILL_ACTIVE; });
    return static_cast<int>(status);
}

void ConsoleRun::type(std::string_view keys) {
    DWORD written = 0;
    WriteFile(parts_->keyboard, keys.data(), static_cast<DWORD>(keys.size()), &written, nullptr);
}

}  // namespace phi2::test
#endif
