// `phi2 dis` with notes, and with a run.
#include <gmock/gmock.h>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

// LDAA $8004, RTS. Python's zlib.crc32() gave the CRC.
constexpr std::string_view kPollRom = "\xB6\x80\x04\x39";
constexpr const char* kPollNotes =
    "phi2 notes 1\nload E000\ncrc32 C30198D6\n8004 name ACIA\nE000 name POLL\nE000 patch F6 was B6\nE003 comment "
    "caf\u00E9\n";

TEST(DisNotes, AreFoundBesideTheRomOrNamed) {
    const Scratch scratch;
    scratch.write("t.bin", kPollRom);
    scratch.write("t.bin.notes", kPollNotes);
    const Outcome found = scratch.phi2("dis t.bin");
    EXPECT_THAT(found.out, ContainsRegex("POLL +LDAB +ACIA +; E000  F6 80 04  patched, was B6\n +RTS .* caf\u00E9\n"));
    EXPECT_EQ(found.err, "phi2: note: using the notes in t.bin.notes\n");
    EXPECT_EQ(scratch.phi2("dis t.bin -o t.bin.notes").status, 2);
#ifndef _WIN32
    EXPECT_THAT(scratch.phi2("dis t.bin@0xE000 --notes /dev/null").out, ContainsRegex("LDAA +\\$8004"));
#endif
    EXPECT_THAT(scratch.phi2("run t.bin@0xE000 --call 0xE000 --dump 0xE000:1").out, HasSubstr("B6"));  // no patch

#ifndef _WIN32
    const Outcome named = scratch.shell(
        "sed 's/$/\\r/' t.bin.notes | iconv -f UTF-8 -t UTF-16 >n && rm t.bin.notes && phi2 dis t.bin --notes n");
    EXPECT_EQ(named.out + named.err, found.out);
#endif
    EXPECT_THAT(scratch.phi2("dis t.bin --notes missing").err, HasSubstr("no such file"));
}

TEST(DisNotes, ForOtherBytesGetAWarning) {
    const Scratch scratch;
    scratch.write("t.bin", "\xBB\x80\x04\x39");
    scratch.write("t.bin.notes", kPollNotes);
    const Outcome outcome = scratch.phi2("dis t.bin");
    EXPECT_THAT(outcome.out, ContainsRegex("POLL +ADDA +ACIA"));
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("made for other bytes"), HasSubstr("patch at $E000")));
    EXPECT_THAT(scratch.phi2("dis t.bin --at 0xC000").err, HasSubstr("made for bytes at $E000, not $C000"));
}

TEST(DisNotes, ThatAreDamagedStopItButSomeOtherFileDoesNot) {
    const Scratch scratch;
    scratch.write("t.bin", kPollRom);
    scratch.write("t.bin.notes", "phi2 notes 1\n\nE000 name X\n");
    EXPECT_THAT(scratch.phi2("dis t.bin --at 0xE000").err, testing::StartsWith("t.bin.notes:3: error:"));
    scratch.write("t.bin.notes", "Read from the EPROM in 1977.\n");
    const Outcome outcome = scratch.phi2("dis t.bin --at 0xE000");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("so it was not read"));
}

TEST(DisRun, SettlesWhatIsCode) {
    const Scratch scratch;
    scratch.write("t.asm",
                  " ORG $100\nGO LDAA #$86\n ASLA\n PSHA\n CLRA\n INCA\n PSHA\n RTS\n FCB 0,0,0,0\n INCB\n BNE *\n FCB "
                  "0\n END GO\n");
    ASSERT_EQ(scratch.phi2("asm t.asm -o t.s19").status, 0);
    EXPECT_THAT(scratch.phi2("dis t.s19").out, Not(HasSubstr("INCB")));
    EXPECT_THAT(scratch.phi2("dis t.s19 --cycles 100 --set sp=0x1FF").out, HasSubstr("INCB"));
    EXPECT_THAT(scratch.phi2("dis t.s19 --set a=1").err, HasSubstr("need --cycles"));
    EXPECT_THAT(scratch.phi2("dis t.s19 --cycles 1 --type X").err, HasSubstr("no console"));
}

}  // namespace
}  // namespace phi2::test
