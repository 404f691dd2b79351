#include "phi2/dap/console.h"

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/dap/protocol.h"

namespace phi2::dap {

std::string Console::take_output() {
    if (!port_) return "";
    const OutputLog& log = debugger_.timeline().output(*port_);
    std::string text;
    // An edit cuts the log short, and what is printed from there on is new.
    taken_ = std::clamp<uint64_t>(taken_, log.first, log.first + log.entries.size());
    for (; taken_ < debugger_.timeline().counters().emitted[*port_]; ++taken_) {
        const auto character = static_cast<char>(log[taken_].value & 0x7F);
        if (character == '\r' || character == '\n') {
            // CR, LF, CR LF and LF CR each end one line.
            if (in_line_ || (character == '\n' && !ended_by_return_)) text += '\n';
            ended_by_return_ = character == '\r' && (in_line_ || ended_by_return_);
            in_line_ = false;
        } else if ((character >= ' ' && character <= '~') || character == '\t' || character == '\x1B') {
            text += character;
            in_line_ = true;
        }
    }
    return text;
}

void Console::type(std::string_view line) {
    if (!takes_input())
        throw Error("the machine " + in_quotes(debugger_.machine().spec().name) + " has no console to type on");
    const Json quoted = line.starts_with('"') ? Json::parse(line, nullptr, false) : Json();
    debugger_.input(*port_, &ByteStream::type,
                    quoted.is_string() ? quoted.get<std::string>() : std::string(line) + '\r');
}

bool Console::is_awaited() const {
    const ByteStream::Status status = port_ ? stream().status(debugger_.now()) : ByteStream::Status{};
    return status.awaited && !status.unread;
}

}  // namespace phi2::dap
