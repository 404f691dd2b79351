#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "phi2/base/error.h"
#include "phi2/base/text.h"
#include "phi2/image/formats.h"

namespace phi2 {
namespace {

int hex_value(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    const int letter = c | 0x20;
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

size_t hex_run(std::string_view text) {
    size_t length = 0;
    while (length < text.size() && hex_value(text[length]) >= 0) ++length;
    return length;
}

size_t longest_hex_run(std::string_view text) {
    size_t longest = 0;
    for (size_t at = 0; at < text.size(); ++at) {
        const size_t length = hex_run(text.substr(at));
        longest = std::max(longest, length);
        at += length;
    }
    return longest;
}

// Blanks, and the nulls, rubouts and reader controls of a tape.
bool is_filler(char c) {
    return static_cast<uint8_t>(c) <= ' ' || c == 0x7F;
}

std::string_view without_filler(std::string_view text) {
    while (!text.empty() && is_filler(text.front())) text.remove_prefix(1);
    return text;
}

size_t mark_length(RecordFormat format) {
    return format == RecordFormat::s_records ? 2 : 1;
}

bool has_mark(std::string_view text, RecordFormat format) {
    if (format == RecordFormat::intel_hex) return text.starts_with(':');
    return text.size() >= 2 && (text[0] | 0x20) == 's' && text[1] >= '0' && text[1] <= '9';
}

// The number of hex digits after the mark, or nothing without one.
std::optional<size_t> digits_after_mark(std::string_view text, RecordFormat format) {
    return has_mark(text, format) ? std::optional(hex_run(text.substr(mark_length(format)))) : std::nullopt;
}

constexpr size_t kShortestRecord = 8;  // in hex digits

// One long word that is nearly all hex digits.
bool is_mangled(std::string_view text) {
    text = trim(text);
    size_t digits = 0, others = 0;
    for (const char c : text) {
        ++(hex_value(c) >= 0 ? digits : others);
        if (others > 3 || c == '/' || c == '-') return false;
    }
    return digits >= kShortestRecord + 2;
}

// Where a line's first record starts, after any prompt or echo.
size_t find_record(std::string_view line, RecordFormat format) {
    for (size_t at = 0; at < line.size(); ++at)
        if (digits_after_mark(line.substr(at), format).value_or(0) >= kShortestRecord) return at;
    return std::string_view::npos;
}

// Not split(): its list would take 16 bytes for every line of a file that may be all line ends.
template <class Visit>
void for_each_line(std::string_view text, Visit visit) {
    for (int number = 1; !text.empty(); ++number) {
        const size_t length = std::min(text.find('\n'), text.size());
        visit(text.substr(0, length), number);
        text.remove_prefix(std::min(length + 1, text.size()));
    }
}

class RecordReader {
public:
    RecordReader(RecordFormat format, const std::string& path, bool ignore_checksums)
        : format_(format),
          file_(std::make_shared<ObjectFile>(ObjectFile{path, {}, std::vector<int>(kAddressSpace)})),
          ignore_checksums_(ignore_checksums) {
        image.object_files.emplace_back(file_);
    }

    Image image;

    void read_line(std::string_view line, int number) {
        line_ = line;
        number_ = number;
        std::string_view rest = without_filler(line);
        if (rest.starts_with(';') || rest.starts_with('#') || rest.starts_with("//")) return;
        if (!starts_record(rest)) {
            const size_t at = std::min(find_record(rest, format_), rest.size());
            if (longest_hex_run(rest.substr(0, at)) >= kShortestRecord + 2 || is_mangled(rest.substr(0, at)))
                fail(rest, "this looks like a record whose start is damaged");
            rest.remove_prefix(at);
        }
        while (!rest.empty()) {
            rest = without_filler(read_record(rest));
            if (starts_record(rest)) continue;
            if (longest_hex_run(rest) >= kShortestRecord) fail(rest, "unexpected digits after the record");
            return;
        }
    }

private:
    // A mark is enough, unless it begins a word, as in a banner.
    bool starts_record(std::string_view text) const {
        const std::optional<size_t> digits = digits_after_mark(text, format_);
        if (!digits) return false;
        const std::string_view after = text.substr(mark_length(format_) + *digits);
        return *digits >= 4 || without_filler(after).empty() || has_mark(after, format_) || is_mangled(text);
    }

    [[noreturn]] void fail(std::string_view where, std::string_view message) const {
        throw Error({file_->path, number_, static_cast<int>(where.data() - line_.data()) + 1}, message);
    }

    // Returns what follows the record.
    std::string_view read_record(std::string_view text) {
        record_ = text;
        const bool motorola = format_ == RecordFormat::s_records;
        text.remove_prefix(mark_length(format_));
        const size_t digits = hex_run(text);
        const auto byte_at = [&](size_t index) {
            return static_cast<uint8_t>(hex_value(text[2 * index]) * 16 + hex_value(text[2 * index + 1]));
        };
        // MIKBUG ends a tape with a bare S9, and other tools with S9 or : and a few zeros.
        if ((motorola ? record_[1] == '9' : digits >= 2) && digits <= 10 &&
            text.substr(0, digits).find_first_not_of('0') == text.npos)
            return text.substr(digits);
        const size_t wanted = digits < 2 ? 2 : 2 * (byte_at(0) + size_t{motorola ? 1U : 5U});
        if (digits < wanted && !without_filler(text.substr(digits)).empty() && !has_mark(text.substr(digits), format_))
            fail(text.substr(digits), fmt::format("the record is damaged: {} is not a hex digit",
                                                  text[digits] > 0 ? in_quotes(text.substr(digits, 1)) : "this"));
        if (digits != wanted)
            fail(record_, fmt::format("the record is {}: its count calls for {} digits, and it has {}",
                                      digits < wanted ? "cut short" : "too long", wanted, digits));
        std::vector<uint8_t> bytes(wanted / 2);
        for (size_t index = 0; index < bytes.size(); ++index) bytes[index] = byte_at(index);
        const auto checksum =
            static_cast<uint8_t>((motorola ? 0xFF : 0) - std::accumulate(bytes.begin(), bytes.end() - 1, 0));
        if (bytes.size() > 1 && checksum != bytes.back() && !ignore_checksums_)
            fail(text.substr(wanted - 2),
                 fmt::format("the checksum is ${:02X} but should be ${:02X}; --ignore-checksums accepts it",
                             bytes.back(), checksum));
        const std::span<const uint8_t> body(bytes.data() + 1, bytes.size() - std::min<size_t>(bytes.size(), 2));
        motorola ? use_s_record(record_[1] - '0', body) : use_intel_record(body);
        return text.substr(wanted);
    }

    static uint64_t number_in(std::span<const uint8_t> bytes) {
        uint64_t number = 0;
        for (const uint8_t byte : bytes) number = number << 8 | byte;
        return number;
    }

    void use_s_record(int type, std::span<const uint8_t> body) {
        const size_t width = type == 2 || type == 6 || type == 8 ? 3 : type == 3 || type == 7 ? 4 : 2;
        if (type == 4) fail(record_, "S4 is not a type of record");
        if (body.size() < width) fail(record_, "the record is too short to hold an address");
        const uint64_t address = number_in(body.first(width));
        if (type >= 1 && type <= 3) {
            store(address, body.subspan(width));
            ++data_records_;
        } else if (type == 5 || type == 6) {
            const uint64_t count = number_in(body);
            if (count != data_records_ && !ignore_checksums_)
                fail(record_,
                     fmt::format("this counts {} data records, but there are {}; --ignore-checksums accepts it", count,
                                 data_records_));
        } else {
            if (type != 0) start_at(address);
            data_records_ = 0;
        }
    }

    void use_intel_record(std::span<const uint8_t> body) {
        const uint64_t address = number_in(body.first(2));
        const uint8_t type = body[2];
        const std::span<const uint8_t> data = body.subspan(3);
        if (type > 5) fail(record_, fmt::format("{:02X} is not a type of record", type));
        if (type > 0 && data.size() != (type == 1 ? 0U : type % 2 == 0 ? 2U : 4U))
            fail(record_, fmt::format("a record of type {:02X} cannot hold {} bytes", type, data.size()));
        switch (type) {
        case 0: return store(base_ + address, data);
        case 1: base_ = 0; return start_at(address);
        case 2: base_ = number_in(data) << 4; return;
        case 3: return start_at((number_in(data.first(2)) << 4) + number_in(data.last(2)));
        case 4: base_ = number_in(data) << 16; return;
        default: return start_at(number_in(data));
        }
    }

    void store(uint64_t address, std::span<const uint8_t> data) {
        if (!data.empty() && address + data.size() > kAddressSpace)
            fail(record_, fmt::format("the record reaches ${:X}, but the 6800's memory ends at $FFFF",
                                      address + data.size() - 1));
        for (const uint8_t byte : data) {
            file_->stored[address] = true;
            file_->lines[address] = number_;
            image.set(static_cast<uint16_t>(address++), byte);
        }
    }

    // Most tools write zero when they have no start address.
    void start_at(uint64_t address) {
        if (address >= kAddressSpace) fail(record_, fmt::format("the start address ${:X} is past $FFFF", address));
        if (address != 0) image.start = static_cast<uint16_t>(address);
    }

    RecordFormat format_;
    std::shared_ptr<ObjectFile> file_;
    bool ignore_checksums_;
    std::string_view line_, record_;
    int number_ = 0;
    uint64_t base_ = 0, data_records_ = 0;
};

}  // namespace

std::optional<RecordFormat> detect_records(std::string_view text) {
    std::optional<RecordFormat> found;
    for_each_line(text, [&](std::string_view line, int /*number*/) {
        line = without_filler(line);
        // A monitor's prompt and the echo of its load command may come first.
        if (line.starts_with("*L") || line.starts_with("$L")) line = without_filler(line.substr(2));
        for (const RecordFormat format : {RecordFormat::s_records, RecordFormat::intel_hex}) {
            const size_t digits = found ? 0 : digits_after_mark(line, format).value_or(0);
            if (!found && has_mark(line, format) && is_mangled(line) && line.find_first_of(" \t") == line.npos)
                found = format;
            if (digits < 4) continue;
            // A label such as S1ABCDEF12 has an operation after it, and no address.
            const std::string_view after = line.substr(mark_length(format) + digits);
            const bool ends_line = without_filler(after).empty();
            if (digits >= 12 || (digits >= kShortestRecord && (ends_line || (!is_filler(after[0]) && after[0] != ':'))))
                found = format;
        }
    });
    return found;
}

Image read_records(std::string_view text, RecordFormat format, const std::string& path, bool ignore_checksums) {
    RecordReader reader(format, path, ignore_checksums);
    for_each_line(text, [&](std::string_view line, int number) { reader.read_line(line, number); });
    return std::move(reader.image);
}

Image read_raw(std::string_view bytes, uint16_t address, const std::string& path) {
    if (address + bytes.size() > kAddressSpace)
        throw Error({path}, fmt::format("{} bytes at ${:04X} run past the end of memory at $FFFF",
                                        with_commas(bytes.size()), address));
    Image image;
    const auto file = std::make_shared<ObjectFile>(ObjectFile{path});
    image.object_files.emplace_back(file);
    for (const char byte : bytes) {
        file->stored[address] = true;
        image.set(address++, static_cast<uint8_t>(byte));
    }
    return image;
}

}  // namespace phi2
