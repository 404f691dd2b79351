// Internal: what the files in this folder share.
#pragma once

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>

#include <string>
#include <string_view>

namespace phi2::platform {

inline constexpr DWORD kLongestPath = 32768;

// The program's manifest makes UTF-8 its code page, which serves the C library. Calls from here need no manifest.
inline std::wstring wide(const std::string& utf8) {
    const int length = static_cast<int>(utf8.size());
    std::wstring text(utf8.size(), L'\0');
    text.resize(static_cast<size_t>(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), length, text.data(), length)));
    return text;
}

inline std::string narrow(std::wstring_view text) {
    const int length = static_cast<int>(text.size());
    std::string utf8(3 * text.size(), '\0');
    utf8.resize(static_cast<size_t>(
        WideCharToMultiByte(CP_UTF8, 0, text.data(), length, utf8.data(), 3 * length, nullptr, nullptr)));
    return utf8;
}

inline HANDLE handle_of(int descriptor) {
    return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));
}

// The console's output, wherever the standard streams have been sent.
inline HANDLE open_screen() {
    return CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                       OPEN_EXISTING, 0, nullptr);
}

// Sets errno from GetLastError(), and returns false.
bool note_failure();

// Whether a write has found that its pipe has no reader any more.
inline bool reader_has_left = false;

}  // namespace phi2::platform
#endif
