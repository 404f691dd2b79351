#ifndef _WIN32
#include "phi2/platform/terminal.h"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

namespace phi2::platform {
namespace {

// Whether the signal can be caught, and ends or suspends a process in the foreground.
bool is_parting(int signal) {
    constexpr std::array kOthers{SIGKILL, SIGSTOP, SIGCONT, SIGCHLD, SIGURG, SIGWINCH, SIGTTIN, SIGTTOU};
    return std::find(kOthers.begin(), kOthers.end(), signal) == kOthers.end();
}

// Signal handlers can reach only globals.
termios users_settings;
volatile std::sig_atomic_t terminal_is_raw = 0, was_continued = 0;
std::array<struct sigaction, NSIG> earlier_actions;

bool in_foreground() {
    const pid_t owner = tcgetpgrp(STDIN_FILENO);
    return owner == -1 || owner == getpgrp();  // -1: it is not the controlling terminal, so job control is off
}

void restore_terminal() {
    if (terminal_is_raw != 0 && in_foreground()) tcsetattr(STDIN_FILENO, TCSANOW, &users_settings);
    terminal_is_raw = 0;
}

// Lets the signal do what it would have done. That returns after a stop, or from a handler that goes on.
extern "C" void restore_terminal_and_pass_on(int signal) {
    const int saved_errno = errno;
    restore_terminal();
    struct sigaction ours {};
    sigaction(signal, &earlier_actions[static_cast<size_t>(signal)], &ours);
    std::raise(signal);
    sigaction(signal, &ours, nullptr);
    errno = saved_errno;
}

// SIGSTOP cannot be caught, and a shell resets the terminal while its job is stopped.
extern "C" void note_continued(int /*signal*/) {
    was_continued = 1;
}

void catch_signal(int signal, void (*handler)(int)) {
    struct sigaction& earlier = earlier_actions[static_cast<size_t>(signal)];
    sigaction(signal, nullptr, &earlier);
    if (earlier.sa_handler == SIG_IGN) return;
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = SA_NODEFER | SA_RESTART;
    sigaction(signal, &action, nullptr);
}

void release_signal(int signal) {
    sigaction(signal, &earlier_actions[static_cast<size_t>(signal)], nullptr);
}

}  // namespace

bool is_terminal(int descriptor) {
    return ::isatty(descriptor) != 0;
}

void divert_standard_output() {
    ::dup2(STDERR_FILENO, STDOUT_FILENO);
}

Input read_standard_input(int wait_ms) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (::poll(&input, 1, wait_ms) <= 0) return {};
    std::array<char, 4096> buffer{};
    const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count > 0) return {std::string(buffer.data(), static_cast<size_t>(count))};
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) return {};
    return {.ended = true, .error = count < 0 && errno != EBADF ? errno : 0};
}

RawTerminal::RawTerminal(bool raw_output) : raw_output_(raw_output) {
    for (int signal = 1; signal < NSIG; ++signal)
        if (is_parting(signal)) catch_signal(signal, restore_terminal_and_pass_on);
    catch_signal(SIGCONT, note_continued);
    acquire();
}

RawTerminal::~RawTerminal() {
    restore_terminal();
    for (int signal = 1; signal < NSIG; ++signal)
        if (is_parting(signal)) release_signal(signal);
    release_signal(SIGCONT);
}

bool RawTerminal::acquire() {
    if (!in_foreground()) return false;
    if (terminal_is_raw != 0 && was_continued == 0) return true;
    was_continued = 0;
    if (terminal_is_raw == 0 && tcgetattr(STDIN_FILENO, &users_settings) != 0) return true;
    termios raw = users_settings;
    raw.c_iflag &= ~static_cast<tcflag_t>(BRKINT | ICRNL | IGNCR | INLCR | ISTRIP | IXON);
    raw.c_lflag &= ~static_cast<tcflag_t>(ECHO | ECHONL | ICANON | IEXTEN | ISIG);
    if (raw_output_) raw.c_oflag &= ~static_cast<tcflag_t>(OPOST);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    terminal_is_raw = 1;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    return true;
}

}  // namespace phi2::platform
#endif
