/* What a claim about a cover proves about the job. */
#include "problem/cover.h"
#include "verify/claim.h"

enum { POINT_BITS = 256 };

static void count_box(kh_proof *proof, const kh_box *box, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    acb_ptr balls = kh_new_balls(scratch, n);
    for (long j = 0; j < n; j++) {
        acb_set(balls + j, box->centre + j);
        acb_add_error_mag(balls + j, box->radii + j);
    }
    bool is_real;
    kh_branch branch = kh_cover_branch(&is_real, problem,
                                       (kh_enclosure){balls, true, box->reality == KH_CLAIMS_REAL, box->claims_zeros});
    proof->upper -= branch == KH_OFF_BRANCH && proof->upper >= 0;
    proof->lower += branch == KH_ON_BRANCH;
    proof->real += branch == KH_ON_BRANCH && is_real;
    proof->nonreal += branch == KH_ON_BRANCH && kh_cover_misses_reals(problem, balls);
}

static void count_multiple(kh_proof *proof, const kh_dual *dual, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    acb_ptr points = kh_exact_points(scratch, dual->points, POINT_BITS);
    for (long i = 0; i < fmpq_poly_degree(dual->points->polynomial); i++, points += n + 1) {
        for (long j = 0; j < n; j++)
            if (acb_contains_zero(points + j))
                acb_zero(points + j);
        kh_branch branch = kh_cover_branch(&(bool){false}, problem, (kh_enclosure){points, .has_true_zeros = true});
        proof->upper -= branch == KH_OFF_BRANCH && proof->upper >= 0 ? (double)dual->multiplicity : 0;
        proof->multiple += branch == KH_ON_BRANCH;
        proof->multiple_weight += branch == KH_ON_BRANCH ? dual->multiplicity : 0;
    }
}

void kh_claim_uncover(kh_claim *claim, const kh_problem *problem) {
    kh_proof *proof = &claim->proof;
    if (problem->cover->branching > 1 && !kh_proof_shows_finite(proof, problem))
        proof->upper = -1;
    proof->lower = proof->real = proof->nonreal = proof->multiple = proof->multiple_weight = 0;
    for (long i = 0; i < claim->box_count; i++)
        count_box(proof, claim->boxes + i, problem);
    for (long i = 0; i < claim->duals.count; i++)
        count_multiple(proof, claim->duals.at + i, problem);
    claim->status = kh_proof_status_of(proof);
}
