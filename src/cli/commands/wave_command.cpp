#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/cli/command.h"
#include "phi2/cli/common_options.h"
#include "phi2/cli/outputs.h"
#include "phi2/cli/progress.h"
#include "phi2/gui/platform/audio.h"
#include "phi2/platform/terminal.h"
#include "phi2/wave/generator.h"
#include "phi2/wave/wav_file.h"

namespace phi2::cli {
namespace {

class WaveCommand {
public:
    Command command() {
        return {"wave",
                "Run a generator ROM at 1 MHz, and save or play what it writes to the DAC",
                {"phi2 wave sine --hz 440 --seconds 2 -o a.wav", "phi2 wave fm --second-hz 6 --deviation 20 --play",
                 "phi2 wave keyer --text 'CQ DE 6800' --play", "phi2 wave fsk --text hello -o modem.wav"},
                {{"KIND", "", "The generator", &kind_, wave_kinds(), false},
                 {"-o,--output", "FILE", "The 16-bit mono WAV file to write; - for standard output", &output_},
                 {"--play", "", "Play it instead", &play_},
                 {"--hz", "HZ", "The pitch, from 60 to 1050 (default: 440; keyer: 600)", &hz_},
                 {"--seconds", "S", "The length, up to 3600 (default: 1). A message is never cut short", &seconds_},
                 {"--amplitude", "COUNTS", "The peak on the DAC, from 1 to 127 (default: 100; fsk: up to 120)",
                  &amplitude_},
                 {"--phase", "DEGREES", "Where the wave starts (default: 0)", &phase_},
                 {"--second-hz", "HZ", "am, fm, mixer: the other tone (default: 1/8 of the pitch; mixer: 1/4)",
                  &second_hz_},
                 {"--depth", "PERCENT", "am: how deep the modulation is (default: 50)", &depth_},
                 {"--deviation", "HZ", "fm: how far the pitch swings (default: 1/8 of it)", &deviation_},
                 {"--text", "TEXT", "keyer, fsk: the message", &text_},
                 {"--wpm", "N", "keyer: words a minute, from 5 to 40 (default: 20)", &wpm_},
                 {"--rate", "HZ", "Samples a second (default: 48000)", &rate_}},
                [this] { return run(); },
                &play_};
    }

private:
    int run() {
        if (const std::vector<std::string> kinds = wave_kinds();
            std::ranges::count(kinds, kind_) == 0 && is_file(kind_))
            throw Error(
                fmt::format("'phi2 wave' runs only its own generators. To hear a program of yours, give it a machine "
                            "with a DAC:\n  phi2 run {} --machine dac --cycles 1000000 {}",
                            shell_word(kind_), play_ ? "--play" : "--wav " + shell_word(output_.value_or("out.wav"))));
        const Generator generator =
            tune_generator({kind_, real("--hz", hz_), real("--amplitude", amplitude_), real("--phase", phase_),
                            real("--second-hz", second_hz_), real("--depth", depth_), real("--deviation", deviation_),
                            real("--wpm", wpm_), text_});
        const auto rate = static_cast<int>(rate_ ? integer_argument("--rate", *rate_, 8000, 192'000) : 48'000);
        const double seconds = length(generator);
        if (play_ == output_.has_value()) throw Error("give either -o FILE.wav or --play");
        output_ ? save(generator, seconds, rate, *output_) : play(generator, seconds, rate);
        return kSuccess;
    }

    static std::optional<double> real(std::string_view name, const std::optional<std::string>& text) {
        return text ? std::optional(real_argument(name, *text)) : std::nullopt;
    }

    double length(const Generator& generator) const {
        const std::optional<double> seconds = real("--seconds", seconds_);
        if (seconds && (*seconds < 0.001 || *seconds > kLongestWaveSeconds))
            throw Error(fmt::format("--seconds must be from 0.001 to {}, not {}", kLongestWaveSeconds, *seconds));
        return generator.ends ? std::max(seconds.value_or(0), message_seconds(generator)) : seconds.value_or(1);
    }

    // Enough of it to step through, as bytes that end with a zero.
    static std::string start_of_message(std::string_view text) {
        constexpr size_t kMostBytes = 16;
        std::string bytes;
        for (const char c : text.substr(0, kMostBytes)) bytes += fmt::format("{},", static_cast<uint8_t>(c));
        return bytes + '0';
    }

    void describe(const Generator& generator, double seconds) const {
        fmt::print("{}: {}; {:.3f} s\nTo step through the ROM: phi2 debug {}", kind_, generator.summary, seconds,
                   kind_);
        for (const auto& [name, value] : generator.defines) fmt::print(" -D {}={}", name, value);
        if (text_) fmt::print(" --poke MESSAGE={}", start_of_message(*text_));
        fmt::print("\n");
        std::fflush(stdout);
    }

    void save(const Generator& generator, double seconds, int rate, const std::string& path) const {
        Outputs outputs;
        OutputFile& out = outputs.open(path);
        if (out.is_stream() && platform::is_terminal(out.descriptor()))
            throw Error("a WAV file is not for a terminal; give -o FILE.wav");
        WavFile file(out, rate);
        {
            ProgressLine line(file_name(path));
            render_wave(generator, seconds, rate, [&](std::span<const int16_t> samples, double done) {
                file.write(samples);
                line.show(done);
            });
        }
        file.finish();
        outputs.commit();
        describe(generator, seconds);
    }

    void play(const Generator& generator, double seconds, int rate) const {
        gui::play_sound(rate, [&](const gui::Speaker& speaker) {
            describe(generator, seconds);
            ProgressLine line(kind_);
            render_wave(generator, seconds, rate, [&](std::span<const int16_t> samples, double done) {
                speaker(samples);
                line.show(done);
            });
        });
    }

    std::string kind_;
    bool play_ = false;
    std::optional<std::string> output_, hz_, seconds_, amplitude_, phase_, second_hz_, depth_, deviation_, text_, wpm_,
        rate_;
};

}  // namespace

Command wave_command() {
    static WaveCommand arguments;
    return arguments.command();
}

}  // namespace phi2::cli
