#include <algorithm>

#include "phi2/platform/text.h"

namespace phi2::platform {
namespace {

bool needs_no_quotes(std::string_view text, std::string_view safe_marks) {
    return !text.empty() && std::ranges::all_of(text, [&](char c) {
        return (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ||
               safe_marks.find(c) != std::string_view::npos;
    });
}

}  // namespace

std::string posix_word(std::string_view text) {
    if (needs_no_quotes(text, "_-+=.,/:@%")) return std::string(text);
    std::string word = "'";
    for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return word + "'";
}

// A comma is quoted for PowerShell's sake. cmd.exe expands %NAME% even in quotes, so each % goes between them.
std::string windows_word(std::string_view text) {
    if (needs_no_quotes(text, "_-+=./:\\")) return std::string(text);
    std::string word = "\"";
    const auto close_quotes = [&] {  // the backslashes before a quote count half
        word.append(word.size() - 1 - word.find_last_not_of('\\'), '\\');
        word += '"';
    };
    for (const char c : text) {
        if (c == '"' || c == '%') close_quotes();
        word += c == '"' ? R"(\^"")" : c == '%' ? "%\"" : std::string(1, c);
    }
    close_quotes();
    return word;
}

}  // namespace phi2::platform
