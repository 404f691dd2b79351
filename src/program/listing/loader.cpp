#include "phi2/program/listing/loader.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/isa/opcodes.h"
#include "phi2/program/listing/operands.h"

namespace phi2::listing {
namespace {

bool is_continuation(const Row& row) {
    return !row.bytes.empty() && row.keyword == nullptr && row.label.empty() && row.operation.empty();
}

// A long statement has several rows of bytes. Most assemblers print its source on the first, but some on the last.
bool has_source_last(const std::vector<Row>& rows) {
    int votes = 0;
    for (size_t index = 0; index + 1 < rows.size(); ++index) {
        const Row &upper = rows[index], &lower = rows[index + 1];
        if (upper.bytes.size() < lower.bytes.size() || is_continuation(upper) == is_continuation(lower)) continue;
        if (is_continuation(upper) && lower.number && (lower.is_data() || lower.reserves())) ++votes;
        if (is_continuation(lower) && (upper.is_data() || upper.reserves())) --votes;
    }
    return votes > 0;
}

// One pass over the rows. The second knows the names that are defined further on.
class Loader {
public:
    Loader(const std::vector<Row>& rows, Operands& operands) : rows_(rows), operands_(operands) {
        const bool source_last = has_source_last(rows);
        for (size_t first = 0, end = 0; first < rows.size() && result.errors.empty(); first = end) {
            end = first + 1;
            while (end < rows.size() && joins(first, end, source_last)) ++end;
            if (end == first + 1) {
                load(rows[first], rows[first], end);
                continue;
            }
            const Row& source = rows[source_last && is_continuation(rows[first]) ? end - 1 : first];
            Row whole = source;
            whole.address = rows[first].address;
            whole.bytes.clear();
            for (size_t index = first; index < end; ++index)
                whole.bytes.insert(whole.bytes.end(), rows[index].bytes.begin(), rows[index].bytes.end());
            parts_ = std::span(rows).subspan(first, end - first);
            load(source, whole, end);
            parts_ = {};
        }
    }

    Loaded result;

private:
    // Whether a row holds more of the statement that starts at `first`.
    bool joins(size_t first, size_t index, bool source_last) const {
        const Row &above = rows_[index - 1], &row = rows_[index], &source = source_last ? row : rows_[first];
        if (row.address && above.address && *row.address != *above.address + above.bytes.size()) return false;
        if (const Row& top = rows_[first]; top.agrees()) {  // one byte a line
            size_t size = 0;
            for (size_t part = first; part <= index; ++part) size += rows_[part].bytes.size();
            return row.keyword == nullptr && row.label.empty() && !row.bytes.empty() &&
                   size <= kOpcodes[top.bytes[0].value].length();
        }
        if (source_last)
            return is_continuation(above) && !row.bytes.empty() &&
                   (is_continuation(row) || !row.is(Action::instruction));
        return is_continuation(row) && !source.bytes.empty() && (source.is_data() || source.reserves()) &&
               row.text.find(';') == std::string_view::npos;
    }

    // The row that printed one of a statement's bytes.
    const Row& row_of(const Row& source, size_t offset) const {
        for (const Row& part : parts_) {
            if (offset < part.bytes.size()) return part;
            offset -= part.bytes.size();
        }
        return source;  // NOLINT(bugprone-return-const-ref-from-parameter): it is one of the listing's rows
    }

    // The distance from `address` to the next bytes, unless the address is set before them.
    std::optional<uint32_t> room_before(size_t next, uint32_t address) const {
        for (const Row& row : std::span(rows_).subspan(next).first(std::min<size_t>(rows_.size() - next, 200))) {
            if (row.moves() && row.bytes.empty()) break;
            if (row.address && (!row.bytes.empty() || row.reserves()))
                return *row.address >= address && *row.address <= kAddressSpace ? std::optional(*row.address - address)
                                                                                : std::nullopt;
        }
        return std::nullopt;
    }

    // `source` is the row that remarks name, and `row` the same with all of the statement's bytes.
    void load(const Row& source, const Row& row, size_t next) {
        if (row.warning) result.warnings.add_once(row.warning_kind, source, *row.warning);
        if (row.keyword != nullptr && (opens_condition(row.keyword->action) || opens_block(row.keyword->action)))
            ++depth_;
        if (row.is(Action::end_if, Action::end_block) && depth_ > 0) --depth_;
        // A macro's definition and the lines under a false IF have no bytes, and most often no address.
        const bool may_be_skipped = depth_ > 0 && row.bytes.empty() && !row.value && (!row.address || row.emits());
        if (!row.bytes.empty() || (row.is(Action::zeros) && row.address)) return load_bytes(source, row, next);
        if (row.moves()) {
            const std::optional<int64_t> origin =
                sets_origin(row.keyword->action) && !may_be_skipped ? operands_.value(row, location_) : std::nullopt;
            location_ = origin ? std::optional(static_cast<uint32_t>(*origin & 0xFFFF)) : std::nullopt;
            if (location_) define(row, *location_, Symbol::Kind::label);
            return;
        }
        if (may_be_skipped) return;
        if (row.is(Action::equate, Action::assign)) return equate(row);
        if (row.reserves()) return reserve(row, next);
        if (row.is(Action::end)) {
            if (const std::optional<int64_t> start = operands_.value(row, std::nullopt))
                result.image.start = static_cast<uint16_t>(*start);
        } else if (row.emits()) {
            result.warnings.add_once(
                "no bytes", row,
                {row.offset_of(row.operation), "the listing shows no bytes for this line, so none are loaded"});
        } else if (!row.label.empty() && !row.is(Action::macro, Action::macro_from_zero, Action::function)) {
            if (row.address && row.operation.empty()) arrive(row, *row.address);
            if (const auto address = row.address ? row.address : location_) define(row, *address, Symbol::Kind::label);
        }
    }

    void define(const Row& row, uint32_t value, Symbol::Kind kind, uint32_t size = 0) {
        // Where lines have a section's letter, so have their bytes.
        if (row.label.empty() || (row.label.size() == 1 && assembler::is_one_of(row.label[0], "ARPDBCN") && has_flags_))
            return;
        operands_.define(row.label, static_cast<uint16_t>(value), row.line);
        const auto [entry, is_new] = named_.try_emplace(row.label, result.image.symbols.size());
        if (row.is(Action::assign) && !is_new) result.image.symbols[entry->second].value = static_cast<uint16_t>(value);
        if (is_new) result.image.symbols.push_back({std::string(row.label), static_cast<uint16_t>(value), kind, size});
    }

    // As in source, a label stands for one item of the data at its address.
    static void size_label(Symbol& label, const Row& row, uint32_t address) {
        if (label.kind != Symbol::Kind::label || label.value != address) return;
        if (row.is(Action::words, Action::swapped_words, Action::portable_words)) label.size = 2;
        if (row.is(Action::longs)) label.size = 4;
    }

    void equate(const Row& row) {
        // Some assemblers print the value in place of the address, and others the address as ever.
        std::optional<uint32_t> shown = row.value ? std::optional(number_of(row.value->text) & 0xFFFF) : row.address;
        const std::optional<int64_t> constant = operands_.value(row, std::nullopt);
        if (!row.value && shown == location_.value_or(0)) shown = std::nullopt;
        if (constant && shown && (*constant & 0xFFFF) != *shown && (row.value || location_) && !row.is(Action::assign))
            result.warnings.add(row, {row.value ? row.value->at : row.address_at,
                                      fmt::format("the value is shown as ${:04X}, but the source has ${:04X}", *shown,
                                                  *constant & 0xFFFF)});
        const std::optional<int64_t> value = constant ? constant
                                             : shown  ? *shown
                                                      : operands_.value(row, row.address ? row.address : location_);
        const bool is_here = trim(row.text.substr(row.operand_at)).starts_with('*') && value == location_;
        if (value) define(row, static_cast<uint32_t>(*value), is_here ? Symbol::Kind::label : Symbol::Kind::constant);
    }

    void reserve(const Row& row, size_t next) {
        const std::optional<uint32_t> address = row.address ? row.address : location_;
        if (!address || *address >= kAddressSpace) return;
        arrive(row, *address);
        std::optional<int64_t> count = row.value ? number_of(row.value->text) : operands_.value(row, address);
        if (count && !row.value) *count *= row.is(Action::reserve_longs) ? 4 : row.is(Action::reserve_words) ? 2 : 1;
        if (!count || *count < 0) count = room_before(next, *address);
        const auto size = static_cast<uint32_t>(std::min<int64_t>(count.value_or(0), kAddressSpace - *address));
        define(row, *address, Symbol::Kind::cell, size);
        if (size > 0 && spend(row, size))
            result.image.lines.push_back(
                {0, row.line, static_cast<uint16_t>(*address), size, SourceLine::Kind::reserved});
        location_ = count ? std::optional(*address + size) : std::nullopt;
    }

    // One misread address gets one warning: the line after it may follow on from either.
    void arrive(const Row& row, uint32_t address) {
        const bool resumes = location_ && address + std::exchange(shift_, 0) == *location_;
        if (location_ && address != *location_ && !resumes) {
            result.warnings.add(
                row, {row.address_at, fmt::format("the address is ${:04X}, but the lines before it lead to ${:04X}",
                                                  address, *location_)});
            shift_ = address - *location_;
        }
        location_ = address;
    }

    bool spend(const Row& row, size_t bytes) {
        if ((spent_ += bytes) > kMaxBytes)
            result.errors.add(
                row, {0, fmt::format("the listing gives more than the limit of {} bytes", with_commas(kMaxBytes))});
        return spent_ <= kMaxBytes;
    }

    void load_bytes(const Row& source, const Row& row, size_t next) {
        const Row& top = row_of(source, 0);
        if (!row.address && !location_) return result.errors.add(top, {row.bytes[0].at, "these bytes have no address"});
        const uint32_t address = row.address.value_or(location_.value_or(0));
        arrive(top, address);
        if (row.keyword != nullptr) result.image.start = std::nullopt;  // an END above this ended only an included file
        std::vector<Byte> bytes = row.bytes;
        uint32_t size = static_cast<uint32_t>(bytes.size());
        if (row.is(Action::instruction)) {
            if (const auto fault = operands_.check_instruction(row, address)) result.warnings.add(source, *fault);
        } else if (row.is_data() || row.reserves()) {
            const std::optional<uint32_t> room = room_before(next, address);
            size = complete_data(source, bytes, operands_.data(row, address, room), room);
        } else {
            check_unknown_operation(source, row);
        }
        if (uint64_t{address} + size > kAddressSpace)
            return result.errors.add(
                top, {top.address_at, fmt::format("the line reaches ${:X}, but the 6800's memory ends at $FFFF",
                                                  uint64_t{address} + size - 1)});
        if (!spend(source, size)) return;
        store(source, address, bytes);
        if (row.section != 0 && assembler::is_one_of(row.section, "PDBCR"))
            result.warnings.add_once("section", source,
                                     {0, "this section is relocatable, and is loaded as listed, without linking"});
        if (row.swapped)
            result.warnings.add_once(
                "swapped", source,
                {row.bytes[0].at,
                 "these are taken for words with the low byte first, as od and hexdump print them on a PC"});
        define(row, address, row.reserves() ? Symbol::Kind::cell : Symbol::Kind::label, row.reserves() ? size : 0);
        if (!result.image.symbols.empty()) size_label(result.image.symbols.back(), row, address);
        const bool is_code = row.is(Action::instruction) || (row.keyword == nullptr && !row.operation.empty() &&
                                                             size == kOpcodes[bytes[0].value].length());
        result.image.lines.push_back({0, source.line, static_cast<uint16_t>(address), size,
                                      is_code ? SourceLine::Kind::instruction : SourceLine::Kind::data});
        location_ = address + size;
    }

    // Compares data with its source, and adds what the listing has left out. Returns the statement's size.
    uint32_t complete_data(const Row& source, std::vector<Byte>& bytes, const Data& data,
                           std::optional<uint32_t> room) {
        const size_t shown = bytes.size(), at = Cursor{source.text, source.operand_at}.after_blanks().at;
        bool agrees = true;
        for (size_t index = 0; agrees && index < std::min(shown, data.bytes.size()); ++index) {
            const uint8_t written = data.bytes[index].value_or(bytes[index].value);
            agrees = written == bytes[index].value || !bytes[index].known;
            if (!agrees)
                result.warnings.add(row_of(source, index),
                                    {bytes[index].at, fmt::format("the byte is ${:02X}, but the source has ${:02X}",
                                                                  bytes[index].value, written)});
        }
        if (data.whole && agrees && shown > data.bytes.size() && parts_.empty())
            result.warnings.add(source, {at, fmt::format("the source has {}, but the line shows {}",
                                                         counted(data.bytes.size(), "byte"), shown)});
        const size_t size = std::max(shown, data.whole ? data.bytes.size() : room.value_or(0));
        // If the next address leaves no room for them, the source is not what it seems.
        if (size == shown || (room && *room < size)) {
            if (size > shown)
                result.warnings.add(
                    source,
                    {at, fmt::format(
                             "the source has {}, but the next address leaves room for {}; only those shown are loaded",
                             counted(size, "byte"), *room)});
            return static_cast<uint32_t>(shown);
        }
        size_t missing = 0;
        for (size_t index = shown; index < size; ++index) {
            const std::optional<uint8_t> written = index < data.bytes.size() ? data.bytes[index] : std::nullopt;
            bytes.push_back({written.value_or(0), written.has_value(), 0});
            missing += written ? 0U : 1U;
        }
        const std::string cut = fmt::format("the listing shows {} of these {}", shown, counted(size, "byte"));
        if (missing == 0)
            result.warnings.add_once("completed", source, {at, cut + "; the rest are taken from the source"});
        else
            result.warnings.add(source, {at, fmt::format("{}, and the source is not plain, so {} {} not loaded", cut,
                                                         missing, missing == 1 ? "is" : "are")});
        return static_cast<uint32_t>(size);
    }

    void check_unknown_operation(const Row& source, const Row& row) {
        const size_t at = row.operation.empty() ? 0 : row.offset_of(row.operation);
        const std::string_view mnemonic = kOpcodes[row.bytes[0].value].mnemonic;
        const std::string written = to_upper(row.operation);
        size_t differences = 0;
        for (size_t index = 0; index < std::min(written.size(), mnemonic.size()); ++index)
            differences += written[index] != mnemonic[index] ? 1U : 0U;
        if (row.keyword != nullptr) {
            result.warnings.add(source, {at, fmt::format("{} makes no bytes, but those shown are loaded", written)});
        } else if (const std::string_view chip = assembler::later_chip_with(written); !chip.empty()) {
            result.warnings.add_once(
                "chip", source,
                {at, fmt::format("{} is a {} instruction, which the 6800 does not have", written, chip)});
        } else if (written.size() == mnemonic.size() && differences == 1) {
            result.warnings.add(source, {at, fmt::format("${:02X} is {}, but the source has {}", row.bytes[0].value,
                                                         mnemonic, in_quotes(row.operation))});
        }
        if (row.checksum && has_source_)
            result.warnings.add(source, {row.checksum->at, "this stands apart from the bytes, and is not loaded"});
    }

    void store(const Row& source, uint32_t first, const std::vector<Byte>& bytes) {
        bool clashed = false, unknown = false;
        for (size_t index = 0; index < bytes.size(); ++index) {
            const Byte& byte = bytes[index];
            const auto address = static_cast<uint16_t>(first + index);
            if (!byte.known) {
                if (byte.at > 0 && !std::exchange(unknown, true))
                    result.warnings.add_once("unknown", row_of(source, index),
                                             {byte.at, "this byte is not given, so it is not loaded"});
                continue;
            }
            if (result.image.has(address) && result.image.at(address) != byte.value && !std::exchange(clashed, true))
                result.warnings.add(
                    row_of(source, index),
                    {byte.at, fmt::format("this puts ${:02X} at ${:04X}, in place of line {}'s ${:02X}", byte.value,
                                          address, result.line_of[address], result.image.at(address))});
            result.image.set(address, byte.value);
            result.line_of[address] = source.line;
        }
    }

    const std::vector<Row>& rows_;
    Operands& operands_;
    const bool has_source_ =
        std::any_of(rows_.begin(), rows_.end(), [](const Row& row) { return row.emits() && !row.bytes.empty(); });
    const bool has_flags_ = std::any_of(rows_.begin(), rows_.end(),
                                        [](const Row& row) { return row.section == 'A' || row.section == 'P'; }) ||
                            std::count_if(rows_.begin(), rows_.end(),
                                          [](const Row& row) { return row.label == "A" || row.label == "R"; }) > 2;
    std::span<const Row> parts_;  // of the statement being loaded, if it has several rows
    std::optional<uint32_t> location_;
    uint32_t shift_ = 0;  // how far the last address was from its place in the sequence
    int depth_ = 0;
    size_t spent_ = 0;
    std::unordered_map<std::string_view, size_t> named_;  // indices of the image's symbols
};

}  // namespace

Loaded load_rows(const std::vector<Row>& rows) {
    Operands operands;
    const Loader first_pass(rows, operands);
    return Loader(rows, operands).result;
}

}  // namespace phi2::listing
