#include "phi2/program/program.h"

#include <gmock/gmock.h>

#include <bit>

#include "support/image_text.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

class LoadProgram : public testing::Test {
protected:
    std::string load(const std::string& name, const std::string& bytes, const LoadOptions& options = {}) const {
        try {
            return image_text(load_program(scratch.write(name, bytes), options).image);
        } catch (const Error& error) {
            return error.what();
        }
    }

    Scratch scratch;
};

TEST_F(LoadProgram, TellsKindsApartByContent) {
    EXPECT_EQ(load("a.hex", " ORG $100\n NOP\n"), "0100: 01");
    EXPECT_EQ(load("a.asm", "S104010001F9\n"), "0100: 01");
    EXPECT_EQ(load("a.s19", ":0101000001FD\n"), "0100: 01");
    EXPECT_THAT(load("a.dat", "\x86\x01\x39"), HasSubstr("give their address with --at"));
}

TEST_F(LoadProgram, PlacesOnlyRawBytesAtTheGivenAddress) {
    const LoadOptions at{.raw_address = 0x200};
    EXPECT_EQ(load("a.dat", "\x86\x01\x39", at), "0200: 86 01 39");
    EXPECT_EQ(load("a.dat", "O9", at), "0200: 4F 39");
    EXPECT_EQ(load("a.bin", " NOP", at), "0200: 20 4E 4F 50");
    EXPECT_EQ(load("a.txt", " NOP", at), "0000: 01");
    EXPECT_EQ(load("a.txt", "S104010001F9\n", at), "0100: 01");
    EXPECT_THAT(load("a.asm", " NOPE", at), HasSubstr("unknown instruction"));
}

TEST_F(LoadProgram, ReadsATapeWithItsParityBits) {
    std::string even = "S106010086073932\r\nS9\r\n", marked = even;
    for (char& c : even) c = static_cast<char>(c | std::popcount(static_cast<uint8_t>(c)) % 2 << 7);
    for (char& c : marked) c = static_cast<char>(c | 0x80);
    for (const std::string& tape : {even, marked, std::string(200, '\0') + even + std::string(200, '\0')})
        EXPECT_EQ(load("tape", tape), "0100: 86 07 39");
}

TEST_F(LoadProgram, GivesTheSameBytesHoweverTheFileWasSaved) {
    for (const char* text :
         {"\xEF\xBB\xBFTOP\tBRA\tTOP\r\n\x1A", "* 90\xB0\rTOP BRA TOP", "TOP\u00A0BRA\u00A0TOP ; 90°"})
        EXPECT_EQ(load("mes sources/été.asm", text), "0000: 20 FE");
    std::string wide = "\xFF\xFE";
    for (const char c : std::string("S104010001F9\r\n")) wide += {c, '\0'};
    EXPECT_EQ(load("wide.s19", wide), "0100: 01");
}

TEST_F(LoadProgram, LaysEachProgramOverThoseBefore) {
    const std::string first = scratch.write("a.asm", " FCB 1,2"), second = scratch.write("b.asm", " ORG 1\nL FCB 3");
    const Program program = load_programs({first, second});
    EXPECT_EQ(image_text(program.image), "0000: 01 03");
    EXPECT_EQ(program.image.files[program.image.line_at(1)->file].path, second);
    EXPECT_THAT(program.inputs, testing::ElementsAre(first, second));
}

TEST_F(LoadProgram, KnowsWhereEachByteCameFrom) {
    const std::vector<std::string> names{scratch.write("a.asm", "\n FCB 1"),
                                         scratch.write("b.s19", "S106010086073932\nS10502000102F5\n"),
                                         scratch.write("c.hex", "\n\n:0103000001FB\n"), scratch.write("d.bin", "\x01")};
    const Image image = load_programs(names, {.raw_address = 0x400}).image;
    const auto place = [&](uint16_t address) {
        return std::pair(image.place_of(address).file, image.place_of(address).line);
    };
    EXPECT_EQ(place(0), std::pair(names[0], 2));
    EXPECT_EQ(place(0x201), std::pair(names[1], 2));
    EXPECT_EQ(place(0x300), std::pair(names[2], 3));
    EXPECT_EQ(place(0x400), std::pair(names[3], 0));
    EXPECT_EQ(place(0x500).first, "");
}

TEST_F(LoadProgram, AStringInCp437KeepsItsBytes) {
    const Image image = load_program(scratch.write("dos.asm", " FCC /m\xA0s f\xA0\x82/ est\xA0\r\n")).image;
    EXPECT_THAT(image.segments().at(0).bytes, testing::ElementsAre('m', 0xA0, 's', ' ', 'f', 0xA0, 0x82));
}

TEST_F(LoadProgram, KnowsTheBundledRoms) {
    EXPECT_EQ(load_program("byte1979").image.size(), 39);
    for (const BundledRom& rom : bundled_roms()) {
        const Program program = load_program(rom.name);
        EXPECT_TRUE(program.bundled && program.inputs.empty() && program.warnings.empty()) << rom.name;
        EXPECT_NE(rom.summary, "");
    }
    EXPECT_THAT([] { load_program("byte1978"); }, testing::ThrowsMessage<Error>(HasSubstr("did you mean 'byte1979'?")));
}

}  // namespace
}  // namespace phi2::test
