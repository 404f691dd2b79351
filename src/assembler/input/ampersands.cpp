#include "phi2/assembler/input/ampersands.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace phi2::assembler {
namespace {

bool is_joined_name_part(char c) {
    return is_name_part(c) || c == '&';
}

// Moves past the text that the character here opens, if something closes it. In 'A&MASK nothing does.
bool take_closed_text(Cursor& cursor) {
    const size_t closing = cursor.line.find(cursor.peek(), cursor.at + 1);
    if (closing == std::string_view::npos) return false;
    const Cursor after{cursor.line, closing + 1};
    const std::string_view text = after.since(cursor.at);
    const bool ends_value = after.at_field_end() || is_operator_character(after.peek()) || after.peek() == ')';
    if (cursor.peek() == '\'' && (!ends_value || text.find(" ;") != text.npos || text.ends_with(",'"))) return false;
    cursor = after;
    return true;
}

class AmpersandClassifier {
public:
    explicit AmpersandClassifier(std::string_view body) : body_(body), kinds_(body.size(), Ampersand::plain) {}

    std::vector<Ampersand> run(const Layout& layout) {
        for (std::string_view rest = body_; !rest.empty();)
            read(split_statement(take_line(rest), layout, [](auto) { return false; }));
        for (const std::string_view word : operands_)
            if (labels_.contains(word)) mark(word, Ampersand::joiner);
        for (size_t at = body_.find('&'); at != body_.npos; at = body_.find('&', at + 1)) {
            const Cursor next{body_, at + 1};
            if (next.peek() == '&' || (at > 0 && body_[at - 1] == '&') ||
                inner_names_.contains(Cursor(next).take_name()))
                kinds_[at] = Ampersand::plain;
        }
        return std::move(kinds_);
    }

private:
    void mark(std::string_view part, Ampersand kind) {
        std::fill_n(kinds_.begin() + (part.data() - body_.data()), part.size(), kind);
    }

    void read(const Statement& statement) {
        Cursor cursor = statement.operands;
        if (cursor.at_end()) return;
        if (statement.is(Action::for_each, Action::for_each_character)) inner_names_.insert(Cursor(cursor).take_name());
        // An & has cut the label or the operation short.
        const bool in_first_word = statement.operation.empty();
        if (cursor.peek() == '&' && (in_first_word || !is_blank(cursor.line[cursor.at - 1]))) {
            size_t start = cursor.at;
            while (start > 0 && is_name_part(cursor.line[start - 1])) --start;
            cursor.take_while(is_joined_name_part);
            const std::string_view word = cursor.since(start);
            mark(word, Ampersand::joiner);
            if (!cursor.take(':') && start > 0) return read_operands(cursor.after_blanks(), nullptr);
            labels_.insert(word);
            cursor.skip_blanks();
            const std::string_view operation = cursor.take_while(is_joined_name_part);
            mark(operation, Ampersand::joiner);
            return read_operands(cursor.after_blanks(), find_keyword(operation));
        }
        read_operands(cursor, statement.keyword);
    }

    void read_operands(Cursor cursor, const Keyword* keyword) {
        if (keyword != nullptr && keyword->is(Action::ignore, Action::title)) return;
        const size_t first = cursor.at;
        const bool delimited = keyword != nullptr &&
                               keyword->is(Action::text, Action::text_zero, Action::text_high_bit) &&
                               !is_alphanumeric(cursor.peek());
        for (bool wants_value = keyword != nullptr && !delimited; !cursor.at_end();) {
            const size_t start = cursor.at;
            const char c = cursor.peek();
            if ((is_quote(c) || (delimited && start == first)) && take_closed_text(cursor)) {
                mark(cursor.since(start + 1).substr(0, cursor.at - start - 2), Ampersand::in_text);
            } else if (is_quote(c)) {
                cursor.at = std::min(start + 2, cursor.line.size());
                cursor.take_while(is_joined_name_part);
            } else if (const std::string_view word = cursor.take_while(is_joined_name_part); !word.empty()) {
                mark(word, Ampersand::operand);
                if (word.find('&') != word.npos) operands_.push_back(word);
                if (wants_value) mark(word.substr(0, 1), Ampersand::joiner);
            } else {
                ++cursor.at;
            }
            wants_value = cursor.at == start + 1 && is_one_of(c, "#,(+-");
        }
    }

    std::string_view body_;
    std::vector<Ampersand> kinds_;
    std::vector<std::string_view> operands_;
    std::unordered_set<std::string_view, Caseless, Caseless> labels_, inner_names_;
};

}  // namespace

std::vector<Ampersand> classify_ampersands(std::string_view body, const Layout& layout) {
    if (!is_one_of('&', body)) return {};
    return AmpersandClassifier(body).run(layout);
}

}  // namespace phi2::assembler
