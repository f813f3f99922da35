#include "space/bott_samelson.h"

#include "base/sort.h"
#include "poly/matrix.h"
#include "poly/span.h"
#include "space/plain.h"

enum { MAX_LENGTH = 20, MAX_LETTER = 12 };

typedef struct {
    const long *word, *multiplicities;
} definition;

static long rank_of(const long *word, long length) {
    long n = 0;
    for (long j = 0; j < length; j++)
        n = KH_MAX(n, word[j] + 1);
    return n;
}

/* Null past the limit on coordinates. */
static kh_span *product_space(kh_pool *pool, const kh_span *space, kh_polys factors) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = factors.at[0]->ring;
    kh_span *span = kh_span_new(pool, ring);
    kh_poly *product = kh_poly_new(scratch, ring), *no_tag = kh_poly_new(scratch, ring);
    for (long i = 0; i < space->rows.count; i++)
        for (long j = 0; j < factors.count; j++) {
            kh_poly_mul(product, space->rows.at[i], factors.at[j]);
            kh_span_insert(span, product, no_tag);
            if (span->rows.count > KH_MAX_COORDINATES)
                return NULL;
        }
    return span;
}

static int lex_smaller_first(const void *context, long a, long b) {
    const kh_table *leading = context;
    long j = 0;
    while (j < leading->width - 1 && kh_table_key(leading, a)[j] == kh_table_key(leading, b)[j])
        j++;
    return KH_COMPARE(kh_table_key(leading, a)[j], kh_table_key(leading, b)[j]);
}

/* The matrix g is kept transposed, so that its columns are rows. */
static kh_span *section_space(kh_pool *pool, const long *word, const long *multiplicities, long length) {
    const kh_ring *ring = kh_ring_ordered(pool, length, NULL, ORD_LEX);
    long n = rank_of(word, length);
    kh_poly **columns = KH_NEW(pool, kh_poly *, n * n);
    for (long i = 0; i < n * n; i++)
        columns[i] = kh_poly_integer(pool, ring, i / n == i % n);
    kh_span *space = kh_span_new(pool, ring);
    kh_span_insert(space, kh_poly_integer(pool, ring, 1), kh_poly_new(pool, ring));
    for (long j = 0; j < length; j++) {
        kh_poly **first = columns + (word[j] - 1) * n, **second = first + n;
        for (long i = 0; i < n; i++) {
            kh_poly *entry = kh_poly_variable(pool, ring, j);
            kh_poly_mul(entry, entry, first[i]);
            kh_poly_add(entry, entry, second[i]);
            second[i] = first[i];
            first[i] = entry;
        }
        kh_polys minors = kh_polynomial_minors(pool, columns, word[j], n);
        for (long power = 0; space && power < multiplicities[j]; power++)
            space = product_space(pool, space, minors);
    }
    return space;
}

/* Localisation (Atiyah and Bott): a fixed point of the torus takes or leaves each reflection, and contributes the n-th
 * power of the bundle's weight over the product of the tangent weights. `torus` is any point with distinct entries. */
static void add_fixed_points(fmpq_t sum, const kh_problem *problem, long letter, long *torus, long weight,
                             const fmpz_t tangents) {
    KH_SCRATCH(scratch);
    fmpq *term = kh_new_rationals(scratch, 1);
    long length = problem->variables->size;
    if (letter == length) {
        fmpz_set_si(fmpq_numref(term), weight);
        fmpz_pow_ui(fmpq_numref(term), fmpq_numref(term), length);
        fmpq_div_fmpz(term, term, tangents);
        fmpq_add(sum, sum, term);
        return;
    }
    const definition *own = problem->definition;
    long *pair = torus + own->word[letter] - 1;
    for (int side = 0; side < 2; side++) {
        long fundamental = 0, first = pair[0];
        for (long *entry = torus; entry <= pair; entry++)
            fundamental += *entry;
        fmpz_mul_si(fmpq_numref(term), tangents, pair[0] - pair[1]);
        add_fixed_points(sum, problem, letter + 1, torus, weight + own->multiplicities[letter] * fundamental,
                         fmpq_numref(term));
        pair[0] = pair[1];
        pair[1] = first;
    }
}

/* The top self-intersection of the line bundle. */
static void degree_of(fmpz_t degree, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long torus[MAX_LETTER + 1];
    for (long i = 0; i < KH_COUNT(torus); i++)
        torus[i] = i;
    fmpq *sum = kh_new_rationals(scratch, 1);
    fmpz_one(degree);
    add_fixed_points(sum, problem, 0, torus, 0, degree);
    fmpz_set(degree, fmpq_numref(sum));
}

static const kh_space BOTT_SAMELSON = {"values",
                                       ", ",
                                       "equation",
                                       kh_describe_image,
                                       kh_variable_name,
                                       .has_values = true,
                                       .has_forms = true,
                                       .has_map = true,
                                       .is_parameterised = true,
                                       .has_own_variables = true,
                                       .homotopy = KH_KHOVANSKII,
                                       .coordinate_wires = kh_basis_wires,
                                       .coordinate_polynomials = kh_basis_polynomials,
                                       .degree = degree_of};

kh_status kh_bott_samelson_new(kh_problem **problem, kh_pool *pool, const long *word, const long *multiplicities,
                               long length, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    if (length > MAX_LENGTH || rank_of(word, length) > MAX_LETTER + 1)
        return KH_FAIL(error, KH_LIMIT, place, "the word is past the limit of %d letters, each at most %d", MAX_LENGTH,
                       MAX_LETTER);
    long total = 0;
    for (long j = 0; j < length; j++)
        total += multiplicities[j];
    kh_span *space = total < KH_MAX_COORDINATES ? section_space(scratch, word, multiplicities, length) : NULL;
    if (!space)
        return KH_FAIL(error, KH_LIMIT, place, "the basis is past the limit of %ld coordinates", KH_MAX_COORDINATES);
    kh_span_interreduce(space);
    const char **names = KH_NEW(pool, const char *, length);
    for (long j = 0; j < length; j++)
        names[j] = kh_format(pool, "t%ld", j + 1);
    *problem = kh_problem_new(pool, &BOTT_SAMELSON, kh_ring_new(pool, length, names));
    definition own = {KH_COPY(pool, long, word, length), KH_COPY(pool, long, multiplicities, length)};
    (*problem)->definition = KH_COPY(pool, definition, &own, 1);
    const long *order = kh_sorted_indices(scratch, space->rows.count, lex_smaller_first, space->leading);
    kh_polys basis = {0};
    for (long i = 0; i < space->rows.count; i++)
        kh_polys_push(scratch, &basis, kh_poly_moved(pool, (*problem)->variables, space->rows.at[order[i]], NULL));
    kh_problem_add_block(*problem, basis, NULL);
    return KH_OK;
}
