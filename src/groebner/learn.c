/* Turns a trace into a replay, by learning at one prime which columns each row has. */
#include "base/sort.h"
#include "groebner/panels.h"
#include "groebner/quotient.h"

enum { MAX_DEGREE = 1 << 20 };

/* For budgets, in terms of one row: a column by itself, a term that is reduced at once, and the reading of a pivot. */
enum { COLUMN_TERMS = 4, STORED_TERMS = 3, ROWS_PER_READING = 4 };

/* Of reducing a coefficient of a generator. */
static const double GENERATOR_WORK = 10;

typedef struct {
    kh_pool *pool, *scratch;
    kh_replay *replay;
    long variables;
    kh_lanes state;
    kh_budget *budget;
} learner;

/* The offset of so many more coefficients. */
static long reserve(learner *self, long length) {
    long offset = self->replay->term_count;
    for (long k = 0; k < length; k++)
        self->state.coefficients =
            kh_pool_grow(self->scratch, self->state.coefficients, self->replay->term_count++, sizeof(kh_lane_residues));
    return offset;
}

/* For now, the columns are the numbers of the monomials in the table. Null if a row is no multiple that can be made. */
static kh_replay_row *multiples_of(learner *self, kh_pool *pool, kh_table *monomials, kh_trace_rows recorded) {
    long n = self->variables;
    kh_replay_row *rows = KH_NEW(pool, kh_replay_row, recorded.count);
    for (long i = 0; i < recorded.count; i++) {
        const kh_trace_row *multiple = recorded.at + i;
        if (multiple->polynomial >= self->replay->poly_count)
            return NULL;
        const kh_replay_poly *f = self->replay->polys + multiple->polynomial;
        if (kh_exponent_sum(f->exponents, n) + kh_exponent_sum(multiple->multiplier, n) > MAX_DEGREE ||
            !kh_budget_spend(self->budget, KH_LOOKUP_WORK * (double)f->length))
            return NULL;
        rows[i] = kh_replay_multiple(pool, monomials, f, multiple->multiplier);
    }
    return rows;
}

/* What is left of a row of the block becomes the result of its step. False if that is nothing. */
static bool learn_step(learner *self, kh_replay_row *result, long row, long column_count) {
    KH_SCRATCH(scratch);
    int *columns = kh_pool_raw(scratch, column_count, sizeof(int));
    long length = 0;
    for (int c = 0; c < column_count; c++)
        if (!self->state.holds_factors[c] && *kh_lanes_entry(&self->state, c, row))
            columns[length++] = c;
    if (!length || self->replay->term_count + length > KH_MAX_REPLAY_TERMS)
        return false;

    *result = (kh_replay_row){reserve(self, length), length, KH_COPY(self->pool, int, columns, length)};
    self->state.kernel->store(&self->state, result, row);
    return true;
}

/* Gives every step its result, and adds the matrix to the replay. */
static bool learn_steps(learner *self, kh_replay_matrix *matrix) {
    for (long first = 0; first < matrix->step_count; first += KH_BLOCK_ROWS) {
        long terms = self->state.kernel->reduce(&self->state, matrix, first), rows = self->state.rows;
        double products = (double)((terms + COLUMN_TERMS * matrix->column_count) * (rows + ROWS_PER_READING));
        const kh_replay_row *results[KH_BLOCK_ROWS];
        for (long r = 0; r < rows; r++) {
            if (!learn_step(self, &matrix->steps[first + r].result, r, matrix->column_count))
                return false;
            results[r] = &matrix->steps[first + r].result;
            products += (double)(STORED_TERMS * results[r]->length * (rows - r));
        }
        if (first + rows < matrix->step_count)
            KH_PUSH(self->pool, matrix->panels, matrix->panel_count,
                    kh_replay_panel_of(self->pool, results, rows, matrix->column_count));
        if (!kh_budget_spend(self->budget, KH_TERM_WORK * products))
            return false;
        self->replay->work += KH_TERM_WORK * products / KH_REPLAY_LANES;
    }
    KH_PUSH(self->pool, self->replay->matrices, self->replay->matrix_count, *matrix);
    return true;
}

static void add_result(learner *self, const kh_replay_row *result, const kh_table *monomials, const long *order) {
    long n = self->variables;
    kh_replay_poly f = {result->offset, result->length, KH_NEW(self->pool, int, result->length *n)};
    for (long k = 0; k < f.length; k++)
        memcpy(f.exponents + k * n, kh_table_key(monomials, order[result->columns[k]]), n * sizeof(int));
    KH_PUSH(self->pool, self->replay->polys, self->replay->poly_count, f);
}

/* An echelon form, and then the reduced one: the echelon form of its rows from the right. */
static bool learn_matrix(learner *self, const kh_trace_matrix *recorded) {
    KH_SCRATCH(scratch);
    kh_table *monomials = kh_table_new(scratch, self->variables);
    long count = recorded->rows.count;
    kh_replay_row *reducers = multiples_of(self, scratch, monomials, recorded->reducers),
                  *rows = multiples_of(self, self->pool, monomials, recorded->rows);
    if (!reducers || !rows)
        return false;
    int *places;
    const long *order = kh_replay_columns(&places, scratch, monomials);
    kh_replay_renumber(reducers, recorded->reducers.count, places);
    kh_replay_renumber(rows, count, places);
    self->replay->max_columns = KH_MAX(self->replay->max_columns, monomials->count);
    kh_lanes_make_room(&self->state, scratch, 0, monomials->count);
    kh_replay_matrix echelon =
        kh_replay_matrix_of(self->pool, monomials->count, reducers, recorded->reducers.count, rows, count);
    if (!learn_steps(self, &echelon))
        return false;
    double *leads = KH_NEW(scratch, double, count);
    for (long i = 0; i < count; i++)
        leads[i] = -echelon.steps[i].result.columns[0];
    const long *from_right = kh_sorted_by_key(scratch, count, leads);
    for (long i = 0; i < count; i++)
        rows[i] = echelon.steps[from_right[i]].result;
    kh_replay_matrix reduced = kh_replay_matrix_of(self->pool, monomials->count, NULL, 0, rows, count);
    if (!learn_steps(self, &reduced))
        return false;
    for (long i = count - 1; i >= 0; i--)
        add_result(self, &reduced.steps[i].result, monomials, order);
    return true;
}

static long colength_of(const kh_replay *replay, long variables, ulong p) {
    KH_SCRATCH(scratch);
    kh_prime prime = kh_prime_of(p);
    kh_ideal *leading = kh_ideal_new(scratch, variables, (kh_order){.kind = KH_GREVLEX}, &prime);
    for (long i = 0; i < replay->poly_count; i++)
        kh_ideal_add_residues(leading, replay->polys[i].exponents, &(ulong){1}, 1);
    return kh_ideal_colength(leading);
}

bool kh_replay_learn(kh_replay *replay, kh_pool *pool, kh_polys generators, const kh_trace *trace, ulong prime,
                     kh_simd simd, kh_budget *budget) {
    KH_SCRATCH(scratch);
    *replay = (kh_replay){generators, .simd = simd};
    learner self = {pool, scratch, replay, trace->variables, kh_lanes_new(simd), budget};
    for (long i = 0; i < generators.count; i++) {
        kh_terms terms = kh_poly_terms(pool, generators.at[i]);
        KH_PUSH(pool, replay->polys, replay->poly_count,
                (kh_replay_poly){reserve(&self, terms.count), terms.count, terms.exponents});
        replay->work += GENERATOR_WORK * (double)terms.count;
    }
    kh_lanes_begin(&self.state, replay, &prime, 1);
    for (long m = 0; m < trace->count; m++)
        if (self.state.is_refused[0] || !learn_matrix(&self, trace->matrices + m))
            return false;
    replay->colength = colength_of(replay, trace->variables, prime);
    return true;
}
