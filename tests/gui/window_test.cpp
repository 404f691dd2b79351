// The real program on a real X server: starting, keys, signals, sound and settings. For the rest, see panels_test.cpp.
#include <gmock/gmock.h>
#include <stb_image.h>

#include <cmath>
#include <csignal>

#include "gui/desktop.h"
#include "gui/driver.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/gui/settings.h"
#include "phi2/regress/study.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

constexpr const char* kDoubler = " ORG $40\nIN RMB 1\n ORG $100\nGO LDAA IN\n BSR TWICE\n RTS\nTWICE ASLA\n RTS\n";

class Window : public testing::Test, protected Desktop {};

TEST_F(Window, KeysStepRunAndGoBack) {
    open("", "");  // with whichever renderer SDL chooses
    EXPECT_EQ(title(), "byte1979 - PC $0003 - cycle 0 - phi2");
    keys("F11 F11 F10 F10 F11");
    wait_for_title("PC $0011 - cycle 21 ");
    keys("F8 F8 F8 shift+F8 F8");
    wait_for_cycle(24);
    keys("shift+F10 shift+F10");
    wait_for_cycle(21);
    keys("F9 F5 F5");
    wait_for_cycle(105);
    keys("ctrl+F5");
    wait_for_cycle(63);
    keys("F9 F5");
    wait_for_cycle(1118);  // it opens with THETA = 25
    keys("shift+F5");
    wait_for_title("PC $0003 - cycle 0 ");
    std::string burst;
    for (int count = 0; count < 50; ++count) burst += " F8 F8 shift+F8";
    keys(burst);
    keys("F11");
    wait_for_title("PC $0023 - cycle 52 ");
    keys("ctrl+q");
    EXPECT_EQ(wait_for_exit(), 0);
}

TEST_F(Window, AsksWhereRawBytesGoIfTheyAreAllThatItIsGiven) {
    scratch.write("rom.bin", std::string(254, '\1') + std::string("\xFF\0", 2));
    open("rom.bin");
    keys("Return");
    wait_for_title("rom.bin - PC $FF00 ");
}

TEST_F(Window, ClicksThatComeFasterThanFramesEachLandWhereTheyWereMade) {
    Driver map;
    map.open();
    std::vector<Spot> burst(4, Driver::find("Step").centre());
    for (int count = 0; count < 10; ++count)
        for (const char* button : {"Cycle", "Cycle", "Cycle {back}"}) burst.push_back(Driver::find(button).centre());
    burst.push_back(Driver::find("Step").centre());
    open();
    click(burst);
    wait_for_title("PC $0015 - cycle 29 ");
    EXPECT_EQ(state().machine.cycle(), 29U);
}

TEST_F(Window, OpensOnTheCaseThatARegressionFailsOn) {
    scratch.write("my sum.asm", kDoubler);
    scratch.write("sum.toml", "program = 'my sum.asm'\ncall = 'GO'\n[sweep]\nIN = [1, 200]\n[expect]\nA = '2 * IN'\n");
    const Outcome failure = scratch.phi2("regress sum.toml");
    const std::string said = failure.out + failure.err;
    const size_t start = said.find("phi2 debug ");
    ASSERT_NE(start, std::string::npos) << said;
    open(said.substr(start + 11, said.find('\n', start) - start - 11));
    keys("F11 F11 shift+F11");
    wait_for_title("my sum.asm - PC $0104 - cycle 18 ");
    EXPECT_EQ(state().machine.registers().a, 400 % 256);
}

TEST_F(Window, EditsReassembleAndAreNotLostWithoutAQuestion) {
    scratch.write("a.asm", " ORG $100\nGO RTS\n");
    open("a.asm --call GO");
    keys("ctrl+3 Down End BackSpace BackSpace BackSpace");
    type("NOP ; %s ##\n RTS");
    keys("Escape F5");
    wait_for_title("*a.asm - PC $0000 - cycle 7 ");
    keys("ctrl+q Escape shift+F5");
    wait_for_cycle(0);
    EXPECT_EQ(scratch.read("a.asm"), " ORG $100\nGO RTS\n");
    keys("ctrl+q Return");
    EXPECT_EQ(wait_for_exit(), 0);
    EXPECT_EQ(scratch.read("a.asm"), " ORG $100\nGO NOP ; %s ##\n RTS\n");
}

TEST_F(Window, CtrlCInTheTerminalAsksAboutEditsToo) {
    scratch.write("a.asm", " RTS\n");
    scratch.write("said", "");
    open("a.asm 2>said");
    keys("ctrl+3 End semicolon");
    wait_for_title("*a.asm");
    signal(SIGINT);
    ASSERT_TRUE(eventually([&] { return scratch.read("said").find("unsaved edits") != std::string::npos; }));
    keys("Return");
    EXPECT_EQ(wait_for_exit(), 0);
    EXPECT_EQ(scratch.read("a.asm"), " RTS;\n");
}

TEST_F(Window, FollowsAnotherEditorAndOpensFiles) {
    scratch.write("a.asm", kDoubler);
    scratch.write("b.s19", "S10502000139BE\nS9030200FA\n");
    open("a.asm --call GO --break TWICE");
    write_file(scratch.path("a.asm"), " ORG $300\nGO BSR TWICE\nTWICE RTS\n");
    wait_for_title("PC $0300");
    keys("F5");
    wait_for_title("PC $0302 - cycle 8 ");
    keys("ctrl+o");
    type("b.s19\n");
    keys("F11");
    wait_for_title("b.s19 - PC $0201 - cycle 2 ");
}

TEST_F(Window, StatesPassBetweenItAndTheCommandLine) {
    ASSERT_EQ(scratch.phi2("run byte1979 --set THETA=12 --cycles 100 --save-state first").status, 0);
    open("--load-state first");
    keys("F8");
    EXPECT_EQ(state().machine.cycle(), 101U);
    EXPECT_THAT(scratch.phi2("run --load-state now").out, HasSubstr("returned after 572 cycles"));
}

TEST_F(Window, TheTerminalTypesOnTheAcia) {
    scratch.write("t.asm",
                  " ORG $100\n LDAA #3\n STAA $8018\n LDAA #$15\n STAA $8018\n LDX #$40\n"
                  "POLL LDAA $8018\n LSRA\n BCC POLL\n LDAA $8019\n STAA $8019\n STAA 0,X\n INX\n CMPA #13\n BNE POLL\n"
                  "FULL BRA FULL\n");
    open("t.asm --machine sbc6800 --break FULL");
    keys("F5 H i ctrl+c Return");
    wait_for_title("PC $0120");
    EXPECT_EQ(state().machine.peek(0x40, 4), 0x4869030DU);
}

TEST_F(Window, TakesKeysAndPaintsWhileItRunsFlatOut) {
    scratch.write("slow.toml", "clock = 1\n[[memory]]\ntype = 'ram'\nat = '$0000-$FFFF'\n");
    scratch.write("a.asm", " ORG $100\n LDX #0\nWAIT DEX\n BNE WAIT\nSPIN BRA SPIN\n");
    open("a.asm --machine slow.toml");
    keys("F7 F7 F5");
    wait_for_title("PC $0106");  // hours away at any limited speed
    keys("shift+F5");
    wait_for_cycle(0);
}

TEST_F(Window, PlaysTheDac) {
    scratch.write("square.asm",
                  " ORG $100\n LDAA #$40\nFLIP STAA $8000\n COMA\n LDAB #80\nWAIT DECB\n BNE WAIT\n BRA FLIP\n");
    Driver map;
    map.open({{scratch.path("square.asm")}, {}, {.machine = "dac"}});
    open("square.asm --machine dac", kQuickStart + std::string(" SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=sound.raw"));
    click({Driver::find("Sound").centre()});
    keys("F5");
    // Each half of the wave lasts 493 cycles, which is 23 or 24 samples at 48 kHz.
    const auto holds_the_tone = [&] {
        const std::string sound = is_file(scratch.path("sound.raw")) ? scratch.read("sound.raw") : "";
        int halves = 0;
        for (size_t at = 3, began = 1; at < sound.size(); at += 2) {
            if ((sound[at] & 0x80) == (sound[at - 2] & 0x80)) continue;
            const size_t samples = (at - std::exchange(began, at)) / 2;
            halves += samples == 23 || samples == 24 ? 1 : 0;
        }
        return halves > 200;
    };
    EXPECT_TRUE(eventually(holds_the_tone));
}

TEST_F(Window, SettingsGoToTheConfigFolder) {
    Driver map;
    map.open();
    const Box code = Driver::panel("Source");
    open();
    drag({code.right + 3, code.centre().y}, {500, code.centre().y});
    keys("ctrl+t F6 ctrl+q");
    ASSERT_EQ(wait_for_exit(), 0);
    const gui::Settings settings = gui::parse_settings(scratch.read("../config/phi2/debugger.toml"), "");
    EXPECT_FALSE(settings.dark);
    EXPECT_EQ(settings.speed, kRealSpeed - 1);
    EXPECT_NEAR(settings.layout.code_width, 500.0 / 1366, 0.01);
    EXPECT_EQ(scratch.shell("ls -A").out, "");
}

TEST_F(Window, SettingsThatItCannotReadAreLeftAsTheyAre) {
    const std::string newer = "version = 2\ncolours = 'sepia'\n";
    scratch.write("../config/phi2/debugger.toml", newer);
    open("2>said");
    keys("ctrl+t ctrl+q");
    ASSERT_EQ(wait_for_exit(), 0);
    EXPECT_THAT(scratch.read("said"), HasSubstr("written by a newer phi2"));
    EXPECT_EQ(scratch.read("../config/phi2/debugger.toml"), newer);
}

// Each tab's panel must be painted, and with more than its background.
TEST(Screenshots, PaintEachTabThatIsAskedFor) {
    Driver map;
    const std::string draw =
        "env -u DISPLAY -u WAYLAND_DISPLAY phi2 debug byte1979 --cycles 300 --screenshot a.png --tab ";
    for (const std::string tab : {"Source", "Disassembly", "Call stack", "Logic analyser", "Profile"}) {
        ASSERT_EQ(map.scratch.shell(draw + shell_word(tab)).err, "") << tab;
        int width = 0, height = 0;
        const std::unique_ptr<stbi_uc, void (*)(void*)> grey(
            stbi_load(map.scratch.path("a.png").c_str(), &width, &height, nullptr, 1), stbi_image_free);
        ASSERT_EQ(std::pair(width, height), std::pair(1366, 768));
        map.open({{"byte1979"}}, {.cycles = 300, .tabs = {tab}});
        const std::string text = Driver::text(tab);
        ASSERT_NE(text, "") << tab;
        const Box words = Driver::find(text.substr(0, text.find('\n')), tab);
        int bright = 0;
        for (int y = words.top; y < words.bottom; ++y)
            for (int x = words.left; x < words.right; ++x) bright += grey.get()[y * width + x] > 100 ? 1 : 0;
        EXPECT_GT(bright, (words.right - words.left) / 4) << tab;
    }
    const std::string last = map.scratch.read("a.png");
    EXPECT_THAT(map.scratch.shell(draw + "nothing").err, HasSubstr("there is no tab 'nothing'"));
    EXPECT_TRUE(map.scratch.read("a.png") == last);
}

TEST(WindowProgram, IsNeededOnlyForTheWindowAndSound) {
    const Scratch scratch;
    ASSERT_EQ(scratch.shell("cp " + shell_word(phi2_binary()) + " alone").status, 0);
    EXPECT_EQ(scratch.read("alone").find("libSDL2"), std::string::npos);
    EXPECT_EQ(scratch.shell("./alone wave sine -o a.wav && ./alone debug --help").status, 0);
    for (const std::string arguments : {"debug", "wave sine --play"}) {
        const Outcome outcome = scratch.shell("./alone " + arguments);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, HasSubstr("need the program phi2-window"));
    }
}

TEST(WindowProgram, IsFoundThroughALink) {
    const Scratch scratch;
    ASSERT_EQ(scratch.shell("ln -s " + shell_word(phi2_binary()) + " link").status, 0);
    EXPECT_EQ(scratch.shell("env -u DISPLAY -u WAYLAND_DISPLAY ./link debug --screenshot a.png").err, "");
    EXPECT_TRUE(is_file(scratch.path("a.png")));
}

TEST(WindowSettings, ComeBackAsTheyWereSavedOrAreRefused) {
    const gui::Settings settings{false, 1.5F, 2000, 1000, 2, {0.25F, 0.5F, 0.75F, 0.125F}};
    EXPECT_TRUE(gui::parse_settings(gui::format_settings(settings), "") == settings);
    EXPECT_THAT([] { gui::parse_settings("version = 2", "f"); }, testing::ThrowsMessage<Error>(HasSubstr("newer")));
    EXPECT_THAT([] { gui::parse_settings("\ntheme = 'blue'", "f"); }, testing::ThrowsMessage<Error>(HasSubstr("f:2:")));
}

// Every release must read this file as it is.
TEST(WindowSettings, VersionOneIsRead) {
    const gui::Settings settings =
        gui::parse_settings(read_text_file(source_path("tests/release/v1/debugger-v1.toml")), "");
    EXPECT_EQ(kSpeeds[settings.speed].times_clock, 0.1);
    EXPECT_TRUE((settings == gui::Settings{false, 1.5F, 2000, 1000, settings.speed, {0.25F, 0.5F, 0.75F, 0.125F}}));
    // A file names its speed, so no name may change.
    for (const std::string name : {"1 instruction/s", "5 instructions/s", "30 instructions/s", "1/1000 clock",
                                   "1/100 clock", "1/10 clock", "Real clock", "10 x clock", "Unlimited"})
        EXPECT_EQ(kSpeeds[gui::parse_settings("speed = '" + name + "'", "").speed].name, name);
}

TEST(Studies, TheByteRoutinesCurveIsTheDies) {
    Workspace workspace(Launch{{"byte1979"}});
    const auto study = regress::Study::of(workspace.debugger());
    ASSERT_TRUE(study != nullptr && study->is_trigonometric());
    study->choose_opening_input(workspace);
    EXPECT_EQ(study->input_count(), 1U);
    EXPECT_EQ(study->input_value(0), 25);
    const regress::Study::Sample& sample = study->curve(0).at(12);
    EXPECT_THAT(sample.actual, testing::ElementsAre(87, 93, 572));
    EXPECT_NEAR(sample.reference[study->sine()], 126 * std::sin(12.0 / 16), 0.01);
}

// The figures in docs/walkthrough.md, which a model of each recurrence gives too.
TEST(Studies, TheWalkthroughsEditsGiveItsErrors) {
    Workspace workspace(Launch{{"byte1979"}});
    const auto replace = [&](const std::string& from, const std::string& to) {
        TextBuffer& buffer = workspace.documents()[0].buffer;
        buffer.replace({buffer.bytes().find(from), buffer.bytes().find(from) + from.size()}, to);
    };
    const auto worst_error = [&] {
        workspace.rebuild();
        const auto study = regress::Study::of(workspace.debugger());
        double worst = 0;
        for (const regress::Study::Sample& sample : study->curve(0))
            for (const size_t output : {study->sine(), study->cosine()})
                if (sample.judged) worst = std::max(worst, std::abs(sample.actual[output] - sample.reference[output]));
        return worst;
    };
    EXPECT_NEAR(worst_error(), 7, 0.01);
    replace("\nCYCLE ", "\n BRA NEXT\nCYCLE ");
    replace("        DEC A", "NEXT DEC A");
    EXPECT_NEAR(worst_error(), 13.95, 0.01);
    replace("ADD B", "ADC B");
    replace("SUB B", "ADC B #0\n SUB B");
    EXPECT_NEAR(worst_error(), 7.05, 0.01);
    replace("  RTS", " LDA B SINE\n REPT 5\n ASR B\n ENDR\n ADC B COSINE\n STA B COSINE\n RTS");
    EXPECT_NEAR(worst_error(), 3.05, 0.01);
}

TEST(Studies, AUsersRoutineGetsOneFromTheSuiteBesideIt) {
    const Scratch scratch;
    Workspace workspace(Launch{{scratch.write("a.asm", kDoubler)}});
    EXPECT_EQ(regress::Study::of(workspace.debugger()), nullptr);
    scratch.write("a.toml", "program = 'a.asm'\ncall = 'GO'\n[sweep]\nIN = [1, 200]\n[expect]\nA = '2 * IN'\n");
    const auto study = regress::Study::of(workspace.debugger());
    ASSERT_NE(study, nullptr);
    EXPECT_EQ(study->curve(0).at(1).actual[0], 144);
    EXPECT_EQ(study->curve(0).at(1).reference[0], 400);
}

}  // namespace
}  // namespace phi2::test
