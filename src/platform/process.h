// Internal: how the process starts and ends.
#pragma once

#include <csignal>
#include <string>
#include <vector>

namespace phi2::platform {

// There it has one thread, which may not wait, and its files are the page's own.
#ifdef __EMSCRIPTEN__
inline constexpr bool kInBrowser = true;
#else
inline constexpr bool kInBrowser = false;
#endif

// The process's terminal has been closed.
#ifdef _WIN32
inline constexpr int kHangUpSignal = SIGBREAK;
#else
inline constexpr int kHangUpSignal = SIGHUP;
#endif

// Call it first. The standard streams then carry UTF-8 and other bytes unchanged, no file can take the place of one
// that is closed, and `clean_up` runs before a signal ends the process, so it must be safe in a handler.
void prepare_process(void (*clean_up)());

// For a thread that `clean_up` waits for.
void keep_signals_from_this_thread();

// Whether a double click, or a drop of the files `arguments`, started the process where the system cannot say which
// command is meant. If so, the terminal that came with it is closed.
bool leave_terminal_if_clicked(const std::vector<std::string>& arguments);
// The process's last words: on standard error, or in a box if it has left its terminal.
void show_fatal_error(const char* text);

#ifndef _WIN32
// The running program's file. Empty if it cannot be told.
std::string own_program(const char* first_argument);
// Replaces the process. It returns only if it cannot, with the cause in errno.
void become_program(const std::string& path, char** arguments);
#endif

}  // namespace phi2::platform
