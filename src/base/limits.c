#include "base/limits.h"

#include <sys/resource.h>
#include <unistd.h>

/* OpenBLAS maps a buffer of 128 MiB for each of its threads, and another for each thread that calls it. A thread also
 * has a stack of 8 MiB and a heap of 64 MiB. Little of this is ever touched, but `ulimit` counts it all. */
static const double THREAD_BYTES = (2 * 128 + 8 + 64) * 0x1p20;

/* The lower of `ulimit -v` and `ulimit -d`. */
static double address_space(void) {
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    double bytes = INFINITY;
    for (long i = 0; i < KH_COUNT(resources); i++) {
        struct rlimit limit;
        if (getrlimit(resources[i], &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            bytes = fmin(bytes, (double)limit.rlim_cur);
    }
    return bytes;
}

/* Half of the space is left for the work itself. */
int kh_max_threads(void) {
    return (int)fmax(1, fmin(address_space() / 2 / THREAD_BYTES, KH_MAX_THREADS));
}

kh_limits kh_default_limits(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    double memory = fmin(pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY, address_space());
    /* An elimination holds a few matrices of the largest size at once. */
    return (kh_limits){.paths = 1e7, .matrix_bytes = memory / 6, .bytes = memory};
}

kh_status kh_limit_paths(const kh_limits *limits, double paths, kh_error *error) {
    if (paths <= limits->paths)
        return KH_OK;
    return KH_FAIL(error, KH_LIMIT, KH_NOWHERE,
                   "at least %.15g paths: past the limit of %.15g, which --max-paths raises", paths, limits->paths);
}

kh_status kh_limit_matrix(const kh_limits *limits, double rows, double columns, kh_error *error) {
    if (8 * rows * columns <= limits->matrix_bytes)
        return KH_OK;
    return KH_FAIL(error, KH_LIMIT, KH_NOWHERE,
                   "a matrix of %.15g x %.15g takes %.0f MiB: past the limit of %.0f MiB, which --max-matrix raises",
                   rows, columns, 8 * rows * columns / 0x1p20, limits->matrix_bytes / 0x1p20);
}

kh_status kh_limit_solutions(const kh_limits *limits, double count, double bytes, kh_error *error) {
    if (count * bytes <= limits->bytes)
        return KH_OK;
    return KH_FAIL(error, KH_LIMIT, KH_NOWHERE,
                   "%.15g solutions would take at least %.0f MiB: past the limit of this machine's %.0f MiB", count,
                   count * bytes / 0x1p20, limits->bytes / 0x1p20);
}
