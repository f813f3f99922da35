/* In z = x + iy and w = x - iy, the sum x^2 + y^2 is the one term zw. A circle is then a torus, and the Newton
 * polytopes lose the corners that stood for the circular points at infinity. The change is linear and invertible, so
 * the polyhedral homotopy in z and w reaches every isolated solution. */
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

/* At most, once the equations are in z and w. */
static double terms_after_change(const kh_guessing *given, const long *partners) {
    double count = 0;
    for (const kh_terms *terms = given->terms; terms < given->terms + given->polys.count; terms++)
        for (long t = 0; t < terms->count; t++) {
            const int *exponents = terms->exponents + t * terms->width;
            double product = 1;
            for (long j = 0; j < terms->width; j++)
                product *= partners[j] > j ? 1 + exponents[j] + exponents[partners[j]] : 1;
            count += product;
        }
    return count;
}

/* z takes the place of x, and w that of y. */
static void change_pair(kh_structure *structure, long x, long y) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = structure->forms.at[x]->ring;
    kh_poly *first = kh_poly_variable(scratch, ring, x), *second = kh_poly_variable(scratch, ring, y),
            *turned = kh_poly_new(scratch, ring);
    kh_number *unit = kh_new_numbers(scratch, 1);
    kh_number_set_complex(unit, KH_COMPLEX(0, 1));
    kh_poly_scale(turned, second, unit);
    kh_poly_add(structure->forms.at[x], first, turned);
    kh_poly_sub(structure->forms.at[y], first, turned);
    kh_poly_add(structure->inverse.at[x], first, second);
    kh_poly_sub(turned, second, first);
    kh_poly_scale(structure->inverse.at[y], turned, unit);
    kh_poly_mul_2exp(structure->inverse.at[x], -1);
    kh_poly_mul_2exp(structure->inverse.at[y], -1);
}

bool kh_guess_isotropic(kh_structure *structure, kh_pool *pool, kh_guessing *given) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = given->problem->variables;
    const long *partners = find_partners(scratch, given);
    if (!partners)
        return false;
    double terms = terms_after_change(given, partners);
    if (terms > KH_MAX_TERMS || terms * (double)ring->size > KH_MAX_TERM_ENTRIES ||
        !kh_budget_spend(given->how.budget, TERM_WORK * terms))
        return false;
    *structure =
        (kh_structure){KH_POLYHEDRAL, .forms = kh_ring_variables(pool, ring), .inverse = kh_ring_variables(pool, ring)};
    bool *nonzero = kh_problem_poles(scratch, given->problem);
    long pairs = 0, first = 0;
    for (long x = ring->size - 1; x >= 0; x--)
        if (partners[x] > x) {
            change_pair(structure, first = x, partners[x]);
            nonzero[x] = nonzero[partners[x]] = false;
            pairs++;
        }
    structure->phrase =
        given->problem->cover
            ? "isotropic coordinates"
            : kh_format(pool, "isotropic coordinates for %s^2 + %s^2%s", ring->names[first],
                        ring->names[partners[first]], pairs > 1 ? kh_format(scratch, " and %ld more", pairs - 1) : "");
    kh_polys polys = {0};
    for (long i = 0; i < ring->size; i++)
        kh_polys_push(scratch, &polys, kh_poly_composed(scratch, given->polys.at[i], structure->inverse.at));
    return kh_subdivide_affine(&structure->cells, &(double){0}, pool, polys, nonzero, given->how) == KH_OK &&
           kh_guess_pays(given, structure->cells.volume);
}
