#include "groebner/remainders.h"

#include "groebner/groebner.h"
#include "groebner/lanes.h"

struct kh_remainders {
    const kh_replay *replay;
    const fmpq **coefficients; /* of the factors, which follow those of the replay */
    long coefficient_count;
    kh_replay_matrix matrix; /* it has no steps */
    kh_replay_row *sources;
    long source_count, standard_count;
    int *standard_columns;
    double work;
};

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

static bool add_reducers(kh_remainders *self, kh_pool *pool, kh_table *monomials, long first, kh_budget *budget) {
    KH_SCRATCH(scratch);
    int *multiplier = KH_NEW(scratch, int, monomials->width);
    for (long c = first; c < monomials->count; c++) {
        const kh_replay_poly *f = reducer_of(self->replay, kh_table_key(monomials, c), monomials->width);
        if (!kh_budget_spend(budget, KH_LOOKUP_WORK * (double)f->length))
            return false;
        for (long j = 0; j < monomials->width; j++)
            multiplier[j] = kh_table_key(monomials, c)[j] - f->exponents[j];
        KH_PUSH(pool, self->matrix.reducers, self->matrix.reducer_count,
                kh_replay_multiple(pool, monomials, f, multiplier));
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
    for (long i = 0; i < standard->count; i++)
        kh_table_add(monomials, kh_table_key(standard, i));
    for (const kh_multiples *group = groups; group < groups + group_count; group++) {
        kh_replay_poly f = add_factor(self, pool, group->factor);
        for (long i = 0; i < group->count; i++)
            KH_PUSH(pool, self->sources, self->source_count,
                    kh_replay_multiple(pool, monomials, &f, group->monomials + i * standard->width));
    }
    if (!add_reducers(self, pool, monomials, standard->count, budget))
        return NULL;
    kh_replay_columns(&self->standard_columns, pool, monomials);
    kh_replay_renumber(self->sources, self->source_count, self->standard_columns);
    kh_replay_renumber(self->matrix.reducers, self->matrix.reducer_count, self->standard_columns);
    self->standard_count = standard->count;
    self->matrix.column_count = monomials->count;
    /* A row needs some quarter of the reducers. */
    self->work = replay->work + KH_TERM_WORK * self->work * (double)self->source_count / (4 * KH_REPLAY_LANES);
    return self;
}

double kh_remainders_work(const kh_remainders *remainders) {
    return remainders->work;
}

void kh_remainders_run(uint32_t **rows, kh_pool *pool, const kh_remainders *remainders, long length,
                       const ulong *primes, long count, kh_watch *watch) {
    KH_SCRATCH(scratch);
    const kh_replay *replay = remainders->replay;
    kh_lanes state = kh_lanes_new(scratch, replay->term_count + remainders->coefficient_count,
                                  KH_MAX(replay->max_columns, remainders->matrix.column_count));
    kh_lanes_begin(&state, replay, primes, count);
    bool is_whole = kh_lanes_run(&state, replay, watch);
    for (long l = 0; l < count; l++)
        rows[l] = is_whole && !state.is_refused[l] ? KH_NEW(pool, uint32_t, remainders->source_count * length) : NULL;
    if (!is_whole)
        return;
    for (long k = 0; k < remainders->coefficient_count; k++)
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            state.coefficients[replay->term_count + k][l] =
                (uint32_t)((fmpz_fdiv_ui(fmpq_numref(remainders->coefficients[k]), state.primes[l]) << 32) %
                           state.primes[l]);
    kh_lanes_place_reducers(&state, &remainders->matrix);
    for (long i = 0; i < remainders->source_count; i++) {
        kh_lanes_eliminate(&state, &(kh_replay_step){.source = remainders->sources[i]},
                           remainders->matrix.column_count);
        for (long b = 0; b < remainders->standard_count; b++) {
            int64_t *sums = state.dense[remainders->standard_columns[b]];
            for (int l = 0; l < count; l++)
                if (rows[l])
                    rows[l][i * length + b] = kh_lowered((uint64_t)sums[l], &state, l);
            memset(sums, 0, sizeof(kh_lane_sums));
        }
    }
}
