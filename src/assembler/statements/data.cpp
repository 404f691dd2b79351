// Lists of numbers, and reserved space.
#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "phi2/assembler/statements/data_reader.h"
#include "phi2/assembler/statements/statements.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// Reads one statement into its bytes, or into the size of the space that it reserves.
class DataStatement : DataReader {
public:
    using DataReader::DataReader;

    void run() {
        read();
        if (reserved_ > 0) {
            pass_.output.advance(reserved_);
        } else {
            pass_.output.emit(bytes_, SourceLine::Kind::data);
        }
        operands_.end(cursor_);
    }

private:
    void read() {
        switch (statement_.keyword->action) {
        case Action::bytes: return list(1);
        case Action::words: return list(2);
        case Action::swapped_words: return list(2, true);
        case Action::portable_words: return list(2, words_are_swapped());
        case Action::longs: return list(4);
        case Action::text: return dialect_.string_values && cursor_.peek() == '[' ? list(1) : text();
        case Action::text_zero:
        case Action::text_high_bit: return text();
        case Action::binary_file: return binary_file();
        case Action::checksum: return checksum();
        case Action::reserve: return reserve(1, false);
        case Action::reserve_words: return reserve(2, false);
        case Action::reserve_longs: return reserve(4, false);
        case Action::sb_reserve_up_to: return reserve(1, false, pass_.counter.address());
        case Action::storage: return reserve(1, dialect_.ds_fills);
        case Action::zeros: return reserve(1, true);
        case Action::fill: return fill();
        case Action::align:
        case Action::even: return align();
        case Action::sb_numbers: return sb_numbers();
        case Action::sb_text: return sb_text();
        default: return sb_hex();
        }
    }

    size_t amount(std::string_view what, int64_t least, size_t most) {
        return static_cast<size_t>(operands_.within(cursor_, least, static_cast<int64_t>(most), what));
    }
    size_t count() { return amount("the count", 0, kAddressSpace); }
    std::optional<uint8_t> filler() { return take_comma() ? std::optional(operands_.byte(cursor_)) : std::nullopt; }

    void expect(char wanted) {
        cursor_.skip_blanks();
        if (!cursor_.take(wanted)) throw Fault{cursor_.at, fmt::format("expected '{}'", wanted)};
    }

    void list(uint32_t width, bool low_first = false) {
        if (cursor_.at_end()) throw Fault{cursor_.at, "a value is missing"};
        if (cursor_.peek() == '?' && cursor_.after(1).after_blanks().at_end()) {
            ++cursor_.at;
            reserved_ = width;
            return pass_.counter.size_label(width, Symbol::Kind::cell);
        }
        do item(width, low_first, 0);
        while (take_comma());
        pass_.counter.size_label(width, Symbol::Kind::label);
    }

    // A value, a string, [3]ITEM or 3 DUP (ITEM,...).
    void item(uint32_t width, bool low_first, int depth) {
        const size_t first = bytes_.size();
        if (depth > kMaxExpressionDepth)
            throw Fault{cursor_.at, fmt::format("the list nests deeper than the limit of {}", kMaxExpressionDepth)};
        if (cursor_.take('[')) {
            const size_t copies = count();
            expect(']');
            cursor_.skip_blanks();
            item(width, low_first, depth + 1);
            repeat(first, copies);
        } else if (dialect_.bit == kAs && at_duplication(cursor_)) {
            const size_t copies = count();
            cursor_.skip_blanks();
            cursor_.take_name();
            expect('(');
            do item(width, low_first, depth + 1);
            while (take_comma());
            expect(')');
            repeat(first, copies);
        } else if (const std::optional<std::string> text = take_computed_text()) {
            for (const char c : *text) store(static_cast<uint8_t>(c), width, low_first);
        } else if ((width == 1 || (dialect_.string_values && cursor_.peek() == '"')) &&
                   (at_string_item(cursor_, dialect_) || takes_spaced_string())) {
            const size_t start = cursor_.at;
            const std::string characters = string();
            for (const char c : characters) store(static_cast<uint8_t>(c), width, low_first);
            if (width > 1 && characters.size() > 1 && characters.size() <= width) warn_if_number_elsewhere(start);
        } else {
            store(number(width), width, low_first);
        }
    }

    // In a field dialect, an empty item is a zero.
    int64_t number(uint32_t width) {
        if (dialect_.free_form || !cursor_.at_item_end())
            return width == 1   ? operands_.byte(cursor_)
                   : width == 2 ? operands_.word(cursor_)
                                : operands_.value(cursor_).number;
        const bool last = cursor_.after_blanks().at_end();
        if (is_blank(cursor_.peek()) && !last)
            pass_.warn(cursor_.at,
                       fmt::format("the list ends here with a zero: in the {} dialect a blank ends the operand",
                                   dialect_.name));
        if (last && pass_.syntax().guessed) pass_.warn(cursor_.at, "the comma at the end of this list adds a zero");
        return 0;
    }

    void repeat(size_t first, size_t copies) {
        const size_t length = bytes_.size() - first;
        pass_.spend(0, length * copies);
        bytes_.resize(first + length * copies);
        for (size_t index = first + length; index < bytes_.size(); ++index) bytes_[index] = bytes_[index - length];
    }

    // TASM stores .WORD low byte first by default. That is wrong for a 6800, so it takes a stated dialect.
    bool words_are_swapped() {
        if (!dialect_.low_byte_first) return false;
        if (pass_.output.low_byte_first) return *pass_.output.low_byte_first;
        if (pass_.syntax().guessed && pass_.first_time("byte order"))
            pass_.warn(statement_.operation_at(),
                       "words are stored high byte first here, but TASM needs .MSFIRST for that; "
                       "add it, or use --dialect tasm");
        return !pass_.syntax().guessed;
    }

    void space(size_t size, std::optional<uint8_t> byte) {
        reserved_ = byte ? 0 : size;
        if (!byte) return;
        pass_.spend(0, size);
        bytes_.assign(size, *byte);
    }

    void reserve(uint32_t width, bool zeros, int64_t from = 0) {
        const int64_t end = operands_.within(cursor_, from, kAddressSpace, from == 0 ? "the size" : "the address");
        const auto size = static_cast<uint32_t>(std::max<int64_t>(0, end - from)) * width;
        const std::optional<uint8_t> byte = filler();
        pass_.counter.size_label(size, Symbol::Kind::cell);
        space(size, zeros ? byte.value_or(0) : byte);
    }

    // .FILL COUNT,VALUE as in TASM, but FILL VALUE,COUNT as in as0. Some other line's dot is too little to swap them.
    bool fill_has_count_first() {
        if (statement_.operation.front() == '.') return true;
        if (dialect_.bit != kTasm) return false;
        if (!pass_.syntax().guessed || !is_one_of(',', cursor_.rest())) return true;
        if (pass_.first_time("order of FILL"))
            pass_.warn(statement_.operation_at(),
                       "this is read as FILL VALUE,COUNT, but TASM has the count first; choose with --dialect");
        return false;
    }

    void fill() {
        if (fill_has_count_first()) {
            const size_t size = count();
            return space(size, filler().value_or(0xFF));
        }
        const uint8_t byte = operands_.byte(cursor_);
        if (!take_comma()) throw Fault{cursor_.at, "FILL takes a value and a count"};
        space(count(), byte);
    }

    void align() {
        const auto address = static_cast<size_t>(pass_.counter.address());
        const std::string word = to_upper(Cursor(cursor_).take_name());
        if (word == "EVEN" || word == "ODD") {
            cursor_.take_name();
            return space((address + (word == "ODD" ? 1 : 0)) % 2, 0);
        }
        if (statement_.is(Action::even)) return space(address % 2, std::nullopt);
        const auto step = std::max<size_t>(1, amount("the alignment", 1, kAddressSpace));
        space((step - address % step) % step, filler());
    }

    void binary_file() {
        const size_t at = cursor_.at;
        const std::string name = read_file_name(cursor_);
        const std::string* file = pass_.job.sources.binary(name, *pass_.frame().source);
        if (file == nullptr) throw Fault{at, "cannot find the file " + in_quotes(name)};
        std::string_view part = *file;
        if (take_comma()) part.remove_prefix(amount("the offset", 0, part.size()));
        if (take_comma()) part = part.substr(0, amount("the length", 0, part.size()));
        pass_.spend(0, part.size());
        bytes_.assign(part.begin(), part.end());
    }

    void checksum() {
        const int64_t here = pass_.counter.address();
        const int64_t length = here - operands_.within(cursor_, 0, here, "the first address");
        pass_.spend(0, static_cast<size_t>(length));
        uint8_t& sum = bytes_.emplace_back();
        for (int64_t back = 1; back <= length; ++back)
            sum += pass_.output.image.at(static_cast<uint16_t>(pass_.counter.storage_address() - back));
    }

    size_t reserved_ = 0;
};

}  // namespace

void data_directive(Pass& pass, Statement& statement) {
    DataStatement(pass, statement).run();
}

}  // namespace phi2::assembler
