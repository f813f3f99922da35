#include "groebner/binomial.h"

/* The leading monomial is the positive part. */
typedef struct {
    int *entries;
    long degree;
    uint64_t mask; /* of the variables in the leading monomial, modulo 64 */
    bool is_paired, is_spare;
} binomial;

/* The binomials whose leading monomial starts with one variable. */
typedef struct {
    struct reducer {
        uint64_t mask;
        const int *entries;
    } * at;
    long count;
} bucket;

typedef struct {
    kh_pool *pool;
    long width, count;
    const int *grading;
    binomial *basis;
    bucket *buckets;
    double work;
} completion;

/* False for the zero vector. */
static bool orient(int *u, long width) {
    long last = width - 1;
    while (last >= 0 && !u[last])
        last--;
    if (last >= 0 && u[last] > 0)
        for (long j = 0; j <= last; j++)
            u[j] = -u[j];
    return last >= 0;
}

static uint64_t mask_of(const int *u, long width) {
    uint64_t mask = 0;
    for (long j = 0; j < width; j++)
        mask |= (uint64_t)(u[j] > 0) << (j & 63);
    return mask;
}

static bool leads_divide(const int *v, const int *u, long width) {
    int excess = 0;
    for (long j = 0; j < width; j++)
        excess |= (v[j] > 0) & (v[j] > u[j]);
    return !excess;
}

/* A binomial other than u whose leading monomial divides that of u, or null. */
static const int *find_reducer(completion *state, const int *u) {
    uint64_t absent = ~mask_of(u, state->width);
    state->work += (double)(2 * state->width);
    for (long j = state->width - 1; j >= 0; j--) {
        if (u[j] <= 0)
            continue;
        const bucket *own = state->buckets + j;
        state->work += (double)own->count;
        for (const struct reducer *v = own->at; v < own->at + own->count; v++)
            if (!(v->mask & absent) && v->entries != u && leads_divide(v->entries, u, state->width))
                return v->entries;
    }
    return NULL;
}

/* Reduces u in place, and adds it unless it vanishes. */
static void insert(completion *state, int *restrict u) {
    long width = state->width, first = 0;
    for (;;) {
        if (!orient(u, width))
            return;
        const int *restrict v = find_reducer(state, u);
        if (!v)
            break;
        for (long j = 0; j < width; j++)
            u[j] -= v[j];
    }
    binomial fresh = {KH_COPY(state->pool, int, u, width), 0, mask_of(u, width), false, false};
    for (long j = 0; j < width; j++)
        fresh.degree += (long)KH_MAX(u[j], 0) * state->grading[j];
    while (u[first] <= 0)
        first++;
    KH_PUSH(state->pool, state->basis, state->count, fresh);
    KH_PUSH(state->pool, state->buckets[first].at, state->buckets[first].count,
            (struct reducer){fresh.mask, fresh.entries});
}

/* A binomial whose leading monomial has become reducible needs only the pair with its reducer. */
static void add_pairs(completion *state, long index, int *difference) {
    const int *u = state->basis[index].entries, *reducer = find_reducer(state, u);
    state->basis[index].is_paired = true;
    state->basis[index].is_spare = reducer;
    for (long i = 0; i < state->count; i++) {
        binomial other = state->basis[i];
        if (reducer ? other.entries != reducer
                    : !other.is_paired || other.is_spare || !(other.mask & state->basis[index].mask))
            continue;
        for (long j = 0; j < state->width; j++)
            difference[j] = u[j] - other.entries[j];
        insert(state, difference);
    }
    state->work += (double)(2 * state->count);
}

kh_status kh_binomial_groebner(kh_table **basis, kh_pool *pool, const kh_table *generators, const long *places,
                               const int *grading, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long width = generators->width;
    int *u = KH_NEW(scratch, int, width), *degrees = KH_NEW(scratch, int, width);
    for (long j = 0; j < width; j++)
        degrees[j] = grading[places[j]];
    completion state = {scratch, width, 0, degrees, NULL, KH_NEW(scratch, bucket, width), 0};
    for (long i = 0; i < generators->count; i++) {
        for (long j = 0; j < width; j++)
            u[j] = kh_table_key(generators, i)[places[j]];
        insert(&state, u);
    }
    for (long paired = 1;; paired++) {
        long next = -1;
        for (long i = 0; i < state.count; i++)
            if (!state.basis[i].is_paired && (next < 0 || state.basis[i].degree < state.basis[next].degree))
                next = i;
        if (next < 0)
            break;
        add_pairs(&state, next, u);
        /* Each binomial that waits will cost a pass over all, so a hopeless end is seen before it fills the memory. */
        if (2 * (double)(state.count - paired) * (double)state.count > budget->left)
            state.work = INFINITY;
        if (!kh_budget_spend(budget, state.work))
            return KH_GAVE_UP;
        state.work = 0;
    }
    *basis = kh_table_new(pool, width);
    for (long i = 0; i < state.count; i++) {
        for (long j = 0; j < width; j++)
            u[places[j]] = state.basis[i].entries[j];
        if (!find_reducer(&state, state.basis[i].entries))
            kh_table_add(*basis, u);
    }
    return KH_OK;
}
