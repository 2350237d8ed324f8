#include "describe.h"

#include <stdlib.h>
#include <string.h>

/* Within a clause, a shorter silence is a part of the next phone. */
static const double SHORTEST_PAUSE = 0.06;
/* A word's event may come this much after its first sound. */
static const double EVENT_SLACK = 0.01;

typedef struct {
    char name[24], tone[8];
    double start;
    size_t clause;
    int stress;
    bool is_pause, is_vowel, starts_word;
} phone;

/* A cursor in a clause's phonemes, which have tabs between them, spaces between words, and marks of stress. */
typedef struct {
    const char *at;
    bool starts_word;
    int stress;
} cursor;

/* Moves past a sound, if that is among the next `reach` phonemes. The hooks report some that the text lacks. */
static bool pass_sound(cursor *from, const char *name, int reach) {
    size_t length = strlen(name);
    for (cursor ahead = *from; *ahead.at && length; ahead.at++) {
        if (!strncmp(ahead.at, name, length)) {
            ahead.at += length;
            *from = ahead;
            return true;
        }
        if (strchr("\t ", *ahead.at) && reach-- == 0) break;
        ahead.starts_word |= *ahead.at == ' ';
        if (strchr("',", *ahead.at)) ahead.stress = *ahead.at == ',' ? 2 : 1;
    }
    return false;
}

static size_t add_clause(const passage *read, size_t index, phone *phones, size_t count) {
    cursor text = {read->phonemes + read->clauses[index].phonemes, true, 0};
    for (size_t i = read->clauses[index].first_sound, end = clause_sounds_end(read, index); i < end; i++) {
        const sound *own = &read->sounds[i];
        phone *last = &phones[count - 1], next = {.start = LEAD_SECONDS + (double)own->start / read->sample_rate, .clause = index};
        bool is_listed = pass_sound(&text, own->name, own->type == PAUSE ? 1 : 3);
        if (own->type == PAUSE) {
            next.is_pause = true;
            if (!last->is_pause) phones[count++] = next;
        } else if (!strcmp(own->name, ";")) {
            /* It palatalises a consonant, and after a vowel only links. */
            if (!last->is_vowel && !last->is_pause && strlen(last->name) < sizeof own->name) strcat(last->name, ";");
        } else if (is_listed || strcmp(own->name, last->name)) {
            if (last->is_pause && last->clause == index && count > 1 && next.start - last->start < SHORTEST_PAUSE) next.start = phones[--count].start;
            strcpy(next.name, own->name);
            next.is_vowel = own->type == VOWEL;
            next.starts_word = text.starts_word || phones[count - 1].is_pause;
            text.starts_word = false;
            if (next.is_vowel) {
                snprintf(next.tone, sizeof next.tone, "%.*s", (int)strspn(text.at, "0123456789"), text.at);
                next.stress = text.stress;
                text.stress = 0;
            }
            phones[count++] = next;
        }
    }
    return count;
}

/* eSpeak NG has no syllables. One starts at each word, and at the last consonant before each of its later vowels. */
static bool starts_syllable(const phone *own, bool follows_vowel) {
    if (own->starts_word || !follows_vowel) return own->starts_word;
    return own->is_vowel || (own[1].is_vowel && !own[1].starts_word);
}

/* The vowel of the syllable that starts here, or its last phone. The labels end with a pause. */
static const phone *nucleus(const phone *own) {
    while (!own->is_vowel && !own[1].is_pause && !own[1].starts_word) own++;
    return own;
}

static bool is_last_word(const phone *own, const phone *end) {
    for (const phone *later = own + 1; later < end && later->clause == own->clause; later++) {
        if (later->starts_word) return false;
    }
    return true;
}

typedef struct {
    const passage *read;
    text *decoded;
    description *out;
    bool raises_capitals;
    size_t next_word, span_key;
} writer;

/* Words with the same key share a span. */
static void note_span(writer *to, size_t key) {
    description *out = to->out;
    size_t label = out->labels.count - 1;
    if (out->span_count && (key == to->span_key || out->span_count == sizeof out->spans / sizeof *out->spans)) return;
    if (out->span_count) out->spans[out->span_count - 1].end = label;
    out->spans[out->span_count++].start = label;
    to->span_key = key;
}

static void describe_word(writer *to, const phone *first, bool is_last) {
    const passage *read = to->read;
    intone_host_labels *labels = &to->out->labels;
    const spoken_word *word = NULL;
    double latest = (first[1].start > first->start + EVENT_SLACK ? first[1].start - EVENT_SLACK / 2 : first->start + EVENT_SLACK) - LEAD_SECONDS;
    while (to->next_word < read->word_count && read->words[to->next_word].start <= latest * read->sample_rate) word = &read->words[to->next_word++];
    utf8 marks = is_last ? clause_marks(read, first->clause, to->decoded) : (utf8){""};
    intone_host_labels_set(labels, "word", word && *text_word(to->decoded, word->place).bytes ? text_word(to->decoded, word->place).bytes : "-");
    intone_host_labels_set(labels, "punctuation", *marks.bytes ? marks.bytes : "0");
    if (!word) return;
    markup marked = text_markup(to->decoded, word->place);
    if (marked.emphasis) intone_host_labels_set_number(labels, "emphasis", marked.emphasis);
    to->out->sets_range |= marked.sets_range;
    note_span(to, 2 * marked.pitch_tag + (to->raises_capitals && text_is_capital(to->decoded, word->place)));
}

static void write_labels(writer *to, const phone *phones, size_t count) {
    intone_host_labels *labels = &to->out->labels;
    bool follows_vowel = false;
    size_t last_clause = SIZE_MAX;
    for (const phone *own = phones, *end = phones + count; own < end; own++) {
        intone_host_labels_add(labels, own->is_pause ? "pau" : own->name, own->start, own[1].start);
        if (own->is_pause) {
            if (own + 1 < end && own[1].clause == last_clause) intone_host_labels_set(labels, "start", "word");
            continue;
        }
        intone_host_labels_set_number(labels, "vowel", own->is_vowel);
        if (starts_syllable(own, follows_vowel)) {
            follows_vowel = false;
            intone_host_labels_set(labels, "start", own->clause != last_clause ? "phrase" : own->starts_word ? "word" : "syllable");
            if (own->starts_word) describe_word(to, own, is_last_word(own, end));
            intone_host_labels_set_number(labels, "stress", nucleus(own)->stress);
            intone_host_labels_set(labels, "tone", nucleus(own)->tone);
        }
        follows_vowel |= own->is_vowel;
        last_clause = own->clause;
    }
}

bool describe(const passage *read, text *decoded, bool raises_capitals, description *out) {
    /* Besides the sounds: a pause at each end, and one more whose start is the end. */
    phone *phones = calloc(read->sound_count + 3, sizeof *phones);
    if (!phones) return false;
    size_t count = 1;
    phones[0].is_pause = true;
    for (size_t index = 0; index < read->clause_count; index++) count = add_clause(read, index, phones, count);
    double length = LEAD_SECONDS + (double)read->samples / read->sample_rate;
    if (!phones[count - 1].is_pause) phones[count++] = (phone){.is_pause = true, .start = length};
    double least = phones[count - 1].start + LEAD_SECONDS;
    phones[count] = (phone){.is_pause = true, .start = length > least ? length : least};

    intone_host_labels_clear(&out->labels);
    out->span_count = 0;
    out->sets_range = false;
    write_labels(&(writer){.read = read, .decoded = decoded, .out = out, .raises_capitals = raises_capitals}, phones, count);
    if (out->span_count) out->spans[out->span_count - 1].end = out->labels.count;
    if (out->span_count == 1) out->span_count = 0;
    free(phones);
    return intone_host_labels_finish(&out->labels);
}
