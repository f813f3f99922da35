#include "base/context.h"

#include <omp.h>

/* Part of the checkpoint's format. A chunk keeps dozens of cores busy, and a crash costs seconds. */
enum { CHUNK = 4096, CHUNKS_PER_ROUND = 256 };

/* Apart from the streams of fixed choices and of instances, which have small numbers, whatever the seed. */
static const uint64_t SOLVER_STREAM = UINT64_C(1) << 63;

const char *kh_simd_name(kh_simd simd) {
    return (const char *[]){"scalar", "avx2", "avx512"}[simd];
}

static kh_simd widest_simd(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return KH_SIMD_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return KH_SIMD_AVX2;
#endif
    return KH_SIMD_SCALAR;
}

/* The threads of OpenBLAS wait for each other, for ever if OpenMP starts fewer than it was asked for. */
int kh_threads_allowed(long wanted) {
    int most = omp_get_dynamic() ? 1 : KH_MIN(kh_max_threads(), omp_get_thread_limit());
    return (int)KH_MIN(wanted, most);
}

kh_status kh_context_init(kh_context *context, uint64_t seed, kh_error *error) {
    *context = (kh_context){.error = error,
                            .limits = kh_default_limits(),
                            .random = kh_random_stream(seed, SOLVER_STREAM),
                            .threads = kh_threads_allowed(omp_get_max_threads()),
                            .simd = widest_simd()};
    const char *wanted = getenv("KHOMOTOPY_SIMD");
    if (!wanted || !*wanted)
        return KH_OK;
    for (kh_simd simd = KH_SIMD_SCALAR; simd <= KH_SIMD_AVX512; simd++) {
        if (strcmp(wanted, kh_simd_name(simd)) != 0)
            continue;
        if (simd > context->simd)
            return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "KHOMOTOPY_SIMD asks for %s, which this processor lacks",
                           wanted);
        context->simd = simd;
        return KH_OK;
    }
    return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "KHOMOTOPY_SIMD is '%s'; it may be scalar, avx2 or avx512", wanted);
}

typedef struct {
    char *bytes;
    long first, count;
    size_t size;
    uint64_t key;
} chunk;

static chunk chunk_at(char *records, const kh_loop *loop, long index) {
    long first = index * CHUNK, count = KH_MIN(CHUNK, loop->count - first);
    return (chunk){records + first * loop->record_size, first, count, count * loop->record_size,
                   kh_digest(loop->digest, &first, sizeof first)};
}

static bool is_logged(const kh_loop *loop, const kh_context *context) {
    return context->checkpoint && loop->digest;
}

static void fill(chunk part, const kh_loop *loop, const kh_context *context) {
    if (!is_logged(loop, context) || !kh_checkpoint_load(context->checkpoint, part.key, part.bytes, part.size))
        loop->work(loop->subject, part.bytes, part.first, part.count);
    if (context->progress && loop->count > CHUNK)
        context->progress(context->progress_user, loop->stage, part.first + part.count, loop->count);
}

/* A team goes in rounds, so that finished work reaches the checkpoint of its first process now and then. */
kh_status kh_loop_run(void *records, const kh_loop *loop, kh_context *context) {
    long chunks = (loop->count + CHUNK - 1) / CHUNK;
    const kh_team *team = chunks > 1 ? context->team : NULL;
    for (long start = 0, end; start < chunks; start = end) {
        end = KH_MIN(chunks, start + (team ? CHUNKS_PER_ROUND : 1));
        chunk first = chunk_at(records, loop, start), last = chunk_at(records, loop, end - 1);
        if (team) {
            for (long index; (index = start + team->claim(team->user)) < end;)
                fill(chunk_at(records, loop, index), loop, context);
            team->combine(team->user, first.bytes, last.bytes + last.size - first.bytes);
        } else {
            fill(first, loop, context);
        }
        for (long index = start; is_logged(loop, context) && index < end; index++) {
            chunk part = chunk_at(records, loop, index);
            KH_TRY(kh_checkpoint_store(context->checkpoint, part.key, part.bytes, part.size, context->error));
        }
        if (loop->use)
            KH_TRY(loop->use(loop->user, first.first, last.first + last.count - first.first));
    }
    return KH_OK;
}
