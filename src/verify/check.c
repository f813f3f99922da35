/* The proof of a claim. No number of the certificate is trusted: each is tested, or computed again. */
#include "interval/krawczyk.h"
#include "problem/gap.h"
#include "problem/stability.h"
#include "verify/claim.h"
#include "verify/functionals.h"
#include "verify/jets.h"
#include "verify/moduli.h"

#include <omp.h>

static const double BOUND_BUDGET = 1e12, DUAL_BUDGET = 1e11;

typedef struct {
    kh_square square;
    kh_gap gap;
    bool is_real;
    kh_polys *charts; /* the coordinates in each chart that has a box */
} checker;

/* The chart's fixed entries, and the box's centre or the whole box in the free ones. */
static acb_ptr point_of(const kh_jets *jets, const kh_problem *problem, const kh_box *box, bool is_whole) {
    long width = kh_problem_width(problem), n = kh_problem_unknowns(problem), size = jets->n + 1,
         *free = KH_NEW(jets->pool, long, n);
    kh_complex *fixed = KH_NEW(jets->pool, kh_complex, width);
    acb_ptr point = kh_new_balls(jets->pool, width * size);
    kh_chart_entries(free, fixed, problem, box->chart);
    for (long j = 0; j < width; j++)
        kh_ball_set_complex(point + j * size, fixed[j]);
    for (long j = 0; j < n; j++) {
        acb_set(point + free[j] * size, box->centre + j);
        if (is_whole)
            acb_add_error_mag(point + free[j] * size, box->radii + j);
        if (jets->n)
            acb_one(point + free[j] * size + 1 + j);
    }
    return point;
}

static kh_evaluation evaluate(const kh_jets *jets, const checker *check, const kh_box *box, bool is_whole) {
    const kh_problem *problem = check->square.problem;
    long n = check->square.size, size = jets->n + 1, *free = KH_NEW(jets->pool, long, n);
    acb_ptr point = point_of(jets, problem, box, is_whole), unknowns = kh_new_balls(jets->pool, n * size);
    kh_chart_entries(free, NULL, problem, box->chart);
    for (long j = 0; j < n; j++)
        _acb_vec_set(unknowns + j * size, point + free[j] * size, size);
    return kh_evaluate_square(jets, &check->square, check->charts[box->chart], unknowns, point);
}

/* A box that is its own conjugate holds a real zero of a real system, or of one whose values on it are within the gap.
 */
static bool reality_holds(const kh_box *box, const checker *check, acb_srcptr jets_on_box) {
    long n = check->square.size;
    bool is_real = true, misses_reals = false;
    for (long j = 0; j < n; j++) {
        is_real &= arb_is_zero(acb_imagref(box->centre + j)) &&
                   (check->is_real || kh_ball_is_below(jets_on_box + j * (n + 1), check->gap.value));
        misses_reals |= arf_cmpabs_mag(arb_midref(acb_imagref(box->centre + j)), box->radii + j) > 0;
    }
    return box->reality == KH_CLAIMS_NOTHING || (box->reality == KH_CLAIMS_REAL ? is_real : misses_reals);
}

static bool zeros_hold(const kh_box *box, const checker *check, const acb_mat_t inverse, const acb_mat_t residual,
                       const acb_mat_t jacobian, long bits) {
    KH_SCRATCH(scratch);
    long n = check->square.size;
    bool *pinned = KH_NEW(scratch, bool, n), are_in_gap = true;
    acb_ptr disc = kh_new_balls(scratch, 1);
    kh_box part = {box->chart, .centre = box->centre, .radii = kh_new_magnitudes(scratch, n)};
    for (long j = 0; j < n; j++) {
        pinned[j] = acb_is_zero(box->centre + j);
        mag_set(pinned[j] ? arb_radref(acb_realref(disc)) : part.radii + j, box->radii + j);
        are_in_gap &= !pinned[j] || kh_ball_is_below(disc, check->gap.entry);
    }
    if (check->square.problem->slack_bits)
        return false;
    kh_jets values = {scratch, 0, bits};
    return are_in_gap || kh_square_has_rational_zero(&check->square, box->centre, box->radii) ||
           kh_krawczyk_pins(pinned, evaluate(&values, check, &part, true).equations, inverse, residual, jacobian,
                            box->radii, bits);
}

static bool stability_holds(const kh_box *box, const kh_problem *problem, acb_srcptr balls, long bits) {
    return problem->slopes &&
           kh_problem_stability(problem, balls, box->reality == KH_CLAIMS_REAL, bits) == box->stability;
}

/* Null if the box holds exactly one zero of the square system, which is simple and admissible. Fills in `solution`. */
static const char *test_box(kh_solution *solution, const checker *check, const kh_box *box, long bits) {
    KH_SCRATCH(scratch);
    const kh_square *square = &check->square;
    long n = square->size;
    kh_jets values = {scratch, 0, bits}, slopes = {scratch, n, bits};
    kh_evaluation at_centre = evaluate(&values, check, box, false);
    kh_evaluation on_box = evaluate(&slopes, check, box, true);
    acb_mat_struct *residual = kh_new_ball_matrix(scratch, n, 1), *jacobian = kh_new_ball_matrix(scratch, n, n),
                   *inverse = kh_new_ball_matrix(scratch, n, n);
    for (long i = 0; i < n; i++) {
        acb_set(acb_mat_entry(residual, i, 0), at_centre.equations + i);
        kh_add_slack(acb_mat_entry(residual, i, 0), square->problem);
        for (long j = 0; j < n; j++)
            acb_set(acb_mat_entry(jacobian, i, j), on_box.equations + i * (n + 1) + 1 + j);
    }
    mag_ptr image = kh_new_magnitudes(scratch, n);
    if (!acb_mat_approx_inv(inverse, jacobian, bits))
        return "has a singular Jacobian";
    acb_mat_get_mid(inverse, inverse);
    kh_krawczyk_balls(image, inverse, residual, jacobian, box->radii, bits);
    for (long i = 0; i < n; i++)
        if (mag_cmp(image + i, box->radii + i) >= 0)
            return "fails Krawczyk's test";
    if (!on_box.is_admissible)
        return "meets a pole, the base locus or the edge of a Schubert cell";
    if (!reality_holds(box, check, on_box.equations))
        return "makes a claim about reality that does not follow";
    if (box->claims_zeros && !zeros_hold(box, check, inverse, residual, jacobian, bits))
        return "makes a claim about zero entries that does not follow";
    long width = kh_problem_width(square->problem);
    _acb_vec_set(solution->precise, point_of(&values, square->problem, box, true), width);
    if (box->stability && !stability_holds(box, square->problem, solution->precise, bits))
        return "makes a claim about stability that does not follow";
    kh_solution_set_precise(solution, solution->precise, width);
    solution->key = kh_disc_of_ball(on_box.keys);
    solution->second_key = kh_disc_of_ball(on_box.keys + 1);
    solution->chart = box->chart;
    solution->standing = square->mixing ? KH_ISOLATED : KH_CERTIFIED;
    return NULL;
}

static const char *test_twice(kh_solution *solution, const checker *check, const kh_box *box) {
    return test_box(solution, check, box, 128) ? test_box(solution, check, box, 2 * box->bits + 256) : NULL;
}

/* A box may hold for the terms of a polynomial, and fail for the same one as typed. */
static const char *test_boxes(kh_solutions *solutions, kh_pool *pool, const kh_claim *claim, const kh_problem *problem,
                              int threads) {
    long width = kh_problem_width(problem), count = claim->box_count;
    checker check = {kh_square_new(pool, problem), .is_real = kh_problem_is_real(problem)};
    check.charts = KH_NEW(pool, kh_polys, kh_chart_count(problem));
    check.gap = kh_square_gap(&check.square);
    const kh_problem *expanded = kh_problem_by_terms(pool, problem);
    checker by_terms = check;
    if (expanded)
        by_terms.square = kh_square_new(pool, expanded);
    const char **faults = KH_NEW(pool, const char *, count);
    *solutions = (kh_solutions){KH_NEW(pool, kh_solution, count), count};
    for (long i = 0; i < count; i++) {
        long chart = claim->boxes[i].chart;
        if (!check.charts[chart].count)
            check.charts[chart] = kh_chart_coordinates(pool, problem, chart);
        solutions->at[i] = kh_solution_new(pool, width);
        solutions->at[i].precise = kh_new_balls(pool, width);
    }
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(dynamic)
        for (long i = 0; i < count; i++) {
            faults[i] = test_twice(solutions->at + i, &check, claim->boxes + i);
            if (faults[i] && expanded)
                faults[i] = test_twice(solutions->at + i, &by_terms, claim->boxes + i);
        }
        if (omp_get_thread_num() > 0)
            flint_cleanup();
    }
    for (long i = 0; i < count; i++)
        if (faults[i])
            return kh_format(pool, "box %ld %s", i + 1, faults[i]);
    return NULL;
}

static const char *test_lower_bound(kh_pool *pool, const kh_claim *claim, const kh_problem *problem, int threads) {
    long real = 0, nonreal = 0;
    for (long i = 0; i < claim->box_count; i++) {
        real += claim->boxes[i].reality == KH_CLAIMS_REAL;
        nonreal += claim->boxes[i].reality == KH_CLAIMS_NOT_REAL;
    }
    if (claim->proof.lower != claim->box_count || claim->proof.real != real || claim->proof.nonreal != nonreal)
        return kh_format(pool, "it claims %ld solutions, %ld real and %ld not, but has %ld boxes, %ld real and %ld not",
                         claim->proof.lower, claim->proof.real, claim->proof.nonreal, claim->box_count, real, nonreal);
    if (!claim->box_count)
        return NULL;
    if (kh_problem_conditions(problem) < kh_problem_unknowns(problem))
        return "the problem has too few equations for an isolated solution";
    kh_solutions solutions;
    const char *fault = test_boxes(&solutions, pool, claim, problem, threads);
    if (fault)
        return fault;
    /* With more equations than unknowns, each box must hold a point of an exact solution. */
    if (claim->exact && kh_problem_has_terms(problem) &&
        kh_exact_solves(claim->exact, kh_exact_equations(pool, problem)))
        kh_exact_certify(solutions, claim->exact, problem);
    const long *firsts = kh_solutions_cluster(pool, solutions, kh_problem_width(problem));
    for (long i = 0; i < solutions.count; i++) {
        if (solutions.at[i].standing != KH_CERTIFIED)
            return kh_format(pool, "box %ld holds no point of an exact solution of all the equations", i + 1);
        if (firsts[i] != i)
            return kh_format(pool, "boxes %ld and %ld are not disjoint", firsts[i] + 1, i + 1);
    }
    return NULL;
}

long kh_claim_positive(const kh_claim *claim, const kh_problem *problem) {
    long count = 0;
    for (const kh_box *box = claim->boxes;
         kh_problem_has_values(problem) && !problem->cover && box < claim->boxes + claim->box_count; box++) {
        bool is_positive = box->reality == KH_CLAIMS_REAL;
        for (long j = 0; j < problem->variables->size; j++) {
            arf_srcptr centre = arb_midref(acb_realref(box->centre + j));
            is_positive &= arf_sgn(centre) > 0 && arf_cmpabs_mag(centre, box->radii + j) > 0;
        }
        count += is_positive;
    }
    return count;
}

static bool is_as_claimed(const kh_reduction *reduction, const kh_claimed_reduction *claimed) {
    return reduction->origins && claimed->equation_count == reduction->kept->equation_count &&
           memcmp(claimed->equations, reduction->origins, claimed->equation_count * sizeof(long)) == 0 &&
           claimed->factor_degree == (reduction->factor ? kh_poly_degree(reduction->factor) : 0) &&
           (!claimed->eliminated || claimed->eliminated == kh_reduction_eliminated(reduction));
}

/* The bound that the claim names, computed afresh; or -1. */
static double upper_bound_of(kh_pool *pool, kh_claim *claim, const kh_problem *problem, kh_context *context) {
    kh_proof *proof = &claim->proof;
    kh_budget budget = {BOUND_BUDGET};
    if (proof->source == KH_BY_FAMILY)
        return (double)claim->family_bound;
    if (proof->source == KH_BY_MIXED_VOLUME) {
        double torus, stable;
        if ((proof->partners && claim->partner_count != problem->variables->size) ||
            !kh_mixed_volumes(&torus, &stable, problem, proof->partners, budget))
            return -1;
        proof->lies_in_torus = kh_lies_in_torus(problem, proof->partners);
        return stable;
    }
    bool needs_basis = problem->space->has_map && (proof->source == KH_BY_DEGREE || proof->source == KH_BY_PRIME);
    return kh_upper_bound(proof->source, problem, needs_basis ? kh_basis_find(pool, problem, budget) : NULL, budget,
                          context);
}

static const char *refute_cover(kh_pool *pool, kh_claim *claim, const kh_problem *problem, kh_context *context) {
    const kh_proof *proof = &claim->proof;
    if (problem->prime)
        return "a certificate is about complex solutions, and the job is modulo a prime";
    if (claim->status > kh_proof_status_of(proof))
        return "its status does not follow from its bounds";
    kh_reduction reduction = claim->reduction ? kh_simplify(pool, problem) : kh_no_reduction(problem);
    if (claim->reduction && !is_as_claimed(&reduction, claim->reduction))
        return "its reduction is not the one that the equations give";
    claim->proof.has_hypersurface = reduction.has_hypersurface;
    const char *fault = test_lower_bound(pool, claim, reduction.kept, context->threads);
    /* The zero in a box is simple, so it is none of the multiple points. */
    if (!fault)
        fault = kh_duals_refute(pool, claim->duals, reduction.kept, (kh_budget){DUAL_BUDGET});
    kh_proof_count_multiple(&claim->proof, claim->duals);
    if (fault || proof->upper < 0)
        return fault;
    problem = claim->reduction && claim->reduction->eliminated ? reduction.smallest : reduction.kept;
    if (proof->source == KH_BY_MANY_PRIMES)
        return kh_primes_refute(pool, &claim->primes, problem, proof->upper, (kh_budget){BOUND_BUDGET}, context);
    double bound = upper_bound_of(pool, claim, problem, context);
    if (bound < 0)
        return kh_format(pool, "%s gives no upper bound for this problem", kh_proof_bound_phrase(proof));
    return bound > proof->upper ? kh_format(pool, "the upper bound by %s is %.0f, not %.0f",
                                            kh_proof_bound_phrase(proof), bound, proof->upper)
                                : NULL;
}

const char *kh_claim_refute(kh_pool *pool, kh_claim *claim, const kh_problem *problem, kh_context *context) {
    const char *fault = refute_cover(pool, claim, problem, context);
    if (!fault && problem->cover)
        kh_claim_uncover(claim, problem);
    return fault;
}
