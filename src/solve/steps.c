#include "solve/steps.h"

#include "base/network.h"
#include "homotopy/levels.h"
#include "homotopy/shards.h"
#include "solutions/rational_points.h"
#include "solutions/refine.h"
#include "solve/bounds.h"
#include "solve/smaller.h"
#include "solve/survey.h"

#include <limits.h>

/* A path takes about this many steps, and the tracker does this many operations in a unit of work. */
static const double STEPS_PER_PATH = 500, FLOPS_PER_UNIT = 30;

/* A count that gave up starts afresh, so it is tried again only with this many times the allowance. */
static const double RETRY_FACTOR = 2;
/* Points, too, begin with the count, and take at least this many times its work. */
static const double RECOUNT_FACTOR = 8;

static bool is_listed_method(const kh_solving *state, kh_step step) {
    return step.depth > KH_COUNT_ONLY ||
           !(state->evidence->demand.names_homotopy || state->solver->family || state->evidence->demand.is_quick);
}

/* Its solutions are of no use to a feed until they are lifted. */
static kh_task on_smallest(const kh_solving *state, kh_task task) {
    task.problem = state->smaller->problem;
    task.system = state->smaller;
    task.feed = NULL;
    return task;
}

/* A further attempt that gets less far leaves what an earlier one found. */
static kh_status consult_algebra(kh_solving *state, kh_step step) {
    KH_STAGE("algebra");
    kh_evidence *evidence = state->evidence;
    const kh_options *options = state->solver->options;
    bool counts_only = step.depth == KH_COUNT_ONLY;
    bool is_enough =
        counts_only || (step.depth == KH_CHEAP_POINTS && step.work < RECOUNT_FACTOR * evidence->algebraic.count_work);
    if ((is_enough && evidence->has_algebraic) || step.work < RETRY_FACTOR * state->vain_count)
        return KH_OK;
    kh_algebraic_request request = {.budget = {step.work},
                                    .wants_exact = evidence->demand.wants_exact,
                                    .wants_count_only = counts_only,
                                    .wants_points = step.depth == KH_ALL_POINTS,
                                    .wants_no_bound = evidence->demand.wants_no_bound,
                                    .degree = options->degree,
                                    .degree_place = options->degree_place,
                                    .digits = options->digits,
                                    .known = evidence->set.solutions,
                                    .may_keep_known = evidence->demand.wants_exact &&
                                                      !evidence->demand.names_algebraic &&
                                                      !evidence->demand.is_overdetermined && !evidence->problem->cover,
                                    .places = state->smaller ? state->reduction->survivors : NULL};
    if (!counts_only && evidence->problem->space->has_map)
        request.basis = kh_solver_basis(state->solver, evidence->problem);
    kh_algebraic_result result;
    kh_task task = state->smaller ? on_smallest(state, state->task) : state->task;
    kh_status status = kh_algebraic_solve(&result, &task, request);
    if (kh_is_interrupted())
        return KH_INTERRUPTED;
    if (status == KH_GAVE_UP && isinf(step.work))
        return KH_FAIL(state->task.context->error, KH_LIMIT, KH_NOWHERE,
                       "the algebraic method is past its limit of work");
    if (status == KH_GAVE_UP && counts_only && !evidence->problem->space->has_forms)
        state->vain_count = step.work;
    if (isfinite(step.work) && (status == KH_GAVE_UP || status == KH_LIMIT))
        return KH_OK;
    KH_TRY(status);
    if (state->smaller)
        KH_TRY(kh_lift_algebraic(&result, state->reduction, &state->task, options->digits));
    if (evidence->proof.is_wanted && !task.problem->slack_bits)
        kh_offer_bound(state, KH_BY_PRIME, (double)result.upper, task.problem);
    if (result.set.with_multiplicity >= 0 || !kh_evidence_has_count(evidence))
        evidence->algebraic = result;
    evidence->has_algebraic = true;
    return KH_OK;
}

static kh_status eliminate(kh_solving *state, kh_step step) {
    kh_evidence *evidence = state->evidence;
    double began = kh_seconds();
    evidence->algebraic_attempts = step.depth == evidence->depth ? evidence->algebraic_attempts + 1 : 1;
    evidence->depth = step.depth;
    KH_TRY(consult_algebra(state, step));
    if (!is_listed_method(state, step))
        return KH_OK;
    kh_method_run *run = kh_evidence_enter(evidence, KH_ALGEBRAIC);
    run->skipped = evidence->has_algebraic ? NULL
                   : !kh_problem_has_terms(evidence->problem)
                       ? KH_LACKS_TERMS
                       : "it would take far more work than the homotopy; name it in `methods` to insist";
    run->set = evidence->algebraic.set;
    run->attempts++;
    run->seconds += kh_seconds() - began;
    kh_evidence_weigh(evidence, state->pool);
    return KH_OK;
}

static const kh_solution_set *early_count(void *counter) {
    kh_solving *state = counter;
    const kh_evidence *evidence = state->evidence;
    double work = kh_early_count_allowance(evidence, &kh_default_allowances);
    if (!state->has_tried_count && consult_algebra(state, (kh_step){.depth = KH_COUNT_ONLY, .work = work}) != KH_OK)
        return NULL;
    state->has_tried_count = true;
    return kh_evidence_has_count(state->evidence) ? &state->evidence->algebraic.set : NULL;
}

static void keep_earlier_solutions(kh_solution_set *set, const kh_solution_set *earlier, const kh_task *task) {
    for (long i = 0; i < earlier->solutions.count; i++)
        if (earlier->solutions.at[i].multiplicity == 1)
            KH_PUSH(task->pool, set->solutions.at, set->solutions.count, earlier->solutions.at[i]);
    long before = set->distinct;
    kh_solutions_merge(&set->solutions, task->system->width);
    kh_solution_set_tally(set);
    set->failed_paths = KH_MAX(0, set->failed_paths - (set->distinct - before));
}

static void find_start(kh_solving *state, double allowance) {
    KH_STAGE("mixed cells");
    kh_survey *survey = &state->evidence->survey;
    survey->start_allowance = allowance;
    state->structure = kh_survey_starts(state->pool, state->reduction, allowance,
                                        !state->evidence->demand.names_homotopy, state->task.context);
    if (!(survey->has_start = state->structure != NULL))
        return;
    survey->method = state->structure->method;
    survey->work = state->structure->work;
}

static void count_level(kh_solving *state, double allowance) {
    KH_STAGE("algebra");
    kh_survey *survey = &state->evidence->survey;
    survey->level_allowance = allowance;
    survey->level = kh_survey_level(state->reduction->smallest, allowance, state->task.context);
    survey->has_level = survey->level >= 0;
}

/* A homotopy that the job names for a plain square problem surveys what it can use. The polyhedral one makes no guess.
 */
static void survey_for_named(kh_solving *state, kh_method method) {
    const kh_demand *demand = &state->evidence->demand;
    if (!demand->names_homotopy || !demand->path_work || demand->is_overdetermined || demand->is_underdetermined)
        return;
    if (method == KH_KHOVANSKII)
        find_start(state, kh_default_allowances.bound);
    if (method == KH_MONODROMY)
        count_level(state, kh_default_allowances.check);
}

static const kh_structure *structure_for(const kh_solving *state, kh_method method) {
    const kh_structure *structure = state->structure;
    return structure && method == (state->evidence->demand.names_homotopy ? KH_KHOVANSKII : structure->method)
               ? structure
               : NULL;
}

static bool follows_levels(const kh_solving *state, kh_method method) {
    return method == KH_MONODROMY && state->evidence->survey.has_level;
}

/* Once a count shows that they missed solutions, loops in the parameters are not tried again. */
static bool follows_parameters(const kh_solving *state, kh_method method, int attempt) {
    return method == KH_MONODROMY && state->evidence->demand.suits_loops && !state->evidence->survey.has_level &&
           !(attempt && kh_evidence_has_count(state->evidence));
}

/* Where levels fail a job that names monodromy, all the coefficients move. */
static kh_status make_start(kh_start *start, kh_pool *pool, kh_solving *state, kh_method method, const kh_task *task) {
    if (structure_for(state, method))
        return kh_structure_start(start, pool, state->structure, task);
    if (follows_levels(state, method)) {
        kh_status status = kh_levels_start(start, pool, state->evidence->survey.level, task);
        if (status != KH_UNSUITABLE || !(state->evidence->demand.names_homotopy || task->attempt))
            return status;
    }
    return kh_method_start(start, pool, method, state->solver, task);
}

static kh_status find_ends(kh_solution_set *set, kh_solving *state, kh_method_run *run, const kh_task *task) {
    KH_SCRATCH(scratch);
    kh_solver *solver = state->solver;
    kh_start start;
    bool is_from_family = !task->attempt && (!solver->family || run->method == solver->family->method);
    if (is_from_family && solver->moved) {
        *set = *solver->moved;
        return KH_OK;
    }
    if (follows_parameters(state, run->method, task->attempt)) {
        kh_status status = kh_solve_by_loops(set, task);
        if (status != KH_UNSUITABLE || !state->evidence->demand.names_homotopy)
            return status;
    }
    const kh_structure *structure = structure_for(state, run->method);
    run->structure = structure ? structure->phrase : NULL;
    if (is_from_family && solver->family)
        start = solver->family->start;
    else
        KH_TRY(make_start(&start, scratch, state, run->method, task));
    if (kh_is_interrupted())
        return KH_INTERRUPTED;
    run->caveat = start.caveat;
    if (start.stable_volume > 0 && !solver->family && kh_problem_has_values(task->problem) &&
        task->problem == state->tracked && !task->system->square.mixing)
        state->stable_volume = start.stable_volume;
    if (state->evidence->demand.suits_shards && !task->attempt && task->problem == state->task.problem &&
        !task->system->square.mixing && start.route.count >= KH_MIN_SHARDED_PATHS && start.paths <= start.route.count &&
        !start.missing && !start.caveat) {
        state->evidence->is_sharded = kh_solve_in_shards(set, &start, task) == KH_OK;
        if (state->evidence->is_sharded || kh_is_interrupted())
            return state->evidence->is_sharded ? KH_OK : KH_INTERRUPTED;
    }
    return kh_homotopy_solve(set, &start, task);
}

static kh_status find_and_lift_ends(kh_solution_set *set, kh_solving *state, kh_method_run *run, const kh_task *task) {
    kh_task smaller = on_smallest(state, *task);
    long known = run->records.count;
    kh_status status = find_ends(set, state, run, &smaller);
    if (status != KH_OK && !kh_is_interrupted())
        return status;
    if (run->records.count > known)
        kh_lift_records((kh_path_records){run->records.at + known, run->records.count - known}, state->reduction, task);
    KH_TRY(kh_lift_set(set, state->reduction, task));
    return status;
}

static void choose_tracked(kh_solving *state, kh_method method, int attempt) {
    const kh_structure *structure = structure_for(state, method);
    const kh_problem *chosen = structure                       ? structure->problem
                               : follows_levels(state, method) ? state->reduction->smallest
                               : state->smaller && !follows_parameters(state, method, attempt) &&
                                       kh_elimination_saves_paths(state->reduction, method)
                                   ? state->smaller->problem
                                   : state->task.problem;
    if (chosen != state->tracked)
        state->stable_volume = -1;
    state->tracked = chosen;
}

/* A further attempt that is cut short leaves what the earlier ones found. */
static kh_status keep_partial(kh_solving *state, kh_method_run *run, kh_solution_set set) {
    kh_stage_enter(KH_FINISHING);
    if (run->attempts > 1)
        return KH_INTERRUPTED;
    if (set.paths && !state->evidence->demand.is_underdetermined)
        run->set = set;
    else
        run->skipped = "it was interrupted";
    run->is_cut_short = true;
    kh_evidence_weigh(state->evidence, state->pool);
    return KH_INTERRUPTED;
}

/* The simple solutions of a further attempt join those of the earlier ones. */
static kh_status track(kh_solving *state, kh_method method) {
    kh_evidence *evidence = state->evidence;
    const kh_demand *demand = &evidence->demand;
    kh_error *error = state->task.context->error;
    kh_method_run *run = kh_evidence_enter(evidence, method);
    kh_task task = state->tracking;
    double began = kh_seconds();
    task.attempt = run->attempts++;
    task.wants_boxes |= task.attempt > 0;
    if (!demand->is_underdetermined && (demand->wants_proof || !demand->names_homotopy)) {
        task.count = early_count;
        task.counter = state;
    }
    if (!demand->is_underdetermined && evidence->proof.upper > 0 && evidence->proof.upper < INT_MAX)
        task.upper_bound = (long)evidence->proof.upper;
    task.records = state->solver->options->paths ? &run->records : NULL;
    kh_solution_set set = {0};
    if (!task.attempt)
        survey_for_named(state, method);
    choose_tracked(state, method, task.attempt);
    kh_status status =
        (state->tracked == state->task.problem ? find_ends : find_and_lift_ends)(&set, state, run, &task);
    if (status != KH_OK && kh_is_interrupted()) {
        run->seconds += kh_seconds() - began;
        return keep_partial(state, run, set);
    }
    if (status == KH_UNSUITABLE) {
        run->skipped = kh_format(state->pool, "%s", error->message);
        return demand->names_homotopy ? KH_FAIL(error, status, state->solver->options->methods_place,
                                                "the method %s cannot apply: %s", kh_method_name(method), run->skipped)
                                      : KH_OK;
    }
    KH_TRY(status);
    if (task.attempt)
        keep_earlier_solutions(&set, &run->set, &task);
    if (demand->is_underdetermined)
        set = (kh_solution_set){.is_positive_dimensional = set.distinct || set.is_positive_dimensional,
                                .paths = set.paths,
                                .failed_paths = set.failed_paths,
                                .diverging_paths = set.distinct ? 0 : set.diverging_paths};
    /* Counted from the problem's size, so that it is the same after a checkpoint and on every machine. */
    evidence->tracking_work +=
        (double)set.paths * STEPS_PER_PATH *
        (task.system->newton->stages[KH_SLOPES].flops + pow((double)task.system->square.size, 3)) / FLOPS_PER_UNIT;
    run->set = set;
    run->seconds += kh_seconds() - began;
    kh_evidence_weigh(evidence, state->pool);
    return KH_OK;
}

/* The exact points that this needs add no method to those that the job names. */
static kh_status prove_multiplicities(kh_solving *state, kh_step step) {
    kh_evidence *evidence = state->evidence;
    evidence->has_tried_duals = true;
    if (!evidence->algebraic.exact && evidence->depth < step.depth)
        KH_TRY((kh_evidence_run(evidence, KH_ALGEBRAIC) ? eliminate : consult_algebra)(state, step));
    if (!evidence->algebraic.exact)
        return KH_OK;
    KH_STAGE("multiplicities");
    kh_duals duals = kh_find_duals(state->pool, evidence->problem, evidence->algebraic.exact, (kh_budget){step.work});
    for (long i = 0; i < duals.count; i++) {
        kh_solution_set set;
        KH_TRY(kh_exact_solutions(&set, &state->task, duals.at[i].points, state->solver->options->digits, false));
        for (long k = 0; k < set.solutions.count; k++)
            KH_PUSH(state->pool, evidence->multiple_points.at, evidence->multiple_points.count, set.solutions.at[k]);
    }
    evidence->duals = duals;
    kh_proof_count_multiple(&evidence->proof, duals);
    return KH_OK;
}

static kh_status add_digits(kh_solving *state, long digits) {
    KH_SCRATCH(scratch);
    kh_solutions list = state->evidence->set.solutions, simple = {KH_NEW(scratch, kh_solution, list.count), 0};
    for (long i = 0; i < list.count; i++)
        if (list.at[i].multiplicity == 1)
            simple.at[simple.count++] = list.at[i];
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, simple.count);
    KH_TRY(kh_refine(outcomes, simple, state->pool, state->task.system, digits, state->task.context));
    for (long i = 0, k = 0; i < list.count; i++) {
        if (list.at[i].multiplicity == 1)
            list.at[i] = simple.at[k];
        state->evidence->rough += !list.at[i].is_exact && (list.at[i].multiplicity > 1 || outcomes[k] != KH_REFINED);
        k += list.at[i].multiplicity == 1;
    }
    return KH_OK;
}

/* Boxes may have moved since their paths were told apart. Each that touches another is taken off every count. */
static void add_up_proof(kh_solving *state) {
    kh_proof *proof = &state->evidence->proof;
    const kh_network *network = state->task.context->network;
    long overlap = kh_shards_overlap(state->evidence->set.solutions, network),
         *counts[] = {&proof->lower, &proof->real, &proof->nonreal};
    kh_network_sum(network, counts, KH_COUNT(counts));
    for (long i = 0; i < KH_COUNT(counts); i++)
        *counts[i] = KH_MAX(0, *counts[i] - overlap);
}

/* A box that has moved is certified, and counted, afresh. */

static kh_status polish(kh_solving *state) {
    KH_STAGE(state->evidence->interruption ? KH_FINISHING : "polishing");
    kh_evidence *evidence = state->evidence;
    kh_solutions *list = &evidence->set.solutions;
    long digits = state->solver->options->digits;
    evidence->is_polished = true;
    kh_evidence_prune(evidence, state->pool);
    if (!list->count && !evidence->is_sharded)
        return KH_OK;
    if (digits)
        KH_TRY(add_digits(state, digits));
    if (evidence->proof.is_wanted &&
        (kh_decide_signs(*list, state->pool, state->task.system, digits, state->task.context) || digits)) {
        if (evidence->algebraic.exact)
            kh_exact_certify(*list, evidence->algebraic.exact, evidence->problem);
        kh_proof_count(&evidence->proof, *list, evidence->problem);
        kh_evidence_prune(evidence, state->pool);
    }
    if (evidence->is_sharded && evidence->proof.is_wanted)
        add_up_proof(state);
    kh_estimate_proof(state);
    kh_solutions_sort(list);
    if (state->solver->options->is_rational && evidence->algebraic.exact)
        kh_mark_rational(*list, state->pool, evidence->algebraic.exact, evidence->problem);
    return KH_OK;
}

kh_status kh_take_step(kh_solving *state, kh_step step) {
    KH_STAGE("comparing");
    switch (step.action) {
    case KH_FIND_START:
        find_start(state, step.work);
        return KH_OK;
    case KH_COUNT_LEVEL:
        count_level(state, step.work);
        return KH_OK;
    case KH_PASS_OVER:
        kh_evidence_enter(state->evidence, step.method)->skipped =
            step.method == KH_ALGEBRAIC
                ? "it would need all the solutions in one process; name it in `methods` to insist"
                : "it would take far more work than the algebraic method; name it in `methods` to insist";
        return KH_OK;
    case KH_REPLACE:
        kh_evidence_enter(state->evidence, state->evidence->demand.homotopies[0])->skipped =
            "it missed solutions, as it does those on components of lower dimension";
        return track(state, step.method);
    case KH_MANY_PRIMES:
        return kh_take_primes(state, step);
    case KH_DUALS:
        return prove_multiplicities(state, step);
    case KH_TRACK:
        return track(state, step.method);
    case KH_BOUND:
        kh_take_bound(state, step);
        return KH_OK;
    case KH_ELIMINATE:
        return eliminate(state, step);
    default:
        return polish(state);
    }
}
