// Moving through a run, forward and back.

#include <map>

#include "debug/debuggers.h"
#include "phi2/debug/dac_trace.h"
#include "phi2/debug/debugger.h"
#include "phi2/debug/disassembly.h"
#include "phi2/debug/pacer.h"
#include "phi2/debug/replayer.h"
#include "phi2/debug/terminal_screen.h"
#include "support/property.h"

namespace phi2::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

void go_to(Debugger& debugger, const char* label) {
    debugger.run_to(resolve_address(debugger.image(), label));
    ASSERT_EQ(place_of_pc(debugger), label);
}

TEST(Stepping, InstructionsTakeTheDatasheetsCycles) {
    Debugger debugger = debug_byte1979();
    for (const uint64_t cycle : {2U, 7U, 13U, 17U, 21U, 23U}) {
        debugger.step_into();
        EXPECT_EQ(debugger.now(), cycle);
        EXPECT_FALSE(debugger.running());
    }
    EXPECT_EQ(debugger.profile().last_instruction_cycles, 2U);
}

TEST(Stepping, AStepFromInsideAnInstructionEndsIt) {
    Debugger debugger = debug_byte1979();
    debugger.step_into();
    debugger.step_cycle();
    EXPECT_EQ(debugger.now(), 3U);
    debugger.step_into();
    EXPECT_EQ(debugger.now(), 7U);
}

TEST(Stepping, EachCycleSaysWhatItDoes) {
    Debugger debugger = debug_byte1979();
    debugger.step_into();
    std::vector<std::string> lines;
    for (int cycle = 0; cycle < 5; ++cycle, debugger.step_cycle())
        lines.push_back(narrate(*debugger.next_cycle(), debugger.map()));
    EXPECT_THAT(lines, ElementsAre("STAA, cycle 1 of 5: fetches the opcode $B7 from START+2 ($0005)",
                                   HasSubstr("operand byte $00"), HasSubstr("operand byte $02"),
                                   HasSubstr("VMA is low"), "STAA, cycle 5 of 5: writes $7E to COSINE ($0002)"));
}

TEST(Stepping, OverRunsAWholeCallOrSoftwareInterrupt) {
    Debugger debugger = debug_source(kNested);
    debugger.step_over();
    debugger.step_over();
    EXPECT_EQ(place_of_pc(debugger), "AFTER");
    EXPECT_EQ(debugger.now(), 3 + 9 + kOuterOwnCycles + 3 * kInnerCycles);
    EXPECT_EQ(debugger.timeline().end(), debugger.now());
    debugger.step_over();
    EXPECT_EQ(place_of_pc(debugger), "LAST");
    EXPECT_EQ(debugger.machine().peek(0x40), 1);
}

TEST(Stepping, OverStopsAtABreakpointInsideTheCall) {
    Debugger debugger = debug_source(kNested);
    debugger.add_breakpoint("WAIT");
    go_to(debugger, "CALL");
    debugger.step_over();
    EXPECT_EQ(place_of_pc(debugger), "WAIT");
}

TEST(Stepping, OverARecursiveCallComesBackToTheSameDepth) {
    Debugger debugger =
        debug_source(" ORG $100\nDOWN DECA\n BEQ OUT\nSELF BSR DOWN\nOUT RTS\n", {.sets = {"a=5"}, .call = "DOWN"});
    go_to(debugger, "SELF");
    const uint16_t sp = debugger.machine().registers().sp;
    debugger.step_over();
    EXPECT_EQ(place_of_pc(debugger), "OUT");
    EXPECT_EQ(debugger.machine().registers().sp, sp);
}

TEST(Stepping, OutLeavesOneSubroutineWhateverItHasPushed) {
    Debugger debugger = debug_source(kNested);
    go_to(debugger, "WAIT");
    debugger.step_out();
    EXPECT_EQ(place_of_pc(debugger), "BACK");
    debugger.step_out();
    EXPECT_EQ(place_of_pc(debugger), "AFTER");
}

TEST(Stepping, ToTheCursorGoesRoundALoopOnce) {
    Debugger debugger = debug_byte1979();
    debugger.run_to(kCycleLabel);
    debugger.run_to(kCycleLabel);
    EXPECT_EQ(debugger.now(), kLeadIn + kPass);
}

TEST(Stepping, AGoalThatIsNeverReachedLeavesItRunning) {
    Debugger debugger = debug_source(kNested);
    debugger.run_to(0x5000);
    EXPECT_TRUE(debugger.running());
}

TEST(Stepping, NothingGoesPastTheReturn) {
    Debugger debugger = debug_byte1979();
    run_for(debugger);
    debugger.step_into();
    debugger.step_cycle();
    EXPECT_EQ(debugger.now(), 1118U);
    EXPECT_EQ(debugger.notice(), "Returned after 1,118 cycles");
    EXPECT_EQ(debugger.next_cycle(), nullptr);
}

TEST(Stepping, SaysWhyNoInstructionFollows) {
    Debugger locked = debug_source(" ORG $100\n NOP\n FCB $9D\n");
    run_for(locked);
    EXPECT_THAT(locked.notice(), HasSubstr("Locked up by the undocumented opcode $9D at $0101"));

    Debugger waiting = debug_source(" ORG $100\n WAI\n");
    waiting.step_into();
    EXPECT_FALSE(waiting.running());
    EXPECT_THAT(waiting.notice(), HasSubstr("Waiting for an interrupt at the WAI at $0100"));
    EXPECT_LT(waiting.now(), 20U);
}

TEST(Stepping, APulledPinLeadsIntoItsHandlerAndShowsOnTheBus) {
    Debugger debugger = debug_source(kNested);
    go_to(debugger, "SPIN");
    const uint64_t pulled = debugger.now();
    debugger.set_pin(Pin::nmi, false);
    go_to(debugger, "SERVE");
    ASSERT_EQ(debugger.profile().stack.size(), 2U);
    EXPECT_EQ(debugger.profile().stack[1].entry, CallStack::Entry::interrupt);
    for (const CycleRecord& record : debugger.nearby())
        EXPECT_EQ(record.pins[static_cast<size_t>(Pin::nmi)], record.cycle < pulled) << record.cycle;
}

TEST(GoingBack, ByCycleAndByInstruction) {
    Debugger debugger = debug_byte1979();
    debugger.run_to(kCycleLabel);
    debugger.back_cycle();
    EXPECT_EQ(debugger.now(), 20U);
    for (const uint64_t cycle : {17U, 13U, 7U, 2U, 0U, 0U}) {
        debugger.back_instruction();
        EXPECT_EQ(debugger.now(), cycle);
    }
    EXPECT_EQ(debugger.notice(), "The history begins here");
    EXPECT_EQ(debugger.machine().peek(kCosine), 0);
    EXPECT_EQ(debugger.timeline().end(), kLeadIn);
}

TEST(GoingBack, ToEachEarlierBreakpoint) {
    Debugger debugger = debug_byte1979();
    run_for(debugger);
    debugger.add_breakpoint("CYCLE if A > 23");
    debugger.back_to_breakpoint();
    EXPECT_EQ(debugger.now(), kLeadIn + kPass);
    debugger.back_to_breakpoint();
    debugger.back_to_breakpoint();
    EXPECT_EQ(debugger.now(), kLeadIn);
    EXPECT_THAT(debugger.notice(), HasSubstr("no earlier stop"));
}

TEST(GoingBack, ToAWriteManyCheckpointsAgo) {
    Debugger debugger = debug_source(kNested);
    run_for(debugger, 5 * History::kInterval);
    debugger.back_to_write({0x40, 0x40});
    EXPECT_EQ(debugger.now(), 3 + 9 + kOuterOwnCycles + 3 * kInnerCycles + 12 + 6);
    debugger.back_cycle();
    EXPECT_EQ(debugger.machine().peek(0x40), 0);
}

TEST(GoingBack, AnEditReplacesTheFuture) {
    Debugger debugger = debug_byte1979();
    run_for(debugger);
    debugger.seek(kLeadIn);
    Registers registers = debugger.machine().registers();
    registers.a = 1;
    debugger.set_registers(registers);
    EXPECT_EQ(debugger.timeline().end(), kLeadIn);
    run_for(debugger);
    EXPECT_EQ(debugger.now(), 110U);  // as the die gives for THETA = 1
    EXPECT_EQ(debugger.machine().peek(kSine), 14);
}

TEST(GoingBack, RestartKeepsOnlyTheEditsOfCycleZero) {
    Debugger debugger = debug_byte1979();
    debugger.poke(0, 1, 3);
    debugger.step_into();
    debugger.poke(0, 1, 9);
    debugger.restart();
    run_for(debugger);
    EXPECT_EQ(debugger.now(), 194U);
}

TEST(GoingBack, HistoryCoversAHundredMillionCyclesWithinItsBudget) {
    Debugger debugger = debug_source(" ORG $100\n WAI\n");
    run_for(debugger, 2 * History::kUsualSpan);
    EXPECT_GT(debugger.timeline().begin(), 0U);
    EXPECT_GE(debugger.now() - debugger.timeline().begin(), 100'000'000U);
    EXPECT_LE(debugger.timeline().history().bytes(), History::kMaxBytes);
    debugger.seek(0);
    EXPECT_EQ(debugger.now(), debugger.timeline().begin());
    debugger.restart();
    EXPECT_EQ(debugger.now(), 0U);
}

TEST(GoingBack, HugeCheckpointsAreThinnedAndTheSpanStays) {
    const auto checkpoint = [](uint64_t cycle) { return Checkpoint{{cycle, std::string(size_t{1} << 19, 'x')}}; };
    History history(checkpoint(0));
    uint64_t cycle = 0;
    while (cycle < History::kUsualSpan) history.add(checkpoint(cycle += History::kInterval));
    EXPECT_LE(history.bytes(), History::kMaxBytes);
    EXPECT_GE(cycle - history.begin(), 100'000'000U);
    EXPECT_EQ(history.checkpoint_at(cycle - 1).cycle(), cycle - History::kInterval);
}

TEST(GoingBack, AReplayFillsAThinnedGapAndStaysExact) {
    // Each time round it jumps through every page, which makes for a large profile.
    std::string source = "LAPS RMB 1\n";
    for (int page = 1; page < 255; ++page) source += " ORG " + std::to_string(page * 256) + "\n JMP *+256\n";
    Debugger debugger = debug_source(source + " ORG $FF00\n INC LAPS\n JMP $100\n");
    constexpr uint64_t kLap = 254 * 3 + 6 + 3;
    run_for(debugger, 60 * History::kInterval);
    const History& history = debugger.timeline().history();
    uint64_t cycle = History::kInterval;
    while (cycle < debugger.now() && history.checkpoint_at(cycle).cycle() == cycle) cycle += History::kInterval;
    ASSERT_LT(cycle, debugger.now());

    const uint64_t laps = cycle / kLap + 1;
    debugger.seek(laps * kLap);
    EXPECT_EQ(history.checkpoint_at(debugger.now()).cycle(), cycle);
    EXPECT_LE(history.bytes(), History::kMaxBytes);
    debugger.back_instruction();
    EXPECT_EQ(debugger.now(), laps * kLap - 3);
    EXPECT_EQ(debugger.machine().peek(0), laps % 256);
    EXPECT_EQ(debugger.profile().site(0x100).count, laps);
}

// The judge is a bare machine that is given the same edits and only ever goes forward.
TEST(GoingBack, ReplayIsExactWithEditsAndInput) {
    const Program program{"echo", false, assemble({"echo", kEcho}).image};
    const phi2::Setup setup{.machine = "sbc6800"};
    check_property([&] {
        Debugger debugger = debug_program(program, setup);
        std::multimap<uint64_t, std::function<void(Machine&)>> edits;
        const auto note = [&](std::function<void(Machine&)> edit) {
            edits.erase(edits.upper_bound(debugger.now()), edits.end());
            edits.emplace(debugger.now(), std::move(edit));
        };
        for (int move = 0; move < 24; ++move) {
            const auto byte = static_cast<uint8_t>(any_below(256));
            switch (any_below(12)) {
            case 0:
                run_for(debugger, any_below(8) == 0 ? History::kInterval - debugger.now() % History::kInterval : 1);
                break;
            case 1:
            case 2: run_for(debugger, any_below(5000)); break;
            case 3: debugger.step_into(); break;
            case 4: debugger.back_instruction(); break;
            case 5: debugger.back_cycle(); break;
            case 6: debugger.seek(any_below(debugger.timeline().end() + 1)); break;
            case 7:
                debugger.poke(0x41, 1, byte);
                note([=](Machine& machine) { machine.poke(0x41, byte); });
                break;
            case 8: {
                Registers registers = debugger.machine().registers();
                registers.b = byte;
                debugger.set_registers(registers);
                note([=](Machine& machine) { machine.set_registers(registers); });
                break;
            }
            case 9:
                debugger.set_pin(static_cast<Pin>(byte % 4), byte > 100);
                note([=](Machine& machine) { machine.set_pin(static_cast<Pin>(byte % 4), byte > 100); });
                break;
            default:
                debugger.input(0, &ByteStream::type, std::string(2, static_cast<char>(byte)));
                note([=](Machine& machine) { machine.send(0, std::string(2, static_cast<char>(byte))); });
            }
            debugger.pause();
        }

        const uint64_t end = debugger.timeline().end();
        std::vector<uint64_t> visits{any_below(end + 1), any_below(end + 1), end};
        std::sort(visits.begin(), visits.end());
        Machine judge = set_up_machine(program, setup);
        std::string printed;
        judge.on_output([&](size_t, uint8_t value, uint64_t) { printed += static_cast<char>(value); });
        for (const uint64_t cycle : visits) {
            for (; !edits.empty() && edits.begin()->first <= cycle; edits.erase(edits.begin())) {
                while (judge.cycle() < edits.begin()->first) judge.run(edits.begin()->first);
                edits.begin()->second(judge);
            }
            while (judge.cycle() < cycle) judge.run(cycle);
            debugger.seek(any_below(end + 1));
            debugger.seek(cycle);
            ASSERT_TRUE(debugger.machine().snapshot() == judge.snapshot());
            ASSERT_TRUE(debugger.replayer().visit(cycle).snapshot() == judge.snapshot());
            std::string logged;
            for (uint64_t number = 0; number < debugger.timeline().counters().emitted[0]; ++number)
                logged += static_cast<char>(debugger.timeline().output(0)[number].value);
            ASSERT_TRUE(logged == printed);
        }
    });
}

TEST(Speeds, EachDoesTheWorkThatIsDue) {
    Debugger debugger = debug_source(" ORG $100\nSPIN BRA SPIN\n");
    debugger.run();
    Pacer pacer;
    EXPECT_DOUBLE_EQ(pacer.advance(debugger, kSpeeds[0], 5), 1);
    pacer.advance(debugger, kSpeeds[0], 0.5);
    EXPECT_EQ(debugger.now(), 4U);
    pacer.advance(debugger, kSpeeds[0], 0.5);
    EXPECT_EQ(debugger.now(), 8U);

    pacer.advance(debugger, kSpeeds[kRealSpeed], 0);
    const uint64_t start = debugger.now();
    for (int frame = 0; frame < 16; ++frame) pacer.advance(debugger, kSpeeds[kRealSpeed], 1.0 / 64);
    EXPECT_EQ(debugger.now() - start, 250'000U);

    EXPECT_EQ(pacer.advance(debugger, kSpeeds[kUnlimitedSpeed], 0), 0);
    EXPECT_TRUE(debugger.running());
}

TEST(Speeds, AShortRunIsOverAtOnceEvenStraightAfterAnother) {
    Debugger debugger = debug_byte1979();
    debugger.add_breakpoint("CYCLE");
    Pacer pacer;
    for (uint64_t pass = 0; pass < 3; ++pass) {
        debugger.run();
        pacer.advance(debugger, kSpeeds[kRealSpeed], 0);
        EXPECT_EQ(debugger.now(), kLeadIn + pass * kPass);
    }
}

TEST(Turbo, RunsAndStopsAsEverButProfilesOnlyTheEnd) {
    // Some stops fall on a checkpoint, and some on none.
    for (const uint64_t cycles : {3 * History::kInterval, 3 * History::kInterval + 1001}) {
        Debugger usual = debug_source(kEcho, {.machine = "sbc6800"}),
                 turbo = debug_source(kEcho, {.machine = "sbc6800"});
        for (Debugger* debugger : {&usual, &turbo}) {
            debugger->add_breakpoint("TALLY hit 50000");
            debugger->input(0, &ByteStream::type, "AB");
            debugger->run();
            debugger->advance(cycles, debugger == &usual);
            debugger->back_instruction();
        }
        EXPECT_EQ(turbo.machine().snapshot(), usual.machine().snapshot());
        EXPECT_EQ(turbo.timeline().counters().emitted, usual.timeline().counters().emitted);
        EXPECT_FALSE(usual.timeline().counters().profiled_from);
        EXPECT_EQ(turbo.timeline().counters().profiled_from,
                  (turbo.now() - 1) / History::kInterval * History::kInterval);
        for (Debugger* debugger : {&usual, &turbo}) {
            debugger->run();
            debugger->advance(kNever, debugger == &usual);
        }
        EXPECT_EQ(turbo.now(), usual.now());
        EXPECT_EQ(turbo.breakpoints()[0].hits, 50'000U);
        turbo.seek(1000);
        usual.seek(1000);
        EXPECT_EQ(turbo.profile().cycles, usual.profile().cycles);
    }
}

TEST(Turbo, LeavesTheStopwatchItsLaps) {
    Debugger debugger = debug_byte1979();
    debugger.set_stopwatch(kCycleLabel, kCycleLabel);
    debugger.run();
    debugger.advance(kNever, false);
    EXPECT_EQ(debugger.stopwatch().laps.count, 25U);
}

TEST(TerminalPanel, TheScreenGoesBackInTimeWithTheMachine) {
    Debugger debugger = debug_source(kEcho, {.machine = "sbc6800"});
    TerminalScreen screen;
    debugger.input(0, &ByteStream::type, "AB\r\n");
    run_for(debugger);
    const uint64_t between = debugger.now();
    debugger.input(0, &ByteStream::type, "CD");
    run_for(debugger);
    EXPECT_TRUE(screen.update(debugger.timeline(), 0));
    EXPECT_THAT(screen.lines(), ElementsAre("AB", "CD"));
    debugger.seek(between);
    screen.update(debugger.timeline(), 0);
    EXPECT_THAT(screen.lines(), ElementsAre("AB", ""));
}

TEST(TerminalPanel, ObeysControlCodesAndDropsEscapes) {
    TerminalScreen screen;
    for (const char byte : std::string("ab\bc\x1B[1;2Hd\te\xC1\rZ\n") + std::string(81, 'x'))
        screen.print(static_cast<uint8_t>(byte));
    EXPECT_THAT(screen.lines(), ElementsAre("Zcd     eA", std::string(80, 'x'), "x"));
}

TEST(Scope, MeasuresASawtoothAndHoldsItStill) {
    Debugger debugger = debug_source(" ORG $100\nRAMP ADDA #16\n STAA $8000\n BRA RAMP\n", {.machine = "dac"});
    run_for(debugger, 5000);
    const DacTrace trace = trace_dac(debugger, 0, 4000, 5000, true);
    EXPECT_EQ(trace.period, 16 * (2 + 5 + 4));
    EXPECT_EQ(std::pair(trace.least, trace.most), (std::pair<uint64_t, uint64_t>(0, 240)));
    EXPECT_EQ(trace.levels[0].bits, 128U);
    EXPECT_EQ(trace.until - trace.from, 1000U);
}

TEST(Plots, ACellsHistoryIsWhatTheDieGivesForEachStep) {
    Debugger debugger = debug_byte1979(3);
    run_for(debugger);
    const Cell sine{"SINE", kSine};
    std::vector<uint64_t> values;
    for (const CellValue& write : debugger.replayer().cells({&sine, 1}, 0, debugger.now()).writes)
        values.push_back(write.bits);
    EXPECT_THAT(values, ElementsAre(0, 7, 14, 21, 28));
}

TEST(Plots, BothBytesOfAWideCellAreOneValue) {
    Debugger debugger = debug_source(" ORG $100\n LDX #$12FF\n STX $40\n INX\n STX $40\n RTS\n", {.call = "$100"});
    run_for(debugger);
    const Cell wide{"", 0x40, 2};
    std::vector<uint64_t> values;
    for (const CellValue& write : debugger.replayer().cells({&wide, 1}, 0, debugger.now()).writes)
        values.push_back(write.bits);
    EXPECT_THAT(values, ElementsAre(0x12FF, 0x1300));
}

TEST(LiveDisassembly, FallsIntoStepWhereCodeHasRun) {
    // The branch skips a byte that would swallow the next two.
    Debugger debugger = debug_program({}, {.sets = {"pc=$100"}, .pokes = {"$100=$20,1,$CE,$4C,$4C"}});
    debugger.step_into();
    debugger.step_into();
    EXPECT_THAT(instruction_starts(debugger.machine(), debugger.map(), debugger.profile()),
                testing::IsSupersetOf({0x100, 0x103, 0x104}));
    EXPECT_EQ(instruction_at(debugger.machine(), debugger.map(), 0x103), "INCA");
}

}  // namespace
}  // namespace phi2::test
