// Internal: puts the bytes of a listing's rows in place, and compares them with their source.
#pragma once

#include <vector>

#include "phi2/image/image.h"
#include "phi2/program/listing/remarks.h"

namespace phi2::listing {

struct Loaded {
    Image image;
    Remarks errors, warnings;
    std::vector<int> line_of = std::vector<int>(kAddressSpace);  // by address
};

Loaded load_rows(const std::vector<Row>& rows);

}  // namespace phi2::listing
