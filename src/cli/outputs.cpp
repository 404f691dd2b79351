#include "phi2/cli/outputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "phi2/base/error.h"
#include "phi2/cli/disk_files.h"
#include "phi2/platform/process.h"
#include "phi2/platform/terminal.h"

namespace phi2::cli {

// std::filesystem::equivalent() cannot compare pipes or descriptors.
Outputs::Identity Outputs::identify(const std::string& path) {
    using Kind = Identity::Kind;
    using enum platform::FileStatus::Kind;
    const std::optional<int> stream = descriptor_named(path);
    const auto status = stream ? platform::status_of(*stream) : platform::status_of(path);
    if (!status) return {Kind::file, platform::fold_case(destination_of(path))};
    const Kind other = status->kind == device ? Kind::device : Kind::pipe;
    return {status->kind == file || status->kind == disk ? Kind::file : other,
            fmt::format("{}:{}", status->volume, status->number)};
}

void Outputs::protect(const std::string& input) {
    const std::string path = input == "-" ? "./-" : input;
    const Identity identity = identify(path);
    if (identity.kind == Identity::Kind::file && (is_file(path) || descriptor_named(path))) inputs_.push_back(identity);
}

OutputFile& Outputs::claim(const std::string& path, bool may_share_stream) {
    const std::optional<int> stream = descriptor_named(path);
    const Identity identity = stream == platform::kStandardOutput ? standard_output_ : identify(path);
    if (std::count(inputs_.begin(), inputs_.end(), identity) > 0)
        throw Error({path}, "this is an input, so it will not be overwritten");
    OutputFile& file = files_.emplace_back(path);
    auto earlier = files_.begin();
    for (const Identity& taken : claimed_) {
        const bool in_turn = (earlier++)->is_stream() && stream && may_share_stream;
        if (taken == identity && identity.kind != Identity::Kind::device && !in_turn)
            throw Error({path}, "two outputs would go to this file");
    }
    claimed_.push_back(identity);
    return file;
}

OutputFile& Outputs::open(const std::string& path) {
    OutputFile& file = claim(path, false);
    if (claimed_.back() == standard_output_ && standard_output_.kind != Identity::Kind::device) {
        flush_standard_output();
        platform::divert_standard_output();
    }
    return file;
}

void Outputs::commit() {
    flush_standard_output();
    for (const auto& [file, text] : texts_) {
        file->write(text);
        file->finish();
    }
    for (OutputFile& file : files_) file.finish();
    for (OutputFile& file : files_) file.commit();
}

void guard_outputs() {
    platform::prepare_process([] {
        wait_for_disks();
        discard_pending_output();
    });
}

void flush_standard_output() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
        throw Error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

}  // namespace phi2::cli
