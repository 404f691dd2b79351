#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace phi2::test {

// phi2 on a console of its own.
class ConsoleRun {
public:
    ConsoleRun(const std::string& arguments, const std::string& folder);
    ~ConsoleRun();

    // These wait for up to a minute.
    bool shows(std::string_view text);
    int status();

    void type(std::string_view keys);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace phi2::test
