#include "homotopy/family.h"

#include "homotopy/ends.h"
#include "homotopy/units.h"
#include "solutions/refine.h"

static bool are_same(kh_polys a, kh_polys b) {
    for (long i = 0; i < a.count && a.count == b.count; i++)
        if (!kh_poly_equal(a.at[i], b.at[i]))
            return false;
    return a.count == b.count;
}

bool kh_problems_share_variety(const kh_problem *a, const kh_problem *b) {
    return a->space == b->space && a->prime == b->prime && a->block_count == b->block_count &&
           a->variables->size == b->variables->size && are_same(a->basis, b->basis) && are_same(a->ideal, b->ideal);
}

bool kh_family_has(const kh_family *family, const kh_problem *problem) {
    const kh_problem *known = family->problem;
    bool fits = problem->equation_count == known->equation_count && kh_problems_share_variety(problem, known);
    for (long i = 0; fits && !family->homotopy && i < problem->equation_count; i++) {
        const kh_equation *a = problem->equations + i, *b = known->equations + i;
        fits = a->degree == b->degree && a->block == b->block && a->is_implied == b->is_implied;
    }
    return fits;
}

kh_family *kh_family_in_parameters(kh_pool *pool, const kh_parametric *parametric) {
    kh_family family = {.problem = parametric->problem,
                        .is_partial = true,
                        .parametric = parametric,
                        .homotopy = kh_parameter_homotopy(pool, parametric),
                        .group = kh_group_new(pool, parametric),
                        .values = kh_parametric_point(pool, parametric, parametric->problem->parameters)};
    return KH_COPY(pool, kh_family, &family, 1);
}

void kh_family_settle(kh_family *family, kh_pool *pool, const kh_orbits *general) {
    long n = general->points.n;
    kh_complex *leaders = KH_NEW(pool, kh_complex, general->count * n);
    for (long i = 0; i < general->count; i++)
        memcpy(leaders + i * n, kh_orbit_leader(general, i), n * sizeof *leaders);
    family->start.route = kh_route_from_points(pool, leaders, general->count, n);
    family->values = KH_COPY(pool, kh_complex, general->parameters, family->parametric->count);
    family->count = general->points.count;
}

static long solution_count(const kh_family *family) {
    return family->parametric ? family->count : family->start.route.count;
}

bool kh_fibre_is_full(kh_fibre fibre, const kh_family *family) {
    return fibre.count && fibre.count >= solution_count(family) && !family->start.missing && !family->start.caveat;
}

kh_status kh_fibre_solutions(kh_solution_set *set, const kh_family *family, kh_fibre fibre, const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_start *start = &family->start;
    const kh_system *system = start->scaling
                                  ? kh_system_new(scratch, kh_problem_scaled(scratch, task->problem, start->scaling))
                                  : task->system;
    kh_probe *probe = kh_probe_new(scratch, system);
    kh_solutions list = {KH_NEW(task->pool, kh_solution, fibre.count), fibre.count};
    for (long i = 0; i < fibre.count; i++) {
        list.at[i] = kh_solution_new(task->pool, system->width);
        kh_unknowns_to_point(list.at[i].point, fibre.points + i * start->route.unknowns, system->problem, start);
        kh_probe_normalise(probe, list.at + i);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, fibre.count);
    KH_TRY(kh_refine(outcomes, list, task->pool, system, 0, task->context));
    *set = (kh_solution_set){{list.at, 0},
                             .paths = KH_MAX(start->route.count, start->paths),
                             .stopped_idle = family->stopped_idle,
                             .is_positive_dimensional = family->has_curve && kh_problem_digest(task->problem) ==
                                                                                 kh_problem_digest(family->problem)};
    for (long i = 0; i < fibre.count; i++)
        if (outcomes[i] == KH_REFINED)
            list.at[set->solutions.count++] = list.at[i];
    kh_solutions_merge(&set->solutions, system->width);
    kh_solution_set_tally(set);
    set->failed_paths = KH_MIN(set->paths, KH_MAX(0, solution_count(family) - set->distinct));
    return kh_solution_set_unscale(set, start->scaling, task);
}

const kh_solution_set *kh_family_solutions(const kh_family *family, kh_fibre fibre, const kh_task *task) {
    kh_solution_set *set = KH_NEW(task->pool, kh_solution_set, 1);
    return kh_fibre_is_full(fibre, family) && kh_fibre_solutions(set, family, fibre, task) == KH_OK &&
                   !set->failed_paths
               ? set
               : NULL;
}
