/* The library allocates through FLINT and GMP, which abort when memory runs out. Their allocators are global, so it is
 * for the program to replace them. */
#include "cli/cli.h"

#include <flint/flint.h>
#include <gmp.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void *checked(void *memory) {
    if (memory)
        return memory;
    fputs("khomotopy: out of memory: the job is past the limit of this machine\n", stderr);
    _exit(STATUS_LIMIT);
}

static void *allocate(size_t size) {
    return checked(malloc(size ? size : 1));
}

static void *allocate_zeroed(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size ? size : 1));
}

static void *reallocate(void *memory, size_t size) {
    return checked(realloc(memory, size ? size : 1));
}

static void *reallocate_for_gmp(void *memory, size_t old_size __attribute__((unused)), size_t size) {
    return reallocate(memory, size);
}

void guard_memory(void) {
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, free);
    mp_set_memory_functions(allocate, reallocate_for_gmp, NULL);
#ifdef M_MMAP_MAX
    /* Matrices come and go; memory that is handed back each time costs a page fault for every 4 KiB. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 512 << 20);
#endif
}
