#include "phi2/debug/rom_editor.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/address_box.h"
#include "phi2/debug/relocation.h"
#include "phi2/image/formats.h"
#include "phi2/isa/opcodes.h"
#include "phi2/session/notebook.h"

namespace phi2 {
namespace {

constexpr uint8_t kNopOpcode = 0x01;

Segment assemble_line(uint16_t address, const std::string& line, const Image& names) {
    std::string source;
    for (const Symbol& symbol : names.symbols) source += fmt::format("{} EQU ${:04X}\n", symbol.name, symbol.value);
    Assembly assembly;
    try {
        assembly = assemble({"patch", fmt::format("{} ORG ${:04X}\n {}\n", source, address, trim(line))});
    } catch (const Error& error) {
        throw Error(error.message());
    }
    if (!assembly.warnings.empty()) throw Error(assembly.warnings[0].message);
    const std::vector<Segment> segments = assembly.image.segments();
    if (segments.size() != 1 || segments[0].address != address)
        throw Error("type an instruction, such as LDAA #$7E, or data, such as FCB 1,2");
    return segments[0];
}

template <class Note>
bool any_touches(const std::map<uint16_t, Note>& notes, AddressRange range, auto range_of) {
    return std::ranges::any_of(notes, [&](const auto& each) {
        return each.first <= range.last && std::invoke(range_of, each.second).last >= range.first;
    });
}

}  // namespace

bool takes_notes(const Workspace& workspace) {
    return workspace.launch().notebook && !workspace.launch().notebook->roms().empty();
}

Notebook& RomEditor::notebook() const {
    if (!takes_notes(workspace_)) throw Error("Notes and patches are for a file of bytes, such as a ROM's image");
    return *workspace_.launch().notebook;
}

const Notes& RomEditor::notes() const {
    static const Notes none;
    return takes_notes(workspace_) ? notebook().notes() : none;
}

const Disassembly& RomEditor::text() {
    Debugger& debugger = workspace_.debugger();
    const bool reloaded = std::exchange(generation_, workspace_.generation()) != workspace_.generation();
    const bool moved = std::exchange(revision_, debugger.timeline().revision()) != debugger.timeline().revision();
    if (reloaded) live_ = {};
    if (reloaded || moved || !text_) text_ = live_.of(debugger.machine(), debugger.map(), debugger.profile(), notes());
    return *text_;
}

// No bytes, and a symbol for each of the words that names something.
Image RomEditor::with_labels(std::string_view typed) {
    std::string spaced(typed);
    std::ranges::replace_if(
        spaced, [](unsigned char c) { return std::isalnum(c) == 0 && c != '_' && c != '$'; }, ' ');
    Image names;
    for (const std::string& word : words_of(spaced)) {
        const Symbol* symbol = workspace_.debugger().image().find_symbol(word);
        const std::optional<uint16_t> value = symbol != nullptr ? symbol->value : text().find_label(word);
        const bool is_register =
            word.size() == 1 && std::string_view("ABX").find(to_upper(word)) != std::string_view::npos;
        if (value && !is_register && names.find_symbol(word) == nullptr) names.symbols.push_back({word, *value});
    }
    return names;
}

uint16_t RomEditor::resolve(std::string_view typed) {
    Image names = with_labels(typed);
    const std::vector<Symbol>& own = workspace_.debugger().image().symbols;
    names.symbols.insert(names.symbols.begin(), own.begin(), own.end());
    return resolve_address_box(names, typed);
}

std::vector<FileStamp> RomEditor::stamps() const {
    std::vector<FileStamp> all;
    for (const Notebook::Rom& rom : notebook().roms()) all.push_back(FileStamp::of(rom.notes_path));
    return all;
}

bool RomEditor::check_files() {
    if (!takes_notes(workspace_) || std::exchange(stamps_, stamps()) == stamps()) return false;
    const Notes before = notes();
    notebook().reread();
    if (notes() == before) return false;
    adopt_notes();
    return true;
}

void RomEditor::adopt_notes() {
    Debugger& debugger = workspace_.debugger();
    const Program& program = notebook().program();
    std::vector<std::pair<uint16_t, uint8_t>> stores;
    for (const uint16_t address : kAllAddresses)
        if (program.image.at(address) != debugger.image().at(address))
            stores.emplace_back(address, program.image.at(address));
    const auto store = [stores](Machine& machine) {
        for (const auto& [address, byte] : stores) machine.poke(address, byte);
    };
    if (!stores.empty()) debugger.edit(store, true);

    const std::vector<Breakpoint> senseless = debugger.rename(program);
    std::vector<Breakpoint>& dormant = workspace_.dormant_breakpoints();
    dormant = wake_breakpoints(dormant, debugger);
    dormant.insert(dormant.end(), senseless.begin(), senseless.end());
    live_.search_again();
    revision_ = 0;
}

// What the run has discovered goes into the file too, so that `phi2 dis` agrees with the window.
void RomEditor::change(uint16_t address, const std::function<void(Notes&)>& edit) {
    check_files();
    text();
    notebook().change(address, [&](Notes& notes) {
        edit(notes);
        for (const uint16_t opcode : live_.discoveries())
            if (notebook().rom_for(address).stored[opcode]) notes.ran.insert(opcode);
    });
    adopt_notes();
}

void RomEditor::name(uint16_t address, const std::string& name) {
    change(address, [&](Notes& notes) {
        notes.name(address, name);
        for (const Symbol& symbol : notebook().program().image.symbols)
            if (symbol.value != address && equal_ignoring_case(symbol.name, trim(name)))
                throw Error(fmt::format("{} is the name of ${:04X} already", in_quotes(symbol.name), symbol.value));
    });
}

void RomEditor::comment(uint16_t address, const std::string& comment) {
    change(address, [&](Notes& notes) { notes.comment(address, comment); });
}

void RomEditor::mark(const Mark& mark) {
    const uint8_t first = workspace_.debugger().machine().peek(mark.range.first);
    if (mark.kind == Mark::Kind::code && !kOpcodes[first].documented)
        throw Error(fmt::format("${:02X}, at ${:04X}, is no documented opcode", first, mark.range.first));
    change(mark.range.first, [&](Notes& notes) { notes.mark(mark); });
}

void RomEditor::unmark(AddressRange range) {
    if (!any_touches(notes().marks, range, &Mark::range)) throw Error("Nothing is marked here");
    change(range.first, [&](Notes& notes) { notes.unmark(range); });
}

RomEditor::Fitting RomEditor::fit(uint16_t address, const std::string& line) {
    Fitting fitting{assemble_line(address, line, with_labels(line)), 0, {}};
    std::vector<uint8_t>& bytes = fitting.bytes.bytes;
    const Disassembly& shown = text();
    const size_t first = shown.row_at(address), last = shown.row_at(static_cast<uint16_t>(address + bytes.size() - 1));
    for (size_t index = first + 1; index <= last; ++index) {
        const Disassembly::Row& row = shown.rows()[index];
        fitting.covers.emplace_back(trim(fmt::format("{} {}", shown.operation(row), shown.operand(row))));
    }
    if (const Disassembly::Row& end = shown.rows()[last]; end.kind == Disassembly::Row::Kind::instruction)
        fitting.padding = end.range.last + size_t{1} - address - bytes.size();
    bytes.resize(bytes.size() + fitting.padding, kNopOpcode);

    const Notebook::Rom& rom = notebook().rom_for(address);
    for (size_t at = address; at < address + bytes.size(); ++at)
        if (!rom.stored[at]) throw Error(fmt::format("{} has no byte at ${:04X} to patch", file_name(rom.path), at));
    return fitting;
}

void RomEditor::patch(const Segment& bytes) {
    change(bytes.address, [&](Notes& notes) { notes.patch(bytes, notebook().original()); });
}

void RomEditor::unpatch(AddressRange range) {
    if (!any_touches(notes().patches, range, &Patch::range)) throw Error("Nothing is patched here");
    change(range.first, [&](Notes& notes) { notes.unpatch(range); });
}

std::string RomEditor::save_image(uint16_t address, const std::string& path) {
    stamps_.reset();  // so that notes which cannot be read are an error again
    check_files();
    workspace_.check_output(path);
    const Image& whole = notebook().program().image;
    const Notebook::Rom& rom = notebook().rom_for(address);
    Image image;
    image.start = whole.start;
    for (const uint16_t at : kAllAddresses)
        if (rom.stored[at]) image.set(at, whole.at(at));

    const bool is_raw = has_extension(path, {".bin", ".rom"}), is_intel = has_extension(path, {".hex", ".ihx"});
    if (!is_raw && !is_intel && !has_extension(path, {".s19", ".srec", ".mot"}))
        throw Error({path}, "end the name in .bin for raw bytes, .s19 for S-records or .hex for Intel HEX");
    write_file(path, is_raw ? write_raw(image)
                            : write_records(image, is_intel ? RecordFormat::intel_hex : RecordFormat::s_records));
    return is_raw ? "raw bytes" : is_intel ? "Intel HEX" : "S-records";
}

// The source comes first, since it can go where the notes cannot.
void RomEditor::save_source(const std::string& path) {
    stamps_.reset();
    check_files();
    text();
    workspace_.check_output(path);
    Notes all = notes();
    all.ran.insert(live_.discoveries().begin(), live_.discoveries().end());
    write_file(path, disassemble(notebook().program().image, all));
    try {
        for (const uint16_t opcode : std::set(live_.discoveries()))
            if (!notes().ran.contains(opcode)) change(opcode, [](Notes&) {});
    } catch (const Error&) {
        return;  // the next run will find those again
    }
}

}  // namespace phi2
