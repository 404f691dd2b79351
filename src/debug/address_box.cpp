#include "phi2/debug/address_box.h"

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/program/values.h"

namespace phi2 {

std::string with_hex_addresses(std::string_view text, const Image& image) {
    std::string result(trim(text));
    const std::string place = to_lower(result).substr(0, (' ' + to_lower(result)).find(" if "));
    if (place.find_first_of("<>=!&|") != std::string::npos) return result;  // a condition alone
    const auto mark = [&](size_t from) {
        from = std::min(place.find_first_not_of(' ', from), place.size());
        const size_t end = std::min(place.find_first_not_of("0123456789abcdef", from), place.size());
        const bool is_whole = end == place.size() || place.compare(end, 2, "..") == 0 ||
                              std::string_view(" +-:").find(place[end]) != std::string_view::npos;
        if (end > from && is_whole && image.find_symbol(place.substr(from, end - from)) == nullptr)
            result.insert(from, "$");
    };
    if (const size_t dots = place.find(".."); dots != std::string::npos) mark(dots + 2);
    const std::string word = place.substr(0, place.find(' '));
    mark(word == "read" || word == "write" || word == "access" || word == "change" ? word.size() : 0);
    return result;
}

uint16_t resolve_address_box(const Image& image, std::string_view text) {
    return resolve_address(image, with_hex_addresses(text, image));
}

}  // namespace phi2
