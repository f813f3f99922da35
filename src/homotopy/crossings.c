/* Two paths that have met give themselves away at a simple end, which they share. At a singular or infinite one they
 * would not, so those paths are taken back to a common time, where they must all differ. */
#include "homotopy/ends.h"

static kh_solution as_solution(kh_pool *pool, const kh_complex *point, long n) {
    kh_solution solution = kh_solution_new(pool, n);
    kh_random random = kh_random_stream(0, 0);
    memcpy(solution.point, point, n * sizeof *point);
    kh_solution_estimate(&solution, n, KH_CROSSING_DISTANCE, KH_CROSSING_DISTANCE / 100);
    for (long j = 0; j < n; j++)
        solution.key = kh_disc_of(solution.key.centre + kh_random_phase(&random) * point[j],
                                  solution.key.radius + 2 * solution.radii[j]);
    return solution;
}

void kh_ends_find_crossings(kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    long n = leg->route.unknowns, *chosen = NULL, count = 0;
    bool has_endgames = true;
    for (long i = 0; i < leg->route.count; i++) {
        if (leg->ends[i].tracked->state != KH_HALTED || leg->ends[i].kind == KH_END_SIMPLE)
            continue;
        KH_PUSH(scratch, chosen, count, i);
        has_endgames &= leg->ends[i].depth > 0;
    }
    if (count < 2)
        return;
    long *owners = KH_NEW(scratch, long, count);
    /* Paths that were given up in doubles are not worth more on the way back. */
    kh_batch back = {leg->route.legs[leg->route.leg_count - 1].homotopy,
                     KH_LOGARITHMIC,
                     KH_NEW(scratch, kh_path, count),
                     count,
                     KH_NEW(scratch, double, 2 * count * n),
                     1,
                     .options = kh_tracker_options_up_to(has_endgames ? KH_DOUBLE_DOUBLE : KH_DOUBLE),
                     .polishes = true};
    for (long i = 0; i < count; i++) {
        const kh_path_result *tracked = leg->ends[chosen[i]].tracked;
        back.paths[i] = (kh_path){.time = log(tracked->time), .end = log(KH_CROSSING_TIME)};
        memcpy(kh_batch_point(&back, i), tracked->point, n * sizeof *tracked->point);
    }
    kh_track(&back, leg->task->context);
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
            leg->ends[owners[i]].has_crossed = leg->ends[owners[firsts[i]]].has_crossed = true;
}
