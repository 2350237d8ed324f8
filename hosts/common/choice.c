/* Chooses the Intone voice for a voice of the host's. */
#define _GNU_SOURCE
#include "host.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

const char *intone_host_named_voice(void) {
    return setting("INTONE_VOICE");
}

intone_status intone_host_new_generator(const intone_voice *voice, intone_generator **out) {
    intone_status status = intone_generator_new(voice, out);
    return status == INTONE_OK ? intone_generator_set_liveliness(*out, 1) : status;
}

void intone_host_warn_once(bool *said, const char *host, const char *cause) {
    if (__atomic_exchange_n(said, true, __ATOMIC_RELAXED)) return;
    fprintf(stderr, "intone: %s keeps its own intonation: %s\n", host, cause);
}

/* Keeps a voice that has been opened if it suits, and otherwise frees it. */
static bool keep_if_suited(const intone_host_speaker *speaker, intone_voice **voice) {
    if (intone_voice_check_host(*voice, speaker->language, speaker->phones, speaker->phone_count) == INTONE_OK) return true;
    intone_voice_free(*voice);
    *voice = NULL;
    return false;
}

static int is_voice_file(const struct dirent *entry) {
    const char *extension = strrchr(entry->d_name, '.');
    return extension && !strcmp(extension, ".intone");
}

/* Unlike alphasort, the same in every locale. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* The folder is the first `length` bytes of `root`, then `below`. */
static bool search_folder(const intone_host_speaker *speaker, const char *root, size_t length, const char *below,
                          intone_voice **out) {
    char folder[PATH_MAX], path[PATH_MAX + NAME_MAX + 2];
    if (!length || snprintf(folder, sizeof folder, "%.*s%s", (int)length, root, below) >= (int)sizeof folder) return false;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_voice_file, by_name);
    for (int i = 0; i < count; i++) {
        snprintf(path, sizeof path, "%s/%s", folder, entries[i]->d_name);
        if (!*out && intone_voice_load(path, out) == INTONE_OK) keep_if_suited(speaker, out);
        free(entries[i]);
    }
    free(entries);
    return *out;
}

/* `roots` is null, or has colons between them. */
static bool search_each(const intone_host_speaker *speaker, const char *roots, const char *below, intone_voice **out) {
    for (size_t length; roots && *roots; roots += length + (roots[length] == ':')) {
        length = strcspn(roots, ":");
        if (search_folder(speaker, roots, length, below, out)) return true;
    }
    return false;
}

/* A preload lies in PREFIX/lib/intone, or one folder deeper. */
static bool search_own_prefix(const intone_host_speaker *speaker, intone_voice **out) {
    Dl_info self;
    const char *slash = dladdr((void *)search_own_prefix, &self) && self.dli_fname ? strrchr(self.dli_fname, '/') : NULL;
    if (!slash) return false;
    size_t length = (size_t)(slash - self.dli_fname);
    return search_folder(speaker, self.dli_fname, length, "/../../share/intone/voices", out) ||
           search_folder(speaker, self.dli_fname, length, "/../../../share/intone/voices", out);
}

/* The user's own voices, then the built-in one, then the system's. */
static bool search(const intone_host_speaker *speaker, intone_voice **out) {
    const char *own = setting("XDG_DATA_HOME"), *system = setting("XDG_DATA_DIRS");
    return search_each(speaker, own ? own : setting("HOME"), own ? "/intone/voices" : "/.local/share/intone/voices", out) ||
           (intone_voice_open_built_in(out) == INTONE_OK && keep_if_suited(speaker, out)) ||
           search_own_prefix(speaker, out) ||
           search_each(speaker, system ? system : "/usr/local/share:/usr/share", "/intone/voices", out);
}

intone_status intone_host_choose_voice(const intone_host_speaker *speaker, const char *path, intone_voice **out,
                                       intone_host_cause *cause) {
    *out = NULL;
    if (!path) {
        if (search(speaker, out)) return INTONE_OK;
        snprintf(cause->text, sizeof cause->text,
                 "no installed Intone voice has the language and phone set of %.100s. Make one with `intone train "
                 "--front-end`, and put it in ~/.local/share/intone/voices or name it in INTONE_VOICE", speaker->name);
        return INTONE_UNSUPPORTED;
    }
    intone_status status = intone_voice_load(path, out);
    if (status != INTONE_OK) {
        snprintf(cause->text, sizeof cause->text, "%s", intone_last_error());
        return status;
    }
    if (keep_if_suited(speaker, out)) return INTONE_OK;
    snprintf(cause->text, sizeof cause->text,
             "%.150s does not suit %.100s: %.200s. Make a voice for it with `intone train --front-end`, or name none",
             path, speaker->name, intone_last_error());
    return INTONE_UNSUPPORTED;
}
