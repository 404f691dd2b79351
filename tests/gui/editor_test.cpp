// Editing in the Source tab.
#include <SDL_events.h>
#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>

#include "gui/desktop.h"
#include "gui/driver.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Editor : public testing::Test, protected Driver {
protected:
    void edit(const std::string& bytes) {
        scratch.write("a.asm", bytes);
        open({{"a.asm"}});
        keys("ctrl+3");
    }
    std::string bytes() { return context().workspace.documents()[context().document].buffer.bytes(); }
    void wait_for(const std::string& words) {
        wait_until([&] { return text().find(words) != std::string::npos; });
    }
};

TEST_F(Editor, ShowsShiftJisAndSavesOnlyWhatWasTyped) {
    edit(" NOP ; \x93\xFA\x96\x7B\x8C\xEA\r\n RTS\n\x1A");
    EXPECT_THAT(text("Source"), HasSubstr("Shift-JIS"));
    keys("End");
    type("é表");
    wait_until([&] { return !context().workspace.needs_rebuild(); });
    EXPECT_THAT(text(), HasSubstr("Shift-JIS, which has no 'é'"));
    keys("ctrl+s");
    EXPECT_EQ(scratch.read("a.asm"), " NOP ; \x93\xFA\x96\x7B\x8C\xEA\x95\x5C\r\n RTS\n\x1A");
}

TEST_F(Editor, TabsStopEveryEightColumns) {
    edit("A1\tNOP\nLONGER7\tINX\n        RTS\n");
    click("INX", "Source");
    keys("Home ctrl+Right Down");
    type("Z");
    EXPECT_EQ(bytes(), "A1\tNOP\nLONGER7\tINX\n        ZRTS\n");
}

TEST_F(Editor, TheMouseSelectsAndTheClipboardMovesText) {
    edit("ONE NOP\nTWO INX\nSIX RTS\n");
    const Box first = find("ONE", "Source"), second = find("TWO", "Source");
    drag({first.left, first.centre().y}, {second.left, second.centre().y});
    keys("ctrl+x ctrl+End ctrl+v");
    EXPECT_EQ(bytes(), "TWO INX\nSIX RTS\nONE NOP\n");
    keys("ctrl+z ctrl+z ctrl+y");
    EXPECT_EQ(bytes(), "TWO INX\nSIX RTS\n");
}

TEST_F(Editor, ADoubleClickSelectsAWord) {
    edit("GO LDAA #1\n");
    const Spot spot = find("LDAA", "Source").centre();
    point_at(spot);
    for (const Uint32 type : {SDL_MOUSEBUTTONDOWN, SDL_MOUSEBUTTONUP}) {
        SDL_Event event{.button = {.type = type, .button = SDL_BUTTON_LEFT, .clicks = 2, .x = spot.x, .y = spot.y}};
        send(event);
    }
    type("CMPB");
    EXPECT_EQ(bytes(), "GO CMPB #1\n");
}

TEST_F(Editor, UndoOutlastsAChangeOfFile) {
    scratch.write("b.inc", " INX\n");
    edit(" NOP\n INCLUDE \"b.inc\"\n RTS\n");
    type("MINE");
    keys("F11");
    ASSERT_THAT(text("Source"), HasSubstr("INX"));
    keys("F11 ctrl+3 ctrl+z");
    EXPECT_FALSE(context().workspace.has_unsaved_edits());
}

TEST_F(Editor, AddressesAndBreakpointsStayOnTheirLinesThroughAnError) {
    edit(" ORG $100\n NOP\n INX\n RTS\n");
    keys("Down Down");
    type(" LDAA #\n");
    keys("F9");
    EXPECT_THAT(text("Source"), testing::ContainsRegex("4 0101 08 4 +INX"));
    EXPECT_THAT(text("Source"), HasSubstr("a.asm:3:"));
    keys("Left");
    type("1");
    keys("F5");
    wait_for_stop();
    EXPECT_EQ(machine().registers().pc, 0x103);
}

TEST_F(Editor, ALineWithoutCodeTakesNoBreakpoint) {
    edit("SAVE MACRO\n PSHA\n ENDM\nGO SAVE\n RTS\n");
    keys("ctrl+Home Down F9");
    EXPECT_TRUE(context().debugger().breakpoints().empty());
    EXPECT_THAT(text(), HasSubstr("no instruction of its own"));
}

TEST_F(Editor, SavingFindsEditsInAFileThatIsNotShown) {
    scratch.write("b.inc", " INX\n");
    edit(" NOP\n INCLUDE \"b.inc\"\n RTS\n");
    type("MINE");
    keys("F11");
    ASSERT_THAT(text("Source"), HasSubstr("INX"));
    keys("ctrl+s");
    EXPECT_THAT(scratch.read("a.asm"), testing::StartsWith("MINE NOP"));
}

TEST_F(Editor, ReassemblyDoesNotScrollAwayFromTheCaret) {
    edit(" NOP\n" + std::string(200, '\n'));
    keys("ctrl+End");
    type("LAST RTS");
    wait_until([&] { return context().debugger().image().size() == 2; });
    EXPECT_THAT(text("Source"), HasSubstr("LAST"));
}

TEST_F(Editor, KeysInAnotherFieldLeaveTheSourceAlone) {
    edit("GO NOP\n");
    keys("ctrl+b");
    type("GO");
    keys("ctrl+a BackSpace");
    EXPECT_EQ(bytes(), "GO NOP\n");
}

TEST_F(Editor, ACancelledQuestionIsAskedAgainBeforeSaving) {
    edit(" NOP\n");
    type("MINE");
    scratch.write("a.asm", " RTS\n");
    wait_for("has changed on disk");
    keys("Escape ctrl+s");
    EXPECT_EQ(scratch.read("a.asm"), " RTS\n");
    click("Save over it");
    EXPECT_EQ(scratch.read("a.asm"), "MINE NOP\n");
}

TEST_F(Editor, ADeletedFileIsNoticed) {
    edit(" NOP\n");
    std::filesystem::remove("a.asm");
    wait_for("deleted on disk");
    keys("ctrl+q Return");
    EXPECT_EQ(scratch.read("a.asm"), " NOP\n");
}

TEST_F(Editor, ARawRomIsAskedItsAddressAndNeverSavedOver) {
    const std::string rom = "\x86 \x39" + std::string(1019, '\xFF') + "\xFC\x01";
    scratch.write("monitor", rom);
    open();
    keys("ctrl+o");
    type("monitor\n");
    EXPECT_THAT(text(), HasSubstr("$FC00"));
    type("FF00\n");
    EXPECT_THAT(text(), HasSubstr("Where do the bytes go?"));  // they do not fit there
    type("E000\n");
    EXPECT_EQ(machine().peek(0xE000), 0x86);
    keys("ctrl+s F2");
    type("monitor\n");
    keys("Return");
    EXPECT_THAT(text(), HasSubstr("was not replaced"));
    EXPECT_EQ(scratch.read("monitor"), rom);
}

TEST_F(Editor, RecoveryIsOfferedUntilItIsAnswered) {
    edit(" NOP\n");
    type("MINE");
    open();
    keys("Escape");
    open();
    click("Discard them");
    open();
    EXPECT_THAT(text(), Not(HasSubstr("Recover")));
}

TEST_F(Editor, ASecondRecoveryCopyOfAFileDoesNotReplaceTheFirstUnasked) {
    edit(" NOP\n");
    const std::string path = context().workspace.documents()[0].disk_path();
    type("ONE");
    open({{path}});
    keys("Escape ctrl+1");
    type("TWO");
    open({{path}});
    keys("Return");
    const std::string first = bytes();
    keys("Return");
    EXPECT_THAT(text(), HasSubstr("Save your edits?"));
    keys("Escape");
    EXPECT_EQ(bytes(), first);
    EXPECT_NE(first, " NOP\n");
}

TEST_F(Editor, TheSmallestWindowStillShowsOperands) {
    open();
    resize(640, 400);
    EXPECT_THAT(text("Source"), HasSubstr("#126"));
}

TEST_F(Editor, FindsAsYouTypeAndReplaces) {
    edit("GO NOP\n BRA GO\n BRA go\nGONE RTS\n");
    keys("ctrl+f");
    type("go");
    EXPECT_THAT(text("Source"), HasSubstr("1 of 4"));
    keys("Return F3 shift+Return");
    EXPECT_THAT(text("Source"), HasSubstr("2 of 4"));
    keys("alt+w");
    EXPECT_THAT(text("Source"), HasSubstr("2 of 3"));
    keys("ctrl+h");
    type("TOP\n");
    EXPECT_EQ(bytes(), "GO NOP\n BRA TOP\n BRA go\nGONE RTS\n");
    keys("ctrl+Return");
    EXPECT_EQ(bytes(), "TOP NOP\n BRA TOP\n BRA TOP\nGONE RTS\n");
    keys("ctrl+z ctrl+f Escape ctrl+Home F3");
    EXPECT_THAT(text("Source"), Not(HasSubstr("Replace")));
    type("X");
    EXPECT_EQ(bytes(), "X NOP\n BRA TOP\n BRA go\nGONE RTS\n");
}

TEST_F(Editor, FollowsNamesAndComesBackByKeysAlone) {
    scratch.write("b.inc", std::string(200, '\n') + "PORT EQU $8004\n");
    edit(" INCLUDE \"b.inc\"\nGO LDAA PORT\n STAA PORT\n");
    keys("ctrl+g");
    type("2\n");
    keys("End F12");
    EXPECT_THAT(text("Source"), HasSubstr("EQU $8004"));
    keys("shift+F12");
    EXPECT_THAT(text("Source"), HasSubstr("2 uses"));
    keys("Down Return End");
    type("+1");
    keys("alt+Left alt+Left");
    type("+2");
    keys("ctrl+r");
    type("g\nTOP");
    EXPECT_EQ(bytes(), " INCLUDE \"b.inc\"\nTOP LDAA PORT+2\n STAA PORT+1\n");
}

TEST_F(Editor, TheMenuKeyOpensTheMenuOfTheCaretsLine) {
    edit(" NOP\n INX\n");
    keys("Down Application");
    click("Set PC here");
    EXPECT_EQ(machine().registers().pc, 1);
}

TEST_F(Editor, ANewFileIsSavedRevertedAndOpenedAgain) {
    open();
    keys("ctrl+n");
    type("; mine\n");
    keys("ctrl+s");
    type("mine.asm\n");
    const std::string path = std::filesystem::canonical("mine.asm");
    EXPECT_EQ(context().debugger().program().name, path);
    keys("ctrl+1");
    type("; more\n");
    click("File");
    click("Revert source");
    keys("Return");
    EXPECT_EQ(bytes(), scratch.read("mine.asm"));
    const auto open_recent = [&] {
        open();
        click("File");
        click("Open a recent file");
        click(path);
    };
    open_recent();
    EXPECT_THAT(bytes(), testing::StartsWith("; mine\n"));
    std::filesystem::remove("mine.asm");
    open_recent();
    EXPECT_THAT(text(), HasSubstr("no longer there"));
}

class EditorProcess : public testing::Test, protected Desktop {};

TEST_F(EditorProcess, EditsOutlastAnySignal) {
    scratch.write("a.asm", " RTS");
    std::string expected = " RTS";
    for (const int number : {SIGHUP, SIGTERM, SIGKILL}) {
        open("a.asm");
        keys("ctrl+3 End semicolon");
        wait_for_title("*a.asm");
        const auto has_copy = [&] { return !scratch.shell("find ../state -name '*.edits'").out.empty(); };
        ASSERT_TRUE(number != SIGKILL || eventually(has_copy));
        signal(number);
        wait_for_exit();
        open("a.asm");
        keys("Return ctrl+s ctrl+q");
        EXPECT_EQ(wait_for_exit(), 0);
        EXPECT_EQ(scratch.read("a.asm"), expected += ';');
        EXPECT_FALSE(has_copy());
    }
}

TEST_F(EditorProcess, AMissingSourceIsWrittenInTheWindow) {
    open("new.asm --call GO");
    keys("G O space R T S");
    wait_for_title("*new.asm");
    EXPECT_FALSE(std::filesystem::exists(scratch.path("new.asm")));
    keys("ctrl+s ctrl+q");
    EXPECT_EQ(wait_for_exit(), 0);
    EXPECT_EQ(scratch.read("new.asm"), "GO RTS");
}

TEST(Screenshots, NeedSourceThatAssemblesAndLeaveNoRecentFile) {
    const Scratch scratch;
    scratch.write("good.asm", " RTS\n");
    scratch.write("faulty.asm", " LDAA #\n");
    const std::string command = "XDG_STATE_HOME=$PWD/state phi2 debug --screenshot a.png ";
    EXPECT_EQ(scratch.shell(command + "faulty.asm").status, 2);
    EXPECT_EQ(scratch.shell(command + "missing.asm").status, 2);
    EXPECT_EQ(scratch.shell(command + "good.asm").status, 0);
    EXPECT_FALSE(std::filesystem::exists(scratch.path("state")));
}

TEST(PipedPrograms, AreReadOnlyOnce) {
    const Scratch scratch;
    scratch.write("a.asm", "GO NOP\n RTS\n");
    ASSERT_EQ(scratch.phi2("run a.asm --cycles 1 --save-state a.state").status, 0);
    for (const std::string file : {"a.asm", "a.state"}) {
        const Outcome outcome = scratch.shell("cat " + file + " | phi2 debug /dev/stdin --break GO --screenshot a.png");
        EXPECT_EQ(outcome.status, 0) << outcome.err;
    }
}

}  // namespace
}  // namespace phi2::test
