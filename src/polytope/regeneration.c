#include "polytope/regeneration.h"

#include "base/sort.h"
#include "polytope/pivot.h"

/* The work for each point that is tried as a wall, and for each entry of the adjugate. */
enum { POINT_WORK = 10, ENTRY_WORK = 5 };

/* Two values of up to KH_MAX_VARIABLES + 1 terms, and a ratio, are off by less than this share of the terms' bound. */
static const double ROUNDING = 0x1p-41;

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
    double highest; /* no lift is higher */
} configuration;

/* A cell is these, its 2n points and the adjugate of its edges, in one array. */
enum { STAGE, DETERMINANT, EDGES };

struct kh_regeneration {
    long n;
    configuration *configurations; /* by stage */
    const long *order;             /* the support of each stage */
    const bool *nonzero;
};

typedef struct {
    kh_cell_walk *walk;
    long n;
    const configuration *configurations;
    const kh_regeneration *tree;
    kh_int128 *normal; /* times the determinant, at height 0 */
    long *slope;       /* its change with the height */
    double *rough;     /* the normal, rounded */
    long *image, *other_image;
    int *ends;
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

static double rough_value_of(const search *state, const long *cell, const point *p) {
    double sum = (double)cell[DETERMINANT] * (double)p->lift;
    for (const entry *e = p->first; e < p->end; e++)
        sum += e->exponent * state->rough[e->variable];
    return sum;
}

/* Returns the largest modulus of an entry. */
static double set_normal(search *state, long *cell) {
    long n = state->n, k = cell[STAGE], own = state->configurations[k].own;
    const long *adjugate = adjugate_of(state, cell);
    for (long i = 0; i < n; i++)
        state->image[i] = end_of(state, cell, i, 0)->lift - end_of(state, cell, i, 1)->lift;
    long rise = (cell[EDGES + 2 * k] < own) - (cell[EDGES + 2 * k + 1] < own);
    double largest = 0;
    for (long j = 0; j < n; j++) {
        kh_int128 sum = 0;
        for (long i = 0; i < n; i++)
            sum += (kh_int128)adjugate[j * n + i] * state->image[i];
        state->normal[j] = sum;
        state->slope[j] = rise * adjugate[j * n + k];
        state->rough[j] = kh_wide_to_double(sum);
        largest = KH_MAX(largest, fabs(state->rough[j]));
    }
    return largest;
}

/* The index of the wall is its point times n, plus its configuration. Doubles dismiss a point only if it is farther
 * than the nearest wall so far by more than their rounding. */
static kh_least_ratio next_wall(search *state, long *cell) {
    long n = state->n, k = cell[STAGE], points = 0;
    bool moves =
        cell[EDGES + 2 * k] < state->configurations[k].own || cell[EDGES + 2 * k + 1] < state->configurations[k].own;
    kh_least_ratio wall = {.value = INFINITY};
    double largest = set_normal(state, cell);
    for (long i = moves ? 0 : k; i < (moves ? n : k + 1); i++) {
        const configuration *c = state->configurations + i;
        const point *base = end_of(state, cell, i, 0);
        long first = i > k ? c->own + n + 1 : 0,
             end = i < k    ? c->own
                   : i == k ? c->own + n + 1
                            : first + n + 1,
             lifted = i == k ? cell[DETERMINANT] : 0;
        long base_slope = dot(base, state->slope) + (cell[EDGES + 2 * i] < c->own ? lifted : 0);
        double error = ROUNDING * ((double)cell[DETERMINANT] * c->highest + (double)c->degree * largest),
               floor = rough_value_of(state, cell, base) + error;
        for (long p = first; p < end; p++) {
            const point *candidate = c->points + p;
            long slope = (p < c->own ? lifted : 0) - base_slope;
            double value = (double)cell[DETERMINANT] * (double)candidate->lift - floor;
            for (const entry *e = candidate->first; e < candidate->end; e++) {
                slope += e->exponent * state->slope[e->variable];
                value += e->exponent * state->rough[e->variable];
            }
            if ((slope > 0) & (value <= wall.value * (double)slope))
                kh_least_ratio_offer(&wall, value_of(state, cell, candidate) - value_of(state, cell, base), slope,
                                     p * n + i);
        }
        points += end - first;
    }
    state->walk->work += (double)(POINT_WORK * points + ENTRY_WORK * n * n);
    return wall;
}

long *kh_cell_push(kh_cell_stack *stack, kh_pool *pool, const long *cell) {
    stack->entries = kh_pool_grow(pool, stack->entries, stack->count, stack->size * sizeof(long));
    return memcpy(stack->entries + stack->count++ * stack->size, cell, stack->size * sizeof *cell);
}

static long *push(search *state, const long *cell) {
    return kh_cell_push(&state->walk->pending, &state->walk->pool, cell);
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
        is_stable &= state->tree->nonzero && state->tree->nonzero[j] ? coarse[j] == 0 : coarse[j] >= 0;
    }
    for (long i = 0; i < n && !is_in_torus; i++) {
        const point *a = end_of(state, cell, i, 0), *points = state->configurations[i].points;
        for (const point *p = points; p < points + state->configurations[i].own; p++)
            if (dot(p, coarse) + p->is_added * cell[DETERMINANT] < dot(a, coarse) + a->is_added * cell[DETERMINANT])
                return false;
    }
    state->walk->stable += is_stable ? (double)cell[DETERMINANT] : 0;
    for (long i = 0; i < 2 * n; i++)
        state->ends[2 * state->tree->order[i / 2] + i % 2] = (int)cell[EDGES + i];
    if (is_in_torus)
        kh_subdivision_add(&state->walk->found, &state->walk->pool, state->ends, cell[DETERMINANT]);
    return true;
}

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
    configuration c = {KH_NEW(pool, point, support.count + 2 * n + 3), support.count, 1, 0};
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
    c.highest = (double)KH_MAX(c.degree << KH_LIFT_BITS, with_origin ? 1L << KH_HIGH_LIFT_BITS : 0);
    return c;
}

/* A stage has as many cells as the earlier equations have solutions on general hyperplanes. Linear equations can only
 * lower that number, so they come first. The others keep their order, in which neighbours tend to share variables. */
static const long *stage_order(kh_pool *pool, const kh_support *supports, long n) {
    double *keys = KH_NEW(pool, double, n);
    for (long i = 0; i < n; i++) {
        bool is_linear = true;
        for (long p = 0; p < supports[i].count; p++)
            is_linear &= kh_exponent_sum(supports[i].points + p * n, n) <= 1;
        keys[i] = (double)(is_linear ? i : n + i);
    }
    return kh_sorted_by_key(pool, n, keys);
}

const kh_regeneration *kh_regeneration_new(kh_cell_stack *stack, kh_pool *pool, const kh_subdivision *subdivision,
                                           bool stable, const bool *nonzero, kh_random *random) {
    long n = subdivision->n;
    kh_regeneration tree = {n, KH_NEW(pool, configuration, n), stage_order(pool, subdivision->supports, n), nonzero};
    search state = {.n = n, .configurations = tree.configurations, .image = KH_NEW(pool, long, n)};
    *stack = (kh_cell_stack){.size = EDGES + 2 * n + n * n};
    long *cell = KH_NEW(pool, long, stack->size);
    cell[DETERMINANT] = 1;
    for (long k = 0; k < n; k++) {
        long i = tree.order[k];
        tree.configurations[k] = configure(pool, subdivision->supports[i], subdivision->lifts[i], n, k, stable, random);
        cell[EDGES + 2 * k] = tree.configurations[k].own + n + 1;
        cell[EDGES + 2 * k + 1] = cell[EDGES + 2 * k] + k + 1;
        adjugate_of(&state, cell)[k * n + k] = 1;
    }
    enter_stage(&state, kh_cell_push(stack, pool, cell));
    return KH_COPY(pool, kh_regeneration, &tree, 1);
}

void kh_regeneration_walk(kh_cell_walk *walk, const kh_regeneration *tree, const long *cell, double work) {
    kh_pool *pool = &walk->pool;
    long n = walk->found.n = tree->n, size = walk->pending.size = EDGES + 2 * n + n * n;
    search state = {walk,
                    n,
                    tree->configurations,
                    tree,
                    KH_NEW(pool, kh_int128, n),
                    KH_NEW(pool, long, n),
                    KH_NEW(pool, double, n),
                    KH_NEW(pool, long, n),
                    KH_NEW(pool, long, n),
                    KH_NEW(pool, int, 2 * n)};
    long *current = KH_COPY(pool, long, cell, size);
    while ((walk->status = advance(&state, current)) == KH_OK && walk->pending.count && walk->work < work)
        memcpy(current, walk->pending.entries + --walk->pending.count * size, size * sizeof *current);
}
