/* The basis of A_1 starts with the chart's form y_0. The basis of A_d starts with y_0 times elements of A_(d-1), and
 * ends with monomials in the other y_k. So most of A_1 times A_d is known in terms of y_0 A_d, and a step eliminates
 * only over that and the border of the monomials. */
#include "algebraic/km_modular.h"

enum { ROWS_AT_ONCE = 256, CONFIDENCE_BITS = 40 };

typedef struct {
    kh_pool *pool;
    kh_prime prime;
    const long *chart;
    kh_random random;
    kh_budget *budget;
    long shifted;
    long *origins;  /* of the shifted elements, in A_(d-1) */
    int *monomials; /* the other elements */
    long *active;   /* the elements of A_(d-1) whose commutation relations do not follow from earlier ones */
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
    state->shifted = size > 0;
    state->origins = KH_NEW(state->pool, long, 1);
    state->monomials = KH_NEW(state->pool, int, size *size);
    for (long k = 1; k < size; k++)
        state->monomials[(k - 1) * size + k] = 1;
    return KH_OK;
}

/* The columns of a step: the border, and then y_0 times A_d. */
typedef struct {
    modular_state *state;
    nmod_t mod;
    long size, h, shifted; /* the dimensions of A_1 and A_d */
    kh_table *border;
    long *columns;      /* of y_k times each monomial of the basis */
    kh_residues shifts; /* row k * shifted + a is y_k times the origin of element a */
    kh_echelon echelon;
} layout;

static kh_residues gathered_maps(kh_pool *pool, const kh_climb *climb, const long *elements, long count) {
    long size = climb->linear.columns;
    kh_residues out = kh_residues_new(pool, size * count, climb->dimension);
    for (long i = 0; i < out.rows; i++)
        _nmod_vec_set(kh_row(out, i), kh_row(residues_of(climb->maps), i / count * climb->below + elements[i % count]),
                      out.columns);
    return out;
}

static layout lay_out(kh_pool *pool, const kh_climb *climb) {
    modular_state *state = climb->state;
    long size = climb->linear.columns, h = climb->dimension, rest = h - state->shifted;
    layout step = {state,
                   state->prime.mod,
                   size,
                   h,
                   state->shifted,
                   kh_table_new(pool, size),
                   KH_NEW(pool, long, size *rest),
                   .shifts = kh_residues_prepare(pool, gathered_maps(pool, climb, state->origins, state->shifted),
                                                 state->prime.mod)};
    for (long i = rest; i < size * rest; i++) {
        int *monomial = state->monomials + i % rest * size;
        monomial[i / rest]++;
        step.columns[i] = kh_table_add(step.border, monomial);
        monomial[i / rest]--;
    }
    for (long a = 0; a < rest; a++)
        step.columns[a] = step.border->count + state->shifted + a;
    step.echelon = kh_echelon_new(pool, step.border->count + h, step.mod);
    return step;
}

/* The relations are rows in A_1 times A_d. */
static kh_status add_relations(long *gain, layout *step, kh_residues relations) {
    KH_SCRATCH(scratch);
    long h = step->h, rest = h - step->shifted, border = step->border->count;
    double rank = (double)step->echelon.rest.rows, free = (double)step->echelon.rest.columns,
           count = (double)relations.rows;
    double products = count * ((2 * rank + fmin(count, free)) * free + (double)(step->shifts.rows * h));
    if (!kh_budget_spend(step->state->budget,
                         kh_residues_cost(step->mod) * products + 30 * count * (rank + free) + 4 * rank * free))
        return KH_GAVE_UP;
    kh_residues rows = kh_residues_new(scratch, relations.rows, border + h),
                leading = kh_residues_new(scratch, relations.rows, step->shifts.rows);
    for (long i = 0; i < relations.rows * step->size; i++) {
        const ulong *element = relations.data + i * h;
        const long *columns = step->columns + i % step->size * rest;
        ulong *row = kh_row(rows, i / step->size);
        _nmod_vec_set(leading.data + i * step->shifted, element, step->shifted);
        for (long a = 0; a < rest; a++)
            row[columns[a]] = nmod_add(row[columns[a]], element[step->shifted + a], step->mod);
    }
    kh_residues product = kh_residues_product(scratch, leading, step->shifts, step->mod);
    for (long i = 0; i < rows.rows; i++)
        _nmod_vec_add(kh_row(rows, i) + border, kh_row(rows, i) + border, kh_row(product, i), h, step->mod);
    *gain = kh_echelon_add(&step->echelon, rows);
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

/* While a relation is missing, a random one misses it with a chance of about 3 / p. */
static kh_status add_commutation(layout *step, const kh_climb *climb) {
    KH_SCRATCH(scratch);
    long active = step->state->active_count,
         enough = (long)ceil(CONFIDENCE_BITS / -log2(1 - pow(1 - 1 / (double)step->mod.n, 3) + 0x1p-50));
    kh_residues active_maps =
        kh_residues_prepare(scratch, gathered_maps(scratch, climb, step->state->active, active), step->mod);
    for (long idle = 0, gain; active && idle < enough && step->echelon.rest.columns;) {
        KH_SCRATCH(round);
        /* The dimension seldom falls, so the border is about as much as can be gained. */
        long room = KH_MIN(step->border->count - step->echelon.rest.rows, active * step->size * (step->size - 1) / 2),
             count = enough + KH_MIN(KH_MAX(room, step->h / 16), ROWS_AT_ONCE);
        if (!kh_budget_spend(step->state->budget, (double)(count * step->size * step->h) *
                                                      (4 + 2 * (double)active * kh_residues_cost(step->mod))))
            return KH_GAVE_UP;
        KH_TRY(add_relations(&gain, step, commutation_rows(round, step, active_maps, count)));
        idle = count - gain;
    }
    return KH_OK;
}

/* The free columns are the next basis, those of y_0 A_d first. Returns them in that order. */
static long *choose_basis(kh_pool *pool, const layout *step) {
    modular_state *state = step->state;
    const long *free = step->echelon.free;
    long count = step->echelon.rest.columns, monomials = 0, *order = KH_NEW(pool, long, count);
    while (monomials < count && free[monomials] < step->border->count)
        monomials++;
    state->shifted = count - monomials;
    state->origins = KH_NEW(state->pool, long, state->shifted);
    state->monomials = KH_NEW(state->pool, int, monomials * step->size);
    state->active = KH_NEW(state->pool, long, step->h);
    state->active_count = 0;
    for (long i = 0; i < count; i++) {
        order[i] = (i + monomials) % count;
        if (i < state->shifted)
            state->origins[i] = free[order[i]] - step->border->count;
        else
            memcpy(state->monomials + order[i] * step->size, kh_table_key(step->border, free[order[i]]),
                   step->size * sizeof(int));
    }
    for (long a = 0, next = 0; a < step->h; a++) {
        bool is_origin = next < state->shifted && state->origins[next] == a;
        next += is_origin;
        if (!is_origin || a >= step->shifted)
            state->active[state->active_count++] = a;
    }
    return order;
}

static kh_status later_step(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_residues forms) {
    KH_SCRATCH(scratch);
    layout step = lay_out(scratch, climb);
    long h = step.h, rest = h - step.shifted, border = step.border->count;
    KH_TRY(kh_limit_matrix(climb->limits, (double)(border + h) / 2, (double)(border + h), climb->error));
    KH_TRY(add_relations(&(long){0}, &step, forms));
    KH_TRY(add_commutation(&step, climb));
    long next = step.echelon.rest.columns;
    KH_TRY(kh_limit_matrix(climb->limits, (double)(step.size * h), (double)next, climb->error));
    if (!kh_budget_spend(step.state->budget, (double)(6 * step.size * h * next)))
        return KH_GAVE_UP;
    kh_residues kernel = kh_residues_columns(scratch, kh_echelon_kernel(scratch, &step.echelon),
                                             choose_basis(scratch, &step), next),
                out = kh_residues_new(pool, step.size * h, next);
    for (long k = 0; k < step.size; k++) {
        kh_residues shifts = kh_residues_rows(step.shifts, k * step.shifted, step.shifted);
        if (step.state->shifted < h)
            kh_residues_add_product(kh_residues_rows(out, k * h, step.shifted), 1, shifts,
                                    kh_residues_rows(kernel, border, h), step.mod);
        for (long a = 0; step.state->shifted == h && a < step.shifted; a++)
            _nmod_vec_set(kh_row(out, k * h + a), kh_row(shifts, a), h);
        for (long a = 0; a < rest; a++)
            _nmod_vec_set(kh_row(out, k * h + step.shifted + a), kh_row(kernel, step.columns[k * rest + a]), next);
    }
    *maps = (kh_matrix){out.rows, next, out.data};
    return KH_OK;
}

static kh_status step_up(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_matrix forms) {
    return climb->degree ? later_step(maps, pool, climb, residues_of(forms))
                         : first_step(maps, pool, climb->state, residues_of(forms));
}

static const kh_field PRIME_FIELD = {sizeof(ulong), convert, add_multiple, multiply, step_up};

static modular_state state_new(kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime, kh_budget *budget) {
    return (modular_state){pool, *prime, plan->chart, kh_random_stream(prime->mod.n, 0), budget, .shifted = 1};
}

/* Bayer and Stillman's criterion: from a degree that no form exceeds, and that y_0 maps onto, a bijection into the next
 * degree is followed by bijections for ever. A plateau of the dimensions alone would not do. */
kh_status kh_km_modular(kh_km_result *result, kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime,
                        kh_budget *budget, kh_error *error) {
    KH_SCRATCH(scratch);
    modular_state state = state_new(scratch, plan, prime, budget);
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
        bool is_onto = state.shifted == climb.dimension, is_bijective = is_onto && climb.dimension == climb.below;
        if (!is_bijective)
            result->degree = climb.degree + (climb.dimension > 0);
        is_regular = was_onto && is_bijective && climb.degree > plan->system->top_degree;
        was_onto = is_onto;
    }
    long size = climb.dimension;
    kh_residues coordinates = residues_of(kh_climb_coordinates(pool, &climb));
    result->quotient = (kh_quotient){*prime, size, coordinates.rows, KH_NEW(pool, kh_residues, coordinates.rows),
                                     kh_residues_view(1, size, KH_COPY(pool, ulong, one.data, size))};
    for (long j = 0; j < coordinates.rows; j++)
        result->quotient.matrices[j] = kh_residues_view(size, size, kh_row(coordinates, j));
    return KH_OK;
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
