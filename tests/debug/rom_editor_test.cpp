#include "phi2/debug/rom_editor.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "debug/debuggers.h"
#include "phi2/base/text.h"
#include "phi2/debug/row_cursor.h"
#include "phi2/image/formats.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

// HIDDEN is reached by arithmetic, and ends in no way that a search would believe.
constexpr const char* kSmallRom = R"(
        ORG     $FFD0
RESET   LDS     #$01FF          ; FFD0
AGAIN   JSR     COUNT           ; FFD3
        LDAA    #$72            ; FFD6
        ASLA                    ; FFD8
        PSHA                    ; FFD9
        CLRA                    ; FFDA
        COMA                    ; FFDB
        PSHA                    ; FFDC
        RTS                     ; FFDD
COUNT   INC     $0040           ; FFDE
        RTS                     ; FFE1
        FCB     0,0             ; FFE2
HIDDEN  INCB                    ; FFE4
        BNE     AGAIN           ; FFE5
        FCB     0,2,3,4,0,2,3,4,0,2,3,4,0,2,3,4,0
        FDB     RESET,RESET,RESET,RESET
)";

// The statements from an address on, with single blanks.
std::string statements(const Disassembly& text, uint16_t address, size_t count = 1) {
    std::vector<std::string> lines;
    for (const Disassembly::Row& row : std::span(text.rows()).subspan(text.row_at(address), count))
        lines.push_back(join(words_of(source_line(text.label(row.range.first), text.operation(row), text.operand(row),
                                                  text.comment(row))),
                             " "));
    return join(lines, " | ");
}

class RomEditing : public testing::Test {
protected:
    std::string shown(uint16_t address, size_t count = 1) { return statements(editor.text(), address, count); }
    std::string file() const { return scratch.read("rom.bin.notes"); }
    Debugger& debugger() { return workspace.debugger(); }

    const Scratch scratch;
    const std::string bytes = write_raw(assemble({"rom.asm", kSmallRom}).image), path = scratch.write("rom.bin", bytes);
    Workspace workspace{Launch{{path + "@0xFFD0"}}};
    RomEditor editor{workspace};
};

TEST_F(RomEditing, NotesComeBackWithTheLoadAddress) {
    editor.name(0xFFDE, "Count");
    editor.name(0x40, "TICKS");
    editor.comment(0xFFDE, "once a pass");
    editor.mark({Mark::Kind::addresses, {0xFFE2, 0xFFE3}});
    Workspace again(Launch{{path}});
    EXPECT_EQ(statements(RomEditor(again).text(), 0xFFDE, 3), "Count INC TICKS ; once a pass | RTS | FDB $0000");
    EXPECT_EQ(scratch.read("rom.bin"), bytes);
}

TEST_F(RomEditing, NamesWorkInBreakpointsAndTheRunGoesOn) {
    run_for(debugger(), 100);
    editor.name(0xFFDE, "COUNT");
    debugger().add_breakpoint("COUNT");
    editor.name(0xFFDE, "TALLY");
    EXPECT_EQ(debugger().now(), 100);
    run_for(debugger());
    EXPECT_EQ(place_of_pc(debugger()), "TALLY");
    EXPECT_EQ(editor.resolve("tally+1"), 0xFFDF);
    EXPECT_EQ(editor.resolve("LFFD0"), 0xFFD0);
    EXPECT_THAT([&] { editor.name(0xFFD0, "tally"); }, ThrowsMessage<Error>(HasSubstr("name of $FFDE already")));
}

TEST_F(RomEditing, WhatRanIsCodeForTheCommandToo) {
    ASSERT_THAT(shown(0xFFE4), HasSubstr("FCB"));
    run_for(debugger(), 100);
    EXPECT_EQ(shown(0xFFE4, 2), "INCB | BNE LFFD3");
    editor.save_source(scratch.path("rom.asm"));
    EXPECT_THAT(file(), testing::EndsWith("\nFFE4 ran\n"));
    EXPECT_EQ(scratch.phi2("dis rom.bin").out, scratch.read("rom.asm"));
}

TEST_F(RomEditing, APatchIsPaddedRunsLastsAndCanBeUndone) {
    run_for(debugger(), 100);
    const RomEditor::Fitting fitting = editor.fit(0xFFDE, "inx");
    EXPECT_EQ(fitting.padding, 2);
    editor.patch(fitting.bytes);
    EXPECT_EQ(debugger().now(), 100);
    EXPECT_EQ(shown(0xFFDE, 3), "LFFDE INX ; patched, was 7C 00 40 | NOP | NOP");
    debugger().restart();
    run_for(debugger(), 100);
    EXPECT_EQ(debugger().machine().peek(0x40), 0);
    EXPECT_GT(debugger().machine().registers().x, 0);

    editor.unpatch({0xFFDF, 0xFFDF});
    EXPECT_EQ(shown(0xFFDE), "LFFDE INC $0040");
    EXPECT_THAT(file(), Not(HasSubstr("patch")));
}

TEST_F(RomEditing, APatchTakesLabelsAndSaysWhatItCovers) {
    editor.name(0x40, "TICKS");
    EXPECT_EQ(editor.fit(0xFFD6, "LDA B TICKS").bytes, (Segment{0xFFD6, {0xD6, 0x40}}));
    const RomEditor::Fitting longer = editor.fit(0xFFD6, "JMP LFFDE+3");
    EXPECT_EQ(longer.bytes, (Segment{0xFFD6, {0x7E, 0xFF, 0xE1}}));
    EXPECT_THAT(longer.covers, testing::ElementsAre("ASLA"));
    for (const char* wrong : {"", "LDAA #300", "BRA TICKS-$1000", "JMP NOWHERE", "ORG 5", "RMB 2"})
        EXPECT_THROW(editor.fit(0xFFD6, wrong), Error) << wrong;
    EXPECT_THROW(editor.fit(0xFFFE, "JMP 0"), Error);
    EXPECT_THAT([&] { editor.fit(0x100, "NOP"); }, ThrowsMessage<Error>(HasSubstr("no byte at $0100")));
}

TEST_F(RomEditing, SavesThePatchedImageInEachFormatButNotOverTheRom) {
    editor.patch({0xFFD7, {0x55}});
    debugger().poke(0xFFD1, 1, 0x33);  // the run's own changes are no patch
    std::string patched = bytes;
    patched[7] = 0x55;
    for (const auto& [name, opening] : {std::pair{"p.bin", '\x8E'}, {"p.s19", 'S'}, {"p.hex", ':'}}) {
        editor.save_image(0xFFD0, scratch.path(name));
        EXPECT_EQ(scratch.read(name)[0], opening);
        EXPECT_EQ(write_raw(load_program(scratch.path(name), {.raw_address = 0xFFD0}).image), patched);
    }
    for (const std::string& wrong : {path, path + ".notes", scratch.path("p.txt")})
        EXPECT_THROW(editor.save_image(0xFFD0, wrong), Error) << wrong;
}

TEST_F(RomEditing, SavesNothingFromNotesThatCannotBeRead) {
    editor.patch({0xFFD7, {0x55}});
    scratch.write("rom.bin.notes", file() + "<<<<<<< ours\n");
    EXPECT_THROW(editor.check_files(), Error);
    EXPECT_THROW(editor.save_image(0xFFD0, scratch.path("p.bin")), Error);
    EXPECT_THROW(editor.save_source(scratch.path("p.asm")), Error);
}

TEST_F(RomEditing, KeepsWhatOthersWroteMeanwhile) {
    editor.name(0xFFD0, "RESET");
    scratch.write("rom.bin.notes", file() + "# from a friend\nFFD7 patch 55 was 72\n");
    editor.name(0xFFDE, "COUNT");
    EXPECT_THAT(file(), HasSubstr("FFD0 name RESET\n# from a friend\nFFD7 patch 55 was 72\nFFDE name COUNT\n"));
    EXPECT_EQ(debugger().machine().peek(0xFFD7), 0x55);

    scratch.write("rom.bin.notes", "phi2 notes 1\nFFD0 name COLD\n");
    EXPECT_TRUE(editor.check_files());
    EXPECT_EQ(shown(0xFFD0), "COLD LDS #$01FF");
    EXPECT_EQ(debugger().machine().peek(0xFFD7), 0x72);
}

TEST_F(RomEditing, NeverWritesOverWhatItCannotRead) {
    editor.name(0xFFD0, "RESET");
    for (const char* text : {"phi2 notes 2\n", "phi2 notes 1\n<<<<<<< HEAD\n", "Bought in 1977.\n"}) {
        scratch.write("rom.bin.notes", text);
        for (int attempt = 0; attempt < 2; ++attempt) EXPECT_THROW(editor.name(0xFFDE, "COUNT"), Error) << text;
        EXPECT_EQ(file(), text);
    }
    std::filesystem::remove(path + ".notes");
    std::filesystem::create_directory(path + ".notes");
    EXPECT_THAT([&] { editor.name(0xFFDE, "COUNT"); }, ThrowsMessage<Error>(HasSubstr("Nothing was changed")));
    EXPECT_EQ(debugger().image().find_symbol("COUNT"), nullptr);
}

TEST_F(RomEditing, EachOfSeveralRomsHasItsOwnNotes) {
    Workspace both(Launch{{path + "@0xFFD0", scratch.write("low.bin", "\x4C\x39") + "@0x100"}});
    RomEditor(both).name(0x100, "BUMP");
    RomEditor(both).name(0xFFD0, "RESET");
    EXPECT_THAT(scratch.read("low.bin.notes"), testing::EndsWith("0100 name BUMP\n"));
    EXPECT_THAT(file(), Not(HasSubstr("BUMP")));
    Workspace again(Launch{{path, scratch.path("low.bin")}});
    EXPECT_EQ(again.debugger().map().name(0x100) + again.debugger().map().name(0xFFD0), "BUMPRESET");
}

TEST_F(RomEditing, TheCursorFollowsOperandsAndReferencesAndComesBack) {
    const Disassembly& text = editor.text();
    RowCursor cursor;
    cursor.move_to(0xFFD0);
    EXPECT_EQ(cursor.first_reference(text), "Reference 1 of 4 to LFFD0");
    EXPECT_EQ(cursor.next_reference(), "Reference 2 of 4 to LFFD0");
    EXPECT_EQ(cursor.address(), 0xFFFA);
    cursor.go_back();
    cursor.move_by_rows(text, 1, false);
    cursor.follow_operand(text);
    EXPECT_EQ(cursor.selection(text), (AddressRange{0xFFDE, 0xFFE0}));
    cursor.move_by_rows(text, 1, true);
    cursor.move_by_byte(text, true, true);
    EXPECT_EQ(cursor.selection(text), (AddressRange{0xFFDE, 0xFFE2}));
    cursor.go_back();
    EXPECT_EQ(cursor.address(), 0xFFD3);
    EXPECT_THROW(cursor.go_back(), Error);
}

std::string live_statements(Debugger& debugger, uint16_t address, size_t count) {
    return statements(LiveDisassembly().of(debugger.machine(), debugger.map(), debugger.profile(), {}), address, count);
}

TEST(LiveRows, ShowCodeThatWasWrittenOrChanged) {
    Debugger debugger = debug_source(R"(
        ORG     $100
GO      LDX     #$4C39
        STX     $200
        LDAA    #$5C
        STAA    SPOT
        STAA    $300
        LDX     #$200
SPOT    LDAB    #$01
        JSR     0,X
        BRA     *)",
                                     {.sets = {"pc=GO", "sp=$1FF"}});
    EXPECT_EQ(live_statements(debugger, 0x111, 1), "SPOT LDAB #$01");
    run_for(debugger, 100);
    EXPECT_EQ(live_statements(debugger, 0x111, 3), "SPOT INCB | NOP | JSR 0,X");
    EXPECT_EQ(live_statements(debugger, 0x200, 2), "INCA | RTS");
    EXPECT_THAT(live_statements(debugger, 0x300, 1), testing::AnyOf(HasSubstr("FCB"), HasSubstr("FILL")));
}

TEST(LiveRows, AlwaysBeginAtTheProgramCounter) {
    Debugger debugger = debug_source(" ORG $100\nGO BRA *+3\n CPX #$4C14\n RTS", {.sets = {"pc=GO"}});
    for (const char* expected : {"INCA", "NBA ; undocumented"}) {
        debugger.step_into();
        EXPECT_THAT(live_statements(debugger, debugger.machine().registers().pc, 1), testing::EndsWith(expected));
    }
}

}  // namespace
}  // namespace phi2::test
