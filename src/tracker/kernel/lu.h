/* LU factors with a pivot order for each lane. */
#ifndef KH_TRACKER_KERNEL_LU_H
#define KH_TRACKER_KERNEL_LU_H

#include "tracker/kernel/number.h"

typedef struct {
    lane_mask where;
    long first, second;
} exchange;

typedef struct {
    long n, exchange_count;
    number *entries; /* with the inverses of the pivots on the diagonal */
    lanes *row_scales;
    exchange *exchanges;
} factors;

/* An exchange costs all the lanes, so a pivot has to be this much better to be worth one. */
static const double PIVOT_MARGIN = 8;

INLINE void exchange_numbers(number *a, number *b, lane_mask where) {
    number first = *a;
    *a = select_lanes(where, *b, first);
    *b = select_lanes(where, first, *b);
}

/* The row that wins in each lane is found first, so that a lane exchanges once. */
static void choose_pivot(factors *lu, long k) {
    long n = lu->n;
    lanes best = PIVOT_MARGIN * size_of(lu->entries[k * n + k]) * lu->row_scales[k], winner = spread(0);
    for (long i = k + 1; i < n; i++) {
        lanes score = size_of(lu->entries[i * n + k]) * lu->row_scales[i];
        winner = choose(score > best, spread((double)i), winner);
        best = choose(score > best, score, best);
    }
    for (long i = k + 1; i < n && any_lane(winner >= (double)i); i++) {
        lane_mask where = winner == (double)i;
        if (!any_lane(where))
            continue;
        for (long j = 0; j < n; j++)
            exchange_numbers(lu->entries + k * n + j, lu->entries + i * n + j, where);
        lu->row_scales[i] = choose(where, lu->row_scales[k], lu->row_scales[i]);
        lu->exchanges[lu->exchange_count++] = (exchange){where, k, i};
    }
}

/* Turns a column, which must be up to date, into its negated multipliers. */
static void eliminate_column(factors *lu, long k) {
    long n = lu->n;
    choose_pivot(lu, k);
    number *pivot = lu->entries + k * n + k, factor = neg(*pivot = inv(*pivot));
    for (long i = k + 1; i < n; i++)
        lu->entries[i * n + k] = mul(lu->entries[i * n + k], factor);
}

/* The entries are given by their slots. Rows are compared as if the unknowns had the given sizes. */
static void factor(factors *lu, const number *slots, const int *entries, const lanes *sizes) {
    long n = lu->n;
    for (long i = 0; i < n; i++) {
        lanes norm = spread(0);
        for (long j = 0; j < n; j++) {
            lu->entries[i * n + j] = slots[entries[i * n + j]];
            norm = fused(size_of(lu->entries[i * n + j]), sizes[j], norm);
        }
        lu->row_scales[i] = 1 / norm;
    }
    lu->exchange_count = 0;
    /* Two columns at a time, which halves the loads and stores of the update. */
    for (long k = 0; k < n; k += 2) {
        number *first = lu->entries + k * n, *second = first + n, *end = lu->entries + n * n;
        eliminate_column(lu, k);
        if (k + 1 == n)
            break;
        for (number *row = second; row < end; row += n)
            row[k + 1] = mul_add(row[k], first[k + 1], row[k + 1]);
        eliminate_column(lu, k + 1);
        for (long j = k + 2; j < n; j++)
            second[j] = mul_add(second[k], first[j], second[j]);
        for (number *row = second + n; row < end; row += n) {
            number by_first = row[k], by_second = row[k + 1];
            for (long j = k + 2; j < n; j++)
                row[j] = mul_add(by_second, second[j], mul_add(by_first, first[j], row[j]));
        }
    }
}

/* Solves J x = -b, where b is given by its slots. */
static void solve_negated(number *restrict x, const factors *lu, const number *slots, const int *side) {
    long n = lu->n;
    for (long i = 0; i < n; i++)
        x[i] = neg(slots[side[i]]);
    for (const exchange *swap = lu->exchanges; swap < lu->exchanges + lu->exchange_count; swap++)
        exchange_numbers(x + swap->first, x + swap->second, swap->where);
    /* The next unknown is on the critical path, so it stays in a register. */
    number next = x[0];
    for (long k = 0; k + 1 < n; k++) {
        number known = x[k] = next;
        next = mul_add(lu->entries[(k + 1) * n + k], known, x[k + 1]);
        for (long i = k + 2; i < n; i++)
            x[i] = mul_add(lu->entries[i * n + k], known, x[i]);
    }
    for (long k = n - 1; k > 0; k--) {
        number known = neg(x[k] = mul(next, lu->entries[k * n + k]));
        next = mul_add(lu->entries[(k - 1) * n + k], known, x[k - 1]);
        for (long i = k - 2; i >= 0; i--)
            x[i] = mul_add(lu->entries[i * n + k], known, x[i]);
    }
    x[0] = mul(next, lu->entries[0]);
}

#endif
