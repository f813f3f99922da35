/* Turns a trace into a replay, by learning at one prime which columns each row has. */
#include "base/sort.h"
#include "groebner/lanes.h"
#include "groebner/quotient.h"

enum { MAX_DEGREE = 1 << 20 };

static const kh_order GREVLEX = {.kind = KH_GREVLEX};

typedef struct {
    kh_pool *pool, *scratch;
    kh_replay *replay;
    long variables, capacity;
    kh_lanes state;
    kh_budget *budget;
} learner;

/* The offset of so many more coefficients. */
static long reserve(learner *self, long length) {
    long offset = self->replay->term_count;
    if (offset + length > self->capacity) {
        kh_lane_residues *larger = KH_NEW(self->scratch, kh_lane_residues, self->capacity = 2 * (offset + length));
        if (offset)
            memcpy(larger, self->state.coefficients, offset * sizeof(kh_lane_residues));
        self->state.coefficients = larger;
    }
    self->replay->term_count += length;
    return offset;
}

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

/* For now, the columns are the numbers of the monomials in the table. Null if a row is no multiple that can be made. */
static kh_replay_row *multiples_of(learner *self, kh_table *monomials, kh_trace_rows recorded) {
    long n = self->variables;
    kh_replay_row *rows = KH_NEW(self->pool, kh_replay_row, recorded.count);
    for (long i = 0; i < recorded.count; i++) {
        const kh_trace_row *multiple = recorded.at + i;
        if (multiple->polynomial >= self->replay->poly_count)
            return NULL;
        const kh_replay_poly *f = self->replay->polys + multiple->polynomial;
        if (kh_exponent_sum(f->exponents, n) + kh_exponent_sum(multiple->multiplier, n) > MAX_DEGREE ||
            !kh_budget_spend(self->budget, KH_LOOKUP_WORK * (double)f->length))
            return NULL;
        rows[i] = kh_replay_multiple(self->pool, monomials, f, multiple->multiplier);
    }
    return rows;
}

static int larger_first(const void *monomials, long a, long b) {
    const kh_table *table = monomials;
    return kh_order_compare(&GREVLEX, kh_table_key(table, b), kh_table_key(table, a), table->width);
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

/* False if nothing is left of the source. */
static bool learn_reduction(learner *self, kh_replay_matrix *stage, kh_replay_row source, bool replaces_source) {
    KH_SCRATCH(scratch);
    kh_replay_step *step = stage->reductions + stage->reduction_count++;
    *step = (kh_replay_step){source, .replaces_source = replaces_source};
    long terms = kh_lanes_eliminate(&self->state, step, stage->column_count), length = 0;
    int *columns = kh_pool_raw(scratch, stage->column_count, sizeof(int));
    for (int c = source.columns[0]; c < stage->column_count; c++)
        if (self->state.dense[c][0] % self->state.primes[0])
            columns[length++] = c;
    double work = KH_TERM_WORK * (double)(terms + 2 * (stage->column_count - source.columns[0]));
    if (!length || !kh_budget_spend(self->budget, work))
        return false;
    self->replay->work += work / KH_REPLAY_LANES;
    step->result = (kh_replay_row){reserve(self, length), length, KH_COPY(self->pool, int, columns, length)};
    kh_lanes_store(&self->state, step, stage->column_count);
    return true;
}

static void add_result(learner *self, const kh_replay_row *result, const kh_table *monomials, const long *order) {
    long n = self->variables;
    kh_replay_poly f = {result->offset, result->length, KH_NEW(self->pool, int, result->length *n)};
    for (long k = 0; k < f.length; k++)
        memcpy(f.exponents + k * n, kh_table_key(monomials, order[result->columns[k]]), n * sizeof(int));
    KH_PUSH(self->pool, self->replay->polys, self->replay->poly_count, f);
}

/* An echelon form, and then the reduced one, from the right. */
static bool learn_matrix(learner *self, kh_replay_matrix *stage, const kh_trace_matrix *recorded) {
    KH_SCRATCH(scratch);
    kh_table *monomials = kh_table_new(scratch, self->variables);
    long count = recorded->rows.count;
    kh_replay_row *reducers = multiples_of(self, monomials, recorded->reducers),
                  *rows = multiples_of(self, monomials, recorded->rows);
    if (!reducers || !rows)
        return false;
    *stage = (kh_replay_matrix){monomials->count, recorded->reducers.count, 0, reducers,
                                KH_NEW(self->pool, kh_replay_step, 2 * count)};
    int *places;
    const long *order = kh_replay_columns(&places, scratch, monomials);
    kh_replay_renumber(reducers, stage->reducer_count, places);
    kh_replay_renumber(rows, count, places);
    self->replay->max_columns = KH_MAX(self->replay->max_columns, stage->column_count);
    self->state.dense = KH_NEW(scratch, kh_lane_sums, stage->column_count);
    self->state.pivots = KH_NEW(scratch, const kh_replay_row *, stage->column_count);
    kh_lanes_place_reducers(&self->state, stage);
    double *leads = KH_NEW(scratch, double, count);
    for (long i = 0; i < count; i++) {
        if (!learn_reduction(self, stage, rows[i], false))
            return false;
        leads[i] = stage->reductions[i].result.columns[0];
    }
    const long *by_lead = kh_sorted_by_key(scratch, count, leads);
    for (long i = count - 1; i >= 0; i--)
        if (!learn_reduction(self, stage, stage->reductions[by_lead[i]].result, true))
            return false;
    for (long i = 2 * count - 1; i >= count; i--)
        add_result(self, &stage->reductions[i].result, monomials, order);
    return true;
}

static long colength_of(const kh_replay *replay, long variables, ulong p) {
    KH_SCRATCH(scratch);
    kh_prime prime = kh_prime_of(p);
    kh_ideal *leading = kh_ideal_new(scratch, variables, GREVLEX, &prime);
    for (long i = 0; i < replay->poly_count; i++)
        kh_ideal_add_residues(leading, replay->polys[i].exponents, &(ulong){1}, 1);
    return kh_ideal_colength(leading);
}

bool kh_replay_learn(kh_replay *replay, kh_pool *pool, kh_polys generators, const kh_trace *trace, ulong prime,
                     kh_budget *budget) {
    KH_SCRATCH(scratch);
    *replay =
        (kh_replay){generators, .matrices = KH_NEW(pool, kh_replay_matrix, trace->count), .matrix_count = trace->count};
    learner self = {pool, scratch, replay, trace->variables, .budget = budget};
    for (long i = 0; i < generators.count; i++) {
        kh_terms terms = kh_poly_terms(pool, generators.at[i]);
        KH_PUSH(pool, replay->polys, replay->poly_count,
                (kh_replay_poly){reserve(&self, terms.count), terms.count, terms.exponents});
        replay->work += KH_TERM_WORK * (double)terms.count;
    }
    kh_lanes_begin(&self.state, replay, &prime, 1);
    for (long m = 0; m < trace->count; m++)
        if (self.state.is_refused[0] || !learn_matrix(&self, replay->matrices + m, trace->matrices + m))
            return false;
    replay->colength = colength_of(replay, trace->variables, prime);
    return true;
}
