#include "job/fraction.h"

#include "base/limits.h"

/* In operations on words, for one product or power. */
static const double MAX_WORK = 2e9;
static const char TOO_MUCH[] = "the expanded polynomial is past the limit on terms, or on the work to compute them";

/* Upper estimates for a polynomial that is yet to be computed. `work` is the products for each term. */
typedef struct {
    double terms, degree, bits, work;
} estimate;

static estimate size_of(const kh_poly *f) {
    estimate size = {.terms = (double)kh_poly_length(f), .degree = (double)kh_poly_degree(f)};
    for (int part = 0; part < 2; part++) {
        const fmpq_mpoly_struct *g = part ? f->im : f->re;
        if (g->zpoly->length)
            size.bits =
                fmax(size.bits, (double)(labs(fmpz_mpoly_max_bits(g->zpoly)) + fmpq_height_bits(g->content) - 2));
    }
    size.bits += log2(size.terms + 1);
    return size;
}

static long variables_in(const kh_poly *f, const kh_poly *g) {
    KH_SCRATCH(scratch);
    long size = f->ring->size, count = 0;
    int *used = KH_NEW(scratch, int, 4 * size);
    const fmpq_mpoly_struct *parts[] = {f->re, f->im, g->re, g->im};
    for (long i = 0; i < 4; i++)
        fmpq_mpoly_used_vars(used + i * size, parts[i], f->ring->context);
    for (long j = 0; j < size; j++)
        count += used[j] || used[size + j] || used[2 * size + j] || used[3 * size + j];
    return count;
}

static const char *past_limit(estimate size, const kh_poly *f, const kh_poly *g) {
    if (size.degree > KH_MAX_EXPONENT)
        return "the degree is past the limit of " KH_SPELLED(KH_MAX_EXPONENT);
    if (size.bits > KH_MAX_NUMBER_BITS)
        return "a number is past the limit of " KH_SPELLED(KH_MAX_NUMBER_BITS) " bits";
    if (size.terms > 1000)
        size.terms = fmin(size.terms, kh_binomial(lround(size.degree) + variables_in(f, g), lround(size.degree)));
    if (size.terms > KH_MAX_TERMS || size.terms * (size.bits / 32 + (double)f->ring->size) > KH_MAX_TERM_ENTRIES ||
        size.terms * size.work * pow(1 + size.bits / 64, 1.5) > MAX_WORK)
        return TOO_MUCH;
    return NULL;
}

static const char *multiply(kh_poly *f, const kh_poly *g) {
    estimate a = size_of(f), b = size_of(g);
    double pairs = a.terms * b.terms;
    const char *limit = pairs * (1 + a.bits / 64) * (1 + b.bits / 64) > MAX_WORK
                            ? TOO_MUCH
                            : past_limit((estimate){pairs, a.degree + b.degree, a.bits + b.bits, 1}, f, g);
    if (!limit)
        kh_poly_mul(f, f, g);
    return limit;
}

static const char *raise_to(kh_poly *f, long exponent) {
    estimate a = size_of(f);
    double e = (double)exponent, terms = kh_binomial(kh_poly_length(f) + exponent - 1, exponent);
    const char *limit =
        past_limit((estimate){terms, a.degree * e, a.bits * e, kh_poly_is_real(f) ? a.terms : terms}, f, f);
    if (!limit)
        kh_poly_pow(f, f, exponent);
    return limit;
}

const char *kh_fraction_mul(kh_pool *pool, kh_fraction *f, kh_fraction g) {
    const char *limit = multiply(f->numerator, g.numerator);
    if (limit || !g.denominator)
        return limit;
    if (f->denominator)
        return multiply(f->denominator, g.denominator);
    f->denominator = kh_poly_copy(pool, g.denominator);
    return NULL;
}

/* a / gcd(a, b), where null is 1. */
static kh_poly *cofactor(kh_pool *pool, const kh_ring *ring, const kh_poly *a, const kh_poly *b) {
    kh_poly *out = kh_poly_integer(pool, ring, 1);
    if (!a)
        return out;
    if (b && !fmpq_mpoly_gcd(out->re, a->re, b->re, ring->context))
        fmpq_mpoly_one(out->re, ring->context);
    kh_poly_divide(out, a, out);
    return out;
}

const char *kh_fraction_add(kh_pool *pool, kh_fraction *f, kh_fraction g) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = g.numerator->ring;
    if (f->denominator || g.denominator) {
        kh_poly *left = cofactor(scratch, ring, g.denominator, f->denominator),
                *right = cofactor(scratch, ring, f->denominator, g.denominator);
        const char *limit = kh_fraction_mul(pool, f, (kh_fraction){left, left});
        if (limit || (limit = multiply(right, g.numerator)))
            return limit;
        g.numerator = right;
    }
    kh_poly_add(f->numerator, f->numerator, g.numerator);
    return past_limit(size_of(f->numerator), f->numerator, f->numerator);
}

const char *kh_fraction_pow(kh_fraction *f, long exponent) {
    const char *limit = raise_to(f->numerator, exponent);
    return limit || !f->denominator ? limit : raise_to(f->denominator, exponent);
}

void kh_fraction_invert(kh_pool *pool, kh_fraction *f) {
    KH_SCRATCH(scratch);
    *f = (kh_fraction){f->denominator ? f->denominator : kh_poly_integer(pool, f->numerator->ring, 1), f->numerator};
    if (!kh_poly_is_constant(f->denominator))
        return;
    kh_number *factor = kh_new_numbers(scratch, 1);
    kh_poly_get_constant(factor, f->denominator);
    kh_number_inv(factor, factor);
    kh_poly_scale(f->numerator, f->numerator, factor);
    f->denominator = NULL;
}

kh_poly *kh_common_denominator(kh_polys *numerators, kh_pool *pool, const kh_fraction *fractions, long count) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = fractions[0].numerator->ring;
    kh_poly *common = kh_poly_integer(pool, ring, 1);
    for (long i = 0; i < count; i++)
        kh_poly_mul(common, common, cofactor(scratch, ring, fractions[i].denominator, common));
    for (long i = 0; i < count; i++) {
        kh_poly *numerator = kh_poly_copy(pool, common);
        if (fractions[i].denominator)
            kh_poly_divide(numerator, common, fractions[i].denominator);
        kh_poly_mul(numerator, numerator, fractions[i].numerator);
        kh_polys_push(pool, numerators, numerator);
    }
    return kh_poly_is_constant(common) ? NULL : common;
}
