/* Shares one voice among 32 threads, each with its own generator, and checks that they all agree.
 *
 *     cc -pthread threads.c $(pkg-config --cflags --libs intone) -o threads
 */

#define _POSIX_C_SOURCE 200809L
#include "example.h"
#include <pthread.h>

enum { THREADS = 32, ROUNDS = 20 };

/* Read by every thread, and written by none. */
typedef struct {
    intone_voice *voice;
    intone_label *labels;
    float *expected;
    size_t count, frames;
} Job;

/* Returns null if any contour differs from the expected one. */
static void *work(void *argument) {
    const Job *job = argument;
    intone_generator *generator;
    check(intone_generator_new(job->voice, &generator));
    float *f0 = resize(NULL, job->frames * sizeof *f0);
    bool same = true;
    for (int round = 0; same && round < ROUNDS; round++) {
        size_t frames;
        check(intone_generate(generator, job->labels, job->count, f0, job->frames, &frames));
        same = frames == job->frames && memcmp(f0, job->expected, frames * sizeof *f0) == 0;
    }
    free(f0);
    intone_generator_free(generator);
    return same ? argument : NULL;
}

int main(int argc, char **argv) {
    argv = utf8_arguments(&argc, argv);
    if (argc != 3) {
        fprintf(stderr, "usage: %s VOICE LABELS\n", argv[0]);
        return EXIT_FAILURE;
    }
    Job job;
    job.labels = read_labels(argv[2], &job.count);
    check(intone_voice_open(argv[1], &job.voice));

    intone_generator *generator;
    check(intone_generator_new(job.voice, &generator));
    intone_status status = intone_generate(generator, job.labels, job.count, NULL, 0, &job.frames);
    if (status != INTONE_BUFFER_TOO_SMALL) check(status);
    job.expected = resize(NULL, job.frames * sizeof *job.expected);
    check(intone_generate(generator, job.labels, job.count, job.expected, job.frames, &job.frames));
    intone_generator_free(generator);

    pthread_t threads[THREADS];
    int started = 0, agreed = 0;
    while (started < THREADS && pthread_create(&threads[started], NULL, work, &job) == 0) started++;
    for (int i = 0; i < started; i++) {
        void *result;
        agreed += pthread_join(threads[i], &result) == 0 && result;
    }
    printf("%d of %d threads gave the same %zu frames\n", agreed, THREADS, job.frames);

    free(job.expected);
    intone_voice_free(job.voice);
    free_labels(job.labels, job.count);
    return agreed == THREADS ? EXIT_SUCCESS : EXIT_FAILURE;
}
