// The commands that take a ROM apart.
#include "phi2/gui/rom_actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/gui/actions.h"
#include "phi2/gui/widgets/widgets.h"
#include "phi2/isa/opcodes.h"
#include "phi2/session/notebook.h"

namespace phi2::gui {
namespace {

const Notebook::Rom& rom_at(Context& context, uint16_t address) {
    return context.workspace.launch().notebook->rom_for(address);
}

AddressRange selected_bytes(Context& context) {
    RomDesk& desk = rom_desk(context);
    return desk.cursor.selection(desk.editor.text());
}

void say_noted(Context& context, uint16_t address, const std::string& what) {
    context.say(fmt::format("{}. Saved in {}", what, file_name(rom_at(context, address).notes_path)));
    rom_desk(context).focus_wanted = true;
}

template <auto kNotes, auto kChange>
void ask_for_note(Context& context, const std::string& noun) {
    const uint16_t address = rom_desk(context).cursor.address();
    const auto& all = rom_desk(context).editor.notes().*kNotes;
    const bool had_one = all.contains(address);
    context.dialogs.ask_for_text(
        fmt::format("A {} for ${:04X}", noun, address),
        fmt::format("It is kept in {}.{}", rom_at(context, address).notes_path,
                    had_one ? " Empty text removes it." : ""),
        had_one ? all.at(address) : "", [&context, address, noun](const std::string& text) {
            (rom_desk(context).editor.*kChange)(address, text);
            say_noted(context, address,
                      fmt::format("${:04X} has {} {}", address, trim(text).empty() ? "no" : "its", noun));
        });
}

template <Mark::Kind kKind>
void mark_selection(Context& context) {
    constexpr std::array<std::string_view, 4> kWords{"code", "text", "bytes", "addresses"};
    RomDesk& desk = rom_desk(context);
    AddressRange range = selected_bytes(context);
    uint32_t size = range.size();
    // Code leads on by itself, and should not be forced on the rest of a row that the user has not chosen.
    if (kKind == Mark::Kind::code && !desk.cursor.is_extended())
        size = kOpcodes[context.machine().peek(range.first)].length();
    if (kKind == Mark::Kind::addresses) size = std::max(size - size % 2, 2U);
    range.last = static_cast<uint16_t>(std::min(range.first + size, kAddressSpace) - 1);
    desk.editor.mark({kKind, range});
    desk.cursor.move_to(range.first);
    say_noted(context, range.first,
              fmt::format("Marked {} as {}", range_text(range), kWords[static_cast<size_t>(kKind)]));
}

void unmark_selection(Context& context) {
    const AddressRange range = selected_bytes(context);
    rom_desk(context).editor.unmark(range);
    say_noted(context, range.first, "Unmarked " + range_text(range));
}

void patch_with(Context& context, uint16_t address, const std::string& line) {
    const RomEditor::Fitting fitting = rom_desk(context).editor.fit(address, line);
    const std::string padding = fitting.padding == 0 ? "" : ", padded with " + counted(fitting.padding, "NOP");
    const auto apply = [&context, bytes = fitting.bytes, padding] {
        rom_desk(context).editor.patch(bytes);
        say_noted(context, bytes.address, fmt::format("Patched ${:04X}{}", bytes.address, padding));
    };
    if (fitting.covers.empty()) return apply();
    const size_t named = std::min<size_t>(fitting.covers.size(), 4);
    context.dialogs.ask("Replace what follows too?",
                        fmt::format("{} is longer than the row at ${:04X}. It also takes the place of {}{}{}.",
                                    trim(line), address, join(std::span(fitting.covers).first(named), " and "),
                                    named < fitting.covers.size() ? " and more" : "", padding),
                        {{"Replace", apply}, {"Cancel"}});
}

void ask_for_patch(Context& context) {
    const uint16_t address = selected_bytes(context).first;
    const Disassembly& text = rom_desk(context).editor.text();
    const Disassembly::Row& whole = text.rows()[text.row_at(address)];
    const Disassembly::Row row{whole.kind, {address, whole.range.last}};
    context.dialogs.ask_for_text(
        fmt::format("Patch ${:04X}", address),
        "Type an instruction, as in source: hex needs its $. The ROM's own file stays as it is.",
        std::string(trim(fmt::format("{} {}", text.operation(row), text.operand(row)))),
        [&context, address](const std::string& line) { patch_with(context, address, line); });
}

void undo_patch(Context& context) {
    const AddressRange range = selected_bytes(context);
    rom_desk(context).editor.unpatch(range);
    say_noted(context, range.first, "The original bytes are back");
}

std::string rom_stem(const Notebook::Rom& rom) {
    const std::string name = file_name(rom.path);
    return name.substr(0, name.rfind('.'));
}

// A patch may have been left out.
void say_saved(Context& context, const std::string& what) {
    const std::vector<Diagnostic>& warnings = context.workspace.launch().notebook->warnings();
    context.say("Saved " + what + (warnings.empty() ? "" : ", but " + warnings[0].message), !warnings.empty());
}

void save_patched_image(Context& context) {
    const uint16_t address = rom_desk(context).cursor.address();
    const Notebook::Rom& rom = rom_at(context, address);
    const char* extension = rom.raw_address ? ".bin" : has_extension(rom.path, {".hex", ".ihx"}) ? ".hex" : ".s19";
    context.dialogs.choose_file_to_save("Save the image as .bin, .s19 or .hex", rom_stem(rom) + "-patched" + extension,
                                        [&context, address](const std::string& path) {
                                            const std::string format =
                                                rom_desk(context).editor.save_image(address, path);
                                            say_saved(context, path + " as " + format);
                                        });
}

void save_commented_source(Context& context) {
    context.dialogs.choose_file_to_save("Save the source as",
                                        rom_stem(rom_at(context, rom_desk(context).cursor.address())) + ".asm",
                                        [&context](const std::string& path) {
                                            rom_desk(context).editor.save_source(path);
                                            say_saved(context, path);
                                        });
}

void follow_operand(Context& context) {
    RomDesk& desk = rom_desk(context);
    desk.cursor.follow_operand(desk.editor.text());
}

void go_to_reference(Context& context) {
    RomDesk& desk = rom_desk(context);
    context.say(desk.cursor.first_reference(desk.editor.text()) + ". Shift+X goes to the next, and Escape back.");
}

constexpr std::array<RowCommand, 13> kRowCommands{{
    {"Follow the operand", "Enter", '\r', follow_operand, false},
    {"Go to what refers here", "X", 'x', go_to_reference, false},
    {"Go to the next reference", "Shift+X", 'X', [](Context& it) { it.say(rom_desk(it).cursor.next_reference()); },
     false},
    {"Go back", "Escape", '\b', [](Context& it) { rom_desk(it).cursor.go_back(); }, false},
    {"Name...", "N", 'n', [](Context& it) { ask_for_note<&Notes::names, &RomEditor::name>(it, "name"); }, true,
     kNewGroup},
    {"Comment...", ";", ';', [](Context& it) { ask_for_note<&Notes::comments, &RomEditor::comment>(it, "comment"); }},
    {"Mark as code", "C", 'c', mark_selection<Mark::Kind::code>, true, kNewGroup},
    {"Mark as text", "T", 't', mark_selection<Mark::Kind::text>},
    {"Mark as bytes", "B", 'b', mark_selection<Mark::Kind::bytes>},
    {"Mark as addresses", "A", 'a', mark_selection<Mark::Kind::addresses>},
    {"Unmark", "U", 'u', unmark_selection},
    {"Patch...", "P", 'p', ask_for_patch, true, kNewGroup},
    {"Undo the patch", "Shift+P", 'P', undo_patch},
}};

bool has_rom(Context& context) {
    return takes_notes(context.workspace);
}

}  // namespace

std::string range_text(AddressRange range) {
    return fmt::format("${:04X}", range.first) + (range.size() > 1 ? fmt::format("-${:04X}", range.last) : "");
}

RomDesk& rom_desk(Context& context) {
    if (!context.rom.desk) {
        context.rom.desk = std::make_shared<RomDesk>(RomDesk{RomEditor(context.workspace)});
        context.rom.desk->cursor.move_to(context.focal_address());
    }
    return *context.rom.desk;
}

void RowCommand::request(Context& context) const {
    context.deferred.emplace_back([this, &context] {
        context.panel_to_raise = "Disassembly";
        rom_desk(context).cursor_to_show = true;
        perform(context);
        rom_desk(context).focus_wanted = !context.dialogs.is_open();
    });
}

std::span<const RowCommand> row_commands() {
    return kRowCommands;
}

void draw_row_commands(Context& context) {
    for (const RowCommand& command : kRowCommands) {
        if (command.needs_notes && !has_rom(context)) continue;
        if (command.begins_group) ImGui::Separator();
        if (ImGui::MenuItem(command.name, command.key)) command.request(context);
    }
}

void check_notes(Context& context) try {
    if (!has_rom(context)) return;
    const bool first = !std::exchange(rom_desk(context).introduced, true);
    if (!rom_desk(context).editor.check_files() && !first) return;
    const Notebook& notebook = *context.workspace.launch().notebook;
    std::vector<std::string> names;
    for (const Notebook::Rom& rom : notebook.roms())
        if (rom.notes) names.push_back(file_name(rom.notes_path));
    if (!notebook.warnings().empty())
        context.say(
            format_message({file_name(notebook.warnings()[0].place.file)}, "warning", notebook.warnings()[0].message),
            true);
    else if (!names.empty() || !first)
        context.say(first ? "Using the notes in " + join(names, " and ")
                          : "The notes have changed on disk, and were read again");
} catch (const Error& error) {
    context.report(error);
}

std::vector<Action> rom_actions() {
    return {{"ROM", "At the cursor", {}, nullptr, false, has_rom, draw_row_commands},
            {"ROM", "Save the patched image...", {}, save_patched_image, kNewGroup, has_rom},
            {"ROM", "Save the commented source...", {}, save_commented_source, false, has_rom}};
}

}  // namespace phi2::gui
