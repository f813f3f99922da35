#include "problem/algebra.h"
#include "groebner/rational.h"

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
    /* A complex basis is taken over Q, with i as a further variable and coordinate, whose square the reducers know. */
    const kh_ring *ring, *tag_ring;
    kh_polys reducers;
    kh_polys relations; /* met in the whole pieces so far */
    pieces whole;
    pieces leading; /* only products with distinct leading terms: all of the piece, for a Khovanskii basis */
};

static bool is_complex(const kh_algebra *algebra) {
    return algebra->ring != algebra->problem->variables;
}

/* Both are changed. */
static void insert(kh_algebra *algebra, kh_span *span, kh_poly *f, kh_poly *tag, bool is_whole) {
    kh_poly_reduce(f, algebra->reducers);
    if (!kh_span_insert(span, f, tag) && is_whole && algebra->reducers.count && !kh_poly_is_zero(tag))
        kh_polys_push(algebra->pool, &algebra->relations, kh_poly_copy(algebra->pool, tag));
}

static void adjoin_unit(kh_algebra *algebra) {
    kh_pool *pool = algebra->pool;
    const kh_ring *ring = algebra->ring = kh_ring_extended(pool, algebra->ring, 1);
    algebra->tag_ring = kh_ring_extended(pool, algebra->tag_ring, 1);
    kh_poly *circle = kh_poly_variable(pool, ring, ring->size - 1);
    kh_poly_mul(circle, circle, circle);
    kh_poly_add(circle, circle, kh_poly_integer(pool, ring, 1));
    kh_polys_push(pool, &algebra->reducers, circle);
}

kh_algebra *kh_algebra_new(kh_pool *pool, const kh_problem *problem, long block) {
    KH_SCRATCH(scratch);
    kh_algebra *algebra = KH_NEW(pool, kh_algebra, 1);
    kh_block own = problem->blocks[block];
    *algebra = (kh_algebra){pool, problem, own, problem->variables, .tag_ring = problem->coordinates};
    if (!kh_polys_are_real((kh_polys){problem->basis.at + own.first, own.count}))
        adjoin_unit(algebra);
    for (long i = 0; i < problem->reducers.count; i++)
        kh_polys_push(pool, &algebra->reducers, kh_poly_moved(pool, algebra->ring, problem->reducers.at[i], NULL));
    kh_span *linear = kh_span_new(pool, algebra->ring);
    kh_number *factor = kh_new_numbers(scratch, 1);
    for (int turn = 0; turn <= is_complex(algebra); turn++)
        for (long j = own.first; j < own.first + own.count; j++) {
            kh_poly *f = kh_poly_copy(scratch, problem->basis.at[j]),
                    *tag = kh_poly_variable(scratch, problem->coordinates, j);
            kh_number_set_complex(factor, KH_COMPLEX(!turn, turn));
            kh_poly_scale(f, f, factor);
            kh_poly_scale(tag, tag, factor);
            insert(algebra, linear, kh_poly_made_real(scratch, algebra->ring, f),
                   kh_poly_made_real(scratch, algebra->tag_ring, tag), true);
        }
    KH_PUSH(pool, algebra->whole.at, algebra->whole.count, linear);
    KH_PUSH(pool, algebra->leading.at, algebra->leading.count, linear);
    return algebra;
}

/* Null if it is too large. */
static const kh_span *piece(kh_algebra *algebra, long degree, bool whole) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = algebra->ring;
    pieces *list = whole ? &algebra->whole : &algebra->leading;
    kh_poly *product = kh_poly_new(scratch, ring), *tag = kh_poly_new(scratch, algebra->tag_ring);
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
                insert(algebra, next, product, tag, whole);
            }
        KH_PUSH(algebra->pool, list->at, list->count, next);
    }
    return list->at[degree - 1];
}

/* The form of f, as far as it lies in the span. `rest` receives what remains of one of its parts, over Q. */
static kh_poly *form_of(kh_poly **rest, kh_pool *pool, const kh_poly *f, const kh_span *span,
                        const kh_algebra *algebra) {
    KH_SCRATCH(scratch);
    const kh_ring *coordinates = algebra->problem->coordinates;
    kh_poly *form = kh_poly_new(pool, algebra->tag_ring);
    f = is_complex(algebra) ? kh_poly_made_real(scratch, algebra->ring, f) : f;
    *rest = kh_poly_new(pool, algebra->ring);
    for (int part = 0; part < 2 && kh_poly_is_zero(*rest); part++) {
        kh_poly *tag = kh_poly_new(scratch, algebra->tag_ring);
        fmpq_mpoly_set((*rest)->re, part ? f->im : f->re, algebra->ring->context);
        kh_poly_reduce(*rest, algebra->reducers);
        kh_span_reduce(*rest, tag, span);
        fmpq_mpoly_neg(part ? form->im : form->re, tag->re, algebra->tag_ring->context);
    }
    if (!is_complex(algebra))
        return form;
    kh_polys images = kh_ring_variables(scratch, coordinates);
    kh_number *unit = kh_new_numbers(scratch, 1);
    fmpq_one(unit->im);
    kh_polys_push(scratch, &images, kh_poly_constant(scratch, coordinates, unit));
    return kh_poly_composed(pool, form, images.at);
}

kh_status kh_algebra_express(kh_poly **form, kh_poly **left_over, kh_pool *pool, kh_algebra *algebra,
                             const kh_poly *numerator, const kh_poly *denominator, long degree) {
    KH_SCRATCH(scratch);
    kh_poly *f = kh_poly_integer(scratch, numerator->ring, 1), *rest = kh_poly_copy(scratch, numerator);
    if (algebra->block.denominator)
        kh_poly_pow(f, algebra->block.denominator, degree);
    kh_poly_mul(f, f, numerator);
    bool is_polynomial = kh_poly_divide(f, f, denominator);
    for (int whole = 0; is_polynomial && whole < 2; whole++) {
        const kh_span *span = piece(algebra, degree, whole);
        if (!span)
            return KH_GAVE_UP;
        *form = form_of(&rest, pool, f, span, algebra);
        if (kh_poly_is_zero(rest))
            return KH_OK;
    }
    *form = NULL;
    *left_over = kh_poly_monomial(pool, numerator->ring, kh_poly_terms(scratch, rest).exponents);
    return KH_OK;
}

/* A general form h of the piece for which x h lies in the piece too, or zero. */
static kh_poly *denominator_of(kh_pool *pool, const kh_span *span, const kh_poly *x, kh_polys reducers,
                               kh_random *random) {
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
        kh_poly_reduce(f, reducers);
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
        kh_poly *denominator = denominator_of(pool, span, x, algebra->reducers, random);
        if (kh_poly_is_zero(denominator))
            continue;
        kh_poly *product = kh_problem_polynomial(scratch, problem, denominator);
        kh_poly_mul(product, product, x);
        kh_polys_push(pool, &inverse->numerators, form_of(&product, pool, product, span, algebra));
        kh_polys_push(pool, &inverse->denominators, denominator);
        return true;
    }
    return false;
}

const kh_inverse_map *kh_algebra_inverse(kh_pool *pool, kh_algebra *algebra) {
    kh_inverse_map *inverse = KH_NEW(pool, kh_inverse_map, 1);
    kh_random random = kh_random_stream(0, 0);
    for (long j = 0; j < algebra->problem->variables->size; j++)
        if (is_complex(algebra) || !invert_variable(inverse, pool, algebra, j, &random))
            return NULL;
    return inverse;
}

kh_polys kh_algebra_relations(kh_algebra *algebra) {
    if (is_complex(algebra))
        return (kh_polys){0};
    piece(algebra, MAX_INVERSE_DEGREE, true);
    return algebra->relations;
}
