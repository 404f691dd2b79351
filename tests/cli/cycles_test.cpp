// `phi2 cycles`, and as much of `phi2 debug` as needs no display.
#include <gmock/gmock.h>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

TEST(CyclesCommand, ReportsTheListingByLineLoopAndSubroutine) {
    const Outcome outcome = Scratch().phi2("cycles byte1979 --set THETA=25 --clock 2000000");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, ContainsRegex("\\$0018 +26 +5 +130 +11.6% +STA B   SINE"));
    EXPECT_THAT(outcome.out, ContainsRegex("CYCLE +\\$0011-\\$0027 +26 +42 +1,092 +97.7% +546 us"));
    EXPECT_THAT(outcome.out, ContainsRegex("START +1 +1,118 +1,118 +100.0% +559 us"));
}

TEST(CyclesCommand, JsonIsOneLine) {
    const Outcome outcome = Scratch().phi2("cycles byte1979 --set THETA=25 --json");
    EXPECT_THAT(outcome.out, HasSubstr(R"("cycles":1118,)"));
    EXPECT_THAT(outcome.out, HasSubstr(R"("loops":[{"label":"CYCLE","iterations":26,"cycles_per_iteration":42,)"));
    EXPECT_EQ(outcome.out.find('\n'), outcome.out.size() - 1);
}

#ifndef _WIN32
TEST(CyclesCommand, UsersTextStaysText) {
    const Scratch scratch;
    scratch.write("\"q\".asm", " ORG $100\nGO RTS ; \"é\" \\ {} %s \x1B[2J\n");
    const Outcome json = scratch.phi2("cycles '\"q\".asm' --call GO --json");
    EXPECT_THAT(json.out, HasSubstr(R"("file":"\"q\".asm")"));
    EXPECT_THAT(json.out, HasSubstr(R"(; \"é\" \\ {} %s \u001b[2J")"));
    EXPECT_THAT(scratch.phi2("cycles '\"q\".asm' --call GO").out, HasSubstr("; \"é\" \\ {} %s ?[2J"));
}
#endif

TEST(CyclesCommand, DisassemblesCodeThatHasNoSource) {
    const Outcome outcome = Scratch().phi2("cycles --poke 0x100=0x86,3,0x4A,0x26,0xFD,0x39 --call 0x100");
    EXPECT_THAT(outcome.out, ContainsRegex("\\$0102 +3 +2 +6 +24.0% +DECA"));
    EXPECT_THAT(outcome.out, ContainsRegex("\\$0102-\\$0103 +3 +6 +18"));
}

TEST(CyclesCommand, ACallThatNeverReturnsFailsAndShowsWhere) {
    const Outcome outcome = Scratch().phi2("cycles --poke 0x100=0x20,0xFE --call 0x100 --cycles 400");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, ContainsRegex("\\$0100-\\$0100 +100 +4 +400"));
}

#ifndef _WIN32
TEST(DebugCommand, BadInputIsNamedBeforeAWindowIsNeeded) {
    const Scratch scratch;
    scratch.write("bad.asm", " LDAA #\n");
    scratch.write("bad.state", "phi2 state\r\n\x1A\n");
    const std::pair<const char*, const char*> cases[] = {{"missing.s19", "missing.s19"},
                                                         {"bad.asm", "bad.asm:1:"},
                                                         {"--set THETA=300", "300"},
                                                         {"--break NOWHERE", "NOWHERE"},
                                                         {"--watch 'read NOWHERE'", "NOWHERE"},
                                                         {"--load-state bad.state", "damaged"},
                                                         {"byte1979 --load-state bad.state", "takes no PROGRAM"}};
    for (const auto& [arguments, words] : cases) {
        const Outcome outcome = scratch.shell(std::string("env -u DISPLAY -u WAYLAND_DISPLAY phi2 debug ") + arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(words));
    }
}

TEST(DebugCommand, WithoutAWindowItSaysSoInOneLine) {
    const Outcome outcome = Scratch().shell("env -u DISPLAY -u WAYLAND_DISPLAY phi2 debug");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::MatchesRegex("phi2: error: [^\n]*(no display|without the window)[^\n]*\n"));
}
#endif

}  // namespace
}  // namespace phi2::test
