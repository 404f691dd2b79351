#include <random>
#include <sstream>

#include "dap/client.h"
#include "phi2/base/text.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

std::string framed(const std::string& body) {
    return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

std::string framed_request(const std::string& command, const Json& arguments = Json::object()) {
    return framed(Json{{"seq", 1}, {"type", "request"}, {"command", command}, {"arguments", arguments}}.dump());
}

// Each message, or each error, on a line.
std::string read_all(const std::string& bytes) {
    std::stringbuf input(bytes);
    for (std::string text;;) {
        try {
            const std::optional<Json> message = dap::read_message(input);
            if (!message) return text;
            text += message->dump() + '\n';
        } catch (const Error& error) {
            text += error.message() + '\n';
        }
    }
}

TEST(DapProtocol, AfterAMalformedMessageTheNextIsRead) {
    const std::pair<std::string, const char*> cases[] = {
        {framed("{\"seq\":"), "not JSON"},
        {framed(""), "not JSON"},
        {framed("\"\xFF\""), "not JSON"},
        {framed("1e999"), "not JSON"},
        {framed(std::string(100'000, '[')), "nested at most 32"},
        {"Content-Type: text\r\n\r\n", "no Content-Length"},
        {"Content-Length: -1\r\n\r\n{}", "from 0 to 1,048,576"},
        {"Content-Length: many\r\n\r\n{}", "not 'many'"},
        {"Content-Length: 99999999999999999999999\r\n\r\n", "from 0 to"},
        {framed(std::string(1'048'577, ' ')), "from 0 to"},
        {"Content-Length: 3\r\n\r\n{\"a\":1}", "not JSON"}};
    for (const auto& [bytes, cause] : cases)
        EXPECT_THAT(read_all(bytes + framed("[7]")), testing::AllOf(HasSubstr(cause), testing::EndsWith("\n[7]\n")));
    EXPECT_EQ(read_all("\r\ncontent-length:2\nOther: 1\n\n{}"), "{}\n");
    EXPECT_EQ(read_all("Content-Length: 9\r\n\r\n{}"), "the input ends inside a message\n");
    EXPECT_EQ(dap::frame_message("é"), "Content-Length: 4\r\n\r\n\"é\"");
}

TEST(DapProtocol, AWrongRequestIsToldWhatIsWrong) {
    Client client(kSum);
    EXPECT_EQ(client.refusal("attach"), "the request 'attach' is not supported");
    EXPECT_EQ(client.refusal("launch"), "a program has been launched already");
    EXPECT_EQ(client.refusal("evaluate"), "'expression' is missing; it must be a string");
    EXPECT_EQ(client.refusal("evaluate", 5), "'arguments' must be an object, not '5'");
    EXPECT_THAT(client.refusal("restart", {{"arguments", {{"args", "--call X"}}}}), HasSubstr("'args' must be a list"));
    client.adapter.receive(Json::array({1}));
    EXPECT_THAT(client.output("stderr"), HasSubstr("'message' must be an object"));
}

TEST(DapProtocol, AnyRequestWithAnyMembersGetsItsResponse) {
    const std::vector<std::string> commands = words_of(
        "initialize configurationDone setBreakpoints setFunctionBreakpoints setInstructionBreakpoints threads scopes "
        "setDataBreakpoints setExceptionBreakpoints continue next stepIn stepOut stepBack reverseContinue pause source "
        "stackTrace variables evaluate setVariable setExpression dataBreakpointInfo readMemory writeMemory "
        "disassemble");
    const std::vector<std::string> names = words_of(
        "source sourceReference breakpoints lines line name dataId condition hitCondition logMessage offset count "
        "start "
        "instructionReference memoryReference variablesReference value expression data instructionCount bytes filters "
        "instructionOffset startFrame levels allowPartial granularity context");
    const Json values = Json::parse(R"([null, true, 0, 1, 3, 5, -1, 12, 2147483647, 18446744073709551615, 1.5, "", "A",
        "PC", "TOTAL", "0xFFFF", "-9", "{", "}{A}", "[$FFFF]", "word[$FFFF]", "AAAA", [], {}, [null], ["end"], [12]])");
    std::mt19937 random(6800);
    const auto any_members = [&] {
        Json members = Json::object();
        for (const std::string& name : names)
            if (random() % 3 != 0) members[name] = values[random() % values.size()];
        return members;
    };
    Client client(kSum, kCallMain, kOnEntry);
    client.slices = 0;
    int successes = 0;
    for (int round = 0; round < 1500; ++round) {
        Json arguments = any_members();
        if (round % 2 == 0) arguments.update({{"source", {{"path", client.path}}}, {"breakpoints", {any_members()}}});
        successes += client.request(commands[random() % commands.size()], arguments)["success"] == true ? 1 : 0;
    }
    EXPECT_GT(successes, 100);
}

TEST(DapCommand, ItTakesTheOptionsOfDebugAndWritesOnlyMessages) {
    const Scratch scratch;
    scratch.write("a folder/p.asm", kSum);
    const auto launch = [&](const std::vector<std::string>& args, const char* folder = "a folder") {
        const auto outcome =
            scratch.phi2("dap", framed_request("launch", {{"program", "p.asm"}, {"args", args}, {"cwd", folder}}) +
                                    framed_request("configurationDone") + framed_request("restart") +
                                    framed_request("evaluate", {{"expression", "TOTAL"}}));
        EXPECT_EQ(outcome.status, 0);
        EXPECT_EQ(outcome.err, "");
        std::string again;
        const std::string messages = read_all(outcome.out);
        for (const std::string_view line : split(trim(messages), '\n')) again += framed(std::string(line));
        EXPECT_EQ(outcome.out, again);
        return outcome.out;
    };
    EXPECT_THAT(launch({"--call", "MAIN", "--set=TOTAL=10", "--break", "STORE hit 2"}), HasSubstr("13 ($0D)"));
    EXPECT_THAT(launch({"--cycles", "30", "--watch", "WIDE"}), HasSubstr("3 ($03)"));
    EXPECT_THAT(launch({"--cal", "MAIN"}), HasSubstr("--cal; see 'phi2 debug --help'"));
    EXPECT_THAT(launch({"--help"}), HasSubstr("not expected: --help"));
    EXPECT_THAT(launch({"--call", "--read-only"}), HasSubstr("--call needs ADDR"));
    EXPECT_THAT(launch({"--tab", "logic"}), HasSubstr("--tab is for the window"));
#ifndef _WIN32
    EXPECT_THAT(launch({"/dev/null"}), HasSubstr("a pipe or a device"));
#endif
    EXPECT_THAT(launch({}, "nowhere"), HasSubstr("'cwd' must be a folder"));
}

}  // namespace
}  // namespace phi2::test
