/* Firmware that streams a sentence through a voice in flash, with no heap, and prints its F0 in Hz. */
#include "board.h"
#include <intone.h>

/* From `intone export VOICE -o voice.c`. */
extern const unsigned char intone_voice_data[];
extern const size_t intone_voice_data_size;

enum { MOST_LABELS = 64, FEWEST_LABELS = 8, WINDOW_FRAMES = 128, BLOCK = 16 };

/* The generator and all its scratch. */
static unsigned char memory[18 * 1024];

/* "Is it raining?" */
static const char *const sentence[] = {
    "pau",
    "ih start=word pos=aux stress=1 accent=0 end_tone=H-H%",
    "z",
    "ih start=word pos=pps stress=1 accent=0",
    "t",
    "r start=word pos=content stress=1 accent=1",
    "ey",
    "n start=syllable stress=0 accent=0",
    "ih",
    "ng",
    "pau",
};

/* A window of more labels comes closer to the whole utterance's contour, so this takes the most that fit. */
static size_t choose_window(const intone_voice *voice) {
    size_t labels = MOST_LABELS, needed;
    while (labels > FEWEST_LABELS &&
           intone_voice_get_stream_memory(voice, labels, WINDOW_FRAMES, &needed) == INTONE_OK && needed > sizeof memory)
        labels--;
    return labels;
}

/* Takes every frame that is ready. A real program would hand them to its vocoder. */
static intone_status drain(intone_generator *generator) {
    float f0[BLOCK];
    size_t frames;
    intone_status status;
    do {
        status = intone_generator_pull(generator, f0, BLOCK, &frames);
        for (size_t i = 0; i < frames; i++) board_print_number((unsigned long)(f0[i] + 0.5f), " ");
    } while (status == INTONE_OK && frames == BLOCK);
    return status;
}

static intone_status speak(intone_generator *generator, size_t window_labels) {
    intone_status status = intone_generator_start_stream(generator, window_labels, WINDOW_FRAMES);
    for (size_t next = 0, taken; status == INTONE_OK && next < sizeof sentence / sizeof *sentence; next += taken) {
        intone_label label = {sentence[next], INTONE_NO_TIME, INTONE_NO_TIME};
        status = intone_generator_push(generator, &label, 1, &taken);
        if (status == INTONE_OK) status = drain(generator);
    }
    if (status == INTONE_OK) status = intone_generator_end_stream(generator);
    return status == INTONE_OK ? drain(generator) : status;
}

int main(void) {
    intone_voice *voice;
    intone_generator *generator;
    if (intone_voice_from_bytes(intone_voice_data, intone_voice_data_size, &voice) != INTONE_OK ||
        intone_generator_new_in(voice, memory, sizeof memory, &generator) != INTONE_OK ||
        speak(generator, choose_window(voice)) != INTONE_OK) {
        board_print(intone_last_error());
        board_print("\n");
        return 1;
    }
    intone_generator_free(generator);
    intone_voice_free(voice);

    board_print("\n");
    board_print_number(board_stack_used(), " bytes of stack\n");
    return 0;
}
