#include "interval/hurwitz.h"

/* Routh's pivots are the ratios of Hurwitz's determinants. Those and the coefficients are positive if all roots lie to
 * the left of the imaginary axis, and so by continuity not negative if none lies to the right. */
static kh_stability routh(const arb_poly_t monic, long bits) {
    KH_SCRATCH(scratch);
    long n = arb_poly_degree(monic);
    arb_poly_struct *copy = kh_new_ball_polys(scratch, 1);
    arb_poly_set(copy, monic);
    arb_ptr column = copy->coeffs;
    for (long k = 0; k < n; k++)
        if (arb_is_negative(column + k))
            return KH_UNSTABLE;
    for (long k = n - 1; k >= 0; k--) {
        if (!arb_is_positive(column + k))
            return arb_is_negative(column + k) ? KH_UNSTABLE : KH_UNDECIDED_STABILITY;
        arb_div(column + k + 1, column + k + 1, column + k, bits);
        for (long j = k - 1; j > 0; j -= 2)
            arb_submul(column + j, column + k + 1, column + j - 1, bits);
    }
    return KH_STABLE;
}

/* A complex matrix A + iB has its eigenvalues and their conjugates in [A, -B; B, A]. */
static void characteristic_polynomial(arb_poly_t out, acb_srcptr entries, long n, bool is_real, long bits) {
    arb_mat_t real;
    arb_mat_init(real, is_real ? n : 2 * n, is_real ? n : 2 * n);
    for (long e = 0; e < n * n; e++) {
        long i = e / n, j = e % n;
        arb_set(arb_mat_entry(real, i, j), acb_realref(entries + e));
        if (is_real)
            continue;
        arb_set(arb_mat_entry(real, n + i, n + j), acb_realref(entries + e));
        arb_set(arb_mat_entry(real, n + i, j), acb_imagref(entries + e));
        arb_neg(arb_mat_entry(real, i, n + j), acb_imagref(entries + e));
    }
    arb_mat_charpoly(out, real, bits);
    arb_mat_clear(real);
}

kh_stability kh_matrix_stability(acb_srcptr entries, long n, bool is_real, long bits) {
    KH_SCRATCH(scratch);
    for (long e = 0; e < n * n; e++)
        if (!acb_is_finite(entries + e))
            return KH_UNDECIDED_STABILITY;
    arb_poly_struct *f = kh_new_ball_polys(scratch, 2), *shifted = f + 1;
    characteristic_polynomial(f, entries, n, is_real, bits);
    kh_stability stability = routh(f, bits);
    /* A pivot may be 0 although a root lies to the right. That root is also to the right of lines near the axis. */
    for (long order = 2; !stability && order < bits; order *= 2) {
        arb_ptr shift = acb_realref(kh_new_balls(scratch, 1));
        arb_set_ui(shift, 11);
        arb_mul_2exp_si(shift, shift, -order - 4);
        arb_poly_taylor_shift(shifted, f, shift, bits);
        stability = routh(shifted, bits) == KH_UNSTABLE ? KH_UNSTABLE : stability;
    }
    return stability;
}
