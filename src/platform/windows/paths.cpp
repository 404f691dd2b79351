// std::filesystem::path gives UTF-8, but that of GCC 12.2 reads a narrow name with mbrtowc(), as Latin-1. The linker
// sends those calls here: see tools/cmake/Windows.cmake.
#ifdef _WIN32
#include <algorithm>
#include <cwchar>

#include "phi2/platform/windows/win32.h"

// A character that takes two units gives the second with its last byte, and it waits in `state`.
extern "C" size_t __wrap_mbrtowc(wchar_t* unit, const char* bytes, size_t size, int* state) {
    if (size == 0) return static_cast<size_t>(-2);
    const auto first = static_cast<unsigned char>(bytes[0]);
    const size_t length = std::min<size_t>(size, first < 0xC0 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4);
    std::wstring units = phi2::platform::wide(std::string(bytes, length));
    const bool is_pair = IS_HIGH_SURROGATE(units[0]);
    if (state != nullptr && *state != 0) units[0] = static_cast<wchar_t>(*state);
    if (state != nullptr) *state = is_pair ? units[1] : 0;
    if (unit != nullptr) *unit = units[0];
    return first == 0 ? 0 : is_pair ? length - 1 : length;
}
#endif
