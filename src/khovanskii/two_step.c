/* The toric two-step homotopy. The family has more equations than its codimension, so random combinations of them are
 * tracked: at a smooth point of a fibre they cut out the same germ (Section 4.2). */
#include "khovanskii/khovanskii.h"

#include "groebner/rational.h"

static const double GROEBNER_BUDGET = 1e10;

kh_status kh_degeneration(kh_polys *family, kh_pool *pool, const kh_problem *problem, kh_error *error) {
    KH_SCRATCH(scratch);
    *family = problem->family;
    if (!kh_polys_are_real(problem->ideal) || !kh_polys_are_real(problem->family))
        return KH_FAIL(error, KH_UNSUITABLE, KH_NOWHERE, "it needs a variety with rational coefficients");
    if (problem->family.count || !problem->ideal.count)
        return KH_OK;
    if (!problem->weight)
        return KH_FAIL(error, KH_UNSUITABLE, KH_NOWHERE, "it needs a `weight` or a `family`");
    long n = problem->coordinates->size, top = 0, divisor = 0;
    int *grading = KH_NEW(scratch, int, n);
    for (long j = 0; j < n; j++)
        top = KH_MAX(top, problem->weight[j]);
    for (long j = 0; j < n; j++) {
        grading[j] = (int)(top + 1 - problem->weight[j]);
        divisor = (long)n_gcd(divisor, labs(problem->weight[j] - problem->weight[0]));
    }
    kh_term_lists basis;
    if (kh_groebner_basis(&basis, scratch, problem->ideal,
                          &(kh_groebner_request){.order = {KH_GREVLEX, 0, grading}, .budget = {GROEBNER_BUDGET}}) !=
        KH_OK)
        return KH_FAIL(error, KH_UNSUITABLE, KH_NOWHERE, "the Gröbner basis for the weight is past its budget");
    kh_ring *with_t = kh_ring_extended(pool, problem->coordinates, 1);
    with_t->names[n] = "t";
    for (long i = 0; i < basis.count; i++)
        kh_polys_push(pool, family, kh_weighted_by_t(pool, with_t, basis.at + i, problem->weight, KH_MAX(divisor, 1)));
    return KH_OK;
}

/* Each equation over the highest power of t that divides it, and its part without t. */
static void split_family(kh_polys *flat, kh_polys *fibre, kh_pool *pool, kh_polys family, const kh_ring *coordinates) {
    long n = coordinates->size;
    kh_polys at_zero = kh_ring_variables(pool, coordinates);
    kh_polys_push(pool, &at_zero, kh_poly_new(pool, coordinates));
    for (long i = 0; i < family.count; i++) {
        kh_poly *f = kh_poly_copy(pool, family.at[i]), *t = kh_poly_variable(pool, f->ring, n),
                *quotient = kh_poly_new(pool, f->ring);
        while (kh_poly_divide(quotient, f, t))
            kh_poly_set(f, quotient);
        kh_polys_push(pool, flat, f);
        kh_polys_push(pool, fibre, kh_poly_composed(pool, f, at_zero.at));
    }
}

/* Every combination takes in every equation: at a given point, any few of them may be dependent. */
static kh_polys combinations(kh_pool *pool, kh_polys polys, long count, kh_random *random) {
    kh_polys mixed = {0};
    for (long i = 0; i < count; i++) {
        kh_polys_push(pool, &mixed, kh_poly_new(pool, polys.at[0]->ring));
        for (long j = 0; j < polys.count; j++)
            kh_poly_add_scaled(mixed.at[i], kh_poly_normalised(pool, polys.at[j]), kh_random_numbers(pool, 1, random));
    }
    return mixed;
}

/* As the time s falls from 1 to 0, t = (1 - s)(1 + i b s) goes from 0 to 1 within the unit disc, past any real t at
 * which the family is singular. */
static kh_homotopy *family_homotopy(kh_pool *pool, kh_polys family, kh_polys equations, kh_random *random) {
    long n = family.count + equations.count;
    kh_circuit *circuit = kh_circuit_new(pool, n, 1);
    kh_wire *arguments = memcpy(KH_NEW(pool, kh_wire, n + 1), kh_circuit_unknowns(circuit), n * sizeof(kh_wire)),
            *outputs = KH_NEW(pool, kh_wire, n);
    kh_number *bend = kh_new_numbers(pool, 1);
    kh_number_set_complex(bend, KH_COMPLEX(0, 0.7 + 0.3 * kh_random_real(random)));
    arguments[n] = kh_blend(
        circuit, KH_ZERO,
        kh_sum(circuit, (kh_term[]){{KH_PLUS, KH_ONE, KH_ONE}, kh_scaled(circuit, bend, kh_input(circuit, 0, n))}, 2));
    for (long i = 0; i < n; i++)
        outputs[i] =
            kh_polynomial_wire(circuit, i < family.count ? family.at[i] : equations.at[i - family.count], arguments);
    return kh_homotopy_new(circuit, outputs);
}

kh_status kh_two_step_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    const kh_problem *problem = kh_start_init(start, pool, task, KH_AS_FORMS, false)->problem;
    const kh_ring *ring = problem->coordinates;
    kh_context *context = task->context;
    kh_polys family, flat = {0}, fibre = {0}, equations = {0};
    kh_series series;
    KH_TRY(kh_degeneration(&family, pool, problem, context->error));
    if (kh_ideal_series(&series, pool, problem->ideal, ring->size, 0, &(kh_budget){GROEBNER_BUDGET}) != KH_OK)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE, "the degree of the variety is past its budget");
    long dimension = series.dimension - 1, count;
    if (dimension < 0 || dimension > problem->equation_count)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "the variety has dimension %ld, and there are %ld equations", dimension,
                       problem->equation_count);
    const long *order = kh_problem_by_degree(pool, problem);
    fmpz *paths = kh_new_integers(pool, 1);
    kh_series_degree(paths, &series);
    for (long i = 0; i < dimension; i++) {
        long degree = problem->equations[problem->equation_count > dimension ? order[i] : i].degree;
        kh_polys_push(pool, &start->section.forms,
                      kh_general_powers(pool, ring, problem->blocks[0], degree, &context->random));
        fmpz_mul_si(paths, paths, degree);
    }
    KH_TRY(kh_limit_paths(&context->limits, fmpz_get_d(paths), context->error));
    kh_poly *patch = kh_problem_hyperplane(pool, problem, 0, &context->random);
    kh_poly_sub(patch, patch, kh_poly_integer(pool, ring, 1));
    kh_polys_append(pool, &equations, start->section.forms);
    kh_polys_push(pool, &equations, patch);
    split_family(&flat, &fibre, pool, family, ring);
    kh_complex *points;
    KH_TRY(kh_special_fibre_points(&points, &count, pool, fibre, equations, context));
    if (fmpz_cmp_si(paths, count) != 0)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "the special fibre is not reduced, or the family is not flat: a general section has %ld points "
                       "there, and %ld on the variety",
                       count, fmpz_get_si(paths));
    kh_polys square = combinations(pool, flat, ring->size - 1 - dimension, &context->random);
    start->route = kh_route_from_points(pool, points, count, ring->size);
    kh_route_add(&start->route, family_homotopy(pool, square, equations, &context->random), KH_LINEAR, NULL);
    for (long i = 0; i < square.count; i++)
        kh_polys_push(pool, &start->fixed, kh_poly_moved(pool, ring, square.at[i], NULL));
    kh_polys_push(pool, &start->fixed, patch);
    return KH_OK;
}
