#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/gui/panels/panel.h"
#include "phi2/gui/platform/focus.h"

namespace phi2::gui {
namespace {

bool was_just_written(Context& context, AddressRange range) {
    if (context.is_racing()) return false;
    bool written = false;
    for (const CycleRecord& record : context.debugger().nearby()) {
        if (record.cycle >= context.debugger().now()) break;
        if (record.begins) written = false;
        if (record.bus.vma && !record.bus.read && range.contains(record.bus.address)) written = true;
    }
    return written;
}

// Those beyond the cell's name and value. They come from the suite.
enum class CellColumns : uint8_t { none, error, expected_and_error, all };

void draw_meaning(Context& context, const Cell& cell, uint64_t bits, CellColumns columns) {
    Study& study = *context.study;
    const std::optional<size_t> output = study.output_at(cell.address);
    const double value =
        output ? static_cast<double>(study.output(*output).decode(bits, study.output(*output).is_signed)) : 0;
    if (columns == CellColumns::all) {
        const auto [cosine, sine] = study.true_point(study.input_value(0));
        if (study.input_at(cell.address) == size_t{0})
            number_cell(fmt::format("{:.1f}°", regress::degrees_of(cosine, sine)));
        else
            number_cell(output == study.sine() || output == study.cosine()
                            ? fmt::format("{:.3f}", value / std::hypot(sine, cosine))
                            : "");
    }
    const regress::Rule* rule = output ? study.rule(*output) : nullptr;
    if (!output || rule == nullptr) return;
    const regress::Judgement judgement = study.judge(*output);
    const double reference = judgement.reference.value();
    if (!std::isfinite(reference)) return;
    const int decimals = rule->within > 0 ? 1 : 0;
    const std::string expected = decimals == 0 ? judgement.reference.text() : fmt::format("{:.1f}", reference);
    if (columns != CellColumns::error) {
        number_cell(expected, theme().good);
        tooltip_if_hovered("What the suite expects at the end: " + rule->source.text);
    }
    const bool final = context.machine().returned();
    const ImU32 verdict = judgement.mark == regress::Mark::passed ? theme().text : theme().error;
    std::string error = fmt::format("{:+.{}f}", judgement.error, decimals);
    if (error.find_first_of("123456789") == std::string::npos) error.erase(0, 1);  // zero has no sign
    number_cell(error, final ? verdict : theme().dim);
    tooltip_if_hovered("The suite expects " + expected + (final ? "" : ". The routine has yet to return."));
}

void change_cell(Context& context, const Cell& cell, const std::string& text) {
    Debugger& debugger = context.debugger();
    const uint64_t bits = resolve_bits(debugger.image(), cell, text);
    const bool is_input = context.study && debugger.calling() && context.study->input_at(cell.address);
    if (!is_input && !debugger.machine().returned() && debugger.now() != debugger.timeline().origin())
        return debugger.poke(cell.address, cell.size, bits);
    context.workspace.start_with(cell.name, bits);
    context.say(fmt::format("The run now starts with {} = {}", cell.name, text));
}

void draw_cell(Context& context, const Symbol& symbol, CellColumns columns) {
    const Cell cell{symbol.name, symbol.value, symbol.size};
    const AddressRange range = cell.range();
    const ImU32 colour = was_just_written(context, range) ? theme().changed : theme().text;
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    draw_text(ImGui::GetCursorScreenPos() + ImVec2(0, ImGui::GetStyle().FramePadding.y), theme().accent, cell.name);
    const bool pressed = focus::control_area("name", {std::max(width_of(cell.name), 1.0F), ImGui::GetFrameHeight()});
    if (focus::is_under_pointer())
        tooltip(fmt::format("{} at ${:04X}. Click to watch or plot.", counted(cell.size, "byte"), cell.address));
    if (pressed || ImGui::IsItemClicked(ImGuiMouseButton_Right)) ImGui::OpenPopup("cell");
    if (ImGui::BeginPopup("cell")) {
        context.memory_menu(cell.name, range);
        ImGui::EndPopup();
    }
    ImGui::TableNextColumn();
    if (cell.size > Cell::kMaxSize) {
        if (ImGui::Button(fmt::format("{} bytes", cell.size).c_str())) context.show_memory(cell.address);
        return;
    }
    const uint64_t bits = context.machine().peek(cell.address, cell.size);
    const auto bytes = static_cast<float>(cell.size);
    std::optional<std::string> typed =
        value_field("##hex", fmt::format("${:0{}X}", bits, 2 * cell.size), chars(2 * bytes + 1.2F), colour);
    if (typed) typed = with_hex_addresses(*typed, context.debugger().image());
    ImGui::TableNextColumn();
    if (auto decimal = value_field("##signed", std::to_string(cell.as_signed(bits)), chars(2.4F * bytes + 2), colour))
        typed = std::move(decimal);
    tooltip_if_hovered(fmt::format("{} unsigned", bits));
    if (columns != CellColumns::none) draw_meaning(context, cell, bits, columns);
    if (typed) context.attempt([&] { change_cell(context, cell, *typed); });
}

// As many as there is room for.
CellColumns columns_for(const Study& study, const std::vector<const Symbol*>& cells) {
    float name = chars(4), bytes = 1;
    for (const Symbol* cell : cells) {
        name = std::max(name, width_of(cell->name));
        if (cell->size <= Cell::kMaxSize) bytes = std::max(bytes, static_cast<float>(cell->size));
    }
    const float gap = 2 * ImGui::GetStyle().CellPadding.x, frame = 2 * ImGui::GetStyle().FramePadding.x;
    const float values = chars(2 * bytes + 1.2F) + frame + std::max(chars(6), chars(2.4F * bytes + 2) + frame);
    const float column = chars(2 * bytes + 3.6F) + gap;
    const float room = ImGui::GetContentRegionAvail().x - name - values - 2 * gap;
    if (study.is_trigonometric() && room >= 3 * column) return CellColumns::all;
    return room >= 2 * column + chars(study.is_trigonometric() ? 0 : 2) ? CellColumns::expected_and_error
                                                                        : CellColumns::error;
}

void draw_cells(Context& context, const std::vector<const Symbol*>& cells, bool judged) {
    if (cells.empty()) return;
    const CellColumns columns = judged ? columns_for(*context.study, cells) : CellColumns::none;
    const std::string_view truth = judged && context.study->is_trigonometric() ? ">CORDIC" : ">expected";
    const bool open = columns == CellColumns::none    ? begin_table("plain", {"cell", "hex", "signed"})
                      : columns == CellColumns::error ? begin_table("narrow", {"cell", "hex", "signed", ">error"})
                      : columns == CellColumns::all
                          ? begin_table("angles", {"cell", "hex", "signed", ">means", truth, ">error"})
                          : begin_table("judged", {"cell", "hex", "signed", truth, ">error"});
    if (!open) return;
    for_visible_rows(cells.size(), [&](size_t row) { draw_cell(context, *cells[row], columns); });
    ImGui::EndTable();
}

}  // namespace

// Those that the suite sets or judges come first.
void draw_cells_panel(Context& context) {
    const Study* study = context.study && context.study->describes_run() ? context.study.get() : nullptr;
    std::vector<const Symbol*> judged, others;
    for (const Symbol& symbol : context.debugger().image().symbols) {
        if (symbol.kind != Symbol::Kind::cell || symbol.size == 0) continue;
        const bool in_suite = study != nullptr && (study->input_at(symbol.value) || study->output_at(symbol.value));
        (in_suite ? judged : others).push_back(&symbol);
    }
    if (judged.empty() && others.empty())
        return paragraph("Cells that the source reserves with RMB appear here. The Memory tab shows every byte.");

    const Mono mono;
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(4), px(2)});
    ImGui::PushStyleVar(ImGuiStyleVar_CellPadding, {px(4), px(1)});
    ImGui::BeginChild("cells", {0, 0}, false, ImGuiWindowFlags_HorizontalScrollbar);
    draw_cells(context, judged, true);
    draw_cells(context, others, false);
    ImGui::EndChild();
    ImGui::PopStyleVar(2);
}

}  // namespace phi2::gui
