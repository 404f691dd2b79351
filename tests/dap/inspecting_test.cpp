#include "dap/client.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

Json scope_named(Client& client, const std::string& name) {
    const Json scopes = client.ask("scopes", {{"frameId", 1}})["scopes"];
    for (const Json& scope : scopes)
        if (scope["name"] == name) return scope["variablesReference"];
    return nullptr;
}

std::string listed(Client& client, const Json& request) {
    std::string text;
    const Json all = client.ask("variables", request)["variables"];
    for (const Json& each : all) text += each.value("name", "") + '=' + each.value("value", "") + ';';
    return text;
}

TEST(DapValues, RegistersFlagsAndCellsShowAndChange) {
    Client client(kSum, {.sets = {"a=130,x=$8000,TOTAL=5"}, .call = "MAIN"}, kOnEntry);
    client.begin();
    const Json registers = scope_named(client, "Registers"), flags = scope_named(client, "Flags"),
               cells = scope_named(client, "Cells");
    const auto set = [&](const Json& scope, const char* name, const char* value) {
        return client.request("setVariable", {{"variablesReference", scope}, {"name", name}, {"value", value}});
    };
    EXPECT_EQ(set(registers, "B", "-1")["body"]["value"], "255 ($FF, signed -1)");
    set(flags, "C", "1");
    set(flags, "I", "0");
    set(cells, "WIDE", "BUFFER+1");
    set(cells, "TOTAL", "10 ($05)");
    EXPECT_EQ(listed(client, {{"variablesReference", registers}, {"count", 3}}),
              "A=130 ($82, signed -126);B=255 ($FF, signed -1);X=32768 ($8000);");
    EXPECT_EQ(listed(client, {{"variablesReference", flags}}), "H=0;I=0;N=0;Z=0;V=0;C=1;");
    EXPECT_THAT(listed(client, {{"variablesReference", cells}}),
                HasSubstr("TOTAL=10 ($0A);WIDE=68 ($0044);BUFFER=20 bytes"));

    EXPECT_THAT(set(registers, "A", "256").value("message", ""), HasSubstr("does not fit"));
    EXPECT_THAT(set(flags, "Z", "2").value("message", ""), HasSubstr("0 or 1"));
    EXPECT_THAT(set(registers, "cycles", "2").value("message", ""), HasSubstr("cannot be set"));
    EXPECT_THAT(client.refusal("variables", {{"variablesReference", 9999}}), HasSubstr("9999"));
    client.after("continue");
    EXPECT_EQ(client.value("TOTAL"), "16 ($10)");
}

TEST(DapValues, AFlagHasAnExpressionEvenIfACellHasItsName) {
    Client client(" ORG $40\nC RMB 1\n ORG $100\nMAIN SEC\n RTS\n", kCallMain, kOnEntry);
    client.begin();
    client.after("next");
    const Json flags = client.ask("variables", {{"variablesReference", 2}})["variables"];
    EXPECT_THAT(client.value(flags.back()["evaluateName"]), testing::StartsWith("1"));
}

TEST(DapValues, ABufferOpensIntoItsBytes) {
    Client client(kSum, kCallMain);
    const Json buffer = client.ask("evaluate", {{"expression", "BUFFER"}});
    EXPECT_EQ(buffer["indexedVariables"], 20);
    const Json& bytes = buffer["variablesReference"];
    client.ask("setVariable", {{"variablesReference", bytes}, {"name", "19"}, {"value", "9"}});
    EXPECT_EQ(listed(client, {{"variablesReference", bytes}, {"start", 18}, {"count", 5}}), "18=0 ($00);19=9 ($09);");
    EXPECT_EQ(client.value("[$56]"), "9 ($09)");
    EXPECT_EQ(client.ask("dataBreakpointInfo", {{"variablesReference", bytes}, {"name", "19"}})["dataId"],
              "BUFFER+19:1");
}

TEST(DapValues, ExpressionsAreThoseOfConditions) {
    Client client(kSum, {.sets = {"x=$41,TOTAL=5,WIDE=$0102"}, .call = "MAIN"});
    const std::pair<const char*, const char*> cases[] = {
        {"total", "5 ($05)"},          {"TOTAL * 100", "500 ($01F4)"}, {"#TOTAL", "64 ($40)"},
        {"[#WIDE+1]", "2 ($02)"},      {"word[#WIDE]", "258 ($0102)"}, {"[X+1]", "2 ($02)"},
        {"[#TOTAL] + [X]", "6 ($06)"}, {"[WIDE-1]", "3 ($03)"},        {"[WIDE-1] + 0", "3 ($03)"},
        {"1 - TOTAL", "-4"},           {"AGAIN", "258 ($0102)"}};
    for (const auto& [expression, value] : cases) EXPECT_EQ(client.value(expression), value) << expression;
    EXPECT_EQ(client.ask("evaluate", {{"expression", "MAIN:"}, {"context", "hover"}})["memoryReference"], "0x0100");
    for (const char* wrong : {"LDAA", "", "1 +", "[", "]", "word["})
        EXPECT_NE(client.refusal("evaluate", {{"expression", wrong}}), "");
    client.ask("setExpression", {{"expression", "word[$40]"}, {"value", "$0708"}});
    EXPECT_EQ(client.value("TOTAL + WIDE"), "2057 ($0809)");
    EXPECT_THAT(client.refusal("setExpression", {{"expression", "A + 1"}, {"value", "1"}}), HasSubstr("cannot be set"));
}

TEST(DapMemory, ItIsReadAndWrittenUpToItsEdges) {
    Client client(kSum, {.machine = "sbc6800"});
    // RFC 4648's examples.
    client.ask("writeMemory", {{"memoryReference", "0x0200"}, {"offset", -1}, {"data", "Zm9vYmFy"}});
    EXPECT_EQ(client.value("[$1FF]"), "102 ($66)");
    for (int count = 0; const char* data : {"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"})
        EXPECT_EQ(client.ask("readMemory", {{"memoryReference", "0x01FF"}, {"count", count++}})["data"], data);
    EXPECT_EQ(client.ask("readMemory", {{"memoryReference", "0xFFFE"}, {"count", 1'000'000}})["unreadableBytes"],
              999'998);
    EXPECT_EQ(client.ask("readMemory", {{"memoryReference", "0"}, {"offset", -2}, {"count", 9}})["unreadableBytes"], 2);

    Json write{{"memoryReference", "0x7FFF"}, {"data", "Zm8="}};
    EXPECT_THAT(client.refusal("writeMemory", write), HasSubstr("no memory at $8000"));
    EXPECT_EQ(client.value("[$7FFF]"), "0 ($00)");
    write["allowPartial"] = true;
    EXPECT_EQ(client.ask("writeMemory", write)["bytesWritten"], 1);
    EXPECT_EQ(client.value("[$7FFF]"), "102 ($66)");
    write["data"] = "Z m8";
    EXPECT_THAT(client.refusal("writeMemory", write), HasSubstr("not base64"));
}

TEST(DapMemory, DisassemblyGivesJustTheCountAskedFor) {
    Client client(kSum, kCallMain);
    const auto around = [&](const char* address, int offset) {
        return client.ask(
            "disassemble",
            {{"memoryReference", address}, {"instructionOffset", offset}, {"instructionCount", 3}})["instructions"];
    };
    Json code = around("0x0102", -1);
    EXPECT_EQ(code[0]["instructionBytes"], "86 03");
    EXPECT_EQ(code[0]["symbol"], "MAIN");
    EXPECT_EQ(code[1]["instruction"], "BSR ADD");
    EXPECT_EQ(code[1]["line"], 11);
    EXPECT_EQ(code[2]["address"], "0x0104");
    EXPECT_EQ(around("0x0101", 0)[0]["address"], "0x0101");
    code = around("0x0000", -2);
    EXPECT_EQ(code[1]["presentationHint"], "invalid");
    EXPECT_EQ(code[2]["address"], "0x0000");
    EXPECT_EQ(around("0xFFFF", 0)[1]["presentationHint"], "invalid");
}

TEST(DapSources, ABundledRomsTextIsSentOnRequest) {
    Client client(kSum);
    client.ask("restart", {{"arguments", {{"program", "byte1979"}, {"stopOnEntry", true}}}});
    EXPECT_EQ(client.begin(), "entry at 18");
    const Json source = client.ask("stackTrace")["stackFrames"][0]["source"];
    EXPECT_THAT(client.ask("source", {{"sourceReference", source["sourceReference"]}}).value("content", ""),
                HasSubstr("START   LDA A   #126"));
    client.ask("setBreakpoints", {{"source", source}, {"breakpoints", Json::array({{{"line", 23}}})}});
    EXPECT_EQ(client.after("continue"), "breakpoint at 23");
}

TEST(DapSources, AssemblerErrorsComeAtTheirLines) {
    Client client(" NOP\n LDAA NOWHERE\n BOGUS\n");
    EXPECT_THAT(client.launched.value("message", ""), HasSubstr("p.asm:2:7: error:"));
    std::vector<Json> errors = client.take("output");
    ASSERT_EQ(errors.size(), 2U);
    EXPECT_EQ(errors[1]["source"]["path"], client.path);
    EXPECT_EQ(errors[1]["line"], 3);
    EXPECT_EQ(client.refusal("stackTrace"), "no program has been launched");
}

TEST(DapSources, BreakpointsMayComeFirstAndLinesMayCountFromZero) {
    Client client(" BOGUS\n", kCallMain);
    client.scratch.write("p.asm", kSum);
    client.ask("initialize", {{"linesStartAt1", false}});
    EXPECT_EQ(client.set("setBreakpoints", R"([{"line":10}])")[0]["reason"], "pending");
    EXPECT_EQ(client.begin(), "running");
    EXPECT_EQ(client.after("launch", {{"program", client.path}}), "breakpoint at 10");
    EXPECT_EQ(client.value("pc"), "258 ($0102)");
    EXPECT_EQ(client.take("breakpoint").at(0)["breakpoint"]["verified"], true);
}

}  // namespace
}  // namespace phi2::test
