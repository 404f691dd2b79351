// What is special to Windows: names, quoting, pipes and the console.
#ifdef _WIN32
#include <gmock/gmock.h>

#include <filesystem>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/serial_routines.h"
#include "support/windows/console_run.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class OnWindows : public testing::Test, protected Scratch {
protected:
    OnWindows() {
        write("echo.asm", std::string("ACIA EQU $8018\n ORG $100\nSTART LDAA #3\n STAA ACIA\n LDAA #$15\n STAA ACIA\n"
                                      " LDS #$FF\n LDAA #$3E\nECHO BSR PUT\n BSR GET\n BRA ECHO") +
                              kSerialRoutines + " END START\n");
    }
};

TEST_F(OnWindows, NamesOutsideAsciiPassThroughArgumentsFilesAndMessages) {
    write("日本語/café.asm", " INCLUDE \"部品\\é.inc\"\n");
    write("日本語/部品/é.inc", " FCB 7\n");
    EXPECT_EQ(phi2("asm 日本語\\café.asm -o 日本語\\出力ü𠮷.bin").err, "");
    EXPECT_TRUE(std::filesystem::exists(std::filesystem::path(path()) / L"日本語" / L"出力ü𠮷.bin"));
    EXPECT_EQ(read("日本語/出力ü𠮷.bin"), "\7");
    EXPECT_THAT(phi2("dis 無いé.asm").err, StartsWith("無いé.asm: error: cannot read: No such file"));
}

TEST_F(OnWindows, ADriveLetterIsPartOfAName) {
    const std::string raw = write("r.bin", "\x86\x07\x39"), source = write("p.asm", " ORG $100\nGO NOP\n NOP\n RTS\n");
    ASSERT_EQ(raw.substr(1, 2), ":\\");
    EXPECT_THAT(phi2("run --call 0x200 " + shell_word(raw + "@0x200")).out, HasSubstr("A=07"));
    for (const std::string& name : {source, std::string("p.asm")})
        EXPECT_THAT(phi2("run --call GO --json " + shell_word(source) + " --break " + shell_word(name + ":3")).out,
                    StartsWith(R"({"stop":"breakpoint","cycles":2,)"))
            << name;
    write("i.asm", " INCLUDE \"" + source + "\"\n");
    EXPECT_EQ(phi2("asm i.asm -o - --format bin").out, "\1\1\x39");
}

TEST_F(OnWindows, AnInputIsProtectedInAnyCaseAndNulTakesAnything) {
    for (const std::string& name : {std::string("ECHO.ASM"), std::string(".\\echo.asm"), path("echo.asm")})
        EXPECT_THAT(phi2("asm echo.asm -o " + shell_word(name)).err, HasSubstr("this is an input")) << name;
    EXPECT_THAT(phi2("asm echo.asm -o né --listing NÉ").err, HasSubstr("two outputs"));
    EXPECT_EQ(phi2("run byte1979 --vcd NUL --save-state nul").status, 0);
    EXPECT_EQ(phi2("dis byte1979 --notes NUL").err, "");
}

TEST_F(OnWindows, AFileThatAnotherProgramHoldsOpenStaysWhole) {
    std::FILE* held = std::fopen(write("out/held", "old").c_str(), "rb");
    EXPECT_THAT(phi2("asm echo.asm -o out\\held").err, HasSubstr("held: error: cannot write: Permission denied"));
    std::fclose(held);
    EXPECT_EQ(read("out/held"), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path("out")), {}), 1);
}

TEST_F(OnWindows, WildcardsAreExpanded) {
    EXPECT_EQ(phi2("asm ec*.asm -o -").out, phi2("asm echo.asm -o -").out);
}

TEST_F(OnWindows, TheShellReadsAPrintedWordBackUnchanged) {
    for (const std::string word : {"two words", "it's", "a&b^c", "%PATH%", "a b\\", "é;(x)", "a,b=c"})
        EXPECT_THAT(shell("phi2 " + shell_word(word) + " 2>&1").out, HasSubstr("unknown command '" + word + "'"));
}

TEST_F(OnWindows, APipePassesEveryByte) {
    std::string bytes;
    for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
    write("all.bin", bytes);
    EXPECT_THAT(shell("phi2 asm all.bin --at 0 --format bin -o - | phi2 run echo.asm --machine sbc6800 --binary").out,
                StartsWith(">" + bytes));
}

TEST_F(OnWindows, TheConsoleIsRawUntilTheStatedKey) {
    ConsoleRun run("run echo.asm --machine sbc6800 --save-state s", path());
    ASSERT_TRUE(run.shows("leave."));
    run.type("ab\3");
    run.type("cd");  // with no Enter, and after a Ctrl-C that is only a key
    EXPECT_TRUE(run.shows("cd"));
    run.type("\x1D");
    EXPECT_EQ(run.status(), 0);
    EXPECT_TRUE(is_file(path("s")));
}

TEST_F(OnWindows, TheConsoleShowsUtf8) {
    ConsoleRun run("dis 無いé.asm", path());
    EXPECT_TRUE(run.shows("無いé.asm:"));
    EXPECT_EQ(run.status(), 2);
}

TEST_F(OnWindows, CtrlCStopsARunWhichThenReportsAndSaves) {
    write("count.asm", " ORG 0\nGO INC 100\n BNE GO\n INX\n BNE GO\n INC 101\n BNE GO\n INC 102\n BRA GO\n");
    ConsoleRun run("run count.asm --set pc=0 --save-state s", path());
    ASSERT_TRUE(run.shows("Ctrl-C"));
    run.type("\3");
    EXPECT_TRUE(run.shows("PC="));
    EXPECT_EQ(run.status(), 130);
    EXPECT_TRUE(is_file(path("s")));
}

TEST_F(OnWindows, CtrlCLeavesNoTemporaryFile) {
    std::filesystem::create_directory(path("out"));
    ConsoleRun run("wave sine --seconds 3600 -o out\\long.wav", path());
    ASSERT_TRUE(run.shows("left"));
    EXPECT_FALSE(std::filesystem::is_empty(path("out")));
    run.type("\3");
    EXPECT_NE(run.status(), 0);
    EXPECT_TRUE(std::filesystem::is_empty(path("out")));
}

TEST(UserFolders, AreUnderAppData) {
    for (const char* name : {"XDG_CONFIG_HOME", "XDG_STATE_HOME"}) setenv(name, "");
    setenv("APPDATA", "C:\\Zoë\\Roaming");
    setenv("LOCALAPPDATA", "C:\\Zoë\\Local");
    EXPECT_EQ(user_path("XDG_CONFIG_HOME", "/.config", "a.toml"), "C:\\Zoë\\Roaming\\phi2\\a.toml");
    EXPECT_EQ(user_path("XDG_STATE_HOME", "/.local/state", "b/c"), "C:\\Zoë\\Local\\phi2\\b\\c");
}

}  // namespace
}  // namespace phi2::test
#endif
