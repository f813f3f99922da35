#include "base/parallel.h"

#include "base/libraries.h"

#include <omp.h>

/* No region has an `if` clause: after a false one, LLVM 14 gives the next region too few threads, and OpenBLAS hangs.
 */
void kh_parallel(long count, int threads, kh_piece_work *work, void *subject) {
#pragma omp parallel num_threads(count > 1 && threads > 1 ? threads : 1)
    {
#pragma omp for schedule(dynamic) nowait
        for (long i = 0; i < count; i++)
            work(subject, i);
        if (omp_get_thread_num() > 0)
            flint_cleanup();
    }
}

void kh_threads_release(void) {
    if (!omp_in_parallel())
        omp_pause_resource_all(omp_pause_soft);
}
