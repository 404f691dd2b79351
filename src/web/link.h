// What the page's address says to open, as `name=value` words that follow the options of `phi2 debug`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "phi2/debug/workspace.h"

namespace phi2::web {

struct Link {
    Workspace workspace;
    std::vector<std::string> tabs, unknown_names;
};

// Without a program it opens the BYTE routine. Throws Error.
Link open_link(std::span<const std::string> words);

// The words that open the workspace's program again, set up in the same way.
std::vector<std::string> link_to(Workspace& workspace);

}  // namespace phi2::web
