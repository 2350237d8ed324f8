/* Runs every voice on any processor, with no C library, and prints what tests/embedded.sh compares:
 *
 *     refused VOICE MESSAGE
 *     frame VOICE WAY VALUE          ln F0 in millionths, or 0 where unvoiced
 *     stream VOICE LABELS WINDOW LENT STACK
 *     cost VOICE MICROSECONDS        for a second of streamed speech
 */
#include "board.h"
#include <intone.h>

/* Each file is constant data at an odd address, and ends with a zero. */
#define EMBED(name, path) \
    __asm__(".pushsection .rodata\n.globl " #name ", " #name "_end\n.balign 8\n.byte 0\n" \
            #name ": .incbin \"" path "\"\n" #name "_end: .byte 0\n.popsection"); \
    extern const char name[], name##_end[]

/* mk/embedded.mk lists the voices in probe-voices.h, as VOICE(symbol, name, path, window labels, long stream). */
#define VOICE(symbol, name, path, ...) EMBED(symbol, path);
#include "probe-voices.h"
#undef VOICE
EMBED(label_file, "tests/voices/labels.lab");

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const struct sample {
    const char *name, *start, *end;
    size_t window_labels, long_stream;
} samples[] = {
#define VOICE(symbol, name, path, ...) {name, symbol, symbol##_end, __VA_ARGS__},
#include "probe-voices.h"
};

enum { WINDOW_FRAMES = 128, MOST_LABELS = 32, MOST_FRAMES = 1024, GUARD = 0xa7 };

static const struct sample *sample;
static intone_voice *voice;
static intone_label labels[MOST_LABELS];
static size_t label_count, failures;
static float f0[MOST_FRAMES];
static unsigned char memory[160 * 1024];

static void begin(const char *kind) {
    board_print(kind);
    board_print(sample->name);
    board_print(" ");
}

static bool check(bool holds, const char *claim) {
    if (holds) return true;
    begin("failed ");
    board_print(claim);
    board_print("; last error: ");
    board_print(intone_last_error());
    board_print("\n");
    failures++;
    return false;
}

#define CHECK(claim) check((claim), #claim)
#define SUCCEEDS(call) check((call) == INTONE_OK, #call)

static void read_labels(void) {
    static char text[8192];
    size_t start = 0;
    for (size_t i = 0; label_file[i] && i < sizeof text && label_count < MOST_LABELS; i++) {
        if (label_file[i] != '\n') {
            text[i] = label_file[i];
            continue;
        }
        labels[label_count++] = (intone_label){text + start, INTONE_NO_TIME, INTONE_NO_TIME};
        start = i + 1;
    }
}

static void print_frames(const char *way, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        begin("frame ");
        board_print(way);
        board_print_number(f0[i] > 0 ? (unsigned long)(f0[i] * 1e6f) : 0, "\n");
    }
}

/* A generator in `size` bytes at an odd address, between two guards. */
static intone_generator *lend(size_t size) {
    intone_generator *generator = NULL;
    if (!CHECK(size + 2 <= sizeof memory)) return NULL;
    memory[0] = memory[size + 1] = GUARD;
    SUCCEEDS(intone_generator_new_in(voice, memory + 1, size, &generator));
    SUCCEEDS(intone_generator_set_form(generator, INTONE_FORM_LOG));
    return generator;
}

static void take_back(intone_generator *generator, size_t size) {
    intone_generator_free(generator);
    CHECK(memory[0] == GUARD && memory[size + 1] == GUARD);
}

/* Streams the sentence's labels round and round, with the voice's durations. Only the first frames are printed. */
static void stream(size_t count, size_t size) {
    intone_generator *generator = lend(size);
    size_t total = 0, frames = 0, taken;
    bool going = SUCCEEDS(intone_generator_set_timing(generator, INTONE_TIMING_MODEL)) &&
                 SUCCEEDS(intone_generator_set_speed(generator, count > 1000 ? 100 : 1)) &&
                 SUCCEEDS(intone_generator_start_stream(generator, sample->window_labels, WINDOW_FRAMES));
    for (size_t next = 0; going && next <= count; next += taken) {
        size_t first = next % label_count, offered = label_count - first;
        if (offered > count - next) offered = count - next;
        taken = 1;
        going = next == count ? SUCCEEDS(intone_generator_end_stream(generator))
                              : SUCCEEDS(intone_generator_push(generator, &labels[first], offered, &taken));
        do {
            going = going && SUCCEEDS(intone_generator_pull(generator, f0, 64, &frames));
            if (total < MOST_FRAMES) print_frames("streamed ", frames < MOST_FRAMES - total ? frames : MOST_FRAMES - total);
            total += frames;
        } while (going && frames == 64);
    }
    CHECK(total >= count);
    take_back(generator, size);
    begin("stream ");
    board_print_number(count, " ");
    board_print_number(sample->window_labels, " ");
    board_print_number(size, " ");
    board_print_number(board_stack_used(), "\n");
}

static void streams(void) {
    size_t size;
    if (!SUCCEEDS(intone_voice_get_stream_memory(voice, sample->window_labels, WINDOW_FRAMES, &size))) return;
    stream(10, size);
    stream(sample->long_stream, size);

    intone_generator *generator = lend(size - 1);
    CHECK(intone_generator_start_stream(generator, sample->window_labels, WINDOW_FRAMES) == INTONE_OUT_OF_MEMORY);
    take_back(generator, size - 1);
    CHECK(intone_generator_new_in(voice, memory, 16, &generator) == INTONE_OUT_OF_MEMORY && !generator);
}

/* Streams as the example does, a label and 16 frames at a time, and prints nothing meanwhile. */
static void cost(void) {
    enum { LABELS = 200, BLOCK = 16 };
    size_t size, frames = 0, total = 0, taken = 1;
    unsigned long microseconds = 0;
    double period;
    if (!SUCCEEDS(intone_voice_get_stream_memory(voice, sample->window_labels, WINDOW_FRAMES, &size))) return;
    intone_generator *generator = lend(size);
    bool going = SUCCEEDS(intone_voice_get_frame_period(voice, &period)) &&
                 SUCCEEDS(intone_generator_set_form(generator, INTONE_FORM_HZ)) &&
                 SUCCEEDS(intone_generator_set_timing(generator, INTONE_TIMING_MODEL));
    board_lap();
    going = going && SUCCEEDS(intone_generator_start_stream(generator, sample->window_labels, WINDOW_FRAMES));
    for (size_t next = 0; going && next <= LABELS; next++) {
        going = next == LABELS ? SUCCEEDS(intone_generator_end_stream(generator))
                               : SUCCEEDS(intone_generator_push(generator, &labels[next % label_count], 1, &taken));
        do {
            going = going && CHECK(taken == 1) && SUCCEEDS(intone_generator_pull(generator, f0, BLOCK, &frames));
            total += frames;
        } while (going && frames == BLOCK);
        microseconds += board_lap();
    }
    take_back(generator, size);
    if (!going) return;
    begin("cost ");
    board_print_number((unsigned long)((double)microseconds / ((double)total * period)), "\n");
}

static void utterances(void) {
    size_t size, frames;
    if (!SUCCEEDS(intone_voice_get_utterance_memory(voice, label_count, MOST_FRAMES, &size))) return;
    intone_generator *generator = lend(size);
    SUCCEEDS(intone_generate(generator, labels, label_count, f0, MOST_FRAMES, &frames));
    print_frames("whole ", frames);

    SUCCEEDS(intone_generator_set_timing(generator, INTONE_TIMING_MODEL));
    SUCCEEDS(intone_generator_set_speed(generator, 1.25));
    SUCCEEDS(intone_generator_set_semitones(generator, -3));
    SUCCEEDS(intone_generator_set_liveliness(generator, 1));
    SUCCEEDS(intone_generator_add_edit(generator, 1, 4, INTONE_EDIT_EMPHASIS, 1));
    SUCCEEDS(intone_generate(generator, labels, label_count, f0, MOST_FRAMES, &frames));
    print_frames("edited ", frames);
    take_back(generator, size);
}

/* What differs in a build without std. */
static void bare(void) {
#if !__STDC_HOSTED__
    intone_voice *other;
    intone_generator *generator;
    const intone_voice *voices[] = {voice};
    const double weights[] = {1};
    CHECK(intone_voice_open("voice.intone", &other) == INTONE_UNSUPPORTED && !other);
    CHECK(intone_generator_new(voice, &generator) == INTONE_UNSUPPORTED && !generator);
    CHECK(intone_generator_new_interpolating(voices, weights, 1, &generator) == INTONE_UNSUPPORTED);

    size_t size = (size_t)(sample->end - sample->start);
    CHECK(intone_voice_from_bytes(sample->start, size - 1, &other) == INTONE_TRUNCATED_VOICE);
    if (size > sizeof memory) return;
    for (size_t i = 0; i < size; i++) memory[i] = (unsigned char)(sample->start[i] ^ (i == size / 2));
    CHECK(intone_voice_from_bytes(memory, size, &other) == INTONE_CORRUPT_VOICE);
#endif
}

static void with_each_voice(void (*test)(void)) {
    for (sample = samples; sample < samples + COUNT(samples); sample++) {
        intone_status status = intone_voice_from_bytes(sample->start, (size_t)(sample->end - sample->start), &voice);
        if (status == INTONE_OK) {
            test();
        } else if (CHECK(status == INTONE_UNSUPPORTED)) {
            begin("refused ");
            board_print(intone_last_error());
            board_print("\n");
        }
        intone_voice_free(voice);
    }
}

int main(void) {
    read_labels();
    /* Streams come first, so that the stack's mark is theirs. */
    with_each_voice(streams);
    with_each_voice(cost);
    with_each_voice(utterances);
    with_each_voice(bare);
    return failures != 0;
}
