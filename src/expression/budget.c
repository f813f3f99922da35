#include "expression/budget.h"

#include "base/limits.h"

/* In operations on words, for one product or power. */
static const double MAX_WORK = 2e9;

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

static kh_obstacle past_limit(estimate size, const kh_poly *f, const kh_poly *g) {
    if (size.degree > KH_MAX_EXPONENT)
        return KH_DEGREE_TOO_HIGH;
    if (size.bits > KH_MAX_NUMBER_BITS)
        return KH_NUMBER_TOO_LONG;
    if (size.terms > 1000)
        size.terms = fmin(size.terms, kh_binomial(lround(size.degree) + variables_in(f, g), lround(size.degree)));
    if (size.terms > KH_MAX_TERMS || size.terms * (size.bits / 32 + (double)f->ring->size) > KH_MAX_TERM_ENTRIES ||
        size.terms * size.work * pow(1 + size.bits / 64, 1.5) > MAX_WORK)
        return KH_TOO_MANY_TERMS;
    return KH_WITHIN_LIMITS;
}

kh_obstacle kh_limited_mul(kh_poly *f, const kh_poly *g) {
    estimate a = size_of(f), b = size_of(g);
    double pairs = a.terms * b.terms;
    kh_obstacle limit = pairs * (1 + a.bits / 64) * (1 + b.bits / 64) > MAX_WORK
                            ? KH_TOO_MANY_TERMS
                            : past_limit((estimate){pairs, a.degree + b.degree, a.bits + b.bits, 1}, f, g);
    if (!limit)
        kh_poly_mul(f, f, g);
    return limit;
}

kh_obstacle kh_limited_pow(kh_poly *f, long exponent) {
    estimate a = size_of(f);
    double e = (double)exponent, terms = kh_binomial(kh_poly_length(f) + exponent - 1, exponent);
    kh_obstacle limit =
        past_limit((estimate){terms, a.degree * e, a.bits * e, kh_poly_is_real(f) ? a.terms : terms}, f, f);
    if (!limit)
        kh_poly_pow(f, f, exponent);
    return limit;
}

kh_obstacle kh_limited_size(const kh_poly *f) {
    return past_limit(size_of(f), f, f);
}
