#ifdef _WIN32
#include "phi2/platform/text.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "phi2/platform/windows/win32.h"

namespace phi2::platform {
namespace {

// Zero for UTF-16 and UTF-32, which Windows does not convert.
UINT code_page(std::string_view charset) {
    return charset == "UTF-8" ? CP_UTF8 : charset.starts_with("CP") ? std::stoul(std::string(charset.substr(2))) : 0;
}

size_t unit_bytes(std::string_view charset) {
    return charset.starts_with("UTF-16") ? 2 : 4;
}

void swap_if_big_endian(std::string& bytes, std::string_view charset) {
    const size_t width = unit_bytes(charset);
    for (size_t at = 0; charset.ends_with("BE") && at + width <= bytes.size(); at += width)
        std::reverse(&bytes[at], &bytes[at] + width);
}

// Empty if it is invalid.
std::wstring to_utf16(std::string bytes, std::string_view charset) {
    std::wstring text(2, L'\0');
    if (const UINT page = code_page(charset)) {
        text.resize(static_cast<size_t>(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(),
                                                            static_cast<int>(bytes.size()), text.data(), 2)));
        // Windows gives a control or a private character for a byte that has no meaning.
        const auto is_filler = [](wchar_t c) { return (c >= 0x80 && c < 0xA0) || (c >= 0xF8F0 && c <= 0xF8F3); };
        return page != CP_UTF8 && std::ranges::any_of(text, is_filler) ? L"" : text;
    }
    if (bytes.size() > 4) return L"";
    swap_if_big_endian(bytes, charset);
    uint32_t value = 0;
    std::memcpy(&value, bytes.data(), bytes.size());
    if (unit_bytes(charset) == 2 && bytes.size() == 4)
        text = {LOWORD(value), HIWORD(value)};
    else if (value <= 0xFFFF)
        text = {LOWORD(value)};
    else
        text = {LOWORD(0xD7C0 + (value >> 10)), LOWORD(0xDC00 + (value & 0x3FF))};
    const bool valid = (unit_bytes(charset) == 2 || value <= 0x10FFFF) && wide(narrow(text)) == text;
    return valid ? text : L"";
}

}  // namespace

std::optional<std::string> transcode(std::string character, std::string_view from, std::string_view to) {
    const std::wstring text = to_utf16(std::move(character), from);
    if (text.empty()) return std::nullopt;
    std::string bytes(4, '\0');
    if (const UINT page = code_page(to)) {
        BOOL lacking = FALSE;
        bytes.resize(
            static_cast<size_t>(WideCharToMultiByte(page, 0, text.data(), static_cast<int>(text.size()), bytes.data(),
                                                    4, nullptr, page == CP_UTF8 ? nullptr : &lacking)));
        return lacking || bytes.empty() ? std::nullopt : std::optional(bytes);
    }
    const uint32_t first = text[0], second = text.size() == 2 ? text[1] : 0;
    const uint32_t value =
        second == 0 || unit_bytes(to) == 2 ? first | second << 16 : (first - 0xD7C0) << 10 | (second & 0x3FF);
    std::memcpy(bytes.data(), &value, 4);
    bytes.resize(std::max(unit_bytes(to), 2 * text.size()));
    swap_if_big_endian(bytes, to);
    return bytes;
}

}  // namespace phi2::platform
#endif
