/* Aberth's iteration approximates, and Arb validates. Arb's own driver, arb_fmpz_poly_complex_roots, starts near the
 * unit circle and takes a fixed number of steps before it doubles the precision, so roots that are far off or clustered
 * cost exponential time.
 */
#include "poly/roots.h"

#include "poly/aberth.h"

enum { FIRST_BITS = 128 };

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

static void release_factors(void *factors) {
    fmpz_poly_factor_clear(factors);
}

fmpz_poly_factor_struct *kh_new_integer_factors(kh_pool *pool) {
    fmpz_poly_factor_struct *factors = kh_pool_objects(pool, 1, sizeof *factors, release_factors);
    fmpz_poly_factor_init(factors);
    return factors;
}
