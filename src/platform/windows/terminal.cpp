#ifdef _WIN32
#include "phi2/platform/terminal.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <span>

#include "phi2/platform/windows/win32.h"

namespace phi2::platform {
namespace {

DWORD users_input_mode = 0, earlier_output_mode = 0;
HANDLE raw_screen = INVALID_HANDLE_VALUE;

BOOL WINAPI restore_console(DWORD /*event*/) {
    SetConsoleMode(handle_of(kStandardInput), users_input_mode);
    SetConsoleMode(raw_screen, earlier_output_mode);
    return FALSE;
}

// ReadFile() would block on an event that is no character, and cannot give UTF-8.
Input read_keys(HANDLE console, int wait_ms) {
    static std::wstring keys;  // the two halves of a character may come apart
    if (WaitForSingleObject(console, static_cast<DWORD>(wait_ms)) != WAIT_OBJECT_0) return {};
    std::array<INPUT_RECORD, 1024> events{};
    DWORD count = 0;
    if (!ReadConsoleInputW(console, events.data(), static_cast<DWORD>(events.size()), &count)) return {.ended = true};
    for (const INPUT_RECORD& event : std::span(events).first(count)) {
        const KEY_EVENT_RECORD& key = event.Event.KeyEvent;
        // A character that is typed by its number comes as Alt is let go.
        if (event.EventType != KEY_EVENT || !(key.bKeyDown || key.wVirtualKeyCode == VK_MENU)) continue;
        if (key.uChar.UnicodeChar != 0)
            keys.append(std::max<size_t>(key.wRepeatCount, 1), key.uChar.UnicodeChar);
        else if (key.wVirtualKeyCode == VK_OEM_6 &&
                 (key.dwControlKeyState & (LEFT_CTRL_PRESSED | RIGHT_CTRL_PRESSED)) != 0)
            keys += L'\x1D';  // Ctrl-], the way out, which not every console makes a character
    }
    if (!keys.empty() && IS_HIGH_SURROGATE(keys.back())) return {};
    Input input{narrow(keys)};
    keys.clear();
    return input;
}

// There is no waiting on a pipe, only asking. A file or a broken pipe gives no answer, and is read at once.
bool can_read_within(HANDLE input, int wait_ms) {
    const ULONGLONG end = GetTickCount64() + static_cast<ULONGLONG>(wait_ms);
    for (DWORD count = 0; PeekNamedPipe(input, nullptr, 0, nullptr, &count, nullptr) && count == 0; Sleep(1))
        if (GetTickCount64() >= end) return false;
    return true;
}

}  // namespace

// _isatty() says so of NUL too.
bool is_terminal(int descriptor) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

void divert_standard_output() {
    _dup2(kStandardError, kStandardOutput);
}

Input read_standard_input(int wait_ms) {
    const HANDLE input = handle_of(kStandardInput);
    if (is_terminal(kStandardInput)) return read_keys(input, wait_ms);
    if (!can_read_within(input, wait_ms)) return {};
    std::array<char, 4096> buffer{};
    DWORD count = 0;
    const bool read = ReadFile(input, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr) ||
                      GetLastError() == ERROR_HANDLE_EOF || note_failure();
    return {std::string(buffer.data(), count), count == 0, read || errno == EPIPE || errno == EBADF ? 0 : errno};
}

RawTerminal::RawTerminal(bool raw_output) : raw_output_(raw_output) {
    raw_screen = open_screen();
    GetConsoleMode(raw_screen, &earlier_output_mode);
    GetConsoleMode(handle_of(kStandardInput), &users_input_mode);
    SetConsoleCtrlHandler(restore_console, TRUE);
    const DWORD cooked = ENABLE_ECHO_INPUT | ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT;
    SetConsoleMode(handle_of(kStandardInput), (users_input_mode & ~cooked) | ENABLE_VIRTUAL_TERMINAL_INPUT);
    if (raw_output_) SetConsoleMode(raw_screen, earlier_output_mode | DISABLE_NEWLINE_AUTO_RETURN);
}

RawTerminal::~RawTerminal() {
    SetConsoleCtrlHandler(restore_console, FALSE);
    restore_console(0);
    CloseHandle(raw_screen);
}

// There is no background.
bool RawTerminal::acquire() {
    return true;
}

}  // namespace phi2::platform
#endif
