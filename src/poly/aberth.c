/* A root z moves by N / (1 - N S), where N = f(z) / f'(z) and S is the sum of 1 / (z - w) over the other roots. */
#include "poly/aberth.h"

#include <float.h>

/* Doubles serve for numbers within 2 to this power of 1, whose squares are still in range. */
enum { DOUBLE_RANGE = 400, DOUBLE_STEPS = 100, SUM_BITS = 64 };
/* A value with fewer correct bits than this is taken for rounding. */
enum { NOISE_BITS = 4 };
/* S needs few digits, so doubles give its terms unless two roots are relatively closer than this. */
static const double RESOLVED = 1e-9;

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

static double size_of(kh_complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static kh_complex inverse_of(kh_complex z) {
    return conj(z) / (creal(z) * creal(z) + cimag(z) * cimag(z));
}

/* Not a number if it is out of range. */
static kh_complex in_doubles(const acb_t root) {
    kh_complex z = KH_COMPLEX(arf_get_d(arb_midref(acb_realref(root)), ARF_RND_NEAR),
                              arf_get_d(arb_midref(acb_imagref(root)), ARF_RND_NEAR));
    return fabs(log2(size_of(z))) < DOUBLE_RANGE ? z : NAN;
}

/* N, and in `noise` how much of it may be rounding. Outside the unit circle, the reversed polynomial cannot overflow.
 */
static kh_complex newton_step(double *noise, const double *coefficients, long degree, kh_complex z) {
    bool is_outside = cabs(z) > 1;
    kh_complex at = is_outside ? inverse_of(z) : z, value = 0, slope = 0;
    double terms = 0, modulus = cabs(at);
    for (long i = 0; i <= degree; i++) {
        double coefficient = coefficients[is_outside ? i : degree - i];
        slope = slope * at + value;
        value = value * at + coefficient;
        terms = terms * modulus + fabs(coefficient);
    }
    if (is_outside)
        slope = at * ((double)degree * value - at * slope);
    *noise = 4 * DBL_EPSILON * (terms / cabs(slope) + cabs(z));
    return value / slope;
}

double kh_aberth_start(acb_ptr roots, const fmpz_poly_t f) {
    KH_SCRATCH(scratch);
    long degree = fmpz_poly_degree(f), open = degree;
    start_on_circles(roots, f->coeffs, degree);
    if (labs(fmpz_poly_max_bits(f)) > DOUBLE_RANGE)
        return INFINITY;
    double *coefficients = KH_NEW(scratch, double, degree + 1), error = 0;
    kh_complex *z = KH_NEW(scratch, kh_complex, degree);
    bool *is_settled = KH_NEW(scratch, bool, degree);
    for (long i = 0; i <= degree; i++)
        coefficients[i] = fmpz_get_d(f->coeffs + i);
    for (long i = 0; i < degree; i++)
        z[i] = in_doubles(roots + i);
    for (long step = 0; open && step < DOUBLE_STEPS; step++)
        for (long i = 0; i < degree; i++) {
            if (is_settled[i])
                continue;
            double noise;
            kh_complex newton = newton_step(&noise, coefficients, degree, z[i]), sum = 0;
            if (cabs(newton) <= noise) {
                is_settled[i] = true;
                open--;
                error = fmax(error, noise / cabs(z[i]));
                continue;
            }
            for (long k = 0; k < degree; k++)
                sum += k == i ? 0 : inverse_of(z[i] - z[k]);
            z[i] -= newton / (1 - newton * sum);
            if (!isfinite(size_of(z[i])) || z[i] == 0)
                return INFINITY;
        }
    for (long i = 0; i < degree; i++)
        acb_set_d_d(roots + i, creal(z[i]), cimag(z[i]));
    return open ? INFINITY : error;
}

static void sum_of_inverses(acb_t sum, acb_t term, acb_srcptr roots, const kh_complex *z, long count, long i) {
    kh_complex resolved = 0;
    acb_zero(sum);
    for (long k = 0; k < count; k++) {
        if (size_of(z[i] - z[k]) > RESOLVED * size_of(z[i])) {
            resolved += inverse_of(z[i] - z[k]);
        } else if (k != i) {
            acb_sub(term, roots + i, roots + k, SUM_BITS);
            acb_inv(term, term, SUM_BITS);
            acb_add(sum, sum, term, SUM_BITS);
        }
    }
    acb_set_d_d(term, creal(resolved), cimag(resolved));
    acb_add(sum, sum, term, SUM_BITS);
    acb_get_mid(sum, sum);
}

/* In the digits that the previous precision lacked. Roots that coincide, or lie symmetrically, would stay so. */
static void nudge(acb_t root, acb_t shift, long index, long bits) {
    acb_get_mid(root, root);
    acb_set_d_d(shift, cos((double)index + 1), sin((double)index + 1));
    acb_mul_2exp_si(shift, shift, -bits / 2);
    acb_addmul(root, root, shift, bits);
    acb_get_mid(root, root);
}

void kh_aberth_improve(acb_ptr roots, const fmpz_poly_t f, long bits) {
    KH_SCRATCH(scratch);
    long degree = fmpz_poly_degree(f), open = degree;
    fmpz_poly_struct *derivative = kh_new_integer_polys(scratch, 1);
    acb_ptr value = kh_new_balls(scratch, 4), slope = value + 1, sum = value + 2, term = value + 3;
    kh_complex *z = KH_NEW(scratch, kh_complex, degree);
    bool *is_settled = KH_NEW(scratch, bool, degree);
    fmpz_poly_derivative(derivative, f);
    for (long i = 0; i < degree; i++) {
        nudge(roots + i, term, i, bits);
        z[i] = in_doubles(roots + i);
    }
    for (long step = 0; open && step < bits; step++)
        for (long i = 0; i < degree; i++) {
            if (is_settled[i])
                continue;
            arb_fmpz_poly_evaluate_acb(value, f, roots + i, bits);
            is_settled[i] = acb_rel_accuracy_bits(value) < NOISE_BITS || acb_is_zero(value);
            if (!is_settled[i]) {
                arb_fmpz_poly_evaluate_acb(slope, derivative, roots + i, bits);
                sum_of_inverses(sum, term, roots, z, degree, i);
                acb_submul(slope, value, sum, bits);
                acb_get_mid(slope, slope);
                acb_div(term, value, slope, bits);
                acb_sub(term, roots + i, term, bits);
                is_settled[i] = !acb_is_finite(term) || acb_contains(term, roots + i);
                acb_get_mid(term, term);
            }
            open -= is_settled[i];
            if (!is_settled[i]) {
                acb_swap(roots + i, term);
                z[i] = in_doubles(roots + i);
            }
        }
}
