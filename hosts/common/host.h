/* What the adapters share. It is not installed. In make, link $(HOST_COMMON) and compile with $(HOST_FLAGS). */
#ifndef INTONE_HOST_H
#define INTONE_HOST_H

#include <intone.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(hidden)

/* Opens the voice that INTONE_VOICE names, or the built-in one if that is unset or empty. */
intone_status intone_host_open_voice(intone_voice **out);

/* Every adapter makes its generators here, so that they all start with the same settings. */
intone_status intone_host_new_generator(const intone_voice *voice, intone_generator **out);

/* Tells standard error why `host` keeps its own intonation, unless `*said`, which it sets. Threads may share `said`. */
void intone_host_warn_once(bool *said, const char *host, const char *cause);

/* The punctuation at the end of a token's name. Hosts leave it there if it stands alone or is not all ASCII. */
const char *intone_host_trailing_marks(const char *token);

/* An utterance of timed plain labels. Start from all zeros. Its buffers grow, and clearing keeps them. */
typedef struct {
    intone_label *labels;
    size_t count, capacity;
    char *text; /* The labels' texts in order, each ended by a zero. */
    size_t text_size, text_capacity;
    bool out_of_memory;
} intone_host_labels;

void intone_host_labels_clear(intone_host_labels *labels);
void intone_host_labels_free(intone_host_labels *labels);

/* Begins a label, with times in seconds. Here and in values, white space becomes `_`. */
void intone_host_labels_add(intone_host_labels *labels, const char *phone, double start, double end);

/* Adds `key=value` to the latest label, or nothing if the value is null or empty. */
void intone_host_labels_set(intone_host_labels *labels, const char *key, const char *value);
void intone_host_labels_set_number(intone_host_labels *labels, const char *key, int value);

/* Makes `labels` and `count` ready for Intone, until the next change. False if memory ran out on the way. */
bool intone_host_labels_finish(intone_host_labels *labels);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
