/* What the firmware asks of its board. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

void board_print(const char *text);

/* The most stack that has been in use since reset, in bytes. */
size_t board_stack_used(void);

/* The microseconds since the last call, if that is under half a second. */
unsigned long board_lap(void);

static inline void board_print_number(unsigned long number, const char *after) {
    char digits[21] = "";
    char *first = digits + sizeof digits - 1;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(first);
    board_print(after);
}

#endif
