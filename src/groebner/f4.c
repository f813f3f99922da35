/* The critical pairs of F4, with the criteria of Gebauer and Möller. */
#include "base/sort.h"
#include "groebner/matrix.h"

typedef struct {
    long first, second; /* polynomials of the basis; a generator that waits its turn has second = -1 */
    long lcm, degree;
    uint64_t mask;
} pair;

typedef struct {
    kh_pool *pool;
    kh_ideal *ideal;
    const kh_mod_poly *generators;
    kh_table *lcms;
    pair *pairs;
    long *minimal; /* the polynomials whose leading monomial no later one divides */
    long pair_count, minimal_count;
} f4_state;

static void set_lcm(int *out, const int *a, const int *b, long width) {
    for (long j = 0; j < width; j++)
        out[j] = KH_MAX(a[j], b[j]);
}

static bool is_lcm(const int *lcm, const int *a, const int *b, long width) {
    for (long j = 0; j < width; j++)
        if (lcm[j] != KH_MAX(a[j], b[j]))
            return false;
    return true;
}

static void push_pair(f4_state *state, long first, long second, const int *lcm) {
    const kh_ideal *ideal = state->ideal;
    KH_PUSH(state->pool, state->pairs, state->pair_count,
            (pair){first, second, kh_table_add(state->lcms, lcm), kh_order_degree(&ideal->order, lcm, ideal->variables),
                   kh_monomial_mask(lcm, ideal->variables)});
}

/* The chain criterion: a pair is spare if the new leading monomial splits it into two with smaller lcms. */
static void drop_chained_pairs(f4_state *state, const int *leading) {
    const kh_ideal *ideal = state->ideal;
    long width = ideal->variables, kept = 0;
    uint64_t mask = kh_monomial_mask(leading, width);
    for (long i = 0; i < state->pair_count; i++) {
        pair old = state->pairs[i];
        const int *lcm = kh_table_key(state->lcms, old.lcm);
        bool spare = old.second >= 0 && !(mask & ~old.mask) && kh_monomial_divides(leading, lcm, width) &&
                     !is_lcm(lcm, leading, kh_ideal_leading(ideal, old.first), width) &&
                     !is_lcm(lcm, leading, kh_ideal_leading(ideal, old.second), width);
        if (!spare)
            state->pairs[kept++] = old;
    }
    state->pair_count = kept;
}

/* Of the new pairs, one for each minimal lcm is needed, and none if the leading monomials of one are coprime. */
static void add_pairs(f4_state *state, long index) {
    KH_SCRATCH(scratch);
    const kh_ideal *ideal = state->ideal;
    long width = ideal->variables, count = state->minimal_count, kept = 0;
    const int *leading = kh_ideal_leading(ideal, index);
    int *lcms = KH_NEW(scratch, int, count *width);
    double *keys = KH_NEW(scratch, double, count);
    bool *coprime = KH_NEW(scratch, bool, count);
    for (long i = 0; i < count; i++) {
        const int *other = kh_ideal_leading(ideal, state->minimal[i]);
        set_lcm(lcms + i * width, leading, other, width);
        long degree = kh_exponent_sum(lcms + i * width, width);
        coprime[i] = degree == kh_exponent_sum(leading, width) + kh_exponent_sum(other, width);
        keys[i] = (double)(2 * degree - coprime[i]);
    }
    long *order = kh_sorted_by_key(scratch, count, keys);
    uint64_t *masks = KH_NEW(scratch, uint64_t, count);
    for (long k = 0; k < count; k++) {
        long i = order[k], earlier = 0;
        uint64_t mask = kh_monomial_mask(lcms + i * width, width);
        while (earlier < kept &&
               (masks[earlier] & ~mask || !kh_monomial_divides(lcms + order[earlier] * width, lcms + i * width, width)))
            earlier++;
        if (earlier < kept)
            continue;
        masks[kept] = mask;
        order[kept++] = i;
        if (!coprime[i])
            push_pair(state, state->minimal[i], index, lcms + i * width);
    }
}

static void insert(f4_state *state, kh_mod_poly f) {
    kh_ideal *ideal = state->ideal;
    long index = ideal->count, kept = 0;
    KH_PUSH(ideal->pool, ideal->polys, ideal->count, f);
    const int *leading = kh_ideal_leading(ideal, index);
    drop_chained_pairs(state, leading);
    add_pairs(state, index);
    for (long i = 0; i < state->minimal_count; i++)
        if (!kh_monomial_divides(leading, kh_ideal_leading(ideal, state->minimal[i]), ideal->variables))
            state->minimal[kept++] = state->minimal[i];
    state->minimal_count = kept;
    KH_PUSH(state->pool, state->minimal, state->minimal_count, index);
}

static void add_half(kh_f4_matrix *matrix, kh_table *added, const f4_state *state, long index, long lcm) {
    long before = added->count;
    if (kh_table_add(added, (int[]){(int)index, (int)lcm}) == before)
        kh_f4_matrix_add(matrix, state->ideal->polys + index, kh_table_key(state->lcms, lcm), true);
}

/* Reduces the pairs of least degree together. */
static kh_status step(f4_state *state, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_f4_matrix *matrix = kh_f4_matrix_new(scratch, state->ideal, state->minimal, state->minimal_count);
    kh_table *added = kh_table_new(scratch, 2);
    long degree = state->pairs[0].degree, kept = 0;
    for (long i = 1; i < state->pair_count; i++)
        degree = KH_MIN(degree, state->pairs[i].degree);
    for (long i = 0; i < state->pair_count; i++) {
        pair chosen = state->pairs[i];
        if (chosen.degree > degree) {
            state->pairs[kept++] = chosen;
        } else if (chosen.second < 0) {
            kh_f4_matrix_add(matrix, state->generators + chosen.first, kh_table_key(state->lcms, chosen.lcm), false);
        } else {
            add_half(matrix, added, state, chosen.first, chosen.lcm);
            add_half(matrix, added, state, chosen.second, chosen.lcm);
        }
    }
    state->pair_count = kept;
    kh_mod_poly *found;
    long count;
    KH_TRY(kh_f4_matrix_echelon(&found, &count, state->ideal->pool, matrix, budget));
    /* Largest first, so that a leading monomial is inserted after its multiples and retires them. */
    for (long i = count - 1; i >= 0; i--) {
        insert(state, found[i]);
        if (!kh_budget_spend(budget,
                             (double)(state->pair_count + state->minimal_count * (100 + 4 * state->ideal->variables))))
            return KH_GAVE_UP;
    }
    return KH_OK;
}

static int smaller_first(const void *context, long a, long b) {
    const f4_state *state = context;
    const kh_ideal *ideal = state->ideal;
    return kh_order_compare(&ideal->order, kh_ideal_leading(ideal, state->minimal[a]),
                            kh_ideal_leading(ideal, state->minimal[b]), ideal->variables);
}

static kh_status interreduce(f4_state *state, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal = state->ideal;
    const long *order = kh_sorted_indices(scratch, state->minimal_count, smaller_first, state);
    kh_f4_matrix *matrix = kh_f4_matrix_new(scratch, ideal, state->minimal, state->minimal_count);
    for (long k = 0; k < state->minimal_count; k++) {
        long index = state->minimal[order[k]];
        kh_f4_matrix_add(matrix, ideal->polys + index, kh_ideal_leading(ideal, index), false);
    }
    kh_mod_poly *reduced = KH_NEW(ideal->pool, kh_mod_poly, state->minimal_count + 1);
    KH_TRY(kh_f4_matrix_reduce(reduced, ideal->pool, matrix, true, budget));
    ideal->polys = reduced;
    ideal->count = state->minimal_count;
    return KH_OK;
}

kh_status kh_ideal_groebner(kh_ideal *ideal, kh_budget *budget) {
    KH_SCRATCH(scratch);
    f4_state state = {
        .pool = scratch, .ideal = ideal, .generators = ideal->polys, .lcms = kh_table_new(scratch, ideal->variables)};
    for (long i = 0; i < ideal->count; i++)
        push_pair(&state, i, -1, kh_ideal_leading(ideal, i));
    ideal->polys = NULL;
    ideal->count = 0;
    while (state.pair_count)
        KH_TRY(step(&state, budget));
    return interreduce(&state, budget);
}

kh_status kh_ideal_normal_forms(kh_mod_poly *forms, kh_pool *pool, kh_ideal *ideal, const int *monomials, long count,
                                kh_budget *budget) {
    KH_SCRATCH(scratch);
    long *all = KH_NEW(scratch, long, ideal->count);
    for (long i = 0; i < ideal->count; i++)
        all[i] = i;
    kh_f4_matrix *matrix = kh_f4_matrix_new(scratch, ideal, all, ideal->count);
    int one = (int)kh_table_add(ideal->monomials, KH_NEW(scratch, int, ideal->variables));
    ulong unit = 1;
    for (long i = 0; i < count; i++)
        kh_f4_matrix_add(matrix, &(kh_mod_poly){1, &one, &unit}, monomials + i * ideal->variables, false);
    return kh_f4_matrix_reduce(forms, pool, matrix, false, budget);
}
