// Starting a command, on each system.
#pragma once

#include <string>

namespace phi2::test {

// Runs it in the folder `root`/files, with `root`/in, out and err as its streams and the phi2 under test first on the
// PATH, and returns its status.
//
// Windows has no POSIX shell. There a command may have quotes of both kinds, `|`, `&&` and redirections, and before it
// `timeout N`, `env -u NAME` and NAME=VALUE. A test that needs more is left out with `#ifndef _WIN32`.
int run_command(const std::string& command, const std::string& root);

#ifdef _WIN32
// As in POSIX, but an empty value removes the variable. On Windows the build includes this header in every test.
void setenv(const std::string& name, const std::string& value, int overwrite = 1);
#endif

}  // namespace phi2::test
