#include "phi2/wave/wav_file.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "phi2/base/error.h"
#include "phi2/platform/files.h"

namespace phi2 {

struct WavFile::Parts {
    [[noreturn]] void fail(const char* why) const { throw Error({out.path()}, fmt::format("cannot write: {}", why)); }

    OutputFile& out;
    // The header is finished last, so what is bound for a stream waits in here.
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool{nullptr, std::fclose};
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound{nullptr, sf_close};
};

WavFile::WavFile(OutputFile& out, int sample_rate) : parts_(new Parts{out}) {
    int descriptor = out.descriptor();
    if (out.is_stream()) {
        parts_->spool.reset(platform::open_nameless_file());
        if (!parts_->spool) parts_->fail(std::strerror(errno));
        descriptor = ::fileno(parts_->spool.get());
    }
    SF_INFO format{0, sample_rate, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 0, 0};
    parts_->sound.reset(sf_open_fd(descriptor, SFM_WRITE, &format, SF_FALSE));
    if (!parts_->sound) parts_->fail(sf_strerror(nullptr));
}

WavFile::~WavFile() = default;

void WavFile::write(std::span<const int16_t> samples) {
    if (sf_write_short(parts_->sound.get(), samples.data(), std::ssize(samples)) != std::ssize(samples))
        parts_->fail(sf_strerror(parts_->sound.get()));
}

void WavFile::finish() {
    if (const int error = sf_close(parts_->sound.release()); error != 0) parts_->fail(sf_error_number(error));
    if (std::FILE* spool = parts_->spool.get()) {
        if (std::fseek(spool, 0, SEEK_SET) != 0) parts_->fail(std::strerror(errno));
        std::array<char, 1 << 16> buffer{};
        while (const size_t size = std::fread(buffer.data(), 1, buffer.size(), spool))
            parts_->out.write({buffer.data(), size});
        if (std::ferror(spool) != 0) parts_->fail(std::strerror(errno));
    }
}

}  // namespace phi2
