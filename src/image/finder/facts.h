// What is sure about an image: what the user says, what has run, and where control goes from there.
#pragma once

#include <cstdint>
#include <vector>

#include "phi2/image/code_map.h"
#include "phi2/image/finder/calls.h"
#include "phi2/image/finder/instruction.h"

namespace phi2::finder {

class Facts {
public:
    Facts(const Image& image, const CodeHints& hints, Calls& calls);

    const std::vector<ByteRole>& roles() const { return roles_; }        // `data` where nothing is sure
    const std::vector<AddressRange>& ranges() const { return ranges_; }  // of the image
    uint16_t vectors() const { return vectors_; }
    // Whether a byte of the image is left to guess.
    bool open(uint32_t address) const { return address < kAddressSpace && states_[address] == State::open; }
    bool is_opcode(uint32_t address) const { return address < kAddressSpace && roles_[address] == ByteRole::opcode; }

    // The image's own source has data here.
    bool declared_as_data(uint32_t address) const { return declared_[address]; }

    // The first few instructions from here are documented, and agree with the facts.
    bool could_be_code(uint32_t address) const { return glance(address).consistent; }

private:
    enum class State : uint8_t { open, reached, given };
    struct Glance {
        bool consistent;
        int odds;
    };

    bool fits(uint32_t address, uint32_t end) const;
    bool settle(uint32_t address, uint32_t end, ByteRole role, State state);
    bool settle(const Instruction& instruction, State state);
    void apply(const std::vector<Mark>& marks);
    void note_declared_data();
    void follow();
    Glance glance(uint32_t address) const;
    bool looks_like_code(uint32_t address) const;

    const Image& image_;
    Calls& calls_;
    std::vector<AddressRange> ranges_;
    std::vector<ByteRole> roles_ = std::vector<ByteRole>(kAddressSpace);
    std::vector<State> states_ = std::vector<State>(kAddressSpace, State::given);
    std::vector<uint32_t> pending_;  // where control is sure to go
    std::vector<bool> followed_ = std::vector<bool>(kAddressSpace);
    std::vector<bool> declared_ = std::vector<bool>(kAddressSpace);
    uint16_t vectors_ = kIrqVector;
};

// Whether the operand of `outer` is whole instructions, which `outer` may be there to step over.
bool hides_code(const Image& image, const Instruction& outer);

// Gives the bytes between a call and its resumption their roles.
void describe_arguments(const Image& image, uint32_t first, uint32_t end, std::vector<ByteRole>& roles);

}  // namespace phi2::finder
