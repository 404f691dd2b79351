// Internal: what every part of a pass needs: the line being read, messages about it, and the limits on work.
#pragma once

#include <fmt/core.h>

#include <set>
#include <string>
#include <string_view>

#include "phi2/assembler/limits.h"
#include "phi2/assembler/output/mentions.h"
#include "phi2/assembler/output/messages.h"

namespace phi2::assembler {

struct Work {
    size_t lines = 0, bytes = 0;
};

// What lasts from pass to pass.
struct Job {
    const AssemblerOptions& options;
    Sources sources;
    SymbolTable symbols;
    Work spent;
    std::set<std::string> wanted_names;  // see Assembly
};

// Everywhere, `at` is an offset in the current line.
class Context {
public:
    Context(Job& whole_job, int number) : job(whole_job), pass_number(number) {}

    Job& job;
    const int pass_number;  // from 1
    SourceStack stack;
    Messages errors{"error"}, warnings{"warning"};
    Messages follow_on_errors{"error"};  // shown only if there are no others
    size_t unreadable_lines = 0;
    Mentions* mentions = nullptr;  // only for a cross-reference

    Frame& frame() const { return stack.top(); }
    const Syntax& syntax() const { return frame().source->syntax; }
    const Dialect& dialect() const { return *syntax().dialect; }

    void error(size_t at, std::string message) { errors.add(frame(), at, std::move(message)); }
    void warn(size_t at, std::string message) { warnings.add(frame(), at, std::move(message)); }
    void warn_of_rival(size_t at, const Dialect& rival, std::string_view here, std::string_view there) {
        warn(at, fmt::format("{} in the {} dialect, but {} in {}; choose with --dialect", here, dialect().name, there,
                             rival.name));
    }
    // For a warning that is given once in a pass.
    bool first_time(std::string_view topic) { return topics_.insert(topic).second; }
    // Throws AssemblyError.
    [[noreturn]] void give_up(size_t at, std::string message) {
        errors.add_last(frame(), at, std::move(message));
        throw AssemblyError(errors.finish(job.symbols));
    }

    // `written` is a part of the current line.
    void note_symbol(const SymbolEntry& symbol, Role role, std::string_view written) const {
        if (mentions != nullptr) mentions->note_symbol(symbol, role, frame(), written);
    }
    void note_macro(Role role, std::string_view written) const {
        if (mentions != nullptr && !written.empty()) mentions->note_macro(role, frame(), written);
    }
    void note_line(bool skipped) const {
        if (mentions != nullptr) mentions->note_line(frame(), skipped);
    }

    // Counts work, and gives up past a limit.
    void spend(size_t lines, size_t bytes) {
        for (Work* work : {&spent_, &job.spent}) *work = {work->lines + lines, work->bytes + bytes};
        if (spent_.lines > kMaxLines)
            give_up(0, fmt::format("the program expands past the limit of {} lines", with_commas(kMaxLines)));
        if (spent_.bytes > kMaxBytes)
            give_up(0, fmt::format("the program expands past the limit of {} MiB", kMaxBytes >> 20));
        if (job.spent.lines > kMaxLines * kMaxFullPasses || job.spent.bytes > kMaxBytes * kMaxFullPasses)
            give_up(0, fmt::format("the symbols have not settled in {} passes, the limit for a program of this size",
                                   pass_number - 1));
    }
    size_t bytes_left() const { return kMaxBytes - spent_.bytes; }

private:
    Work spent_;
    std::set<std::string_view> topics_;
};

}  // namespace phi2::assembler
