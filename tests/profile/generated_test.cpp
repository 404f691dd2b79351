// Random structured programs. Their true counts come from walking the structure with the datasheet's cycles,
// so neither the CPU nor any control-flow analysis has a part in them.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <utility>

#include "profile/profiling.h"
#include "support/property.h"

namespace phi2::test {
namespace {

// A flips at each choice and B is the depth of calls that is left. Each loop keeps its count on the stack.
struct Statement {
    enum class Kind : uint8_t {
        work,
        choice,
        aside,
        call,
        call_with_argument,
        bottom_tested,
        middle_exit,
        two_ways_back
    };

    Kind kind = Kind::work;
    int id = 0, number = 0;  // the passes of a loop, or the routine to call
    std::vector<Statement> first, second;
};
using Block = std::vector<Statement>;
using Kind = Statement::Kind;

struct Routine {
    enum class End : uint8_t { rts, jump, pushed_address, fall };  // all but the first lead to the next routine

    Block body;
    End end = End::rts;
};

constexpr int kRoutines = 4, kDepth = 2;

class Generator {
public:
    explicit Generator(uint32_t seed) : random_(seed) {}

    std::vector<Routine> routines() {
        std::vector<Routine> routines;
        routines.reserve(kRoutines);
        for (int index = 0; index < kRoutines; ++index)
            routines.push_back({block(2), static_cast<Routine::End>(index + 1 < kRoutines ? below(4) : 0)});
        return routines;
    }

private:
    int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

    Block block(int depth) {
        Block statements(static_cast<size_t>(below(3)));
        for (Statement& each : statements) {
            each = {depth > 0 ? static_cast<Kind>(below(8)) : std::array{Kind::work, Kind::call}[random_() % 2],
                    ++ids_};
            each.number = each.kind == Kind::call ? below(kRoutines) : 2 + below(2);
            if (each.kind == Kind::work || each.kind == Kind::call || each.kind == Kind::call_with_argument) continue;
            each.first = block(depth - 1);
            if (each.kind != Kind::aside && each.kind != Kind::bottom_tested) each.second = block(depth - 1);
        }
        return statements;
    }

    std::mt19937 random_;
    int ids_ = 0;
};

class Writer {
public:
    std::string source(const std::vector<Routine>& routines) {
        std::string text = fmt::format(" ORG $200\nSTART CLRA\n LDAB #{}\n JSR R0\n RTS\n", kDepth);
        for (size_t index = 0; index < routines.size(); ++index) {
            text += fmt::format("R{} NOP\n", index) + write(routines[index].body);
            const std::array<std::string, 4> ends{
                " RTS\n", fmt::format(" JMP R{}\n", index + 1),
                fmt::format(" LDX #R{}\n DES\n DES\n STX $40\n TSX\n PSHA\n LDAA $40\n STAA 0,X\n LDAA $41\n STAA 1,X\n"
                            " PULA\n RTS\n",
                            index + 1),
                ""};
            text += ends[static_cast<size_t>(routines[index].end)];
        }
        return text + asides_ + "TAKE TSX\n LDX 0,X\n INS\n INS\n JMP 1,X\n";
    }

private:
    std::string write(const Block& block) {
        std::string text;
        for (const Statement& each : block) {
            const std::string first = write(each.first), second = write(each.second);
            const auto fill = [&](const std::string& form) {
                return fmt::format(fmt::runtime(form), each.id, each.number, first, second);
            };
            const std::string counter =
                " DES\n TSX\n PSHA\n LDAA #{1}\n STAA 0,X\n PULA\nL{0} NOP\n{2} TSX\n DEC 0,X\n";
            switch (each.kind) {
            case Kind::work: text += " INX\n"; break;
            case Kind::choice:
                text += fill(" COMA\n BNE A{0}\n JMP B{0}\nA{0} NOP\n{2} JMP C{0}\nB{0} NOP\n{3}C{0} NOP\n");
                break;
            case Kind::aside:
                text += fill(" COMA\n BEQ B{0}\n JMP A{0}\nB{0} NOP\n");
                asides_ += fill("A{0} NOP\n{2} JMP B{0}\n");
                break;
            case Kind::call: text += fill(" DECB\n BMI A{0}\n JSR R{1}\nA{0} INCB\n"); break;
            case Kind::call_with_argument: text += " JSR TAKE\n FCB 1\n"; break;
            case Kind::bottom_tested: text += fill(counter + " BEQ A{0}\n JMP L{0}\nA{0} INS\n"); break;
            case Kind::middle_exit:
                text += fill(counter + " BNE A{0}\n JMP B{0}\nA{0} NOP\n{3} JMP L{0}\nB{0} INS\n");
                break;
            case Kind::two_ways_back:
                text +=
                    fill(counter +
                         " BNE A{0}\n JMP C{0}\nA{0} COMA\n BEQ B{0}\n JMP L{0}\nB{0} NOP\n{3} JMP L{0}\nC{0} INS\n");
                break;
            }
        }
        return text;
    }

    std::string asides_;
};

// Each cycle goes once to every loop and routine that is under way.
class Walker {
public:
    // `called`: the routines that a JSR reaches at some time in the run.
    Walker(const std::vector<Routine>& program, std::set<int> called) : called(std::move(called)), program_(program) {
        enter("START");
        spend(2 + 2 + 9);
        call(0);
        spend(5);
        share_out();
    }

    std::set<int> called;
    uint64_t cycles = 0;
    LoopRows loops;
    RoutineRows routines;
    std::map<std::string, Timings> passes;

private:
    void spend(uint64_t count) { cycles += count; }

    // Called before frames_ or open_ changes.
    void share_out() {
        const uint64_t count = cycles - std::exchange(shared_, cycles);
        if (count == 0) return;
        routines[frames_.back()][1] += count;
        for (const std::string& name : std::set(frames_.begin(), frames_.end())) routines[name][2] += count;
        for (const std::string& name : std::set(open_.begin(), open_.end())) loops[name][1] += count;
    }

    void enter(const std::string& name) {
        share_out();
        frames_.push_back(name);
        ++routines[name][0];
    }

    void call(int index) {
        const size_t depth = frames_.size();
        called.insert(index);
        for (enter(fmt::format("R{}", index));; ++index) {
            const Routine& routine = program_[static_cast<size_t>(index)];
            spend(2);
            walk(routine.body);
            constexpr std::array<uint64_t, 4> kEndCycles{5, 3, 3 + 4 + 4 + 5 + 4 + 4 + 3 + 6 + 3 + 6 + 4 + 5, 0};
            spend(kEndCycles[static_cast<size_t>(routine.end)]);
            if (routine.end == Routine::End::rts) break;
            if (routine.end != Routine::End::fall && called.contains(index + 1)) enter(fmt::format("R{}", index + 1));
        }
        share_out();
        frames_.resize(depth);
    }

    bool flip() {
        spend(2 + 4);
        return a_ = !a_;
    }

    void walk_between(uint64_t before, const Block& block, uint64_t after) {
        spend(before);
        walk(block);
        spend(after);
    }

    void walk_loop(const Statement& loop) {
        const std::string name = fmt::format("L{}", loop.id);
        spend(4 + 4 + 4 + 2 + 6 + 4);
        share_out();
        open_.push_back(name);
        for (int left = loop.number; left-- > 0;) {
            const uint64_t start = cycles;
            ++loops[name][0];
            walk_between(2, loop.first, 4 + 7 + 4);
            if (left > 0 && (loop.kind == Kind::bottom_tested || (loop.kind == Kind::two_ways_back && flip())))
                spend(3);
            else if (left > 0)
                walk_between(2, loop.second, 3);
            passes[name].add(start, cycles);
        }
        share_out();
        open_.pop_back();
        spend(loop.kind == Kind::bottom_tested ? 4 : 3 + 4);
    }

    void walk(const Block& block) {
        for (const Statement& each : block) {
            switch (each.kind) {
            case Kind::work: spend(4); break;
            case Kind::choice:
                if (flip())
                    walk_between(2, each.first, 3 + 2);
                else
                    walk_between(3 + 2, each.second, 2);
                break;
            case Kind::aside:
                if (flip()) walk_between(3 + 2, each.first, 3);
                spend(2);
                break;
            case Kind::call:
                spend(2 + 4);
                if (--depth_left_ >= 0) {
                    spend(9);
                    call(each.number);
                }
                ++depth_left_;
                spend(2);
                break;
            case Kind::call_with_argument:
                spend(9);
                enter("TAKE");
                spend(4 + 6 + 4 + 4 + 4);
                share_out();
                frames_.pop_back();
                break;
            default: walk_loop(each);
            }
        }
    }

    const std::vector<Routine>& program_;
    std::vector<std::string> frames_, open_;
    uint64_t shared_ = 0;
    bool a_ = false;
    int depth_left_ = kDepth;
};

uint32_t seed_shorter_than(uint64_t cycles) {
    for (;;) {
        const uint32_t seed = any_seed();
        const std::vector<Routine> program = Generator(seed).routines();
        if (Walker(program, Walker(program, {}).called).cycles < cycles) return seed;
    }
}

TEST(GeneratedPrograms, HaveTheCountsThatTheyWereBuiltWith) {
    check_property([] {
        const uint32_t seed = seed_shorter_than(2 * Profiler::kHindsight);
        const std::vector<Routine> program = Generator(seed).routines();
        const Walker truth(program, Walker(program, {}).called);
        const std::string source = Writer().source(program);
        SCOPED_TRACE(source);

        const Profiled run(source, {.slice = 1 + seed % 500});
        ASSERT_TRUE(run.profile.cycles == truth.cycles);
        ASSERT_TRUE(run.routines == truth.routines);
        ASSERT_TRUE(run.loops == truth.loops);
        for (const auto& [name, passes] : truth.passes) {
            const Timings& found = run.passes.at(name);
            ASSERT_TRUE(std::pair(found.count, found.total) == std::pair(passes.count, passes.total));
            ASSERT_TRUE(found.shortest >= passes.shortest);
            ASSERT_TRUE(found.longest <= passes.longest);
        }
    });
}

// Interrupts add their own time to whatever they break into, and change no count.
TEST(GeneratedPrograms, KeepTheirCountsUnderInterrupts) {
    check_property([] {
        const uint32_t seed = seed_shorter_than(Profiler::kHindsight);
        const std::vector<Routine> program = Generator(seed).routines();
        Walker truth(program, Walker(program, {}).called);
        Trial trial;
        for (uint64_t cycle = 1; cycle + 20 < truth.cycles && cycle < 5000; cycle += 40 + seed % 23)
            trial.pins.insert(trial.pins.end(), {{cycle, Pin::nmi, false}, {cycle + 3, Pin::nmi, true}});

        Profiled run(Writer().source(program) + "SERVE RTI\n ORG $FFFC\n FDB SERVE\n", trial);
        const uint64_t interrupts = trial.pins.size() / 2;
        ASSERT_TRUE(run.routines["SERVE"][0] == interrupts);
        ASSERT_TRUE(run.routines["SERVE"][2] == run.profile.cycles - truth.cycles);
        for (const auto& [name, row] : truth.routines)
            ASSERT_TRUE(std::pair(run.routines[name][0], run.routines[name][1]) == std::pair(row[0], row[1]));
        ASSERT_TRUE(run.loops.size() == truth.loops.size());
        for (const auto& [name, row] : truth.loops) ASSERT_TRUE(run.loops[name][0] == row[0]);
    });
}

TEST(GeneratedPrograms, HaveNoShareOverTheWholeWhereverCountingStartsAndStops) {
    check_property([] {
        const auto seed = any_seed();
        const std::vector<Routine> program = Generator(seed).routines();
        const Walker truth(program, {});
        const std::string from = truth.loops.empty() ? "R0" : truth.loops.rbegin()->first;
        const Profiled run(Writer().source(program), {.limit = 1 + seed % truth.cycles, .from = from});
        uint64_t own = 0;
        for (const auto& [name, row] : run.routines) {
            own += row[1];
            ASSERT_TRUE(row[1] <= row[2] && row[2] <= run.profile.cycles);
        }
        ASSERT_TRUE(own == run.profile.cycles);
        for (const Loop& loop : run.profile.loops) {
            ASSERT_TRUE(loop.cycles <= run.profile.cycles);
            ASSERT_TRUE(loop.iterations == run.profile.site(loop.head).count);
        }
    });
}

}  // namespace
}  // namespace phi2::test
