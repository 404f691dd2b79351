#include <gmock/gmock.h>

#ifndef _WIN32
#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>
#endif

#include <csignal>
#include <thread>

#include "support/scratch.h"
#include "support/serial_routines.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string serial_program(const std::string& main) {
    return R"(ACIA    EQU $8018
        ORG $100
START   LDAA #$03
        STAA ACIA
        LDAA #$15
        STAA ACIA
)" + main + kSerialRoutines +
           " END START\n";
}

class Console : public testing::Test {
protected:
    Console() { scratch.write("echo.asm", serial_program(" LDS #$FF\n LDAA #$3E\nECHO BSR PUT\n BSR GET\n BRA ECHO")); }
    Outcome run(const std::string& arguments, std::string_view input = "") const {
        return scratch.shell("timeout 60 phi2 run --machine sbc6800 " + arguments, input);
    }

    Scratch scratch;
};

TEST_F(Console, TranslatesNewlinesUnlessAskedNotTo) {
    EXPECT_THAT(run("echo.asm", "a\nb\r\n\nc\rd").out, StartsWith(">a\nb\n\nc\nd\n"));
    EXPECT_THAT(run("echo.asm --seven-bit", "\xC1\xC2").out, StartsWith(">AB\n"));
    std::string bytes;
    for (int byte = 0; byte < 5000; ++byte) bytes += static_cast<char>(byte);
    EXPECT_THAT(run("echo.asm --binary", bytes).out, StartsWith(">" + bytes + "\n"));

    scratch.write("lines.asm", serial_program(R"( LDS #$FF
        LDX #TEXT
NEXT    LDAA 0,X
        BMI *
        BSR PUT
        INX
        BRA NEXT
TEXT    FCB $61,13,10,$62,10,13,$63,13,13,0,$7F,10,13,10,$64,10,$FF)"));
    EXPECT_THAT(run("lines.asm --json").out, StartsWith("a\nb\nc\n\nd\n{\"stop\":\"idle\""));
}

#ifndef _WIN32
TEST_F(Console, ABoundedRunDoesNotDependOnWhenInputArrives) {
    const std::string command = "phi2 run --machine sbc6800 echo.asm --cycles 1234567 --json";
    const Outcome at_once = scratch.shell(command, "ab\r\ncd");
    EXPECT_THAT(at_once.out, StartsWith(">ab\ncd\n{\"stop\":\"cycles\",\"cycles\":1234567,"));
    EXPECT_EQ(scratch.shell(R"(for s in a 'b\r' '\n' cd; do sleep 0.1; printf "$s"; done | )" + command).out,
              at_once.out);
    EXPECT_THAT(scratch.shell("yes | " + command).out, HasSubstr("\"cycles\":1234567,"));
}

TEST_F(Console, AnotherProgramCanHoldAConversation) {
    const Outcome outcome = scratch.shell(R"(mkfifo to from
        timeout 60 phi2 run --machine sbc6800 echo.asm <to >from &
        exec 3>to 4<from
        head -c 1 <&4; printf x >&3; head -c 1 <&4; sleep 0.5; printf y >&3; head -c 1 <&4
        exec 3>&-; cat <&4 >/dev/null; wait $!)");
    EXPECT_EQ(outcome.out, ">xy");
    EXPECT_EQ(outcome.status, 0);
}

TEST_F(Console, ARunEndsWhenTheProgramHasNoMoreToSayAndNotBefore) {
    // It counts for 13 emulated seconds in registers alone, prints, and never reads its input.
    scratch.write("slow.asm", serial_program(R"( LDS #$FF
        LDAA #25
COUNT   DEX
        BNE COUNT
        DECA
        BNE COUNT
        LDAA #$21
        BSR PUT
        BRA *)"));
    EXPECT_THAT(scratch.shell("yes | timeout 60 phi2 run --machine sbc6800 slow.asm --json").out,
                StartsWith("!\n{\"stop\":\"idle\""));

    scratch.write("call.asm", serial_program(" LDAA #$41\n BSR PUT\n INCA\n BRA PUT"));
    EXPECT_THAT(run("call.asm --call START --set sp=255 --json").out, StartsWith("AB\n{\"stop\":\"returned\""));
}
#endif

TEST_F(Console, InputReachesAProgramThatGoesFromAPromptToSlowPolling) {
    scratch.write("game.asm", serial_program(R"( LDS #$FF
        BSR GET
FRAME   LDX #100
DELAY   DEX
        BNE DELAY
        LDAA ACIA
        ASRA
        BCC FRAME
        LDAA ACIA+1
        BSR PUT
        BRA FRAME)"));
    const Outcome outcome = run("game.asm", "Gleft, right");
    EXPECT_EQ(outcome.out, "left, right\n");
    EXPECT_THAT(outcome.err, testing::Not(HasSubstr("note:")));
}

TEST_F(Console, SaysSoWhenInputIsLeftUnreadOrOutputCannotBeWritten) {
    scratch.write("once.asm", serial_program(" LDS #$FF\n BSR GET\n BRA *"));
    EXPECT_THAT(run("once.asm", "ab").err, HasSubstr("stopped reading before the end of its input"));
#ifndef _WIN32
    const Outcome full = run("echo.asm >/dev/full", "ab");
    EXPECT_EQ(full.status, 2);
    EXPECT_THAT(full.err, StartsWith("phi2: error: cannot write to standard output"));
#endif
}

TEST_F(Console, DrivesAndTracesAPia) {
    scratch.write("board.toml", "memory = {type = 'ram', at = '0-$7FFF'}\ndevice = {type = 'pia', at = '$8000'}\n");
    scratch.write(
        "copy.asm",
        " ORG $100\n LDX #$FF04\n STX $8002\n LDAA #4\n STAA $8001\nCOPY LDAA $8000\n STAA $8002\n BRA COPY\n");
    const std::string command = "run copy.asm --machine board.toml --set pc=256 --cycles 100 --trace-devices --drive ";
    EXPECT_THAT(scratch.phi2(command + "'pia.PA0=0@40,PA=$55'").out,
                StartsWith("7 pia PB=$00\n24 pia PB=$55\n50 pia PB=$54\n"));
    for (const char* wrong : {"PC=1@5", "PA=1@x", "other.PA=1", "@5"})
        EXPECT_EQ(scratch.phi2(command + wrong).status, 2);
}

TEST_F(Console, ASavedStateKeepsQueuedInput) {
    const Outcome first = run("echo.asm --cycles 6000 --save-state half.state", "abcdefgh");
    const Outcome second = scratch.phi2("run --load-state half.state");
    ASSERT_THAT(first.out, StartsWith(">a"));
    ASSERT_THAT(second.out, HasSubstr("gh"));
    EXPECT_EQ(first.out.substr(0, first.out.size() - 1) + second.out, ">abcdefgh\n");
}

#ifndef _WIN32
// `phi2 run` with a pseudo-terminal as its standard streams.
class TerminalRun {
public:
    explicit TerminalRun(const std::string& program, const char* option = nullptr)
        : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        grantpt(master_);
        unlockpt(master_);
        slave_ = open(ptsname(master_), O_RDWR | O_NOCTTY | O_CLOEXEC);
        const std::string binary = phi2_binary();
        child_ = fork();
        if (child_ != 0) return;
        setpgid(0, 0);  // SIGTSTP stops only a group whose parent is outside it
        for (int stream = 0; stream < 3; ++stream) dup2(slave_, stream);
        for (const int signal : {SIGINT, SIGQUIT, SIGHUP, SIGTSTP}) std::signal(signal, SIG_DFL);
        execl(binary.c_str(), "phi2", "run", "--machine", "sbc6800", program.c_str(), option, nullptr);
        _exit(127);
    }
    TerminalRun(const TerminalRun&) = delete;
    TerminalRun& operator=(const TerminalRun&) = delete;
    ~TerminalRun() {
        if (waitpid(child_, nullptr, WNOHANG) == 0) signal_and_wait(SIGKILL);
        close(slave_);
        close(master_);
    }

    bool shows(std::string_view text) {
        for (pollfd output{master_, POLLIN, 0}; screen_.find(text) == std::string::npos;) {
            char c = 0;
            if (poll(&output, 1, 20'000) <= 0 || read(master_, &c, 1) != 1) return false;
            screen_ += c;
        }
        return true;
    }
    void type(std::string_view keys) const { ASSERT_EQ(write(master_, keys.data(), keys.size()), std::ssize(keys)); }
    bool is_raw() const {
        termios settings{};
        tcgetattr(slave_, &settings);
        return (settings.c_lflag & (ICANON | ECHO | ISIG)) == 0;
    }
    void signal(int number) const { kill(child_, number); }
    int signal_and_wait(int number) const {
        int status = 0;
        signal(number);
        waitpid(child_, &status, WUNTRACED);
        return status;
    }

private:
    int master_, slave_ = -1;
    pid_t child_ = 0;
    std::string screen_;
};

TEST_F(Console, ATerminalIsRawUntilTheStatedKey) {
    TerminalRun run(scratch.path("echo.asm"));
    ASSERT_TRUE(run.shows("Press Ctrl-] to leave.\r\n>"));
    EXPECT_TRUE(run.is_raw());
    run.type("a\x03\x1Az\r");
    EXPECT_TRUE(run.shows(">a\x03\x1Az\r"));
    run.type("\x1D");
    EXPECT_EQ(run.signal_and_wait(0), 0);
    EXPECT_FALSE(run.is_raw());
}

TEST_F(Console, ALongPasteArrivesWhole) {
    std::string paste;
    for (int line = 0; line < 500; ++line) paste += std::to_string(line) + " PRINT\r\n";
    TerminalRun run(scratch.path("echo.asm"), "--binary");
    ASSERT_TRUE(run.shows("leave.\r\n"));
    run.type(paste.substr(0, 300));
    EXPECT_TRUE(run.shows(">" + paste.substr(0, 300)));

    std::erase(paste, '\n');
    TerminalRun fast(scratch.path("echo.asm"), "--fast");
    ASSERT_TRUE(fast.shows("leave."));
    fast.type(paste);
    EXPECT_TRUE(fast.shows(">" + paste));
}

// A busy computer may fall behind, so only running ahead is a fault.
TEST_F(Console, ATerminalRunNeverGetsAheadOfTheClock) {
    const auto start = std::chrono::steady_clock::now();
    TerminalRun run(scratch.path("echo.asm"), "--cycles=300000");
    ASSERT_TRUE(run.shows("after 300,000 cycles"));
    EXPECT_GE(std::chrono::steady_clock::now() - start, std::chrono::milliseconds(280));
}

TEST_F(Console, SignalsGiveTheTerminalBack) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGUSR1, SIGPROF}) {
        TerminalRun run(scratch.path("echo.asm"));
        ASSERT_TRUE(run.shows(">"));
        const int status = run.signal_and_wait(signal);
        EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == signal) << signal;
        EXPECT_FALSE(run.is_raw()) << signal;
    }
    TerminalRun run(scratch.path("echo.asm"));
    ASSERT_TRUE(run.shows(">"));
    EXPECT_TRUE(WIFSTOPPED(run.signal_and_wait(SIGTSTP)));
    EXPECT_FALSE(run.is_raw());
    run.signal(SIGCONT);
    for (int tries = 0; tries < 2000 && !run.is_raw(); ++tries)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    EXPECT_TRUE(run.is_raw());
}
#endif

}  // namespace
}  // namespace phi2::test
