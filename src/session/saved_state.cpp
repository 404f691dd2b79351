#include "phi2/session/saved_state.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "phi2/base/archive.h"
#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/base/hash.h"
#include "phi2/devices/disk.h"
#include "phi2/machine/machine_file.h"

namespace phi2 {
namespace {

// The line end and the Ctrl-Z show up a file that was copied as text.
constexpr std::string_view kStateMagic = "phi2 state\r\n\x1A\n";
constexpr uint32_t kStateVersion = 2;  // which adds disks, and a snapshot of version 2
constexpr size_t kStateHeaderBytes = kStateMagic.size() + sizeof(uint32_t) + sizeof(uint64_t);
constexpr size_t kMaxStateBytes = size_t{256} << 20;

void pass_image(Archive& archive, Image& image) {
    bool has_start = image.start.has_value();
    uint16_t start = image.start.value_or(0);
    archive(has_start, start);
    if (has_start) image.start = start;

    std::vector<Segment> segments = image.segments();
    archive.list(segments, [&](Segment& segment) {
        std::string bytes(segment.bytes.begin(), segment.bytes.end());
        archive(segment.address, bytes);
        for (const char byte : bytes) image.set(segment.address++, static_cast<uint8_t>(byte));
    });
    archive.list(image.symbols, [&](Symbol& symbol) {
        archive(symbol.name, symbol.value, symbol.kind, symbol.size);
        Archive::require(symbol.size <= kAddressSpace);
    });
    archive.list(image.files, [&](SourceFile& file) { archive(file.path, file.text, file.bundled); });
    archive.list(image.lines, [&](SourceLine& line) {
        archive(line.file, line.line, line.address, line.size, line.kind);
        Archive::require(line.file < image.files.size() && line.size <= kAddressSpace);
    });
}

// What follows the header.
struct StateBody {
    std::string machine_toml;
    Snapshot snapshot;
    bool calling = false;
    Program program;

    void serialize(Archive& archive) {
        archive(machine_toml, snapshot.cycle, snapshot.bytes, calling, program.name, program.bundled);
        pass_image(archive, program.image);
    }
};

}  // namespace

std::string format_state(const Program& program, const Machine& machine, bool calling) {
    Archive body, header;
    StateBody{format_machine(machine.spec()), machine.snapshot(), calling, program}.serialize(body);
    const std::vector<size_t> drives = machine.find_ports<DiskDrive>();
    for (const size_t drive : drives) {
        const Disk* disk = machine.port<DiskDrive>(drive).disk();
        bool has_disk = disk != nullptr;
        body(has_disk);
        if (disk != nullptr) disk->save_store(body);
    }
    uint32_t version = kStateVersion;
    uint64_t checksum = fnv1a_hash(body.bytes());
    header(version, checksum);
    return std::string(kStateMagic) + header.bytes() + body.bytes();
}

SavedState parse_state(std::string_view bytes, const std::string& path, std::optional<Machine> machine) {
    const auto damaged = [&] { return Error(Place{path}, "this saved state is damaged or cut short"); };
    if (!bytes.starts_with(kStateMagic.substr(0, 10))) throw Error(Place{path}, "this is not a saved state of phi2");
    if (!bytes.starts_with(kStateMagic) || bytes.size() < kStateHeaderBytes) throw damaged();
    Archive archive(bytes.substr(kStateMagic.size()));
    uint32_t version = 0;
    uint64_t checksum = 0;
    archive(version, checksum);
    if (version > kStateVersion)
        throw Error(Place{path}, fmt::format("this saved state has format version {}, and this phi2 reads up to {}; "
                                             "it needs a newer phi2",
                                             version, kStateVersion));
    if (version == 0 || checksum != fnv1a_hash(bytes.substr(kStateHeaderBytes))) throw damaged();
    try {
        StateBody body;
        body.serialize(archive);
        MachineSpec spec = parse_machine(body.machine_toml, path);
        if (machine && format_machine(machine->spec()) != format_machine(spec))
            throw Error("this state was saved from another machine");
        if (!machine) machine.emplace(std::move(spec));
        for (const size_t drive : machine->find_ports<DiskDrive>()) {
            bool has_disk = false;
            archive(has_disk);
            if (has_disk) machine->input(drive, &DiskDrive::insert, Disk::restore_store(archive), nullptr);
        }
        Archive::require(archive.exhausted());
        machine->restore(body.snapshot);
        return {std::move(body.program), *std::move(machine), body.calling};
    } catch (const Error& error) {
        // The checksum was right, so the cause is worth telling: perhaps a device that this phi2 lacks.
        throw Error(Place{path}, error.message());
    }
}

void save_state(const std::string& path, const Program& program, const Machine& machine, bool calling) {
    write_file(path, format_state(program, machine, calling));
}

SavedState load_state(const std::string& path, std::optional<Machine> machine) {
    return parse_state(read_file(path, kMaxStateBytes), path, std::move(machine));
}

bool begins_as_state(std::string_view bytes) {
    return bytes.starts_with(kStateMagic);
}

bool is_saved_state(const std::string& path) {
    std::error_code error;
    std::string start(kStateMagic.size(), '\0');
    return std::filesystem::is_regular_file(path, error) &&
           std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)) && begins_as_state(start);
}

}  // namespace phi2
