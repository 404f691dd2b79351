#ifndef _WIN32
#include "phi2/platform/text.h"

#include <iconv.h>

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>

namespace phi2::platform {

std::optional<std::string> transcode(std::string character, std::string_view from, std::string_view to) {
    const auto close = [](void* open) { iconv_close(static_cast<iconv_t>(open)); };
    using Converter = std::unique_ptr<void, decltype(close)>;
    static thread_local std::map<std::pair<std::string, std::string>, Converter> converters;
    const auto [entry, is_new] = converters.try_emplace({std::string(from), std::string(to)});
    if (is_new) {
        iconv_t opened = iconv_open(entry->first.second.c_str(), entry->first.first.c_str());
        if (reinterpret_cast<intptr_t>(opened) != -1) entry->second.reset(opened);
    }
    auto* converter = static_cast<iconv_t>(entry->second.get());
    std::array<char, 4> result{};
    char *in = character.data(), *out = result.data();
    size_t in_left = character.size(), out_left = result.size();
    if (converter == nullptr || iconv(converter, &in, &in_left, &out, &out_left) != 0) return std::nullopt;
    return std::string(result.data(), out);
}

}  // namespace phi2::platform
#endif
