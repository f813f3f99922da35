#include "polyhedral/polyhedral.h"

#include "problem/change.h"

#include <float.h>

kh_status kh_subdivide_for_paths(kh_subdivision *subdivision, double *stable, kh_pool *pool, const kh_support *supports,
                                 long n, const bool *nonzero, kh_context *context) {
    kh_status status = kh_subdivide_stably(subdivision, stable, pool, supports, n, nonzero,
                                           (kh_enumeration){&context->random, &KH_UNLIMITED, context->limits.paths});
    if (status == KH_OK || status == KH_GAVE_UP)
        return kh_limit_paths(&context->limits, subdivision->volume, context->error);
    return KH_FAIL(context->error, KH_LIMIT, KH_NOWHERE, "the mixed cells have determinants past the limit of 2^40");
}

/* The system for which a start system is made. With a change of variables, both are in the new ones. */
typedef struct {
    kh_polys polys;
    const kh_change *change;
} plain_system;

static plain_system begin(kh_start *start, kh_pool *pool, const kh_task *task) {
    const kh_problem *problem = kh_start_init(start, pool, task, KH_AS_POLYNOMIALS, true)->problem;
    const kh_change *change = kh_change_for_powers(pool, problem);
    if (change) {
        start->section.arguments = change->forms;
        start->magnitudes = change->equations.count ? change->magnitudes : NULL;
        return (plain_system){change->equations, change};
    }
    kh_section target = kh_target_section(&(bool){false}, pool, problem, start);
    start->section.arguments = target.arguments;
    return (plain_system){target.forms, NULL};
}

/* The last leg is in the problem's variables, so the route ends before it, and its points are changed back. */
static kh_status change_back(kh_start *start, kh_pool *pool, const kh_change *change, const kh_task *task) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_start_settle(start, pool, task));
    const kh_route *route = &start->route;
    long n = route->unknowns;
    kh_complex *points = KH_NEW(pool, kh_complex, route->count * n), *u = KH_NEW(scratch, kh_complex, n);
    for (long path = 0; path < route->count; path++) {
        route->start(u, NULL, route->subject, path);
        for (long j = 0; j < n; j++)
            points[path * n + j] = kh_poly_value(NULL, change->inverse.at[j], u);
    }
    start->route = kh_route_from_points(pool, points, route->count, n);
    return KH_OK;
}

static kh_status start_from_equations(kh_start *start, kh_pool *pool, const kh_subdivision *subdivision,
                                      const kh_terms *equations, plain_system system, const kh_task *task) {
    start->route = kh_sparse_route(pool, subdivision, equations, NULL);
    for (long i = 0; i < subdivision->n; i++)
        kh_polys_push(pool, &start->section.forms, kh_poly_from_terms(pool, task->problem->variables, equations + i));
    return system.change ? change_back(start, pool, system.change, task) : KH_OK;
}

/* Where solutions with a zero coordinate are possible, the start system gets constant terms (Li and Wang). */
kh_status kh_polyhedral_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    plain_system system = begin(start, pool, task);
    kh_polys polys = system.polys;
    long n = polys.count;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    bool *nonzero = KH_NEW(pool, bool, n);
    for (long i = 0; i < n; i++) {
        supports[i] = kh_support_of(pool, polys.at[i], false);
        nonzero[i] = !system.change && kh_problem_is_pole(task->problem, i);
    }
    kh_subdivision subdivision;
    double stable;
    KH_TRY(kh_subdivide_for_paths(&subdivision, &stable, pool, supports, n, nonzero, task->context));
    if (stable > subdivision.volume) {
        for (long i = 0; i < n; i++)
            supports[i] = kh_support_of(pool, polys.at[i], true);
        KH_TRY(kh_subdivide_for_paths(&subdivision, NULL, pool, supports, n, NULL, task->context));
    }
    start->stable_volume = system.change ? 0 : stable;
    return start_from_equations(start, pool, &subdivision,
                                task->attempt ? kh_sparse_equations(pool, &subdivision, &task->context->random)
                                              : kh_nearby_equations(pool, &subdivision, polys, task->context),
                                system, task);
}

kh_status kh_total_degree_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    plain_system system = begin(start, pool, task);
    long n = task->problem->variables->size;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    kh_subdivision subdivision = {n, supports, KH_NEW(pool, long *, n), .is_unmixed = false};
    int *cell = KH_NEW(pool, int, 2 * n);
    double paths = 1;
    for (long i = 0; i < n; i++) {
        int *points = KH_NEW(pool, int, 2 * n);
        long degree = system.polys.count && system.polys.at[i] ? kh_poly_degree(system.polys.at[i])
                                                               : task->problem->equations[i].degree;
        paths *= points[n + (system.change ? system.change->partners[i] : i)] = (int)KH_MAX(degree, 1);
        supports[i] = (kh_support){2, points};
        subdivision.lifts[i] = KH_NEW(pool, long, 2);
        cell[2 * i + 1] = 1;
    }
    for (long i = 0; !start->magnitudes && !kh_problem_has_terms(task->problem) && i < n; i++)
        if (!task->problem->equations[i].form && task->problem->equations[i].typed->bits > DBL_MAX_EXP)
            return KH_FAIL(task->context->error, KH_LIMIT, KH_NOWHERE,
                           "an equation is past the limit on terms, and its values are past the range of doubles");
    KH_TRY(kh_limit_paths(&task->context->limits, paths, task->context->error));
    kh_subdivision_add(&subdivision, pool, cell, lround(paths));
    return start_from_equations(start, pool, &subdivision,
                                kh_sparse_equations(pool, &subdivision, &task->context->random), system, task);
}
