/* Keeps the audio and events of one text of eSpeak NG's. */
#include "check.h"

#include <espeak-ng/speak_lib.h>

enum { SAMPLE_RATE = 22050 };

typedef struct {
    short audio[60 * SAMPLE_RATE];
    espeak_EVENT events[512];
    char marks[256];
    size_t samples, event_count, stop_after;
} recording;

static recording heard;

static inline int keep_audio(short *audio, int count, espeak_EVENT *event) {
    for (int i = 0; audio && i < count && heard.samples < sizeof heard.audio / sizeof *audio; i++) heard.audio[heard.samples++] = audio[i];
    for (; event->type != espeakEVENT_LIST_TERMINATED && heard.event_count < sizeof heard.events / sizeof *event; event++) {
        if (event->type == espeakEVENT_MARK) strcat(heard.marks, event->id.name);
        if (event->type != espeakEVENT_SAMPLERATE) heard.events[heard.event_count++] = *event;
    }
    return heard.stop_after && heard.samples >= heard.stop_after;
}

static inline void start_espeak(espeak_AUDIO_OUTPUT output, const char *voice) {
    if (espeak_Initialize(output, 0, NULL, 0) != SAMPLE_RATE || espeak_SetVoiceByName(voice)) die("eSpeak NG", "does not start");
    espeak_SetSynthCallback(keep_audio);
}

static inline void record(__typeof__(espeak_Synth) *synth, const char *text, unsigned flags) {
    heard.samples = heard.event_count = heard.marks[0] = 0;
    if (synth(text, strlen(text) + 1, 0, POS_CHARACTER, 0, flags | espeakENDPAUSE, NULL, NULL) || espeak_Synchronize()) {
        die(text, "is not spoken");
    }
}

static inline void save_recording(const char *path) {
    uint32_t size = 2 * (uint32_t)heard.samples;
    uint32_t header[] = {0, 36 + size, 0, 0, 16, 1 | 1 << 16, SAMPLE_RATE, 2 * SAMPLE_RATE, 2 | 16 << 16, 0, size};
    memcpy(header, "RIFF", 4);
    memcpy(header + 2, "WAVEfmt ", 8);
    memcpy(header + 9, "data", 4);
    FILE *file = fopen(path, "wb");
    if (!file || !fwrite(header, sizeof header, 1, file) || !fwrite(heard.audio, size, 1, file) || fclose(file)) die(path, "cannot be written");
}
