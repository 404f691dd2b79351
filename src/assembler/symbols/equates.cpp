#include <unordered_map>

#include "phi2/assembler/symbols/symbol_table.h"

namespace phi2::assembler {
namespace {

// A depth-first search with its own stack, since chains can be as long as the file.
class EquateSolver final : private Environment {
public:
    EquateSolver(const std::vector<OpenEquate>& equates, const SymbolTable& symbols) : symbols_(symbols) {
        for (const OpenEquate& equate : equates) tasks_[equate.symbol] = {&equate};
    }

    void solve(const OpenEquate& equate) {
        stack_.push_back(&tasks_[equate.symbol]);
        while (!stack_.empty()) {
            Task& task = *stack_.back();
            const size_t depth = stack_.size();
            if (!task.done) attempt(task);
            if (stack_.size() > depth) continue;
            task.done = true;
            stack_.pop_back();
        }
    }

private:
    struct Task {
        const OpenEquate* equate = nullptr;
        bool started = false, done = false;
    };

    void attempt(Task& task) {
        task.started = true;
        location_ = task.equate->location;
        base = task.equate->base;
        Cursor cursor{task.equate->expression};
        Value value = Value::unknown();
        try {
            value = evaluate(cursor, *task.equate->dialect, *this);
        } catch (const Fault&) {
            return;  // the next pass reports it
        }
        if (!value.known) return;
        task.equate->symbol->value.number = value.number;
        task.equate->symbol->value.known = true;
    }

    Value symbol(std::string_view name, size_t /*at*/) override {
        const SymbolEntry* entry = symbols_.find(kGlobalScope, name, true);
        if (entry == nullptr) return Value::unknown();
        const auto task = tasks_.find(entry);
        if (task == tasks_.end() || task->second.done) return entry->value;
        if (!task->second.started) stack_.push_back(&task->second);
        return Value::unknown();
    }
    bool is_defined(std::string_view /*name*/) override { return false; }
    bool has_symbol(std::string_view name) override { return symbols_.find(kGlobalScope, name, true) != nullptr; }
    bool operators_may_be_words() const override { return true; }  // the expression has no comment
    void warn(size_t /*at*/, std::string /*message*/) override {}
    void error(size_t /*at*/, std::string /*message*/) override {}
    int64_t location() const override { return location_; }

    const SymbolTable& symbols_;
    std::unordered_map<const SymbolEntry*, Task> tasks_;
    std::vector<Task*> stack_;
    int64_t location_ = 0;
};

}  // namespace

void solve(const std::vector<OpenEquate>& equates, const SymbolTable& symbols) {
    EquateSolver solver(equates, symbols);
    for (const OpenEquate& equate : equates) solver.solve(equate);
}

}  // namespace phi2::assembler
