// That no save loses anything, and that no edit is lost.
#include <gmock/gmock.h>

#include <filesystem>

#include "phi2/debug/editor/editing.h"
#include "phi2/debug/workspace.h"
#include "phi2/platform/text.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

class Documents : public testing::Test {
protected:
    Document& document(size_t index = 0) { return workspace.documents()[index]; }
    void type(const std::string& text, size_t index = 0) { type_text(document(index).buffer, text); }
    void open(const std::string& bytes) { workspace = Workspace::open(scratch.write("a.asm", bytes), {}); }

    // As if the process had been killed with these edits.
    RecoveryCopy abandon() {
        Recovery(folder).update(workspace.documents(), workspace.debugger().program().name);
        const std::vector<RecoveryCopy> copies = Recovery(folder).abandoned();
        EXPECT_EQ(copies.size(), 1U);
        return copies.at(0);
    }

    Scratch scratch;
    std::string path = scratch.write("a.asm", " NOP\n"), folder = scratch.path("state");
    Workspace workspace = Workspace::open(path, {});
};

TEST_F(Documents, ADeviceIsNoPlaceToSave) {
    type("X");
    EXPECT_THROW(document().save_as(platform::kIsWindows ? scratch.path("nul.asm") : "/dev/null"), Error);
    EXPECT_TRUE(document().is_unsaved());
}

TEST_F(Documents, AnUneditedFileIsNeverWritten) {
    const FileStamp stamp = FileStamp::of(path);
    type("X");
    document().buffer.undo();
    EXPECT_FALSE(document().save());
    EXPECT_FALSE(document().save_as(scratch.path("./a.asm")));
    EXPECT_EQ(FileStamp::of(path), stamp);
}

TEST_F(Documents, KanaInStringsAssembleToTheirOwnBytes) {
    const std::string source = " FCC \"\xC3\xBD\" ; \x93\xFA\x96\x7B\x8C\xEA\r\n\x1A";
    open(source);
    type(" FCC \"ｷｰ\"\n");
    workspace.rebuild();
    // JIS X 0201 has these four at $B7, $B0, $C3 and $BD. The last two are also one character of UTF-8.
    EXPECT_THAT(workspace.debugger().image().segments().at(0).bytes, testing::ElementsAre(0xB7, 0xB0, 0xC3, 0xBD));
    document().save();
    EXPECT_EQ(scratch.read("a.asm"), " FCC \"\xB7\xB0\"\r\n" + source);
}

TEST_F(Documents, AChangeOnDiskIsNotOverwrittenUntilThatIsChosen) {
    type("MINE");
    scratch.write("a.asm", " RTS\n");
    EXPECT_THROW(document().save(), ChangedOnDisk);  // even before it has been noticed
    workspace.check_files();
    EXPECT_THROW(document().save_as(scratch.path("./a.asm")), ChangedOnDisk);
    document().resolve(false);
    scratch.write("a.asm", " WAI\n");
    EXPECT_THROW(document().save(), ChangedOnDisk);  // the choice was about another change
    EXPECT_EQ(scratch.read("a.asm"), " WAI\n");
    document().resolve(false);
    EXPECT_TRUE(document().save());
    EXPECT_EQ(scratch.read("a.asm"), "MINE NOP\n");
}

TEST_F(Documents, LoadingTheOtherTextCanBeUndone) {
    type("MINE");
    scratch.write("a.asm", " RTS\n");
    workspace.check_files();
    EXPECT_TRUE(document().take_news());
    EXPECT_FALSE(document().take_news());
    document().resolve(true);
    EXPECT_FALSE(workspace.has_unsaved_edits());
    document().buffer.undo();
    EXPECT_EQ(document().buffer.bytes(), "MINE NOP\n");
}

TEST_F(Documents, ADeletedFileIsUnsavedUntilItIsBack) {
    std::filesystem::remove(path);
    EXPECT_TRUE(workspace.check_files());
    EXPECT_TRUE(workspace.has_unsaved_edits());
    EXPECT_TRUE(document().save());
    EXPECT_EQ(scratch.read("a.asm"), " NOP\n");

    std::filesystem::remove(path);
    workspace.check_files();
    scratch.write("a.asm", " RTS\n");
    workspace.check_files();
    EXPECT_FALSE(workspace.has_unsaved_edits());
    EXPECT_EQ(workspace.debugger().image().at(0), 0x39);
}

TEST_F(Documents, AFileWithTwoNamesIsOneDocument) {
    scratch.write("b.inc", " NOP\n");
    open(" INCLUDE \"b.inc\"\n INCLUDE \"./b.inc\"\n");
    ASSERT_EQ(workspace.documents().size(), 2U);
    type(" RTS\n", 1);
    workspace.rebuild();
    EXPECT_EQ(workspace.debugger().image().size(), 4U);
}

TEST_F(Documents, NothingIsSavedOverAnotherOfTheProgramsFiles) {
    const std::string rom = scratch.write("m.rom", "\x01\x39");
    workspace = Workspace(Launch{{path, rom}, {.raw_address = 0xE000}});
    EXPECT_EQ(workspace.documents().size(), 1U);
    EXPECT_THROW(workspace.check_output(rom, &document()), Error);
    EXPECT_THROW(workspace.check_output(path), Error);
    EXPECT_NO_THROW(workspace.check_output(path, &document()));
}

TEST_F(Documents, ACopyIsOfferedOnlyOnceItsProcessHasEnded) {
    Recovery living(folder);
    type("MINE");
    living.update(workspace.documents(), path);
    EXPECT_FALSE(std::filesystem::is_empty(folder));
    EXPECT_TRUE(Recovery(folder).abandoned().empty());
    document().save();
    living.update(workspace.documents(), path);
    EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST_F(Documents, RecoveredEditsAreUnsavedAndCanBeUndone) {
    open(" NOP ; \x93\xFA\x96\x7B\r\n\x1A");
    type(" RTS\n");
    const RecoveryCopy copy = abandon();
    workspace = Workspace::open(path, {});
    ASSERT_EQ(workspace.recover(copy), &document());
    EXPECT_EQ(workspace.debugger().image().at(0), 0x39);
    document().buffer.undo();
    EXPECT_FALSE(document().is_edited());
    document().buffer.redo();
    document().save();
    EXPECT_EQ(scratch.read("a.asm"), " RTS\r\n NOP ; \x93\xFA\x96\x7B\r\n\x1A");
    Recovery::discard(copy.location);
    EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST_F(Documents, RecoveredEditsDoNotOverwriteALaterChange) {
    type("MINE");
    const RecoveryCopy copy = abandon();
    scratch.write("a.asm", " WAI\n");
    workspace = Workspace(copy);
    EXPECT_EQ(document().buffer.bytes(), "MINE NOP\n");
    EXPECT_THROW(document().save(), ChangedOnDisk);
}

TEST_F(Documents, EditsToAnIncludedFileThatHasGoneBringTheirProgram) {
    scratch.write("b.inc", " NOP\n");
    open(" WAI\n INCLUDE \"b.inc\"\n");
    type(" RTS\n", 1);
    const RecoveryCopy copy = abandon();
    std::filesystem::remove(scratch.path("b.inc"));
    EXPECT_EQ(Workspace(Launch{{"byte1979"}}).recover(copy), nullptr);
    workspace = Workspace(copy);
    EXPECT_THAT(workspace.debugger().image().segments().at(0).bytes, testing::ElementsAre(0x3E, 0x39, 0x01));
    document().save();
    EXPECT_EQ(scratch.read("b.inc"), " RTS\n NOP\n");
}

TEST_F(Documents, EditsToABundledRomAreRecoveredToo) {
    workspace = Workspace(Launch{{"byte1979"}});
    type("MINE EQU 7\n");
    workspace = Workspace(abandon());
    EXPECT_NE(workspace.debugger().image().find_symbol("MINE"), nullptr);
    EXPECT_TRUE(workspace.has_unsaved_edits());
}

TEST_F(Documents, ARomIsToldFromFaultySource) {
    const auto suggestion = [&](const char* name, const std::string& bytes) {
        return suggest_load_address(scratch.write(name, bytes), {});
    };
    const std::string erased = "\x86 \x39" + std::string(1019, '\xFF') + "\xE0\xD0";
    EXPECT_EQ(suggestion("monitor", erased), 0xE000);
    EXPECT_EQ(suggestion("starts_as_a_comment", '*' + erased.substr(1)), 0xE000);
    EXPECT_EQ(suggestion("code", "\x86\x01\x97\x02\x39"), 0);
    EXPECT_EQ(suggestion("messages.rom", "HELLO WORLD"), 0);
    EXPECT_EQ(suggestion("faulty", " LDAA # ; \x93\xFA\x96\x7B\r\n\x1A"), std::nullopt);
    EXPECT_EQ(suggestion("records.bin", "S10502000139BE\nS9030200FA\n"), std::nullopt);
    EXPECT_THROW(suggestion("damaged.s19", "S10502000139BF\nS9030200FA\n"), Error);
}

}  // namespace
}  // namespace phi2::test
