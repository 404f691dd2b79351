// Taking a ROM apart in the Disassembly tab.
#include <gmock/gmock.h>

#include "gui/driver.h"
#include "phi2/image/formats.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class RomWindow : public testing::Test, public Driver {
protected:
    RomWindow() {
        const std::string source =
            " ORG $FF00\nGO LDS #$1FF\nUP JSR SUB\n BRA UP\nSUB LDAA #1\n PSHA\n PULA\n RTS\n FCB 0,'O,'K,0,$FF,8,2,3\n"
            " FILL 0,227\n FDB GO,GO,GO,GO";
        scratch.write("t.bin", write_raw(assemble({"t.asm", source}).image));
        open({{"t.bin@0xFF00"}});
    }

    void go_to(const std::string& place) {
        keys("ctrl+2");
        type(place + '\n');
    }
    static std::string rows() { return text("Disassembly"); }
};

TEST_F(RomWindow, NamesAndCommentsFromTheKeyboard) {
    go_to("FF00");
    keys("Down Return");
    type("n");
    type("LDAA\n");
    EXPECT_THAT(text(), HasSubstr("it is an instruction"));
    type("ONE\n");
    keys("Escape");
    type(";");
    type("100%s ##sure\n");
    EXPECT_THAT(rows(), HasSubstr("LFF03 JSR ONE ; 100%s ##sure from FF06\n"));
    type("x");
    keys("F9");
    EXPECT_TRUE(context().debugger().breakpoint_at(0xFF06));

    open({{"t.bin"}});
    EXPECT_THAT(text(), testing::AllOf(HasSubstr("JSR ONE"), HasSubstr("Using the notes in t.bin.notes")));
}

TEST_F(RomWindow, MarksChosenBytes) {
    go_to("FF0D");
    keys("Right shift+Right shift+Right");
    type("t");
    keys("Down Right shift+Right shift+Right");
    type("a");
    EXPECT_THAT(rows(), testing::AllOf(HasSubstr("FCC \"OK\"\n"), HasSubstr("FF11 FF 08 FDB LFF08\n")));
    click(find("FDB LFF08", "Disassembly").centre(), 3);
    click("Unmark");
    EXPECT_THAT(scratch.read("t.bin.notes"), testing::EndsWith("\nFF0E-FF0F text\n"));
}

TEST_F(RomWindow, PatchesAsksAboutALongerOneAndSaves) {
    go_to("LFF08");
    type("p");
    type("CLRA\n");
    EXPECT_THAT(text(), HasSubstr("Patched $FF08, padded with 1 NOP"));
    type("p");
    type("LDX #1\n");
    EXPECT_THAT(text(), HasSubstr("NOP and PSHA"));
    keys("Escape");
    click("ROM");
    click("Save the patched image...");
    keys("Return");
    EXPECT_EQ(scratch.read("t-patched.bin").substr(8, 3), "\x4F\x01\x36");
    click(find("CLRA", "Disassembly").centre(), 3);
    click("Undo the patch");
    EXPECT_EQ(machine().peek(0xFF08, 2), 0x8601);
}

TEST_F(RomWindow, StaysStillWhileRowsComeAndGoAbove) {
    for (const uint16_t address : AddressRange{0x2000, 0x2080}) context().debugger().poke(address, 1, 0x4C);
    go_to("2040");
    const std::string before = rows();
    ASSERT_THAT(before, HasSubstr("2040 4C 2 INCA"));
    context().debugger().poke(0x1000, 8, 0x0101010101010101);
    keys("Left Right");
    EXPECT_EQ(rows(), before);
}

TEST_F(RomWindow, OffersNothingForSource) {
    open();
    keys("ctrl+2");
    type("CYCLE\n");
    type("n");
    EXPECT_FALSE(context().dialogs.is_open());
    EXPECT_THAT(text(), Not(testing::AnyOf(HasSubstr("ROM View"), HasSubstr("N name"), HasSubstr("; from"))));
}

}  // namespace
}  // namespace phi2::test
