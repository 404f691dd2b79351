#include "phi2/program/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "phi2/base/bundle.h"
#include "phi2/base/encoding.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/image/formats.h"
#include "phi2/program/listing/listing.h"

namespace phi2 {
namespace {

std::string rom_path(const std::string& name) {
    return "asm/" + name + ".asm";
}

bool is_raw_by_name(const std::string& path) {
    return has_extension(path, {".bin", ".rom"});
}

// Source has hardly any control characters, and code is full of them.
bool looks_binary(std::string_view bytes, std::string_view text) {
    const auto is_control = [](char c) { return static_cast<uint8_t>(c) < ' ' && c != '\t' && c != '\n' && c != '\f'; };
    const auto controls = static_cast<size_t>(std::count_if(text.begin(), text.end(), is_control));
    const bool has_separator = text.find_first_of(" \t\n") != std::string_view::npos;
    return controls * 32 > text.size() || (!bytes.empty() && !has_separator && text != bytes);
}

// A teletype punches the eighth hole for parity, or always. Nothing is returned for other files.
std::optional<std::string> without_parity(std::string bytes) {
    size_t punched = 0, marked = 0, odd = 0;
    for (char& byte : bytes) {
        const auto holes = static_cast<uint8_t>(std::exchange(byte, byte & 0x7F));
        if (byte == 0 || byte == 0x7F) continue;
        ++punched;
        marked += holes >> 7U;
        odd += static_cast<size_t>(std::popcount(holes) % 2);
    }
    // A few characters may be damaged.
    if (marked == 0 || std::min({odd, punched - odd, punched - marked}) * 20 > punched) return std::nullopt;
    return decode_text(bytes);
}

void add_warning(Program& program, const Place& place, const std::string& message) {
    program.warnings.push_back({place, message, format_message(place, "warning", message)});
}

void take_assembly(Program& program, Assembly assembly) {
    program.image = std::move(assembly.image);
    program.warnings = std::move(assembly.warnings);
    program.listing = std::move(assembly.listing);
    program.inputs = std::move(assembly.data_files);
    program.wanted_names = std::move(assembly.wanted_names);
    for (const SourceFile& file : program.image.files)
        if (!file.bundled) program.inputs.push_back(file.path);
}

// False if the text is neither a listing nor a dump.
bool load_listing(Program& program, const SourceFile& text, const LoadOptions& options,
                  std::optional<uint16_t> own_address = {}) {
    std::optional<Assembly> listing = read_listing(
        text, {options.ignore_checksums, own_address ? own_address : options.raw_address, own_address.has_value()});
    if (!listing) return false;
    if (options.assembler.listing) listing->listing = text.text;
    take_assembly(program, *std::move(listing));
    return true;
}

// "0100 39 RTS" is also source, with a line number and a numeric label.
void warn_if_also_listing(Program& program, const SourceFile& source) {
    const std::string& text = source.text;
    const auto starts_number = [](char before, char c) { return before == '\n' && c >= '0' && c <= '9'; };
    const bool numbered =
        starts_number('\n', text[0]) || std::adjacent_find(text.begin(), text.end(), starts_number) != text.end();
    if (numbered && is_listing(text))
        add_warning(program, {source.path},
                    "this looks like a listing, but it assembles, so it is taken for source with line numbers; a colon "
                    "after each address makes it a listing");
}

// Whatever assembles is source. With `may_be_raw`, text that is neither that nor a listing gives false, not an error.
bool load_text(Program& program, const SourceFile& text, const std::string& bytes, const LoadOptions& options,
               bool may_be_raw = false) {
    try {
        take_assembly(program, assemble({text.path, bytes}, options.assembler));  // strings keep the file's bytes
    } catch (const AssemblyError&) {
        if (load_listing(program, text, options)) return true;
        if (!may_be_raw || has_extension(text.path, {".asm", ".s"})) throw;
        return false;
    }
    warn_if_also_listing(program, text);
    return program.image.size() > 0;
}

// As `xxd -p` prints it. Raw bytes may be such text on purpose, so they are loaded as they are.
void warn_if_bare_hex(Program& program, const SourceFile& file) {
    constexpr std::string_view kDigits = "0123456789ABCDEFabcdef";
    const auto is_hex_or_gap = [&](char c) {
        return kDigits.find(c) != kDigits.npos || std::string_view(" \t\n,$").find(c) != kDigits.npos;
    };
    if (!is_raw_by_name(file.path) && trim(file.text).size() >= 8 && std::ranges::all_of(file.text, is_hex_or_gap))
        add_warning(
            program, {file.path},
            "this looks like hex, but it has no addresses, so its characters are loaded; to load the bytes that "
            "they spell, put an address such as '0100:' before the first");
}

std::string read_program_file(const std::string& name, const AssemblerOptions& options) {
    if (options.overlay)
        if (std::optional<std::string> text = options.overlay(name)) return *std::move(text);
    if (is_bare_name(name)) {
        const std::string hint = did_you_mean(name, bundled_names("asm", ".asm"));
        throw Error({name}, "no such file or bundled ROM" + (hint.empty() ? "; see 'phi2 list'" : hint));
    }
    return read_file(name);
}

// Programs may patch each other, but --at puts all raw files at the one address, which is seldom what was meant.
void warn_of_covered_raw_file(Program& all, const Program& later) {
    if (split_program_name(later.name).address) return;
    for (const auto& over : later.image.object_files) {
        for (const auto& under : all.image.object_files) {
            const size_t covered = (over->stored & under->stored).count();
            if (!over->lines.empty() || !under->lines.empty() || covered == 0) continue;
            const std::string message = fmt::format("this covers {} of {}, since --at puts both at one address",
                                                    counted(covered, "byte"), in_quotes(under->path));
            add_warning(all, {over->path}, message);
        }
    }
}

void add_symbol_file(Program& program, const std::string& path, const AssemblerOptions& options) {
    Program names{.inputs = {path}};
    const bool is_bundled = bundled_file(rom_path(path)) && path.find('/') == std::string::npos;
    const std::string bytes = is_bundled ? "" : read_program_file(path, options);
    if (is_bundled) {
        names = load_program(path, {options});
    } else if (const SourceFile file{path, decode_text(bytes)}; is_linker_map(file.text)) {
        names.image.symbols = read_linker_map(file.text, path);
    } else if (!detect_records(file.text)) {
        load_text(names, file, bytes, {options});
        restore_sizes(names.image.symbols, file.text);
        for (Symbol& symbol : names.image.symbols)
            if (symbol.kind == Symbol::Kind::constant) symbol.kind = Symbol::Kind::label;
    }
    const std::vector<Symbol>& symbols = names.image.symbols;
    if (symbols.empty()) throw Error({path}, "there are no symbols in this file");
    program.image.symbols.insert(program.image.symbols.end(), symbols.begin(), symbols.end());
    program.inputs.insert(program.inputs.end(), names.inputs.begin(), names.inputs.end());
    program.wanted_names.insert(names.wanted_names.begin(), names.wanted_names.end());
}

}  // namespace

ProgramName split_program_name(const std::string& name) {
    const size_t at = name.rfind('@');
    if (at == std::string::npos || at == 0 || is_file(name)) return {name};
    const std::string path = name.substr(0, at), text = name.substr(at + 1);
    const std::optional<int64_t> address = parse_number(text);
    if (address && *address >= 0 && *address < kAddressSpace) return {path, static_cast<uint16_t>(*address)};
    if (!address && !is_file(path)) return {name};
    throw Error({path}, "the address after '@' must be a number from 0 to 0xFFFF, not " + in_quotes(text));
}

Program load_program(const std::string& name, const LoadOptions& options) {
    Program program{.name = name};
    if (const auto rom = name.find('/') == std::string::npos ? bundled_file(rom_path(name)) : std::nullopt) {
        program.bundled = true;
        take_assembly(program, assemble({rom_path(name), std::string(*rom), true}, options.assembler));
        return program;
    }
    const auto [path, own_address] = split_program_name(name);
    const std::string bytes = read_program_file(path, options.assembler);
    const SourceFile source{path, decode_text(bytes)};
    const bool binary = looks_binary(bytes, source.text);
    const std::optional<std::string> tape = without_parity(bytes);
    const std::string& records = tape ? *tape : source.text;
    const std::optional<RecordFormat> format = detect_records(records);
    if (own_address) {
        if (format && !binary && !is_raw_by_name(path))
            throw Error({path}, "these records have addresses of their own; '@' is for raw bytes");
        if (!binary && !is_raw_by_name(path) && load_listing(program, source, options, own_address)) return program;
        program.image = read_raw(bytes, *own_address, path);
        warn_if_bare_hex(program, source);
    } else if (binary && has_extension(path, {".cmd"})) {
        program.image = read_flex_binary(bytes, path);
    } else if (options.raw_address && (!format || is_raw_by_name(name))) {
        // --at is for the raw files among the programs, so it leaves alone whatever is plainly source or a listing.
        if (!binary && !is_raw_by_name(name) && load_text(program, source, bytes, options, true)) return program;
        program = {.name = name, .image = read_raw(bytes, *options.raw_address, name)};
        warn_if_bare_hex(program, source);
    } else if (binary && (!format || is_raw_by_name(name)) &&
               (options.usual_raw_address || bytes.size() == kAddressSpace)) {
        program.image =
            read_raw(bytes, bytes.size() == kAddressSpace ? 0 : options.usual_raw_address.value_or(0), name);
    } else if (format) {
        program.image = read_records(records, *format, name, options.ignore_checksums);
        if (records.find(' ') != std::string::npos && is_listing(records))
            add_warning(program, {name}, "only the records are loaded, and not the listing or dump beside them");
    } else if (binary) {
        throw Error(
            {name},
            "this is not source, S-records or Intel HEX; for raw bytes give their address with --at, or as FILE@ADDR");
    } else {
        load_text(program, source, bytes, options);
        return program;
    }
    program.inputs = {path};
    return program;
}

Program load_programs(const std::vector<std::string>& names, const LoadOptions& options) {
    Program all = names.empty() ? Program{} : load_program(names.front(), options);
    for (size_t index = 1; index < names.size(); ++index) {
        const Program later = load_program(names[index], options);
        warn_of_covered_raw_file(all, later);
        all.image.merge(later.image);
        all.warnings.insert(all.warnings.end(), later.warnings.begin(), later.warnings.end());
        all.inputs.insert(all.inputs.end(), later.inputs.begin(), later.inputs.end());
        all.listing += later.listing;
        all.wanted_names.insert(later.wanted_names.begin(), later.wanted_names.end());
    }
    for (const std::string& path : options.symbol_files) add_symbol_file(all, path, options.assembler);
    if (!names.empty()) warn_of_unused_defines(all, options);
    return all;
}

void warn_of_unused_defines(Program& program, const LoadOptions& options) {
    for (Diagnostic& warning : unused_defines(options.assembler.defines, program.wanted_names, {program.name}))
        program.warnings.push_back(std::move(warning));
}

std::vector<BundledRom> bundled_roms() {
    std::vector<BundledRom> roms;
    for (const std::string& name : bundled_names("asm", ".asm")) {
        const std::string_view text = bundled_file(rom_path(name)).value_or("");
        const std::string_view line = text.substr(0, text.find('\n'));
        roms.push_back({name, std::string(trim(line.substr(std::min(line.find_first_not_of("*;"), line.size()))))});
    }
    return roms;
}

}  // namespace phi2
