#include "phi2/dap/adapter.h"

#include <algorithm>
#include <array>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/dap/memory.h"
#include "phi2/dap/variables.h"

namespace phi2::dap {
namespace {

constexpr int kCpuThread = 1;

// Each follows "supports".
constexpr std::string_view kCapabilities =
    "ConfigurationDoneRequest RestartRequest TerminateRequest StepBack SteppingGranularity DelayedStackTraceLoading "
    "ConditionalBreakpoints HitConditionalBreakpoints LogPoints FunctionBreakpoints InstructionBreakpoints "
    "DataBreakpoints DataBreakpointBytes EvaluateForHovers SetVariable SetExpression ReadMemoryRequest "
    "WriteMemoryRequest DisassembleRequest";

// These two are in the order of BreakpointTable::Kind and of Runner::Move.
constexpr std::array<std::string_view, 4> kBreakpointRequests{"setBreakpoints", "setFunctionBreakpoints",
                                                              "setInstructionBreakpoints", "setDataBreakpoints"};
constexpr std::array<std::string_view, 4> kMoveRequests{"continue", "stepIn", "next", "stepOut"};

template <class Enum>
std::optional<Enum> find_request(const std::array<std::string_view, 4>& requests, std::string_view command) {
    const auto index = std::ranges::find(requests, command) - requests.begin();
    return index < std::ssize(requests) ? std::optional(static_cast<Enum>(index)) : std::nullopt;
}

std::string capitalised(const std::string& text) {
    return text.empty() ? text : to_upper(text.substr(0, 1)) + text.substr(1);
}

}  // namespace

void Adapter::receive(const Json& message) {
    Json response{{"type", "response"}, {"command", ""}, {"success", true}};
    held_.emplace();
    try {
        const Members members(message, "message");
        response["request_seq"] = members.integer("seq", 0, INT32_MAX);
        const std::string command = members.text("command");
        response["command"] = command;
        if (members.text("type") != "request") throw Error("'type' must be \"request\"");
        response["body"] = answer(command, members.object("arguments"));
    } catch (const Error& error) {
        // An editor may leave as soon as it hears of a failure.
        for (Json& event : std::exchange(*held_, {})) send(std::move(event));
        if (!response.contains("request_seq")) reject(error);
        const std::string text =
            error.place().file.empty() ? error.message() : format_message(error.place(), "error", error.message());
        response.update({{"success", false}, {"message", text}, {"body", Json::object()}});
    }
    if (response.contains("request_seq")) send(std::move(response));
    for (Json& event : *held_) send(std::move(event));
    held_.reset();
}

Json Adapter::answer(const std::string& command, const Members& request) {
    if (std::optional<Json> body = answer_about_session(command, request)) return *body;
    if (std::optional<Json> body = answer_by_moving(command, request)) return *body;
    if (const auto kind = find_request<BreakpointTable::Kind>(kBreakpointRequests, command))
        return breakpoints_.replace(*kind, request);
    if (command == "threads") return {{"threads", Json::array({{{"id", kCpuThread}, {"name", "6800"}}})}};
    if (command == "stackTrace") return stack_trace(request);
    if (command == "source") return target().sources.content(request);
    if (command == "scopes") return scopes(target().debugger);
    if (command == "variables") return variables(target().debugger, request);
    if (command == "dataBreakpointInfo") return data_breakpoint_info(target().debugger, request);
    if (command == "readMemory") return read_memory(target().debugger.machine(), request);
    if (command == "disassemble") return disassemble(target().debugger, target().sources, request);
    if (command == "setVariable") return edited(set_variable(target().debugger, request));
    if (command == "setExpression") return edited(set_expression(target().debugger, request));
    if (command == "writeMemory") return edited(write_memory(target().debugger, request));
    if (command != "evaluate") throw Error("the request " + in_quotes(command) + " is not supported");

    const std::string expression = request.text("expression");
    if (request.text("context", "") != "repl" || !expression.starts_with('>'))
        return evaluate(target().debugger, request);
    target().console.type(std::string_view(expression).substr(1));
    report({});
    return {{"result", ""}, {"variablesReference", 0}};
}

std::optional<Json> Adapter::answer_about_session(const std::string& command, const Members& request) {
    if (command == "initialize") return initialize(request);
    if (command == "launch") {
        if (target_) throw Error("a program has been launched already");
        launch(request);
    } else if (command == "restart") {
        const Json earlier = launch_request_;
        announce("continued", {{"threadId", kCpuThread}, {"allThreadsContinued", true}});
        try {
            launch(request.has("arguments") ? request.object("arguments") : Members(earlier, "arguments"));
        } catch (const Error&) {
            terminate();
            throw;
        }
    } else if (command == "configurationDone") {
        configured_ = true;
        begin_when_ready();
    } else if (command == "setExceptionBreakpoints") {
        stop_at_end_ = std::ranges::count(request.texts("filters"), "end") > 0;
    } else if (command == "noteUnsavedEdits") {
        target().sources.note_unsaved_edits(request);
    } else if (command == "terminate") {
        terminate();
    } else if (command == "disconnect") {
        finished_ = true;
    } else {
        return std::nullopt;
    }
    return Json::object();
}

std::optional<Json> Adapter::answer_by_moving(const std::string& command, const Members& request) {
    const std::optional<Runner::Move> move = find_request<Runner::Move>(kMoveRequests, command);
    if (!move && command != "pause" && command != "stepBack" && command != "reverseContinue") return std::nullopt;
    Runner& runner = target().runner;
    const bool by_instruction = request.text("granularity", "") == "instruction";
    if (move) {
        target_->end_shown = runner.ended();
        stepping_ = move != Runner::Move::run;
        runner.start(*move, by_instruction);
    } else if (command != "pause") {
        report(command == "stepBack" ? runner.step_back(by_instruction) : runner.run_back());
    } else if (runner.moving()) {
        report(runner.pause());
    }
    return command == "continue" ? Json{{"allThreadsContinued", true}} : Json::object();
}

Json Adapter::initialize(const Members& request) {
    if (request.text("pathFormat", "path") != "path") throw Error("'pathFormat' must be \"path\"");
    numbering_ = {request.flag("linesStartAt1", true) ? 1 : 0, request.flag("columnsStartAt1", true) ? 1 : 0};
    wants_invalidated_ = request.flag("supportsInvalidatedEvent");
    wants_memory_events_ = request.flag("supportsMemoryEvent");
    Json capabilities;
    for (const std::string& name : words_of(kCapabilities)) capabilities["supports" + name] = true;
    // After that request fails, VS Code shows a dead session for ever. Without it, it launches again.
    if (request.text("clientID", "") == "vscode") capabilities.erase("supportsRestartRequest");
    capabilities["exceptionBreakpointFilters"].push_back(
        {{"filter", "end"},
         {"label", "End of the program"},
         {"description", "Stop when the call returns or the program exits, so that you can step back from there"}});
    announce("initialized");
    return capabilities;
}

void Adapter::launch(const Members& request) {
    std::vector<std::string> words = request.texts("args");
    if (const std::string program = request.text("program", ""); !program.empty())
        words.insert(words.begin(), program.starts_with('-') ? "./" + program : program);
    const std::string folder = request.text("cwd", "");
    const bool stop_on_entry = request.flag("stopOnEntry"), debugging = !request.flag("noDebug");

    breakpoints_.detach();
    target_.reset();
    std::unique_ptr<Target> fresh;
    try {
        const Launch launch = make_launch_(words, folder);
        fresh = std::make_unique<Target>(launch, breakpoints_, numbering_);
        fresh->debugging = debugging;
        if (debugging) {
            for (const std::string& text : launch.breakpoints) fresh->debugger.add_breakpoint(text);
            for (const std::string& text : launch.watchpoints) fresh->debugger.add_watchpoint(text);
            fresh->first_cycles = stop_on_entry ? launch.cycles.value_or(0) : launch.cycles;
        }
    } catch (const AssemblyError& failure) {
        for (const Diagnostic& error : failure.errors()) print("stderr", error.text + '\n', error.place);
        throw;
    }
    target_ = std::move(fresh);
    launch_request_ = request.json();
    for (const Diagnostic& warning : target_->debugger.program().warnings)
        print("console", warning.text + '\n', warning.place);
    if (debugging)
        for (const Json& state : breakpoints_.attach(target_->debugger, target_->sources))
            announce("breakpoint", {{"reason", "changed"}, {"breakpoint", state}});
    begin_when_ready();
}

void Adapter::begin_when_ready() {
    if (!configured_ || !target_ || std::exchange(target_->begun, true)) return;
    stepping_ = false;
    report(target_->runner.begin(target_->first_cycles));
}

Json Adapter::stack_trace(const Members& request) {
    Debugger& debugger = target().debugger;
    const Profile& profile = debugger.profile();
    // After the return, the PC is outside the program.
    const uint16_t pc =
        debugger.machine().returned() && profile.latest ? profile.latest->pc : debugger.machine().registers().pc;
    const std::vector<CallStack::Frame> stack =
        profile.stack.empty() ? std::vector<CallStack::Frame>{{.address = pc}} : profile.stack;
    Json frames = Json::array();
    for (Page page(request, "startFrame", "levels", stack.size()); page.first < page.end; ++page.first) {
        const size_t depth = stack.size() - 1 - page.first;
        const uint16_t place = page.first == 0 ? pc : stack[depth + 1].called_at;
        const bool handler = stack[depth].entry == CallStack::Entry::interrupt;
        frames.push_back({{"id", depth + 1},
                          {"name", debugger.map().name(stack[depth].address) + (handler ? " (interrupt)" : "")},
                          {"instructionPointerReference", memory_reference(place)},
                          {"line", 0},
                          {"column", 0}});
        frames.back().update(target_->sources.locate(place));
    }
    return {{"stackFrames", frames}, {"totalFrames", stack.size()}};
}

// One value may show in several places: a flag in CC, a cell in memory, the PC in the call stack.
Json Adapter::edited(Json body) {
    report({});
    if (wants_invalidated_) announce("invalidated", {{"areas", Json::array({"stacks", "variables"})}});
    if (wants_memory_events_ && body.contains("memoryReference"))
        announce("memory", {{"memoryReference", body["memoryReference"]}, {"offset", 0}, {"count", 8}});
    return body;
}

Adapter::Target& Adapter::target() {
    if (!target_) throw Error("no program has been launched");
    return *target_;
}

std::optional<double> Adapter::work() {
    if (!target_ || !target_->runner.moving()) return std::nullopt;
    const Runner::Progress progress = target_->runner.advance();
    report(progress);
    return progress.seconds_ahead;
}

void Adapter::report(const Runner::Progress& progress) {
    print("stdout", target_->console.take_output());
    print("console", progress.log);
    if (!progress.halt) return;
    const Runner::Halt& halt = *progress.halt;
    const std::string words = capitalised(halt.description);
    if (halt.reason != "breakpoint" && !words.empty() && !target_->end_shown) print("console", words + '\n');

    const bool ended = target_->runner.ended();
    if (!target_->debugging || (ended && (target_->end_shown || !(stepping_ || stop_at_end_)))) {
        print("console", final_values(target_->debugger));
        announce("exited", {{"exitCode", target_->debugger.machine().exit_value().value_or(ended ? 0 : 1)}});
        return announce("terminated");
    }
    Json body{{"reason", halt.reason}, {"threadId", kCpuThread}, {"allThreadsStopped", true}};
    if (!words.empty()) body.update({{"description", words}, {"text", words}});
    if (!halt.breakpoints.empty()) body["hitBreakpointIds"] = halt.breakpoints;
    announce("stopped", body);
}

void Adapter::terminate() {
    if (target_) target_->runner.pause();
    announce("terminated");
}

void Adapter::print(const char* category, const std::string& text, const Place& place) {
    if (text.empty()) return;
    Json body = locate(place, numbering_);
    body.update({{"category", category}, {"output", text}});
    announce("output", std::move(body));
}

void Adapter::announce(const char* event, Json body) {
    Json message{{"type", "event"}, {"event", event}, {"body", std::move(body)}};
    if (held_) return held_->push_back(std::move(message));
    send(std::move(message));
}

void Adapter::send(Json message) {
    message["seq"] = next_seq_++;
    send_(message);
}

}  // namespace phi2::dap
