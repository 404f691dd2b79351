// Internal: the structures of AS, which give names to offsets.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "phi2/assembler/output/location_counter.h"
#include "phi2/assembler/output/messages.h"

namespace phi2::assembler {

struct Structure {
    struct Field {
        std::string suffix;  // _LINK or .LINK
        int64_t offset;
    };

    std::vector<Field> fields{};
    int64_t size = 0;
};

struct Structures {
    // One whose fields are being read.
    struct Open {
        std::string name;  // with the names of those around it
        char separator;
        int64_t start;  // in the outermost
        Messages if_unclosed{"error"};
    };

    std::vector<Open> open;
    Structure outermost;
    LocationCounter outside;  // as it was before the outermost
    bool dotted = false;
    std::unordered_map<std::string, Structure> closed;  // by name in upper case

    // Null if there is none.
    const Structure* find(std::string_view name) const {
        const auto found = closed.empty() ? closed.end() : closed.find(to_upper(name));
        return found == closed.end() ? nullptr : &found->second;
    }
};

}  // namespace phi2::assembler
