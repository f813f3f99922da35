/* Shares out the refinement. */
#include "solutions/refine.h"

/* For open signs: the work to reach the gap, and where that is too little, to look for a tiny number that is not 0. */
static const double PROOF_WORK = 3e8, SEARCH_WORK = 5e7;
enum { MAX_SIGN_BITS = 30000, MAX_SEARCH_BITS = 4000 };

/* The outcome in doubles, as plain bytes: the point, and after it the radii. */
typedef struct {
    kh_disc key, second_key;
    int64_t is_refined, is_real;
    kh_complex point[];
} record;

typedef struct {
    kh_solutions list;
    const kh_system *system;
    int threads;
    size_t record_size;
    char *records; /* of the chunk in hand */
    long first;
} refinery;

static void refine_in_doubles(void *subject, kh_probe *probe, long index) {
    const refinery *work = subject;
    long width = work->system->width;
    record *out = (record *)(work->records + index * work->record_size);
    kh_solution trial = work->list.at[work->first + index];
    if (trial.precise)
        return;
    trial.point = memcpy(out->point, trial.point, width * sizeof *trial.point);
    trial.radii = (double *)(out->point + width);
    out->is_refined = kh_refine_in_doubles(probe, &trial);
    out->is_real = trial.is_real;
    out->key = trial.key;
    out->second_key = trial.second_key;
}

static void refine_chunk(void *subject, void *records, long first, long count) {
    refinery *work = subject;
    work->records = records;
    work->first = first;
    kh_probe_each(work->system, count, 32, work->threads, refine_in_doubles, work);
}

static kh_status refine_all_in_doubles(kh_refinement *outcomes, refinery *work, kh_context *context) {
    KH_SCRATCH(scratch);
    long width = work->system->width;
    char *records = kh_pool_alloc(scratch, work->list.count, work->record_size);
    KH_TRY(kh_loop_run(
        records,
        &(kh_loop){"boxes", 0, work->list.count, work->record_size, refine_chunk, work, .outlasts_interruption = true},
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
        solution->may_be_nonreal = solution->may_be_nonzero = false;
        solution->standing = work->system->square.mixing ? KH_ISOLATED : KH_CERTIFIED;
        outcomes[i] = KH_REFINED;
    }
    return KH_OK;
}

typedef struct {
    kh_refinement *outcomes;
    kh_solution *solutions;
    const long *chosen;
    acb_ptr precise;
    kh_accuracy goal;
    kh_watch *watch;
} ball_work;

static void refine_in_balls(void *subject, kh_probe *probe, long index) {
    const ball_work *work = subject;
    long i = work->chosen[index];
    if (kh_watch_poll(work->watch))
        return;
    work->outcomes[i] =
        kh_refine_in_balls(probe, work->solutions + i, work->precise + index * probe->system->width, &work->goal);
}

kh_status kh_refine(kh_refinement *outcomes, kh_solutions list, kh_pool *pool, const kh_system *system, long digits,
                    kh_context *context) {
    KH_SCRATCH(scratch);
    long width = system->width, count = 0, *rest = KH_NEW(scratch, long, list.count);
    if (digits)
        KH_TRY(kh_limit_solutions(&context->limits, (double)list.count,
                                  (double)width * ((double)sizeof(acb_struct) + (double)digits * log2(10) / 4),
                                  context->error));
    refinery work = {list, system, context->threads,
                     .record_size = sizeof(record) + width * (sizeof(kh_complex) + sizeof(double))};
    for (long i = 0; i < list.count; i++)
        outcomes[i] = KH_UNREFINED;
    if (!digits && !system->square.mixing)
        KH_TRY(refine_all_in_doubles(outcomes, &work, context));
    for (long i = 0; i < list.count; i++)
        if (outcomes[i] == KH_UNREFINED)
            rest[count++] = i;
    kh_probe_each(
        system, count, 1, context->threads, refine_in_balls,
        &(ball_work){
            outcomes, list.at, rest, kh_new_balls(pool, count * width), {digits, 0, KH_NO_GAP}, kh_watch_current()});
    return KH_OK;
}

/* The precision that `work` buys for each of `count` solutions. A level takes a few Jacobians and inverses. */
static long affordable_bits(double work, long count, const kh_system *system) {
    double products = system->newton->stages[KH_SLOPES].flops / 2 + 10 * pow((double)system->square.size, 3);
    return lround(fmin(64 * pow(work / (40 * products * (double)count), 1 / 1.6), MAX_SIGN_BITS));
}

bool kh_decide_signs(kh_solutions list, kh_pool *pool, const kh_system *system, long digits, kh_context *context) {
    KH_SCRATCH(scratch);
    long count = 0, *open = KH_NEW(scratch, long, list.count);
    bool asks_reality = false;
    for (long i = 0; i < list.count; i++) {
        if (list.at[i].standing == KH_APPROXIMATE || !(list.at[i].may_be_nonreal || list.at[i].may_be_nonzero))
            continue;
        open[count++] = i;
        asks_reality |= list.at[i].may_be_nonreal;
    }
    if (!count || kh_is_interrupted())
        return false;
    kh_accuracy goal = {digits, affordable_bits(PROOF_WORK, count, system), kh_square_gap(&system->square)};
    if ((asks_reality ? goal.gap.value : goal.gap.entry) > (double)goal.search_bits)
        goal.search_bits = KH_MIN(affordable_bits(SEARCH_WORK, count, system), MAX_SEARCH_BITS + 2 * system->height);
    kh_probe_each(system, count, 1, context->threads, refine_in_balls,
                  &(ball_work){KH_NEW(scratch, kh_refinement, list.count), list.at, open,
                               kh_new_balls(pool, count * system->width), goal, kh_watch_current()});
    /* Terms can vanish exactly where the typed form leaves a rounding error. */
    const kh_problem *expanded = kh_problem_by_terms(scratch, system->problem);
    if (expanded)
        kh_decide_signs(list, pool, kh_system_new(scratch, expanded), digits, context);
    return true;
}
