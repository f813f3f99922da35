#include "problem/scaling.h"

#include "problem/square.h"

kh_poly *kh_poly_rescaled(kh_pool *pool, const kh_poly *f, const long *scales, long count) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (long i = 0; i < terms.count; i++) {
        long shift = 0;
        for (long j = 0; j < count; j++)
            shift += scales[j] * terms.exponents[i * terms.width + j];
        kh_number_mul_2exp(terms.coefficients + i, terms.coefficients + i, shift);
    }
    return kh_poly_from_terms(pool, f->ring, &terms);
}

/* For a polynomial of which only the zeros matter. */
static kh_poly *scaled_equation(kh_pool *pool, const kh_poly *f, const long *scales, long count) {
    KH_SCRATCH(scratch);
    return kh_poly_normalised(pool, kh_poly_rescaled(scratch, f, scales, count));
}

kh_polys kh_equations_rescaled(kh_pool *pool, kh_polys polys, const long *scales, long count) {
    kh_polys scaled = {0};
    for (long i = 0; i < polys.count; i++)
        kh_polys_push(pool, &scaled, scaled_equation(pool, polys.at[i], scales, count));
    return scaled;
}

static kh_polys scaled_basis(kh_pool *pool, const kh_problem *problem, const kh_scaling *scaling) {
    kh_polys basis = {0};
    for (long j = 0; j < problem->basis.count; j++) {
        kh_polys_push(pool, &basis,
                      kh_poly_rescaled(pool, problem->basis.at[j], scaling->entries, problem->variables->size));
        kh_poly_mul_2exp(basis.at[j], -scaling->coordinates[j]);
    }
    return basis;
}

static kh_schubert *scaled_conditions(kh_pool *pool, const kh_problem *problem, const long *columns) {
    long m = problem->m;
    kh_schubert *conditions = KH_NEW(pool, kh_schubert, problem->condition_count);
    for (long c = 0; c < problem->condition_count; c++) {
        conditions[c] = problem->conditions[c];
        conditions[c].flag = kh_new_numbers(pool, m * m);
        for (long i = 0; i < m * m; i++)
            kh_number_mul_2exp(conditions[c].flag + i, problem->conditions[c].flag + i, -columns[i % m]);
    }
    return conditions;
}

static void scale_equations(kh_problem *problem, const long *scales) {
    KH_SCRATCH(scratch);
    long size = problem->coordinates->size;
    kh_graph *graph = problem->graph = kh_graph_new(problem->pool);
    const kh_expression **unknowns = KH_NEW(scratch, const kh_expression *, size);
    for (long j = 0; !problem->space->has_forms && j < size; j++)
        unknowns[j] = kh_expression_mul_2exp(graph, kh_expression_input(graph, KH_UNKNOWN, j), scales[j]);
    for (kh_equation *equation = problem->equations; equation < problem->equations + problem->equation_count;
         equation++) {
        KH_SCRATCH(round);
        if (equation->form)
            equation->form = kh_poly_rescaled(round, equation->form, scales, size);
        if (equation->typed)
            equation->typed = kh_expression_substitute(graph, equation->typed, unknowns, NULL);
        if (equation->parametric)
            equation->parametric = kh_expression_substitute(graph, equation->parametric, unknowns, NULL);
        *equation = kh_equation_normalised(graph, *equation);
    }
}

/* Scaling its columns maps a Grassmannian to itself, so that keeps its basis. */
const kh_problem *kh_problem_scaled(kh_pool *pool, const kh_problem *problem, const kh_scaling *scaling) {
    if (!scaling)
        return problem;
    long size = problem->coordinates->size;
    kh_problem *scaled = kh_problem_copy(pool, problem, true);
    scale_equations(scaled, scaling->coordinates);
    scaled->ideal = kh_equations_rescaled(pool, problem->ideal, scaling->coordinates, size);
    scaled->family = kh_equations_rescaled(pool, problem->family, scaling->coordinates, size);
    scaled->nonzero = kh_equations_rescaled(pool, problem->nonzero, scaling->entries, problem->variables->size);
    scaled->conditions = scaled_conditions(pool, problem, scaling->entries);
    scaled->reducers = kh_equations_rescaled(pool, problem->reducers, scaling->entries, problem->variables->size);
    if (problem->space->has_map)
        scaled->basis = scaled_basis(pool, problem, scaling);
    return scaled;
}
