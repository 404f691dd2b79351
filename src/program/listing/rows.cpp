// A file's layout is the one in which most addresses follow on, and most opcodes agree with their instructions.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/program/listing/row.h"

namespace phi2::listing {
namespace {

constexpr size_t kLinesSampled = 5000;  // of those that are not comments

// The values that the listing has shown for its labels.
using Labels = std::unordered_map<std::string_view, uint32_t>;

// A symbol table has many layouts, and names such as BE and FACE, but it repeats what the listing has said.
bool is_symbol_table(const Row& row, const Labels& labels) {
    if (labels.empty() || (row.keyword != nullptr && !row.bytes.empty())) return false;
    const std::vector<Word> words = words_from(row.text, 0);
    const auto bare = [&](size_t index) {
        const std::string_view text = words[index].text;
        return text.substr(std::min(text.find_first_not_of("*^?$"), text.size()));
    };
    for (size_t name = 0; name < words.size(); ++name) {
        if (row.keyword != nullptr && words[name].at == Cursor{row.text, row.operand_at}.after_blanks().at) continue;
        const auto label = labels.find(bare(name));
        for (size_t near = name - std::min<size_t>(name, 2);
             label != labels.end() && near < std::min(name + 3, words.size()); ++near)
            if (near != name && bare(near).size() > 2 && is_hex(bare(near)) && number_of(bare(near)) == label->second)
                return true;
    }
    return false;
}

std::vector<Row> rows_in(std::string_view text, const Layout& layout, size_t most) {
    std::vector<Row> rows;
    Above above;
    Labels labels;
    for (int line = 1; !text.empty() && rows.size() < most; ++line) {
        const std::string_view characters = assembler::take_line(text);
        if (static_cast<size_t>(line) > kMaxLines) {
            rows.push_back({characters, line});
            rows.back().error = {
                0, fmt::format("the listing is longer than the limit of {} lines", with_commas(kMaxLines))};
            break;
        }
        if (trim(characters).empty()) continue;
        Row row = read_row(characters, layout, above);
        row.line = line;
        above.may_wrap = characters.size() >= 72 && (row.keyword != nullptr || row.bytes.empty());
        const bool follows = row.address && row.address == above.next_address;
        if (!follows && is_symbol_table(row, labels)) continue;
        // Where lines have numbers, those without are headings and the ends of long lines.
        if (layout.numbers != Layout::Numbers::none && !row.number && row.bytes.empty() && !row.error) continue;
        if (row.number && row.address && row.keyword != nullptr) above.number_end = row.number_end;
        if (!row.bytes.empty() && (row.address || above.next_address))
            above.next_address =
                row.address.value_or(above.next_address.value_or(0)) + static_cast<uint32_t>(row.bytes.size());
        if (!row.bytes.empty() && row.address && row.bytes[0].at > row.address_at && !layout.bytes_in_comments)
            above.byte_column = printed_column(row.text, row.bytes[0].at);
        if (!row.label.empty() && (row.value || row.address))
            labels.emplace(row.label,
                           row.value && row.is(Action::equate) ? number_of(row.value->text) : row.address.value_or(0));
        const char first = Cursor{characters}.after_blanks().peek();
        if (row.keyword != nullptr || row.repeats || (first != '*' && first != ';')) rows.push_back(std::move(row));
    }
    return rows;
}

int fitness(const std::vector<Row>& rows) {
    int score = 0;
    uint32_t next = UINT32_MAX, number = 0;
    for (const Row& row : rows) {
        if (row.error || !row.address || (row.bytes.empty() && !row.is_offset)) continue;
        score += (row.has_groups ? 1 : 0) + (*row.address == next ? 2 : 0) + (row.agrees() ? 2 : 0);
        next = *row.address + static_cast<uint32_t>(row.bytes.size());
        if (row.number && row.keyword != nullptr) score += *row.number > std::exchange(number, *row.number) ? 1 : -1;
    }
    return score;
}

// Faulty source has more statements without bytes than with, and prose has few lines of bytes.
bool mostly_shows_bytes(const std::vector<Row>& rows) {
    size_t with_bytes = 0, agreeing = 0, statements = 0, without_bytes = 0;
    for (const Row& row : rows) {
        // ADD1 ADDA 10
        const bool is_source = row.keyword == nullptr && !row.bytes.empty() && row.bytes.size() <= 3 &&
                               assembler::find_keyword(Cursor{row.text, row.bytes[0].at}.take_name()) != nullptr;
        const bool shows =
            !is_source && (row.address || row.error) && (row.has_groups || row.agrees() || row.bytes.size() > 2);
        with_bytes += shows ? 1U : 0U;
        agreeing += shows && row.agrees() ? 1U : 0U;
        statements += shows && row.emits() ? 1U : 0U;
        without_bytes += is_source || (!shows && row.emits() && row.bytes.empty() && !row.error) ? 1U : 0U;
    }
    if (statements == 0 && rows.size() > 4 * with_bytes + 2) return false;
    return with_bytes > without_bytes || (agreeing >= 16 && 4 * with_bytes > without_bytes);
}

size_t commonest(const std::map<size_t, size_t>& counts) {
    const auto most = std::max_element(counts.begin(), counts.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    return most == counts.end() ? 0 : most->first;
}

void find_columns(const std::vector<Row>& rows, Layout& layout) {
    std::map<size_t, size_t> labels, operations;
    size_t end_of_bytes = 0;
    for (const Row& row : rows) {
        if (row.keyword == nullptr || !row.address || row.error) continue;
        if (row.label.size() > 1 && !is_nearly_hex(row.label))
            ++labels[printed_column(row.text, row.offset_of(row.label))];
        if (!row.agrees()) continue;
        ++operations[printed_column(row.text, row.offset_of(row.operation))];
        end_of_bytes = std::max(end_of_bytes, printed_column(row.text, row.bytes.back().at) + 2);
    }
    layout.operation_column = commonest(operations);
    const size_t column = commonest(labels);
    size_t total = 0;
    for (const auto& each : labels) total += each.second;
    if (column > end_of_bytes && labels[column] * 4 > total * 3) layout.label_column = column;
}

}  // namespace

std::vector<Row> read_rows(std::string_view text) {
    using enum Layout::Numbers;
    std::vector<Layout> layouts{{none}};
    // f9dasm writes source but for its banner. Once someone has mended that, the comments may be stale.
    if (trim(text).starts_with("f9dasm:"))
        layouts[0].bytes_in_comments = true;
    else if (text.starts_with("0000"))
        layouts.insert(layouts.end(), {{first}, {after_bytes}, {none, 8}, {none, 10}});
    else
        layouts.insert(layouts.end(), {{first}, {after_bytes}});

    Layout best;
    std::vector<Row> sample;
    std::optional<int> best_score;
    for (const Layout& layout : layouts) {
        std::vector<Row> rows = rows_in(text, layout, kLinesSampled);
        if (const int score = fitness(rows); score > best_score) {
            best_score = score;
            best = layout;
            sample = std::move(rows);
        }
    }
    if (!mostly_shows_bytes(sample)) return {};
    find_columns(sample, best);
    return rows_in(text, best, kMaxLines + 1);
}

}  // namespace phi2::listing
