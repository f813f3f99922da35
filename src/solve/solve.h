/* From a problem to an answer: takes the steps that the plan asks for. */
#ifndef KH_SOLVE_SOLVE_H
#define KH_SOLVE_SOLVE_H

#include "certify/family_bound.h"
#include "components/component.h"
#include "homotopy/family.h"
#include "plan/verdict.h"
#include "simplify/simplify.h"
#include "structure/structure.h"

typedef struct kh_answer {
    const kh_problem *problem;
    const kh_system *system; /* of the equations that are kept; null over a prime field, or with too few */
    kh_evidence evidence;
    kh_verdict verdict;
    kh_reduction reduction; /* as far as it was used; the evidence is about its kept problem */
    kh_solutions base_locus;
    kh_components components;
    kh_solutions near_solutions; /* which miss the equations by no more than the rounding of their decimals */
    /* If not null, the answer on the problem's cover, which holds the proof. This one is then in the job's own terms,
     * and its system has no tapes. */
    const struct kh_answer *covering;
    const long *shown; /* for each solution of the cover, its place in this list, or -1 */
} kh_answer;

static inline long kh_shown_place(const kh_answer *answer, long solved) {
    return answer->shown && solved >= 0 ? answer->shown[solved] : solved;
}

static inline const kh_answer *kh_answer_as_solved(const kh_answer *answer) {
    return answer->covering ? answer->covering : answer;
}

typedef struct {
    kh_pool *pool; /* owns what problems on one variety share */
    const kh_options *options;
    kh_context *context;
    kh_basis *basis;
    const kh_family *family;      /* if not null, the first attempt of its method starts from its solutions */
    const kh_solution_set *moved; /* if not null, where they went: that attempt has nothing left to track */
    kh_method moved_by;           /* the method of the family that they came from */
    const kh_family_bound *bound; /* may be null */
    bool may_shard;               /* the answer may list only this process's share */
    bool is_one_of_many;
    bool wants_no_bound; /* from above, but only boxes */
    kh_feed *feed;
} kh_solver;

/* `system` may be null, or the problem's own. With one, or with a family, the problem is not simplified. */
kh_status kh_solve(kh_answer *answer, kh_pool *pool, kh_solver *solver, const kh_problem *problem,
                   const kh_system *system);

/* A problem that only serves another: with no proof, and outside the checkpoint. */
kh_status kh_solve_aside(kh_answer *answer, kh_pool *pool, const kh_problem *problem, const kh_context *context);

/* Null unless the problem has a basis. */
kh_basis *kh_solver_basis(kh_solver *solver, const kh_problem *problem);

/* The homotopy that suits a problem. */
kh_method kh_default_method(const kh_problem *problem);

/* KH_UNSUITABLE, with the reason as the message, if the method cannot apply. */
kh_status kh_method_start(kh_start *start, kh_pool *pool, kh_method method, kh_solver *solver, const kh_task *task);

/* Gives the solver the family of all problems of this shape, by the job's first homotopy or the one that suits it. */
kh_status kh_solver_prepare(kh_solver *solver, const kh_problem *problem);

/* The problem with general linear equations added until it is square. */
kh_problem *kh_problem_sliced(kh_pool *pool, const kh_problem *problem, long count, kh_random *random);

#endif
