#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/cli/common_options.h"
#include "phi2/cli/outputs.h"
#include "phi2/image/disassembly.h"
#include "phi2/program/values.h"
#include "phi2/session/notebook.h"
#include "phi2/session/session.h"

namespace phi2::cli {
namespace {

class DisCommand {
public:
    Command command() {
        Options running = arguments_.options();
        std::erase_if(running, [](const Option& option) { return std::ranges::count(kRunOptions, option.names) == 0; });
        return {"dis",
                "Print source that assembles back to a program's bytes",
                {"phi2 dis byte1979", "phi2 dis monitor.bin --at 0xE000 --entry 0xE0D0 --symbols monitor.sym",
                 "phi2 dis monitor.bin@0xE000 --machine swtpc --cycles 1000000 --type 'M 0100'"},
                Options{{"PROGRAM", "", "Raw bytes, records, a dump, a listing, source or a bundled ROM", &name_},
                        {"-o,--output", "FILE", "Write to this file instead of standard output", &output_},
                        {"--entry", "ADDR,...", "Follow the code from here too", &entry_lists_},
                        {"--notes", "FILE", "Read these notes (default: PROGRAM.notes, if there are any)", &notes_},
                        {"--cycles", "N", "Run for N cycles first, and take what ran for code", &arguments_.cycles},
                        {"--type", "TEXT", "Type this line at the console in that run", &typed_}} +
                    running + arguments_.load.options(),
                [this] { return run(); }};
    }

private:
    int run() const {
        const Setup& setup = arguments_.setup;
        if (!arguments_.cycles && (setup.call || arguments_.keys || !setup.sets.empty() || !typed_.empty()))
            throw Error("--call, --set, --keys and --type are for a run, so they need --cycles N");
        DiskFiles no_disks({}, true);
        const Launch launch = parse_launch(arguments_, no_disks);
        if (notes_ && !is_file(*notes_)) throw Error({*notes_}, "there is no such file of notes");
        const Notebook notebook({name_}, launch.load, notes_);
        const Program& program = notebook.program();
        for (const Notebook::Rom& rom : notebook.roms())
            if (rom.notes && !notes_) fmt::print(stderr, "phi2: note: using the notes in {}\n", rom.notes_path);
        print_warnings(program);

        const CodeHints hints{entries(program.image),
                              launch.cycles ? executed(program, launch) : std::vector<uint16_t>()};
        Outputs outputs(program.inputs);
        outputs.add(output_, disassemble(program.image, notebook.notes(), hints));
        outputs.commit();
        return kSuccess;
    }

    std::vector<uint16_t> entries(const Image& image) const {
        std::vector<uint16_t> found;
        for (const std::string& list : entry_lists_)
            for (const std::string_view entry : split(list, ',')) {
                found.push_back(resolve_address(image, entry));
                if (!image.has(found.back()))
                    throw Error(
                        fmt::format("--entry {}: the program has no byte at ${:04X}", in_quotes(entry), found.back()));
            }
        return found;
    }

    std::vector<uint16_t> executed(const Program& program, const Launch& launch) const {
        Session session(starting_state(program, launch), launch);
        Machine& machine = session.machine();
        const std::optional<size_t> console = machine.find_port<ByteStream>();
        if (!typed_.empty() && !console)
            throw Error("the machine " + in_quotes(machine.spec().name) + " has no console for --type");
        for (const std::string& line : typed_) machine.input(*console, &ByteStream::type, line + '\r');

        std::vector<bool> ran(kAddressSpace);
        session.observe({.instructions = [&](std::span<const Fetch> fetches, const Machine&) {
            for (const Fetch& fetch : fetches)
                if (!fetch.interrupted && fetch.opcode == program.image.at(fetch.pc)) ran[fetch.pc] = true;
        }});
        const Outcome outcome = session.run();
        std::vector<uint16_t> opcodes;
        for (const uint16_t address : kAllAddresses)
            if (ran[address] && program.image.has(address)) opcodes.push_back(address);
        fmt::print(stderr, "phi2: note: {} ran; {}\n", counted(opcodes.size(), "different instruction"),
                   session.describe(outcome));
        return opcodes;
    }

    static constexpr std::array<std::string_view, 5> kRunOptions{"--symbols", "--machine", "--call", "--set", "--keys"};
    std::string name_, output_ = "-";
    std::optional<std::string> notes_;
    std::vector<std::string> entry_lists_, typed_;
    LaunchArguments arguments_;
};

}  // namespace

Command dis_command() {
    static DisCommand arguments;
    return arguments.command();
}

}  // namespace phi2::cli
