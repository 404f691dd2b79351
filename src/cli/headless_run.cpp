#include "phi2/cli/headless_run.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <utility>

#include "phi2/cli/interruption.h"
#include "phi2/gui/platform/audio.h"
#include "phi2/session/idle_watch.h"
#include "phi2/session/trace.h"
#include "phi2/wave/generator.h"

namespace phi2::cli {
namespace {

using Reason = Outcome::Reason;

// A trace is slow, so it looks for Ctrl-C and a full disk more often than the console polls.
constexpr uint64_t kTracedSliceCycles = uint64_t{1} << 14;
constexpr double kSoundSlicesPerSecond = 20;

// Warnings come before the setup, since they may explain why it fails.
SavedState start_with_warnings(const Launch& launch) {
    if (launch.state) return starting_state(launch);
    Program program = launch.program(launch.load);
    print_warnings(program);
    return starting_state(std::move(program), launch);
}

bool reads_console(const Machine& machine) {
    const std::optional<size_t> console = machine.find_port<ByteStream>();
    return console && machine.port<ByteStream>(*console).takes_input();
}

}  // namespace

Options RunOptions::options() {
    const Options own{
        {"--cycles", "N", "Stop after exactly N cycles (a call gives up after 10,000,000)", &launch.cycles},
        {"--show", "NAME,...", "Print these cells at the end", &shows},
        {"--dump", "ADDR:LENGTH", "Print this memory at the end", &dumps},
        {"--json", "", "End with one line of JSON", &json},
        {"--clock", "HZ", "Give times at this clock (default: the machine's)", &clock},
        {"--trace", "", "Print a line for each cycle, or for each instruction", &trace, {"bus", "instructions"}},
        {"--vcd", "FILE", "Write the bus and the pins as a Value Change Dump", &vcd},
        {"--wav", "FILE", "Record the machine's DAC, as 16-bit PCM", &wav},
        {"--play", "", "Sound the machine's DAC", &play},
        {"--drive", "LINE=VALUE@N", "Set an input line (PA, PB3, CA1...) just before cycle N", &launch.drives},
        {"--save-state", "FILE", "Save the machine at the end", &save_state}};
    return launch.options() + own + console.options() + launch.load.options();
}

HeadlessRun::HeadlessRun(const RunOptions& options)
    : options_(options),
      disks_(options.launch.disks, options.launch.read_only),
      launch_(parse_launch(options.launch, disks_)),
      session_(start_with_warnings(launch_), launch_),
      report_(program().image, options.shows, options.dumps, session_.calling()),
      clock_hz_(options.clock ? real_argument("--clock", *options.clock) : machine().spec().clock_hz),
      outputs_(program().inputs) {
    if (clock_hz_ < 1) throw Error("--clock must be at least 1 Hz");
    for (const std::string& disk : options.launch.disks) outputs_.protect(disk);
    if (launch_.setup.machine) outputs_.protect(*launch_.setup.machine);
    if (reads_console(machine())) outputs_.protect("/dev/stdin");
    if (options.save_state) state_file_ = &outputs_.open(*options.save_state);  // it may replace the loaded one
    if (launch_.state) outputs_.protect(*launch_.state);
    if (options.vcd) vcd_.emplace(outputs_.open(*options.vcd), clock_hz_);
    if (options.wav || options.play) sound_port(machine());
    if (options.wav) wav_.emplace(outputs_.open(*options.wav), Recorder::kSampleRate);
}

Session::Observers HeadlessRun::tracers() {
    Session::Observers observers;
    if (options_.trace == "instructions")
        observers.before_cycle = [this](const Machine& machine) {
            if (machine.at_instruction()) std::fputs(instruction_trace_line(machine, names()).c_str(), stdout);
        };
    if (const bool trace_bus = options_.trace == "bus"; trace_bus || vcd_)
        observers.after_cycle = [this, trace_bus](const Machine& machine, const BusCycle& bus) {
            if (trace_bus) std::fputs(bus_trace_line(machine.cycle() - 1, bus).c_str(), stdout);
            if (vcd_) vcd_->add(BusSample::after_tick(machine, bus));
        };
    return observers;
}

void HeadlessRun::run(const Observer& observer) {
    if (!options_.play) return run_to_end(observer, {});
    gui::play_sound(Recorder::kSampleRate, [&](const gui::Speaker& speaker) { run_to_end(observer, speaker); });
}

void HeadlessRun::run_to_end(const Observer& observer, const Recorder::Sink& speaker) {
    Console console(session_, options_.console);
    Session::Observers observers = tracers();
    observers.instructions = observer;
    if (console.shows_output()) observers.output = std::bind_front(&Console::show_output, &console);
    uint64_t slice = options_.trace || vcd_ ? kTracedSliceCycles : kNever;
    std::optional<Recorder> recorder;
    if (wav_ || speaker) {
        recorder.emplace(machine(), clock_hz_, [&](std::span<const int16_t> samples) {
            if (wav_) wav_->write(samples);
            if (speaker) speaker(samples);
        });
        observers.output = [&](size_t port, uint8_t value, uint64_t cycle) {
            recorder->note_output(port, value, cycle);
            console.show_output(port, value, cycle);
        };
        slice = static_cast<uint64_t>(std::clamp<double>(clock_hz_ / kSoundSlicesPerSecond, 1, kTracedSliceCycles));
    }
    session_.observe(std::move(observers));

    Interruption interruption(!reads_console(machine()), !session_.has_limit() && !options_.trace);
    while (!outcome_) {
        outcome_ = console.run(slice);
        if (recorder) recorder->flush(machine().cycle());
        if (!outcome_ && wav_ && recorder->seconds() >= kLongestWaveSeconds) {
            fmt::print(stderr, "note: a recording ends after {} seconds\n", kLongestWaveSeconds);
            outcome_ = {Reason::cycles};
        }
        interruption.hint_if_due();
        if (!outcome_ && (Interruption::requested() || std::ferror(stdout) != 0)) outcome_ = {Reason::user};
    }
    session_.observe({});
    console.finish();
    disks_.finish();
    const bool gave_up = outcome_.reason == Reason::user || (outcome_.reason == Reason::cycles && failed());
    const std::string note = outcome_.reason == Reason::idle ? outcome_.detail : gave_up ? why_waiting(machine()) : "";
    if (!note.empty()) fmt::print(stderr, "note: {}\n", note);
    if (vcd_) vcd_->finish();
    if (recorder) recorder->finish(machine().cycle());
    if (wav_) wav_->finish();
    if (state_file_ != nullptr) state_file_->write(format_state(program(), machine(), session_.calling()));
    outputs_.commit();
}

// A bundled ROM is called without --call, so there --cycles is simply where the user wants to look.
bool HeadlessRun::failed() const {
    const Reason reason = outcome_.reason;
    if (machine().find_port<ExitPort>()) return machine().exit_value() != 0;
    if (reason == Reason::lost) return true;
    if (!session_.calling() || reason == Reason::returned || reason == Reason::breakpoint ||
        reason == Reason::watchpoint)
        return false;
    return launch_.setup.call || !launch_.cycles || reason != Reason::cycles;
}

int HeadlessRun::report(std::string_view more_json) const {
    const std::string summary = session_.describe(outcome_, clock_hz_);
    std::fflush(stdout);
    const char* failure = outcome_.reason == Reason::exit   ? ""
                          : machine().find_port<ExitPort>() ? "the program did not exit: "
                          : session_.calling()              ? "the call did not return: "
                                                            : "";
    if (failed())
        fmt::print(stderr, "{}\n", format_message({}, "error", failure + summary));
    else if (options_.json && (outcome_.reason == Reason::locked || outcome_.reason == Reason::undocumented))
        fmt::print(stderr, "{}\n", format_message({}, "note", summary));

    if (options_.json) {
        fmt::print("{}\n", report_.json(outcome_, machine(), session_.first_cycle(), more_json));
    } else {
        // A trace or a terminal keeps standard output to itself, but for what was asked for by name.
        const bool taken = options_.trace || machine().find_port<ByteStream>();
        std::FILE* aside = taken ? stderr : stdout;
        if (!failed()) fmt::print(aside, "{}\n", summary);
        fmt::print(aside, "PC={:04X} {}\n", machine().registers().pc, format_registers(machine().registers()));
        fmt::print(options_.shows.empty() ? aside : stdout, "{}", report_.cells(machine()));
        fmt::print("{}{}", report_.dumps(machine()), RunReport::display(machine()));
    }
    if (Interruption::requested()) return 128 + SIGINT;
    return failed() ? kCheckFailed : kSuccess;
}

}  // namespace phi2::cli
