#include "problem/isotropic.h"

static void change_pair(kh_isotropic *change, long x, long y) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = change->forms.at[x]->ring;
    kh_poly *first = kh_poly_variable(scratch, ring, x), *second = kh_poly_variable(scratch, ring, y),
            *turned = kh_poly_new(scratch, ring);
    kh_number *unit = kh_new_numbers(scratch, 1);
    kh_number_set_complex(unit, KH_COMPLEX(0, 1));
    kh_poly_scale(turned, second, unit);
    kh_poly_add(change->forms.at[x], first, turned);
    kh_poly_sub(change->forms.at[y], first, turned);
    kh_poly_add(change->inverse.at[x], first, second);
    kh_poly_sub(turned, second, first);
    kh_poly_scale(change->inverse.at[y], turned, unit);
    kh_poly_mul_2exp(change->inverse.at[x], -1);
    kh_poly_mul_2exp(change->inverse.at[y], -1);
}

kh_isotropic kh_isotropic_of(kh_pool *pool, const kh_problem *problem, const long *partners) {
    const kh_ring *ring = problem->variables;
    kh_isotropic change = {.polys = kh_problem_polynomials(pool, problem), .nonzero = kh_problem_poles(pool, problem)};
    if (!partners)
        return change;
    change.forms = kh_ring_variables(pool, ring);
    change.inverse = kh_ring_variables(pool, ring);
    for (long x = 0; x < ring->size; x++)
        if (partners[x] > x) {
            change_pair(&change, x, partners[x]);
            change.nonzero[x] = change.nonzero[partners[x]] = false;
        }
    kh_polys given = change.polys;
    change.polys = (kh_polys){0};
    for (long i = 0; i < given.count; i++)
        kh_polys_push(pool, &change.polys, kh_poly_composed(pool, given.at[i], change.inverse.at));
    return change;
}

double kh_isotropic_terms(kh_polys polys, const long *partners) {
    double count = 0;
    for (long i = 0; i < polys.count; i++) {
        KH_SCRATCH(scratch);
        kh_terms terms = kh_poly_terms(scratch, polys.at[i]);
        for (const int *exponents = terms.exponents; exponents < terms.exponents + terms.count * terms.width;
             exponents += terms.width) {
            double product = 1;
            for (long j = 0; j < terms.width; j++)
                product *= partners[j] > j ? 1.0 + exponents[j] + exponents[partners[j]] : 1;
            count += product;
        }
        if (count > KH_MAX_TERMS || count * (double)terms.width > KH_MAX_TERM_ENTRIES)
            return INFINITY;
    }
    return count;
}
