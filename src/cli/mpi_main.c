/* khomotopy-mpi: every rank runs the same job, and they share out its long loops. */
#include "cli/cli.h"

#include <mpi.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_MESSAGE = 1 << 28, PIECE = 1 << 16, POLL_NANOSECONDS = 500000 };

/* The counter lives on rank 0, where a thread answers for it: one-sided calls over TCP wait until that rank has time.
 * An MPI without threads deals the numbers out in turn. */
typedef struct {
    int rank, size;
    bool has_server;
    MPI_Comm claims;
    atomic_long next;
    atomic_bool is_over;
} counter;

static void *serve(void *user) {
    counter *shared = user;
    while (!shared->is_over) {
        int has_request;
        MPI_Status request;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, shared->claims, &has_request, &request);
        if (!has_request) {
            nanosleep(&(struct timespec){0, POLL_NANOSECONDS}, NULL);
            continue;
        }
        long number = shared->next++;
        MPI_Sendrecv(&number, 1, MPI_LONG, request.MPI_SOURCE, 0, NULL, 0, MPI_BYTE, request.MPI_SOURCE, 0,
                     shared->claims, MPI_STATUS_IGNORE);
    }
    return NULL;
}

static long claim(void *user) {
    counter *shared = user;
    long number;
    if (!shared->has_server)
        return shared->next++ * shared->size + shared->rank;
    if (shared->rank == 0)
        return shared->next++;
    MPI_Sendrecv(NULL, 0, MPI_BYTE, 0, 0, &number, 1, MPI_LONG, 0, 0, shared->claims, MPI_STATUS_IGNORE);
    return number;
}

static void combine(void *user, void *bytes, size_t count) {
    for (size_t done = 0; done < count; done += MAX_MESSAGE)
        MPI_Allreduce(MPI_IN_PLACE, (char *)bytes + done,
                      count - done < MAX_MESSAGE ? (int)(count - done) : MAX_MESSAGE, MPI_BYTE, MPI_BOR,
                      MPI_COMM_WORLD);
    ((counter *)user)->next = 0;
    MPI_Barrier(MPI_COMM_WORLD);
}

static _Noreturn void give_up(const char *what) {
    perror(what);
    MPI_Abort(MPI_COMM_WORLD, STATUS_LIMIT);
    _exit(STATUS_LIMIT);
}

static void exchange(void *user, const void *out, const int *out_bytes, void *in, const int *in_bytes) {
    int size = ((counter *)user)->size, *out_starts = calloc(2 * (size_t)size, sizeof(int));
    if (!out_starts)
        give_up("khomotopy");
    int *in_starts = out_starts + size;
    for (int r = 1; r < size; r++) {
        out_starts[r] = out_starts[r - 1] + out_bytes[r - 1];
        in_starts[r] = in_starts[r - 1] + in_bytes[r - 1];
    }
    MPI_Alltoallv(out, out_bytes, out_starts, MPI_BYTE, in, in_bytes, in_starts, MPI_BYTE, MPI_COMM_WORLD);
    free(out_starts);
}

/* Only rank 0 has the user's standard input. Every rank gets a copy in its place. */
static void share_input(int rank) {
    static char piece[PIECE];
    FILE *copy = tmpfile();
    for (int count = 1; copy && count;) {
        count = rank == 0 ? (int)fread(piece, 1, sizeof piece, stdin) : 0;
        MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
        MPI_Bcast(piece, count, MPI_BYTE, 0, MPI_COMM_WORLD);
        fwrite(piece, 1, count, copy);
    }
    if (!copy || ferror(copy) || fseek(copy, 0, SEEK_SET) != 0 || dup2(fileno(copy), STDIN_FILENO) < 0 ||
        fclose(copy) != 0)
        give_up("khomotopy: cannot keep a copy of standard input");
    clearerr(stdin);
}

int main(int count, char **words) {
    counter shared = {0};
    pthread_t server;
    int provided;
    MPI_Init_thread(&count, &words, MPI_THREAD_MULTIPLE, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &shared.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &shared.size);
    MPI_Comm_dup(MPI_COMM_WORLD, &shared.claims);
    for (int i = 2; i < count; i++)
        if (strcmp(words[i], "-") == 0) {
            share_input(shared.rank);
            break;
        }
    shared.has_server = provided == MPI_THREAD_MULTIPLE && shared.size > 1;
    bool serves = shared.has_server && shared.rank == 0;
    if (serves && pthread_create(&server, NULL, serve, &shared) != 0)
        give_up("khomotopy");
    int status = run_command_line(
        count, words,
        &(cluster){{claim, combine, &shared, shared.rank == 0}, {shared.rank, shared.size, exchange, &shared}});
    /* The other ranks may be waiting for one that failed. */
    if (status >= STATUS_WRONG)
        MPI_Abort(MPI_COMM_WORLD, status);
    MPI_Barrier(MPI_COMM_WORLD);
    shared.is_over = true;
    if (serves)
        pthread_join(server, NULL);
    MPI_Comm_free(&shared.claims);
    MPI_Finalize();
    return status;
}
