#include <gmock/gmock.h>

#include <filesystem>

#include "phi2/base/archive.h"
#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/platform/text.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

TEST(Text, ReadsNumbersInEveryForm) {
    for (const char* text : {"31", "+31", "031", "$1F", "$1f", "0x1F", "%11111"})
        EXPECT_EQ(parse_number(text), 31) << text;
    EXPECT_EQ(parse_number("-$1F"), -31);
    for (const char* text : {"", "$", "0x", "--1", "$-1", "1F", "1.5", "1 ", "9223372036854775808"})
        EXPECT_EQ(parse_number(text), std::nullopt) << text;
}

#ifndef _WIN32
TEST(Text, AShellReadsAPrintedWordBackUnchanged) {
    const Scratch scratch;
    for (const char* word : {"plain", "", "two words", "it's", "$HOME`id`", "a\\b\"c", "*", "~", "#x", "é;&|", "a\nb"})
        EXPECT_EQ(scratch.shell("printf %s " + shell_word(word)).out, word);
}
#endif

// By Microsoft's "Parsing C command-line arguments". cmd.exe takes the caret away.
TEST(Text, WindowsWordsAreInDoubleQuotes) {
    for (const auto& [word, quoted] : {std::pair{R"(C:\a\b.asm)", R"(C:\a\b.asm)"},
                                       {"", R"("")"},
                                       {"it's", R"("it's")"},
                                       {R"(a b\)", R"("a b\\")"},
                                       {"a\"&b", R"("a"\^""&b")"},
                                       {"a%B%c", R"("a"%"B"%"c")"}})
        EXPECT_EQ(platform::windows_word(word), quoted);
}

TEST(Text, QuotesAreShortAndHoldNoControlCharacters) {
    EXPECT_EQ(in_quotes("a\x1B[2J"), "'a\\x1B[2J'");
    EXPECT_EQ(in_quotes(std::string(59, 'a') + "éé"), "'" + std::string(59, 'a') + "...'");
}

TEST(Text, SuggestsOnlyANearMiss) {
    const std::vector<std::string> names{"SINE", "COSINE", "THETA"};
    EXPECT_EQ(did_you_mean("THEAT", names), "; did you mean 'THETA'?");
    EXPECT_EQ(did_you_mean("ANGLE", names), "");
}

TEST(Files, AnUncommittedOutputLeavesTheOldFileAndNoLitter) {
    const Scratch scratch;
    OutputFile(scratch.write("out/file", "old")).write(std::string(200'000, 'x'));
    EXPECT_EQ(scratch.read("out/file"), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path("out")), {}), 1);
}

#ifndef _WIN32
TEST(Files, AnOutputKeepsLinksAndPermissions) {
    const Scratch scratch;
    scratch.write("target", "old");
    ASSERT_EQ(scratch.shell("chmod 640 target && ln -s target link").status, 0);
    write_file(scratch.path("link"), "new");
    EXPECT_EQ(scratch.read("target"), "new");
    EXPECT_EQ(scratch.shell("readlink link; stat -c %a target").out, "target\n640\n");
}
#endif

TEST(Files, ErrorsNameTheFileAndTheCause) {
    const Scratch scratch;
    const auto fails_with = [](const std::string& text) {
        return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
    };
    EXPECT_THAT([&] { read_file(scratch.path("absent")); }, fails_with("absent: error: cannot read: No such file"));
    EXPECT_THAT([&] { read_file(scratch.path()); }, fails_with("Is a directory"));
    EXPECT_THAT([&] { write_file(scratch.path("absent/file"), ""); }, fails_with("cannot write: No such file"));
#ifndef _WIN32
    EXPECT_THAT([&] { read_file("/dev/zero"); }, fails_with("over the limit of 16 MiB"));
    EXPECT_THAT([&] { write_file("/dev/full", "x"); }, fails_with("No space left"));
#endif
}

TEST(Error, KeepsItsPlaceAndMessageApart) {
    const Error error({"a: error: b.asm", 3, 7}, "error: no");
    EXPECT_STREQ(error.what(), "a: error: b.asm:3:7: error: error: no");
    EXPECT_EQ(error.place().file, "a: error: b.asm");
    EXPECT_EQ(error.place().column, 7);
    EXPECT_EQ(error.message(), "error: no");
}

TEST(Archive, IsLittleEndianAndRefusesShortData) {
    uint16_t word = 0x1234;
    bool flag = true;
    Archive saving;
    saving(word, flag);
    EXPECT_EQ(saving.bytes(), "\x34\x12\x01");

    Archive restoring("\x78\x56");
    restoring(word);
    EXPECT_EQ(word, 0x5678);
    EXPECT_THROW(restoring(flag), Error);
}

}  // namespace
}  // namespace phi2::test
