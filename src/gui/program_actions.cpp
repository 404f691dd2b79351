#include "phi2/gui/program_actions.h"

#include <fmt/core.h>

#include "phi2/base/files.h"
#include "phi2/base/text.h"

namespace phi2::gui {
namespace {

void report_assembly(Context& context) {
    const std::vector<Diagnostic>& errors = context.workspace.errors();
    const std::optional<std::string>& machine = context.workspace.launch().setup.machine;
    if (errors.empty())
        return context.say(fmt::format("Loaded {} bytes{}", with_commas(context.debugger().image().size()),
                                       machine ? " into " + *machine : ""));
    context.say(format_message({file_name(errors[0].place.file), errors[0].place.line}, "error", errors[0].message),
                true);
}

}  // namespace

void adopt_program(Context& context, bool fresh) {
    Debugger& debugger = context.debugger();
    const Launch& launch = context.workspace.launch();
    context.study = Study::of(debugger, launch.suite);
    context.adopted_generation = context.workspace.generation();
    context.cursor.reset();
    if (!fresh) {
        for (Cell& cell : context.views.plotted) {
            const std::string_view label = debugger.map().label(cell.address);
            if (const Symbol* symbol = debugger.image().find_symbol(cell.name))
                cell.address = symbol->value;
            else if (!label.empty())
                cell.name = label;
        }
        return;
    }
    ++context.opened;
    context.document = 0;
    context.rom = {};
    context.editor = {};
    context.sound_wanted = false;
    context.edited_generation = 0;
    context.refused_edit.clear();
    context.memory_mark.reset();
    context.sweep =
        launch.suite && !launch.case_title ? std::make_unique<regress::LiveSweep>(context.workspace) : nullptr;
    if (launch.case_title && launch.make_machine) context.say(*launch.case_title);
    if (!context.study) return;
    const size_t outputs = context.views.plotted.empty() ? context.study->plan().outputs.size() : 0;
    for (size_t index = 0; index < outputs && context.views.plotted.size() < 2; ++index)
        if (const std::optional<Cell> cell = context.study->output_cell(index)) context.views.plotted.push_back(*cell);
    if (debugger.program().bundled && !launch.suite && !launch.programs.empty() && launch.setup.sets.empty() &&
        launch.setup.pokes.empty())
        context.study->choose_opening_input(context.workspace);
}

void after_rebuild(Context& context) {
    if (context.workspace.generation() != context.adopted_generation) adopt_program(context, false);
    report_assembly(context);
    remember(context);  // this may be the first time that it has assembled
}

void replace_workspace(Context& context, Workspace workspace) {
    context.attempt([&] { remember(context); });
    context.workspace = std::move(workspace);
    context.views = {};
    if (context.view_store) context.view_store.emplace();
    adopt_program(context, true);
    report_assembly(context);
    if (!context.workspace.errors().empty()) context.edit_line(context.workspace.errors()[0].place);
    remember(context);
}

void reassemble(Context& context) {
    context.workspace.rebuild();
    if (context.workspace.generation() != context.adopted_generation)
        context.edited_generation = context.workspace.generation();
    after_rebuild(context);
}

void start_by_calling(Context& context, const std::string& place) {
    MachineSetup setup = context.workspace.launch().setup;
    setup.call = place;
    context.workspace.set_up_again(std::move(setup));
    adopt_program(context, false);
    context.say("The run is now a call of " + place);
}

void start_case(Context& context, const regress::FailedCase& one) {
    context.sweep->start_case(one);
    after_rebuild(context);
    if (context.workspace.errors().empty()) context.say(fmt::format("Case {}: {}", one.pinned.number + 1, one.inputs));
}

void change_machine(Context& context, const std::optional<std::string>& name) {
    MachineSetup setup = context.workspace.launch().setup;
    setup.machine = name;
    context.workspace.set_up_again(std::move(setup));
    adopt_program(context, true);
    report_assembly(context);
}

void start_remembering(Context& context) {
    context.view_store.emplace();
    remember(context);
}

void remember(Context& context) {
    if (!context.view_store || !context.view_store->sync(context.workspace, context.views)) return;
    if (!context.views.watched.empty() && context.panel_to_raise.empty()) context.panel_to_raise = "Watch";
    if (const size_t count = context.debugger().breakpoints().size(); count > 0)
        context.say("Kept from last time: " + counted(count, "breakpoint"));
}

}  // namespace phi2::gui
