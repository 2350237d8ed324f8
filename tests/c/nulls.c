/* A null pointer in every position of every call. */
#include "fixture.h"

#define REFUSES(call, name) FAILS(call, INTONE_NULL_ARGUMENT, name)

static void voices(void) {
    file_content file = read_file(intone_path);
    intone_voice *voice = slt;
    REFUSES(intone_voice_open(NULL, &voice), "path");
    CHECK(voice == NULL);
    REFUSES(intone_voice_open(intone_path, NULL), "out");
    voice = slt;
    REFUSES(intone_voice_from_bytes(NULL, file.size, &voice), "bytes");
    CHECK(voice == NULL);
    REFUSES(intone_voice_from_bytes(file.bytes, file.size, NULL), "out");
    REFUSES(intone_voice_open_built_in(NULL), "out");
    REFUSES(intone_voice_load(NULL, &voice), "path");
    REFUSES(intone_voice_load(intone_path, NULL), "out");
    REFUSES(intone_voice_check_host(NULL, "en", NULL, 0), "voice");
    REFUSES(intone_voice_check_host(slt, "en", NULL, 1), "phones");
    intone_voice_free(NULL);
    free(file.bytes);

    const char *text;
    double number;
    size_t count;
    REFUSES(intone_voice_get_family(NULL, &text), "voice");
    REFUSES(intone_voice_get_family(slt, NULL), "out");
    REFUSES(intone_voice_get_frame_period(NULL, &number), "voice");
    REFUSES(intone_voice_get_frame_period(slt, NULL), "out");
    REFUSES(intone_voice_get_states_per_label(NULL, &count), "voice");
    REFUSES(intone_voice_get_states_per_label(slt, NULL), "out");
    REFUSES(intone_voice_get_stream_memory(NULL, 0, 0, &count), "voice");
    REFUSES(intone_voice_get_stream_memory(slt, 0, 0, NULL), "out");
    REFUSES(intone_voice_get_utterance_memory(NULL, 1, 1, &count), "voice");
    REFUSES(intone_voice_get_utterance_memory(slt, 1, 1, NULL), "out");
    double other;
    REFUSES(intone_voice_get_speaker(NULL, &number, &other), "voice");
    REFUSES(intone_voice_get_speaker(slt, NULL, &other), "mean_hz");
    REFUSES(intone_voice_get_speaker(slt, &number, NULL), "deviation_hz");
    REFUSES(intone_voice_get_note(NULL, "source", &text), "voice");
    REFUSES(intone_voice_get_note(slt, NULL, &text), "name");
    REFUSES(intone_voice_get_note(slt, "source", NULL), "out");
}

static void making_generators(intone_generator *live) {
    const intone_voice *both[] = {slt, slt}, *one_null[] = {slt, NULL};
    const double weights[] = {1, 1};
    intone_generator *made = live;
    REFUSES(intone_generator_new(NULL, &made), "voice");
    CHECK(made == NULL);
    REFUSES(intone_generator_new(slt, NULL), "out");
    made = live;
    REFUSES(intone_generator_new_interpolating(NULL, weights, 2, &made), "voices");
    CHECK(made == NULL);
    REFUSES(intone_generator_new_interpolating(one_null, weights, 2, &made), "a voice");
    REFUSES(intone_generator_new_interpolating(both, NULL, 2, &made), "weights");
    REFUSES(intone_generator_new_interpolating(both, weights, 2, NULL), "out");
    char memory[2048];
    REFUSES(intone_generator_new_in(NULL, memory, sizeof memory, &made), "voice");
    REFUSES(intone_generator_new_in(slt, NULL, sizeof memory, &made), "memory");
    REFUSES(intone_generator_new_in(slt, memory, sizeof memory, NULL), "out");
    intone_generator_free(NULL);
}

static void setters(void) {
    REFUSES(intone_generator_set_timing(NULL, INTONE_TIMING_MODEL), "generator");
    REFUSES(intone_generator_set_form(NULL, INTONE_FORM_HZ), "generator");
    REFUSES(intone_generator_set_speed(NULL, 1), "generator");
    REFUSES(intone_generator_set_liveliness(NULL, 0), "generator");
    REFUSES(intone_generator_set_expression(NULL, 0), "generator");
    REFUSES(intone_generator_set_semitones(NULL, 0), "generator");
    REFUSES(intone_generator_set_voicing_threshold(NULL, 0.5), "generator");
    REFUSES(intone_generator_set_speaker(NULL, 100, 10), "generator");
    REFUSES(intone_generator_set_gv(NULL, true), "generator");
    REFUSES(intone_generator_set_gv_weight(NULL, 1), "generator");
    REFUSES(intone_generator_set_frame_period(NULL, 0.005), "generator");
}

static void generating(intone_generator *generator) {
    float f0[ROOM];
    size_t frames;
    const uint32_t lengths[] = {9, 9};
    const intone_label no_text[] = {sentence[0], {NULL, INTONE_NO_TIME, INTONE_NO_TIME}};
    REFUSES(intone_generate(NULL, sentence, 2, f0, ROOM, &frames), "generator");
    REFUSES(intone_generate(generator, NULL, 2, f0, ROOM, &frames), "labels");
    REFUSES(intone_generate(generator, no_text, 2, f0, ROOM, &frames), "text");
    REFUSES(intone_generate(generator, sentence, 2, NULL, ROOM, &frames), "buffer");
    REFUSES(intone_generate(generator, sentence, 2, f0, ROOM, NULL), "frames");
    intone_target targets[ROOM];
    REFUSES(intone_generate_targets(NULL, sentence, 2, targets, ROOM, &frames), "generator");
    REFUSES(intone_generate_targets(generator, NULL, 2, targets, ROOM, &frames), "labels");
    REFUSES(intone_generate_targets(generator, sentence, 2, NULL, ROOM, &frames), "buffer");
    REFUSES(intone_generate_targets(generator, sentence, 2, targets, ROOM, NULL), "target_count");
    REFUSES(intone_generate_with_durations(NULL, sentence, 2, lengths, 2, f0, ROOM, &frames), "generator");
    REFUSES(intone_generate_with_durations(generator, NULL, 2, lengths, 2, f0, ROOM, &frames), "labels");
    REFUSES(intone_generate_with_durations(generator, no_text, 2, lengths, 2, f0, ROOM, &frames), "text");
    REFUSES(intone_generate_with_durations(generator, sentence, 2, NULL, 2, f0, ROOM, &frames), "durations");
    REFUSES(intone_generate_with_durations(generator, sentence, 2, lengths, 2, NULL, ROOM, &frames), "buffer");
    REFUSES(intone_generate_with_durations(generator, sentence, 2, lengths, 2, f0, ROOM, NULL), "frames");
}

static void results(intone_generator *generator) {
    float f0[ROOM];
    intone_range ranges[ROOM];
    size_t count;
    CHECK(same(speak(generator), speak_with(slt)));
    REFUSES(intone_generator_get_contour(NULL, INTONE_FORM_HZ, f0, ROOM, &count), "generator");
    REFUSES(intone_generator_get_contour(generator, INTONE_FORM_HZ, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_contour(generator, INTONE_FORM_HZ, f0, ROOM, NULL), "frames");
    REFUSES(intone_generator_get_label_frames(NULL, ranges, ROOM, &count), "generator");
    REFUSES(intone_generator_get_label_frames(generator, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_label_frames(generator, ranges, ROOM, NULL), "count");
    REFUSES(intone_generator_get_state_frames(NULL, ranges, ROOM, &count), "generator");
    REFUSES(intone_generator_get_state_frames(generator, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_state_frames(generator, ranges, ROOM, NULL), "count");
    intone_event events[LABELS];
    REFUSES(intone_generator_get_events(NULL, events, LABELS, &count), "generator");
    REFUSES(intone_generator_get_events(generator, NULL, LABELS, &count), "buffer");
    REFUSES(intone_generator_get_events(generator, events, LABELS, NULL), "count");
}

static void layers(void) {
    float f0[ROOM];
    intone_command commands[ROOM];
    size_t count;
    intone_voice *voice;
    must(intone_voice_open("tests/voices/fujisaki-1.0.intone", &voice));
    intone_generator *generator = new_generator(voice);
    speak(generator);
    const intone_form hz = INTONE_FORM_HZ;
    REFUSES(intone_generator_set_residual(NULL, true), "generator");
    REFUSES(intone_generator_get_layer(NULL, INTONE_LAYER_PHRASE, f0, ROOM, &count), "generator");
    REFUSES(intone_generator_get_layer(generator, INTONE_LAYER_PHRASE, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_layer(generator, INTONE_LAYER_PHRASE, f0, ROOM, NULL), "frames");
    REFUSES(intone_generator_get_commands(NULL, commands, ROOM, &count), "generator");
    REFUSES(intone_generator_get_commands(generator, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_commands(generator, commands, ROOM, NULL), "count");
    REFUSES(intone_generator_get_contour_with_commands(NULL, NULL, 0, hz, f0, ROOM, &count), "generator");
    REFUSES(intone_generator_get_contour_with_commands(generator, NULL, 1, hz, f0, ROOM, &count), "commands");
    REFUSES(intone_generator_get_contour_with_commands(generator, NULL, 0, hz, NULL, ROOM, &count), "buffer");
    REFUSES(intone_generator_get_contour_with_commands(generator, NULL, 0, hz, f0, ROOM, NULL), "frames");
    intone_generator_free(generator);
    intone_voice_free(voice);
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    intone_generator *generator = new_generator(slt);
    voices();
    making_generators(generator);
    setters();
    generating(generator);
    results(generator);
    layers();
    intone_generator_free(generator);
    return tear_down();
}
