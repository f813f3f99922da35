#include "certify/bounds.h"

#include "algebraic/algebraic.h"
#include "base/sort.h"
#include "problem/isotropic.h"

const char *kh_bound_name(kh_bound_source source) {
    return (const char *[]){"dimension", "degree", "littlewood_richardson", "bezout", "mixed_volume", "prime",
                            "primes",    "family"}[source];
}

const char *kh_bound_phrase(kh_bound_source source) {
    return (const char *[]){"the number of equations",          "the degree",
                            "the Littlewood-Richardson number", "Bézout's number",
                            "the stable mixed volume",          "the count modulo a prime",
                            "the counts modulo many primes",    "the count for general parameters"}[source];
}

/* General combinations of the equations keep the isolated solutions isolated, and have the highest degrees. */
static double product_of_highest(const double *degrees, long count, long factors) {
    KH_SCRATCH(scratch);
    const long *order = kh_sorted_by_key(scratch, count, degrees);
    double product = 1;
    for (long i = 1; i <= factors; i++)
        product *= degrees[order[count - i]];
    return product;
}

static double by_bezout(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    /* Its variables miss some of its points. */
    if (kh_problem_has_symmetry(problem))
        return -1;
    bool is_plain = !problem->space->has_forms;
    kh_polys polys = is_plain ? (kh_polys){.count = problem->equation_count} : kh_problem_polynomials(scratch, problem);
    double *degrees = KH_NEW(scratch, double, polys.count);
    for (long i = 0; i < polys.count; i++)
        degrees[i] = fmax(0, (double)(is_plain ? problem->equations[i].degree : kh_poly_degree(polys.at[i])));
    return product_of_highest(degrees, polys.count, kh_problem_unknowns(problem));
}

/* The volume of the leading exponents counts the solutions only for a Khovanskii basis, and a map of degree 1. */
static double by_degree(const kh_problem *problem, kh_basis *basis, kh_budget budget) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    double volume;
    if (problem->space->degree) {
        fmpz *degree = kh_new_integers(scratch, 1);
        double *degrees = KH_NEW(scratch, double, problem->equation_count);
        for (long i = 0; i < problem->equation_count; i++)
            degrees[i] = (double)problem->equations[i].degree;
        problem->space->degree(degree, problem);
        return fmpz_get_d(degree) * product_of_highest(degrees, problem->equation_count, n);
    }
    if (!basis || (problem->block_count > 1 && problem->equation_count > n))
        return -1;
    if (basis->status == KH_UNCHECKED)
        kh_basis_check(basis, 0, &budget);
    if (basis->status != KH_KHOVANSKII_BASIS || !kh_map_is_birational(problem))
        return -1;
    return kh_basis_volume(&volume, basis, problem->equations, problem->equation_count, &budget) == KH_OK ? volume : -1;
}

static bool is_square(const kh_problem *problem) {
    return kh_problem_has_values(problem) && kh_problem_has_terms(problem) &&
           problem->ideal.count + problem->equation_count == problem->variables->size;
}

bool kh_mixed_volumes(double *torus, double *stable, const kh_problem *problem, const long *partners,
                      kh_budget budget) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    /* Terms that cancel at a rounded constant may not at the true one. */
    if (!is_square(problem) ||
        (partners &&
         (problem->slack_bits || isinf(kh_isotropic_terms(kh_problem_polynomials(scratch, problem), partners)))))
        return false;
    kh_isotropic system = kh_isotropic_of(scratch, problem, partners);
    kh_support *supports = KH_NEW(scratch, kh_support, n);
    for (long i = 0; i < n; i++)
        supports[i] = kh_support_of(scratch, system.polys.at[i], false);
    kh_subdivision subdivision;
    kh_random random = kh_random_stream(0, 0);
    if (kh_subdivide_stably(&subdivision, stable, scratch, supports, n, system.nonzero,
                            (kh_enumeration){&random, &budget, 0x1p53, 1}) != KH_OK)
        return false;
    *torus = subdivision.volume;
    return true;
}

/* Whether one term is all that is left where variable j is 0, and it holds only variables that are not 0. */
static bool forbids_zero(const kh_terms *terms, long j, const bool *nonzero) {
    long left = 0;
    bool is_unit = true;
    for (const int *exponents = terms->exponents; exponents < terms->exponents + terms->count * terms->width;
         exponents += terms->width) {
        left += !exponents[j];
        for (long k = 0; !exponents[j] && k < terms->width; k++)
            is_unit &= !exponents[k] || nonzero[k];
        if (left > 1)
            return false;
    }
    return left && is_unit;
}

bool kh_lies_in_torus(const kh_problem *problem, const long *partners) {
    KH_SCRATCH(scratch);
    if (!is_square(problem) || problem->slack_bits)
        return false;
    kh_isotropic system = kh_isotropic_of(scratch, problem, partners);
    long n = problem->variables->size;
    kh_terms *terms = KH_NEW(scratch, kh_terms, n);
    for (long i = 0; i < n; i++)
        terms[i] = kh_poly_terms(scratch, system.polys.at[i]);
    for (bool has_gained = true; has_gained;) {
        has_gained = false;
        for (long j = 0; j < n; j++)
            for (long i = 0; !system.nonzero[j] && i < n; i++)
                has_gained |= system.nonzero[j] = forbids_zero(terms + i, j, system.nonzero);
    }
    return !memchr(system.nonzero, 0, n);
}

double kh_upper_bound(kh_bound_source source, const kh_problem *problem, kh_basis *basis, kh_budget budget,
                      kh_context *context) {
    KH_SCRATCH(scratch);
    fmpz *count = kh_new_integers(scratch, 1);
    double torus, stable;
    /* By Krull's theorem, too few conditions isolate no point. */
    if (kh_problem_conditions(problem) < kh_problem_unknowns(problem))
        return source == KH_BY_DIMENSION ? 0 : -1;
    if (source != KH_BY_BEZOUT && !kh_problem_has_terms(problem))
        return -1;
    switch (source) {
    case KH_BY_DEGREE:
        return by_degree(problem, basis, budget);
    case KH_BY_LITTLEWOOD_RICHARDSON:
        return kh_problem_intersection_number(count, problem) ? fmpz_get_d(count) : -1;
    case KH_BY_BEZOUT:
        return by_bezout(problem);
    case KH_BY_MIXED_VOLUME:
        return kh_mixed_volumes(&torus, &stable, problem, NULL, budget) ? stable : -1;
    case KH_BY_PRIME:
        return problem->slack_bits ? -1 : (double)kh_prime_bound(problem, basis, budget, context);
    default:
        return -1;
    }
}
