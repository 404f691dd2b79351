// Habits found in public sources.
#include <fmt/core.h>
#include <toml++/toml.h>

#include "assembling.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

TEST(Habits, PassTheirCases) {
    const toml::table cases = toml::parse_file(source_path("tests/cli/cases/dialects.toml"));
    ASSERT_GT(cases.size(), 10);
    for (const auto& [name, node] : cases) {
        const toml::table& each = *node.as_table();
        const std::string outcome = outcome_of(each["source"].value_or(std::string()));
        const std::string first_line = outcome.substr(0, outcome.find('\n'));
        SCOPED_TRACE(std::string(name.str()) + ": " + outcome);
        if (const int line = each["error"].value_or(0); line > 0) {
            EXPECT_THAT(first_line, testing::StartsWith("t.asm:" + std::to_string(line) + ':'));
        } else {
            EXPECT_EQ(first_line, each["bytes"].value_or(std::string()));
            EXPECT_TRUE(!each["warns"].value_or(false) || outcome != first_line);
        }
    }
}

TEST(Habits, ASpaceThatBecameATabGetsAWarning) {
    expect_messages({{"guess motorola", " CMPA #'\tA SPACE?", "81 09\nt.asm:1:8: warning: this character is a tab"}});
}

TEST(Habits, NumberedLinesNeedNoIndentation) {
    expect_bytes({{"guess", "10 ORG 0\n20 GO LDA A #1\n30 INX\n40 BNE GO\n50 SWI\n60 END\n", "86 01 08 26 FB 3F"}});
}

TEST(Text, IsNoSizeCountOrAddress) {
    for (const char* source : {" DS \"OK\"", " RMB 'A'", " BSZ \"OK\"+1", " DS.W (\"A\")", " .FILL \"AB\",1",
                               " FCB [\"A\"]1", " ALIGN 'A'", " REPT \"A\"\n ENDM", " ORG \"GO\"", " PHASE \"GO\"",
                               " END \"GO\"", " JSR \"GO\"", " BRA 'A'", "T EQU 'OK'\n RMB T"})
        expect_messages({{kEvery, source, "must be a number, and this is text"}});
    expect_messages({{kEvery, " CMPA 'A'", "91 41\nt.asm:1:7: warning: this is the address $41"}});
    expect_bytes({{kEvery, " RMB 'C'-'A'\nZ EQU 'A'\n RMB Z\n LDX #\"OK\"\n LDAA 'A',X", "0043: CE 4F 4B A6 41"}});
}

TEST(Evidence, OfOneLineSilencesNoWarning) {
    expect_messages({
        {"guess", " CPU 6800\n ORG 0\n FCB 2+3*4", "but 20 ($14) in as0"},
        {"guess", " CPU 6800\n ORG 0\n LDAA 1 +2", "but 1 in motorola"},
        {"guess", " CPU 6800\nL ORG 2\n FCB L", "this label is the address before the ORG"},
        {"guess", " ORG 0\n DB 1\n LDAA V\nV EQU 5", "is direct in the as dialect, but extended in motorola"},
        {"guess", " ORG 0\n FCB 1 + 1\n LDAA V\nV EQU 5", "is direct in the as dialect"},
        {"guess", " CPU 6800\n ORG 0\n FDB \"AB\"", "an item for each character in the as dialect, but one number"},
        {"guess", " ZMB 1\n FCB 2+3*4", "this is 20 ($14) in the as0 dialect"},
        {"guess", " RPT 1\n FCB 2+3*4", "this is 20 ($14) in the tsc dialect"},
    });
    expect_bytes(
        {{"guess", " CPU 6800\n ORG 0\n DB 1\n LDAA V\nV EQU 5", "01 96 05"}, {"guess", " ORG 0\n FCB 1 + 1", "02"}});
}

TEST(Words, AreOperators) {
    expect_bytes({
        {"guess as crasm tasm a09",
         " FCB 6 AND 3,6 or 3,6 XOR 3,7 MOD 4,1 SHL 3,8 SHR 2,NOT 1,HIGH $1234,LOW $1234 ; all",
         "02 07 05 03 08 02 FE 12 34"},
        {"guess as", " FCB 1 EQ 1,1 NE 1,1 LT 2,1 GT 2,2 LE 2,1 GE 2 ; true is all ones", "FF 00 FF 00 FF 00"},
        {"guess as", " FCB 1 OR 2 AND 4,6 AND 3+1,1+1 SHL 2,NOT 1 AND 3,NOT 1 EQ 2 ; binding", "01 04 05 02 FF"},
        {kEvery, " FCB (6 AND 3),(NOT 1),NOT(1),(HIGH $1234)+1", "02 FE FE 13"},
        {"guess", " LDX #P\nP EQU Q SHR 4\nQ EQU $120", "CE 00 12"},
        {"guess", "N EQU 3 SHL 1\n LDAA N AND 3,X\n IF NOT N EQ 6\n NOP\n ENDIF", "A6 02"},
    });
    expect_messages({{"guess as", " LDAA #HIGH $12FF+1", "86 13\nt.asm:1:8: warning: HIGH applies here to all"},
                     {"guess", "M EQU 1 SHL 1\n LDAA #7 AND M", "86 02\nt.asm:2:10: warning: this is an operator"}});
}

TEST(Words, StayCommentsInMotorolaSource) {
    expect_bytes({
        {"guess motorola", "EXIT NOP DONE\n JSR 7 AND EXIT\n LDAA #1 OR SO", "01 BD 00 07 86 01"},
        {"guess motorola", " JSR 7 AND RETURN\n LDAA #1 OR ELSE GIVE UP", "BD 00 07 86 01"},
        {"guess motorola", "HIGH EQU 1\nBYTE EQU $200\n LDAA #HIGH BYTE", "86 01"},
    });
    expect_messages({
        {"guess motorola", "M EQU 1\n LDAA #7 AND M", "86 07\nt.asm:2:10: warning: this is a comment"},
        {"guess motorola", "M NOP DONE\n LDAA #7 AND M ; low", "01 86 07\nt.asm:2:10: warning: this is a comment"},
        {"motorola", " LDAA #8 SHR 1 ; half", "86 08\nt.asm:1:10: warning: this is a comment"},
        {"as", " LDAA HIGH - 1", "undefined symbol 'HIGH'"},
        {"guess", "BYTE NOP DONE\n LDAA HIGH BYTE", "undefined symbol 'HIGH'"},
    });
}

TEST(Words, BetweenSymbolsAreQuestioned) {
    const auto outcome = [](const std::string& lines) {
        return outcome_of("M EQU 1\nF EQU 2\n" + lines + "\n RTS done");
    };
    for (const char* lines :
         {" IF M EQ F\n ENDIF", " IF M AND F\n ENDIF", " LDAA #M OR F", " LDAA #M   OR F+4", " JMP M OR F",
          " LDAA #M OR F  set it", " FCB M OR M,F", " IF M EQ F same\n ENDIF", " LDAA #M AND NOT M"})
        EXPECT_THAT(outcome(lines), HasSubstr("warning: this is a comment")) << lines;
    for (const char* line :
         {" LDAA M  AND THEN STORE IT", " LDAA M AND F TOO", " LDAA M OR ELSE", "RETURNS LDAA M AND RETURN"})
        EXPECT_EQ(outcome(line), "96 01 39") << line;
}

TEST(Signs, AfterOneBlankAreQuestioned) {
    for (const char* dialect : {"", "motorola", "as0", "tsc"}) {
        const auto outcome = [&](const std::string& tail) {
            return outcome_of("T EQU $40\n LDAA T" + tail + "\n RTS done", {.dialect = dialect});
        };
        for (const char* tail : {" + 1  get low", " + 1 get low", " +1 and then", " - 1 get it", " + T twice",
                                 " - T\tnone", " * 2  double", " + 1,X get", " / 2 half", " | 1 odd"})
            EXPECT_THAT(outcome(tail), testing::StartsWith("96 40 39\nt.asm:2:9: warning: this is a comment")) << tail;
        for (const char* tail : {" * 2 bytes each", " * T is low", " - T is low", " - get it", "   + 1 for luck",
                                 " + carry in", " = 64 or so", " --> 1 more", " + 2nd byte", " *** look"})
            EXPECT_EQ(outcome(tail), "96 40 39") << tail;
    }
    expect_messages({{"guess motorola", " IF 1 = 2  never\n NOP done\n ENDIF", "warning: this is a comment"}});
}

TEST(Ampersands, JoinWhereTheyCannotBeAnd) {
    expect_bytes({
        {"guess motorola", " IRPC C,AB\n FCB '&C'\n ENDM", "41 42"},
        {"guess motorola", " IRP C,A\n FCC \"X&C&Y&Z\"\n FCC /&C/\n ENDM", "58 41 59 26 5A 41"},
        {kEvery, " IRP N,1,2\nL&N FCB N\n FDB L&N\n ENDM", "01 00 00 02 00 03"},
        {"guess motorola", " IRP N,1\n IRP M,2,3\nL&N&M FCB &M\n ENDM\n ENDM\n FCB L13", "02 03 01"},
        {"guess motorola as", "M MACRO C,R\nR&X: LDA&R #&C\n BRA R&X\n ENDM\n M 5,B", "C6 05 20 FC"},
        {"guess motorola as", " IRP N,1,2\n FCB T&N\n ENDM\nT1 EQU 7\nT2 EQU 8", "07 08"},
        {"guess motorola", "K EQU 6\n IRP N,3\n FCB K&N,N&K,$F&N,'A&N,'B'&N,'C',1&&N ; '&N'\n ENDM",
         "02 02 03 01 02 43 01"},
    });
    expect_messages({
        {"guess motorola as", "M MACRO C\n FCC \"&C\"\n ENDM\n M HI",
         "26 48 49\nt.asm:2:7: warning: this & is stored as text"},
        {"as", " IRP C,A\n FCC \"&C\"\n ENDM", "26 41\nt.asm:2:7: warning: this & is stored as text"},
        {kEvery, "K EQU 6\nK3 EQU 9\n IRP N,3\n NOP\n FCB K&N\n ENDM", "01 02\nt.asm:5:7: warning: this & is an AND"},
    });
}

TEST(Quotes, InACommentCloseNothing) {
    expect_bytes({{kEvery, " CMPA #'~ ; swap '~' (here)\n CMPA #'A+1 ; the dogs' bowl", "81 7E 81 42"},
                  {kEvery, " FCB '~ ; swap '~'\n FCB ', ; a comma ','", "7E 2C"},
                  {"as", " FCB 'A ; B','C' ; it's text", "41 20 3B 20 42 43"}});
}

TEST(Symbols, MayBeCutToSixCharactersInOldSource) {
    expect_messages({
        {"guess", "* OLD\n JMP CONSOL\nCONSOLE RTS",
         "7E 00 03 39\nt.asm:2:6: warning: 'CONSOL' is taken for 'CONSOLE'"},
        {"guess", "* OLD\nCONSOL JMP CONSOLE", "7E 00 00\nt.asm:2:12: warning"},
        {"guess", "* OLD\nBUFFER JMP BUFFER2", "undefined symbol"},
        {"guess", "* OLD\nCONSOLE NOP\nCONSOLS JMP CONSOL", "undefined symbol"},
        {"guess motorola", "CONSOLE JMP CONSOL", "undefined symbol"},
    });
}

TEST(Strings, EndWithTheLineOrDoubleTheirDelimiter) {
    expect_messages({{"guess motorola as0 tsc", " FCC \"GO \n RTS", "47 4F 20 39\nt.asm:1:6: warning"},
                     {"as crasm tasm", " FCC \"GO", "error: this string has no closing"},
                     {"guess", " FCC HELLO", "error: this string has no closing"},
                     {"as0", " FCC /A//B/", "41\nt.asm:1:9: warning"},
                     {"guess", " NOP DONE\n FCC /A//", "01 41\nt.asm:2:9: warning"}});
    expect_bytes({{"guess motorola tsc", " FCC !A!!!!B!!!,4 A COMMENT!", "41 21 21 42 21 04"}});
}

TEST(Strings, KeepTheirBytesInCp437) {
    expect_bytes({{"guess", " FCC /m\xA0s f\xA0\x82/ est\xA0\r\n LDAA #'\xA0\r\n", "6D A0 73 20 66 A0 82 86 A0"},
                  {"guess", "\xA0NOP\n\xA0RTS\n\xA0NOP\n FCC /m\xA0s/", "01 39 01 6D 20 73"}});
    expect_messages({{"guess", " NOP\n FCC /m\xA0s/", "01 6D 20 73\nt.asm:2:6: warning: the byte $A0"}});
}

TEST(Modes, AStarAsksForDirect) {
    expect_bytes({{kEvery, " LDAA *V\n STX *$20\n INC *V\n LDAB *+1\nV EQU 5", "96 05 DF 20 7C 00 05 D6 08"}});
    expect_messages({{kEvery, " LDAA *$100", "not in page zero"}});
}

// The bytes follow A09 1.62.
TEST(A09, HasTextConstants) {
    expect_bytes({
        {"guess a09", "N TEXT 5 six\nP TEXT &N+1\nN TEXT 7\nM TEXT \"a b\"\n FCB &P,&n\n FCC /&M \\&N &Q/",
         "06 07 61 20 62 20 26 4E 20 26 51"},
        {"a09", " FDB 1+1<<2,6&3+1,1|3^1,010\n LDA #1 one\n STA 1 + 1", "00 08 00 04 00 03 00 08 86 01 97 02"},
        {"guess tasm", "M TEXT \"hi\"\n .BYTE 3&1", "68 69 01"},
    });
    EXPECT_EQ(outcome_of(" ORG &START\n ORA #1", {.defines = {{"START", 0x200}}}), "0200: 8A 01");
    const AssemblerOptions dated{.defines = {{"AT", 0x200}, {"DAY", 612}, {"TIME", 0}},
                                 .define_texts = {{"AT", "$200"}, {"DAY", "0612"}, {"TIME", "1:2"}}};
    EXPECT_EQ(outcome_of(" ORG &AT\n FCC '&DAY&TIME'", dated), "0200: 30 36 31 32 31 3A 32");
    EXPECT_THAT(
        [&] {
            assemble({"t.asm", " FCB TIME"}, dated);
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr("-D TIME must be a whole number")));
    expect_messages({{"guess", " ORG &START", "there is no text constant 'START'"},
                     {"guess", "N TEXT 5", "05\nt.asm:1:3: warning: this stores bytes"},
                     {"guess", "P TEXT &Q\nQ TEXT &P\n FCB &Q", "there is no text constant 'Q'"},
                     {"guess", "P TEXT 1\n REPT 99\nP TEXT &P&P\n ENDM", "longer than the limit of 4,096 bytes"}});
}

TEST(Repeats, TakeListsAndCharacters) {
    expect_bytes({
        {kEvery, " IRP N,<1,<2,3>>\n FCB N\n ENDM\n IRPC N,<45>\n FCB N\n ENDM", "01 02 03 04 05"},
        {kEvery, " IRPC C,\"a,1\"\n FCB 'C'\n ENDM\n IRPC C,\"\"\n NOP\n ENDM", "61 2C 31"},
        {kEvery, " IRPC %I,12\n IRP %J,3,4\n FCB $%I%J\n ENDR\n ENDR", "13 14 23 24"},
    });
    std::string nest = " DUMMY\n ORG 0\n BSZ 60000\n";
    for (const char name : {'P', 'Q', 'R'}) nest = fmt::format(" IRPC {},{:1<100}\n{} ENDM\n", name, "", nest);
    EXPECT_THAT(outcome_of(nest), HasSubstr("past the limit"));
}

TEST(Macros, MayMarkTheirParameters) {
    expect_bytes({
        {"guess motorola",
         "M MACRO \"A,\"B\nV\"B FCB \"A SENDS \"A\n IFB <\"B>\n NOP\n ENDIF\n ENDM\n M <1,2>,7\n M V7", "01 02 00 01"},
        {"motorola", "M MACRO \"SENDS TWO\"\n FCB \\1,\\2\n FCC /\\3/\n ENDM\n M 1,2,<A>", "01 02 3C 41 3E"},
    });
}

// The bytes of these two follow AS 1.42.
TEST(As, HasStructures) {
    expect_bytes({
        {"as guess", "r struct\nk rmb 1\ns struct\nj rmb 2\ns endstruct\nm db ?\n endstruct\n fcb r_s,r_s_j,r_m,r_len",
         "01 01 03 04"},
        {"as", " dottedstructs on\nr struct\nk rmb 1\nl rmb 2\n endstruct size\n fcb r.k,r.l,size", "00 01 03"},
        {"as", " nop\nr struct\nk rmb 1\nl rmb 2\n endstruct\nv r\n fcb v,v_k,v_l,*", "01; 0004: 01 01 02 04"},
    });
    expect_messages({{"as", "r struct\n fcb 1\n endstruct", "can only reserve space"},
                     {"as", " nop\nr struct\n rmb 1", "t.asm:2:3: error: this structure has no ENDSTRUCT"},
                     {"as", " endstruct", "no structure to end"},
                     {"as", "m macro\nr struct\n m\n endm\n m", "structures nest deeper than the limit of 50"}});
}

TEST(As, ComputesWithStrings) {
    expect_bytes({
        {"as", "s set \"hello\"\ns set substr(s,1,strlen(s)-2)\n fcc s\n fcb val(\"1+2\"),substr(s,0,1)='e'",
         "65 6C 6C 03 01"},
        {"as", " fcc upstring(\"a\"),lowstring(\"B\"),substr(\"abc\",1,0),substr(\"abc\",5,1)", "41 62 62 63"},
        {"as", "s set \"a\"\n fcb s+1,strlen(s),s+\"b\"\ns set 5\n fcb s", "62 01 61 62 05"},
        {"as", "s set \"ab\"\n if s=\"\"\n elseif s=\"ab\"\n fcb momcpuname\n endif", "36 38 30 30"},
    });
    expect_messages({{"as", "s set \"ab\"\n rept 99\ns set s+s\n endm", "longer than the limit of 4,096 bytes"}});
}

}  // namespace
}  // namespace phi2::test
