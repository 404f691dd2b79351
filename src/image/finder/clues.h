// What one reading of an image says about the next: where its code points, and which addresses it uses.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "phi2/image/code_map.h"
#include "phi2/image/finder/facts.h"
#include "phi2/image/finder/instruction.h"

namespace phi2::finder {

// All odds are in bits, as in odds.h.
class Clues {
public:
    // `complete` says that `roles` has guesses as well as facts, so that what it leaves as data is probably data.
    Clues(const Image& image, const Facts& facts, const std::vector<ByteRole>& roles, bool complete);

    // From what points at this address.
    int code_lead(uint32_t address) const { return notes_[address].code_lead; }
    int data_lead(uint32_t address) const { return notes_[address].data_lead; }
    bool jumped_to(uint32_t address) const { return address < kAddressSpace && notes_[address].jumped_to; }

    int operand_odds(const Instruction& instruction) const;
    // That the word here is an entry in a table of addresses.
    int entry_odds(uint32_t address) const;

    std::vector<uint16_t> pointers() const;  // for CodeMap

private:
    struct Note {
        uint8_t code_lead, data_lead;
        uint8_t uses;  // by operands, counted up to 2
        bool jumped_to;
        bool jumped_through;  // it holds the address of code
        bool follows_end;     // control does not fall into it
    };

    void study(const Instruction& instruction);
    void study_constant(const Instruction& load);
    void lead_to_code(uint16_t address, uint8_t odds);
    int landing_odds(const Instruction& jump) const;
    bool lies_between_entries(uint32_t address) const;
    size_t familiarity(const Instruction& instruction) const;

    const Image& image_;
    const Facts& facts_;
    const std::vector<ByteRole>& roles_;
    bool complete_;
    std::unique_ptr<Note[]> notes_ = std::make_unique<Note[]>(kAddressSpace + 1);
    std::array<int, 256> page_uses_{};
    std::vector<uint16_t> constants_;  // each LDX #, LDS # and CPX #
    int sparseness_ = 0;               // the odds of a word that points into the image
};

}  // namespace phi2::finder
