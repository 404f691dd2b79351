#include "phi2/assembler/cross_reference.h"

#include "phi2/assembler/statements/statements.h"

namespace phi2 {

const CrossReference::Name* CrossReference::name_at(const Place& place) const {
    const Name* just_before = nullptr;
    for (const Name& name : names)
        for (const std::vector<Mention>* mentions : {&name.definitions, &name.uses})
            for (const auto& [start, length] : *mentions) {
                if (start.line != place.line || start.column > place.column || start.file != place.file) continue;
                if (place.column < start.column + length) return &name;
                if (place.column == start.column + length && length > 0) just_before = &name;
            }
    return just_before;
}

CrossReference cross_reference(const SourceFile& source, const AssemblerOptions& options) {
    using namespace assembler;
    try {
        Job job{options, {source, options}};
        for (int number = 1;; ++number) {
            Pass pass(job, number);
            Mentions mentions;
            pass.mentions = &mentions;
            bool gave_up = false;
            try {
                read_program(pass);
            } catch (const AssemblyError&) {
                gave_up = true;
            }
            const bool settled = pass.symbols.settle() == nullptr;
            if (number > 1 && (settled || gave_up || number == kMaxPasses)) return mentions.finish();
        }
    } catch (const Error&) {  // the dialect is unknown, or the text is too long
        return {};
    }
}

}  // namespace phi2
