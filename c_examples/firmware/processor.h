/* What board.c and a processor's own file ask of each other. */
#ifndef PROCESSOR_H
#define PROCESSOR_H

#include <stdint.h>

_Noreturn void board_start(void);
_Noreturn void board_fault(void);

/* Asks the debugger or emulator to do something. */
void semihost(uint32_t operation, uintptr_t argument);

uint32_t *stack_pointer(void);

#endif
