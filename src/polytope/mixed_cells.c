/* Mixed cells by tropical regeneration (Jensen). All supports start as simplices, which have one cell. In stage k,
 * support k comes down from an infinite height through a multiple of its simplex, and each cell is followed from wall
 * to wall. A tie, which random lifts make rare, starts the search again. */
#include "polytope/pivot.h"
#include "polytope/subdivision.h"

typedef struct {
    int variable, exponent;
} entry;

typedef struct {
    const entry *first, *end;
    long lift;
    bool is_added; /* an origin that the support lacked */
} point;

/* The support's points, then those of the scaled simplex, then those of the unit simplex. */
typedef struct {
    point *points;
    long own, degree;
} configuration;

/* A cell is these, its 2n points and the adjugate of its edges, in one array. */
enum { STAGE, DETERMINANT, EDGES };

typedef struct {
    kh_pool *pool, *scratch;
    kh_subdivision *out;
    long n, size;
    configuration *configurations;
    const bool *nonzero;
    double stable;
    long *stack, stack_count;
    kh_int128 *normal; /* times the determinant, at height 0 */
    long *slope;       /* its change with the height */
    long *image, *other_image;
    int *ends;
    double work;
} search;

static long *adjugate_of(const search *state, long *cell) {
    return cell + EDGES + 2 * state->n;
}

static const point *end_of(const search *state, const long *cell, long i, long side) {
    return state->configurations[i].points + cell[EDGES + 2 * i + side];
}

static long dot(const point *p, const long *vector) {
    long sum = 0;
    for (const entry *e = p->first; e < p->end; e++)
        sum += e->exponent * vector[e->variable];
    return sum;
}

static kh_int128 value_of(const search *state, const long *cell, const point *p) {
    kh_int128 sum = (kh_int128)cell[DETERMINANT] * p->lift;
    for (const entry *e = p->first; e < p->end; e++)
        sum += e->exponent * state->normal[e->variable];
    return sum;
}

static void set_normal(search *state, long *cell) {
    long n = state->n, k = cell[STAGE], own = state->configurations[k].own;
    const long *adjugate = adjugate_of(state, cell);
    for (long i = 0; i < n; i++)
        state->image[i] = end_of(state, cell, i, 0)->lift - end_of(state, cell, i, 1)->lift;
    long rise = (cell[EDGES + 2 * k] < own) - (cell[EDGES + 2 * k + 1] < own);
    for (long j = 0; j < n; j++) {
        kh_int128 sum = 0;
        for (long i = 0; i < n; i++)
            sum += (kh_int128)adjugate[j * n + i] * state->image[i];
        state->normal[j] = sum;
        state->slope[j] = rise * adjugate[j * n + k];
    }
}

/* The index of the wall is its point times n, plus its configuration. */
static kh_least_ratio next_wall(search *state, long *cell) {
    long n = state->n, k = cell[STAGE];
    bool moves =
        cell[EDGES + 2 * k] < state->configurations[k].own || cell[EDGES + 2 * k + 1] < state->configurations[k].own;
    kh_least_ratio wall = {0};
    set_normal(state, cell);
    for (long i = moves ? 0 : k; i < (moves ? n : k + 1); i++) {
        const configuration *c = state->configurations + i;
        long first = i > k ? c->own + n + 1 : 0,
             end = i < k    ? c->own
                   : i == k ? c->own + n + 1
                            : first + n + 1,
             lifted = i == k ? cell[DETERMINANT] : 0;
        long base_slope = dot(end_of(state, cell, i, 0), state->slope) + (cell[EDGES + 2 * i] < c->own ? lifted : 0);
        kh_int128 base = value_of(state, cell, end_of(state, cell, i, 0));
        for (long p = first; p < end; p++) {
            long slope = dot(c->points + p, state->slope) + (p < c->own ? lifted : 0) - base_slope;
            if (slope > 0)
                kh_least_ratio_offer(&wall, value_of(state, cell, c->points + p) - base, slope, p * n + i);
        }
        state->work += (double)(10 * (end - first));
    }
    state->work += (double)(5 * n * n);
    return wall;
}

static long *push(search *state, const long *cell) {
    state->stack = kh_pool_grow(state->scratch, state->stack, state->stack_count + state->size + 4, sizeof(long));
    state->stack_count += state->size;
    return memcpy(state->stack + state->stack_count - state->size, cell, state->size * sizeof *cell);
}

/* On the line of the edge from a = 0 to b = 1, the new point stands at c. Between them it splits the cell. Outside,
 * two cells merge, and only the one whose outer point has the lower number goes on. */
static bool cross(search *state, long *cell, long i, long p) {
    long n = state->n, whole = cell[DETERMINANT], *from_a = state->image, *to_b = state->other_image;
    const long *adjugate = adjugate_of(state, cell);
    memset(from_a, 0, n * sizeof *from_a);
    for (int side = 0; side < 2; side++) {
        const point *end = side ? state->configurations[i].points + p : end_of(state, cell, i, 0);
        for (const entry *e = end->first; e < end->end; e++)
            for (long j = 0; j < n; j++)
                from_a[j] += (side ? e->exponent : -e->exponent) * adjugate[e->variable * n + j];
    }
    for (long j = 0; j < n; j++)
        to_b[j] = (j == i ? whole : 0) - from_a[j];
    for (int kept = 0; kept < 2; kept++) {
        const long *image = kept ? to_b : from_a;
        if (image[i] <= 0 || (image[i] > whole && cell[EDGES + 2 * i + kept] > p))
            continue;
        long *next = push(state, cell);
        next[EDGES + 2 * i + !kept] = p;
        if (!kh_adjugate_exchange(adjugate_of(state, next), next + DETERMINANT, n, i, image))
            return false;
    }
    return true;
}

/* Scales the simplex of the cell's stage. */
static bool enter_stage(search *state, long *cell) {
    long n = state->n, k = cell[STAGE];
    cell[EDGES + 2 * k] -= n + 1;
    cell[EDGES + 2 * k + 1] -= n + 1;
    memset(state->image, 0, n * sizeof *state->image);
    state->image[k] = cell[DETERMINANT] * state->configurations[k].degree;
    return kh_adjugate_exchange(adjugate_of(state, cell), cell + DETERMINANT, n, k, state->image);
}

/* The high lifts alone give a coarse subdivision, whose normal tells where the cell's solutions go as the added
 * constants vanish. False if the cell does not refine it. */
static bool record(search *state, long *cell) {
    long n = state->n, *coarse = state->slope;
    bool is_in_torus = true, is_stable = true;
    for (long j = 0; j < n; j++) {
        coarse[j] = 0;
        for (long i = 0; i < n; i++)
            coarse[j] += adjugate_of(state, cell)[j * n + i] *
                         (end_of(state, cell, i, 0)->is_added - end_of(state, cell, i, 1)->is_added);
        is_in_torus &= coarse[j] == 0;
        is_stable &= state->nonzero && state->nonzero[j] ? coarse[j] == 0 : coarse[j] >= 0;
    }
    for (long i = 0; i < n && !is_in_torus; i++) {
        const point *a = end_of(state, cell, i, 0), *points = state->configurations[i].points;
        for (const point *p = points; p < points + state->configurations[i].own; p++)
            if (dot(p, coarse) + p->is_added * cell[DETERMINANT] < dot(a, coarse) + a->is_added * cell[DETERMINANT])
                return false;
    }
    state->stable += is_stable ? (double)cell[DETERMINANT] : 0;
    for (long i = 0; i < 2 * n; i++)
        state->ends[i] = (int)cell[EDGES + i];
    if (is_in_torus)
        kh_subdivision_add(state->out, state->pool, state->ends, cell[DETERMINANT]);
    return true;
}

/* KH_UNSUITABLE asks for other lifts. */
static kh_status advance(search *state, long *cell) {
    long k = cell[STAGE], own = state->configurations[k].own;
    if (cell[EDGES + 2 * k] < own && cell[EDGES + 2 * k + 1] < own) {
        if (++cell[STAGE] == state->n)
            return record(state, cell) ? KH_OK : KH_UNSUITABLE;
        return enter_stage(state, push(state, cell)) ? KH_OK : KH_LIMIT;
    }
    kh_least_ratio wall = next_wall(state, cell);
    if (wall.is_tied)
        return KH_UNSUITABLE;
    return !wall.denominator || cross(state, cell, wall.index % state->n, wall.index / state->n) ? KH_OK : KH_LIMIT;
}

static configuration configure(kh_pool *pool, kh_support support, long *lifts, long n, long index, bool with_origin,
                               kh_random *random) {
    configuration c = {KH_NEW(pool, point, support.count + 2 * n + 3), support.count, 1};
    entry *next = KH_NEW(pool, entry, (support.count + 2) * n);
    for (long p = 0; p < support.count; p++) {
        c.points[p] = (point){next, next, lifts[p] = (long)kh_random_below(random, 1L << KH_LIFT_BITS), false};
        for (long j = 0; j < n; j++)
            if (support.points[p * n + j])
                *next++ = (entry){(int)j, support.points[p * n + j]};
        c.points[p].end = next;
        c.degree = KH_MAX(c.degree, kh_exponent_sum(support.points + p * n, n));
        with_origin &= c.points[p].first < next;
    }
    if (with_origin)
        c.points[c.own++] =
            (point){next, next, (1L << KH_HIGH_LIFT_BITS) - (long)kh_random_below(random, 1L << KH_LIFT_BITS), true};
    for (long j = -1; j < n; j++) {
        long lift = j < 0 || j == index ? 0 : 1 + (long)kh_random_below(random, 1L << KH_LIFT_BITS);
        for (int is_unit = 0; is_unit < 2; is_unit++) {
            long scale = is_unit ? 1 : c.degree;
            c.points[c.own + is_unit * (n + 1) + j + 1] = (point){next, next + (j >= 0), lift * scale, false};
            if (j >= 0)
                *next++ = (entry){(int)j, (int)scale};
        }
    }
    return c;
}

static kh_status regenerate(kh_subdivision *out, double *stable, kh_pool *pool, const kh_support *supports, long n,
                            const bool *nonzero, kh_enumeration how) {
    KH_SCRATCH(scratch);
    *out = (kh_subdivision){n, KH_COPY(pool, kh_support, supports, n), KH_NEW(pool, long *, n), .is_unmixed = false};
    search state = {pool,
                    scratch,
                    out,
                    n,
                    EDGES + 2 * n + n * n,
                    KH_NEW(scratch, configuration, n),
                    nonzero,
                    .stack = kh_pool_grow(scratch, NULL, 0, sizeof(long)),
                    .normal = KH_NEW(scratch, kh_int128, n),
                    .slope = KH_NEW(scratch, long, n),
                    .image = KH_NEW(scratch, long, n),
                    .other_image = KH_NEW(scratch, long, n),
                    .ends = KH_NEW(scratch, int, 2 * n)};
    long *cell = KH_NEW(scratch, long, state.size);
    cell[DETERMINANT] = 1;
    for (long i = 0; i < n; i++) {
        state.configurations[i] = configure(scratch, supports[i], out->lifts[i] = KH_NEW(pool, long, supports[i].count),
                                            n, i, stable, how.random);
        cell[EDGES + 2 * i] = state.configurations[i].own + n + 1;
        cell[EDGES + 2 * i + 1] = cell[EDGES + 2 * i] + i + 1;
        adjugate_of(&state, cell)[i * n + i] = 1;
    }
    enter_stage(&state, push(&state, cell));
    while (state.stack_count) {
        memcpy(cell, state.stack + (state.stack_count -= state.size), state.size * sizeof *cell);
        KH_TRY(advance(&state, cell));
        if (!kh_budget_spend(how.budget, state.work) || out->volume > how.most)
            return KH_GAVE_UP;
        state.work = 0;
    }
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
