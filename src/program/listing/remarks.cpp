#include "phi2/program/listing/remarks.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/assembler/output/messages.h"
#include "phi2/base/text.h"

namespace phi2::listing {

void Remarks::add_once(std::string_view kind, const Row& row, Fault fault) {
    const auto [first, is_new] = first_of_kind_.try_emplace(kind, remarks_.size());
    if (is_new || kind.empty()) return add(row, std::move(fault));
    ++remarks_[first->second].more;
}

std::vector<Diagnostic> Remarks::finish(const std::string& path, std::string_view severity) {
    // Those that count others go first, so that they are never among the ones left out.
    std::stable_partition(remarks_.begin(), remarks_.end(), [](const Remark& each) { return each.more > 0; });
    const assembler::Source source{{path}};
    assembler::Messages messages(severity);
    for (const auto& [row, fault, more] : remarks_)
        messages.add(
            {.source = &source, .line = row->line, .text = row->text}, fault.at,
            fault.message + (more > 0 ? fmt::format(" (and likewise on {})", counted(more, "more line")) : ""));
    return messages.finish({});
}

}  // namespace phi2::listing
