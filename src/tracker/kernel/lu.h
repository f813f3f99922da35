/* LU factors, front by front, with a pivot order for each lane. */
#ifndef KH_TRACKER_KERNEL_LU_H
#define KH_TRACKER_KERNEL_LU_H

#include "tracker/fronts.h"
#include "tracker/kernel/number.h"

typedef struct {
    lane_mask where;
    int first, second; /* the names of the rows */
    const kh_front *front;
} exchange;

typedef struct {
    const kh_fronts *fronts;
    long n;
    number *slots; /* a front's entries have the inverses of the pivots on their diagonal */
    lanes *row_scales;
    exchange *exchanges, *exchanges_end;
} factors;

/* An exchange costs all the lanes, so a pivot has to be this much better to be worth one. */
static const double PIVOT_MARGIN = 8;

INLINE void exchange_numbers(number *a, number *b, lane_mask where) {
    number first = *a;
    *a = select_lanes(where, *b, first);
    *b = select_lanes(where, first, *b);
}

/* The row that wins in each lane is found first, so that a lane exchanges once. */
INLINE void choose_pivot(factors *lu, const kh_front *front, number *entries, long k) {
    long height = front->height, width = front->width;
    lanes *scales = lu->row_scales;
    lanes best = PIVOT_MARGIN * size_of(entries[k * width + k]) * scales[k], winner = spread(0),
          row = spread((double)k);
    for (long i = k + 1; i < height; i++) {
        lanes score = size_of(entries[i * width + k]) * scales[i];
        row += 1;
        winner = choose(score > best, row, winner);
        best = greater_or(score, best);
    }
    for (unsigned waiting = lane_bits(winner > 0); waiting;) {
        double chosen = winner[__builtin_ctz(waiting)];
        lane_mask where = winner == chosen;
        long i = (long)chosen;
        waiting &= ~lane_bits(where);
        for (long j = 0; j < width; j++)
            exchange_numbers(entries + k * width + j, entries + i * width + j, where);
        scales[i] = choose(where, scales[k], scales[i]);
        *lu->exchanges_end++ = (exchange){where, front->rows[k], front->rows[i], front};
    }
}

/* Turns a column, which must be up to date, into its negated multipliers. */
static void eliminate_column(factors *lu, const kh_front *front, long k) {
    long width = front->width;
    number *entries = lu->slots + front->first_slot, *end = entries + front->height * width;
    choose_pivot(lu, front, entries, k);
    number *pivot = entries + k * width + k, factor = neg(*pivot = inv(*pivot));
    for (number *row = entries + (k + 1) * width; row < end; row += width)
        row[k] = mul(row[k], factor);
}

/* Rows are compared as if the unknowns had the given sizes. */
static void assemble(factors *lu, const kh_front *front, const lanes *sizes) {
    const number *slots = lu->slots;
    number *entry = lu->slots + front->first_slot;
    const int *source = front->sources, *columns = front->columns;
    for (long i = 0, height = front->height, width = front->width; i < height; i++) {
        lanes norm = spread(0);
        for (long j = 0; j < width; j++, entry++, source++) {
            number value = {slots[*source].re, slots[*source].im};
            norm += size_of(value) * sizes[columns[j]];
            entry->re = value.re;
            entry->im = value.im;
        }
        lu->row_scales[i] = 1 / norm;
    }
}

/* Two columns at a time, which halves the loads and stores of the update. */
static void factor_front(factors *lu, const kh_front *front) {
    long width = front->width, k = 0;
    number *first = lu->slots + front->first_slot, *end = first + front->height * width;
    for (; k + 1 < front->pivots; k += 2, first += 2 * width) {
        number *second = first + width;
        eliminate_column(lu, front, k);
        for (number *row = second; row < end; row += width)
            row[k + 1] = mul_add(row[k], first[k + 1], row[k + 1]);
        eliminate_column(lu, front, k + 1);
        for (long j = k + 2; j < width; j++)
            second[j] = mul_add(second[k], first[j], second[j]);
        for (number *row = second + width; row < end; row += width) {
            number by_first = row[k], by_second = row[k + 1];
            for (long j = k + 2; j < width; j++)
                row[j] = mul_add(by_second, second[j], mul_add(by_first, first[j], row[j]));
        }
    }
    if (k == front->pivots)
        return;
    eliminate_column(lu, front, k);
    for (number *row = first + width; row < end; row += width) {
        number by_first = row[k];
        for (long j = k + 1; j < width; j++)
            row[j] = mul_add(by_first, first[j], row[j]);
    }
}

/* Factors the Jacobian that is in the slots. */
static void factor(factors *lu, const lanes *sizes) {
    lu->exchanges_end = lu->exchanges;
    for (long f = 0; f < lu->fronts->count; f++) {
        assemble(lu, lu->fronts->at + f, sizes);
        factor_front(lu, lu->fronts->at + f);
    }
}

/* Two columns at a time again. */
INLINE void substitute_forwards(number *restrict x, const kh_front *front, const number *entries) {
    const int *rows = front->rows;
    long height = front->height, width = front->width, k = 0;
    for (; k + 1 < front->pivots; k += 2) {
        const number *row = entries + (k + 1) * width + k;
        number first = x[rows[k]], second = x[rows[k + 1]] = mul_add(row[0], first, x[rows[k + 1]]);
        for (long i = k + 2; i < height; i++) {
            row += width;
            x[rows[i]] = mul_add(row[1], second, mul_add(row[0], first, x[rows[i]]));
        }
    }
    for (long i = k + 1; k < front->pivots && i < height; i++)
        x[rows[i]] = mul_add(entries[i * width + k], x[rows[k]], x[rows[i]]);
}

/* Two rows at a time, with the unknowns that were found last taken last. Each is stored negated, which gives the
 * solution for -b. */
INLINE void substitute_backwards(number *restrict x, const kh_front *front, const number *entries) {
    const int *columns = front->columns;
    long width = front->width, k = front->pivots - 1;
    for (; k > 0; k -= 2) {
        const number *lower = entries + k * width, *upper = lower - width;
        number first = x[columns[k - 1]], second = x[columns[k]];
        for (long j = width - 1; j > k; j--) {
            first = mul_add(upper[j], x[columns[j]], first);
            second = mul_add(lower[j], x[columns[j]], second);
        }
        second = x[columns[k]] = mul(second, neg(lower[k]));
        x[columns[k - 1]] = mul(mul_add(upper[k], second, first), neg(upper[k - 1]));
    }
    if (k < 0)
        return;
    number sum = x[columns[0]];
    for (long j = width - 1; j > 0; j--)
        sum = mul_add(entries[j], x[columns[j]], sum);
    x[columns[0]] = mul(sum, neg(entries[0]));
}

/* Solves J x = -b, where b is given by its slots. */
static void solve_negated(number *restrict x, const factors *lu, const int *side) {
    const kh_front *first = lu->fronts->at, *end = first + lu->fronts->count;
    const exchange *swap = lu->exchanges;
    for (long i = 0; i < lu->n; i++) {
        const number *entry = lu->slots + side[lu->fronts->equations[i]];
        x[i].re = entry->re;
        x[i].im = entry->im;
    }
    for (const kh_front *front = first; front < end; front++) {
        for (; swap < lu->exchanges_end && swap->front == front; swap++)
            exchange_numbers(x + swap->first, x + swap->second, swap->where);
        substitute_forwards(x, front, lu->slots + front->first_slot);
    }
    for (long f = lu->fronts->count - 1; f >= 0; f--)
        substitute_backwards(x, first + f, lu->slots + first[f].first_slot);
}

#endif
