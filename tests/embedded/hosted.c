/* The firmware's board, for the same program under an operating system. */
#include "board.h"
#include <stdio.h>

void board_print(const char *text) { fputs(text, stdout); }

size_t board_stack_used(void) { return 0; }

unsigned long board_lap(void) { return 0; }
