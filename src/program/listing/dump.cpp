// What only dumps have: lines that stand for repeated rows, and a checksum for each row.
#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/image/image.h"
#include "phi2/program/listing/row.h"

namespace phi2::listing {
namespace {

// The ways in which magazines and monitors add up a row.
struct Scheme {
    enum class Kind : uint8_t { sum, negated, complement, exclusive_or };

    Kind kind;
    bool with_address;
    uint32_t radix;

    // In as many bytes as the printed checksum has.
    uint32_t of(const Row& row) const {
        const uint32_t address = with_address ? row.address.value_or(0) : 0;
        uint32_t sum = (address >> 8) + (address & 0xFF), bits = (address >> 8) ^ (address & 0xFF);
        for (const Byte& byte : row.bytes) sum += byte.value, bits ^= byte.value;
        const uint32_t mask = row.checksum && row.checksum->text.size() <= 2 && radix == 16 ? 0xFF : 0xFFFF;
        return (kind == Kind::sum          ? sum
                : kind == Kind::negated    ? 0 - sum
                : kind == Kind::complement ? ~sum
                                           : bits) &
               mask;
    }
    bool fits(const Row& row) const { return row.checksum && number_of(row.checksum->text, radix) == of(row); }
};

// A checksum that is not set apart looks like a last byte, which the next row's address leaves no room for.
void part_checksums_from_bytes(const std::vector<Row*>& rows) {
    size_t overlapping = 0, following = 0;
    for (size_t index = 0; index + 1 < rows.size(); ++index) {
        const Row& row = *rows[index];
        if (!row.address || !rows[index + 1]->address || row.checksum) continue;
        const size_t step = *rows[index + 1]->address - *row.address;
        following += step == row.bytes.size() ? 1U : 0U;
        overlapping += step >= 4 && row.last_group <= 2 && step + row.last_group == row.bytes.size() ? 1U : 0U;
    }
    // A lone row of 8 or 16 bytes and their sum.
    if (rows.size() == 1 && !rows[0]->checksum && (rows[0]->bytes.size() == 9 || rows[0]->bytes.size() == 17)) {
        uint8_t sum = 0;
        for (const Byte& byte : rows[0]->bytes) sum = static_cast<uint8_t>(sum + byte.value);
        overlapping = sum == static_cast<uint8_t>(2 * rows[0]->bytes.back().value) && sum != 0 ? 1 : 0;
    }
    if (overlapping <= following) return;
    for (Row* row : rows) {
        if (row->checksum || row->last_group > 2 || row->last_group == 0 || row->bytes.size() <= row->last_group)
            continue;
        const size_t kept = row->bytes.size() - row->last_group, at = row->bytes[kept].at;
        row->checksum = {row->text.substr(at, 2 * row->last_group), at};
        row->bytes.resize(kept);
    }
    if (rows.size() == 1 && rows[0]->checksum)
        rows[0]->warning = {rows[0]->checksum->at,
                            "this is taken for a checksum, since it is the sum of the bytes before it"};
}

}  // namespace

void expand_repeats(std::vector<Row>& rows) {
    size_t made = 0;
    for (size_t index = 1; index < rows.size(); ++index) {
        Row& row = rows[index];
        Row& above = rows[index - 1];
        if (!above.is_offset || above.bytes.empty() || !above.address) continue;
        const uint32_t end = *above.address + static_cast<uint32_t>(above.bytes.size());
        // The closing line gives the length, and so tells when the last word had only one byte.
        if (above.swapped && row.bytes.empty() && row.address == end - 1) above.bytes.pop_back();
        if (!row.repeats) continue;
        const uint32_t next = index + 1 < rows.size() ? rows[index + 1].address.value_or(0) : 0;
        if (next <= end || (next - end) % above.bytes.size() != 0) {
            row.error = {0, "the rows that this stands for do not end at the next line's address"};
        } else if (next > kAddressSpace || (made += next - end) > kMaxBytes) {
            row.error = {0, "the rows that this stands for run past the end of memory at $FFFF"};
        } else {
            row.address = end;
            for (size_t offset = 0; offset < next - end; ++offset)
                row.bytes.push_back({above.bytes[offset % above.bytes.size()].value});
        }
    }
}

void take_checksums(std::vector<Row>& all, bool ignore_wrong) {
    std::vector<Row*> rows;
    for (Row& row : all)
        if (!row.bytes.empty() && !row.error) rows.push_back(&row);
    part_checksums_from_bytes(rows);
    std::erase_if(rows, [](const Row* row) { return !row->checksum; });
    if (rows.empty()) return;

    using enum Scheme::Kind;
    Scheme best{};
    size_t most = 0;
    for (const Scheme::Kind kind : {sum, negated, complement, exclusive_or}) {
        for (const Scheme scheme : {Scheme{kind, false, 16}, Scheme{kind, true, 16}, Scheme{kind, false, 10}}) {
            const auto count = static_cast<size_t>(
                std::count_if(rows.begin(), rows.end(), [&](const Row* row) { return scheme.fits(*row); }));
            if (count > most) best = scheme, most = count;
        }
    }
    for (Row* row : rows) {
        const Word printed = row->checksum.value_or(Word{});
        if (2 * most < rows.size()) {
            row->warning = {printed.at,
                            "the number after each row is taken for a checksum, of a kind that cannot be checked"};
            return;
        }
        if (best.fits(*row) || ignore_wrong) continue;
        const uint32_t sum_of_row = best.of(*row);
        row->error = {
            printed.at,
            fmt::format("the checksum is {} but the row's bytes give {}; --ignore-checksums accepts it", printed.text,
                        best.radix == 10 ? std::to_string(sum_of_row)
                                         : fmt::format("{:0{}X}", sum_of_row, printed.text.size()))};
    }
}

}  // namespace phi2::listing
