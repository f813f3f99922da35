/* Polynomials term by term: conversion, substitution and printing. */
#include "base/table.h"
#include "poly/poly.h"

long kh_exponent_sum(const int *exponents, long width) {
    long sum = 0;
    for (long j = 0; j < width; j++)
        sum += exponents[j];
    return sum;
}

bool kh_next_monomial(int *exponents, long width) {
    long j = width - 2;
    while (j >= 0 && exponents[j] == 0)
        j--;
    if (j < 0)
        return false;
    int last = exponents[width - 1];
    exponents[width - 1] = 0;
    exponents[j]--;
    exponents[j + 1] = last + 1;
    return true;
}

double kh_binomial(long n, long k) {
    double value = k >= 0 && k <= n;
    for (long j = 1; j <= KH_MIN(k, n - k) && isfinite(value); j++)
        value = value * (double)(n + 1 - j) / (double)j;
    return value;
}

kh_terms kh_terms_new(kh_pool *pool, long count, long width) {
    return (kh_terms){count, width, KH_NEW(pool, int, count *width), kh_new_numbers(pool, count)};
}

static void get_exponent(int *out, ulong *wide, const fmpq_mpoly_t part, long term, const kh_ring *ring) {
    fmpq_mpoly_get_term_exp_ui(wide, part, term, ring->context);
    for (long j = 0; j < ring->size; j++)
        out[j] = (int)wide[j];
}

void kh_poly_leading_exponent(int *out, const kh_poly *f) {
    KH_SCRATCH(scratch);
    get_exponent(out, KH_NEW(scratch, ulong, f->ring->size + 1), f->re, 0, f->ring);
}

kh_terms kh_poly_terms(kh_pool *pool, const kh_poly *f) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = f->ring;
    kh_terms terms = kh_terms_new(pool, kh_poly_length(f), ring->size);
    ulong *wide = KH_NEW(scratch, ulong, ring->size + 1);
    kh_table *seen = kh_poly_is_real(f) ? NULL : kh_table_new(scratch, ring->size);
    terms.count = fmpq_mpoly_length(f->re, ring->context);
    for (long i = 0; i < terms.count; i++) {
        get_exponent(terms.exponents + i * ring->size, wide, f->re, i, ring);
        fmpq_mpoly_get_term_coeff_fmpq(terms.coefficients[i].re, f->re, i, ring->context);
        if (seen)
            kh_table_add(seen, terms.exponents + i * ring->size);
    }
    for (long i = 0; seen && i < fmpq_mpoly_length(f->im, ring->context); i++) {
        int *next = terms.exponents + terms.count * ring->size;
        get_exponent(next, wide, f->im, i, ring);
        fmpq_mpoly_get_term_coeff_fmpq(terms.coefficients[kh_table_add(seen, next)].im, f->im, i, ring->context);
        terms.count = seen->count;
    }
    return terms;
}

/* Pushes integers over one denominator: FLINT would rescale all earlier terms for each new denominator. */
static void set_part(fmpq_mpoly_t out, const kh_ring *ring, const kh_terms *terms, bool imaginary) {
    KH_SCRATCH(scratch);
    ulong *wide = KH_NEW(scratch, ulong, ring->size + 1);
    fmpz *denominator = kh_new_integers(scratch, 2), *numerator = denominator + 1;
    fmpz_one(denominator);
    for (long i = 0; i < terms->count; i++)
        fmpz_lcm(denominator, denominator,
                 fmpq_denref(imaginary ? terms->coefficients[i].im : terms->coefficients[i].re));
    for (long i = 0; i < terms->count; i++) {
        const fmpq *value = imaginary ? terms->coefficients[i].im : terms->coefficients[i].re;
        if (fmpq_is_zero(value))
            continue;
        for (long j = 0; j < ring->size; j++)
            wide[j] = terms->exponents[i * terms->width + j];
        fmpz_divexact(numerator, denominator, fmpq_denref(value));
        fmpz_mul(numerator, numerator, fmpq_numref(value));
        fmpz_mpoly_push_term_fmpz_ui(out->zpoly, numerator, wide, ring->context->zctx);
    }
    fmpz_mpoly_sort_terms(out->zpoly, ring->context->zctx);
    fmpz_mpoly_combine_like_terms(out->zpoly, ring->context->zctx);
    fmpz_one(fmpq_numref(out->content));
    fmpz_set(fmpq_denref(out->content), denominator);
    fmpq_mpoly_reduce(out, ring->context);
}

kh_poly *kh_poly_from_terms(kh_pool *pool, const kh_ring *ring, const kh_terms *terms) {
    kh_poly *f = kh_poly_new(pool, ring);
    set_part(f->re, ring, terms, false);
    set_part(f->im, ring, terms, true);
    return f;
}

kh_poly *kh_poly_monomial(kh_pool *pool, const kh_ring *ring, const int *exponents) {
    KH_SCRATCH(scratch);
    kh_terms term = kh_terms_new(scratch, 1, ring->size);
    memcpy(term.exponents, exponents, ring->size * sizeof *exponents);
    kh_number_set_si(term.coefficients, 1);
    return kh_poly_from_terms(pool, ring, &term);
}

kh_poly *kh_poly_linear(kh_pool *pool, const kh_ring *ring, const kh_number *coefficients) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_terms_new(scratch, ring->size, ring->size);
    for (long j = 0; j < ring->size; j++) {
        terms.exponents[j * ring->size + j] = 1;
        kh_number_set(terms.coefficients + j, coefficients + j);
    }
    return kh_poly_from_terms(pool, ring, &terms);
}

static kh_terms moved_terms(kh_pool *pool, const kh_poly *f, long width, const long *places) {
    kh_terms old = kh_poly_terms(pool, f),
             moved = {old.count, width, KH_NEW(pool, int, old.count *width), old.coefficients};
    for (long i = 0; i < old.count; i++)
        for (long j = 0; j < old.width; j++) {
            long place = places ? places[j] : j;
            if (place >= 0 && place < width)
                moved.exponents[i * width + place] += old.exponents[i * old.width + j];
        }
    return moved;
}

kh_poly *kh_poly_moved(kh_pool *pool, const kh_ring *ring, const kh_poly *f, const long *places) {
    KH_SCRATCH(scratch);
    kh_terms terms = moved_terms(scratch, f, ring->size, places);
    return kh_poly_from_terms(pool, ring, &terms);
}

kh_poly *kh_poly_homogenised(kh_pool *pool, const kh_ring *ring, const kh_poly *f) {
    KH_SCRATCH(scratch);
    long width = ring->size, degree = kh_poly_degree(f);
    kh_terms terms = moved_terms(scratch, f, width, NULL);
    for (long i = 0; i < terms.count; i++)
        terms.exponents[(i + 1) * width - 1] = (int)(degree - kh_exponent_sum(terms.exponents + i * width, width));
    return kh_poly_from_terms(pool, ring, &terms);
}

bool kh_poly_is_homogeneous(const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    long degree = kh_poly_degree(f);
    for (long i = 0; i < terms.count; i++)
        if (kh_exponent_sum(terms.exponents + i * terms.width, terms.width) != degree)
            return false;
    return true;
}

/* Horner's rule in one variable after another, on the listed terms. */
static void compose(kh_poly *out, const kh_terms *terms, const long *chosen, long count, long variable,
                    kh_poly *const *images) {
    KH_SCRATCH(scratch);
    int top = 0;
    for (; variable < terms->width; variable++) {
        for (long i = 0; i < count; i++)
            top = KH_MAX(top, terms->exponents[chosen[i] * terms->width + variable]);
        if (top)
            break;
    }
    if (!top) {
        kh_poly_set(out, kh_poly_constant(scratch, out->ring, terms->coefficients + chosen[0]));
        return;
    }
    long *level = KH_NEW(scratch, long, count);
    kh_poly *sum = kh_poly_new(scratch, out->ring), *part = kh_poly_new(scratch, out->ring);
    for (int power = top; power >= 0; power--) {
        long size = 0;
        for (long i = 0; i < count; i++)
            if (terms->exponents[chosen[i] * terms->width + variable] == power)
                level[size++] = chosen[i];
        kh_poly_mul(sum, sum, images[variable]);
        if (!size)
            continue;
        compose(part, terms, level, size, variable + 1, images);
        kh_poly_add(sum, sum, part);
    }
    kh_poly_set(out, sum);
}

kh_poly *kh_poly_composed(kh_pool *pool, const kh_poly *f, kh_poly *const *images) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    long *all = KH_NEW(scratch, long, terms.count);
    for (long i = 0; i < terms.count; i++)
        all[i] = i;
    kh_poly *out = kh_poly_new(pool, images[0]->ring);
    if (terms.count)
        compose(out, &terms, all, terms.count, 0, images);
    return out;
}

kh_complex kh_poly_value(double *size, const kh_poly *f, const kh_complex *point) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    kh_complex sum = 0;
    if (size)
        *size = 0;
    for (long i = 0; i < terms.count; i++) {
        kh_complex term = kh_number_to_complex(terms.coefficients + i);
        for (long j = 0; j < terms.width; j++)
            for (int power = terms.exponents[i * terms.width + j]; power > 0; power--)
                term *= point[j];
        sum += term;
        if (size)
            *size += cabs(term);
    }
    return sum;
}

void kh_terms_print(kh_text *text, const kh_terms *terms, const char *const *names) {
    KH_SCRATCH(scratch);
    kh_number *size = kh_new_numbers(scratch, 1);
    if (!terms->count)
        kh_text_add(text, "0");
    for (long i = 0; i < terms->count; i++) {
        const int *exponents = terms->exponents + i * terms->width;
        bool negative = kh_number_is_real(terms->coefficients + i) && fmpq_sgn(terms->coefficients[i].re) < 0;
        (negative ? kh_number_neg : kh_number_set)(size, terms->coefficients + i);
        if (i || negative)
            kh_text_add(text, !i ? "-" : negative ? " - " : " + ");
        bool started = !kh_number_is_real(size) || !fmpq_is_one(size->re) || !kh_exponent_sum(exponents, terms->width);
        if (started)
            kh_number_print(text, size);
        for (long j = 0; j < terms->width; j++) {
            if (!exponents[j])
                continue;
            kh_text_printf(text, "%s%s", started ? "*" : "", names[j]);
            if (exponents[j] > 1)
                kh_text_printf(text, "^%d", exponents[j]);
            started = true;
        }
    }
}

void kh_poly_print(kh_text *text, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    kh_terms_print(text, &terms, f->ring->names);
}

kh_poly *kh_poly_made_real(kh_pool *pool, const kh_ring *ring, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_poly *real = kh_poly_moved(pool, ring, f, NULL);
    fmpq_mpoly_mul(real->im, real->im, kh_poly_variable(scratch, ring, ring->size - 1)->re, ring->context);
    fmpq_mpoly_add(real->re, real->re, real->im, ring->context);
    fmpq_mpoly_zero(real->im, ring->context);
    return real;
}

long kh_poly_height(const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    ulong bits = 0;
    for (long i = 0; i < terms.count; i++) {
        ulong re = fmpq_height_bits(terms.coefficients[i].re), im = fmpq_height_bits(terms.coefficients[i].im);
        bits = KH_MAX(bits, KH_MAX(re, im));
    }
    return (long)bits;
}
