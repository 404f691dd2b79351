// What each panel shows, and what clicking on it does.
#include <SDL.h>
#include <gmock/gmock.h>

#include "gui/driver.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Panels : public testing::Test, protected Driver {
protected:
    void open_source(const std::string& source, const phi2::Setup& setup = {.call = "GO"}) {
        open({{scratch.write("a.asm", source)}, {}, parse_setup(setup)});
    }

    // 6 x 7 by adding. By the datasheet, the loop starts after 2 + 8 + 2 = 12 cycles, and a pass takes 3 + 2 + 4.
    void open_product() {
        open_source(
            " ORG $40\nSIX FCB 6\nTOTAL RMB 1\n ORG $100\nGO LDAB #7\n BSR TIMES\n STAA TOTAL\n RTS\n"
            "TIMES CLRA\nMORE ADDA SIX ; once more\n DECB\n BNE MORE\n RTS\n");
    }

    void run_to(const std::string& place) {
        context().debugger().add_breakpoint(place);
        keys("F5");
        wait_for_stop();
    }

    std::string tab(const std::string& title) {
        click(title);
        return text(title);
    }
};

TEST_F(Panels, SourceShowsBytesCountsAndComments) {
    open_product();
    run_to("MORE hit 4");
    EXPECT_THAT(text("Source"), HasSubstr("0108 9B 40 3 3 9 MORE ADDA SIX ; once more\n"));
}

TEST_F(Panels, DisassemblyShowsCodeThatHasNoSource) {
    open({{}, {}, parse_setup({.sets = {"pc=0x100"}, .pokes = {"0x100=0x86,0x2A,0x20,0xFC"}})});
    EXPECT_THAT(text("Disassembly"), HasSubstr("0100 86 2A 2 LDAA #$2A\n0102 20 FC 4 BRA $0100\n"));
}

TEST_F(Panels, RegistersShowAndTakeValues) {
    open_product();
    run_to("MORE hit 4");
    EXPECT_THAT(text("Registers"), HasSubstr("A $12 18 18 00010010\nB $04 4 4 00000100\n"));
    click("A {$12}", "Registers");
    type("-2\n");
    click("C", "Registers");
    EXPECT_EQ(machine().registers().a, 0xFE);
    EXPECT_EQ(machine().registers().cc & kFlagC, kFlagC);
    EXPECT_THAT(text("Registers"), HasSubstr("A $FE 254 -2 11111110\n"));
}

TEST_F(Panels, ABareNumberUnderTheHeadingHexIsHex) {
    open();
    click("THETA {$19}", "Cells");
    type("10\n");
    click("X {$0000}", "Registers");
    type("0100\n");
    EXPECT_EQ(machine().peek(0), 0x10);
    EXPECT_EQ(machine().registers().x, 0x100);
}

TEST_F(Panels, CellsShowAndTakeValues) {
    open();
    click("THETA $19 {25}", "Cells");
    keys("1 2 F5");
    EXPECT_EQ(wait_for_stop(), 572U);
    EXPECT_THAT(text("Cells"), HasSubstr("\nSINE $57 87 "));
}

TEST_F(Panels, MemoryShowsAndTakesBytes) {
    open_product();
    click("Go to an address", "Memory");
    type("GO\n");
    click("0100 C6 {07} 8D 03 97 41 39", "Memory");
    type("c0de\n");
    EXPECT_EQ(machine().peek(0x101, 2), 0xC0DEU);
    EXPECT_THAT(text("Memory"), HasSubstr("0100 C6 C0 DE 03 "));
}

TEST_F(Panels, BreakpointsTakeConditionsAndCountHits) {
    open();
    keys("ctrl+b");
    type("CYCLE if SINE > 100 && A == 3\n");
    keys("F5");
    EXPECT_EQ(wait_for_stop(), 21U + 22 * 42);
    EXPECT_THAT(text("Breakpoints"), HasSubstr("CYCLE if SINE > 100 && A == 3 $0011 Remove 1 hit\n"));
    click("Remove", "Breakpoints");
    EXPECT_TRUE(context().debugger().breakpoints().empty());
}

TEST_F(Panels, TheCallStackNamesEachCaller) {
    open_product();
    run_to("MORE");
    EXPECT_THAT(tab("Call stack"), testing::ContainsRegex("\nTIMES MORE a call 2 [^\n]*\nGO GO\\+2 the start 12 "));
}

TEST_F(Panels, TheProfileCountsLoopsAndCalls) {
    open_product();
    keys("F5");
    wait_for_stop();
    const std::string profile = tab("Profile");
    EXPECT_THAT(profile, testing::ContainsRegex("\nMORE (1 )?7 9 63 "));
    EXPECT_THAT(profile, HasSubstr("\nTIMES 1 70 70 "));
}

TEST_F(Panels, ThePlotSpansTheValuesOfACell) {
    open();
    keys("F5");
    wait_for_stop();
    click("COSINE", "Cells");
    click("Plot against time");
    EXPECT_THAT(text("Plot"), HasSubstr("COSINE"));
    EXPECT_THAT(text("Plot"), HasSubstr("\n100\n"));  // on the axis, since it falls from 126
}

TEST_F(Panels, TheLogicAnalyserShowsTheBusAndPullsPins) {
    open_product();
    keys("F11 F11");
    EXPECT_THAT(tab("Logic analyser"), HasSubstr("address 0100 0101 0102 0103 "));
    EXPECT_THAT(text("Logic analyser"), HasSubstr("data C6 07 8D 03 "));
    click("{HALT} RESET", "Logic analyser");
    keys("F8 F8 F8");
    EXPECT_EQ(machine().activity(), Activity::halted);
}

TEST_F(Panels, MathsShowsTheErrorAndAClickLoadsThatAngle) {
    open();
    EXPECT_THAT(text("Maths"), HasSubstr("Error: at worst 7.00"));
    const Box tick = find("5 {10} 15", "Maths");
    click({tick.centre().x, tick.top - 40});
    keys("F5");
    EXPECT_EQ(wait_for_stop(), 68U + 10 * 42);
}

TEST_F(Panels, TheTerminalAndDevicesShowWhatTheAciaWasSent) {
    open_source(
        " ORG $100\nGO LDAA #3\n STAA $8018\n LDAA #$15\n STAA $8018\n"
        "POLL LDAA $8018\n LSRA\n BCC POLL\n LDAA $8019\n INCA\n STAA $8019\n BRA POLL\n",
        {.machine = "sbc6800"});
    keys("F5");
    type("HAL");
    wait_until([] { return text("Terminal").ends_with("\nIBM\n"); });
    SDL_SetClipboardText("8");
    keys("ctrl+shift+v");
    wait_until([] { return text("Terminal").ends_with("\nIBM9\n"); });
    EXPECT_THAT(tab("Devices"), HasSubstr("$15 00010101"));
}

TEST_F(Panels, TheScopeMeasuresTheWave) {
    // Each half lasts 493 cycles.
    open_source(" ORG $100\n LDAA #$40\nFLIP STAA $8000\n COMA\n LDAB #80\nWAIT DECB\n BNE WAIT\n BRA FLIP\n",
                {.machine = "dac"});
    run_to("FLIP hit 40");
    EXPECT_THAT(text("Scope"), HasSubstr("1014.2 Hz, from 64 to 191"));
}

TEST_F(Panels, ButtonsLinesAndTheTimelineTakeClicks) {
    open();
    for (const char* button : {"Step", "Step", "Cycle"}) click(button);
    EXPECT_THAT(text(), HasSubstr("Cycles 8 Time 8 us"));
    click({panel("Source").left + 16, find("STA B SINE", "Source").centre().y});
    click("{Run} ↺ Restart");
    EXPECT_EQ(wait_for_stop(), 33U);
    click("BGE", "Source");
    keys("F4");
    EXPECT_EQ(wait_for_stop(), 59U);
    const Box timeline = find("Timeline");
    drag({timeline.right + 200, timeline.centre().y}, timeline.centre());
    EXPECT_EQ(machine().cycle(), 0U);
}

TEST_F(Panels, TheFileMenuChangesTheMachine) {
    open_product();
    keys("F11");
    for (const char* item : {"File", "Machine", "sbc6800"}) click(item);
    EXPECT_EQ(machine().spec().name, "sbc6800");
    EXPECT_EQ(machine().cycle(), 0U);
}

// At ten times this clock, the program would need hours.
TEST_F(Panels, UnlimitedSpeedIgnoresTheClockAndStillTakesKeys) {
    const std::string slow = scratch.write("slow.toml", "clock = 1\n[[memory]]\ntype = 'ram'\nat = '$0000-$FFFF'\n");
    open_source(" ORG $100\nGO LDX #0\nWAIT DEX\n BNE WAIT\nSPIN BRA SPIN\n", {.machine = slow});
    keys("F7 F7 F5");
    EXPECT_THAT(text(), HasSubstr("Speed Unlimited"));
    wait_until([&] { return machine().cycle() > 3 + 65536 * 8; });
    EXPECT_THAT(text(), HasSubstr("Running. F5 pauses."));
    keys("F5");
    EXPECT_FALSE(context().debugger().running());
    EXPECT_THAT(text("Registers"), HasSubstr("PC $0106 SPIN"));
    EXPECT_THAT(text(), testing::Not(HasSubstr("Counts and calls start")));

    const uint64_t first = machine().cycle();
    keys("F7 F5");
    wait_until([&] { return machine().cycle() > first + 2 * History::kInterval; });
    keys("F5");
    EXPECT_THAT(text(), testing::AllOf(HasSubstr("Speed Turbo"), HasSubstr("Counts and calls start at cycle")));
}

// On a French keyboard, A is where a US keyboard has Q.
TEST_F(Panels, EditingKeysGoByTheirLetterAndNotTheirPlace) {
    open();
    keys("ctrl+b");
    type("wrong");
    SDL_Event event{};
    event.key.keysym = {SDL_SCANCODE_Q, SDLK_a, KMOD_LCTRL};
    for (const Uint32 type : {SDL_KEYDOWN, SDL_KEYUP}) {
        event.type = type;
        send(event);
    }
    keys("ctrl+x");
    EXPECT_THAT(text("Breakpoints"), Not(HasSubstr("wrong")));
    keys("ctrl+v ctrl+v");
    EXPECT_THAT(text("Breakpoints"), HasSubstr("Break wrongwrong"));
}

TEST_F(Panels, HalfANotchOfTheWheelScrollsHalfAsFar) {
    open();
    point_at(panel("Memory").centre());
    const auto turn = [&](float notches) {
        SDL_Event event{};
        event.wheel = {.type = SDL_MOUSEWHEEL, .y = static_cast<Sint32>(notches), .preciseY = notches};
        send(event);
        return text("Memory");
    };
    const std::string top = text("Memory"), lower = turn(-1);
    EXPECT_NE(turn(0.5F), lower);
    EXPECT_NE(text("Memory"), top);
    EXPECT_EQ(turn(0.5F), top);
}

}  // namespace
}  // namespace phi2::test
