/* The search for mixed cells, in rounds. Each round hands the topmost pending cells to walkers, for a fixed amount of
 * work, and takes their results in order. So the threads decide neither the order of the cells nor where a search gives
 * up. */
#include "polytope/pivot.h"
#include "polytope/regeneration.h"

enum { WALKS_PER_ROUND = 128 };

/* The first walk is longer, so that a small search starts no thread. */
static const double FIRST_WALK = 2e6, WALK = 2e5;

typedef struct {
    kh_pool *pool, *scratch;
    kh_subdivision *out;
    kh_cell_stack pending;
    double stable;
    kh_enumeration how;
} search;

static kh_status take_walk(search *state, const kh_cell_walk *walk) {
    KH_TRY(walk->status);
    for (long c = 0; c < walk->found.cell_count; c++)
        kh_subdivision_add(state->out, state->pool, walk->found.cells + c * kh_cell_size(state->out),
                           walk->found.volumes[c]);
    for (long c = 0; c < walk->pending.count; c++)
        kh_cell_push(&state->pending, state->scratch, walk->pending.entries + c * walk->pending.size);
    state->stable += walk->stable;
    return kh_budget_spend(state->how.budget, walk->work) && state->out->volume <= state->how.most ? KH_OK : KH_GAVE_UP;
}

static kh_status run_round(search *state, const kh_regeneration *tree, double work) {
    KH_SCRATCH(scratch);
    long count = KH_MIN(state->pending.count, WALKS_PER_ROUND), size = state->pending.size;
    const long *cells = state->pending.entries + (state->pending.count -= count) * size;
    kh_cell_walk *walks = KH_NEW(scratch, kh_cell_walk, count);
#pragma omp parallel for num_threads(count > 1 ? state->how.threads : 1) schedule(dynamic)
    for (long w = 0; w < count; w++) {
        /* Neighbours in the array would share cache lines. */
        kh_cell_walk walk = {0};
        kh_regeneration_walk(&walk, tree, cells + w * size, work);
        walks[w] = walk;
    }
    kh_status status = KH_OK;
    for (long w = 0; w < count; w++) {
        if (status == KH_OK)
            status = take_walk(state, walks + w);
        kh_pool_clear(&walks[w].pool);
    }
    return status;
}

/* KH_UNSUITABLE asks for other lifts. */
static kh_status regenerate(kh_subdivision *out, double *stable, kh_pool *pool, const kh_support *supports, long n,
                            const bool *nonzero, kh_enumeration how) {
    KH_SCRATCH(scratch);
    *out = (kh_subdivision){n, KH_COPY(pool, kh_support, supports, n), KH_NEW(pool, long *, n), .is_unmixed = false};
    for (long i = 0; i < n; i++)
        out->lifts[i] = KH_NEW(pool, long, supports[i].count);
    search state = {pool, scratch, out, .how = how};
    const kh_regeneration *tree = kh_regeneration_new(&state.pending, scratch, out, stable, nonzero, how.random);
    for (long round = 0; state.pending.count; round++)
        KH_TRY(run_round(&state, tree, round ? WALK : FIRST_WALK));
    if (stable)
        *stable = state.stable;
    return KH_OK;
}

static bool are_equal(const kh_support *supports, long n) {
    for (long i = 1; i < n; i++)
        if (supports[i].count != supports->count ||
            memcmp(supports[i].points, supports->points, supports->count * n * sizeof(int)) != 0)
            return false;
    return true;
}

static bool has_origin(kh_support support, long n) {
    for (long p = 0; p < support.count; p++)
        if (!kh_exponent_sum(support.points + p * n, n))
            return true;
    return false;
}

kh_status kh_subdivide_stably(kh_subdivision *subdivision, double *stable, kh_pool *pool, const kh_support *supports,
                              long n, const bool *nonzero, kh_enumeration how) {
    kh_status status = KH_UNSUITABLE;
    if (are_equal(supports, n) && (!stable || has_origin(*supports, n))) {
        status = kh_triangulate(subdivision, NULL, pool, *supports, n, how);
        if (stable)
            *stable = subdivision->volume;
    }
    for (int lifting = 0; lifting < KH_MAX_LIFTINGS && status == KH_UNSUITABLE; lifting++)
        status = regenerate(subdivision, stable, pool, supports, n, nonzero, how);
    return status == KH_UNSUITABLE ? KH_LIMIT : status;
}

kh_status kh_subdivide(kh_subdivision *subdivision, kh_pool *pool, const kh_support *supports, long n,
                       kh_enumeration how) {
    return kh_subdivide_stably(subdivision, NULL, pool, supports, n, NULL, how);
}

kh_status kh_subdivide_affine(kh_subdivision *subdivision, double *stable, kh_pool *pool, kh_polys polys,
                              const bool *nonzero, kh_enumeration how) {
    long n = polys.count;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    for (long i = 0; i < n; i++)
        supports[i] = kh_support_of(pool, polys.at[i], false);
    KH_TRY(kh_subdivide_stably(subdivision, stable, pool, supports, n, nonzero, how));
    if (*stable <= subdivision->volume)
        return KH_OK;
    for (long i = 0; i < n; i++)
        supports[i] = kh_support_of(pool, polys.at[i], true);
    return kh_subdivide(subdivision, pool, supports, n, how);
}
