#include "phi2/program/listing/listing.h"

#include <algorithm>

#include "phi2/image/code_map.h"
#include "phi2/isa/opcodes.h"
#include "phi2/program/listing/loader.h"

namespace phi2 {
namespace {

// A dump does not say what is code. So that it can be stepped through, its rows get the instructions that can be found.
void find_instructions(Image& image, const std::string& path, const std::vector<int>& line_of) {
    const auto file = std::make_shared<ObjectFile>(ObjectFile{path, {}, line_of});
    image.object_files.emplace_back(file);
    image.lines.clear();
    const CodeMap map = map_code(image);
    for (uint32_t address = 0; address < kAddressSpace; ++address) {
        const auto here = static_cast<uint16_t>(address);
        file->stored[address] = image.has(here);
        if (image.has(here) && map.roles[address] == ByteRole::opcode)
            image.lines.push_back({0, line_of[address], here, kOpcodes[image.at(here)].length()});
    }
}

}  // namespace

bool is_listing(std::string_view text) {
    return !listing::read_rows(text).empty();
}

std::optional<Assembly> read_listing(const SourceFile& file, const ListingOptions& options) {
    using namespace listing;
    std::vector<Row> rows = read_rows(file.text);
    if (rows.empty()) return std::nullopt;
    const bool is_dump =
        std::none_of(rows.begin(), rows.end(), [](const Row& row) { return row.emits() && !row.bytes.empty(); });
    const bool has_offsets =
        is_dump && std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.is_offset; });
    if (options.must_move && !has_offsets)
        throw Error({file.path}, "this listing has addresses of its own; '@' is for raw bytes");
    check_leftovers(rows, is_dump);
    if (is_dump) {
        expand_repeats(rows);
        take_checksums(rows, options.ignore_checksums);
    }
    Remarks errors;
    for (Row& row : rows) {
        if (row.error) errors.add(row, *row.error);
        if (has_offsets && row.address) *row.address += options.base.value_or(0);
    }
    if (!errors.empty()) throw AssemblyError(errors.finish(file.path, "error"));

    Loaded loaded = load_rows(rows);
    if (!loaded.errors.empty()) throw AssemblyError(loaded.errors.finish(file.path, "error"));
    Assembly result{.image = std::move(loaded.image), .warnings = loaded.warnings.finish(file.path, "warning")};
    if (is_dump) find_instructions(result.image, file.path, loaded.line_of);
    result.image.files = {file};
    return result;
}

}  // namespace phi2
