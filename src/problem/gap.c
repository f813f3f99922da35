#include "problem/gap.h"

#include "base/limits.h"

/* Covers the rounding of the logarithms, and of their sums and products. */
static const double ROUNDED_UP = 1 + 0x1p-30;

/* A longer fraction in a box is there by chance. */
enum { RATIONAL_BITS = 32 };

/* Of polynomials, at most. The last two are in bits. */
typedef struct {
    double degree, norm, denominator;
} extent;

static double bits_of(const fmpz_t integer) {
    return fmpz_is_zero(integer) ? 0 : fmpz_dlog(integer) / M_LN2;
}

/* The norm is the sum of the moduli of the coefficients, once they are over the common denominator. */
static extent extent_of(kh_polys polys) {
    KH_SCRATCH(scratch);
    fmpz *common = kh_new_integers(scratch, 1);
    fmpq *norm = kh_new_rationals(scratch, 3), *largest = norm + 1, *size = norm + 2;
    fmpz_one(common);
    fmpq_one(largest);
    for (long i = 0; i < polys.count; i++) {
        kh_terms terms = kh_poly_terms(scratch, polys.at[i]);
        fmpq_zero(norm);
        for (long t = 0; t < 2 * terms.count; t++) {
            fmpq_abs(size, t % 2 ? terms.coefficients[t / 2].im : terms.coefficients[t / 2].re);
            fmpq_add(norm, norm, size);
            fmpz_lcm(common, common, fmpq_denref(size));
        }
        if (fmpq_cmp(norm, largest) > 0)
            fmpq_set(largest, norm);
    }
    fmpq_mul_fmpz(largest, largest, common);
    return (extent){fmax(1, (double)kh_polys_max_degree(polys)), bits_of(fmpq_numref(largest)), bits_of(common)};
}

/* The minors of a plane have the same degree and norm in every chart, so the basis stands for them all. */
kh_gap kh_square_gap(const kh_square *square) {
    KH_SCRATCH(scratch);
    if (square->condition_count || square->problem->slack_bits || !kh_problem_has_terms(square->problem))
        return KH_NO_GAP;
    extent basis = extent_of(square->problem->basis), *equations = KH_NEW(scratch, extent, square->size);
    double bezout = 1;
    for (long i = 0; i < square->size; i++) {
        extent form = extent_of((kh_polys){(kh_poly *[]){kh_square_form(scratch, square, i)}, 1});
        equations[i] = (extent){form.degree * basis.degree, form.norm + form.degree * basis.norm,
                                form.denominator + form.degree * basis.denominator};
        bezout *= equations[i].degree;
    }
    kh_gap gap = {0};
    if (!isfinite(bezout))
        return KH_NO_GAP;
    for (long i = 0; i < square->size; i++)
        gap.entry += bezout / equations[i].degree * equations[i].norm;
    for (long i = 0; i < square->size; i++)
        gap.value = fmax(gap.value,
                         equations[i].degree * gap.entry + bezout * (equations[i].norm + 1) + equations[i].denominator);
    return (kh_gap){gap.entry * ROUNDED_UP + 1, gap.value * ROUNDED_UP + 1};
}

bool kh_ball_is_below(const acb_t ball, double bits) {
    KH_SCRATCH(scratch);
    mag_ptr size = kh_new_magnitudes(scratch, 1);
    acb_get_mag(size, ball);
    return bits < 0x1p40 && mag_cmp_2exp_si(size, -lround(ceil(bits))) < 0;
}

static bool value_at(fmpq_t value, const kh_poly *f, fmpq *const *point) {
    return kh_poly_is_real(f) && fmpq_mpoly_evaluate_all_fmpq(value, f->re, point, f->ring->context);
}

/* The zero of a box is within half its radii, so a verifier that rounds those otherwise finds the same point. */
bool kh_square_has_rational_zero(const kh_square *square, acb_srcptr centre, mag_srcptr radii) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = square->problem;
    long n = square->size, count = n + problem->basis.count;
    fmpq *ends = kh_new_rationals(scratch, 3), *reach = ends + 2, **point = KH_NEW(scratch, fmpq *, count);
    bool holds = kh_problem_has_values(problem) && kh_problem_has_terms(problem);
    for (long j = 0; j < count; j++)
        point[j] = kh_new_rationals(scratch, 1);
    for (long j = 0; holds && j < n; j++) {
        if (!arb_is_zero(acb_imagref(centre + j)) || fabs(mag_get_d_log2_approx(radii + j)) > KH_MAX_NUMBER_BITS)
            return false;
        mag_get_fmpq(reach, radii + j);
        fmpq_mul_si(reach, reach, 3);
        fmpq_div_2exp(reach, reach, 2);
        arf_get_fmpq(ends, arb_midref(acb_realref(centre + j)));
        fmpq_add(ends + 1, ends, reach);
        fmpq_sub(ends, ends, reach);
        if (!acb_is_zero(centre + j))
            fmpq_simplest_between(point[j], ends, ends + 1);
        holds = fmpq_height_bits(point[j]) <= RATIONAL_BITS;
    }
    for (long j = n; holds && j < count; j++)
        holds = value_at(point[j], problem->basis.at[j - n], point);
    for (long i = 0; holds && i < square->forms.count; i++)
        holds = value_at(ends, square->forms.at[i], point + (problem->basis.count ? n : 0)) && fmpq_is_zero(ends);
    return holds;
}

void kh_add_slack(acb_t value, const kh_problem *problem) {
    if (problem->slack_bits)
        arb_add_error_2exp_si(acb_realref(value), -problem->slack_bits);
}
