#include "algebraic/recurrence.h"

typedef struct {
    kh_pool *pool;
    const kh_row_kernel *kernel;
    const kh_modulus *modulus;
    long room; /* of every polynomial, with the zeros that the kernel may run into */
} arithmetic;

typedef struct {
    uint32_t *at;
    long length;
} polynomial;

static polynomial zero(const arithmetic *in) {
    return (polynomial){KH_NEW(in->pool, uint32_t, in->room), 0};
}

static polynomial from_flint(const arithmetic *in, const nmod_poly_t f) {
    polynomial out = zero(in);
    for (; out.length < f->length; out.length++)
        out.at[out.length] = (uint32_t)f->coeffs[out.length];
    return out;
}

static void to_flint(nmod_poly_t out, polynomial f) {
    nmod_poly_fit_length(out, f.length);
    for (out->length = 0; out->length < f.length; out->length++)
        out->coeffs[out->length] = f.at[out->length];
}

/* f gains factor T^shift g. */
static void add_term_times(const arithmetic *in, polynomial *f, ulong factor, long shift, polynomial g) {
    if (!factor || !g.length)
        return;
    in->kernel->add_scaled(f->at + shift, g.at, g.length, factor, in->modulus);
    for (f->length = KH_MAX(f->length, shift + g.length); f->length && !f->at[f->length - 1];)
        f->length--;
}

/* Leaves the remainder in f. Unless `partner` is null, it loses the quotient times `with`. */
static void divide(const arithmetic *in, polynomial *f, polynomial divisor, polynomial *partner, polynomial with) {
    nmod_t mod = in->modulus->mod;
    ulong negated_inverse = nmod_neg(nmod_inv(divisor.at[divisor.length - 1], mod), mod);
    while (f->length >= divisor.length) {
        long shift = f->length - divisor.length;
        ulong factor = nmod_mul(f->at[f->length - 1], negated_inverse, mod);
        add_term_times(in, f, factor, shift, divisor);
        if (partner)
            add_term_times(in, partner, factor, shift, with);
    }
}

static polynomial product_modulo(const arithmetic *in, polynomial a, polynomial b, polynomial f) {
    polynomial product = zero(in);
    for (long i = 0; i < a.length; i++)
        add_term_times(in, &product, a.at[i], i, b);
    divide(in, &product, f, NULL, b);
    return product;
}

/* Euclid's algorithm, until the second remainder has `length` terms or fewer. The cofactors, if any, go along. */
static void euclid(const arithmetic *in, polynomial remainders[2], polynomial *cofactors, long length) {
    while (remainders[1].length > length) {
        divide(in, remainders, remainders[1], cofactors, cofactors ? cofactors[1] : remainders[1]);
        polynomial rest = remainders[0];
        remainders[0] = remainders[1];
        remainders[1] = rest;
        if (cofactors) {
            rest = cofactors[0];
            cofactors[0] = cofactors[1];
            cofactors[1] = rest;
        }
    }
}

/* The polynomial part of f times the sum of sequence[k] / T^(k + 1). */
static polynomial series_numerator(const arithmetic *in, const ulong *sequence, polynomial f) {
    polynomial numerator = zero(in);
    for (long k = 1; k < f.length; k++)
        add_term_times(in, &numerator, sequence[k - 1], 0, (polynomial){f.at + k, f.length - k});
    return numerator;
}

/* Sets the polynomial of the distinct roots, and the numerator of their multiplicities. */
static void set_radical(kh_univariate *out, const arithmetic *in) {
    nmod_poly_derivative(out->numerators + out->count, out->characteristic);
    polynomial pair[] = {from_flint(in, out->characteristic), from_flint(in, out->numerators + out->count)};
    euclid(in, pair, NULL, 0);
    if (pair[0].length == 1)
        nmod_poly_set(out->polynomial, out->characteristic);
    else
        kh_radical_of(out->polynomial, out->numerators + out->count, out->characteristic);
}

/* The last cofactor is the recurrence f. Up to a constant, the one before inverts the numerator of row 0 modulo f. */
bool kh_univariate_from_series(kh_univariate *out, kh_pool *pool, kh_residues series, const kh_row_kernel *kernel,
                               const kh_modulus *modulus) {
    KH_SCRATCH(scratch);
    long degree = series.columns / 2;
    const arithmetic *in = &(arithmetic){scratch, kernel, modulus, series.columns + 1 + KH_MAX_ROW_LANES};
    polynomial remainders[] = {zero(in), zero(in)}, cofactors[] = {zero(in), zero(in)};
    remainders[0].at[series.columns] = cofactors[1].at[0] = 1;
    remainders[0].length = series.columns + 1;
    cofactors[1].length = 1;
    for (long k = 0; k < series.columns; k++)
        if ((remainders[1].at[k] = (uint32_t)series.data[series.columns - 1 - k]))
            remainders[1].length = k + 1;
    euclid(in, remainders, cofactors, degree);
    if (cofactors[1].length != degree + 1)
        return false;
    *out = kh_univariate_new(pool, series.rows - 1, modulus->mod.n);
    to_flint(out->characteristic, cofactors[1]);
    nmod_poly_make_monic(out->characteristic, out->characteristic);
    set_radical(out, in);
    nmod_poly_struct *slope = kh_new_residue_polys(scratch, 1, modulus->mod.n);
    nmod_poly_derivative(slope, out->polynomial);
    polynomial f = cofactors[1], radical = from_flint(in, out->polynomial),
               constant = product_modulo(in, series_numerator(in, series.data, f), cofactors[0], f);
    nmod_poly_scalar_mul_nmod(slope, slope, nmod_inv(constant.at[0], modulus->mod));
    polynomial factor = product_modulo(in, from_flint(in, slope), cofactors[0], radical);
    for (long j = 0; j < out->count; j++)
        to_flint(out->numerators + j,
                 product_modulo(in, series_numerator(in, kh_row(series, j + 1), f), factor, radical));
    return true;
}
