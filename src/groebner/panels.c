#include "groebner/panels.h"

#include "base/sort.h"
#include "groebner/groebner.h"

/* A panel of reducers ends once it has so many terms. */
enum { PANEL_TERMS = 1 << 17 };

kh_replay_row kh_replay_multiple(kh_pool *pool, kh_table *monomials, const kh_replay_poly *f, const int *multiplier) {
    KH_SCRATCH(scratch);
    long n = monomials->width;
    int *product = KH_NEW(scratch, int, n);
    kh_replay_row row = {f->offset, f->length, KH_NEW(pool, int, f->length)};
    for (long k = 0; k < f->length; k++) {
        for (long j = 0; j < n; j++)
            product[j] = f->exponents[k * n + j] + multiplier[j];
        row.columns[k] = (int)kh_table_add(monomials, product);
    }
    return row;
}

static int larger_first(const void *monomials, long a, long b) {
    const kh_table *table = monomials;
    return kh_order_compare(&(kh_order){.kind = KH_GREVLEX}, kh_table_key(table, b), kh_table_key(table, a),
                            table->width);
}

const long *kh_replay_columns(int **places, kh_pool *pool, const kh_table *monomials) {
    const long *order = kh_sorted_indices(pool, monomials->count, larger_first, monomials);
    *places = KH_NEW(pool, int, monomials->count);
    for (int c = 0; c < monomials->count; c++)
        (*places)[order[c]] = c;
    return order;
}

void kh_replay_renumber(kh_replay_row *rows, long count, const int *places) {
    for (long i = 0; i < count; i++)
        for (long k = 0; k < rows[i].length; k++)
            rows[i].columns[k] = places[rows[i].columns[k]];
}

kh_replay_panel kh_replay_panel_of(kh_pool *pool, const kh_replay_row *const *pivots, long count, long columns) {
    KH_SCRATCH(scratch);
    kh_replay_column *all = KH_NEW(scratch, kh_replay_column, columns);
    long *places = KH_NEW(scratch, long, columns), used = 0, terms = 0;
    for (long i = 0; i < count; i++) {
        all[pivots[i]->columns[0]].has_pivot = true;
        for (long k = 1; k < pivots[i]->length; k++)
            all[pivots[i]->columns[k]].count++;
    }
    for (int c = 0; c < columns; c++) {
        places[c] = terms;
        terms += all[c].count;
        if (all[c].count || all[c].has_pivot)
            all[used++] = (kh_replay_column){c, all[c].count, all[c].has_pivot};
    }
    kh_replay_panel panel = {KH_COPY(pool, kh_replay_column, all, used),
                             kh_pool_raw(pool, terms, sizeof(kh_replay_term)), used};
    for (long i = 0; i < count; i++)
        for (long k = 1; k < pivots[i]->length; k++)
            panel.terms[places[pivots[i]->columns[k]]++] =
                (kh_replay_term){pivots[i]->columns[0], (int)(pivots[i]->offset + k)};
    return panel;
}

kh_replay_matrix kh_replay_matrix_of(kh_pool *pool, long columns, const kh_replay_row *reducers, long reducer_count,
                                     const kh_replay_row *sources, long source_count) {
    KH_SCRATCH(scratch);
    kh_replay_matrix matrix = {NULL, KH_NEW(pool, kh_replay_step, source_count), columns, source_count, 0, 0};
    for (long i = 0; i < source_count; i++)
        matrix.steps[i].source = sources[i];
    const kh_replay_row **pivots = KH_NEW(scratch, const kh_replay_row *, columns);
    for (long i = 0; i < reducer_count; i++)
        pivots[reducers[i].columns[0]] = reducers + i;
    for (long c = 0; c < columns;) {
        long count = 0;
        for (long terms = 0; c < columns && terms < PANEL_TERMS; c++)
            if (pivots[c])
                terms += (pivots[count++] = pivots[c])->length;
        if (count)
            KH_PUSH(pool, matrix.panels, matrix.panel_count, kh_replay_panel_of(pool, pivots, count, columns));
    }
    matrix.reducer_panels = matrix.panel_count;
    return matrix;
}
