/* Gives the program's own copy of eSpeak NG its pitch, sample by sample. It is not installed. */
#ifndef INTONE_ESPEAK_STEER_H
#define INTONE_ESPEAK_STEER_H

#include "scout.h"

#pragma GCC visibility push(hidden)

/* Call these two around the call that gives eSpeak NG a text. */
void steer_expect(const request *asked);
void steer_returned(bool was_accepted);

void steer_cancelled(void);
void steer_set_punctuation(const wchar_t *marks);
void steer_chain_phoneme_callback(int (*callback)(const char *));
void steer_set_voice(const intone_voice *voice);
void steer_stop(void);

#pragma GCC visibility pop
#endif
