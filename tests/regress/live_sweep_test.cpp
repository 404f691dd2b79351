// A sweep that takes turns with its caller, as in a web page.
#include "phi2/regress/live_sweep.h"

#include <gmock/gmock.h>

#include "support/scratch.h"

namespace phi2::regress {
namespace {

LiveResults sweep_to_the_end(const std::string& source, const std::string& suite, bool in_turns) {
    const test::Scratch scratch;
    scratch.write("p.asm", " ORG $40\nN RMB 2\n ORG $100\n" + source);
    Workspace workspace(launch_case(load_suite(scratch.write("s.toml", "program = 'p.asm'\n" + suite)), {}));
    LiveSweep sweep(workspace, in_turns);
    while (sweep.results().running) sweep.wait(std::chrono::milliseconds(20));
    return sweep.results();
}

TEST(SweepInTurns, FindsAndCountsEveryCase) {
    // It clears B, but not when the low byte of N is $FF.
    const LiveResults results = sweep_to_the_end("START CLRB\n INC N+1\n BNE DONE\n INCB\nDONE RTS\n",
                                                 "[sweep]\nN = { from = 0, to = 1023 }\n[expect]\nb = 0\n", true);
    EXPECT_FALSE(results.passed);
    EXPECT_EQ(results.done, 1024U);
    std::vector<std::string> inputs;
    std::ranges::transform(results.failures, std::back_inserter(inputs), &FailedCase::inputs);
    EXPECT_THAT(inputs, testing::ElementsAre("N=255", "N=511", "N=767", "N=1023"));
    const std::map<int, LineCoverage>& lines = results.coverage.begin()->second;
    EXPECT_EQ(lines.at(4).runs, 1024U);
    EXPECT_EQ(lines.at(6).branches.at(0).taken, 1020U);
    EXPECT_EQ(lines.at(7).runs, 4U);
}

TEST(SweepInTurns, GivesTheVerdictThatThreadsGive) {
    for (const char* expected : {"N", "N + 1"}) {
        const std::string suite =
            std::string("[sweep]\nN = { from = 0, to = 300 }\n[expect]\nx = '") + expected + "'\n";
        const LiveResults turns = sweep_to_the_end("START LDX N\n RTS\n", suite, true);
        EXPECT_EQ(turns.passed, expected == std::string("N"));
        EXPECT_EQ(turns.outcome, sweep_to_the_end("START LDX N\n RTS\n", suite, false).outcome);
    }
}

TEST(SweepInTurns, GivesUpOnACaseThatWouldBlockItsCaller) {
    const LiveResults results = sweep_to_the_end(
        "START INX\n BRA START\n", "max_cycles = 1_000_000_000_000\n[sweep]\nN = {}\n[expect]\nx = 0\n", true);
    EXPECT_FALSE(results.passed);
    EXPECT_THAT(results.notes, testing::ElementsAre(testing::HasSubstr("takes too long")));
}

}  // namespace
}  // namespace phi2::regress
