#include "phi2/dap/variables.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"
#include "phi2/dap/memory.h"
#include "phi2/debug/watch.h"
#include "phi2/program/values.h"
#include "phi2/session/trace.h"

namespace phi2::dap {
namespace {

// Values of "variablesReference". A buffer has kFirstBuffer plus the index of its symbol.
constexpr int64_t kRegisterScope = 1, kFlagScope = 2, kCellScope = 3, kFirstBuffer = 4;
constexpr std::string_view kFlagNames = "HINZVC";
constexpr size_t kMostFinalCells = 32;

// Something that holds a value.
struct Slot {
    enum class Kind : uint8_t { register_, flag, cycles, memory, buffer };

    Kind kind = Kind::memory;
    Cell cell;
    std::string expression;  // which names it
    int64_t reference = 0;   // of a buffer

    bool in_memory() const { return kind == Kind::memory || kind == Kind::buffer; }
    unsigned flag_mask() const { return kFlagH >> kFlagNames.find(cell.name); }
};

Slot byte_slot(const std::string& name, uint16_t address) {
    return {Slot::Kind::memory, {name, address}, fmt::format("[${:04X}]", address)};
}

std::vector<Slot> slots_of(const Image& image, int64_t reference) {
    std::vector<Slot> slots;
    if (reference == kRegisterScope) {
        for (const char* name : {"a", "b", "x", "sp", "pc", "cc"})
            slots.push_back({Slot::Kind::register_, {to_upper(name), 0, find_register(name)->size}, name});
        slots.push_back({Slot::Kind::cycles, {"cycles"}, "cycles"});
    } else if (reference == kFlagScope) {
        for (const char name : kFlagNames) {
            Slot& flag = slots.emplace_back(Slot{Slot::Kind::flag, {{name}}, {name}});
            if (image.find_symbol(flag.expression) != nullptr)
                flag.expression = fmt::format("cc & {} != 0", flag.flag_mask());
        }
    } else if (reference == kCellScope) {
        for (int64_t own = kFirstBuffer; const Symbol& symbol : image.symbols) {
            const bool wide = symbol.size > Cell::kMaxSize;
            if (symbol.kind == Symbol::Kind::cell && symbol.size > 0)
                slots.push_back({wide ? Slot::Kind::buffer : Slot::Kind::memory,
                                 {symbol.name, symbol.value, symbol.size},
                                 symbol.name,
                                 wide ? own : 0});
            ++own;
        }
    } else {
        if (reference < kFirstBuffer || reference - kFirstBuffer >= std::ssize(image.symbols))
            throw Error(fmt::format("no variables have the reference {}", reference));
        const Symbol& buffer = image.symbols[static_cast<size_t>(reference - kFirstBuffer)];
        for (uint32_t offset = 0; offset < buffer.size; ++offset)
            slots.push_back(byte_slot(std::to_string(offset), static_cast<uint16_t>(buffer.value + offset)));
    }
    return slots;
}

std::optional<Slot> slot_in(const Image& image, int64_t reference, std::string_view name) {
    for (const Slot& slot : slots_of(image, reference))
        if (slot.cell.name == name) return slot;
    return std::nullopt;
}

// What an expression names, by the rules of a condition, if it is only a name or [ADDR].
std::optional<Slot> slot_named(const Debugger& debugger, std::string_view expression) {
    const Image& image = debugger.image();
    expression = trim(expression);
    if (find_register(expression, image) != nullptr) return slot_in(image, kRegisterScope, to_upper(expression));
    if (const Symbol* symbol = image.find_symbol(expression)) return slot_in(image, kCellScope, symbol->name);
    const bool word = to_lower(expression).starts_with("word[");
    const size_t open = word ? 4 : 0;
    if (expression.rfind('[') != open || expression.find(']') != expression.size() - 1)
        return slot_in(image, kFlagScope, to_upper(expression));

    const std::string name(expression);
    const std::optional<Wide> address =
        Condition(name.substr(open + 1, name.size() - open - 2), image).evaluate(debugger.machine()).whole();
    if (!address) return std::nullopt;
    return Slot{Slot::Kind::memory, {name, static_cast<uint16_t>(address->low), word ? 2U : 1U}, name};
}

uint64_t bits_of(const Debugger& debugger, const Slot& slot) {
    const Machine& machine = debugger.machine();
    if (slot.kind == Slot::Kind::cycles) return debugger.elapsed();
    if (slot.kind == Slot::Kind::flag) return (machine.registers().cc & slot.flag_mask()) != 0 ? 1 : 0;
    if (slot.kind == Slot::Kind::register_) return find_register(slot.cell.name)->get(machine.registers());
    return machine.peek(slot.cell.address, std::min(slot.cell.size, Cell::kMaxSize));
}

std::string text_of(const Debugger& debugger, const Slot& slot) {
    const uint64_t bits = bits_of(debugger, slot);
    if (slot.kind == Slot::Kind::flag || slot.kind == Slot::Kind::cycles) return std::to_string(bits);
    if (slot.kind == Slot::Kind::buffer) return fmt::format("{}: ${:016X}...", counted(slot.cell.size, "byte"), bits);
    const bool has_sign = slot.in_memory() || slot.cell.name == "A" || slot.cell.name == "B";
    const int64_t as_signed = has_sign ? slot.cell.as_signed(bits) : 0;
    return fmt::format("{} (${:0{}X}{})", bits, bits, 2 * slot.cell.size,
                       as_signed < 0 ? fmt::format(", signed {}", as_signed) : "");
}

// `text` is the name of the member for the value.
Json describe_slot(const Debugger& debugger, const Slot& slot, const char* text) {
    Json result{{text, text_of(debugger, slot)}, {"variablesReference", slot.reference}};
    if (slot.kind == Slot::Kind::buffer) result["indexedVariables"] = slot.cell.size;
    if (slot.in_memory()) result["memoryReference"] = memory_reference(slot.cell.address);
    if (slot.kind == Slot::Kind::register_ && slot.cell.size == 2)
        result["memoryReference"] = memory_reference(static_cast<uint16_t>(bits_of(debugger, slot)));
    return result;
}

Json assign(Debugger& debugger, const std::optional<Slot>& slot, std::string_view name, std::string_view value) {
    if (!slot || slot->kind == Slot::Kind::cycles || slot->kind == Slot::Kind::buffer)
        throw Error(in_quotes(name) + " cannot be set: it is not a register, a flag, a cell or [ADDR]");
    // An editor offers the old text to be edited, so "5 ($7E)" means 5.
    if (const size_t hex = value.find(" ($"); hex != value.npos && parse_number(trim(value.substr(0, hex))))
        value = value.substr(0, hex);
    const uint64_t bits = resolve_bits(debugger.image(), slot->cell, value);
    Registers registers = debugger.machine().registers();
    if (slot->kind == Slot::Kind::memory) {
        require_memory(debugger.machine(), slot->cell.address, slot->cell.size);
        debugger.poke(slot->cell.address, slot->cell.size, bits);
    } else if (slot->kind == Slot::Kind::flag) {
        if (bits > 1) throw Error("a flag is 0 or 1, not " + in_quotes(value));
        registers.cc = static_cast<uint8_t>((registers.cc & ~slot->flag_mask()) | bits * slot->flag_mask());
        debugger.set_registers(registers);
    } else {
        find_register(slot->cell.name)->set(registers, static_cast<uint16_t>(bits));
        debugger.set_registers(registers);
    }
    return describe_slot(debugger, *slot, "value");
}

int64_t variables_reference(const Members& request) {
    return request.integer("variablesReference", 0, INT32_MAX);
}

}  // namespace

std::string value_text(const Debugger& debugger, std::string_view expression) {
    const std::optional<Slot> slot = slot_named(debugger, expression);
    return slot ? text_of(debugger, *slot) : watched_value(expression, debugger.image(), debugger.machine());
}

Json scopes(const Debugger& debugger) {
    const auto scope = [](const char* name, int64_t reference) {
        return Json{{"name", name}, {"variablesReference", reference}, {"expensive", false}};
    };
    Json all{scope("Registers", kRegisterScope), scope("Flags", kFlagScope)};
    all[0]["presentationHint"] = "registers";
    if (!slots_of(debugger.image(), kCellScope).empty()) all.push_back(scope("Cells", kCellScope));
    return {{"scopes", all}};
}

Json variables(const Debugger& debugger, const Members& request) {
    const int64_t reference = variables_reference(request);
    std::vector<Slot> slots = slots_of(debugger.image(), reference);
    if (request.text("filter", "") == (reference < kFirstBuffer ? "indexed" : "named")) slots.clear();
    Json all = Json::array();
    for (Page page(request, "start", "count", slots.size()); page.first < page.end; ++page.first) {
        const Slot& slot = slots[page.first];
        Json& variable = all.emplace_back(describe_slot(debugger, slot, "value"));
        variable["name"] = slot.cell.name;
        variable["evaluateName"] = slot.expression;
        if (slot.kind == Slot::Kind::cycles) variable["presentationHint"]["attributes"] = Json::array({"readOnly"});
    }
    return {{"variables", all}};
}

Json evaluate(const Debugger& debugger, const Members& request) {
    std::string expression = request.text("expression");
    if (request.text("context", "") == "hover" && expression.ends_with(':')) expression.pop_back();  // a label
    if (const std::optional<Slot> slot = slot_named(debugger, expression))
        return describe_slot(debugger, *slot, "result");
    Json result{{"result", value_text(debugger, expression)}, {"variablesReference", 0}};
    if (const Symbol* symbol = debugger.image().find_symbol(trim(expression)))
        result["memoryReference"] = memory_reference(symbol->value);
    return result;
}

Json set_variable(Debugger& debugger, const Members& request) {
    const std::string name = request.text("name");
    return assign(debugger, slot_in(debugger.image(), variables_reference(request), name), name, request.text("value"));
}

Json set_expression(Debugger& debugger, const Members& request) {
    const std::string expression = request.text("expression");
    return assign(debugger, slot_named(debugger, expression), expression, request.text("value"));
}

Json data_breakpoint_info(const Debugger& debugger, const Members& request) {
    std::string place = request.text("name");
    const int64_t reference = request.integer("variablesReference", 0, INT32_MAX, 0);
    try {
        const std::optional<Slot> slot =
            reference > 0 ? slot_in(debugger.image(), reference, place) : slot_named(debugger, place);
        if (slot && !slot->in_memory())
            throw Error("only memory can be watched; for a register, add a function breakpoint such as A == 3");
        if (slot && slot->expression.ends_with(']'))
            place = fmt::format("{}:{}", debugger.map().name(slot->cell.address), slot->cell.size);
        else if (request.has("bytes"))
            place += fmt::format(":{}", request.integer("bytes", 1, kAddressSpace));
        parse_watchpoint("write " + place, debugger.image());
    } catch (const Error& error) {
        return {{"dataId", nullptr}, {"description", error.message()}};
    }
    return {{"dataId", place},
            {"description", place},
            {"accessTypes", {"read", "write", "readWrite"}},
            {"canPersist", true}};
}

std::string final_values(const Debugger& debugger) {
    std::string text = format_registers(debugger.machine().registers()) + '\n';
    std::vector<Slot> cells = slots_of(debugger.image(), kCellScope);
    cells.resize(std::min(cells.size(), kMostFinalCells));
    for (const Slot& slot : cells) text += fmt::format("{} = {}\n", slot.cell.name, text_of(debugger, slot));
    return text;
}

}  // namespace phi2::dap
