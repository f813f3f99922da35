/* A list of rules, of which the first that applies gives the step. */
#include "plan/plan.h"

const kh_allowances kh_default_allowances = {.first_turn = 4e6,
                                             .last_turn = 3e8,
                                             .small_job = 1e7,
                                             .level_share = 0.05,
                                             .monodromy_paths = 4,
                                             .far_dearer = 2,
                                             .bound = 2e10,
                                             .late_bound = 2e8,
                                             .early_count = 2e8,
                                             .max_early_count = 6e9,
                                             .curve_check = 2e6,
                                             .check = 5e8,
                                             .unproved_check = 1e9,
                                             .repair = 1e10,
                                             .primes = 1e9,
                                             .member_primes = 1e7,
                                             .vast_job = 3e10,
                                             .recording = 4,
                                             .duals = 1e9,
                                             .few_lost = 0.1,
                                             .attempts = 3};

static const kh_step NONE = {.action = KH_FINISH};

static kh_step track(kh_method method) {
    return (kh_step){KH_TRACK, .method = method};
}

static kh_step eliminate(kh_algebraic_depth depth, double work) {
    return (kh_step){KH_ELIMINATE, .depth = depth, .work = work};
}

static bool is_tracked(const kh_method_run *run) {
    return run->method != KH_ALGEBRAIC && !run->skipped;
}

static bool has_points(const kh_evidence *evidence) {
    return evidence->has_algebraic && !evidence->algebraic.set.is_counted_only;
}

/* Spare equations make a Gröbner basis easier and a homotopy harder, since it must square them up. */
static kh_step algebra_first(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_demand *demand = &evidence->demand;
    double work = demand->bezout_number * demand->path_work;
    if (!demand->is_overdetermined || demand->names_homotopy || demand->names_algebraic || demand->is_one_of_many ||
        work <= allowances->small_job)
        return NONE;
    if (!evidence->depth)
        return demand->wants_exact ? eliminate(KH_ALL_POINTS, INFINITY)
                                   : eliminate(KH_CHEAP_POINTS, fmin(work, allowances->repair));
    bool is_spared = has_points(evidence) && (demand->is_quick || work > allowances->far_dearer * allowances->check);
    return is_spared && !kh_evidence_run(evidence, demand->homotopies[0])
               ? (kh_step){KH_PASS_OVER, .method = demand->homotopies[0]}
               : NONE;
}

/* Mixed cells or a structure give a start system, and a prime tells how many points monodromy would have to find.
 * Either search may be dear, so they take turns until one of the two homotopies is known to be the cheaper. */
static kh_step choice_of_homotopy(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_survey *survey = &evidence->survey;
    const kh_method_run *monodromy = kh_evidence_run(evidence, KH_MONODROMY);
    double monodromy_work = survey->has_level && !monodromy
                                ? allowances->monodromy_paths * (double)survey->level * evidence->demand.path_work
                                : INFINITY;
    if (monodromy && !monodromy->skipped)
        return NONE;
    bool may_loop = evidence->demand.suits_loops && !monodromy && !survey->has_level;
    if (survey->has_start) {
        if (kh_evidence_run(evidence, survey->method))
            return NONE;
        if (!survey->has_level && survey->work > allowances->small_job &&
            survey->level_allowance < allowances->level_share * survey->work)
            return (kh_step){KH_COUNT_LEVEL, .work = allowances->level_share * survey->work};
        return track(monodromy_work < survey->work || (may_loop && survey->work > allowances->vast_job)
                         ? KH_MONODROMY
                         : survey->method);
    }
    if (isinf(survey->start_allowance))
        return kh_evidence_run(evidence, KH_POLYHEDRAL)
                   ? NONE
                   : track(isfinite(monodromy_work) ? KH_MONODROMY : KH_POLYHEDRAL);
    if (!survey->has_level && survey->level_allowance < survey->start_allowance)
        return (kh_step){KH_COUNT_LEVEL, .work = 2 * survey->start_allowance};
    double turn = fmax(allowances->first_turn, 4 * survey->start_allowance);
    return monodromy_work < 4 * turn || (may_loop && turn > allowances->last_turn)
               ? track(KH_MONODROMY)
               : (kh_step){KH_FIND_START, .work = turn > allowances->last_turn ? INFINITY : turn};
}

static kh_step roots_at_once(const kh_evidence *evidence, const kh_allowances *allowances KH_UNUSED) {
    const kh_demand *demand = &evidence->demand;
    if (!demand->suits_roots || demand->names_homotopy)
        return NONE;
    if (!demand->names_algebraic && !evidence->run_count)
        return (kh_step){KH_PASS_OVER, .method = demand->homotopies[0]};
    return evidence->depth < KH_ALL_POINTS ? eliminate(KH_ALL_POINTS, INFINITY) : NONE;
}

/* The algebraic method, named alone, leaves the points to a homotopy if it can only count them. */
static kh_step first_homotopies(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_demand *demand = &evidence->demand;
    bool lacks_points =
        evidence->has_algebraic && evidence->algebraic.set.is_counted_only && !demand->is_underdetermined;
    if (demand->is_modular ||
        ((demand->names_algebraic || demand->suits_roots) && !demand->names_homotopy && !lacks_points))
        return NONE;
    if (demand->leaves_choice)
        return choice_of_homotopy(evidence, allowances);
    for (long i = 0; i < demand->homotopy_count; i++) {
        const kh_method_run *run = kh_evidence_run(evidence, demand->homotopies[i]);
        if (!run)
            return track(demand->homotopies[i]);
        if (run->skipped && run->attempts && !kh_evidence_run(evidence, KH_POLYHEDRAL))
            return track(KH_POLYHEDRAL);
    }
    return NONE;
}

/* From the cheapest on, until one is reached. */
static kh_step root_counts(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_proof *proof = &evidence->proof;
    if (!proof->is_wanted || evidence->demand.wants_no_bound || !evidence->run_count ||
        (proof->upper >= 0 && proof->upper <= (double)evidence->set.with_multiplicity))
        return NONE;
    for (kh_bound_source source = 0; source < KH_BY_PRIME; source++) {
        bool is_late = source == KH_BY_MIXED_VOLUME &&
                       ((proof->upper >= 0 && proof->source == KH_BY_DEGREE) || evidence->set.stopped_idle);
        if (!(evidence->tried_bounds >> source & 1))
            return (kh_step){KH_BOUND, .source = source, .work = is_late ? allowances->late_bound : allowances->bound};
    }
    return NONE;
}

static kh_step few_lost_paths(const kh_evidence *evidence, const kh_allowances *allowances) {
    for (const kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++)
        if (is_tracked(run) && run->attempts == 1 && run->set.failed_paths && !kh_evidence_is_settled(evidence) &&
            (double)run->set.failed_paths <= allowances->few_lost * (double)run->set.paths)
            return track(run->method);
    return NONE;
}

static bool may_consult_algebra(const kh_demand *demand) {
    return !demand->names_homotopy || demand->names_algebraic || demand->wants_proof || demand->wants_exact;
}

static bool has_lost_paths(const kh_evidence *evidence) {
    for (const kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++)
        if (is_tracked(run) && run->set.failed_paths)
            return true;
    return false;
}

/* A homotopy that the job names alone is still held against a count. With more equations than unknowns, only exact
 * points certify a box. Beside a proved count and a known hypersurface, a prime has nothing to add. */
static kh_step cross_check(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_demand *demand = &evidence->demand;
    bool is_proved = kh_evidence_is_proved(evidence),
         is_guard = demand->names_homotopy || (demand->is_one_of_many && is_proved);
    kh_algebraic_depth depth =
        (is_guard || demand->is_one_of_many) && !demand->is_overdetermined ? KH_COUNT_ONLY : KH_CHEAP_POINTS;
    if (demand->is_modular || demand->names_algebraic || demand->wants_exact)
        return evidence->depth < KH_ALL_POINTS ? eliminate(KH_ALL_POINTS, INFINITY) : NONE;
    if (demand->is_quick) /* It counts only to see whether a lost path matters. */
        return has_lost_paths(evidence) && !evidence->depth ? eliminate(KH_COUNT_ONLY, allowances->check) : NONE;
    if (evidence->depth >= depth || !may_consult_algebra(demand) || (is_proved && evidence->proof.has_hypersurface))
        return NONE;
    if (is_guard && is_proved && (demand->is_tallied || kh_proof_shows_finite(&evidence->proof, evidence->problem)))
        return NONE;
    if (is_guard && depth == KH_COUNT_ONLY)
        return eliminate(depth, is_proved ? allowances->curve_check : allowances->check);
    return eliminate(depth, evidence->tracking_work +
                                (demand->wants_proof && !is_proved ? allowances->unproved_check : allowances->check));
}

static bool has_trouble(const kh_evidence *evidence, const kh_method_run *run) {
    return is_tracked(run) &&
           (run->set.failed_paths || run->caveat || run->differs || kh_evidence_contradicts_count(evidence));
}

/* With too many equations, the cross-check has already done what it could for that. */
static bool lacks_boxes(const kh_evidence *evidence) {
    long simple = 0;
    for (long i = 0; i < evidence->set.solutions.count; i++)
        simple += evidence->set.solutions.at[i].multiplicity == 1;
    return evidence->proof.is_wanted && !evidence->demand.is_overdetermined && evidence->proof.lower < simple;
}

/* Exact points settle what a homotopy leaves open, and give a multiple solution its digits. If certified solutions
 * contradict them, their primes were unlucky, and fresh ones get one more try. */
static kh_step exact_points(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_solution_set *set = &evidence->set;
    bool lacks_digits =
             evidence->demand.wants_digits && set->with_multiplicity > set->distinct && !has_points(evidence),
         is_open = may_consult_algebra(&evidence->demand) && kh_evidence_has_count(evidence) &&
                   (!kh_evidence_is_settled(evidence) || (lacks_boxes(evidence) && !has_points(evidence)));
    if ((is_open || lacks_digits) &&
        (evidence->depth < KH_ALL_POINTS || (has_points(evidence) && evidence->algebraic_attempts < 2)))
        return eliminate(KH_ALL_POINTS, allowances->repair + evidence->tracking_work);
    return NONE;
}

/* Where the answer is settled, a homotopy tries again only for the sake of agreement: once, and only for simple
 * solutions. A degeneration sees only the components of the highest dimension, so trying again may never help it. */
static kh_step further_attempts(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_solution_set *set = &evidence->set;
    bool is_settled = kh_evidence_is_settled(evidence);
    for (const kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++) {
        if (!has_trouble(evidence, run) || (is_settled && !run->differs))
            continue;
        if (run->method == KH_TORIC_TWO_STEP && !evidence->demand.names_homotopy &&
            (run->attempts > 1 || !run->set.failed_paths))
            return (kh_step){KH_REPLACE, .method = KH_POLYHEDRAL};
        bool may_agree =
            run->attempts == 1 && set->with_multiplicity == set->distinct && run->set.distinct < set->distinct;
        if (is_settled ? may_agree
                       : run->attempts < allowances->attempts &&
                             (run->set.failed_paths || kh_evidence_has_count(evidence) || !evidence->agree))
            return track(run->method);
    }
    return NONE;
}

static kh_step bound_in_charts(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_demand *demand = &evidence->demand;
    if (!evidence->proof.is_wanted || demand->wants_no_bound || !demand->suits_charts ||
        evidence->tried_bounds >> KH_BY_PRIME & 1 || evidence->proof.upper == (double)evidence->set.with_multiplicity ||
        evidence->algebraic.set.is_positive_dimensional ||
        !(kh_evidence_has_count(evidence) || demand->insists_on_proof))
        return NONE;
    return (kh_step){KH_BOUND, .source = KH_BY_PRIME,
                     .work =
                         demand->insists_on_proof ? allowances->bound : allowances->primes + evidence->tracking_work};
}

/* Many primes can close the gap only from above. Unasked, they wait for a count that shows F4 to be affordable. */
static kh_step many_primes(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_demand *demand = &evidence->demand;
    const kh_solution_set *set = &evidence->set;
    const kh_proof *proof = &evidence->proof;
    bool can_meet =
             set->with_multiplicity > set->distinct ? demand->suits_duals : proof->lower == set->with_multiplicity,
         is_sharp = proof->upper == (double)set->with_multiplicity &&
                    (!demand->needs_finiteness || kh_proof_shows_finite(proof, evidence->problem));
    if (!proof->is_wanted || demand->wants_no_bound || !demand->suits_primes || evidence->has_tried_primes ||
        !can_meet || kh_evidence_contradicts_count(evidence) || evidence->algebraic.set.is_positive_dimensional)
        return NONE;
    if (demand->insists_on_proof)
        return is_sharp && kh_proof_shows_finite(proof, evidence->problem)
                   ? NONE
                   : (kh_step){KH_MANY_PRIMES, .work = INFINITY};
    double work = (demand->is_one_of_many ? allowances->member_primes : allowances->primes) + evidence->tracking_work;
    bool is_affordable =
        kh_evidence_has_count(evidence) && allowances->recording * evidence->algebraic.count_work < work;
    return is_sharp || demand->is_tallied || !is_affordable ? NONE : (kh_step){KH_MANY_PRIMES, .work = work};
}

/* Multiplicities are worth proving once they would close the gap between the boxes and the upper bound. */
static kh_step multiplicities(const kh_evidence *evidence, const kh_allowances *allowances) {
    const kh_solution_set *set = &evidence->set;
    if (!evidence->proof.is_wanted || !evidence->demand.suits_duals || evidence->demand.wants_no_bound ||
        evidence->demand.is_tallied || evidence->has_tried_duals || set->with_multiplicity <= set->distinct ||
        evidence->proof.upper != (double)set->with_multiplicity)
        return NONE;
    return (kh_step){KH_DUALS, .depth = KH_ALL_POINTS, .work = allowances->duals + evidence->tracking_work};
}

/* No method can be compared with a share of the solutions. */
static kh_step after_shards(const kh_evidence *evidence, const kh_allowances *allowances) {
    if (!evidence->is_sharded)
        return NONE;
    kh_step bound = root_counts(evidence, allowances);
    if (bound.action != KH_FINISH)
        return bound;
    return evidence->demand.names_homotopy || evidence->demand.is_quick || kh_evidence_run(evidence, KH_ALGEBRAIC)
               ? (kh_step){.action = KH_POLISH}
               : (kh_step){KH_PASS_OVER, .method = KH_ALGEBRAIC};
}

kh_step kh_plan_next(const kh_evidence *evidence, const kh_allowances *allowances) {
    static kh_step (*const rules[])(const kh_evidence *, const kh_allowances *) = {
        after_shards, roots_at_once, algebra_first,    first_homotopies, root_counts, few_lost_paths,
        cross_check,  exact_points,  further_attempts, bound_in_charts,  many_primes, multiplicities};
    if (evidence->is_polished)
        return NONE;
    for (long i = 0; i < KH_COUNT(rules) && !evidence->interruption; i++) {
        kh_step step = rules[i](evidence, allowances);
        if (step.action != KH_FINISH)
            return step;
    }
    return (kh_step){.action = KH_POLISH};
}

/* A count may cost as much as the paths do in doubles, since the work that it spares is dearer. */
double kh_early_count_allowance(const kh_evidence *evidence, const kh_allowances *allowances) {
    if (!evidence->survey.has_start)
        return allowances->early_count;
    return fmin(fmax(evidence->survey.work, evidence->demand.is_quick ? 0 : allowances->early_count),
                allowances->max_early_count);
}
