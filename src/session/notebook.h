// Programs together with the notes that lie beside them. The files on disk are the truth: each change reads its file
// afresh and writes it at once, so nothing waits to be saved and nothing that others wrote is lost.
#pragma once

#include <bitset>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "phi2/image/notes.h"
#include "phi2/program/program.h"

namespace phi2 {

// ROM's notes are ROM.notes, if there is such a file. Throws Error if it is damaged.
Notes notes_beside(const std::string& rom);

class Notebook {
public:
    // A file of bytes, as against source, and its notes.
    struct Rom {
        std::string path, notes_path;
        std::bitset<kAddressSpace> stored;
        std::optional<uint16_t> raw_address{};
        std::optional<Notes> notes{};  // none, until there is a file
    };

    // Loads as load_programs() does. `notes_path` takes the place of the first ROM's own notes. Throws Error.
    Notebook(std::vector<std::string> names, LoadOptions options, const std::optional<std::string>& notes_path = {});

    // With the notes' names, patches and warnings.
    const Program& program() const { return program_; }
    // Those of all the ROMs, without what did not apply.
    const Notes& notes() const { return notes_; }
    const std::vector<Diagnostic>& warnings() const { return warnings_; }
    const Image& original() const { return plain_.image; }
    const std::vector<Rom>& roms() const { return roms_; }
    // Whose notes an address belongs in. There must be a ROM.
    const Rom& rom_for(uint16_t address) const;

    // Takes up what is on disk. These throw Error, and then nothing has been written.
    void reread();
    void change(uint16_t address, const std::function<void(Notes&)>& edit);

private:
    std::optional<Notes> read(const Rom& rom) const;
    uint32_t crc_of(const Rom& rom) const;
    void apply();
    void apply(const Rom& rom, const Notes& notes);
    void warn(const Rom& rom, const std::string& message);

    std::optional<std::string> given_path_;
    Program plain_, program_;
    std::vector<Rom> roms_;
    Notes notes_;
    std::vector<Diagnostic> warnings_;
};

}  // namespace phi2
