/* What the C examples share: paths, stopping on an error, and reading a label file. */

#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <intone.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* On Windows, Intone takes paths in UTF-8, while main() and fopen() use another encoding. */
#ifdef _WIN32
#include <windows.h>

#include <shellapi.h>

/* The program's arguments in UTF-8. They last until it ends. */
static char **utf8_arguments(int *argc, char **argv) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);
    argv = calloc((size_t)*argc + 1, sizeof *argv);
    if (!wide || !argv) exit(EXIT_FAILURE);
    for (int i = 0; i < *argc; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        if (!(argv[i] = malloc((size_t)size))) exit(EXIT_FAILURE);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, argv[i], size, NULL, NULL);
    }
    LocalFree(wide);
    return argv;
}

static FILE *open_to_read(const char *path) {
    int length = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0);
    wchar_t *wide = calloc((size_t)length + 1, sizeof *wide);
    FILE *file = wide && MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length) ? _wfopen(wide, L"r") : NULL;
    free(wide);
    return file;
}
#else
static char **utf8_arguments(int *argc, char **argv) {
    (void)argc;
    return argv;
}

static FILE *open_to_read(const char *path) {
    return fopen(path, "r");
}
#endif

static void check(intone_status status) {
    if (status == INTONE_OK) return;
    fprintf(stderr, "%s\n", intone_last_error());
    exit(EXIT_FAILURE);
}

static void *resize(void *memory, size_t bytes) {
    memory = realloc(memory, bytes ? bytes : 1);
    if (memory) return memory;
    perror("realloc");
    exit(EXIT_FAILURE);
}

/* The next line, of any length and without its end, or null if there are no more. */
static char *read_line(FILE *file) {
    char *line = NULL;
    size_t length = 0, size = 0;
    int letter = getc(file);
    if (letter == EOF) return NULL;
    for (;; letter = getc(file)) {
        if (length == size) line = resize(line, size = 2 * size + 256);
        if (letter == EOF || letter == '\n') break;
        line[length++] = (char)letter;
    }
    line[length] = '\0';
    return line;
}

/* Each line is one label. Intone reads the two times at its start, if it has them. */
static intone_label *read_labels(const char *path, size_t *count) {
    FILE *file = open_to_read(path);
    intone_label *labels = NULL;
    *count = 0;
    for (char *line; file && (line = read_line(file));) {
        if (line[strspn(line, " \t\r")] == '\0') {
            free(line);
            continue;
        }
        labels = resize(labels, (*count + 1) * sizeof *labels);
        labels[(*count)++] = (intone_label){line, INTONE_NO_TIME, INTONE_NO_TIME};
    }
    if (!file || ferror(file)) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    return labels;
}

static void free_labels(intone_label *labels, size_t count) {
    for (size_t i = 0; i < count; i++) free((void *)labels[i].text);
    free(labels);
}

#endif
