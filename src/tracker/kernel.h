/* The tracker's inner loop. kernel.c is compiled once for each vector width and precision. */
#ifndef KH_TRACKER_KERNEL_H
#define KH_TRACKER_KERNEL_H

#include "tracker/tracker.h"

#include <stdatomic.h>

/* The paths that the threads share. */
typedef struct {
    const kh_batch *batch;
    const double *constants;
    const long *chosen;
    long count;
    kh_watch *watch;
    atomic_long next, steps;
} kh_queue;

typedef struct {
    long lanes;
    size_t (*workspace_bytes)(const kh_homotopy *homotopy);
    /* Takes paths until none is left. The workspace is zeroed, and aligned to 64 bytes. */
    void (*run)(void *workspace, kh_queue *queue);
} kh_kernel;

extern const kh_kernel kh_kernel_scalar, kh_kernel_scalar_double_double, kh_kernel_bits_256, kh_kernel_bits_832;
extern const kh_kernel kh_kernel_avx2, kh_kernel_avx2_double_double, kh_kernel_avx2_bits_256;
extern const kh_kernel kh_kernel_avx512, kh_kernel_avx512_double_double, kh_kernel_avx512_bits_256;
extern const kh_kernel kh_kernel_neon, kh_kernel_neon_double_double, kh_kernel_neon_bits_256;

#endif
