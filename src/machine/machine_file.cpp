#include "phi2/machine/machine_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include "phi2/base/bundle.h"
#include "phi2/base/encoding.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/base/toml_file.h"
#include "phi2/devices/registry.h"
#include "phi2/machine/lines.h"

namespace phi2 {
namespace {

constexpr int64_t kMachineFileVersion = 2;  // see docs/machines.md for what it adds
constexpr size_t kMaxMachineFileBytes = size_t{4} << 20;
constexpr size_t kMaxMachineDevices = 128;
constexpr std::string_view kMachineFolder = "roms/machines";
constexpr std::string_view kAttachedType = "attached";  // stands for an empty DeviceSpec::type

// In the order of Pin.
constexpr std::array<const char*, 5> kInterruptLines{"irq", "nmi", "halt", "reset", "none"};
constexpr size_t kNoInterruptLine = 4;

// A device that only its program can make may have any number of outputs, and DeviceSpec's fields.
const DeviceType& type_or_attached(std::string_view name) {
    static const DeviceType kAttached{.interrupt_outputs = SIZE_MAX, .options = find_device_type("acia")->options};
    const DeviceType* type = find_device_type(name);
    return type != nullptr ? *type : kAttached;
}

std::string range_text(AddressRange range) {
    return fmt::format("${:04X}-${:04X}", range.first, range.last);
}

// Who has which addresses, in the order of laying: all memory, then the devices.
class AddressClaims {
public:
    struct Claim {
        AddressRange range;
        std::string owner;
        int line = 0;
    };

    const Claim* under(AddressRange range) const {
        for (const uint16_t address : range)
            if (top_[address] != 0) return &claims_[top_[address] - 1];
        return nullptr;
    }

    void add(const Claim& claim) {
        claims_.push_back(claim);
        std::fill_n(top_.begin() + claim.range.first, claim.range.size(), static_cast<uint32_t>(claims_.size()));
        total_ += claim.range.size();
    }

    uint64_t total() const { return total_; }

private:
    std::vector<Claim> claims_;
    std::vector<uint32_t> top_ = std::vector<uint32_t>(0x10000);  // 1 + an index into claims_, or 0
    uint64_t total_ = 0;
};

// "$E000-$E3FF", or one address at which `size` bytes begin. A size of 0 asks for both ends.
AddressRange read_range(const toml::node& node, uint32_t size) {
    std::optional<int64_t> first, last;
    if (const auto* number = node.as_integer()) first = number->get();
    bool has_end = false;
    if (const auto* text = node.as_string()) {
        const std::vector<std::string_view> ends = split(text->get(), '-');
        has_end = ends.size() > 1;
        if (ends.size() <= 2) first = parse_number(trim(ends.front()));
        if (has_end) last = parse_number(trim(ends.back()));
    }
    const auto is_address = [](std::optional<int64_t> value) { return value && *value >= 0 && *value <= 0xFFFF; };
    if (!is_address(first) || (has_end ? !is_address(last) : size == 0))
        throw Error(place_of(node), fmt::format("expected {}a range such as \"$E000-$E3FF\", within $0000-$FFFF",
                                                size == 0 ? "" : "an address, or "));
    if (!has_end) last = *first + size - 1;
    if (*last > 0xFFFF) throw Error(place_of(node), fmt::format("{} bytes at ${:04X} run past $FFFF", size, *first));
    if (*last < *first) throw Error(place_of(node), "the range ends before it begins");
    return {static_cast<uint16_t>(*first), static_cast<uint16_t>(*last)};
}

// The items of a list, where a lone value counts as a list of one.
std::vector<const toml::node*> listed_nodes(const toml::table& table, std::string_view key) {
    std::vector<const toml::node*> nodes;
    const toml::node* node = table.get(key);
    if (node == nullptr) return nodes;
    if (!node->is_array()) return {node};
    for (const toml::node& item : *node->as_array()) nodes.push_back(&item);
    return nodes;
}

const DeviceType& read_device_type(const toml::node& node) {
    if (equal_ignoring_case(as_string(node, "type"), kAttachedType)) return type_or_attached("");
    std::vector<std::string> names;
    for (const DeviceType& type : device_types()) names.push_back(type.name);
    return device_types()[as_choice(node, "device type", names)];
}

// Reads the keys that are the type's own, and refuses those that no device has.
void read_options(const toml::table& table, const DeviceType& type, DeviceSpec& device) {
    std::vector<std::string> keys{"type", "name", "at", "mirrors", "overlay", "interrupts", "from"};
    for (const DeviceOption& option : type.options) {
        keys.push_back(option.key);
        const toml::node* node = table.get(option.key);
        if (node == nullptr) continue;
        if (option.is_list) {
            if (auto items = list_of(*node, option.key, as_string); !items.empty()) device.lists[option.key] = items;
            continue;
        }
        const int64_t value = option.words.empty() ? as_integer(*node, option.key, option.least, option.most)
                                                   : static_cast<int64_t>(as_choice(*node, option.key, option.words));
        if (option.set != nullptr)
            option.set(device, value);
        else
            device.options[option.key] = value;
    }
    for (const auto& [key, value] : table) {
        if (std::find(keys.begin(), keys.end(), key.str()) != keys.end()) continue;
        const std::string hint = near_miss_or_list(key.str(), keys, "its keys");
        const std::string name = type.name.empty() ? "device" : to_upper(type.name);
        const std::string_view article = std::string_view("AEIOU").find(name[0]) != std::string_view::npos ? "an" : "a";
        throw Error(place_of(key), fmt::format("{} {} takes no {}{}", article, name, in_quotes(key.str()), hint));
    }
}

std::map<std::string, std::string> read_wires(const toml::node& from) {
    if (!from.is_table()) return {{"", as_string(from, "from")}};
    std::map<std::string, std::string> wires;
    for (const auto& [input, output] : *from.as_table()) wires.emplace(input.str(), as_string(output, "a wire"));
    return wires;
}

class MachineReader {
public:
    MachineSpec read(const toml::table& file, const std::string& path) {
        if (optional_integer(file, "version", 1, INT32_MAX) > kMachineFileVersion)
            throw Error(place_of(*file.get("version")), "this machine file is for a newer version of phi2");
        reject_unknown_keys(file, {"version", "name", "summary", "clock", "raw", "start", "memory", "device"});
        spec_.name = file_name(path);
        if (spec_.name.ends_with(".toml")) spec_.name.resize(spec_.name.rfind('.'));
        if (const toml::node* name = file.get("name")) spec_.name = as_string(*name, "name");
        if (const toml::node* summary = file.get("summary")) spec_.summary = as_string(*summary, "summary");
        spec_.clock_hz = static_cast<uint32_t>(optional_integer(file, "clock", 1, UINT32_MAX).value_or(spec_.clock_hz));
        if (const toml::node* raw = file.get("raw")) spec_.raw_address = read_range(*raw, 1).first;
        if (const toml::node* start = file.get("start")) spec_.start = read_range(*start, 1).first;
        if (!file.contains("memory")) throw Error(Place{path}, "the machine has no [[memory]]");
        for (const toml::node* node : listed_nodes(file, "memory")) read_memory(as_table(*node, "memory"));
        for (const toml::node* node : listed_nodes(file, "device")) note_wire_sources(as_table(*node, "device"));
        for (const toml::node* node : listed_nodes(file, "device")) read_device(as_table(*node, "device"));
        check_wires();
        return std::move(spec_);
    }

private:
    void read_memory(const toml::table& table) {
        reject_unknown_keys(table, {"type", "at", "mirrors", "overlay", "socket"});
        const bool is_ram = as_choice(required_key(table, "type"), "memory type", {"ram", "rom"}) == 0;
        MemorySpec memory{is_ram ? MemorySpec::Kind::ram : MemorySpec::Kind::rom};
        place(table, is_ram ? "the RAM" : "the ROM", 0, memory);
        if (const toml::node* socket = table.get("socket")) {
            if (is_ram) throw Error(place_of(*socket), "only ROM can be a socket");
            memory.socket = as_string(*socket, "socket");
        }
        spec_.memory.push_back(std::move(memory));
    }

    void read_device(const toml::table& table) {
        if (spec_.devices.size() == kMaxMachineDevices)
            throw Error(place_of(table), fmt::format("a machine can have at most {} devices", kMaxMachineDevices));
        const DeviceType& type = read_device_type(required_key(table, "type"));
        DeviceSpec device{type.name};
        read_options(table, type, device);
        device.name = optional_key(table, "name", as_string).value_or(unused_name(device.type));
        if (const toml::node* from = table.get("from")) {
            device.wires = read_wires(*from);
            wire_places_[spec_.devices.size()] = place_of(*from);
        }
        device.on_bus = table.contains("at") || table.contains("mirrors") || !type.works_off_bus ||
                        (device.wires.empty() && !wire_sources_.contains(device.name));
        if (device.on_bus) place(table, "the device " + in_quotes(device.name), type.size, device);
        for (const toml::node* node : listed_nodes(table, "interrupts")) {
            if (device.interrupts.size() == type.interrupt_outputs)
                throw Error(place_of(*node), "the " + to_upper(type.name) + " has " +
                                                 counted(type.interrupt_outputs, "interrupt output"));
            const size_t line = as_choice(*node, "interrupt line", {kInterruptLines.begin(), kInterruptLines.end()});
            device.interrupts.push_back(line == kNoInterruptLine ? std::optional<Pin>() : static_cast<Pin>(line));
        }
        if (!device.type.empty()) check_options(device, place_of(table));
        spec_.devices.push_back(std::move(device));
    }

    void note_wire_sources(const toml::table& device) {
        if (const toml::node* from = device.get("from"))
            for (const auto& [input, output] : read_wires(*from))
                wire_sources_.insert(output.substr(0, output.rfind('.')));
    }

    void check_options(const DeviceSpec& device, const Place& place) const try {
        make_device(device, spec_.clock_hz);
    } catch (const Error& error) {
        throw Error(place, error.message());
    }

    // Only the devices themselves know their lines.
    void check_wires() const try {
        const auto is_attached = [](const DeviceSpec& device) { return device.type.empty(); };
        if (!wire_places_.empty() && std::none_of(spec_.devices.begin(), spec_.devices.end(), is_attached))
            const Machine trial(spec_);
    } catch (const WiringError& error) {
        throw Error(wire_places_.at(error.device), error.message());
    }

    // "pia", then "pia2", "pia3" and so on.
    std::string unused_name(const std::string& type) const {
        std::string name = type;
        const auto has_name = [&](const DeviceSpec& other) { return other.name == name; };
        for (int number = 2; std::any_of(spec_.devices.begin(), spec_.devices.end(), has_name); ++number)
            name = type + std::to_string(number);
        return name;
    }

    // Reads `at`, `mirrors` and `overlay`.
    template <class Part>
    void place(const toml::table& table, const std::string& owner, uint32_t size, Part& part) {
        const bool on_purpose = optional_key(table, "overlay", as_bool).value_or(false);
        const toml::node& at = required_key(table, "at");
        part.range = read_range(at, size);
        if (part.range.size() < size) throw Error(place_of(at), fmt::format("{} needs {} addresses", owner, size));
        claim(at, part.range, owner, on_purpose);
        for (const toml::node* mirror : listed_nodes(table, "mirrors")) {
            part.mirrors.push_back(read_range(*mirror, part.range.size()));
            claim(*mirror, part.mirrors.back(), "a mirror of " + owner, on_purpose);
        }
    }

    void claim(const toml::node& node, AddressRange range, const std::string& owner, bool on_purpose) {
        constexpr uint64_t kMaxLayers = 256;
        if (const AddressClaims::Claim* other = on_purpose ? nullptr : claims_.under(range))
            throw Error(place_of(node),
                        fmt::format("{} at {} overlaps {} at {} (line {}); if that is meant, add 'overlay = true'",
                                    owner, range_text(range), other->owner, range_text(other->range), other->line));
        claims_.add({range, owner, place_of(node).line});
        if (claims_.total() > kMaxLayers << 16)
            throw Error(place_of(node), fmt::format("the ranges cover the 64 KB more than {} times over", kMaxLayers));
    }

    MachineSpec spec_;
    AddressClaims claims_;
    std::map<size_t, Place> wire_places_;  // by device
    std::set<std::string> wire_sources_;   // the devices' names
};

std::string toml_string(std::string_view text) {
    std::ostringstream quoted;
    quoted << toml::toml_formatter(toml::value(as_utf8(text)), toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

template <class Part>
std::string placement_text(const Part& part, AddressClaims& claims) {
    bool overlay = false;
    const auto lay = [&](AddressRange range) {
        overlay = overlay || claims.under(range) != nullptr;
        claims.add({range});
        return '"' + range_text(range) + '"';
    };
    std::string text = "at = " + lay(part.range) + "\n";
    std::vector<std::string> mirrors(part.mirrors.size());
    std::transform(part.mirrors.begin(), part.mirrors.end(), mirrors.begin(), lay);
    if (!mirrors.empty()) text += "mirrors = [" + join(mirrors, ", ") + "]\n";
    return overlay ? text + "overlay = true\n" : text;
}

std::string device_text(const DeviceSpec& device, AddressClaims& claims) {
    std::string text = fmt::format("\n[[device]]\ntype = {}\nname = {}\n{}",
                                   toml_string(device.type.empty() ? kAttachedType : device.type),
                                   toml_string(device.name), device.on_bus ? placement_text(device, claims) : "");
    std::vector<std::string> lines;
    lines.reserve(device.interrupts.size());
    for (const std::optional<Pin>& pin : device.interrupts)
        lines.push_back(toml_string(kInterruptLines.at(pin ? static_cast<size_t>(*pin) : kNoInterruptLine)));
    if (!lines.empty()) text += "interrupts = [" + join(lines, ", ") + "]\n";
    for (const DeviceOption& option : type_or_attached(device.type).options) {
        if (option.get != nullptr ? option.get(device) == 0 : !device.options.contains(option.key)) continue;
        const int64_t value = option.get != nullptr ? option.get(device) : device.options.at(option.key);
        text += fmt::format(
            "{} = {}\n", option.key,
            option.words.empty() ? std::to_string(value) : toml_string(option.words.at(static_cast<size_t>(value))));
    }
    for (auto [key, items] : device.lists) {
        std::transform(items.begin(), items.end(), items.begin(), toml_string);
        text += fmt::format("{} = [{}]\n", key, join(items, ", "));
    }
    for (const auto& [input, output] : device.wires)
        text += fmt::format("from{} = {}\n", input.empty() && device.wires.size() == 1 ? "" : "." + toml_string(input),
                            toml_string(output));
    return text;
}

bool fits_version_1(const MachineSpec& spec) {
    const auto is_wired = [](const DeviceSpec& device) { return !device.wires.empty(); };
    const auto is_socket = [](const MemorySpec& memory) { return !memory.socket.empty(); };
    return !spec.raw_address && !spec.start && std::none_of(spec.devices.begin(), spec.devices.end(), is_wired) &&
           std::none_of(spec.memory.begin(), spec.memory.end(), is_socket);
}

}  // namespace

MachineSpec load_machine(const std::string& name) {
    const std::string path = fmt::format("{}/{}.toml", kMachineFolder, name);
    if (const std::optional<std::string_view> text = bundled_file(path)) return parse_machine(*text, path);
    if (is_bare_name(name))
        throw Error("there is no machine or file " + in_quotes(name) +
                    near_miss_or_list(name, bundled_names(kMachineFolder, ".toml"), "the bundled ones"));
    return parse_machine(read_text_file(name, kMaxMachineFileBytes), name);
}

MachineSpec parse_machine(std::string_view toml, const std::string& path) {
    return MachineReader().read(parse_toml(toml, path), path);
}

std::string format_machine(const MachineSpec& spec) {
    const int64_t version = fits_version_1(spec) ? 1 : kMachineFileVersion;
    std::string text = fmt::format("version = {}\nname = {}\nsummary = {}\nclock = {}\n", version,
                                   toml_string(spec.name), toml_string(spec.summary), spec.clock_hz);
    if (spec.raw_address) text += fmt::format("raw = \"${:04X}\"\n", *spec.raw_address);
    if (spec.start) text += fmt::format("start = \"${:04X}\"\n", *spec.start);
    if (spec.memory.empty()) text += "memory = []\n";
    AddressClaims claims;
    for (const MemorySpec& memory : spec.memory) {
        text += fmt::format("\n[[memory]]\ntype = \"{}\"\n{}", memory.kind == MemorySpec::Kind::ram ? "ram" : "rom",
                            placement_text(memory, claims));
        if (!memory.socket.empty()) text += "socket = " + toml_string(memory.socket) + "\n";
    }
    for (const DeviceSpec& device : spec.devices) text += device_text(device, claims);
    return text;
}

std::vector<MachineSpec> bundled_machines() {
    std::vector<MachineSpec> machines;
    for (const std::string& name : bundled_names(kMachineFolder, ".toml")) machines.push_back(load_machine(name));
    return machines;
}

}  // namespace phi2
