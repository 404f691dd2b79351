// Source that has no file or does not assemble yet, going back to a file, and the list of recent ones.
#include <gmock/gmock.h>

#include <filesystem>
#include <string>
#include <thread>

#include "phi2/debug/editor/editing.h"
#include "phi2/debug/editor/recent_files.h"
#include "phi2/debug/workspace.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

class NewFiles : public testing::Test {
protected:
    Document& document(size_t index = 0) { return workspace.documents()[index]; }
    void rewrite(const std::string& text, size_t index = 0) {
        select_all(document(index).buffer);
        type_text(document(index).buffer, text);
        workspace.rebuild();
    }

    Scratch scratch;
    Workspace workspace = Workspace::untitled({});
};

TEST_F(NewFiles, TheStartingTextRunsAndIsNothingToLose) {
    workspace.debugger().run();
    workspace.debugger().advance(100);
    EXPECT_EQ(workspace.debugger().machine().peek(workspace.debugger().image().find_symbol("SUM")->value), 6 + 7);
    EXPECT_FALSE(workspace.has_unsaved_edits());
}

TEST_F(NewFiles, OnceSavedItIsThatFile) {
    scratch.write("io.inc", "PORT EQU 4\n");
    workspace.debugger().add_breakpoint("START");
    rewrite(" INCLUDE \"io.inc\"\nSTART STAA PORT\n");
    ASSERT_FALSE(workspace.errors().empty());
    const std::string path = scratch.path("mine.asm");
    workspace.save_as(document(), path);
    EXPECT_TRUE(workspace.errors().empty());
    EXPECT_THAT(workspace.launch().programs, testing::ElementsAre(path));
    EXPECT_EQ(workspace.debugger().program().name, path);
    EXPECT_EQ(workspace.debugger().breakpoints().size(), 1U);
    scratch.write("mine.asm", " WAI\n");
    workspace.check_files();
    EXPECT_EQ(workspace.debugger().image().at(0), 0x3E);
}

TEST_F(NewFiles, FaultyTextTakesItsNameToo) {
    rewrite(" LDAA #\n");
    workspace.save_as(document(), scratch.path("mine.asm"));
    EXPECT_EQ(workspace.debugger().program().name, scratch.path("mine.asm"));
    EXPECT_EQ(workspace.errors().at(0).place.file, scratch.path("mine.asm"));
}

TEST_F(NewFiles, OptionsWaitUntilTheSourceAssembles) {
    scratch.write("empty.asm", "");
    scratch.write("comment.asm", "; to do\n");
    scratch.write("faulty.asm", " LDAA #\n");
    for (const char* name : {"missing.asm", "empty.asm", "comment.asm", "faulty.asm"}) {
        const Launch launch{.programs = {scratch.path(name)},
                            .setup = parse_setup({.sets = {"N=5"}, .call = "GO"}),
                            .breakpoints = {"LAST if A == 5"},
                            .watchpoints = {"change N", "N"}};
        workspace = Workspace::open_for_editing(launch);
        workspace.add_launch_breakpoints(launch);
        EXPECT_FALSE(workspace.errors().empty()) << name;
        rewrite("N RMB 1\n WAI\nGO LDAA N\n NOP\nLAST RTS\n");
        workspace.debugger().run();
        workspace.debugger().advance(100);
        EXPECT_EQ(workspace.debugger().machine().registers().pc, 5) << name;
        EXPECT_EQ(workspace.debugger().breakpoints().at(1).text(), "change N");
        EXPECT_EQ(workspace.debugger().breakpoints().at(2).text(), "write N");
    }
    EXPECT_FALSE(std::filesystem::exists(scratch.path("missing.asm")));
}

TEST_F(NewFiles, OtherThingsThatAreMissingAreStillErrors) {
    const std::string faulty = scratch.write("faulty.asm", " LDAA #\n"), good = scratch.write("good.asm", " RTS\n");
    for (const char* name : {"no/a.asm", "a.s19", "a.bin", "a.state", "a.toml", "a.asm@0"}) {
        EXPECT_THROW(Workspace::open_for_editing({{scratch.path(name)}}), Error) << name;
        EXPECT_THROW(Workspace::open_for_editing({{faulty, scratch.path(name)}}), Error) << name;
    }
    EXPECT_THROW(Workspace::open_for_editing({{"byte1997"}}), Error);
    EXPECT_THROW(Workspace::open_for_editing({{good}, {}, {.call = "TYPO"}}), Error);
    EXPECT_THROW(Workspace::open(scratch.path("a.asm"), {}), Error);
}

TEST_F(NewFiles, OnlySourceIsADocumentBesideAFaultyOne) {
    const std::string faulty = scratch.write("faulty.asm", " LDAA #\n");
    workspace = Workspace::open_for_editing({{scratch.write("a.s19", "S10502000139BE\nS9030200FA\n"), faulty}});
    ASSERT_EQ(workspace.documents().size(), 1U);
    EXPECT_EQ(document().path(), faulty);
}

TEST_F(NewFiles, AMissingFileIsMadeBySavingAndNotOverAnother) {
    workspace = Workspace::open_for_editing({{scratch.path("a.asm"), scratch.path("b.asm")}});
    workspace.check_files();
    EXPECT_FALSE(workspace.has_unsaved_edits());
    EXPECT_TRUE(document().save());
    EXPECT_EQ(scratch.read("a.asm"), "");
    rewrite(" NOP\n", 1);
    scratch.write("b.asm", " RTS\n");
    EXPECT_THROW(document(1).save(), ChangedOnDisk);
}

TEST_F(NewFiles, RevertingReadsTheFileAndCanBeUndone) {
    workspace = Workspace::open(scratch.write("a.asm", " NOP\r\n"), {});
    rewrite(" INX\n");
    document().revert();
    EXPECT_EQ(document().buffer.bytes(), " NOP\r\n");
    document().buffer.undo();
    EXPECT_EQ(document().buffer.bytes(), " INX\r\n");
    scratch.write("a.asm", " RTS\n");
    document().revert();
    EXPECT_EQ(document().buffer.bytes(), " RTS\n");
    EXPECT_FALSE(document().is_unsaved());
    std::filesystem::remove(scratch.path("a.asm"));
    EXPECT_THROW(document().revert(), Error);
}

class Recent : public testing::Test {
protected:
    std::string file(size_t number) {
        return std::filesystem::canonical(scratch.write(std::to_string(number) + " é.asm", "")).string();
    }

    Scratch scratch;
    RecentFiles recent{scratch.path("state/recent")};
};

TEST_F(Recent, KeepsTheLatestTenOnceEach) {
    for (size_t number = 0; number < 12; ++number) recent.add(file(number));
    recent.add(scratch.path("./5 é.asm"));
    recent.add(scratch.path("missing.asm"));
    recent.remove(file(11));
    const std::vector<std::string> paths = recent.paths();
    ASSERT_EQ(paths.size(), 9U);
    EXPECT_EQ(paths[0], file(5));
    EXPECT_EQ(paths[1], file(10));
    EXPECT_EQ(paths[8], file(2));
}

TEST_F(Recent, WindowsAtOnceLoseNothing) {
    std::vector<std::thread> windows(RecentFiles::kMost);
    for (size_t number = 0; number < windows.size(); ++number)
        windows[number] = std::thread([this, path = file(number)] { recent.add(path); });
    for (std::thread& window : windows) window.join();
    EXPECT_EQ(recent.paths().size(), windows.size());
}

TEST_F(Recent, ReadsVersion1AndLeavesALaterOneAlone) {
    const std::string first = scratch.path("a.asm"), second = scratch.path("b c.s19");
    const RecentFiles saved(scratch.write("list", "\xEF\xBB\xBFphi2 recent files 1\r\n" + first + "\r\n" + second));
    EXPECT_THAT(saved.paths(), testing::ElementsAre(first, second));
    scratch.write("list", "phi2 recent files 2\n/a.asm\n");
    saved.add(file(0));
    EXPECT_TRUE(saved.paths().empty());
    EXPECT_EQ(scratch.read("list"), "phi2 recent files 2\n/a.asm\n");
}

}  // namespace
}  // namespace phi2::test
