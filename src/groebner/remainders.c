#include "groebner/remainders.h"

#include "groebner/groebner.h"
#include "groebner/panels.h"

struct kh_remainders {
    const kh_replay *replay;
    const fmpq **coefficients; /* of the factors, which follow those of the replay */
    long coefficient_count;
    kh_replay_matrix matrix; /* its steps have no results */
    long standard_count;
    int *standard_columns;
    double work;
};

typedef struct {
    kh_replay_row *at;
    long count;
} row_list;

static kh_replay_poly add_factor(kh_remainders *self, kh_pool *pool, const kh_poly *factor) {
    kh_terms terms = kh_poly_terms(pool, factor);
    kh_replay_poly f = {self->replay->term_count + self->coefficient_count, terms.count, terms.exponents};
    for (long k = 0; k < terms.count; k++)
        KH_PUSH(pool, self->coefficients, self->coefficient_count, terms.coefficients[k].re);
    return f;
}

/* Later polynomials are reduced further, so their multiples bring fewer monomials. */
static const kh_replay_poly *reducer_of(const kh_replay *replay, const int *monomial, long width) {
    const kh_replay_poly *f = replay->polys + replay->poly_count - 1;
    while (!kh_monomial_divides(f->exponents, monomial, width))
        f--;
    return f;
}

static bool add_reducers(row_list *reducers, kh_remainders *self, kh_pool *pool, kh_table *monomials, long first,
                         kh_budget *budget) {
    KH_SCRATCH(scratch);
    int *multiplier = KH_NEW(scratch, int, monomials->width);
    for (long c = first; c < monomials->count; c++) {
        const kh_replay_poly *f = reducer_of(self->replay, kh_table_key(monomials, c), monomials->width);
        if (!kh_budget_spend(budget, KH_LOOKUP_WORK * (double)f->length))
            return false;
        for (long j = 0; j < monomials->width; j++)
            multiplier[j] = kh_table_key(monomials, c)[j] - f->exponents[j];
        KH_PUSH(pool, reducers->at, reducers->count, kh_replay_multiple(pool, monomials, f, multiplier));
        self->work += (double)f->length;
    }
    return true;
}

const kh_remainders *kh_remainders_new(kh_pool *pool, const kh_replay *replay, const kh_table *standard,
                                       const kh_multiples *groups, long group_count, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_remainders *self = KH_NEW(pool, kh_remainders, 1);
    kh_table *monomials = kh_table_new(scratch, standard->width);
    self->replay = replay;
    row_list sources = {0}, reducers = {0};
    for (long i = 0; i < standard->count; i++)
        kh_table_add(monomials, kh_table_key(standard, i));
    for (const kh_multiples *group = groups; group < groups + group_count; group++) {
        kh_replay_poly f = add_factor(self, pool, group->factor);
        for (long i = 0; i < group->count; i++)
            KH_PUSH(scratch, sources.at, sources.count,
                    kh_replay_multiple(pool, monomials, &f, group->monomials + i * standard->width));
    }
    if (!add_reducers(&reducers, self, scratch, monomials, standard->count, budget))
        return NULL;
    kh_replay_columns(&self->standard_columns, pool, monomials);
    kh_replay_renumber(sources.at, sources.count, self->standard_columns);
    kh_replay_renumber(reducers.at, reducers.count, self->standard_columns);
    self->standard_count = standard->count;
    self->matrix = kh_replay_matrix_of(pool, monomials->count, reducers.at, reducers.count, sources.at, sources.count);
    /* A block of rows needs some half of the reducers. */
    self->work = replay->work + KH_TERM_WORK * self->work * (double)sources.count / (2 * KH_REPLAY_LANES);
    return self;
}

double kh_remainders_work(const kh_remainders *remainders) {
    return remainders->work;
}

void kh_remainders_run(uint32_t **rows, kh_pool *pool, const kh_remainders *remainders, long length,
                       const ulong *primes, long count, kh_watch *watch) {
    KH_SCRATCH(scratch);
    const kh_replay *replay = remainders->replay;
    kh_lanes state = kh_lanes_new(replay->simd);
    kh_lanes_make_room(&state, scratch, replay->term_count + remainders->coefficient_count,
                       KH_MAX(replay->max_columns, remainders->matrix.column_count));
    kh_lanes_begin(&state, replay, primes, count);
    bool is_whole = kh_lanes_run(&state, replay, watch);
    for (long l = 0; l < count; l++)
        rows[l] =
            is_whole && !state.is_refused[l] ? KH_NEW(pool, uint32_t, remainders->matrix.step_count * length) : NULL;
    if (!is_whole)
        return;
    for (long k = 0; k < remainders->coefficient_count; k++)
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            state.coefficients[replay->term_count + k][l] =
                (uint32_t)((fmpz_fdiv_ui(fmpq_numref(remainders->coefficients[k]), state.primes[l]) << 32) %
                           state.primes[l]);
    for (long first = 0; first < remainders->matrix.step_count; first += KH_BLOCK_ROWS) {
        state.kernel->reduce(&state, &remainders->matrix, first);
        for (int l = 0; l < count; l++)
            for (long r = 0; rows[l] && r < state.rows; r++)
                for (long b = 0; b < remainders->standard_count; b++)
                    rows[l][(first + r) * length + b] =
                        kh_lowered(kh_lanes_entry(&state, remainders->standard_columns[b], r)[l], &state, l);
    }
}
