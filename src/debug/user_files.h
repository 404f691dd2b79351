// The files that the debugger keeps for its user, at paths from user_path().
#pragma once

#include <string>
#include <string_view>

namespace phi2 {

// Makes its folders too, private as the XDG specification asks. Throws Error.
void write_user_file(const std::string& path, std::string_view text);

}  // namespace phi2
