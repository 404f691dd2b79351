#include "phi2/regress/study.h"

#include <gmock/gmock.h>

#include <cmath>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using Steps = std::vector<std::pair<double, double>>;

void run_study_until(Debugger& debugger, uint64_t cycle) {
    debugger.run();
    debugger.advance(cycle - debugger.now());
    debugger.pause();
}

Steps steps_for(Workspace& workspace, uint64_t theta) {
    workspace.start_with("THETA", theta);
    run_study_until(workspace.debugger(), 5000);
    return regress::Study::of(workspace.debugger())->steps();
}

// Both count their steps in COSINE, and then turn the result by a right angle at a time.
TEST(StudySteps, ScratchValuesAreNone) {
    for (const char* rom : {"circle", "ratios"}) {
        Workspace workspace(Launch{{rom}});
        const auto study = regress::Study::of(workspace.debugger());
        for (uint64_t theta = 0; theta <= 100; ++theta) {
            workspace.debugger().restart();
            workspace.debugger().poke(0, 1, theta);
            run_study_until(workspace.debugger(), 5000);
            const Steps steps = study->steps();
            ASSERT_FALSE(steps.empty());
            const double angle = static_cast<double>(theta) / 16;
            for (const auto& [x, y] : steps) EXPECT_NEAR(std::hypot(x, y), 126, 6.3) << rom << " " << theta;
            EXPECT_NEAR(steps.back().first, 126 * std::cos(angle), 1.26) << rom << " " << theta;
            EXPECT_NEAR(steps.back().second, 126 * std::sin(angle), 1.26) << rom << " " << theta;
        }
    }
}

TEST(StudySteps, AreAllThoseOfTheByteRoutine) {
    Workspace workspace(Launch{{"byte1979"}});
    Steps model{{126, 0}};
    for (int cosine = 126, sine = 0; model.size() < 27; model.emplace_back(cosine, sine)) {
        sine += cosine >> 4;
        cosine -= sine >> 4;
    }
    EXPECT_EQ(steps_for(workspace, 25), model);
}

TEST(StudySteps, OfAUsersRoutineLeaveOutAValueThatIsStillBeingShiftedButNotAWrongResult) {
    const Scratch scratch;
    scratch.write("a.toml",
                  "program = 'a.asm'\ncall = 'GO'\n[sweep]\nTHETA = [0]\n[expect]\n"
                  "S = { near = '100 * sin(THETA)', within = 1 }\nC = { near = '100 * cos(THETA)', within = 1 }\n");
    const std::string source =
        "THETA RMB 1\nS RMB 1\nC RMB 1\nGO CLR S\n LDAA #100\n STAA C\n"  // the start
        " STAA C\n LDAB #20\n STAB S\n ASL S\n ASL S\n ASL S\n ASL S\n"   // passes (100, 20)
        " LDAB #3\n STAB C\n RTS\n";
    Workspace workspace(Launch{{scratch.write("a.asm", source)}, {}, {.call = "GO"}});
    EXPECT_EQ(steps_for(workspace, 0), (Steps{{100, 0}, {3, 64}}));
}

TEST(StudySteps, FollowTheAngleThatAProgramStores) {
    Workspace workspace(Launch{{"et3400"}});
    Debugger& debugger = workspace.debugger();
    const auto study = regress::Study::of(debugger);
    run_study_until(debugger, 50'000);
    const size_t port = debugger.machine().find_port<Keypad>().value_or(0);
    debugger.input(port, &Keypad::hold, debugger.machine().port<Keypad>(port).find_key("9").value_or(0));
    debugger.input(port, &Keypad::hold, Keypad::kNoKey);
    run_study_until(debugger, 150'000);
    EXPECT_EQ(study->input_value(0), 9);
    EXPECT_EQ(study->steps().size(), 11U);  // the start, and one step more than it is asked for
}

}  // namespace
}  // namespace phi2::test
