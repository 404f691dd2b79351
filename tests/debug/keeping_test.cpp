// What outlasts an edit, and what outlasts the window.
#include <cstdlib>
#include <filesystem>

#include "debug/debuggers.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/view_store.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Keeping : public testing::Test {
protected:
    Keeping() {
        setenv("XDG_STATE_HOME", scratch.path("state").c_str(), 1);
        write_file(path, source);
    }

    Workspace open() const { return Workspace::open_for_editing({{path}, {}, {.call = "GO"}}); }

    void change(std::string_view from, const std::string& to) {
        source.replace(source.find(from), from.size(), to);
        write_file(path, source);
    }

    static std::vector<std::string> breakpoints(Workspace& workspace) {
        std::vector<std::string> texts;
        for (const Breakpoint& each : workspace.debugger().breakpoints())
            texts.push_back(each.text() + (each.enabled ? "" : " (off)"));
        return texts;
    }

    // Opens the program, does something and closes it.
    void use(const std::function<void(Workspace&, Views&)>& action) const {
        Workspace workspace = open();
        ViewStore store;
        Views views;
        store.sync(workspace, views);
        action(workspace, views);
        store.sync(workspace, views);
    }

    std::string stored_file() const {
        return std::filesystem::directory_iterator(scratch.path("state/phi2/programs"))->path().string();
    }

    const Scratch scratch;
    const std::string path = scratch.path("count.asm");
    std::string source =
        " ORG $40\nN RMB 2\nSPARE RMB 1\n ORG $100\nGO LDAA #5\nLOOP INC N+1\n DECA\n BNE LOOP\n RTS\n";
};

TEST_F(Keeping, AnEditThatLeavesTheBytesAloneKeepsTheRunAndItsPast) {
    Workspace workspace = open();
    workspace.debugger().add_breakpoint("LOOP+3 if N >= 2");
    run_for(workspace.debugger());
    ASSERT_EQ(workspace.debugger().now(), 20);  // 2, a pass of 6 + 2 + 4, and 6
    change("LOOP INC", "* counts\nAGAIN INC");
    change("BNE LOOP", "BNE AGAIN");
    ASSERT_TRUE(workspace.check_files());

    Debugger& debugger = workspace.debugger();
    EXPECT_EQ(debugger.now(), 20);
    EXPECT_EQ(debugger.map().line_at(debugger.machine().registers().pc)->line, 8);
    EXPECT_THAT(breakpoints(workspace), ElementsAre("AGAIN+3 if N >= 2"));
    EXPECT_EQ(debugger.breakpoints()[0].hits, 1);
    run_for(debugger);
    EXPECT_EQ(debugger.now(), 32);
    debugger.seek(2);
    EXPECT_EQ(place_of_pc(debugger), "AGAIN");
}

TEST_F(Keeping, OtherBytesOrAnotherStartBeginTheRunAgain) {
    Workspace workspace = open();
    workspace.start_with("SPARE", 9);
    for (const auto& [from, to] :
         {std::pair{"#5", "#16"}, {"GO LDAA #16\nLOOP", " LDAA #16\nGO\nLOOP"}, {"N RMB 2", "N RMB 3 ;"}}) {
        workspace.debugger().step_into();
        change(from, to);
        ASSERT_TRUE(workspace.check_files());
        EXPECT_EQ(workspace.debugger().now(), 0) << to;
    }
    EXPECT_EQ(workspace.debugger().machine().peek(0x43), 9);
}

TEST_F(Keeping, ABreakpointWaitsForANameThatARenamingTookAway) {
    Workspace workspace = open();
    workspace.debugger().add_breakpoint("LOOP if SPARE == 0");
    change("SPARE", "EXTRAS");
    workspace.check_files();
    EXPECT_THAT(breakpoints(workspace), IsEmpty());
    change("EXTRAS", "SPARE");
    workspace.check_files();
    EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP if SPARE == 0"));
}

TEST_F(Keeping, APatchGoesBackWithTheUser) {
    Workspace workspace = open();
    Debugger& debugger = workspace.debugger();
    debugger.run_to(0x105);
    debugger.edit([](Machine& machine) { machine.poke(0x104, 0x42); }, true);  // INC SPARE
    debugger.back_instruction();
    debugger.poke(0x42, 1, 10);
    run_for(debugger);
    EXPECT_EQ(debugger.machine().peek(0x40, 3), 15);
    debugger.restart();
    run_for(debugger);
    EXPECT_EQ(debugger.machine().peek(0x40, 3), 5);
}

TEST_F(Keeping, EditsThatAreDiscardedMoveNoBreakpoint) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x105); });
    use([this](Workspace& workspace, Views&) {
        workspace.documents()[0].buffer.reset(std::string(source).erase(source.find(" DECA\n"), 6));
        workspace.rebuild();
    });
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+3")); });
}

TEST_F(Keeping, ABreakpointOutlastsItsLabel) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x102); });
    change("LOOP INC", "AGAIN INC");
    change("BNE LOOP", "BNE AGAIN");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("AGAIN")); });
}

TEST_F(Keeping, BreakpointsWatchesAndPlotsComeBack) {
    use([](Workspace&, Views&) {});
    EXPECT_FALSE(is_folder(scratch.path("state")));
    use([](Workspace& workspace, Views& views) {
        workspace.debugger().add_breakpoint("LOOP if A == '\"' hit 3");
        Breakpoint watchpoint = parse_watchpoint("change N", workspace.debugger().image());
        watchpoint.enabled = false;
        workspace.debugger().add_breakpoint(watchpoint);
        views = {{"N * 2"}, {{"N", 0x40, 2}}};
    });
    change("ORG $40", "ORG $50");
    use([](Workspace& workspace, Views& views) {
        EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP if A == '\"' hit 3", "change N (off)"));
        EXPECT_THAT(views.watched, ElementsAre("N * 2"));
        ASSERT_EQ(views.plotted.size(), 1);
        EXPECT_EQ(views.plotted[0].range(), (AddressRange{0x50, 0x51}));
        workspace.debugger().remove_breakpoint(0);
    });
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("change N (off)")); });
}

TEST_F(Keeping, ABreakpointFindsItsLineAfterEditsElsewhere) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x105); });
    change(" DECA", " LDX #1\n deca ; down");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+6")); });
    change(" deca ; down", " SUBA #1");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+6")); });
    change(" SUBA #1", "*SUBA #1");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), IsEmpty()); });
    change("*SUBA #1", " SUBA #1");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+6")); });
}

constexpr const char* kTwoRoutines = " ORG $100\nGO JSR ONE\n JMP TWO\nONE INCA\n INCA\n RTS\nTWO INCB\n DECA\n RTS\n";

TEST_F(Keeping, ABreakpointNeverComesBackOnAnotherRoutinesTwinOfItsLine) {
    change(source, kTwoRoutines);
    use([](Workspace& workspace, Views&) { workspace.debugger().add_breakpoint("TWO+2"); });
    change("TWO INCB\n", "TWO INCB\n NOP\n NOP\n NOP\n NOP\n");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("TWO+6")); });
    change(" DECA\n RTS", " DECA\n BRA TWO");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("TWO+6")); });
    change(" DECA\n BRA TWO", " WAI");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), IsEmpty()); });
}

TEST_F(Keeping, ABreakpointMovesWithItsRoutine) {
    change(source, kTwoRoutines);
    Workspace workspace = open();
    workspace.debugger().add_breakpoint("TWO+2");
    change("TWO INCB\n DECA\n RTS\n", "");
    change("ONE INCA", "TWO INCB\n DECA\n RTS\nONE INCA");
    workspace.documents()[0].buffer.reset(source);
    workspace.rebuild();
    EXPECT_THAT(breakpoints(workspace), ElementsAre("TWO+2"));
}

TEST_F(Keeping, ABreakpointWaitsWhileItsLineIsNotAssembled) {
    for (const char* without : {"*DECA\n", "", " IF 0\n DECA\n ENDIF\n"}) {
        Workspace workspace = open();
        workspace.debugger().add_breakpoint("LOOP+3");
        workspace.documents()[0].buffer.reset(std::string(source).replace(source.find(" DECA\n"), 6, without));
        workspace.rebuild();
        EXPECT_THAT(breakpoints(workspace), IsEmpty()) << without;
        workspace.documents()[0].buffer.reset(source);
        workspace.rebuild();
        EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+3")) << without;
    }
}

TEST_F(Keeping, WhatWasAddedAmidEditsOutlastsDiscardingThem) {
    use([this](Workspace& workspace, Views& views) {
        workspace.documents()[0].buffer.reset(std::string(source).insert(source.find(" DECA\n"), " NOP\n"));
        workspace.rebuild();
        workspace.debugger().add_breakpoint("LOOP+4");
        views.watched = {"N"};
    });
    use([](Workspace& workspace, Views& views) {
        EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+3"));
        EXPECT_THAT(views.watched, ElementsAre("N"));
    });
}

TEST_F(Keeping, OpeningFaultySourceLosesNoBreakpoint) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x105); });
    change("RTS", "RTZ");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), IsEmpty()); });
    change("RTZ", "RTS");
    use([](Workspace& workspace, Views&) { EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+3")); });
}

#ifdef _WIN32
TEST_F(Keeping, BreakpointsComeBackHoweverThePathIsSpelt) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x105); });
    Workspace workspace = Workspace::open(to_lower(scratch.path()) + "COUNT.ASM", {});
    Views views;
    ViewStore().sync(workspace, views);
    EXPECT_THAT(breakpoints(workspace), ElementsAre("LOOP+3"));
}
#endif

TEST_F(Keeping, AFileThatCannotBeReadIsNamedOnceAndLeftAlone) {
    use([](Workspace& workspace, Views&) { workspace.debugger().toggle_breakpoint(0x105); });
    for (const std::string text : {"version = 2\n", "version = \n"}) {
        write_file(stored_file(), text);
        Workspace workspace = open();
        ViewStore store;
        Views views;
        EXPECT_THROW(store.sync(workspace, views), Error);
        workspace.debugger().toggle_breakpoint(0x100);
        store.sync(workspace, views);
        EXPECT_EQ(read_file(stored_file()), text);
    }
}

}  // namespace
}  // namespace phi2::test
