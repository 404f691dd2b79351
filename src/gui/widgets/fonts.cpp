// The window's fonts. They start with the usual European characters, and gain others as text needs them.
#include <stb_truetype.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <set>
#include <string>
#include <vector>

#include "phi2/base/encoding.h"
#include "phi2/base/error.h"
#include "phi2/base/files.h"
#include "phi2/gui/platform/imgui_compat.h"
#include "phi2/gui/widgets/theme.h"
#include "phi2/platform/folders.h"

namespace phi2::gui {
namespace {

// First and last of: Latin; Greek and Cyrillic; punctuation; arrows and mathematics; boxes and shapes; the placeholder.
constexpr std::array<ImWchar, 12> kUsualGlyphs{0x20,   0x17F,  0x370,  0x45F,  0x2010, 0x203A,
                                               0x2190, 0x2265, 0x2500, 0x25CF, 0xFFFD, 0xFFFD};
constexpr size_t kMaxFontBytes = size_t{128} << 20;

std::set<ImWchar> wanted_glyphs;

bool is_usual_glyph(char32_t character) {
    for (size_t index = 0; index < kUsualGlyphs.size(); index += 2)
        if (character >= kUsualGlyphs[index] && character <= kUsualGlyphs[index + 1]) return true;
    return false;
}

std::string find_font(std::initializer_list<const char*> names) {
    for (const char* name : names)
        for (const std::string& folder : platform::font_folders())
            if (std::string path = folder + name; is_file(path)) return path;
    return "";
}

struct JapaneseFont {
    std::string bytes;  // empty if there is none that ImGui can read
    int face = 0;
    float height_in_ems = 1;
};

JapaneseFont find_japanese_font() {
    const std::vector<platform::FontFile> files = platform::japanese_fonts();
    const auto file = std::ranges::find_if(files, is_file, &platform::FontFile::path);
    if (file == files.end()) return {};
    JapaneseFont font{.face = file->face};
    try {
        font.bytes = read_file(file->path, kMaxFontBytes);
    } catch (const Error&) {
        return {};
    }
    const auto* data = reinterpret_cast<const unsigned char*>(font.bytes.data());
    const int offset = font.bytes.empty() ? -1 : stbtt_GetFontOffsetForIndex(data, font.face);
    stbtt_fontinfo info{};
    if (offset < 0 || stbtt_InitFont(&info, data, offset) == 0) return {};
    font.height_in_ems = stbtt_ScaleForMappingEmToPixels(&info, 1) / stbtt_ScaleForPixelHeight(&info, 1);
    return font;
}

ImFont* add_font(const std::string& path, float pixels, const ImWchar* glyphs) {
    ImFontConfig config;
    config.SizePixels = std::round(pixels);
    config.OversampleH = 1;
    config.PixelSnapH = true;
    config.RasterizerMultiply = 1.15F;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    ImFont* font = path.empty() ? atlas.AddFontDefault(&config)
                                : atlas.AddFontFromFileTTF(path.c_str(), config.SizePixels, &config, glyphs);
    if (wanted_glyphs.empty()) return font;

    static JapaneseFont japanese = find_japanese_font();
    if (japanese.bytes.empty()) return font;
    config.MergeMode = true;
    config.FontNo = japanese.face;
    config.FontDataOwnedByAtlas = false;
    // An em of that many pixels is two columns of the monospace font.
    atlas.AddFontFromMemoryTTF(japanese.bytes.data(), static_cast<int>(japanese.bytes.size()),
                               config.SizePixels * japanese.height_in_ems, &config, glyphs);
    return font;
}

}  // namespace

void load_fonts(float scale, Theme& into) {
    ImGui::GetIO().Fonts->Clear();
    static std::vector<ImWchar> glyphs;  // ImGui keeps a pointer to them
    glyphs.assign(kUsualGlyphs.begin(), kUsualGlyphs.end());
    for (const ImWchar glyph : wanted_glyphs) glyphs.insert(glyphs.end(), {glyph, glyph});
    glyphs.push_back(0);

    const std::string mono =
        find_font({"DejaVuSansMono.ttf", "LiberationMono-Regular.ttf", "Menlo.ttc", "consola.ttf"});
    const std::string sans = find_font({"DejaVuSans.ttf"});
    add_font(sans.empty() ? mono : sans, (sans.empty() ? 13.0F : 15.0F) * scale, glyphs.data());
    into.mono = add_font(mono, (mono.empty() ? 13.0F : 14.0F) * scale, glyphs.data());
    into.has_symbols = !sans.empty();
}

void want_glyphs(std::string_view text) {
    while (!text.empty()) {
        const auto [character, length] = first_code_point(text);
        if (length > 1 && character < IM_UNICODE_CODEPOINT_MAX && !is_usual_glyph(character))
            wanted_glyphs.insert(static_cast<ImWchar>(character));
        text.remove_prefix(length);
    }
}

size_t wanted_glyph_count() {
    return wanted_glyphs.size();
}

}  // namespace phi2::gui
