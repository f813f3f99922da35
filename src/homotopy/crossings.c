/* Two paths that have met give themselves away at a simple end, which they share. At a singular or infinite one they
 * would not, so those paths are taken back to a common time, where they must all differ. */
#include "homotopy/ends.h"

static const double COMMON_TIME = 0.1, SAME_POINT = 1e-8;

/* In operations for one Jacobian, over all the paths. Past this, a count is the cheaper way to see that none is
 * missing. */
static const double DEAR_WORK = 2e6;

static kh_solution as_solution(kh_pool *pool, const kh_complex *point, long n) {
    kh_solution solution = kh_solution_new(pool, n);
    kh_random random = kh_random_stream(0, 0);
    memcpy(solution.point, point, n * sizeof *point);
    kh_solution_estimate(&solution, n, SAME_POINT, SAME_POINT / 100);
    for (long j = 0; j < n; j++)
        solution.key = kh_disc_of(solution.key.centre + kh_random_phase(&random) * point[j],
                                  solution.key.radius + 2 * solution.radii[j]);
    return solution;
}

void kh_ends_find_crossings(kh_voyage *voyage, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    long n = voyage->route.unknowns, *owners = KH_NEW(scratch, long, count);
    double work = (double)count * voyage->task->system->newton->stages[KH_SLOPES].flops;
    if (count < 2 || (work > DEAR_WORK && kh_ends_match_count(voyage)))
        return;
    kh_batch back = {voyage->route.legs[voyage->route.leg_count - 1].homotopy,
                     KH_LOGARITHMIC,
                     KH_NEW(scratch, kh_path, count),
                     count,
                     KH_NEW(scratch, double, 2 * count * n),
                     1,
                     .max_precision = KH_DOUBLE_DOUBLE,
                     .polishes = true};
    for (long i = 0; i < count; i++) {
        const kh_stop *stop = voyage->ends[chosen[i]].stop;
        back.paths[i] = (kh_path){.time = log(stop->time), .end = log(COMMON_TIME)};
        memcpy(kh_batch_point(&back, i), stop->point, n * sizeof *stop->point);
    }
    kh_track(&back, voyage->task->context);
    kh_solutions points = {0};
    for (long i = 0; i < count; i++) {
        if (back.paths[i].state != KH_ARRIVED)
            continue;
        owners[points.count] = chosen[i];
        KH_PUSH(scratch, points.at, points.count,
                as_solution(scratch, (const kh_complex *)kh_batch_point(&back, i), n));
    }
    const long *firsts = kh_solutions_cluster(scratch, points, n);
    for (long i = 0; i < points.count; i++)
        if (firsts[i] != i)
            voyage->ends[owners[i]].has_crossed = voyage->ends[owners[firsts[i]]].has_crossed = true;
}
