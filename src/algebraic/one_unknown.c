#include "algebraic/one_unknown.h"

#include "poly/aberth.h"
#include "poly/roots.h"

/* Up to this degree and height, paths in doubles cost next to nothing, and give a second opinion. */
enum { EASY_DEGREE = 16, EASY_HEIGHT = 53 };
/* Past this degree, a squarefree polynomial that is better evaluated as typed is left to paths: its terms cancel, and
 * isolating their roots takes the cube of the degree or more. */
enum { MAX_TYPED_DEGREE = 100 };
/* The gaps between roots exceed their errors by this many bits. */
enum { MARGIN_BITS = 24 };
/* Roots with a smaller relative error get their boxes in doubles. */
static const double WELL_CONDITIONED = 1e-11;

/* Up to a constant factor. */
static fmpz_poly_struct *dense(kh_pool *pool, const kh_poly *f) {
    fmpz_poly_struct *out = kh_new_integer_polys(pool, 1);
    const fmpz_mpoly_struct *sparse = f->re->zpoly;
    for (long t = 0; t < sparse->length; t++)
        fmpz_poly_set_coeff_fmpz(out, fmpz_mpoly_get_term_var_exp_si(sparse, t, 0, f->ring->context->zctx),
                                 sparse->coeffs + t);
    return out;
}

bool kh_is_one_polynomial(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    if (problem->prime || problem->space->has_forms || problem->variables->size != 1 || problem->equation_count != 1 ||
        !kh_problem_has_terms(problem) || !kh_problem_is_real(problem) || !kh_polys_are_real(problem->nonzero))
        return false;
    fmpz_poly_struct *f = dense(scratch, problem->equations->form), *common = kh_new_integer_polys(scratch, 1);
    for (long i = 0; i < problem->nonzero.count; i++) {
        fmpz_poly_gcd(common, f, dense(scratch, problem->nonzero.at[i]));
        if (fmpz_poly_degree(common) > 0)
            return false;
    }
    return fmpz_poly_degree(f) > 0;
}

bool kh_roots_beat_paths(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    if (!kh_is_one_polynomial(problem))
        return false;
    long degree = kh_poly_degree(problem->equations->form);
    return (degree > EASY_DEGREE || kh_problem_height(problem) > EASY_HEIGHT) &&
           (!problem->equations->typed || degree <= MAX_TYPED_DEGREE ||
            !fmpz_poly_is_squarefree(dense(scratch, problem->equations->form)));
}

/* For the polynomial F and its squarefree part f, F' / F and (F' f / F) / f have the same residues: the multiplicities.
 */
kh_exact *kh_roots_exactly(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_exact *exact = kh_exact_new(pool, 1, true);
    fmpq_poly_struct *whole = kh_new_rational_polys(scratch, 3), *slope = whole + 1, *common = whole + 2;
    fmpq_poly_set_fmpz_poly(whole, dense(scratch, problem->equations->form));
    fmpq_poly_make_monic(whole, whole);
    fmpq_poly_derivative(slope, whole);
    fmpq_poly_gcd(common, whole, slope);
    fmpq_poly_div(exact->polynomial, whole, common);
    fmpq_poly_div(exact->multiplicity, slope, common);
    fmpz_one(exact->form);
    fmpq_poly_derivative(slope, exact->polynomial);
    fmpq_poly_shift_left(slope, slope, 1);
    fmpq_poly_rem(exact->numerators, slope, exact->polynomial);
    return exact;
}

acb_ptr kh_roots_in_doubles(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    fmpz_poly_struct *f = dense(scratch, problem->equations->form);
    acb_ptr roots = kh_new_balls(pool, fmpz_poly_degree(f));
    fmpz_poly_shift_right(f, f, fmpz_is_zero(f->coeffs));
    if (fmpz_is_zero(f->coeffs) || fmpz_poly_degree(f) < 1)
        return NULL;
    return kh_aberth_start(roots, f) < WELL_CONDITIONED ? roots : NULL;
}

/* Newton's method needs a start that is far nearer to its root than to any other, of any factor. */
static bool are_far_apart(acb_srcptr points, long count) {
    KH_SCRATCH(scratch);
    acb_ptr wide = kh_new_balls(scratch, count);
    mag_ptr margin = kh_new_magnitudes(scratch, 1);
    for (long i = 0; i < count; i++) {
        acb_set(wide + i, points + 2 * i);
        mag_max(margin, arb_radref(acb_realref(wide + i)), arb_radref(acb_imagref(wide + i)));
        mag_mul_2exp_si(margin, margin, MARGIN_BITS);
        acb_add_error_mag(wide + i, margin);
        for (long k = 0; k < i; k++)
            if (acb_overlaps(wide + i, wide + k))
                return false;
    }
    return true;
}

acb_ptr kh_roots_in_balls(kh_pool *pool, const kh_problem *problem, long bits) {
    KH_SCRATCH(scratch);
    const fmpz_poly_struct *f = dense(scratch, problem->equations->form);
    fmpz_poly_factor_struct *factors = kh_new_integer_factors(scratch);
    fmpz_poly_factor_squarefree(factors, f);
    acb_ptr points = kh_new_balls(pool, 2 * fmpz_poly_degree(f));
    for (;; bits *= 2) {
        long count = 0;
        for (long k = 0; k < factors->num; k++) {
            acb_srcptr roots = kh_complex_roots(scratch, factors->p + k, bits);
            for (long i = 0; i < fmpz_poly_degree(factors->p + k); i++, count++) {
                acb_set(points + 2 * count, roots + i);
                acb_set_si(points + 2 * count + 1, factors->exp[k]);
            }
        }
        if (are_far_apart(points, count))
            return points;
    }
}
