#include "phi2/assembler/cross_reference.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>

namespace phi2::test {
namespace {

using testing::ElementsAre;

// A line for each name: NAME=VALUE, its definitions, a slash, and its uses, each as LINE:COLUMN+LENGTH.
std::string index_of(const std::string& source, const AssemblerOptions& options = {}) {
    std::string text;
    for (const CrossReference::Name& name : cross_reference({"t.asm", source}, options).names) {
        text += name.value ? fmt::format("{}={}", name.name, *name.value) : name.name;
        for (const auto* mentions : {&name.definitions, &name.uses}) {
            for (const auto& [place, length] : *mentions)
                text += fmt::format(" {}{}:{}+{}", place.file == "t.asm" ? "" : place.file + ':', place.line,
                                    place.column, length);
            text += mentions == &name.uses ? "\n" : " /";
        }
    }
    return text;
}

TEST(CrossReference, FindsDefinitionsAndUses) {
    EXPECT_EQ(index_of(" JMP next NEXT in a comment\nN SET 1\nN SET N+N\nNEXT FCB \"é\",N\n"),
              "NEXT=3 4:1+4 / 1:6+4\nN=2 2:1+1 3:1+1 / 3:7+1 3:9+1 4:14+1\n");
}

TEST(CrossReference, KeepsLocalLabelsApart) {
    EXPECT_EQ(index_of("ONE NOP\n.L BRA .L\nTWO BRA .L\n.L BRA ONE.L\n"),
              "ONE=0 1:1+3 /\nONE.L=1 2:1+2 / 2:8+2 4:8+5\nTWO=3 3:1+3 /\nTWO.L=5 4:1+2 / 3:9+2\n");
}

TEST(CrossReference, PlacesAMacrosNamesWhereTheyAreWritten) {
    EXPECT_EQ(index_of("BASE EQU 1\nOFFSET EQU 2\nM MACRO P\n.L FDB P+BASE,.L\n ENDM\n M OFFSET\n M 7\n"),
              "BASE=1 1:1+4 / 4:10+4\nOFFSET=2 2:1+6 / 6:4+6\nM 3:1+1 / 6:2+1 7:2+1\n.L=0 4:1+2 / 4:15+2\n");
    EXPECT_EQ(index_of("#define LONGER 1\nN = 2\n .byte LONGER,N\n"), "LONGER 1:9+6 / 3:8+6\nN=2 2:1+1 / 3:15+1\n");
}

TEST(CrossReference, CoversIncludesAndDefines) {
    const auto overlay = [](const std::string& path) {
        return path == "i.inc" ? std::optional<std::string>("K EQU D\n") : std::nullopt;
    };
    EXPECT_EQ(index_of(" INCLUDE i.inc\n FCB K\n", {.defines = {{"D", 5}}, .overlay = overlay}),
              "D=5 / i.inc:1:7+1\nK=5 i.inc:1:1+1 / 2:6+1\n");
}

TEST(CrossReference, SurvivesFaults) {
    EXPECT_EQ(index_of(" BRA ON\n LDAX 1\n INCLUDE absent.inc\nON FCB NONE\n REPT 2\n"), "ON=2 4:1+2 / 1:6+2\n");
    EXPECT_EQ(index_of("A1 NOP\n", {.dialect = "none"}), "");
}

TEST(CrossReference, ListsLinesThatAreNeverAssembled) {
    const std::string source =
        " IF 0\n NOP\n IF 1\n ENDIF\n ELSEIF 0\n NOP\n ELSE\n NOP\n ENDIF\n"
        "M MACRO P\n IF P\n NOP\n ENDIF\n ENDM\n M 0\n M 1\n IF 1,1\n NOP\n NOP\n";
    EXPECT_THAT(cross_reference({"t.asm", source}).skipped_lines.at("t.asm"), ElementsAre(2, 3, 4, 6, 18));
}

TEST(CrossReference, FindsTheNameAtAPlace) {
    const CrossReference index = cross_reference({"t.asm", "AB RMB 1\nC FDB AB+C\n"});
    std::string names;
    for (int column = 6; column <= 12; ++column) {
        const CrossReference::Name* name = index.name_at({"t.asm", 2, column});
        names += (name != nullptr ? name->name : "-") + ' ';
    }
    EXPECT_EQ(names, "- AB AB AB C C - ");
    EXPECT_EQ(index.names[0].kind, CrossReference::Name::Kind::cell);
}

}  // namespace
}  // namespace phi2::test
