/* Near time 0 a path is a Puiseux series. It descends in log t, and at each stage tries the jump to a regular end. At
 * the bottom, a coordinate that grows like a power of 1/t means divergence; otherwise Cauchy's integral over as many
 * turns as close the path gives the end (Morgan, Sommese and Wampler). */
#include "tracker/endgame.h"

#include "linear/small.h"

enum { HISTORY = 3, SAMPLES = 4, JUMP_STEPS = 10, MAX_WINDING = 1024 };

/* Slower growth would take a winding number above 200. */
static const double MIN_GROWTH = 0.005;

typedef struct {
    double logs[HISTORY];        /* of the times of the last stages, the latest first */
    kh_complex *points[HISTORY]; /* the points there */
    long stages;
    bool is_settled, is_at_bottom;
} descent;

typedef struct {
    kh_pool *pool;
    kh_context *context;
    kh_batch batch;
    kh_ending *endings;
    descent *descents;
    long n;
} endgame;

static kh_complex coordinate(const kh_batch *batch, long path, long j) {
    return kh_parts_rounded(kh_batch_point(batch, path) + 2 * j * batch->parts, batch->parts);
}

static kh_batch copy_of(kh_pool *pool, const endgame *game) {
    kh_batch copy = game->batch;
    copy.paths = KH_COPY(pool, kh_path, copy.paths, copy.count);
    copy.points = KH_COPY(pool, double, copy.points, copy.count * game->n * 2 * copy.parts);
    return copy;
}

static void adopt(endgame *game, const kh_batch *from, long path) {
    game->batch.paths[path] = from->paths[path];
    memcpy(kh_batch_point(&game->batch, path), kh_batch_point(from, path), game->n * 2 * from->parts * sizeof(double));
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
        oldest[j] = coordinate(&game->batch, path, j);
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
        if (rate > MIN_GROWTH && fabs(rate - rate_of(down, j, 1)) < 0.1 * rate && cabs(down->points[0][j]) > 1)
            return true;
    }
    return false;
}

static void try_jumps(endgame *game) {
    KH_SCRATCH(scratch);
    kh_batch jump = copy_of(scratch, game);
    jump.clock = KH_LINEAR;
    jump.min_radius = 0.1;
    jump.max_steps = JUMP_STEPS;
    jump.max_precision = KH_DOUBLE;
    for (long i = 0; i < jump.count; i++) {
        const descent *down = game->descents + i;
        bool is_candidate = !down->is_settled && !down->is_at_bottom && fastest_growth(down, game->n) < 0.1;
        jump.paths[i] = (kh_path){.time = exp(down->logs[0]),
                                  .precision = jump.paths[i].precision,
                                  .state = is_candidate ? KH_UNDER_WAY : KH_HALTED};
    }
    kh_track(&jump, game->context);
    for (long i = 0; i < jump.count; i++) {
        if (jump.paths[i].state != KH_ARRIVED)
            continue;
        adopt(game, &jump, i);
        game->descents[i].is_settled = true;
        game->endings[i].fate = KH_REGULAR;
        for (long j = 0; j < game->n; j++)
            game->endings[i].point[j] = coordinate(&jump, i, j);
    }
}

/* Returns false if no path is left to descend. One that stalls stays at its last stage, where it still has room. */
static bool descend(endgame *game, double bottom) {
    KH_SCRATCH(scratch);
    kh_batch next = copy_of(scratch, game);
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
        adopt(game, &next, i);
        remember(game, i);
    }
    return any;
}

/* How far the path is from where its loop began, in the parts of the highest order that differ. */
static double displacement(const endgame *game, const kh_batch *loop, long path) {
    const double *now = kh_batch_point(loop, path), *start = kh_batch_point(&game->batch, path);
    double distance = 0;
    for (long j = 0; j < 2 * game->n; j++) {
        double gap = 0;
        for (long k = 0; k < loop->parts; k++)
            gap += now[j * loop->parts + k] - start[j * loop->parts + k];
        distance = fmax(distance, fabs(gap) / (kh_size(coordinate(&game->batch, path, j / 2)) + 1));
    }
    return distance;
}

static void integrate(endgame *game) {
    KH_SCRATCH(scratch);
    long n = game->n, count = game->batch.count, circling = 0;
    kh_batch loop = copy_of(scratch, game);
    double *widest = KH_NEW(scratch, double, count);
    for (long i = 0; i < count; i++) {
        loop.paths[i].state = game->descents[i].is_settled ? KH_HALTED : KH_ARRIVED;
        circling += !game->descents[i].is_settled;
        if (!game->descents[i].is_settled)
            memset(game->endings[i].point, 0, n * sizeof(kh_complex));
    }
    for (long sample = 1; circling && sample <= (long)SAMPLES * MAX_WINDING; sample++) {
        for (long i = 0; i < count; i++) {
            if (loop.paths[i].state != KH_ARRIVED)
                continue;
            loop.paths[i].state = KH_UNDER_WAY;
            loop.paths[i].time =
                KH_COMPLEX(game->descents[i].logs[0], 2 * KH_PI / SAMPLES * (double)((sample - 1) % SAMPLES));
            loop.paths[i].end = loop.paths[i].time + KH_COMPLEX(0, 2 * KH_PI / SAMPLES);
        }
        kh_track(&loop, game->context);
        circling = 0;
        for (long i = 0; i < count; i++) {
            if (loop.paths[i].state != KH_ARRIVED)
                continue;
            kh_complex *sum = game->endings[i].point;
            const kh_complex *start = game->descents[i].points[0];
            for (long j = 0; j < n; j++)
                sum[j] += coordinate(&loop, i, j) - start[j];
            double distance = displacement(game, &loop, i);
            widest[i] = fmax(widest[i], distance);
            if (sample % SAMPLES ||
                distance > 1e-5 * widest[i] + exp2(-30 * (double)kh_parts(loop.paths[i].precision))) {
                circling++;
                continue;
            }
            for (long j = 0; j < n; j++)
                sum[j] = start[j] + sum[j] / (double)sample;
            game->endings[i].fate = sample > SAMPLES ? KH_SINGULAR : KH_SMOOTH;
            loop.paths[i].state = KH_HALTED;
        }
    }
}

void kh_endgame(kh_ending *endings, long count, kh_pool *pool, kh_homotopy *homotopy, double depth,
                kh_precision precision, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = homotopy->tape->unknowns, parts = kh_parts(precision);
    endgame game = {scratch,
                    context,
                    {.homotopy = homotopy,
                     .clock = KH_LOGARITHMIC,
                     .paths = KH_NEW(scratch, kh_path, count),
                     .count = count,
                     .points = KH_NEW(pool, double, count *n * 2 * parts),
                     .parts = parts,
                     .max_precision = precision,
                     .polishes = true},
                    endings,
                    KH_NEW(scratch, descent, count),
                    n};
    for (long i = 0; i < count; i++) {
        double *point = kh_batch_point(&game.batch, i);
        for (long j = 0; j < n; j++)
            kh_parts_set(point + 2 * j * parts, parts, endings[i].point[j]);
        game.batch.paths[i] = (kh_path){.time = log(endings[i].time), .precision = precision};
        for (long k = 0; k < HISTORY; k++)
            game.descents[i].points[k] = KH_NEW(scratch, kh_complex, n);
        remember(&game, i);
        endings[i] = (kh_ending){KH_LOST, endings[i].time, endings[i].point, point, parts};
    }
    while (descend(&game, -depth * M_LN2))
        try_jumps(&game);

    for (long i = 0; i < count; i++) {
        descent *down = game.descents + i;
        if (down->is_settled)
            continue;
        if (grows_steadily(down, n))
            endings[i].fate = KH_DIVERGES;
        down->is_settled = endings[i].fate == KH_DIVERGES || down->stages < HISTORY || fastest_growth(down, n) > 0.05;
    }
    integrate(&game);
}
