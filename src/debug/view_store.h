// Keeps each program's breakpoints, watched expressions and plots from one use to the next.
#pragma once

#include <string>
#include <vector>

#include "phi2/debug/workspace.h"
#include "phi2/program/values.h"

namespace phi2 {

// What the user keeps an eye on.
struct Views {
    std::vector<std::string> watched;  // expressions
    std::vector<Cell> plotted;
};

class ViewStore {
public:
    // The first call for a program that has assembled brings back what was stored, and later calls store what has
    // changed. Returns whether it brought anything back. Throws Error, once for each fault. A file that cannot be
    // read is never written.
    bool sync(Workspace& workspace, Views& views);

private:
    std::string program_, path_;
    std::string stored_;  // the text that stood for the views at the last call
};

}  // namespace phi2
