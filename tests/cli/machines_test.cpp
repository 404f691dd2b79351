// Sockets, test ports, names from other tools, and the notes on a program that waits for ever.
#include <gmock/gmock.h>

#include "support/scratch.h"
#include "support/serial_routines.h"

namespace phi2::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Machines : public testing::Test {
protected:
    Outcome run(const std::string& source, const std::string& arguments, std::string_view input = "") const {
        scratch.write("p.asm", source);
        return scratch.shell("timeout 60 phi2 run p.asm " + arguments, input);
    }
    std::string dump(const std::string& arguments) const {
        return scratch.phi2("run --set pc=0 --cycles 0 --json " + arguments).out;
    }

    Scratch scratch;
};

TEST_F(Machines, RawFilesGoToTheirOwnAddresses) {
    scratch.write("low.bin", "AB");
    scratch.write("high", "CD");
    EXPECT_THAT(dump("low.bin@0x6000 'high@$7800' --dump 0x6000:2,0x7800:2"),
                HasSubstr(R"({"6000":"4142","7800":"4344"})"));
    EXPECT_THAT(dump("low.bin high@2 --at 0 --dump 0:4"), HasSubstr("41424344"));
    EXPECT_THAT(scratch.phi2("run low.bin@0x10000").err, HasSubstr("from 0 to 0xFFFF, not '0x10000'"));
    EXPECT_THAT(scratch.phi2("run low.bin@E000").err, HasSubstr("not 'E000'"));
    EXPECT_THAT(scratch.phi2("run low.bin@0 --save-state low.bin").err, HasSubstr("input"));
    scratch.write("low.bin@4", " ORG 8\n FCB 9\n");
    EXPECT_THAT(dump("low.bin@4 --dump 4:5"), HasSubstr("0000000009"));
}

TEST_F(Machines, ADumpOfAllMemorySkipsDevicesAndMirrors) {
    std::string bytes(0x10000, '\0');
    bytes[0xE3FF] = 'R';
    bytes[0xA000] = 'M';
    scratch.write("all.bin", bytes);
    EXPECT_THAT(dump("all.bin --machine swtpc --dump 0xFFFF:1,0xA000:1"), HasSubstr(R"({"FFFF":"52","A000":"4D"})"));
    EXPECT_THAT(run(" ORG $9000\n NOP\n", "all.bin --machine swtpc").err, HasSubstr("a byte at $9000"));
}

TEST_F(Machines, FlexBinariesArePrograms) {
    const std::string records = "\x02\x01\x00\x03\x01\x86\x07\x00\x00\x02\x01\x03\x01\x3E\x16\x01\x01\x00\x00"s;
    scratch.write("P.CMD", records);
    EXPECT_THAT(scratch.phi2("run P.CMD --cycles 2 --dump 0x100:4").out,
                testing::AllOf(HasSubstr("PC=0103 A=07"), HasSubstr("0100: 01 86 07 3E")));
    scratch.write("short.cmd", records.substr(0, 6));
    EXPECT_THAT(scratch.phi2("run short.cmd").err, HasSubstr("cut short"));
    scratch.write("odd.cmd", records + "\x03");
    EXPECT_THAT(scratch.phi2("run odd.cmd").err, HasSubstr("$03 at offset 19"));
}

TEST_F(Machines, AnEmptySocketSaysWhatToSupply) {
    const Outcome nothing = scratch.phi2("run --machine altair680");
    EXPECT_EQ(nothing.status, 2);
    EXPECT_THAT(nothing.err, HasSubstr("ACIA monitor as a program, for the ROM socket at $FF00-$FFFF"));

    const Outcome jump = run(" ORG $100\n JSR $FF81\n", "--machine altair680 --json");
    EXPECT_EQ(jump.status, 1);
    EXPECT_THAT(jump.out, HasSubstr(R"("stop":"lost","cycles":9,)"));
    EXPECT_THAT(jump.err, HasSubstr("it went to $FF81, in empty ROM; give the Altair 680's ACIA monitor"));
    EXPECT_EQ(run(" ORG $100\n JSR $FF81\n WAI\n ORG $FF81\n RTS\n", "--machine altair680").status, 0);
}

TEST_F(Machines, TestPortsPrintAndExit) {
    const std::string source =
        " ORG $100\n LDAA #13\n STAA $FEFE\n LDX #-5\n STX $FEFC\n STAA $FEFB\n CLR $FEFF\n STAA $FEFE\n";
    const Outcome whole = run(source, "--machine emu6800 --json");
    EXPECT_EQ(whole.status, 0);
    EXPECT_THAT(whole.out, StartsWith("\r-5\nCPU cycles = 20\n"
                                      R"({"stop":"exit","exit":0,"cycles":27,)"));
    for (int cycles = 0; cycles <= 27; ++cycles) {
        const std::string out = run(source, "--machine emu6800 --save-state s --cycles " + std::to_string(cycles)).out;
        EXPECT_EQ(out + scratch.phi2("run --load-state s --json").out, whole.out) << cycles;
    }
}

TEST_F(Machines, OnlyAnExitWithZeroPasses) {
    const auto end = [&](const std::string& code, const std::string& arguments = "") {
        const Outcome outcome = run(" ORG $100\n" + code, "--machine emu6800 --json " + arguments);
        return std::to_string(outcome.status) + " " + outcome.out;
    };
    EXPECT_THAT(end(" LDAA #7\n STAA $FEFF\n CLR $FEFF\n"), StartsWith(R"(1 {"stop":"exit","exit":7,)"));
    EXPECT_THAT(end(" NOP\n FCB 2\n CLR $FEFF\n"), StartsWith(R"(1 {"stop":"undocumented","cycles":2,)"));
    EXPECT_THAT(end(" FCB 2\n CLR $FEFF\n"), StartsWith(R"(1 {"stop":"undocumented")"));
    EXPECT_THAT(end(" BRA *\n"), StartsWith(R"(1 {"stop":"idle")"));
    EXPECT_THAT(end(" BRA *\n", "--cycles 100"), StartsWith(R"(1 {"stop":"cycles")"));
}

#ifndef _WIN32
TEST_F(Machines, ATestLoadsRawAndLeavesStandardInputAlone) {
    scratch.write("t", std::string(0x100, '\0') + "\x7F\xFE\xFF");
    EXPECT_EQ(scratch.shell("phi2 run t --machine emu6800 && cat", "next test\n").out, "next test\n");
}
#endif

TEST_F(Machines, ALinkersMapGivesNames) {
    scratch.write("p.s19", "S10A01008D038D01394C3918\n");
    scratch.write("p.map", "0100 C __code\r\n0000 U _puts\r\n0105 A size\r\n0100 C _main\r\n0105 c _fib\r\n");
    const std::string run = " p.s19 --symbols p.map --call _main ";
    EXPECT_THAT(
        scratch.phi2("cycles" + run + "--json").out,
        testing::AllOf(HasSubstr(R"("label":"_main")"), HasSubstr(R"("label":"_fib")"), Not(HasSubstr("__code"))));
    EXPECT_THAT(scratch.phi2("run" + run + "--trace instructions --break _fib").out, HasSubstr("BSR _fib"));
    EXPECT_THAT(scratch.phi2("dis p.s19 --symbols p.map").out, HasSubstr("_fib"));
    scratch.write("p.map", "_main EQU $100\n_fib EQU $105\n");
    EXPECT_THAT(scratch.phi2("cycles" + run + "--json").out, HasSubstr(R"("label":"_fib")"));
    scratch.write("p.map", "0100 C _main\n0105 _fib\n");
    EXPECT_THAT(scratch.phi2("run" + run).err, StartsWith("p.map:2: error: expected a line of a linker's map"));
}

TEST_F(Machines, InputWaitsBehindRtsUnlessTheTerminalIgnoresIt) {
    const std::string echo =
        " ORG $100\n LDAA #3\n STAA ACIA\n LDAA #$D1\n STAA ACIA\nL BSR GET\n INCA\n BSR PUT\n BRA L\n"s +
        kSerialRoutines;
    EXPECT_EQ(run(echo, "--machine altair680 -D ACIA=0xF000", "HAL").out, "IBM\n");
    const Outcome held = run(echo, "--machine sbc6800 -D ACIA=0x8018 --json", "HAL");
    EXPECT_THAT(held.out, StartsWith(R"({"stop":"idle")"));
    EXPECT_THAT(held.err, HasSubstr("keeps the ACIA's RTS high"));
    EXPECT_THAT(run(echo, "--machine sbc6800 -D ACIA=0x8018").err, Not(HasSubstr("note")));
}

TEST_F(Machines, ANoteSaysWhatAProgramWaitsFor) {
    const auto note = [&](const std::string& code) {
        const Outcome outcome = run(" ORG $100\n LDAA #3\n STAA $8018\n" + code, "--machine sbc6800 --json");
        EXPECT_THAT(outcome.out, StartsWith(R"({"stop":"idle")"));
        return outcome.err;
    };
    EXPECT_EQ(note("L LDAA $8004\n BMI L\n"),
              "note: the program keeps reading $8004, where the machine sbc6800 has nothing\n");
    EXPECT_THAT(note("L DEC $E010\n BNE L\n"), HasSubstr("$E010, where the machine sbc6800 has ROM"));
    EXPECT_THAT(note(" CLR $E010\nL LDAA $E010\n BNE L\n"), HasSubstr("ROM, so its write there was lost"));
    EXPECT_THAT(note("L STAA $9000\n BRA L\n"), HasSubstr("keeps writing to $9000"));
    EXPECT_EQ(note(" STAA $9000\nL LDAA $E010\n BNE L\n"), "");
}

}  // namespace
}  // namespace phi2::test
