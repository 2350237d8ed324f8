/* eSpeak NG announces each clause before it speaks it, on whichever thread speaks. The scout has then read that
 * clause, or does so now, and the output hooks play its contour, starting afresh at each phoneme. */
#include "steer.h"

#include "plan.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* eSpeak NG reads its pitch once in this many samples, for those that follow. */
enum { PITCH_PERIOD = 64, UPDATE_PERIOD = 16 };
/* More texts than eSpeak NG's own queue holds. */
enum { MOST_JOBS = 512 };

/* A text that eSpeak NG has been given. It and its mark lie in the same block. */
typedef struct job {
    struct job *next;
    request asked;
    text decoded;
    settings wanted;
    bool has_started;
    size_t clauses_spoken;
} job;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* Under the lock. */
static struct {
    espeak_library host;
    bool has_tried, is_ready;
    const intone_voice *given;
    int (*chained)(const char *);
    wchar_t punctuation[64];
    job *jobs;
    const passage *read; /* Of the first job. */
    size_t next_clause;
} state;

/* Only the speaking thread touches these. */
static struct {
    contour pitch;
    sound sounds[1200]; /* The clause's, and one more whose start is its end. */
    size_t count, next;
    uint32_t now, until;
    int sample_rate;
} playing;

/* Whether this thread gave eSpeak NG a text that was queued, and whether it has itself spoken since. */
static _Thread_local bool has_queued, has_spoken;

static void set_pitch(void) {
    double seconds = LEAD_SECONDS + (double)(playing.now + PITCH_PERIOD / 2) / playing.sample_rate;
    double place = seconds / CONTOUR_FRAME_PERIOD - 0.5;
    size_t frame = (size_t)place;
    if (frame + 1 >= playing.pitch.frames) return;
    const float *hz = playing.pitch.hz + frame;
    double value = hz[0] + (hz[1] - hz[0]) * (place - (double)frame);
    /* Its synthesizer has room for only so many harmonics. */
    state.host.ng_SetConstF0(value < 40 ? 40 : value > 800 ? 800 : (int)(value + 0.5));
}

static void on_sound(char *name, int type) {
    (void)type;
    if (playing.next >= playing.count || strncmp(name, playing.sounds[playing.next].name, sizeof playing.sounds->name - 1)) return;
    playing.now = playing.sounds[playing.next].start;
    playing.until = playing.sounds[++playing.next].start;
    set_pitch();
}

static void on_sample(short sample) {
    (void)sample;
    if (playing.now < playing.until && ++playing.now % UPDATE_PERIOD == 0) set_pitch();
}

static void drop_first_job(void) {
    job *first = state.jobs;
    scout_abandon();
    state.read = NULL;
    state.jobs = first->next;
    free(first->decoded.characters);
    free(first);
}

static void drop_jobs(void) {
    while (state.jobs) drop_first_job();
}

/* Starts the scout on the first job, and brings it to the passage with the clause that is due. */
static void start_reading(void) {
    job *first = state.jobs;
    state.next_clause = first->clauses_spoken;
    state.read = scout_start(&first->wanted, &first->asked, &first->decoded, false) ? scout_next() : NULL;
    for (; state.read && state.next_clause >= state.read->clause_count; state.read = scout_next()) state.next_clause -= state.read->clause_count;
}

/* The first job's next clause, or null if it has no more. */
static const clause *due_clause(void) {
    job *first = state.jobs;
    if (state.read && state.next_clause < state.read->clause_count) return &state.read->clauses[state.next_clause];
    if (!first->has_started) {
        first->has_started = true;
        first->wanted = current_settings(&state.host);
        first->wanted.punctuation = state.punctuation;
        if (!is_decided(&first->wanted.voice)) decide(&first->wanted.voice, state.given);
        /* Only SSML can change to another voice. */
        if (is_declined(&first->wanted.voice) && !first->decoded.is_ssml) return NULL;
        start_reading();
    } else {
        state.read = state.read ? scout_next() : NULL;
        state.next_clause = 0;
    }
    if (state.read && !is_decided(&state.read->voice)) {
        host_voice met = state.read->voice;
        decide(&met, state.given);
        start_reading();
    }
    if (!state.read) return NULL;
    plan_contour(state.read, &first->decoded, &first->wanted, &playing.pitch);
    return &state.read->clauses[state.next_clause];
}

/* The program may have asked for other separators, or for IPA, which cannot be compared. */
static bool are_alike(const char *spoken, const char *read) {
    for (const char *byte = spoken; *byte; byte++) {
        if (*byte & 0x80) return true;
    }
    for (;; spoken++, read++) {
        while (*spoken && !isalnum((unsigned char)*spoken)) spoken++;
        while (*read && !isalnum((unsigned char)*read)) read++;
        if (*spoken != *read || !*spoken) return *spoken == *read;
    }
}

/* Finds the clause among the texts that are waiting. Those that it passes over were cancelled. A key's name or a
 * letter is in none. */
static bool find_clause(const char *phonemes) {
    for (; state.jobs; drop_first_job()) {
        bool is_fresh = !state.jobs->has_started;
        const clause *due = due_clause();
        if (due && are_alike(phonemes, state.read->phonemes + due->phonemes)) return true;
        if (!due && is_fresh) {
            drop_first_job();
            break;
        }
        if (due && !state.jobs->next && !state.jobs->clauses_spoken) break;
    }
    return false;
}

static bool play_clause(void) {
    const passage *read = state.read;
    size_t index = state.next_clause++, first = read->clauses[index].first_sound, end = clause_sounds_end(read, index);
    state.jobs->clauses_spoken++;
    if (!playing.pitch.frames || end - first >= sizeof playing.sounds / sizeof *playing.sounds) return false;
    playing.count = end - first;
    playing.next = playing.now = playing.until = 0;
    playing.sample_rate = read->sample_rate;
    memcpy(playing.sounds, read->sounds + first, playing.count * sizeof(sound));
    playing.sounds[playing.count].start = end < read->sound_count ? read->sounds[end].start : read->samples;
    return true;
}

static int on_clause(const char *phonemes) {
    static espeak_ng_OUTPUT_HOOKS steering = {on_sound, on_sample, on_sample, on_sample}, idle;
    has_spoken = true;
    pthread_mutex_lock(&lock);
    if (state.is_ready) {
        state.host.ng_SetConstF0(0);
        state.host.ng_SetOutputHooks(find_clause(phonemes) && play_clause() ? &steering : &idle);
    }
    int (*chained)(const char *) = state.chained;
    pthread_mutex_unlock(&lock);
    return chained ? chained(phonemes) : 0;
}

static void get_ready(void) {
    espeak_library copy;
    const char *data_folder = NULL, *failure = library_find_loaded(&state.host);
    if (!failure) failure = library_load_copy(&state.host, &copy);
    if (!failure) {
        state.host.Info(&data_folder);
        failure = scout_open(copy, data_folder);
    }
    if (failure) decline(failure);
    state.has_tried = true;
    state.is_ready = !failure;
}

static job *new_job(const request *asked) {
    size_t size = text_size(asked->text, asked->flags), mark_size = asked->mark ? strlen(asked->mark) + 1 : 0;
    job *added = calloc(1, sizeof *added + size + mark_size);
    if (!added || !text_decode(asked->text, asked->flags, &added->decoded)) {
        free(added);
        decline("out of memory");
        return NULL;
    }
    added->asked = *asked;
    added->asked.text = memcpy(added + 1, asked->text, size);
    if (asked->mark) added->asked.mark = memcpy((char *)(added + 1) + size, asked->mark, mark_size);
    return added;
}

void steer_expect(const request *asked) {
    has_queued = has_spoken = false;
    pthread_mutex_lock(&lock);
    if (!state.has_tried) get_ready();
    if (state.is_ready && asked->text) {
        state.host.SetPhonemeCallback(on_clause);
        size_t waiting = 0;
        for (const job *each = state.jobs; each; each = each->next) waiting++;
        if (waiting >= MOST_JOBS) drop_first_job();
        job **end = &state.jobs;
        while (*end) end = &(*end)->next;
        has_queued = (*end = new_job(asked));
    }
    pthread_mutex_unlock(&lock);
}

void steer_returned(bool was_accepted) {
    pthread_mutex_lock(&lock);
    if (has_spoken) {
        drop_jobs();
    } else if (has_queued && !was_accepted && state.jobs) {
        job **last = &state.jobs;
        while ((*last)->next) last = &(*last)->next;
        if (last == &state.jobs) {
            drop_first_job();
        } else {
            free((*last)->decoded.characters);
            free(*last);
            *last = NULL;
        }
    }
    pthread_mutex_unlock(&lock);
}

void steer_cancelled(void) {
    pthread_mutex_lock(&lock);
    drop_jobs();
    pthread_mutex_unlock(&lock);
}

void steer_set_punctuation(const wchar_t *marks) {
    pthread_mutex_lock(&lock);
    wcsncpy(state.punctuation, marks ? marks : L"", sizeof state.punctuation / sizeof *state.punctuation - 1);
    pthread_mutex_unlock(&lock);
}

void steer_chain_phoneme_callback(int (*callback)(const char *)) {
    pthread_mutex_lock(&lock);
    state.chained = callback;
    pthread_mutex_unlock(&lock);
}

void steer_set_voice(const intone_voice *voice) {
    pthread_mutex_lock(&lock);
    drop_jobs();
    forget_decisions();
    state.given = voice;
    pthread_mutex_unlock(&lock);
}

void steer_stop(void) {
    steer_set_voice(NULL);
    pthread_mutex_lock(&lock);
    if (state.is_ready) {
        state.host.SetPhonemeCallback(state.chained);
        state.host.ng_SetOutputHooks(NULL);
        state.host.ng_SetConstF0(0);
    }
    scout_close();
    library_close(&state.host);
    free(playing.pitch.hz);
    playing.pitch = (contour){NULL, 0};
    state.has_tried = state.is_ready = false;
    pthread_mutex_unlock(&lock);
}
