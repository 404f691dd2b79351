#include "phi2/cli/common_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <sstream>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/machine/machine_file.h"
#include "phi2/regress/case_launch.h"

namespace phi2::cli {
namespace {

// `launch` names a suite in place of programs.
Launch launch_from_suite(const LaunchArguments& arguments, const Launch& launch) {
    if (launch.programs.size() != 1)
        throw Error(arguments.case_number ? "--case takes one suite, a bundled one or a TOML file, in place of programs"
                                          : "a suite names its own programs, so give it alone");
    if (launch.state || launch.setup.machine || launch.setup.call)
        throw Error("a suite brings its own machine and call, so it takes no --machine, --call or --load-state");
    const regress::Suite suite = regress::load_suite(launch.programs[0]);
    if (arguments.case_number)
        return regress::launch_numbered_case(
            suite, static_cast<uint64_t>(integer_argument("--case", *arguments.case_number, 1, INT64_MAX)), launch);
    if (arguments.takes_whole_suite) return regress::launch_case(suite, {}, launch);
    throw Error({suite.name}, "this is a suite; add --case N to run one of its cases, or use 'phi2 regress' for all");
}

}  // namespace

Options LoadArguments::options() {
    return {{"--dialect", "NAME", "motorola, as0, tsc, crasm, as, tasm, sb or a09 (default: from the file)", &dialect_},
            {"-D,--define", "NAME=VALUE", "Define a symbol for the assembler", &defines_},
            {"-I,--include", "DIR", "Look for included files here too", &include_folders_},
            {"--at", "ADDR", "Load raw bytes at this address", &at_},
            {"--ignore-checksums", "", "Accept records whose checksums are wrong", &ignore_checksums_}};
}

LoadOptions LoadArguments::resolve() const {
    LoadOptions options;
    options.assembler.dialect = dialect_.value_or("");
    options.assembler.include_folders = include_folders_;
    for (const std::string& define : defines_) {
        const size_t equals = define.find('=');
        const std::string name(trim(define.substr(0, equals)));
        if (name.empty()) throw Error(fmt::format("-D takes NAME=VALUE, not {}", in_quotes(define)));
        const std::string value = equals == std::string::npos ? "1" : define.substr(equals + 1);
        std::erase_if(options.assembler.defines, [&](const auto& earlier) { return earlier.first == name; });
        options.assembler.defines.emplace_back(name, static_cast<int32_t>(parse_number(trim(value)).value_or(0)));
        options.assembler.define_texts[name] = value;
    }
    if (at_) options.raw_address = static_cast<uint16_t>(integer_argument("--at", *at_, 0, 0xFFFF));
    options.ignore_checksums = ignore_checksums_;
    return options;
}

void print_warnings(const Program& program) {
    for (const Diagnostic& warning : program.warnings) fmt::print(stderr, "{}\n", warning.text);
}

Options LaunchArguments::options() {
    return {{"PROGRAM", "",
             "A bundled ROM, source, records, a listing, a dump, raw bytes (FILE@ADDR), a state or a suite", &programs},
            {"--symbols", "FILE", "Take names from a file of EQU lines, or a linker's map", &symbol_files},
            {"--set", "NAME=VALUE,...", "Set a register (a b x sp pc cc) or a symbol's cell", &setup.sets},
            {"--poke", "ADDR=BYTE,...", "Store bytes after the programs have loaded", &setup.pokes},
            {"--call", "ADDR", "Run this subroutine until it returns", &setup.call},
            {"--pin", "PIN=LEVEL@N", "Set irq, nmi, halt or reset just before cycle N", &setup.pins},
            {"--machine", "NAME|FILE", "The memory map and devices (see 'phi2 list')", &setup.machine},
            {"--disk", "FILE", "Put this floppy image in the next drive; writes reach the file", &disks},
            {"--read-only", "", "Write-protect the disks", &read_only},
            {"--keys", "'KEY ...'", "Press these keys of the machine's keypad in turn", &keys},
            {"--stop-undocumented", "", "Stop before any undocumented opcode", &setup.stop_on_undocumented},
            {"--break", "PLACE", "Stop at 'PLACE [if CONDITION] [hit N]'", &breaks},
            {"--watch", "CELL", "Stop on '[read|write|access|change] CELL [if CONDITION] [hit N]'", &watches},
            {"--case", "N", "PROGRAM is a suite: start as its N-th case does, from 1", &case_number},
            {"--load-state", "FILE", "Resume a saved machine", &state}};
}

Launch parse_launch(const LaunchArguments& arguments, DiskFiles& disks) {
    Launch launch{arguments.programs, arguments.load.resolve(), parse_setup(arguments.setup),
                  arguments.state,    arguments.breaks,         arguments.watches};
    if (!launch.state && launch.programs.size() == 1 && is_saved_state(launch.programs[0]))
        launch.state = std::exchange(launch.programs, {})[0];
    launch.insert_disks = [&disks](Machine& machine) { disks.insert(machine); };
    launch.load.symbol_files = arguments.symbol_files;
    if (launch.state && !arguments.symbol_files.empty())
        throw Error("a saved state brings its own names, so --load-state takes no --symbols");
    // A pipe can be read only once.
    if (std::error_code error; launch.setup.machine && !std::filesystem::is_other(*launch.setup.machine, error))
        launch.load.usual_raw_address = load_machine(*launch.setup.machine).raw_address;
    launch.keys = arguments.keys;
    if (arguments.cycles) launch.cycles = integer_argument("--cycles", *arguments.cycles, 0, INT64_MAX);
    for (const std::string& list : arguments.drives) {
        for (const std::string_view item : split(list, ',')) {
            const size_t at = item.rfind('@');
            const int64_t cycle =
                at == item.npos ? 0 : integer_argument("--drive's cycle", item.substr(at + 1), 0, INT64_MAX);
            launch.drives.push_back({static_cast<uint64_t>(cycle), std::string(trim(item.substr(0, at)))});
        }
    }
    const bool has_suite = arguments.case_number || std::ranges::any_of(launch.programs, regress::names_a_suite);
    return has_suite ? launch_from_suite(arguments, launch) : launch;
}

int64_t integer_argument(std::string_view name, std::string_view text, int64_t least, int64_t most) {
    const std::optional<int64_t> value = parse_number(trim(text));
    if (value && *value >= least && *value <= most) return *value;
    const std::string range = most == INT64_MAX ? "up" : fmt::format("to {}", most);
    throw Error(fmt::format("{} must be a whole number from {} {}, not {}", name, least, range, in_quotes(text)));
}

double real_argument(std::string_view name, std::string_view text) {
    if (const auto whole = parse_number(text)) return static_cast<double>(*whole);
    std::istringstream digits{std::string(text)};  // libc++ has no from_chars() for doubles
    if (double value = 0; digits >> std::noskipws >> value && digits.eof() && std::isfinite(value)) return value;
    throw Error(fmt::format("{} must be a number, not {}", name, in_quotes(text)));
}

}  // namespace phi2::cli
