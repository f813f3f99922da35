#include "solve/uncover.h"

#include "base/sort.h"
#include "problem/cover.h"
#include "solutions/refine.h"

/* A root whose real part is 0 to this many digits is taken to lie on the cut, though that is not proved. */
enum { FIRST_DIGITS = 20, LAST_DIGITS = 80, OBJECTIVE_BITS = 36 };

typedef struct {
    kh_branch branch;
    bool is_kept, is_real, may_be_real; /* the second is proved */
    kh_complex objective;
    bool has_vague_objective;
} finding;

static void find_objective(finding *found, const kh_problem *problem, acb_srcptr balls) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    acb_ptr value = kh_new_balls(scratch, 1), centre = kh_new_balls(scratch, n);
    kh_cover_objective(value, problem, balls, found->may_be_real, kh_working_bits(balls, n));
    found->has_vague_objective = acb_rel_accuracy_bits(value) < OBJECTIVE_BITS;
    if (!acb_is_finite(value)) {
        for (long j = 0; j < n; j++)
            acb_get_mid(centre + j, balls + j);
        kh_cover_objective(value, problem, centre, found->may_be_real, kh_working_bits(balls, n));
    }
    found->objective = acb_contains_zero(value) ? 0 : kh_ball_midpoint(value);
}

static finding examine(const kh_problem *problem, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    acb_srcptr balls = kh_solution_balls(scratch, solution, problem->variables->size);
    finding found = {0};
    found.branch =
        kh_cover_branch(&found.is_real, problem,
                        (kh_enclosure){balls, solution->standing == KH_CERTIFIED,
                                       solution->is_real && !solution->may_be_nonreal, !solution->may_be_nonzero});
    found.is_kept =
        found.branch == KH_ON_BRANCH || (found.branch == KH_UNDECIDED && kh_cover_seems_on_branch(problem, balls));
    found.may_be_real = found.is_real || !kh_cover_misses_reals(problem, balls);
    if (found.is_kept && problem->cover->objective)
        find_objective(&found, problem, balls);
    return found;
}

static bool is_open(finding found) {
    return found.branch == KH_UNDECIDED || found.has_vague_objective ||
           (found.is_kept && found.may_be_real && !found.is_real);
}

/* The certificate gets the smaller box too. One that is not certified again is left as it was. */
static kh_status decide(finding *found, kh_solution *solution, kh_pool *pool, const kh_answer *covering,
                        const kh_solver *solver) {
    const kh_system *system = covering->system;
    *found = examine(system->problem, solution);
    for (long digits = FIRST_DIGITS;
         is_open(*found) && solution->multiplicity == 1 && !system->square.mixing && digits <= LAST_DIGITS;
         digits *= 4) {
        kh_solution finer = kh_solution_copy(pool, solution, system->width);
        kh_refinement outcome;
        KH_TRY(kh_refine(&outcome, (kh_solutions){&finer, 1}, pool, system, KH_MAX(digits, solver->options->digits),
                         solver->context));
        if (outcome != KH_REFINED)
            break;
        kh_decide_signs((kh_solutions){&finer, 1}, pool, system, KH_MAX(digits, solver->options->digits),
                        solver->context);
        *solution = finer;
        *found = examine(system->problem, solution);
    }
    return KH_OK;
}

static kh_solution shown_solution(kh_pool *pool, const kh_problem *problem, const kh_solution *solution,
                                  finding found) {
    KH_SCRATCH(scratch);
    long n = problem->cover->variables->size;
    acb_srcptr balls = kh_solution_balls(scratch, solution, problem->variables->size);

    kh_solution shown = kh_solution_copy(pool, solution, n);
    acb_ptr values = kh_new_balls(solution->precise ? pool : scratch, n);
    kh_cover_values(values, problem, balls, found.may_be_real, kh_working_bits(balls, problem->variables->size));
    kh_solution_set_precise(&shown, values, n);
    shown.precise = solution->precise ? values : NULL;
    shown.rational = kh_cover_is_rational(problem) ? solution->rational : NULL;
    shown.is_real = found.may_be_real;
    shown.may_be_nonreal = found.may_be_real && !found.is_real;
    shown.standing = found.branch == KH_UNDECIDED ? KH_APPROXIMATE : shown.standing;
    if (problem->cover->objective)
        kh_solution_traits(&shown, pool)->objective = found.objective;
    return shown;
}

static kh_solutions shown_list(kh_pool *pool, const kh_problem *problem, kh_solutions list) {
    kh_solutions shown = {0};
    for (long i = 0; i < list.count; i++) {
        finding found = examine(problem, list.at + i);
        if (found.is_kept)
            KH_PUSH(pool, shown.at, shown.count, shown_solution(pool, problem, list.at + i, found));
    }
    return shown;
}

/* A method that only counted has a count in the job's terms only if it agrees with the list. */
static void uncover_set(kh_solution_set *set, kh_pool *pool, const kh_answer *answer) {
    const kh_solution_set *listed = &answer->evidence.set, *covered = &answer->covering->evidence.set;
    set->traced_paths = 0;
    if (!set->is_counted_only) {
        set->solutions = shown_list(pool, answer->covering->problem, set->solutions);
        kh_solution_set_tally(set);
    } else if (set->with_multiplicity >= 0) {
        set->with_multiplicity =
            KH_MAX(0, set->with_multiplicity - covered->with_multiplicity + listed->with_multiplicity);
        set->distinct = set->distinct < 0 ? -1 : KH_MAX(0, set->distinct - covered->distinct + listed->distinct);
    }
}

static int listed_first(const void *context, long a, long b) {
    const kh_solution *at = context;
    if (at[a].is_real != at[b].is_real)
        return at[a].is_real ? -1 : 1;
    return at[a].traits && at[b].traits ? KH_COMPARE(creal(at[a].traits->objective), creal(at[b].traits->objective))
                                        : 0;
}

/* What is proved to be off a branch leaves the upper bound; what is proved to be on all of them is the lower one. */
static void count_proved(kh_proof *proof, const kh_solution *solution, finding found) {
    bool is_multiple = solution->multiplicity > 1 && proof->multiple_weight;
    if (solution->standing != KH_CERTIFIED && !is_multiple)
        return;
    if (found.branch == KH_OFF_BRANCH && proof->upper >= 0)
        proof->upper -= (double)solution->multiplicity;
    if (is_multiple && found.branch != KH_ON_BRANCH) {
        proof->multiple--;
        proof->multiple_weight -= solution->multiplicity;
    }
    if (is_multiple || found.branch != KH_ON_BRANCH)
        return;
    proof->lower++;
    proof->real += found.is_real;
    proof->nonreal += !found.may_be_real;
}

static kh_status uncover_list(kh_answer *answer, kh_pool *pool, const kh_solver *solver) {
    KH_SCRATCH(scratch);
    const kh_answer *covering = answer->covering;
    kh_solutions list = covering->evidence.set.solutions, kept = {0}, *shown = &answer->evidence.set.solutions;
    kh_proof *proof = &answer->evidence.proof;
    long *origins = KH_NEW(scratch, long, list.count), *places = KH_NEW(pool, long, list.count), undecided = 0;
    proof->lower = proof->real = proof->nonreal = 0;
    for (long i = 0; i < list.count; i++) {
        finding found;
        KH_TRY(decide(&found, list.at + i, pool, covering, solver));
        if (proof->is_wanted)
            count_proved(proof, list.at + i, found);
        undecided += found.branch == KH_UNDECIDED;
        places[i] = -1;
        origins[kept.count] = i;
        if (found.is_kept)
            KH_PUSH(scratch, kept.at, kept.count, shown_solution(pool, covering->problem, list.at + i, found));
    }
    const long *order = kh_sorted_indices(scratch, kept.count, listed_first, kept.at);
    *shown = (kh_solutions){KH_NEW(pool, kh_solution, kept.count), kept.count};
    for (long i = 0; i < kept.count; i++) {
        shown->at[i] = kept.at[order[i]];
        places[origins[order[i]]] = i;
    }
    answer->shown = places;
    kh_solution_set_tally(&answer->evidence.set);
    if (undecided && proof->is_wanted)
        kh_remark(pool, &answer->verdict.notes,
                  "at %ld point%s a square root seems to lie on its branch cut, and that is not proved", undecided,
                  kh_plural(undecided));
    return KH_OK;
}

/* A curve of the cover may lie off the branches, wholly or but for some points. */
static void judge_curves(kh_answer *answer, kh_pool *pool) {
    kh_verdict *verdict = &answer->verdict;
    if (answer->problem->cover->branching < 2)
        return;
    if (!kh_proof_shows_finite(&answer->covering->evidence.proof, answer->covering->problem))
        answer->evidence.proof.upper = -1;
    if (verdict->finite != KH_NOT_FINITE)
        return;
    verdict->finite = KH_FINITE_UNCHECKED;
    kh_remark(pool, &verdict->doubts,
              "with its roots squared the job has a curve of solutions, and which of its points are on the principal "
              "branches is not decided");
}

static void judge_constants(kh_answer *answer, kh_pool *pool) {
    const kh_evidence *covered = &answer->covering->evidence;
    if (!answer->covering->problem->slack_bits)
        return;
    /* Rounding can make a curve, or take one away, or put a solution on a pole. */
    bool is_full = kh_proof_shows_finite(&covered->proof, answer->covering->problem);
    bool may_have_lost = covered->proof.is_wanted && !kh_proof_is_complete(&covered->proof) &&
                         (answer->covering->problem->nonzero.count || !covered->set.distinct);
    if (!is_full && answer->verdict.finite != KH_NOT_FINITE)
        answer->verdict.finite = KH_FINITE_UNCHECKED;
    if (covered->demand.is_overdetermined || may_have_lost ||
        (covered->proof.is_wanted && covered->proof.lower < covered->set.with_multiplicity))
        kh_remark(pool, &answer->verdict.doubts,
                  "the answer may depend on exact relations among the transcendental constants, which were rounded to "
                  "%ld bits",
                  answer->covering->problem->slack_bits);
    answer->verdict.miss_probability = 0;
}

kh_status kh_uncover(kh_answer *answer, kh_pool *pool, const kh_solver *solver) {
    const kh_problem *problem = answer->problem;
    kh_evidence *evidence = &answer->evidence;
    kh_verdict *verdict = &answer->verdict;
    answer->covering = KH_COPY(pool, kh_answer, answer, 1);
    evidence->problem = answer->problem = kh_problem_as_typed(pool, problem);
    answer->reduction = kh_no_reduction(answer->problem);
    if (answer->system)
        answer->system = KH_COPY(pool, kh_system, (&(kh_system){answer->problem, .width = answer->problem->m}), 1);
    if (evidence->algebraic.exact && kh_cover_is_rational(problem)) {
        kh_exact *exact = KH_COPY(pool, kh_exact, evidence->algebraic.exact, 1);
        exact->count = answer->problem->m;
        evidence->algebraic.exact = exact;
    } else if (evidence->algebraic.exact) {
        evidence->algebraic.exact = NULL;
        if (solver->options->is_rational)
            kh_remark(pool, &verdict->notes,
                      "with roots, angles or irrational constants, the solutions have no exact representation over Q");
    }
    if (!problem->prime) {
        KH_TRY(uncover_list(answer, pool, solver));
        for (kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++)
            uncover_set(&run->set, pool, answer);
        uncover_set(&evidence->algebraic.set, pool, answer);
        evidence->set.traced_paths = 0;
        evidence->unmatched = shown_list(pool, problem, evidence->unmatched);
        judge_curves(answer, pool);
        judge_constants(answer, pool);
        kh_verdict_recount(verdict, evidence);
    }
    return KH_OK;
}
