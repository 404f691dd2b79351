#include "phi2/session/notebook.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "phi2/base/files.h"
#include "phi2/base/text.h"

namespace phi2 {
namespace {

std::string usual_notes_path(const std::string& rom) {
    return rom + ".notes";
}

// A file that only happens to have the usual name is not ours: it is neither read nor replaced.
std::optional<Notes> read_notes(const std::string& path, bool asked_for) {
    if (std::error_code error; !std::filesystem::is_regular_file(path, error) && !(asked_for && is_file(path)))
        return std::nullopt;
    const std::string text = read_text_file(path, kMaxNotesBytes);
    if (!asked_for && !looks_like_notes(text) && text.find_first_not_of(" \t\n") != text.npos) return std::nullopt;
    return parse_notes(text, path);
}

}  // namespace

Notes notes_beside(const std::string& rom) {
    return read_notes(usual_notes_path(rom), false).value_or(Notes{});
}

Notebook::Notebook(std::vector<std::string> names, LoadOptions options, const std::optional<std::string>& notes_path)
    : given_path_(notes_path) {
    const std::string first_name = names.empty() ? "" : names[0];
    const std::optional<Notes> given = notes_path ? read_notes(*notes_path, true) : std::nullopt;
    if (given && !options.raw_address) options.raw_address = given->load;
    for (std::string& name : names)
        if (!options.raw_address && !(given && names.size() == 1) && is_file(name))
            if (const std::optional<uint16_t> load = notes_beside(name).load) name += fmt::format("@0x{:04X}", *load);
    plain_ = load_programs(names, options);
    plain_.name = first_name;

    for (const auto& file : plain_.image.object_files) {
        if (std::error_code error; !notes_path && !std::filesystem::is_regular_file(file->path, error)) continue;
        if (descriptor_named(file->path) && !notes_path) continue;
        Rom& rom = roms_.emplace_back(Rom{file->path, usual_notes_path(file->path), file->stored});
        for (const uint16_t address : kAllAddresses)
            if (file->lines.empty() && !rom.raw_address && rom.stored[address]) rom.raw_address = address;
    }
    if (notes_path && roms_.empty()) {
        roms_.push_back({first_name, "", {}});
        for (const uint16_t address : kAllAddresses) roms_[0].stored[address] = plain_.image.has(address);
    }
    if (notes_path) roms_[0].notes_path = *notes_path;
    for (Rom& rom : roms_) rom.notes = rom.notes_path == given_path_ ? given : read(rom);  // a pipe is read only once
    apply();
}

std::optional<Notes> Notebook::read(const Rom& rom) const {
    return read_notes(rom.notes_path, rom.notes_path == given_path_);
}

// The CRC-32 of zip files, by which ROMs are catalogued.
uint32_t Notebook::crc_of(const Rom& rom) const {
    uint32_t crc = UINT32_MAX;
    for (const uint16_t address : kAllAddresses) {
        if (!rom.stored[address]) continue;
        crc ^= original().at(address);
        for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ (crc & 1U) * 0xEDB88320;
    }
    return ~crc;
}

void Notebook::warn(const Rom& rom, const std::string& message) {
    warnings_.push_back({{rom.notes_path}, message, format_message({rom.notes_path}, "warning", message)});
}

void Notebook::apply(const Rom& rom, const Notes& notes) {
    program_.inputs.push_back(rom.notes_path);
    if (const uint32_t crc = crc_of(rom); notes.crc && notes.crc != crc)
        warn(rom, fmt::format("these notes were made for other bytes; if they fit, make their crc32 {:08X}", crc));
    if (notes.load && rom.raw_address && notes.load != rom.raw_address)
        warn(rom,
             fmt::format("these notes were made for bytes at ${:04X}, not ${:04X}", *notes.load, *rom.raw_address));

    std::map<std::string, uint16_t> taken;
    for (const Symbol& symbol : original().symbols) taken.emplace(to_upper(symbol.name), symbol.value);
    for (const auto& [address, name] : notes_.names) taken.emplace(to_upper(name), address);
    for (const auto& [address, name] : notes.names) {
        if (const uint16_t other = taken.emplace(to_upper(name), address).first->second; other != address)
            warn(rom, fmt::format("{} is the name of ${:04X} already, so ${:04X} goes without it", in_quotes(name),
                                  other, address));
        else
            notes_.names.emplace(address, name);
    }
    for (const auto& [first, patch] : notes.patches) {
        std::vector<uint8_t> there;
        for (const uint16_t address : patch.range())
            if (rom.stored[address]) there.push_back(original().at(address));
        if (there != patch.was && there != patch.now) {
            warn(rom, fmt::format("the patch at ${:04X} is for other bytes, so it was left out", first));
            continue;
        }
        for (const uint16_t address : patch.range()) program_.image.set(address, patch.now[address - first]);
        notes_.patches.emplace(first, patch);
    }
    notes_.comments.insert(notes.comments.begin(), notes.comments.end());
    for (const auto& [first, mark] : notes.marks) notes_.mark(mark);
    notes_.ran.insert(notes.ran.begin(), notes.ran.end());
}

void Notebook::apply() {
    program_ = plain_;
    notes_ = {};
    warnings_.clear();
    for (const Rom& rom : roms_) {
        if (rom.notes)
            apply(rom, *rom.notes);
        else if (is_file(rom.notes_path))
            warn(rom, "this does not begin with 'phi2 notes', so it was not read");
    }
    std::vector<Symbol> symbols;
    symbols.reserve(notes_.names.size());
    for (const auto& [address, name] : notes_.names) symbols.push_back({name, address});
    program_.image.symbols.insert(program_.image.symbols.begin(), symbols.begin(), symbols.end());
    program_.warnings.insert(program_.warnings.end(), warnings_.begin(), warnings_.end());
}

const Notebook::Rom& Notebook::rom_for(uint16_t address) const {
    const auto holder = std::find_if(roms_.rbegin(), roms_.rend(), [&](const Rom& rom) { return rom.stored[address]; });
    if (holder != roms_.rend()) return *holder;
    const auto noter = std::ranges::find_if(roms_, [&](const Rom& rom) {
        return rom.notes && (rom.notes->names.contains(address) || rom.notes->comments.contains(address));
    });
    return noter != roms_.end() ? *noter : roms_.front();
}

void Notebook::reread() {
    std::vector<Rom> fresh = roms_;
    for (Rom& rom : fresh) rom.notes = read(rom);
    roms_ = std::move(fresh);
    apply();
}

void Notebook::change(uint16_t address, const std::function<void(Notes&)>& edit) {
    reread();
    const Rom& rom = rom_for(address);
    const Notes before = rom.notes.value_or(Notes{});
    Notes notes = before;
    edit(notes);
    if (notes == before) return;
    if (!notes.load) notes.load = rom.raw_address;
    if (!notes.crc) notes.crc = crc_of(rom);
    try {
        if (!rom.notes && is_file(rom.notes_path)) throw Error("it is some other file");
        if (std::error_code error; std::filesystem::is_other(rom.notes_path, error)) throw Error("it is no plain file");
        const std::string text = format_notes(notes);
        if (text.size() > kMaxNotesBytes) throw Error("it would be too long");
        parse_notes(text, rom.notes_path);  // so that it can always be read again
        write_file(rom.notes_path, text);
    } catch (const Error& error) {
        throw Error(
            fmt::format("Nothing was changed, since {} could not be written: {}", rom.notes_path, error.message()));
    }
    reread();
}

}  // namespace phi2
