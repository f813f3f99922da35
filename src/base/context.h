/* What every part of one run has in common, and the long loops that it shares among processes and sittings. */
#ifndef KH_BASE_CONTEXT_H
#define KH_BASE_CONTEXT_H

#include "base/checkpoint.h"
#include "base/limits.h"
#include "base/random.h"

/* The vector kernels of this architecture, by their width. */
#ifdef __aarch64__
typedef enum { KH_SIMD_SCALAR, KH_SIMD_NEON, KH_SIMD_COUNT } kh_simd;
#define KH_SIMD_NAMES "scalar", "neon"
#else
typedef enum { KH_SIMD_SCALAR, KH_SIMD_AVX2, KH_SIMD_AVX512, KH_SIMD_COUNT } kh_simd;
#define KH_SIMD_NAMES "scalar", "avx2", "avx512"
#endif

/* What the tracker did in double precision, in this process. */
typedef struct {
    double steps, flops, seconds;
} kh_effort;

typedef struct {
    kh_error *error;
    kh_limits limits;
    kh_random random;
    int threads;
    kh_simd simd;
    kh_effort effort;
    kh_progress *progress;
    void *progress_user;
    const kh_team *team;
    const kh_network *network; /* null unless solutions may be kept apart */
    kh_checkpoint *checkpoint;
} kh_context;

/* With all cores, and the widest kernel that the processor has and KHOMOTOPY_SIMD allows. */
kh_status kh_context_init(kh_context *context, uint64_t seed, kh_error *error);
const char *kh_simd_name(kh_simd simd);

/* The width that a context gets, for code that has none. */
kh_simd kh_simd_allowed(void);

/* As many as are wanted, if memory and OpenMP's settings allow. No result depends on the number. */
int kh_threads_allowed(long wanted);

/* Does each piece on one thread, with a context of its own outside the team and the checkpoint. Its random numbers
 * depend on its index alone. Fails as the first piece that fails does, and `done` tells how many came before it. */
typedef kh_status kh_context_work(void *subject, long index, kh_context *context);
kh_status kh_context_fork(long *done, long count, kh_context_work *work, void *subject, kh_context *context);

/* Fills `count` zeroed records of plain bytes, from number `first`. They may depend on nothing but their numbers. */
typedef void kh_chunk_work(void *subject, void *records, long first, long count);

/* Takes records that are final, in their order and on every process. */
typedef kh_status kh_chunk_use(void *user, long first, long count);

typedef struct {
    const char *stage;
    uint64_t digest; /* of the input; 0 keeps the loop out of the checkpoint */
    long count;
    size_t record_size;
    kh_chunk_work *work;
    void *subject;
    kh_chunk_use *use; /* may be null */
    void *user;
    bool outlasts_interruption; /* it is brief, and makes use of what was found before */
} kh_loop;

/* Fills all the zeroed records: from the checkpoint, by this process or by another one. KH_INTERRUPTED leaves
 * some unfinished or zero; `use` has then seen those that were begun, and the checkpoint only the whole chunks. */
kh_status kh_loop_run(void *records, const kh_loop *loop, kh_context *context);

/* Whether the team has stopped, which it does once any of its processes is interrupted. Such a process goes its own
 * way, so every exchange begins with this one, and so does the end of a command. After a stop there is none. */
bool kh_team_has_stopped(const kh_team *team);

#endif
