/* Subduction, and the check and the completion that rest on it. */
#include "base/sort.h"
#include "basis/valuation.h"

enum { MAX_ADDED_DEGREE = 8, MAX_PRODUCTS = 1 << 20 };

/* A product of generators, known by its value: the degree in each block, and the leading exponent. */
typedef struct {
    long generator; /* its last factor; -1 if the value is not in the semigroup, or is 0 */
    long rest;      /* the product of the others */
    kh_poly *poly;  /* embedded; made when first needed */
} product;

typedef struct {
    kh_pool *pool;
    kh_basis *basis;
    kh_valuation valuation;
    kh_budget *budget;
    long blocks, width, product_count;
    int *values; /* of the generators */
    kh_poly **embedded;
    kh_ring *ring; /* a variable for each generator */
    kh_table *known;
    product *products;
} subductor;

static subductor subductor_new(kh_pool *pool, kh_basis *basis, kh_budget *budget) {
    const kh_problem *problem = basis->problem;
    long n = problem->variables->size, blocks = problem->block_count, width = blocks + n;
    subductor state = {pool,
                       basis,
                       kh_valuation_new(pool, problem, basis->weight),
                       budget,
                       blocks,
                       width,
                       0,
                       KH_NEW(pool, int, basis->count *width),
                       KH_NEW(pool, kh_poly *, basis->count),
                       kh_ring_new(basis->pool, basis->count, NULL),
                       kh_table_new(pool, width),
                       NULL};
    for (long i = 0; i < basis->count; i++) {
        const kh_generator *g = basis->generators + i;
        state.values[i * width + g->block] = (int)g->degree;
        memcpy(state.values + i * width + blocks, g->leading, n * sizeof(int));
        state.embedded[i] = kh_valuation_embed(pool, &state.valuation, g->poly, g->block, g->degree);
    }
    kh_table_add(state.known, KH_NEW(pool, int, width));
    KH_PUSH(pool, state.products, state.product_count,
            (product){-1, 0, kh_poly_integer(pool, state.valuation.ring, 1)});
    return state;
}

/* The number of a product with this value, or -1. The value is changed and restored. */
static long factorise(subductor *state, int *value) {
    long index = kh_table_find(state->known, value), block = 0;
    if (index < 0) {
        product found = {-1, -1, NULL};
        while (block < state->blocks && !value[block])
            block++;
        for (long i = 0; i < state->basis->count && found.rest < 0 && state->budget->left >= 0; i++) {
            const int *own = state->values + i * state->width;
            if (state->basis->generators[i].block != block || !kh_monomial_divides(own, value, state->width))
                continue;
            for (long j = 0; j < state->width; j++)
                value[j] -= own[j];
            found = (product){i, factorise(state, value), NULL};
            for (long j = 0; j < state->width; j++)
                value[j] += own[j];
        }
        kh_budget_spend(state->budget, (double)(state->basis->count * 10));
        /* To show that a value has no factors can take all memory. */
        if (state->product_count > MAX_PRODUCTS && isfinite(state->budget->left))
            state->budget->left = -1;
        index = kh_table_add(state->known, value);
        KH_PUSH(state->pool, state->products, state->product_count, found);
    }
    return state->products[index].rest < 0 ? -1 : index;
}

static const kh_poly *product_poly(subductor *state, long index) {
    product *own = state->products + index;
    if (!own->poly)
        kh_poly_mul(own->poly = kh_poly_new(state->pool, state->valuation.ring), product_poly(state, own->rest),
                    state->embedded[own->generator]);
    return own->poly;
}

/* Lowers a binomial in the generators by their products until its leading exponent leaves the semigroup, and returns
 * the remainder, embedded. `lift` is the same in the generators, and `value` starts with its degrees. */
static kh_poly *subduct(kh_poly **lift, int *value, kh_pool *pool, subductor *state, const int *binomial) {
    KH_SCRATCH(scratch);
    long count = state->basis->count;
    kh_poly *sides[2], *power = kh_poly_new(scratch, state->valuation.ring);
    int *monomial = KH_NEW(scratch, int, count);
    kh_number *factor = kh_new_numbers(scratch, 1);
    *lift = kh_poly_new(state->basis->pool, state->ring);
    memset(value, 0, state->width * sizeof *value);
    for (int side = 0; side < 2; side++) {
        sides[side] = kh_poly_integer(pool, state->valuation.ring, 1);
        for (long i = 0; i < count; i++) {
            monomial[i] = KH_MAX(side ? -binomial[i] : binomial[i], 0);
            if (!monomial[i])
                continue;
            kh_poly_pow(power, state->embedded[i], monomial[i]);
            kh_poly_mul(sides[side], sides[side], power);
            if (side)
                value[state->basis->generators[i].block] += monomial[i] * (int)state->basis->generators[i].degree;
        }
        (side ? kh_poly_sub : kh_poly_add)(*lift, *lift, kh_poly_monomial(scratch, state->ring, monomial));
    }
    kh_poly *f = sides[0];
    kh_poly_sub(f, f, sides[1]);
    while (!kh_poly_is_zero(f) &&
           kh_budget_spend(state->budget, (double)(2000 + 100 * kh_poly_length(f) + 20 * count))) {
        kh_valuation_leading(value + state->blocks, &state->valuation, f);
        long index = factorise(state, value);
        if (index < 0)
            break;
        kh_poly_leading_coefficient(factor, f);
        kh_number_neg(factor, factor);
        kh_poly_add_scaled(f, product_poly(state, index), factor);
        memset(monomial, 0, count * sizeof *monomial);
        for (; index > 0; index = state->products[index].rest)
            monomial[state->products[index].generator]++;
        kh_poly_add_scaled(*lift, kh_poly_monomial(scratch, state->ring, monomial), factor);
    }
    return f;
}

typedef enum { VANISHES, ADDED, FAILS, UNDECIDED } outcome;

/* A remainder in several blocks at once would leave the bodies without their sum rule, so it is not taken. */
static outcome try_relation(subductor *state, const int *binomial, bool may_add) {
    KH_SCRATCH(scratch);
    kh_basis *basis = state->basis;
    kh_poly *lift;
    int *value = KH_NEW(scratch, int, state->width);
    kh_poly *remainder = subduct(&lift, value, scratch, state, binomial);
    if (state->budget->left < 0)
        return UNDECIDED;
    if (kh_poly_is_zero(remainder)) {
        kh_polys_push(basis->pool, &basis->lifts, lift);
        return VANISHES;
    }
    long block = 0, degree = kh_exponent_sum(value, state->blocks);
    while (!value[block])
        block++;
    if (!may_add || value[block] != degree || degree > MAX_ADDED_DEGREE)
        return FAILS;
    kh_poly **forms = KH_NEW(scratch, kh_poly *, basis->count);
    for (long i = 0; i < basis->count; i++)
        forms[i] = basis->generators[i].form;
    kh_poly *form = kh_poly_composed(basis->pool, lift, forms);
    kh_number *factor = kh_new_numbers(scratch, 1);
    kh_poly_leading_coefficient(factor, remainder);
    kh_number_inv(factor, factor);
    kh_poly_scale(remainder, remainder, factor);
    kh_poly_scale(form, form, factor);
    KH_PUSH(basis->pool, basis->generators, basis->count,
            kh_valuation_generator(basis->pool, &state->valuation, remainder, form, block, degree));
    return ADDED;
}

/* They come without a Gröbner basis, and most weights that fail do so here. */
static kh_table *quadrics(kh_pool *pool, subductor *state) {
    long count = state->basis->count;
    kh_table *found = kh_table_new(pool, count), *sums = kh_table_new(pool, state->width);
    int *sum = KH_NEW(pool, int, state->width), *binomial = KH_NEW(pool, int, count);
    long *firsts = NULL, first_count = 0;
    for (long a = 0; a < state->basis->linear_count && kh_budget_spend(state->budget, (double)(20 * count * count));
         a++)
        for (long b = 0; b <= a; b++) {
            for (long j = 0; j < state->width; j++)
                sum[j] = state->values[a * state->width + j] + state->values[b * state->width + j];
            long index = kh_table_add(sums, sum);
            if (index == first_count) {
                KH_PUSH(pool, firsts, first_count, a * count + b);
                continue;
            }
            memset(binomial, 0, count * sizeof *binomial);
            binomial[a]++;
            binomial[b]++;
            binomial[firsts[index] / count]--;
            binomial[firsts[index] % count]--;
            kh_table_add(found, binomial);
        }
    return found;
}

static outcome try_all(subductor *state, const kh_table *binomials, double least_degree, bool may_add) {
    KH_SCRATCH(scratch);
    double *degrees = KH_NEW(scratch, double, binomials->count);
    for (long i = 0; i < binomials->count; i++)
        for (long j = 0; j < binomials->width; j++)
            degrees[i] += (double)(KH_MAX(kh_table_key(binomials, i)[j], 0) * state->basis->generators[j].degree);
    const long *order = kh_sorted_by_key(scratch, binomials->count, degrees);
    outcome result = VANISHES;
    for (long i = 0; i < binomials->count && result == VANISHES; i++)
        if (degrees[order[i]] >= least_degree)
            result = try_relation(state, kh_table_key(binomials, order[i]), may_add);
    return result;
}

static outcome check_once(kh_basis *basis, bool may_add, kh_budget *budget) {
    KH_SCRATCH(scratch);
    subductor state = subductor_new(scratch, basis, budget);
    basis->lifts = (kh_polys){0};
    kh_table *known = quadrics(scratch, &state), *all;
    outcome result = try_all(&state, known, 0, may_add);
    if (result != VANISHES)
        return result;
    if (budget->left < 0 || kh_toric_ideal(&all, &basis->toric, basis->pool, basis, known, budget) != KH_OK)
        return UNDECIDED;
    return try_all(&state, all, basis->count > basis->linear_count ? 2 : 3, may_add);
}

void kh_basis_check(kh_basis *basis, long max_added, kh_budget *budget) {
    outcome result;
    do
        result = check_once(basis, basis->count - basis->linear_count < max_added, budget);
    while (result == ADDED);
    basis->status = result == VANISHES                                           ? KH_KHOVANSKII_BASIS
                    : result == UNDECIDED && basis->count == basis->linear_count ? KH_UNCHECKED
                                                                                 : KH_NOT_KHOVANSKII;
}
