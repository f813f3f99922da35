/* Rings, and the arithmetic of polynomials. */
#include "poly/poly.h"

static void release_ring(void *object) {
    fmpq_mpoly_ctx_clear(((kh_ring *)object)->context);
}

kh_ring *kh_ring_ordered(kh_pool *pool, long size, const char *const *names, ordering_t order) {
    kh_ring *ring = kh_pool_objects(pool, 1, sizeof *ring, release_ring);
    fmpq_mpoly_ctx_init(ring->context, KH_MAX(size, 1), order);
    ring->size = size;
    ring->names = KH_NEW(pool, const char *, size);
    for (long j = 0; j < size; j++)
        ring->names[j] = names ? names[j] : kh_format(pool, "x%ld", j);
    return ring;
}

kh_ring *kh_ring_new(kh_pool *pool, long size, const char *const *names) {
    return kh_ring_ordered(pool, size, names, ORD_DEGREVLEX);
}

kh_ring *kh_ring_extended(kh_pool *pool, const kh_ring *ring, long extra) {
    kh_ring *extended = kh_ring_new(pool, ring->size + extra, NULL);
    memcpy(extended->names, ring->names, ring->size * sizeof *ring->names);
    return extended;
}

long kh_ring_find(const kh_ring *ring, const char *name) {
    for (long j = 0; j < ring->size; j++)
        if (strcmp(ring->names[j], name) == 0)
            return j;
    return -1;
}

static void release_poly(void *object) {
    kh_poly *f = object;
    fmpq_mpoly_clear(f->re, f->ring->context);
    fmpq_mpoly_clear(f->im, f->ring->context);
}

kh_poly *kh_poly_new(kh_pool *pool, const kh_ring *ring) {
    kh_poly *f = kh_pool_objects(pool, 1, sizeof *f, release_poly);
    f->ring = ring;
    fmpq_mpoly_init(f->re, ring->context);
    fmpq_mpoly_init(f->im, ring->context);
    return f;
}

kh_poly *kh_poly_copy(kh_pool *pool, const kh_poly *f) {
    kh_poly *copy = kh_poly_new(pool, f->ring);
    kh_poly_set(copy, f);
    return copy;
}

kh_poly *kh_poly_integer(kh_pool *pool, const kh_ring *ring, long value) {
    kh_poly *f = kh_poly_new(pool, ring);
    fmpq_mpoly_set_si(f->re, value, ring->context);
    return f;
}

kh_poly *kh_poly_constant(kh_pool *pool, const kh_ring *ring, const kh_number *value) {
    kh_poly *f = kh_poly_new(pool, ring);
    fmpq_mpoly_set_fmpq(f->re, value->re, ring->context);
    fmpq_mpoly_set_fmpq(f->im, value->im, ring->context);
    return f;
}

kh_poly *kh_poly_variable(kh_pool *pool, const kh_ring *ring, long index) {
    kh_poly *f = kh_poly_new(pool, ring);
    fmpq_mpoly_gen(f->re, index, ring->context);
    return f;
}

kh_polys kh_ring_variables(kh_pool *pool, const kh_ring *ring) {
    kh_polys variables = {0};
    for (long j = 0; j < ring->size; j++)
        kh_polys_push(pool, &variables, kh_poly_variable(pool, ring, j));
    return variables;
}

void kh_poly_set(kh_poly *out, const kh_poly *f) {
    fmpq_mpoly_set(out->re, f->re, f->ring->context);
    fmpq_mpoly_set(out->im, f->im, f->ring->context);
}

void kh_poly_add(kh_poly *out, const kh_poly *f, const kh_poly *g) {
    fmpq_mpoly_add(out->re, f->re, g->re, f->ring->context);
    fmpq_mpoly_add(out->im, f->im, g->im, f->ring->context);
}

void kh_poly_sub(kh_poly *out, const kh_poly *f, const kh_poly *g) {
    fmpq_mpoly_sub(out->re, f->re, g->re, f->ring->context);
    fmpq_mpoly_sub(out->im, f->im, g->im, f->ring->context);
}

void kh_poly_mul(kh_poly *out, const kh_poly *f, const kh_poly *g) {
    const fmpq_mpoly_ctx_struct *context = f->ring->context;
    if (kh_poly_is_real(f) && kh_poly_is_real(g)) {
        fmpq_mpoly_mul(out->re, f->re, g->re, context);
        fmpq_mpoly_zero(out->im, context);
        return;
    }
    KH_SCRATCH(scratch);
    kh_poly *by_re = kh_poly_new(scratch, f->ring), *by_im = kh_poly_new(scratch, f->ring);
    fmpq_mpoly_mul(by_re->re, f->re, g->re, context);
    fmpq_mpoly_mul(by_re->im, f->im, g->re, context);
    fmpq_mpoly_mul(by_im->re, f->im, g->im, context);
    fmpq_mpoly_mul(by_im->im, f->re, g->im, context);
    fmpq_mpoly_sub(out->re, by_re->re, by_im->re, context);
    fmpq_mpoly_add(out->im, by_re->im, by_im->im, context);
}

void kh_poly_pow(kh_poly *out, const kh_poly *f, long exponent) {
    if (kh_poly_is_real(f) && fmpq_mpoly_pow_ui(out->re, f->re, exponent, f->ring->context)) {
        fmpq_mpoly_zero(out->im, f->ring->context);
        return;
    }
    KH_SCRATCH(scratch);
    kh_poly *square = kh_poly_copy(scratch, f), *power = kh_poly_integer(scratch, f->ring, 1);
    for (; exponent; exponent /= 2) {
        if (exponent % 2)
            kh_poly_mul(power, power, square);
        if (exponent > 1)
            kh_poly_mul(square, square, square);
    }
    kh_poly_set(out, power);
}

void kh_poly_scale(kh_poly *out, const kh_poly *f, const kh_number *factor) {
    if (kh_number_is_real(factor)) {
        fmpq_mpoly_scalar_mul_fmpq(out->re, f->re, factor->re, f->ring->context);
        fmpq_mpoly_scalar_mul_fmpq(out->im, f->im, factor->re, f->ring->context);
        return;
    }
    KH_SCRATCH(scratch);
    kh_poly_mul(out, f, kh_poly_constant(scratch, f->ring, factor));
}

void kh_poly_mul_2exp(kh_poly *f, long exponent) {
    KH_SCRATCH(scratch);
    kh_number *factor = kh_new_numbers(scratch, 1);
    kh_number_set_si(factor, 1);
    kh_number_mul_2exp(factor, factor, exponent);
    kh_poly_scale(f, f, factor);
}

void kh_poly_add_scaled(kh_poly *out, const kh_poly *f, const kh_number *factor) {
    KH_SCRATCH(scratch);
    kh_poly *scaled = kh_poly_new(scratch, f->ring);
    kh_poly_scale(scaled, f, factor);
    kh_poly_add(out, out, scaled);
}

bool kh_poly_divide(kh_poly *out, const kh_poly *f, const kh_poly *g) {
    KH_SCRATCH(scratch);
    kh_poly *quotient = kh_poly_new(scratch, f->ring);
    bool divides = fmpq_mpoly_divides(quotient->re, f->re, g->re, f->ring->context) &&
                   fmpq_mpoly_divides(quotient->im, f->im, g->re, f->ring->context);
    if (divides)
        kh_poly_set(out, quotient);
    return divides;
}

kh_poly *kh_poly_cofactor(kh_pool *pool, const kh_ring *ring, const kh_poly *a, const kh_poly *b) {
    kh_poly *out = kh_poly_integer(pool, ring, 1);
    bool are_real = a && b && kh_poly_is_real(a) && kh_poly_is_real(b);
    if (!a || (b && !are_real && kh_poly_equal(a, b)))
        return out;
    if (are_real && !fmpq_mpoly_gcd(out->re, a->re, b->re, ring->context))
        fmpq_mpoly_one(out->re, ring->context);
    kh_poly_divide(out, a, out);
    return out;
}

bool kh_poly_is_zero(const kh_poly *f) {
    return kh_poly_length(f) == 0;
}

bool kh_poly_is_real(const kh_poly *f) {
    return fmpq_mpoly_is_zero(f->im, f->ring->context);
}

bool kh_poly_is_constant(const kh_poly *f) {
    return fmpq_mpoly_is_fmpq(f->re, f->ring->context) && fmpq_mpoly_is_fmpq(f->im, f->ring->context);
}

bool kh_poly_equal(const kh_poly *f, const kh_poly *g) {
    return fmpq_mpoly_equal(f->re, g->re, f->ring->context) && fmpq_mpoly_equal(f->im, g->im, f->ring->context);
}

long kh_poly_length(const kh_poly *f) {
    return fmpq_mpoly_length(f->re, f->ring->context) + fmpq_mpoly_length(f->im, f->ring->context);
}

long kh_poly_degree(const kh_poly *f) {
    long re = fmpq_mpoly_total_degree_si(f->re, f->ring->context),
         im = fmpq_mpoly_total_degree_si(f->im, f->ring->context);
    return KH_MAX(re, im);
}

void kh_poly_get_constant(kh_number *out, const kh_poly *f) {
    fmpq_mpoly_get_fmpq(out->re, f->re, f->ring->context);
    fmpq_mpoly_get_fmpq(out->im, f->im, f->ring->context);
}

void kh_poly_leading_coefficient(kh_number *out, const kh_poly *f) {
    fmpq_mpoly_get_term_coeff_fmpq(out->re, f->re, 0, f->ring->context);
    fmpq_zero(out->im);
}

void kh_polys_push(kh_pool *pool, kh_polys *list, kh_poly *f) {
    KH_PUSH(pool, list->at, list->count, f);
}

void kh_polys_append(kh_pool *pool, kh_polys *list, kh_polys more) {
    for (long i = 0; i < more.count; i++)
        kh_polys_push(pool, list, more.at[i]);
}

bool kh_polys_are_real(kh_polys list) {
    for (long i = 0; i < list.count; i++)
        if (!kh_poly_is_real(list.at[i]))
            return false;
    return true;
}

long kh_polys_max_degree(kh_polys list) {
    long largest = 0;
    for (long i = 0; i < list.count; i++) {
        long degree = kh_poly_degree(list.at[i]);
        largest = KH_MAX(largest, degree);
    }
    return largest;
}
