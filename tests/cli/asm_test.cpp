// phi2 asm and phi2 dis.
#include <gmock/gmock.h>
#include <toml++/toml.h>

#include "phi2/image/formats.h"
#include "support/image_text.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class AsmCommand : public testing::Test {
protected:
    // Each case has `bytes`, or the line of an `error`; `warns` asks for a message beside the bytes.
    void run_cases(const std::string& file, const std::string& key) const {
        const toml::table cases = toml::parse_file(source_path("tests/cli/cases/" + file));
        ASSERT_GT(cases.size(), 10);
        for (const auto& [name, node] : cases) {
            SCOPED_TRACE(name.str());
            const toml::table& each = *node.as_table();
            scratch.write("program.txt", each[key].value_or(std::string()));
            const std::string dialect = each["dialect"].value_or("");
            const Outcome outcome =
                scratch.phi2("asm program.txt -o -" + (dialect.empty() ? "" : " --dialect " + dialect));
            const int line = each["error"].value_or(0);
            EXPECT_EQ(outcome.status, line > 0 ? 2 : 0);
            if (line > 0) {
                EXPECT_THAT(outcome.err, testing::StartsWith("program.txt:" + std::to_string(line) + ':'));
                continue;
            }
            EXPECT_EQ(bytes_in(outcome.out), each["bytes"].value_or(std::string()));
            EXPECT_TRUE(!each["warns"].value_or(false) || !outcome.err.empty());
        }
    }

    static std::string bytes_in(const std::string& records) {
        return image_text(read_records(records, RecordFormat::s_records, "output"));
    }

    Scratch scratch;
    std::string demo =
        scratch.write("demo.asm", " ORG $100\nGO LDAA #7\n JMP FAR\n ORG $FFF0\nFAR FCC /SIXTEEN BYTES.../\n END GO\n");
};

TEST_F(AsmCommand, PassesTheSourceCases) {
    run_cases("assembler.toml", "source");
}

TEST_F(AsmCommand, PassesTheObjectFileCases) {
    run_cases("objects.toml", "text");
}

TEST_F(AsmCommand, PassesTheListingCases) {
    run_cases("listings.toml", "text");
}

TEST_F(AsmCommand, ChoosesTheFormatByOptionOrExtension) {
    scratch.write("t.asm", " ORG $100\n NOP\n");
    ASSERT_EQ(
        scratch.shell("phi2 asm t.asm -o a.HEX && phi2 asm t.asm -o a.bin && phi2 asm a.HEX -o b.bin --format s19")
            .status,
        0);
    EXPECT_EQ(scratch.read("a.HEX"), ":0101000001FD\n:00000001FF\n");
    EXPECT_EQ(scratch.read("a.bin"), "\x01");
    EXPECT_EQ(scratch.read("b.bin"), "S0030000FC\nS104010001F9\nS9030000FC\n");
}

#ifndef _WIN32
TEST_F(AsmCommand, ExchangesFilesWithSrecCat) {
    ASSERT_EQ(scratch.shell("command -v srec_cat").status, 0) << "install srecord, as tools/test does";
    const std::string expected = bytes_in(scratch.phi2("asm demo.asm -o -").out);
    ASSERT_THAT(expected, HasSubstr("0100: 86 07 7E FF F0; FFF0: 53"));
    for (const std::string input : {"s19 -o a && srec_cat a", "hex -o a && srec_cat a -intel"})
        for (const char* output : {"", "-address-length=3", "-address-length=4 -obs=200", "-intel",
                                   "-intel -address-length=2", "-intel -address-length=3 -crlf"}) {
            const Outcome outcome =
                scratch.shell("phi2 asm demo.asm --format " + input + " -o b " + output + " && phi2 asm b -o -");
            EXPECT_EQ(bytes_in(outcome.out), expected) << input << output;
            EXPECT_THAT(outcome.out, testing::EndsWith("S9030100FB\n")) << input << output;
            EXPECT_EQ(outcome.err, "");
        }
}
#endif

TEST_F(AsmCommand, TakesDefinitionsAndIncludeFolders) {
    scratch.write("my lib/k.inc", " FCB K,ON");
    scratch.write("t.asm", " INCLUDE k.inc");
    EXPECT_EQ(bytes_in(scratch.phi2("asm t.asm -o - -I 'my lib' -D 'K=$1F' -D ON").out), "0000: 1F 01");
}

TEST_F(AsmCommand, WritesSymbolsThatCanBeIncluded) {
    scratch.write("t.asm", " INCLUDE demo.sym\n JMP FAR");
    ASSERT_EQ(scratch.phi2("asm demo.asm --symbols demo.sym --listing demo.lst").status, 0);
    EXPECT_EQ(bytes_in(scratch.phi2("asm t.asm -o -").out), "0000: 7E FF F0");
    EXPECT_THAT(scratch.read("demo.lst"), ContainsRegex("0102  7E FF F0 +3 +3 +JMP FAR"));
}

TEST_F(AsmCommand, CellsKeepTheirSizesThroughTheSymbolFileAndTheListing) {
    scratch.write("t.asm", "OUT RMB 2\nN FDB 0\n ORG $100\nGO LDX N\n INX\n STX OUT\n RTS");
    ASSERT_EQ(scratch.phi2("asm t.asm -o t.s19 --symbols t.sym --listing t.lst").status, 0);
    for (const std::string program : {"t.asm", "t.s19 --symbols t.sym", "t.lst"})
        EXPECT_THAT(scratch.phi2("run --call GO --set N=5 --show OUT " + program).out, HasSubstr("OUT = 6 ($0006)"))
            << program;
}

TEST_F(AsmCommand, RefusesBadUsageAndLosesNothing) {
    const std::string source = scratch.read("demo.asm");
    scratch.write("bad.asm", " JMP Q");
    scratch.write("old.s19", "S104010001F9\n");
    scratch.write("huge.asm", std::string((size_t{16} << 20) + 1, '\n'));
    for (const auto& [arguments, message] : std::vector<std::pair<std::string, const char*>>{
             {"demo.asm", "nothing to write"},
             {"demo.asm -o ./demo.asm", "this is an input"},
             {"bad.asm -o old.s19", "undefined symbol"},
             {"demo.asm -o old.s19 --listing no/such/folder", "cannot write"},
             {"demo.asm -o - --dialect masm", "the dialects are"},
             {"old.s19 --listing -", "a listing needs source"},
             {"absent.asm -o -", "absent.asm: error: cannot read"},
             {"huge.asm -o -", "huge.asm: error: the file is over the limit of 16 MiB"},
         }) {
        const Outcome outcome = scratch.phi2("asm " + arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(message));
    }
    EXPECT_EQ(scratch.read("demo.asm"), source);
    EXPECT_EQ(scratch.read("old.s19"), "S104010001F9\n");
}

TEST_F(AsmCommand, AcceptsWrongChecksumsOnRequest) {
    scratch.write("t.s19", "S10401000100\n");
    EXPECT_EQ(scratch.phi2("asm t.s19 -o -").status, 2);
    EXPECT_EQ(bytes_in(scratch.phi2("asm t.s19 -o - --ignore-checksums").out), "0100: 01");
}

using DisCommand = AsmCommand;

TEST_F(DisCommand, PrintsSourceForTheSameBytes) {
    const Outcome again = scratch.shell("phi2 dis byte1979 > t.asm && phi2 asm t.asm -o -");
    EXPECT_EQ(again.out, scratch.phi2("asm byte1979 -o -").out);
    EXPECT_EQ(again.err, "");
    EXPECT_THAT(scratch.read("t.asm"), ContainsRegex("BGE +CYCLE"));
}

TEST_F(DisCommand, FindsALoneRoutineInRawBytes) {
    const Outcome outcome = scratch.shell("phi2 asm byte1979 -o t.bin && phi2 dis t.bin --at 3");
    EXPECT_THAT(outcome.out, ContainsRegex("LDAA +#.7E"));
    EXPECT_THAT(outcome.out, testing::Not(HasSubstr("FCB")));
}

TEST_F(DisCommand, TakesRawBytesEntriesAndSymbols) {
    scratch.write("t.bin", "\x02\xB6\x80\x04\x02");  // undocumented opcodes, so that it looks like data
    scratch.write("t.sym", "ACIA EQU $8004\nPOLL EQU $E001\n");
    const std::string command = "dis t.bin --at 0xE000 --symbols t.sym";
    EXPECT_THAT(scratch.phi2(command).out, ContainsRegex("POLL +FCB"));
    EXPECT_THAT(scratch.phi2(command + " --entry POLL").out, ContainsRegex("POLL +LDAA +ACIA"));
    EXPECT_THAT(scratch.phi2(command + " --entry 5").err, HasSubstr("no byte at $0005"));
}

}  // namespace
}  // namespace phi2::test
