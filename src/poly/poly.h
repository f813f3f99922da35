/* Polynomials over the Gaussian rationals, as two of FLINT's. Outputs may alias inputs of the same ring. */
#ifndef KH_POLY_POLY_H
#define KH_POLY_POLY_H

#include "poly/number.h"

typedef struct {
    fmpq_mpoly_ctx_t context;
    long size;
    const char **names;
} kh_ring;

typedef struct {
    const kh_ring *ring;
    fmpq_mpoly_t re, im;
} kh_poly;

typedef struct {
    kh_poly **at;
    long count;
} kh_polys;

/* A polynomial as plain arrays. A real polynomial keeps its ring's order, with the leading term first. */
typedef struct {
    long count, width;
    int *exponents;
    kh_number *coefficients;
} kh_terms;

/* Ordered by grevlex. Without `names` the variables are x0, x1, ... */
kh_ring *kh_ring_new(kh_pool *pool, long size, const char *const *names);
kh_ring *kh_ring_ordered(kh_pool *pool, long size, const char *const *names, ordering_t order);

/* The same variables, and more after them. */
kh_ring *kh_ring_extended(kh_pool *pool, const kh_ring *ring, long extra);

/* The number of the variable, or -1. */
long kh_ring_find(const kh_ring *ring, const char *name);

kh_poly *kh_poly_new(kh_pool *pool, const kh_ring *ring);
kh_poly *kh_poly_copy(kh_pool *pool, const kh_poly *f);
kh_poly *kh_poly_integer(kh_pool *pool, const kh_ring *ring, long value);
kh_poly *kh_poly_constant(kh_pool *pool, const kh_ring *ring, const kh_number *value);
kh_poly *kh_poly_variable(kh_pool *pool, const kh_ring *ring, long index);
kh_polys kh_ring_variables(kh_pool *pool, const kh_ring *ring);
kh_poly *kh_poly_monomial(kh_pool *pool, const kh_ring *ring, const int *exponents);
kh_poly *kh_poly_linear(kh_pool *pool, const kh_ring *ring, const kh_number *coefficients);
kh_poly *kh_poly_from_terms(kh_pool *pool, const kh_ring *ring, const kh_terms *terms);
kh_terms kh_poly_terms(kh_pool *pool, const kh_poly *f);
kh_terms kh_terms_new(kh_pool *pool, long count, long width);

/* f in another ring, where variable j becomes variable places[j], or 1 if that is -1. Null keeps the numbers. */
kh_poly *kh_poly_moved(kh_pool *pool, const kh_ring *ring, const kh_poly *f, const long *places);

/* f made homogeneous by the last variable of `ring`, which extends the ring of f. */
kh_poly *kh_poly_homogenised(kh_pool *pool, const kh_ring *ring, const kh_poly *f);

/* f in `ring`, which extends its own or is that, and whose last variable takes the place of i. */
kh_poly *kh_poly_made_real(kh_pool *pool, const kh_ring *ring, const kh_poly *f);
/* f at `images`, one for each variable, all of one ring. */
kh_poly *kh_poly_composed(kh_pool *pool, const kh_poly *f, kh_poly *const *images);

void kh_poly_set(kh_poly *out, const kh_poly *f);
void kh_poly_add(kh_poly *out, const kh_poly *f, const kh_poly *g);
void kh_poly_sub(kh_poly *out, const kh_poly *f, const kh_poly *g);
void kh_poly_mul(kh_poly *out, const kh_poly *f, const kh_poly *g);
void kh_poly_pow(kh_poly *out, const kh_poly *f, long exponent);
void kh_poly_scale(kh_poly *out, const kh_poly *f, const kh_number *factor);

/* f *= 2^exponent */
void kh_poly_mul_2exp(kh_poly *f, long exponent);

/* out += factor f */
void kh_poly_add_scaled(kh_poly *out, const kh_poly *f, const kh_number *factor);

/* False if g, which is real, does not divide f. */
bool kh_poly_divide(kh_poly *out, const kh_poly *f, const kh_poly *g);

/* a over a common factor with b, where null is 1. The factor is their monic gcd if both are real. */
kh_poly *kh_poly_cofactor(kh_pool *pool, const kh_ring *ring, const kh_poly *a, const kh_poly *b);

bool kh_poly_is_zero(const kh_poly *f);
bool kh_poly_is_real(const kh_poly *f);
bool kh_poly_is_constant(const kh_poly *f);
bool kh_poly_is_homogeneous(const kh_poly *f);
bool kh_poly_equal(const kh_poly *f, const kh_poly *g);
long kh_poly_length(const kh_poly *f);

/* The total degree; -1 for zero. */
long kh_poly_degree(const kh_poly *f);
void kh_poly_get_constant(kh_number *out, const kh_poly *f);

/* Of the real part, in the ring's order. */
void kh_poly_leading_exponent(int *out, const kh_poly *f);
void kh_poly_leading_coefficient(kh_number *out, const kh_poly *f);

/* In doubles. `size`, if not null, receives the sum of the moduli of the terms. */
kh_complex kh_poly_value(double *size, const kh_poly *f, const kh_complex *point);

/* The bits of its longest coefficient. */
long kh_poly_height(const kh_poly *f);

void kh_poly_print(kh_text *text, const kh_poly *f);
void kh_terms_print(kh_text *text, const kh_terms *terms, const char *const *names);

void kh_polys_push(kh_pool *pool, kh_polys *list, kh_poly *f);
void kh_polys_append(kh_pool *pool, kh_polys *list, kh_polys more);
bool kh_polys_are_real(kh_polys list);
long kh_polys_max_degree(kh_polys list);

/* Continues a digest over every coefficient and exponent. */
uint64_t kh_polys_digest(uint64_t digest, kh_polys list);

long kh_exponent_sum(const int *exponents, long width);

/* Steps through the monomials of one degree from x0^d, in decreasing lexicographic order; false after the last. */
bool kh_next_monomial(int *exponents, long width);
double kh_binomial(long n, long k);

#endif
