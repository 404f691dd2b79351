// What the debugger's history costs.
#include <benchmark/benchmark.h>

#include <chrono>

#include "phi2/assembler/assembler.h"
#include "phi2/debug/debugger.h"

namespace phi2 {
namespace {

// Calls the BYTE routine for every THETA, for ever.
constexpr const char* kEveryAngle = R"(
        INCLUDE "byte1979.asm"
        ORG $300
MAIN    LDS #$1FF
NEXT    JSR START
        INC THETA
        BRA NEXT
)";

// Changes nearly every byte between one snapshot and the next.
constexpr const char* kWritesEverywhere = R"(
MAIN    LDS #$FFFF
        LDX #8160
MORE    PSHA
        PSHB
        PSHA
        PSHB
        PSHA
        PSHB
        PSHA
        PSHB
        ABA
        DEX
        BNE MORE
        INCB
        BRA MAIN
)";

// The worst case: 21,000 branches, whose profile goes into every snapshot.
constexpr const char* kCodeEverywhere = R"(
MAIN    LDX #$100
        LDAA #$4F       ; CLRA
FILL    STAA 0,X
        LDAB #$26       ; BNE back to it
        STAB 1,X
        LDAB #$FD
        STAB 2,X
        INX
        INX
        INX
        CPX #3*21000+$100
        BNE FILL
        LDAA #$7E       ; JMP $100
        STAA 0,X
        INC 1,X
        JMP $100
)";

Debugger endless_debugger(const char* source) {
    Program program{"bench", false, assemble({"bench.asm", source}).image};
    Machine machine = set_up_machine(program, {.sets = {"pc=MAIN"}});
    return Debugger({std::move(program), std::move(machine)});
}

void debugger_run(benchmark::State& state, const char* source, const char* breakpoint = "", bool profiled = true) {
    constexpr uint64_t kCycles = 1'000'000;
    Debugger debugger = endless_debugger(source);
    if (*breakpoint != '\0') debugger.add_breakpoint(breakpoint);
    debugger.run();
    while (state.KeepRunning()) debugger.advance(kCycles, profiled);
    state.counters["cycles"] = benchmark::Counter(static_cast<double>(debugger.now()), benchmark::Counter::kIsRate);
}
BENCHMARK_CAPTURE(debugger_run, with_history, kEveryAngle);
BENCHMARK_CAPTURE(debugger_run, turbo, kEveryAngle, "", false);
BENCHMARK_CAPTURE(debugger_run, writes_everywhere, kWritesEverywhere);
BENCHMARK_CAPTURE(debugger_run, code_everywhere, kCodeEverywhere);
BENCHMARK_CAPTURE(debugger_run, condition_in_loop, kEveryAngle, "CYCLE if X == 1");
BENCHMARK_CAPTURE(debugger_run, condition_everywhere, kEveryAngle, "X == 1");

// Seeks to the worst place, the end of the widest gap between checkpoints, and steps back there with all that the
// window then asks for.
void debugger_step_back(benchmark::State& state, const char* source) {
    Debugger debugger = endless_debugger(source);
    debugger.run();
    debugger.advance(2 * History::kUsualSpan);
    const History& history = debugger.timeline().history();
    state.counters["history_cycles"] = static_cast<double>(debugger.now() - history.begin());
    state.counters["history_bytes"] = static_cast<double>(history.bytes());

    const auto replayed = [&](uint64_t cycle) { return cycle - history.checkpoint_at(cycle).cycle(); };
    uint64_t worst = history.begin();
    for (uint64_t cycle = debugger.now() - 1; cycle > history.begin(); cycle -= History::kInterval)
        if (replayed(cycle) > replayed(worst)) worst = cycle;
    const auto began = std::chrono::steady_clock::now();
    debugger.seek(worst - 100);
    state.counters["seek_ms"] =
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
    while (state.KeepRunning()) {
        debugger.back_instruction();
        benchmark::DoNotOptimize(debugger.nearby().size() + debugger.profile().loops.size());
        debugger.step_into();
    }
}
BENCHMARK_CAPTURE(debugger_step_back, usual, kEveryAngle)->Unit(benchmark::kMillisecond)->Iterations(100);
BENCHMARK_CAPTURE(debugger_step_back, writes_everywhere, kWritesEverywhere)
    ->Unit(benchmark::kMillisecond)
    ->Iterations(100);
BENCHMARK_CAPTURE(debugger_step_back, code_everywhere, kCodeEverywhere)->Unit(benchmark::kMillisecond)->Iterations(20);

// The whole history is searched in vain.
void debugger_back_to_write(benchmark::State& state) {
    Debugger debugger = endless_debugger(kEveryAngle);
    debugger.run();
    debugger.advance(History::kUsualSpan);
    while (state.KeepRunning()) debugger.back_to_write({0x4000, 0x4000});
}
BENCHMARK(debugger_back_to_write)->Unit(benchmark::kMillisecond)->Iterations(2);

}  // namespace
}  // namespace phi2
