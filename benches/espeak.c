/* The time from a text to its first audio, in eSpeak NG alone and with Intone. */
#include "intone_espeak.h"

#include "bench.h"

#include <string.h>

static int stop_at_first_audio(short *audio, int count, espeak_EVENT *events) {
    (void)events;
    return audio && count > 0;
}

static double first_audio;

static int note_first_audio(short *audio, int count, espeak_EVENT *events) {
    if (first_audio == 0) first_audio = cpu_seconds();
    return stop_at_first_audio(audio, count, events);
}

/* In milliseconds, the best of some rounds. */
static double delay(__typeof__(espeak_Synth) *synth, const char *text, int rounds) {
    double best = 1e9;
    while (rounds--) {
        double start = cpu_seconds();
        first_audio = 0;
        synth(text, strlen(text) + 1, 0, POS_CHARACTER, 0, 0, NULL, NULL);
        if (first_audio - start < best) best = first_audio - start;
    }
    return best * 1e3;
}

int main(void) {
    static const char sentence[] = "When the morning mail arrived, we were all in the garden, wondering why nobody answered. ";
    static char book[1000 * sizeof sentence];
    for (size_t i = 0; i < 1000; i++) strcpy(book + i * strlen(sentence), sentence);
    if (espeak_Initialize(AUDIO_OUTPUT_SYNCHRONOUS, 0, NULL, 0) <= 0 || espeak_SetVoiceByName("en")) return 1;
    espeak_SetSynthCallback(note_first_audio);
    const char *names[] = {"one word", "a sentence", "1,000 sentences"}, *texts[] = {"Cancel", sentence, book};
    double stock[3];
    for (int i = 0; i < 3; i++) stock[i] = delay(espeak_Synth, texts[i], 20);
    printf("eSpeak NG, ms to the first audio:\n  the very first word, with Intone's set-up: %.1f\n", delay(intone_espeak_synth, texts[0], 1));
    for (int i = 0; i < 3; i++) printf("  %s: %.1f stock, %.1f with Intone\n", names[i], stock[i], delay(intone_espeak_synth, texts[i], 20));
    intone_espeak_remove();
    return 0;
}
