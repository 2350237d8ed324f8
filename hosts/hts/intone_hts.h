/* Intone for hts_engine. MIT OR Apache-2.0. Link with -lintone-hts -lintone -lHTSEngine -lpthread -lm. */
#ifndef INTONE_HTS_H
#define INTONE_HTS_H

#include <intone.h>
#include <HTS_engine.h>

/* Intone also decides which frames are voiced. Otherwise the engine does, so that voicing matches its spectrum. */
#define INTONE_HTS_REPLACE_VOICING 1u
/* The pitch level and range stay those of the engine's own contour. Otherwise they are the Intone voice's. */
#define INTONE_HTS_KEEP_LEVEL 2u

#ifdef __cplusplus
extern "C" {
#endif

/* Replaces the engine's F0. Call it between HTS_Engine_generate_parameter_sequence and
 * HTS_Engine_generate_sample_sequence. `flags` is 0 or a sum of the above.
 *
 * A null `voice` means the one that INTONE_VOICE names, or else an installed one that suits the engine's
 * voice, at the engine's level. It is chosen once and kept, and INTONE_LEVEL overrules whose level applies.
 * On failure the engine is unchanged, and the process's first failure is explained on standard error.
 * Threads with an engine each may share a voice. */
intone_status intone_hts_replace_f0(HTS_Engine *engine, const intone_voice *voice, unsigned flags);

#ifdef __cplusplus
}
#endif

#endif
