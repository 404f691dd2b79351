#ifndef _WIN32
#include "phi2/platform/process.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

namespace phi2::platform {
namespace {

void (*clean_up_before_dying)() = nullptr;

extern "C" void clean_up_and_die(int signal) {
    clean_up_before_dying();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

}  // namespace

void prepare_process(void (*clean_up)()) {
    // Standard input and output are opened the wrong way round, so that using them is still an error.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);

    clean_up_before_dying = clean_up;
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGABRT,
                             SIGSEGV, SIGBUS, SIGFPE, SIGILL}) {
        struct sigaction earlier {};  // nohup ignores some, and a sanitizer handles others
        if (::sigaction(signal, nullptr, &earlier) == 0 && earlier.sa_handler == SIG_DFL)
            std::signal(signal, clean_up_and_die);
    }
    std::signal(SIGPIPE, clean_up_and_die);  // a closed pipe ends the output quietly
    std::signal(SIGXFSZ, SIG_IGN);           // so that a write past the size limit is an error with a message
}

void keep_signals_from_this_thread() {
    sigset_t all;
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, nullptr);
}

// The desktop's entry for phi2 names the command.
bool leave_terminal_if_clicked(const std::vector<std::string>& /*arguments*/) {
    return false;
}

void show_fatal_error(const char* text) {
    std::fprintf(stderr, "%s\n", text);
}

std::string own_program(const char* first_argument) {
    std::error_code unknown;
    std::filesystem::path self = std::filesystem::canonical("/proc/self/exe", unknown);
    if (unknown && std::filesystem::path(first_argument).has_parent_path())
        self = std::filesystem::canonical(first_argument, unknown);
    return self.string();
}

void become_program(const std::string& path, char** arguments) {
    ::execv(path.c_str(), arguments);
}

}  // namespace phi2::platform
#endif
