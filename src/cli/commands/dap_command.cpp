#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <future>
#include <iostream>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/cli/common_options.h"
#include "phi2/cli/outputs.h"
#include "phi2/dap/adapter.h"

namespace phi2::cli {
namespace {

// The options of `phi2 debug`. Those that only its window can serve are refused by name.
LaunchArguments parse_debug_words(const std::vector<std::string>& words) {
    LaunchArguments arguments{.takes_whole_suite = true};
    const Options served =
        arguments.options() + Options{{"--cycles", "N", "", &arguments.cycles}} + arguments.load.options();
    const Command& debug = *std::ranges::find(commands(), "debug", &Command::name);
    for (const Option& option : debug.options)
        if (std::ranges::count(served, option.names, &Option::names) == 0 &&
            std::ranges::count(words, option.names) > 0)
            throw Error(option.names + " is for the window of 'phi2 debug', so an editor cannot use it");
    parse_options({.name = debug.name, .options = served}, words);
    return arguments;
}

// Such as /dev/stdin, which carries the protocol.
void refuse_pipes(const LaunchArguments& arguments) {
    std::vector<std::string> paths = arguments.symbol_files;
    paths.insert(paths.end(), {arguments.state.value_or(""), arguments.setup.machine.value_or("")});
    paths.insert(paths.end(), arguments.disks.begin(), arguments.disks.end());
    for (const std::string& name : arguments.programs) paths.push_back(split_program_name(name).path);
    for (const std::string& path : paths)
        if (std::error_code error; std::filesystem::is_other(path, error))
            throw Error({path}, "a pipe or a device can be opened only from the command line");
}

class DapCommand {
public:
    int run() {
        serve();
        if (disks_) disks_->finish();
        return kSuccess;
    }

private:
    // A thread reads one message, so none is left waiting for input after `disconnect`.
    void serve() {
        dap::Adapter adapter([this](const auto& words, const auto& folder) { return make_launch(words, folder); },
                             send);
        while (!adapter.finished()) {
            auto next = std::async(std::launch::async, [] { return dap::read_message(*std::cin.rdbuf()); });
            while (const std::optional<double> seconds = adapter.work())
                if (next.wait_for(std::chrono::duration<double>(*seconds)) == std::future_status::ready) break;
            std::optional<dap::Json> message;
            try {
                message = next.get();
                if (!message) return;
            } catch (const Error& error) {
                adapter.reject(error);
            }
            if (message) adapter.receive(*message);
        }
    }

    static void send(const dap::Json& message) {
        const std::string bytes = dap::frame_message(message);
        std::fwrite(bytes.data(), 1, bytes.size(), stdout);
        flush_standard_output();
    }

    Launch make_launch(const std::vector<std::string>& words, const std::string& folder) {
        if (const std::unique_ptr<DiskFiles> earlier = std::move(disks_)) earlier->finish();
        std::error_code error;
        if (!folder.empty()) std::filesystem::current_path(first_folder_ / folder, error);
        if (error) throw Error("'cwd' must be a folder, but " + in_quotes(folder) + " is none: " + error.message());

        const LaunchArguments arguments = parse_debug_words(words);
        refuse_pipes(arguments);
        disks_ = std::make_unique<DiskFiles>(arguments.disks, arguments.read_only);
        return parse_launch(arguments, *disks_);
    }

    const std::filesystem::path first_folder_ = std::filesystem::current_path();
    std::unique_ptr<DiskFiles> disks_;
};

}  // namespace

Command dap_command() {
    return {"dap",
            "Debug from an editor: speak the Debug Adapter Protocol on standard input and output",
            {"phi2 dap"},
            {},
            [] { return DapCommand().run(); }};
}

}  // namespace phi2::cli
