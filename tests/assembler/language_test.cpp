// What all dialects share, and where they differ.
#include <fmt/core.h>

#include "assembling.h"
#include "phi2/base/bundle.h"
#include "phi2/base/text.h"
#include "phi2/image/formats.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

// The opcode map of Motorola's data sheet. The row gives the mode.
constexpr std::array<std::string_view, 16> kOpcodeMap{
    ". NOP . . . . TAP TPA INX DEX CLV SEV CLC SEC CLI SEI",
    "SBA CBA . . . . TAB TBA . DAA . ABA . . . .",
    "BRA . BHI BLS BCC BCS BNE BEQ BVC BVS BPL BMI BGE BLT BGT BLE",
    "TSX INS PULA PULB DES TXS PSHA PSHB . RTS . RTI . . WAI SWI",
    "NEGA . . COMA LSRA . RORA ASRA ASLA ROLA DECA . INCA TSTA . CLRA",
    "NEGB . . COMB LSRB . RORB ASRB ASLB ROLB DECB . INCB TSTB . CLRB",
    "NEG . . COM LSR . ROR ASR ASL ROL DEC . INC TST JMP CLR",
    "NEG . . COM LSR . ROR ASR ASL ROL DEC . INC TST JMP CLR",
    "SUBA CMPA SBCA . ANDA BITA LDAA . EORA ADCA ORAA ADDA CPX BSR LDS .",
    "SUBA CMPA SBCA . ANDA BITA LDAA STAA EORA ADCA ORAA ADDA CPX . LDS STS",
    "SUBA CMPA SBCA . ANDA BITA LDAA STAA EORA ADCA ORAA ADDA CPX JSR LDS STS",
    "SUBA CMPA SBCA . ANDA BITA LDAA STAA EORA ADCA ORAA ADDA CPX JSR LDS STS",
    "SUBB CMPB SBCB . ANDB BITB LDAB . EORB ADCB ORAB ADDB . . LDX .",
    "SUBB CMPB SBCB . ANDB BITB LDAB STAB EORB ADCB ORAB ADDB . . LDX STX",
    "SUBB CMPB SBCB . ANDB BITB LDAB STAB EORB ADCB ORAB ADDB . . LDX STX",
    "SUBB CMPB SBCB . ANDB BITB LDAB STAB EORB ADCB ORAB ADDB . . LDX STX",
};

struct MappedInstruction {
    std::string mnemonic, operand, bytes;
};

std::vector<MappedInstruction> mapped_instructions() {
    std::vector<MappedInstruction> all;
    for (size_t code = 0; code < 256; ++code) {
        const std::string mnemonic(split(kOpcodeMap[code / 16], ' ')[code % 16]);
        const auto add = [&](const char* operand, const char* bytes) {
            all.push_back({mnemonic, operand, fmt::format("{:02X}{}", code, bytes)});
        };
        if (mnemonic == ".") continue;
        switch (mnemonic == "BSR" ? 'r' : "..r...xe#dxe#dxe"[code / 16]) {
        case 'r': add("*+7", " 05"); break;
        case 'x': add("$12,X", " 12"); break;
        case 'd': add("$12", " 12"); break;
        case 'e': add("$1234", " 12 34"); break;
        case '#': code % 16 >= 12 ? add("#$1234", " 12 34") : add("#$12", " 12"); break;
        default: add("", "");
        }
    }
    return all;
}

TEST(Instructions, AllOfTheDataSheetAssembleInEveryDialectAndSpelling) {
    const std::vector<MappedInstruction> all = mapped_instructions();
    ASSERT_EQ(all.size(), 197);
    std::string joined, spaced, bytes;
    for (const MappedInstruction& each : all) {
        joined += fmt::format(" {} {}\n", each.mnemonic, each.operand);
        spaced += fmt::format("\t{} {}\t{}\n", each.mnemonic.substr(0, 3), each.mnemonic.substr(3), each.operand);
        bytes += (bytes.empty() ? "" : " ") + each.bytes;
    }
    const std::string lower = to_lower(joined);
    expect_bytes({{kEvery, joined.c_str(), bytes.c_str()},
                  {kEvery, spaced.c_str(), bytes.c_str()},
                  {kEvery, lower.c_str(), bytes.c_str()}});
}

TEST(Instructions, AModeThatTheChipLacksIsRefused) {
    expect_messages({
        {kEvery, " STAA #1", "STAA has no immediate mode"},
        {kEvery, " STX #1", "STX has no immediate mode"},
        {kEvery, " JMP #1", "JMP has no immediate mode"},
        {kEvery, " CLR <1", "CLR has no direct mode"},
        {kEvery, " JSR <3", "this is a 6801 instruction"},
        {kEvery, " LDAA <$100", "not in page zero"},
        {kEvery, " LDAA 1,Y", "only one index register"},
        {kEvery, " LDAA -1,X", "from 0 to 255, not -1"},
        {kEvery, " BRA #1", "without '#'"},
        {kEvery, " LDAA", "needs an operand"},
        {"motorola as0 tsc crasm tasm guess", " LDA #1", "needs an accumulator"},
    });
    expect_bytes({{kEvery, " JSR $03", "BD 00 03"}});
}

TEST(Instructions, HaveTheirOtherNames) {
    expect_bytes({{kEvery, " BHS *\n BLO *\n LSL 1,X\n LSLA\n LSL B\n LDB #1\n STB 2\n ORB #3\n CMPX #4",
                   "24 FE 25 FE 68 01 48 58 C6 01 D7 02 CA 03 8C 00 04"}});
}

TEST(Instructions, BranchesReachExactlyTheirRange) {
    expect_bytes({{kEvery, " BRA *+129\n BRA *-126", "20 7F 20 80"}});
    expect_messages({{kEvery, " BRA *+130", "out of range by 1 byte:"},
                     {kEvery, " ORG $200\n BRA *-130", "out of range by 4 bytes"}});
}

TEST(ByteRoutine, AssemblesToThePrintedBytes) {
    const std::string source(bundled_file("asm/byte1979.asm").value_or(""));
    expect_bytes({{kEvery, source.c_str(),
                   "0003: 86 7E B7 00 02 7F 00 01 B6 00 00 F6 00 02 57 57 57 57 FB 00 01 F7 00 01 57 57 57 57 F0 00 02 "
                   "50 F7 00 02 4A 2C E8 39"}});
    const Image image = assemble({"t.asm", source}).image;
    EXPECT_EQ(image.start, 3);
    EXPECT_EQ(image.find_symbol("CYCLE")->value, 0x11);
    EXPECT_EQ(image.find_symbol("COSINE")->kind, Symbol::Kind::cell);
    const auto line = static_cast<size_t>(image.line_at(0x28)->line);
    EXPECT_THAT(std::string(split(source, '\n')[line - 1]), HasSubstr("BGE     CYCLE"));
}

TEST(Modes, FollowEachDialectsRuleForForwardReferences) {
    const char* source = " LDAA V\nV EQU 5\n LDAA V";
    expect_bytes({
        {"motorola as0 tsc tasm", source, "B6 00 05 96 05"},
        {"as", source, "96 05 96 05"},
        {"crasm", source, "B6 00 05 B6 00 05"},
        {kEvery, " LDAA <V\n LDAA >5\nV EQU 5", "96 05 B6 00 05"},
        {kEvery, " OPT EXTENDED\n LDAA 5\n LDAA <5\n OPT DIRECT\n LDAA 5", "B6 00 05 96 05 96 05"},
    });
}

TEST(Expressions, BindAsInEachDialect) {
    expect_bytes({
        {"motorola crasm as", " FCB 2+3*4", "0E"},
        {"as0 tsc tasm", " FCB 2+3*4", "14"},
        {kEvery, " FCB 2+(3*4)", "0E"},
        {"motorola as0 as tasm", " FCB 6*7/3", "0E"},
        {"crasm", " FCB 6*7/3,6|7&3,6&7^3,6<<7>>3", "0C 07 04 06"},
        {"as", " FDB -2&$FF,2^3,7#4,1!3,1!!0,1><2", "FF FE 00 08 00 03 00 02 00 01 00 02"},
        {"motorola crasm tasm", " FDB -2&$FF", "00 FE"},
        {"motorola", " FDB $F0!.$3C,1!+2,3!X1,1!<4,16!>2,2!^3,$8001!L1,3!R1",
         "00 30 00 03 00 02 00 10 00 04 00 08 00 03 80 01"},
        {"motorola as0 tsc", " FDB $1234*$100/$100", "00 34"},
        {"as tasm", " FDB $1234*$100/$100", "12 34"},
        {"crasm as", " FDB -2>>1", "FF FF"},
        {kEvery, " FCB HI($1234),LO($1234),ABS(-3),DEFINED(Q),1=1,1<>1,~$F0", "12 34 03 00 01 00 0F"},
        {"motorola crasm as tasm guess", " LDAA #>$12FF+1\n LDAB #<$1234", "86 13 C6 34"},
    });
    expect_messages({
        {kEvery, " FCB 1/0", "division by zero"},
        {kEvery, " FCB (1", "never closed"},
        {kEvery, " FCB 12G", "is not a number"},
        {kEvery, " FDB $123456789", "over 32 bits"},
        {kEvery, " LDX #$10000", "does not fit in 16 bits"},
        {"motorola as guess", " LDAA #256", "error: 256 ($100) does not fit in a byte"},
        {"as0 tsc crasm tasm", " LDAA #$1234", "86 34\nt.asm:1:8: warning"},
    });
}

TEST(Literals, NumbersAndCharactersHaveEveryForm) {
    expect_bytes({
        {kEvery, " FCB 10,010,$1f,0x1F,1FH,0BH,%101,101B,0b101,@17,17Q,17O,12D",
         "0A 0A 1F 1F 1F 0B 05 05 05 0F 0F 0F 0C"},
        {kEvery, " LDAA #'A\n LDAA #'A'+1\n LDAA #';'\n LDAA #' '\n LDAA #'''\n LDX #'AB'",
         "86 41 86 42 86 3B 86 20 86 27 CE 41 42"},
        {"motorola as0 tsc", " FCB 'A,'B,',,'\\", "41 42 2C 5C"},
        {"as", " RADIX 16\n FCB 10,1D\n RADIX 10\n RELAXED ON\n FCB 010,10", "10 1D 08 0A"},
    });
}

TEST(Literals, EscapesFollowTheDialect) {
    const char* source = R"( FCC "\n\012")";
    expect_bytes({
        {"motorola as0 tsc", source, "5C 6E 5C 30 31 32"},
        {"crasm", source, "0A 00 31 32"},
        {"as tasm", source, "0A 0A"},
        {"as", R"( FCC "\13\x41\h\i\0")", "0D 41 27 22 00"},
        {"tasm", R"( .TEXT "\101\\")", "41 5C"},
    });
    expect_messages({{"crasm as tasm", R"( FCC "\q")", "unknown escape"}, {kEvery, " FCC \"abc", "no closing"}});
}

TEST(Directives, StoreAndReserve) {
    expect_bytes({
        {kEvery, " FCB \"AB\",1\n FDB 1,$1234\n FCC /a;b/\n FCC \"c\",13", "41 42 01 00 01 12 34 61 3B 62 63 0D"},
        {kEvery, " FCS \"AB\"\n FCN \"A\"\n BSZ 2", "41 C2 41 00 00 00"},
        {kEvery, " NOP\n ALIGN 4\n NOP\n EVEN\n NOP", "01; 0004: 01; 0006: 01"},
        {"motorola as0 tsc", " FCC 4,AB", "41 42 20 20"},
        {"motorola as0 guess", " FILL 7,2", "07 07"},
        {"guess", " .BYTE 1\n FILL 1", "01 FF"},
        {"tasm", " FILL 2,7", "07 07"},
        {"tasm guess", " .FILL 2,7\n .FILL 1\n .BLOCK 1\n .CHK 0", "07 07 FF; 0004: 0D"},
        {"tasm", " .WORD $1234\n .MSFIRST\n .WORD $1234", "34 12 12 34"},
        {"crasm", " DS 2\n DS 1,5\n DDB $1234\n DL $12345678\n ALIGN EVEN", "00 00 05 34 12 12 34 56 78 00"},
        {"crasm", " DUMMY\nV DS 2\nW DB 1\n CODE\n * = 0\n DB W", "02"},
        {"as", " DS 2\n DB ?\n DS.W 1\n DS.L 1\n NOP", "0009: 01"},
        {"as guess", " DB 2 DUP (1,2),[2]3", "01 02 01 02 03 03"},
        {"as", " FDB \"AB\",'AB'\n FCC [2]\"a\"", "00 41 00 42 41 42 61 61"},
        {"as", " ENUM P,Q=5,R\n NEXTENUM S\n FCB P,Q,R,S", "00 05 06 07"},
        {"as", "T EQU \"Hello\"\n FCC t", "48 65 6C 6C 6F"},
        {"as", "twice FUNCTION n,N*2\n FCB TWICE(1+2)", "06"},
    });
    expect_messages(
        {{"guess", " .BYTE 1\n FILL 7,2", "01 07 07\nt.asm:2:2: warning: this is read as FILL VALUE,COUNT"}});
}

TEST(Directives, MoveTheLocation) {
    expect_bytes({
        {"motorola tsc tasm", " ORG 1\nL ORG 2\n FCB L", "0002: 02"},
        {"as0 as", " ORG 1\nL ORG 2\n FCB L", "0002: 01"},
        {"as", " PHASE $20\n FCB *\n PHASE $30\n FCB *\n DEPHASE\n FCB *\n DEPHASE\n FCB *", "20 30 22 03"},
        {"as", " PHASE $20\n ORG 4\n FCB *\n RORG 2\n FCB *", "0004: 24; 0007: 27"},
        {"crasm tasm guess", "*=$10\n NOP\n*=*+2\n NOP", "0010: 01; 0013: 01"},
        {"motorola as0 tsc", "*=$10\n NOP", "01"},
        {kEvery, " ORG $FFFE\n FDB 1", "FFFE: 00 01"},
        {"as0", " NOP\n END\n RTS", "01 39"},
        {"motorola tsc as tasm guess", " NOP\n END\nwords that follow are no source", "01"},
    });
    expect_messages({
        {kEvery, " ORG $FFFF\n FDB 1", "runs past the end of memory"},
        {kEvery, " NOP\n ORG 0\n RTS", "replaces the byte already at $0000"},
        {"motorola guess", " NOP\n END\n RTS", "after this END are left out"},
        {kEvery, " CPU 6502", "not the 6800"},
        {kEvery, " ASSERT 1=2", "does not hold"},
        {kEvery, " ERROR \"too big\"", "error: too big"},
        {"as", " CHARSET 'a','A'", "CHARSET is not supported"},
        {"as", " PADDING ON", "PADDING is not supported"},
    });
}

TEST(Symbols, FollowEachDialectsRules) {
    expect_bytes({
        {"as0 tsc tasm guess", "loop NOP\nLOOP NOP\n FCB loop,LOOP", "01 01 00 01"},
        {"motorola crasm as guess", " NOP\nLoop FCB LOOP", "01 01"},
        {"tsc", "COUNTER EQU 5\n FCB COUNTE,COUNTERS", "05 05"},
        {kEvery, " FCB P\nP EQU Q+1\nQ EQU R+1\nR EQU 1", "03"},
        {kEvery, "N SET 1\n FCB N\nN SET N+1\n FCB N", "01 02"},
        {"crasm", "N = 1\nN = 2\n DB N", "02"},
        {"as0 crasm tasm", "A EQU 5\n INC A", "7C 00 05"},
        {"motorola tsc as", "A EQU 5\n INC A", "4C"},
        {"as", " LDA #1\n STA 2\n ORA 3,X", "86 01 97 02 AA 03"},
    });
    expect_messages({
        {"as0 tsc tasm", "Loop FCB LOOP", "undefined symbol 'LOOP'; did you mean 'Loop'?"},
        {kEvery, "P EQU Q\nQ EQU P\n FCB P", "circular"},
        {"motorola as0 tsc as tasm guess", "N EQU 1\nN EQU 2", "already defined on line 1"},
    });
}

TEST(Symbols, CanBeLocal) {
    expect_bytes({
        {"motorola as guess", "P NOP\n.L FCB .L\nQ NOP\n.L FCB .L,P.L", "01 01 01 03 01"},
        {kEvery, "P NOP\n1$ FCB 1$\n MODULE\nQ NOP\n1$ FCB 1$", "01 01 01 03"},
        {"crasm", ".1 NOP\nP DB .1\n CODE\n.1 DB .1", "01 00 02"},
        {"tasm", "_L NOP\nP .BYTE _L\n .MODULE M\n_L .BYTE _L", "01 00 02"},
        {"tsc guess", "1 BRA 1F\n BRA 1B\n1 BRA 1B", "20 02 20 FC 20 FE"},
        {"as guess", "- NOP\n- BRA --\n BRA +\n NOP\n+ BRA -", "01 20 FD 20 01 01 20 F9"},
        {"as", "$$L NOP\nK EQU 1\n$$L FCB $$L", "01 01"},
        {"as guess", " SECTION P\n PUBLIC G\nL FCB L\nG NOP\n ENDSECTION\nL FCB L,G", "00 01 02 01"},
    });
}

TEST(Conditions, ChooseTheirLines) {
    expect_bytes({
        {kEvery, " IF 0\n FCB 1\n IF 1\n junk\n ENDIF\n ELSEIF 1\n FCB 2\n ELSE\n FCB 3\n ENDIF", "02"},
        {"motorola", " IFLT -1\n FCB 1\n ENDC\n IFGT $8000\n FCB 2\n ENDC\n IFC AB,AB\n FCB 3\n ENDC", "01 03"},
        {"tsc", " IF 1,1\n FCB 1\n FCB 2\n IFN 0\n FCB 3\n ENDIF", "02 03"},
        {kEvery, " IFNDEF K\nK EQU 4\n ENDIF\n IFDEF LATER\n NOP\n ENDIF\nLATER FCB K", "04"},
        {"as", " SWITCH 2\n CASE 1\n FCB 1\n CASE 2,3\n FCB 2\n ELSECASE\n FCB 3\n ENDCASE", "02"},
        {"tasm guess", "#DEFINE K\n#IFDEF K\n .BYTE 1\n#ELSE\n .BYTE 2\n#ENDIF", "01"},
    });
    expect_messages({{kEvery, " NOP\n IF 1\n NOP", "t.asm:2:2: error: this condition has no ENDIF"},
                     {kEvery, " ENDIF", "has no IF"},
                     {kEvery, " IF 1\n ELSE\n ELSE\n ENDIF", "already has an ELSE"}});
}

TEST(Macros, TakeArgumentsInEachDialectsWay) {
    expect_bytes({
        {"motorola guess", "M MACR\n FCB \\0,\\1,NARG\n\\.L BRA \\.L\n ENDM\n M 5,(6,7)\n M 8,9",
         "05 06 07 02 20 FE 08 09 02 20 FE"},
        {"tsc guess", "M MACRO\n FCB &1,&2\n ENDM\n M 5,\"6,7\"", "05 06 07"},
        {"crasm", "M MACRO\n IF \\1\n DB \\1\n M \\1-1\n ENDC\n ENDM\n M 3", "03 02 01"},
        {"crasm", "M MACRO\n.L BRA .L\n EXITM\n NOP\n ENDM\n M\n M", "20 FE 20 FE"},
        {"as guess", "M MACRO P,Q=5\nL FCB P,Q,L\n ENDM\n M 1\n M Q=2,P=3", "01 05 00 03 02 03"},
        {"as", "M MACRO P\nV_P EQU 7\n FCC \"p.\"\n ENDM\n M k\n FCB V_K", "4B 2E 07"},
        {"as", "M MACRO {GLOBALSYMBOLS}\nL NOP\n ENDM\n M\n FCB L", "01 00"},
        {"as", "M MACRO P\n IF \"P\"=\"\"\n FCB 1\n ELSE\n FCB 2\n ENDIF\n ENDM\n M\n M WORDS", "01 02"},
        {"tasm guess", "#DEFINE TWO(p,q) LDAA #p\n#DEFCONT \\ LDAB #q\n TWO(1,2)", "86 01 C6 02"},
        {kEvery, " REPT 2\n NOP\n ENDM\n IRP V,3,4\n FCB V\n ENDM", "01 01 03 04"},
        {"as", "I SET 0\n WHILE I<3\n FCB I\nI SET I+1\n ENDM", "00 01 02"},
        {"tsc", " RPT 2\n ASLA\n DUP 2\n NOP\n ENDD", "48 48 01 01"},
    });
    expect_messages({{kEvery, "M MACRO\n NOP", "has no ENDM"}, {kEvery, " ENDM", "no macro or repeat to end"}});
}

TEST(Layouts, AreReadAsPeopleTypeThem) {
    expect_bytes({
        {"guess", "00010 * OLD\n00020 TOP LDA A #1 ONE\n00030  BRA TOP", "86 01 20 FC"},
        {"guess", "LDA A #1\nBRA END\nJSR FILL\nFILL RTS\nEND RTS\nINC EQU 1", "86 01 20 04 BD 00 07 39 39"},
        {"guess", "    * COPIED\n    TOP  LDA A #1\n         BRA TOP", "86 01 20 FC"},
        {"guess", "NAM DEMO\n NOP\nJMP END\nEND RTS", "01 7E 00 04 39"},
        {"crasm", "nop\n  top ldaa #1\nrts", "01 86 01 39"},
        {"guess", " .org 0\n ldaa 1,x *stray\n ldaa #1 + 1", "A6 01 86 02"},
        {"guess", "* OLD\n*=$100\n LDA A #1 ONE\n* = MEANS HERE\n FCB 2", "0100: 86 01 02"},
    });
    expect_messages({
        {"guess", " NOP\nRTS", "'RTS' is in the first column, so it is a label"},
        {"guess", "P NOP\n TOP NOP", "a label starts in the first column"},
    });
}

TEST(Evidence, NamesTheDialect) {
    const std::vector<std::pair<const char*, const char*>> files{
        {" NOP", "motorola"},
        {"* OLD\n LDA A #1 LOAD IT", "motorola"},
        {" ZMB 2", "as0"},
        {" JMP TAIL\n END\nTAIL RTS", "as0"},
        {" NOP\n END\n ORG $FFFE\n FDB 0\n END", "as0"},
        {" RPT 2\n NOP", "tsc"},
        {" cpu 6800\n code\n db 1", "crasm"},
        {" cpu 6800\n org 0\n db 1", "as"},
        {" db 1 + 1", "as"},
        {" .org 0\n .byte 1", "tasm"},
        {"V EQU \"1.0.5\"", "as"},
        {" .CR 6800\n .OR 0", "sb"},
        {" DIALECT tsc\n .org 0", "tsc"},
    };
    for (const auto& [source, dialect] : files) EXPECT_EQ(assemble({"t.asm", source}).dialect, dialect) << source;
}

TEST(Evidence, WarnsWhereAPlausibleDialectDiffers) {
    expect_messages({
        {"guess", " FCB 2+3*4", "this is 14 ($E) in the motorola dialect, but 20 ($14) in as0"},
        {"guess", " LDAA V\nV EQU 5", "is extended in the motorola dialect, but direct in as"},
        {"guess", R"( FCC "a\b")", "a backslash is itself"},
        {"guess", " NOP DONE\n FCC \"a\\n\"", "a backslash is itself"},
        {"guess", R"( FCB '\r\n')", "0D 0A\nt.asm:1:6: warning: a backslash starts an escape"},
        {"guess", " .org 0\n .byte 2+3*4", "this is 20 ($14) in the tasm dialect, but 14"},
        {"guess", " LDAA 1 +2", "but 3 in as"},
        {"guess", " NOP DONE\n LDAA 1 + 2", "but 3 in as"},
        {"guess", "L ORG 2\n FCB L", "this label is the ORG's address"},
        {"guess", " ORG 0\n NOP DONE\n*=$100\n NOP", "this is a comment in the motorola dialect, but sets the origin"},
        {"guess", " .org 0\n .word 1", "TASM needs .MSFIRST"},
        {"guess", " cpu 6800\n code\n db 1 + 1\n inx 2", "error: unexpected '2'"},
    });
    expect_bytes({{"guess", " FCB 2*3+4", "0A"}, {"guess", "L ORG 2\n NOP", "0002: 01"}});
}

TEST(Comments, AreQuestionedIfTheyLookLikeCode) {
    constexpr const char* kFields = "motorola as0 tsc guess";
    expect_messages({
        {kFields, " NOP DONE\n FCB 1 2 3", "t.asm:2:8: warning: this is a comment"},
        {kFields, " LDX #$12 34", "t.asm:1:11: warning: this is a comment"},
        {kFields, " FCC \"AB\" \"CD\"", "warning: this is a comment"},
        {kFields, " NOP DONE\n LDAA #$F0 AND $3F", "warning: this is a comment"},
        {kFields, " NOP DONE\n INCA 0,X", "since the operation takes no operand"},
        {kFields, " NOP DONE\n LDAA 5 X", "t.asm:2:9: warning: this is a comment: the index register needs a comma"},
        {kFields, " NOP DONE\n jmp $10\tx ; on", "warning: this is a comment: the index register needs a comma"},
        {kFields, " INX : INX", "since the operation takes no operand"},
        {kFields, " TAB FCB 1,2", "since the operation takes no operand"},
        {"motorola as0 tsc", " LDAA 1 + 2", "warning: this is a comment"},
        {kEvery, " OUTPUT STAA $8000", "'OUTPUT' is a directive here"},
        {"guess", " FCB 1,", "the comma at the end of this list adds a zero"},
    });
    expect_bytes({{kFields, " NOP DONE\n FCB $7E 0\n ASLA 2 TIMES\n TAB AND 1 MORE\n TTL ADD THEM", "01 7E 48 16"}});
    expect_bytes({{kFields, "SAVE EQU 5\n STX SAVE X\n LDAA $1234 X\n LDAB 5 X POSITION", "DF 05 B6 12 34 D6 05"}});
}

TEST(Strings, MayHaveABlankInSecondPlace) {
    expect_bytes({
        {"guess as crasm", " FCB 'I am',0", "49 20 61 6D 00"},
        {"guess", " FCC /A/,'> '", "41 3E 20"},
        {"guess motorola", " FCB 'A THE LETTER 'A'\n FCB ', COMMA ','\n FCB 'A,' ", "41 2C 41 20"},
    });
    expect_messages({{"motorola", " FCB 'I am',0", "49\nt.asm:1:6: warning: this is one character"},
                     {"guess", " NOP DONE\n FCB 'I am'", "this is taken as a string"}});
}

TEST(OtherAssemblers, AreReadOrRefusedByName) {
    expect_bytes({
        {kEvery, " ORG $100\n NOP\n BSS\n ORG $20\nV RMB 1\n CODE\n FCB V\n BSS\nW RMB 1\n CODE\n FCB W",
         "0100: 01 20 21"},
        {kEvery, " ORG $100\n RORG $20\n FCB *\n REND\n FDB *", "0100: 20 01 01"},
        {"guess", " CPU 6800\n NAM DEMO\n LISTING OFF\n ORG 0\n LDA #1", "86 01"},
        {"guess", "P BNE .OR\n.OR\n NOP", "26 00 01"},
    });
    expect_messages({
        {kEvery, "L BSS L", "takes no operand"},
        {kEvery, " XREF OUTCH", "XREF needs a linker"},
        {"guess", "MONITOR NOP DONE\n JMP MONITORS", "With --dialect tsc only six characters count"},
    });
}

// The bytes follow the rules of SB-Assembler 3.
TEST(SbAssembler, HasItsOwnDirectivesAndOperators) {
    expect_bytes({
        {"sb", "W .EQ $1234\n LDAA #W\n LDAB /W\n LDX /W", "86 34 C6 12 CE 00 12"},
        {"sb", " .DA #$1234,/$1234,$1234\n .DR $1234\n .DW 1", "34 12 12 34 34 12 00 01"},
        {"sb", " .DB 2+3*4,6^3,6!3,7\\4,1=1,~1+1\n LDAA #\"A\"", "14 07 05 03 FF FD 86 C1"},
        {"sb", " .AS /A\\/B/,#13\n .AZ \"A\"\n .AT 'AB'\n .AS -/A/\n .DB 'A B'", "41 2F 42 0D 41 00 41 C2 C1 41 20 42"},
        {"sb", " .HS 01.0203 THREE\n .BS 1,9\n .NO 6,$FF\n .BS 1\n NOP", "01 02 03 09 FF FF; 0007: 01"},
        {"sb", " .DO 0\n NOP\n .EL\n RTS\n .FI\n .EN", "39"},
        {"sb", "P .ORG 2\n.1 .DB .1,P\nQ NOP\n.1 .DB .1", "0002: 02 02 01 05"},
        {"sb", " .PH $20\n .DB *\n .EP\n .DB *\n .DU $30\nV .DB 0\n .ED\n .OR 2\n .DB V", "20 01 30"},
        {"sb", " .OR 4\n .SM RAM\n .OR $20\nV .BS 1\n .SM CODE\n .DB V", "0004: 20"},
    });
    expect_messages({{"sb", "M .MA", "the directive .MA is not supported"},
                     {"sb", " .HS 012", "expected two hex digits"},
                     {"sb", " .AS /A", "never closed"},
                     {"guess", " .CR 6502", "not the 6800"}});
}

#ifndef _WIN32
TEST(Crasm, GivesTheSameBytes) {
    std::string source = " cpu 6800\n output scode\n * = $100\n code\n ldaa v\nv = 5\n ldaa v\n asc \"a\\01\"\n";
    for (const MappedInstruction& each : mapped_instructions())
        source += " " + each.mnemonic + " " + each.operand + "\n";
    const std::vector<std::string_view> operators = split("+ - * / & | ^ << >>", ' ');
    for (const std::string_view first : operators)
        for (const std::string_view second : operators) source += fmt::format(" dl 229 {} 7 {} 2\n", first, second);
    const Scratch scratch;
    scratch.write("t.asm", source + " code\n");
    const Outcome crasm = scratch.shell("crasm -l -x -o t.s19 t.asm");
    ASSERT_EQ(crasm.status, 0) << crasm.err;
    EXPECT_EQ(outcome_of(source), image_text(read_records(scratch.read("t.s19"), RecordFormat::s_records, "t.s19")));
}
#endif

}  // namespace
}  // namespace phi2::test
