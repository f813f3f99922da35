#include "groebner/matrix.h"

#include "base/sort.h"
#include "groebner/products.h"

/* For budgets: finding a product, and all else that a column takes. */
enum { TERM_COST = 3, COLUMN_COST = 300 };

/* Its monomials are numbered as they were met. One of length 0 is none. */
typedef struct {
    kh_mod_poly terms;
    const kh_mod_poly *source;
} row;

typedef struct {
    kh_pool *pool, *scratch;
    const kh_ideal *ideal;
    kh_products products;
    row *reducers, *rows; /* a reducer for each product */
    long columns, row_count;
    double work;
} builder;

/* In a graded order no term has a higher degree than the leading one, and so no higher exponent. */
static long largest_exponent(const kh_ideal *ideal, const kh_multiple *multiples, long count) {
    bool is_graded = ideal->order.kind != KH_LEX && !ideal->order.eliminated;
    for (long j = 0; ideal->order.grading && j < ideal->variables; j++)
        is_graded &= ideal->order.grading[j] > 0;
    long largest = is_graded ? 0 : INT32_MAX;
    for (long i = 0; i < count; i++)
        largest = KH_MAX(largest, kh_order_degree(&ideal->order, multiples[i].leading, ideal->variables));
    return KH_MIN(largest, INT32_MAX);
}

static row multiple_of(builder *state, const kh_mod_poly *f, const int *leading) {
    row made = {{f->length, kh_pool_raw(state->pool, f->length, sizeof(int)), f->coefficients}, f};
    kh_products_add(made.terms.monomials, &state->products, f, leading);
    while (state->columns < state->products.count)
        KH_PUSH(state->scratch, state->reducers, state->columns, (row){0});
    state->work += (double)(f->length * (TERM_COST + state->products.words));
    return made;
}

/* Each monomial gets the shortest reducer that it has. */
static kh_status add_reducers(builder *state, const long *basis, long count, kh_budget *budget) {
    const kh_ideal *ideal = state->ideal;
    double *lengths = KH_NEW(state->scratch, double, count);
    for (long r = 0; r < count; r++)
        lengths[r] = (double)ideal->polys[basis ? basis[r] : r].length;
    long *order = kh_sorted_by_key(state->scratch, count, lengths);
    uint64_t *masks = KH_NEW(state->scratch, uint64_t, count);
    for (long r = 0; r < count; r++) {
        order[r] = basis ? basis[order[r]] : order[r];
        masks[r] = kh_monomial_mask(kh_ideal_leading(ideal, order[r]), ideal->variables);
    }
    for (long m = 0; m < state->columns; m++) {
        const int *monomial = kh_product(&state->products, m);
        uint64_t absent = ~kh_monomial_mask(monomial, ideal->variables);
        long r = 0;
        if (!state->reducers[m].source) {
            while (r < count && (masks[r] & absent ||
                                 !kh_monomial_divides(kh_ideal_leading(ideal, order[r]), monomial, ideal->variables)))
                r++;
            row reducer = r < count ? multiple_of(state, ideal->polys + order[r], monomial) : (row){0};
            state->reducers[m] = reducer;
        }
        if (!kh_budget_spend(budget, state->work + (double)(r + COLUMN_COST)))
            return KH_GAVE_UP;
        state->work = 0;
    }
    return KH_OK;
}

static int further_left(const void *context, long a, long b) {
    const builder *state = context;
    int gap = !state->reducers[a].source - !state->reducers[b].source;
    return gap ? gap
               : kh_order_compare(&state->ideal->order, kh_product(&state->products, b),
                                  kh_product(&state->products, a), state->ideal->variables);
}

static kh_mod_poly renumbered(kh_mod_poly terms, const int *column_of) {
    for (long i = 0; i < terms.length; i++)
        terms.monomials[i] = column_of[terms.monomials[i]];
    return terms;
}

static kh_f4_matrix sorted_matrix(const builder *state) {
    kh_pool *pool = state->pool;
    long columns = state->columns, width = state->ideal->variables, reducers = 0, rows = state->row_count;
    const long *order = kh_sorted_indices(state->scratch, columns, further_left, state);
    int *column_of = KH_NEW(state->scratch, int, columns), *monomials = KH_NEW(pool, int, columns *width);
    for (long c = 0; c < columns; c++) {
        column_of[order[c]] = (int)c;
        memcpy(monomials + c * width, kh_product(&state->products, order[c]), width * sizeof(int));
        reducers += state->reducers[c].source != NULL;
    }
    kh_f4_matrix matrix = {
        {state->ideal, KH_NEW(pool, kh_mod_poly, reducers), KH_NEW(pool, kh_mod_poly, rows), reducers, rows, columns},
        monomials,
        KH_NEW(pool, const kh_mod_poly *, reducers),
        KH_NEW(pool, const kh_mod_poly *, rows)};
    for (long c = 0; c < reducers; c++) {
        matrix.sparse.reducers[c] = renumbered(state->reducers[order[c]].terms, column_of);
        matrix.reducer_sources[c] = state->reducers[order[c]].source;
    }
    for (long r = 0; r < rows; r++) {
        matrix.sparse.rows[r] = renumbered(state->rows[r].terms, column_of);
        matrix.row_sources[r] = state->rows[r].source;
    }
    return matrix;
}

kh_status kh_f4_matrix_of(kh_f4_matrix *matrix, kh_pool *pool, const kh_ideal *ideal, const long *basis,
                          long basis_count, const kh_multiple *multiples, long count, kh_budget *budget) {
    KH_SCRATCH(scratch);
    builder state = {pool, scratch, ideal,
                     kh_products_new(scratch, ideal->monomials, largest_exponent(ideal, multiples, count)),
                     .rows = KH_NEW(scratch, row, count)};
    for (long i = 0; i < count; i++) {
        row made = multiple_of(&state, multiples[i].f, multiples[i].leading);
        row *reducer = state.reducers + made.terms.monomials[0];
        *(multiples[i].may_reduce && !reducer->source ? reducer : state.rows + state.row_count++) = made;
    }
    KH_TRY(add_reducers(&state, basis, basis_count, budget));
    *matrix = sorted_matrix(&state);
    return KH_OK;
}
