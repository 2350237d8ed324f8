/* A text as eSpeak NG counts it, and what it says apart from its words. It is not installed. */
#ifndef INTONE_ESPEAK_TEXT_H
#define INTONE_ESPEAK_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The SSML in force at some place. */
typedef struct {
    size_t pitch_tag; /* Where the innermost element that sets the pitch starts, counted from 1; or 0. */
    bool sets_range;
    int emphasis;
} markup;

typedef struct {
    uint32_t *characters;
    size_t length;
    bool is_ssml;
    /* The prosody and emphasis elements that are open before `scanned`. */
    size_t scanned, depth;
    markup open[20];
} text;

typedef struct {
    char bytes[96];
} utf8;

#pragma GCC visibility push(hidden)

/* The bytes of a text with espeak_Synth's flags, its terminator included. */
size_t text_size(const void *bytes, unsigned flags);
/* False if memory ran out. Free `characters`. */
bool text_decode(const void *bytes, unsigned flags, text *out);

/* Places count characters from 0. */
utf8 text_word(const text *from, size_t place);
bool text_is_capital(const text *from, size_t place);
/* The marks after the last word between two places. */
utf8 text_marks(const text *from, size_t start, size_t end);
/* Later places cost only what lies between. */
markup text_markup(text *from, size_t place);

#pragma GCC visibility pop
#endif
