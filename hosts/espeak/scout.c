/* espeak_Synth returns only at the end of its text, so it runs on a stack of its own, and yields between passages. */
#define _GNU_SOURCE
#include "scout.h"

#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A passage ends with a sentence once it has the first of these lengths, which carries it past most abbreviations,
 * and with any clause once it has the second. Reading it is what delays the first audio. */
static const double SENTENCE_SECONDS = 1.6, CLAUSE_SECONDS = 3;
enum { STACK_BYTES = 1 << 20 };

static struct {
    espeak_library library;
    passage *read;
    void *stack;
    ucontext_t own, caller;
    char random_state[128];
    const request *asked; /* Until the speaking has begun. */
    const text *decoded;
    bool is_running, is_abandoned, is_whole;
    /* At the last synthesis callback: the samples delivered, and the passage's. They differ at the fastest rates. */
    int64_t delivered, samples_then;
} scout;

host_voice current_voice(const espeak_library *library) {
    const espeak_VOICE *voice = library->GetCurrentVoice();
    host_voice found = {"", ""};
    if (voice && voice->identifier) snprintf(found.identifier, sizeof found.identifier, "%s", voice->identifier);
    /* A priority comes before each language. */
    if (voice && voice->languages && *voice->languages) snprintf(found.language, sizeof found.language, "%s", voice->languages + 1);
    return found;
}

settings current_settings(const espeak_library *library) {
    settings found = {.voice = current_voice(library)};
    for (size_t i = espeakRATE; i < COUNT(found.parameters); i++) found.parameters[i] = library->GetParameter(i, 1);
    return found;
}

size_t clause_sounds_end(const passage *within, size_t index) {
    return index + 1 < within->clause_count ? within->clauses[index + 1].first_sound : within->sound_count;
}

utf8 clause_marks(const passage *within, size_t index, const text *decoded) {
    const clause *own = &within->clauses[index];
    size_t words_end = index + 1 < within->clause_count ? own[1].first_word : within->word_count;
    while (words_end > own->first_word + 1 && within->words[words_end - 1].is_empty) words_end--;
    if (words_end == own->first_word) return (utf8){""};
    size_t start = within->words[words_end - 1].place;
    return text_marks(decoded, start, own->end_place > start ? own->end_place : start + 32);
}

static void on_sound(char *name, int type) {
    passage *read = scout.read;
    if ((read->overflowed |= read->sound_count == COUNT(read->sounds))) return;
    sound *added = &read->sounds[read->sound_count++];
    *added = (sound){.type = type, .start = read->samples};
    snprintf(added->name, sizeof added->name, "%s", name);
}

static void keep_sample(int sample) {
    passage *read = scout.read;
    size_t at = read->samples / DECIMATION;
    bool is_first = read->samples++ % DECIMATION == 0;
    if (at < COUNT(read->voiced_audio)) read->voiced_audio[at] = (int16_t)((is_first ? 0 : read->voiced_audio[at]) + sample / DECIMATION);
}

static void on_other_sample(short sample) {
    (void)sample;
    keep_sample(0);
}

static void on_voiced_sample(short sample) {
    if (scout.read->sound_count) scout.read->sounds[scout.read->sound_count - 1].voiced_samples++;
    keep_sample(sample);
}

static int on_events(short *samples, int count, espeak_EVENT *event) {
    (void)samples;
    passage *read = scout.read;
    for (; read->clause_count && event && event->type != espeakEVENT_LIST_TERMINATED; event++) {
        size_t place = event->text_position > 0 ? (size_t)event->text_position - 1 : 0;
        int64_t start = scout.samples_then + event->sample - scout.delivered;
        if (event->type == espeakEVENT_END) read->clauses[read->clause_count - 1].end_place = place + 1;
        if (event->type == espeakEVENT_WORD && read->word_count < COUNT(read->words)) {
            read->words[read->word_count++] = (spoken_word){start > 0 ? (uint32_t)start : 0, place, event->length == 0};
        }
    }
    scout.delivered += count;
    scout.samples_then = read->samples;
    return scout.is_abandoned;
}

static bool is_complete(const passage *read, const host_voice *next) {
    if (!read->clause_count) return false;
    bool is_half_full = read->clause_count == COUNT(read->clauses) || 2 * read->sound_count > COUNT(read->sounds);
    if (is_half_full || strcmp(read->voice.identifier, next->identifier)) return true;
    bool ends_sentence = !strpbrk(clause_marks(read, read->clause_count - 1, scout.decoded).bytes, ",;:");
    return !scout.is_whole && read->samples >= (ends_sentence ? SENTENCE_SECONDS : CLAUSE_SECONDS) * read->sample_rate;
}

static void clear(passage *read) {
    scout.samples_then -= read->samples;
    read->clause_count = read->sound_count = read->word_count = read->phoneme_bytes = read->samples = 0;
    read->overflowed = false;
}

static int on_clause(const char *phonemes) {
    passage *read = scout.read;
    host_voice voice = current_voice(&scout.library);
    if (is_complete(read, &voice)) {
        if (!scout.is_abandoned) swapcontext(&scout.own, &scout.caller);
        clear(read);
    }
    size_t size = strlen(phonemes) + 1;
    /* The last byte stays zero, and stands for a text that has no room. */
    bool fits = read->phoneme_bytes + size < sizeof read->phonemes;
    read->voice = voice;
    read->overflowed |= !fits;
    read->clauses[read->clause_count++] = (clause){fits ? read->phoneme_bytes : sizeof read->phonemes - 1, read->sound_count, read->word_count, 0};
    if (fits) memcpy(read->phonemes + read->phoneme_bytes, phonemes, size);
    read->phoneme_bytes += fits ? size : 0;
    return 0;
}

static void speak(void) {
    const request *asked = scout.asked;
    scout.asked = NULL;
    size_t size = text_size(asked->text, asked->flags);
    if (asked->mark) {
        scout.library.Synth_Mark(asked->text, size, asked->mark, asked->end_position, asked->flags, NULL, NULL);
    } else {
        scout.library.Synth(asked->text, size, asked->position, asked->position_type, asked->end_position, asked->flags, NULL, NULL);
    }
    scout.is_running = false;
}

/* Breath noise draws on the C library's random numbers, which the copy must leave as they are. */
static void resume(void) {
    char *hosts_state = setstate(scout.random_state);
    swapcontext(&scout.caller, &scout.own);
    setstate(hosts_state);
}

const char *scout_open(espeak_library copy, const char *data_folder) {
    scout.library = copy;
    scout.read = calloc(1, sizeof *scout.read);
    scout.stack = malloc(STACK_BYTES);
    if (!scout.read || !scout.stack) return "out of memory";
    char *hosts_state = initstate(1, scout.random_state, sizeof scout.random_state);
    scout.read->sample_rate = copy.Initialize(AUDIO_OUTPUT_SYNCHRONOUS, 0, data_folder, espeakINITIALIZE_DONT_EXIT);
    setstate(hosts_state);
    if (scout.read->sample_rate <= 0) return "a second copy of its library cannot find its data";
    copy.SetSynthCallback(on_events);
    copy.SetPhonemeCallback(on_clause);
    copy.SetPhonemeTrace('\t' << 8, NULL);
    return NULL;
}

void scout_abandon(void) {
    scout.is_abandoned = true;
    if (scout.is_running && !scout.asked) {
        /* eSpeak NG loses the memory of the phonemes' names that it has queued for a hook when it is stopped. */
        scout.library.ng_SetOutputHooks(NULL);
        resume();
    }
    scout.is_running = false;
}

void scout_close(void) {
    scout_abandon();
    if (scout.read && scout.read->sample_rate > 0) scout.library.Terminate();
    library_close(&scout.library);
    free(scout.read);
    free(scout.stack);
    memset(&scout, 0, sizeof scout);
}

bool scout_start(const settings *wanted, const request *asked, const text *decoded, bool whole) {
    scout_abandon();
    const espeak_library *library = &scout.library;
    const char *identifier = wanted->voice.identifier;
    if (strcmp(current_voice(library).identifier, identifier) && library->SetVoiceByName(identifier) != EE_OK) return false;
    for (size_t i = espeakRATE; i < COUNT(wanted->parameters); i++) {
        if (i != espeakOPTIONS && library->GetParameter(i, 1) != wanted->parameters[i]) library->SetParameter(i, wanted->parameters[i], 0);
    }
    if (wanted->punctuation) library->SetPunctuationList(wanted->punctuation);
    static espeak_ng_OUTPUT_HOOKS hooks = {on_sound, on_other_sample, on_voiced_sample, on_other_sample};
    library->ng_SetOutputHooks(&hooks);
    clear(scout.read);
    scout.asked = asked;
    scout.decoded = decoded;
    scout.is_whole = whole;
    scout.is_running = true;
    scout.is_abandoned = false;
    scout.delivered = scout.samples_then = 0;
    getcontext(&scout.own);
    scout.own.uc_stack = (stack_t){.ss_sp = scout.stack, .ss_size = STACK_BYTES};
    scout.own.uc_link = &scout.caller;
    makecontext(&scout.own, speak, 0);
    return true;
}

const passage *scout_next(void) {
    if (!scout.is_running) return NULL;
    resume();
    return scout.read->clause_count ? scout.read : NULL;
}
