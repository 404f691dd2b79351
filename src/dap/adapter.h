// A debug adapter that never waits: its front end hands it messages, and gives it time in between.
//
//     Adapter adapter(make_launch, send);
//     while (!adapter.finished()) {
//         const std::optional<double> seconds = adapter.work();
//         if (a message comes within that time) adapter.receive(message);
//     }
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/dap/breakpoint_table.h"
#include "phi2/dap/console.h"
#include "phi2/dap/runner.h"
#include "phi2/session/launch.h"

namespace phi2::dap {

class Adapter : Immovable {
public:
    // Reads the words of a `phi2 debug` command, and goes to `folder` unless that is empty. Throws Error.
    // When it is called, no machine of an earlier launch is left.
    using MakeLaunch = std::function<Launch(const std::vector<std::string>& words, const std::string& folder)>;
    using Send = std::function<void(const Json& message)>;

    Adapter(MakeLaunch make_launch, Send send) : make_launch_(std::move(make_launch)), send_(std::move(send)) {}

    void receive(const Json& message);
    // Tells the user of input that was no message.
    void reject(const Error& error) { print("stderr", std::string(error.what()) + '\n'); }
    // Runs the program for a moment. Returns the seconds until the next call is due, or nothing if it is not running.
    std::optional<double> work();
    bool finished() const { return finished_; }

private:
    // A program that has been launched.
    struct Target {
        Target(const Launch& launch, const BreakpointTable& breakpoints, Numbering numbering)
            : debugger(starting_state(launch)),
              sources(debugger.map(), numbering),
              runner(debugger, breakpoints, console) {}

        Debugger debugger;
        Sources sources;
        Console console{debugger};
        Runner runner;
        std::optional<uint64_t> first_cycles;  // to run before the first stop
        bool debugging = true, begun = false, end_shown = false;
    };

    Json answer(const std::string& command, const Members& request);
    std::optional<Json> answer_about_session(const std::string& command, const Members& request);
    std::optional<Json> answer_by_moving(const std::string& command, const Members& request);
    Json initialize(const Members& request);
    void launch(const Members& request);
    void begin_when_ready();
    Json stack_trace(const Members& request);
    Json edited(Json body);

    Target& target();
    void report(const Runner::Progress& progress);
    void terminate();
    void print(const char* category, const std::string& text, const Place& place = {});
    void announce(const char* event, Json body = Json::object());
    void send(Json message);

    MakeLaunch make_launch_;
    Send send_;
    int64_t next_seq_ = 1;
    std::optional<std::vector<Json>> held_;  // events that must follow the response which is being made

    Numbering numbering_;
    bool wants_invalidated_ = false, wants_memory_events_ = false, stop_at_end_ = false;
    bool configured_ = false, stepping_ = false, finished_ = false;
    Json launch_request_;
    BreakpointTable breakpoints_;
    std::unique_ptr<Target> target_;
};

}  // namespace phi2::dap
