#include "phi2/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include "phi2/platform/text.h"

namespace phi2 {
namespace {

constexpr size_t kLongestQuote = 60;

char upper(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

bool is_control(char c) {
    return static_cast<unsigned char>(c) < 0x20 || c == 0x7F;
}

// Insertions, deletions, changes and swaps of neighbours, ignoring case.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
    for (size_t j = 0; j <= b.size(); ++j) row[j] = j;
    for (size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (upper(a[i - 1]) == upper(b[j - 1]) ? 0 : 1)});
            if (i > 1 && j > 1 && upper(a[i - 1]) == upper(b[j - 2]) && upper(a[i - 2]) == upper(b[j - 1]))
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::string to_upper(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = upper(c);
    return result;
}

std::string to_lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = lower(c);
    return result;
}

bool equal_ignoring_case(std::string_view first, std::string_view second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                      [](char a, char b) { return upper(a) == upper(b); });
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view kBlanks = " \t\r\n";
    const size_t first = text.find_first_not_of(kBlanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (size_t end = 0; (end = text.find(separator)) != std::string_view::npos; text.remove_prefix(end + 1))
        parts.push_back(text.substr(0, end));
    parts.push_back(text);
    return parts;
}

std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words;
    std::istringstream stream{std::string(text)};
    for (std::string word; stream >> word;) words.push_back(word);
    return words;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
    std::string text;
    for (size_t i = 0; i < parts.size(); ++i) text.append(i > 0 ? separator : "").append(parts[i]);
    return text;
}

std::optional<int64_t> parse_number(std::string_view text) {
    const auto take = [&](std::string_view prefix) {
        const bool found = text.starts_with(prefix);
        if (found) text.remove_prefix(prefix.size());
        return found;
    };
    const bool negative = take("-");
    if (!negative) take("+");
    const int base = take("$") || take("0x") || take("0X") ? 16 : take("%") ? 2 : 10;
    if (text.empty() || text.front() == '-') return std::nullopt;
    int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
    return negative ? -value : value;
}

std::string with_commas(uint64_t number) {
    std::string digits = std::to_string(number);
    for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
    return digits;
}

std::string counted(uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string in_quotes(std::string_view text) {
    size_t shown = std::min(text.size(), kLongestQuote);
    while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;  // keep UTF-8 whole
    std::string result = "'";
    for (const char c : text.substr(0, shown))
        result += is_control(c) ? fmt::format("\\x{:02X}", static_cast<int>(c)) : std::string(1, c);
    return result + (shown < text.size() ? "...'" : "'");
}

std::string shell_word(std::string_view text) {
    return platform::kIsWindows ? platform::windows_word(text) : platform::posix_word(text);
}

std::string did_you_mean(std::string_view wrong, std::span<const std::string> names) {
    if (wrong.size() > kLongestQuote) return {};
    size_t limit = wrong.size() < 3 ? 1 : wrong.size() < 6 ? 2 : 3;
    const std::string* best = nullptr;
    for (const std::string& name : names) {
        if (name.size() >= wrong.size() + limit || wrong.size() >= name.size() + limit) continue;
        const size_t distance = edit_distance(wrong, name);
        if (distance >= limit) continue;
        limit = distance;
        best = &name;
    }
    return best != nullptr ? fmt::format("; did you mean {}?", in_quotes(*best)) : "";
}

std::string near_miss_or_list(std::string_view wrong, std::span<const std::string> names, std::string_view these) {
    const std::string hint = did_you_mean(wrong, names);
    return hint.empty() ? fmt::format("; {} are {}", these, join(names, ", ")) : hint;
}

}  // namespace phi2
