// Instructions: from a mnemonic and an operand to an addressing mode and its bytes.
#include <fmt/core.h>

#include <array>

#include "phi2/assembler/statements/statements.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/lookalikes.h"
#include "phi2/isa/opcodes.h"

namespace phi2::assembler {
namespace {

bool at_register(const Cursor& cursor, std::string_view names) {
    return is_one_of(upper_case(cursor.peek()), names) && !is_name_part(cursor.peek(1));
}

class Encoder {
public:
    Encoder(Pass& pass, Statement& statement)
        : pass_(pass), cursor_(statement.operands), keyword_(with_accumulator(statement)), start_(cursor_.at) {}

    void run() {
        if (const std::optional<uint8_t> opcode = keyword_.opcode(Mode::inherent)) {
            emit(*opcode);
            if (cursor_.peek() == '#' && at_number(cursor_.after(1)) && !dialect_.free_form)
                pass_.warn(start_, fmt::format("{} takes no operand, so this is a comment", keyword_.name));
            return operands_.end(cursor_, false);
        }
        if (cursor_.at_end()) throw Fault{start_, fmt::format("{} needs an operand", keyword_.name)};
        if (const std::optional<uint8_t> opcode = keyword_.opcode(Mode::relative)) {
            emit(*opcode, branch_offset());
        } else if (cursor_.peek() == '#' || operands_.at_byte_prefix(cursor_)) {
            immediate();
        } else {
            memory();
        }
        operands_.end(cursor_);
    }

private:
    bool at_symbol() { return pass_.symbols.find(cursor_.rest().substr(0, 1)) != nullptr; }

    // Joins LDA and A into LDAA.
    const Keyword& with_accumulator(const Statement& statement) {
        const Keyword& keyword = *statement.keyword;
        if (keyword.with_accumulator[0] == nullptr) return keyword;
        const bool needed = !keyword.opcode(Mode::extended);
        Cursor after = cursor_.after(1);
        bool given = at_register(cursor_, "AB") && (needed || after.at_field_end());
        if (given && !needed && at_symbol()) {
            given = !dialect_.joined_accumulator && (dialect_.has_unmarked_comments() || after.after_blanks().at_end());
            if (given && pass_.syntax().guessed)
                pass_.warn(cursor_.at,
                           fmt::format("this is the accumulator, not the symbol; write 0+{} for that", cursor_.peek()));
        }
        if (!given) {
            if (!needed) return keyword;
            const bool implied = dialect_.implied_accumulator && (pass_.syntax().rivals & kFieldDialects) == 0;
            if (implied && keyword.name.back() == 'A') return *keyword.with_accumulator[0];
            throw statement.fault(fmt::format("{0} needs an accumulator: write {0} A or {0} B", keyword.name));
        }
        const Keyword& joined = *keyword.with_accumulator[upper_case(cursor_.peek()) == 'A' ? 0 : 1];
        if (after.peek() == ',' && !at_register(after.after(1), "X")) ++after.at;
        cursor_ = after.after_blanks();
        return joined;
    }

    int branch_offset() {
        if (cursor_.peek() == '#') throw Fault{start_, "a branch takes an address, without '#'"};
        const Value target = operands_.value(cursor_, 0xFFFF);
        if (operands_.refuses_text(target, start_, "the address")) return 0;
        const int offset = static_cast<int16_t>(target.number - pass_.counter.address() - 2);
        const int excess = offset < 0 ? -128 - offset : offset - 127;
        if (target.number < -0x8000 || target.number > 0xFFFF + 0x82) {  // a branch may wrap past $FFFF
            pass_.error(start_, fmt::format("{} is not an address", target.number));
        } else if (target.known && excess > 0) {
            pass_.error(start_, fmt::format("the branch is out of range by {} byte{}: its offset would be {}, and the "
                                            "reach is -128 to 127",
                                            excess, excess == 1 ? "" : "s", offset));
        }
        return offset;
    }

    void immediate() {
        const bool wide = keyword_.opcode(Mode::immediate16).has_value();
        const uint8_t opcode = opcode_for(wide ? Mode::immediate16 : Mode::immediate, "immediate");
        if (operands_.at_byte_prefix(cursor_)) return emit(opcode, operands_.prefixed(cursor_));
        cursor_ = cursor_.after(1).after_blanks();
        emit(opcode, wide ? operands_.word(cursor_) : operands_.byte(cursor_));
    }

    // X alone means 0,X, unless the program has a symbol of that name.
    bool take_lone_index() {
        const Cursor after = cursor_.after(1);
        if (!at_register(cursor_, "X") || !(dialect_.free_form ? after.after_blanks().at_end() : after.at_field_end()))
            return false;
        const bool is_symbol = at_symbol();
        if (is_symbol && !dialect_.free_form)
            pass_.warn(start_, "this is the symbol X; write 0,X for the index register, or X+0 to be clear");
        if (!is_symbol) cursor_ = after;
        return !is_symbol;
    }

    void memory() {
        if (take_lone_index()) return emit(opcode_for(Mode::indexed, "indexed"));
        const bool is_number = at_number(cursor_);
        const bool angled = cursor_.take('<'), force_extended = !angled && cursor_.take('>');
        // The mark of ASxxxx, which gives an instruction that has no direct mode the extended one.
        const Cursor next = cursor_.after(1);
        const bool starred =
            cursor_.peek() == '*' && (next.at_name() || next.peek() == '(' || (at_number(next) && next.peek() != '%'));
        if (starred) cursor_ = next;
        const bool force_direct = angled || (starred && keyword_.opcode(Mode::direct));
        const Value address = cursor_.peek() == ',' ? Value{} : operands_.value(cursor_, 0xFFFF);
        const int64_t number = address.number;
        const bool in_page_zero = number >= 0 && number <= 0xFF;

        if (operands_.take_comma(cursor_)) {
            cursor_.skip_blanks();
            if (at_register(cursor_, "YSU")) throw Fault{cursor_.at, "the 6800 has only one index register, X"};
            if (!at_register(cursor_, "X")) throw Fault{cursor_.at, "expected X after the comma"};
            ++cursor_.at;
            if (!in_page_zero)
                pass_.error(start_, fmt::format("an index offset must be from 0 to 255, not {}", number));
            return emit(opcode_for(Mode::indexed, "indexed"), number);
        }
        if (address.is_long_text()) {
            operands_.refuses_text(address, start_, "the address");
        } else if (address.text) {
            pass_.warn(start_,
                       fmt::format("this is the address ${:02X}; the character itself needs a '#' before it", number));
        }
        // The X of "STX SAVE X" may well be a comment, but "LDAA 5 X" has probably lost its comma.
        if (in_page_zero && is_number && pass_.syntax().unmarked_comments && !dialect_.free_form &&
            is_blank(cursor_.peek()) && is_lone_index(cursor_.after_blanks()))
            pass_.warn(cursor_.after_blanks().at, "this is a comment: the index register needs a comma before it");
        if (force_direct && !in_page_zero)
            pass_.error(start_, fmt::format("${:04X} is not in page zero, so it cannot be direct", number & 0xFFFF));
        if (number < -0x8000 || number > 0xFFFF) pass_.error(start_, fmt::format("{} is not an address", number));
        const bool may_be_direct = !force_extended && keyword_.opcode(Mode::direct) && in_page_zero;
        const bool direct = force_direct || (may_be_direct && prefers_direct(address));
        emit(direct ? opcode_for(Mode::direct, "direct") : opcode_for(Mode::extended, "extended"), number);
    }

    bool prefers_direct(const Value& address) {
        if (pass_.frame().always_extended) return false;
        if (!address.forward) return true;
        const bool direct = dialect_.forward_direct;
        if (!address.known) return direct && pass_.counter.address() < 0x100;
        const Dialect* rival = dialect_with(pass_.syntax().doubts, &Dialect::forward_direct, !direct);
        const std::string here = direct ? "direct" : "extended", there = direct ? "extended" : "direct";
        if (rival != nullptr && pass_.first_time("forward reference"))
            pass_.warn_of_rival(start_, *rival, "a forward reference to page zero is " + here, there);
        return direct;
    }

    uint8_t opcode_for(Mode mode, std::string_view mode_name) const {
        if (const std::optional<uint8_t> opcode = keyword_.opcode(mode)) return *opcode;
        const bool on_6801 = keyword_.name == "JSR" && mode == Mode::direct;
        throw Fault{start_, fmt::format("{} has no {} mode{}", keyword_.name, mode_name,
                                        on_6801 ? ": this is a 6801 instruction, and its opcode halts a 6800" : "")};
    }

    void emit(uint8_t opcode, int64_t operand = 0) {
        const size_t length = kOpcodes[opcode].length();
        const std::array bytes{opcode, static_cast<uint8_t>(length == 3 ? operand >> 8 : operand),
                               static_cast<uint8_t>(operand)};
        pass_.listing.row.cycles = kOpcodes[opcode].cycles;
        pass_.output.emit({bytes.data(), length}, SourceLine::Kind::instruction);
    }

    Pass& pass_;
    Operands& operands_ = pass_.operands;
    const Dialect& dialect_ = pass_.dialect();
    Cursor& cursor_;
    const Keyword& keyword_;
    size_t start_;  // of the operand
};

}  // namespace

void encode_instruction(Pass& pass, Statement& statement) {
    Encoder(pass, statement).run();
}

}  // namespace phi2::assembler
