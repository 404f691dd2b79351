#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "phi2/base/text.h"
#include "phi2/image/formats.h"

namespace phi2 {
namespace {

constexpr size_t kBytesInRecord = 16;

void append_record(std::string& text, RecordFormat format, int type, size_t address, std::span<const uint8_t> data) {
    const bool motorola = format == RecordFormat::s_records;
    text += motorola ? 'S' : ':';
    if (motorola) text += static_cast<char>('0' + type);
    size_t sum = 0;
    const auto append = [&](size_t byte) {
        constexpr std::string_view kDigits = "0123456789ABCDEF";
        text += kDigits[byte >> 4 & 0xF];
        text += kDigits[byte & 0xF];
        sum += byte;
    };
    append(data.size() + (motorola ? 3 : 0));
    append(address >> 8);
    append(address & 0xFF);
    if (!motorola) append(static_cast<size_t>(type));
    for (const uint8_t byte : data) append(byte);
    append((motorola ? 0xFF : 0) - sum);
    text += '\n';
}

}  // namespace

std::string write_records(const Image& image, RecordFormat format) {
    const bool motorola = format == RecordFormat::s_records;
    std::string text;
    if (motorola) append_record(text, format, 0, 0, {});
    for (const Segment& segment : image.segments())
        for (size_t at = 0; at < segment.bytes.size(); at += kBytesInRecord)
            append_record(text, format, motorola ? 1 : 0, segment.address + at,
                          std::span(segment.bytes).subspan(at, std::min(kBytesInRecord, segment.bytes.size() - at)));
    append_record(text, format, motorola ? 9 : 1, image.start.value_or(0), {});
    return text;
}

std::string write_raw(const Image& image) {
    const std::vector<Segment> segments = image.segments();
    std::string bytes;
    for (const Segment& segment : segments) {
        bytes.resize(static_cast<size_t>(segment.address - segments.front().address), '\xFF');
        bytes.append(segment.bytes.begin(), segment.bytes.end());
    }
    return bytes;
}

std::string write_symbols(const Image& image) {
    std::string text;
    std::unordered_set<std::string_view> written;
    for (const Symbol& symbol : image.symbols) {
        // Local labels can share a name, and the file must still assemble.
        if (!written.insert(symbol.name).second) text += "; ";
        text += fmt::format("{:15} EQU     ${:04X}", symbol.name, symbol.value);
        if (symbol.kind == Symbol::Kind::cell) text += fmt::format("   ; cell of {}", symbol.size);
        if (symbol.kind == Symbol::Kind::label)
            text += symbol.size > 1 ? fmt::format("   ; label of {}", symbol.size) : "   ; label";
        text += '\n';
    }
    return text;
}

void restore_sizes(std::vector<Symbol>& symbols, std::string_view text) {
    std::unordered_map<std::string, std::pair<Symbol::Kind, uint32_t>> sized;
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<std::string> words = words_of(line);  // NAME EQU $0002 ; cell of 2
        if (words.size() != 7 || words[5] != "of" || (words[4] != "cell" && words[4] != "label")) continue;
        if (const int64_t size = parse_number(words[6]).value_or(0); size > 0 && size <= kAddressSpace)
            sized[words[0]] = {words[4] == "cell" ? Symbol::Kind::cell : Symbol::Kind::label,
                               static_cast<uint32_t>(size)};
    }
    for (Symbol& symbol : symbols)
        if (const auto found = sized.find(symbol.name); found != sized.end() && symbol.kind == Symbol::Kind::constant)
            std::tie(symbol.kind, symbol.size) = found->second;
}

}  // namespace phi2
