// The legacy bytes here are from Python's codecs.
#include <gmock/gmock.h>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/debug/editor/document.h"
#include "phi2/debug/editor/editing.h"
#include "support/property.h"

namespace phi2::test {
namespace {

using namespace std::string_literals;

struct SavedText {
    std::string bytes;
    Charset charset;
    std::string shown;
};

const std::vector<SavedText>& saved_texts() {
    static const std::vector<SavedText> texts{
        {"", Charset::utf8, ""},
        {"\xEF\xBB\xBF NOP ; \U0001F600\u3000\u00A0\u200B\r\n", Charset::utf8, " NOP ; \U0001F600\u3000\u00A0\u200B\n"},
        {"a\r\nb\nc\rd\r\r\ne", Charset::utf8, "a\nb\nc\nd\ne"},
        {" RTS\r\n\x1A\x1A\0\0"s, Charset::utf8, " RTS\n"},
        {"; é ü \x81 \xB0\n", Charset::utf8, "; é ü \uFFFD °\n"},
        {"; 90\xB0 \xE9l\xE9ments \x93q\x94\n", Charset::windows1252, "; 90° éléments “q”\n"},
        {"; Gr\xF6\xDF\x65 f\xFCr \xC4nderung \xA9 1979\n", Charset::windows1252, "; Größe für Änderung © 1979\n"},
        {"; don\x92t \x96 5 \xB5s\n", Charset::windows1252, "; don’t – 5 µs\n"},
        {"; \x93\xFA\x96\x7B\x8C\xEA\x81\x40\x95\x5C\x8E\xA6\r\n", Charset::shift_jis, "; 日本語\u3000表示\n"},
        {" FCC \"\xC3\xBD\xC4 \xB6\xC5\xB7\xB0\"\n", Charset::shift_jis, " FCC \"ﾃｽﾄ ｶﾅｷｰ\"\n"},
        {"; \x83\x65\x83\x58\x83\x67\x82\xA0 \x83\n", Charset::shift_jis, "; テストあ \uFFFD\n"},
        {"; \xC9\xCD\xCD\xCD\xCD\xBB\r\n; \xBA 90\xF8\xBA\r\n\x1A", Charset::cp437, "; ╔════╗\n; ║ 90°║\n"},
        {"; f\x81r \x82l\x82ments\n", Charset::cp437, "; für éléments\n"},
        {"\xFF\xFE;\0\x3D\xD8\x00\xDE\r\0\n\0\x0A\x4E\x00\xD8\x1A\0!"s, Charset::utf16le, ";\U0001F600\n上\uFFFD"},
        {"\0N\0O\0P\0\n"s, Charset::utf16be, "NOP\n"},
        {"\xFF\xFE\0\0A\0\0\0\n\0\0\0"s, Charset::utf32le, "A\n"},
    };
    return texts;
}

TEST(TextBuffers, ShowEachCharsetAndKeepItsBytes) {
    for (const SavedText& saved : saved_texts()) {
        const TextBuffer buffer(saved.bytes);
        EXPECT_STREQ(charset_name(buffer.charset()), charset_name(saved.charset)) << saved.shown;
        EXPECT_EQ(buffer.text(buffer.all()), saved.shown);
        EXPECT_EQ(buffer.bytes(), saved.bytes);
    }
}

std::string typed_at_end_of_first_line(const std::string& bytes, std::string_view text) {
    TextBuffer buffer(bytes);
    move_caret(buffer, Motion::line_end, false);
    type_text(buffer, text);
    return buffer.bytes();
}

TEST(TextBuffers, TypeInTheFilesCharsetAndLineEnds) {
    EXPECT_EQ(typed_at_end_of_first_line("\x82\xA0\x82\xA0\r\nb\n", "表\n"), "\x82\xA0\x82\xA0\x95\x5C\r\n\r\nb\n");
    EXPECT_EQ(typed_at_end_of_first_line("\xC4\xC4\xC4\r", "é\n"), "\xC4\xC4\xC4\x82\r\r");
    EXPECT_EQ(typed_at_end_of_first_line("90\xB0\x1A", "é€"), "90\xB0\xE9\x80\x1A");
    EXPECT_EQ(typed_at_end_of_first_line("\xFE\xFF\0a"s, "\U0001F600\n"), "\xFE\xFF\0a\xD8\x3D\xDE\x00\0\n"s);
    EXPECT_EQ(typed_at_end_of_first_line("a\n", "é\r\nb"), "aé\nb\n");
}

TEST(TextBuffers, ANewLineBelowACarriageReturnDoesNotJoinIt) {
    TextBuffer buffer("a\rb\n");
    move_caret_down(buffer, 1, false);
    type_text(buffer, "\n");
    EXPECT_EQ(buffer.text(buffer.all()), "a\n\nb\n");
}

TEST(TextBuffers, RefuseACharacterThatTheCharsetLacks) {
    for (const char* text : {"é", "ok ¥"}) {
        TextBuffer buffer("\x82\xA0\x82\xA0");
        select_all(buffer);
        EXPECT_THAT([&] { type_text(buffer, text); },
                    testing::ThrowsMessage<Error>(testing::HasSubstr("Shift-JIS, which has no")));
        EXPECT_EQ(buffer.bytes(), "\x82\xA0\x82\xA0");
    }
}

TEST(TextBuffers, MovedTextKeepsEvenItsInvalidBytes) {
    TextBuffer buffer("\x82\xA0\x82\xA0\x82\xA0 \x83\r\nb\n");
    select_line(buffer);
    const Clipping clipping = copy_selection(buffer);
    erase_text(buffer, Motion::left);
    move_caret(buffer, Motion::text_end, false);
    paste_text(buffer, clipping.text, clipping);
    EXPECT_EQ(buffer.bytes(), "b\n\x82\xA0\x82\xA0\x82\xA0 \x83\r\n");
}

TEST(TextBuffers, BackspaceTakesAWholeCharacterThoughItEndsInABackslash) {
    TextBuffer buffer("\x8E\xA6\x95\x5C");
    move_caret(buffer, Motion::text_end, false);
    erase_text(buffer, Motion::left);
    EXPECT_EQ(buffer.bytes(), "\x8E\xA6");
}

TEST(TextBuffers, TheCaretKeepsItsColumnOverTabsAndWideCharacters) {
    TextBuffer buffer("12345678X\n\n日本\tX\n");
    move_caret_to(buffer, 8, false);
    move_caret_down(buffer, 1, false);
    move_caret_down(buffer, 1, false);
    EXPECT_EQ(buffer.character_at(buffer.selection().caret).utf8, "X");
    EXPECT_EQ(buffer.column_at(buffer.before(buffer.selection().caret)), 4U);
}

TEST(TextBuffers, MoveByWordsAndIndentBlocks) {
    TextBuffer buffer("GO  LDAA #1\r\n\r\n  RTS\nEND");
    move_caret(buffer, Motion::word_right, false);
    select_word(buffer);
    EXPECT_EQ(copy_selection(buffer).text, "LDAA");
    erase_text(buffer, Motion::left);
    erase_text(buffer, Motion::word_left);
    move_caret_down(buffer, 3, true);
    indent(buffer);
    EXPECT_EQ(buffer.bytes(), "\t #1\r\n\r\n\t  RTS\nEND");
    outdent(buffer);
    outdent(buffer);
    EXPECT_EQ(buffer.bytes(), "#1\r\n\r\nRTS\nEND");
}

TEST(TextBuffers, UndoTakesBackAWordOrAnyDeletion) {
    const std::string big(100'000, '\n');
    TextBuffer buffer(big);
    select_all(buffer);
    erase_text(buffer, Motion::left);
    for (const char* key : {"G", "O", " ", "R", "T", "S"}) type_text(buffer, key);
    for (const std::string& earlier : {"GO "s, ""s, big}) {
        ASSERT_TRUE(buffer.undo());
        EXPECT_TRUE(buffer.bytes() == earlier);
    }
    EXPECT_EQ(buffer.selection().range().size(), big.size());
    EXPECT_FALSE(buffer.undo());
}

TEST(TextBuffers, UndoingAReloadBringsBackTheCharsetToo) {
    TextBuffer buffer("\xFF\xFE;\0"s);
    buffer.reset("\x82\xA0\x82\xA0\x1A");
    EXPECT_EQ(buffer.text(buffer.all()), "ああ");
    buffer.undo();
    EXPECT_EQ(buffer.text(buffer.all()), ";");
}

// A real file, followed by pieces of others and some noise.
std::string any_file() {
    const auto any_text = [] { return saved_texts()[any_below(saved_texts().size())].bytes; };
    std::string bytes = any_text();
    for (size_t pieces = any_below(4); pieces > 0; --pieces) {
        std::string noise(any_below(100), 0);
        for (char& byte : noise) byte = static_cast<char>(any_below(256));
        const std::string piece = any_below(4) == 0 ? noise : any_text();
        bytes += piece.substr(any_below(piece.size() + 1));
    }
    return bytes;
}

// Does anything that a user can, and checks that it touches no byte outside what the user pointed at.
void edit_at_random(TextBuffer& buffer) {
    const auto motion = static_cast<Motion>(any_below(8));
    const std::string before = buffer.bytes();
    TextRange allowed = buffer.selection().range();
    switch (any_below(8)) {
    case 0: move_caret(buffer, motion, any_below(2) == 0); break;
    case 1: move_caret_down(buffer, static_cast<ptrdiff_t>(any_below(5)) - 2, any_below(2) == 0); break;
    case 2: buffer.select({any_below(before.size() + 2), any_below(before.size() + 2)}); break;
    case 3:
        if (TextBuffer probe = buffer; allowed.size() == 0) {
            move_caret(probe, motion, true);
            allowed = probe.selection().range();
        }
        erase_text(buffer, motion);
        break;
    case 4:
        allowed = {buffer.lines()[buffer.line_at(allowed.begin)].begin,
                   buffer.lines()[buffer.line_at(allowed.end)].end};
        any_below(2) == 0 ? indent(buffer) : outdent(buffer);
        break;
    case 5: paste_text(buffer, copy_selection(buffer).text, copy_selection(buffer)); break;
    default:
        try {
            type_text(buffer, std::array{"A", " ", "\n", "é", "表", "ｱ", "═", "\U0001F600", "a\r\nb"}[any_below(9)]);
        } catch (const Error&) {
            ASSERT_TRUE(buffer.bytes() == before);
        }
    }
    ASSERT_TRUE(buffer.bytes().size() + allowed.size() >= before.size());
    ASSERT_TRUE(buffer.bytes().starts_with(before.substr(0, allowed.begin)));
    ASSERT_TRUE(buffer.bytes().ends_with(before.substr(allowed.end)));
}

TEST(TextBuffers, AnyEditsTouchOnlyTheirOwnBytesAndCanAllBeUndone) {
    check_property([] {
        const std::string original = any_file();
        TextBuffer buffer(original);
        const std::string shown = buffer.text(buffer.all());
        for (size_t edits = any_below(60); edits > 0; --edits) {
            const size_t choice = any_below(20);
            if (choice == 0) buffer.reset(any_file());
            if (choice == 1) buffer.undo();
            if (choice == 2) buffer.redo();
            edit_at_random(buffer);
        }
        const std::string edited = buffer.bytes();
        size_t steps = 0;
        while (buffer.undo()) ++steps;
        ASSERT_TRUE(buffer.bytes() == original);
        ASSERT_TRUE(buffer.text(buffer.all()) == shown);
        for (; steps > 0; --steps) ASSERT_TRUE(buffer.redo());
        ASSERT_TRUE(buffer.bytes() == edited);
    });
}

TEST(TextBuffers, NumberTheirLinesAsTheAssemblerDoes) {
    check_property([] {
        const std::string bytes = any_file();
        ASSERT_TRUE(TextBuffer(bytes).lines().size() == split(decode_text(bytes), '\n').size());
    });
}

std::string matched(std::string_view before, std::string_view after) {
    std::string origins;
    for (const std::optional<size_t> origin : match_lines(split(before, ','), split(after, ',')))
        origins += origin ? std::to_string(*origin) : "-";
    return origins;
}

TEST(LineMatching, FollowsInsertionsDeletionsAndChangesInPlace) {
    EXPECT_EQ(matched("a,b,c", "a,x,b,c"), "0-12");
    EXPECT_EQ(matched("a,b,c", "a,bb,c"), "012");
    EXPECT_EQ(matched("a,a,b", "a,a,a,b"), "01-2");
    EXPECT_EQ(matched("a,b,c,d,e,f", "x,a,b,d,ee,f,y"), "-01345-");
    EXPECT_EQ(matched("a,b", "x,y,z"), "---");
}

}  // namespace
}  // namespace phi2::test
