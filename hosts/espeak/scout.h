/* Reads ahead: a second copy of eSpeak NG speaks a text in silence, a passage at a time. It is not installed. */
#ifndef INTONE_ESPEAK_SCOUT_H
#define INTONE_ESPEAK_SCOUT_H

#include "library.h"
#include "text.h"

/* The arguments of espeak_Synth, or with a mark those of espeak_Synth_Mark. */
typedef struct {
    const void *text;
    const char *mark;
    unsigned position;
    espeak_POSITION_TYPE position_type;
    unsigned end_position, flags;
} request;

enum { PAUSE = 0, VOWEL = 2 };
/* The audio is kept at a quarter of its rate, which is enough to find its pitch. */
enum { DECIMATION = 4 };

/* Times count samples from the passage's start. */
typedef struct {
    char name[12];
    int type;
    uint32_t start, voiced_samples;
} sound;

typedef struct {
    uint32_t start;
    size_t place; /* In the text. */
    bool is_empty; /* eSpeak NG gives no length to a word that a quote precedes, nor to some that are none. */
} spoken_word;

typedef struct {
    size_t phonemes; /* Where its text starts in the passage's. */
    size_t first_sound, first_word, end_place;
} clause;

typedef struct {
    char identifier[100], language[24];
} host_voice;

/* Whole clauses in one voice: a sentence, a few short ones, or a part of a long one. */
typedef struct {
    host_voice voice;
    int sample_rate;
    uint32_t samples;
    bool overflowed;
    size_t clause_count, sound_count, word_count, phoneme_bytes;
    clause clauses[64];
    sound sounds[3000];
    spoken_word words[1000];
    char phonemes[24000];
    int16_t voiced_audio[1 << 18];
} passage;

/* What the reading depends on. */
typedef struct {
    host_voice voice;
    int parameters[espeakINTONATION + 1];
    const wchar_t *punctuation;
} settings;

#pragma GCC visibility push(hidden)

host_voice current_voice(const espeak_library *library);
settings current_settings(const espeak_library *library);

/* Takes over a copy of the library that is not initialised. Gives the cause of a failure, or null. */
const char *scout_open(espeak_library copy, const char *data_folder);
void scout_close(void);

/* Abandons any other text. Both `asked` and `decoded` must last until the next call. With `whole`, a passage ends only
 * when it must. False if eSpeak NG has no such voice. */
bool scout_start(const settings *wanted, const request *asked, const text *decoded, bool whole);
void scout_abandon(void);
/* The next passage, which lasts until the next call, or null after the last. */
const passage *scout_next(void);

/* Where a clause's sounds end, and the marks that follow it. */
size_t clause_sounds_end(const passage *within, size_t index);
utf8 clause_marks(const passage *within, size_t index, const text *decoded);

#pragma GCC visibility pop
#endif
