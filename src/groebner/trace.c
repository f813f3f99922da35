/* Records a matrix of F4, without the rows and reducers that did not matter. */
#include "groebner/matrix.h"

static void record_row(kh_trace_rows *rows, bool *is_used, kh_pool *pool, const kh_f4_matrix *matrix,
                       const kh_mod_poly *row, const kh_mod_poly *source) {
    const kh_ideal *ideal = matrix->sparse.ideal;
    kh_trace_row recorded = {source - ideal->polys,
                             KH_COPY(pool, int, kh_f4_monomial(matrix, row->monomials[0]), ideal->variables)};
    for (long j = 0; j < ideal->variables; j++)
        recorded.multiplier[j] -= kh_ideal_leading(ideal, recorded.polynomial)[j];
    KH_PUSH(pool, rows->at, rows->count, recorded);
    for (long i = 0; i < row->length; i++)
        is_used[row->monomials[i]] = true;
}

void kh_trace_record(kh_trace *trace, kh_pool *pool, const kh_f4_matrix *matrix, const bool *is_needed) {
    KH_SCRATCH(scratch);
    const kh_sparse_matrix *sparse = &matrix->sparse;
    bool *is_used = KH_NEW(scratch, bool, sparse->columns);
    kh_trace_matrix made = {0};
    for (long r = 0; r < sparse->row_count; r++)
        if (is_needed[r])
            record_row(&made.rows, is_used, pool, matrix, sparse->rows + r, matrix->row_sources[r]);
    for (long c = 0; c < sparse->reducer_count; c++)
        if (is_used[c])
            record_row(&made.reducers, is_used, pool, matrix, sparse->reducers + c, matrix->reducer_sources[c]);
    KH_PUSH(pool, trace->matrices, trace->count, made);
}
