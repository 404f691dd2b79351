// Internal: the symbol table, which lasts from pass to pass.
#pragma once

#include <cstdint>
#include <deque>
#include <memory_resource>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "phi2/assembler/syntax/expression.h"
#include "phi2/image/image.h"

namespace phi2::assembler {

// The same name may stand for a different symbol in each scope.
using Scope = uint32_t;
inline constexpr Scope kGlobalScope = 0;

struct SymbolEntry {
    std::string name;
    Scope scope = kGlobalScope;
    Value value = Value::unknown();
    Value settled = Value::unknown();  // as it was when this pass began
    int pass = 0;                      // the last that defined it; 0 if the last whole pass did not
    Symbol::Kind kind = Symbol::Kind::label;
    uint32_t size = 0;
    std::string_view file;
    int line = 0;
    const SymbolEntry* owner = nullptr;  // the label that a local one belongs to
    Scope locals = kGlobalScope;         // of the local labels that belong to this one
    int used_early_in = 0;               // the last pass that used it before defining it
    bool used = false;
    bool exported = true;
    bool reassigned = false;
    SymbolEntry* other_case = nullptr;  // the next whose name differs only in case

    bool exists() const { return pass != 0; }
    std::string full_name() const { return (owner != nullptr ? owner->name : "") + name; }
    bool is_define() const { return line == 0; }  // from the options, not the source
};

class SymbolTable {
public:
    // With `loose`, a name that differs only in case will do if there is no exact match. Null if there is none.
    SymbolEntry* find(Scope scope, std::string_view name, bool loose) const;
    SymbolEntry& find_or_add(Scope scope, std::string_view name);

    // The local label of this name in any scope, and the symbol that starts alike. Null unless there is exactly one.
    SymbolEntry* only_local(std::string_view name) const { return only(kAnyScope, name); }
    SymbolEntry* only_with_six_characters(std::string_view name) const {
        return only(kSixCharacters, name.substr(0, 6));
    }
    void index_as_local(SymbolEntry& entry) { add_to_index(kAnyScope, entry.name, entry); }
    void index_by_six_characters(SymbolEntry& entry) {
        add_to_index(kSixCharacters, std::string_view(entry.name).substr(0, 6), entry);
    }

    // Forgets what `pass` did not define, and returns a symbol that changed in it, if any did.
    const SymbolEntry* settle(int pass);

    // Those to suggest for a misspelt one.
    std::vector<std::string> names() const;

private:
    static constexpr Scope kAnyScope = UINT32_MAX, kSixCharacters = UINT32_MAX - 1;

    struct Key {
        Scope scope;
        std::string_view name;  // of an entry

        bool operator==(const Key& other) const { return scope == other.scope && Caseless()(name, other.name); }
    };
    struct Hash {
        size_t operator()(const Key& key) const { return Caseless()(key.name) * 40503 + key.scope; }
    };

    SymbolEntry* first(Key key) const;
    SymbolEntry* only(Scope index, std::string_view name) const;
    void add_to_index(Scope index, std::string_view name, SymbolEntry& entry);

    std::deque<SymbolEntry> entries_;
    std::pmr::monotonic_buffer_resource arena_;  // without it, a large assembly spends much of its time allocating
    std::pmr::unordered_map<Key, SymbolEntry*, Hash> index_{&arena_};
};

// An EQU that depends on later symbols. Solving these after a pass lets a chain of any length settle at once.
struct OpenEquate {
    SymbolEntry* symbol;
    std::string expression;
    const Dialect* dialect;
    int64_t location;
    NumberBase base;
};

// Evaluates each that needs only global symbols with known values. The rest are left to the next pass.
void solve(const std::vector<OpenEquate>& equates, const SymbolTable& symbols);

}  // namespace phi2::assembler
