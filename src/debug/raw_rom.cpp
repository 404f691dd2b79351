// Tells a ROM image from faulty source, for a front end that can ask where the bytes belong.
#include <algorithm>
#include <bit>
#include <filesystem>

#include "phi2/base/encoding.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/workspace.h"
#include "phi2/session/notebook.h"
#include "phi2/session/saved_state.h"

namespace phi2 {
namespace {

// The loader counts control characters, and misses a ROM that is mostly erased or mostly messages.
bool looks_like_rom(const std::string& path, const std::string& bytes) {
    const std::string text = decode_text(bytes);
    if (has_extension(path, {".asm", ".s"})) return false;
    const auto is_control = [](char c) { return static_cast<uint8_t>(c) < ' ' && c != '\t' && c != '\n' && c != '\f'; };
    const auto controls = static_cast<size_t>(std::count_if(text.begin(), text.end(), is_control));
    return has_extension(path, {".bin", ".rom"}) || controls * 200 > text.size() ||
           bytes.find(std::string(8, '\xFF')) != std::string::npos;
}

bool is_raw(const std::string& path, const std::string& bytes, LoadOptions options) {
    try {
        const Image image = load_program(path, options).image;
        return image.size() == 0 && !image.files.empty() && looks_like_rom(path, bytes);
    } catch (const AssemblyError&) {
        return looks_like_rom(path, bytes);
    } catch (const Error&) {
        options.raw_address = 0;
        load_program(path, options);  // which throws for records that are damaged, or for over 64 KB
        return true;
    }
}

}  // namespace

std::optional<uint16_t> suggest_load_address(const std::string& path, LoadOptions options) {
    if (std::error_code error; !std::filesystem::is_regular_file(path, error) || is_saved_state(path))
        return std::nullopt;
    const std::string bytes = read_file(path);
    if (bytes.empty() || notes_beside(path).load || !is_raw(path, bytes, std::move(options))) return std::nullopt;
    if (bytes.size() < 2 || !std::has_single_bit(bytes.size())) return 0;
    // A ROM lies on a multiple of its size, and its last two bytes point into it.
    const size_t reset = size_t{static_cast<uint8_t>(bytes.end()[-2])} << 8 | static_cast<uint8_t>(bytes.back());
    return static_cast<uint16_t>(reset - reset % bytes.size());
}

}  // namespace phi2
