#include "commands/commands.h"

static const double HULL_BUDGET = 2e8;

static kh_body body_of(kh_pool *pool, const char *label, kh_support points, long n, long denominator) {
    kh_support vertices;
    bool has_vertices =
        kh_hull_vertices(&vertices, pool, points, n, &(kh_budget){HULL_BUDGET}) == KH_OK && vertices.count > n;
    return (kh_body){label, has_vertices ? vertices : points, denominator};
}

kh_body *kh_bodies_of(long *count, kh_pool *pool, const kh_problem *problem, const kh_basis *basis) {
    long n = problem->variables->size;
    *count = !problem->space->has_forms ? problem->equation_count : basis ? problem->block_count : 0;
    if (!kh_problem_has_terms(problem))
        *count = 0;
    kh_body *bodies = KH_NEW(pool, kh_body, *count);
    for (long i = 0, denominator = 1; i < *count; i++) {
        kh_support points = basis ? kh_basis_body(&denominator, pool, basis, i)
                                  : kh_support_of(pool, problem->equations[i].form, false);
        const char *label = !basis                               ? "Newton polytopes"
                            : basis->status == KH_NOT_KHOVANSKII ? "Hull of the leading exponents"
                                                                 : "Newton-Okounkov body";

        bodies[i] = problem->space->khovanskii_weight ? (kh_body){label, points, 1}
                                                      : body_of(pool, label, points, n, denominator);
    }
    return bodies;
}
