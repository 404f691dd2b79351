#include "phi2/dap/protocol.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/error.h"
#include "phi2/base/text.h"

namespace phi2::dap {
namespace {

constexpr size_t kMaxHeaderBytes = 256;
constexpr std::string_view kBase64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

// Only the end of a long line is kept: that is where a header stands after the remains of a bad message.
std::optional<std::string> read_header_line(std::streambuf& input) {
    std::string line;
    for (int byte = input.sbumpc(); byte != '\n'; byte = input.sbumpc()) {
        if (byte == std::streambuf::traits_type::eof()) return std::nullopt;
        if (line.size() == 2 * kMaxHeaderBytes) line.erase(0, kMaxHeaderBytes);
        if (byte != '\r') line += static_cast<char>(byte);
    }
    return line;
}

Json parse_body(const std::string& body) {
    const auto limit_nesting = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > kMaxNesting) throw Error(fmt::format("a message may be nested at most {} deep", kMaxNesting));
        return true;
    };
    Json message = Json::parse(body, limit_nesting, false);
    if (message.is_discarded()) throw Error("a message is not JSON: " + in_quotes(body));
    return message;
}

Error wrong_member(std::string_view name, std::string_view wanted, const Json& value) {
    if (value.is_null()) return Error(fmt::format("'{}' is missing; it must be {}", name, wanted));
    return Error(fmt::format("'{}' must be {}, not {}", name, wanted, in_quotes(value.dump())));
}

}  // namespace

std::optional<Json> read_message(std::streambuf& input) {
    constexpr std::string_view kLength = "content-length:";
    std::optional<std::string> length;
    for (bool begun = false;;) {
        const std::optional<std::string> line = read_header_line(input);
        if (!line) return std::nullopt;
        if (line->empty() && begun) break;
        begun = !line->empty();
        if (const size_t at = to_lower(*line).rfind(kLength); at != std::string::npos)
            length = trim(std::string_view(*line).substr(at + kLength.size()));
    }
    if (!length) throw Error("a message has no Content-Length header");
    const int64_t size = parse_number(*length).value_or(-1);
    if (size < 0 || size > static_cast<int64_t>(kMaxMessageBytes))
        throw Error(fmt::format("Content-Length must be from 0 to {}, not {}", with_commas(kMaxMessageBytes),
                                in_quotes(*length)));
    std::string body(static_cast<size_t>(size), '\0');
    if (input.sgetn(body.data(), size) != size) throw Error("the input ends inside a message");
    return parse_body(body);
}

std::string frame_message(const Json& message) {
    const std::string body = message.dump(-1, ' ', false, Json::error_handler_t::replace);
    return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
}

Members::Members(const Json& object, std::string_view name) : object_(object) {
    // Lua has one value for an empty list and an empty object.
    if (!object.is_object() && !object.empty()) throw wrong_member(name, "an object", object);
}

const Json& Members::find(const char* name) const {
    static const Json absent;
    const auto found = object_.find(name);
    return found == object_.end() ? absent : *found;
}

std::string Members::text(const char* name, const std::optional<std::string>& otherwise) const {
    const Json& value = find(name);
    if (value.is_null() && otherwise) return *otherwise;
    if (!value.is_string()) throw wrong_member(name, "a string", value);
    return value.get<std::string>();
}

int64_t Members::integer(const char* name, int64_t least, int64_t most, std::optional<int64_t> otherwise) const {
    const Json& value = find(name);
    if (value.is_null() && otherwise) return *otherwise;
    if (!value.is_number_integer() || value.get<double>() < static_cast<double>(least) ||
        value.get<double>() > static_cast<double>(most))
        throw wrong_member(name, fmt::format("a whole number from {} to {}", least, most), value);
    return value.get<int64_t>();
}

bool Members::flag(const char* name, bool otherwise) const {
    const Json& value = find(name);
    if (value.is_null()) return otherwise;
    if (!value.is_boolean()) throw wrong_member(name, "true or false", value);
    return value.get<bool>();
}

const Json& Members::list(const char* name) const {
    const Json& value = find(name);
    if (!value.is_array() && !value.empty()) throw wrong_member(name, "a list", value);
    return value;
}

std::vector<std::string> Members::texts(const char* name) const {
    std::vector<std::string> all;
    for (const Json& item : list(name)) {
        if (!item.is_string()) throw wrong_member(name, "a list of strings", find(name));
        all.push_back(item.get<std::string>());
    }
    return all;
}

Page::Page(const Members& request, const char* start, const char* count, size_t size)
    : first(std::min(size, static_cast<size_t>(request.integer(start, 0, INT32_MAX, 0)))), end(size) {
    if (const int64_t wanted = request.integer(count, 0, INT32_MAX, 0); wanted > 0)
        end = std::min(size, first + static_cast<size_t>(wanted));
}

std::string memory_reference(uint16_t address) {
    return fmt::format("0x{:04X}", address);
}

int64_t referenced_address(const Members& request, const char* name) {
    const std::string text = request.text(name);
    const std::optional<int64_t> address = parse_number(text);
    if (!address || *address < INT32_MIN || *address > INT32_MAX)
        throw wrong_member(name, "an address, such as 0x0100", text);
    return *address + request.integer("offset", INT32_MIN, INT32_MAX, 0);
}

std::string to_base64(std::string_view bytes) {
    std::string text;
    uint32_t bits = 0, count = 0;
    for (const char byte : bytes) {
        bits = bits << 8 | static_cast<uint8_t>(byte);
        for (count += 8; count >= 6; count -= 6) text += kBase64Digits[bits >> (count - 6) & 63];
    }
    if (count > 0) text += kBase64Digits[bits << (6 - count) & 63];
    return text.append((4 - text.size() % 4) % 4, '=');
}

std::string from_base64(std::string_view text) {
    const std::string_view digits = text.substr(0, text.find_last_not_of('=') + 1);
    if (digits.size() % 4 == 1 || digits.find_first_not_of(kBase64Digits) != digits.npos)
        throw Error(in_quotes(text) + " is not base64");
    std::string bytes;
    uint32_t bits = 0, count = 0;
    for (const char digit : digits) {
        bits = bits << 6 | static_cast<uint32_t>(kBase64Digits.find(digit));
        for (count += 6; count >= 8; count -= 8) bytes += static_cast<char>(bits >> (count - 8));
    }
    return bytes;
}

}  // namespace phi2::dap
