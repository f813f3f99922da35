#include "structure/structure.h"

#include "khovanskii/khovanskii.h"

static bool is_plain_and_square(const kh_problem *problem) {
    return !problem->space->has_forms && !problem->prime && problem->equation_count == problem->variables->size &&
           problem->equation_count > 1 && kh_problem_has_terms(problem);
}

const kh_structure *kh_structure_find(kh_pool *pool, const kh_problem *problem, kh_budget budget, int threads) {
    static bool (*const guesses[])(kh_structure *, kh_pool *,
                                   kh_guessing *) = {kh_guess_isotropic, kh_guess_typed_blocks, kh_guess_ratio_blocks};
    KH_SCRATCH(scratch);
    /* High powers need their own coordinates more than they need fewer paths. */
    if (!is_plain_and_square(problem) || kh_change_for_powers(scratch, problem))
        return NULL;
    kh_random random = kh_random_stream(0, 0);
    kh_guessing given = kh_guessing_new(scratch, problem, (kh_enumeration){&random, &budget, .threads = threads});
    const kh_structure *best = NULL;
    for (long g = 0; g < KH_COUNT(guesses) && budget.left > 0; g++) {
        kh_pool *own = kh_pool_child(pool);
        kh_structure *guess = KH_NEW(own, kh_structure, 1);
        if (!guesses[g](guess, own, &given)) {
            kh_pool_clear(own);
            continue;
        }
        guess->problem = problem;
        guess->paths = given.how.most = guess->cells.volume;
        guess->work = guess->paths * given.path_work;
        /* A further guess cannot save more than is left to do. */
        budget.left = fmin(budget.left, guess->work);
        best = guess;
    }
    return best;
}

const kh_structure *kh_structure_plain(kh_pool *pool, const kh_problem *problem, kh_budget budget, double most,
                                       kh_context *context) {
    kh_structure *plain = KH_NEW(pool, kh_structure, 1);
    *plain = (kh_structure){KH_POLYHEDRAL, .problem = problem};
    if (kh_subdivide_affine(&plain->cells, &plain->stable_volume, pool, kh_problem_polynomials(pool, problem),
                            kh_problem_poles(pool, problem),
                            (kh_enumeration){&context->random, &budget, most, context->threads}) != KH_OK)
        return NULL;
    plain->paths = plain->cells.volume;
    plain->work = plain->paths * kh_path_work(problem);
    return plain;
}

kh_status kh_structure_start(kh_start *start, kh_pool *pool, const kh_structure *structure, const kh_task *task) {
    KH_TRY(kh_limit_paths(&task->context->limits, structure->paths, task->context->error));
    if (!structure->phrase)
        return kh_polyhedral_from_cells(start, pool, &structure->cells, structure->stable_volume, task);
    task = kh_start_init(start, pool, task, KH_AS_POLYNOMIALS, false);
    if (structure->basis)
        return kh_khovanskii_section(start, pool, structure->basis, &structure->cells, task);
    return kh_polyhedral_section(
        start, pool, kh_change_new(pool, task->problem, structure->forms, structure->inverse, start->scaling),
        &structure->cells, task);
}
