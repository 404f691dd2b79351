#include "phi2/session/launch.h"

#include <utility>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/session/notebook.h"

namespace phi2 {

Program Launch::program_with_notes(const LoadOptions& options) {
    notebook = make_program ? nullptr : std::make_shared<Notebook>(programs, options, notes);
    return notebook ? notebook->program() : make_program(options);
}

void press_keys(Machine& machine, std::string_view names) {
    const std::optional<size_t> port = machine.find_port<Keypad>();
    if (!port) throw Error("the machine " + in_quotes(machine.spec().name) + " has no keypad for --keys");
    const auto hold = [&](size_t key) { machine.input(*port, &Keypad::hold, key); };
    hold(Keypad::kNoKey);
    hold(Keypad::kNoKey);
    for (const std::string& name : words_of(names)) {
        hold(machine.port<Keypad>(*port).key_named(name));
        hold(Keypad::kNoKey);
    }
}

SavedState starting_state(const Launch& launch) {
    const MachineSetup& setup = launch.setup;
    if (launch.state) {
        if (!launch.programs.empty() || setup.machine || setup.call)
            throw Error(
                "a saved state brings its own program and machine, so it takes no PROGRAM, --machine or --call");
        const auto& overlay = launch.load.assembler.overlay;  // it holds a pipe that has been read already
        const std::optional<std::string> bytes = overlay ? overlay(*launch.state) : std::nullopt;
        SavedState state = bytes ? parse_state(*bytes, *launch.state) : load_state(*launch.state);
        apply_setup(state.machine, state.program.image, setup);
        if (launch.insert_disks) launch.insert_disks(state.machine);
        if (launch.keys) press_keys(state.machine, *launch.keys);
        return state;
    }
    return starting_state(launch.program(launch.load), launch);
}

SavedState starting_state(Program program, const Launch& launch) {
    Machine machine = launch.make_machine ? launch.make_machine(program) : build_machine(program, launch.setup);
    if (launch.make_machine) apply_setup(machine, program.image, launch.setup);
    if (launch.insert_disks) launch.insert_disks(machine);
    if (launch.keys) press_keys(machine, *launch.keys);
    const bool calling = launch.make_machine || subroutine_to_call(program, launch.setup);
    const uint64_t first_cycle = machine.cycle();
    return {std::move(program), std::move(machine), calling, first_cycle};
}

}  // namespace phi2
