// Diagnostics, includes, listings and limits.
#include <fmt/core.h>

#include <map>

#include "assembling.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

std::string repeated(std::string_view text, size_t times) {
    std::string all;
    for (size_t count = 0; count < times; ++count) all += text;
    return all;
}

AssemblerOptions with_files(const std::map<std::string, std::string>& files) {
    return {.overlay = [files](const std::string& path) {
        const auto found = files.find(path);
        return found == files.end() ? std::nullopt : std::optional(found->second);
    }};
}

TEST(Diagnostics, ShowEachErrorWithItsPlaceAndACaret) {
    EXPECT_EQ(outcome_of("COUNT\tRMB\t1\n\tINC\tCUONT\n\tMUL\n\tLDAX\t#1\n"),
              "t.asm:2:6: error: undefined symbol 'CUONT'; did you mean 'COUNT'?\n"
              "    2 |         INC     CUONT\n"
              "      |                 ^\n"
              "t.asm:3:2: error: MUL: this is a 6801 instruction, which the 6800 does not have\n"
              "    3 |         MUL\n"
              "      |         ^\n"
              "t.asm:4:2: error: unknown instruction 'LDAX'; did you mean 'LDAA'?\n"
              "    4 |         LDAX    #1\n"
              "      |         ^");
}

TEST(Diagnostics, CountColumnsInCharacters) {
    expect_messages({{"guess", " FCB \"é\",Q", "t.asm:1:10:"}, {"guess", " LDAA #’A’", "(U+2019)"}});
}

TEST(Diagnostics, NameTheChipThatHasAnInstruction) {
    expect_messages({{kEvery, " pshx", "6801"}, {kEvery, " XGDX", "6301"}, {kEvery, " LEAX 1,X", "6809"}});
}

TEST(Diagnostics, FollowMacrosAndIncludes) {
    EXPECT_THAT(outcome_of(" NOP\n INCLUDE a.inc", with_files({{"a.inc", "M MACRO\n FCB Q\n ENDM\n M"}})),
                AllOf(HasSubstr("a.inc:2:6: error: undefined symbol 'Q'"),
                      HasSubstr("a.inc:4: note: in the macro 'M', used here\nt.asm:2: note: included from here")));
}

TEST(Diagnostics, StayShort) {
    const std::string line = outcome_of(" FCB " + repeated("1,", 5000) + "Q" + repeated(",1", 5000));
    EXPECT_THAT(line, AllOf(HasSubstr("| ...1,1"), HasSubstr("1,...\n")));
    const std::string chain = outcome_of("M MACRO\n M\n ENDM\n M");
    EXPECT_THAT(chain, HasSubstr("(244 more levels)"));
    const std::string list = outcome_of(repeated(" JMP Q\n", 500));
    EXPECT_THAT(list, HasSubstr("480 more errors are not shown"));
    for (const std::string& text : {line, chain, list}) EXPECT_LT(text.size(), 2000);
}

TEST(Includes, LookBesideTheFileThenInTheFoldersThenInTheBundle) {
    const Scratch scratch;
    scratch.write("src/SUB/ONE.INC", " FCB 1\r\n INCLUDE \"two.inc\"\r\n");
    scratch.write("src/SUB/two.inc", " FCB 2");
    scratch.write("lib/two.inc", " FCB 9");
    scratch.write("lib/three.asm", " FCB 3");
    scratch.write("lib/data.bin", "abcd");
    const Assembly assembly = assemble({scratch.path("src/t.asm"),
                                        " INCLUDE sub\\one.inc\n LIB three\n INCBIN \"data.bin\",1,2\n"
                                        " ORG $200\n INCLUDE \"byte1979.asm\"\n FCB 4"},
                                       {.include_folders = {scratch.path("lib")}});
    EXPECT_THAT(image_text(assembly.image),
                AllOf(HasSubstr("0000: 01 02 03 62 63; 0203: 86 7E B7 02 02"), testing::EndsWith("39 04")));
    EXPECT_EQ(assembly.image.start, std::nullopt);
    EXPECT_TRUE(assembly.image.files.back().bundled);
    EXPECT_THAT(assembly.data_files, testing::ElementsAre(scratch.path("lib") + "/data.bin"));
    EXPECT_THAT(outcome_of(" INCLUDE absent.inc"), HasSubstr("t.asm:1:10: error: cannot find 'absent.inc'"));
}

TEST(Includes, TakeEverySourceFromTheOverlayFirst) {
    EXPECT_EQ(outcome_of(" FCB 9", with_files({{"t.asm", " INCLUDE a\n INCLUDE byte1979.asm"},
                                               {"a", " FCB 1"},
                                               {"asm/byte1979.asm", " FCB 2"}})),
              "01 02");
}

TEST(Includes, KeepTheirOwnDialect) {
    AssemblerOptions options = with_files({{"own", " DIALECT as0\n FCB 2+3*4,10"}, {"same", " FCB 10"}});
    options.dialect = "as";
    EXPECT_EQ(outcome_of(" RADIX 16\n INCLUDE own\n INCLUDE same\n FCB 2+3*4", options), "14 0A 10 0E");
}

TEST(Defines, OverrideAGuardedDefault) {
    const AssemblerOptions options{.defines = {{"K", 7}}};
    EXPECT_EQ(outcome_of(" IFNDEF K\nK EQU 1\n ENDIF\n FCB K", options), "07");
    EXPECT_THAT(outcome_of("K EQU 1", options), HasSubstr("already defined by -D"));
}

TEST(Lines, OfAMacroBelongToItsUse) {
    const Image image = assemble({"t.asm", "M MACRO\n NOP\n LDX #1\n ENDM\nV RMB 2\n M\n FCB 1"}).image;
    EXPECT_EQ(image.line_at(1)->kind, SourceLine::Kind::reserved);
    EXPECT_EQ(image.line_at(4)->line, 6);
    EXPECT_EQ(image.line_at(4)->address, 3);
    EXPECT_EQ(image.line_at(6)->kind, SourceLine::Kind::data);
    EXPECT_EQ(image.line_at(7), nullptr);
    EXPECT_EQ(image.find_symbol("v")->size, 2);
}

TEST(Listing, HasAddressesBytesCyclesAndSymbols) {
    EXPECT_EQ(assemble({"t.asm", "K EQU 5\n ORG $100\nTOP LDX K,X\n FCC /HELLO/\n"}, {.listing = true}).listing,
              "t.asm, dialect motorola (from the file's evidence)\n"
              "\n"
              "Addr  Bytes    Cycles    Line   Source\n"
              "      =0005                 1   K EQU 5\n"
              "0100                        2    ORG $100\n"
              "0100  EE 05         6       3   TOP LDX K,X\n"
              "0102  48 45 4C 4C           4    FCC /HELLO/\n"
              "0106  4F\n"
              "\n"
              "7 bytes\n"
              "\n"
              "K               EQU     $0005\n"
              "TOP             EQU     $0100   ; label\n");
}

TEST(Limits, AreRefusedByNameWithTheFile) {
    std::string doubling;
    for (int level = 0; level < 40; ++level)
        doubling += fmt::format("#define a{} a{} a{}\n", level, level + 1, level + 1);
    const std::vector<std::pair<std::string, const char*>> sources{
        {" FCB " + repeated("(", 201) + "1", "nests deeper than the limit of 200"},
        {" FCB " + repeated("-", 5000) + "1", "nests deeper than the limit of 200"},
        {" FCB " + repeated("[1]", 5000) + "1", "nests deeper than the limit of 200"},
        {" INCLUDE t.asm", "includes nest deeper than the limit of 50"},
        {repeated(" SECTION S\n", 51), "sections nest deeper than the limit of 50"},
        {"M MACRO\n M\n ENDM\n M", "macros nest deeper than the limit of 250"},
        {"M MACRO\n ENDM\n M 1" + repeated(",1", 100), "the limit of 100"},
        {" REPT 1000\n REPT 1001\n ENDM\n ENDM", "the limit of 1,000,000 lines"},
        {" REPT 600\n DUMMY\n ORG 0\n BSZ 65000\n ENDM", "the limit of 32 MiB"},
        {" DB 9999 DUP (9999 DUP (0))", "the limit of 32 MiB"},
        {doubling + " .byte a0", "the limit of 32 MiB"},
        {" RMB 1-E\nE", "'E' has not settled within the limit of 50 passes"},
    };
    for (const auto& [source, message] : sources)
        EXPECT_THAT(outcome_of(source, with_files({{"t.asm", source}})),
                    AllOf(HasSubstr("t.asm:"), HasSubstr(message)));
}

TEST(Limits, DoNotSearchALineOnceForEachQuote) {
    EXPECT_EQ(outcome_of(" NOP " + repeated("'\\", 500'000)), "01");
}

TEST(Limits, LeaveRoomForLargePrograms) {
    EXPECT_EQ(outcome_of(" FCB " + repeated("(", 199) + "1" + repeated(")", 199)), "01");
    std::string chain = " FDB E0\n";
    for (int link = 0; link < 10000; ++link) chain += fmt::format("E{} EQU E{}+1\n", link, link + 1);
    EXPECT_EQ(outcome_of(chain + "E10000 EQU 0"), "27 10");
}

}  // namespace
}  // namespace phi2::test
