// Internal: the bounds that keep any input quick and small. docs/assembler.md states them.
#pragma once

#include <cstddef>

namespace phi2::assembler {

inline constexpr int kMaxExpressionDepth = 200;
inline constexpr int kMaxIncludeDepth = 50;
inline constexpr int kMaxMacroDepth = 250;
inline constexpr size_t kMaxSectionDepth = 50;  // and of structures
inline constexpr int kMaxPasses = 50;
inline constexpr size_t kMaxFiles = 1000;
inline constexpr size_t kMaxMacroParameters = 100;
inline constexpr size_t kLongestText = 4096;  // that a text constant or a symbol can hold
inline constexpr int kMaxSpellings = 64;      // of one name, such as Loop, LOOP and loop

// In one pass, with every include, macro and repeat expanded. Bytes are those read and those emitted.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// Lower, or a fuzzer would spend nearly all of its time reaching them.
inline constexpr size_t kMaxLines = 2'000;
inline constexpr size_t kMaxBytes = size_t{1} << 17;
#else
inline constexpr size_t kMaxLines = 1'000'000;
inline constexpr size_t kMaxBytes = size_t{32} << 20;
#endif
// All passes together may do this many times as much.
inline constexpr size_t kMaxFullPasses = 3;

inline constexpr size_t kMaxMessagesShown = 20;
inline constexpr size_t kMaxSuggestions = 20'000;  // names that are compared with a misspelt one
inline constexpr size_t kMaxFaultyLines = 1000;

}  // namespace phi2::assembler
