/* Gaussian rationals: every number that a job can spell. Outputs may alias inputs. */
#ifndef KH_POLY_NUMBER_H
#define KH_POLY_NUMBER_H

#include "base/text.h"

typedef struct {
    fmpq_t re, im;
} kh_number;

/* Arithmetic modulo a prime, with the residue that stands for i (0 if -1 is not a square). */
typedef struct {
    nmod_t mod;
    ulong imaginary_unit;
} kh_prime;

kh_prime kh_prime_of(ulong p);

kh_number *kh_new_numbers(kh_pool *pool, long count);
void kh_number_set(kh_number *out, const kh_number *a);
void kh_number_set_si(kh_number *out, long value);
void kh_number_set_complex(kh_number *out, kh_complex value);
/* Rounded to 30 bits of its modulus, which is cheap as an exact number. The value must be finite. */
void kh_number_set_short(kh_number *out, kh_complex value);
void kh_number_set_midpoint(kh_number *out, const acb_t ball);
bool kh_number_is_zero(const kh_number *a);
bool kh_number_is_real(const kh_number *a);
bool kh_number_equal(const kh_number *a, const kh_number *b);
void kh_number_neg(kh_number *out, const kh_number *a);
void kh_number_add(kh_number *out, const kh_number *a, const kh_number *b);
void kh_number_sub(kh_number *out, const kh_number *a, const kh_number *b);
void kh_number_mul(kh_number *out, const kh_number *a, const kh_number *b);
/* The exponent is not negative. */
void kh_number_pow(kh_number *out, const kh_number *a, long exponent);
void kh_number_inv(kh_number *out, const kh_number *a);
void kh_number_mul_2exp(kh_number *out, const kh_number *a, long exponent);

/* out += sign a b, where sign is 1 or -1. */
void kh_number_addmul(kh_number *out, int sign, const kh_number *a, const kh_number *b);

/* log2 |a|, roughly, and without overflow. */
double kh_number_log2(const kh_number *a);

/* Each part is within one unit in the last place, unless it leaves the range of doubles. */
kh_complex kh_number_to_complex(const kh_number *a);
void kh_number_to_ball(acb_t out, const kh_number *a, long bits);

/* False if the prime divides a denominator, or has no square root of -1 and needs one. */
bool kh_number_reduce(ulong *out, const kh_number *a, const kh_prime *prime);

/* As a job would spell it: -3/4, or (1 + 2*I). */
void kh_number_print(kh_text *text, const kh_number *a);

kh_complex kh_ball_midpoint(const acb_t ball);
void kh_ball_set_complex(acb_t out, kh_complex value);

#endif
