/* A regular triangulation, by a walk from each simplex through its facets. */
#include "base/table.h"
#include "polytope/pivot.h"
#include "polytope/subdivision.h"

/* A simplex is its determinant, its n + 1 vertices and the adjugate of the rows (1, vertex), in one array. */
typedef struct {
    kh_pool *pool, *scratch;
    kh_subdivision *out;
    kh_facets *facets;
    kh_support support;
    long n, size; /* of a simplex's array */
    long *lifts, *stack, stack_count;
    long *barycentric; /* of every point, times the determinant */
    kh_table *seen, *seen_facets;
    int *key;
} walk;

static void barycentric(long *out, const walk *state, const long *adjugate, long point) {
    long n = state->n;
    memcpy(out, adjugate, (n + 1) * sizeof *out);
    for (long j = 0; j < n; j++) {
        long entry = state->support.points[point * n + j];
        for (long i = 0; entry && i <= n; i++)
            out[i] += entry * adjugate[(j + 1) * (n + 1) + i];
    }
}

/* False if the simplex with this one vertex replaced was seen before. */
static bool is_new(walk *state, const long *vertices, long replaced, long vertex) {
    long before = state->seen->count;
    for (long i = 0; i <= state->n; i++) {
        long place = i, value = i == replaced ? vertex : vertices[i];
        for (; place > 0 && state->key[place - 1] > value; place--)
            state->key[place] = state->key[place - 1];
        state->key[place] = (int)value;
    }
    return kh_table_add(state->seen, state->key) == before;
}

static long *push(walk *state, const long *simplex) {
    for (long i = 0; i < state->size; i++)
        KH_PUSH(state->scratch, state->stack, state->stack_count, simplex[i]);
    return state->stack + state->stack_count - state->size;
}

static kh_status exchange(long *simplex, long n, long index, long point, const long *image) {
    simplex[1 + index] = point;
    return kh_adjugate_exchange(simplex + n + 2, simplex, n + 1, index, image) ? KH_OK : KH_LIMIT;
}

/* Any simplex is a cell if it is lifted to 0 and all else above it. */
static kh_status first_simplex(walk *state, long *simplex, kh_random *random) {
    long n = state->n, found = 0;
    simplex[0] = 1;
    for (long i = 0; i <= n; i++) {
        simplex[1 + i] = -1;
        simplex[n + 2 + i * (n + 2)] = 1;
    }
    for (long point = 0; point < state->support.count; point++) {
        long index = 0;
        barycentric(state->barycentric, state, simplex + n + 2, point);
        while (index <= n && (simplex[1 + index] >= 0 || !state->barycentric[index]))
            index++;
        state->lifts[point] =
            index <= n ? 0 : (1L << (KH_LIFT_BITS - 3)) + (long)kh_random_below(random, 1L << KH_LIFT_BITS);
        if (index <= n)
            KH_TRY(exchange(simplex, n, index, point, state->barycentric));
        found += index <= n;
    }
    if (found > n && is_new(state, simplex + 1, -1, 0))
        push(state, simplex);
    return KH_OK;
}

static void add_facet(walk *state, const long *adjugate, long index) {
    long n = state->n, divisor = 0, before = state->seen_facets->count;
    for (long j = 0; j <= n; j++)
        divisor = (long)n_gcd(divisor, labs(adjugate[j * (n + 1) + index]));
    for (long j = 0; j <= n; j++)
        state->key[j] = (int)(adjugate[j * (n + 1) + index] / divisor);
    if (kh_table_add(state->seen_facets, state->key) < before)
        return;
    for (long j = 0; j <= n; j++)
        KH_PUSH(state->pool, state->facets->rows, state->facets->entry_count, adjugate[j * (n + 1) + index] / divisor);
    state->facets->count++;
}

/* Beyond each facet, the next vertex is the first that the lifted simplex meets as it turns. KH_UNSUITABLE is a tie. */
static kh_status visit(walk *state, const long *simplex, kh_least_ratio *next) {
    long n = state->n;
    memset(next, 0, (n + 1) * sizeof *next);
    for (long point = 0; point < state->support.count; point++) {
        long *weights = state->barycentric + point * (n + 1);
        barycentric(weights, state, simplex + n + 2, point);
        kh_int128 slack = (kh_int128)simplex[0] * state->lifts[point];
        for (long i = 0; i <= n; i++)
            slack -= (kh_int128)weights[i] * state->lifts[simplex[1 + i]];
        for (long i = 0; i <= n; i++)
            if (weights[i] < 0)
                kh_least_ratio_offer(next + i, slack, -weights[i], point);
    }
    for (long i = 0; i <= n; i++) {
        if (next[i].is_tied)
            return KH_UNSUITABLE;
        if (!next[i].denominator && state->facets)
            add_facet(state, simplex + n + 2, i);
        if (next[i].denominator && is_new(state, simplex + 1, i, next[i].index))
            KH_TRY(exchange(push(state, simplex), n, i, next[i].index, state->barycentric + next[i].index * (n + 1)));
    }
    for (long i = 0; i <= n; i++)
        state->key[i] = (int)simplex[1 + i];
    kh_subdivision_add(state->out, state->pool, state->key, simplex[0]);
    return KH_OK;
}

static kh_status triangulate(kh_subdivision *out, kh_facets *facets, kh_pool *pool, kh_support support, long n,
                             kh_enumeration how) {
    KH_SCRATCH(scratch);
    walk state = {pool,
                  scratch,
                  out,
                  facets,
                  support,
                  n,
                  (n + 1) * (n + 2) + 1,
                  KH_NEW(pool, long, support.count),
                  .barycentric = KH_NEW(scratch, long, (support.count + 1) * (n + 1)),
                  .seen = kh_table_new(scratch, n + 1),
                  .seen_facets = kh_table_new(scratch, n + 1),
                  .key = KH_NEW(scratch, int, n + 1)};
    kh_support *supports = KH_NEW(pool, kh_support, n);
    *out = (kh_subdivision){n, supports, KH_NEW(pool, long *, n), .is_unmixed = true};
    for (long i = 0; i < n; i++) {
        supports[i] = support;
        out->lifts[i] = state.lifts;
    }
    if (facets)
        *facets = (kh_facets){0};
    long *simplex = KH_NEW(scratch, long, state.size);
    kh_least_ratio *next = KH_NEW(scratch, kh_least_ratio, n + 1);
    KH_TRY(first_simplex(&state, simplex, how.random));
    while (state.stack_count) {
        memcpy(simplex, state.stack + (state.stack_count -= state.size), state.size * sizeof *simplex);
        KH_TRY(visit(&state, simplex, next));
        if (!kh_budget_spend(how.budget, (double)((10 * support.count + 5 * n * n) * n)) || out->volume > how.most)
            return KH_GAVE_UP;
    }
    return KH_OK;
}

kh_status kh_triangulate(kh_subdivision *subdivision, kh_facets *facets, kh_pool *pool, kh_support support, long n,
                         kh_enumeration how) {
    kh_status status = KH_UNSUITABLE;
    for (int lifting = 0; lifting < KH_MAX_LIFTINGS && status == KH_UNSUITABLE; lifting++)
        status = triangulate(subdivision, facets, pool, support, n, how);
    return status == KH_UNSUITABLE ? KH_LIMIT : status;
}
