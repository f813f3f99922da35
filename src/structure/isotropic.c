/* Finds the pairs of variables that isotropic coordinates suit. The change is linear and invertible, so the polyhedral
 * homotopy in them reaches every isolated solution. */
#include "problem/isotropic.h"
#include "problem/cover.h"
#include "structure/guess.h"

/* If the units of x and y are further apart than this, z and w are all but dependent in the tracker's. */
enum { MAX_UNIT_GAP = 8 };

/* A sum of doubles this small beside its terms is taken for 0. That only picks a guess. */
static const double CANCELLED = 1e-12;

/* Of making one term in exact arithmetic. */
static const double TERM_WORK = 500;

/* The terms at a general point of the unit torus, without the factors of x and y, which are 1 and i. */
static bool vanishes_at_circular_point(const kh_terms *terms, const double *angles, long x, long y, long degree) {
    kh_complex sum = 0;
    double size = 0;
    for (long t = 0; t < terms->count; t++) {
        const int *exponents = terms->exponents + t * terms->width;
        if (exponents[x] + exponents[y] < degree)
            continue;
        double angle = KH_PI / 2 * exponents[y];
        for (long j = 0; j < terms->width; j++)
            angle += j == x || j == y ? 0 : angles[j] * exponents[j];
        kh_complex term = kh_number_to_complex(terms->coefficients + t) * cexp(KH_COMPLEX(0, angle));
        sum += term;
        size += cabs(term);
    }
    return cabs(sum) <= CANCELLED * size;
}

/* Whether x^2 + y^2 divides the leading form in x and y of every equation that is not linear in them. */
static bool is_pair(const kh_guessing *given, const double *angles, long x, long y) {
    for (const kh_terms *terms = given->terms; terms < given->terms + given->polys.count; terms++) {
        long degree = 0;
        for (long t = 0; t < terms->count; t++)
            degree = KH_MAX(degree, terms->exponents[t * terms->width + x] + terms->exponents[t * terms->width + y]);
        if (!kh_budget_spend(given->how.budget, (double)terms->count) ||
            (degree > 1 && !vanishes_at_circular_point(terms, angles, x, y, degree)))
            return false;
    }
    return true;
}

/* The partner of each variable, or itself. Null if there is no pair. */
static long *find_partners(kh_pool *pool, const kh_guessing *given) {
    long n = given->polys.count, *partners = KH_NEW(pool, long, n);
    double *angles = KH_NEW(pool, double, n);
    bool *is_open = KH_NEW(pool, bool, n), has_pair = false;
    const long *scales = NULL;
    for (long i = 0; i < n; i++) {
        partners[i] = i;
        angles[i] = KH_PI * kh_random_real(given->how.random);
        for (long e = 0; e < given->terms[i].count * n; e++)
            if (given->terms[i].exponents[e] > 1)
                is_open[e % n] = true;
    }
    const kh_cover *cover = given->problem->cover;
    for (long y = cover ? cover->variables->size : n; y < n; y++) {
        kh_added added = cover->added[y - cover->variables->size];
        if (added.kind != KH_ADDED_SINE)
            continue;
        partners[partners[y] = added.index] = y;
        is_open[added.index] = is_open[y] = false;
        scales = has_pair ? scales : kh_balancing_scales(pool, given->polys);
        has_pair = true;
    }
    for (long x = 0; x < n; x++)
        for (long y = x + 1; is_open[x] && y < n; y++) {
            if (!is_open[y] || !is_pair(given, angles, x, y))
                continue;
            scales = has_pair ? scales : kh_balancing_scales(pool, given->polys);
            if (scales && labs(scales[x] - scales[y]) > MAX_UNIT_GAP)
                continue;
            partners[x] = y;
            partners[y] = x;
            is_open[x] = is_open[y] = false;
            has_pair = true;
        }
    return has_pair ? partners : NULL;
}

bool kh_guess_isotropic(kh_structure *structure, kh_pool *pool, kh_guessing *given) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = given->problem->variables;
    const long *partners = find_partners(pool, given);
    if (!partners)
        return false;
    double terms = kh_isotropic_terms(given->polys, partners);
    if (isinf(terms) || !kh_budget_spend(given->how.budget, TERM_WORK * terms))
        return false;
    kh_isotropic change = kh_isotropic_of(pool, given->problem, partners);
    *structure = (kh_structure){KH_POLYHEDRAL, .forms = change.forms, .inverse = change.inverse, .partners = partners};
    long pairs = 0, first = 0;
    for (long x = ring->size - 1; x >= 0; x--)
        if (partners[x] > x) {
            first = x;
            pairs++;
        }
    structure->phrase =
        given->problem->cover
            ? "isotropic coordinates"
            : kh_format(pool, "isotropic coordinates for %s^2 + %s^2%s", ring->names[first],
                        ring->names[partners[first]], pairs > 1 ? kh_format(scratch, " and %ld more", pairs - 1) : "");
    return kh_subdivide_affine(&structure->cells, &structure->stable_volume, pool, change.polys, change.nonzero,
                               given->how) == KH_OK &&
           kh_guess_pays(given, structure->cells.volume);
}
