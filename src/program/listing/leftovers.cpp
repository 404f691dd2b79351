// Reading a row takes what it can. This looks at what that left, so that no bytes are lost or guessed in silence.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/program/listing/row.h"

namespace phi2::listing {
namespace {

std::string_view unpunctuated(std::string_view text) {
    while (text.size() > 1 && assembler::is_one_of(text.front(), "$.,'`+")) text.remove_prefix(1);
    while (text.size() > 1 && assembler::is_one_of(text.back(), ".,:'`-")) text.remove_suffix(1);
    return text;
}

// Hex, perhaps misread or cut short; not a word such as Table.
bool is_hex_like(const Word& word) {
    const std::string_view text = unpunctuated(word.text);
    return is_group(text) || text == "O" || text == "l" ||
           (is_nearly_hex(text) && (text.size() <= 2 || text.size() % 2 == 0 || has_digit(text)));
}

bool is_byte_like(const Word& word) {
    return is_hex_like(word) && unpunctuated(word.text).size() <= 2;
}

// 0 1 2 3, perhaps after a title.
bool heads_columns(std::span<const Word> words) {
    if (words.size() > 4 && unpunctuated(words[0].text).find_first_not_of('0') != std::string_view::npos)
        words = words.subspan(1);
    if (words.size() < 4) return false;
    for (uint32_t index = 0; index < 4; ++index)
        if (const std::string_view text = unpunctuated(words[index].text); !is_hex(text) || number_of(text) != index)
            return false;
    return true;
}

class Audit {
public:
    explicit Audit(bool is_dump) : is_dump_(is_dump) {}

    void check(Row& row, const Row* above) {
        const std::vector<Word> words = words_from(row.text, 0);
        if (words.empty()) return;
        if (!row.bytes.empty() && !row.has_text) check_for_second_column(row, words);
        if (!row.error && row.keyword == nullptr) {
            if (row.bytes.empty()) {
                check_skipped_line(row, words, above);
            } else {
                check_tail(row, words);
                if (is_dump_ && !row.address) check_place(row);
            }
        }
        if (row.bytes.empty()) {
            if (is_dump_ && heads_columns(words)) take_heading(row, words);
            return;
        }
        if (row.address) byte_column_ = printed_column(row.text, row.bytes[0].at);
        next_ = row.address.value_or(next_) + static_cast<uint32_t>(row.bytes.size());
    }

    // The next address shows when any other row has a byte too many or too few.
    void check_last_row(std::span<Row> rows) const {
        std::vector<Row*> last;  // from the end
        for (auto row = rows.rbegin(); row != rows.rend() && last.size() < 3; ++row)
            if (!row->bytes.empty()) last.push_back(&*row);
        if (last.empty() || !last[0]->address || last[0]->is_offset) return;
        Row& row = *last[0];
        const size_t size = row.bytes.size();
        if (last.size() == 3 && last[1]->bytes.size() == last[2]->bytes.size() && size > last[1]->bytes.size() &&
            last[1]->bytes.size() >= 4)
            return warn(row, "", row.bytes.back().at, "this row has more bytes than those above it; all are loaded");
        std::vector<size_t> columns = heading_;
        if (columns.empty() && last.size() > 1)
            for (const Byte& byte : last[1]->bytes) columns.push_back(printed_column(last[1]->text, byte.at));
        for (size_t index = 0; size < columns.size() && index < size; ++index)
            if (printed_column(row.text, row.bytes[index].at) > columns[index] + 1)
                return warn(row, "", row.bytes[index].at,
                            "the gap before this byte is closed up; write -- for each byte that is left out");
    }

private:
    void take_heading(Row& row, std::span<const Word> words) {
        row.keyword = nullptr;  // "Add" is short for the address
        heading_.clear();
        for (const Word& word : words)
            if (const std::string_view text = unpunctuated(word.text);
                is_hex(text) && number_of(text) == heading_.size())
                heading_.push_back(word.column);
    }

    // In a listing, a second address starts a statement whose opcode agrees. In a dump it may as well be two bytes, so
    // it takes two of three signs: it stands apart, it is not written as the bytes are, and it follows on.
    void check_for_second_column(Row& row, std::span<const Word> words) {
        const std::unordered_set<uint32_t> expected = std::exchange(right_ends_, {});
        const size_t start = row.keyword != nullptr && !is_dump_ ? row.operand_at : row.bytes[0].at;
        for (size_t index = 1; index + 1 < words.size(); ++index) {
            const Word &word = words[index], &next = words[index + 1];
            const std::string_view digits = unpunctuated(word.text);
            if (word.at <= start || digits.size() != 4 || !is_hex(digits) || !is_hex_like(next)) continue;
            const bool apart = word.gap > (words[index - 1].at > start ? words[index - 1].gap : 1);
            const bool unlike = word.text.size() != next.text.size();
            if (is_dump_ && !apart && !unlike) continue;
            const Row right = read_row(row.text.substr(word.at), {}, {});
            if (!right.address || right.address == row.address || right.bytes.empty()) continue;
            const auto left =
                std::count_if(row.bytes.begin(), row.bytes.end(), [&](const Byte& byte) { return byte.at < word.at; });
            const bool follows = expected.contains(*right.address) ||
                                 *right.address == row.address.value_or(next_) + static_cast<uint32_t>(left);
            right_ends_.insert(*right.address + static_cast<uint32_t>(right.bytes.size()));
            if (right.agrees() || (is_dump_ && (follows || (apart && unlike)))) {
                row.error = {word.at, fmt::format("{} looks like the address of a second column; put that column's "
                                                  "rows on lines of their own",
                                                  in_quotes(word.text))};
                return;
            }
        }
    }

    // The words after a row's bytes and checksum.
    void check_tail(Row& row, std::span<const Word> words) const {
        const size_t read = row.checksum ? row.checksum->at : row.bytes.back().at;
        while (!words.empty() && words[0].at <= read) words = words.subspan(1);
        if (words.empty()) return;
        // A lone digit may happen to be the bytes as text.
        const bool is_cut_byte = words.size() == 1 && words[0].gap == 1 && is_byte_like(words[0]) && !row.number;
        if (row.has_text ? is_cut_byte && is_hex(words[0].text)
                         : is_cut_byte || (is_dump_ && std::all_of(words.begin(), words.end(), is_byte_like)))
            row.error = misread(words[0]);
        else if (is_dump_ && !row.has_text)
            warn(row, "tail", words[0].at, "the rest of this row is neither bytes nor their text, and is not loaded");
    }

    // Further bytes of a dump's row belong under those above them.
    void check_place(Row& row) const {
        const size_t at = row.bytes[0].at;
        if (printed_column(row.text, at) == byte_column_) return;
        if (row.bytes.size() > 2 && (uint32_t{row.bytes[0].value} << 8 | row.bytes[1].value) == next_)
            row.error = {at, fmt::format("this looks like the address {:04X}, split in two", next_)};
        else
            warn(row, "place", at,
                 fmt::format("this row has no address, so it is taken to follow on at ${:04X}", next_));
    }

    void check_skipped_line(Row& row, std::span<const Word> words, const Row* above) const {
        const Word& first = words[0];
        const auto rest = words.subspan(1);
        // A listing has other lines of numbers: tables of symbols, and the ends of long lines.
        if (is_dump_ ? 2 * static_cast<size_t>(std::count_if(words.begin(), words.end(), is_hex_like)) <= words.size()
                     : row.number || !is_hex_like(first) || !std::all_of(rest.begin(), rest.end(), is_byte_like))
            return;
        const std::string_view address = unpunctuated(first.text);
        if (!rest.empty() && address.size() >= 4 && is_hex_like(first) && !is_hex(address) &&
            (has_digit(address) || address.find_first_not_of("OoIl") == std::string_view::npos ||
             (rest.size() > 2 && !heads_columns(words)))) {
            row.error = misread({address, row.offset_of(address)});
            return;
        }
        // A page's number, a title, or the address at which the dump ends.
        const bool is_plain =
            rest.empty() &&
            (row.address ? row.is_offset || row.address == next_
                         : is_decimal(address) || (address.size() > 2 && !is_hex(address) && !has_digit(address)));
        const bool may_be_wrapped = above != nullptr && !above->bytes.empty() && above->text.size() < 72 &&
                                    is_byte_like(first) && row.label.empty();
        if (!is_plain && !heads_columns(words) && (is_dump_ || may_be_wrapped))
            warn(row, "", first.at, "this line looks like bytes, but cannot be read as a row, and is not loaded");
    }

    static void warn(Row& row, std::string_view kind, size_t at, std::string message) {
        if (row.warning) return;
        row.warning = {at, std::move(message)};
        row.warning_kind = kind;
    }

    const bool is_dump_;
    uint32_t next_ = 0;  // the address after the last bytes
    size_t byte_column_ = 0;
    std::vector<size_t> heading_;              // the columns of 0, 1, 2 and so on
    std::unordered_set<uint32_t> right_ends_;  // where a second column of the row above would lead
};

// With one byte a line, an operand's source is that byte again: 0101 05 05.
bool repeats_its_byte(const Row& above, const Row& row, const Row& below) {
    return above.bytes.size() == 1 && row.keyword == nullptr && row.address && below.address == *row.address + 1 &&
           row.bytes.size() == 2 && row.last_group == 1 && row.bytes[0].value == row.bytes[1].value;
}

}  // namespace

void check_leftovers(std::vector<Row>& rows, bool is_dump) {
    Audit audit(is_dump);
    for (size_t index = 0; index < rows.size(); ++index) {
        Row& row = rows[index];
        audit.check(row, index > 0 ? &rows[index - 1] : nullptr);
        if (!is_dump && index > 0 && index + 1 < rows.size() && repeats_its_byte(rows[index - 1], row, rows[index + 1]))
            row.bytes.pop_back();
    }
    if (is_dump) audit.check_last_row(rows);
}

}  // namespace phi2::listing
