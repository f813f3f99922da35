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
    kh_trace *trace; /* may be null */
    kh_pool *trace_pool;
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

typedef struct {
    long other;
    const int *quotient;
    uint64_t mask;
    bool is_coprime;
} candidate;

static bool precedes(const candidate *a, const candidate *b, long width) {
    return !(a->mask & ~b->mask) && kh_monomial_divides(a->quotient, b->quotient, width);
}

/* Adds to candidates of which none divides another, and returns their new number. */
static long keep_minimal(candidate *best, long count, candidate fresh, long width) {
    for (long k = 0; k < count; k++)
        if (precedes(best + k, &fresh, width)) {
            best[k].is_coprime |= fresh.is_coprime && precedes(&fresh, best + k, width);
            return count;
        }
    long kept = 0;
    for (long k = 0; k < count; k++)
        if (!precedes(&fresh, best + k, width))
            best[kept++] = best[k];
    best[kept] = fresh;
    return kept + 1;
}

/* Of the new pairs, one for each minimal lcm is needed, and none if the leading monomials of one are coprime. An lcm
 * stands here for its quotient by the new leading monomial, which is small and so has a telling mask. */
static void add_pairs(f4_state *state, long index) {
    KH_SCRATCH(scratch);
    const kh_ideal *ideal = state->ideal;
    long width = ideal->variables, count = state->minimal_count, kept = 0;
    const int *leading = kh_ideal_leading(ideal, index);
    int *quotients = kh_pool_raw(scratch, (count + 1) * width, sizeof(int)), *lcm = quotients + count * width;
    candidate *best = kh_pool_raw(scratch, count, sizeof *best);
    for (long i = 0; i < count; i++) {
        const int *other = kh_ideal_leading(ideal, state->minimal[i]);
        int *quotient = quotients + i * width, shared = 0;
        for (long j = 0; j < width; j++) {
            quotient[j] = KH_MAX(other[j] - leading[j], 0);
            shared |= other[j] ^ quotient[j];
        }
        kept = keep_minimal(
            best, kept, (candidate){state->minimal[i], quotient, kh_monomial_mask(quotient, width), !shared}, width);
    }
    for (long k = 0; k < kept; k++) {
        set_lcm(lcm, leading, kh_ideal_leading(ideal, best[k].other), width);
        if (!best[k].is_coprime)
            push_pair(state, best[k].other, index, lcm);
    }
}

static void insert(f4_state *state, kh_mod_poly f) {
    kh_ideal *ideal = state->ideal;
    long index = ideal->count, kept = 0;
    KH_PUSH(state->pool, ideal->polys, ideal->count, f);
    const int *leading = kh_ideal_leading(ideal, index);
    drop_chained_pairs(state, leading);
    add_pairs(state, index);
    for (long i = 0; i < state->minimal_count; i++)
        if (!kh_monomial_divides(leading, kh_ideal_leading(ideal, state->minimal[i]), ideal->variables))
            state->minimal[kept++] = state->minimal[i];
    state->minimal_count = kept;
    KH_PUSH(state->pool, state->minimal, state->minimal_count, index);
}

/* The halves of the pairs of least degree, each once. These pairs are removed. */
static kh_multiple *select_pairs(long *count, kh_pool *pool, f4_state *state) {
    kh_table *halves = kh_table_new(pool, 2);
    kh_multiple *multiples = NULL;
    long degree = state->pairs[0].degree, kept = 0;
    for (long i = 1; i < state->pair_count; i++)
        degree = KH_MIN(degree, state->pairs[i].degree);
    for (long i = 0; i < state->pair_count; i++) {
        pair chosen = state->pairs[i];
        if (chosen.degree > degree)
            state->pairs[kept++] = chosen;
        for (int side = 0; chosen.degree == degree && side <= (chosen.second >= 0); side++) {
            long index = side ? chosen.second : chosen.first;
            if (kh_table_add(halves, (int[]){(int)index, (int)chosen.lcm}) == *count)
                KH_PUSH(pool, multiples, *count,
                        (kh_multiple){state->ideal->polys + index, kh_table_key(state->lcms, chosen.lcm),
                                      chosen.second >= 0});
        }
    }
    state->pair_count = kept;
    return multiples;
}

/* Gives rows the ideal's numbers for their monomials. */
static void number_monomials(kh_mod_poly *rows, long count, kh_ideal *ideal, const kh_f4_matrix *matrix) {
    KH_SCRATCH(scratch);
    int *successors = KH_NEW(scratch, int, matrix->sparse.columns); /* a number plus 1, once it is known */
    for (long r = 0; r < count; r++)
        for (int *at = rows[r].monomials; at < rows[r].monomials + rows[r].length; at++) {
            if (!successors[*at])
                successors[*at] = (int)kh_table_add(ideal->monomials, kh_f4_monomial(matrix, *at)) + 1;
            *at = successors[*at] - 1;
        }
}

/* The new polynomials, largest first. */
static kh_status reduce_pairs(kh_mod_poly **found, long *count, f4_state *state, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long halves = 0;
    const kh_multiple *multiples = select_pairs(&halves, scratch, state);
    kh_f4_matrix matrix;
    KH_TRY(kh_f4_matrix_of(&matrix, scratch, state->ideal, state->minimal, state->minimal_count, multiples, halves,
                           budget));
    bool *is_needed = state->trace ? KH_NEW(scratch, bool, matrix.sparse.row_count) : NULL;
    KH_TRY(kh_sparse_echelon(found, count, is_needed, state->pool, &matrix.sparse, budget));
    if (state->trace && *count)
        kh_trace_record(state->trace, state->trace_pool, &matrix, is_needed);
    number_monomials(*found, *count, state->ideal, &matrix);
    return KH_OK;
}

static kh_status step(f4_state *state, kh_budget *budget) {
    kh_mod_poly *found;
    long count;
    KH_TRY(reduce_pairs(&found, &count, state, budget));
    /* A leading monomial is inserted after its multiples, and retires them. */
    for (long i = 0; i < count; i++) {
        insert(state, found[i]);
        if (!kh_budget_spend(budget,
                             (double)(state->pair_count + state->minimal_count * (20 + 2 * state->ideal->variables))))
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

typedef struct {
    kh_pool *pool;
    kh_mod_poly *at;
} form_list;

static void keep_form(void *user, long row, const kh_mod_poly *remainder) {
    form_list *forms = user;
    forms->at[row] = kh_mod_poly_copy(forms->pool, remainder);
}

static kh_status interreduce(kh_mod_poly **reduced, f4_state *state, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal = state->ideal;
    long count = state->minimal_count;
    const long *order = kh_sorted_indices(scratch, count, smaller_first, state);
    kh_multiple *multiples = KH_NEW(scratch, kh_multiple, count);
    for (long k = 0; k < count; k++) {
        long index = state->minimal[order[k]];
        multiples[k] = (kh_multiple){ideal->polys + index, kh_ideal_leading(ideal, index), false};
    }
    kh_f4_matrix matrix;
    KH_TRY(kh_f4_matrix_of(&matrix, scratch, ideal, state->minimal, count, multiples, count, budget));
    *reduced = KH_NEW(ideal->pool, kh_mod_poly, count + 1);
    KH_TRY(kh_sparse_reduce(&matrix.sparse, true, keep_form, &(form_list){ideal->pool, *reduced}, budget));

    number_monomials(*reduced, count, ideal, &matrix);
    return KH_OK;
}

/* The work goes on in a copy of the ideal, whose polynomials are numbered as in the trace and do not outlast it. */
static kh_status complete(kh_ideal *ideal, kh_trace *trace, kh_pool *trace_pool, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_ideal work = *ideal;
    work.polys = ideal->count ? KH_COPY(scratch, kh_mod_poly, ideal->polys, ideal->count) : NULL;
    f4_state state = {.pool = scratch,
                      .ideal = &work,
                      .trace = trace,
                      .trace_pool = trace_pool,
                      .lcms = kh_table_new(scratch, ideal->variables)};
    for (long i = 0; i < ideal->count; i++)
        push_pair(&state, i, -1, kh_ideal_leading(ideal, i));
    while (state.pair_count)
        KH_TRY(step(&state, budget));
    kh_mod_poly *reduced;
    KH_TRY(interreduce(&reduced, &state, budget));
    ideal->polys = reduced;
    ideal->count = state.minimal_count;
    return KH_OK;
}

kh_status kh_ideal_groebner(kh_ideal *ideal, kh_budget *budget) {
    return complete(ideal, NULL, NULL, budget);
}

kh_status kh_ideal_groebner_traced(kh_trace *trace, kh_pool *pool, kh_ideal *ideal, kh_budget *budget) {
    *trace = (kh_trace){.variables = ideal->variables};
    return complete(ideal, trace, pool, budget);
}
