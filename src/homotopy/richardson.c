#include "homotopy/richardson.h"

#include "base/sort.h"
#include "problem/schubert.h"

/* The basis is rounded, so its error must stay below that of any endgame which runs in these coordinates. */
enum { BASIS_BITS = 900, MAX_CONDITION_BITS = 20 };

/* Vector j lies in the span of the first j + 1 of one flag, and of the first m - j of the other: the later columns of
 * both frames vanish on it. */
static bool adapted_vector(acb_mat_t basis, long j, const kh_number *first, const kh_number *second) {
    KH_SCRATCH(scratch);
    long m = basis->r;
    acb_mat_struct *conditions = kh_new_ball_matrix(scratch, m, m), *side = kh_new_ball_matrix(scratch, m, 1),
                   *vector = kh_new_ball_matrix(scratch, m, 1);
    for (long row = 0; row < m; row++)
        for (long i = 0; i < m; i++)
            kh_number_to_ball(acb_mat_entry(conditions, row, i),
                              row >= j ? first + i * m + row : second + i * m + m - 1 - row, BASIS_BITS);
    acb_one(acb_mat_entry(side, j, 0));
    if (!acb_mat_solve(vector, conditions, side, BASIS_BITS))
        return false;
    long exponent = -(1L << 40);
    for (long i = 0; i < m; i++)
        exponent = KH_MAX(exponent, kh_ball_exponent(acb_mat_entry(vector, i, 0)));
    for (long i = 0; i < m; i++)
        acb_mul_2exp_si(acb_mat_entry(basis, j, i), acb_mat_entry(vector, i, 0), -exponent);
    return exponent < MAX_CONDITION_BITS;
}

static kh_number *adapted_basis(kh_pool *pool, const kh_problem *problem, const long *pair) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    const kh_number *first = kh_schubert_frame(scratch, problem, problem->conditions + pair[0]),
                    *second = kh_schubert_frame(scratch, problem, problem->conditions + pair[1]);
    acb_mat_struct *basis = kh_new_ball_matrix(scratch, m, m);
    for (long j = 0; j < m; j++)
        if (!adapted_vector(basis, j, first, second))
            return NULL;
    kh_number *rows = kh_new_numbers(pool, m * m);
    for (long i = 0; i < m * m; i++)
        kh_number_set_midpoint(rows + i, acb_mat_entry(basis, i / m, i % m));
    return rows;
}

void kh_absorb_conditions(kh_start *start, kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m, count = problem->condition_count;
    if (problem->block_count > 1 || count < 2)
        return;
    double *keys = KH_NEW(scratch, double, count);
    for (long c = 0; c < count; c++)
        keys[c] = -(double)problem->conditions[c].codimension;
    const long *order = kh_sorted_by_key(scratch, count, keys);
    int *ends = KH_NEW(scratch, int, 2 * k), *from_right = ends + k;
    kh_schubert_pivots(ends, problem->conditions[order[0]].levels, k, m);
    kh_schubert_pivots(from_right, problem->conditions[order[1]].levels, k, m);
    long *entries = KH_NEW(pool, long, k *m), unknowns = 0;
    for (long row = 0; row < k; row++) {
        long first = m - 1 - from_right[k - 1 - row];
        if (first > ends[row])
            return;
        for (long column = 0; column < m; column++)
            entries[row * m + column] = column < first || column > ends[row] ? KH_CELL_ZERO
                                        : column == first                    ? KH_CELL_ONE
                                                                             : unknowns++;
    }
    const kh_number *basis = unknowns ? adapted_basis(pool, problem, order) : NULL;
    if (!basis)
        return;
    start->rotation = basis;
    start->section.cell =
        KH_COPY(pool, kh_skew_cell, (&(kh_skew_cell){entries, unknowns, basis, {order[0], order[1]}}), 1);
}
