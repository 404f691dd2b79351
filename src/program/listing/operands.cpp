#include "phi2/program/listing/operands.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/assembler/syntax/expression.h"
#include "phi2/base/text.h"
#include "phi2/image/image.h"
#include "phi2/isa/opcodes.h"

namespace phi2::listing {
namespace {

using assembler::Value;

class ListedNames : public assembler::Environment {
public:
    ListedNames(const Operands& operands, std::optional<uint32_t> here, bool as_hex)
        : operands_(operands), here_(here) {
        base.radix = as_hex ? 16 : 10;
    }

    mutable bool failed = false;

    Value symbol(std::string_view name, size_t /*at*/) override {
        if (const std::optional<uint16_t> value = operands_.find(name)) return {*value};
        const std::string_view digits = name.substr(name.size() == 5 && assembler::is_one_of(name[0], "LXZM") ? 1 : 0);
        const bool spelt_out = base.radix == 16 && is_group(digits) && digits.size() <= 4 &&
                               (has_digit(digits) || name.size() == 5) && !operands_.has(name);
        return spelt_out ? Value{number_of(digits)} : Value::unknown();
    }
    bool is_defined(std::string_view /*name*/) override { return !(failed = true); }
    bool has_symbol(std::string_view name) override { return operands_.has(name); }
    bool operators_may_be_words() const override { return false; }
    void warn(size_t /*at*/, std::string /*message*/) override { failed = true; }
    void error(size_t /*at*/, std::string /*message*/) override { failed = true; }
    int64_t location() const override {
        failed |= !here_;
        return here_.value_or(0);
    }

private:
    const Operands& operands_;
    std::optional<uint32_t> here_;
};

Cursor operand_of(const Row& row) {
    return Cursor{row.text, row.operand_at}.after_blanks();
}

// The text between the delimiter at the cursor and the next. Escapes, tabs and accents are not plain.
std::optional<std::string_view> take_string(Cursor& cursor) {
    const size_t end = cursor.line.find(cursor.peek(), cursor.at + 1);
    if (end == std::string_view::npos || !Cursor{cursor.line, end + 1}.at_item_end()) return std::nullopt;
    const std::string_view text = cursor.line.substr(cursor.at + 1, end - cursor.at - 1);
    if (std::any_of(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~' || c == '\\'; }))
        return std::nullopt;
    cursor.at = end + 1;
    return text;
}

bool contradicts(const Data& data, const Row& row) {
    for (size_t index = 0; index < std::min(data.bytes.size(), row.bytes.size()); ++index)
        if (data.bytes[index].value_or(row.bytes[index].value) != row.bytes[index].value) return true;
    return false;
}

std::string_view mode_name(Mode mode) {
    switch (mode) {
    case Mode::inherent: return "with no operand";
    case Mode::direct: return "direct";
    case Mode::indexed: return "indexed";
    case Mode::extended: return "extended";
    case Mode::relative: return "relative";
    default: return "immediate";
    }
}

// The mode that the operand is written in. Direct stands for any that is a bare address.
Mode written_mode(Cursor cursor) {
    if (cursor.peek() == '#') return Mode::immediate;
    const std::string operand = to_upper(cursor.rest().substr(0, cursor.rest().find_first_of(" \t;")));
    const bool indexed = operand == "X" || operand.starts_with("(X") || operand.find(',') != std::string::npos;
    return indexed ? Mode::indexed : Mode::direct;
}

}  // namespace

void Operands::define(std::string_view name, uint16_t value, int line) {
    Name& entry = names_.try_emplace(name, Name{value, line}).first->second;
    if (entry.value != value) entry.value = entry.value && entry.line == line ? std::optional(value) : std::nullopt;
}

std::optional<uint16_t> Operands::find(std::string_view name) const {
    const auto found = names_.find(name);
    return found == names_.end() ? std::nullopt : found->second.value;
}

std::optional<int64_t> Operands::evaluate(Cursor& cursor, std::optional<uint32_t> here, bool as_hex) const {
    using namespace assembler;
    const Cursor start = cursor;
    ListedNames names(*this, here, as_hex);
    try {
        const Value value = assembler::evaluate(cursor, dialect_of(kMotorola), names);
        for (const DialectSet other : {kAs0, kCrasm}) {
            Cursor again = start;
            if (value.dialect_dependent &&
                ((assembler::evaluate(again, dialect_of(other), names).number ^ value.number) & 0xFFFF) != 0)
                return std::nullopt;
        }
        // After a blank, some assemblers read on.
        const Cursor next = cursor.after_blanks();
        const bool goes_on =
            next.at == cursor.at + 1 && ((is_operator_character(next.peek()) && next.peek() != ',') ||
                                         is_word_of(Cursor(next).take_name(), "AND OR XOR MOD SHL SHR"));
        const bool plain =
            cursor.at_item_end() && !goes_on && cursor.since(start.at).find_first_of("\\\"") == std::string_view::npos;
        return value.known && plain && !names.failed ? std::optional(value.number) : std::nullopt;
    } catch (const Fault&) {
        return std::nullopt;
    }
}

std::optional<int64_t> Operands::value(const Row& row, std::optional<uint32_t> here) const {
    Cursor cursor = operand_of(row);
    return evaluate(cursor, here);
}

Data Operands::list_of_items(const Row& row, uint32_t here, bool may_be_cut) const {
    const bool words = row.is(Action::words, Action::portable_words), text = !words && !row.is(Action::bytes);
    Data data;
    for (Cursor cursor = operand_of(row);; cursor.skip_blanks()) {
        const char first = cursor.peek();
        const bool delimited = assembler::is_quote(first) ||
                               (text && data.bytes.empty() && !assembler::is_alphanumeric(first) && first != '$');
        if (const auto string = delimited && !words ? take_string(cursor) : std::nullopt) {
            for (const char c : *string) data.bytes.emplace_back(static_cast<uint8_t>(c));
        } else {
            if (cursor.at_end()) return data;
            const std::optional<int64_t> item = evaluate(cursor, here);
            // In FCC 5,HELLO the number is a count.
            if ((text && data.bytes.empty()) || (delimited && !item) || !cursor.at_item_end() ||
                (may_be_cut && cursor.at_line_end()))
                return data;
            for (int shift = words ? 8 : 0; shift >= 0; shift -= 8)
                data.bytes.push_back(item ? std::optional(static_cast<uint8_t>(*item >> shift)) : std::nullopt);
        }
        if (cursor.after_blanks().peek() == ',') cursor.skip_blanks();
        if (!cursor.take(',')) break;
    }
    if (row.is(Action::text_zero)) data.bytes.emplace_back(0);
    data.whole = true;
    return data;
}

Data Operands::data(const Row& row, uint32_t here, std::optional<uint32_t> room) const {
    if (row.is(Action::zeros, Action::storage)) {
        Cursor cursor = operand_of(row);
        const int64_t count = evaluate(cursor, here).value_or(-1);
        const std::optional<int64_t> filler = cursor.take(',') ? evaluate(cursor, here) : 0;
        if (count < 0 || count > kAddressSpace || !filler) return {};
        return {std::vector<std::optional<uint8_t>>(static_cast<size_t>(count), static_cast<uint8_t>(*filler)), true};
    }
    if (!row.is(Action::bytes, Action::words, Action::portable_words, Action::text, Action::text_zero)) return {};
    Data data = list_of_items(row, here, false);
    // A page's width may have cut the list, in the middle of an item.
    if (printed_column(row.text, row.text.size()) >= 72 && (room != data.bytes.size() || room == row.bytes.size()))
        data = list_of_items(row, here, true);
    if (row.is(Action::portable_words) && contradicts(data, row)) {
        Data swapped = data;
        for (size_t index = 0; index + 1 < data.bytes.size(); index += 2)
            std::swap(swapped.bytes[index], swapped.bytes[index + 1]);
        if (!contradicts(swapped, row)) return swapped;
    }
    return data;
}

std::optional<Fault> Operands::check_instruction(const Row& row, uint32_t here) const {
    const uint8_t code = row.bytes[0].value;
    const Opcode& opcode = kOpcodes[code];
    const size_t at = row.bytes[0].at;
    Cursor operand = operand_of(row);
    const Mode written = written_mode(operand);
    const Mode mode = opcode.mode == Mode::immediate16                                 ? Mode::immediate
                      : opcode.mode == Mode::extended || opcode.mode == Mode::relative ? Mode::direct
                                                                                       : opcode.mode;
    const bool has_operand = opcode.mode != Mode::inherent && !operand.at_end();
    if (!row.agrees() || (has_operand && written != mode)) {
        std::string message =
            fmt::format("${:02X} is {}", code, opcode.documented ? opcode.mnemonic : "no documented opcode");
        if (row.agrees()) message += fmt::format(" {}", mode_name(opcode.mode));
        for (const Mode each : {Mode::inherent, Mode::relative,
                                written == Mode::immediate ? Mode::immediate16
                                : row.bytes.size() > 2     ? Mode::extended
                                                           : written,
                                written, Mode::extended})
            if (const auto meant = row.keyword->opcode(each);
                meant && (each != Mode::extended || written == Mode::direct))
                return Fault{at,
                             fmt::format("{}, but the source has {}{}{}, which is ${:02X}", message, row.keyword->name,
                                         row.agrees() ? " " : "", row.agrees() ? mode_name(each) : "", *meant)};
        return Fault{at, fmt::format("{}, but the source has {}", message,
                                     in_quotes(trim(row.text.substr(row.offset_of(row.operation)))))};
    }
    if (row.bytes.size() != opcode.length())
        return Fault{at, fmt::format("{} {} has {}, but the line shows {}", opcode.mnemonic, mode_name(opcode.mode),
                                     counted(opcode.length(), "byte"), row.bytes.size())};
    if (opcode.mode == Mode::inherent) return std::nullopt;

    const bool relative = opcode.mode == Mode::relative;
    const uint32_t last = row.bytes.back().value, mask = relative || opcode.length() == 3 ? 0xFFFF : 0xFF;
    const uint32_t given = relative ? (here + 2 + last - (last >= 0x80 ? 0x100 : 0)) & mask
                                    : (uint32_t{row.bytes[1].value} << 8 | last) & mask;
    const auto disagreement = [&](std::string_view with, uint32_t other) {
        const int digits = mask == 0xFF ? 2 : 4;
        return Fault{row.bytes[1].at, fmt::format("the bytes {} ${:0{}X}, but {} ${:0{}X}",
                                                  relative ? "branch to" : "give", given, digits, with, other, digits)};
    };
    if (row.value && number_of(row.value->text) != given)
        return disagreement("the target beside them is", number_of(row.value->text));
    if (assembler::is_one_of(operand.peek(), "#<>")) ++operand.at;
    std::optional<uint32_t> source;
    for (const bool as_hex : {false, true}) {
        Cursor cursor = operand;
        const std::optional<int64_t> number = has_operand ? evaluate(cursor, here, as_hex) : std::nullopt;
        if (number && (static_cast<uint32_t>(*number) & mask) == given) return std::nullopt;
        if (number && !source) source = static_cast<uint32_t>(*number) & mask;
    }
    if (written == Mode::indexed && equal_ignoring_case(Cursor(operand).take_name(), "X")) return std::nullopt;
    return source ? disagreement("the source has", *source) : misread_name(operand, given);
}

std::optional<Fault> Operands::misread_name(Cursor cursor, uint32_t given) const {
    const size_t at = cursor.at;
    const std::string_view name = cursor.take_while(assembler::is_name_part);
    if (name.size() < 3 || name.size() > 16 || name[0] == '$' || has(name)) return std::nullopt;
    for (size_t index = 0; index < name.size(); ++index) {
        std::string other(name);
        for (const char c : std::string_view("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")) {
            other[index] = c;
            const auto found = names_.find(other);
            if (found != names_.end() && (found->second.value == given || look_alike(name[index], c)))
                return Fault{at, fmt::format("{} is not defined, so the bytes are not checked; is it a misread {}?",
                                             in_quotes(name), in_quotes(found->first))};
        }
    }
    return std::nullopt;
}

}  // namespace phi2::listing
