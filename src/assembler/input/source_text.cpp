#include "phi2/assembler/input/source_text.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/statement.h"
#include "phi2/base/charset.h"
#include "phi2/base/encoding.h"

namespace phi2::assembler {
namespace {

constexpr char kNoBreakSpace = '\xA0';

// The strings and characters in a line. Nothing if $A0 parts its fields, and so is surely a space.
std::optional<std::vector<std::string_view>> strings_in(std::string_view line, const Layout& layout) {
    std::string spaced(line);
    std::replace(spaced.begin(), spaced.end(), kNoBreakSpace, ' ');
    const Statement statement = split_statement(spaced, layout, [](auto) { return false; });
    std::vector<std::string_view> strings;
    if (statement.keyword == nullptr) return strings;
    if (line.find(kNoBreakSpace) < statement.operands.at) return std::nullopt;
    const bool delimited = is_between(statement.keyword->action, Action::text, Action::text_high_bit);
    for (Cursor cursor{line, statement.operands.at}; !cursor.at_field_end();) {
        const size_t start = cursor.at;
        const char c = cursor.peek();
        const bool is_delimiter = delimited && !is_name_part(c) && c != ',' && c != kNoBreakSpace;
        if (is_delimiter) {
            cursor.at = std::min(line.find(c, start + 1), line.size() - 1) + 1;
        } else {
            skip_token(cursor, dialect_of(kAs));
        }
        if (is_delimiter || is_quote(c)) strings.push_back(cursor.since(start));
        if (c == ',') cursor.skip_blanks();
    }
    return strings;
}

}  // namespace

SourceText decode_source(std::string_view bytes) {
    SourceText plain{decode_text(bytes)};
    const Charset charset = detect_charset(bytes);
    if (charset != Charset::cp437 && charset != Charset::windows1252) return plain;
    const Layout layout = detect_layout(plain.text);
    std::string kept;
    std::set<int> doubtful;
    std::string_view raw = without_padding(bytes), decoded = plain.text;
    for (int number = 1; !raw.empty(); ++number) {
        const std::string_view line = raw.substr(0, raw.find_first_of("\r\n"));
        raw.remove_prefix(line.size());
        const bool ended = !raw.empty();
        if (ended) raw.remove_prefix(leading_line_end(raw));
        const auto strings = strings_in(line, layout);
        if (!strings) return plain;
        std::string text(take_line(decoded));
        bool has_high_bytes = false;
        for (const std::string_view string : *strings) {
            if (is_one_of(kNoBreakSpace, string)) doubtful.insert(number);
            has_high_bytes |= std::any_of(string.begin(), string.end(), [](char c) { return (c & 0x80) != 0; });
        }
        if (has_high_bytes) {  // each becomes the Latin-1 character that is stored as that byte
            text.clear();
            for (const char byte : line) text += as_utf8({&byte, 1});
        }
        kept.append(text).append(ended ? "\n" : "");
    }
    return charset == Charset::cp437 ? SourceText{kept} : SourceText{plain.text, doubtful};
}

}  // namespace phi2::assembler
