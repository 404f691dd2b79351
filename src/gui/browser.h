// What the window asks of the web page that it is in.
#pragma once

#include <functional>
#include <string>

#include "phi2/debug/editor/recovery.h"

namespace phi2::gui {

class Browser {
public:
    virtual ~Browser() = default;

    // Has the user choose one of their computer's files. The action gets the path of its copy, unless they cancel.
    virtual void pick_file(std::function<void(const std::string&)> action) = 0;
    virtual void download(const std::string& path) = 0;
    // Whether this very tab left it, before it was reloaded.
    virtual bool is_own(const RecoveryCopy& copy) const = 0;
    // The canvas's pixels for each of the page's.
    virtual float zoom() const = 0;
};

}  // namespace phi2::gui
