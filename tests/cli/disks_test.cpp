#include <gmock/gmock.h>

#include "phi2/debug/debugger.h"
#include "phi2/devices/disk.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

// Fills sector 4 of track 1 with $5A, by the loop that FLEX uses, and waits.
constexpr const char* kSectorWriter = R"(
        ORG $100
START   LDAA #1
        STAA $801B
        LDAA #$18
        BSR DO
        BSR WAIT
        LDAA #4
        STAA $801A
        LDAA #$AC
        BSR DO
        LDAB #$5A
POLL    LDAA $8018
        BITA #2
        BEQ FULL
        STAB $801B
FULL    BITA #1
        BNE POLL
DONE    BRA DONE
DO      STAA $8018
        RTS
WAIT    LDAA $8018
        LSRA
        BCS WAIT
        RTS
)";

class Disks : public testing::Test {
protected:
    Disks() {
        blank[0x226] = 34;
        blank[0x227] = 10;
        written = blank;
        written.replace(size_t{13} * 256, 256, 256, '\x5A');
        scratch.write("a.dsk", blank);
        scratch.write("w.asm", kSectorWriter);
    }
    Outcome run(const std::string& arguments) const {
        return scratch.phi2("run w.asm --machine swtpc-flex " + arguments);
    }
    bool holds(const std::string& image, const std::string& name = "a.dsk") const {
        return scratch.read(name) == image;
    }

    Scratch scratch;
    std::string blank = std::string(size_t{35} * 10 * 256, '\0'), written;
};

TEST_F(Disks, WritesReachTheFileUnlessItIsReadOnly) {
    EXPECT_THAT(run("--disk a.dsk --read-only").err, HasSubstr("A=40"));
    EXPECT_TRUE(holds(blank));
    EXPECT_THAT(run("--disk a.dsk").err, HasSubstr("A=00"));
    EXPECT_TRUE(holds(written));
    EXPECT_THAT(run("").err, HasSubstr("drive 0 is empty"));
}

#ifndef _WIN32
TEST_F(Disks, AKillLosesNoWriteThatIsPast) {
    scratch.shell(
        "phi2 run w.asm --machine swtpc-flex --disk a.dsk --cycles 1000000000000 & "
        "for n in $(seq 300); do grep -q ZZZ a.dsk && break; sleep 0.1; done; kill -9 $!");
    EXPECT_TRUE(holds(written));
}

TEST_F(Disks, AClosedPipeLosesNoWrite) {
    run("--disk a.dsk --cycles 1000000000000 --trace instructions | grep -q 'BRA.*DONE'");
    EXPECT_TRUE(holds(written));
}
#endif

TEST_F(Disks, ReadOnlyProtectsAStatesDisksToo) {
    run("--disk a.dsk --cycles 10 --save-state s");
    EXPECT_THAT(scratch.phi2("run --load-state s --read-only --break DONE").err, HasSubstr("A=40"));
}

#ifndef _WIN32
TEST_F(Disks, AnImageThatChangesMeanwhileIsLeftAlone) {
    // The pipe opens only after the image has been read.
    const Outcome outcome = scratch.shell(
        "mkfifo p; (exec 3>p; echo theirs >a.dsk; cat w.asm >&3) & phi2 run p --machine swtpc-flex --disk a.dsk");
    EXPECT_THAT(outcome.err, HasSubstr("this run's disk is now 'a.dsk.1'"));
    EXPECT_TRUE(holds("theirs\n"));
    EXPECT_TRUE(holds(written, "a.dsk.1"));
}
#endif

TEST_F(Disks, OddImagesAreRefusedWithTheReason) {
    for (const auto& [image, reason] :
         {std::pair{blank + "x", "not a whole number of 256-byte sectors"},
          {"", "too few"},
          {blank.substr(0, 2560), "35 tracks of 10 sectors, which is 89,600; it is cut short"},
          {blank + std::string(256, 0), "too long"},
          {std::string(89600, 0), "no FLEX disk"}}) {
        scratch.write("odd.dsk", image);
        const Outcome outcome = run("--disk odd.dsk");
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, testing::AllOf(testing::StartsWith("odd.dsk: error"), HasSubstr(reason)));
        EXPECT_TRUE(holds(image, "odd.dsk"));
    }
    EXPECT_THAT(run("--disk a.dsk --disk ./a.dsk").err, HasSubstr("two drives"));
    EXPECT_THAT(run("--disk a.dsk --vcd a.dsk").err, HasSubstr("input"));
    EXPECT_THAT(scratch.phi2("run w.asm --disk a.dsk").err, HasSubstr("no disk drives"));
}

TEST_F(Disks, AStateResumesInMidSectorWithItsOwnDisk) {
    const std::string end = " --break DONE --json";
    run("--disk a.dsk --cycles 60000 --save-state s");
    EXPECT_TRUE(holds(blank));
    const std::string alone = scratch.phi2("run --load-state s --save-state after" + end).out;
    EXPECT_TRUE(holds(blank));
    EXPECT_THAT(scratch.phi2("run --load-state after --disk a.dsk").err,
                HasSubstr("differs from the disk in the saved"));
    EXPECT_EQ(scratch.phi2("run --load-state s --disk a.dsk" + end).out, alone);
    EXPECT_TRUE(holds(written));
    EXPECT_EQ(scratch.phi2("run --load-state after --disk a.dsk").status, 0);
    EXPECT_EQ(run("--disk a.dsk" + end).out, alone);
}

TEST_F(Disks, SteppingBackTakesWritesBack) {
    std::string file = blank;
    Launch launch{.programs = {scratch.path("w.asm")}, .setup = {.machine = "swtpc-flex"}};
    launch.insert_disks = [&](Machine& machine) {
        machine.input(machine.find_ports<DiskDrive>()[0], &DiskDrive::insert, Disk(blank),
                      [&](const Disk& disk) { file = disk.image(); });
    };
    Debugger debugger(starting_state(launch));
    const size_t first_size = debugger.machine().snapshot().bytes.size();
    debugger.run();
    debugger.advance(600'000);
    const Snapshot last = debugger.machine().snapshot();
    EXPECT_TRUE(file == written);
    EXPECT_LT(last.bytes.size(), first_size + 300);
    EXPECT_LT(first_size, Machine().snapshot().bytes.size() + 1000);
    EXPECT_TRUE(debugger.machine().clone().snapshot() == last);
    debugger.seek(60'000);
    EXPECT_TRUE(file == blank);
    debugger.seek(last.cycle);
    EXPECT_TRUE(file == written);
    EXPECT_TRUE(debugger.machine().snapshot() == last);
}

}  // namespace
}  // namespace phi2::test
