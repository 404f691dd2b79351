#include "phi2/session/breakpoints.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/machine/lost_call.h"
#include "phi2/program/values.h"

namespace phi2 {
namespace {

// Both in the order of Breakpoint::Kind.
constexpr std::array<std::string_view, 5> kWatchWords{"", "read", "write", "access", "change"};
constexpr std::array<uint8_t, 5> kTrapsOfKind{kTrapFetch, kTrapRead, kTrapWrite, kTrapRead | kTrapWrite, kTrapWrite};

// Cuts a final "hit N" off `text`.
void take_hit_count(std::string_view& text, Breakpoint& breakpoint) {
    const size_t keyword = to_lower(text).rfind(" hit ");
    if (keyword == std::string::npos) return;
    const std::string_view count = trim(text.substr(keyword + 5));
    if (count.empty() || std::string_view("=!<>&|").find(count[0]) != count.npos) return;  // a cell named HIT
    const std::optional<int64_t> number = parse_number(count);
    if (!number || *number < 1) throw Error(fmt::format("'hit' takes a count from 1 up, not {}", in_quotes(count)));
    breakpoint.stop_hit = static_cast<uint64_t>(*number);
    text = trim(text.substr(0, keyword));
}

Breakpoint parse_clauses(std::string_view text, const Image& image) {
    Breakpoint breakpoint;
    text = trim(text);
    const size_t keyword = (' ' + to_lower(text) + ' ').find(" if ");
    if (keyword != std::string::npos) {
        std::string_view when = trim(text.substr(keyword + 2));
        take_hit_count(when, breakpoint);
        breakpoint.when = when;
        breakpoint.condition = Condition(when, image);
        text = trim(text.substr(0, keyword));
    }
    take_hit_count(text, breakpoint);
    breakpoint.place = text;
    return breakpoint;
}

// By any path to it, or by its own name as the system would match that.
bool names_file(const std::string& name, const std::string& path) {
    return name == path || name == file_name(path) || is_same_file(name, path) ||
           (name == file_name(name) && is_same_file(path_beside(path, name), path));
}

// The first instruction on or after the line.
uint16_t address_of_line(std::string_view file, std::string_view line, const Image& image) {
    const int64_t number = resolve_number(image, line);
    std::vector<bool> named(image.files.size());
    for (size_t index = 0; index < named.size(); ++index) {
        const std::string& path = image.files[index].path;
        named[index] = file.empty() ? index == 0 : names_file(std::string(file), path);
    }
    const SourceLine* best = nullptr;
    for (const SourceLine& each : image.lines) {
        if (named[each.file] && each.kind == SourceLine::Kind::instruction && each.line >= number &&
            (best == nullptr || each.line < best->line))
            best = &each;
    }
    if (best == nullptr)
        throw Error(fmt::format("there is no instruction on or after line {} of {}", number,
                                file.empty() ? "the source" : in_quotes(file)));
    return best->address;
}

AddressRange parse_watched_range(std::string_view text, const Image& image) {
    const size_t dots = text.find(".."), colon = text.find(':');
    const uint16_t first = resolve_address(image, text.substr(0, std::min(dots, colon)));
    int64_t length = 1;
    if (dots != text.npos)
        length = resolve_address(image, text.substr(dots + 2)) - first + 1;
    else if (colon != text.npos)
        length = resolve_number(image, text.substr(colon + 1));
    else if (const Symbol* symbol = image.find_symbol(text))
        length = std::max<int64_t>(symbol->size, 1);
    if (length < 1 || length > kAddressSpace - first)
        throw Error(fmt::format("the range {} is empty or runs past $FFFF", in_quotes(text)));
    return {first, static_cast<uint16_t>(first + length - 1)};
}

}  // namespace

Breakpoint parse_breakpoint(std::string_view text, const Image& image) {
    Breakpoint breakpoint = parse_clauses(text, image);
    const std::string_view place = breakpoint.place;
    if (breakpoint.when.empty() && place.find_first_of("<>=!&|") != place.npos && place.find(':') == place.npos)
        return parse_breakpoint("if " + std::string(text), image);
    if (place.empty() && !breakpoint.when.empty()) {
        breakpoint.range = {0, 0xFFFF};
        return breakpoint;
    }
    const size_t colon = place.rfind(':');
    const uint16_t address = colon == place.npos
                                 ? resolve_address(image, place)
                                 : address_of_line(place.substr(0, colon), place.substr(colon + 1), image);
    breakpoint.range = {address, address};
    return breakpoint;
}

Breakpoint parse_watchpoint(std::string_view text, const Image& image) {
    Breakpoint watchpoint = parse_clauses(text, image);
    watchpoint.kind = Breakpoint::Kind::write;
    const size_t gap = watchpoint.place.find(' ');
    const auto word = std::find(kWatchWords.begin() + 1, kWatchWords.end(), to_lower(watchpoint.place.substr(0, gap)));
    if (gap != std::string::npos && word != kWatchWords.end()) {
        watchpoint.kind = static_cast<Breakpoint::Kind>(word - kWatchWords.begin());
        watchpoint.place = std::string(trim(std::string_view(watchpoint.place).substr(gap)));
    } else if (gap != std::string::npos && watchpoint.place.find_first_of("+-:.") == std::string::npos) {
        throw Error(fmt::format("a watchpoint begins with read, write, access or change, not {}",
                                in_quotes(watchpoint.place.substr(0, gap))));
    }
    watchpoint.range = parse_watched_range(watchpoint.place, image);
    return watchpoint;
}

std::string Breakpoint::text() const {
    std::string result(kWatchWords[static_cast<size_t>(kind)]);
    result += (result.empty() ? "" : " ") + place;
    if (!when.empty()) result += (result.empty() ? "if " : " if ") + when;
    if (stop_hit > 1) result += fmt::format(" hit {}", stop_hit);
    return result;
}

Breakpoint Breakpoint::reread(std::string_view text, const Image& image) const {
    Breakpoint result = kind == Kind::execute ? parse_breakpoint(text, image) : parse_watchpoint(text, image);
    result.enabled = enabled;
    return result;
}

bool Breakpoint::matches(const Machine& machine, const Stop& stop) const {
    if (!enabled) return false;
    if (kind == Kind::execute) {
        if (!stop.fetch_trap || !range.contains(machine.registers().pc) || machine.interrupt_due()) return false;
    } else {
        if (!stop.access_trap) return false;
        const auto& [bus, before] = *stop.access_trap;
        const uint8_t traps = kTrapsOfKind[static_cast<size_t>(kind)];
        if (!range.contains(bus.address) || (traps & (bus.read ? kTrapRead : kTrapWrite)) == 0) return false;
        const bool in_device = machine.region(bus.address) == Region::device;
        if (kind == Kind::change && (in_device ? bus.data : machine.peek(bus.address)) == before) return false;
    }
    return condition.evaluate(machine).value() != 0;
}

std::string describe_hit(const Breakpoint& breakpoint, const Stop& stop) {
    if (breakpoint.kind == Breakpoint::Kind::execute || !stop.access_trap) return "breakpoint " + breakpoint.text();
    const auto& [bus, before] = *stop.access_trap;
    const std::string event = bus.read
                                  ? fmt::format("read ${:02X} from ${:04X}", bus.data, bus.address)
                                  : fmt::format("wrote ${:02X} over ${:02X} at ${:04X}", bus.data, before, bus.address);
    return fmt::format("watchpoint {}: {}", breakpoint.text(), event);
}

Stop arrival(const Machine& machine) {
    return {StopReason::trap, machine.at_instruction()};
}

void Breakpoints::add(Breakpoint breakpoint) {
    breakpoint.id = next_id_++;
    all_.push_back(std::move(breakpoint));
}

void Breakpoints::arm(Machine& machine) const {
    std::vector<uint8_t> traps(kAddressSpace);
    for (const uint16_t address : kAllAddresses)
        if (empty_socket_at(machine, address) != nullptr) traps[address] = kTrapFetch;
    for (const Breakpoint& each : all_)
        for (uint32_t address = each.range.first; each.enabled && address <= each.range.last; ++address)
            traps[address] |= kTrapsOfKind[static_cast<size_t>(each.kind)];
    for (const uint16_t address : kAllAddresses)
        if (machine.traps(address) != traps[address]) machine.set_traps(address, traps[address]);
}

const Breakpoint* Breakpoints::count(const Machine& machine, const Stop& stop) {
    const Breakpoint* first = nullptr;
    for (Breakpoint& each : all_) {
        if (!each.matches(machine, stop)) continue;
        if (machine.cycle() >= each.since) ++each.hits;
        if (first == nullptr && (each.stop_hit == 1 || each.hits >= each.stop_hit)) first = &each;
    }
    return first;
}

}  // namespace phi2
