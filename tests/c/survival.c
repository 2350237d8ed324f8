/* The host survives floating-point traps, too little memory and an overwritten voice, and unloading leaks nothing.
 * Sanitizers would hide the heap and its limits, so this is built without them. */
#define _GNU_SOURCE
#include "fixture.h"

#include <dlfcn.h>
#include <fenv.h>
#include <glob.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void traps_stay_the_hosts(void) {
    static float f0[ROOM];
    enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
    glob_t paths;
    CHECK(!glob("tests/voices/*.intone", 0, NULL, &paths) && paths.gl_pathc >= 6);
    feenableexcept(TRAPS);
    for (size_t i = 0; i <= paths.gl_pathc; i++) {
        intone_voice *voice;
        intone_generator *generator;
        size_t frames;
        must(intone_voice_open(i < paths.gl_pathc ? paths.gl_pathv[i] : htsvoice_path, &voice));
        must(intone_generator_new(voice, &generator));
        must(intone_generator_set_expression(generator, 1));
        SUCCEEDS(intone_generate(generator, sentence, LABELS, f0, ROOM, &frames));
        CHECK(intone_generator_set_speed(generator, NAN) == INTONE_INVALID_ARGUMENT && fegetexcept() == TRAPS);
        intone_generator_free(generator);
        intone_voice_free(voice);
    }
    fedisableexcept(TRAPS);
    globfree(&paths);
}

/* How opening ends in a process that may grow by only so much; or -1 if the process does not survive. */
static int open_within(const char *path, size_t spare_bytes) {
    int outcome;
    if (fork() == 0) {
        size_t pages;
        FILE *file = fopen("/proc/self/statm", "r");
        if (!file || fscanf(file, "%zu", &pages) != 1) abort();
        rlim_t most = pages * (size_t)getpagesize() + spare_bytes;
        intone_voice *voice;
        _exit(setrlimit(RLIMIT_AS, &(struct rlimit){most, most}) ? 100 : intone_voice_open(path, &voice));
    }
    return wait(&outcome) > 0 && WIFEXITED(outcome) ? WEXITSTATUS(outcome) : -1;
}

static void too_little_memory_is_a_status(const char *path) {
    int status = open_within(path, 0);
    CHECK(status == INTONE_OUT_OF_MEMORY);
    for (size_t spare = 0; status == INTONE_OUT_OF_MEMORY && spare < 64 << 20; spare += 200 << 10) status = open_within(path, spare);
    CHECK(status == INTONE_OK);
}

static void a_loaded_voice_outlives_its_file(void) {
    char path[] = "/tmp/intone-XXXXXX";
    file_content bytes = read_file(intone_path);
    int file = mkstemp(path);
    intone_voice *voice;
    CHECK(write(file, bytes.bytes, bytes.size) == (ssize_t)bytes.size);
    must(intone_voice_load(path, &voice));
    CHECK(!ftruncate(file, 0) && !close(file) && !unlink(path) && same(speak_with(voice), speak_with(slt)));
    intone_voice_free(voice);
    free(bytes.bytes);
}

static void unloading_leaks_nothing(void) {
    /* The allocator's caches take some rounds to fill. */
    size_t before = 0;
    for (int i = 0; i < 50; i++) {
        if (i == 30) before = mallinfo2().uordblks;
        void *library = dlopen("build/lib/libintone.so", RTLD_NOW);
        intone_voice *voice;
        if (!library) die("libintone.so", dlerror());
        must(((__typeof__(intone_voice_open) *)dlsym(library, "intone_voice_open"))(htsvoice_path, &voice));
        ((__typeof__(intone_voice_free) *)dlsym(library, "intone_voice_free"))(voice);
        dlclose(library);
    }
    if (!CHECK(mallinfo2().uordblks < before + 16000)) fprintf(stderr, "  %zu bytes\n", mallinfo2().uordblks - before);
}

int main(int argc, char **argv) {
    set_up(argc, argv);
    too_little_memory_is_a_status(htsvoice_path);
    too_little_memory_is_a_status("/usr/share/festival/voices/catalan/upc_ca_ona_hts/hts/upc_ca_ona.htsvoice");
    traps_stay_the_hosts();
    a_loaded_voice_outlives_its_file();
    unloading_leaks_nothing();
    return tear_down();
}
