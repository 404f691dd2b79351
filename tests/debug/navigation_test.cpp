// Finding text and names. The legacy bytes here are from Python's codecs.
#include "phi2/debug/editor/navigation.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "phi2/debug/editor/editing.h"
#include "phi2/debug/editor/search.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<size_t> match_starts(const std::string& bytes, const Query& query) {
    std::vector<size_t> starts;
    for (const TextRange& match : find_all(TextBuffer(bytes), query)) starts.push_back(match.begin);
    return starts;
}

TEST(Search, HasOptionsForCaseAndWholeWords) {
    const std::string text = "LOOP loop LOOP2 _LOOP #LOOP\n";
    EXPECT_THAT(match_starts(text, {"loop"}), ElementsAre(0, 5, 10, 17, 23));
    EXPECT_THAT(match_starts(text, {"loop", true}), ElementsAre(5));
    EXPECT_THAT(match_starts(text, {"loop", false, true}), ElementsAre(0, 5, 23));
    EXPECT_THAT(match_starts("A#X A#XY", {"#X", false, true}), ElementsAre(1));
    EXPECT_THAT(match_starts("aaaaa", {"aa"}), ElementsAre(0, 2));
    EXPECT_THAT(match_starts("a\nb", {"a\nb"}), ElementsAre());
    EXPECT_THAT(match_starts("a", {""}), ElementsAre());
}

TEST(Search, NeverMatchesPartOfACharacter) {
    // In Shift-JIS, 本 ends in the byte of '{', and 表 in that of the backslash.
    const std::string bytes = "; \x93\xFA\x96\x7B\x8C\xEA\x95\x5C {\n";
    EXPECT_THAT(match_starts(bytes, {"{"}), ElementsAre(11));
    EXPECT_THAT(match_starts(bytes, {"\\"}), ElementsAre());
    EXPECT_THAT(match_starts(bytes, {"本語"}), ElementsAre(4));
    // U+4141 and then 'A'.
    EXPECT_THAT(match_starts("\xFF\xFE\x41\x41\x41\0"s, {"A"}), ElementsAre(4));
}

TEST(Search, GoesRoundBothEnds) {
    TextBuffer buffer("x a\na\n");
    Search search;
    search.query = {"a"};
    EXPECT_FALSE(search.select(buffer, Search::Match::next));
    EXPECT_FALSE(search.select(buffer, Search::Match::next));
    EXPECT_EQ(search.selected(buffer), 1U);
    EXPECT_TRUE(search.select(buffer, Search::Match::next));
    EXPECT_EQ(search.selected(buffer), 0U);
    EXPECT_TRUE(search.select(buffer, Search::Match::previous));
    EXPECT_EQ(buffer.selection().range().begin, 4U);
}

TEST(Search, AQueryBeingTypedStartsFromWhereTheCaretWas) {
    TextBuffer buffer("LDX LDA LDX");
    move_caret_to(buffer, 1, false);
    Search search;
    for (const auto& [text, start] : {std::pair{"LD", 4U}, {"LDX", 8U}, {"LDXY", 8U}, {"LD", 4U}}) {
        search.query.text = text;
        search.select(buffer, Search::Match::nearest);
        EXPECT_EQ(buffer.selection().range().begin, start) << text;
    }
}

TEST(Search, ReplacingOneFindsItFirstAndSkipsWhatItPutIn) {
    TextBuffer buffer("a a");
    Search search;
    search.query = {"a"};
    for (const char* expected : {"a a", "aa a", "aa aa"}) {
        search.replace(buffer, "aa");
        EXPECT_EQ(buffer.bytes(), expected);
    }
}

TEST(Search, ReplacingAllChangesOnlyTheMatchesAndIsUndoneAtOnce) {
    const std::vector<std::pair<std::string, std::string>> texts{
        {"\xEF\xBB\xBFgo\r\nGO\rx\ngo\x1A", "\xEF\xBB\xBF°\r\n°\rx\n°\x1A"},
        {"go ; \xE9l\xE9ments \x81 go\r\n", "\xB0 ; \xE9l\xE9ments \x81 \xB0\r\n"},
        {"go ; \x93\xFA\x96\x7B\x8C\xEA go\r\n", "\x81\x8B ; \x93\xFA\x96\x7B\x8C\xEA \x81\x8B\r\n"},
        {"\xFE\xFF\0g\0o\0\r\0\n\0G\0O"s, "\xFE\xFF\0\xB0\0\r\0\n\0\xB0"s}};
    for (const auto& [before, after] : texts) {
        TextBuffer buffer(before);
        Search search;
        search.query = {"go"};
        EXPECT_GE(search.replace_all(buffer, "°"), 2U);
        EXPECT_EQ(buffer.bytes(), after);
        buffer.undo();
        EXPECT_EQ(buffer.bytes(), before);
    }
}

TEST(Search, AReplacementThatCannotBeMadeChangesNothing) {
    Search search;
    search.query = {"go"};
    TextBuffer latin("go ; \xE9l\xE9ments\n"), read_only("go", true);
    EXPECT_THROW(search.replace_all(latin, "表"), Error);
    EXPECT_THROW(search.replace_all(read_only, "x"), Error);
    EXPECT_EQ(latin.revision() + read_only.revision(), 0U);
}

class Navigation : public testing::Test {
protected:
    Navigation() {
        scratch.write("io.inc", "PORT EQU $8004\nSEND MACRO\n STAA PORT\n ENDM\n");
        open("\tINCLUDE \"io.inc\"\nTOP\tLDAA\tPORT ; é PORT\n\tSEND\n\tIF FAST\n\tJMP TOP\n\tENDIF\n\tBRA TOP\n");
    }
    void open(const std::string& bytes) {
        workspace = Workspace::open(scratch.write("a.asm", bytes), {{.defines = {{"FAST", 0}}}});
    }
    TextBuffer& buffer() { return workspace.documents()[document].buffer; }
    SourceIndex index() { return {workspace, workspace.launch().load.assembler}; }
    // Just inside the first such text.
    void point_at(const std::string& text) {
        move_caret_to(buffer(), find_all(buffer(), {text}).at(0).begin + 1, false);
    }
    static std::vector<std::string> titles(const std::vector<Destination>& all) {
        std::vector<std::string> texts(all.size());
        std::ranges::transform(all, texts.begin(), &Destination::title);
        return texts;
    }

    Scratch scratch;
    Workspace workspace = Workspace::untitled({});
    size_t document = 0;
    Jumps jumps;
};

TEST_F(Navigation, FindsDefinitionsAndUsesAcrossFilesAndMacros) {
    point_at("PORT");
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("io.inc:1"));
    EXPECT_THAT(titles(index().uses(0)), testing::UnorderedElementsAre("a.asm:2", "io.inc:3"));
    point_at("SEND");
    jumps.go(workspace, document, index().definitions(0).at(0));
    EXPECT_EQ(document, 1U);
    EXPECT_EQ(buffer().text(buffer().selection().range()), "SEND");
}

TEST_F(Navigation, ANameInACommentOrUnderAFalseIfIsFoundBySpelling) {
    move_caret_to(buffer(), buffer().lines()[1].end, false);
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("io.inc:1"));
    move_caret_to(buffer(), buffer().lines()[4].end, false);
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("a.asm:2"));
    for (size_t line = 0; line < 7; ++line) EXPECT_EQ(index().is_skipped(0, line), line == 4) << line;
}

TEST_F(Navigation, SaysWhyThereIsNowhereToGo) {
    const auto refusal = [&](const char* words) { return ThrowsMessage<Error>(HasSubstr(words)); };
    const auto define = [&] { index().definitions(0); };
    EXPECT_THAT(define, refusal("on a name"));
    point_at("FAST");
    EXPECT_THAT(define, refusal("'FAST' is $0000, but no line defines it"));
    point_at("LDAA");
    EXPECT_THAT(define, refusal("does not define 'LDAA'"));
    EXPECT_THROW(line_numbered(buffer(), 0, "0"), Error);
    EXPECT_THROW(line_numbered(buffer(), 0, "$10"), Error);
    EXPECT_EQ(line_numbered(buffer(), 0, " 999 ").line, 7U);
}

TEST_F(Navigation, WorksOnTextThatIsUnsavedAndHasNeverAssembled) {
    open(" LDAA #\n INCLUDE \"io.inc\"\n");
    type_text(buffer(), " BRA MINE\nMINE STAB PORT\n");
    point_at("MINE");
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("a.asm:2"));
    point_at("PORT");
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("io.inc:1"));
}

TEST_F(Navigation, WorksInASavedStateWhoseFilesHaveGone) {
    SavedState state = starting_state(workspace.launch());
    std::filesystem::remove(scratch.path("io.inc"));
    workspace = Workspace(std::move(state));
    point_at("PORT");
    EXPECT_THAT(titles(index().definitions(0)), ElementsAre("io.inc:1"));
    EXPECT_FALSE(index().is_skipped(0, 4));
}

TEST_F(Navigation, AListingGoesByTheProgramsSymbols) {
    workspace = Workspace::open(
        scratch.write("a.lst", "E000 86 01          LDAA #1\nE002 01      TOP    NOP\nE003 20 FD          BRA TOP\n"),
        {});
    ASSERT_TRUE(workspace.errors().empty());
    move_caret_to(buffer(), buffer().lines()[2].end, false);
    EXPECT_EQ(index().definitions(0).at(0).line, 1U);
    EXPECT_THAT(titles(index().uses(0)), ElementsAre("a.lst:2", "a.lst:3"));
    EXPECT_THAT(titles(index().symbols()), ElementsAre("TOP"));
}

TEST_F(Navigation, ListsSymbolsByNameAndFiltersThem) {
    EXPECT_THAT(titles(filtered(index().symbols(), "p")), ElementsAre("PORT", "TOP"));
    EXPECT_THAT(titles(filtered(index().symbols(), "t")), ElementsAre("TOP", "FAST", "PORT"));
    EXPECT_THAT(titles(filtered(index().symbols(), "$8004")), ElementsAre("PORT"));
    EXPECT_THAT(titles(filtered(index().symbols(), "macro")), ElementsAre("SEND"));
}

TEST_F(Navigation, TheWayBackMovesWithTheText) {
    point_at("BRA");
    jumps.go(workspace, document, line_numbered(buffer(), 0, "1"));
    type_text(buffer(), "; one\n; two\n");
    Search search;
    search.query = {"TOP"};
    search.replace_all(buffer(), "BEGINNING");
    ASSERT_TRUE(jumps.back(workspace, document));
    EXPECT_EQ(buffer().line_at(buffer().selection().caret), 8U);
    EXPECT_FALSE(jumps.back(workspace, document));
    ASSERT_TRUE(jumps.forward(workspace, document));
    EXPECT_EQ(buffer().line_at(buffer().selection().caret), 2U);
}

}  // namespace
}  // namespace phi2::test
