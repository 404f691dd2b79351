#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/cli/common_options.h"
#include "phi2/cli/outputs.h"
#include "phi2/debug/editor/recent_files.h"
#include "phi2/gui/app.h"
#include "phi2/regress/suite/suite.h"
#include "phi2/wave/recorder.h"
#include "phi2/wave/wav_file.h"

namespace phi2::cli {
namespace {

class DebugCommand {
public:
    Command command() {
        return {"debug",
                "Open the debugger, by default on the BYTE routine",
                {"phi2 debug", "phi2 debug mul8.asm --call MUL --set LEFT=6,RIGHT=7", "phi2 debug mul8.toml",
                 "phi2 debug mul8.toml --case 12", "phi2 debug byte1979 --break 'CYCLE if SINE > 100 && A == 3'",
                 "phi2 debug byte1979 --cycles 200 --tab logic --screenshot bus.png"},
                arguments_.options() +
                    Options{{"--cycles", "N", "Run for N cycles first, or to the first stop", &arguments_.cycles},
                            {"--tab", "NAME", "Bring this tab to the front, such as logic or profile", &opening_.tabs},
                            {"--notes", "FILE", "Keep a ROM's notes here, and not in ROM.notes", &notes_},
                            {"--wav", "FILE", "On closing, write the DAC's sound up to the present cycle", &wav_},
                            {"--play", "", "Open with the Scope's sound on", &opening_.play},
                            {"--screenshot", "FILE.png", "Draw the window once into this file, and exit",
                             &opening_.screenshot}} +
                    arguments_.load.options(),
                [this] { return run(); },
                &kAlways};
    }

private:
    int run() {
        arguments_.takes_whole_suite = true;
        // A file manager can give no address, so the window asks for it.
        std::vector<std::string>& programs = arguments_.programs;
        if (programs.size() == 1 && !has_options() && !regress::names_a_suite(programs[0]) &&
            suggest_load_address(programs[0], {}))
            opening_.file = std::exchange(programs, {})[0];
        DiskFiles disks(arguments_.disks, arguments_.read_only);
        Launch launch = parse_launch(arguments_, disks);
        launch.notes = notes_;
        // A picture or a sound is of a program, so only for the window itself may the source be faulty.
        Workspace workspace = open(launch, !opening_.screenshot && !wav_);
        const bool is_loaded = workspace.errors().empty();
        opening_.cycles = is_loaded ? launch.cycles.value_or(0) : 0;
        Debugger& debugger = workspace.debugger();
        print_warnings(debugger.program());
        for (const Diagnostic& error : workspace.errors())
            if (error.place.line > 0) fmt::print(stderr, "{}\n", error.text);
        workspace.add_launch_breakpoints(launch);

        std::vector<std::string> inputs = debugger.program().inputs;
        inputs.insert(inputs.end(), arguments_.disks.begin(), arguments_.disks.end());
        for (const auto& path : {launch.state, launch.setup.machine})
            if (path) inputs.push_back(*path);
        Outputs outputs(inputs);
        if (opening_.screenshot) outputs.check(*opening_.screenshot);
        if (is_loaded && (wav_ || opening_.play)) sound_port(debugger.machine());
        if (wav_)
            opening_.on_close = [&outputs, &file = outputs.open(*wav_)](Debugger& last) {
                WavFile wav(file, Recorder::kSampleRate);
                record_history(last, std::bind_front(&WavFile::write, &wav));
                wav.finish();
                outputs.commit();
            };
        if (!opening_.screenshot) note_as_recent(launch, debugger.program());
        gui::run_window(std::move(workspace), opening_);
        disks.finish();
        return kSuccess;
    }

    bool has_options() {
        const auto is_set = []<class Value>(const Value* value) { return *value != Value{}; };
        return std::ranges::any_of(command().options, [&](const Option& option) {
            return !option.is_positional() && std::visit(is_set, option.target);
        });
    }

    // As in `phi2 debug --poke 0x100=0x01,0x39 --set pc=0x100`.
    static bool pokes_its_own_program(const MachineSetup& setup) {
        const auto sets_pc = [](const MachineSetup::Set& set) { return equal_ignoring_case(set.name, "pc"); };
        return !setup.pokes.empty() && (setup.call || std::any_of(setup.sets.begin(), setup.sets.end(), sets_pc));
    }

    // A pipe can be read only once, and the window loads its programs again at each edit.
    static std::map<std::string, std::string> read_pipes(const Launch& launch) {
        std::vector<std::string> paths = launch.load.symbol_files;
        for (const std::string& name : launch.programs) paths.push_back(split_program_name(name).path);
        std::map<std::string, std::string> pipes;
        for (const std::string& name : paths)
            if (std::error_code error;
                !pipes.contains(name) && (descriptor_named(name) || std::filesystem::is_other(name, error)))
                pipes[name] = read_file(name);
        return pipes;
    }

    static void note_as_recent(const Launch& launch, const Program& program) {
        if (launch.state || launch.suite) return RecentFiles().add(launch.state ? *launch.state : *launch.suite);
        if (!program.bundled) RecentFiles().add(split_program_name(program.name).path);
    }

    static Workspace open(Launch& launch, bool may_be_faulty) {
        std::vector<std::string>& programs = launch.programs;
        const std::map<std::string, std::string> pipes = read_pipes(launch);
        launch.load.assembler.overlay = [pipes](const std::string& path) {
            return pipes.contains(path) ? std::optional(pipes.at(path)) : std::nullopt;
        };
        if (!launch.state && programs.size() == 1 && pipes.contains(programs[0]) &&
            begins_as_state(pipes.at(programs[0])))
            launch.state = std::exchange(programs, {})[0];
        if (launch.state) return Workspace(starting_state(launch));
        if (programs.empty() && !pokes_its_own_program(launch.setup)) programs = {"byte1979"};
        return may_be_faulty ? Workspace::open_for_editing(launch) : Workspace(launch);
    }

    static constexpr bool kAlways = true;
    LaunchArguments arguments_;
    std::optional<std::string> notes_, wav_;
    gui::Opening opening_;
};

}  // namespace

Command debug_command() {
    static DebugCommand arguments;
    return arguments.command();
}

}  // namespace phi2::cli
