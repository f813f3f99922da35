#include "simplify/simplify.h"

#include "simplify/eliminate.h"
#include "simplify/factor.h"

/* The ranks take time cubic in the number of equations. */
enum { MAX_EQUATIONS = 600 };

kh_reduction kh_no_reduction(const kh_problem *problem) {
    return (kh_reduction){problem, .kept = problem, .smallest = problem};
}

long kh_reduction_dropped(const kh_reduction *reduction) {
    return reduction->given->equation_count - reduction->kept->equation_count;
}

long kh_reduction_eliminated(const kh_reduction *reduction) {
    return reduction->given->variables->size - reduction->smallest->variables->size;
}

static kh_problem *with_equations(kh_pool *pool, const kh_problem *problem, const long *places, long count) {
    kh_problem *part = kh_problem_copy(pool, problem, false);
    for (long i = 0; i < count; i++)
        KH_PUSH(pool, part->equations, part->equation_count, problem->equations[places[i]]);
    return part;
}

kh_problem *kh_reduction_select(kh_pool *pool, const kh_reduction *reduction, const kh_problem *problem) {
    return kh_reduction_dropped(reduction)
               ? with_equations(pool, problem, reduction->origins, reduction->kept->equation_count)
               : kh_problem_copy(pool, problem, true);
}

kh_reduction kh_simplify(kh_pool *pool, const kh_problem *problem) {
    kh_reduction reduction = kh_no_reduction(problem);
    if (problem->space->has_forms || problem->prime || problem->slack_bits || problem->equation_count < 2 ||
        problem->equation_count > MAX_EQUATIONS || !kh_problem_has_terms(problem) || !kh_problem_is_real(problem))
        return reduction;
    kh_split_common_factor(&reduction, pool);
    const kh_problem *cofactors = reduction.kept;
    kh_elimination elimination = kh_eliminate(pool, cofactors);
    long count = 0;
    for (long i = 0; i < problem->equation_count; i++)
        if (!elimination.is_redundant[i])
            KH_PUSH(pool, reduction.origins, count, i);
    if (count < problem->equation_count)
        reduction.kept = with_equations(pool, cofactors, reduction.origins, count);
    reduction.smallest = elimination.problem ? elimination.problem : reduction.kept;
    reduction.survivors = elimination.survivors;
    reduction.values = elimination.values;
    return reduction;
}

void kh_reduction_describe(kh_text *text, const kh_reduction *reduction) {
    long dropped = kh_reduction_dropped(reduction), eliminated = kh_reduction_eliminated(reduction);
    const char *lead = "Simplified: ";
    if (reduction->factor) {
        kh_text_printf(text, "%sa common factor of degree %ld split off", lead, kh_poly_degree(reduction->factor));
        lead = ", ";
    }
    if (dropped) {
        kh_text_printf(text, "%s%ld dependent equation%s dropped", lead, dropped, kh_plural(dropped));
        lead = ", ";
    }
    if (eliminated)
        kh_text_printf(text, "%s%ld variable%s eliminated by linear equations", lead, eliminated,
                       kh_plural(eliminated));
    if (reduction->factor || dropped || eliminated)
        kh_text_add(text, ".\n");
}
