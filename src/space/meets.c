#include "space/meets.h"

#include "groebner/rational.h"
#include "space/grassmannian.h"

enum { PENCILS = 3, PENCIL_RANGE = 1 << 20 };

static const double GROEBNER_BUDGET = 1e9;

static kh_polys primitive_parts(kh_pool *pool, kh_polys forms) {
    kh_polys parts = {0};
    for (long i = 0; i < forms.count; i++) {
        kh_polys_push(pool, &parts, kh_poly_copy(pool, forms.at[i]));
        fmpq_one(parts.at[i]->re->content);
    }
    return parts;
}

static long degree_of(const kh_series *series) {
    KH_SCRATCH(scratch);
    fmpz *points = kh_new_integers(scratch, 1);
    kh_series_degree(points, series);
    return fmpz_cmp_si(points, INT_MAX) < 0 ? fmpz_get_si(points) : INT_MAX;
}

/* The dimension can only rise modulo a prime, and is at least m less the number of forms (Krull). Where those meet, the
 * forms are a regular sequence over both fields, and so have one series. */
static kh_status measure(kh_series *modular, kh_series *exact, kh_met_variety *variety, kh_pool *pool,
                         const kh_problem *problem, kh_polys forms) {
    KH_TRY(kh_ideal_series(modular, pool, primitive_parts(pool, forms), problem->m, problem->prime,
                           &(kh_budget){GROEBNER_BUDGET}));
    *exact = *modular;
    *variety = (kh_met_variety){.is_complete_intersection = modular->dimension == problem->m - forms.count};
    if (variety->is_complete_intersection)
        return KH_OK;
    KH_TRY(kh_checked_basis(&variety->basis, pool, forms, (kh_budget){10 * GROEBNER_BUDGET}));
    *exact = kh_leading_series(pool, variety->basis, problem->m);
    return KH_OK;
}

kh_status kh_met_variety_new(kh_met_variety *variety, kh_pool *pool, const kh_problem *problem, kh_polys forms,
                             kh_place place, kh_error *error) {
    kh_series modular, exact;
    if (measure(&modular, &exact, variety, pool, problem, forms) != KH_OK)
        return KH_FAIL(error, KH_LIMIT, place, "the variety of `meets` is past the limit of work for a Chow form");
    const kh_series *own = problem->prime ? &modular : &exact;
    if (own->dimension != problem->m - problem->k)
        return KH_FAIL(error, KH_INVALID, place,
                       "the variety of `meets` has dimension %ld; on Gr(%ld,%ld) it must have dimension %ld",
                       KH_MAX(own->dimension - 1, -1), problem->k, problem->m, problem->m - problem->k - 1);
    variety->degree = degree_of(own);
    /* The Chow form over Q reduces to the one over the job's field just if these agree. */
    if (exact.dimension != own->dimension || degree_of(&exact) != variety->degree)
        return KH_FAIL(error, KH_INVALID, place,
                       "the variety of `meets` must have the same dimension and degree over Q as modulo %lu",
                       problem->prime);
    return KH_OK;
}

static kh_poly *at_plane(kh_pool *pool, const kh_poly *form, kh_poly *const *plane, const kh_problem *problem) {
    return kh_poly_composed(pool, form, kh_polynomial_minors(pool, plane, problem->k, problem->m).at);
}

/* Whether F(y ^ w) vanishes on Y for w = [I | X] with indeterminate X, and so for every w. */
static bool vanishes_on_meeting_planes(const kh_poly *form, kh_polys basis, const kh_problem *problem, long extra) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    const kh_ring *ring = kh_ring_extended(scratch, basis.at[0]->ring, (k - 1) * (m - k + 1));
    kh_poly **plane = KH_NEW(scratch, kh_poly *, k * m);
    for (long i = 0, next = 0; i < k * m; i++)
        plane[i] = i < m || i % m >= k - 1 ? kh_poly_variable(scratch, ring, next++)
                                           : kh_poly_integer(scratch, ring, i / m - 1 == i % m);
    kh_polys moved = {0};
    for (long i = 0; i < basis.count; i++)
        kh_polys_push(scratch, &moved, kh_poly_moved(scratch, ring, basis.at[i], NULL));
    kh_poly *remainder = at_plane(scratch, form, plane, problem), *multiple = kh_poly_new(scratch, ring);
    kh_poly_reduce(remainder, moved);
    for (long j = 0; j < m; j++) {
        kh_poly_pow(multiple, plane[j], extra);
        kh_poly_mul(multiple, multiple, remainder);
        if (!kh_poly_reduces_to_zero(multiple, moved))
            return false;
    }
    return true;
}

/* A form with a repeated factor has fewer zeros than its degree on every pencil of planes that it does not vanish on.
 */
static bool is_squarefree_on_pencil(const kh_poly *form, const kh_problem *problem, kh_random *random) {
    KH_SCRATCH(scratch);
    const kh_ring *line = kh_ring_new(scratch, 1, NULL);
    kh_poly **plane = KH_NEW(scratch, kh_poly *, problem->k * problem->m);
    kh_number *slope = kh_new_numbers(scratch, 1);
    for (long i = 0; i < problem->k * problem->m; i++) {
        plane[i] = kh_poly_integer(scratch, line, kh_random_integer(random, PENCIL_RANGE));
        kh_number_set_si(slope, i < problem->m ? kh_random_integer(random, PENCIL_RANGE) : 0);
        kh_poly_add_scaled(plane[i], kh_poly_variable(scratch, line, 0), slope);
    }
    kh_poly *f = at_plane(scratch, form, plane, problem), *common = kh_poly_new(scratch, line);
    fmpq_mpoly_derivative(common->re, f->re, 0, line->context);
    return kh_poly_degree(f) == kh_poly_degree(form) && fmpq_mpoly_gcd(common->re, common->re, f->re, line->context) &&
           kh_poly_degree(common) == 0;
}

/* By the first test, the Chow form of each largest component divides F, and twice if the component is not reduced. The
 * second rules that out, so their product has the degree of F. */
bool kh_is_chow_form(const kh_poly *form, const kh_met_variety *variety, const kh_problem *problem, long extra,
                     kh_random *random) {
    if (!vanishes_on_meeting_planes(form, variety->basis, problem, extra))
        return false;
    for (int attempt = 0; attempt < PENCILS; attempt++)
        if (is_squarefree_on_pencil(form, problem, random))
            return true;
    return false;
}
