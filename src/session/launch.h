// What to run.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/program/setup.h"
#include "phi2/session/saved_state.h"

namespace phi2 {

class Notebook;

struct Launch {
    // Levels for devices' input lines, set just before a cycle. Their names depend on the machine: see parse_levels().
    struct Drive {
        uint64_t cycle = 0;
        std::string levels;
    };

    std::vector<std::string> programs;
    LoadOptions load;
    MachineSetup setup;
    std::optional<std::string> state;  // a saved state to resume, in place of the programs and the machine
    // Like the setup's formulas, these name symbols. See parse_breakpoint() and parse_watchpoint().
    std::vector<std::string> breakpoints, watchpoints;
    std::optional<uint64_t> cycles;  // the run's length; without it, a call gives up after call_cycles
    std::vector<Drive> drives;
    // If given, it makes a machine that is at the start of a call, such as a suite's case, and `setup` only adjusts
    // that.
    std::function<Machine(const Program&)> make_machine;
    // If given, it is called on each machine that is made or resumed.
    std::function<void(Machine&)> insert_disks{};
    std::optional<std::string> keys;                          // for press_keys()
    std::function<Program(const LoadOptions&)> make_program;  // if given, it loads `programs`
    uint64_t call_cycles = kDefaultCallCycles;
    std::optional<std::string> suite, case_title;  // where it came from; with a title, the user asked for one case
    std::optional<std::string> notes{};            // a file of notes, in place of the one beside the ROM
    std::shared_ptr<Notebook> notebook{};          // as the programs were last loaded with their notes

    Program program(const LoadOptions& options) const {
        return make_program ? make_program(options) : load_programs(programs, options);
    }
    // The same with the names and patches of their notes, which it keeps in `notebook`.
    Program program_with_notes(const LoadOptions& options);
};

// Queues "E F C 0 0" at the machine's first keypad, to begin in 0.2 emulated seconds. Throws Error.
void press_keys(Machine& machine, std::string_view names);

// Loads the programs or the saved state, and sets the machine up. Throws Error.
SavedState starting_state(const Launch& launch);
// The same, for a program that is loaded already.
SavedState starting_state(Program program, const Launch& launch);

}  // namespace phi2
