#include "problem/algebra.h"

/* The most products that one piece may be spanned by: with distinct leading terms, and in all. */
enum { MAX_PRODUCTS = 200000, MAX_REDUCED_PRODUCTS = 6000, MAX_INVERSE_DEGREE = 3 };

/* The rows of a piece are tagged with the forms that give them. */
typedef struct {
    kh_span **at;
    long count;
} pieces;

struct kh_algebra {
    kh_pool *pool;
    const kh_problem *problem;
    kh_block block;
    pieces whole;
    pieces leading; /* only products with distinct leading terms: all of the piece, for a Khovanskii basis */
};

kh_algebra *kh_algebra_new(kh_pool *pool, const kh_problem *problem, long block) {
    KH_SCRATCH(scratch);
    kh_algebra *algebra = KH_NEW(pool, kh_algebra, 1);
    *algebra = (kh_algebra){.pool = pool, .problem = problem, .block = problem->blocks[block]};
    kh_span *linear = kh_span_new(pool, problem->variables);
    for (long j = algebra->block.first; j < algebra->block.first + algebra->block.count; j++)
        kh_span_insert(linear, kh_poly_copy(scratch, problem->basis.at[j]),
                       kh_poly_variable(scratch, problem->coordinates, j));
    KH_PUSH(pool, algebra->whole.at, algebra->whole.count, linear);
    KH_PUSH(pool, algebra->leading.at, algebra->leading.count, linear);
    return algebra;
}

/* Null if it is too large. */
static const kh_span *piece(kh_algebra *algebra, long degree, bool whole) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = algebra->problem->variables;
    pieces *list = whole ? &algebra->whole : &algebra->leading;
    kh_poly *product = kh_poly_new(scratch, ring), *tag = kh_poly_new(scratch, algebra->problem->coordinates);
    int *exponent = KH_NEW(scratch, int, ring->size);
    while (list->count < degree) {
        const kh_span *linear = list->at[0], *last = list->at[list->count - 1];
        if (linear->rows.count * last->rows.count > (whole ? MAX_REDUCED_PRODUCTS : MAX_PRODUCTS))
            return NULL;
        kh_span *next = kh_span_new(algebra->pool, ring);
        for (long a = 0; a < last->rows.count; a++)
            for (long b = 0; b < linear->rows.count; b++) {
                for (long j = 0; j < ring->size; j++)
                    exponent[j] = kh_table_key(last->leading, a)[j] + kh_table_key(linear->leading, b)[j];
                if (!whole && kh_table_find(next->leading, exponent) >= 0)
                    continue;
                kh_poly_mul(product, last->rows.at[a], linear->rows.at[b]);
                kh_poly_mul(tag, last->tags.at[a], linear->tags.at[b]);
                kh_span_insert(next, product, tag);
            }
        KH_PUSH(algebra->pool, list->at, list->count, next);
    }
    return list->at[degree - 1];
}

/* Adds the form of a real polynomial, as far as it lies in the span; what remains is left in `rest`. */
static void add_form_of(fmpq_mpoly_t form, kh_poly *rest, const fmpq_mpoly_t part, const kh_span *span,
                        const kh_ring *coordinates) {
    KH_SCRATCH(scratch);
    kh_poly *tag = kh_poly_new(scratch, coordinates);
    fmpq_mpoly_set(rest->re, part, rest->ring->context);
    kh_span_reduce(rest, tag, span);
    fmpq_mpoly_neg(form, tag->re, coordinates->context);
}

kh_status kh_algebra_express(kh_poly **form, kh_poly **left_over, kh_pool *pool, kh_algebra *algebra,
                             const kh_poly *numerator, const kh_poly *denominator, long degree) {
    KH_SCRATCH(scratch);
    const kh_ring *coordinates = algebra->problem->coordinates;
    kh_poly *f = kh_poly_integer(scratch, numerator->ring, 1), *rest = kh_poly_copy(scratch, numerator);
    if (algebra->block.denominator)
        kh_poly_pow(f, algebra->block.denominator, degree);
    kh_poly_mul(f, f, numerator);
    bool is_polynomial = kh_poly_divide(f, f, denominator);
    for (int whole = 0; is_polynomial && whole < 2; whole++) {
        const kh_span *span = piece(algebra, degree, whole);
        if (!span)
            return KH_GAVE_UP;
        *form = kh_poly_new(pool, coordinates);
        rest = kh_poly_new(scratch, f->ring);
        add_form_of((*form)->re, rest, f->re, span, coordinates);
        if (kh_poly_is_zero(rest))
            add_form_of((*form)->im, rest, f->im, span, coordinates);
        if (kh_poly_is_zero(rest))
            return KH_OK;
    }
    *form = NULL;
    *left_over = kh_poly_monomial(pool, rest->ring, kh_poly_terms(scratch, rest).exponents);
    return KH_OK;
}

/* A general form h of the piece for which x h lies in the piece too, or zero. */
static kh_poly *denominator_of(kh_pool *pool, const kh_span *span, const kh_poly *x, kh_random *random) {
    KH_SCRATCH(scratch);
    const kh_ring *coordinates = span->tags.at[0]->ring;
    kh_span *both = kh_span_new(scratch, x->ring);
    kh_poly *f = kh_poly_new(scratch, x->ring), *tag = kh_poly_new(scratch, coordinates),
            *sum = kh_poly_new(pool, coordinates);
    kh_number *factor = kh_new_numbers(scratch, 1);
    for (long i = 0; i < span->rows.count; i++)
        kh_span_insert(both, kh_poly_copy(scratch, span->rows.at[i]), kh_poly_new(scratch, coordinates));
    for (long i = 0; i < span->rows.count; i++) {
        kh_poly_mul(f, span->rows.at[i], x);
        kh_poly_set(tag, span->tags.at[i]);
        kh_number_set_si(factor, kh_random_nonzero(random, 1000));
        if (!kh_span_insert(both, f, tag))
            kh_poly_add_scaled(sum, tag, factor);
    }
    return sum;
}

static bool invert_variable(kh_inverse_map *inverse, kh_pool *pool, kh_algebra *algebra, long variable,
                            kh_random *random) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = algebra->problem;
    const kh_poly *x = kh_poly_variable(scratch, problem->variables, variable);
    for (long degree = 1; degree <= MAX_INVERSE_DEGREE; degree++) {
        const kh_span *span = piece(algebra, degree, true);
        if (!span || !span->rows.count)
            return false;
        kh_poly *denominator = denominator_of(pool, span, x, random);
        if (kh_poly_is_zero(denominator))
            continue;
        kh_poly *product = kh_problem_polynomial(scratch, problem, denominator),
                *numerator = kh_poly_new(pool, problem->coordinates);
        kh_poly_mul(product, product, x);
        add_form_of(numerator->re, product, product->re, span, problem->coordinates);
        kh_polys_push(pool, &inverse->numerators, numerator);
        kh_polys_push(pool, &inverse->denominators, denominator);
        return true;
    }
    return false;
}

const kh_inverse_map *kh_algebra_inverse(kh_pool *pool, kh_algebra *algebra) {
    kh_inverse_map *inverse = KH_NEW(pool, kh_inverse_map, 1);
    kh_random random = kh_random_stream(0, 0);
    for (long j = 0; j < algebra->problem->variables->size; j++)
        if (!invert_variable(inverse, pool, algebra, j, &random))
            return NULL;
    return inverse;
}
