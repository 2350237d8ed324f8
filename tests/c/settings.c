/* What each setting does and refuses, and interpolation between voices. */
#include "fixture.h"

static const struct {
    intone_status (*set)(intone_generator *, double);
    const char *name;
    double least, most;
} NUMBERS[] = {
    {intone_generator_set_speed, "speed", 0.01, 100},
    {intone_generator_set_semitones, "semitones", -120, 120},
    {intone_generator_set_liveliness, "liveliness", 0, 3},
    {intone_generator_set_expression, "expression", 0, 3},
    {intone_generator_set_voicing_threshold, "threshold", 0, 1},
    {intone_generator_set_gv_weight, "GV weight", 0, 100},
    {intone_generator_set_frame_period, "frame period", 0.0001, 1},
};

static void ranges(void) {
    enum { SLOWEST = 100 * ROOM };
    float *f0 = allocate(SLOWEST, sizeof(float));
    for (size_t i = 0; i < COUNT(NUMBERS); i++) {
        intone_generator *generator = new_generator(slt);
        const double ends[] = {NUMBERS[i].least, NUMBERS[i].most};
        const double bad[] = {NAN, INFINITY, -INFINITY, nextafter(ends[0], -1e9), nextafter(ends[1], 1e9)};
        for (size_t j = 0; j < COUNT(bad); j++) {
            FAILS(NUMBERS[i].set(generator, bad[j]), INTONE_INVALID_ARGUMENT, NUMBERS[i].name);
        }
        FAILS(intone_generator_set_timing(generator, -1), INTONE_INVALID_ARGUMENT, "timing");
        FAILS(intone_generator_set_form(generator, 99), INTONE_INVALID_ARGUMENT, "form");
        CHECK(same(speak(generator), speak_with(slt)));
        for (size_t j = 0; j < COUNT(ends); j++) {
            size_t frames, sound = 0;
            SUCCEEDS(NUMBERS[i].set(generator, ends[j]));
            SUCCEEDS(intone_generate(generator, sentence, LABELS, f0, SLOWEST, &frames));
            for (size_t frame = 0; frame < frames; frame++) sound += isfinite(f0[frame]) && f0[frame] >= 0;
            CHECK(frames > 0 && sound == frames);
        }
        intone_generator_free(generator);
    }
    free(f0);
}

static contour speak_at(intone_status (*set)(intone_generator *, double), double value) {
    intone_generator *generator = new_generator(slt);
    must(set(generator, value));
    contour out = speak(generator);
    intone_generator_free(generator);
    return out;
}

static double log_variance(contour hz) {
    double sum = 0, squares = 0, count = (double)voiced_frames(hz);
    for (size_t i = 0; i < hz.frames; i++) {
        if (hz.f0[i] == 0) continue;
        sum += log(hz.f0[i]);
        squares += pow(log(hz.f0[i]), 2);
    }
    return squares / count - pow(sum / count, 2);
}

static void effects(void) {
    contour usual = speak_with(slt);
    CHECK(scaled(usual, speak_at(intone_generator_set_semitones, 12), 2));
    CHECK(fabs((double)speak_at(intone_generator_set_speed, 0.5).frames / (double)usual.frames - 2) < 0.1);
    CHECK(voiced_frames(speak_at(intone_generator_set_voicing_threshold, 1)) == 0);
    CHECK(voiced_frames(speak_at(intone_generator_set_voicing_threshold, 0)) > voiced_frames(usual));
    CHECK(log_variance(speak_at(intone_generator_set_gv_weight, 2)) > 1.3 * log_variance(usual));

    intone_generator *generator = new_generator(slt);
    SUCCEEDS(intone_generator_set_gv(generator, false));
    CHECK(!same(speak(generator), usual) && plausible(speak(generator)));
    SUCCEEDS(intone_generator_set_gv(generator, true));
    CHECK(same(speak(generator), usual));
    intone_generator_free(generator);
}

static void frame_period(void) {
    /* At a fifth of the period, the middle of every fifth frame is the middle of one of the voice's. */
    contour usual = speak_with(slt), fine = speak_at(intone_generator_set_frame_period, 0.001), out = usual;
    CHECK(fine.frames == 5 * usual.frames);
    for (size_t i = 0; i < fine.frames / 5; i++) out.f0[i] = fine.f0[5 * i + 2];
    CHECK(scaled(usual, out, 1));

    intone_label labels[LABELS];
    time_sentence(labels, 620000);
    intone_generator *generator = new_generator(slt);
    SUCCEEDS(intone_generator_set_frame_period(generator, 256.0 / 22050));
    SUCCEEDS(generate(generator, labels, LABELS, &out));
    CHECK(out.frames == (size_t)lround(LABELS * 0.062 * 22050 / 256) && plausible(out));
    intone_generator_free(generator);
}

static contour speak_mixed(const intone_voice *other, double slt_weight, double other_weight) {
    intone_generator *generator;
    must(intone_generator_new_interpolating((const intone_voice *[]){slt, other},
                                            (double[]){slt_weight, other_weight}, 2, &generator));
    contour out = speak(generator);
    intone_generator_free(generator);
    return out;
}

/* Doubles slt's F0 by adding ln 2 to each static mean, so that a mixture's contour is known. */
static void raise_an_octave(file_content file) {
    enum { RECORD_BYTES = 7 * sizeof(float) };
    size_t first, last;
    if (sscanf(strstr(file.bytes, "STREAM_PDF[LF0]:"), "STREAM_PDF[LF0]:%zu-%zu", &first, &last) != 2) {
        die(htsvoice_path, "has no F0 records");
    }
    char *data = strstr(file.bytes, "[DATA]\n") + strlen("[DATA]\n");
    for (size_t at = first + STATES * sizeof(uint32_t); at < last; at += RECORD_BYTES) {
        float mean;
        memcpy(&mean, data + at, sizeof mean);
        mean += logf(2);
        memcpy(data + at, &mean, sizeof mean);
    }
}

static void interpolation(void) {
    file_content file = read_file(htsvoice_path);
    intone_voice *high, *slower;
    raise_an_octave(file);
    must(intone_voice_from_bytes(file.bytes, file.size, &high));
    contour usual = speak_with(slt);
    CHECK(scaled(usual, speak_mixed(high, 1, 0), 1));
    CHECK(scaled(usual, speak_mixed(high, 0, 1), 2));
    CHECK(scaled(usual, speak_mixed(high, 3, 1), pow(2, 0.25)));

    intone_generator *generator;
    const intone_voice *voices[] = {slt, high};
    const double bad[][2] = {{0, 0}, {2, -1}, {NAN, 1}, {1, INFINITY}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        FAILS(intone_generator_new_interpolating(voices, bad[i], 2, &generator), INTONE_INVALID_ARGUMENT, "weights");
    }
    const double equal[] = {1, 1};
    FAILS(intone_generator_new_interpolating(voices, equal, 0, &generator), INTONE_INVALID_ARGUMENT, "voice");
    FAILS(intone_generator_new_interpolating(voices, equal, 65, &generator), INTONE_LIMIT_EXCEEDED, "voices");
    intone_voice_free(high);

    memcpy(strstr(file.bytes, "FRAME_PERIOD:160"), "FRAME_PERIOD:320", strlen("FRAME_PERIOD:320"));
    must(intone_voice_from_bytes(file.bytes, file.size, &slower));
    voices[1] = slower;
    FAILS(intone_generator_new_interpolating(voices, equal, 2, &generator), INTONE_UNSUPPORTED, "frame period");
    intone_voice_free(slower);
    free(file.bytes);
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    ranges();
    effects();
    frame_period();
    interpolation();
    return tear_down();
}
