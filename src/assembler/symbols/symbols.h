// Internal: the symbols as one pass sees them: the scopes that are open, and what a name means in them.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "phi2/assembler/context.h"

namespace phi2::assembler {

class Symbols {
public:
    // Starts with the options' defines.
    explicit Symbols(Context& context);

    char local_prefix = 0;  // if the source has chosen its own
    Value next_enumerator;

    SymbolEntry* find(std::string_view name);
    Value value_of(std::string_view name, size_t at, bool report_errors);
    bool is_defined_yet(std::string_view name);
    // A define that is named in text which may be skipped is not misspelt.
    void note_defines_in(Cursor cursor);

    // Null if the name is taken. `value.variable` allows a variable to be defined again.
    SymbolEntry* define(std::string_view name, size_t at, Value value, Symbol::Kind kind);
    void solve_later(OpenEquate equate) { open_equates_.push_back(std::move(equate)); }

    Scope new_scope() { return ++last_scope_; }
    Scope last_scope() const { return last_scope_; }
    void begin_locals_of(SymbolEntry& owner);
    void begin_module() { module_scope_ = new_scope(); }
    // What a SECTION of AS defines is private to it, except for the names that it makes public.
    size_t section_depth() const { return sections_.size(); }
    void begin_section() { sections_.push_back({new_scope()}); }
    void end_section() { sections_.pop_back(); }
    void make_public(std::string_view name) { sections_.back().public_names.insert(to_upper(name)); }

    // Ends the pass. Returns a symbol that changed in it, which calls for another pass, or null.
    const SymbolEntry* settle();
    std::vector<Symbol> exported() const;

private:
    struct Section {
        Scope scope;
        std::unordered_set<std::string> public_names;  // in upper case
    };

    bool ignores_case() const { return !context_.dialect().case_sensitive || context_.syntax().guessed; }
    bool is_local(std::string_view name) const;
    Scope local_scope() const;
    Scope scope_for(std::string_view name, bool is_label);
    SymbolEntry* find_named(std::string_view name);
    SymbolEntry* find_anonymous(std::string_view reference);
    SymbolEntry* find_cut(std::string_view name, size_t at);
    SymbolEntry* note_if_define(SymbolEntry* entry);
    void report_undefined(std::string_view name, size_t at);

    Context& context_;
    SymbolTable& table_;
    Scope last_scope_ = kGlobalScope, label_scope_ = new_scope(), module_scope_ = new_scope();
    const SymbolEntry* last_label_ = nullptr;
    std::vector<Section> sections_;
    std::unordered_map<std::string, Scope> anonymous_counts_;
    std::vector<SymbolEntry*> defined_;
    std::vector<OpenEquate> open_equates_;
};

// A number, or one of + - and /.
inline bool is_anonymous(std::string_view name) {
    return !Cursor{name}.at_name();
}

}  // namespace phi2::assembler
