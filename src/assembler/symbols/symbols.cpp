#include "phi2/assembler/symbols/symbols.h"

#include <fmt/core.h>

#include <algorithm>

#include "phi2/base/text.h"

namespace phi2::assembler {
namespace {

// MOMPASS is constant, so that every pass sees the same source.
constexpr std::pair<std::string_view, int> kBuiltinsOfAs[] = {
    {"TRUE", 1}, {"FALSE", 0}, {"MOMCPU", 0x6800}, {"MOMPASS", 2}};

std::string place_of_definition(const SymbolEntry& entry, std::string_view current_file) {
    if (entry.is_define()) return "by -D (put a default between IFNDEF and ENDIF)";
    return entry.file == current_file ? fmt::format("on line {}", entry.line)
                                      : fmt::format("at {}:{}", entry.file, entry.line);
}

bool is_only_text(const Job& job, const std::string& name, int32_t number) {
    const auto typed = job.options.define_texts.find(name);
    if (typed == job.options.define_texts.end() || parse_number(trim(typed->second)) == number) return false;
    if (job.sources.has_text_constants()) return true;
    throw Error(fmt::format("-D {} must be a whole number from {} to {}, not {}", name, INT32_MIN, INT32_MAX,
                            in_quotes(typed->second)));
}

}  // namespace

Symbols::Symbols(Context& context) : context_(context), table_(context.job.symbols) {
    for (const auto& [name, number] : context.job.options.defines) {
        if (is_only_text(context.job, name, number)) continue;
        SymbolEntry& entry = table_.find_or_add(kGlobalScope, name);
        if (entry.pass != context.pass_number) defined_.push_back(&entry);
        entry.pass = context.pass_number;
        entry.value = {number};
        entry.kind = Symbol::Kind::constant;
    }
}

bool Symbols::is_local(std::string_view name) const {
    const char prefix = local_prefix != 0 ? local_prefix : context_.dialect().local_prefix;
    return name[0] == prefix || name[0] == '@' || name[0] == '$' || is_digit(name[0]);
}

Scope Symbols::local_scope() const {
    return context_.dialect().local_scope == LocalScope::section ? module_scope_ : label_scope_;
}

// Anonymous labels of one spelling are counted, and the count is their scope.
Scope Symbols::scope_for(std::string_view name, bool is_label) {
    if (is_anonymous(name)) return ++anonymous_counts_[std::string(name)];
    const Frame& frame = context_.frame();
    const bool local = is_local(name);
    if (frame.scope != kGlobalScope && (local || (is_label && frame.local_labels))) return frame.scope;
    if (local) return local_scope();
    const bool is_public = sections_.empty() || sections_.back().public_names.contains(to_upper(name));
    return is_public ? kGlobalScope : sections_.back().scope;
}

SymbolEntry* Symbols::find(std::string_view name) {
    if (name.empty()) return nullptr;
    return is_anonymous(name) ? find_anonymous(name) : note_if_define(find_named(name));
}

// Looks from the innermost scope outwards, then for TOP.LOCAL, then by the first six characters.
SymbolEntry* Symbols::find_named(std::string_view name) {
    const Dialect& dialect = context_.dialect();
    const bool loose = ignores_case(), local = is_local(name);
    const Frame* frame = &context_.frame();
    if (local || frame->local_labels || dialect.macro_labels_local)
        for (; frame != nullptr && frame->scope != kGlobalScope; frame = frame->parent) {
            context_.spend(0, name.size());
            if (SymbolEntry* entry = table_.find(frame->scope, name, loose)) return entry;
        }
    if (local) {
        if (SymbolEntry* entry = table_.find(local_scope(), name, loose)) return entry;
        // The older assemblers have no local labels, so their sources use a name with a dot from anywhere.
        if (SymbolEntry* entry = dialect.free_form ? nullptr : table_.only_local(name)) return entry;
    }
    for (size_t depth = sections_.size(); depth > 0; --depth) {
        context_.spend(0, name.size());
        if (SymbolEntry* entry = table_.find(sections_[depth - 1].scope, name, loose)) return entry;
    }
    if (SymbolEntry* entry = table_.find(kGlobalScope, name, loose)) return entry;
    if (const size_t dot = name.rfind('.'); dot != std::string_view::npos && dot > 0) {
        const SymbolEntry* owner = table_.find(kGlobalScope, name.substr(0, dot), loose);
        if (owner != nullptr && owner->locals != kGlobalScope)
            return table_.find(owner->locals, name.substr(dot), loose);
    }
    SymbolEntry* entry = dialect.six_characters ? table_.only_with_six_characters(name) : nullptr;
    return entry != nullptr && (loose || entry->name.starts_with(name.substr(0, 6))) ? entry : nullptr;
}

SymbolEntry* Symbols::find_anonymous(std::string_view reference) {
    const bool numbered = is_digit(reference.front());
    const std::string name(reference.substr(0, numbered ? reference.size() - 1 : 1));
    const auto distance = static_cast<Scope>(numbered ? 1 : reference.size());
    const Scope count = anonymous_counts_[name];
    if (is_one_of(upper_case(reference.back()), "F+")) return table_.find(count + distance, name, false);
    return distance > count ? nullptr : table_.find(count + 1 - distance, name, false);
}

SymbolEntry* Symbols::note_if_define(SymbolEntry* entry) {
    if (entry != nullptr && entry->is_define()) context_.job.wanted_names.insert(entry->name);
    return entry;
}

void Symbols::note_defines_in(Cursor cursor) {
    while (!context_.job.options.defines.empty() && !cursor.at_end()) {
        const std::string_view name = cursor.take_name();
        if (name.empty()) ++cursor.at;
        note_if_define(table_.find(kGlobalScope, name, ignores_case()));
    }
}

// CONSOL for CONSOLE, or the reverse. BUFFER2 is surely meant to differ from BUFFER.
SymbolEntry* Symbols::find_cut(std::string_view name, size_t at) {
    SymbolEntry* entry = context_.syntax().may_cut_names() ? table_.only_with_six_characters(name) : nullptr;
    if (entry == nullptr || entry->scope != kGlobalScope || std::min(name.size(), entry->name.size()) != 6)
        return nullptr;
    const std::string_view rest = (name.size() > 6 ? name : std::string_view(entry->name)).substr(6);
    if (!std::all_of(rest.begin(), rest.end(), is_letter)) return nullptr;
    context_.warn(at, fmt::format("{} is taken for {}, as in the tsc dialect, where only six characters count",
                                  in_quotes(name), in_quotes(entry->name)));
    return entry;
}

Value Symbols::value_of(std::string_view name, size_t at, bool report_errors) {
    const int pass = context_.pass_number;
    SymbolEntry* entry = find(name);
    if (entry == nullptr && pass > 1) entry = find_cut(name, at);
    if (entry == nullptr) {
        for (const auto& [builtin, number] : kBuiltinsOfAs)
            if ((context_.dialect().bit == kAs || (context_.syntax().guessed && builtin.starts_with("MOM"))) &&
                equal_ignoring_case(name, builtin))
                return {number};
        if (pass > 1 && report_errors) report_undefined(name, at);
        return Value::unknown();
    }
    if (!entry->value.known && report_errors)
        context_.follow_on_errors.add(context_.frame(), at,
                                      in_quotes(name) + " has no value: its definition is circular");
    entry->used = true;
    if (report_errors) context_.note_symbol(*entry, Role::use, name);
    if (entry->pass != pass && context_.dialect().stays_forward) entry->used_early_in = pass;
    Value value = entry->value;
    value.forward = value.forward || entry->pass != pass || entry->used_early_in == pass;
    value.symbolic = true;
    value.local = entry->scope != kGlobalScope;
    value.dialect_dependent = false;
    value.text = value.is_long_text();  // a symbol for one character is as good as any number
    return value;
}

void Symbols::report_undefined(std::string_view name, size_t at) {
    const std::string message = "undefined symbol " + in_quotes(name);
    const bool may_be_tsc = (context_.syntax().rivals & kTsc) != 0 && context_.syntax().unmarked_comments;
    const SymbolEntry* in_tsc = may_be_tsc ? table_.only_with_six_characters(name) : nullptr;
    if (in_tsc == nullptr) return context_.errors.add(context_.frame(), at, message, name);
    context_.error(at, fmt::format("{}; did you mean {}? With --dialect tsc only six characters count", message,
                                   in_quotes(in_tsc->name)));
}

bool Symbols::is_defined_yet(std::string_view name) {
    if (context_.job.wanted_names.size() < kMaxSuggestions) context_.job.wanted_names.emplace(name);
    const SymbolEntry* entry = find(name);
    if (entry != nullptr) context_.note_symbol(*entry, Role::use, name);
    return entry != nullptr && entry->pass == context_.pass_number;
}

SymbolEntry* Symbols::define(std::string_view name, size_t at, Value value, Symbol::Kind kind) {
    const Frame& frame = context_.frame();
    const Syntax& syntax = context_.syntax();
    const Scope scope = scope_for(name, kind == Symbol::Kind::label);
    SymbolEntry* entry = table_.find(scope, name, !syntax.dialect->case_sensitive);
    // Without a stated dialect, Loop and LOOP may be two labels.
    if (entry == nullptr || (entry->name != name && syntax.guessed && !value.variable))
        entry = &table_.find_or_add(scope, name);
    if (context_.mentions != nullptr) {  // a field's name is longer than its label
        const std::string_view rest = frame.text.substr(std::min(at, frame.text.size()));
        context_.note_symbol(*entry, Role::definition,
                             is_anonymous(name) ? rest.substr(0, name.size()) : Cursor{rest}.take_name());
    }
    if (entry->pass == context_.pass_number) {
        note_if_define(entry);
        const bool constants = kind == Symbol::Kind::constant && entry->kind == kind;
        const bool restated = constants && value.known == entry->value.known && value.number == entry->value.number;
        const bool may_change = syntax.dialect->equ_redefines || (value.variable && entry->value.variable);
        if (constants && may_change && !entry->is_define()) {
            entry->value = value;
            entry->value.variable = entry->reassigned = true;
        } else if (!restated) {
            context_.error(at, fmt::format("{} is already defined {}", in_quotes(name),
                                           place_of_definition(*entry, frame.source->file.path)));
        }
        return nullptr;
    }
    entry->pass = context_.pass_number;
    entry->value = value;
    entry->value.variable = value.variable || entry->reassigned;
    entry->kind = kind;
    entry->size = 0;
    entry->file = frame.source->file.path;
    entry->line = frame.line;
    entry->exported = scope == kGlobalScope || (frame.scope == kGlobalScope && !is_anonymous(name));
    entry->owner = scope == label_scope_ && name.front() == '.' ? last_label_ : nullptr;
    if (scope == label_scope_) table_.index_as_local(*entry);
    if (syntax.dialect->six_characters || syntax.may_cut_names()) table_.index_by_six_characters(*entry);
    defined_.push_back(entry);
    return entry;
}

void Symbols::begin_locals_of(SymbolEntry& owner) {
    if (owner.scope != kGlobalScope && (sections_.empty() || owner.scope != sections_.back().scope)) return;
    owner.locals = label_scope_ = new_scope();
    last_label_ = &owner;
}

const SymbolEntry* Symbols::settle() {
    solve(open_equates_, table_);
    return table_.settle(context_.pass_number);
}

std::vector<Symbol> Symbols::exported() const {
    std::vector<Symbol> symbols;
    for (const SymbolEntry* entry : defined_)
        if (entry->exported)
            symbols.push_back(
                {entry->full_name(), static_cast<uint16_t>(entry->value.number), entry->kind, entry->size});
    return symbols;
}

}  // namespace phi2::assembler
