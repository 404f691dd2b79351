// Files that earlier releases wrote or read, with the results that they give for them.
#include <gmock/gmock.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using nlohmann::json;

class ReleasedFiles : public testing::Test {
protected:
    // One at a time, since mingw-w64's copy() does nothing with a folder.
    ReleasedFiles() {
        for (const char* folder : {"tests/release/v1", "tests/release/v2"})
            for (const auto& file : std::filesystem::directory_iterator(source_path(folder)))
                std::filesystem::copy_file(file, scratch.path(file.path().filename().string()));
    }

    // Later releases may add members to the closing line of JSON, but must keep those of `result`.
    void expect_run(const std::string& arguments, std::string_view printed, const json& result,
                    std::string_view input = "") {
        const Outcome outcome = scratch.phi2("run --json " + arguments, input);
        ASSERT_EQ(outcome.status, 0) << outcome.err;
        const size_t closing = outcome.out.find('{');
        EXPECT_EQ(outcome.out.substr(0, closing), printed);
        const json actual = json::parse(outcome.out.substr(closing));
        for (const auto& [key, value] : result.items()) EXPECT_EQ(actual.at(key), value) << key;
    }

    Scratch scratch;
};

constexpr const char* kToTheEnd = " --drive CA1=0@4000 --dump 0x40:6 --dump 0x8010:4 --dump 0x7000:1";
constexpr const char* kAfterTwoKeys = R"(1760 dac $6C
1765 keypad PB=$6C
1766 keypad CB2=0
1767 keypad CB2=1
l
2343 dac $6C
2349 keypad CB2=0
2350 keypad CB2=1
l
2916 dac $6F
2921 keypad PB=$6F
2922 keypad CB2=0
2923 keypad CB2=1
o
4000 keypad CA2=1
4016 keypad CA2=0
)";

json typed_hello() {
    return json::parse(R"({"stop":"cycles","cycles":6000,"registers":{"a":2,"b":0,"x":70,"sp":2047,"pc":64552,"cc":192},
                           "dump":{"0040":"A548656C6C6F","8010":"A5256FAC","7000":"6F"}})");
}

TEST_F(ReleasedFiles, AStateResumesACall) {
    expect_run("--load-state byte1979-v1.state", "",
               json::parse(R"({"stop":"returned","cycles":572,"show":{"THETA":12,"SINE":87,"COSINE":93}})"));
}

TEST_F(ReleasedFiles, AStateResumesPrintingWithAPinChangeDue) {
    expect_run("--load-state devices-v1.state --cycles 17000 --dump 0x40:1 --dump 0x8012:1 --dump 0x8020:1",
               "3456789\n", json::parse(R"({"cycles":20001,"dump":{"0040":"01","8012":"5A","8020":"33"}})"));
}

TEST_F(ReleasedFiles, AStateResumesInsideAPulseOfCb2) {
    expect_run(std::string("--load-state strobe-v1.state --cycles 4807 --trace-devices") + kToTheEnd,
               std::string("1194 keypad CB2=1\ne\n") + kAfterTwoKeys, typed_hello());
}

TEST_F(ReleasedFiles, AStateResumesWithAKeyHalfReceivedAndMoreQueued) {
    expect_run(std::string("--load-state typing-v1.state --cycles 4500 --trace-devices") + kToTheEnd, kAfterTwoKeys,
               typed_hello());
}

TEST_F(ReleasedFiles, AStateIsStillWholeOnceItHasBeenSavedAgain) {
    expect_run(
        "--load-state typing-v1.state --cycles 0 --dump 0x8000:2 --dump 0x8010:4 --dump 0x7000:1 "
        "--save-state new.state",
        "", json::parse(R"({"cycles":1500,"dump":{"8000":"0265","8010":"A52565AC","7000":"65"}})"));
    expect_run(std::string("--load-state new.state --cycles 4500 --trace-devices") + kToTheEnd, kAfterTwoKeys,
               typed_hello());
}

TEST_F(ReleasedFiles, AMachineFileWithEveryKeyRunsItsProgram) {
    expect_run(std::string("typing.asm --machine trainer.toml --drive PA=0xA7,CB1=0 --cycles 6000") + kToTheEnd,
               "Hello\n", typed_hello(), "Hello");
}

// $D5 is the sum of the first sector's bytes.
json used_every_part() {
    return json::parse(R"({"stop":"exit","exit":0,"cycles":200023,"dump":{"0040":"D5015A03"},"segments":[0,64]})");
}

TEST_F(ReleasedFiles, AStateOfVersion2ResumesInsideASectorWithADelayAndAKeyDue) {
    expect_run("--load-state parts-v2.state --dump 0x40:4", "Z\n", used_every_part());
    expect_run("parts-v2.state --dump 0x40:4", "Z\n", used_every_part());
}

TEST_F(ReleasedFiles, AMachineFileOfVersion2RunsItsProgram) {
    std::string disk(768, '\0');
    for (size_t index = 0; index < disk.size(); ++index) disk[index] = static_cast<char>(index * 7 % 251);
    scratch.write("a.dsk", disk.replace(0x226, 2, {0, 3}));
    expect_run("parts.asm --machine parts.toml --disk a.dsk --keys 3 --dump 0x40:4", "Z\n", used_every_part());
}

TEST_F(ReleasedFiles, SuitesPassAndTheGoldenFileIsWrittenTheSame) {
    const std::string golden = scratch.read("scale.csv");
    const Outcome outcome = scratch.phi2("regress scale.toml watch.toml --format json");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const json suites = json::parse(outcome.out).at("suites");
    EXPECT_EQ(suites.at(0).at("cases"), 9);
    EXPECT_EQ(suites.at(0).at("rows").at(5), json::parse("[125,127,208,1000,-127,232,3,0,71]"));
    EXPECT_EQ(suites.at(0).at("worst_errors").at("WIDE+0"), 0.90625);
    EXPECT_EQ(suites.at(0).at("claims"),
              json::parse(R"([{"says":"under 100 cycles","measured":"71 cycles","value":71.0,"holds":true},
                              {"says":"over 1000 on average","measured":"1000.0","value":1000.0,"holds":false}])"));
    EXPECT_EQ(suites.at(1).at("rows").at(19), json::parse("[20,32,1816]"));

    scratch.write("scale.csv", golden.substr(0, golden.size() - 3) + "72\n");
    EXPECT_EQ(scratch.phi2("regress scale.toml").status, 1);
    EXPECT_EQ(scratch.phi2("regress scale.toml --update").status, 0);
    EXPECT_EQ(scratch.read("scale.csv"), golden);
}

}  // namespace
}  // namespace phi2::test
