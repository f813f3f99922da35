/* Monomials are taken in increasing order. One whose element depends on the earlier ones leads a basis element. */
#include "groebner/quotient.h"

typedef struct {
    long parent, variable;
} candidate;

typedef struct {
    const kh_quotient *quotient;
    kh_ideal *ideal;
    kh_table *seen;
    candidate *origins;
    long *waiting, *standard, *pivots;
    long origin_count, waiting_count, rank;
    kh_residues elements; /* of the standard monomials */
    kh_residues reduced;  /* their echelon form, and beside it the combinations that give it */
} conversion;

static long take_smallest(conversion *state) {
    long best = 0;
    for (long i = 1; i < state->waiting_count; i++)
        if (kh_order_compare(&state->ideal->order, kh_table_key(state->seen, state->waiting[i]),
                             kh_table_key(state->seen, state->waiting[best]), state->seen->width) < 0)
            best = i;
    long monomial = state->waiting[best];
    state->waiting[best] = state->waiting[--state->waiting_count];
    return monomial;
}

/* Returns the first column that is not zero after the reduction, which is past the elements if they are dependent. */
static long reduce(conversion *state, long monomial) {
    const kh_quotient *quotient = state->quotient;
    long size = quotient->dimension, rank = state->rank;
    nmod_t mod = quotient->prime.mod;
    candidate origin = state->origins[monomial];
    ulong *element = kh_row(state->elements, rank), *row = kh_row(state->reduced, rank);
    _nmod_vec_zero(element, size);
    if (origin.parent < 0)
        _nmod_vec_set(element, quotient->one.data, size);
    for (long i = 0; origin.parent >= 0 && i < size; i++)
        if (kh_row(state->elements, origin.parent)[i])
            _nmod_vec_scalar_addmul_nmod(element, kh_row(quotient->matrices[origin.variable], i), size,
                                         kh_row(state->elements, origin.parent)[i], mod);
    _nmod_vec_zero(row, state->reduced.columns);
    _nmod_vec_set(row, element, size);
    row[size + rank] = 1;
    for (long i = 0; i < rank; i++)
        if (row[state->pivots[i]])
            _nmod_vec_scalar_addmul_nmod(row, kh_row(state->reduced, i), size + i + 1, mod.n - row[state->pivots[i]],
                                         mod);
    long column = 0;
    while (!row[column])
        column++;
    _nmod_vec_scalar_mul_nmod(row, row, size + rank + 1, nmod_inv(row[column], mod), mod);
    return column;
}

static void add_relation(conversion *state) {
    KH_SCRATCH(scratch);
    long width = state->seen->width;
    int *exponents = KH_NEW(scratch, int, (state->rank + 1) * width);
    for (long i = 0; i <= state->rank; i++)
        memcpy(exponents + i * width, kh_table_key(state->seen, state->standard[i]), width * sizeof(int));
    kh_ideal_add_residues(state->ideal, exponents, kh_row(state->reduced, state->rank) + state->quotient->dimension,
                          state->rank + 1);
}

static void enqueue(conversion *state, kh_pool *pool, const int *monomial, candidate origin) {
    if (kh_table_add(state->seen, monomial) < state->origin_count)
        return;
    KH_PUSH(pool, state->waiting, state->waiting_count, state->origin_count);
    KH_PUSH(pool, state->origins, state->origin_count, origin);
}

kh_ideal *kh_fglm(kh_pool *pool, const kh_quotient *quotient, kh_order order) {
    KH_SCRATCH(scratch);
    long size = quotient->dimension, width = quotient->count;
    conversion state = {quotient,
                        kh_ideal_new(pool, width, order, &quotient->prime),
                        kh_table_new(scratch, width),
                        .standard = KH_NEW(scratch, long, size + 1),
                        .pivots = KH_NEW(scratch, long, size + 1),
                        .elements = kh_residues_new(scratch, size + 1, size),
                        .reduced = kh_residues_new(scratch, size + 1, 2 * size + 1)};
    int *exponents = KH_NEW(scratch, int, width);
    enqueue(&state, scratch, exponents, (candidate){-1, 0});
    while (state.waiting_count) {
        long monomial = state.standard[state.rank] = take_smallest(&state), divisor = 0;
        memcpy(exponents, kh_table_key(state.seen, monomial), width * sizeof *exponents);
        while (divisor < state.ideal->count &&
               !kh_monomial_divides(kh_ideal_leading(state.ideal, divisor), exponents, width))
            divisor++;
        if (divisor < state.ideal->count)
            continue;
        if ((state.pivots[state.rank] = reduce(&state, monomial)) >= size) {
            add_relation(&state);
            continue;
        }
        for (long j = 0; j < width; j++) {
            exponents[j]++;
            enqueue(&state, scratch, exponents, (candidate){state.rank, j});
            exponents[j]--;
        }
        state.rank++;
    }
    return state.ideal;
}
