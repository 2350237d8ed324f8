#include "text.h"

#include <espeak-ng/speak_lib.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

static size_t unit_size(unsigned flags) {
    return (flags & 7) == espeakCHARS_WCHAR ? sizeof(wchar_t) : (flags & 7) == espeakCHARS_16BIT ? 2 : 1;
}

static uint32_t unit_at(const void *bytes, size_t size, size_t index) {
    return size == 1 ? ((const uint8_t *)bytes)[index] : size == 2 ? ((const uint16_t *)bytes)[index] : ((const uint32_t *)bytes)[index];
}

size_t text_size(const void *bytes, unsigned flags) {
    size_t size = unit_size(flags), count = size == 1 ? strlen(bytes) : 0;
    while (unit_at(bytes, size, count)) count++;
    return (count + 1) * size;
}

/* The bytes that follow the first in a character of UTF-8, or 0 if it is not well formed. */
static size_t continuation_bytes(const uint8_t *bytes) {
    size_t count = *bytes >= 0xF0 ? 3 : *bytes >= 0xE0 ? 2 : *bytes >= 0xC0;
    for (size_t i = 1; i <= count; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
    }
    return count;
}

bool text_decode(const void *bytes, unsigned flags, text *out) {
    size_t size = unit_size(flags), units = text_size(bytes, flags) / size;
    *out = (text){.characters = malloc(units * sizeof(uint32_t)), .is_ssml = flags & espeakSSML};
    for (size_t at = 0; out->characters && at + 1 < units;) {
        size_t more = (flags & 7) <= espeakCHARS_UTF8 ? continuation_bytes((const uint8_t *)bytes + at) : 0;
        uint32_t character = unit_at(bytes, size, at++) & (more ? 0x3Fu >> more : ~0u);
        while (more--) character = character << 6 | (unit_at(bytes, size, at++) & 0x3F);
        out->characters[out->length++] = character;
    }
    return out->characters;
}

static uint32_t at(const text *from, size_t place) {
    return place < from->length ? from->characters[place] : 0;
}

static void append(utf8 *to, uint32_t character) {
    size_t length = strlen(to->bytes), more = character >= 0x10000 ? 3 : character >= 0x800 ? 2 : character >= 0x80;
    if (length + more + 2 > sizeof to->bytes) return;
    to->bytes[length++] = (char)(more ? 0xFF80u >> more | character >> 6 * more : character);
    while (more--) to->bytes[length++] = (char)(0x80 | (character >> 6 * more & 0x3F));
    to->bytes[length] = '\0';
}

/* Past the tag or entity that starts at a place, or the place itself if none does. */
static size_t after_markup(const text *from, size_t place) {
    uint32_t closing = at(from, place) == '<' ? '>' : at(from, place) == '&' ? ';' : 0;
    if (!from->is_ssml || !closing) return place;
    for (size_t end = place; end < from->length && end - place < (closing == '>' ? 512 : 10); end++) {
        if (at(from, end) == closing) return end + 1;
    }
    return place;
}

/* eSpeak NG has set a locale that knows Unicode. */
static bool is_letter(uint32_t character) {
    return iswalnum((wint_t)character);
}

static size_t first_letter(const text *from, size_t place) {
    for (size_t tries = 0; tries < 8 && place < from->length && !is_letter(at(from, place)); tries++) {
        size_t after = after_markup(from, place);
        place = after > place ? after : place + 1;
    }
    return place;
}

utf8 text_word(const text *from, size_t place) {
    utf8 word = {""};
    for (place = first_letter(from, place); place < from->length && strlen(word.bytes) < 64; place++) {
        uint32_t character = at(from, place);
        bool joins = (character == '\'' || character == 0x2019 || character == '.') && is_letter(at(from, place + 1));
        if (!is_letter(character) && !joins) break;
        append(&word, character);
    }
    return word;
}

bool text_is_capital(const text *from, size_t place) {
    return iswupper((wint_t)at(from, first_letter(from, place)));
}

utf8 text_marks(const text *from, size_t start, size_t end) {
    utf8 marks = {""};
    for (size_t place = start, after; place < from->length && place < end + 4; place = after) {
        if ((after = after_markup(from, place)) > place) continue;
        uint32_t character = at(from, after++);
        if (place + 1 >= end && (iswspace((wint_t)character) || (is_letter(character) && *marks.bytes))) break;
        if (is_letter(character)) marks.bytes[0] = '\0';
        else if (!iswspace((wint_t)character) && character >= ' ') append(&marks, character);
    }
    return marks;
}

static void take_tag(text *from, size_t start, size_t end) {
    utf8 tag = {""};
    for (size_t place = start; place < end; place++) append(&tag, (uint32_t)towlower((wint_t)at(from, place)));
    const char *name = tag.bytes + 1 + (tag.bytes[1] == '/');
    bool is_emphasis = !strncmp(name, "emphasis", 8);
    if ((!is_emphasis && strncmp(name, "prosody", 7)) || at(from, end - 2) == '/') return;
    if (tag.bytes[1] == '/') {
        from->depth -= from->depth > 0;
        return;
    }
    if (from->depth + 1 == sizeof from->open / sizeof *from->open) return;
    markup inner = from->open[from->depth];
    if (is_emphasis) inner.emphasis = strstr(name, "strong") ? 2 : strstr(name, "reduced") ? -1 : !strstr(name, "none");
    if (strstr(name, "pitch")) inner.pitch_tag = start + 1;
    inner.sets_range |= strstr(name, "range") != NULL;
    from->open[++from->depth] = inner;
}

markup text_markup(text *from, size_t place) {
    place = first_letter(from, place);
    while (from->is_ssml && from->scanned < place) {
        size_t after = after_markup(from, from->scanned);
        if (after > from->scanned && at(from, from->scanned) == '<') take_tag(from, from->scanned, after);
        from->scanned = after > from->scanned ? after : from->scanned + 1;
    }
    return from->open[from->depth];
}
