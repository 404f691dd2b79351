#ifndef _WIN32
#include <gmock/gmock.h>

#include "support/scratch.h"

namespace phi2::test {
namespace {

using testing::HasSubstr;

TEST(Completion, BashOffersWhatFitsEachPlace) {
    const Scratch scratch;
    scratch.write("my file.asm", "");
    scratch.write("folder/x", "");
    scratch.write("try.bash", R"(source <(phi2 completion bash)
        COMP_WORDS=(phi2 "$@") COMP_CWORD=$#
        _phi2
        printf '%s|' "${COMPREPLY[@]}")");
    const std::pair<std::string, std::string> cases[] = {
        {"reg", "regress|"},       {"run --mach", "--machine|"}, {"run --machine sw", "swtpc-flex|swtpc|"},
        {"run byte", "byte1979|"}, {"run my", "my file.asm|"},   {"run --machine = sb", "sbc6800|"},
        {"run -I ''", "folder|"},  {"run --cycles ''", "|"},     {"completion z", "zsh|"},
    };
    for (const auto& [words, offers] : cases) EXPECT_EQ(scratch.shell("bash try.bash " + words).out, offers) << words;
}

TEST(Completion, EveryOptionInTheHelpIsInTheManualAndInEachScript) {
    const Scratch scratch;
    const Outcome outcome = scratch.shell(R"(
        phi2 manual | tr -d '\\' >manual
        for shell in bash zsh fish; do phi2 completion $shell | sed 's/ -l / --/' >$shell; done
        for command in $(phi2 --help | sed -n '/^Commands/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'); do
            phi2 $command --help | sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p'
        done | sort -u | tee options | while read -r option; do grep -L -e "$option" manual bash zsh fish; done)");
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(scratch.read("options"), HasSubstr("--machine\n"));
}

}  // namespace
}  // namespace phi2::test
#endif
