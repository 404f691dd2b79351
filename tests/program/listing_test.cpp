// Listings and memory dumps as programs.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/program/program.h"
#include "support/image_text.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

// As the editor does it: the text is on no disk.
Program load_unsaved(const std::string& text, LoadOptions options = {}, const std::string& name = "p.lst") {
    options.assembler.overlay = [&](const std::string& path) {
        return path == "p.lst" ? std::optional(text) : std::nullopt;
    };
    return load_program(name, options);
}

// The bytes and then each warning, or else the first error.
std::string reading_of(const std::string& text, const LoadOptions& options = {}, const std::string& name = "p.lst") {
    const auto remark = [](const Diagnostic& each) {
        return fmt::format("{}:{}: {}", each.place.line, each.place.column, each.message);
    };
    try {
        const Program program = load_unsaved(text, options, name);
        std::string result = image_text(program.image);
        for (const Diagnostic& warning : program.warnings) result += " | " + remark(warning);
        return result;
    } catch (const AssemblyError& error) {
        return "error " + remark(error.errors().front());
    }
}

// One program, as each tool prints it.
constexpr const char* kListedBytes = "0100: 86 07 B7 AD DA 4A 26 FA DB 40 39 48 45 4C 4C 4F 20 41 4C 4C";
const std::vector<std::pair<std::string, std::string>> kListings{
    {"Motorola", R"(PAGE  001  DEMO    .SA:0

00010                            NAM    DEMO
00020            0040  A CELL    EQU    $40
00030A 0100                      ORG    $100
00040A 0100 86 07      A GO      LDA A  #7
00050A 0102 B7 ADDA    A LOOP    STA A  $ADDA    END OF RAM
00060A 0105 4A                   DEC A
00070A 0106 26 FA 0102           BNE    LOOP

PAGE  002  DEMO    .SA:0

00080A 0108 DB 40      A         ADD B  CELL
00090A 010A 39           BE      RTS
00100A 010B    48      A FACE    FCC    /HELLO ALL/
     A 010C    45      A
     A 010D    4C      A
     A 010E    4C      A
     A 010F    4F      A
     A 0110    20      A
     A 0111    41      A
     A 0112    4C      A
     A 0113    4C      A
00110A 0114    0002    A SPARE   RMB    2
00120            0100  A         END    GO
TOTAL ERRORS 00000

   010A BE     0040 CELL   010B FACE   0100 GO
FACE   010B  BE   010A
)"},
    {"TSC", R"(DEMO                  1-2-79  TSC ASSEMBLER  PAGE    1

 0040                CELL    EQU    $40
 0100                        ORG    $100
 0100 86 07          GO      LDA A  #7
>0102 B7 AD DA       LOOP    STA A  $ADDA
 0105 4A                     DECA
 0106 26   FA                BNE    LOOP
 0108 DB 40                  ADDB   CELL
 010A 39             BE      RTS
 010B 48 45 4C 4C    FACE    FCC    "HELLO ALL"
 010F 4F 20 41 4C
 0113 4C
                             END    GO

SYMBOL TABLE:

BE     010A   CELL   0040   FACE   010B   GO     0100
)"},
    {"as0", R"(0001                         * 10 20 30 40 50
0002 0040                    CELL    EQU     $40
0003 0100                            ORG     $100
0004 0100 86 07              GO      LDAA    #7
0005 0102 b7 ad da     [ 5 ] LOOP    STAA    $ADDA
0006 0105 4a           [ 2 ]         DECA
0007 0106 26 fa                      BNE     LOOP
0008 0108 db 40                      ADDB    CELL
0009 010a 39                 BE      RTS
0010 010b 48 45 4c 4c 4f 20  FACE    FCC     "HELLO ALL"
     41 4c 4c
FACE       010b
)"},
    {"AS", R"( AS V1.42 - Source File demo.asm - Page 1 - 01/02/2020 10:11:12

(1)    1/   0 : =$40                 CELL    EQU     $40
       2/ 100 :                              ORG     $100
       3/ 100 : 86 07                GO:     LDAA    #7
       4/ 102 : B7 AD DA             LOOP:   STAA    $ADDA
       5/ 105 : 4A                           DECA
       6/ 106 : 26 FA                        BNE     LOOP
       7/ 108 : DB 40                        ADDB    CELL
       8/ 10A : 39                   BE:     RTS
       9/ 10B : 48 45 4C 4C 4F 20    FACE:   FCC     "HELLO ALL"
          111 : 41 4C 4C

 FACE :                         10B C |  GO :                           100 C |
)"},
    {"A09", R"( 0040                 CELL    EQU     $40
                              ORG     $100
 0100 8607            GO      LDAA    #7
                      LOOP
 0102 B7ADDA                  STAA    $ADDA
 0105 4A                      DECA
 0106 26FA                    BNE     LOOP
 0108 DB40                    ADDB    CELL
 010A 39              BE      RTS
 010B 48454C4C4F2041  FACE    FCC     "HELLO ALL"
 0112 4C4C

SYMBOL TABLE
        BE 02 010A      CELL 00 0040      FACE 02 010B        GO 02 0100
4 SYMBOLS
)"},
    {"crasm", R"(Crasm 1.8:                                                   page  1

  0040                 997  CELL    = $40
  0100                 998          * = $100
                       999          CODE
0100 8607             1000  GO      LDAA    #7
0102 B7ADDA           1001  LOOP    STAA    $ADDA
0105 4A               1002          DECA
                      1003  ; 1004
0106 26FA             1004          BNE     LOOP
0108 DB40             1005          ADDB    CELL
010A 39               1006  BE      RTS
010B 48454C4C4F2041
0112 4C4C             1007  FACE    ASC     "HELLO ALL"

 010B   Abs FACE
)"},
    {"TASM", R"(0001   0000             CELL    .EQU    $40
0002   0100                     .ORG    $100
0003   0100 86 07       GO      LDAA    #7
0004   0102 B7 AD DA    LOOP    STAA    $ADDA
0005+  0105 4A                  DECA
0006   0106 26 FA               BNE     LOOP
0007   0108 DB 40               ADDB    CELL
0008   010A 39          BE      RTS
0009   010B 48454C4C4F20FACE    .TEXT   "HELLO ALL"
0009   0111 414C4C
0010   0114                     .END
tasm: Number of errors = 0
)"},
    {"SB-Assembler", R"(0040-                  1        CELL    .EQ     $40
0100-                  2                .OR     $100
0100-86 07             3 (  2)  GO      LDAA    #7
0102-B7 AD DA          4 (  5)  LOOP    STAA    $ADDA
0105-4A                5 (  2)          DECA
0106-26 FA             6 (  4)          BNE     LOOP
0108-DB 40             7 (  3)          ADDB    CELL
010A-39                8 (  5)  BE      RTS
010B-48 45 4C 4C
     4F 20 41 4C
     4C                9        FACE    .AS     /HELLO ALL/
)"},
    {"f9dasm", R"(f9dasm: M6800 Disassembler
Loaded binary file demo.bin

CELL    EQU     $0040
        ORG     $0100
GO      LDAA    #$07                     ;0100: 86 07          '..'
LOOP    STAA    MADDA                    ;0102: B7 AD DA       '...'
        DECA                             ;0105: 4A             'J'
        BNE     LOOP                     ;0106: 26 FA          '&.'
        ADDB    CELL                     ;0108: DB 40          '.@'
BE      RTS                              ;010A: 39             '9'
FACE    FCC     "HELLO ALL"              ;010B: 48 45 4C 4C 4F 20 41 4C 4C 'HELLO ALL'
)"},
    {"dasmx",
     "CELL\tequ\t$0040\n\t\torg\t$0100\n0100\t\t\tGO:\n0100 : 86 07\t\t\"  \"\t\tldaa\t#$07\n0102\t\t\tLOOP:\n"
     "0102 : B7 AD DA\t\t\"   \"\t\tstaa\tXADDA\n0105 : 4A\t\t\"J\"\t\tdeca\n0106 : 26 FA\t\t\"& \"\t\tbne\tL0102\n"
     "0108 : DB 40\t\t\" @\"\t\taddb\tX0040\n010A\t\t\tBE:\n010A : 39\t\t\"9\"\t\trts\n010B\t\t\tFACE:\n"
     "010B : 48 45 4C 4C\t\"HELL\"\t\tdb\t$48, $45, $4C, $4C\n010F : 4F20 414C 4C ;more\n"},
    {"typed with single blanks",
     "0040 CELL EQU $40\n0100 86 07 GO LDA A #7\n0102 B7 ADDA LOOP STA A $ADDA\n0105 4A DECA\n"
     "0106 26 FA BNE LOOP\n0108 DB 40 ADDB CELL\n010A 39 BE RTS\n010B 48 45 4C 4C FACE: FCC /HELLO ALL/\n010F 4F 20 41 "
     "4C 4C\n"},
};

TEST(Listing, ReadsEachToolsLayout) {
    for (const auto& [tool, text] : kListings) {
        SCOPED_TRACE(tool);
        const std::string reading = reading_of(text);
        EXPECT_EQ(reading, kListedBytes);
        if (reading != kListedBytes) continue;
        const Image image = load_unsaved(text).image;
        std::string names;
        for (const Symbol& symbol : image.symbols)
            if (symbol.name != "SPARE") names += fmt::format("{}={:X} ", symbol.name, symbol.value);
        EXPECT_EQ(names, "CELL=40 GO=100 LOOP=102 BE=10A FACE=10B ");
        const SourceLine* line = image.line_at(0x106);
        ASSERT_NE(line, nullptr);
        EXPECT_THAT(to_upper(split(image.files[0].text, '\n')[static_cast<size_t>(line->line) - 1]), HasSubstr("BNE"));
        EXPECT_EQ(line->kind, SourceLine::Kind::instruction);
        EXPECT_EQ(image.line_at(0x10B)->kind, SourceLine::Kind::data);
    }
    EXPECT_EQ(reading_of("0100: 86 07     lda  #$07\n0102: e7 01     stb  (x+$01)\n0104: 02        illegal\n"
                         "0105: 8c 12 34  cmpx #$1234\n0108: 20 f6     bra  $0100\n"),
              "0100: 86 07 E7 01 02 8C 12 34 20 F6");  // MAME
}

TEST(Listing, TakesNoHeadingForBytes) {
    EXPECT_EQ(reading_of("1979-12-25\n 66/60\n0100 86 07  LDAA #7\n"), "0100: 86 07");
}

TEST(Listing, KeepsCellsAndTheStart) {
    const Image image = load_unsaved(kListings[0].second).image;
    EXPECT_EQ(image.start, 0x100);
    EXPECT_EQ(load_unsaved("0100 86 07  GO  LDAA #7\n0100            END GO\n").image.start, 0x100);
    EXPECT_EQ(image.find_symbol("CELL")->kind, Symbol::Kind::constant);
    EXPECT_EQ(image.find_symbol("SPARE")->kind, Symbol::Kind::cell);
    EXPECT_EQ(image.find_symbol("SPARE")->size, 2);
    EXPECT_EQ(image.line_at(0x115)->kind, SourceLine::Kind::reserved);
}

TEST(Listing, OfEachBundledRomLoadsBack) {
    for (const BundledRom& rom : bundled_roms()) {
        SCOPED_TRACE(rom.name);
        const Program source = load_program(rom.name, {.assembler = {.listing = true}});
        const Program listed = load_unsaved(source.listing);
        EXPECT_TRUE(listed.image.segments() == source.image.segments());
        // An included file's END names no start, but a listing does not show the difference.
        EXPECT_EQ(listed.image.start, source.image.start ? source.image.start : listed.image.start);
        EXPECT_EQ(listed.warnings.empty() ? "" : listed.warnings[0].text, "");
        for (const Symbol& symbol : listed.image.symbols)
            if (const Symbol* same = source.image.find_symbol(symbol.name); same != nullptr) {
                EXPECT_EQ(symbol.value, same->value) << symbol.name;
            }
    }
}

TEST(Listing, NamesAMisreadDigit) {
    const auto second = [](const std::string& line) {
        return reading_of("0100 86 07  LDAA #7\n" + line + "\n0105 39  RTS\n");
    };
    EXPECT_EQ(second("0102 B7 12 3O  STAA $1230"), "error 2:13: 'O' in '3O' is not a hex digit; is it a misread 0?");
    EXPECT_THAT(second("0102 B7 12 BO  STAA $12B0"), StartsWith("error 2:13: "));
    EXPECT_THAT(second("0102 B7 l234  STAA $1234"), StartsWith("error 2:9: "));
    EXPECT_THAT(second("0102 R7 12 34  STAA $1234"), StartsWith("error 2:6: "));
    EXPECT_THAT(second("O1O2 B7 12 34  STAA $1234"), StartsWith("error 2:1: "));
    EXPECT_THAT(second("0102 01 O2 03  FCB 1,2,3"), StartsWith("error 2:9: "));
    EXPECT_THAT(second("0102 01 02 0?"), StartsWith("error 2:13: "));
    EXPECT_EQ(second("0102 B7 12 3  STAA $1230"), "error 2:12: '3' has a digit too few or too many");
    EXPECT_EQ(second("FFFE B7 12 34  STAA $1234"),
              "error 2:1: the line reaches $10000, but the 6800's memory ends at $FFFF");
}

TEST(Listing, WarnsOfBytesThatDisagree) {
    EXPECT_EQ(reading_of("0100 88 01  ADDA #1\n"),
              "0100: 88 01 | 1:6: $88 is EORA, but the source has ADDA, which is $8B");
    EXPECT_THAT(reading_of("0100 96 01  LDAA #1\n"),
                HasSubstr("$96 is LDAA direct, but the source has LDAA immediate"));
    EXPECT_THAT(reading_of("0100 B7 12  STAA $1234\n"), HasSubstr("has 3 bytes, but the line shows 2"));
    EXPECT_THAT(reading_of("0100 CE 01 08  LDX #T\n0103 01   T  FCB 1\n"),
                HasSubstr("1:9: the bytes give $0108, but the source has $0103"));
    EXPECT_THAT(reading_of("0100 26 FC  TOP BNE TOP\n"), HasSubstr("branch to $00FE, but the source has $0100"));
    EXPECT_THAT(reading_of("0100 26 FC 0100  BNE FAR\n"), HasSubstr("the target beside them is $0100"));
    EXPECT_THAT(reading_of("0100 01 08  FCB 1,3\n"), HasSubstr("1:9: the byte is $08, but the source has $03"));
    EXPECT_THAT(reading_of("0100 01  NOP\n0101 86 01  LDAX #1\n"), HasSubstr("$86 is LDAA, but the source has 'LDAX'"));
    EXPECT_THAT(reading_of("0100 01  NOP\n0101 3D  MUL\n"), HasSubstr("6801"));
    EXPECT_EQ(reading_of("0100 86 10  LDAA #10\n0102 BD E0 7E  JSR E07E\n"), "0100: 86 10 BD E0 7E");
}

TEST(Listing, WarnsOfAddressesOutOfSequence) {
    EXPECT_EQ(reading_of("0100: 01  NOP\n0181: 01  NOP\n0102: 01  NOP\n"),
              "0100: 01; 0102: 01; 0181: 01 | 2:1: the address is $0181, but the lines before it lead to $0101");
    EXPECT_EQ(reading_of("0100 01  NOP\n0101     RMB 2\n0103 01  NOP\n         ORG $200\n0200 01  NOP\n"),
              "0100: 01; 0103: 01; 0200: 01");
    EXPECT_EQ(reading_of("0100 01  NOP\n         ORG $100\n0100 39  RTS\n"),
              "0100: 39 | 3:6: this puts $39 at $0100, in place of line 1's $01");
    EXPECT_THAT(reading_of("0100 4A  DECA\n0101 01  NOP\n0102     RTS\n"),
                HasSubstr("3:10: the listing shows no bytes"));
}

TEST(Listing, FollowsCrasmsOriginsAndFills) {
    EXPECT_EQ(reading_of("0100 8607        1  GO   LDAA #7\n  0200           2  *    EQU $200\n0200 FFFF        3  PAD "
                         " DS 2,$FF\n0202 39          4       RTS\n"),
              "0100: 86 07; 0200: FF FF 39");
}

TEST(Listing, CompletesDataThatItCutsShort) {
    EXPECT_EQ(reading_of("0100 0100  T  FDB T,T+2\n0104 41       FCC /AB/\n"),
              "0100: 01 00 01 02 41 42 | 1:19: the listing shows 2 of these 4 bytes; the rest are taken from the "
              "source (and likewise on 1 more line)");
    EXPECT_EQ(reading_of("0100 01  FCB 1,FAR,3\n0103 39  RTS\n"),
              "0100: 01; 0102: 03 39 | 1:14: the listing shows 1 of these 3 bytes, and the source is not plain, so 1 "
              "is not loaded");
    EXPECT_THAT(reading_of("0100:01  FCB 1,2,3\n0102:39  RTS\n"),
                StartsWith("0100: 01; 0102: 39 | 1:14: the source has 3 bytes"));
}

TEST(Listing, DropsNoBytesInSilence) {
    EXPECT_THAT(reading_of("0100 86 07  LDAA #7\nS10402000AEF\n"),
                StartsWith("0200: 0A | 0:0: only the records are loaded"));
    EXPECT_THAT(reading_of("0100 86 07  LDAA #7\n0102 [01 02] 03\n"), StartsWith("error 2:6: "));
    EXPECT_THAT(reading_of("0100 8607  LDAA #7\n0102 B7123O  STAA $1230\n"), HasSubstr("this looks like a listing"));
}

TEST(Listing, LeavesSourceToTheAssembler) {
    EXPECT_EQ(reading_of("0010 GO LDAA #7\n0020  DECA\n"), "0000: 86 07 4A");
    EXPECT_THAT(reading_of("0100 39  RTS\n"),
                StartsWith("0000: 39 | 0:0: this looks like a listing, but it assembles"));
    EXPECT_THAT(reading_of("0010 GO LDAA #7\n0020  DECA\n0030  JMP FAR\n"), HasSubstr("undefined symbol 'FAR'"));
    EXPECT_THAT(reading_of("FACE DB 12\nBEEF ADDA 10\n JMP FAR\n"), HasSubstr("undefined symbol 'FAR'"));
    EXPECT_THAT(reading_of(" LDAA #7 ;0100: 86 07\n JMP FAR ;0102: 7E 12 34\n"), HasSubstr("undefined symbol 'FAR'"));
    EXPECT_THAT(reading_of(" LDAA #7\n0102 39 RTS\n NOP\n"), StartsWith("error 2:"));
}

// Whichever character of an address or a byte is misread, the listing never loads as something else in silence.
TEST(Listing, NeverMisreadsInSilence) {
    for (const auto& [tool, text] : kListings) {
        for (const std::string_view row :
             {"B7 AD DA", "B7ADDA", "B7 ADDA", "b7 ad da", "0106", "26 FA", "26FA", "010A"}) {
            const size_t first = text.find(row);
            for (size_t at = first; first != std::string::npos && at < first + row.size(); ++at) {
                for (const char wrong : {'O', '8', '?'}) {
                    std::string damaged = text;
                    if (std::exchange(damaged[at], wrong) == ' ') continue;
                    const std::string reading = reading_of(damaged);
                    EXPECT_TRUE(reading == kListedBytes || reading.starts_with("error") ||
                                reading.find('|') != std::string::npos)
                        << tool << ": " << damaged.substr(first, 30) << " gives " << reading;
                }
            }
        }
    }
}

TEST(Dump, ReadsEachToolsLayout) {
    const std::string bytes = "0000: 86 DB 39 41 42 43 44 45 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 31 32 33";
    for (const std::string text : {
             "00000000  86 db 39 41  42 43 44 45  |..9ABCDE|\n00000008  00 00 00 00  00 00 00 00  |........|\n*\n"
             "00000018  31 32 33                  |123|\n0000001b\n",
             "00000000: 86db 3941 4243 4445  ..9ABCDE\n00000008: 0000 0000 0000 0000  ........\n*\n00000018: 3132 33   "
             "           123\n",
             "0000000 86 db 39 41 42 43 44 45\n0000010 00 00 00 00 00 00 00 00\n*\n0000030 31 32 33\n0000033\n",
             "0000000 206 333 071 101 102 103 104 105\n0000010 000 000 000 000 000 000 000 000\n*\n0000030 061 062 "
             "063\n0000033\n",
             "ADDR 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n0000 86 DB 39 41 42 43 44 45-00 00 00 00 00 00 00 "
             "00 ..9ABCDE........\n"
             "0010 00 00 00 00 00 00 00 00-31 32 33                ........123\n",
             "$0000: 86DB394142434445\n$0008: 0000000000000000\n       0000000000000000\n$0018: 313233\n",
         })
        EXPECT_EQ(reading_of(text), bytes) << text;
    EXPECT_THAT(reading_of("0000000 0786 0039\n0000003\n"),
                StartsWith("0000: 86 07 39 | 1:9: these are taken for words with the low byte first"));
    EXPECT_THAT(reading_of("0000000 003606 000071\n0000003\n"), StartsWith("0000: 86 07 39 | "));
    EXPECT_EQ(reading_of("0100  41 42 43 44 45 46 47 43  ABCDEFGH\n"),
              "0100: 41 42 43 44 45 46 47 43 | 1:28: $43 disagrees with the text beside it");
    EXPECT_THAT(reading_of("00000000  01 02 03 04\n*\n"), StartsWith("error 2:1: the rows that this stands for"));
    EXPECT_EQ(reading_of("0100 01 xx 03\n"), "0100: 01; 0102: 03 | 1:9: this byte is not given, so it is not loaded");
}

TEST(Listing, RefusesASecondColumn) {
    for (const auto& [text, place] : std::vector<std::pair<std::string, std::string>>{
             {"0200 4F 5F 08 09   0208 01 02 03 04\n0204 4C 5C 20 FE   020C 05 06 07 08\n", "1:20"},
             {"0200 4F   0202 4C\n0201 5F   0203 39\n", "1:11"},
             {"0200 4F 5F 0202 4C 39\n0204 01 02 0206 03 04\n", "1:12"},
             {"0200 4F5F 0809   0300 0102 0304\n0204 4C5C 20FE   0304 0506 0708\n", "2:18"},
             {"0200: C6 10  LDAB #16   0203: 5A  DECB\n0202: 4F     CLRA       0204: 39  RTS\n", "1:25"},
         })
        EXPECT_THAT(reading_of(text), testing::AllOf(StartsWith("error " + place), HasSubstr("second column"))) << text;
    EXPECT_EQ(reading_of("0200 CE 0300 A6 00\n0205 BD E075 39\n"), "0200: CE 03 00 A6 00 BD E0 75 39");
}

TEST(Listing, MayHaveOneByteALine) {
    EXPECT_EQ(reading_of("0200 C6 LDA B #\n0201 12 12\n0202 F7 STA B\n0203 80\n0204 04\n0205 39 RTS\n"),
              "0200: C6 12 F7 80 04 39");
    EXPECT_THAT(reading_of("0200: C6  LDAB #$12\n0201: 13\n"), HasSubstr("the bytes give $13, but the source has $12"));
}

TEST(Listing, WarnsOfAMisreadName) {
    const auto with = [](const std::string& name) { return reading_of("0200 26 FE  LOOP BNE " + name + "\n"); };
    EXPECT_EQ(with("L0OP"),
              "0200: 26 FE | 1:22: 'L0OP' is not defined, so the bytes are not checked; is it a misread 'LOOP'?");
    EXPECT_THAT(with("LOOR"), HasSubstr("a misread 'LOOP'"));
    EXPECT_EQ(reading_of("0200 BD E0 C8  OUT2 JSR OUT4\n"), "0200: BD E0 C8");
}

TEST(Dump, AccountsForEveryWord) {
    const std::string rows = "0200 4F 5F 08 09\n0204 4C 5C 20 FE\n", bytes = "0200: 4F 5F 08 09 4C 5C 20 FE";
    EXPECT_EQ(reading_of(rows + "O2O8 AA BB\n"), "error 3:1: 'O' in 'O2O8' is not a hex digit; is it a misread 0?");
    EXPECT_THAT(reading_of("OlFC l2 3O Ol 44\n" + rows), StartsWith("error 1:1: 'O' in 'OlFC'"));
    EXPECT_EQ(reading_of(rows + "0208 11 C\n"), "error 3:9: 'C' has a digit too few or too many");
    EXPECT_THAT(reading_of(rows + "0208 43 C\n"), StartsWith("error 3:9: "));
    EXPECT_THAT(reading_of(rows + "0208 11 CD.\n"), StartsWith("error 3:11: '.' in 'CD.'"));
    EXPECT_EQ(reading_of(rows + "02 08 11 22\n"), "error 3:1: this looks like the address 0208, split in two");
    EXPECT_THAT(reading_of(rows + "0208 11  checked twice\n"), StartsWith(bytes + " 11 | 3:10: the rest of this row"));
    EXPECT_THAT(reading_of(rows + "11 22\n"), StartsWith(bytes + " 11 22 | 3:1: this row has no address"));
    for (const char* line : {"CD", "AA BB", "7EE0", "0208 C"})
        EXPECT_THAT(reading_of(rows + line + "\n"), testing::ContainsRegex("^error 3:|. 3:1: this line looks")) << line;
    EXPECT_EQ(reading_of("Table 1\n      0  1  2  3\n" + rows + "0208\n117\n"), bytes);
    EXPECT_EQ(reading_of("$0200: $4F,$5F,$08,$09\n$0204: $4C, $5C, $20, $FE\n"), bytes);
}

TEST(Dump, ChecksEachRowsSum) {
    const std::string bytes = "0100: 81 82 03 04 05 06 07 08 01 01 01 01";
    const auto with = [](const char* a, const char* b, const char* c) {
        return fmt::format("0100 81 82 03 04{}\n0104 05 06 07 08{}\n0108 01 01 01 01{}\n", a, b, c);
    };
    EXPECT_EQ(reading_of(with(" 0A", " 1A", " 04")), bytes);
    EXPECT_EQ(reading_of(with(" :0A", " :1A", " :04")), bytes);
    EXPECT_EQ(reading_of(with(" = 010A", " = 001A", " = 0004")), bytes);
    EXPECT_EQ(reading_of(with("    266", "    26", "    4")), bytes);
    EXPECT_EQ(reading_of(with(" (F5)", " (E1)", " (F3)")), bytes);  // negated, with the address
    EXPECT_EQ(reading_of(with(" 0A", " 1F", " 04")),
              "error 2:18: the checksum is 1F but the row's bytes give 1A; --ignore-checksums accepts it");
    EXPECT_EQ(reading_of(with(" 0A", " 1F", " 04"), {.ignore_checksums = true}), bytes);
    EXPECT_THAT(reading_of(with(" 11", " 22", " 33")),
                StartsWith(bytes + " | 1:18: the number after each row is taken for a checksum"));
}

TEST(Dump, WarnsOfALastRowOfAnotherShape) {
    const std::string above = "0100 01 02 03 04\n0104 05 06 07 08\n", bytes = "0100: 01 02 03 04 05 06 07 08";
    EXPECT_EQ(reading_of(above + "0108 09 0A\n"), bytes + " 09 0A");
    EXPECT_THAT(reading_of(above + "0108 09    0B 0C\n"), HasSubstr("3:12: the gap before this byte is closed up"));
    EXPECT_THAT(reading_of(above + "0108 09 0A 0B 0B 0C\n"), HasSubstr("3:18: this row has more bytes"));
    EXPECT_THAT(reading_of("      0  1  2  3  4  5  6  7\nFFF8             E0 05 E0 D0\n"), HasSubstr("2:18: the gap"));
    EXPECT_THAT(reading_of("FFF8 -- -- -- -- E0 05 E0 D0\n"), StartsWith("FFFC: E0 05 E0 D0 |"));
}

TEST(Dump, PassesOverTheSumsOfItsColumns) {
    EXPECT_EQ(reading_of("Add  +0 +1 +2 +3 Sum\n0100 01 02 03 04 :0A\n0104 11 02 03 04 :1A\n--------------------\n"
                         "Sum  12 04 06 08 :24\n"),
              "0100: 01 02 03 04 11 02 03 04");
}

TEST(Dump, WithoutAddressesIsTextWithAWarning) {
    const char* warning = "38 36 20 30 37 20 33 39 | 0:0: this looks like hex";
    EXPECT_THAT(reading_of("86 07 39", {}, "p.lst@0x100"), HasSubstr(warning));
    EXPECT_THAT(reading_of("86 07 39", {.raw_address = 0x100}), HasSubstr(warning));
    EXPECT_THAT(reading_of("0100: 86 07 4A 26\nFD 39 01 02\n"), StartsWith("0100: 86 07 4A 26 FD 39 01 02"));
}

TEST(Dump, OfRandomBytesLoadsBack) {
    std::mt19937 random(1);
    for (int round = 0; round < 60; ++round) {
        Image image;
        std::string text;
        const uint32_t first = round % 2 == 0 ? 0xADC0 : 0x0100, size = 3 + static_cast<uint32_t>(random() % 60);
        for (uint32_t row = 0; row < size; row += 16) {
            std::string digits, characters;
            for (uint32_t offset = row; offset < std::min(size, row + 16); ++offset) {
                const auto byte = static_cast<uint8_t>(round % 3 == 0 ? "\xDB\xAD\xDA\xDE\xCA 12INX;"[random() % 12]
                                                                      : static_cast<char>(random()));
                image.set(static_cast<uint16_t>(first + offset), byte);
                digits += fmt::format("{:02X}{}", byte, round % 5 == 0 && offset % 2 == 0 ? "" : " ");
                characters += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
            }
            text += fmt::format("{:04X}  {:48} {}\n", first + row, digits, round % 4 == 0 ? "" : characters);
        }
        EXPECT_EQ(reading_of(text), image_text(image)) << text;
    }
}

TEST(Dump, OfAFileGoesWhereItIsPut) {
    const std::string dump = "00000000  86 07 39  |..9|\n00000003\n", listing = "0100: 39  RTS\n";
    EXPECT_EQ(reading_of(dump, {}, "p.lst@0xE000"), "E000: 86 07 39");
    EXPECT_EQ(reading_of(dump, {.raw_address = 0xE000}), "E000: 86 07 39");
    EXPECT_EQ(reading_of(listing, {.raw_address = 0xE000}), "0100: 39");
    EXPECT_THROW(load_unsaved(listing, {}, "p.lst@0xE000"), Error);
}

TEST(Dump, HasALineForEachInstruction) {
    const Image image = load_unsaved("0100 86 07 4A 26\n0104 FD 39 00 00\n").image;
    std::string lines;
    for (const SourceLine& line : image.lines) lines += fmt::format("{}:{:X} ", line.line, line.address);
    EXPECT_EQ(lines, "1:100 1:102 1:103 2:105 ");
    EXPECT_EQ(image.place_of(0x107).line, 2);
}

TEST(Listing, HasLimits) {
    EXPECT_THAT(reading_of("00A0 01  FCB 1,\nFFFFFFF0 01 02 03\n"), StartsWith("error 2:1: the line reaches"));
    EXPECT_THAT(reading_of("0100 01 02\n" + std::string(200'000, '\n') + "0102 03\n"),
                HasSubstr("the limit of 200,000 lines"));
    EXPECT_THAT(reading_of("0100 " + std::string(1200, '1') + "\n0100 01 02\n"),
                HasSubstr("the limit of 1,000 characters"));
    std::string zeros;
    for (int line = 0; line < 20; ++line) zeros += " ORG $A0\n00A0 00  BSZ 60000\n";
    EXPECT_THAT(reading_of(zeros), HasSubstr("the limit of 1,048,576 bytes"));
}

}  // namespace
}  // namespace phi2::test
