// Internal: reading operands: their values and ranges, where they end, and whether a rival dialect would disagree.
#pragma once

#include <cstdint>
#include <string_view>

#include "phi2/assembler/input/macros.h"
#include "phi2/assembler/output/location_counter.h"
#include "phi2/assembler/symbols/symbols.h"

namespace phi2::assembler {

// Each reader throws Fault, or leaves the cursor after what it read.
class Operands final : public Environment {
public:
    Operands(Context& context, Symbols& symbols, const Defines& defines, const LocationCounter& counter)
        : context_(context), symbols_(symbols), defines_(defines), counter_(counter) {}

    // Dialects that differ only outside the `significant` bits are taken to agree.
    Value value(Cursor& cursor, int64_t significant = UINT32_MAX);
    // 0 if it is unknown or out of range.
    int64_t within(Cursor& cursor, int64_t least, int64_t most, std::string_view what);
    uint8_t byte(Cursor& cursor);
    uint16_t word(Cursor& cursor);
    uint16_t address(Cursor& cursor);
    bool is_true(Cursor& cursor);
    bool is_switched_on(Cursor& cursor);  // ON or OFF, and nothing more
    // Reports text where `what` is wanted, since DS "OK" would reserve 20,299 bytes.
    bool refuses_text(const Value& value, size_t at, std::string_view what);

    // The SB-Assembler's # / = and \, which choose the first, second, third or fourth byte of a value.
    bool at_byte_prefix(const Cursor& cursor) const;
    int64_t prefixed(Cursor& cursor);

    bool take_comma(Cursor& cursor) const;
    // Checks that the rest of the line is a comment.
    void end(const Cursor& cursor, bool had_operand = true);

    bool is_defined(std::string_view name) override { return symbols_.is_defined_yet(name) || defines_.contains(name); }

private:
    Value symbol(std::string_view name, size_t at) override;
    bool has_symbol(std::string_view name) override { return symbols_.find(name) != nullptr; }
    bool operators_may_be_words() const override {
        return trying_words_ || context_.syntax().words == Words::operators;
    }
    void warn(size_t at, std::string message) override {
        if (!trying_rival_) context_.warn(at, std::move(message));
    }
    int64_t location() const override { return counter_.address(); }
    void error(size_t at, std::string message) override {
        if (!trying_rival_) context_.error(at, std::move(message));
    }
    bool compare_with_rivals(Cursor start, const Cursor& end, const Value& value, int64_t significant);
    void compare_with_words(const Cursor& start, const Cursor& end, const Value& value, int64_t significant);
    void compare_with_blanks(const Cursor& start, const Cursor& end, const Value& value, int64_t significant);
    bool is_jump_and_remark(Cursor comment);
    Value try_reading(Cursor& cursor, const Dialect& dialect);
    void warn_of_comment(size_t at);
    uint16_t as_word(const Value& value, size_t at);

    Context& context_;
    Symbols& symbols_;
    const Defines& defines_;
    const LocationCounter& counter_;
    bool trying_rival_ = false, trying_words_ = false;
};

}  // namespace phi2::assembler
