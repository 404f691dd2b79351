// tools/run, in a stand-in checkout. Its PATH holds a few real utilities, and mocks that only print their arguments.
#ifndef _WIN32
#include <gmock/gmock.h>

#include "phi2/base/text.h"
#include "support/scratch.h"

namespace phi2::test {
namespace {

class Tools : public testing::Test {
protected:
    Tools() {
        scratch.write("a checkout/tools/packages",
                      "# a comment\n\nrun cmake command:cmake\ntest other command:other\n");
        scratch.shell("cp " + shell_word(source_path("tools/run")) + " " + shell_word(source_path("tools/setup.sh")) +
                      " 'a checkout/tools' && mkdir bin && for name in bash env dirname readlink nproc sed grep mkdir "
                      "cat; do ln -s \"$(command -v $name)\" bin; done");
        mock("bin/cmake", "echo cmake; cat");
        mock("bin/id", "echo 1000");
        mock("a checkout/build/phi2", R"(printf '[%s]' "$@"; cat; [ "$DISPLAY$1" != :deaddebug ] || exit 2)");
    }
    void mock(const std::string& name, const std::string& body) const {
        scratch.shell("chmod +x " + shell_word(scratch.write(name, "#!/bin/sh\n" + body + "\n")));
    }
    Outcome run(const std::string& variables, const std::string& arguments = "", std::string_view input = "") const {
        return scratch.shell("env -i PATH=\"$PWD/bin\" " + variables + " 'a checkout/tools/run' " + arguments, input);
    }

    Scratch scratch;
};

TEST_F(Tools, RunLeavesArgumentsInputAndOutputToPhi2) {
    const Outcome outcome = run("", "asm 'my file.asm' ''", "typed");
    EXPECT_EQ(outcome.out, "[asm][my file.asm][]typed");
    EXPECT_THAT(outcome.err, testing::HasSubstr("cmake"));

    mock("a checkout/build/phi2", "cat \"$1\"; exit 1");
    scratch.write("here.txt", "found");
    const Outcome relative = run("", "here.txt");
    EXPECT_EQ(relative.out, "found");
    EXPECT_EQ(relative.status, 1);
}

TEST_F(Tools, RunOpensTheDebuggerOnlyOnADisplay) {
    EXPECT_EQ(run("OSTYPE=linux").out, "[regress][byte1979]");
    EXPECT_EQ(run("DISPLAY=:0").out, "[debug][byte1979]");
    EXPECT_EQ(run("DISPLAY=:dead").out, "[debug][byte1979][regress][byte1979]");
}

TEST_F(Tools, RunNamesWhatIsMissingAndInstallsItWhereItCan) {
    scratch.write("a checkout/tools/packages", "run cmake command:cmake\nrun absent command:absent\ntest other -\n");
    Outcome outcome = run("", "list");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::EndsWith("then try again: absent\n"));

    mock("bin/apt-get", "echo apt-get \"$@\"");
    EXPECT_THAT(run("", "list").err, testing::EndsWith("as root run: apt-get install absent\n"));

    mock("bin/sudo", "echo sudo; \"$@\"");
    outcome = run("", "list");
    EXPECT_EQ(outcome.out, "[list]");
    EXPECT_THAT(outcome.err, testing::StartsWith("Installing with apt: absent\nsudo\napt-get"));
    EXPECT_THAT(outcome.err, testing::HasSubstr("install -y --no-install-recommends absent\n"));

    mock("bin/id", "echo 0");
    EXPECT_THAT(run("", "list").err, testing::StartsWith("Installing with apt: absent\napt-get"));

    mock("bin/cmake", "[ \"$1\" != --build ]");
    outcome = run("", "list");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
}

TEST_F(Tools, RunKnowsOtherSystemsNames) {
    scratch.write("a checkout/tools/packages", "run one command:absent keg rpm arch\nrun two command:absent - - -\n");
    mock("bin/sudo", "echo sudo; \"$@\"");
    for (const auto& [manager, commands] : {std::pair<std::string, std::string>{"brew", "keg\nbrew install keg\n"},
                                            {"pacman", "arch\nsudo\npacman -S --needed --noconfirm arch\n"},
                                            {"dnf", "rpm\nsudo\ndnf install -y rpm\n"}}) {
        mock("bin/" + manager, "echo " + manager + " \"$@\"");
        const Outcome outcome = run("", "list");
        EXPECT_EQ(outcome.out, "[list]");
        EXPECT_THAT(outcome.err, testing::HasSubstr(": " + commands));
    }
}

}  // namespace
}  // namespace phi2::test
#endif
