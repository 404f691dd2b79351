#include "phi2/assembler/assembler.h"

#include <fmt/core.h>

#include "phi2/assembler/statements/statements.h"
#include "phi2/base/text.h"

namespace phi2 {
namespace {

std::string all_texts(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) text.append(text.empty() ? "" : "\n").append(diagnostic.text);
    return text;
}

Diagnostic plain_diagnostic(const Place& place, std::string_view severity, const std::string& message) {
    return {place, message, format_message(place, severity, message)};
}

Assembly result_of(assembler::Pass& pass) {
    assembler::Job& job = pass.job;
    for (const assembler::Messages* errors : {&pass.errors, &pass.follow_on_errors})
        if (!errors->empty()) throw AssemblyError(errors->finish(job.symbols));
    const assembler::Source& main = job.sources.main();
    Assembly assembly{.image = std::move(pass.output.image),
                      .dialect = std::string(main.syntax.dialect->name),
                      .warnings = pass.warnings.finish(job.symbols),
                      .data_files = job.sources.binary_paths(),
                      .wanted_names = std::move(job.wanted_names)};
    assembly.image.symbols = pass.symbols.exported();
    assembly.listing = pass.listing.finish(main, assembly.image);
    for (assembler::Source& source : job.sources.all()) assembly.image.files.push_back(std::move(source.file));
    return assembly;
}

}  // namespace

AssemblyError::AssemblyError(std::vector<Diagnostic> errors)
    : Error(errors.empty() ? Formatted{} : Formatted{all_texts(errors), errors[0].place, errors[0].message}),
      errors_(std::move(errors)) {}

Assembly assemble(const SourceFile& source, const AssemblerOptions& options) {
    using namespace assembler;
    Job job{options, {source, options}};
    for (int number = 1;; ++number) {
        Pass pass(job, number);
        read_program(pass);
        const SymbolEntry* changed = pass.symbols.settle();
        if (changed == nullptr && number > 1) return result_of(pass);
        if (changed == nullptr || number < kMaxPasses) continue;
        const std::string message = fmt::format(
            "{} has not settled within the limit of {} passes: its value depends on code whose size depends on it",
            in_quotes(changed->name), kMaxPasses);
        throw AssemblyError({plain_diagnostic({std::string(changed->file), changed->line}, "error", message)});
    }
}

std::vector<Diagnostic> unused_defines(const std::vector<std::pair<std::string, int32_t>>& defines,
                                       const std::set<std::string>& wanted_names, const Place& place) {
    const std::vector<std::string> names(wanted_names.begin(), wanted_names.end());
    std::vector<Diagnostic> warnings;
    for (const auto& [name, value] : defines)
        if (!wanted_names.contains(name))
            warnings.push_back(plain_diagnostic(
                place, "warning", "no source uses the define " + in_quotes(name) + did_you_mean(name, names)));
    return warnings;
}

}  // namespace phi2
