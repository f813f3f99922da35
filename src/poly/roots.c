/* Aberth's iteration approximates, and Arb validates. Arb's own driver, arb_fmpz_poly_complex_roots, starts near the
 * unit circle and takes a fixed number of steps before it doubles the precision, so roots that are far off or clustered
 * cost exponential time.
 */
#include "poly/roots.h"

#include "base/parallel.h"
#include "poly/aberth.h"

enum { FIRST_BITS = 128, NEWTON_STEPS = 24 };

static bool are_accurate(acb_srcptr roots, long count, long bits) {
    for (long i = 0; i < count; i++)
        if (acb_rel_accuracy_bits(roots + i) < bits)
            return false;
    return true;
}

acb_ptr kh_complex_roots(kh_pool *pool, const fmpz_poly_t f, long bits) {
    KH_SCRATCH(scratch);
    acb_ptr roots = kh_new_balls(pool, fmpz_poly_degree(f));
    /* A root 0 is left as the last ball. */
    fmpz_poly_struct *rest = kh_new_integer_polys(scratch, 1);
    fmpz_poly_shift_right(rest, f, fmpz_is_zero(f->coeffs));
    long length = rest->length, count = length - 1;
    if (!count)
        return roots;
    acb_ptr coefficients = kh_new_balls(scratch, length);
    for (long i = 0; i < length; i++)
        acb_set_fmpz(coefficients + i, rest->coeffs + i);
    kh_aberth_start(roots, rest);
    /* On the way into a cluster a step gains about a bit, so the steps grow with the precision. */
    for (long precision = FIRST_BITS;; precision *= 2) {
        kh_aberth_improve(roots, rest, precision);
        if (precision > bits && _acb_poly_validate_roots(roots, coefficients, length, precision) == count &&
            are_accurate(roots, count, bits) && _acb_poly_validate_real_roots(roots, coefficients, length, precision))
            break;
    }
    for (long i = 0; i < count; i++)
        if (arb_contains_zero(acb_imagref(roots + i)))
            arb_zero(acb_imagref(roots + i));
    return roots;
}

typedef struct {
    acb_ptr roots;
    const arb_poly_struct *f; /* and its derivative */
    long precision;
} sharpening;

/* Newton's method. A disc of deg f times the next step holds a root. */
static void sharpen(void *subject, long index) {
    KH_SCRATCH(scratch);
    const sharpening *all = subject;
    long length = all->f->length;
    acb_ptr root = all->roots + index, powers = kh_new_balls(scratch, length), values = kh_new_balls(scratch, 2);
    for (int step = 0;; step++) {
        acb_get_mid(root, root);
        _acb_vec_set_powers(powers, root, length, all->precision);
        for (int k = 0; k < 2; k++) {
            arb_dot(acb_realref(values + k), NULL, 0, all->f[k].coeffs, 1, acb_realref(powers), 2, length - k,
                    all->precision);
            arb_dot(acb_imagref(values + k), NULL, 0, all->f[k].coeffs, 1, acb_imagref(powers), 2, length - k,
                    all->precision);
        }
        acb_div(values, values, values + 1, all->precision);
        if (step == NEWTON_STEPS || acb_rel_accuracy_bits(values) < 1 || acb_is_zero(values))
            break;
        acb_sub(root, root, values, all->precision);
    }
    mag_ptr radius = kh_new_magnitudes(scratch, 1);
    acb_get_mag(radius, values);
    mag_mul_ui(radius, radius, length - 1);
    acb_add_error_mag(root, radius);
}

/* As many disjoint balls as roots hold one each. One that meets the real axis, and whose mirror image meets no other,
 * holds the conjugate of its root too. */
static bool isolate(acb_ptr roots, long count) {
    KH_SCRATCH(scratch);
    acb_ptr mirrored = kh_new_balls(scratch, 1);
    for (long i = 0; i < count; i++) {
        bool may_be_real = arb_contains_zero(acb_imagref(roots + i));
        acb_conj(mirrored, roots + i);
        for (long k = 0; k < count; k++)
            if (k != i &&
                ((k < i && acb_overlaps(roots + i, roots + k)) || (may_be_real && acb_overlaps(mirrored, roots + k))))
                return false;
    }
    for (long i = 0; i < count; i++)
        if (arb_contains_zero(acb_imagref(roots + i)))
            arb_zero(acb_imagref(roots + i));
    return true;
}

acb_ptr kh_complex_roots_near(kh_pool *pool, const fmpz_poly_t f, long bits, const kh_complex *guesses, int threads) {
    KH_SCRATCH(scratch);
    long degree = fmpz_poly_degree(f);
    arb_poly_struct *rounded = kh_new_ball_polys(scratch, 2);
    sharpening all = {kh_new_balls(pool, degree), rounded, bits + degree + FIRST_BITS};
    for (int attempt = 0; guesses && !fmpz_is_zero(f->coeffs) && attempt < 2; attempt++, all.precision *= 2) {
        arb_poly_set_fmpz_poly(rounded, f, all.precision);
        arb_poly_derivative(rounded + 1, rounded, all.precision);
        for (long i = 0; i < degree; i++)
            acb_set_d_d(all.roots + i, creal(guesses[i]), cimag(guesses[i]));
        kh_parallel(degree, threads, sharpen, &all);
        if (are_accurate(all.roots, degree, bits) && isolate(all.roots, degree))
            return all.roots;
    }
    return kh_complex_roots(pool, f, bits);
}

static void release_factors(void *factors) {
    fmpz_poly_factor_clear(factors);
}

fmpz_poly_factor_struct *kh_new_integer_factors(kh_pool *pool) {
    fmpz_poly_factor_struct *factors = kh_pool_objects(pool, 1, sizeof *factors, release_factors);
    fmpz_poly_factor_init(factors);
    return factors;
}
