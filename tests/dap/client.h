// An editor, for an adapter in the same process.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "phi2/dap/adapter.h"
#include "support/scratch.h"

namespace phi2::test {

using dap::Json;

class Client {
public:
    // Launches `source` as p.asm, and holds it until begin(). `arguments` go with the launch request.
    explicit Client(const std::string& source, const Setup& setup = {}, Json arguments = Json::object())
        : launch{.setup = parse_setup(setup)} {
        arguments["program"] = path = scratch.write("p.asm", source);
        ask("initialize", {{"adapterID", "phi2"}});
        launched = request("launch", arguments);
    }

    // The response. The program then runs until it stops, or for so many `slices`.
    Json request(const std::string& command, const Json& arguments = Json::object()) {
        adapter.receive({{"seq", ++seq_}, {"type", "request"}, {"command", command}, {"arguments", arguments}});
        for (int slice = 0; slice < slices && adapter.work(); ++slice) continue;
        EXPECT_EQ(response_["request_seq"], seq_);
        return response_;
    }
    // The body of a response that must succeed, and the message of one that must fail.
    Json ask(const std::string& command, const Json& arguments = Json::object()) {
        Json response = request(command, arguments);
        EXPECT_EQ(response["success"], true) << response;
        return response["body"];
    }
    std::string refusal(const std::string& command, const Json& arguments = Json::object()) {
        const Json response = request(command, arguments);
        EXPECT_EQ(response.at("success"), false) << response;
        return response.value("message", "");
    }

    // `breakpoints` is JSON text.
    Json set(const std::string& command, const std::string& breakpoints) {
        return ask(command, {{"source", {{"path", path}}}, {"breakpoints", Json::parse(breakpoints)}})["breakpoints"];
    }
    std::string value(const std::string& expression) {
        return ask("evaluate", {{"expression", expression}}).value("result", "");
    }

    // How a request left the program: "step at 12", "ended with 0" or "running".
    std::string after(const std::string& command, const Json& arguments = Json::object()) {
        ask(command, arguments);
        const std::vector<Json> stops = take("stopped"), exits = take("exited");
        EXPECT_EQ(take("terminated").size(), exits.size());
        EXPECT_LE(stops.size() + exits.size(), 1U);
        if (!exits.empty()) return "ended with " + exits[0]["exitCode"].dump();
        if (stops.empty()) return "running";
        stop = stops[0];
        return stop.value("reason", "") + " at " + ask("stackTrace")["stackFrames"][0]["line"].dump();
    }
    std::string begin() { return after("configurationDone"); }

    // The bodies of the events of that name which have not been taken yet.
    std::vector<Json> take(const std::string& event) { return std::exchange(events_[event], {}); }
    std::string output(const std::string& category) { return std::exchange(output_[category], {}); }

    Scratch scratch;
    Launch launch;
    std::string path;
    Json launched, stop;
    int slices = 200;
    dap::Adapter adapter{[this](const std::vector<std::string>& words, const std::string& /*folder*/) {
                             launch.programs = words;
                             return launch;
                         },
                         [this](const Json& message) { hear(message); }};

private:
    void hear(const Json& message) {
        if (message["type"] == "response") {
            response_ = message;
            return;
        }
        const Json& body = events_[message.value("event", "")].emplace_back(message["body"]);
        if (message["event"] == "output") output_[body.value("category", "")] += body.value("output", "");
    }

    int seq_ = 0;
    Json response_;
    std::map<std::string, std::vector<Json>> events_;
    std::map<std::string, std::string> output_;
};

inline const Json kOnEntry{{"stopOnEntry", true}};

// It adds 3, 2 and 1 in TOTAL. The numbers are those of the lines.
inline constexpr const char* kSum = R"(TWICE   MACRO
        INCB
        INCB
        ENDM
        ORG     $40
TOTAL   RMB     1
WIDE    RMB     2
BUFFER  RMB     20
        ORG     $100
MAIN    LDAA    #3              ; 10
AGAIN   BSR     ADD             ; 11
        DECA                    ; 12
        BNE     AGAIN           ; 13
* no code
        TWICE                   ; 15
        LDX     #$1234          ; 16
        STX     WIDE            ; 17
        RTS                     ; 18
ADD     TAB                     ; 19
        BSR     STORE           ; 20
        RTS                     ; 21
STORE   ADDB    TOTAL           ; 22
        STAB    TOTAL           ; 23
        RTS                     ; 24
)";
inline const Setup kCallMain{.call = "MAIN"};

}  // namespace phi2::test
