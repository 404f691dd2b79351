// Internal: the errors or the warnings of a listing, printed as the assembler prints its own.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "phi2/assembler/assembler.h"
#include "phi2/program/listing/row.h"

namespace phi2::listing {

// The rows must outlive it.
class Remarks {
public:
    void add(const Row& row, Fault fault) { remarks_.push_back({&row, std::move(fault)}); }
    // For what a listing does all the way through: only the first is shown, and it counts the rest.
    // With no kind, it is the same as add().
    void add_once(std::string_view kind, const Row& row, Fault fault);

    bool empty() const { return remarks_.empty(); }
    std::vector<Diagnostic> finish(const std::string& path, std::string_view severity);

private:
    struct Remark {
        const Row* row;
        Fault fault;
        size_t more = 0;
    };

    std::vector<Remark> remarks_;
    std::map<std::string_view, size_t> first_of_kind_;
};

}  // namespace phi2::listing
