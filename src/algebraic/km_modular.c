/* The basis y of A_1 starts with the chart's form y_0. A step eliminates only over a small spanning set of the next
 * degree, by the forms and by random commutation relations. */
#include "algebraic/km_modular.h"

#include "algebraic/rewriting.h"

enum { FIRST_ROWS = 16, MAX_ROWS = 256, CONFIDENCE_BITS = 40, SLAB = 2048 };

typedef struct {
    kh_prime prime;
    const long *chart;
    kh_random random;
    kh_budget *budget;
    kh_pool *map_pool; /* a step clears it once it has read the old maps, so that the new ones take their memory */
    kh_classes classes;
    long *active; /* the elements of A_(d-1) whose commutation relations do not follow from earlier ones */
    long active_count;
} modular_state;

static kh_residues residues_of(kh_matrix matrix) {
    return kh_residues_view(matrix.rows, matrix.columns, matrix.data);
}

static nmod_t modulus_of(const kh_climb *climb) {
    return ((const modular_state *)climb->state)->prime.mod;
}

static bool convert(const kh_climb *climb, void *entry, const kh_number *value) {
    ulong residue;
    bool exists = kh_number_reduce(&residue, value, &((const modular_state *)climb->state)->prime);
    memcpy(entry, &residue, sizeof residue);
    return exists;
}

static void add_multiple(const kh_climb *climb, void *row, const void *other, const void *factor, long count) {
    ulong residue;
    memcpy(&residue, factor, sizeof residue);
    if (residue)
        _nmod_vec_scalar_addmul_nmod(row, other, count, residue, modulus_of(climb));
}

static void multiply(const kh_climb *climb, kh_matrix out, kh_matrix a, kh_matrix b) {
    kh_residues_add_product(residues_of(out), 1, residues_of(a), residues_of(b), modulus_of(climb));
}

static kh_status first_step(kh_matrix *maps, kh_pool *pool, modular_state *state, kh_residues forms) {
    KH_SCRATCH(scratch);
    nmod_t mod = state->prime.mod;
    kh_echelon echelon = kh_echelon_new(scratch, forms.columns, mod);
    kh_echelon_add(&echelon, forms);
    kh_residues linear = kh_echelon_kernel(pool, &echelon), chart = kh_residues_new(scratch, 1, forms.columns);
    long size = linear.columns, pivot = 0;
    for (long j = 0; j < forms.columns; j++)
        chart.data[j] = kh_residue_of(state->chart[j], mod);
    const ulong *form = kh_residues_product(scratch, chart, linear, mod).data;
    while (pivot < size && !form[pivot])
        pivot++;
    if (size && pivot == size)
        return KH_UNSUITABLE;
    for (ulong *row = linear.data; row < kh_row(linear, linear.rows); row += size) {
        ulong share = nmod_div(row[pivot], form[pivot], mod);
        _nmod_vec_scalar_addmul_nmod(row, form, size, nmod_neg(share, mod), mod);
        row[pivot] = row[0];
        row[0] = share;
    }
    *maps = (kh_matrix){linear.rows, size, linear.data};
    state->classes = kh_linear_classes(pool, size);
    return KH_OK;
}

typedef struct {
    modular_state *state;
    nmod_t mod;
    long size, h; /* the dimensions of A_1 and A_d */
    kh_rewriting rewriting;
    kh_echelon echelon;
} layout;

/* The relations are rows in A_1 times A_d. */
static kh_status add_relations(long *gain, layout *step, kh_residues relations) {
    KH_SCRATCH(scratch);
    double rank = (double)step->echelon.rest.rows, free = (double)step->echelon.rest.columns,
           count = (double)relations.rows;
    double products = count * ((2 * rank + fmin(count, free)) * free + step->rewriting.dense_rules * (double)step->h);
    if (!kh_budget_spend(step->state->budget,
                         kh_residues_cost(step->mod) * products + 30 * count * (rank + free) + 4 * rank * free))
        return KH_GAVE_UP;
    *gain = kh_echelon_add(&step->echelon, kh_rewrite(scratch, &step->rewriting, relations));
    return KH_OK;
}

/* Random relations u (v a) = v (u a), for linear forms u and v and a combination a of the active elements. Each has
 * its own forms, so that nearly every one raises the rank. */
static kh_residues commutation_rows(kh_pool *pool, layout *step, kh_residues active_maps, long count) {
    long size = step->size, active = step->state->active_count, h = step->h;
    kh_random *random = &step->state->random;
    kh_residues forms = kh_residues_new(pool, 2 * count, size),
                factors = kh_residues_new(pool, 2 * count, size * active),
                relations = kh_residues_new(pool, count, size * h);
    ulong *combination = KH_NEW(pool, ulong, active);
    for (long i = 0; i < forms.rows * size; i++) {
        for (long a = 0; i % (2 * size) == 0 && a < active; a++)
            combination[a] = kh_random_below(random, step->mod.n);
        _nmod_vec_scalar_mul_nmod(factors.data + i * active, combination, active,
                                  forms.data[i] = kh_random_below(random, step->mod.n), step->mod);
    }
    kh_residues inner = kh_residues_product(pool, factors, active_maps, step->mod);
    for (long i = 0; i < count; i++) {
        kh_residues outer = kh_residues_new(pool, size, 2);
        for (long k = 0; k < size; k++) {
            kh_row(outer, k)[0] = kh_row(forms, 2 * i + 1)[k];
            kh_row(outer, k)[1] = nmod_neg(kh_row(forms, 2 * i)[k], step->mod);
        }
        kh_residues_add_product(kh_residues_view(size, h, kh_row(relations, i)), 1, outer,
                                kh_residues_rows(inner, 2 * i, 2), step->mod);
    }
    return relations;
}

static kh_residues gather_active_maps(kh_pool *pool, const layout *step, kh_residues maps) {
    long below = maps.rows / step->size, active = step->state->active_count,
         *rows = KH_NEW(pool, long, step->size *active);
    for (long i = 0; i < step->size * active; i++)
        rows[i] = i / active * below + step->state->active[i % active];
    return kh_residues_factor(pool, maps, rows, step->size * active, step->mod);
}

/* While a relation is missing, a random one misses it with a chance of about 3 / p. */
static kh_status add_commutation(layout *step, kh_residues active_maps) {
    long active = step->state->active_count,
         enough = (long)ceil(CONFIDENCE_BITS / -log2(1 - pow(1 - 1 / (double)step->mod.n, 3) + 0x1p-50));

    for (long idle = 0, batch = FIRST_ROWS, gain; active && idle < enough && step->echelon.rest.columns;
         batch = KH_MIN(4 * batch, MAX_ROWS)) {
        KH_SCRATCH(round);
        /* The dimension seldom falls, which tells how much can be gained. */
        long room = step->echelon.rest.columns - step->h, count = enough + (room < 0 ? batch : KH_MIN(room, batch));
        if (!kh_budget_spend(step->state->budget, (double)(count * step->size * step->h) *
                                                      (4 + 2 * (double)active * kh_residues_cost(step->mod))))
            return KH_GAVE_UP;
        KH_TRY(add_relations(&gain, step, commutation_rows(round, step, active_maps, count)));
        idle = count - gain;
    }
    return KH_OK;
}

/* An element of class 0 that is an origin in class 0 again has the relations of its own origin, times y_0. */
static void find_active(modular_state *state, kh_pool *pool, const kh_classes *next) {
    long h = state->classes.starts[next->size];
    state->active = KH_NEW(pool, long, h);
    state->active_count = 0;
    for (long a = 0, b = 0; a < h; a++) {
        bool is_origin = b < next->starts[1] && next->origins[b] == a;
        b += is_origin;
        if (!is_origin || a >= state->classes.starts[1])
            state->active[state->active_count++] = a;
    }
}

static kh_status later_step(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_residues forms) {
    KH_SCRATCH(scratch);
    modular_state *state = climb->state;
    nmod_t mod = state->prime.mod;
    long size = climb->linear.columns, h = climb->dimension;
    layout step = {state,
                   mod,
                   size,
                   h,
                   kh_rewriting_new(scratch, state->classes, residues_of(climb->maps), mod),
                   .echelon = {.mod = mod}};
    kh_pool *commuting = kh_pool_child(scratch);
    kh_residues active_maps = gather_active_maps(commuting, &step, residues_of(climb->maps));
    kh_pool_clear(state->map_pool);
    long columns = step.rewriting.columns;
    KH_TRY(kh_limit_matrix(climb->limits, (double)columns / 2, (double)columns, climb->error));
    step.echelon = kh_echelon_new(scratch, columns, mod);
    KH_TRY(add_relations(&(long){0}, &step, forms));
    KH_TRY(add_commutation(&step, active_maps));
    kh_pool_clear(commuting);
    long next = step.echelon.rest.columns;
    KH_TRY(kh_limit_matrix(climb->limits, (double)(size * h), (double)next, climb->error));
    double followed = step.rewriting.dense_rules - (double)step.rewriting.rules->other.rows;
    if (!kh_budget_spend(state->budget, (double)(h * next) * (3 * (double)size + followed * kh_residues_cost(mod))))
        return KH_GAVE_UP;
    kh_classes classes;
    kh_residues out = kh_rewriting_advance(&classes, pool, state->map_pool, &step.rewriting, &step.echelon);
    find_active(state, pool, &classes);
    state->classes = classes;
    *maps = (kh_matrix){out.rows, next, out.data};
    return KH_OK;
}

static kh_status step_up(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_matrix forms) {
    return climb->degree ? later_step(maps, pool, climb, residues_of(forms))
                         : first_step(maps, pool, climb->state, residues_of(forms));
}

static const kh_field PRIME_FIELD = {sizeof(ulong), convert, add_multiple, multiply, step_up};

static modular_state state_new(kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime, kh_budget *budget) {
    return (modular_state){*prime, plan->chart, kh_random_stream(prime->mod.n, 0), budget,
                           .map_pool = kh_pool_child(pool)};
}

/* Most coordinates are elements of the basis of A_1, and share their maps. The others are combined a slab at a time. */
static kh_residues *coordinate_matrices(kh_pool *pool, const kh_climb *climb) {
    KH_SCRATCH(scratch);
    kh_residues linear = residues_of(climb->linear), *matrices = KH_NEW(pool, kh_residues, linear.rows),
                maps = kh_residues_view(linear.columns, climb->below * climb->dimension, climb->maps.data);
    long size = climb->dimension, *mixed = KH_NEW(scratch, long, linear.rows), count = 0;
    for (long j = 0; j < linear.rows; j++) {
        long k = size ? kh_unit_index(kh_row(linear, j), linear.columns) : -1;
        matrices[j] = k < 0 ? kh_residues_new(pool, size, size) : kh_residues_view(size, size, kh_row(maps, k));
        if (k < 0)
            mixed[count++] = j;
    }
    kh_residues forms = kh_residues_factor(scratch, linear, mixed, count, modulus_of(climb));
    for (long first = 0; first < maps.columns; first += SLAB) {
        KH_SCRATCH(round);
        kh_residues slab = kh_residues_new(round, maps.rows, KH_MIN(SLAB, maps.columns - first));
        for (long k = 0; k < maps.rows; k++)
            _nmod_vec_set(kh_row(slab, k), kh_row(maps, k) + first, slab.columns);
        slab = kh_residues_product(round, forms, slab, modulus_of(climb));
        for (long i = 0; i < count; i++)
            _nmod_vec_set(matrices[mixed[i]].data + first, kh_row(slab, i), slab.columns);
    }
    return matrices;
}

/* Bayer and Stillman's criterion: from a degree that no form exceeds, and that y_0 maps onto, a bijection into the next
 * degree is followed by bijections for ever. A plateau of the dimensions alone would not do. */
static kh_status climb_to_plateau(kh_km_result *result, kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime,
                                  kh_budget *budget, kh_error *error) {
    KH_SCRATCH(scratch);
    modular_state state = state_new(pool, plan, prime, budget);
    kh_climb climb = kh_climb_new(scratch, &PRIME_FIELD, &state, plan->system, plan->limits, error);
    kh_residues one = kh_residues_view(1, 1, KH_COPY(scratch, ulong, &(ulong){1}, 1));
    *result = (kh_km_result){.degree = 1};
    long count = 0;
    KH_PUSH(pool, result->dimensions, count, 1);
    for (bool was_onto = false, is_regular = false; !is_regular && climb.dimension;) {
        if (climb.degree > plan->max_degree ||
            (climb.degree > plan->system->top_degree && (double)climb.dimension > plan->max_dimension &&
             climb.dimension > climb.below))
            return KH_UNSUITABLE;
        KH_TRY(kh_climb_step(&climb));
        KH_PUSH(pool, result->dimensions, count, climb.dimension);
        if (climb.dimension)
            one = kh_residues_product(scratch, one, kh_residues_rows(residues_of(climb.maps), 0, climb.below),
                                      prime->mod);
        bool is_onto = state.classes.starts[1] == climb.dimension,
             is_bijective = is_onto && climb.dimension == climb.below;
        if (!is_bijective)
            result->degree = climb.degree + (climb.dimension > 0);
        is_regular = was_onto && is_bijective && climb.degree > plan->system->top_degree;
        was_onto = is_onto;
    }
    long size = climb.dimension;
    result->quotient = (kh_quotient){*prime, size, climb.linear.rows, coordinate_matrices(pool, &climb),
                                     kh_residues_view(1, size, KH_COPY(pool, ulong, one.data, size))};

    return KH_OK;
}

kh_status kh_km_modular(kh_km_result *result, kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime,
                        kh_budget *budget, kh_error *error) {
    kh_pool *own = kh_pool_child(pool);
    kh_status status = climb_to_plateau(result, own, plan, prime, budget, error);
    if (status != KH_OK) {
        kh_pool_clear(own);
        *result = (kh_km_result){0};
    }
    return status;
}

kh_status kh_km_dimension(long *dimension, const kh_km_plan *plan, long degree, const kh_prime *prime,
                          kh_error *error) {
    KH_SCRATCH(scratch);
    kh_budget budget = KH_UNLIMITED;
    modular_state state = state_new(scratch, plan, prime, &budget);
    kh_climb climb = kh_climb_new(scratch, &PRIME_FIELD, &state, plan->system, plan->limits, error);
    while (climb.degree < degree && climb.dimension)
        KH_TRY(kh_climb_step(&climb));
    *dimension = climb.dimension;
    return KH_OK;
}
