#include "tracker/route.h"

/* The logarithm of a parameter that is negligible, even beside the smallest monomials of a start point. */
static const double DORMANT = -36;
static const double MIN_RADIUS = 1e-7;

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
    int care;
    bool may_end_singular;
    kh_chunk_use *use;
    void *user;
    size_t record_size;
    kh_context *context;
} journey;

static double start_time(const double *exponents, long count) {
    double slowest = INFINITY;
    for (long j = 0; j < count; j++)
        if (exponents[j] > 0)
            slowest = fmin(slowest, exponents[j]);
    return DORMANT / slowest;
}

/* Rounded to doubles. */
static void get_point(kh_complex *point, const kh_batch *batch, long path, long unknowns) {
    for (long j = 0; j < unknowns; j++)
        point[j] = kh_parts_rounded(batch->points + 2 * (path * unknowns + j) * batch->parts, batch->parts);
}

/* A point that needs more precision to be tracked also needs it to be kept. */
static kh_batch set_out(kh_pool *pool, const journey *trip, long first, long count) {
    const kh_route *route = trip->route;
    long parameters = route->leg_count ? route->legs[0].homotopy->tape->parameters : 0;
    long parts = kh_parts(trip->care ? KH_BITS_256 : KH_DOUBLE_DOUBLE);
    kh_complex *points = KH_NEW(pool, kh_complex, count * route->unknowns);
    double *exponents = KH_NEW(pool, double, count *parameters);
    kh_path *paths = KH_NEW(pool, kh_path, count);
#pragma omp parallel for num_threads(trip->context->threads) if (count > 200)
    for (long i = 0; i < count; i++) {
        route->start(points + i * route->unknowns, exponents + i * parameters, route->subject,
                     trip->chosen ? trip->chosen[first + i] : first + i);
        paths[i].state = KH_ARRIVED;
    }
    kh_batch batch = {.paths = paths,
                      .count = count,
                      .points = KH_NEW(pool, double, 2 * count * route->unknowns * parts),
                      .parts = parts,
                      .exponents = exponents,
                      .care = trip->care,
                      .max_precision = trip->care ? KH_BITS_832 : KH_BITS_256};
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
            batch->paths[i] =
                (kh_path){.time = leg->clock == KH_POWERS
                                      ? (1 + batch->care) * start_time(batch->exponents + i * parameters, parameters)
                                      : 1};
}

static void travel(void *subject, void *records, long first, long count) {
    KH_SCRATCH(scratch);
    const journey *trip = subject;
    const kh_route *route = trip->route;
    kh_stops stops = {records, trip->record_size};
    kh_batch batch = set_out(scratch, trip, first, count);
    for (long leg = 0; leg < route->leg_count; leg++) {
        start_leg(&batch, scratch, route->legs + leg);
        for (long i = 0; i < count; i++)
            if (batch.paths[i].state == KH_UNDER_WAY)
                kh_stop_at(stops, i)->leg = (int32_t)leg;
        batch.polishes = leg == route->leg_count - 1;
        batch.min_radius = batch.polishes && trip->may_end_singular ? MIN_RADIUS : 0;
        kh_track(&batch, trip->context);
    }
    for (long i = 0; i < count; i++) {
        kh_stop *stop = kh_stop_at(stops, i);
        stop->time = creal(batch.paths[i].time);
        stop->state = (int32_t)batch.paths[i].state;
        get_point(stop->point, &batch, i, route->unknowns);
    }
}

/* Covers all that the paths depend on, so that a checkpoint never answers for another homotopy. */
static uint64_t digest_of(const journey *trip, long count) {
    KH_SCRATCH(scratch);
    const kh_route *route = trip->route;
    uint64_t digest = kh_digest(trip->care + 1, trip->chosen, trip->chosen ? count * sizeof *trip->chosen : 0);
    for (long leg = 0; leg < route->leg_count; leg++) {
        const kh_tape *tape = route->legs[leg].homotopy->tape;
        if (route->legs[leg].homotopy->factors)
            digest = kh_digest(digest, route->legs[leg].homotopy->factors, tape->parameters * sizeof(kh_complex));
        for (long i = 0; i < tape->constant_count; i++)
            digest = kh_digest(digest, &(kh_complex){kh_number_to_complex(tape->constants[i])}, sizeof(kh_complex));
    }
    long stride = route->start == start_from_list ? 1 : count / 64 + 1;
    for (long i = 0; i < count; i += stride) {
        kh_batch start = set_out(scratch, trip, i, 1);
        digest = kh_digest(digest, start.points, route->unknowns * start.parts * sizeof(kh_complex));
        kh_pool_clear(scratch);
    }
    return digest | 1;
}

static kh_status run(kh_stops *stops, kh_pool *pool, journey trip, long count) {
    kh_context *context = trip.context;
    trip.record_size = sizeof(kh_stop) + trip.route->unknowns * sizeof(kh_complex);
    *stops = (kh_stops){kh_pool_alloc(pool, count, trip.record_size), trip.record_size};
    return kh_loop_run(stops->records,
                       &(kh_loop){"paths", context->checkpoint ? digest_of(&trip, count) : 0, count, trip.record_size,
                                  travel, &trip, trip.use, trip.user},
                       context);
}

kh_status kh_route_run(kh_stops *stops, kh_pool *pool, const kh_route *route, const long *chosen, long count, int care,
                       kh_chunk_use *use, void *user, kh_context *context) {
    return run(stops, pool, (journey){route, chosen, care, true, use, user, .context = context}, count);
}

kh_status kh_route_ends(kh_complex **points, long *count, kh_pool *pool, const kh_route *route, int care,
                        kh_context *context) {
    KH_SCRATCH(scratch);
    kh_stops stops;
    KH_TRY(run(&stops, scratch, (journey){route, NULL, care, false, .context = context}, route->count));
    *points = KH_NEW(pool, kh_complex, route->count * route->unknowns);
    *count = 0;
    for (long i = 0; i < route->count; i++)
        if (kh_stop_at(stops, i)->state == KH_ARRIVED)
            memcpy(*points + (*count)++ * route->unknowns, kh_stop_at(stops, i)->point,
                   route->unknowns * sizeof **points);
    return KH_OK;
}

kh_complex *kh_route_trace(kh_pool *pool, const kh_route *route, long paths, long samples, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = route->unknowns;
    kh_context apart = *context;
    kh_batch batch = set_out(scratch, &(journey){.route = route, .context = &apart}, 0, paths);
    batch.max_precision = KH_DOUBLE_DOUBLE;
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
