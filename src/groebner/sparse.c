#include "groebner/sparse.h"

#include "polytope/subdivision.h"

enum { MAX_VARIABLES = 4, MAX_MONOMIALS = 600 };
static const double PLAN_BUDGET = 2e7;

static kh_support minkowski_sum(kh_pool *pool, kh_support a, kh_support b, long n) {
    kh_table *sums = kh_table_new(pool, n);
    int *point = KH_NEW(pool, int, n);
    for (long i = 0; i < a.count * b.count; i++) {
        for (long j = 0; j < n; j++)
            point[j] = a.points[i / b.count * n + j] + b.points[i % b.count * n + j];
        kh_table_add(sums, point);
    }
    return (kh_support){sums->count, sums->keys};
}

/* The lattice points come in increasing lexicographic order. */
static kh_table *reversed(kh_pool *pool, kh_support points, long n) {
    kh_table *table = kh_table_new(pool, n);
    for (long i = points.count - 1; i >= 0; i--)
        kh_table_add(table, points.points + i * n);
    return table;
}

/* A point lies in a polytope just when its simplex lies in the sum of the polytope and the simplex. */
static kh_table *without_simplex(kh_pool *pool, const kh_table *sum) {
    kh_table *table = kh_table_new(pool, sum->width);
    int *point = KH_NEW(pool, int, sum->width);
    for (long i = 0; i < sum->count; i++) {
        bool fits = true;
        memcpy(point, kh_table_key(sum, i), sum->width * sizeof *point);
        for (long j = 0; j < sum->width; point[j++]--) {
            point[j]++;
            fits &= kh_table_find(sum, point) >= 0;
        }
        if (fits)
            kh_table_add(table, point);
    }
    return table;
}

const kh_sparse_plan *kh_sparse_plan_new(kh_pool *pool, kh_polys equations) {
    KH_SCRATCH(scratch);
    long n = equations.count;
    if (!n || n > MAX_VARIABLES || n != equations.at[0]->ring->size)
        return NULL;
    kh_sparse_plan plan = {equations, KH_NEW(pool, kh_terms, n), KH_NEW(pool, kh_table *, 2L << n), 0};
    kh_support *supports = KH_NEW(scratch, kh_support, n), *sums = KH_NEW(scratch, kh_support, 1L << n);
    int *simplex = KH_NEW(scratch, int, (n + 1) * n);
    for (long i = 0; i < n; i++) {
        plan.terms[i] = kh_poly_terms(pool, equations.at[i]);
        supports[i] = kh_support_of(scratch, equations.at[i], false);
        simplex[i * n + i] = 1;
        if (supports[i].count > MAX_MONOMIALS || !supports[i].count)
            return NULL;
    }
    kh_budget budget = {PLAN_BUDGET};
    for (long degree = 0; degree < 1L << n; degree++) {
        kh_support points;
        sums[degree] = degree ? minkowski_sum(scratch, sums[degree & (degree - 1)], supports[__builtin_ctzl(degree)], n)
                              : (kh_support){n + 1, simplex};
        if (sums[degree].count > MAX_MONOMIALS ||
            kh_hull_lattice_points(&points, scratch, sums[degree], n, &budget) != KH_OK || points.count > MAX_MONOMIALS)
            return NULL;
        plan.monomials[degree | 1L << n] = reversed(pool, points, n);
        plan.monomials[degree] = without_simplex(pool, plan.monomials[degree | 1L << n]);
        /* Bernstein's formula. */
        plan.mixed_volume += ((n - __builtin_popcountl(degree)) % 2 ? -1 : 1) * plan.monomials[degree]->count;
    }
    return KH_COPY(pool, kh_sparse_plan, &plan, 1);
}

typedef struct {
    kh_pool *pool;
    const kh_sparse_plan *plan;
    nmod_t mod;
    ulong **coefficients;
    bool **leading; /* for each degree and number of equations: the leading monomials of the ideal */
    long zero_reductions;
} macaulay;

static const bool *leading_monomials(macaulay *state, long equations, long degree);

/* Algorithm 2. By the F5 criterion, a multiplier of an equation is spare if it leads an element of the ideal of the
 * earlier ones. `places`, if not null, permutes the columns. */
static kh_echelon reduced_macaulay(kh_pool *pool, macaulay *state, long equations, long degree, const long *places) {
    const kh_table *columns = state->plan->monomials[degree];
    long n = columns->width;
    kh_echelon echelon = kh_echelon_new(pool, columns->count, state->mod);
    int *product = KH_NEW(pool, int, n);
    for (long k = 0; k < equations; k++) {
        if (!(degree >> k & 1))
            continue;
        const kh_table *multipliers = state->plan->monomials[degree ^ 1L << k];
        const bool *is_spare = leading_monomials(state, k, degree ^ 1L << k);
        const kh_terms *terms = state->plan->terms + k;
        kh_residues rows = kh_residues_new(pool, multipliers->count, columns->count);
        rows.rows = 0;
        for (long m = 0; m < multipliers->count; rows.rows += !is_spare[m++])
            for (long t = 0; !is_spare[m] && t < terms->count; t++) {
                for (long j = 0; j < n; j++)
                    product[j] = kh_table_key(multipliers, m)[j] + terms->exponents[t * n + j];
                long column = kh_table_find(columns, product);
                kh_row(rows, rows.rows)[places ? places[column] : column] = state->coefficients[k][t];
            }
        state->zero_reductions += rows.rows - kh_echelon_add(&echelon, rows);
    }
    return echelon;
}

static const bool *leading_monomials(macaulay *state, long equations, long degree) {
    KH_SCRATCH(scratch);
    bool **known = state->leading + degree * (MAX_VARIABLES + 1) + equations;
    if (*known)
        return *known;
    kh_echelon echelon = reduced_macaulay(scratch, state, equations, degree, NULL);
    *known = KH_NEW(state->pool, bool, state->plan->monomials[degree]->count);
    for (long i = 0; i < echelon.rest.rows; i++)
        (*known)[echelon.pivots[i]] = true;
    return *known;
}

/* Algorithm 3. With the standard monomials in the last columns, the echelon form holds the Schur complement. */
static bool schur_complement(kh_quotient *quotient, macaulay *state, const kh_table *standard) {
    KH_SCRATCH(scratch);
    long n = standard->width, degree = (2L << n) - 1, size = standard->count;
    const kh_table *columns = state->plan->monomials[degree];
    long *places = KH_NEW(scratch, long, columns->count), others = 0;
    for (long c = 0; c < columns->count; c++) {
        long index = kh_table_find(standard, kh_table_key(columns, c));
        places[c] = index < 0 ? others++ : columns->count - size + index;
    }
    kh_echelon echelon = reduced_macaulay(scratch, state, n, degree, places);
    if (echelon.rest.columns != size || (size && echelon.free[0] != others))
        return false;
    kh_residues forms = kh_echelon_kernel(scratch, &echelon);
    int *product = KH_NEW(scratch, int, n);
    for (long i = 0; i < size * n; i++) {
        memcpy(product, kh_table_key(standard, i / n), n * sizeof *product);
        product[i % n]++;
        _nmod_vec_set(kh_row(quotient->matrices[i % n], i / n), kh_row(forms, places[kh_table_find(columns, product)]),
                      size);
    }
    return true;
}

bool kh_sparse_quotient(kh_quotient *quotient, long *zero_reductions, kh_pool *pool, const kh_sparse_plan *plan,
                        const kh_prime *prime) {
    KH_SCRATCH(scratch);
    long n = plan->equations.count, degree = (1L << n) - 1;
    macaulay state = {scratch,
                      plan,
                      prime->mod,
                      KH_NEW(scratch, ulong *, n),
                      KH_NEW(scratch, bool *, (2L << n) * (MAX_VARIABLES + 1)),
                      0};
    for (long k = 0; k < n; k++) {
        state.coefficients[k] = KH_NEW(scratch, ulong, plan->terms[k].count);
        for (long t = 0; t < plan->terms[k].count; t++)
            if (!kh_number_reduce(state.coefficients[k] + t, plan->terms[k].coefficients + t, prime))
                return false;
    }
    const bool *is_leading = leading_monomials(&state, n, degree);
    kh_table *standard = kh_table_new(scratch, n);
    for (long m = 0; m < plan->monomials[degree]->count; m++)
        if (!is_leading[m])
            kh_table_add(standard, kh_table_key(plan->monomials[degree], m));
    if (!standard->count || standard->count != plan->mixed_volume)
        return false;
    *quotient = kh_quotient_new(pool, prime, standard->count, n);
    quotient->one.data[0] = 1;
    if (!schur_complement(quotient, &state, standard))
        return false;
    if (zero_reductions)
        *zero_reductions = state.zero_reductions;
    /* A solution with a zero coordinate is at toric infinity too. */
    kh_residues unused;
    for (long j = 0; j < n; j++)
        if (!kh_residues_solve(&unused, scratch, quotient->matrices[j], quotient->matrices[j], prime->mod))
            return false;
    return true;
}
