// Looking into a run: address boxes, watches, the stack's bytes, searches, the trace and interrupts.
#include <fmt/core.h>

#include "debug/debuggers.h"
#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/debug/memory_search.h"
#include "phi2/debug/stack_bytes.h"
#include "phi2/debug/watch.h"

namespace phi2::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST(AddressBox, ABareNumberIsHexButASymbolWins) {
    const Image image = assemble({"p.asm", " ORG $200\nADD NOP\n"}).image;
    for (const auto& [text, address] : {std::pair{"0100", 0x100},
                                        {" e000 ", 0xE000},
                                        {"$10", 0x10},
                                        {"0x10", 0x10},
                                        {"%101", 5},
                                        {"add", 0x200},
                                        {"ADD+10", 0x20A},
                                        {"100+10", 0x10A},
                                        {"ADE", 0xADE}})
        EXPECT_EQ(resolve_address_box(image, text), address) << text;
    for (const char* text : {"", "10000", "01G0"}) EXPECT_THROW(resolve_address_box(image, text), Error) << text;
}

TEST(AddressBox, OnlyTheAddressesOfABreakpointAreHex) {
    for (const auto& [text, meant] : {std::pair{"change 40..4F if A == 10 hit 12", "change $40..$4F if A == 10 hit 12"},
                                      {"40:10", "$40:10"},
                                      {"A == 10", "A == 10"},
                                      {"if B", "if B"},
                                      {":12", ":12"},
                                      {"add.asm:12", "add.asm:12"},
                                      {"100 hit 10", "$100 hit 10"}})
        EXPECT_EQ(with_hex_addresses(text, {}), meant);
}

TEST(AddressBox, ADecimalBreakpointFromAnOptionShowsAsTheWindowReadsIt) {
    Debugger debugger = debug_source(" ORG $100\n NOP\n");
    debugger.add_breakpoint("256 if A == 3");
    debugger.add_watchpoint("64..79");
    EXPECT_EQ(debugger.breakpoints()[0].text(), "$0100 if A == 3");
    EXPECT_EQ(debugger.breakpoints()[1].text(), "write $0040:16");
}

TEST(Watch, ShowsAnExpressionsValue) {
    Debugger debugger =
        debug_source(" ORG $40\nN RMB 2\n ORG $100\nGO LDX #$1234\n STX N\n LDAA #-5\n RTS\n", {.call = "GO"});
    run_for(debugger);
    const auto value = [&](const char* text) { return watched_value(text, debugger.image(), debugger.machine()); };
    EXPECT_EQ(value("N"), "4660 ($1234)");
    EXPECT_EQ(value("[#N+1] + 256"), "308 ($0134)");
    EXPECT_EQ(value("A"), "251 ($FB)");
    EXPECT_EQ(value("signed(A)"), "-5");
    EXPECT_THROW(value("M +"), Error);
    EXPECT_THROW(value("[0041]"), Error);
}

std::vector<std::string> stack_text(Debugger& debugger) {
    std::vector<std::string> lines;
    for (const StackItem& item : stack_items(debugger))
        if (!item.meaning.empty()) lines.push_back(fmt::format("{:X} {:X} {}", item.address, item.value, item.meaning));
    return lines;
}

TEST(StackBytes, NameReturnAddressesAndWhatWasPushed) {
    Debugger debugger = debug_source(kNested);
    debugger.run_to(resolve_address(debugger.image(), "WAIT"));
    EXPECT_THAT(stack_text(debugger),
                ElementsAre("1FB 3 pushed by INNER", "1FC 10E return to BACK", "1FE 106 return to AFTER"));
}

// The datasheet's order, from the lowest address: CC, B, A, X, PC.
TEST(StackBytes, NameWhatAnInterruptSaved) {
    Debugger debugger = debug_source(
        " ORG $100\nGO LDS #$1FF\n LDX #$1234\n LDAA #$A\n LDAB #$B\n CLC\n SWI\nON NOP\n"
        "SERVE RTI\n ORG $FFFA\n FDB SERVE,GO,GO\n");
    debugger.run_to_interrupt();
    EXPECT_THAT(stack_text(debugger), ElementsAre("1F9 D0 saved CC", "1FA B saved B", "1FB A saved A",
                                                  "1FC 1234 saved X", "1FE 10C return to ON"));
}

TEST(StackBytes, AReturnAddressThatWasPulledIsNotShown) {
    Debugger debugger = debug_source(
        " ORG $100\nGO LDS #$1FF\n BSR ONE\nON NOP\nONE BSR TWO\n NOP\nTWO INS\n INS\nEND1 NOP\n"
        " ORG $FFFE\n FDB GO\n");
    debugger.run_to(resolve_address(debugger.image(), "END1"));
    EXPECT_THAT(stack_text(debugger), ElementsAre("1FE 105 return to ON"));
}

TEST(MemorySearch, FindsBytesTextAndWildcards) {
    const Debugger debugger =
        debug_source(" ORG $100\n JSR $E1D1\n JSR $E0D1\n FCC /GO ON/\n FCB 4\n ORG $FFFE\n FDB $ABCD\n");
    const auto find = [&](const char* text) { return find_bytes(debugger.machine(), parse_byte_pattern(text)); };
    EXPECT_THAT(find("bd ?? d1"), ElementsAre(0x100, 0x103));
    EXPECT_THAT(find("$E1D1"), ElementsAre(0x101));
    EXPECT_THAT(find("\"O ON\", 4"), ElementsAre(0x107));
    EXPECT_THAT(find("ABCD"), ElementsAre(0xFFFE));
    EXPECT_THAT(find("CD ??"), IsEmpty());
    EXPECT_THAT(find(""), IsEmpty());
    for (const char* text : {"GO", "?", "$", "-1"}) EXPECT_THROW(parse_byte_pattern(text), Error) << text;
}

TEST(MemorySearch, ListsWhatHasChangedSinceAMark) {
    Debugger debugger = debug_source(" ORG $100\nGO LDAA #7\n STAA $40\n CLR $41\n INC $42\n RTS\n", {.call = "GO"});
    const MemoryMark mark(debugger.machine());
    run_for(debugger);
    EXPECT_THAT(mark.changes(debugger.machine()), ElementsAre(0x40, 0x42));
    EXPECT_THAT(mark.changes(debugger.machine(), parse_byte_pattern("07")), ElementsAre(0x40));
    debugger.restart();
    EXPECT_THAT(mark.changes(debugger.machine()), IsEmpty());
}

TEST(Trace, ShowsEachInstructionAsItWasWhenItRan) {
    Debugger debugger =
        debug_source(" ORG $100\nGO LDAA #1\n INC GO+1\n BRA GO\n ORG $FFFE\n FDB GO\n", {.sets = {"pc=0x100"}});
    run_for(debugger, 24);  // two passes of 2 + 6 + 4
    std::vector<std::string> lines;
    for (const TracedInstruction& each : debugger.replayer().last_instructions(5, debugger.now(), debugger.map()))
        lines.push_back(fmt::format("{} {} {}", each.cycle, join(words_of(each.text), " "), each.before.a));
    EXPECT_THAT(lines, ElementsAre("2 INC $0101 1", "8 BRA GO 1", "12 LDAA #$02 1", "14 INC $0101 2", "20 BRA GO 2"));
}

TEST(Trace, ReachesBackAcrossSnapshotsAndASleep) {
    Debugger debugger = debug_source(" ORG $100\nGO LDS #$1FF\n WAI\n NOP\nSERVE BRA SERVE\n ORG $FFFC\n FDB SERVE\n",
                                     {.sets = {"pc=0x100"}});
    run_for(debugger, 3 * History::kInterval);
    debugger.set_pin(Pin::nmi, false);
    debugger.run_to_interrupt();
    EXPECT_EQ(place_of_pc(debugger), "SERVE");
    const auto traced = debugger.replayer().last_instructions(1000, debugger.now(), debugger.map());
    ASSERT_EQ(traced.size(), 2);
    EXPECT_EQ(traced[1].cycle, 3);
    EXPECT_EQ(traced[1].text, "WAI");
}

TEST(RunToInterrupt, StopsAtEachHandlersFirstInstruction) {
    Debugger debugger = debug_source(kNested);
    debugger.run_to_interrupt();
    EXPECT_EQ(place_of_pc(debugger), "SERVE");
    EXPECT_EQ(debugger.notice(), "Stopped in an interrupt's handler");
    debugger.run_to_interrupt();
    EXPECT_TRUE(debugger.running());
    debugger.set_pin(Pin::irq, false);
    debugger.advance(100);
    EXPECT_FALSE(debugger.running());
    EXPECT_EQ(place_of_pc(debugger), "SERVE");
    EXPECT_EQ(debugger.machine().peek(0x40), 1);
}

}  // namespace
}  // namespace phi2::test
