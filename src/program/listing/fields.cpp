// What follows a line's address. Words such as BE, DB and ADDA may be bytes, a label or the operation, so the
// operation is found first, and what it calls for decides the rest.
#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/isa/opcodes.h"
#include "phi2/program/listing/row.h"

namespace phi2::listing {
namespace {

using Words = std::span<const Word>;

bool has_opcode(const Keyword* keyword, uint8_t opcode) {
    return keyword != nullptr && keyword->opcode(kOpcodes[opcode].mode) == opcode;
}

bool is_name(std::string_view text) {
    Cursor cursor{text};
    if (cursor.take_name().empty()) return false;
    while (cursor.take(':')) continue;
    return cursor.at_line_end();
}

// Cycles in brackets, a flag, a value after =, or the bytes as text.
bool is_annotation(std::string_view text) {
    using assembler::is_one_of;
    return is_one_of(text.front(), "[(\"=") || is_one_of(text.back(), "])") || text == ".." ||
           (text.size() == 1 && is_one_of(text[0], "ARPDBCN+-:|>"));
}

// How many characters of `tail` are not the bytes as text. Nothing if it is no such column.
std::optional<size_t> wrong_characters(std::string_view tail, const std::vector<Byte>& bytes, size_t* first = nullptr) {
    tail = trim(tail);
    const bool framed = tail.size() == bytes.size() + 2 && !assembler::is_alphanumeric(tail.front()) &&
                        !assembler::is_alphanumeric(tail.back());
    if (framed) tail = tail.substr(1, bytes.size());
    if (tail.empty() || tail.size() > bytes.size()) return std::nullopt;
    size_t skipped = 0, wrong = 0;
    while (skipped + tail.size() < bytes.size() && (bytes[skipped].value <= ' ' || bytes[skipped].value > '~'))
        ++skipped;
    for (size_t index = 0; index < tail.size(); ++index) {
        const Byte& byte = bytes[skipped + index];
        const auto plain = static_cast<char>(byte.value & 0x7F);
        const bool hidden =
            assembler::is_one_of(tail[index], ". _") && (byte.value > '~' || !assembler::is_alphanumeric(plain));
        if (hidden || assembler::upper_case(tail[index]) == assembler::upper_case(plain)) continue;
        if (wrong++ == 0 && first != nullptr) *first = skipped + index;
    }
    const bool fits =
        wrong == 0 || (framed && tail.size() > 4) || (tail.size() == bytes.size() && wrong * 4 <= tail.size());
    return fits ? std::optional(wrong) : std::nullopt;
}

class FieldReader {
public:
    FieldReader(Row& row, Words words, const Layout& layout) : row_(row), words_(words), layout_(layout) {}

    void read() {
        const Row blank = row_;
        const bool ends_in_text = read_bare_row();
        const size_t operation = ends_in_text ? words_.size() : find_operation();
        if (operation == words_.size()) return;
        row_ = blank;
        row_.swapped = false;
        read_statement(operation);
    }

private:
    std::string_view text(size_t index) const { return index < words_.size() ? words_[index].text : ""; }
    bool group_at(size_t index) const { return is_group(text(index)); }
    // The gap that the bytes before this word have between them.
    size_t usual_gap(size_t index) const { return index > 1 ? words_[1].gap : 1; }

    bool is_line_number(size_t index) const {
        const std::string_view digits = text(index).substr(0, text(index).find('+'));
        return layout_.numbers == Layout::Numbers::after_bytes && is_decimal(digits) &&
               words_[index].gap > (index == 0 ? 6U : 1U);
    }

    void take_group(const Word& word) {
        const size_t before = row_.bytes.size();
        row_.has_groups |= has_digit(word.text);
        for (size_t at = 0; at + 2 <= word.text.size(); at += 2) {
            while (at < word.text.size() && !is_hex(word.text.substr(at, 1))) ++at;
            if (const std::string_view digits = word.text.substr(at, 2); digits.size() == 2 && is_hex(digits))
                row_.bytes.push_back(
                    {static_cast<uint8_t>(number_of(digits)), true, static_cast<uint16_t>(word.at + at)});
        }
        row_.last_group = row_.bytes.size() - before;
    }

    // od and plain hexdump print octal bytes, or 16-bit words in a PC's order.
    bool take_unix_group(const Word& word) {
        const size_t digits = word.text.size();
        const bool octal = (digits == 3 || digits == 6) && word.text.find_first_not_of("01234567") == word.text.npos;
        if (!row_.swapped || !(octal || (digits == 4 && is_hex(word.text)))) return false;
        const uint32_t number = number_of(word.text, octal ? 8 : 16);
        row_.last_group = digits == 3 ? 1 : 2;
        if (number >> (8 * row_.last_group) != 0) return false;
        for (size_t index = 0; index < row_.last_group; ++index)
            row_.bytes.push_back({static_cast<uint8_t>(number >> (8 * index)), true, static_cast<uint16_t>(word.at)});
        return row_.has_groups = true;
    }

    void fail(size_t index) {
        row_.error = misread(words_[index]);
        row_.has_groups |= group_at(index + 1) && has_digit(text(index + 1));
    }

    // Reads the row as if it had no operation. True if it ends with its bytes as text.
    bool read_bare_row() {
        size_t index = 0;
        for (; index < words_.size() && !is_line_number(index); ++index) {
            const Word& word = words_[index];
            const bool apart = index > 0 && word.gap > usual_gap(index);
            if ((apart || !is_group(word.text)) && take_text(index)) break;
            const bool far = word.gap > (index == 0 ? 7 : usual_gap(index) + 2) && !group_at(index + 1);
            if (far && (index > 0 || is_name(word.text)) &&
                (index != 1 || !row_.text.substr(0, word.at).ends_with('\t')))
                break;
            if (take_unix_group(word)) continue;
            if (is_group(word.text) ||
                (is_dollar_group(word.text) && row_.address && has_digit(row_.text.substr(0, words_[0].at)))) {
                take_group(word);
            } else if (is_placeholder(word.text) && row_.address) {
                row_.bytes.push_back({0, false, static_cast<uint16_t>(word.at)});
            } else if (index == 0 || (word.text != "-" && word.text != "|") || !group_at(index + 2)) {
                break;
            }
        }
        row_.swapped &= row_.last_group == 2;
        if (index < words_.size() && !row_.has_text) read_tail(index);
        return row_.has_text;
    }

    bool take_text(size_t index) {
        size_t first = 0;
        const std::optional<size_t> wrong = wrong_characters(row_.text.substr(words_[index].at), row_.bytes, &first);
        if (wrong.value_or(0) > 0)
            row_.warning = {row_.bytes[first].at,
                            fmt::format("${:02X} disagrees with the text beside it", row_.bytes[first].value)};
        return row_.has_text = wrong.has_value();
    }

    // A row's checksum, such as ":5A", "= 04D2" or "(90)", or a number that stands apart at its end.
    bool take_checksum(size_t index) {
        constexpr std::string_view kOpeners = ":=([</|*-", kClosers = ")]>";
        const bool marked = assembler::is_one_of(text(index)[0], kOpeners);
        if (row_.bytes.empty() || is_line_number(index) || (!marked && words_[index].gap <= usual_gap(index) + 1))
            return false;
        if (keyword_at(index) != nullptr && (row_.bytes.size() < 8 || !group_at(index))) return false;  // FCC
        if (marked && text(index).size() == 1) ++index;
        if (index >= words_.size()) return false;
        Word sum = words_[index];
        if (assembler::is_one_of(sum.text.front(), kOpeners)) sum = {sum.text.substr(1), sum.at + 1};
        if (!sum.text.empty() && assembler::is_one_of(sum.text.back(), kClosers)) sum.text.remove_suffix(1);
        if (!is_hex(sum.text) || sum.text.size() > 5 || (index + 1 < words_.size() && !take_text(index + 1)))
            return false;
        row_.checksum = sum;
        return true;
    }

    // After the bytes of a row with no known operation come a misread byte, a checksum, a label, a macro or prose.
    void read_tail(size_t index) {
        const std::string_view word = text(index);
        if (take_checksum(index)) return;
        if (row_.address && index == 0 && assembler::is_one_of(word[0], "[(") && is_group(word.substr(1)))
            return fail(index);
        const bool last = index + 1 == words_.size(), next_is_group = group_at(index + 1);
        const bool close = words_[index].gap <= (index == 0 ? 6 : usual_gap(index) + 1) && !word.ends_with(':');
        const size_t width = index > 0 ? text(index - 1).size() : text(1).size();
        const bool damaged =
            is_nearly_hex(word) && (index > 0 ? has_digit(word) || word.size() == width
                                              : (last || next_is_group) && (has_digit(word) || word.size() % 2 == 0));
        if (!is_line_number(index) && word[0] != '"' && word[0] != '*' &&
            (close ? damaged || (word.size() == width && (last || next_is_group)) ||
                         (next_is_group && group_at(index + 2))
                   : is_nearly_hex(word) && next_is_group && !row_.bytes.empty()))
            return fail(index);
        for (; index < words_.size() && (is_line_number(index) || is_annotation(text(index))); ++index)
            take_number(index);
        if (is_name(text(index)) && (text(index).ends_with(':') || words_[index].column < layout_.operation_column) &&
            (row_.address || row_.number || (index + 1 == words_.size() && words_[index].column > 0) ||
             text(index).ends_with(':')) &&
            (row_.bytes.empty() || words_[index].column == layout_.label_column))
            take_label(index++);
        if (is_name(text(index))) row_.operation = text(index);
    }

    void take_number(size_t index) {
        if (is_line_number(index)) row_.number = number_of(text(index).substr(0, text(index).find('+')), 10);
    }
    void take_label(size_t index) { row_.label = text(index).substr(0, text(index).find(':')); }

    // The keyword at `index`, with the accumulator that follows it or that the opcode implies.
    const Keyword* keyword_at(size_t index, size_t* operand_at = nullptr) const {
        const std::string_view word = text(index).substr(0, text(index).find('#', 1)), next = text(index + 1);
        const bool origin =
            word.starts_with("*=") ||
            (word == "*" && (next.starts_with('=') || (row_.address && equal_ignoring_case(next, "EQU"))));
        const Keyword* keyword = assembler::find_keyword(origin ? "ORG" : word);
        if (keyword == nullptr) keyword = assembler::find_sb_keyword(word);
        if (keyword == nullptr || (word == "=" && (index == 0 || !is_name(text(index - 1))))) return nullptr;
        size_t end = words_[index].at + (origin && word != "*" ? 2 : word.size());
        if (word == "*") end = words_[index + 1].at + (next[0] == '=' ? 1 : next.size());
        const auto opcode = static_cast<uint8_t>(group_at(0) ? number_of(text(0).substr(0, 2)) : 0);
        const std::string_view accumulator = next.substr(0, next.find_first_of("#,"));
        for (const size_t which : {0U, 1U}) {
            const Keyword* joined = keyword->with_accumulator[which];
            const bool named = equal_ignoring_case(accumulator, which == 0 ? "A" : "B");
            const bool implied = has_opcode(joined, opcode) && !assembler::is_word_of(accumulator, "A B") &&
                                 !keyword->opcode(Mode::extended);
            if (joined == nullptr || has_opcode(keyword, opcode) || !(named || implied)) continue;
            if (named) end = words_[index + 1].at + (next.substr(1).starts_with(',') ? 2 : 1);
            keyword = joined;
            break;
        }
        if (operand_at != nullptr) *operand_at = end;
        return keyword;
    }

    // How likely the word is to be the operation, rather than bytes, a label or an operand. 0 if it cannot be.
    int likelihood(size_t index) const {
        const Keyword* keyword = keyword_at(index);
        if (keyword == nullptr || (index == 0 && group_at(0) && row_.address && words_[0].gap < 8)) return 0;
        if (keyword->is(Action::instruction) && row_.bytes.size() > 8) return 0;
        if (layout_.label_column > 0 && words_[index].column == layout_.label_column && text(index) != "*" &&
            keyword_at(index + 1) != nullptr)
            return 0;
        const std::string_view word = text(index), next = text(index + 1);
        if (index > 0 && group_at(0) && has_opcode(keyword, static_cast<uint8_t>(number_of(text(0).substr(0, 2)))))
            return 7;
        if (group_at(index)) {
            const bool stands_out = index == 0 || words_[index].gap > usual_gap(index) || word.size() != text(0).size();
            const bool has_operand = !next.empty() && !group_at(index + 1) && !is_name(next) && next[0] != '"';
            const bool amid_bytes = (group_at(index + 1) && group_at(index + 2)) || row_.bytes.size() > 9;
            return (stands_out || has_operand) && !amid_bytes && (word.size() == 4 || !next.empty()) ? 2 : 0;
        }

        if (keyword->is(Action::equate, Action::reserve)) return 6;
        if (assembler::is_word_of(word, "FCB FCC FDB ORG")) return 5;
        return keyword->is(Action::instruction) || is_data_directive(keyword->action) ? 3 : 1;
    }

    // It follows one name at most. The size of the words if there is none.
    size_t find_operation() const {
        size_t found = words_.size(), end = std::min<size_t>(words_.size(), 24), names = 0;
        int best = 0;
        for (size_t index = 0; index < end && names < 2; ++index) {
            const std::string_view word = text(index);
            const int score = likelihood(index);
            if (score > best) found = index, best = score;
            if (score > 0) end = std::min(end, index + (group_at(index) ? 4 : 2));
            if (word[0] == '*' && (score > 0 || row_.bytes.empty() || word.size() > 1 || words_[index].gap > 1)) break;
            if (!is_annotation(word) && !is_nearly_hex(word) && !is_placeholder(word) && !assembler::is_digit(word[0]))
                ++names;
        }
        return found;
    }

    bool is_whole_instruction() const {
        return row_.agrees() && row_.bytes.size() >= kOpcodes[row_.bytes[0].value].length();
    }

    // Whether the last word before the operation is the label, once the bytes before it have been taken.
    bool is_label(size_t index) const {
        const Word& word = words_[index];
        if (!is_name(word.text)) return false;
        if (word.text.ends_with(':') || (layout_.label_column > 0 && word.column >= layout_.label_column)) return true;
        if (!row_.emits()) return !is_group(word.text) || !row_.is(Action::origin, Action::end);
        if (index == 0)
            return word.gap >= 8 || !(is_group(word.text) || (is_nearly_hex(word.text) && word.text.size() % 2 == 0));
        if (is_whole_instruction()) return !is_target(index) || word.gap > 1;
        if (is_placeholder(word.text)) return false;
        const bool lacks_bytes =
            row_.agrees() && word.text.size() == 2 * (kOpcodes[row_.bytes[0].value].length() - row_.bytes.size());
        if (word.gap > usual_gap(index) && !(lacks_bytes && is_nearly_hex(word.text))) return true;
        return !is_group(word.text) &&
               !(is_nearly_hex(word.text) && (lacks_bytes || word.text.size() == text(index - 1).size()));
    }

    bool is_target(size_t index) const {
        return row_.keyword->opcode(Mode::relative) && row_.bytes.size() == 2 && text(index).size() == 4 &&
               is_hex(text(index));
    }

    void read_statement(size_t operation) {
        row_.operation = text(operation);
        row_.keyword = keyword_at(operation, &row_.operand_at);
        bool in_bytes = true;
        for (size_t index = 0; index < operation; ++index) {
            const Word& word = words_[index];
            const bool apart = is_whole_instruction() && word.gap > 1;
            if (index + 1 == operation && is_label(index)) {
                take_label(index);
            } else if (is_line_number(index)) {
                take_number(index);
                in_bytes = false;
            } else if (is_target(index)) {
                row_.value = word;
                in_bytes = false;
            } else if (in_bytes && !apart && is_group(word.text)) {
                take_group(word);
            } else if (is_annotation(word.text) || (is_whole_instruction() && is_decimal(word.text) &&
                                                    word.text.size() <= 2 && number_of(word.text, 10) <= 12)) {
                const size_t digits = std::min(word.text.find_first_not_of("=$"), word.text.size());
                if (word.text[0] == '=' && is_hex(word.text.substr(digits)))
                    row_.value = {word.text.substr(digits), word.at};
                in_bytes &= index == 0 && word.text == "=";
            } else if (row_.emits() || !row_.bytes.empty() || is_nearly_hex(word.text) || index > 0) {
                return fail(index);
            }
        }
        // Motorola prints a value or a count where the bytes would be.
        if (row_.bytes.size() == 2 && row_.last_group == 2 && layout_.numbers != Layout::Numbers::after_bytes &&
            (!row_.emits() || row_.is(Action::zeros)) &&
            !(row_.is(Action::storage, Action::zeros) && row_.bytes[0].value == 0 && row_.bytes[1].value == 0)) {
            row_.value = {row_.text.substr(row_.bytes[0].at, 4), row_.bytes[0].at};
            row_.bytes.clear();
        }
    }

    Row& row_;
    Words words_;
    const Layout& layout_;
};

}  // namespace

bool Row::agrees() const {
    return !bytes.empty() && has_opcode(keyword, bytes[0].value);
}

void read_fields(Row& row, std::span<const Word> words, const Layout& layout) {
    // TASM leaves no blank between six bytes and the label.
    if (!words.empty() && words[0].column + 12 == layout.label_column && words[0].text.size() > 12) {
        std::vector<Word> parted(words.begin(), words.end());
        parted[0].text = words[0].text.substr(0, 12);
        parted.insert(parted.begin() + 1, {words[0].text.substr(12), words[0].at + 12, layout.label_column, 1});
        return FieldReader(row, parted, layout).read();
    }
    FieldReader(row, words, layout).read();
}

}  // namespace phi2::listing
