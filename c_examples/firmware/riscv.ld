/* QEMU's virt board, whose first RAM stands in for flash. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x80000000, LENGTH = 4M
    RAM (rw)   : ORIGIN = 0x80400000, LENGTH = 256K
}
