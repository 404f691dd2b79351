#include "phi2/image/notes.h"

#include <gmock/gmock.h>

namespace phi2::test {
namespace {

std::string notes_body(const Notes& notes) {
    return format_notes(notes).substr(std::string_view("phi2 notes 1\n").size());
}

TEST(Notes, AreSortedAndKeepTheFilesOwnRemarks) {
    Notes notes = parse_notes(
        "# From the attic\nphi2 notes 1\n\n# the end\n$e100\tNAME  Last # unsure\n0xE000-e001 addresses\n"
        "E000 comment  LDAA #1  # all of this\nE002 patch 1 $02 was a B\nload E000\nE005 ran\n# to do\n",
        "n");
    EXPECT_EQ(format_notes(notes),
              "# From the attic\nphi2 notes 1\nload E000\nE000-E001 addresses\nE000 comment LDAA #1  # all of this\n"
              "E002 patch 01 02 was 0A 0B\nE005 ran\n# the end\n# unsure\nE100 name Last\n# to do\n");
    notes.name(0xE100, "");
    EXPECT_THAT(format_notes(notes), testing::EndsWith("E005 ran\n# the end\n# unsure\n# to do\n"));
}

TEST(Notes, AFaultNamesItsLineAndCause) {
    const auto fault = [](const std::string& text) -> std::string {
        try {
            parse_notes(text, "n");
        } catch (const Error& error) {
            return error.what();
        }
        return "";
    };
    EXPECT_EQ(fault("# hello\nphi2 notes 2\nnew things"),
              "n:2: error: these notes are of version 2, and need a newer phi2");
    EXPECT_EQ(fault("E000 name GO"), "n:1: error: notes begin with 'phi2 notes 1'");
    for (const auto& [line, cause] :
         std::vector<std::pair<std::string, std::string>>{{"<<<<<<< HEAD", "conflict"},
                                                          {"10000 code", "an address in hex"},
                                                          {"E001-E000 code", "ends before"},
                                                          {"E000 nmae X1", "did you mean 'name'"},
                                                          {"E000", "unknown note"},
                                                          {"E000 name", "the name is missing"},
                                                          {"E000 name TWO WORDS", "'WORDS' is more"},
                                                          {"E000-E001 name RANGE", "one address"},
                                                          {"E000 name 9LIVES", "digit"},
                                                          {"E000 name sp", "register"},
                                                          {"E000 name Ldaa", "instruction"},
                                                          {"E000 name LE0D0", "its own labels"},
                                                          {"E000 name " + std::string(33, 'N'), "longer than 32"},
                                                          {"E000 name go", "the name of $0010 already"},
                                                          {"0010 name AGAIN", "has a name already"},
                                                          {"E000 comment " + std::string(501, 'c'), "at most 500"},
                                                          {"E000 comment \x1B[2J", "control"},
                                                          {"E000-E002 addresses", "even"},
                                                          {"0021-0030 text", "earlier mark covers $0021"},
                                                          {"E000 patch 01 was", "as many"},
                                                          {"E000 patch 100 was 1", "a byte in hex"},
                                                          {"FFFF patch 1 2 was 3 4", "past $FFFF"},
                                                          {"002F patch 1 2 was 3 4", "earlier patch covers $0030"}})
        EXPECT_THAT(fault("phi2 notes 1\n10 name GO\n20-21 bytes\n30 patch 1 was 2\n" + line),
                    testing::AllOf(testing::StartsWith("n:5: error"), testing::HasSubstr(cause)));
}

TEST(Notes, AMarkCutsIntoOthersAndLeavesWholeAddresses) {
    Notes notes;
    notes.mark({Mark::Kind::addresses, {0, 9}});
    notes.mark({Mark::Kind::text, {3, 4}});
    EXPECT_EQ(notes_body(notes), "0000-0001 addresses\n0003-0004 text\n0006-0009 addresses\n");
    notes.unmark({0, 3});
    notes.mark({Mark::Kind::bytes, {6, 0xFFFF}});
    EXPECT_EQ(notes_body(notes), "0004 text\n0006-FFFF bytes\n");
}

TEST(Notes, PatchesThatOverlapKeepTheFirstOriginal) {
    Image original;
    for (const uint16_t address : AddressRange{0, 9}) original.set(address, static_cast<uint8_t>(0x10 + address));
    Notes notes;
    notes.patch({1, {0xA1, 0xA2}}, original);
    notes.patch({2, {0xB2, 0xB3}}, original);
    notes.patch({6, {0xC6}}, original);
    EXPECT_EQ(notes_body(notes), "0001 patch A1 B2 B3 was 11 12 13\n0006 patch C6 was 16\n");
    notes.patch({6, {0x16}}, original);
    notes.unpatch({3, 3});
    EXPECT_EQ(notes_body(notes), "");
}

}  // namespace
}  // namespace phi2::test
