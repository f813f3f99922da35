/* Out of memory, FLINT, GMP and GLPK abort, OpenMP exits with status 1, lrcalc jumps, and OpenBLAS tries again for
 * ever. Their allocators are global, so it is for the program to replace them. */
#define KH_NEEDS_LRCALC
#include "base/libraries.h"
#include "cli/cli.h"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, FIRST_HEAP = 32 << 20, LARGE_BLOCK = 7 << 20, MAX_LARGE_BLOCKS = 1 << 14 };

/* A page fault for every 4 KiB can take a fifth of a small job's time. The advice may be refused, at no harm. */
static void *in_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t margin = -(uintptr_t)memory % HUGE_PAGE;
    if (memory && size >= margin + HUGE_PAGE)
        madvise((char *)memory + margin, (size - margin) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

static _Noreturn void stop(const char *lack) {
    fprintf(stderr, "khomotopy: out of %s: the job is past the limit of this machine\n", lack);
    _exit(STATUS_LIMIT);
}

static void *checked(void *memory) {
    if (!memory)
        stop("memory");
    return memory;
}

/* The linker's --wrap sends here the calls of all that is linked statically, also before main. The assembler names are
 * those that it uses. Apple's linker has no such option. */
#ifdef __APPLE__
#define REAL(name) __asm__("_" #name)
#define WRAPPED(name)
#else
#define REAL(name) __asm__("__real_" #name)
#define WRAPPED(name) __asm__("__wrap_" #name)
#endif
void *real_malloc(size_t size) REAL(malloc);
void *real_calloc(size_t count, size_t size) REAL(calloc);
void *real_realloc(void *memory, size_t size) REAL(realloc);
int real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument)
    REAL(pthread_create);
void *allocate(size_t size) WRAPPED(malloc);
void *allocate_zeroed(size_t count, size_t size) WRAPPED(calloc);
void *reallocate(void *memory, size_t size) WRAPPED(realloc);
int start_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument)
    WRAPPED(pthread_create);

void *allocate(size_t size) {
    return in_huge_pages(checked(real_malloc(size ? size : 1)), size);
}

void *allocate_zeroed(size_t count, size_t size) {
    return in_huge_pages(checked(real_calloc(count ? count : 1, size ? size : 1)), count * size);
}

void *reallocate(void *memory, size_t size) {
    return checked(real_realloc(memory, size ? size : 1));
}

int start_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument) {
    if (real_pthread_create(thread, attributes, work, argument) != 0)
        stop("room for threads, of which --threads sets the number");
    return 0;
}

static void *reallocate_for_gmp(void *memory, size_t old_size __attribute__((unused)), size_t size) {
    return reallocate(memory, size);
}

/* OpenBLAS maps its threads' buffers before main, and takes their number from the environment. */
__attribute__((constructor(101))) static void fit_threads(void) {
    const char *given = getenv("OMP_NUM_THREADS");
    long wanted = given ? strtol(given, NULL, 10) : 0, most = kh_max_threads();
    if (wanted > 0 ? wanted <= most : sysconf(_SC_NPROCESSORS_CONF) <= most)
        return;

#ifdef CPU_COUNT
    cpu_set_t cores;
    if (wanted <= 0 && sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) < most)
        most = CPU_COUNT(&cores);
#endif
    char number[24];
    snprintf(number, sizeof number, "%ld", most);
    if (setenv("OMP_NUM_THREADS", number, 1) != 0)
        stop("memory");
}

static void replace_allocators(void) {
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, free);
    mp_set_memory_functions(allocate, reallocate_for_gmp, NULL);
#ifdef M_MMAP_MAX
    /* Matrices come and go; memory that is handed back each time costs a page fault for every 4 KiB. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 512 << 20);
    mallopt(M_TOP_PAD, HUGE_PAGE);
    /* Small blocks come next from what this one leaves, once it has shrunk to the part before its first huge page. */
    static void *volatile padding;
    padding = in_huge_pages(real_malloc(FIRST_HEAP), FIRST_HEAP);
    padding = reallocate(padding, -(uintptr_t)padding % HUGE_PAGE);
    /* The largest blocks are handed back all the same: in the heap, their holes could cost a third of the memory. */
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    mallopt(M_MMAP_MAX, MAX_LARGE_BLOCKS);
#endif
}

int with_memory_guard(command_body *body, const arguments *given, const cluster *peers) {
    replace_allocators();
    if (KH_LRCALC_HAS_JUMPED())
        stop("memory");
    return body(given, peers);
}
