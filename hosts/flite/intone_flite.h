/* Intone for Flite. MIT OR Apache-2.0. Link with -lintone-flite -lintone -lflite -lm. */
#ifndef INTONE_FLITE_H
#define INTONE_FLITE_H

#include <flite/flite.h>
#include <intone.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a diphone or Clustergen voice take its intonation from `voice`, at its own pitch level and range.
 * `voice` must last until it is removed or replaced. Null means the one that INTONE_VOICE names, or else an
 * installed one of its language. A voice of another language or phone set is refused.
 *
 * If this fails, the Flite voice is unchanged and standard error says why. If an utterance fails later, it keeps
 * Flite's intonation, and standard error says why the first time.
 * Any number of threads may then speak with the Flite voice, but none during this call or the next. */
intone_status intone_flite_install(cst_voice *flite_voice, const intone_voice *voice);

/* Gives the Flite voice its own intonation back, and frees what installing took. Call it before deleting the
 * voice. It does nothing to null, or to a voice without Intone. */
void intone_flite_remove(cst_voice *flite_voice);

#ifdef __cplusplus
}
#endif

#endif
