/* The hts_engine adapter, linked with the real library; hts.sh runs it. INTONE_VOICE names the voice under test. */
#include "check.h"
#include "heap.h"
#include "host.h"
#include "intone_hts.h"

#include <math.h>

static HTS_Engine engine;
static utterance labels;
static float contour[20000];

static void prepare(size_t count) {
    HTS_Engine_refresh(&engine);
    if (!HTS_Engine_generate_state_sequence_from_strings(&engine, labels.texts, count) ||
        !HTS_Engine_generate_parameter_sequence(&engine)) {
        die("hts_engine", "generates no parameters");
    }
}

/* What the library gives for the engine's durations, without the adapter. */
static size_t expect(intone_form form, double period, double semitones) {
    size_t states = HTS_Engine_get_total_state(&engine), frames;
    uint32_t *durations = allocate(states, sizeof *durations);
    for (size_t i = 0; i < states; i++) durations[i] = (uint32_t)HTS_Engine_get_state_duration(&engine, i);
    intone_voice *voice;
    intone_generator *generator;
    must(intone_host_named_voice() ? intone_voice_open(intone_host_named_voice(), &voice) : intone_voice_open_built_in(&voice));
    must(intone_host_new_generator(voice, &generator));
    must(intone_generator_set_form(generator, form));
    must(intone_generator_set_frame_period(generator, period));
    must(intone_generator_set_semitones(generator, semitones));
    must(intone_generate_with_durations(generator, labels.labels, labels.count, durations, states, contour,
                                        sizeof contour / sizeof *contour, &frames));
    intone_generator_free(generator);
    intone_voice_free(voice);
    free(durations);
    return frames;
}

/* say: writes linked.wav, and prints the contour expected in it. */
static void say(void) {
    prepare(labels.count);
    size_t frames = expect(INTONE_FORM_UNBROKEN_HZ, 0.005, 0);
    for (size_t t = 0; t < frames; t++) printf("%.2f\n", contour[t]);
    must(intone_hts_replace_f0(&engine, NULL, 0));
    FILE *file = fopen("linked.wav", "wb");
    if (!file || !HTS_Engine_generate_sample_sequence(&engine)) die("linked.wav", "cannot be made");
    HTS_Engine_save_riff(&engine, file);
    fclose(file);
}

static double spoken(size_t frame) {
    return HTS_Engine_get_generated_parameter(&engine, 1, frame, 0);
}

/* The vocoder's input is Intone's contour, at 4 ms a frame and 3 semitones up, with either voicing. */
static void check_settings(void) {
    static bool stock_voiced[sizeof contour / sizeof *contour];
    HTS_Engine_set_fperiod(&engine, HTS_Engine_get_sampling_frequency(&engine) / 250);
    HTS_Engine_add_half_tone(&engine, 3);
    /* Few frames are voiced, so Intone's voicing needs more rows than the engine has. */
    HTS_Engine_set_msd_threshold(&engine, 1, 0.99);
    prepare(labels.count);
    size_t frames = expect(INTONE_FORM_UNBROKEN_LOG, 0.004, 3), wrong = 0, added = 0, voiced = 0;
    CHECK(HTS_Engine_generate_sample_sequence(&engine) && HTS_Engine_get_total_frame(&engine) == frames);
    for (size_t t = 0; t < frames; t++) voiced += stock_voiced[t] = spoken(t) > 0;

    prepare(labels.count);
    SUCCEEDS(intone_hts_replace_f0(&engine, NULL, 0));
    CHECK(HTS_Engine_generate_sample_sequence(&engine));
    for (size_t t = 0; t < frames; t++) wrong += stock_voiced[t] ? spoken(t) != contour[t] : spoken(t) > 0;
    CHECK(wrong == 0 && voiced > 20);

    prepare(labels.count);
    expect(INTONE_FORM_LOG, 0.004, 3);
    for (int i = 0; i < 2; i++) SUCCEEDS(intone_hts_replace_f0(&engine, NULL, INTONE_HTS_REPLACE_VOICING));
    CHECK(HTS_Engine_generate_sample_sequence(&engine));
    for (size_t t = 0; t < frames; t++) {
        wrong += spoken(t) != contour[t];
        added += spoken(t) > 0 && !stock_voiced[t];
    }
    CHECK(wrong == 0 && added > 20);
}

static void check_leaks(void) {
    HTS_Engine_set_speed(&engine, 10);
    HTS_Engine_set_fperiod(&engine, 16);
    size_t before = 0, failed = 0;
    for (unsigned i = 0; i <= 1000; i++) {
        prepare(4);
        failed += intone_hts_replace_f0(&engine, NULL, i % 2) || !HTS_Engine_generate_sample_sequence(&engine);
        HTS_Engine_refresh(&engine);
        if (i == 0) before = heap_in_use();
    }
    CHECK(failed == 0 && heap_in_use() == before);
}

int main(int argc, char **argv) {
    if (argc != 4) die("usage", "hts say|checks HTSVOICE LABELS");
    HTS_Engine_initialize(&engine);
    if (!HTS_Engine_load(&engine, argv + 2, 1)) die(argv[2], "cannot be loaded");
    labels = read_utterance(argv[3]);
    bool checking = !strcmp(argv[1], "checks");
    if (checking) {
        CHECK(intone_hts_replace_f0(&engine, NULL, 0) == INTONE_OUT_OF_ORDER);
        CHECK(intone_hts_replace_f0(&engine, NULL, 4) == INTONE_INVALID_ARGUMENT);
        CHECK(intone_hts_replace_f0(NULL, NULL, 0) == INTONE_NULL_ARGUMENT);
        check_settings();
        check_leaks();
    } else {
        say();
    }
    HTS_Engine_refresh(&engine);
    HTS_Engine_clear(&engine);
    free_utterance(&labels);
    return checking ? finish() : EXIT_SUCCESS;
}
