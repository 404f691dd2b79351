// Any bytes load or are refused, and what loads survives being written and read again.
#include <algorithm>
#include <cstdlib>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/image/formats.h"
#include "phi2/program/listing/listing.h"

namespace {

using namespace phi2;

// Each line of a listing's image lies in memory and in the file.
Image image_of_listing(const std::string& text, bool ignore_checksums) {
    Image image = read_listing({"fuzz.txt", text}, {ignore_checksums}).value_or(Assembly{}).image;
    const auto lines = 1 + std::count(text.begin(), text.end(), '\n');
    for (const SourceLine& line : image.lines)
        if (line.line < 1 || line.line > lines || line.address + line.size > kAddressSpace) std::abort();
    return image;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string text = decode_text(std::string(data, data + size));
    const std::optional<RecordFormat> detected = detect_records(text);
    const RecordFormat format = detected.value_or(size % 2 == 0 ? RecordFormat::s_records : RecordFormat::intel_hex);
    Image image;
    try {
        if (!detected) image = image_of_listing(text, size % 3 != 0);
        if (image.files.empty()) image = read_records(text, format, "fuzz.txt", size % 3 != 0);
    } catch (const Error&) {
        return 0;
    }
    if (image.size() == 0) return 0;
    const Image again = read_records(write_records(image, format), format, "again.txt");
    // A record cannot say that the start is zero.
    if (again.segments() != image.segments() || again.start.value_or(0) != image.start.value_or(0)) std::abort();
    return 0;
}
