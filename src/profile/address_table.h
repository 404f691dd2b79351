#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace phi2 {

// A value for each address. Only the pages in use take memory, so it is cheap to copy into every checkpoint.
template <class Value>
class AddressTable {
public:
    Value& operator[](uint16_t address) {
        std::vector<Value>& page = pages_[address >> 8];
        if (page.empty()) [[unlikely]]
            page.resize(256);
        return page[address & 0xFF];
    }
    // Null if its page is not in use.
    Value* find(uint16_t address) {
        std::vector<Value>& page = pages_[address >> 8];
        return page.empty() ? nullptr : &page[address & 0xFF];
    }
    Value get(uint16_t address) const {
        const std::vector<Value>& page = pages_[address >> 8];
        return page.empty() ? Value() : page[address & 0xFF];
    }
    size_t bytes() const {
        size_t sum = 0;
        for (const std::vector<Value>& page : pages_) sum += page.size() * sizeof(Value);
        return sum;
    }

private:
    std::array<std::vector<Value>, 256> pages_;
};

}  // namespace phi2
