#include "solve/survey.h"

#include "algebraic/algebraic.h"
#include "homotopy/levels.h"

/* A further search may take this share of the work that the best start so far would. */
static const double SEARCH_SHARE = 0.25;

static const kh_structure *cheaper(const kh_structure *best, const kh_structure *other) {
    return other && (!best || other->work < best->work) ? other : best;
}

const kh_structure *kh_survey_starts(kh_pool *pool, const kh_reduction *reduction, double allowance, bool takes_plain,
                                     kh_context *context) {
    const kh_problem *problems[] = {reduction->smallest, reduction->kept};
    const kh_structure *best = NULL;
    for (long i = 0; i <= (problems[1] != problems[0]); i++) {
        if (takes_plain)
            best = cheaper(best, kh_structure_plain(pool, problems[i],
                                                    (kh_budget){best ? SEARCH_SHARE * best->work : allowance},
                                                    best ? best->paths : context->limits.paths, context));
        /* A guess is cheap to try on a small problem, where it tells the user something too. */
        double share = best && i ? SEARCH_SHARE * best->work : fmax(allowance, best ? SEARCH_SHARE * best->work : 0);
        best = cheaper(best, kh_structure_find(pool, problems[i], (kh_budget){share}, context->threads));
    }
    return best;
}

long kh_survey_level(const kh_problem *problem, double allowance, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_algebraic_result result;
    kh_task task = {scratch, kh_general_level(scratch, problem, &context->random), .context = context};
    if (kh_algebraic_solve(&result, &task, (kh_algebraic_request){.budget = {allowance}, .wants_count_only = true}) !=
            KH_OK ||
        result.set.is_positive_dimensional)
        return -1;
    return result.set.with_multiplicity;
}
