#include "tracker/fronts.h"

/* Setting up a front takes about as long as this many products. */
enum { FRONT_OVERHEAD = 12 };

/* What is left of the matrix. The rows that have been in a front together have one pattern, and form a group, which the
 * first of them stands for. */
typedef struct {
    long n, left;
    int *slots; /* of the entries, with KH_ZERO in the rows and columns that are done */
    int *groups;
    bool *is_done_row, *is_done_column;
} remainder_matrix;

static bool has_entry(const remainder_matrix *rest, long row, long column) {
    return rest->slots[row * rest->n + column] != KH_ZERO;
}

/* The column whose front is smallest, with the width bounded by the sum over its groups, as in COLMMD. */
static long cheapest_column(const remainder_matrix *rest) {
    KH_SCRATCH(scratch);
    long n = rest->n, *heights = KH_NEW(scratch, long, n), *widths = KH_NEW(scratch, long, n), best = -1, least = 0;
    for (long i = 0; i < n; i++) {
        if (rest->is_done_row[i])
            continue;
        long width = 0;
        for (long j = 0; rest->groups[i] == i && j < n; j++)
            width += has_entry(rest, i, j);
        for (long j = 0; j < n; j++) {
            heights[j] += has_entry(rest, i, j);
            widths[j] += has_entry(rest, i, j) * width;
        }
    }
    for (long j = 0; j < n; j++) {
        long cost = (heights[j] - 1) * KH_MIN(widths[j], rest->left);
        if (!rest->is_done_column[j] && (best < 0 || cost < least)) {
            best = j;
            least = cost;
        }
    }
    return best;
}

/* Takes the rows with an entry in the column. Every column that lies within them is a pivot too. */
static void gather_column(kh_front *front, const remainder_matrix *rest, long column) {
    for (int i = 0; i < rest->n; i++)
        if (has_entry(rest, i, column))
            front->rows[front->height++] = i;
    for (int j = 0; j < rest->n; j++) {
        bool is_inside = false, is_outside = false;
        for (long i = 0; i < rest->n; i++)
            *(has_entry(rest, i, column) ? &is_inside : &is_outside) |= has_entry(rest, i, j);
        if (!is_inside)
            continue;
        long place = is_outside ? front->width : front->pivots++;
        front->columns[front->width++] = front->columns[place];
        front->columns[place] = j;
    }
}

static void gather_all(kh_front *front, const remainder_matrix *rest) {
    front->height = front->width = 0;
    front->pivots = rest->left;
    for (int i = 0; i < rest->n; i++) {
        if (!rest->is_done_row[i])
            front->rows[front->height++] = i;
        if (!rest->is_done_column[i])
            front->columns[front->width++] = i;
    }
}

/* Against eliminating its pivots in all that is left. A matrix that is singular by its pattern is left dense. */
static bool pays(const kh_front *front, long left) {
    return front->pivots > 0 && front->pivots <= front->height &&
           (front->pivots + 1) * front->height * front->width + FRONT_OVERHEAD < front->pivots * left * left;
}

/* A zero on the diagonal would cost an exchange of rows in every factorisation. */
static void fill_diagonal(kh_front *front, const remainder_matrix *rest) {
    for (long k = 0; k < front->pivots; k++)
        for (long i = k; i < front->height; i++) {
            int row = front->rows[i];
            if (!has_entry(rest, row, front->columns[k]))
                continue;
            front->rows[i] = front->rows[k];
            front->rows[k] = row;
            break;
        }
}

/* Returns the sources of the front, whose own slots then stand for what it passes on. */
static int *take_entries(kh_pool *pool, remainder_matrix *rest, const kh_front *front) {
    int *sources = KH_NEW(pool, int, front->height * front->width);
    for (long i = 0; i < front->height; i++) {
        for (long j = 0; j < front->width; j++) {
            int *slot = rest->slots + front->rows[i] * rest->n + front->columns[j];
            sources[i * front->width + j] = *slot;
            *slot = KH_MIN(i, j) < front->pivots ? KH_ZERO : (int)(front->first_slot + i * front->width + j);
        }
        if (i < front->pivots)
            rest->is_done_row[front->rows[i]] = rest->is_done_column[front->columns[i]] = true;
        else
            rest->groups[front->rows[i]] = front->rows[front->pivots];
    }
    rest->left -= front->pivots;
    return sources;
}

static kh_front take_front(kh_pool *pool, remainder_matrix *rest, long first_slot) {
    kh_front front = {
        .rows = KH_NEW(pool, int, rest->left), .columns = KH_NEW(pool, int, rest->left), .first_slot = first_slot};
    gather_column(&front, rest, cheapest_column(rest));
    if (front.height == rest->left || !pays(&front, rest->left))
        gather_all(&front, rest);
    fill_diagonal(&front, rest);
    front.sources = take_entries(pool, rest, &front);
    return front;
}

static void count_flops(kh_fronts *fronts, const kh_front *front) {
    for (long k = 0; k < front->pivots; k++) {
        long below = front->height - k - 1, across = front->width - k;
        fronts->factor_flops += 8 * (double)(below * across);
        fronts->solve_flops += 8 * (double)(below + across);
    }
}

kh_fronts kh_fronts_new(kh_pool *pool, const kh_tape *tape, const kh_stage *matrix) {
    KH_SCRATCH(scratch);
    long n = tape->unknowns;
    remainder_matrix rest = {.n = n,
                             .left = n,
                             .slots = KH_COPY(scratch, int, matrix->outputs, matrix->count),
                             .groups = KH_NEW(scratch, int, n),
                             .is_done_row = KH_NEW(scratch, bool, n),
                             .is_done_column = KH_NEW(scratch, bool, n)};
    for (int i = 0; i < n; i++)
        rest.groups[i] = i;
    kh_fronts fronts = {.equations = KH_NEW(pool, int, n), .slot_count = tape->slot_count};
    int *names = KH_NEW(scratch, int, n);
    while (rest.left) {
        kh_front front = take_front(pool, &rest, fronts.slot_count);
        for (long k = 0; k < front.pivots; k++) {
            names[front.rows[k]] = front.columns[k];
            fronts.equations[front.columns[k]] = front.rows[k];
        }
        fronts.slot_count += front.height * front.width;
        count_flops(&fronts, &front);
        KH_PUSH(pool, fronts.at, fronts.count, front);
    }
    for (const kh_front *front = fronts.at; front < fronts.at + fronts.count; front++)
        for (long i = 0; i < front->height; i++)
            front->rows[i] = names[front->rows[i]];
    return fronts;
}
