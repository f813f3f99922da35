#include "polyhedral/polyhedral.h"

static kh_enumeration within_limits(kh_context *context, kh_budget *budget) {
    return (kh_enumeration){&context->random, budget, context->limits.paths, context->threads};
}

static kh_status explained(kh_status status, const kh_subdivision *subdivision, kh_context *context) {
    if (status == KH_OK || status == KH_GAVE_UP)
        return kh_limit_paths(&context->limits, subdivision->volume, context->error);
    return KH_FAIL(context->error, KH_LIMIT, KH_NOWHERE, "the mixed cells have determinants past the limit of 2^40");
}

kh_status kh_subdivide_for_paths(kh_subdivision *subdivision, kh_pool *pool, const kh_support *supports, long n,
                                 kh_context *context) {
    return explained(kh_subdivide(subdivision, pool, supports, n, within_limits(context, &KH_UNLIMITED)), subdivision,
                     context);
}

/* The system for which a start system is made. With a change of variables, both are in the new ones. */
typedef struct {
    kh_polys polys;
    const kh_change *change;
} plain_system;

static plain_system changed(kh_start *start, const kh_change *change) {
    start->section.arguments = change->forms;
    start->magnitudes = change->equations.count ? change->magnitudes : NULL;
    return (plain_system){change->equations, change};
}

static plain_system begin(kh_start *start, kh_pool *pool, const kh_task *task) {
    const kh_problem *problem = kh_start_init(start, pool, task, KH_AS_POLYNOMIALS, true)->problem;
    const kh_change *change = kh_change_for_powers(pool, problem);
    if (change)
        return changed(start, change);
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

static kh_status start_from_cells(kh_start *start, kh_pool *pool, const kh_subdivision *cells, plain_system system,
                                  const kh_task *task) {
    return start_from_equations(start, pool, cells,
                                task->attempt ? kh_sparse_equations(pool, cells, &task->context->random)
                                              : kh_nearby_equations(pool, cells, system.polys, task->context),
                                system, task);
}

kh_status kh_polyhedral_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    plain_system system = begin(start, pool, task);
    const bool *nonzero = system.change ? NULL : kh_problem_poles(pool, task->problem);
    kh_subdivision cells;
    double stable;
    KH_TRY(explained(
        kh_subdivide_affine(&cells, &stable, pool, system.polys, nonzero, within_limits(task->context, &KH_UNLIMITED)),
        &cells, task->context));
    start->stable_volume = system.change ? 0 : stable;
    return start_from_cells(start, pool, &cells, system, task);
}

kh_status kh_polyhedral_from_cells(kh_start *start, kh_pool *pool, const kh_subdivision *cells, double stable_volume,
                                   const kh_task *task) {
    plain_system system = begin(start, pool, task);
    start->stable_volume = stable_volume;
    return start_from_cells(start, pool, cells, system, task);
}

kh_status kh_polyhedral_section(kh_start *start, kh_pool *pool, const kh_change *change, const kh_subdivision *cells,
                                const kh_task *task) {
    return start_from_cells(start, pool, cells, changed(start, change), task);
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

    KH_TRY(kh_limit_paths(&task->context->limits, paths, task->context->error));
    kh_subdivision_add(&subdivision, pool, cell, lround(paths));
    return start_from_equations(start, pool, &subdivision,
                                kh_sparse_equations(pool, &subdivision, &task->context->random), system, task);
}
