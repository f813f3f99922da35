#include "certify/proof.h"

kh_proof_status kh_proof_status_of(const kh_proof *proof) {
    if (!proof->is_wanted)
        return KH_NO_PROOF;
    return proof->upper == (double)proof->lower ? KH_PROVED : proof->lower ? KH_LOWER_BOUND : KH_NO_PROOF;
}

const char *kh_proof_status_name(kh_proof_status status) {
    return (const char *[]){"none", "lower-bound", "proved"}[status];
}

const char *kh_proof_bound_phrase(const kh_proof *proof) {
    return proof->partners ? "the stable mixed volume in isotropic coordinates" : kh_bound_phrase(proof->source);
}

bool kh_proof_is_complete(const kh_proof *proof) {
    return proof->is_wanted && proof->upper == (double)(proof->lower + proof->multiple_weight);
}

/* Bézout's inequality counts the components of every dimension, so points that reach it leave room for no other. So do
 * points that reach the mixed volume, in the torus (Bernstein). A prime bounds a projective scheme as a whole, but a
 * basis may send a curve of values to one of its points. */
bool kh_proof_shows_finite(const kh_proof *proof, const kh_problem *problem) {
    if (proof->has_hypersurface)
        return false;
    if (proof->upper >= 0 && (proof->source == KH_BY_MANY_PRIMES || proof->source == KH_BY_FAMILY))
        return true;
    if (proof->upper >= 0 && proof->source == KH_BY_PRIME)
        return !problem->space->has_map;
    return kh_proof_is_complete(proof) && proof->upper > 0 &&
           (proof->source == KH_BY_BEZOUT || proof->lies_in_torus ||
            (proof->source == KH_BY_DEGREE && !problem->space->has_map));
}

void kh_proof_count(kh_proof *proof, kh_solutions solutions, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_solutions certified = {KH_NEW(scratch, kh_solution, solutions.count), 0};
    for (long i = 0; i < solutions.count; i++)
        if (solutions.at[i].standing == KH_CERTIFIED)
            certified.at[certified.count++] = solutions.at[i];
    const long *firsts = kh_solutions_cluster(scratch, certified, kh_problem_width(problem));

    proof->lower = proof->real = proof->nonreal = 0;
    for (long i = 0, k = 0; i < solutions.count; i++) {
        kh_solution *solution = solutions.at + i;
        if (solution->standing != KH_CERTIFIED)
            continue;
        if (firsts[k] == k) {
            proof->lower++;
            proof->real += solution->is_real && !solution->may_be_nonreal;
            proof->nonreal += !solution->is_real;
        } else {
            solution->standing = KH_APPROXIMATE;
        }
        k++;
    }
}

bool kh_proof_offer(kh_proof *proof, kh_bound_source source, double bound) {
    /* Many primes show finiteness too, so they win a tie. */
    bool is_better = proof->upper < 0 || bound < proof->upper || (bound == proof->upper && source == KH_BY_MANY_PRIMES);
    if (bound < 0 || bound >= 0x1p53 || !is_better)
        return false;
    proof->upper = bound;
    proof->source = source;
    proof->partners = NULL;
    proof->lies_in_torus = false;
    return true;
}
