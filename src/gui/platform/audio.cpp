#include "phi2/gui/platform/audio.h"

#include <SDL.h>

#include <string>

#include "phi2/base/error.h"
#include "phi2/platform/process.h"

namespace phi2::gui {

// A page fills it on the thread that paints.
constexpr Uint16 kDeviceBufferSamples = platform::kInBrowser ? 2048 : 1024;

AudioPlayer::AudioPlayer(int sample_rate) : sample_rate_(sample_rate) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_APP_NAME, "phi2");
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) throw Error(std::string("cannot play sound: ") + SDL_GetError());
    SDL_AudioSpec wanted{};
    wanted.freq = sample_rate;
    wanted.format = AUDIO_S16SYS;
    wanted.channels = 1;
    wanted.samples = kDeviceBufferSamples;
    device_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, nullptr, 0);
    if (device_ == 0) {
        const std::string reason = SDL_GetError();
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
        throw Error("cannot play sound: " + reason);
    }
    SDL_PauseAudioDevice(device_, 0);
}

AudioPlayer::~AudioPlayer() {
    SDL_CloseAudioDevice(device_);
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
}

void AudioPlayer::queue(std::span<const int16_t> samples) const {
    if (SDL_QueueAudio(device_, samples.data(), static_cast<Uint32>(samples.size_bytes())) != 0)
        throw Error(std::string("cannot play sound: ") + SDL_GetError());
}

double AudioPlayer::queued_seconds() const {
    return SDL_GetQueuedAudioSize(device_) / (double{sizeof(int16_t)} * sample_rate_);
}

void AudioPlayer::wait(double seconds) const {
    while (queued_seconds() > seconds && SDL_GetAudioDeviceStatus(device_) == SDL_AUDIO_PLAYING) SDL_Delay(10);
    if (seconds == 0) SDL_Delay(static_cast<Uint32>(2000 * kDeviceBufferSamples / sample_rate_));
}

void play_sound(int sample_rate, const std::function<void(const Speaker&)>& source) {
    constexpr double kSecondsAhead = 0.25;
    const AudioPlayer player(sample_rate);
    source([&](std::span<const int16_t> samples) {
        player.queue(samples);
        player.wait(kSecondsAhead);
    });
    player.wait();
}

}  // namespace phi2::gui
