#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "phi2/base/bundle.h"
#include "phi2/base/files.h"
#include "phi2/image/formats.h"
#include "phi2/isa/opcodes.h"
#include "phi2/program/values.h"
#include "phi2/regress/regression.h"
#include "phi2/trig/cordic.h"
#include "support/scratch.h"

namespace phi2 {
namespace {

using Defines = std::vector<std::pair<std::string, int32_t>>;

Program rom_with(const std::string& name, const Defines& defines = {}) {
    LoadOptions options;
    options.assembler.defines = defines;
    return load_program(name, options);
}

// Calls START again and again on one machine, so each call meets whatever the last one left behind.
class Routine {
public:
    explicit Routine(Program program)
        : program_(std::move(program)), machine_(set_up_machine(program_, {.call = "START"})) {
        machine_.stop_on_undocumented(true);
        machine_.run(100'000);
        for (const Symbol& symbol : program_.image.symbols)
            if (symbol.kind == Symbol::Kind::cell) machine_.poke(symbol.value, symbol.size, 0xA5A5'A5A5);
    }

    Cell cell(std::string_view name) const { return resolve_cell(program_.image, name); }
    void set(const Cell& cell, int value) { machine_.poke(cell.address, cell.size, static_cast<uint64_t>(value)); }
    int64_t get(const Cell& cell) const { return cell.as_signed(machine_.peek(cell.address, cell.size)); }
    double get(std::string_view name) const { return static_cast<double>(get(cell(name))); }
    uint16_t address(std::string_view name) const { return resolve_address(program_.image, name); }

    // Returns the cycles.
    uint64_t call(uint16_t entry) {
        Registers registers = machine_.registers();
        registers.cc = static_cast<uint8_t>(registers.cc ^ 0x0F);
        machine_.set_registers(registers);
        machine_.call(entry);
        const uint64_t start = machine_.cycle();
        EXPECT_EQ(machine_.run(start + 100'000).reason, StopReason::returned);
        return machine_.cycle() - start;
    }

    // Judges THETA from 0 to `last` by the maths library, and returns the most cycles.
    uint64_t expect_within_one_per_cent(int last, double step = 1.0 / 16) {
        uint64_t most = 0;
        for (int theta = 0; theta <= last; ++theta) {
            set(cell("THETA"), theta);
            most = std::max(most, call(address("START")));
            EXPECT_NEAR(get("SINE"), 126 * std::sin(theta * step), 1.26) << theta;
            EXPECT_NEAR(get("COSINE"), 126 * std::cos(theta * step), 1.26) << theta;
            EXPECT_EQ(get(cell("THETA")) & 255, theta);
        }
        return most;
    }

    void expect_the_native_cordic(int stride) {
        const Cell angle_cell = cell("ANGLE"), sine = cell("SINE"), cosine = cell("COSINE");
        const uint16_t start = address("START");
        for (int angle = 0; angle <= kCordicMaxAngle; angle += stride) {
            set(angle_cell, angle);
            call(start);
            ASSERT_EQ(get(sine), cordic(angle).sine) << angle;
            ASSERT_EQ(get(cosine), cordic(angle).cosine) << angle;
        }
    }

private:
    Program program_;
    Machine machine_;
};

class EachRom : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Bundled, EachRom, testing::ValuesIn(bundled_names("asm", ".asm")),
                         [](const auto& rom) { return rom.param; });

TEST_P(EachRom, HasAFreshImage) {
    const std::string path = "roms/" + GetParam() + ".s19";
    EXPECT_EQ(read_text_file(test::source_path(path)),
              write_records(rom_with(GetParam()).image, RecordFormat::s_records))
        << "rebuild it with: phi2 asm asm/" << GetParam() << ".asm -o " << path;
}

TEST_P(EachRom, PassesItsSuite) {
    regress::Regression regression(regress::load_suite(GetParam()));
    regression.run();
    EXPECT_THAT(regression.warnings, testing::IsEmpty());
    EXPECT_TRUE(regression.passed());
    EXPECT_GT(regression.sweep().tallies.at(1).judged, 25U);
}

TEST_P(EachRom, UsesOnlyDocumentedOpcodesAndSaysHowToCallIt) {
    const Program rom = rom_with(GetParam());
    EXPECT_THAT(rom.warnings, testing::IsEmpty());
    for (const SourceLine& line : rom.image.lines) {
        const bool documented =
            line.kind != SourceLine::Kind::instruction || kOpcodes[rom.image.at(line.address)].documented;
        EXPECT_TRUE(documented) << line.address;
    }
    const std::string& text = rom.image.files.front().text;
    EXPECT_THAT(text.substr(0, text.find("\n\n")),
                testing::AllOf(testing::StartsWith("* "), testing::HasSubstr("START")));
}

TEST(Refined, BeatsTheArticlesFortyBytesAndOneMillisecond) {
    for (const auto& [quick, bytes, cycles] : {std::tuple(0, 36U, 980U), {1, 40U, 705U}}) {
        const Program rom = rom_with("refined", {{"QUICK", quick}});
        EXPECT_LE(rom.image.size(), bytes);
        EXPECT_LE(Routine(rom).expect_within_one_per_cent(25), cycles);
    }
}

TEST(Refined, KeepsItsBoundAtEveryStep) {
    for (int shift = 2; shift <= 8; ++shift) {
        const double step = std::ldexp(1, -shift);
        Routine(rom_with("refined", {{"SHIFT", shift}}))
            .expect_within_one_per_cent(std::min(255, static_cast<int>(std::numbers::pi / 2 / step)), step);
    }
    EXPECT_THAT(
        [] {
            rom_with("refined", {{"SHIFT", 9}});
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr("from 2 to 8")));
}

TEST(Circle, IsWithinOnePerCentForAFullTurn) {
    Routine(rom_with("circle")).expect_within_one_per_cent(100);
    Routine(rom_with("ratios")).expect_within_one_per_cent(100);
}

TEST(Ratios, DividesEveryPairAsCDoes) {
    Routine rom(rom_with("ratios"));
    const std::array cells{rom.cell("TAN"), rom.cell("COT"), rom.cell("SEC"), rom.cell("COSEC")};
    const Cell sine_cell = rom.cell("SINE"), cosine_cell = rom.cell("COSINE"), flags_cell = rom.cell("FLAGS");
    const uint16_t entry = rom.address("RATIOS");
    for (int sine = -127; sine <= 127; ++sine) {
        for (int cosine = -127; cosine <= 127; ++cosine) {
            rom.set(sine_cell, sine);
            rom.set(cosine_cell, cosine);
            rom.call(entry);
            const std::array<std::pair<int, int>, 4> ratios{
                {{sine, cosine}, {cosine, sine}, {126, cosine}, {126, sine}}};
            int flags = 0;
            for (size_t i = 0; i < ratios.size(); ++i) {
                const auto [top, bottom] = ratios[i];
                flags |= bottom == 0 ? 1 << i : 0;
                ASSERT_EQ(rom.get(cells[i]), bottom != 0 ? 256 * top / bottom
                                             : top < 0   ? -32767
                                                         : 32767)
                    << top << "/" << bottom;
            }
            ASSERT_EQ(rom.get(flags_cell), flags);
        }
    }
}

TEST(CordicRom, EqualsTheNativeOneOnEveryAngle) {
    Routine(rom_with("cordic")).expect_the_native_cordic(1);
}

TEST(FunctionRoms, WorkWhereverAProgramIncludesThem) {
    const test::Scratch scratch;
    for (const std::string name : {"refined", "circle", "ratios", "cordic"}) {
        for (const char* place : {" ORG $4321", " ORG $00FE", "TRIGROM EQU $E0F1\n ORG $0040"}) {
            SCOPED_TRACE(name + " after " + place);
            const Program program = load_program(scratch.write(
                "mine.asm", fmt::format("{}\n INCLUDE \"{}.asm\"\nAFTER JSR START\n RTS\n END AFTER\n", place, name)));
            EXPECT_EQ(program.image.start, resolve_address(program.image, "AFTER"));
            if (name == "cordic") {
                Routine(program).expect_the_native_cordic(37);
                continue;
            }
            Routine rom(program);
            rom.expect_within_one_per_cent(name == "refined" ? 25 : 100);
            if (name != "ratios") continue;
            EXPECT_EQ(rom.get("COT"), std::trunc(256 * rom.get("COSINE") / rom.get("SINE")));
        }
    }
}

}  // namespace
}  // namespace phi2
