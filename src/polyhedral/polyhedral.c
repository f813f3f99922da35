#include "polyhedral/polyhedral.h"

kh_status kh_subdivide_for_paths(kh_subdivision *subdivision, double *stable, kh_pool *pool, const kh_support *supports,
                                 long n, const bool *nonzero, kh_context *context) {
    kh_status status = kh_subdivide_stably(subdivision, stable, pool, supports, n, nonzero,
                                           (kh_enumeration){&context->random, &KH_UNLIMITED, context->limits.paths});
    if (status == KH_OK || status == KH_GAVE_UP)
        return kh_limit_paths(&context->limits, subdivision->volume, context->error);
    return KH_FAIL(context->error, KH_LIMIT, KH_NOWHERE, "the mixed cells have determinants past the limit of 2^40");
}

/* Sets up the start, and returns the plain system that it is for. */
static kh_polys plain_system(kh_start *start, kh_pool *pool, const kh_task *task) {
    bool is_squared_up;
    task = kh_start_init(start, pool, task, KH_AS_POLYNOMIALS, true);
    kh_section target = kh_target_section(&is_squared_up, pool, task->problem, start);
    start->section.arguments = target.arguments;
    return target.forms;
}

static void start_from_equations(kh_start *start, kh_pool *pool, const kh_subdivision *subdivision,
                                 const kh_terms *equations, const kh_task *task) {
    start->route = kh_sparse_route(pool, subdivision, equations, NULL);
    for (long i = 0; i < subdivision->n; i++)
        kh_polys_push(pool, &start->section.forms, kh_poly_from_terms(pool, task->problem->variables, equations + i));
}

/* Where solutions with a zero coordinate are possible, the start system gets constant terms (Li and Wang). */
kh_status kh_polyhedral_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    kh_polys polys = plain_system(start, pool, task);
    long n = polys.count;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    bool *nonzero = KH_NEW(pool, bool, n);
    for (long i = 0; i < n; i++) {
        supports[i] = kh_support_of(pool, polys.at[i], false);
        nonzero[i] = kh_problem_is_pole(task->problem, i);
    }
    kh_subdivision subdivision;
    double stable;
    KH_TRY(kh_subdivide_for_paths(&subdivision, &stable, pool, supports, n, nonzero, task->context));
    if (stable > subdivision.volume) {
        for (long i = 0; i < n; i++)
            supports[i] = kh_support_of(pool, polys.at[i], true);
        KH_TRY(kh_subdivide_for_paths(&subdivision, NULL, pool, supports, n, NULL, task->context));
    }
    start->stable_volume = stable;
    start_from_equations(start, pool, &subdivision,
                         task->attempt ? kh_sparse_equations(pool, &subdivision, &task->context->random)
                                       : kh_nearby_equations(pool, &subdivision, polys, task->context),
                         task);
    return KH_OK;
}

kh_status kh_total_degree_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    kh_polys polys = plain_system(start, pool, task);
    long n = polys.count;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    kh_subdivision subdivision = {n, supports, KH_NEW(pool, long *, n), .is_unmixed = false};
    int *cell = KH_NEW(pool, int, 2 * n);
    double paths = 1;
    for (long i = 0; i < n; i++) {
        int *points = KH_NEW(pool, int, 2 * n);
        paths *= points[n + i] = (int)KH_MAX(kh_poly_degree(polys.at[i]), 1);
        supports[i] = (kh_support){2, points};
        subdivision.lifts[i] = KH_NEW(pool, long, 2);
        cell[2 * i + 1] = 1;
    }
    KH_TRY(kh_limit_paths(&task->context->limits, paths, task->context->error));
    kh_subdivision_add(&subdivision, pool, cell, lround(paths));
    start_from_equations(start, pool, &subdivision, kh_sparse_equations(pool, &subdivision, &task->context->random),
                         task);
    return KH_OK;
}
