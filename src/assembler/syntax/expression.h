// Internal: expressions, evaluated as they are read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "phi2/assembler/syntax/cursor.h"
#include "phi2/assembler/syntax/dialect.h"

namespace phi2::assembler {

struct Value {
    int64_t number = 0;
    bool known = true;
    bool forward = false;            // it depends on a symbol that is defined further on
    bool variable = false;           // it depends on a symbol that changes
    bool symbolic = false;           // it depends on any symbol
    bool local = false;              // it depends on a symbol that is not global
    bool inverted = false;           // it comes from a complement, so its high bits mean nothing
    bool dialect_dependent = false;  // it uses an operator other than + and -
    bool text = false;               // it is a character or a short string, rather than a number

    static Value unknown() { return {.known = false, .forward = true}; }
    bool is_long_text() const { return text && number > 0xFF; }
    // In a 16-bit dialect, $FFFF is -1.
    int64_t as_signed(const Dialect& dialect) const {
        return dialect.sixteen_bit && number >> 16 == 0 ? static_cast<int16_t>(number) : number;
    }
};

// How to read a number that has no prefix or suffix.
struct NumberBase {
    int radix = 10;
    bool zero_marks_octal = false;
};

// What an expression can ask of its surroundings. `at` is an offset in the line.
class Environment {
public:
    virtual ~Environment() = default;

    virtual Value symbol(std::string_view name, size_t at) = 0;
    virtual bool is_defined(std::string_view name) = 0;
    virtual bool has_symbol(std::string_view name) = 0;  // even further on
    // Whether AND or SHR after a blank is an operator in a field dialect, rather than the start of a comment.
    virtual bool operators_may_be_words() const = 0;
    virtual void error(size_t at, std::string message) = 0;
    virtual void warn(size_t at, std::string message) = 0;
    virtual int64_t location() const = 0;

    NumberBase base;
};

// Leaves the cursor straight after the expression. Throws Fault.
Value evaluate(Cursor& cursor, const Dialect& dialect, Environment& environment);
// The same for an expression whose value is a string. If it is any other, the cursor stays.
std::optional<std::string> take_text(Cursor& cursor, const Dialect& dialect, Environment& environment);

}  // namespace phi2::assembler
