/* Records a matrix of F4, without the rows, reducers and columns that did not matter. */
#include "groebner/matrix.h"

static void mark_columns(bool *is_used, const kh_mod_poly *row) {
    for (long i = 0; i < row->length; i++)
        is_used[row->monomials[i]] = true;
}

static kh_trace_support support_of(kh_pool *pool, const kh_mod_poly *row, const int *places) {
    kh_trace_support support = {row->length, KH_NEW(pool, int, row->length)};
    for (long i = 0; i < row->length; i++)
        support.columns[i] = places[row->monomials[i]];
    return support;
}

static kh_trace_row row_of(kh_pool *pool, const kh_f4_matrix *matrix, const kh_mod_poly *row, const kh_mod_poly *source,
                           const int *places) {
    const kh_ideal *ideal = matrix->sparse.ideal;
    kh_trace_row recorded = {source - ideal->polys,
                             KH_COPY(pool, int, kh_f4_monomial(matrix, row->monomials[0]), ideal->variables),
                             support_of(pool, row, places)};
    for (long j = 0; j < ideal->variables; j++)
        recorded.multiplier[j] -= kh_ideal_leading(ideal, recorded.polynomial)[j];
    return recorded;
}

void kh_trace_record(kh_trace *trace, const kh_f4_matrix *matrix, const bool *is_needed, const kh_mod_poly *results,
                     long count) {
    KH_SCRATCH(scratch);
    kh_pool *pool = trace->pool;
    const kh_sparse_matrix *sparse = &matrix->sparse;
    bool *is_used = KH_NEW(scratch, bool, sparse->columns);
    int *places = KH_NEW(scratch, int, sparse->columns);
    kh_trace_matrix made = {.rows = KH_NEW(pool, kh_trace_row, count),
                            .results = KH_NEW(pool, kh_trace_support, count)};
    for (long r = 0; r < sparse->row_count; r++)
        if (!is_needed || is_needed[r])
            mark_columns(is_used, sparse->rows + r);
    for (long c = 0; c < sparse->columns; c++) {
        if (!is_used[c])
            continue;
        places[c] = (int)made.column_count++;
        if (c < sparse->reducer_count)
            mark_columns(is_used, sparse->reducers + c);
    }
    made.monomials = KH_NEW(pool, int, made.column_count * trace->variables);
    for (long c = 0; c < sparse->columns; c++) {
        if (!is_used[c])
            continue;
        memcpy(made.monomials + places[c] * trace->variables, kh_f4_monomial(matrix, c),
               trace->variables * sizeof(int));
        if (c < sparse->reducer_count)
            KH_PUSH(pool, made.reducers, made.reducer_count,
                    row_of(pool, matrix, sparse->reducers + c, matrix->reducer_sources[c], places));
    }
    for (long r = 0; r < sparse->row_count; r++)
        if (!is_needed || is_needed[r])
            made.rows[made.row_count++] = row_of(pool, matrix, sparse->rows + r, matrix->row_sources[r], places);
    for (long i = 0; i < count; i++)
        made.results[i] = support_of(pool, results + i, places);
    KH_PUSH(pool, trace->matrices, trace->count, made);
}
