// The window without a mouse, and on a small screen.
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "gui/desktop.h"
#include "gui/driver.h"
#include "phi2/base/files.h"
#include "phi2/gui/actions.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Keyboard : public testing::Test, protected Driver {
protected:
    // What has the ring after each key, with " | " between.
    std::string walk(const std::string& names) {
        std::istringstream words(names);
        std::string path;
        for (std::string name; words >> name;) {
            keys(name);
            path += (path.empty() ? "" : " | ") + focused_text();
        }
        return path;
    }

    void open_text(const std::string& name, const std::string& source, const MachineSetup& setup = {}) {
        open({{scratch.write(name, source)}, {}, setup});
    }
};

TEST_F(Keyboard, NoRingShowsUntilAKeyMovesTheFocusOrAfterAClick) {
    open();
    EXPECT_EQ(walk("F11"), "");
    EXPECT_EQ(walk("ctrl+u"), "$7E");
    click("Step");
    EXPECT_EQ(focused_text(), "");
}

TEST_F(Keyboard, MenusOpenMoveChooseAndGiveTheFocusBack) {
    open_text("a.asm", " NOP\n NOP\n");
    keys("ctrl+1");
    EXPECT_EQ(walk("alt+e Right Down Down"), "Undo Ctrl+Z | Run or pause F5 | Restart Shift+F5 | Step into F11");
    keys("Return");
    EXPECT_EQ(machine().cycle(), 2U);
    EXPECT_THAT(walk("alt+f Left"), testing::EndsWith("Getting started F1"));
    keys("Escape ;");
    EXPECT_EQ(context().workspace.documents()[0].buffer.bytes(), "; NOP\n NOP\n");
}

TEST_F(Keyboard, SubmenusOpenToTheRight) {
    open_text("a.asm", " NOP\n");
    keys("alt+f");
    for (int count = 0; count < 20 && focused_text() != "Machine"; ++count) keys("Down");
    EXPECT_THAT(walk("Right"), StartsWith("Default"));
    EXPECT_EQ(walk("Left"), "Machine");
    keys("Return Down Return");
    EXPECT_TRUE(context().workspace.launch().setup.machine.has_value());
}

TEST_F(Keyboard, EveryAnswerCanBeGiven) {
    open_text("a.asm", " NOP\n");
    keys("ctrl+1 ;");
    EXPECT_EQ(walk("ctrl+q Tab Tab Tab shift+Tab Left"), "Save | Discard | Cancel | Save | Cancel | Discard");
    keys("Return");
    EXPECT_TRUE(context().quitting);
    EXPECT_EQ(scratch.read("a.asm"), " NOP\n");
}

TEST_F(Keyboard, TheChooserStartsBesideTheFileAndWalksFolders) {
    scratch.write("src/deep/b.asm", " ORG $200\n NOP\n");
    open_text("src/a.asm", " NOP\n");
    keys("F2 Return");
    EXPECT_TRUE(is_file(scratch.path("src/a.state")));
    keys("ctrl+o");
    EXPECT_EQ(walk("Tab Tab Tab shift+Tab shift+Tab"), "../ | OK | Cancel | OK | ../");
    EXPECT_EQ(walk("Down Return Down Backspace Down Return Down"), "deep/ | ../ | b.asm | ../ | deep/ | ../ | b.asm");
    keys("Return");
    EXPECT_EQ(machine().registers().pc, 0x200);
    keys("ctrl+o");
    type("nothing");
    keys("Tab Tab Tab Return");
    EXPECT_FALSE(context().dialogs.is_open());
    EXPECT_FALSE(context().message_is_error);
    open();
    keys("F2 Return");
    EXPECT_TRUE(is_file(scratch.path("byte1979.state")));
}

TEST_F(Keyboard, TheChooserTakesAQuotedPathAndComesBackToItsFolder) {
    open();
    keys("ctrl+o");
    type('"' + scratch.write("my src/b.asm", " ORG $200\n NOP\n") + "\"\n");
    EXPECT_EQ(machine().registers().pc, 0x200);
    keys("ctrl+n ctrl+s Return");
    EXPECT_TRUE(is_file(scratch.path("my src/untitled.asm")));
}

TEST_F(Keyboard, ChangesRegistersFlagsAndCells) {
    open();
    keys("F11 ctrl+u Down Return");
    type("$42\n");
    EXPECT_EQ(machine().registers().b, 0x42);
    EXPECT_EQ(walk("Down Down Down Down Right Right Right"), "$0000 | $01FD | $0005 | $D0 | H | I | N");
    keys("Space Right Return");
    EXPECT_EQ(machine().registers().cc, 0xD0 | kFlagN | kFlagZ);
    EXPECT_EQ(walk("ctrl+Tab Right Right"), "THETA | $19 | 25");
    type("\n12\n");
    keys("F5");
    EXPECT_EQ(wait_for_stop(), 572U);
    keys("Left Left Down Return Down Down Return");
    ASSERT_EQ(context().debugger().breakpoints().size(), 1U);
    EXPECT_THAT(context().debugger().breakpoints()[0].text(), HasSubstr("SINE"));
}

TEST_F(Keyboard, AddsDisablesAndRemovesABreakpoint) {
    open();
    keys("ctrl+b");
    type("0011\n");
    const auto& debugger = context().debugger();
    ASSERT_EQ(debugger.breakpoints().size(), 1U);
    EXPECT_EQ(debugger.breakpoints()[0].range.first, 0x11);
    keys("Down Space");
    EXPECT_FALSE(debugger.breakpoints()[0].enabled);
    EXPECT_EQ(walk("Tab Tab Tab"), "$0011 | $0011 | Remove");
    keys("Return");
    EXPECT_TRUE(debugger.breakpoints().empty());
    keys("Tab");
    type("CYCLE\n");
    EXPECT_EQ(debugger.breakpoints().size(), 1U);
}

TEST_F(Keyboard, GoesRoundThePanesAndTheirTabsToAStackFrame) {
    open_text("a.asm", " ORG $100\nGO NOP\n BSR SUB\n RTS\nSUB NOP\n RTS\n", {.call = "GO"});
    keys("F11 F11 F11 ctrl+Tab");
    EXPECT_TRUE(context().editor_has_focus);
    keys("ctrl+Tab ctrl+PageDown ctrl+PageDown");
    EXPECT_THAT(focused_text(), StartsWith("SUB"));
    keys("Down Return");
    EXPECT_EQ(context().cursor, 0x101);
    keys("ctrl+PageUp");
    EXPECT_THAT(text("Breakpoints"), HasSubstr("None yet"));
    EXPECT_FALSE(context().workspace.has_unsaved_edits());
}

TEST_F(Keyboard, AltWithALetterThatOpensNoMenuTypesNothing) {
    open_text("a.asm", " ORG $100\nGO RTS\n", {.call = "GO"});
    keys("ctrl+1 alt+o alt+q");
    EXPECT_FALSE(context().workspace.has_unsaved_edits());
    keys("q");
    EXPECT_TRUE(context().workspace.has_unsaved_edits());
}

TEST_F(Keyboard, GoesBackToARowOfTheTrace) {
    open();
    keys("F5");
    wait_for_stop();
    keys("ctrl+j");
    EXPECT_THAT(focused_text(), StartsWith("1,")) << "a row that is in sight";
    keys("End Up Return");
    EXPECT_EQ(machine().cycle(), 1118U - 5 - 4);  // before the RTS and the BGE
    keys("Up Up Up Up Up Up Up Up Up Up Up Up");
    EXPECT_THAT(focused_text(), HasSubstr("ASRB")) << "and not under the header";
    keys("Home Down");
    EXPECT_THAT(focused_text(), StartsWith("2 START+2"));
}

TEST_F(Keyboard, AValueIsKeptWhenItsTabIsLeft) {
    open();
    keys("ctrl+i Right Return 7 ctrl+w");
    EXPECT_EQ(machine().peek(0), 7);
}

TEST_F(Keyboard, WorksTheToolbarAndTheTimeline) {
    open();
    keys("ctrl+1 ctrl+shift+Tab Return");
    EXPECT_EQ(wait_for_stop(), 1118U);
    keys("Down Left");
    EXPECT_EQ(machine().cycle(), 1118U - 11);
    keys("Home PageDown Right");
    EXPECT_EQ(machine().cycle(), 11U * 11);
    keys("shift+Tab Return Down Return");
    EXPECT_EQ(context().settings.speed, kRealSpeed + 1);
}

TEST_F(Keyboard, ChoosesAnInputOnTheCurveAndACase) {
    open();
    keys("ctrl+4 Tab Home Right");
    EXPECT_EQ(machine().peek(0), 1);

    scratch.write("a.asm", "IN RMB 1\nGO LDAA IN\n RTS\n");
    scratch.write("a.toml", "program = 'a.asm'\ncall = 'GO'\n[sweep]\nIN = [1, 7, 9]\n[expect]\nA = '1'\n");
    keys("ctrl+o");
    type("a.toml\n");
    wait_until([] { return text().find("Case 3") != std::string::npos; });
    keys("ctrl+l Down Return");
    EXPECT_EQ(machine().peek(0), 9);
}

TEST_F(Keyboard, ScrollsWhereThereIsNothingToChoose) {
    open({{"et3400"}}, {.tabs = {"Logic"}});
    resize(1024, 480);
    EXPECT_THAT(text("Logic analyser"), Not(HasSubstr("\nRESET")));
    keys("ctrl+5 PageDown");
    EXPECT_THAT(text("Logic analyser"), HasSubstr("\nRESET"));
    keys("Up Up Up Up Up Up");
    EXPECT_THAT(text("Logic analyser"), StartsWith("Pull low"));
}

TEST_F(Keyboard, LeavesTheEditorForTheErrorsUnderIt) {
    open_text("a.asm", " NOP\n NOP\n");
    keys("ctrl+1 Down End x ctrl+Home F8");
    EXPECT_THAT(walk("alt+Down"), StartsWith("a.asm:2:"));
    keys("Return");
    EXPECT_TRUE(context().editor_has_focus);
    const TextBuffer& buffer = context().workspace.documents()[0].buffer;
    EXPECT_EQ(buffer.line_at(buffer.selection().caret), 1U);
    EXPECT_EQ(buffer.bytes(), " NOP\n NOPx\n");
}

TEST_F(Keyboard, TheTerminalTakesXoffAndXonOnlyWhileItRuns) {
    open_text("a.asm",
              " ORG $100\n LDAA #3\n STAA $8018\n LDAA #$15\n STAA $8018\n LDX #$40\n"
              "POLL LDAA $8018\n LSRA\n BCC POLL\n LDAA $8019\n STAA 0,X\n INX\n BRA POLL\n",
              {.machine = "sbc6800"});
    keys("ctrl+8 ctrl+s");
    EXPECT_EQ(context().message, "There are no edits to save");
    keys("F5 Up ctrl+s ctrl+q Tab Return");
    wait_until([&] { return machine().peek(0x43) != 0; });
    EXPECT_EQ(machine().peek(0x40, 4), 0x1311090DU);
    keys("F5 ctrl+q");
    EXPECT_TRUE(context().quitting);
}

TEST_F(Keyboard, NoKeyHasTwoMeanings) {
    open();
    std::set<std::string> seen{"Ctrl+Tab", "Ctrl+3", "Alt+Up", "Alt+Down"};
    keys("alt+v");
    for (std::string item = focused_text(); !item.starts_with("Light or dark"); item = walk("Down"))
        ASSERT_TRUE(seen.insert(item.substr(item.rfind(' ') + 1)).second) << item;
    seen.erase("Ctrl+0");  // the Trainer's, where there is one
    for (const gui::Action& action : gui::actions())
        EXPECT_TRUE(action.shortcut.key == 0 || !seen.contains(action.shortcut.text())) << action.name;
}

TEST_F(Keyboard, SmallWindowsShowEveryRegisterFlagAndTab) {
    const gui::Settings first_release =
        gui::parse_settings(read_text_file(source_path("tests/release/v1/debugger-v1.toml")), "");
    for (const gui::Settings& settings : {gui::Settings{}, first_release}) {
        for (const auto& [width, height] : {std::pair{1280, 720}, {1024, 600}}) {
            open({{"et3400"}});
            context().settings = settings;
            resize(width, height);
            EXPECT_THAT(
                text("Registers"),
                testing::ContainsRegex("\nA [^\n]*\nB [^\n]*\nX [^\n]*\nSP [^\n]*\nPC [^\n]*\nCC ... H I N Z V C\n"));
            EXPECT_LE(find("V {C}", "Registers").right, panel("Registers").right);
            EXPECT_LE(find("V {C}", "Registers").bottom, panel("Registers").bottom);
            EXPECT_THAT(text(), HasSubstr("Trainer Maths Logic analyser Profile Plot"));
        }
    }
}

TEST(KeyboardOnADisplay, FixesRunsAndSavesAProgram) {
    Desktop window;
    window.scratch.write("src/a.asm", " ORG $100\nGO INCA\n RTS\n");
    window.open("src/a.asm --call GO");
    window.keys("ctrl+Tab Down End Return");
    window.type(" ASLA");
    window.keys("ctrl+s ctrl+u Return");
    window.type("14\n");  // twenty
    window.keys("alt+r Return");
    window.wait_for_cycle(2 + 2 + 5);
    window.keys("F2 Tab Tab Return alt+f Up Return");
    EXPECT_EQ(window.wait_for_exit(), 0);
    EXPECT_EQ(load_state(window.scratch.path("src/a.state")).machine.registers().a, 42);
    EXPECT_THAT(window.scratch.read("src/a.asm"), HasSubstr("ASLA"));
}

}  // namespace
}  // namespace phi2::test
