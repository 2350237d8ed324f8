/* Edits, pins and targets from C. tests/suite/controls.rs checks their shapes. */
#include "fixture.h"

static void refusals(intone_generator *generator) {
    FAILS(intone_generator_add_edit(NULL, 0, 1, INTONE_EDIT_HZ, 1), INTONE_NULL_ARGUMENT, "generator");
    FAILS(intone_generator_add_pin(NULL, 0, 100), INTONE_NULL_ARGUMENT, "generator");
    FAILS(intone_generator_clear_edits(NULL), INTONE_NULL_ARGUMENT, "generator");
    FAILS(intone_generator_add_edit(generator, 0, 1, 99, 1), INTONE_INVALID_ARGUMENT, "99");
    FAILS(intone_generator_add_edit(generator, 3, 3, INTONE_EDIT_HZ, 1), INTONE_INVALID_ARGUMENT, "span");
    for (intone_edit edit = INTONE_EDIT_SEMITONES; edit <= INTONE_EDIT_ENDING; edit++)
        FAILS(intone_generator_add_edit(generator, 0, 1, edit, NAN), INTONE_INVALID_ARGUMENT, "must be");
    FAILS(intone_generator_add_pin(generator, INFINITY, 100), INTONE_INVALID_ARGUMENT, "time");

    contour out;
    must(intone_generator_add_pin(generator, 60, 100));
    FAILS(generate(generator, sentence, LABELS, &out), INTONE_INVALID_ARGUMENT, "past the end");
    must(intone_generator_clear_edits(generator));
}

static void effects(intone_generator *generator) {
    contour plain, octave;
    must(generate(generator, sentence, LABELS, &plain));
    must(intone_generator_add_edit(generator, 0, SIZE_MAX, INTONE_EDIT_SEMITONES, 12));
    must(generate(generator, sentence, LABELS, &octave));
    double worst = 0;
    for (size_t i = 0; i < plain.frames; i++) worst = fmax(worst, fabs(octave.f0[i] - 2 * plain.f0[i]));
    CHECK(worst < 0.01);

    intone_target targets[ROOM];
    size_t count, needed;
    FAILS(intone_generate_targets(generator, sentence, LABELS, NULL, 0, &needed), INTONE_BUFFER_TOO_SMALL, "small");
    must(intone_generate_targets(generator, sentence, LABELS, targets, needed, &count));
    CHECK(count == needed && count > 5);
    for (size_t i = 0; i < count; i++) CHECK(fabs(targets[i].hz - octave.f0[(size_t)(targets[i].time / 0.005)]) < 0.01);
}

/* The contour that a short buffer left planned keeps its edits, whatever happens to them next. */
static void planned_contours_keep_their_edits(intone_generator *generator) {
    contour edited, late;
    must(intone_generator_clear_edits(generator));
    must(intone_generator_add_edit(generator, 0, SIZE_MAX, INTONE_EDIT_SEMITONES, 12));
    must(generate(generator, sentence, LABELS, &edited));
    for (int clears = 0; clears < 2; clears++) {
        must(intone_generator_clear_edits(generator));
        must(intone_generator_add_edit(generator, 0, SIZE_MAX, INTONE_EDIT_SEMITONES, 12));
        FAILS(intone_generate(generator, sentence, LABELS, NULL, 0, &late.frames), INTONE_BUFFER_TOO_SMALL, "small");
        must(clears ? intone_generator_clear_edits(generator) : intone_generator_add_pin(generator, 0.3, 90));
        must(intone_generator_get_contour(generator, INTONE_FORM_HZ, late.f0, ROOM, &late.frames));
        CHECK(late.frames == edited.frames && !memcmp(late.f0, edited.f0, late.frames * sizeof *late.f0));
    }
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    intone_generator *generator = new_generator(slt);
    refusals(generator);
    effects(generator);
    planned_contours_keep_their_edits(generator);
    intone_generator_free(generator);
    return tear_down();
}
