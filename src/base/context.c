#include "base/context.h"
#include "base/parallel.h"

#include <omp.h>

/* Part of the checkpoint's format. A chunk keeps dozens of cores busy, and a crash costs seconds. */
enum { CHUNK = 4096, CHUNKS_PER_ROUND = 256 };

/* Apart from the streams of fixed choices and of instances, which have small numbers, whatever the seed. */
static const uint64_t SOLVER_STREAM = UINT64_C(1) << 63;

const char *kh_simd_name(kh_simd simd) {
    return (const char *[]){KH_SIMD_NAMES}[simd];
}

static kh_simd widest_simd(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return KH_SIMD_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return KH_SIMD_AVX2;
#endif
#ifdef __aarch64__
    return KH_SIMD_NEON;
#else
    return KH_SIMD_SCALAR;
#endif
}

kh_simd kh_simd_allowed(void) {
    const char *wanted = getenv("KHOMOTOPY_SIMD");
    kh_simd simd = KH_SIMD_SCALAR, widest = widest_simd();
    while (simd < widest && !(wanted && strcmp(wanted, kh_simd_name(simd)) == 0))
        simd++;
    return simd;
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
    for (kh_simd simd = KH_SIMD_SCALAR; simd < KH_SIMD_COUNT; simd++) {
        if (strcmp(wanted, kh_simd_name(simd)) != 0)
            continue;
        if (simd > context->simd)
            return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "KHOMOTOPY_SIMD asks for %s, which this processor lacks",
                           wanted);
        context->simd = simd;
        return KH_OK;
    }
    return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                   "KHOMOTOPY_SIMD is '%s'; it may be scalar, or on x86 avx2 or avx512, or on Arm neon", wanted);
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

static bool is_cut_short(const kh_loop *loop) {
    return !loop->outlasts_interruption && kh_is_interrupted();
}

/* Returns whether the chunk is whole. */
static bool fill(chunk part, const kh_loop *loop, const kh_context *context) {
    if (!is_logged(loop, context) || !kh_checkpoint_load(context->checkpoint, part.key, part.bytes, part.size))
        loop->work(loop->subject, part.bytes, part.first, part.count);
    if (is_cut_short(loop))
        return false;
    if (context->progress && loop->count > CHUNK)
        context->progress(context->progress_user, loop->stage, part.first + part.count, loop->count);
    return true;
}

bool kh_team_has_stopped(const kh_team *team) {
    kh_watch *watch = kh_watch_current();
    if (!watch || watch->is_agreed)
        return watch != NULL;
    uint8_t causes = (uint8_t)kh_watch_poll(watch);
    if (causes)
        kh_stage_enter(KH_FINISHING);
    team->combine(team->user, &causes, sizeof causes);
    if (causes)
        watch->cause = causes & KH_CANCELLED ? KH_CANCELLED : KH_OUT_OF_TIME;
    return watch->is_agreed = causes != 0;
}

typedef enum { UNTOUCHED, BEGUN, WHOLE } chunk_state;

/* Fills some chunks from `start` on, and returns how many were begun before the first that was not. */
static long fill_round(uint8_t *states, char *records, const kh_loop *loop, long start, long chunks,
                       const kh_context *context) {
    const kh_team *team = context->team;
    if (!team || chunks == 1 || kh_team_has_stopped(team)) {
        if (is_cut_short(loop))
            return 0;
        *states = fill(chunk_at(records, loop, start), loop, context) ? WHOLE : BEGUN;
        return 1;
    }
    long count = KH_MIN(chunks - start, CHUNKS_PER_ROUND), begun = 0;
    for (long i; !is_cut_short(loop) && (i = team->claim(team->user)) < count;)
        states[i] = fill(chunk_at(records, loop, start + i), loop, context) ? WHOLE : BEGUN;
    /* The others learn of it only after the round, so it uses up the chunks that they would go on with. */
    if (is_cut_short(loop)) {
        kh_stage_enter(KH_FINISHING);
        while (team->claim(team->user) < count)
            continue;
    }
    team->combine(team->user, states, count);
    while (begun < count && states[begun] != UNTOUCHED)
        begun++;
    if (begun) {
        chunk first = chunk_at(records, loop, start), last = chunk_at(records, loop, start + begun - 1);
        team->combine(team->user, first.bytes, last.bytes + last.size - first.bytes);
    }
    kh_team_has_stopped(team);
    return begun;
}

/* A team goes in rounds, so that finished work reaches the checkpoint of its first process now and then. */
kh_status kh_loop_run(void *records, const kh_loop *loop, kh_context *context) {
    KH_STAGE(loop->stage);
    long chunks = (loop->count + CHUNK - 1) / CHUNK;
    for (long start = 0, count; start < chunks; start += count) {
        uint8_t states[CHUNKS_PER_ROUND] = {UNTOUCHED};
        count = fill_round(states, records, loop, start, chunks, context);
        if (is_cut_short(loop))
            kh_stage_enter(KH_FINISHING);
        for (long i = 0; is_logged(loop, context) && i < count; i++) {
            chunk part = chunk_at(records, loop, start + i);
            if (states[i] == WHOLE)
                KH_TRY(kh_checkpoint_store(context->checkpoint, part.key, part.bytes, part.size, context->error));
        }
        if (loop->use && count)
            KH_TRY(loop->use(loop->user, start * CHUNK, KH_MIN(count * CHUNK, loop->count - start * CHUNK)));
        if (is_cut_short(loop))
            return KH_INTERRUPTED;
    }
    return KH_OK;
}

typedef struct {
    kh_context_work *work;
    void *subject;
    kh_context model;
    uint64_t seed;
    const kh_watch *watch;
    kh_context *parent;
    atomic_long first_failure;
    kh_status status;
} forking;

static void do_piece(void *subject, long index) {
    forking *pieces = subject;
    if (index > pieces->first_failure)
        return;
    kh_error error = {0};
    kh_context context = pieces->model;
    kh_watch watch;
    context.error = &error;
    context.random = kh_random_stream(pieces->seed, index);
    if (pieces->watch)
        kh_watch_branch(&watch, pieces->watch);
    kh_status status = pieces->work(pieces->subject, index, &context);
    if (pieces->watch)
        kh_watch_end(&watch);
    if (status == KH_OK && context.effort.steps == 0)
        return;
#pragma omp critical
    {
        kh_effort *effort = &pieces->parent->effort;
        *effort = (kh_effort){effort->steps + context.effort.steps, effort->flops + context.effort.flops,
                              effort->seconds + context.effort.seconds / pieces->parent->threads};
        if (status != KH_OK && index < pieces->first_failure) {
            pieces->first_failure = index;
            pieces->status = status;
            if (pieces->parent->error)
                *pieces->parent->error = error;
        }
    }
}

kh_status kh_context_fork(long *done, long count, kh_context_work *work, void *subject, kh_context *context) {
    bool are_few = count < context->threads;
    forking pieces = {work,
                      subject,
                      {.limits = context->limits, .threads = are_few ? context->threads : 1, .simd = context->simd},
                      kh_random_bits(&context->random),
                      kh_watch_current(),
                      context,
                      count,
                      KH_OK};
    for (long i = 0; are_few && i < count; i++)
        do_piece(&pieces, i);
    if (!are_few)
        kh_parallel(count, context->threads, do_piece, &pieces);
    *done = pieces.first_failure;
    return pieces.status;
}
