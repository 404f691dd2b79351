// Notes as text.
#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <charconv>
#include <utility>

#include "phi2/base/text.h"
#include "phi2/image/notes.h"

namespace phi2 {
namespace {

constexpr std::string_view kNotesHeading = "phi2 notes";
constexpr int kNotesVersion = 1;

// In the order in which one address's notes are written. The marks are in the order of Mark::Kind.
enum NoteKind : uint8_t { kName, kCodeMark, kTextMark, kBytesMark, kAddressesMark, kPatch, kComment, kRan, kNoteKinds };
const std::vector<std::string>& note_words() {
    static const std::vector<std::string> words{"name",      "code",  "text",    "bytes",
                                                "addresses", "patch", "comment", "ran"};
    return words;
}

// Where each line goes in the file.
constexpr uint32_t kHeadingPlace = 0, kLoadPlace = 1, kCrcPlace = 2, kLastPlace = UINT32_MAX;
uint32_t place_of_note(uint16_t address, size_t kind) {
    return static_cast<uint32_t>((address + size_t{1}) * kNoteKinds + kind);
}

std::string_view take_note_word(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    text = trim(text.substr(word.size()));
    return word;
}

template <class Value>
Value hex_in_note(std::string_view word, std::string_view what) {
    const std::string_view digits = word.substr(word.starts_with('$') ? 1 : word.starts_with("0x") ? 2 : 0);
    Value value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
    if (error != std::errc{} || end != digits.data() + digits.size())
        throw Error(fmt::format("expected {} in hex, not {}", what, in_quotes(word)));
    return value;
}

class NotesReader {
public:
    Notes read(std::string_view text, const std::string& path) {
        for (int number = 1; !text.empty(); ++number) {
            const size_t end = std::min(text.find('\n'), text.size());
            try {
                read_line(trim(text.substr(0, end)));
            } catch (const Error& error) {
                throw Error({path, number}, error.message());
            }
            text.remove_prefix(std::min(end + 1, text.size()));
        }
        place_remarks(kLastPlace);
        return std::move(notes_);
    }

private:
    void place_remarks(uint32_t place) {
        for (const std::string_view remark : remarks_) notes_.remarks.emplace(place, remark);
        remarks_.clear();
    }

    void read_line(std::string_view line) {
        if (line.starts_with("<<<<<<<")) throw Error("a merge has left a conflict here");
        std::string_view rest = line;
        take_note_word(rest);
        const bool is_comment = !line.starts_with('#') && equal_ignoring_case(take_note_word(rest), "comment");
        if (const size_t hash = is_comment ? line.npos : line.find('#'); hash != line.npos) {
            remarks_.push_back(line.substr(hash));
            line = trim(line.substr(0, hash));
        }
        if (line.empty()) return;
        const uint32_t place = std::exchange(begun_, true) ? read_note(line) : read_heading(line);
        if (!line.empty()) throw Error(fmt::format("{} is more than this line takes", in_quotes(line)));
        place_remarks(place);
    }

    static uint32_t read_heading(std::string_view& line) {
        const bool named = take_note_word(line) == "phi2" && take_note_word(line) == "notes";
        const int64_t version = parse_number(take_note_word(line)).value_or(0);
        if (!named || version < 1) throw Error(fmt::format("notes begin with '{} {}'", kNotesHeading, kNotesVersion));
        if (version > kNotesVersion)
            throw Error(fmt::format("these notes are of version {}, and need a newer phi2", version));
        return kHeadingPlace;
    }

    template <class Value>
    static void read_setting(std::optional<Value>& setting, std::string_view& line, std::string_view what) {
        if (setting) throw Error(fmt::format("an earlier line gives {} too", what));
        setting = hex_in_note<Value>(take_note_word(line), what);
    }

    uint32_t read_note(std::string_view& line) {
        const std::string_view where = take_note_word(line);
        if (equal_ignoring_case(where, "load")) return read_setting(notes_.load, line, "an address"), kLoadPlace;
        if (equal_ignoring_case(where, "crc32")) return read_setting(notes_.crc, line, "a CRC"), kCrcPlace;

        const size_t dash = where.find('-');
        const auto first = hex_in_note<uint16_t>(where.substr(0, dash), "an address");
        const auto last = dash == where.npos ? first : hex_in_note<uint16_t>(where.substr(dash + 1), "an address");
        if (last < first) throw Error(in_quotes(where) + " ends before it begins");
        const std::string word = to_lower(take_note_word(line));
        const auto kind = static_cast<size_t>(std::ranges::find(note_words(), word) - note_words().begin());
        if (kind == kNoteKinds)
            throw Error("unknown note " + in_quotes(word) + near_miss_or_list(word, note_words(), "the notes"));

        if (kind >= kCodeMark && kind <= kAddressesMark) {
            claim(marked_, {first, last}, "mark");
            notes_.mark({static_cast<Mark::Kind>(kind - kCodeMark), {first, last}});
        } else if (dash != where.npos) {
            throw Error(in_quotes(word) + " takes one address, not a range");
        } else if (kind == kRan) {
            notes_.ran.insert(first);
        } else if (line.empty()) {
            throw Error(fmt::format("the {} is missing", word));
        } else if (kind == kPatch) {
            read_patch(first, line);
        } else if ((kind == kName ? notes_.names : notes_.comments).contains(first)) {
            throw Error(fmt::format("${:04X} has a {} already", first, word));
        } else if (kind == kName) {
            read_name(first, take_note_word(line));
        } else {
            notes_.comment(first, std::exchange(line, {}));
        }
        return place_of_note(first, kind);
    }

    void read_name(uint16_t address, std::string_view name) {
        notes_.name(address, name);
        if (const auto [other, fresh] = named_.emplace(to_upper(name), address); !fresh)
            throw Error(fmt::format("{} is the name of ${:04X} already", in_quotes(name), other->second));
    }

    void read_patch(uint16_t address, std::string_view& line) {
        Patch patch{address, {}, {}};
        for (std::vector<uint8_t>* side = &patch.now; !line.empty();) {
            const std::string_view word = take_note_word(line);
            if (side == &patch.now && equal_ignoring_case(word, "was"))
                side = &patch.was;
            else
                side->push_back(hex_in_note<uint8_t>(word, "a byte"));
        }
        if (patch.now.empty() || patch.now.size() != patch.was.size())
            throw Error("a patch gives its bytes, 'was', and as many bytes that it replaces");
        if (address + patch.now.size() > kAddressSpace) throw Error("this patch runs past $FFFF");
        claim(patched_, patch.range(), "patch");
        notes_.patches[address] = std::move(patch);
    }

    static void claim(std::bitset<kAddressSpace>& taken, AddressRange range, std::string_view what) {
        for (const uint16_t address : range) {
            if (taken[address]) throw Error(fmt::format("an earlier {} covers ${:04X} too", what, address));
            taken[address] = true;
        }
    }

    Notes notes_;
    bool begun_ = false;
    std::vector<std::string_view> remarks_;  // since the last note
    std::map<std::string, uint16_t> named_;  // in upper case
    std::bitset<kAddressSpace> marked_, patched_;
};

std::string patch_bytes_text(const std::vector<uint8_t>& bytes) {
    std::string text;
    for (const uint8_t byte : bytes) text += fmt::format(" {:02X}", byte);
    return text;
}

}  // namespace

bool looks_like_notes(std::string_view text) {
    for (size_t at = text.find("phi2"); at != text.npos; at = text.find("phi2", at + 1)) {
        const std::string_view before = text.substr(0, text.substr(0, at).find_last_not_of(" \t") + 1);
        if ((before.empty() || before.ends_with('\n')) && trim(text.substr(at + 4, 32)).starts_with("notes"))
            return true;
    }
    return false;
}

Notes parse_notes(std::string_view text, const std::string& path) {
    return NotesReader().read(text, path);
}

std::string format_notes(const Notes& notes) {
    std::multimap<uint32_t, std::string> lines = notes.remarks;
    lines.emplace(kHeadingPlace, fmt::format("{} {}", kNotesHeading, kNotesVersion));
    if (notes.load) lines.emplace(kLoadPlace, fmt::format("load {:04X}", *notes.load));
    if (notes.crc) lines.emplace(kCrcPlace, fmt::format("crc32 {:08X}", *notes.crc));
    const auto add = [&](AddressRange range, size_t kind, const std::string& rest = "") {
        const std::string last = range.size() > 1 ? fmt::format("-{:04X}", range.last) : "";
        lines.emplace(place_of_note(range.first, kind),
                      fmt::format("{:04X}{} {}{}", range.first, last, note_words()[kind], rest));
    };
    for (const auto& [at, name] : notes.names) add({at, at}, kName, ' ' + name);
    for (const auto& [at, mark] : notes.marks) add(mark.range, kCodeMark + static_cast<size_t>(mark.kind));
    for (const auto& [at, patch] : notes.patches)
        add({at, at}, kPatch, patch_bytes_text(patch.now) + " was" + patch_bytes_text(patch.was));
    for (const auto& [at, comment] : notes.comments) add({at, at}, kComment, ' ' + comment);
    for (const uint16_t at : notes.ran) add({at, at}, kRan);
    std::string text;
    for (const auto& [place, line] : lines) (text += line) += '\n';
    return text;
}

}  // namespace phi2
