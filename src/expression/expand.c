#include "base/limits.h"
#include "expression/budget.h"

/* A sum cancels if its largest coefficient is this many bits below those of its summands. */
static const double CANCELLED_BITS = 8;

typedef struct {
    kh_pool *pool;
    const kh_ring *ring;
    const kh_number *parameters;
    kh_walk walk;
    kh_fraction *known; /* for each node of the walk that is no monomial */
    bool cancels;
} expander;

const char *kh_obstacle_phrase(kh_obstacle obstacle) {
    return (const char *[]){
        [KH_WITHIN_LIMITS] = "",
        [KH_TOO_MANY_TERMS] = "the expanded polynomial is past the limit on terms, or on the work to compute them",
        [KH_DEGREE_TOO_HIGH] = ("the degree is past the limit of " KH_SPELLED(KH_MAX_EXPONENT)),
        [KH_NUMBER_TOO_LONG] = ("a number is past the limit of " KH_SPELLED(KH_MAX_NUMBER_BITS) " bits"),
        [KH_DIVISION_BY_ZERO] = "division by zero"}[obstacle];
}

static bool is_power_of_unknown(const kh_expression *node) {
    return (node->operation == KH_POWER ? node->operands[0] : node)->operation == KH_UNKNOWN;
}

/* Such a node goes straight into the terms of its sum. Most nodes of a long text are of this kind. */
static bool is_monomial(const kh_expression *node) {
    bool is = (node->value || is_power_of_unknown(node)) && node->degree <= KH_MAX_EXPONENT &&
              node->bits <= KH_MAX_NUMBER_BITS;
    for (long j = 0; is && node->value && j < node->count; j++)
        is = is_power_of_unknown(node->operands[j]);
    return is;
}

static kh_poly *sum_of_monomials(kh_pool *pool, const kh_ring *ring, const kh_expression *const *monomials,
                                 long count) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_terms_new(scratch, count, ring->size);
    for (long i = 0; i < count; i++) {
        const kh_expression *node = monomials[i];
        kh_number_set_si(terms.coefficients + i, 1);
        if (node->value)
            kh_number_set(terms.coefficients + i, node->value);
        for (long j = 0; j < (node->value ? node->count : 1); j++) {
            const kh_expression *power = node->value ? node->operands[j] : node;
            terms.exponents[i * ring->size + (power->count ? power->operands[0] : power)->index] += (int)power->degree;
        }
    }
    return kh_poly_from_terms(pool, ring, &terms);
}

/* A copy that may be changed. */
static kh_fraction terms_at(kh_pool *pool, const expander *work, long place) {
    kh_fraction f = work->known[place];
    if (!f.numerator)
        return (kh_fraction){sum_of_monomials(pool, work->ring, work->walk.nodes.at + place, 1), NULL};
    return (kh_fraction){kh_poly_copy(pool, f.numerator), f.denominator ? kh_poly_copy(pool, f.denominator) : NULL};
}

static kh_obstacle multiply(kh_pool *pool, kh_fraction *f, kh_fraction g) {
    kh_obstacle obstacle = kh_limited_mul(f->numerator, g.numerator);
    if (obstacle || !g.denominator)
        return obstacle;
    if (f->denominator)
        return kh_limited_mul(f->denominator, g.denominator);
    f->denominator = kh_poly_copy(pool, g.denominator);
    return KH_WITHIN_LIMITS;
}

/* log2 of the largest coefficient, roughly. */
static double largest_bits(const kh_poly *f) {
    double bits = -INFINITY;
    for (int i = 0; i < 2; i++) {
        const fmpq_mpoly_struct *part = i ? f->im : f->re;
        if (part->zpoly->length)
            bits = fmax(bits, (double)labs(fmpz_mpoly_max_bits(part->zpoly)) +
                                  (double)fmpz_bits(fmpq_numref(part->content)) -
                                  (double)fmpz_bits(fmpq_denref(part->content)));
    }
    return bits;
}

static kh_obstacle add(expander *work, kh_pool *pool, kh_fraction *f, kh_fraction g) {
    KH_SCRATCH(scratch);
    if (f->denominator || g.denominator) {
        kh_poly *left = kh_poly_cofactor(scratch, work->ring, g.denominator, f->denominator),
                *right = kh_poly_cofactor(scratch, work->ring, f->denominator, g.denominator);
        kh_obstacle obstacle = multiply(pool, f, (kh_fraction){left, left});
        if (obstacle || (obstacle = kh_limited_mul(right, g.numerator)))
            return obstacle;
        g.numerator = right;
    }
    long degree = kh_poly_degree(f->numerator);
    double bits = largest_bits(f->numerator);
    kh_poly_add(f->numerator, f->numerator, g.numerator);
    work->cancels |= kh_poly_degree(f->numerator) < degree || largest_bits(f->numerator) < bits - CANCELLED_BITS;
    return kh_limited_size(f->numerator);
}

/* By halves, so that a long sum takes n log n steps. */
static kh_obstacle add_all(expander *work, kh_pool *pool, kh_fraction *out, const long *places, long count) {
    KH_SCRATCH(scratch);
    if (count == 1) {
        *out = terms_at(pool, work, *places);
        return KH_WITHIN_LIMITS;
    }
    kh_fraction rest;
    kh_obstacle obstacle = add_all(work, pool, out, places, count / 2);
    if (obstacle || (obstacle = add_all(work, scratch, &rest, places + count / 2, count - count / 2)))
        return obstacle;
    return add(work, pool, out, rest);
}

static kh_obstacle expand_sum(expander *work, kh_fraction *out, const kh_expression *node, const long *places) {
    KH_SCRATCH(scratch);
    kh_expressions monomials = {0};
    long *others = KH_NEW(scratch, long, node->count), count = 0;
    for (long j = 0; j < node->count; j++)
        if (work->known[places[j]].numerator)
            others[count++] = places[j];
        else
            kh_expressions_push(scratch, &monomials, node->operands[j]);
    if ((double)monomials.count * (double)work->ring->size > KH_MAX_TERM_ENTRIES)
        return KH_TOO_MANY_TERMS;
    *out = (kh_fraction){sum_of_monomials(work->pool, work->ring, monomials.at, monomials.count), NULL};
    work->cancels |= kh_poly_length(out->numerator) < monomials.count;
    if (!count)
        return kh_limited_size(out->numerator);
    kh_fraction rest;
    kh_obstacle obstacle = add_all(work, scratch, &rest, others, count);
    return obstacle ? obstacle : add(work, work->pool, out, rest);
}

/* A divisor that is a constant, or a complex multiple of a monomial, leaves its coefficient in the numerator. */
static kh_obstacle divide(kh_pool *pool, kh_fraction *f, kh_fraction g) {
    KH_SCRATCH(scratch);
    if (kh_poly_is_zero(g.numerator))
        return KH_DIVISION_BY_ZERO;
    kh_fraction inverse = {g.denominator ? g.denominator : kh_poly_integer(scratch, g.numerator->ring, 1), g.numerator};
    kh_terms terms = kh_poly_terms(scratch, g.numerator);
    if (kh_poly_is_constant(g.numerator) || (terms.count == 1 && !kh_poly_is_real(g.numerator))) {
        kh_number_inv(terms.coefficients, terms.coefficients);
        kh_poly_scale(inverse.numerator, inverse.numerator, terms.coefficients);
        kh_poly_scale(inverse.denominator, inverse.denominator, terms.coefficients);
    }
    if (kh_poly_is_constant(inverse.denominator))
        inverse.denominator = NULL;
    return multiply(pool, f, inverse);
}

static kh_obstacle expand_node(expander *work, long place) {
    KH_SCRATCH(scratch);
    const kh_expression *node = work->walk.nodes.at[place];
    const long *places = work->walk.operands[place];
    kh_fraction *out = work->known + place;
    kh_obstacle obstacle = KH_WITHIN_LIMITS;
    switch (node->operation) {
    case KH_SUM:
        return expand_sum(work, out, node, places);
    case KH_POWER:
        *out = terms_at(work->pool, work, *places);
        obstacle = kh_limited_pow(out->numerator, node->index);
        return obstacle || !out->denominator ? obstacle : kh_limited_pow(out->denominator, node->index);
    case KH_QUOTIENT:
        *out = terms_at(work->pool, work, *places);
        return divide(work->pool, out, terms_at(scratch, work, places[1]));
    default:
        out->numerator =
            kh_poly_constant(work->pool, work->ring, node->value ? node->value : work->parameters + node->index);
        for (long j = 0; !obstacle && j < node->count; j++)
            obstacle = multiply(work->pool, out, terms_at(scratch, work, places[j]));
        return node->count ? obstacle : kh_limited_size(out->numerator);
    }
}

kh_expansion kh_expression_expand(kh_pool *pool, const kh_expression *root, const kh_ring *ring,
                                  const kh_number *parameters) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    expander work = {scratch, ring, parameters, walk, .known = KH_NEW(scratch, kh_fraction, walk.nodes.count)};
    for (long i = 0; i < walk.nodes.count; i++) {
        kh_obstacle obstacle = is_monomial(walk.nodes.at[i]) ? KH_WITHIN_LIMITS : expand_node(&work, i);
        if (obstacle)
            return (kh_expansion){.obstacle = obstacle, .culprit = walk.nodes.at[i]};
    }
    return (kh_expansion){terms_at(pool, &work, *walk.roots), .cancels = work.cancels};
}
