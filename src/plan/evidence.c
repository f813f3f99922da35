#include "plan/evidence.h"

kh_evidence kh_evidence_new(const kh_problem *problem, kh_demand demand) {
    return (kh_evidence){problem, demand, .proof = {.upper = -1, .is_wanted = demand.wants_proof}, .agree = true};
}

const kh_method_run *kh_evidence_run(const kh_evidence *evidence, kh_method method) {
    for (long i = 0; i < evidence->run_count; i++)
        if (evidence->runs[i].method == method)
            return evidence->runs + i;
    return NULL;
}

kh_method_run *kh_evidence_enter(kh_evidence *evidence, kh_method method) {
    const kh_method_run *known = kh_evidence_run(evidence, method);
    kh_method_run *run = evidence->runs + (known ? known - evidence->runs : evidence->run_count++);
    run->method = method;
    return run;
}

static bool are_shown_to_solve(kh_solutions list) {
    for (long i = 0; i < list.count; i++)
        if (list.at[i].standing != KH_CERTIFIED && !list.at[i].is_exact)
            return false;
    return true;
}

/* The algebraic method gives all points or none, so only certified solutions can vie with it. */
static bool is_better(const kh_method_run *run, const kh_method_run *best) {
    if (run->set.is_counted_only || best->set.is_counted_only)
        return !run->set.is_counted_only;
    if (run->method == KH_ALGEBRAIC)
        return run->set.distinct > best->set.distinct || !are_shown_to_solve(best->set.solutions);
    return run->set.distinct > best->set.distinct &&
           (best->method != KH_ALGEBRAIC || are_shown_to_solve(run->set.solutions));
}

static bool has_result(const kh_method_run *run) {
    return run->attempts && !run->skipped;
}

static void compare_with_list(kh_evidence *evidence, kh_method_run *run, kh_pool *pool) {
    KH_SCRATCH(scratch);
    kh_solution_set *set = &evidence->set;
    kh_comparison_result comparison =
        kh_solution_sets_compare(scratch, set, &run->set, kh_problem_width(evidence->problem));
    run->differs = !comparison.agree;
    evidence->has_agreement = true;
    evidence->agree &= comparison.agree;
    evidence->max_distance = fmax(evidence->max_distance, comparison.max_distance);
    for (long i = 0; i < comparison.unmatched_count; i++) {
        long index = comparison.unmatched[i], count = set->solutions.count;
        KH_PUSH(pool, evidence->unmatched.at, evidence->unmatched.count,
                index < count ? set->solutions.at[index] : run->set.solutions.at[index - count]);
    }
    /* A homotopy can miss a curve, and a boundary point that no path of it passes. */
    set->is_positive_dimensional |= run->set.is_positive_dimensional;
    if (run->set.boundary.count > set->boundary.count || (run->method == KH_ALGEBRAIC && run->set.boundary.count))
        set->boundary = run->set.boundary;
    set->boundary_count = KH_MAX(set->boundary.count, KH_MAX(set->boundary_count, run->set.boundary_count));
    if (!comparison.strays.count)
        return;
    set->solutions = kh_solutions_joined(pool, set->solutions, comparison.strays);
    set->distinct += comparison.strays.count;
    set->with_multiplicity += comparison.strays.count;
}

void kh_evidence_weigh(kh_evidence *evidence, kh_pool *pool) {
    kh_method_run *best = NULL, *end = evidence->runs + evidence->run_count;
    for (kh_method_run *run = evidence->runs; run < end; run++)
        if (has_result(run) && (!best || is_better(run, best)))
            best = run;
    if (!best)
        return;
    evidence->set = best->set;
    evidence->agree = true;
    evidence->has_agreement = false;
    evidence->max_distance = 0;
    evidence->unmatched = (kh_solutions){0};
    for (kh_method_run *run = evidence->runs; run < end; run++)
        if (run != best && has_result(run))
            compare_with_list(evidence, run, pool);
    best->differs = evidence->set.distinct != best->set.distinct;
    for (const kh_method_run *run = evidence->runs; run < end; run++)
        evidence->has_agreement &= !run->is_cut_short;
    if (evidence->demand.is_underdetermined)
        evidence->set.distinct = evidence->set.with_multiplicity = 0;
    if (evidence->proof.is_wanted)
        kh_proof_count(&evidence->proof, evidence->set.solutions, evidence->problem);
}

void kh_evidence_prune(kh_evidence *evidence, kh_pool *pool) {
    kh_solution_set *set = &evidence->set;
    if (!kh_proof_is_complete(&evidence->proof))
        return;
    kh_solutions certified = {0};
    for (long i = 0; set->solutions.count > evidence->proof.lower && i < set->solutions.count; i++)
        if (set->solutions.at[i].standing == KH_CERTIFIED)
            KH_PUSH(pool, certified.at, certified.count, set->solutions.at[i]);
    if (set->solutions.count > evidence->proof.lower)
        set->solutions = certified;
    if (evidence->proof.multiple)
        set->solutions = kh_solutions_joined(pool, certified, evidence->multiple_points);
    set->distinct = evidence->proof.lower + evidence->proof.multiple;
    set->with_multiplicity = evidence->proof.lower + evidence->proof.multiple_weight;
}

bool kh_evidence_is_proved(const kh_evidence *evidence) {
    return kh_proof_status_of(&evidence->proof) == KH_PROVED;
}

bool kh_evidence_has_count(const kh_evidence *evidence) {
    return evidence->has_algebraic && evidence->algebraic.set.with_multiplicity >= 0;
}

bool kh_evidence_contradicts_count(const kh_evidence *evidence) {
    const kh_solution_set *counted = &evidence->algebraic.set, *listed = &evidence->set;
    return kh_evidence_has_count(evidence) && (counted->with_multiplicity != listed->with_multiplicity ||
                                               (counted->distinct >= 0 && counted->distinct != listed->distinct));
}

bool kh_evidence_is_settled(const kh_evidence *evidence) {
    if (evidence->demand.is_underdetermined)
        return evidence->has_algebraic;
    return kh_proof_is_complete(&evidence->proof) ||
           (kh_evidence_has_count(evidence) && !kh_evidence_contradicts_count(evidence) &&
            (evidence->agree || are_shown_to_solve(evidence->set.solutions)));
}
