// As much of POSIX's <regex.h> as GoogleTest uses. Without it, its patterns on Windows have no brackets or groups.
#pragma once

#include <cstddef>

// NOLINTBEGIN(readability-identifier-naming)
struct regex_t {
    void* pattern;
};

struct regmatch_t {};

inline constexpr int REG_EXTENDED = 1;

int regcomp(regex_t* regex, const char* pattern, int flags);
int regexec(const regex_t* regex, const char* text, size_t count, regmatch_t* matches, int flags);
void regfree(regex_t* regex);
// NOLINTEND(readability-identifier-naming)
