/* Opening voices of both formats, sound and damaged, and how long they live. */
#include "fixture.h"
#include <locale.h>

/* Offsets in an .intone header. */
enum { SIGNATURE_BYTES = 8, MAJOR_VERSION_AT = 8, CHECKSUM_AT = 12, SECTIONS_FROM = 20 };

static char scratch_path[4096];

static void write_scratch(const char *bytes, size_t size) {
    FILE *file = fopen(scratch_path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) die(scratch_path, "cannot be written");
}

/* Both ways of opening refuse these bytes alike. */
static void refused(const char *bytes, size_t size, intone_status status, const char *words) {
    char *exact = memcpy(allocate(size, 1), bytes, size);
    intone_voice *from_bytes = slt, *from_file = slt;
    if (!FAILS(intone_voice_from_bytes(exact, size, &from_bytes), status, words)) {
        fprintf(stderr, "  with %zu bytes\n", size);
    }
    write_scratch(bytes, size);
    FAILS(intone_voice_open(scratch_path, &from_file), status, words);
    CHECK(!from_bytes && !from_file && strstr(intone_last_error(), scratch_path));
    remove(scratch_path);
    free(exact);
}

static void facts(void) {
    const char *text;
    double period, mean, deviation;
    size_t states;
    unsigned major, minor, patch;
    CHECK(sscanf(intone_version(), "%u.%u.%u", &major, &minor, &patch) == 3);
    CHECK(intone_voice_get_family(slt, &text) == INTONE_OK && strcmp(text, "hmm") == 0);
    CHECK(intone_voice_get_frame_period(slt, &period) == INTONE_OK && period == 0.005);
    CHECK(intone_voice_get_states_per_label(slt, &states) == INTONE_OK && states == STATES);
    SUCCEEDS(intone_voice_get_speaker(slt, &mean, &deviation));
    CHECK(mean > 150 && mean < 200 && deviation > 5 && deviation < 40);
    CHECK(intone_voice_get_note(slt, "label format", &text) == INTONE_OK && strcmp(text, "HTS_TTS_ENG") == 0);
    CHECK(intone_voice_get_note(slt, "no such note", &text) == INTONE_OK && strcmp(text, "") == 0);
}

static void any_alignment(const char *path, size_t shifts) {
    file_content file = read_file(path);
    for (size_t shift = 0; shift < shifts; shift++) {
        char *block = allocate(shift + file.size, 1);
        intone_voice *voice;
        if (SUCCEEDS(intone_voice_from_bytes(memcpy(block + shift, file.bytes, file.size), file.size, &voice))) {
            CHECK(same(speak_with(voice), speak_with(slt)));
        }
        intone_voice_free(voice);
        free(block);
    }
    free(file.bytes);
}

static void generator_outlives_voice_and_file(const char *path) {
    file_content file = read_file(path);
    write_scratch(file.bytes, file.size);
    free(file.bytes);
    intone_voice *voice;
    must(intone_voice_open(scratch_path, &voice));
    intone_generator *generator = new_generator(voice);
    intone_voice_free(voice);
    remove(scratch_path);
    CHECK(same(speak(generator), speak_with(slt)));
    intone_generator_free(generator);
}

static void not_voices(void) {
    intone_voice *voice = slt;
    FAILS(intone_voice_open("no/such/voice.intone", &voice), INTONE_IO_ERROR, "no/such/voice.intone");
    CHECK(voice == NULL);
    FAILS(intone_voice_open(".", &voice), INTONE_IO_ERROR, ".: not a regular file");
    refused("", 0, INTONE_NOT_A_VOICE, "not a voice");
    refused(sentence[0].text, strlen(sentence[0].text), INTONE_NOT_A_VOICE, "not a voice");
}

static void truncated(const char *path) {
    file_content file = read_file(path);
    for (size_t size = SIGNATURE_BYTES; size < file.size; size += 1 + size / 12) {
        refused(file.bytes, size, INTONE_TRUNCATED_VOICE, "cut short");
    }
    refused(file.bytes, file.size - 1, INTONE_TRUNCATED_VOICE, "cut short");
    free(file.bytes);
}

static void damaged_intone(void) {
    file_content file = read_file(intone_path);
    for (size_t size = 1; size < SIGNATURE_BYTES; size++) {
        refused(file.bytes, size, INTONE_TRUNCATED_VOICE, "cut short");
    }
    for (size_t at = SECTIONS_FROM; at < file.size; at += 1 + at / 6) {
        file.bytes[at] ^= 0x10;
        refused(file.bytes, file.size, INTONE_CORRUPT_VOICE, "voice");
        file.bytes[at] ^= 0x10;
    }
    file.bytes[CHECKSUM_AT] ^= 1;
    refused(file.bytes, file.size, INTONE_CORRUPT_VOICE, "checksum");
    file.bytes[CHECKSUM_AT] ^= 1;
    file.bytes[MAJOR_VERSION_AT] = 99;
    refused(file.bytes, file.size, INTONE_NEWER_VOICE, "version 99");
    free(file.bytes);
}

/* Overwrites the start of the first `old` in the .htsvoice, whose binary parts hold zeros. */
static void edited_htsvoice(const char *old, const char *new, intone_status status, const char *words) {
    file_content file = read_file(htsvoice_path);
    size_t at = 0, length = strlen(old);
    while (at + length <= file.size && (file.bytes[at] != *old || memcmp(file.bytes + at, old, length) != 0)) at++;
    if (CHECK(at + length <= file.size)) {
        memcpy(file.bytes + at, new, strlen(new));
        refused(file.bytes, file.size, status, words);
    }
    free(file.bytes);
}

static void damaged_htsvoice(void) {
    edited_htsvoice("HTS_VOICE_VERSION:1", "HTS_VOICE_VERSION:2", INTONE_NEWER_VOICE, "version 2");
    edited_htsvoice("NUM_STATES:5", "NUM_STATES:0", INTONE_CORRUPT_VOICE, "NUM_STATES");
    edited_htsvoice("NUM_STATES:5", "NUM_STATES:9", INTONE_CORRUPT_VOICE, "DURATION_PDF");
    edited_htsvoice("FRAME_PERIOD:160", "FRAME_PERIOD:nan", INTONE_CORRUPT_VOICE, "FRAME_PERIOD");
    edited_htsvoice("NUM_WINDOWS[LF0]:3", "NUM_WINDOWS[LF0]:2", INTONE_CORRUPT_VOICE, "NUM_WINDOWS");
    edited_htsvoice("STREAM_PDF[LF0]:1", "STREAM_PDF[LF0]:9", INTONE_CORRUPT_VOICE, "STREAM_PDF");
    edited_htsvoice("{*}[2]", "{*}[7]", INTONE_CORRUPT_VOICE, "DURATION_TREE");
    edited_htsvoice("STREAM_TYPE:MCP,", "STREAM_TYPE:MCP_", INTONE_UNSUPPORTED, "no F0 stream");
}

static void comma_decimals(void) {
    if (!setlocale(LC_ALL, "de_DE")) {
        skip("there is no de_DE locale");
        return;
    }
    CHECK(strcmp(localeconv()->decimal_point, ",") == 0);
    intone_voice *voice;
    must(intone_voice_open(htsvoice_path, &voice));
    contour german = speak_with(voice);
    intone_voice_free(voice);
    setlocale(LC_ALL, "C");
    CHECK(same(german, speak_with(slt)));
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    snprintf(scratch_path, sizeof scratch_path, "%s.scratch", argv[0]);
    facts();
    any_alignment(intone_path, 9);
    any_alignment(htsvoice_path, 2);
    generator_outlives_voice_and_file(intone_path);
    generator_outlives_voice_and_file(htsvoice_path);
    not_voices();
    truncated(intone_path);
    truncated(htsvoice_path);
    damaged_intone();
    damaged_htsvoice();
    comma_decimals();
    return tear_down();
}
