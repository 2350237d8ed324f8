/* Each voice's speed on untimed labels, against hts_engine's on slt. */
#define _POSIX_C_SOURCE 200809L

#include "hts.h"

enum { ROUNDS = 5, ROOM = 100000 };

typedef struct {
    corpus input;
    HTS_Engine engine;
    intone_generator *generator;
} contest;

static double time_hts(void *context) {
    contest *both = context;
    return hts_seconds(&both->engine, &both->input);
}

static double time_intone(void *context) {
    static float f0[ROOM];
    const contest *both = context;
    size_t frames;
    double start = cpu_seconds();
    for (const utterance *input = both->input.utterances; input < both->input.utterances + both->input.count; input++) {
        must(intone_generate(both->generator, input->labels, input->count, f0, ROOM, &frames));
    }
    return cpu_seconds() - start;
}

int main(int argc, char **argv) {
    int dashes = 2;
    while (dashes < argc && strcmp(argv[dashes], "--") != 0) dashes++;
    if (dashes + 1 >= argc) die("usage", "families SLT.htsvoice VOICE.intone... -- LABEL_FILE...");
    contest both = {.input = read_corpus(argv + dashes + 1, (size_t)(argc - dashes - 1))};
    write_f0_only_copy(argv[1]);
    hts_load(&both.engine);
    puts("each family, per label");
    for (int i = 2; i < dashes; i++) {
        intone_voice *voice;
        const char *family;
        must(intone_voice_open(argv[i], &voice));
        must(intone_voice_get_family(voice, &family));
        must(intone_generator_new(voice, &both.generator));
        /* The last voice is the built-in one. */
        report_race(i + 1 == dashes ? "built-in" : family, "hts_engine", race(time_hts, time_intone, &both, ROUNDS), both.input.labels);
        intone_generator_free(both.generator);
        intone_voice_free(voice);
    }
    HTS_Engine_clear(&both.engine);
    free_corpus(&both.input);
    return EXIT_SUCCESS;
}
