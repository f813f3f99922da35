#include "tracker/route.h"
#include "tracker/detour.h"

typedef struct {
    const kh_complex *points;
    long unknowns;
} point_list;

static void start_from_list(kh_complex *point, double *exponents __attribute__((unused)), const void *subject,
                            long path) {
    const point_list *list = subject;
    memcpy(point, list->points + path * list->unknowns, list->unknowns * sizeof *point);
}

kh_route kh_route_from_points(kh_pool *pool, const kh_complex *points, long count, long unknowns) {
    point_list list = {points, unknowns};
    return (kh_route){
        .unknowns = unknowns, .count = count, .start = start_from_list, .subject = KH_COPY(pool, point_list, &list, 1)};
}

typedef struct {
    const kh_route *route;
    const long *chosen;
    int attempt;
    kh_precision max_precision;
    bool may_end_singular;
    kh_chunk_use *use;
    void *user;
    size_t record_size;
    kh_context *context;
} tracking;

static double start_time(const double *exponents, long count, double dormant) {
    double slowest = INFINITY;
    for (long j = 0; j < count; j++)
        if (exponents[j] > 0)
            slowest = fmin(slowest, exponents[j]);
    return dormant / slowest;
}

/* Rounded to doubles. */
static void get_point(kh_complex *point, const kh_batch *batch, long path, long unknowns) {
    for (long j = 0; j < unknowns; j++)
        point[j] = kh_parts_rounded(batch->points + 2 * (path * unknowns + j) * batch->parts, batch->parts);
}

/* A point that needs more precision to be tracked also needs it to be kept. */
static kh_batch start_batch(kh_pool *pool, const tracking *job, long first, long count) {
    const kh_route *route = job->route;
    long parameters = route->leg_count ? route->legs[0].homotopy->tape->parameters : 0;
    long parts = kh_parts(job->attempt ? KH_BITS_256 : KH_DOUBLE_DOUBLE);
    kh_complex *points = KH_NEW(pool, kh_complex, count * route->unknowns);
    double *exponents = KH_NEW(pool, double, count *parameters);
    kh_path *paths = KH_NEW(pool, kh_path, count);
#pragma omp parallel for num_threads(count > 200 ? job->context->threads : 1)
    for (long i = 0; i < count; i++) {
        route->start(points + i * route->unknowns, exponents + i * parameters, route->subject,
                     job->chosen ? job->chosen[first + i] : first + i);
        paths[i].state = KH_ARRIVED;
    }
    kh_batch batch = {.paths = paths,
                      .count = count,
                      .points = KH_NEW(pool, double, 2 * count * route->unknowns * parts),
                      .parts = parts,
                      .exponents = exponents,
                      .options = kh_attempt_options(job->attempt).tracker};
    batch.options.max_precision = job->max_precision;
    for (long i = 0; i < count * route->unknowns; i++)
        kh_parts_set(batch.points + 2 * i * parts, parts, points[i]);
    return batch;
}

/* Sends on the paths that have arrived. */
static void start_leg(kh_batch *batch, kh_pool *pool, const kh_leg *leg) {
    long parameters = leg->homotopy->tape->parameters;
    batch->homotopy = leg->homotopy;
    batch->clock = leg->clock;
    if (leg->exponents) {
        double *exponents = KH_NEW(pool, double, batch->count *parameters);
        for (long i = 0; i < batch->count; i++)
            memcpy(exponents + i * parameters, leg->exponents, parameters * sizeof *exponents);
        batch->exponents = exponents;
    }
    for (long i = 0; i < batch->count; i++)
        if (batch->paths[i].state == KH_ARRIVED)
            batch->paths[i] = (kh_path){.time = leg->clock == KH_POWERS ? start_time(batch->exponents + i * parameters,
                                                                                     parameters, batch->options.dormant)
                                                                        : 1};
}

static void track_chunk(void *subject, void *records, long first, long count) {
    KH_SCRATCH(scratch);
    const tracking *job = subject;
    const kh_route *route = job->route;
    kh_path_results results = {records, job->record_size};
    kh_batch batch = start_batch(scratch, job, first, count);
    for (long leg = 0; leg < route->leg_count; leg++) {
        start_leg(&batch, scratch, route->legs + leg);
        for (long i = 0; i < count; i++)
            if (batch.paths[i].state == KH_UNDER_WAY)
                kh_path_result_at(results, i)->leg = (uint8_t)leg;
        batch.polishes = leg == route->leg_count - 1;
        batch.min_radius = batch.polishes && job->may_end_singular ? KH_MIN_RADIUS : 0;
        kh_track_with_detours(&batch, job->context);
        for (long i = 0; i < count; i++) {
            kh_path_result *result = kh_path_result_at(results, i);
            if (result->leg != leg)
                continue;
            result->steps = (uint16_t)KH_MIN(result->steps + batch.paths[i].steps, UINT16_MAX);
            result->precision = (uint8_t)KH_MAX(result->precision, batch.paths[i].precision);
        }
    }
    for (long i = 0; i < count; i++) {
        kh_path_result *result = kh_path_result_at(results, i);
        result->time = creal(batch.paths[i].time);
        result->state = (uint8_t)batch.paths[i].state;
        result->diverges = batch.paths[i].diverges;
        result->valuation = (int16_t)lround(fmax(batch.paths[i].valuation * KH_VALUATION_UNITS, INT16_MIN));
        get_point(result->point, &batch, i, route->unknowns);
    }
}

/* Covers all that the paths depend on, so that a checkpoint never answers for another homotopy. */
static uint64_t digest_of(const tracking *job, long count) {
    KH_SCRATCH(scratch);
    const kh_route *route = job->route;
    /* Paths that stall are tracked again in more precision, under another digest. */
    uint64_t settings = job->attempt + 1 + (job->may_end_singular ? (uint64_t)job->max_precision << 32 : 0);
    uint64_t digest = kh_digest(settings, job->chosen, job->chosen ? count * sizeof *job->chosen : 0);
    for (long leg = 0; leg < route->leg_count; leg++) {
        const kh_tape *tape = route->legs[leg].homotopy->tape;
        if (route->legs[leg].homotopy->factors)
            digest = kh_digest(digest, route->legs[leg].homotopy->factors, tape->parameters * sizeof(kh_complex));
        for (long i = 0; i < tape->constant_count; i++)
            digest = kh_digest(digest, &(kh_complex){kh_number_to_complex(tape->constants[i])}, sizeof(kh_complex));
    }
    long stride = route->start == start_from_list ? 1 : count / 64 + 1;
    for (long i = 0; i < count; i += stride) {
        kh_batch start = start_batch(scratch, job, i, 1);
        digest = kh_digest(digest, start.points, route->unknowns * start.parts * sizeof(kh_complex));
        kh_pool_clear(scratch);
    }
    return digest | 1;
}

static kh_status run(kh_path_results *results, kh_pool *pool, tracking job, long count) {
    kh_context *context = job.context;
    job.record_size = sizeof(kh_path_result) + job.route->unknowns * sizeof(kh_complex);
    *results = (kh_path_results){kh_pool_alloc(pool, count, job.record_size), job.record_size};
    return kh_loop_run(results->records,
                       &(kh_loop){"paths", context->checkpoint ? digest_of(&job, count) : 0, count, job.record_size,
                                  track_chunk, &job, job.use, .user = job.user},
                       context);
}

kh_status kh_route_run(kh_path_results *results, kh_pool *pool, const kh_route *route, const long *chosen, long count,
                       int attempt, kh_precision max_precision, kh_chunk_use *use, void *user, kh_context *context) {
    return run(results, pool, (tracking){route, chosen, attempt, max_precision, true, use, user, .context = context},
               count);
}

kh_status kh_route_ends(kh_complex **points, long *count, kh_pool *pool, const kh_route *route, int attempt,
                        kh_context *context) {
    KH_SCRATCH(scratch);
    kh_path_results results;
    KH_TRY(run(
        &results, scratch,
        (tracking){route, NULL, attempt, kh_attempt_options(attempt).tracker.max_precision, false, .context = context},
        route->count));
    *points = KH_NEW(pool, kh_complex, route->count * route->unknowns);
    *count = 0;
    for (long i = 0; i < route->count; i++)
        if (kh_path_result_at(results, i)->state == KH_ARRIVED)
            memcpy(*points + (*count)++ * route->unknowns, kh_path_result_at(results, i)->point,
                   route->unknowns * sizeof **points);
    return KH_OK;
}

kh_complex *kh_route_trace(kh_pool *pool, const kh_route *route, long paths, long samples, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = route->unknowns;
    kh_context apart = *context;
    kh_batch batch = start_batch(
        scratch, &(tracking){.route = route, .max_precision = KH_DOUBLE_DOUBLE, .context = &apart}, 0, paths);
    for (long leg = 0; leg < route->leg_count; leg++) {
        start_leg(&batch, scratch, route->legs + leg);
        if (leg < route->leg_count - 1)
            kh_track(&batch, &apart);
    }
    kh_complex *trace = KH_NEW(pool, kh_complex, paths * samples * n);
    for (long s = 0; s < samples; s++) {
        double share = 1 - (double)s / (double)samples;
        for (long i = 0; i < paths; i++) {
            if (batch.paths[i].state > KH_ARRIVED)
                continue;
            batch.paths[i].state = KH_UNDER_WAY;
            batch.paths[i].end = share * share * share;
        }
        kh_track(&batch, &apart);
        for (long i = 0; i < paths; i++) {
            kh_complex *sample = trace + (i * samples + s) * n;
            get_point(sample, &batch, i, n);
            for (long j = 0; batch.paths[i].state != KH_ARRIVED && j < n; j++)
                sample[j] = NAN;
        }
    }
    return trace;
}
