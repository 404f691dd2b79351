#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

class Run : public testing::Test, protected Scratch {
protected:
    nlohmann::json json_of(const std::string& arguments, int status = 0) const {
        const Outcome outcome = phi2("run --json " + arguments);
        EXPECT_EQ(outcome.status, status) << outcome.err;
        return nlohmann::json::parse(outcome.out);
    }
};

TEST_F(Run, ARecordThatLandsOnNothingIsRefusedWithItsLine) {
    write("tape.s19", "S104010001F9\nS1049000016A\n");
    write("tape.hex", ":0101000001FD\n:01900000016E\n:00000001FF\n");
    for (const std::string name : {"tape.s19", "tape.hex"})
        EXPECT_THAT(phi2("run --machine sbc6800 " + name).err,
                    HasSubstr(name + ":2: error: the program has a byte at $9000"));
}

TEST_F(Run, ALostCallFailsAndSaysWhy) {
    write("p.asm", " ORG $200\nSTART PSHB\n RTS\n");
    for (const std::string command : {"run", "cycles", "run --trace bus --cycles 100"}) {
        const Outcome outcome = phi2(command + " p.asm --call START --json");
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.out, HasSubstr(R"("stop":"lost","cycles":9,)"));
        EXPECT_THAT(outcome.err, HasSubstr("RTS at $0201 (p.asm:3) went to $0000, with 1 byte left on the stack"));
    }
    EXPECT_EQ(json_of("p.asm --call START --break 0")["stop"], "breakpoint");
    EXPECT_EQ(json_of("p.asm --cycles 100")["stop"], "cycles");
    EXPECT_EQ(json_of("p.asm --call START --cycles 4 --save-state s", 1)["stop"], "cycles");
    EXPECT_EQ(json_of("--load-state s", 1)["stop"], "lost");
}

TEST_F(Run, AnEightByteCellTakesAnyValue) {
    write("p.asm", "WIDE RMB 8\n ORG $200\nSTART RTS\n");
    EXPECT_EQ(json_of("p.asm --call START --set WIDE=0xFF02030405060708 --dump 0:8")["dump"]["0000"],
              "FF02030405060708");
}

// The figures are the die's.
TEST_F(Run, PrintsTheByteRoutinesResult) {
    EXPECT_EQ(phi2("run byte1979 --set THETA=25 --show SINE,COSINE --dump 0:2 --json").out,
              R"({"stop":"returned","cycles":1118,"registers":{"a":255,"b":8,"x":0,"sp":511,"pc":0,"cc":217},)"
              R"("show":{"SINE":126,"COSINE":8},"dump":{"0000":"197E"}})"
              "\n");
    EXPECT_THAT(phi2("run byte1979 --set THETA=12").out,
                testing::AllOf(HasSubstr("returned after 572 cycles"), HasSubstr("SINE   = 87 ($57)")));
}

TEST_F(Run, TracesTheBusAsTheDieDoes) {
    EXPECT_EQ(phi2("run --poke 0x100=0x7C,0x20,0 --set pc=0x100,sp=0x1FF --pin halt=0@3 --cycles 7 --trace bus").out,
              "0 0100 7C R 1 0  fetch\n1 0101 20 R 1 0\n2 0102 00 R 1 0\n3 2000 00 R 1 0\n4 2000 -- R 0 0\n"
              "5 2000 01 W 1 0\n6 ---- -- - 0 1\n");
}

TEST_F(Run, TracesInstructionsWithTheirLabelsAndRegisters) {
    EXPECT_THAT(phi2("run byte1979 --trace instructions").out,
                HasSubstr("21       0011  57        CYCLE    ASRB             A=00 B=7E X=0000"));
}

TEST_F(Run, StopsInsideAnInstruction) {
    const std::string increment = "--poke 0x100=0x7C,0x20,0 --set pc=0x100 --dump 0x2000:1 --cycles ";
    EXPECT_EQ(json_of(increment + "5")["dump"]["2000"], "00");
    EXPECT_EQ(json_of(increment + "6")["dump"]["2000"], "01");
    EXPECT_EQ(json_of(increment + "0")["cycles"], 0);
}

TEST_F(Run, GivesUpOnACallThatNeverReturns) {
    write("loop.asm", " ORG $100\nLOOP BRA LOOP\n");
    const auto result = json_of("loop.asm --call LOOP", 1);
    EXPECT_EQ(result["stop"], "cycles");
    EXPECT_EQ(result["cycles"], 10'000'000);
    EXPECT_THAT(phi2("run loop.asm --call LOOP --cycles 50").err, HasSubstr("the call did not return"));
}

TEST_F(Run, SaysWhyTheCpuWillNeverFetchAgain) {
    for (const char* opcode : {"3C", "3D", "9D", "DD"}) {
        const std::string arguments = std::string("--set pc=0x100 --poke 0x100=0x") + opcode;
        EXPECT_EQ(json_of(arguments)["stop"], "locked");
        EXPECT_THAT(phi2("run " + arguments).out, HasSubstr(std::string("opcode $") + opcode + " at $0100"));
    }
    EXPECT_EQ(json_of("--set pc=0x100 --poke 0x100=0x3E")["stop"], "waiting");
    EXPECT_EQ(json_of("--set pc=0x100 --pin halt=0@5")["stop"], "halted");
}

TEST_F(Run, CanStopBeforeAnUndocumentedOpcode) {
    for (const int nops : {0, 1, 40}) {
        std::string bytes;
        for (int count = 0; count < nops; ++count) bytes += "1,";
        const auto result = json_of("--stop-undocumented --set pc=0x100 --poke 0x100=" + bytes + "0x87");
        EXPECT_EQ(result["stop"], "undocumented");
        EXPECT_EQ(result["cycles"], 2 * nops);
    }
}

#ifndef _WIN32
TEST_F(Run, AClosedPipeEndsAnEndlessTraceQuietly) {
    const Outcome outcome = shell("phi2 run --poke 0x100=0x20,0xFE --set pc=0x100 --trace bus | head -1");
    EXPECT_EQ(outcome.out, "0 0100 20 R 1 0  fetch\n");
    EXPECT_EQ(outcome.err, "");
}
#endif

TEST_F(Run, BadInputGetsOneMessageAndStatusTwo) {
    write("main.asm", " ORG $100\nMAIN RTS\n");
    const std::pair<const char*, const char*> cases[] = {
        {"run absent.asm", "absent.asm"},
        {"run", "there is nothing to run"},
        {"run byte1979 --set THEAT=1", "did you mean 'THETA'?"},
        {"run byte1979 --set THETA=256", "256 does not fit in THETA"},
        {"run byte1979 --set a=-129", "does not fit in register a"},
        {"run byte1979 --set THETA", "--set takes NAME=VALUE"},
        {"run byte1979 --poke 0x10000=1", "is not an address"},
        {"run byte1979 --dump 0xFFFF:2", "can be 1 to 1 bytes long"},
        {"run byte1979 --pin firq=0@1", "unknown pin 'firq'"},
        {"run byte1979 --pin irq=2@1", "level is 0 or 1"},
        {"run byte1979 --cycles -1", "--cycles"},
        {"run byte1979 --clock 0", "--clock"},
        {"run byte1979 --trace all", "must be one of bus, instructions"},
        {"run byte1979 --frobnicate", "--frobnicate"},
        {"run main.asm --call MAIN --set pc=1", "give only one"},
        {"run main.asm --call MAIN --vcd main.asm", "will not be overwritten"},
        {"rnu", "did you mean 'run'?"},
    };
    for (const auto& [arguments, message] : cases) {
        const Outcome outcome = phi2(arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(message)) << arguments;
        EXPECT_EQ(std::count(outcome.err.begin(), outcome.err.end(), '\n'), 1) << outcome.err;
        EXPECT_EQ(outcome.out, "") << arguments;
    }
}

TEST_F(Run, EveryCommandHasHelpWithAnExample) {
    for (const std::string name : {"run", "debug", "regress", "cycles", "cordic", "asm", "dis", "wave", "list"}) {
        const Outcome outcome = phi2(name + " --help");
        EXPECT_EQ(outcome.status, 0) << name;
        EXPECT_THAT(outcome.out, HasSubstr("Examples:\n  phi2 " + name));
    }
    EXPECT_THAT(phi2("--version").out, testing::StartsWith("phi2 "));
    EXPECT_THAT(phi2("list").out, testing::AllOf(HasSubstr("byte1979"), HasSubstr("sbc6800")));
}

}  // namespace
}  // namespace phi2::test
