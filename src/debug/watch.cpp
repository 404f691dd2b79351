#include "phi2/debug/watch.h"

#include <fmt/core.h>

#include "phi2/base/error.h"
#include "phi2/session/breakpoints.h"

namespace phi2 {

std::string watched_value(std::string_view expression, const Image& image, const Machine& machine) {
    const Number value = Condition(expression, image).evaluate(machine);
    const std::optional<Wide> whole = value.whole();
    if (!whole) throw Error("the value is too large to be exact");
    if (whole->negative || whole->magnitude() > UINT64_MAX) return value.text();
    const std::string hex = fmt::format("{:X}", static_cast<uint64_t>(whole->low));
    return fmt::format("{} (${}{})", value.text(), hex.size() % 2 == 0 ? "" : "0", hex);
}

}  // namespace phi2
