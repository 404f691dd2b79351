#include "phi2/assembler/input/dialect_detector.h"

#include <algorithm>
#include <unordered_set>
#include <vector>

#include "phi2/assembler/input/macros.h"
#include "phi2/assembler/input/text_constants.h"
#include "phi2/assembler/limits.h"
#include "phi2/assembler/syntax/literals.h"
#include "phi2/assembler/syntax/lookalikes.h"
#include "phi2/assembler/syntax/operators.h"
#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

constexpr DialectClue kUnmarkedComment{kFieldDialects, 10, 10};  // a single one may be a forgotten semicolon
constexpr DialectClue kOddComment{kFieldDialects, 3};            // one that might be an expression after all
constexpr DialectClue kStarComment{kFieldDialects, kStrong};
constexpr DialectClue kStarAfterOperand{kFieldDialects, 2};
constexpr DialectClue kBlankInOperand{kFreeDialects, 6};
constexpr DialectClue kSpacedAccumulator{kFieldDialects | kAs, kStrong};
constexpr DialectClue kDottedDirective{kTasm, 12};
constexpr DialectClue kPlainDirective{kAllDialects & ~kTasm, kStrong};
constexpr DialectClue kStarOrigin{kCrasm | kTasm, 6};
constexpr DialectClue kByteSelector{kAllDialects & ~(kAs0 | kTsc), kStrong};
constexpr DialectClue kAmpersandArgument{kTsc, 12};
constexpr DialectClue kBackslashArgument{kMotorola | kCrasm, kStrong};
constexpr DialectClue kNamedParameter{kAs, 6};
constexpr DialectClue kMarkedParameter{kMotorola, 12};
constexpr DialectClue kJoinedLabel{kAllDialects & ~kAs, 12};  // L&N is meant to be seen outside its macro
constexpr DialectClue kNumericLabel{kTsc, 12};
constexpr DialectClue kNamelessLabel{kAs, kStrong};
constexpr DialectClue kDuplication{kAs, 12};
constexpr DialectClue kEscape{kFreeDialects, 2};
constexpr DialectClue kStringSymbol{kAs, kStrong};
constexpr DialectClue kGoesOnAfterEnd{kAs0, 50};
constexpr DialectClue kNoCpu{kFieldDialects | kTasm, 1};
constexpr DialectClue kNoDots{kAllDialects & ~kTasm, 2};

bool takes_expressions(const Statement& statement) {
    using enum Action;
    return statement.is(instruction, equate, assign, origin, bytes, words, portable_words, reserve, storage) ||
           is_between(statement.keyword->action, if_true, if_not_positive);
}

// Whether `before` uses, and does not define, the label of the first statement in `after`.
bool uses_next_label(std::string_view before, std::string_view after, const Layout& layout) {
    const std::string_view label = first_statement(after, layout).label;
    bool used = false;
    for (size_t lines = 0; !label.empty() && !before.empty() && lines < kMaxLines; ++lines) {
        const Statement statement = first_statement(before, layout);
        if (statement.label == label) return false;
        for (Cursor cursor = statement.operands; !cursor.at_field_end();) {
            const std::string_view name = cursor.take_name();
            used = used || name == label;
            if (name.empty()) ++cursor.at;
        }
    }
    return used;
}

// Whether `text` is a further part of a program: an ORG, and in time another END.
bool is_further_part(std::string_view text, const Layout& layout) {
    if (!first_statement(text, layout).is(Action::origin)) return false;
    for (size_t lines = 0; !text.empty() && lines < kMaxLines; ++lines)
        if (first_statement(text, layout).is(Action::end)) return true;
    return false;
}

class DialectDetector {
public:
    explicit DialectDetector(Syntax& syntax) : syntax_(syntax) {}

    const Dialect* stated = nullptr;
    bool has_org = false;

    void read(std::string_view text) {
        const Layout layout = syntax_.layout;
        const auto is_macro = [this](std::string_view word) { return !macros_.empty() && macros_.contains(word); };
        const std::string_view all = text;
        for (size_t lines = 0; !text.empty() && lines < kMaxLines; ++lines) {
            const Statement statement = split_statement(take_line(text), layout, is_macro);
            examine(statement);
            if (!statement.is(Action::end) || condition_depth_ > 0 || macro_depth_ > 0 || has_seen(&kGoesOnAfterEnd))
                continue;
            if (!uses_next_label(all.substr(0, all.size() - text.size()), text, layout) &&
                !is_further_part(text, layout))
                break;
            note(kGoesOnAfterEnd);
        }
        settle_words();
        if (!text_labels_.empty()) find_text_references(all);
        syntax_.layout.flush_left = indented_ == 0 && unindented_ > 0;
        if (!saw_cpu_ && !syntax_.guessed) note(kNoCpu);
        if (!has_seen(&kDottedDirective) && !syntax_.guessed) note(kNoDots);
    }

private:
    bool has_seen(const void* kind) const { return std::find(seen_.begin(), seen_.end(), kind) != seen_.end(); }

    void note(const DialectClue& clue) { note(&clue, clue); }

    void note(const void* kind, const DialectClue& clue) {
        if (clue.native == kAllDialects || std::count(seen_.begin(), seen_.end(), kind) == clue.times) return;
        seen_.push_back(kind);
        syntax_.clues.push_back(clue);
    }

    // Operators are words if some line shows it, and no other comment lacks its mark.
    void settle_words() {
        const auto is_operator = [this](std::string_view prefix) { return !prefix_labels_.contains(prefix); };
        const bool shown = saw_word_operator_ || std::any_of(prefixes_.begin(), prefixes_.end(), is_operator);
        if (has_seen(&kUnmarkedComment) || has_seen(&kOddComment)) {
            syntax_.words = Words::comments;
        } else if (shown && may_guess_) {
            syntax_.words = Words::operators;
        }
        if (syntax_.words == Words::operators) return;
        for (const Cursor& comment : worded_tails_) note_tail_comment(comment);
    }

    void find_text_references(std::string_view text) {
        for (size_t at = text.find('&'); at != text.npos; at = text.find('&', at + 1))
            if (text_labels_.contains(Cursor{text, at + 1}.take_while(is_constant_part))) syntax_.text_constants = true;
    }

    void examine(const Statement& statement) {
        if (statement.star_comment)
            note(is_plain_star_origin(statement.operands.line.substr(syntax_.layout.margin)) ? kStarOrigin
                                                                                             : kStarComment);
        if (macro_depth_ > 0) examine_macro_line(statement.operands);
        if (macro_depth_ > 0 && !statement.label.empty() && statement.operation.empty() &&
            statement.operands.peek() == '&' && statement.operands.after(1).at_name())
            note(kJoinedLabel);
        if (equal_ignoring_case(statement.operation, ".CR") && is_digit(statement.operands.peek()) && stated == nullptr)
            stated = find_dialect("sb");
        if (is_prefix_word(statement.label)) prefix_labels_.insert(statement.label);
        if (statement.keyword == nullptr) return;
        if (statement.label.empty()) ++(statement.is_flush_left ? unindented_ : indented_);
        if (statement.label == "*" || statement.label == "$") {
            note(kStarOrigin);
        } else if (!statement.label.empty() && !Cursor{statement.label}.at_name()) {
            note(is_digit(statement.label[0]) ? kNumericLabel : kNamelessLabel);
        }
        if (statement.keyword->action != Action::instruction) examine_directive(statement);
        if (takes_expressions(statement)) examine_operands(statement);
        if (statement.operands.rest().find('\\') != std::string_view::npos) examine_strings(statement.operands);
    }

    void examine_strings(Cursor cursor) {
        while (!cursor.at_end()) {
            const size_t start = cursor.at;
            skip_token(cursor, dialect_of(kAs));
            if (has_common_escape(cursor.since(start))) return note(kEscape);
        }
    }

    void note_comment(const Cursor& comment) {
        note(kUnmarkedComment);
        if (!syntax_.unmarked_comments) syntax_.unmarked_comments = classify_comment(comment) == Lookalike::none;
    }

    void note_tail_comment(const Cursor& comment) {
        is_one_of(comment.peek(), "+-/%&|^<>!#") ? note(kOddComment) : note_comment(comment);
    }

    void examine_macro_line(Cursor cursor) {
        for (cursor.at = 0; !cursor.at_end(); ++cursor.at) {
            if (is_digit(cursor.peek(1)) && cursor.peek() == '\\') note(kBackslashArgument);
            const bool starts_term = cursor.at == 0 || is_one_of(cursor.line[cursor.at - 1], " \t#,+-*/$'");
            if (is_digit(cursor.peek(1)) && cursor.peek() == '&' && starts_term) note(kAmpersandArgument);
        }
    }

    void examine_directive(const Statement& statement) {
        const Keyword& keyword = *statement.keyword;
        Cursor operands = statement.operands;
        if (is_one_of(statement.operation[0], ".#")) {
            if (keyword.action != Action::include && !is_conditional(keyword.action)) note(kDottedDirective);
            if (keyword.native == kTasm) syntax_.tasm_directives = true;
        } else {
            note(&keyword, {keyword.native, kStrong});
            if (is_letter(statement.operation[0])) note(kPlainDirective);
        }
        if (keyword.name == "TITL") saw_word_operator_ = true;  // its assemblers have them
        if (may_define_text_constant(statement)) text_labels_.insert(statement.label);
        if (statement.is(Action::cpu)) saw_cpu_ = true;
        if (statement.is(Action::end_relocation)) syntax_.rorg_is_phase = true;
        if (Cursor text = operands; statement.is(Action::equate) && text.peek() == '"') {
            skip_quoted(text, dialect_of(kMotorola));
            if (text.since(operands.at).size() > kLongestCharacter + 2) note(kStringSymbol);
        }
        if (statement.is(Action::origin)) has_org = true;
        if (opens_condition(keyword.action)) ++condition_depth_;
        if (statement.is(Action::end_if)) --condition_depth_;
        if (statement.is(Action::dialect) && stated == nullptr) stated = find_dialect(operands.take_name());
        if (opens_block(keyword.action)) ++macro_depth_;
        if (statement.is(Action::end_block) && macro_depth_ > 0) --macro_depth_;
        if (statement.is(Action::macro, Action::macro_from_zero))
            macros_.insert(statement.label.empty() ? operands.take_name() : statement.label);
        if (Cursor name = operands; statement.is(Action::macro) && !take_marked_parameter(name).empty() &&
                                    (name.peek() == ',' || name.after_blanks().at_end()))
            note(kMarkedParameter);
        if (statement.is(Action::macro) && !statement.label.empty() && !operands.take_name().empty() &&
            (operands.peek() == ',' || operands.after_blanks().at_end()))
            note(kNamedParameter);
    }

    void examine_operands(const Statement& statement) {
        Cursor cursor = statement.operands;
        const Keyword* keyword = statement.keyword;
        if (keyword->with_accumulator[0] != nullptr && is_one_of(upper_case(cursor.peek()), "AB") &&
            cursor.after(1).at_field_end()) {
            note(kSpacedAccumulator);
            keyword = keyword->with_accumulator[0];
            cursor = cursor.after(1).after_blanks();
        }
        if (keyword->opcode(Mode::inherent)) {
            if (!cursor.at_end()) note_comment(cursor);
            return;
        }
        if (keyword->action != Action::instruction && at_duplication(cursor)) return note(kDuplication);
        if (cursor.peek() == '#' && is_one_of(cursor.peek(1), "<>")) note(kByteSelector);
        if (cursor.take('#')) cursor.skip_blanks();
        const Cursor operand = cursor;
        if (skip_field(cursor)) return note(kBlankInOperand);
        const Tail tail = classify_tail(cursor);
        const char first = cursor.after_blanks().peek();
        if (tail == Tail::comment) examine_comment(operand, cursor.after_blanks());
        if (tail == Tail::operand) note(kBlankInOperand);
        if (tail == Tail::ambiguous && first == '*') note(kStarAfterOperand);
    }

    void examine_comment(const Cursor& operand, const Cursor& comment) {
        const std::optional<WordedOperand> worded = read_worded_operand(operand);
        if (!worded) return note_tail_comment(comment);
        worded_tails_.push_back(comment);
        saw_word_operator_ = saw_word_operator_ || worded->is_sure;
        if (!worded->prefix.empty()) prefixes_.insert(worded->prefix);
    }

    // Moves past the operand field. Returns whether it ends in an operator, and more follows it.
    bool skip_field(Cursor& cursor) {
        bool incomplete = false;
        int open = 0;
        for (const size_t start = cursor.at; !cursor.at_end() && (open > 0 || !is_blank(cursor.peek()));) {
            const char c = cursor.peek();
            if (is_quote(c)) {
                skip_quoted(cursor, dialect_of(at_spaced_string(cursor) || cursor.peek(1) == '\\' ? kAs : kMotorola));
                incomplete = false;
                continue;
            }
            if (c == '&' && cursor.after(1).at_name() && macro_depth_ == 0 &&
                (cursor.at == start || (incomplete && !is_one_of(cursor.line[cursor.at - 1], "&!"))))
                syntax_.text_constants = true;
            open += c == '(' ? 1 : c == ')' ? -1 : 0;
            const bool is_location = c == '*' && (cursor.at == start || incomplete);
            incomplete = is_operator_character(c) && !is_location;
            ++cursor.at;
        }
        return incomplete && !cursor.after_blanks().at_end();
    }

    Syntax& syntax_;
    std::vector<const void*> seen_;
    std::unordered_set<std::string_view> macros_;
    using Names = std::unordered_set<std::string_view, Caseless, Caseless>;
    Names text_labels_, prefixes_, prefix_labels_;
    std::vector<Cursor> worded_tails_;  // comments, unless operators are words
    const bool may_guess_ = syntax_.dialect == nullptr || syntax_.guessed;
    bool saw_word_operator_ = false;
    int indented_ = 0, unindented_ = 0, macro_depth_ = 0, condition_depth_ = 0;
    bool saw_cpu_ = false;
};

}  // namespace

Syntax detect_syntax(std::string_view text, const Syntax& outer) {
    Syntax syntax = outer;
    syntax.layout = detect_layout(text);
    DialectDetector detector(syntax);
    detector.read(text);
    const bool may_guess = outer.dialect == nullptr || outer.guessed;
    if (detector.stated == nullptr && may_guess && syntax.text_constants) detector.stated = &dialect_of(kA09);
    if (detector.stated != nullptr) {
        if (syntax.words == Words::operators) syntax.words = Words::doubtful;
        syntax.dialect = detector.stated;
        syntax.guessed = false;
        syntax.rivals = syntax.doubts = syntax.arithmetic_rivals = 0;
    } else if (may_guess) {
        guess_dialect(syntax);
    }
    syntax.layout.indented_labels = syntax.dialect->indented_labels;
    syntax.layout.sb_directives = syntax.dialect->bit == kSb;
    if (!syntax.dialect->has_unmarked_comments()) {
        syntax.layout.star_origin = StarOrigin::always;
    } else if (syntax.guessed && !detector.has_org && outer.dialect == nullptr) {
        syntax.layout.star_origin = StarOrigin::with_plain_address;
    }
    return syntax;
}

}  // namespace phi2::assembler
