/* Generators in memory that the host lends, with a voice of each family. */
#include "allocations.h"
#include "fixture.h"
#include <glob.h>

enum { WINDOW_LABELS = 24, WINDOW_FRAMES = 128 };

/* Streams the sentence round and round, and returns the number of frames. */
static size_t stream(intone_generator *generator, size_t count) {
    float f0[256];
    size_t total = 0, frames, taken = 1;
    must(intone_generator_start_stream(generator, WINDOW_LABELS, WINDOW_FRAMES));
    for (size_t next = 0; next <= count; next += taken) {
        if (next < count) must(intone_generator_push(generator, &sentence[next % LABELS], 1, &taken));
        else must(intone_generator_end_stream(generator));
        do {
            must(intone_generator_pull(generator, f0, COUNT(f0), &frames));
            total += frames;
        } while (frames == COUNT(f0));
    }
    return total;
}

static void streams_of_any_length_fit(const intone_voice *voice, size_t longest) {
    size_t size;
    must(intone_voice_get_stream_memory(voice, WINDOW_LABELS, WINDOW_FRAMES, &size));
    void *memory = malloc(size);
    intone_generator *generator;
    size_t before = allocations;
    must(intone_generator_new_in(voice, memory, size, &generator));
    CHECK(stream(generator, 10) >= 10);
    CHECK(stream(generator, longest) >= longest);
    intone_generator_free(generator);
    CHECK(allocations == before);

    must(intone_generator_new_in(voice, memory, size - 1, &generator));
    FAILS(intone_generator_start_stream(generator, WINDOW_LABELS, WINDOW_FRAMES), INTONE_OUT_OF_MEMORY, "lacking");
    intone_generator_free(generator);
    free(memory);
}

/* The memory ends where its allocation does, so that the sanitizer sees an overrun. */
static void utterances_fit_at_any_alignment(const intone_voice *voice) {
    contour expected = speak_with(voice);
    size_t size;
    must(intone_voice_get_utterance_memory(voice, LABELS, expected.frames, &size));
    for (size_t offset = 0; offset < 8; offset++) {
        char *memory = malloc(offset + size);
        intone_generator *generator;
        size_t before = allocations;
        must(intone_generator_new_in(voice, memory + offset, size, &generator));
        CHECK(same(speak(generator), expected));
        intone_generator_free(generator);
        CHECK(allocations == before);
        free(memory);
    }
}

/* A host may have kept the sizes that Intone 0.1 gave on a 64-bit processor. */
static void released_sizes_are_still_enough(void) {
    static const struct {
        const char *name;
        size_t least_stream, small_stream, usual_stream, utterance;
    } released[] = {
        {"boost", 13239, 19735, 247367, 59335}, {"fujisaki", 10015, 27951, 318543, 67335},
        {"hmm", 7999, 21903, 254031, 54855},    {"hmm-globs", 9423, 22303, 258143, 54855},
        {"lr", 5207, 13495, 135783, 19263},     {"mean", 3527, 6631, 53751, 9967},
        {"ttilt", 4943, 11071, 104919, 19303},
    };
    for (size_t i = 0; i < COUNT(released); i++) {
        char path[64];
        intone_voice *voice;
        size_t least, small, usual, utterance;
        snprintf(path, sizeof path, "tests/voices/%s-1.0.intone", released[i].name);
        must(intone_voice_open(path, &voice));
        must(intone_voice_get_stream_memory(voice, 8, 32, &least));
        must(intone_voice_get_stream_memory(voice, WINDOW_LABELS, WINDOW_FRAMES, &small));
        must(intone_voice_get_stream_memory(voice, 0, 0, &usual));
        must(intone_voice_get_utterance_memory(voice, 40, 600, &utterance));
        CHECK(least <= released[i].least_stream && small <= released[i].small_stream);
        CHECK(usual <= released[i].usual_stream && utterance <= released[i].utterance);
        intone_voice_free(voice);
    }
}

static void too_little_is_an_error(void) {
    static char memory[2048];
    contour out;
    size_t size;
    intone_generator *generator = (intone_generator *)memory;
    FAILS(intone_generator_new_in(slt, memory, 16, &generator), INTONE_OUT_OF_MEMORY, "lacking");
    CHECK(generator == NULL);
    FAILS(intone_generator_new_in(slt, memory, 0, &generator), INTONE_OUT_OF_MEMORY, "lacking");
    FAILS(intone_generator_new_in(slt, memory, SIZE_MAX, &generator), INTONE_INVALID_ARGUMENT, "memory");
    SUCCEEDS(intone_generator_new_in(slt, memory, sizeof memory, &generator));
    FAILS(generate(generator, sentence, LABELS, &out), INTONE_OUT_OF_MEMORY, "lacking");
    intone_generator_free(generator);
    FAILS(intone_voice_get_stream_memory(slt, 1, WINDOW_FRAMES, &size), INTONE_INVALID_ARGUMENT, "window");
    CHECK(intone_voice_get_utterance_memory(slt, SIZE_MAX, SIZE_MAX, &size) != INTONE_OK);
}

/* The generator keeps its voice, and the leak checker sees that freeing lets go of that and of the edits. */
static void outlives_its_voice(void) {
    static char memory[1 << 17];
    intone_voice *voice;
    intone_generator *generator;
    must(intone_voice_open(intone_path, &voice));
    must(intone_generator_new_in(voice, memory, sizeof memory, &generator));
    intone_voice_free(voice);
    must(intone_generator_add_edit(generator, 0, SIZE_MAX, INTONE_EDIT_SEMITONES, 12));
    CHECK(plausible(speak_with(slt)) && !same(speak(generator), speak_with(slt)));
    intone_generator_free(generator);
    memset(memory, 0, sizeof memory);
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    glob_t found;
    CHECK(glob("tests/voices/*.intone", 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        intone_voice *voice;
        must(intone_voice_open(found.gl_pathv[i], &voice));
        streams_of_any_length_fit(voice, strstr(found.gl_pathv[i], "/hmm-1.0") ? 100000 : 3000);
        utterances_fit_at_any_alignment(voice);
        intone_voice_free(voice);
    }
    globfree(&found);
    released_sizes_are_still_enough();
    too_little_is_an_error();
    outlives_its_voice();
    return tear_down();
}
