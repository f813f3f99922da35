#include "groebner/replay.h"

#include "base/sort.h"
#include "groebner/quotient.h"

#include <omp.h>

enum { LANES = KH_REPLAY_LANES, MAX_DEGREE = 1 << 20, ROWS_PER_POLL = 16 };

/* Of one term or one column, in all the lanes; and of finding a term's column. */
static const double TERM_WORK = 3, LOOKUP_WORK = 30;

#ifdef __x86_64__
#define FOR_EACH_WIDTH __attribute__((target_clones("avx2", "default")))
#else
#define FOR_EACH_WIDTH
#endif

/* Coefficients are in Montgomery's form, times 2^32. Sums lie below the square of the prime. */
typedef uint32_t residues[LANES];
typedef int64_t sums[LANES];

/* Monic, with its terms in decreasing order from `offset` on. One that lasts for a matrix only has no exponents. */
typedef struct kh_replay_poly {
    long offset, length;
    int *exponents;
} polynomial;

/* A multiple of a polynomial. Its columns increase. */
typedef struct {
    long offset, length;
    int *columns;
} row;

/* The source, less multiples of the pivots, becomes the pivot of its leading column. It is not reduced by itself. */
typedef struct {
    row source, result;
    bool replaces_source;
} reduction;

typedef struct kh_replay_matrix {
    long column_count, reducer_count, reduction_count;
    row *reducers;
    reduction *reductions;
} matrix;

typedef struct {
    residues primes, negated_inverses; /* the latter modulo 2^32 */
    sums squares;
    bool is_refused[LANES];
    residues *coefficients;
    sums *dense;
    const row **pivots;
} lanes;

/* x / 2^32, for x below the square of the prime. */
static inline uint32_t lowered(uint64_t x, const lanes *state, int l) {
    uint32_t multiple = (uint32_t)x * state->negated_inverses[l], p = state->primes[l];
    uint32_t value = (uint32_t)((x + (uint64_t)multiple * p) >> 32);
    return value >= p ? value - p : value;
}

/* Adds the source to the dense row, which is zero, and clears every column that has a pivot. Returns the terms used. */
FOR_EACH_WIDTH static long eliminate(const lanes *state, const reduction *step, long column_count) {
    sums *restrict dense = state->dense, squares;
    long terms = 0;
    memcpy(squares, state->squares, sizeof squares);
    for (long k = 0; k < step->source.length; k++)
        for (int l = 0; l < LANES; l++)
            dense[step->source.columns[k]][l] = state->coefficients[step->source.offset + k][l];
    for (long c = step->source.columns[0] + step->replaces_source; c < column_count; c++) {
        const row *pivot = state->pivots[c];
        int64_t any = 0;
        for (int l = 0; pivot && l < LANES; l++)
            any |= dense[c][l];
        if (!any)
            continue;
        residues factors;
        for (int l = 0; l < LANES; l++)
            factors[l] = lowered((uint64_t)dense[c][l], state, l);
        memset(dense[c], 0, sizeof(sums));
        const uint32_t *restrict term = state->coefficients[pivot->offset];
        for (long k = 1, length = pivot->length; k < length; k++) {
            int64_t *restrict sum = dense[pivot->columns[k]];
#pragma omp simd
            for (int l = 0; l < LANES; l++) {
                int64_t difference = sum[l] - (int64_t)((uint64_t)factors[l] * term[k * LANES + l]);
                sum[l] = difference + (difference < 0 ? squares[l] : 0);
            }
        }
        terms += pivot->length;
    }
    return terms;
}

static void make_monic(lanes *state, residues *terms, long length) {
    residues factors;
    for (int l = 0; l < LANES; l++) {
        uint64_t p = state->primes[l], unit = (UINT64_C(1) << 32) % p;
        state->is_refused[l] |= !terms[0][l];
        factors[l] = terms[0][l] ? (uint32_t)(unit * unit % p * n_invmod(terms[0][l], p) % p) : 0;
    }
    for (long k = 0; k < length; k++)
        for (int l = 0; l < LANES; l++)
            terms[k][l] = lowered((uint64_t)terms[k][l] * factors[l], state, l);
}

/* Leaves the dense row zero. A term outside the result's columns refuses the prime. */
FOR_EACH_WIDTH static void store(lanes *state, const reduction *step, long column_count) {
    const row *result = &step->result;
    residues strays = {0};
    for (long c = step->source.columns[0], k = 0; c < column_count; c++) {
        if (k < result->length && result->columns[k] == c) {
            for (int l = 0; l < LANES; l++)
                state->coefficients[result->offset + k][l] = lowered((uint64_t)state->dense[c][l], state, l);
            k++;
        } else if (!state->pivots[c]) {
            for (int l = 0; l < LANES; l++)
                strays[l] |= lowered((uint64_t)state->dense[c][l], state, l);
        }
        memset(state->dense[c], 0, sizeof(sums));
    }
    for (int l = 0; l < LANES; l++)
        state->is_refused[l] |= strays[l] != 0;
    make_monic(state, state->coefficients + result->offset, result->length);
    state->pivots[result->columns[0]] = result;
}

/* Spare lanes repeat the first prime. */
static void begin(lanes *state, const kh_replay *replay, const ulong *primes, long count) {
    for (int l = 0; l < LANES; l++) {
        ulong p = primes[l < count ? l : 0];
        state->primes[l] = (uint32_t)p;
        state->negated_inverses[l] = -(uint32_t)n_invmod(p, UWORD(1) << 32);
        state->squares[l] = (int64_t)(p * p);
        state->is_refused[l] = false;
    }
    for (long i = 0; i < replay->generators.count; i++) {
        const fmpz *integers = replay->generators.at[i]->re->zpoly->coeffs;
        residues *terms = state->coefficients + replay->polys[i].offset;
        for (long k = 0; k < replay->polys[i].length; k++)
            for (int l = 0; l < LANES; l++)
                terms[k][l] = (uint32_t)fmpz_fdiv_ui(integers + k, state->primes[l]);
        make_monic(state, terms, replay->polys[i].length);
    }
}

static void place_reducers(const lanes *state, const matrix *stage) {
    memset((void *)state->pivots, 0, stage->column_count * sizeof(const row *));
    for (const row *reducer = stage->reducers; reducer < stage->reducers + stage->reducer_count; reducer++)
        state->pivots[reducer->columns[0]] = reducer;
}

/* False if it is interrupted. */
static bool run_matrices(lanes *state, const kh_replay *replay, kh_watch *watch) {
    for (const matrix *stage = replay->matrices; stage < replay->matrices + replay->matrix_count; stage++) {
        place_reducers(state, stage);
        for (long i = 0; i < stage->reduction_count; i++) {
            if (i % ROWS_PER_POLL == 0 && kh_watch_poll(watch))
                return false;
            eliminate(state, stage->reductions + i, stage->column_count);
            store(state, stage->reductions + i, stage->column_count);
        }
    }
    return true;
}

void kh_replay_run(bool *is_accepted, const kh_replay *replay, const ulong *primes, long count, int threads) {
    kh_watch *watch = kh_watch_current();
    memset(is_accepted, 0, count * sizeof *is_accepted);
#pragma omp parallel num_threads(threads) if (count > LANES)
    {
        KH_SCRATCH(scratch);
        lanes state = {.coefficients = KH_NEW(scratch, residues, replay->term_count),
                       .dense = KH_NEW(scratch, sums, replay->max_columns),
                       .pivots = KH_NEW(scratch, const row *, replay->max_columns)};
#pragma omp for schedule(dynamic)
        for (long first = 0; first < count; first += LANES) {
            if (kh_watch_poll(watch))
                continue;
            begin(&state, replay, primes + first, count - first);
            bool is_whole = run_matrices(&state, replay, watch);
            for (long l = 0; is_whole && l < KH_MIN(LANES, count - first); l++)
                is_accepted[first + l] = !state.is_refused[l];
        }
    }
}

/* ---- Learning the columns of each row ---- */

static const kh_order GREVLEX = {.kind = KH_GREVLEX};

typedef struct {
    kh_pool *pool, *scratch;
    kh_replay *replay;
    long variables, capacity;
    lanes state;
    kh_budget *budget;
} learner;

/* The offset of so many more coefficients. */
static long reserve(learner *self, long length) {
    long offset = self->replay->term_count;
    if (offset + length > self->capacity) {
        residues *larger = KH_NEW(self->scratch, residues, self->capacity = 2 * (offset + length));
        if (offset)
            memcpy(larger, self->state.coefficients, offset * sizeof(residues));
        self->state.coefficients = larger;
    }
    self->replay->term_count += length;
    return offset;
}

/* For now, the columns are the numbers of the monomials in the table. Null if a row is no multiple that can be made. */
static row *multiples_of(learner *self, kh_table *monomials, kh_trace_rows recorded) {
    KH_SCRATCH(scratch);
    long n = self->variables;
    row *rows = KH_NEW(self->pool, row, recorded.count);
    int *product = KH_NEW(scratch, int, n);
    for (long i = 0; i < recorded.count; i++) {
        const kh_trace_row *multiple = recorded.at + i;
        if (multiple->polynomial >= self->replay->poly_count)
            return NULL;
        const polynomial *f = self->replay->polys + multiple->polynomial;
        if (kh_exponent_sum(f->exponents, n) + kh_exponent_sum(multiple->multiplier, n) > MAX_DEGREE ||
            !kh_budget_spend(self->budget, LOOKUP_WORK * (double)f->length))
            return NULL;
        rows[i] = (row){f->offset, f->length, KH_NEW(self->pool, int, f->length)};
        for (long k = 0; k < f->length; k++) {
            for (long j = 0; j < n; j++)
                product[j] = f->exponents[k * n + j] + multiple->multiplier[j];
            rows[i].columns[k] = (int)kh_table_add(monomials, product);
        }
    }
    return rows;
}

static int larger_first(const void *monomials, long a, long b) {
    const kh_table *table = monomials;
    return kh_order_compare(&GREVLEX, kh_table_key(table, b), kh_table_key(table, a), table->width);
}

static void renumber(row *rows, long count, const int *places) {
    for (long i = 0; i < count; i++)
        for (long k = 0; k < rows[i].length; k++)
            rows[i].columns[k] = places[rows[i].columns[k]];
}

/* False if nothing is left of the source. */
static bool learn_reduction(learner *self, matrix *stage, row source, bool replaces_source) {
    KH_SCRATCH(scratch);
    reduction *step = stage->reductions + stage->reduction_count++;
    *step = (reduction){source, .replaces_source = replaces_source};
    long terms = eliminate(&self->state, step, stage->column_count), length = 0;
    int *columns = kh_pool_raw(scratch, stage->column_count, sizeof(int));
    for (int c = source.columns[0]; c < stage->column_count; c++)
        if (self->state.dense[c][0] % self->state.primes[0])
            columns[length++] = c;
    double work = TERM_WORK * (double)(terms + 2 * (stage->column_count - source.columns[0]));
    if (!length || !kh_budget_spend(self->budget, work))
        return false;
    self->replay->work += work / LANES;
    step->result = (row){reserve(self, length), length, KH_COPY(self->pool, int, columns, length)};
    store(&self->state, step, stage->column_count);
    return true;
}

static void add_result(learner *self, const row *result, const kh_table *monomials, const long *order) {
    long n = self->variables;
    polynomial f = {result->offset, result->length, KH_NEW(self->pool, int, result->length *n)};
    for (long k = 0; k < f.length; k++)
        memcpy(f.exponents + k * n, kh_table_key(monomials, order[result->columns[k]]), n * sizeof(int));
    KH_PUSH(self->pool, self->replay->polys, self->replay->poly_count, f);
}

/* An echelon form, and then the reduced one, from the right. */
static bool learn_matrix(learner *self, matrix *stage, const kh_trace_matrix *recorded) {
    KH_SCRATCH(scratch);
    kh_table *monomials = kh_table_new(scratch, self->variables);
    long count = recorded->rows.count;
    row *reducers = multiples_of(self, monomials, recorded->reducers),
        *rows = multiples_of(self, monomials, recorded->rows);
    if (!reducers || !rows)
        return false;
    *stage =
        (matrix){monomials->count, recorded->reducers.count, 0, reducers, KH_NEW(self->pool, reduction, 2 * count)};
    const long *order = kh_sorted_indices(scratch, monomials->count, larger_first, monomials);
    int *places = KH_NEW(scratch, int, monomials->count);
    for (int c = 0; c < monomials->count; c++)
        places[order[c]] = c;
    renumber(reducers, stage->reducer_count, places);
    renumber(rows, count, places);
    self->replay->max_columns = KH_MAX(self->replay->max_columns, stage->column_count);
    self->state.dense = KH_NEW(scratch, sums, stage->column_count);
    self->state.pivots = KH_NEW(scratch, const row *, stage->column_count);
    place_reducers(&self->state, stage);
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
    *replay = (kh_replay){generators, .matrices = KH_NEW(pool, matrix, trace->count), .matrix_count = trace->count};
    learner self = {pool, scratch, replay, trace->variables, .budget = budget};
    for (long i = 0; i < generators.count; i++) {
        kh_terms terms = kh_poly_terms(pool, generators.at[i]);
        KH_PUSH(pool, replay->polys, replay->poly_count,
                (polynomial){reserve(&self, terms.count), terms.count, terms.exponents});
        replay->work += TERM_WORK * (double)terms.count;
    }
    begin(&self.state, replay, &prime, 1);
    for (long m = 0; m < trace->count; m++)
        if (self.state.is_refused[0] || !learn_matrix(&self, replay->matrices + m, trace->matrices + m))
            return false;
    replay->colength = colength_of(replay, trace->variables, prime);
    return true;
}
