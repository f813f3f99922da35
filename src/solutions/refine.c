/* Shares out the refinement. */
#include "solutions/refine.h"

#include <omp.h>

/* The outcome in doubles, as plain bytes: the point, and after it the radii. */
typedef struct {
    kh_disc key, second_key;
    int64_t is_refined, is_real;
    kh_complex point[];
} record;

typedef struct {
    kh_solutions list;
    const kh_system *system;
    kh_probe **probes;
    int threads;
    size_t record_size;
} refinery;

static void refine_chunk(void *subject, void *records, long first, long count) {
    const refinery *work = subject;
    long width = work->system->width;
#pragma omp parallel for num_threads(work->threads) schedule(dynamic, 16) if (count > 32)
    for (long i = 0; i < count; i++) {
        record *out = (record *)((char *)records + i * work->record_size);
        kh_solution trial = work->list.at[first + i];
        if (trial.precise)
            continue;
        trial.point = memcpy(out->point, trial.point, width * sizeof *trial.point);
        trial.radii = (double *)(out->point + width);
        out->is_refined = kh_refine_in_doubles(work->probes[omp_get_thread_num()], &trial);
        out->is_real = trial.is_real;
        out->key = trial.key;
        out->second_key = trial.second_key;
    }
}

static kh_status refine_all_in_doubles(kh_refinement *outcomes, refinery *work, kh_context *context) {
    KH_SCRATCH(scratch);
    long width = work->system->width;
    char *records = kh_pool_alloc(scratch, work->list.count, work->record_size);
    KH_TRY(kh_loop_run(records,
                       &(kh_loop){"boxes", 0, work->list.count, work->record_size, refine_chunk, work, .use = NULL},
                       context));
    for (long i = 0; i < work->list.count; i++) {
        const record *in = (const record *)(records + i * work->record_size);
        kh_solution *solution = work->list.at + i;
        if (!in->is_refined)
            continue;
        memcpy(solution->point, in->point, width * sizeof *solution->point);
        memcpy(solution->radii, in->point + width, width * sizeof *solution->radii);
        solution->key = in->key;
        solution->second_key = in->second_key;
        solution->is_real = in->is_real;
        solution->standing = work->system->square.mixing ? KH_ISOLATED : KH_CERTIFIED;
        outcomes[i] = KH_REFINED;
    }
    return KH_OK;
}

kh_status kh_refine(kh_refinement *outcomes, kh_solutions list, kh_pool *pool, const kh_system *system, long digits,
                    kh_context *context) {
    KH_SCRATCH(scratch);
    long width = system->width, count = 0, *rest = KH_NEW(scratch, long, list.count);
    refinery work = {list, system, KH_NEW(scratch, kh_probe *, context->threads), context->threads,
                     sizeof(record) + width * (sizeof(kh_complex) + sizeof(double))};
    for (int thread = 0; thread < context->threads; thread++)
        work.probes[thread] = kh_probe_new(scratch, system);
    for (long i = 0; i < list.count; i++)
        outcomes[i] = KH_UNREFINED;
    if (!digits && !system->square.mixing)
        KH_TRY(refine_all_in_doubles(outcomes, &work, context));
    for (long i = 0; i < list.count; i++)
        if (outcomes[i] == KH_UNREFINED)
            rest[count++] = i;
    acb_ptr precise = kh_new_balls(pool, count * width);
#pragma omp parallel num_threads(context->threads) if (count > 1)
    {
#pragma omp for schedule(dynamic)
        for (long k = 0; k < count; k++)
            outcomes[rest[k]] =
                kh_refine_in_balls(work.probes[omp_get_thread_num()], list.at + rest[k], precise + k * width, digits);
        /* FLINT keeps caches for each thread. */
        if (omp_get_thread_num() > 0)
            flint_cleanup();
    }
    return KH_OK;
}
