#include "phi2/image/code_map.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "phi2/assembler/assembler.h"
#include "phi2/isa/opcodes.h"

namespace phi2::test {
namespace {

// A source, and what the finder makes of its bytes alone.
class Found {
public:
    explicit Found(const std::string& source) : truth_(assemble({"t.asm", source}).image), bytes_(truth_) {
        bytes_.symbols.clear();
        bytes_.lines.clear();
        map = map_code(bytes_);
    }

    CodeMap map;

    void hint(const CodeHints& hints) { map = map_code(bytes_, hints); }
    uint16_t at(const std::string& label, int offset = 0) const {
        return static_cast<uint16_t>(truth_.find_symbol(label)->value + offset);
    }

    // A character for each byte, as in kLetters.
    std::string roles(const std::string& label, int count) const {
        constexpr std::string_view kLetters = "-.tOA_";
        std::string letters;
        for (int offset = 0; offset < count; ++offset)
            letters += kLetters[static_cast<size_t>(map.roles[at(label, offset)])];
        return letters;
    }

    // The lines whose instruction was missed, or whose data holds an opcode.
    std::vector<int> wrong_lines() const {
        std::vector<int> wrong;
        for (const SourceLine& line : truth_.lines) {
            const auto first = map.roles.begin() + line.address;
            if (line.kind == SourceLine::Kind::instruction ? *first != ByteRole::opcode
                                                           : std::count(first, first + line.size, ByteRole::opcode) > 0)
                wrong.push_back(line.line);
        }
        return wrong;
    }

private:
    Image truth_, bytes_;
};

using testing::ElementsAre;
using testing::IsEmpty;

// `body` starts on line 3.
Found rom(const std::string& body) {
    return Found(" ORG $F800\nRESET LDS #$7F\n" + body + "\n ORG $FFFE\n FDB RESET\n");
}

// Too short and too odd to be taken for code unless something leads there.
const std::string kHandlers = "ONE NEGB\n RTS\n FCB $DD\nTWO DAA\n RTS\n FCB $DD\nTHREE ASRB\n RTS\n FCB $DD\n";

TEST(CodeMap, LeavesScrapsThatNothingLeadsToAsData) {
    EXPECT_EQ(rom(" BRA RESET\n FCB $DD\n" + kHandlers).roles("ONE", 9), ".........");
}

TEST(CodeMap, KeepsAMessagesLastLetter) {
    const Found found = rom(" LDX #MSG\n BRA RESET\nMSG FCC /HELLO, WORLD/\n FCB 0,0,1,4,9,16,25,36,49\n");
    EXPECT_EQ(found.roles("MSG", 13), "tttttttttttt.");
}

TEST(CodeMap, FindsAllOfAMonitorsWaysToDispatch) {
    const Found found(R"(
HOOK    EQU     $40
        ORG     $FE00
RESET   LDS     #$01FF
        LDX     #TICK           through a pointer in RAM
        STX     HOOK
PROMPT  BSR     SAY             text follows the call
        FCC     /READY>/
        FCB     4
        LDAA    $8005
        LDX     #KEYS           a table of letters and addresses
FIND    CMPA    0,X
        BEQ     FOUND
        INX
        INX
        INX
        CPX     #KEYS+9
        BNE     FIND
        ANDA    #3
        LDX     #WAYS-2         a table of addresses
STEP    INX
        INX
        DECA
        BPL     STEP
        LDX     0,X
        JSR     0,X
        BRA     PROMPT
FOUND   LDX     1,X
        JMP     0,X
SAY     TSX
        LDX     0,X
        INS
        INS
MORE    LDAA    0,X
        INX
        CMPA    #4
        BEQ     SAID
        STAA    $8005
        BRA     MORE
SAID    JMP     0,X
KEYS    FCB     'G
        FDB     GO
        FCB     'M
        FDB     MEMORY
        FCB     'R
        FDB     RESET
GO      LDS     $42
        RTI
MEMORY  LDX     $44
        LDAA    0,X
        STAA    $8005
        JMP     PROMPT
WAYS    FDB     PLUS,MINUS,TWICE,HALF
PLUS    ADDB    $46
        RTS
MINUS   SUBB    $46
        RTS
TWICE   ASLB
        RTS
HALF    LSRB
        RTS
DIGITS  FCB     $7E,$30,$6D,$79,$33,$5B,$5F,$70,$7F,$7B
SPARE   PSHA                    for other programs: nothing here calls it
        LDX     #DIGITS
        LDAA    0,X
        STAA    $8004
        BSR     HALF
        PULA
        RTS
TICK    INC     $47
        BNE     TICKED
        INC     $48
TICKED  RTI
IRQ     LDX     HOOK
        JMP     0,X
        ORG     $FFF8
        FDB     IRQ,RESET,RESET,RESET
)");
    EXPECT_THAT(found.wrong_lines(), IsEmpty());
    EXPECT_EQ(found.roles("PROMPT", 10), "O_tttttttO");
    EXPECT_EQ(found.roles("KEYS", 9), "tA_tA_tA_");
    EXPECT_EQ(found.roles("WAYS", 8), "A_A_A_A_");
    EXPECT_EQ(found.roles("DIGITS", 10), "..........");
    EXPECT_THAT(found.map.pointers, ElementsAre(found.at("RESET", 3), found.at("FIND", -3), found.at("FIND", 7),
                                                found.at("STEP", -3), found.at("SPARE", 1)));
}

TEST(CodeMap, FollowsTablesOfEachShape) {
    const std::pair<std::string, std::string> tables[] = {
        {"FDB ONE,TWO,THREE", "A_A_A_"},
        {"FDB ONE,TWO,$C000,THREE,RESET", "A_A_A_A_A_"},
        {"FCB 'D\n FDB ONE\n FCB 'E\n FDB TWO\n FCB 'F\n FDB THREE", "tA_tA_tA_"},
        {"FCC /LET/\n FDB ONE\n FCC /PRINT/\n FDB TWO\n FCC /IF/\n FDB THREE", "tttA_tttttA_ttA_"},
        {"FCB 'L,'E,'T+$80\n FDB ONE\n FCB 'O,'N+$80\n FDB TWO\n FCB 'I,'F+$80\n FDB THREE", "tt.A_t.A_t.A_"},
        {"JMP ONE\n JMP TWO\n JMP THREE", "O__O__O__"},
        {"BRA ONE\n BRA TWO\n BRA THREE", "O_O_O_"},
    };
    for (const auto& [table, roles] : tables) {
        const Found found = rom(fmt::format(" LDX #TABLE\n JSR $E000\n JMP 0,X\nTABLE {}\n{}", table, kHandlers));
        EXPECT_THAT(found.wrong_lines(), IsEmpty()) << table;
        EXPECT_EQ(found.roles("TABLE", static_cast<int>(roles.size())), roles) << table;
    }
}

TEST(CodeMap, LeavesTheTextThatATablePointsTo) {
    const Found found =
        rom(" LDX #TABLE\n LDX 2,X\n JSR $E07E\n BRA RESET\nTABLE FDB M1,M2,M3\n"
            "M1 FCC /OUT OF MEMORY/\n FCB 4\nM2 FCC /SYNTAX/\n FCB 4\nM3 FCC /OVERFLOW/\n FCB 4");
    EXPECT_THAT(found.wrong_lines(), IsEmpty());
    EXPECT_EQ(found.roles("TABLE", 10), "A_A_A_tttt");
}

TEST(CodeMap, FollowsStoredAndPushedAddresses) {
    const std::string handler = "\n FCB $DD\nHOOK DEC $20\n RTI\n FCB $DD";
    EXPECT_EQ(rom(" BRA RESET" + handler).roles("HOOK", 4), "....");
    for (const char* way : {" LDX #HOOK\n STX $10\n CLRA\n LDX $10\n JMP 0,X", " LDX #HOOK\n JMP 0,X",
                            " LDAA #HOOK&255\n PSHA\n LDAA #HOOK/256\n PSHA\n RTS",
                            " LDAA #HOOK/256\n LDAB #HOOK&255\n PSHB\n PSHA\n RTS"})
        EXPECT_THAT(rom(way + handler).wrong_lines(), IsEmpty()) << way;
}

// The arguments are all good instructions, so only the routine can tell where they end.
TEST(CodeMap, StepsOverTheArgumentsOfACall) {
    const std::string pop = " TSX\n LDX 0,X\n INS\n INS\n";
    const std::string print =
        "\nPUT LDAB $8004\n ASRB\n ASRB\n BCC PUT\n STAA $8005\n CLRB\nWAIT DECB\n BNE WAIT\n RTS";
    const std::pair<std::string, std::string> conventions[] = {
        {"$4F,$08,$39,0", pop + "UP LDAA 0,X\n BEQ OUT\n BSR PUT\n INX\n BRA UP\nOUT JMP 1,X" + print},
        {"$4F,$08,$86", pop + "UP LDAA 0,X\n JSR $E1D1\n INX\n TSTA\n BPL UP\n JMP 0,X"},
        {"$08,1,1,1,1,1,1,1,$39", pop + " LDAB 0,X\nUP INX\n LDAA 0,X\n DECB\n BNE UP\n JMP 1,X"},
        {"$86", " TSX\n INC 1,X\n BNE ON\n INC 0,X\nON LDX 0,X\n DEX\n CMPA 0,X\n RTS"},
        {"$86,$4F,$08", " PULA\n PULB\n STAA $10\n STAB $11\n LDX $10\n LDAA 2,X\n JMP 3,X"},
    };
    for (const auto& [arguments, routine] : conventions)
        EXPECT_THAT(rom(fmt::format(" BSR TAKE\n FCB {}\n INCA\n BRA RESET\nTAKE{}", arguments, routine)).wrong_lines(),
                    IsEmpty())
            << routine;

    const Found found = rom(" BSR TAKE\nWHO FDB ONE\n BRA RESET\nTAKE" + pop + " LDAA 0,X\n LDAB 1,X\n JMP 2,X\n" +
                            " FCB $DD\nONE NEGB\n RTS");
    EXPECT_THAT(found.wrong_lines(), IsEmpty());
    EXPECT_EQ(found.roles("WHO", 3), "A_O");
}

TEST(CodeMap, StepsOverTheArgumentOfASoftwareInterrupt) {
    EXPECT_THAT(Found(" ORG $FF00\nGO SWI\n FCB $86\n INCA\n BRA GO\n"
                      "TRAP TSX\n LDX 5,X\n LDAB 0,X\n TSX\n INC 6,X\n RTI\n ORG $FFFA\n FDB TRAP,GO,GO")
                    .wrong_lines(),
                IsEmpty());
}

TEST(CodeMap, FindsTextAfterACallOutOfTheImage) {
    const Found found = rom(" JSR $E000\nSAID FCC /OUT OF PAPER/\n FCB 0\n LDAA $10\n BNE RESET\n JMP $E003");
    EXPECT_THAT(found.wrong_lines(), IsEmpty());
    EXPECT_EQ(found.roles("SAID", 14), "tttttttttttttO");
}

TEST(CodeMap, StopsWhereControlNeverComesBack) {
    EXPECT_THAT(rom(" LDX #T\n LDAA 0,X\n BSR FAIL\nT FCB 8,9,10,12,16,32,57\nFAIL STAA $10\n BRA RESET").wrong_lines(),
                IsEmpty());
    EXPECT_THAT(rom(" LDAA #1\n BNE RESET\n FCB 1,2,4,8,16,32,64,128").wrong_lines(), IsEmpty());
}

TEST(CodeMap, SurvivesARoutineThatWritesAHaltIntoItself) {
    for (const std::string opcode : {"$3E", "$9D"})
        EXPECT_THAT(rom(" BSR SUB\n BRA RESET\nSUB LDAA #" + opcode + "\n STAA HERE\nHERE NOP\n RTS").wrong_lines(),
                    IsEmpty());
}

TEST(CodeMap, ShowsTheInstructionThatASkipHides) {
    for (const char* skip : {" FCB $8C\nIN LDAA #2", " FCB $85\nIN CLRA", " FCB $8C\nIN CLRA\n INCA"}) {
        const std::string tail = skip + std::string("\n STAA $11\n BRA RESET");
        EXPECT_THAT(rom(" LDAB $10\n BEQ IN\n LDAA #1\n" + tail).wrong_lines(), IsEmpty()) << skip;
        EXPECT_THAT(rom(" LDAB $10\n BEQ OUT\n BRA IN\nOUT LDAA #1\n" + tail).wrong_lines(), IsEmpty()) << skip;
    }
}

TEST(CodeMap, FindsARoutineThatNothingCalls) {
    EXPECT_THAT(rom(" BRA RESET\n FCC /HELLO THERE/\n FCB 4\n"
                    "COPY STX $10\n LDAA 0,X\n LDX $12\n STAA 0,X\n INX\n STX $12\n LDX $10\n INX\n DECB\n BNE COPY\n"
                    " RTS\n FCB 1,2,4,8,16,32,64,128")
                    .wrong_lines(),
                IsEmpty());
}

TEST(CodeMap, TakesNoCountForAPointer) {
    const Found found(" ORG $100\nGO LDX #$104\nUP DEX\n BNE UP\nLOAD LDX #BYTE\n LDAA 0,X\n BRA GO\nBYTE FCB 5");
    EXPECT_THAT(found.map.pointers, ElementsAre(found.at("LOAD")));
}

TEST(CodeMap, FindsTheVectorsOfAMirroredRom) {
    const Found found(" ORG $E000\nGO BRA GO\n FILL $FF,$F6\nV FDB GO,GO,GO,GO");
    EXPECT_EQ(found.map.vectors, 0xE0F8);
    EXPECT_EQ(found.roles("V", 8), "A_A_A_A_");
}

TEST(CodeMap, BelievesWhatHasRunAndAboveThatTheMarks) {
    using enum Mark::Kind;
    Found found = rom(" BRA RESET\n FCB $DD\nLIST FDB THREE\n FCB $DD\n" + kHandlers);
    const uint16_t one = found.at("ONE"), two = found.at("TWO");
    const AddressRange both{one, found.at("TWO", 1)};
    found.hint({.executed = {one}});
    EXPECT_EQ(found.roles("ONE", 5), "OO...");
    found.hint({.entries = {two}});
    EXPECT_EQ(found.roles("ONE", 5), "...OO");
    found.hint({.executed = {one, two}, .marks = {{text, both}, {bytes, {one, one}}}});
    EXPECT_EQ(found.roles("ONE", 5), ".tttt");
    found.hint({.marks = {{bytes, both}, {code, {two, two}}}});
    EXPECT_EQ(found.roles("ONE", 5), "...O.");
    found.hint({.marks = {{addresses, {found.at("LIST"), found.at("LIST", 1)}}}});
    EXPECT_EQ(found.roles("LIST", 2) + found.roles("THREE", 2), "A_OO");
    found.hint({.marks = {{bytes, kAllAddresses}}});
    EXPECT_EQ(found.roles("RESET", 5), ".....");
}

TEST(CodeMap, GuessesNoCodeInWhatTheSourceCallsData) {
    const std::string source = " ORG $100\n RTS\nT FCB $A6,0,$97,$10,8,$5A,$26,$F8,$39";
    EXPECT_EQ(Found(source).roles("T", 2), "O_");
    EXPECT_EQ(map_code(assemble({"t.asm", source}).image).roles[0x101], ByteRole::data);
}

std::vector<ByteRole> roles_of_8k(const std::function<int(int)>& byte_at) {
    Image image;
    for (int offset = 0; offset < 0x2000; ++offset)
        image.set(static_cast<uint16_t>(0xE000 + offset), static_cast<uint8_t>(byte_at(offset)));
    return map_code(image).roles;
}

TEST(CodeMap, FindsNoCodeInFillWavesOrText) {
    const auto has_none = testing::Not(testing::Contains(ByteRole::opcode));
    for (const int fill : {0x00, 0xFF, 0x01, 0x3F, 0x8D, 0xEE})
        EXPECT_THAT(roles_of_8k([&](int) { return fill; }), has_none) << fill;
    for (const double period : {16, 37, 256})
        EXPECT_THAT(roles_of_8k([&](int at) { return static_cast<int>(128 + 127 * std::sin(at * 6.2832 / period)); }),
                    has_none)
            << period;
    const std::string words = "THE QUICK BROWN FOX, aged 39, jumps over the lazy dog.\r\n";
    const std::vector<ByteRole> roles =
        roles_of_8k([&](int at) { return words[static_cast<size_t>(at) % words.size()]; });
    EXPECT_EQ(std::count(roles.begin(), roles.end(), ByteRole::text), 0x2000 - 8);  // all but the vectors
}

TEST(CodeMap, TakesUnderOnePercentOfNoiseForCode) {
    std::mt19937 random(6800);
    for (int round = 0; round < 4; ++round) {
        const std::vector<ByteRole> roles = roles_of_8k([&](int) { return static_cast<int>(random() % 256); });
        EXPECT_LT(std::count(roles.begin(), roles.end(), ByteRole::opcode) * 3, 0x2000 / 100);
    }
}

// Whatever the bytes and the hints, the roles are whole instructions and addresses, and cover just the image.
TEST(CodeMap, AlwaysGivesWellFormedRoles) {
    std::mt19937 random(6800);
    const std::array<uint8_t, 12> likely{0x8D, 0x8C, 0x85, 0x20, 0x27, 0x30, 0xEE, 0xA6, 0x6E, 0x39, 0x00, 0xFF};
    for (int round = 0; round < 60; ++round) {
        const auto anywhere = [&] { return static_cast<uint16_t>(random() % 400 - 200); };
        Image image;
        for (int count = 0; count < 1500; ++count)
            image.set(anywhere(),
                      random() % 2 == 0 ? likely[random() % likely.size()] : static_cast<uint8_t>(random()));
        CodeHints hints;
        for (int count = 0; count < round % 8; ++count) {
            hints.entries.push_back(anywhere());
            hints.executed.push_back(anywhere());
            const uint16_t first = anywhere();
            hints.marks.push_back({static_cast<Mark::Kind>(random() % 4), {first, static_cast<uint16_t>(first | 7)}});
        }
        const std::vector<ByteRole> roles = map_code(image, hints).roles;
        int inside = 0;
        for (const uint16_t address : kAllAddresses) {
            const ByteRole role = roles[address];
            if ((role == ByteRole::absent) == image.has(address) || (role == ByteRole::inside) != (inside > 0))
                FAIL() << "round " << round << ", address " << address;
            inside = role == ByteRole::opcode    ? kOpcodes[image.at(address)].length() - 1
                     : role == ByteRole::address ? 1
                                                 : std::max(inside - 1, 0);
        }
        EXPECT_EQ(inside, 0);
    }
}

}  // namespace
}  // namespace phi2::test
