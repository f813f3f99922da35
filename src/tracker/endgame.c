/* Near time 0 a path is a Puiseux series. It descends in log t, and at each stage tries the jump to a regular end. At
 * the bottom, a coordinate that grows like a power of 1/t means divergence; otherwise Cauchy's integral gives the
 * end. */
#include "tracker/endgame.h"

#include "tracker/cauchy.h"

enum { HISTORY = 3 };

typedef struct {
    double logs[HISTORY];        /* of the times of the last stages, the latest first */
    kh_complex *points[HISTORY]; /* the points there */
    long stages;
    bool is_settled, is_at_bottom;
} descent;

typedef struct {
    kh_context *context;
    kh_batch batch, before; /* each path at its last stage, and at the one before */
    kh_endgame_result *results;
    descent *descents;
    long n;
} endgame;

static void adopt(kh_batch *to, const kh_batch *from, long path) {
    to->paths[path] = from->paths[path];
    memcpy(kh_batch_point(to, path), kh_batch_point(from, path),
           from->homotopy->tape->unknowns * 2 * from->parts * sizeof(double));
}

static void remember(endgame *game, long path) {
    descent *down = game->descents + path;
    kh_complex *oldest = down->points[HISTORY - 1];
    for (long k = HISTORY - 1; k > 0; k--) {
        down->logs[k] = down->logs[k - 1];
        down->points[k] = down->points[k - 1];
    }
    down->logs[0] = creal(game->batch.paths[path].time);
    down->points[0] = oldest;
    for (long j = 0; j < game->n; j++)
        oldest[j] = kh_batch_coordinate(&game->batch, path, j);
    down->stages++;
}

/* How fast a coordinate grew in a stage, against log(1/t). */
static double rate_of(const descent *down, long j, long stage) {
    return log((cabs(down->points[stage][j]) + 1e-3) / (cabs(down->points[stage + 1][j]) + 1e-3)) /
           (down->logs[stage + 1] - down->logs[stage]);
}

static double fastest_growth(const descent *down, long n) {
    double fastest = 0;
    for (long j = 0; j < n && down->stages >= 2; j++)
        fastest = fmax(fastest, rate_of(down, j, 0));
    return fastest;
}

/* A rate that is not steady may be a large solution coming into view, or a slow approach to a singular one. */
static bool grows_steadily(const descent *down, long n) {
    for (long j = 0; j < n && down->stages >= HISTORY; j++) {
        double rate = rate_of(down, j, 0);
        if (rate > KH_MIN_GROWTH && fabs(rate - rate_of(down, j, 1)) < KH_MAX_VALUATION_DRIFT * rate &&
            cabs(down->points[0][j]) > 1)
            return true;
    }
    return false;
}

static void try_jumps(endgame *game) {
    KH_SCRATCH(scratch);
    kh_batch jump = kh_batch_copy(scratch, &game->batch);
    jump.clock = KH_LINEAR;
    jump.min_radius = KH_MIN_JUMP_RADIUS;
    jump.options.max_steps = KH_JUMP_STEPS;
    jump.options.max_precision = KH_DOUBLE;
    for (long i = 0; i < jump.count; i++) {
        const descent *down = game->descents + i;
        bool is_candidate =
            !down->is_settled && !down->is_at_bottom && fastest_growth(down, game->n) < KH_MAX_JUMP_GROWTH;
        jump.paths[i] = (kh_path){.time = exp(down->logs[0]),
                                  .precision = jump.paths[i].precision,
                                  .steps = jump.paths[i].steps,
                                  .state = is_candidate ? KH_UNDER_WAY : KH_HALTED};
    }
    kh_track(&jump, game->context);
    for (long i = 0; i < jump.count; i++) {
        if (jump.paths[i].state != KH_ARRIVED)
            continue;
        adopt(&game->batch, &jump, i);
        game->descents[i].is_settled = true;
        game->results[i].status = KH_REGULAR;
        game->results[i].winding_number = 1;
        for (long j = 0; j < game->n; j++)
            game->results[i].point[j] = kh_batch_coordinate(&jump, i, j);
    }
}

/* Returns false if no path is left to descend. One that stalls stays at its last stage. */
static bool descend(endgame *game, double bottom) {
    KH_SCRATCH(scratch);
    kh_batch next = kh_batch_copy(scratch, &game->batch);
    bool any = false;
    for (long i = 0; i < next.count; i++) {
        descent *down = game->descents + i;
        down->is_at_bottom |= down->logs[0] <= bottom;
        bool goes_on = !down->is_settled && !down->is_at_bottom;
        next.paths[i].state = goes_on ? KH_UNDER_WAY : KH_HALTED;
        next.paths[i].end = fmax(down->logs[0] * (down->stages < HISTORY ? 1.05 : 1.25) - 1, bottom - 1);
        any |= goes_on;
    }
    kh_track(&next, game->context);
    for (long i = 0; i < next.count; i++) {
        game->descents[i].is_at_bottom |= next.paths[i].state == KH_STALLED;
        if (next.paths[i].state != KH_ARRIVED)
            continue;
        adopt(&game->before, &game->batch, i);
        adopt(&game->batch, &next, i);
        remember(game, i);
    }
    return any;
}

/* Finds by Cauchy's integral the ends of the paths that are not settled. */
static void integrate(endgame *game) {
    KH_SCRATCH(scratch);
    kh_batch starts = kh_batch_copy(scratch, &game->batch);
    for (long i = 0; i < starts.count; i++)
        starts.paths[i].state = game->descents[i].is_settled ? KH_HALTED : KH_UNDER_WAY;
    const kh_cycle *cycles = kh_cauchy_cycles(scratch, &starts, game->context);
    for (long i = 0; i < starts.count; i++) {
        if (!cycles[i].turns)
            continue;
        game->descents[i].is_settled = true;
        game->results[i].status = cycles[i].turns > 1 ? KH_SINGULAR : KH_SMOOTH;
        game->results[i].winding_number = (int)cycles[i].turns;
        memcpy(game->results[i].point, cycles[i].mean, game->n * sizeof(kh_complex));
    }
}

void kh_endgame(kh_endgame_result *results, long count, kh_pool *pool, kh_homotopy *homotopy, double depth,
                kh_context *context) {
    KH_SCRATCH(scratch);
    kh_precision precision = kh_precision_for_depth(depth);
    long n = homotopy->tape->unknowns, parts = kh_parts(precision);
    endgame game = {context,
                    {.homotopy = homotopy,
                     .clock = KH_LOGARITHMIC,
                     .paths = KH_NEW(scratch, kh_path, count),
                     .count = count,
                     .points = KH_NEW(scratch, double, count *n * 2 * parts),
                     .parts = parts,
                     .options = kh_tracker_options_up_to(precision),
                     .polishes = true},
                    .results = results,
                    .descents = KH_NEW(scratch, descent, count),
                    .n = n};
    for (long i = 0; i < count; i++) {
        double *point = kh_batch_point(&game.batch, i);
        for (long j = 0; j < n; j++)
            kh_parts_set(point + 2 * j * parts, parts, results[i].point[j]);
        game.batch.paths[i] = (kh_path){.time = log(results[i].time), .precision = precision};
        for (long k = 0; k < HISTORY; k++)
            game.descents[i].points[k] = KH_NEW(scratch, kh_complex, n);
        remember(&game, i);
        results[i] = (kh_endgame_result){KH_LOST, results[i].time, results[i].point, kh_new_balls(pool, n),
                                         .bits = kh_precision_bits(precision)};
    }
    game.before = kh_batch_copy(scratch, &game.batch);
    while (descend(&game, -depth * M_LN2))
        try_jumps(&game);

    for (long i = 0; i < count; i++) {
        descent *down = game.descents + i;
        results[i].steps = game.batch.paths[i].steps;
        if (down->is_settled)
            continue;
        results[i].valuation = -fastest_growth(down, n);
        if (grows_steadily(down, n))
            results[i].status = KH_DIVERGES;
        down->is_settled = results[i].status == KH_DIVERGES || down->stages < HISTORY ||
                           fastest_growth(down, n) > KH_MAX_CAUCHY_GROWTH;
    }
    integrate(&game);
    /* The last stage may lie at the very limit of the precision, where a loop stalls by chance. */
    for (long i = 0; i < count; i++)
        if (!game.descents[i].is_settled)
            adopt(&game.batch, &game.before, i);
    integrate(&game);
    for (long i = 0; i < count * n; i++)
        kh_parts_to_ball(results[i / n].last + i % n, game.batch.points + 2 * i * parts, parts);
}
