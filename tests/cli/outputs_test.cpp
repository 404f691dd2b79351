// Where the commands' files go, and what they may never damage.
#include <gmock/gmock.h>

#include <filesystem>

#include "phi2/base/files.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

class OutputFiles : public testing::Test, protected Scratch {
protected:
    OutputFiles() { write("p.asm", " ORG $200\nSTART LDAA #1\n RTS\n"); }

    // What a command that ends with an option for a file writes into an ordinary one.
    std::string plain(const std::string& command) const {
        EXPECT_EQ(phi2(command + " plain").status, 0) << command;
        return read("plain");
    }

    const std::vector<std::string> writers{"asm p.asm -o",
                                           "asm p.asm --listing",
                                           "dis p.asm -o",
                                           "run p.asm --call START --vcd",
                                           "run p.asm --call START --save-state",
                                           "wave sine --seconds 0.01 -o",
                                           "manual -o",
                                           "completion bash -o"};
};

#ifndef _WIN32
TEST_F(OutputFiles, AnInputIsProtectedUnderAnyName) {
    const std::string source = read("p.asm");
    shell("ln -s p.asm soft; ln p.asm hard");
    for (const std::string name : {"soft", "hard", "\"/dev/..$PWD/p.asm\"", "/dev/fd/3 3>>p.asm", "- >>p.asm"})
        for (const std::string command : {"asm p.asm -o ", "dis p.asm -o ", "run p.asm --call START --vcd "})
            EXPECT_THAT(phi2(command + name).err, HasSubstr("this is an input")) << command << name;
    EXPECT_THAT(phi2("run byte1979 --machine sbc6800 --save-state p.asm <p.asm").err, HasSubstr("this is an input"));
    EXPECT_EQ(read("p.asm"), source);
}

TEST_F(OutputFiles, ADescriptorIsAppendedTo) {
    shell("ln -s /dev/fd/3 link");
    for (const std::string& command : writers) {
        const std::string expected = "old\n" + plain(command);
        for (const std::string target :
             {" - >>log", " /dev/stderr 2>>log", " /dev/fd/3 3>>log", " /proc/self/fd/3 3>>log", " link 3>>log"}) {
            write("log", "old\n");
            EXPECT_EQ(phi2(command + target).status, 0) << command << target;
            EXPECT_TRUE(read("log") == expected) << command << target;
        }
    }
}

TEST_F(OutputFiles, ANamedPipeGetsEverything) {
    for (const std::string& command : writers) {
        shell("rm -f fifo; mkfifo fifo; timeout 20 cat fifo >got & timeout 20 phi2 " + command + " fifo; wait");
        EXPECT_TRUE(read("got") == plain(command)) << command;
    }
    EXPECT_EQ(
        shell("mkfifo a b; timeout 20 cat a b >got & timeout 20 phi2 run p.asm --call START --vcd a --save-state b "
              "&& wait $!")
            .status,
        0);
    EXPECT_TRUE(read("got") == plain(writers[3]) + plain(writers[4]));
}
#endif

TEST_F(OutputFiles, AFileOnStandardOutputHasItToItself) {
    for (const std::string option : {" --vcd", " --save-state"}) {
        const std::string expected = plain("run p.asm --call START" + option);
        for (const std::string command : {"run", "cycles", "run --json", "run --show a --dump 0:1 --trace bus"}) {
            const Outcome outcome =
                phi2(std::string(command).append(" p.asm --call START").append(option).append(" -"));
            EXPECT_TRUE(outcome.out == expected) << command << option;
            EXPECT_THAT(outcome.err, HasSubstr("returned"));
        }
    }
}

#ifndef _WIN32
TEST_F(OutputFiles, TwoCannotShareADestination) {
    shell("ln -s new dangling");
    for (const std::string command : {"run byte1979 --vcd - --save-state /dev/fd/1", "asm p.asm -o new --listing ./new",
                                      "asm p.asm -o new --listing dangling", "asm p.asm -o log --listing - >log"})
        EXPECT_THAT(phi2(command).err, HasSubstr("two outputs")) << command;
    EXPECT_EQ(phi2("run byte1979 --vcd /dev/null --save-state /dev/null").status, 0);
    EXPECT_EQ(phi2("asm p.asm -o - --listing -").out, plain(writers[0]) + plain(writers[1]));
}

TEST_F(OutputFiles, NoneIsReplacedIfOneFails) {
    for (const std::string command :
         {"asm p.asm -o old --listing /dev/full", "run byte1979 --vcd old --save-state /dev/full",
          "run byte1979 --vcd old --trace bus >&-", "run byte1979 --vcd old --trace bus >/dev/full"}) {
        write("old", "old");
        const Outcome outcome = phi2(command);
        EXPECT_EQ(outcome.status, 2) << command;
        EXPECT_THAT(outcome.err, HasSubstr("cannot write"));
        EXPECT_EQ(read("old"), "old") << command;
    }
}

TEST_F(OutputFiles, AClosedStreamLendsItsNumberToNoFile) {
    const std::string expected = plain("run byte1979 --vcd");
    EXPECT_EQ(phi2("run byte1979 --vcd got --trace bus <&- 2>&-").status, 0);
    EXPECT_EQ(read("got"), expected);
    EXPECT_THAT(phi2("asm p.asm -o /dev/fd/7").err, HasSubstr("/dev/fd/7: error: cannot write"));
}

TEST_F(OutputFiles, ABadNameIsRefusedBeforeTheRun) {
    shell("mkdir folder; ln -s loop loop");
    for (const std::string name : {"folder", "absent/state", "loop", "''"})
        EXPECT_EQ(shell("timeout 20 phi2 run --poke 0=0x20,0xFE --set pc=0 --save-state " + name).status, 2) << name;
}

TEST_F(OutputFiles, AFatalSignalLeavesNoTemporaryFile) {
    for (const std::string signal : {"QUIT", "TERM", "HUP", "USR1", "XCPU"}) {
        // A job in the background ignores SIGQUIT, so it is the killer that goes there.
        shell(
            "mkdir -p out; ulimit -c 0; sh -c '(while [ -z \"$(ls -A out)\" ] && kill -0 $$; do sleep 0.01; done; kill "
            "-" +
            signal + " $$) & exec phi2 run --poke 0=0x20,0xFE --set pc=0 --cycles 9000000 --vcd out/x'");
        EXPECT_EQ(shell("ls -A out").out, "") << signal;
    }
}
#endif

TEST_F(OutputFiles, AnOptionIsNotTakenForAFilesName) {
    EXPECT_THAT(phi2("run byte1979 --vcd --json").err, HasSubstr("--vcd needs FILE, but '--json' is an option"));
    for (const std::string command : {"run byte1979 --vcd --jsn", "asm p.asm --listing -o x", "wave sine -o --play"})
        EXPECT_THAT(phi2(command).err, HasSubstr("is an option")) << command;
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path()), {}), 1);
    EXPECT_EQ(phi2("run byte1979 --vcd=--json").status, 0);
    EXPECT_TRUE(is_file(path("--json")));
}

TEST_F(OutputFiles, TwoDashesEndTheOptions) {
    write("-p.asm", read("p.asm"));
    for (const std::string command :
         {"run --call START -- -p.asm", "cycles p.asm --call START -- -p.asm", "dis -- -p.asm", "asm -o - -- -p.asm",
          "regress -- byte1979", "cordic 1 -- 2", "list --"})
        EXPECT_EQ(phi2(command).status, 0) << command;
    EXPECT_THAT(phi2("run byte1979 -- --json").err, StartsWith("--json: error"));
}

TEST_F(OutputFiles, AVcdKeepsTheChosenClock) {
    // LDAA # and RTS take 7 cycles.
    EXPECT_THAT(plain("run p.asm --call START --clock 2000000 --vcd"), EndsWith("#3500\n"));
    EXPECT_THAT(plain("run p.asm --call START --clock 3.5 --vcd"), EndsWith("#2000000000\n"));
}

TEST_F(OutputFiles, ARawFileThatCoversAnotherIsWarnedOf) {
    write("a.bin", "\x01\x01\x39");
    write("b.bin", "\x4C\x4C");
    EXPECT_THAT(phi2("run a.bin b.bin --at 0x200 --call 0x200").err,
                HasSubstr("b.bin: warning: this covers 2 bytes of 'a.bin'"));
    EXPECT_EQ(phi2("run a.bin p.asm --at 0x200 --call 0x200").err, "");
}

TEST_F(OutputFiles, AFolderIsNamedAsOne) {
    shell("mkdir things");
    for (const std::string command : {"run things", "dis things", "run --load-state things",
                                      "run byte1979 --machine things", "asm p.asm -o things"})
        EXPECT_THAT(phi2(command).err, HasSubstr("Is a directory")) << command;
}

#if !defined(_WIN32) && !defined(PHI2_SANITIZE)  // which needs more address space than this to start
TEST_F(OutputFiles, RunningOutOfMemoryIsSaidInWords) {
    EXPECT_EQ(shell("ulimit -v 100000; phi2 run --load-state /dev/zero").err, "phi2: error: out of memory\n");
}
#endif

}  // namespace
}  // namespace phi2::test
