#include "phi2/image/disassembly.h"

#include <gmock/gmock.h>

#include <random>

#include "phi2/assembler/assembler.h"
#include "phi2/assembler/syntax/keywords.h"
#include "phi2/isa/opcodes.h"
#include "support/image_text.h"

namespace phi2::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

// The bytes alone, as if they had come from an object file.
Image stripped(const std::string& source) {
    Image image = assemble({"t.asm", source}).image;
    image.symbols.clear();
    image.lines.clear();
    return image;
}

TEST(Disassembly, FollowsTheVectorsAndLeavesTheRestAsData) {
    const Image image = stripped(
        " ORG $FF00\nGO LDX #TEXT\nUP BSR SUB\n BRA UP\nTEXT FCC /HELLO/\nSUB LDAA >5\n RTS\n NOP\n"
        " ORG $FFFE\n FDB GO");
    EXPECT_THAT(disassemble(image),
                AllOf(ContainsRegex("LFF00 +LDX +#DFF07"), ContainsRegex("LFF03 +BSR +LFF0C"),
                      ContainsRegex("DFF07 +FCC +\"HELLO\""), ContainsRegex("LFF0C +LDAA +>\\$0005"),
                      ContainsRegex("FCB +\\$01"), ContainsRegex("FDB +LFF00 +; FFFE  reset")));
    EXPECT_THAT(disassemble(image, {}, {.entries = {0xFF10}}), ContainsRegex("LFF10 +NOP"));
}

TEST(Disassembly, UsesTheSymbolsThatItHas) {
    const Image image = assemble({"t.asm", "PORT EQU $8004\nV RMB 1\nTOP LDAA PORT\n STAA V\n BRA TOP"}).image;
    EXPECT_THAT(disassemble(image), AllOf(ContainsRegex("PORT +EQU +\\$8004"), ContainsRegex("TOP +LDAA +PORT"),
                                          ContainsRegex("STAA +V "), ContainsRegex("BRA +TOP")));
}

TEST(Disassembly, ShowsMarksAndCommentsAndWhoRefersToEachLabel) {
    const Image image = stripped(
        " ORG $200\nGO LDX #WAYS\n JSR ONE\n STAA $8004\n BRA GO\nWAYS FDB ONE,TWO\nONE RTS\nTWO RTS\n"
        " FCB 'H,'I,13,'\",'!\n FCC /LOOKS LIKE TEXT/\n END GO");
    const Notes notes = parse_notes(
        "phi2 notes 1\n020B-020E addresses\n0210 code\n0211-0215 text\n0216-0224 bytes\n0203 comment the first way\n"
        "0218 comment a row begins here\n8004 comment the ACIA\n",
        "n");
    EXPECT_EQ(disassemble(image, notes), R"(* Disassembled by phi2: 37 bytes

; $8004  the ACIA

        ORG     $0200
L0200   LDX     #D020B          ; 0200  CE 02 0B  from 0209
        JSR     L020F           ; 0203  BD 02 0F  the first way
        STAA    $8004           ; 0206  B7 80 04
        BRA     L0200           ; 0209  20 F5

D020B   FDB     L020F           ; 020B  from 0200
        FDB     L0210           ; 020D
L020F   RTS                     ; 020F  39        from 0203 020B

L0210   RTS                     ; 0210  39        from 020D

        FCC     "HI"            ; 0211
        FCB     $0D,$22         ; 0213
        FCC     "!"             ; 0215
        FCB     $4C,$4F         ; 0216
        FCB     $4F,$4B,$53,$20,$4C,$49,$4B,$45 ; 0218  a row begins here
        FCB     $20,$54,$45,$58,$54 ; 0220

        END     L0200
)");
}

TEST(Disassembly, ListsEveryOneOfManyReferences) {
    const Image image = stripped(" ORG $200\nGO\n REPT 18\n JSR SUB\n ENDM\nSUB RTS\n END GO");
    EXPECT_THAT(disassemble(image),
                ContainsRegex("\n\\* from 0200 0203 [0-9A-F ]* 022D\n\\* from 0230 0233\nL0236 +RTS"));
}

TEST(Disassembly, NamesAPointerThatStopsShortOfItsTableByTheTable) {
    const Image image = stripped(" ORG $200\n LDX #T-2\n JMP 0,X\nT FCB 1,2");
    CodeMap map;
    std::ranges::copy(std::array{ByteRole::opcode, ByteRole::inside, ByteRole::inside, ByteRole::opcode,
                                 ByteRole::inside, ByteRole::data, ByteRole::data},
                      map.roles.begin() + 0x200);
    map.pointers = {0x200};
    EXPECT_THAT(Disassembly(image, map, {}).source(), HasSubstr("#L0203 "));  // it is an instruction's own address
    Image nearer = image;
    nearer.set(0x202, 4);
    EXPECT_THAT(Disassembly(nearer, map, {}).source(), HasSubstr("#D0205-1 "));
}

TEST(Disassembly, AssemblesBackWithAnyNameThatNotesTake) {
    const Image bare = stripped(" ORG $200\nGO JSR $8004\nUP LDX #T\n BEQ GO\n JMP UP\nT FCB 2\n END GO");
    const CodeMap map = map_code(bare);
    size_t taken = 0;
    for (const std::string& word : assembler::keyword_names()) {
        try {
            Notes().name(0, word);
        } catch (const Error&) {
            continue;
        }
        ++taken;
        for (const uint16_t address : std::array<uint16_t, 3>{0x200, 0x20B, 0x8004}) {
            Image image = bare;
            image.symbols.push_back({word, address});
            const std::string source = Disassembly(image, map, {}).source();
            const Assembly again = assemble({"t.asm", source});
            ASSERT_EQ(again.image.segments(), image.segments()) << source;
            ASSERT_TRUE(again.warnings.empty()) << source;
        }
    }
    EXPECT_GT(taken, 50);
}

// Runs of noise, code, text and filler at the places where modes and wrapping matter, with awkward names.
Image random_image(std::mt19937& random) {
    const auto below = [&](size_t bound) { return static_cast<uint16_t>(random() % bound); };
    Image image;
    std::vector<uint16_t> addresses;
    for (int runs = 1 + below(4); runs > 0; --runs) {
        uint16_t address = std::array<uint16_t, 4>{0, 0xC0, 0xFFA0, below(kAddressSpace)}[below(4)];
        const int kind = below(5);
        for (int length = 1 + below(200); length > 0; --length) {
            auto byte = static_cast<uint8_t>(kind == 0 ? ' ' + below(95) : kind == 1 ? 0xFF : below(256));
            if (kind > 2 && (!kOpcodes[byte].documented || below(8) == 0)) byte = below(2) == 0 ? 1 : 0;
            addresses.push_back(address);
            image.set(address++, byte);
        }
    }
    const auto anywhere = [&] { return below(4) == 0 ? below(0x100) : addresses[below(addresses.size())]; };
    for (const char* name :
         {"A", "x", "END", "NOP", "LDA", "EQU", "SET", "DUP", "loop", "LOOP", "L0000", "P.Q", "_z", "HI"})
        if (below(2) == 0) image.symbols.push_back({name, anywhere()});
    for (int entries = below(20); entries > 0; --entries) image.lines.push_back({.address = anywhere()});
    if (below(2) == 0) image.start = anywhere();
    return image;
}

// Marks across instructions and gaps, and comments that look like syntax. The image gets the names.
Notes random_notes(std::mt19937& random, Image& image) {
    const std::vector<Segment> segments = image.segments();
    const auto nearby = [&] {
        const Segment& segment = segments[random() % segments.size()];
        return static_cast<uint16_t>(segment.address + random() % (segment.bytes.size() + 8) - 4);
    };
    constexpr std::array kComments{"= $100", "it's \"so", "C:\\new\\", "; * #", "{} %s", "caf\u00E9", "&1 \\1", "END"};
    Notes notes;
    for (size_t count = random() % 12; count > 0; --count) {
        const uint16_t first = nearby();
        const auto last = static_cast<uint16_t>(first + random() % 12 * 2 + 1);
        if (last > first) notes.mark({static_cast<Mark::Kind>(random() % 4), {first, last}});
        notes.comment(nearby(), kComments[random() % kComments.size()]);
        notes.name(nearby(), "Name_" + std::to_string(count));
        notes.ran.insert(nearby());
    }
    for (const auto& [address, name] : notes.names) image.symbols.insert(image.symbols.begin(), {name, address});
    return notes;
}

TEST(Disassembly, AssemblesBackToAnyBytesAtAnyAddress) {
    std::mt19937 random(6800);
    for (int round = 0; round < 300; ++round) {
        Image image = random_image(random);
        const Notes notes = round % 3 == 0 ? Notes{} : random_notes(random, image);
        const std::string source = disassemble(image, notes);
        SCOPED_TRACE(source);
        for (const auto& [address, comment] : notes.comments) ASSERT_THAT(source, HasSubstr(comment));
        for (const auto& [address, name] : notes.names) ASSERT_THAT(source, HasSubstr('\n' + name + ' '));
        ASSERT_EQ(parse_notes(format_notes(notes), "n"), notes);
        const Assembly again = assemble({"t.asm", source});
        ASSERT_EQ(image_text(again.image), image_text(image));
        ASSERT_EQ(again.image.start, image.start);
        ASSERT_TRUE(again.warnings.empty()) << again.warnings.front().text;
    }
}

TEST(Disassembly, AssemblesBackToAFullMemoryOrAnEmptyOne) {
    std::mt19937 random(6800);
    Image image;
    EXPECT_EQ(assemble({"t.asm", disassemble(image)}).image.size(), 0);
    for (uint32_t address = 0; address < kAddressSpace; ++address)
        image.set(static_cast<uint16_t>(address), static_cast<uint8_t>(random()));
    EXPECT_TRUE(assemble({"t.asm", disassemble(image)}).image.segments() == image.segments());
}

}  // namespace
}  // namespace phi2::test
