// The tabs that look into a run, and what the window keeps.
#include <gmock/gmock.h>

#include "gui/driver.h"
#include "phi2/gui/program_actions.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Inspection : public testing::Test, protected Driver {
protected:
    Inspection() {
        scratch.write("count.asm",
                      " ORG $40\nN RMB 1\n ORG $100\nGO LDAA #3\nLOOP BSR BUMP\n DECA\n BNE LOOP\n RTS\n"
                      "BUMP PSHA\n INC N\n PULA\n RTS\n FCC /READY/\n");
        open_count();
    }
    void open_count() { open({{"count.asm"}, {}, {.call = "GO"}}); }
};

TEST_F(Inspection, TheNewcomersWindowHasNoneOfTheseTabs) {
    for (const char* tab : {"Watch\n", "Trace", "Search"}) EXPECT_THAT(text(), Not(HasSubstr(tab)));
}

TEST_F(Inspection, AWatchFollowsTheRun) {
    keys("ctrl+w");
    type("N * 100\nNOWHERE\n");
    EXPECT_THAT(context().message, HasSubstr("unknown symbol 'NOWHERE'"));
    keys("F5");
    wait_for_stop();
    EXPECT_THAT(text("Watch"), HasSubstr("N * 100 × 300 ($012C)"));
    click("×", "Watch");
    EXPECT_TRUE(context().views.watched.empty());
}

TEST_F(Inspection, TheBreakBoxTakesOneEntryAfterAnother) {
    keys("ctrl+b");
    type("LOOP\n0105\n");
    ASSERT_EQ(context().debugger().breakpoints().size(), 2);
    EXPECT_EQ(context().debugger().breakpoints()[1].range.first, 0x105);
}

TEST_F(Inspection, AClickInTheTraceGoesBackAndKeepsTheWayForward) {
    keys("ctrl+j F11 F11 F11 F11");
    click("BSR", "Trace");
    EXPECT_EQ(context().debugger().now(), 2);
    click("INC", "Trace");
    EXPECT_EQ(context().debugger().now(), 2 + 8 + 4);
}

TEST_F(Inspection, TheCallStackShowsItsBytes) {
    keys("ctrl+k F11 F11 F11");
    EXPECT_THAT(text("Call stack"), testing::AllOf(HasSubstr("03 pushed by BUMP"), HasSubstr("0104 return to LOOP+2")));
}

TEST_F(Inspection, SearchFindsTextAndChanges) {
    keys("ctrl+p");
    click("Mark", "Search");
    keys("F5");
    wait_for_stop();
    EXPECT_THAT(text("Search"), HasSubstr("$0040 N 03 00"));
    click("Clear", "Search");
    keys("ctrl+p");
    type("\"READY\"\n");
    EXPECT_THAT(text("Search"), HasSubstr("1 place\n"));
    EXPECT_THAT(text("Memory"), HasSubstr("52 45"));
}

TEST_F(Inspection, MemoryTakesAHexAddressAndWorksByKeys) {
    keys("ctrl+m");
    type("0100\n");
    keys("Down Up Right");
    type("7f");
    EXPECT_EQ(machine().peek(0x101), 0x7F);
    keys("End");
    EXPECT_THAT(text("Memory"), HasSubstr("FFF"));
}

TEST_F(Inspection, ACommentDoesNotRestartTheRun) {
    keys("F11 F11 ctrl+1 ctrl+Home");
    type("* counts\n");
    keys("F11");
    EXPECT_EQ(context().debugger().now(), 2 + 8 + 4);
    EXPECT_FALSE(context().workspace.needs_rebuild());
}

TEST_F(Inspection, BreakpointsAndWatchesComeBack) {
    gui::start_remembering(context());
    keys("F11 F9 ctrl+w");
    type("N\n");
    keys("F11");
    open_count();
    gui::start_remembering(context());
    keys("F5");
    EXPECT_EQ(wait_for_stop(), 2);
    EXPECT_THAT(text("Watch"), HasSubstr("N × 0 ($00)"));
}

}  // namespace
}  // namespace phi2::test
