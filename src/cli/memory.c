/* The library allocates through FLINT and GMP, which abort when memory runs out. Their allocators are global, so it is
 * for the program to replace them. */
#include "cli/cli.h"

#include <flint/flint.h>
#include <gmp.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, FIRST_HEAP = 32 << 20 };

/* A page fault for every 4 KiB can take a fifth of a small job's time. The advice may be refused, at no harm. */
static void *in_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t margin = -(uintptr_t)memory % HUGE_PAGE;
    if (memory && size >= margin + HUGE_PAGE)
        madvise((char *)memory + margin, (size - margin) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

static void *checked(void *memory) {
    if (memory)
        return memory;
    fputs("khomotopy: out of memory: the job is past the limit of this machine\n", stderr);
    _exit(STATUS_LIMIT);
}

static void *allocate(size_t size) {
    return in_huge_pages(checked(malloc(size ? size : 1)), size);
}

static void *allocate_zeroed(size_t count, size_t size) {
    return in_huge_pages(checked(calloc(count ? count : 1, size ? size : 1)), count * size);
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
    mallopt(M_TOP_PAD, HUGE_PAGE);
    /* Small blocks come next from what this one leaves, once it has shrunk to the part before its first huge page. */
    static void *volatile padding;
    padding = in_huge_pages(malloc(FIRST_HEAP), FIRST_HEAP);
    padding = reallocate(padding, -(uintptr_t)padding % HUGE_PAGE);
#endif
}
