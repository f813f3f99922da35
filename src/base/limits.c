#include "base/limits.h"

#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

kh_limits kh_default_limits(void) {
    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        memory = fmin(memory, (double)space.rlim_cur);
    /* An elimination holds a few matrices of the largest size at once. */
    return (kh_limits){.paths = 1e7, .matrix_bytes = memory / 6};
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

double kh_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
