#include "phi2/debug/row_cursor.h"

#include <fmt/core.h>

#include <algorithm>

namespace phi2 {
namespace {

const Disassembly::Row& row_holding(const Disassembly& text, uint16_t address) {
    return text.rows()[text.row_at(address)];
}

// The bytes that go together with this one.
AddressRange unit_holding(const Disassembly& text, uint16_t address) {
    using Kind = Disassembly::Row::Kind;
    const Disassembly::Row& row = row_holding(text, address);
    return row.kind == Kind::instruction || row.kind == Kind::address ? row.range : AddressRange{address, address};
}

}  // namespace

AddressRange RowCursor::selection(const Disassembly& text) const {
    const uint16_t first = std::min(address_, anchor_.value_or(address_));
    const uint16_t last = std::max(address_, anchor_.value_or(address_));
    return {unit_holding(text, first).first,
            anchor_ && by_byte_ ? unit_holding(text, last).last : row_holding(text, last).range.last};
}

void RowCursor::move_to(uint16_t address, bool extend) {
    anchor_ = extend ? std::optional(anchor_.value_or(address_)) : std::nullopt;
    address_ = address;
    by_byte_ = false;
}

void RowCursor::move_by_rows(const Disassembly& text, ptrdiff_t rows, bool extend) {
    const ptrdiff_t row = static_cast<ptrdiff_t>(text.row_at(address_)) + rows;
    move_to(text.rows()[static_cast<size_t>(std::clamp<ptrdiff_t>(row, 0, std::ssize(text.rows()) - 1))].range.first,
            extend);
}

void RowCursor::move_by_byte(const Disassembly& text, bool forward, bool extend) {
    const AddressRange unit = unit_holding(text, address_);
    const int next = std::clamp(forward ? unit.last + 1 : unit.first - 1, 0, 0xFFFF);
    // The first press selects the cursor's own byte, since that is how a single one is chosen.
    move_to(extend && !anchor_ ? address_ : unit_holding(text, static_cast<uint16_t>(next)).first, extend);
    by_byte_ = true;
}

void RowCursor::jump(uint16_t address) {
    if (address != address_) trail_.push_back(address_);
    move_to(address);
}

void RowCursor::follow_operand(const Disassembly& text) {
    const std::optional<uint16_t> target = text.target(row_holding(text, address_));
    if (!target) throw Error("This row names no address to go to");
    jump(*target);
}

std::string RowCursor::first_reference(const Disassembly& text) {
    const AddressRange unit = unit_holding(text, address_);
    referred_ = text.address_text(unit.first);
    references_ = text.references_to(unit);
    next_reference_ = 0;
    if (references_.empty()) throw Error("Nothing that is known refers to " + referred_);
    trail_.push_back(address_);
    return next_reference();
}

std::string RowCursor::next_reference() {
    if (references_.empty()) throw Error("First choose a row, and go to what refers to it");
    const size_t index = next_reference_++ % references_.size();
    move_to(references_[index]);
    return fmt::format("Reference {} of {} to {}", index + 1, references_.size(), referred_);
}

void RowCursor::go_back() {
    if (trail_.empty()) throw Error("There is nowhere to go back to");
    move_to(trail_.back());
    trail_.pop_back();
}

}  // namespace phi2
