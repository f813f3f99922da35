#include "algebraic/model.h"

#include "groebner/rational.h"
#include "problem/square.h"
#include "solutions/exact.h"

enum { CHART_RANGE = 1000, SOLE_CHART_RANGE = 1 << 30, MAX_KM_DEGREE = 2000 };

static const double SERIES_BUDGET = 1e9;

/* Modulo the job's prime, the basis keeps its leading terms, and so its relations, if it has no pole there. */
static bool survives_reduction(const kh_basis *basis, ulong p) {
    for (const kh_generator *g = basis->generators; p && g < basis->generators + basis->count; g++)
        if (!fmpz_fdiv_ui(fmpq_denref(g->poly->re->content), p) || !fmpz_fdiv_ui(fmpq_denref(g->form->re->content), p))
            return false;
    return true;
}

static double degree_of_variety(const kh_model *model, const kh_basis *basis) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = model->problem;
    fmpz *degree = kh_new_integers(scratch, 1);
    kh_series series;
    fmpz_one(degree);
    if (problem->space->degree && !problem->space->has_map)
        problem->space->degree(degree, problem);
    if (!problem->space->has_map)
        return fmpz_get_d(degree);
    if (basis)
        series = kh_hilbert_series(scratch, basis->toric);
    else if (kh_ideal_series(&series, scratch, model->relations, problem->coordinates->size, problem->prime,
                             &(kh_budget){SERIES_BUDGET}) != KH_OK)
        return INFINITY;
    kh_series_degree(degree, &series);
    return fmpz_get_d(degree);
}

/* On an arithmetically Cohen-Macaulay variety, a complete intersection is regular by the sum of the degrees plus the
 * regularity of X (Betti, Panizzut and Telen, Theorem 5.4). The climb is allowed well past that, and confirms the
 * degree for itself. */
static void set_expectations(kh_model *model, const kh_basis *basis) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = model->problem;
    const long *order = kh_problem_by_degree(scratch, problem);
    long unknowns = kh_problem_unknowns(problem), degrees = 0;
    fmpz *count = kh_new_integers(scratch, 1);
    model->expected = degree_of_variety(model, basis);
    for (long i = 0; i < KH_MIN(unknowns, problem->equation_count); i++) {
        model->expected *= (double)problem->equations[order[i]].degree;
        degrees += problem->equations[order[i]].degree;
    }
    for (long i = 0; i < KH_MIN(unknowns, problem->ideal.count); i++) {
        model->expected *= (double)kh_polys_max_degree(problem->ideal);
        degrees += kh_polys_max_degree(problem->ideal);
    }
    if (kh_problem_has_deep_conditions(problem) && kh_problem_intersection_number(count, problem))
        model->expected = fmpz_get_d(count);
    model->km.max_degree = degrees + 2 * kh_polys_max_degree(model->forms) + 4;
    model->km.max_dimension = 3 * model->expected + 20;
}

/* The relations that are found may leave a larger variety. Its points include the solutions, if the inverse map is
 * defined there, and are no more than those only if they are as many. */
static bool find_restricted_relations(kh_model *model) {
    const kh_problem *problem = model->problem;
    kh_algebra *algebra = kh_algebra_new(model->pool, problem, 0);
    model->relations = (kh_polys){0};
    kh_polys_append(model->pool, &model->relations, problem->ideal);
    kh_polys_append(model->pool, &model->relations, kh_algebra_relations(algebra));
    model->inverse = problem->reducers.count && !problem->prime ? kh_algebra_inverse(model->pool, algebra) : NULL;
    return model->inverse != NULL;
}

static bool find_relations(kh_model *model, kh_basis *basis, kh_budget *budget) {
    const kh_problem *problem = model->problem;
    if (problem->block_count > 1)
        return false;
    if (kh_problem_is_restricted(problem))
        return find_restricted_relations(model);
    model->relations = problem->ideal;
    if (problem->space->relations) {
        if (!kh_budget_spend(budget, 10 * pow((double)problem->coordinates->size, 3)))
            return false;
        model->relations = problem->space->relations(model->pool, problem);
    }
    if (!problem->space->has_map)
        return true;
    if (!basis)
        return false;
    if (basis->status == KH_UNCHECKED)
        kh_basis_check(basis, 0, budget);
    if (basis->status != KH_KHOVANSKII_BASIS || !survives_reduction(basis, problem->prime))
        return false;
    model->relations = kh_basis_relations(model->pool, basis);
    model->inverse = kh_algebra_inverse(model->pool, kh_algebra_new(model->pool, problem, 0));
    return true;
}

/* The sparse matrices see only the torus, and only where they find as many solutions as the mixed volume. That is all
 * of them if the variables are poles, or if every equation has a constant term (Li and Wang). They know of no other
 * pole. */
static bool suits_sparse_matrices(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < problem->nonzero.count; i++)
        if (kh_poly_length(problem->nonzero.at[i]) > 1)
            return false;
    bool has_constants = true, has_poles = true;
    for (long i = 0; i < problem->equation_count; i++) {
        const kh_poly *f = problem->equations[i].form;
        has_constants &= kh_support_of(scratch, f, true).count == kh_support_of(scratch, f, false).count;
        has_poles &= kh_problem_is_pole(problem, i);
    }
    return has_constants || has_poles;
}

kh_model *kh_model_bare(kh_pool *pool, const kh_problem *problem, const kh_limits *limits) {
    kh_model *model = KH_NEW(pool, kh_model, 1);
    *model = (kh_model){
        .problem = problem, .limits = limits, .digest = kh_problem_digest(problem), .pool = pool, .km.limits = limits};
    return model;
}

kh_model *kh_model_new(kh_pool *pool, const kh_problem *problem, kh_basis *basis, const kh_limits *limits,
                       kh_budget *budget) {
    kh_model *model = kh_model_bare(pool, problem, limits);
    if (!find_relations(model, basis, budget))
        return model;
    const kh_ring *ring =
        !problem->space->has_forms ? kh_ring_extended(pool, problem->variables, 1) : problem->coordinates;
    for (long i = 0; i < model->relations.count + problem->equation_count; i++) {
        kh_poly *form =
            i < model->relations.count ? model->relations.at[i] : problem->equations[i - model->relations.count].form;
        if (!problem->space->has_forms)
            form = kh_poly_homogenised(pool, ring, form);
        kh_polys_push(pool, &model->forms, problem->prime ? form : kh_poly_normalised(pool, form));
    }
    if (kh_polys_max_degree(model->forms) > MAX_KM_DEGREE)
        return model;
    kh_graded_system system = kh_graded_system_new(pool, model->forms, ring->size);
    model->km.system = KH_COPY(pool, kh_graded_system, &system, 1);
    model->km.forms = model->forms;
    set_expectations(model, basis);
    if (problem->space->has_forms)
        return model;
    kh_inverse_map *inverse = KH_NEW(pool, kh_inverse_map, 1);
    for (long j = 0; j < problem->variables->size; j++) {
        kh_polys_push(pool, &inverse->numerators, kh_poly_variable(pool, ring, j));
        kh_polys_push(pool, &inverse->denominators, kh_poly_variable(pool, ring, ring->size - 1));
    }
    model->inverse = inverse;
    if (problem->equation_count == problem->variables->size && suits_sparse_matrices(problem))
        model->sparse = kh_sparse_plan_new(pool, kh_model_polynomials(model));
    return model;
}

kh_prime kh_model_prime(const kh_model *model, int bits, kh_random *random) {
    kh_random own = kh_random_stream(model->digest, kh_random_bits(random));
    return kh_prime_of(model->problem->prime ? model->problem->prime : kh_random_prime(&own, bits));
}

void kh_model_choose_chart(kh_model *model, kh_random *random) {
    kh_random own = kh_random_stream(model->digest, kh_random_bits(random));
    long size = model->km.system ? model->km.system->size : model->problem->coordinates->size,
         *chart = KH_NEW(model->pool, long, size);
    ulong prime = model->problem->prime;
    for (long j = 0; j < size; j++)
        chart[j] = prime
                       ? (long)kh_random_below(&own, prime)
                       : kh_random_nonzero(&own, model->has_curve || model->problem->block_count > 1 ? SOLE_CHART_RANGE
                                                                                                     : CHART_RANGE);
    model->km.chart = chart;
}

kh_polys kh_model_polynomials(kh_model *model) {
    if (!model->polynomials) {
        kh_polys polys = kh_exact_equations(model->pool, model->problem);
        model->polynomials = KH_COPY(model->pool, kh_polys, &polys, 1);
    }
    return *model->polynomials;
}

bool kh_model_pull_back(kh_quotient *values, kh_pool *pool, const kh_model *model, const kh_quotient *points) {
    const kh_inverse_map *inverse = model->inverse;
    *values = *points;
    values->count = model->problem->variables->size;
    values->matrices = KH_NEW(pool, kh_residues, values->count);
    for (long j = 0; points->dimension && j < values->count; j++) {
        KH_SCRATCH(scratch);
        kh_residues above, below;
        if (!inverse || !kh_quotient_evaluate(&above, scratch, points, inverse->numerators.at[j]) ||
            !kh_quotient_evaluate(&below, scratch, points, inverse->denominators.at[j]) ||
            !kh_residues_solve(values->matrices + j, pool, below, above, points->prime.mod))
            return false;
    }
    return true;
}
