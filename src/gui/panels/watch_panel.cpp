#include "phi2/base/text.h"
#include "phi2/debug/watch.h"
#include "phi2/gui/panels/panel.h"

namespace phi2::gui {
namespace {

class WatchPanel {
public:
    void operator()(Context& context) {
        std::vector<std::string>& watched = context.views.watched;
        if (context.focus_wanted) ImGui::SetKeyboardFocusHere();
        if (entry_field("##add", "Add one, such as word[X] or signed(A) * 2", new_, ImGui::GetContentRegionAvail().x)) {
            if (context.attempt([&] { watched_value(new_, context.debugger().image(), context.machine()); }))
                watched.emplace_back(trim(std::exchange(new_, "")));
        }
        if (stale_.check(context) || values_.size() != watched.size()) evaluate(context);

        const Mono mono;
        ImGui::BeginChild("list");
        const float width = ImGui::GetContentRegionAvail().x * 0.4F;
        for (size_t index = 0; index < watched.size(); ++index) {
            ImGui::PushID(static_cast<int>(index));
            std::optional<std::string> typed = value_field("##expression", watched[index], width, theme().accent);
            ImGui::SameLine();
            if (ImGui::Button("×")) typed = "";
            ImGui::SameLine();
            paragraph(values_[index].text, values_[index].colour);
            ImGui::PopID();
            if (!typed) continue;
            watched[index] = trim(*typed);
            stale_ = {};
        }
        std::erase(watched, "");
        ImGui::EndChild();
    }

private:
    struct Value {
        std::string text;
        ImU32 colour = 0;
    };

    // A value is marked if the last instruction changed it, as registers and cells are.
    void evaluate(Context& context) {
        Debugger& debugger = context.debugger();
        const std::optional<Fetch> latest = context.is_racing() ? std::nullopt : debugger.profile().latest;
        const Machine& before = latest ? debugger.replayer().visit(latest->cycle) : debugger.machine();
        values_.clear();
        for (const std::string& expression : context.views.watched) {
            try {
                const std::string text = watched_value(expression, debugger.image(), debugger.machine());
                const bool changed = text != watched_value(expression, debugger.image(), before);
                values_.push_back({text, changed ? theme().changed : theme().text});
            } catch (const Error& error) {
                values_.push_back({error.message(), theme().error});
            }
        }
    }

    Staleness stale_;
    std::vector<Value> values_;
    std::string new_;
};

}  // namespace

Panel watch_panel() {
    return WatchPanel();
}

}  // namespace phi2::gui
