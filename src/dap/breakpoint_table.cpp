#include "phi2/dap/breakpoint_table.h"

#include <algorithm>
#include <array>
#include <functional>

#include "phi2/base/text.h"
#include "phi2/dap/variables.h"

namespace phi2::dap {
namespace {

// By BreakpointTable::Kind.
constexpr std::array kStopReasons{"breakpoint", "function breakpoint", "instruction breakpoint", "data breakpoint"};

Error too_many_breakpoints() {
    return Error("there can be at most " + counted(BreakpointTable::kMaxBreakpoints, "breakpoint"));
}

uint64_t first_hit(std::string_view condition) {
    const size_t sign = condition.starts_with(">=") ? 2 : condition.starts_with('>') ? 1 : 0;
    const int64_t count = parse_number(trim(condition.substr(sign))).value_or(-1);
    if (count < (sign == 1 ? 0 : 1))
        throw Error("a hit count is N or >=N, which stop from the N-th hit on, or >N, not " + in_quotes(condition));
    return static_cast<uint64_t>(count) + (sign == 1 ? 1 : 0);
}

// Each {EXPRESSION} gives way to its value.
std::string log_line(std::string_view message, const Debugger& debugger) {
    std::string line;
    for (size_t open = 0, close = 0; (close = message.find('}', open = message.find('{'))) != message.npos;) {
        line += message.substr(0, open);
        try {
            line += value_text(debugger, message.substr(open + 1, close - open - 1));
        } catch (const Error& error) {
            line += '<' + error.message() + '>';
        }
        message.remove_prefix(close + 1);
    }
    return line.append(message) + '\n';
}

}  // namespace

std::vector<Breakpoint> BreakpointTable::places_of(Entry& entry) const {
    const Members wish(entry.wish, "breakpoints");
    const auto at = [&](uint16_t address) {
        return Breakpoint{.place = debugger_->map().name(address), .range = {address, address}};
    };
    if (entry.kind == Kind::function) return {parse_breakpoint(wish.text("name"), debugger_->image())};
    if (entry.kind == Kind::data) {
        const std::string access = wish.text("accessType", "write");
        return {parse_watchpoint((access == "readWrite" ? "access" : access) + ' ' + wish.text("dataId"),
                                 debugger_->image())};
    }
    if (entry.kind == Kind::instruction) {
        const int64_t address = referenced_address(wish, "instructionReference");
        if (address < 0 || address >= kAddressSpace) throw Error("the address is not from $0000 to $FFFF");
        return {at(static_cast<uint16_t>(address))};
    }
    const Sources::Code code =
        sources_->code_from({entry.source, "source"}, static_cast<int>(wish.integer("line", 0, INT32_MAX)));
    entry.state.update({{"source", entry.source}, {"line", code.line}});
    std::vector<Breakpoint> places(code.addresses.size());
    std::ranges::transform(code.addresses, places.begin(), at);
    return places;
}

void BreakpointTable::arm(Entry& entry) {
    entry.armed.clear();
    entry.state = {{"id", entry.id}, {"verified", false}};
    try {
        if (debugger_ == nullptr) throw Error("no program is being debugged");
        const Members wish(entry.wish, "breakpoints");
        const std::string when(trim(wish.text("condition", ""))), count(trim(wish.text("hitCondition", "")));
        entry.log_message = wish.text("logMessage", "");
        std::vector<Breakpoint> places = places_of(entry);
        if (debugger_->breakpoints().size() + places.size() > kMaxBreakpoints) throw too_many_breakpoints();
        for (Breakpoint& place : places) {
            if (!when.empty()) place.condition = Condition(place.when = when, debugger_->image());
            if (!count.empty()) place.stop_hit = first_hit(count);
            debugger_->add_breakpoint(place);
            entry.armed.push_back(debugger_->breakpoints().back().id);
        }
        entry.state["verified"] = true;
        const AddressRange range = places[0].range;
        if (entry.kind == Kind::data || range.size() > 1) return;
        entry.state["instructionReference"] = memory_reference(range.first);
        if (entry.kind != Kind::source) entry.state.update(sources_->locate(range.first));
    } catch (const Error& error) {
        entry.state["message"] = error.message();
        entry.state["reason"] = debugger_ == nullptr ? "pending" : "failed";
    }
}

void BreakpointTable::disarm(const Entry& entry) {
    for (const uint32_t id : entry.armed) {
        const std::vector<Breakpoint>& all = debugger_->breakpoints();
        debugger_->remove_breakpoint(static_cast<size_t>(std::ranges::find(all, id, &Breakpoint::id) - all.begin()));
    }
}

std::vector<Json> BreakpointTable::attach(Debugger& debugger, const Sources& sources) {
    debugger_ = &debugger;
    sources_ = &sources;
    std::vector<Json> changed;
    for (Entry& entry : entries_) {
        const Json before = entry.state;
        arm(entry);
        if (entry.state != before) changed.push_back(entry.state);
    }
    return changed;
}

void BreakpointTable::detach() {
    debugger_ = nullptr;
    for (Entry& entry : entries_) entry.armed.clear();
}

Json BreakpointTable::replace(Kind kind, const Members& request) {
    Json source;
    if (const Members given = request.object("source"); kind == Kind::source) {
        const int64_t reference = given.integer("sourceReference", 0, INT32_MAX, 0);
        source = reference > 0 ? Json{{"sourceReference", reference}} : Json{{"path", given.text("path")}};
    }
    Json wishes = request.list("breakpoints");
    if (wishes.is_null())  // the protocol's older form
        for (const Json& line : request.list("lines")) wishes.push_back({{"line", line}});
    const auto is_replaced = [&](const Entry& entry) { return entry.kind == kind && entry.source == source; };
    const auto others = static_cast<size_t>(std::ranges::count_if(entries_, std::not_fn(is_replaced)));
    if (others + wishes.size() > kMaxBreakpoints) throw too_many_breakpoints();

    std::list<Entry> wanted;
    for (const Json& wish : wishes) {
        const auto same = std::find_if(entries_.begin(), entries_.end(),
                                       [&](const Entry& entry) { return is_replaced(entry) && entry.wish == wish; });
        if (same != entries_.end())
            wanted.splice(wanted.end(), entries_, same);
        else
            wanted.push_back({next_id_++, kind, source, wish});
    }
    for (const Entry& entry : entries_)
        if (is_replaced(entry)) disarm(entry);
    entries_.remove_if(is_replaced);
    Json states = Json::array();
    for (Entry& entry : wanted) {
        if (entry.armed.empty()) arm(entry);
        states.push_back(entry.state);
    }
    entries_.splice(entries_.end(), wanted);
    return {{"breakpoints", states}};
}

// Null for one of --break or --watch.
const BreakpointTable::Entry* BreakpointTable::owner_of(const Breakpoint& breakpoint) const {
    for (const Entry& entry : entries_)
        if (std::ranges::count(entry.armed, breakpoint.id) > 0) return &entry;
    return nullptr;
}

BreakpointTable::Hits BreakpointTable::hits(const Debugger& debugger, const Stop& stop) const {
    Hits hits;
    for (const Breakpoint& each : debugger.breakpoints()) {
        if (!each.matches(debugger.machine(), stop) || (each.stop_hit > 1 && each.hits < each.stop_hit)) continue;
        const Entry* entry = owner_of(each);
        if (entry != nullptr && !entry->log_message.empty()) {
            hits.log += log_line(entry->log_message, debugger);
            continue;
        }
        const Kind usual = each.kind == Breakpoint::Kind::execute ? Kind::source : Kind::data;
        if (hits.reason.empty()) {
            hits.reason = kStopReasons[static_cast<size_t>(entry != nullptr ? entry->kind : usual)];
            hits.description = describe_hit(each, stop);
        }
        if (entry != nullptr) hits.ids.push_back(entry->id);
    }
    return hits;
}

Breakpoints BreakpointTable::stopping(const Debugger& debugger) const {
    Breakpoints all;
    for (const Breakpoint& each : debugger.breakpoints())
        if (const Entry* entry = owner_of(each); entry == nullptr || entry->log_message.empty()) all.add(each);
    return all;
}

}  // namespace phi2::dap
