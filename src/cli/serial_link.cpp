#include "phi2/cli/serial_link.h"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <cstring>
#include <thread>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/cli/outputs.h"

namespace phi2::cli {

constexpr char kLeaveKey = '\x1D';
constexpr size_t kMostTypedAhead = size_t{1} << 20;
constexpr int kLongPipeWaitMs = 2000, kShortPipeWaitMs = 200;

SerialLink::SerialLink(Machine& machine, size_t port, ConsoleOptions format, bool bounded)
    : machine_(machine),
      port_(port),
      format_(format),
      to_text_file_(!format.binary && !platform::is_terminal(platform::kStandardOutput)) {
    if (!machine.port<ByteStream>(port).takes_input()) {
        // A printer leaves standard input to the script that is running it, and has no carriage to translate for.
        input_ended_ = true;
        to_text_file_ = false;
        return;
    }
    if (platform::is_terminal(platform::kStandardInput)) {
        // Raw first, so that whoever waits for this line can type at once.
        terminal_.emplace(format.binary);
        const DeviceSpec& device = machine.spec().devices[machine.owner_of(port)];
        fmt::print(stderr, "Connected to the {} at ${:04X}. Press Ctrl-] to leave.{}\n", to_upper(device.type),
                   device.range.first, format.binary ? "\r" : "");
        return;
    }
    machine.input(port, &ByteStream::draw_from, [this, bounded](bool awaited) {
        flush_standard_output();
        const int wait_ms = bounded && awaited ? kLongPipeWaitMs : kShortPipeWaitMs;
        std::string bytes = read_input(wait_ms);
        // The read may have held nothing but the LF of a CR LF.
        return bytes.empty() && swallowed_feed_ ? read_input(wait_ms) : bytes;
    });
}

SerialLink::~SerialLink() {
    machine_.input(port_, &ByteStream::draw_from, nullptr);
}

void SerialLink::pump(int wait_ms) {
    // A pipe can keep what is not needed yet. A terminal is read on, to find the leave key.
    const bool has_room = status().queued < (on_terminal() ? kMostTypedAhead : 1);
    if (!has_room || input_ended_ || (terminal_ && !terminal_->acquire())) {
        std::this_thread::sleep_for(std::chrono::milliseconds(wait_ms));
        return;
    }
    const std::string bytes = read_input(wait_ms);
    if (!bytes.empty()) machine_.input(port_, &ByteStream::type, bytes);
}

std::string SerialLink::read_input(int wait_ms) {
    swallowed_feed_ = false;
    if (input_ended_) return {};
    const platform::Input input = platform::read_standard_input(wait_ms);
    if (input.error != 0 && !on_terminal())
        throw Error(fmt::format("cannot read standard input: {}", std::strerror(input.error)));
    if (input.ended) {
        input_ended_ = true;
        user_left_ = on_terminal();
        return {};
    }
    std::string_view bytes = input.bytes;
    if (const size_t leave = bytes.find(kLeaveKey); on_terminal() && leave != std::string_view::npos) {
        bytes = bytes.substr(0, leave);
        user_left_ = true;
    }
    return format_.binary ? std::string(bytes) : translate_input(bytes);
}

std::string SerialLink::translate_input(std::string_view bytes) {
    std::string keys;
    for (const char c : bytes) {
        swallowed_feed_ = c == '\n' && input_after_return_;
        if (!swallowed_feed_) keys += c == '\n' ? '\r' : c;
        input_after_return_ = c == '\r';
    }
    return keys;
}

void SerialLink::put(char c) {
    std::fputc(c, stdout);
    if (c != '\r' && c != '\0') inside_line_ = c != '\n';
}

void SerialLink::print(uint8_t byte) {
    const auto c = static_cast<char>(format_.seven_bit ? byte & 0x7F : byte);
    if (!to_text_file_) {
        put(c);
    } else if (c == '\r') {
        if (line_end_ == LineEnd::none) put('\n');
        if (line_end_ == LineEnd::after_return) ++held_returns_;
        line_end_ = line_end_ == LineEnd::after_feed ? LineEnd::none : LineEnd::after_return;
    } else if (c == '\n') {
        if (line_end_ != LineEnd::after_return) put('\n');
        held_returns_ = 0;
        line_end_ = line_end_ == LineEnd::after_return ? LineEnd::none : LineEnd::after_feed;
    } else if (c != '\0' && c != '\x7F') {  // NUL and DEL are padding for a slow carriage
        put_held_returns();
        put(c);
        line_end_ = LineEnd::none;
    }
}

void SerialLink::end_line() {
    put_held_returns();
    if (inside_line_) put('\n');
}

void SerialLink::close() {
    end_line();
    std::fflush(stdout);
    terminal_.reset();
}

}  // namespace phi2::cli
