// The SB-Assembler's data directives.
#include "phi2/assembler/statements/data_reader.h"
#include "phi2/assembler/syntax/literals.h"

namespace phi2::assembler {

// The SB-Assembler's text, between two of the character at the cursor. A backslash protects the next character.
void DataReader::sb_string() {
    const size_t start = cursor_.at;
    const char delimiter = cursor_.peek();
    if (cursor_.at_line_end() || is_blank(delimiter) || is_alphanumeric(delimiter))
        throw Fault{start, "expected text between two of the same mark"};
    for (++cursor_.at; !cursor_.take(delimiter); store(read_text_character(cursor_))) {
        cursor_.take('\\');
        if (cursor_.at_line_end()) throw Fault{start, "this string is never closed"};
    }
}

void DataReader::sb_numbers() {
    const std::string_view name = statement_.keyword->name;
    do {
        if (name == ".DB" && is_quote(cursor_.peek())) {
            sb_string();
        } else if (operands_.at_byte_prefix(cursor_)) {
            store(operands_.prefixed(cursor_));
        } else {
            store(operands_.value(cursor_, 0xFFFF).number, name == ".DB" ? 1 : 2, name == ".DR");
        }
    } while (take_comma());
}

void DataReader::sb_text() {
    const bool high_bits = cursor_.take('-');
    do cursor_.take('#') ? store(operands_.byte(cursor_)) : sb_string();
    while (take_comma());
    for (uint8_t& byte : bytes_) byte |= high_bits ? 0x80 : 0;
    if (statement_.keyword->name == ".AT" && !bytes_.empty()) bytes_.back() ^= 0x80;
    if (statement_.keyword->name == ".AZ") store(0);
}

void DataReader::sb_hex() {
    do {
        cursor_.take('.');
        const int high = digit_value(cursor_.peek()), low = digit_value(cursor_.peek(1));
        if (high >= 16 || low >= 16) throw Fault{cursor_.at, "expected two hex digits"};
        store(high * 16 + low);
        cursor_.at += 2;
    } while (!cursor_.at_field_end());
}

}  // namespace phi2::assembler
