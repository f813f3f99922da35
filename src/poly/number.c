#include "poly/number.h"

kh_prime kh_prime_of(ulong p) {
    kh_prime prime = {.imaginary_unit = p % 4 == 1 ? n_sqrtmod(p - 1, p) : 0};
    nmod_init(&prime.mod, p);
    return prime;
}

kh_number *kh_new_numbers(kh_pool *pool, long count) {
    return (kh_number *)kh_new_rationals(pool, 2 * count);
}

void kh_number_set(kh_number *out, const kh_number *a) {
    fmpq_set(out->re, a->re);
    fmpq_set(out->im, a->im);
}

void kh_number_set_si(kh_number *out, long value) {
    fmpq_set_si(out->re, value, 1);
    fmpq_zero(out->im);
}

void kh_number_set_midpoint(kh_number *out, const acb_t ball) {
    arf_get_fmpq(out->re, arb_midref(acb_realref(ball)));
    arf_get_fmpq(out->im, arb_midref(acb_imagref(ball)));
}

void kh_number_set_complex(kh_number *out, kh_complex value) {
    acb_t ball;
    acb_init(ball);
    kh_ball_set_complex(ball, value);
    kh_number_set_midpoint(out, ball);
    acb_clear(ball);
}

void kh_number_set_short(kh_number *out, kh_complex value) {
    int exponent;
    frexp(fmax(fabs(creal(value)), fabs(cimag(value))), &exponent);
    fmpq_set_si(out->re, lround(ldexp(creal(value), 30 - exponent)), 1);
    fmpq_set_si(out->im, lround(ldexp(cimag(value), 30 - exponent)), 1);
    kh_number_mul_2exp(out, out, exponent - 30);
}

bool kh_number_is_zero(const kh_number *a) {
    return fmpq_is_zero(a->re) && fmpq_is_zero(a->im);
}

bool kh_number_is_real(const kh_number *a) {
    return fmpq_is_zero(a->im);
}

bool kh_number_equal(const kh_number *a, const kh_number *b) {
    return fmpq_equal(a->re, b->re) && fmpq_equal(a->im, b->im);
}

void kh_number_neg(kh_number *out, const kh_number *a) {
    fmpq_neg(out->re, a->re);
    fmpq_neg(out->im, a->im);
}

void kh_number_add(kh_number *out, const kh_number *a, const kh_number *b) {
    fmpq_add(out->re, a->re, b->re);
    fmpq_add(out->im, a->im, b->im);
}

void kh_number_sub(kh_number *out, const kh_number *a, const kh_number *b) {
    fmpq_sub(out->re, a->re, b->re);
    fmpq_sub(out->im, a->im, b->im);
}

static void add_product(fmpq_t out, int sign, const fmpq_t a, const fmpq_t b) {
    if (fmpq_is_zero(a) || fmpq_is_zero(b))
        return;
    if (fmpz_is_one(fmpq_denref(a)) && fmpz_is_one(fmpq_denref(b)) && fmpz_is_one(fmpq_denref(out)))
        (sign > 0 ? fmpz_addmul : fmpz_submul)(fmpq_numref(out), fmpq_numref(a), fmpq_numref(b));
    else
        (sign > 0 ? fmpq_addmul : fmpq_submul)(out, a, b);
}

static void accumulate(kh_number *out, int sign, const kh_number *a, const kh_number *b) {
    add_product(out->re, sign, a->re, b->re);
    add_product(out->re, -sign, a->im, b->im);
    add_product(out->im, sign, a->re, b->im);
    add_product(out->im, sign, a->im, b->re);
}

void kh_number_addmul(kh_number *out, int sign, const kh_number *a, const kh_number *b) {
    if (out != a && out != b) {
        accumulate(out, sign, a, b);
        return;
    }
    KH_SCRATCH(scratch);
    kh_number *product = kh_new_numbers(scratch, 1);
    accumulate(product, sign, a, b);
    kh_number_add(out, out, product);
}

void kh_number_mul(kh_number *out, const kh_number *a, const kh_number *b) {
    KH_SCRATCH(scratch);
    kh_number *product = kh_new_numbers(scratch, 1);
    accumulate(product, 1, a, b);
    kh_number_set(out, product);
}

void kh_number_pow(kh_number *out, const kh_number *a, long exponent) {
    KH_SCRATCH(scratch);
    if (kh_number_is_real(a)) {
        fmpq_pow_si(out->re, a->re, exponent);
        fmpq_zero(out->im);
        return;
    }
    kh_number *square = kh_new_numbers(scratch, 1);
    kh_number_set(square, a);
    for (kh_number_set_si(out, 1); exponent; exponent /= 2) {
        if (exponent % 2)
            kh_number_mul(out, out, square);
        if (exponent > 1)
            kh_number_mul(square, square, square);
    }
}

void kh_number_inv(kh_number *out, const kh_number *a) {
    KH_SCRATCH(scratch);
    fmpq *norm = kh_new_rationals(scratch, 1);
    add_product(norm, 1, a->re, a->re);
    add_product(norm, 1, a->im, a->im);
    fmpq_div(out->re, a->re, norm);
    fmpq_div(out->im, a->im, norm);
    fmpq_neg(out->im, out->im);
}

void kh_number_mul_2exp(kh_number *out, const kh_number *a, long exponent) {
    (exponent >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(out->re, a->re, labs(exponent));
    (exponent >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(out->im, a->im, labs(exponent));
}

static double rational_log2(const fmpq_t a) {
    if (fmpq_is_zero(a))
        return -INFINITY;
    slong above, below;
    double ratio = fmpz_get_d_2exp(&above, fmpq_numref(a)) / fmpz_get_d_2exp(&below, fmpq_denref(a));
    return log2(fabs(ratio)) + (double)(above - below);
}

double kh_number_log2(const kh_number *a) {
    return fmax(rational_log2(a->re), rational_log2(a->im));
}

static double rational_to_double(const fmpq_t a) {
    if (fmpz_bits(fmpq_numref(a)) <= 53 && fmpz_bits(fmpq_denref(a)) <= 53)
        return fmpz_get_d(fmpq_numref(a)) / fmpz_get_d(fmpq_denref(a));
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, a, 53, ARF_RND_NEAR);
    double value = arf_get_d(rounded, ARF_RND_NEAR);
    arf_clear(rounded);
    return value;
}

kh_complex kh_number_to_complex(const kh_number *a) {
    return KH_COMPLEX(rational_to_double(a->re), rational_to_double(a->im));
}

void kh_number_to_ball(acb_t out, const kh_number *a, long bits) {
    arb_set_fmpq(acb_realref(out), a->re, bits);
    arb_set_fmpq(acb_imagref(out), a->im, bits);
}

static bool reduce_rational(ulong *out, const fmpq_t a, nmod_t mod) {
    *out = fmpz_fdiv_ui(fmpq_numref(a), mod.n);
    if (fmpz_is_one(fmpq_denref(a)))
        return true;
    ulong denominator = fmpz_fdiv_ui(fmpq_denref(a), mod.n);
    if (denominator)
        *out = nmod_div(*out, denominator, mod);
    return denominator != 0;
}

bool kh_number_reduce(ulong *out, const kh_number *a, const kh_prime *prime) {
    if (!reduce_rational(out, a->re, prime->mod))
        return false;
    if (kh_number_is_real(a))
        return true;
    ulong im;
    if (!prime->imaginary_unit || !reduce_rational(&im, a->im, prime->mod))
        return false;
    *out = nmod_add(*out, nmod_mul(im, prime->imaginary_unit, prime->mod), prime->mod);
    return true;
}

void kh_number_print(kh_text *text, const kh_number *a) {
    if (kh_number_is_real(a)) {
        kh_text_rational(text, a->re);
        return;
    }
    kh_text_add(text, "(");
    kh_text_rational(text, a->re);
    kh_text_add(text, fmpq_sgn(a->im) > 0 ? "+" : "");
    kh_text_rational(text, a->im);
    kh_text_add(text, "*I)");
}

kh_complex kh_ball_midpoint(const acb_t ball) {
    return KH_COMPLEX(arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR),
                      arf_get_d(arb_midref(acb_imagref(ball)), ARF_RND_NEAR));
}

void kh_ball_set_complex(acb_t out, kh_complex value) {
    acb_set_d_d(out, creal(value), cimag(value));
}
