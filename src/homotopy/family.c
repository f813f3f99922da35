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

const kh_solution_set *kh_family_solutions(const kh_family *family, kh_fibre fibre, const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_start *start = &family->start;
    if (!fibre.count || fibre.count < start->route.count || start->missing || start->caveat)
        return NULL;
    const kh_system *system = start->scaling
                                  ? kh_system_new(scratch, kh_problem_scaled(scratch, task->problem, start->scaling))
                                  : task->system;
    kh_probe *probe = kh_probe_new(scratch, system);
    kh_solution_set set = {{KH_NEW(task->pool, kh_solution, fibre.count), fibre.count},
                           .paths = KH_MAX(fibre.count, start->paths)};
    for (long i = 0; i < fibre.count; i++) {
        set.solutions.at[i] = kh_solution_new(task->pool, system->width);
        kh_unknowns_to_point(set.solutions.at[i].point, fibre.points + i * start->route.unknowns, system->problem,
                             start);
        kh_probe_normalise(probe, set.solutions.at + i);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, fibre.count);
    bool is_simple = kh_refine(outcomes, set.solutions, task->pool, system, 0, task->context) == KH_OK;
    for (long i = 0; i < fibre.count; i++)
        is_simple &= outcomes[i] == KH_REFINED;
    if (!is_simple)
        return NULL;
    kh_solutions_merge(&set.solutions, system->width);
    kh_solution_set_tally(&set);
    if (set.distinct < fibre.count || kh_solution_set_unscale(&set, start->scaling, task) != KH_OK)
        return NULL;
    return KH_COPY(task->pool, kh_solution_set, &set, 1);
}
