/* Arb iterates and validates. Its own driver, arb_fmpz_poly_complex_roots, starts near the unit circle and takes a
 * fixed number of steps before it doubles the precision, so roots that are far off or clustered cost exponential time.
 */
#include "poly/roots.h"

enum { FIRST_BITS = 64 };

static double log2_size(const fmpz_t a) {
    slong exponent;
    double mantissa = fmpz_get_d_2exp(&exponent, a);
    return log2(fabs(mantissa)) + (double)exponent;
}

/* An edge of the Newton polygon stands for as many roots as it is long, of the size that its slope gives. They start
 * on a circle, turned so that the start is not symmetric about the real axis. */
static void start_on_circles(acb_ptr roots, const fmpz *coefficients, long degree) {
    for (long from = 0, to = 0; from < degree; from = to) {
        double steepest = -INFINITY, height = log2_size(coefficients + from);
        for (long i = from + 1; i <= degree; i++) {
            double slope = (log2_size(coefficients + i) - height) / (double)(i - from);
            if (slope >= steepest) {
                steepest = slope;
                to = i;
            }
        }
        long exponent = lround(-steepest);
        double radius = exp2(-steepest - (double)exponent);
        for (long i = from; i < to; i++) {
            double angle = (2 * KH_PI * (double)(i - from) + 1) / (double)(to - from) + (double)from;
            acb_set_d_d(roots + i, radius * cos(angle), radius * sin(angle));
            acb_mul_2exp_si(roots + i, roots + i, exponent);
        }
    }
}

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
    const fmpz *coefficients = f->coeffs + fmpz_is_zero(f->coeffs);
    long length = f->coeffs + f->length - coefficients, count = length - 1;
    if (!count)
        return roots;
    acb_ptr rounded = kh_new_balls(scratch, length);
    start_on_circles(roots, coefficients, count);
    /* On the way into a cluster a step gains about a bit, so the steps grow with the precision. */
    for (long precision = FIRST_BITS;; precision *= 2) {
        for (long i = 0; i < length; i++)
            acb_set_round_fmpz(rounded + i, coefficients + i, precision);
        if (_acb_poly_find_roots(roots, rounded, roots, length, precision, precision) == count &&
            are_accurate(roots, count, bits) && _acb_poly_validate_real_roots(roots, rounded, length, precision))
            break;
    }
    for (long i = 0; i < count; i++)
        if (arb_contains_zero(acb_imagref(roots + i)))
            arb_zero(acb_imagref(roots + i));
    return roots;
}
