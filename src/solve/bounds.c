#include "solve/bounds.h"

bool kh_offer_bound(kh_solving *state, kh_bound_source source, double bound, const kh_problem *problem) {
    if (!kh_proof_offer(&state->evidence->proof, source, bound))
        return false;
    state->evidence->proof.is_of_smallest = problem != state->task.problem;
    return true;
}

static void offer_volume(kh_solving *state, double volume, const kh_problem *problem, const long *partners) {
    kh_proof *proof = &state->evidence->proof;
    if (!kh_offer_bound(state, KH_BY_MIXED_VOLUME, volume, problem))
        return;
    proof->partners = partners;
    proof->lies_in_torus = kh_lies_in_torus(problem, partners);
}

static void bound_by_volume(kh_solving *state, kh_step step) {
    const kh_structure *structure = state->structure;
    if (structure && structure->partners && !structure->problem->slack_bits) {
        offer_volume(state, structure->stable_volume, structure->problem, structure->partners);
        if (structure->stable_volume <= (double)state->evidence->set.with_multiplicity)
            return;
    }
    /* A homotopy has chosen the lower mixed volume. */
    const kh_problem *problem =
        state->smaller && !state->evidence->tracking_work ? state->smaller->problem : state->tracked;
    double volume =
        state->stable_volume >= 0 && problem == state->tracked
            ? state->stable_volume
            : kh_upper_bound(KH_BY_MIXED_VOLUME, problem, NULL, (kh_budget){step.work}, state->task.context);
    if (!kh_is_interrupted())
        offer_volume(state, volume, problem, NULL);
}

void kh_take_bound(kh_solving *state, kh_step step) {
    KH_STAGE("root counts");
    state->evidence->tried_bounds |= 1U << step.source;
    if (step.source == KH_BY_MIXED_VOLUME) {
        bound_by_volume(state, step);
        return;
    }
    /* Elimination never raises Bézout's number. */
    const kh_problem *problem = state->smaller ? state->smaller->problem : state->tracked;
    kh_basis *basis =
        step.source == KH_BY_DEGREE && problem->space->has_map ? kh_solver_basis(state->solver, problem) : NULL;
    double upper = kh_upper_bound(step.source, problem, basis, (kh_budget){step.work}, state->task.context);
    if (!kh_is_interrupted())
        kh_offer_bound(state, step.source, upper, problem);
}

kh_status kh_take_primes(kh_solving *state, kh_step step) {
    KH_STAGE("primes");
    kh_evidence *evidence = state->evidence;
    const kh_problem *problem = state->reduction->smallest;
    evidence->has_tried_primes = true;
    KH_TRY(kh_bound_by_primes(&evidence->primes, state->pool, problem, evidence->set.with_multiplicity,
                              (kh_budget){step.work}, state->task.context));
    if (evidence->primes.count)
        kh_offer_bound(state, KH_BY_MANY_PRIMES, (double)evidence->set.with_multiplicity, problem);
    return KH_OK;
}

void kh_estimate_proof(kh_solving *state) {
    kh_evidence *evidence = state->evidence;
    const kh_demand *demand = &evidence->demand;
    if (evidence->proof.is_wanted && demand->suits_primes && !demand->insists_on_proof && !demand->is_one_of_many &&
        !demand->wants_no_bound && !evidence->primes.work && evidence->algebraic.count_work > 0 &&
        !evidence->algebraic.set.is_positive_dimensional &&
        evidence->algebraic.set.with_multiplicity == evidence->proof.lower && !kh_proof_is_complete(&evidence->proof) &&
        kh_evidence_has_count(evidence))
        evidence->primes.work = kh_many_primes_estimate(state->reduction->smallest, evidence->algebraic.count_work);
}
