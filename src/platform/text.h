// Internal: text as the system has it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace phi2::platform {

#ifdef _WIN32
inline constexpr bool kIsWindows = true;
#else
inline constexpr bool kIsWindows = false;
#endif

// One character, between UTF-8 and a charset that is named as iconv names it. Nothing if it is invalid or cut short, or
// if the system lacks the charset.
std::optional<std::string> transcode(std::string character, std::string_view from, std::string_view to);

// One word of a command, which a POSIX shell reads back unchanged.
std::string posix_word(std::string_view text);
// The same for cmd.exe, and then the C library's splitting of the line.
std::string windows_word(std::string_view text);

}  // namespace phi2::platform
