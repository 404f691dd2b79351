// phi2 regress, cordic and wave, as a user runs them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "support/scratch.h"

namespace phi2 {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class RegressCommand : public testing::Test, public test::Scratch {
protected:
    static constexpr std::string_view kSuite =
        "program = \"add.asm\" # caf\u00E9\ncall = \"ADD\"\ngolden = \"add.csv\"\n"
        "[sweep]\nLEFT = [1, 200]\nRIGHT = [2, 100]\n[expect]\nSUM = \"(LEFT + RIGHT) % 256\"\n";
    static constexpr std::string_view kGolden =
        "left,right,sum,cycles\n1,2,3,15\n1,100,101,15\n200,2,202,15\n200,100,44,15\n";

    RegressCommand() {
        write_routine("ADDA");
        write("add.toml", kSuite);
        write("add.csv", kGolden);
    }

    void write_routine(const std::string& operation, const std::string& name = "add.asm") const {
        write(name, "LEFT RMB 1\nRIGHT RMB 1\nSUM RMB 1\n ORG $200\nADD LDAA LEFT\n " + operation +
                        " RIGHT\n STAA SUM\n RTS\n");
    }
};

TEST_F(RegressCommand, TheArticlesTableFitsAScreenAndEndsWithItsClaims) {
    const test::Outcome outcome = phi2("regress byte1979");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.err, "");
    const std::vector<std::string_view> lines = split(trim(outcome.out), '\n');
    EXPECT_LE(lines.size(), 48U);
    for (const std::string_view line : lines) EXPECT_LE(line.size(), 80U);
    EXPECT_THAT(std::string(lines[lines.size() - 2]),
                AllOf(HasSubstr("accurate to 1%"), HasSubstr("5.6%"), HasSubstr("MISSED")));
}

#ifndef _WIN32
TEST_F(RegressCommand, CsvStartsWithTheGoldenColumns) {
    EXPECT_EQ(shell("phi2 regress byte1979 --format csv | cut -d, -f1-4").out,
              read_file(test::source_path("roms/byte1979.csv")));
}
#endif

TEST_F(RegressCommand, AFailureNamesTheCaseAndACommandThatReproducesIt) {
    write_routine("ORAA", "it's here/add.asm");
    write("it's here/add.toml", kSuite);
    write("it's here/add.csv", kGolden);
    const test::Outcome outcome = phi2("regress \"it's here/add.toml\"");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr("LEFT=200, RIGHT=100: SUM is 236, expected 44"));
    EXPECT_THAT(outcome.out, testing::ContainsRegex("200 +100 +236 +44 +\\+192 +15 +FAIL"));
    const std::string_view rest = std::string_view(outcome.out).substr(outcome.out.find("phi2 debug ") + 11);
    EXPECT_THAT(phi2("run --json --show SUM " + std::string(rest.substr(0, rest.find('\n')))).out,
                HasSubstr("\"SUM\":236"));
}

TEST_F(RegressCommand, TheCommandKeepsADefineAsItWasTyped) {
    write("day.asm", " ORG $200\nSTART LDAA #&DAY\n RTS\n");
    write("day.toml", "program = 'day.asm'\nsweep.b = 1\nexpect.a = 0");
    EXPECT_THAT(phi2("regress day.toml -D DAY=017").out, HasSubstr("-D DAY=017"));
}

TEST_F(RegressCommand, TheCommandForAWatchedProgramStopsAtTheWriteThatFailed) {
    write("count.asm", "COUNT RMB 1\n ORG $200\nLOOP INC COUNT\n BRA LOOP\n");
    write("count.toml", "program = 'count.asm'\nwatch = 'COUNT'\nsweep.writes = [2, 7]\nexpect.COUNT = 2");
    const std::string out = phi2("regress count.toml").out;
    ASSERT_THAT(out, HasSubstr("writes=7: COUNT is 7, expected 2"));
    const std::string rest = out.substr(out.find("phi2 debug ") + 11);
    EXPECT_THAT(phi2("run --cycles 999 --json --show COUNT " + rest.substr(0, rest.find('\n'))).out,
                HasSubstr("\"COUNT\":7"));
}

TEST_F(RegressCommand, TheStackKeepsClearOfASweptAddress) {
    write("top.asm", " ORG $4000\nSTART LDAA $01FF\n RTS\n");
    write("top.toml", "program = 'top.asm'\nsweep.'$01FF' = 7\nexpect.a = 7\nmax_cycles = 9");
    EXPECT_EQ(phi2("regress top.toml").status, 0);
}

#ifndef _WIN32
TEST_F(RegressCommand, JsonAndJunitReportFailuresAndKeepTextAsText) {
    write_routine("ORAA");
    write("<a&\">.toml", kSuite);
    const test::Outcome json = phi2("regress --format json '<a&\">.toml' refined");
    EXPECT_EQ(json.status, 1);
    const auto report = nlohmann::json::parse(json.out);
    EXPECT_EQ(report["passed"], false);
    EXPECT_EQ(report["suites"][0]["name"], "<a&\">.toml");
    EXPECT_EQ(report["suites"][0]["rows"][3].dump(), "[200,100,236,15]");
    EXPECT_EQ(report["suites"][0]["checks"][1]["failures"][0]["inputs"]["LEFT"], 200);
    EXPECT_EQ(report["suites"][1]["passed"], true);

    const test::Outcome junit = phi2("regress --format junit '<a&\">.toml'");
    EXPECT_EQ(junit.status, 1);
    EXPECT_THAT(junit.out, AllOf(HasSubstr(R"(<testsuite name="&lt;a&amp;&quot;&gt;.toml" tests="3" failures="2")"),
                                 HasSubstr("SUM is 236, expected 44")));
}
#endif

TEST_F(RegressCommand, TheGoldenFilePinsCyclesAndEveryRow) {
    for (const auto& [golden, message] :
         {std::pair(std::string(kGolden) + "7,2,9,15\n", "add.csv:6 is for a case that is not in the sweep"),
          {"left,right,sum,cycles\n1,2,3,16\n", "cycles is 15, expected 16 (by add.csv:2)"},
          {"left,right,sum,cycles\n", "add.csv has no row for this case"}}) {
        write("add.csv", golden);
        const test::Outcome outcome = phi2("regress add.toml");
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.out, HasSubstr(message));
    }
}

TEST_F(RegressCommand, UpdateWritesTheGoldenFileOnlyFromAGoodRun) {
    std::filesystem::remove(path("add.csv"));
    EXPECT_THAT(phi2("regress add.toml").err, HasSubstr("phi2 regress --update add.toml"));
    EXPECT_EQ(phi2("regress --update add.toml").status, 0);
    EXPECT_EQ(read("add.csv"), kGolden);
    write_routine("ORAA");
    EXPECT_EQ(phi2("regress --update add.toml").status, 1);
    EXPECT_EQ(read("add.csv"), kGolden);

    write("bad.toml", "program = 'add.asm'\ncall = 'ADD'\ngolden = 'add.asm'");
    EXPECT_THAT(phi2("regress --update bad.toml").err, HasSubstr("would overwrite"));
    EXPECT_THAT(phi2("regress --update byte1979").err, HasSubstr("inside the phi2 binary"));
}

TEST_F(RegressCommand, UpdateKeepsWhatPeopleHaveAddedToAGoldenFile) {
    write("add.csv",
          "Sums\nleft,right,note,sum,cycles,b\n# small\n1,2,\"one,\ntwo\",9,15,7\n200,2,-1,202,15,0\n# end\n");
    EXPECT_THAT(phi2("regress add.toml").out, HasSubstr("SUM is 3, expected 9; b is 0, expected 7 (by add.csv:4)"));
    EXPECT_EQ(phi2("regress --update add.toml").status, 0);
    EXPECT_EQ(
        read("add.csv"),
        "Sums\nleft,right,sum,b,cycles,note\n# small\n1,2,3,0,15,\"one,\ntwo\"\n1,100,101,0,15\n200,2,202,0,15,-1\n"
        "200,100,44,0,15\n# end\n");
    EXPECT_EQ(phi2("regress add.toml").status, 0);
}

TEST_F(RegressCommand, ComparesVersionsCoversLinesAndRunsShards) {
    write_routine("ADDA RIGHT\n SUBA RIGHT\n ADDA", "old.asm");
    const test::Outcome outcome = phi2("regress add.toml --against old.asm --coverage add.info --shard 2/2");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, AllOf(testing::ContainsRegex("old.asm +11 +21 +21 +21"),
                                   testing::ContainsRegex("add.asm +7 +15 +15 +15"),
                                   HasSubstr("Coverage: 4 of 4 lines"), HasSubstr("passed 2 cases in shard 2/2 of 4")));
    EXPECT_THAT(read("add.info"), HasSubstr("DA:5,2\n"));
    const auto report = nlohmann::json::parse(phi2("regress add.toml --against old.asm --format json").out);
    EXPECT_EQ(report["suites"][0]["against"]["cycles"]["max"], 21);
    for (const char* wrong : {"--shard 3/2", "--shard 2", "--shard 1/2 --update"})
        EXPECT_EQ(phi2(std::string("regress add.toml ") + wrong).status, 2) << wrong;
}

TEST_F(RegressCommand, NoReportReplacesASuiteOrASource) {
    write("other.asm", " RTS\n");
    write("twin.toml", kSuite);
    write("wrong.toml", "program = 'add.asm'\ncall = 'ADD'\ngolden = 'other.asm'");
    for (const char* arguments : {"--coverage twin.toml add.toml", "--coverage add.csv add.toml", "--update wrong.toml",
                                  "--update add.toml twin.toml"})
        EXPECT_EQ(phi2(std::string("regress ") + arguments).status, 2) << arguments;
    EXPECT_EQ(read("twin.toml"), kSuite);
    EXPECT_EQ(read("other.asm"), " RTS\n");
}

TEST_F(RegressCommand, EveryColumnOfACasesFileIsJudgedOrNamed) {
    write("rows.toml",
          "program = 'add.asm'\ncall = 'ADD'\ncases = 'rows.csv'\nsweep = { LEFT = {}, RIGHT = 2 }\nexpect.SUM = {}");
    write("rows.csv", "left,sum_expected,result\n1,3,x\n2,,x\n3,99,x\n");
    const test::Outcome outcome = phi2("regress rows.toml");
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("SUM is 5, expected 99 (by rows.csv:4)"), HasSubstr("FAILED 1 of 3")));
    EXPECT_THAT(outcome.err, HasSubstr("'result' names no cell"));
}

#ifndef _WIN32
TEST_F(RegressCommand, FilesAsPeopleSaveThemGiveTheSameResult) {
    const std::string clean = phi2("regress add.toml").out;
    ASSERT_THAT(clean, HasSubstr("passed 4 cases"));
    for (const char* filter : {"sed 's/$/\\r/'", "tr '\\n' '\\r'", "(printf '\\357\\273\\277'; cat)",
                               "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t LATIN1", "sed 's/ /\\xC2\\xA0/g'",
                               "tr ' ' '\\t'", "(cat; printf '\\032')", "head -c -1"}) {
        const std::string command = "for file in add.toml add.csv; do " + std::string(filter) +
                                    " <$file >saved/$file; done; cd saved; phi2 regress add.toml";
        write_routine("ADDA", "saved/add.asm");
        EXPECT_EQ(shell(command).out, clean) << filter;
    }
}
#endif

TEST_F(RegressCommand, BadInputStopsItBeforeAnySuiteRuns) {
    write("lost.toml", "program = 'gone.asm'");
    for (const char* arguments :
         {"regress byte1979 lost.toml", "regress nothing", "regress missing.toml", "regress --format xml"}) {
        const test::Outcome outcome = phi2(arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_EQ(outcome.out, "") << arguments;
        EXPECT_THAT(outcome.err, HasSubstr("error: ")) << arguments;
    }
}

TEST(CordicCommand, PrintsCsvAndRefusesAnglesOutOfRange) {
    const test::Scratch scratch;
    EXPECT_EQ(scratch.phi2("cordic 0 12868").out, "angle,sine,cosine\n0,0,16384\n12868,16384,0\n");
    EXPECT_EQ(std::ranges::count(scratch.phi2("cordic --all").out, '\n'), 51474);
    for (const char* arguments : {"cordic 1 51473", "cordic -1", "cordic 1.5", "cordic"}) {
        EXPECT_EQ(scratch.phi2(arguments).status, 2) << arguments;
        EXPECT_EQ(scratch.phi2(arguments).out, "") << arguments;
    }
}

TEST(WaveCommand, WritesAMonoSixteenBitFileOrPipe) {
    const test::Scratch scratch;
    EXPECT_THAT(scratch.phi2("wave sine --hz 1000 --seconds 0.5 --phase -90 --amplitude 64 -o a.wav").out,
                StartsWith("sine: 1005.4 Hz; 80 cycles a step"));
    const std::string wav = scratch.read("a.wav");
    ASSERT_EQ(wav.size(), 44U + 2 * 24'000);
    using namespace std::string_view_literals;
    EXPECT_EQ(wav.substr(8, 32), "WAVEfmt \x10\0\0\0\1\0\1\0\x80\xBB\0\0\0\x77\1\0\2\0\x10\0data"sv);
    EXPECT_NEAR(static_cast<int8_t>(wav[45]), -64, 1);
    const std::string to_output = "wave sine --hz 1000 --seconds 0.5 --phase -90 --amplitude 64 -o -";
    EXPECT_EQ(scratch.phi2(to_output).out, wav);
#ifndef _WIN32
    EXPECT_EQ(scratch.phi2(to_output + " | cat").out, wav);
#endif
}

TEST(WaveCommand, ARefusalLeavesTheFileAsItWas) {
    const test::Scratch scratch;
    scratch.write("a.wav", "precious");
    for (const char* arguments :
         {"sine --hz 5000", "sine --seconds 0", "sine --seconds 1e9", "sine --hz nan", "sine --play", "saw"})
        EXPECT_EQ(scratch.phi2(std::string("wave -o a.wav ") + arguments).status, 2) << arguments;
    EXPECT_THAT(scratch.phi2("wave sine --hz 10 -o a.wav").err, HasSubstr("60 to 1050"));
    EXPECT_EQ(scratch.read("a.wav"), "precious");
    EXPECT_EQ(scratch.phi2("wave sine").status, 2);
}

TEST(WaveCommand, ItsDebugCommandSendsTheSameMessage) {
    const test::Scratch scratch;
    const std::string out = scratch.phi2("wave keyer --text Hi -o a.wav").out;
    const std::string arguments(trim(out.substr(out.find("phi2 debug ") + 11)));
    EXPECT_THAT(scratch.phi2("run --json --dump MESSAGE:3 " + arguments).out, HasSubstr("486900"));
}

#ifndef _WIN32
TEST(WaveCommand, MinimodemDecodesTheModem) {
    const test::Scratch scratch;
    std::string text = "caf\u00E9 UUUU @@@@ ~~~~\n";
    for (char c = ' '; c <= '~'; ++c) text += c;
    for (const char* options : {"", " --amplitude 120 --phase 90", " --amplitude 8", " --rate 8000"}) {
        ASSERT_EQ(scratch.phi2("wave fsk -o modem.wav --text " + shell_word(text) + options).status, 0);
        EXPECT_EQ(scratch.shell("minimodem --rx 300 -q -f modem.wav").out, text) << options;
    }
}

// These first bytes are the ones that a receiver misreads if it locks on early.
TEST(WaveCommand, MinimodemFindsTheFirstStartBitAtAnyRate) {
    const test::Scratch scratch;
    for (const std::string rate : {"16000", "44100", "48000"})
        EXPECT_EQ(scratch
                      .shell("for text in 8U '?e' p; do phi2 wave fsk -o - --text \"$text\" --rate " + rate +
                             " >modem.wav; minimodem --rx 300 -q -f modem.wav; done")
                      .out,
                  "8U?ep")
            << rate;
}
#endif

TEST(WaveCommand, PlaysThroughSdl) {
    const test::Scratch scratch;
    const test::Outcome outcome =
        scratch.shell("SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=heard.raw phi2 wave sine --seconds 0.1 --play");
    if (!test::built_with_window()) {
        EXPECT_THAT(outcome.err, testing::HasSubstr("built without SDL"));
        return;
    }
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const std::string samples = scratch.phi2("wave sine --seconds 0.1 -o -").out.substr(44);
    EXPECT_NE(scratch.read("heard.raw").find(samples), std::string::npos);
}

}  // namespace
}  // namespace phi2
