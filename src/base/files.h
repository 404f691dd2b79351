#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "phi2/base/immovable.h"

namespace phi2 {

inline constexpr size_t kMaxFileBytes = size_t{16} << 20;

// The file's bytes as they are. Throws Error if it cannot be read or is longer than `limit`.
std::string read_file(const std::string& path, size_t limit = kMaxFileBytes);

// The file as UTF-8 with LF line ends, however it was saved: see decode_text().
std::string read_text_file(const std::string& path, size_t limit = kMaxFileBytes);

bool is_file(const std::string& path);
// Throws Error for /dev/null, and for Windows' nul.asm or aux.asm.
void refuse_device(const std::string& path);
bool is_folder(const std::string& path);
// Neither a file nor like a path, so it was probably meant for something bundled.
bool is_bare_name(const std::string& name);
bool is_same_file(const std::string& first, const std::string& second);

// Where `relative` points when it is written inside the file `anchor`.
std::string path_beside(const std::string& anchor, const std::string& relative);
std::string file_name(const std::string& path);

// $VARIABLE/phi2/NAME, or else the same in the `usual` folder under $HOME. Empty if neither is set.
std::string user_path(const char* variable, const char* usual, const std::string& name);

// Whether the name ends in one of them, in either case.
bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions);

// The open descriptor that an output's name stands for: "-", /dev/stderr, /dev/fd/3, or a link to one of them.
std::optional<int> descriptor_named(const std::string& path);
// The absolute name of the file that writing to `path` would make or replace.
std::string destination_of(const std::string& path);

// Output that replaces its destination only on commit(), so a failure leaves the old file as it was. Links are
// followed, and the owner and permissions kept. Open descriptors, devices and pipes are written directly.
class OutputFile : Immovable {
public:
    // Checks that it can be written, but makes no file and waits for no pipe's reader until there is something to
    // write. Everything here throws Error.
    explicit OutputFile(std::string path);
    ~OutputFile() { discard(); }

    const std::string& path() const { return path_; }

    void write(std::string_view bytes);
    // The part of commit() that can run out of space. Call it on each of several files before committing any.
    void finish();
    void commit();

    // For a library that writes the file itself. It may seek and read back unless is_stream().
    int descriptor() const;
    bool is_stream() const { return destination_.empty(); }

private:
    void open_temporary() const;
    void discard();
    void flush();
    [[noreturn]] void fail() const;

    std::string path_, destination_, buffer_;
    mutable std::string temporary_;
    mutable int descriptor_ = -1;
    bool finished_ = false;
};

// Writes a whole file through OutputFile.
void write_file(const std::string& path, std::string_view bytes);

// Deletes the temporary files of all uncommitted OutputFiles. Safe to call in a signal handler.
void discard_pending_output();

}  // namespace phi2
