// The Debug Adapter Protocol's messages: their framing, and their members with the types checked.
#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

namespace phi2::dap {

using Json = nlohmann::json;

inline constexpr size_t kMaxMessageBytes = size_t{1} << 20;
inline constexpr int kMaxNesting = 32;

// The next message, or nothing at the end of the input. It throws Error for a malformed one, and the next call
// takes up at the next header.
std::optional<Json> read_message(std::streambuf& input);
// With its header.
std::string frame_message(const Json& message);

// A view of a JSON object. A member that is null counts as absent. Everything here throws Error, naming the member.
class Members {
public:
    Members(const Json& object, std::string_view name);

    const Json& json() const { return object_; }
    bool has(const char* name) const { return !find(name).is_null(); }

    // Without `otherwise`, the member is required.
    std::string text(const char* name, const std::optional<std::string>& otherwise = {}) const;
    int64_t integer(const char* name, int64_t least, int64_t most, std::optional<int64_t> otherwise = {}) const;
    bool flag(const char* name, bool otherwise = false) const;

    // These are empty if the member is absent.
    Members object(const char* name) const { return {find(name), name}; }
    const Json& list(const char* name) const;
    std::vector<std::string> texts(const char* name) const;

private:
    const Json& find(const char* name) const;

    const Json& object_;
};

// The part of a list of `size` items that a request asks for, by the names of two of its members.
struct Page {
    Page(const Members& request, const char* start, const char* count, size_t size);

    size_t first, end;
};

// "0x0100", the protocol's form of an address, and the sum of such a member and the member "offset".
std::string memory_reference(uint16_t address);
int64_t referenced_address(const Members& request, const char* name);

std::string to_base64(std::string_view bytes);
std::string from_base64(std::string_view text);  // throws Error

}  // namespace phi2::dap
