/* khomotopy-mpi: every rank runs the same job, and they share out its long loops. */
#include "cli/cli.h"

#include <mpi.h>

enum { MAX_MESSAGE = 1 << 28 };

/* The counter lives on rank 0, and is read without its help. */
static long update_counter(MPI_Win window, long operand, MPI_Op operation) {
    long before;
    MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, window);
    MPI_Fetch_and_op(&operand, &before, MPI_LONG, 0, 0, operation, window);
    MPI_Win_unlock(0, window);
    return before;
}

static long claim(void *window) {
    return update_counter(*(MPI_Win *)window, 1, MPI_SUM);
}

static void restart(MPI_Win window) {
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0)
        update_counter(window, 0, MPI_REPLACE);
    MPI_Barrier(MPI_COMM_WORLD);
}

static void combine(void *window, void *bytes, size_t count) {
    for (size_t done = 0; done < count; done += MAX_MESSAGE)
        MPI_Allreduce(MPI_IN_PLACE, (char *)bytes + done,
                      count - done < MAX_MESSAGE ? (int)(count - done) : MAX_MESSAGE, MPI_BYTE, MPI_BOR,
                      MPI_COMM_WORLD);
    restart(*(MPI_Win *)window);
}

int main(int count, char **words) {
    int provided, rank;
    long *counter;
    MPI_Win window;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Win_allocate(sizeof *counter, sizeof *counter, MPI_INFO_NULL, MPI_COMM_WORLD, &counter, &window);
    restart(window);
    int status = run_command_line(count, words, &(kh_team){claim, combine, &window, rank == 0});
    /* The other ranks may be waiting for one that failed. */
    if (status >= STATUS_WRONG)
        MPI_Abort(MPI_COMM_WORLD, status);
    MPI_Win_free(&window);
    MPI_Finalize();
    return status;
}
