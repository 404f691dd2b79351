#include "dap/client.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

const Json kByInstruction{{"granularity", "instruction"}};

TEST(DapRunning, ACallRunsToItsEndAndShowsItsResult) {
    Client client(kSum, kCallMain);
    EXPECT_EQ(client.begin(), "ended with 0");
    // By the datasheet: 2, three passes of 8 + 2 + 8 + 3 + 4 + 5 + 5 + 2 + 4, then 2 + 2 + 3 + 5 + 5.
    EXPECT_THAT(client.output("console"), testing::AllOf(HasSubstr("Returned after 142 cycles\n"),
                                                         HasSubstr("TOTAL = 6 ($06)\nWIDE = 4660 ($1234)\n")));
}

TEST(DapRunning, StepsGoIntoOverAndOutOfSubroutines) {
    Client client(kSum, kCallMain, kOnEntry);
    EXPECT_EQ(client.begin(), "entry at 10");
    EXPECT_EQ(client.after("next"), "step at 11");
    EXPECT_EQ(client.after("stepIn"), "step at 19");
    EXPECT_EQ(client.after("next"), "step at 20");
    EXPECT_EQ(client.after("stepIn"), "step at 22");
    std::string stack;
    const Json frames = client.ask("stackTrace")["stackFrames"];
    for (const Json& frame : frames) stack += frame.value("name", "") + ':' + frame["line"].dump() + ' ';
    EXPECT_EQ(stack, "STORE:22 ADD:20 MAIN:11 ");
    EXPECT_EQ(frames[0]["source"]["path"], client.path);
    EXPECT_EQ(client.ask("stackTrace", {{"startFrame", 1}, {"levels", 1}})["stackFrames"], Json::array({frames[1]}));
    EXPECT_EQ(client.after("stepOut"), "step at 21");
    EXPECT_EQ(client.after("stepOut"), "step at 12");
    client.after("next");
    client.after("next");
    EXPECT_EQ(client.after("next"), "step at 12");
    EXPECT_EQ(client.value("TOTAL"), "5 ($05)");
}

TEST(DapRunning, AMacroIsOneStepEitherWayUnlessInstructionsAreAskedFor) {
    Client client(kSum, kCallMain);
    EXPECT_EQ(client.set("setBreakpoints", R"([{"line":14}])")[0]["line"], 15);
    EXPECT_EQ(client.begin(), "breakpoint at 15");
    EXPECT_EQ(client.after("next"), "step at 16");
    EXPECT_EQ(client.value("B"), "8 ($08)");
    EXPECT_EQ(client.after("stepBack"), "step at 15");
    EXPECT_EQ(client.value("B"), "6 ($06)");
    EXPECT_EQ(client.after("stepIn", kByInstruction), "step at 15");
    EXPECT_EQ(client.after("stepIn", kByInstruction), "step at 16");
    EXPECT_EQ(client.after("stepBack", kByInstruction), "step at 15");
    EXPECT_EQ(client.value("B"), "7 ($07)");
}

TEST(DapRunning, TheEndCanBeSteppedBackFrom) {
    Client client(kSum, kCallMain);
    client.ask("setExceptionBreakpoints", {{"filters", {"end"}}});
    EXPECT_EQ(client.begin(), "step at 18");
    EXPECT_EQ(client.stop["description"], "Returned after 142 cycles");
    client.ask("setExceptionBreakpoints", {{"filters", Json::array()}});
    EXPECT_EQ(client.after("stepBack"), "step at 18");
    EXPECT_EQ(client.value("cycles"), "137 ($89)");
    EXPECT_EQ(client.after("next"), "step at 18");
    EXPECT_EQ(client.after("next"), "ended with 0");
}

TEST(DapRunning, ConditionsAndHitCountsChooseThePass) {
    for (const char* wish :
         {R"("condition":"A == 2")", R"("hitCondition":"2")", R"("hitCondition":">= 2")", R"("hitCondition":">1")"}) {
        Client client(kSum, kCallMain);
        const Json set = client.set("setBreakpoints", std::string(R"([{"line":19,)") + wish + "}]");
        EXPECT_EQ(client.begin(), "breakpoint at 19");
        EXPECT_EQ(client.value("A"), "2 ($02)") << wish;
        EXPECT_EQ(client.stop["hitBreakpointIds"], Json::array({set[0]["id"]}));
    }
}

TEST(DapRunning, ABreakpointKeepsItsCountWhenAnotherIsAdded) {
    Client client(kSum, kCallMain);
    client.set("setBreakpoints", R"([{"line":19,"hitCondition":"3"},{"line":12,"condition":"A == 2"}])");
    EXPECT_EQ(client.begin(), "breakpoint at 12");
    client.set("setBreakpoints", R"([{"line":17},{"line":19,"hitCondition":"3"}])");
    EXPECT_EQ(client.after("continue"), "breakpoint at 19");
    client.set("setBreakpoints", "[]");
    EXPECT_EQ(client.after("continue"), "ended with 0");
}

TEST(DapRunning, ABreakpointThatCannotBeSetSaysWhyAndSparesTheOthers) {
    Client client(kSum, kCallMain);
    const Json set = client.set("setBreakpoints", R"([{"line":99}, {"line":11,"condition":"TOTL > 1"},
                                                      {"line":11,"hitCondition":"%2"}, {}, 7, {"line":10}])");
    const char* causes[] = {"no instruction", "did you mean 'TOTAL'", "a hit count is", "'line' is missing", "object"};
    for (size_t index = 0; index < std::size(causes); ++index) {
        EXPECT_EQ(set[index]["verified"], false);
        EXPECT_THAT(set[index].value("message", ""), HasSubstr(causes[index]));
    }
    EXPECT_EQ(client.begin(), "breakpoint at 10");
    client.path = client.scratch.write("other.asm", kSum);
    EXPECT_EQ(client.set("setBreakpoints", R"([{"line":10}])")[0]["message"], "this file is not part of the program");
    EXPECT_THAT(client.refusal("setFunctionBreakpoints", {{"breakpoints", std::vector(1001, Json::object())}}),
                HasSubstr("at most 1,000 breakpoints"));
}

TEST(DapRunning, ALineThatIsAssembledTwiceStopsBothTimes) {
    Client client(" ORG $100\nMAIN CLRA\n REPT 2\n INCA\n NOP\n ENDM\n INCLUDE two.inc\n NOP\n INCLUDE two.inc\n RTS\n",
                  kCallMain);
    client.path = client.scratch.write("two.inc", "* adds one\n INCA\n");
    client.ask("launch", {{"program", client.scratch.path("p.asm")}});
    client.set("setBreakpoints", R"([{"line":1}])");
    EXPECT_EQ(client.begin(), "breakpoint at 2");
    EXPECT_EQ(client.value("A"), "2 ($02)");
    EXPECT_EQ(client.after("continue"), "breakpoint at 2");
    EXPECT_EQ(client.value("A"), "3 ($03)");
}

TEST(DapRunning, LogPointsPrintAndDisturbNoStep) {
    Client client(kSum, kCallMain, kOnEntry);
    client.set("setBreakpoints",
               R"([{"line":23,"logMessage":"B is {B}, {nothing}"}, {"line":12,"logMessage":"back"}])");
    client.begin();
    client.after("next");
    EXPECT_EQ(client.after("next"), "step at 12");
    EXPECT_EQ(client.output("console"), "B is 3 ($03), <unknown symbol 'nothing'>\nback\n");
    client.after("next");
    client.after("next");
    EXPECT_EQ(client.after("stepIn"), "step at 19");
    EXPECT_EQ(client.after("stepOut"), "step at 12");
    EXPECT_EQ(client.after("continue"), "ended with 0");
    EXPECT_THAT(client.output("console"), testing::ContainsRegex("B is 5.*back.*B is 6.*back"));
}

TEST(DapRunning, FunctionAndInstructionBreakpointsStop) {
    Client client(kSum, kCallMain);
    EXPECT_EQ(client.set("setFunctionBreakpoints", R"([{"name":"STORE"}])")[0]["line"], 22);
    client.set("setInstructionBreakpoints", R"([{"instructionReference":"0x0100","offset":4}])");
    EXPECT_EQ(client.begin(), "function breakpoint at 22");
    EXPECT_EQ(client.after("continue"), "instruction breakpoint at 12");
    client.set("setInstructionBreakpoints", "[]");
    client.set("setFunctionBreakpoints", R"([{"name":"X == $1234"}])");
    EXPECT_EQ(client.after("continue"), "function breakpoint at 17");
}

TEST(DapRunning, ADataBreakpointStopsOnceAfterTheWholeInstruction) {
    Client client(kSum, kCallMain);
    EXPECT_EQ(client.ask("dataBreakpointInfo", {{"name", "WIDE"}})["dataId"], "WIDE");
    EXPECT_EQ(client.ask("dataBreakpointInfo", {{"name", "A"}})["dataId"], nullptr);
    EXPECT_EQ(client.ask("dataBreakpointInfo", {{"name", "0x41"}, {"asAddress", true}, {"bytes", 2}})["dataId"],
              "0x41:2");
    client.set("setDataBreakpoints",
               R"([{"dataId":"WIDE"}, {"dataId":"TOTAL","accessType":"read","condition":"A == 1"}])");
    client.ask("setExceptionBreakpoints", {{"filters", {"end"}}});
    EXPECT_EQ(client.begin(), "data breakpoint at 23");
    EXPECT_EQ(client.after("continue"), "data breakpoint at 18");
    EXPECT_EQ(client.value("WIDE"), "4660 ($1234)");
    EXPECT_EQ(client.after("continue"), "step at 18");
    EXPECT_EQ(client.after("reverseContinue"), "data breakpoint at 18");
    EXPECT_EQ(client.after("reverseContinue"), "data breakpoint at 23");
    EXPECT_EQ(client.after("reverseContinue"), "entry at 10");
}

TEST(DapRunning, ReverseContinueFindsEachEarlierStopAndNoLogPoint) {
    Client client(kSum, kCallMain);
    client.set("setBreakpoints", R"([{"line":16}])");
    client.begin();
    client.set("setBreakpoints", R"([{"line":13},{"line":22,"logMessage":"logged"}])");
    for (const char* total : {"6 ($06)", "5 ($05)", "3 ($03)"}) {
        EXPECT_EQ(client.after("reverseContinue"), "breakpoint at 13");
        EXPECT_EQ(client.value("TOTAL"), total);
    }
    EXPECT_EQ(client.after("reverseContinue"), "entry at 10");
    EXPECT_EQ(client.after("stepBack"), "entry at 10");
    EXPECT_THAT(client.output("console"), testing::Not(HasSubstr("logged")));
}

TEST(DapRunning, AnEndlessRunOrStepCanBePaused) {
    Client client(" ORG $100\n BSR SPIN\n NOP\nSPIN INC $40\n BRA SPIN\n", {}, kOnEntry);
    client.slices = 1;
    client.begin();
    for (const char* move : {"next", "continue"}) {
        EXPECT_EQ(client.after(move), "running");
        EXPECT_THAT(client.after("pause"), testing::AnyOf("pause at 4", "pause at 5"));
        EXPECT_EQ(client.adapter.work(), std::nullopt);
    }
}

TEST(DapRunning, ADeadEndStopsOnceWithTheHistoryStillThere) {
    Client done(" ORG $100\n INCA\nDONE BRA DONE\n");
    EXPECT_EQ(done.begin(), "pause at 3");
    EXPECT_EQ(done.after("reverseContinue"), "entry at 2");
    EXPECT_EQ(done.after("continue"), "pause at 3");
    done.slices = 1;
    EXPECT_EQ(done.after("continue"), "running");

    Client uncalled(" ORG $4000\nSTART RTS\n");
    EXPECT_EQ(uncalled.begin(), "pause at 0");
    EXPECT_THAT(uncalled.stop.value("text", ""), HasSubstr("--call"));
}

TEST(DapRunning, ALineOfAMacrosBodyTakesNoBreakpoint) {
    Client client(kSum, kCallMain);
    EXPECT_THAT(client.set("setBreakpoints", R"([{"line":2}])")[0].value("message", ""), HasSubstr("in a macro"));
}

TEST(DapRunning, AnEditedFileIsNotTakenForTheOneThatRuns) {
    Client client(kSum, kCallMain, kOnEntry);
    client.begin();
    EXPECT_TRUE(client.ask("stackTrace")["stackFrames"][0]["source"].contains("path"));
    client.scratch.write("p.asm", std::string("* two\n* more\n") + kSum);
    EXPECT_THAT(client.set("setBreakpoints", R"([{"line":14}])")[0].value("message", ""), HasSubstr("restart"));
    const Json source = client.ask("stackTrace")["stackFrames"][0]["source"];
    EXPECT_EQ(client.ask("source", {{"source", source}})["content"], kSum);
    EXPECT_FALSE(source.contains("path"));
    client.after("restart");
    EXPECT_EQ(client.after("continue"), "breakpoint at 14");
}

TEST(DapRunning, AFaultStopsWithItsCause) {
    Client lost(" ORG $100\nMAIN PSHA\n RTS\n", kCallMain);
    EXPECT_EQ(lost.begin(), "exception at 0");
    EXPECT_THAT(lost.stop.value("text", ""), HasSubstr("Lost after 9 cycles"));
    EXPECT_EQ(lost.after("continue"), "exception at 0");
    EXPECT_EQ(lost.after("stepBack"), "step at 3");

    Client waiting(" ORG $100\n NOP\n WAI\n");
    EXPECT_EQ(waiting.begin(), "pause at 3");
    EXPECT_THAT(waiting.stop.value("text", ""), HasSubstr("Waiting for an interrupt"));
    EXPECT_EQ(waiting.after("stepBack"), "step at 3");
    EXPECT_EQ(waiting.value("cycles"), "2 ($02)");
}

TEST(DapRunning, ARunStopsBeforeItLeavesTheCode) {
    // An empty vector and an empty stack both lead to $0000, whatever is there.
    for (const std::string start : {" ORG $100\n", " ORG 0\n"}) {
        for (const char* last : {" SWI\n", " RTS\n"}) {
            Client client(start + " INC TOTAL\n LDAA #7\n" + last + "TOTAL RMB 1\n");
            client.set("setBreakpoints", R"([{"line":4,"logMessage":"last"}])");
            EXPECT_EQ(client.begin(), "pause at 4");
            EXPECT_THAT(client.stop.value("description", ""), HasSubstr("no code"));
            EXPECT_EQ(client.value("TOTAL"), "1 ($01)");
            EXPECT_THAT(client.after("continue"), testing::StartsWith("pause"));
            EXPECT_EQ(client.value("pc"), "0 ($0000)");
        }
    }
}

TEST(DapRunning, AHandlerMayStandAtZero) {
    Client client(" ORG 0\n RTI\n ORG $100\nSTART SWI\nDONE BRA DONE\n ORG $FFFA\n FDB 0\n");
    EXPECT_EQ(client.begin(), "pause at 5");
}

TEST(DapRunning, AnEditedFileIsSteppedThroughAsACopyThatARestartOutdates) {
    Client client(kSum, kCallMain, kOnEntry);
    client.begin();
    const auto shown = [&] { return client.ask("stackTrace")["stackFrames"][0]["source"]; };
    client.ask("noteUnsavedEdits", {{"source", {{"path", client.path}}}, {"unsaved", true}});
    const Json copy = shown();
    EXPECT_FALSE(copy.contains("path"));
    EXPECT_EQ(client.set("setBreakpoints", R"([{"line":14}])")[0]["verified"], false);
    client.set("setBreakpoints", "[]");
    client.ask("noteUnsavedEdits", {{"source", {{"path", client.path}}}, {"unsaved", false}});
    EXPECT_TRUE(shown().contains("path"));

    client.ask("setBreakpoints", {{"source", copy}, {"breakpoints", {{{"line", 14}}}}});
    EXPECT_THAT(client.after("continue"), testing::StartsWith("breakpoint"));
    client.scratch.write("p.asm", std::string("* new\n") + kSum);
    client.after("restart");
    EXPECT_EQ(client.after("continue"), "ended with 0");
}

TEST(DapRunning, AnExitPortGivesTheExitCode) {
    Client client(" ORG $100\n LDAA #'k\n STAA $FEFE\n LDAA #7\n STAA $FEFF\n", {.machine = "emu6800"});
    EXPECT_EQ(client.begin(), "ended with 7");
    EXPECT_EQ(client.output("stdout"), "k");
}

TEST(DapRunning, WithoutDebuggingNothingStopsIt) {
    Client client(kSum, kCallMain, {{"noDebug", true}, {"stopOnEntry", true}});
    client.set("setBreakpoints", R"([{"line":11}])");
    EXPECT_EQ(client.begin(), "ended with 0");
}

TEST(DapRunning, RestartAssemblesAgainAndMovesTheBreakpoints) {
    Client client(kSum, kCallMain);
    client.set("setBreakpoints", R"([{"line":14}])");
    client.begin();
    std::string edited = kSum;
    client.scratch.write("p.asm", edited.replace(edited.find("* no code"), 9, " NOP"));
    EXPECT_EQ(client.after("restart"), "breakpoint at 14");
    EXPECT_EQ(client.take("breakpoint").at(0)["breakpoint"]["line"], 14);

    client.scratch.write("p.asm", " LDAA NOWHERE\n");
    EXPECT_THAT(client.refusal("restart"), HasSubstr("p.asm:1:7: error:"));
    EXPECT_EQ(client.take("terminated").size(), 1U);
}

TEST(DapRunning, VisualStudioCodeIsLeftToRestartByItself) {
    Client client(kSum, kCallMain);
    EXPECT_TRUE(client.ask("initialize", {{"clientID", "neovim"}}).contains("supportsRestartRequest"));
    EXPECT_FALSE(client.ask("initialize", {{"clientID", "vscode"}}).contains("supportsRestartRequest"));
}

TEST(DapConsole, OutputComesOnceAndTypingReachesTheProgram) {
    Client client(R"( ORG $100
 LDAA #3
 STAA $8018
 LDAA #$15
 STAA $8018
GET LDAA $8018
 LSRA
 BCC GET
 LDAB $8019
PUT LDAA $8018
 BITA #2
 BEQ PUT
 STAB $8019
 BRA GET
)",
                  {.machine = "sbc6800"});
    client.slices = 3;
    const auto type = [&](const char* line) { client.ask("evaluate", {{"expression", line}, {"context", "repl"}}); };
    EXPECT_EQ(client.begin(), "running");
    EXPECT_GT(client.adapter.work(), 0.0) << "a program that waits for a key goes at its own clock";
    type(">one");
    type(R"(>"a\r\n\r\nb\n\rc\n\n\u0000d")");
    client.ask("threads");
    EXPECT_EQ(client.output("stdout"), "one\na\n\nb\nc\n\nd");

    client.set("setBreakpoints", R"([{"line":13}])");
    client.after("pause");
    EXPECT_EQ(client.after("reverseContinue"), "breakpoint at 13");
    EXPECT_EQ(client.after("continue"), "running");
    EXPECT_EQ(client.output("stdout"), "");
    client.after("pause");
    client.after("reverseContinue");
    client.ask("setExpression", {{"expression", "B"}, {"value", "$21"}});
    client.after("continue");
    EXPECT_EQ(client.output("stdout"), "!");

    EXPECT_THAT(Client(kSum).refusal("evaluate", {{"expression", ">x"}, {"context", "repl"}}), HasSubstr("no console"));
}

}  // namespace
}  // namespace phi2::test
