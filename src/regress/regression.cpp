#include "phi2/regress/regression.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/regress/plan/case_file.h"
#include "phi2/regress/run/judge.h"

namespace phi2::regress {
namespace {

constexpr uint64_t kMostCasesKept = 4096;

Plan plan_for(const Suite& suite, const RegressionOptions& options) {
    PlanOptions plan{options.update ? PlanOptions::Golden::rewrite : PlanOptions::Golden::read};
    Program program = load_suite_program(suite, options.load);
    if (options.against) plan.against = load_suite_program(suite, options.load, options.against);
    return make_plan(suite, std::move(program), plan);
}

void check_golden_is_writable(const Plan& plan) {
    const Suite& suite = plan.suite;
    if (suite.bundled)
        throw Error(
            fmt::format("the golden file of {} is inside the phi2 binary; to rewrite it, run "
                        "'phi2 regress --update {}' in a checkout",
                        suite.name, suite.path));
    if (const std::string path = path_of(suite, suite.golden.value()); is_file(path) && is_written_by_hand(path))
        throw Error({suite.path}, fmt::format("the golden file would overwrite {}", in_quotes(path)));
    std::vector<std::string> inputs = plan.program.inputs;
    inputs.insert(inputs.end(), {suite.path, plan.setup.machine.value_or("")});
    if (plan.cases_file) inputs.push_back(plan.cases_file->path);
    if (plan.against)
        inputs.insert(inputs.end(), plan.against->program.inputs.begin(), plan.against->program.inputs.end());
    for (const std::string& input : inputs)
        if (is_same_file(path_of(suite, suite.golden.value()), input))
            throw Error({suite.path}, fmt::format("the golden file would overwrite {}", in_quotes(input)));
}

RowSink golden_sink(const Plan& plan, OutputFile& file) {
    const CaseFile old = plan.old_golden.value_or(CaseFile());
    file.write(old.title + golden_header(plan) + old.note_headings + '\n');
    return {[&plan, old](const Case& one, std::string& text) {
                const auto add_comments = [&](size_t row) {
                    if (const auto found = old.comments.find(row); found != old.comments.end()) text += found->second;
                };
                const std::optional<size_t> row = old.find(one.values, one.number);
                if (row) add_comments(*row);
                append_golden_row(plan, one, text);
                text.append(row && !old.notes.empty() ? old.notes[*row] : "") += '\n';
                if (one.number + 1 == plan.cases()) add_comments(old.lines.size());
            },
            [&file, size = size_t{0}](std::string_view text) mutable {
                if ((size += text.size()) > kMaxCsvBytes)
                    throw Error({file.path()},
                                fmt::format("the golden file would be over the limit of {} MiB", kMaxCsvBytes >> 20));
                file.write(text);
            }};
}

// Whether --call and --set can say all that the case does.
bool needs_only_options(const Plan& plan, uint64_t number) {
    const std::vector<size_t> inputs = plan.inputs_of(number);
    const auto is_plain = [&](size_t index) {
        const Field& field = plan.fields[index];
        return (field.is_plain && !field.holds_bytes) || field.kind == Port::Kind::writes;
    };
    return std::all_of(inputs.begin(), inputs.end(), is_plain) && plan.listed_case(number) == nullptr &&
           !plan.start.has_junk && !plan.suite.setup && !plan.suite.is_interrupt && plan.suite.places.empty() &&
           plan.suite.listed.empty() && !plan.writable;
}

}  // namespace

Program load_suite_program(const Suite& suite, const LoadOptions& options, const std::optional<std::string>& first) {
    std::vector<std::string> names = program_arguments(suite);
    for (size_t index = 0; index < names.size(); ++index)
        if (!is_file(names[index]) && !is_folder(names[index]) && names[index].find_first_of("./") != std::string::npos)
            throw Error(suite.programs[index].place, fmt::format("there is no program {}", in_quotes(names[index])));
    names.front() = first.value_or(names.front());
    const LoadOptions all = with_suite_defines(suite, options);
    Program program = load_programs(names, all);
    // A suite may use a define that its program does not, so these warnings are left to regress's own.
    program.warnings.resize(program.warnings.size() -
                            phi2::unused_defines(all.assembler.defines, program.wanted_names).size());
    return program;
}

std::string golden_header(const Plan& plan) {
    std::vector<std::string> names;
    for (const size_t field : plan.columns()) names.push_back(csv_field(to_lower(plan.fields[field].name)));
    return join(names, ",");
}

void append_golden_row(const Plan& plan, const Case& one, std::string& text) {
    for (const std::vector<size_t>* fields : {&plan.inputs, &plan.outputs})
        for (const size_t field : *fields)
            text.append(stored_text(plan.fields[field], one.values[field])).push_back(',');
    text.pop_back();
}

Regression::Regression(const Suite& suite, const RegressionOptions& options)
    : Regression(plan_for(suite, options), options) {}

Regression::Regression(Plan plan, RegressionOptions options)
    : warnings(plan.warnings),
      plan_(std::make_unique<Plan>(std::move(plan))),
      options_(std::move(options)),
      sweep_(*plan_) {
    for (std::string& warning : warn_of_idle_rules(*plan_)) warnings.push_back(std::move(warning));
    warnings.erase(std::unique(warnings.begin(), warnings.end()), warnings.end());
    if (options_.update && plan_->suite.golden) check_golden_is_writable(*plan_);
    if (options_.update && !plan_->suite.golden) note = "there is nothing to update: the suite names no golden file";
}

void Regression::run(SweepOptions options) {
    const Suite& suite = plan_->suite;
    shard = options.shard;
    std::optional<OutputFile> golden;
    if (options_.update && suite.golden)
        options.sinks.push_back(golden_sink(*plan_, golden.emplace(path_of(suite, *suite.golden))));
    if (plan_->cases() <= kMostCasesKept && shard.count == 1) {
        kept_.resize(plan_->cases());
        options.sinks.push_back(
            {[this](const Case& one, std::string&) { kept_[one.number] = one; }, [](std::string_view) {}});
    }
    began = std::chrono::system_clock::now();
    const auto start = std::chrono::steady_clock::now();
    Sweep sweep = run_sweep(*plan_, options);
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    conclude(std::move(sweep));
    if (!golden) return;
    if (passed()) golden->commit();
    note = passed() ? "wrote " + golden->path() : golden->path() + " was left as it was, because the run failed";
}

void Regression::conclude(Sweep sweep) {
    sweep_ = std::move(sweep);
    verdicts = verdicts_of(*this);
    claims = findings_of(*plan_, sweep_);
    if (const std::optional<std::string> warning = warn_of_idle_pulses(*this)) warnings.push_back(*warning);
}

bool Regression::passed() const {
    return sweep_.end == Sweep::End::complete &&
           std::all_of(verdicts.begin(), verdicts.end(), [](const Verdict& verdict) { return verdict.failed == 0; });
}

const Case& Regression::examine(uint64_t number) const {
    if (number < std::min<uint64_t>(kept_.size(), sweep_.cases) && !kept_[number].failed) return kept_[number];
    if (!examiner_) examiner_ = std::make_unique<Worker>(*plan_);
    if (!examined_.contains(number)) examined_.emplace(number, examiner_->examine(number));
    return examined_.at(number);
}

std::string Regression::debug_command(uint64_t number) const {
    const Plan& plan = *plan_;
    const bool by_options = needs_only_options(plan, number);
    std::string command = "phi2 debug";
    const std::string& suite = plan.suite.path;
    for (const std::string& name : by_options ? program_arguments(plan.suite)
                                              : std::vector{plan.suite.bundled       ? plan.suite.name
                                                            : suite.starts_with('-') ? "./" + suite
                                                                                     : suite})
        command += ' ' + shell_word(name);
    const auto add = [&](std::string_view option, const std::string& value) {
        if (!value.empty()) command += fmt::format(" {} {}", option, shell_word(value));
    };
    const LoadOptions load = by_options ? with_suite_defines(plan.suite, options_.load) : options_.load;
    add("--dialect", load.assembler.dialect);
    for (const auto& [name, value] : load.assembler.defines) {
        const auto typed = load.assembler.define_texts.find(name);
        add("-D", name + '=' + (typed != load.assembler.define_texts.end() ? typed->second : std::to_string(value)));
    }
    for (const std::string& folder : load.assembler.include_folders) add("-I", folder);
    if (load.raw_address) add("--at", fmt::format("0x{:04X}", *load.raw_address));
    if (load.ignore_checksums) command += " --ignore-checksums";
    if (!by_options) return command + fmt::format(" --case {}", number + 1);

    add("--machine", plan.setup.machine.value_or(""));
    add("--call", plan.setup.call.value_or(""));
    std::vector<std::string> sets;
    for (const size_t index : plan.inputs_of(number))
        if (plan.fields[index].kind != Port::Kind::writes)
            sets.push_back(plan.fields[index].name + '=' +
                           stored_text(plan.fields[index], examine(number).values[index]));
    add("--set", join(sets, ","));
    add("--watch", watchpoint_for(plan, examine(number)));
    return command;
}

std::string watchpoint_for(const Plan& plan, const Case& one) {
    int64_t writes = 1;
    for (const size_t field : plan.inputs)
        if (plan.fields[field].kind == Port::Kind::writes) writes = one.values[field].number;
    return plan.start.watch ? fmt::format("write 0x{:04X} hit {}", *plan.start.watch, writes) : "";
}

}  // namespace phi2::regress
