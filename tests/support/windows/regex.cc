// It is built into GoogleTest, by tools/cmake/Windows.cmake.
#include <regex.h>

#include <regex>

int regcomp(regex_t* regex, const char* pattern, int /*flags*/) try {
    regex->pattern = new std::regex(pattern, std::regex::extended | std::regex::nosubs);
    return 0;
} catch (const std::regex_error&) {
    return 1;
}

int regexec(const regex_t* regex, const char* text, size_t /*count*/, regmatch_t* /*matches*/, int /*flags*/) {
    return std::regex_search(text, *static_cast<const std::regex*>(regex->pattern)) ? 0 : 1;
}

void regfree(regex_t* regex) {
    delete static_cast<std::regex*>(regex->pattern);
}
