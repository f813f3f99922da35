/* A binomial ideal has its components in the tori of coordinate subspaces (Eisenbud and Sturmfels). In each of them it
 * is a sparse system, which the polyhedral homotopy solves (Burr, Sottile and Walker, Remarks 5 and 8). */
#include "khovanskii/khovanskii.h"

#include "poly/matrix.h"

enum { UNDECIDED, ZERO, NONZERO };
static const double SEARCH_BUDGET = 3e9, ON_FIBRE = 1e-8;

typedef struct {
    kh_pool *pool;
    kh_context *context;
    kh_polys fibre, equations;
    kh_terms *binomials;
    long size;
    int *states;
    int **components; /* the states of the maximal tori so far */
    kh_complex *points;
    long component_count, entry_count;
    kh_budget budget;
} fibre_search;

static int state_of(const fibre_search *search, const int *exponents) {
    int state = NONZERO;
    for (long j = 0; j < search->size; j++) {
        if (exponents[j] && search->states[j] == ZERO)
            return ZERO;
        if (exponents[j] && search->states[j] == UNDECIDED)
            state = UNDECIDED;
    }
    return state;
}

static bool is_consistent(const fibre_search *search) {
    for (const kh_terms *f = search->binomials; f < search->binomials + search->fibre.count; f++) {
        int first = state_of(search, f->exponents),
            second = f->count > 1 ? state_of(search, f->exponents + search->size) : ZERO;
        if (first != UNDECIDED && second != UNDECIDED && first != second)
            return false;
    }
    return true;
}

/* Whether all that is not zero lies in a torus that was found before. */
static bool is_covered(const fibre_search *search) {
    for (long c = 0; c < search->component_count; c++) {
        long j = 0;
        while (j < search->size && (search->states[j] == ZERO || search->components[c][j] == NONZERO))
            j++;
        if (j == search->size)
            return true;
    }
    return false;
}

/* Binomials of the torus with independent exponents. They may cut out more components than the whole ideal does. */
static kh_polys independent_binomials(kh_pool *pool, const fibre_search *search) {
    long size = search->size;
    kh_number *rows = kh_new_numbers(pool, (size + 1) * size);
    kh_polys chosen = {0};
    for (long i = 0; i < search->fibre.count; i++) {
        const int *exponents = search->binomials[i].exponents;
        if (state_of(search, exponents) == ZERO)
            continue;
        for (long j = 0; j < size; j++)
            kh_number_set_si(rows + chosen.count * size + j, exponents[j] - exponents[size + j]);
        if (kh_matrix_rank(rows, chosen.count + 1, size, 0) > chosen.count)
            kh_polys_push(pool, &chosen, search->fibre.at[i]);
    }
    return chosen;
}

static void keep_if_on_fibre(fibre_search *search, const kh_complex *unknowns) {
    KH_SCRATCH(scratch);
    kh_complex *point = KH_NEW(scratch, kh_complex, search->size);
    for (long j = 0; j < search->size; j++)
        if (search->states[j] == NONZERO && cabs(point[j] = *unknowns++) < ON_FIBRE)
            return;
    for (long i = 0; i < search->fibre.count; i++) {
        double size;
        if (cabs(kh_poly_value(&size, search->fibre.at[i], point)) > ON_FIBRE * size)
            return;
    }
    for (long j = 0; j < search->size; j++)
        KH_PUSH(search->pool, search->points, search->entry_count, point[j]);
}

static kh_status solve_in_torus(fibre_search *search, kh_polys system) {
    KH_SCRATCH(scratch);
    long n = system.count, count;
    const kh_ring *ring = kh_ring_new(scratch, n, NULL);
    kh_poly **images = KH_NEW(scratch, kh_poly *, search->size);
    for (long j = 0, next = 0; j < search->size; j++)
        images[j] = search->states[j] == NONZERO ? kh_poly_variable(scratch, ring, next++) : kh_poly_new(scratch, ring);
    kh_polys target = {0}, general = {0};
    kh_support *supports = KH_NEW(scratch, kh_support, n);
    for (long i = 0; i < n; i++) {
        kh_polys_push(scratch, &target, kh_poly_normalised(scratch, kh_poly_composed(scratch, system.at[i], images)));
        supports[i] = kh_support_of(scratch, target.at[i], false);
    }
    kh_subdivision subdivision;
    KH_TRY(kh_subdivide_for_paths(&subdivision, scratch, supports, n, search->context));
    const kh_terms *equations = kh_sparse_equations(scratch, &subdivision, &search->context->random);
    kh_route route = kh_sparse_route(scratch, &subdivision, equations, NULL);
    for (long i = 0; i < n; i++)
        kh_polys_push(scratch, &general, kh_poly_from_terms(scratch, ring, equations + i));
    kh_route_add(&route, kh_linear_homotopy(scratch, general, target), KH_LINEAR, NULL);
    kh_complex *ends;
    KH_TRY(kh_route_ends(&ends, &count, scratch, &route, 1, search->context));
    for (long i = 0; i < count; i++)
        keep_if_on_fibre(search, ends + i * n);
    return KH_OK;
}

static kh_status visit_torus(fibre_search *search) {
    KH_SCRATCH(scratch);
    kh_polys system = independent_binomials(scratch, search);
    long dimension = -1 - system.count, wanted = search->equations.count - 1;
    for (long j = 0; j < search->size; j++)
        dimension += search->states[j] == NONZERO;
    if (dimension < 0 || (dimension < wanted && is_covered(search)))
        return KH_OK;
    if (dimension != wanted)
        return KH_FAIL(search->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "the special fibre has a component of dimension %ld, and the variety has dimension %ld",
                       dimension, wanted);
    KH_PUSH(search->pool, search->components, search->component_count,
            KH_COPY(search->pool, int, search->states, search->size));
    kh_polys_append(scratch, &system, search->equations);
    return solve_in_torus(search, system);
}

/* Larger tori come first. A branch is left once it is too small for a component and lies in a known one. */
static kh_status decide(fibre_search *search, long variable, long zeros) {
    if (!kh_budget_spend(&search->budget, (double)((search->fibre.count + search->component_count) * search->size)))
        return KH_FAIL(search->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "the special fibre has too many strata to search");
    if (!is_consistent(search) || (search->size - zeros < search->equations.count && is_covered(search)))
        return KH_OK;
    if (variable == search->size)
        return visit_torus(search);
    for (int state = NONZERO; state >= ZERO; state--) {
        search->states[variable] = state;
        KH_TRY(decide(search, variable + 1, zeros + (state == ZERO)));
    }
    search->states[variable] = UNDECIDED;
    return KH_OK;
}

kh_status kh_special_fibre_points(kh_complex **points, long *count, kh_pool *pool, kh_polys fibre, kh_polys equations,
                                  kh_context *context) {
    long size = equations.at[0]->ring->size;
    fibre_search search = {pool,
                           context,
                           fibre,
                           equations,
                           KH_NEW(pool, kh_terms, fibre.count),
                           size,
                           KH_NEW(pool, int, size),
                           .budget = {SEARCH_BUDGET}};
    for (long i = 0; i < fibre.count; i++) {
        search.binomials[i] = kh_poly_terms(pool, fibre.at[i]);
        if (search.binomials[i].count > 2)
            return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                           "the special fibre is not toric: one of its equations has %ld terms",
                           search.binomials[i].count);
    }
    KH_TRY(decide(&search, 0, 0));
    *points = search.points;
    *count = search.entry_count / size;
    return KH_OK;
}
