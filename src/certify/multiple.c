#include "certify/multiple.h"

#include "poly/residue.h"
#include "poly/roots.h"

/* Projective points that agree to this many bits are not told apart. */
enum { MINOR_BITS = 512 };

/* The points at the roots of a factor g: a numerator over f' is that times g' / f' over g', and f' = g' f / g there. */
static kh_exact *restricted(kh_pool *pool, const kh_exact *exact, const fmpz_poly_t factor) {
    KH_SCRATCH(scratch);
    kh_exact *part = kh_exact_new(pool, exact->count, exact->is_of_values);
    fmpq_poly_struct *scale = kh_new_rational_polys(scratch, 1);
    _fmpz_vec_set(part->form, exact->form, exact->count);
    fmpq_poly_set_fmpz_poly(part->polynomial, factor);
    fmpq_poly_make_monic(part->polynomial, part->polynomial);
    fmpq_poly_div(scale, exact->polynomial, part->polynomial);
    fmpq_poly_rem(scale, scale, part->polynomial);
    kh_residue_invert(scale, scale, part->polynomial);
    for (long j = 0; j < exact->count; j++)
        kh_residue_mul(part->numerators + j, exact->numerators + j, scale, part->polynomial);
    kh_residue_mul(part->multiplicity, exact->multiplicity, scale, part->polynomial);
    return part;
}

/* What the representation says, or 0 if that is not one small integer for all its points. */
static long stated_multiplicity(const kh_exact *points) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *ratio = kh_new_rational_polys(scratch, 2), *slope = ratio + 1;
    fmpq_poly_derivative(slope, points->polynomial);
    return fmpq_poly_divides(ratio, points->multiplicity, slope) && ratio->length == 1 && fmpz_is_one(ratio->den) &&
                   fmpz_fits_si(ratio->coeffs)
               ? fmpz_get_si(ratio->coeffs)
               : 0;
}

static bool find_dual(kh_dual *dual, kh_pool *pool, const kh_problem *problem, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_local_system local;
    long stated = stated_multiplicity(dual->points), added = 1;
    if (!kh_local_system_init(&local, scratch, problem, dual->points))
        return false;
    kh_functional evaluation = {1, KH_NEW(pool, int, local.width), kh_new_rational_polys(pool, 1)};
    fmpq_poly_one(evaluation.weights);
    KH_PUSH(pool, dual->functionals, dual->multiplicity, evaluation);
    while (added > 0 && dual->multiplicity <= stated)
        added = kh_dual_extend(dual, pool, &local, budget);
    return !added && dual->multiplicity == stated;
}

kh_duals kh_find_duals(kh_pool *pool, const kh_problem *problem, const kh_exact *exact, kh_budget budget) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *simple = kh_new_rational_polys(scratch, 2), *multiple = simple + 1;
    fmpq_poly_derivative(simple, exact->polynomial);
    fmpq_poly_sub(simple, simple, exact->multiplicity);
    fmpq_poly_gcd(simple, simple, exact->polynomial);
    fmpq_poly_div(multiple, exact->polynomial, simple);
    /* An inverse modulo a factor is as many times as long as its degree. */
    if (!kh_budget_spend(&budget, (double)(multiple->length * exact->count) * kh_residue_work(multiple, multiple)))
        return (kh_duals){0};
    fmpz_poly_struct *integral = kh_new_integer_polys(scratch, 1);
    fmpz_poly_factor_struct *factors = kh_new_integer_factors(scratch);
    fmpq_poly_get_numerator(integral, multiple);
    fmpz_poly_factor(factors, integral);
    kh_duals duals = {KH_NEW(pool, kh_dual, factors->num), factors->num};
    for (long i = 0; i < duals.count; i++) {
        duals.at[i].points = restricted(pool, exact, factors->p + i);
        if (!find_dual(duals.at + i, pool, problem, &budget))
            return (kh_duals){0};
    }
    return kh_duals_are_not_proportional(duals) ? duals : (kh_duals){0};
}

static bool has_nonzero_minor(acb_srcptr a, acb_srcptr b, long count) {
    KH_SCRATCH(scratch);
    acb_ptr minor = kh_new_balls(scratch, 1);
    for (long i = 0; i < count; i++)
        for (long j = 0; j < i; j++) {
            acb_mul(minor, a + i, b + j, MINOR_BITS);
            acb_submul(minor, a + j, b + i, MINOR_BITS);
            if (!acb_contains_zero(minor))
                return true;
        }
    return false;
}

bool kh_duals_are_not_proportional(kh_duals duals) {
    KH_SCRATCH(scratch);
    acb_srcptr *earlier = NULL;
    for (long i = 0, count = 0; i < duals.count && !duals.at[i].points->is_of_values; i++) {
        const kh_exact *points = duals.at[i].points;
        acb_srcptr point = kh_exact_points(scratch, points, MINOR_BITS);
        for (long r = 0; r < fmpq_poly_degree(points->polynomial); r++, point += points->count + 1) {
            for (long k = 0; k < count; k++)
                if (!has_nonzero_minor(point, earlier[k], points->count))
                    return false;
            KH_PUSH(scratch, earlier, count, point);
        }
    }
    return true;
}

void kh_proof_count_multiple(kh_proof *proof, kh_duals duals) {
    proof->multiple = proof->multiple_weight = 0;
    for (long i = 0; i < duals.count; i++) {
        long count = fmpq_poly_degree(duals.at[i].points->polynomial);
        proof->multiple += count;
        proof->multiple_weight += count * duals.at[i].multiplicity;
    }
}
