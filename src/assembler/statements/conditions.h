// Internal: the IFs and SWITCHes that are open in one frame.
#pragma once

#include <cstdint>
#include <vector>

#include "phi2/assembler/pass.h"

namespace phi2::assembler {

class Conditions {
public:
    // Whether statements are assembled here, rather than skipped.
    bool active() const { return open_.empty() || open_.back().active; }
    // Whether this statement is skipped. The ELSE and the ENDIF of a condition that was tested are not.
    bool skips(const Statement& statement) const;
    // Of the innermost one; 0 if none is open.
    int line() const { return open_.empty() ? 0 : open_.back().line; }

    void execute(Pass& pass, Statement& statement);

private:
    struct Condition {
        int line = 0;
        bool active = false;
        bool decided = false;  // a branch has been taken, or none can be
        bool in_else = false;
        int64_t selector = 0;  // of a SWITCH
    };

    void open(Pass& pass, Action action, Cursor& cursor);

    std::vector<Condition> open_;
};

}  // namespace phi2::assembler
