#include "phi2/debug/watch.h"

#include <fmt/core.h>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/session/breakpoints.h"

namespace phi2 {

std::string watched_value(std::string_view expression, const Image& image, const Machine& machine) {
    // The panels show $0041 as 0041, but here it would be decimal.
    for (size_t at = expression.find('['); at != expression.npos; at = expression.find('[', at + 1)) {
        const std::string_view address = trim(split(expression.substr(at + 1), ']').front());
        if (address.size() > 1 && address[0] == '0' && address.find_first_not_of("0123456789") == address.npos)
            throw Error(fmt::format("numbers here are decimal; for hex, write [${}]", address));
    }
    const Number value = Condition(expression, image).evaluate(machine);
    const std::optional<Wide> whole = value.whole();
    if (!whole) throw Error("the value is too large to be exact");
    if (whole->negative || whole->magnitude() > UINT64_MAX) return value.text();
    const std::string hex = fmt::format("{:X}", static_cast<uint64_t>(whole->low));
    return fmt::format("{} (${}{})", value.text(), hex.size() % 2 == 0 ? "" : "0", hex);
}

}  // namespace phi2
