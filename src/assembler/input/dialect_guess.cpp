// Weighing the clues to a dialect.
#include <algorithm>
#include <array>

#include "phi2/assembler/input/dialect_detector.h"

namespace phi2::assembler {
namespace {

constexpr size_t kFewClues = 100;  // among more, none stands alone
constexpr int kDecisive = 10;      // a clue of this weight needs no other to bear it out

struct Verdict {
    const Dialect* best;
    int penalty;  // of the best
    DialectSet plausible = 0;
};

Verdict weigh(const std::vector<DialectClue>& clues, const DialectClue* left_out = nullptr) {
    std::array<int, kDialects.size()> penalties{};
    for (const DialectClue& clue : clues)
        for (size_t index = 0; index < kDialects.size(); ++index)
            if (&clue != left_out && (clue.native & kDialects[index].bit) == 0) penalties[index] += clue.weight;
    const auto best = static_cast<size_t>(std::min_element(penalties.begin(), penalties.end()) - penalties.begin());
    Verdict verdict{&kDialects[best], penalties[best]};
    for (size_t index = 0; index < kDialects.size(); ++index)
        if (penalties[index] < verdict.penalty + kStrong) verdict.plausible |= kDialects[index].bit;
    return verdict;
}

}  // namespace

void guess_dialect(Syntax& syntax) {
    const Verdict verdict = weigh(syntax.clues);
    const auto others = static_cast<DialectSet>(kAllDialects & ~verdict.best->bit);
    syntax.dialect = verdict.best;
    syntax.guessed = true;
    syntax.doubts = syntax.rivals = verdict.plausible & others;
    // One CPU line or one DB may choose the dialect, but it is too little to rule out what the file would be without
    // it.
    if (verdict.best->bit != kMotorola && syntax.clues.size() <= kFewClues)
        for (const DialectClue& clue : syntax.clues)
            if (const Verdict without = weigh(syntax.clues, &clue);
                clue.weight < kDecisive && without.best->bit == kMotorola)
                syntax.doubts |= without.plausible & others;
    const bool only_dots = syntax.dialect->bit == kTasm && !syntax.tasm_directives;
    syntax.arithmetic_rivals = verdict.penalty > 0 || only_dots ? others : syntax.rivals;
}

}  // namespace phi2::assembler
