#include "job/constants.h"

/* Each solution of the cover comes with this many conjugates at most. */
enum { MAX_TURN_DEGREE = 12, MAX_TURN = 1000, GUARD_BITS = 64 };

long kh_common_turn(const kh_atoms *atoms, const bool *is_used) {
    ulong n = 1;
    for (const kh_atom *atom = atoms->at; atom < atoms->at + atoms->count; atom++) {
        if (atom->kind != KH_ATOM_TURN || !is_used[atom->unknown->index])
            continue;
        const fmpz *below = fmpq_denref(atom->argument->value->re);
        if (fmpz_cmp_si(below, MAX_TURN) > 0 || n > MAX_TURN)
            return 0;
        n *= fmpz_get_ui(below) / n_gcd(n, fmpz_get_ui(below));
    }
    return n > 1 && n_euler_phi(2 * n) / 2 <= MAX_TURN_DEGREE ? (long)n : 0;
}

static kh_poly *at_unknown(kh_pool *pool, const fmpq_poly_t f, const kh_poly *unknown) {
    KH_SCRATCH(scratch);
    kh_poly *value = kh_poly_new(pool, unknown->ring);
    kh_number *coefficient = kh_new_numbers(scratch, 1);
    for (long k = fmpq_poly_degree(f); k >= 0; k--) {
        fmpq_poly_get_coeff_fmpq(coefficient->re, f, k);
        kh_poly_mul(value, value, unknown);
        kh_poly_add(value, value, kh_poly_constant(scratch, unknown->ring, coefficient));
    }
    return value;
}

static fmpq_poly_struct *minimal_polynomial(kh_pool *pool, long n) {
    fmpz_poly_struct *whole = kh_new_integer_polys(pool, 1);
    fmpq_poly_struct *f = kh_new_rational_polys(pool, 1);
    fmpz_poly_cos_minpoly(whole, 2 * n);
    fmpq_poly_set_fmpz_poly(f, whole);
    return f;
}

kh_poly *kh_turn_relation(kh_pool *pool, const kh_poly *unknown, long n) {
    KH_SCRATCH(scratch);
    return at_unknown(pool, minimal_polynomial(scratch, n), unknown);
}

/* cos(k t) is Chebyshev's polynomial at cos t. */
kh_poly *kh_turn_value(kh_pool *pool, const kh_atom *atom, const kh_poly *unknown, long n) {
    KH_SCRATCH(scratch);
    const fmpq *multiple = atom->argument->value->re;
    fmpz_poly_struct *chebyshev = kh_new_integer_polys(scratch, 1);
    fmpq_poly_struct *value = kh_new_rational_polys(scratch, 1);
    fmpq *half = kh_new_rationals(scratch, 1);
    fmpz_poly_chebyshev_t(chebyshev, fmpz_get_ui(fmpq_numref(multiple)) * (n / fmpz_get_ui(fmpq_denref(multiple))));
    fmpq_poly_set_fmpz_poly(value, chebyshev);
    fmpq_set_si(half, 1, 2);
    fmpq_poly_rescale(value, value, half);
    fmpq_poly_rem(value, value, minimal_polynomial(scratch, n));
    return at_unknown(pool, value, unknown);
}

/* With t = tan(a / 2), the point is (1 - t^2, 2 t) / (1 + t^2), and moves at most twice as fast as t. */
static void approximate_circle(fmpq_t out, bool is_sine) {
    KH_SCRATCH(scratch);
    fmpq *norm = kh_new_rationals(scratch, 1);
    fmpq_mul(norm, out, out);
    if (is_sine) {
        fmpq_mul_2exp(out, out, 1);
    } else {
        fmpq_neg(out, norm);
        fmpq_add_si(out, out, 1);
    }
    fmpq_add_si(norm, norm, 1);
    fmpq_div(out, out, norm);
}

void kh_atom_approximation(fmpq_t out, const kh_atom *atom, long bits) {
    KH_SCRATCH(scratch);
    arb_ptr value = acb_realref(kh_new_balls(scratch, 1));
    bool is_fixed = atom->kind == KH_ATOM_FIXED_COSINE || atom->kind == KH_ATOM_FIXED_SINE;
    arb_indeterminate(value);
    for (long precision = bits + GUARD_BITS; mag_cmp_2exp_si(arb_radref(value), -bits - 3) > 0; precision *= 2) {
        if (atom->kind == KH_ATOM_PI) {
            arb_const_pi(value, precision);
        } else if (!is_fixed) {
            arb_cos_pi_fmpq(value, atom->argument->value->re, precision);
        } else {
            arb_set_fmpq(value, atom->argument->value->re, precision);
            arb_mul_2exp_si(value, value, -1);
            arb_tan(value, value, precision);
        }
    }
    arb_mul_2exp_si(value, value, bits + 3);
    arf_get_fmpz(fmpq_numref(out), arb_midref(value), ARF_RND_NEAR);
    /* A constant that became 0 would take its terms with it, and its error would no longer be seen. */
    if (fmpz_is_zero(fmpq_numref(out)))
        fmpz_set_si(fmpq_numref(out), arf_sgn(arb_midref(value)) < 0 ? -1 : 1);
    fmpz_one(fmpq_denref(out));
    fmpq_div_2exp(out, out, bits + 3);
    /* Nor may the cosine become 0. */
    if (is_fixed && fmpq_is_pm1(out)) {
        fmpq_mul_2exp(out, out, bits + 3);
        fmpq_add_si(out, out, 1);
        fmpq_div_2exp(out, out, bits + 3);
    }
    if (is_fixed)
        approximate_circle(out, atom->kind == KH_ATOM_FIXED_SINE);
}
